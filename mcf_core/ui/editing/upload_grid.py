"""A file's own lines as a grid, in which the user marks the lines and picks the columns' roles.

Its browser side is assets/components/editor-grid.js.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.formats import Rows
from mcf_core.formats.options import ROLES
from mcf_core.formats.readers.marked_rows import line_above, lines_named
from mcf_core.formats.rows import EXAMPLE, as_rows, line_ranges
from mcf_core.formats.tables.cells import is_blank, is_number
from mcf_core.formats.tables.headers import header_score, named_roles
from mcf_core.formats.tables.identify_order import mentions_cost
from mcf_core.formats.tables.table import Grid, Line
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import listed, shortened
from mcf_core.ui.chart import asset_text, component
from mcf_core.ui.editing import outbox
from mcf_core.ui.editing.upload_questions import role_label

_KEY = "upload-grid"
_BRACKETED_FLAGS = re.compile(r"\((for example, )?(--rows [^()]*)\)")
_ROWS_FLAG = re.compile(r"--rows (\w+=[^\s)]+)")
_MAX_UNABRIDGED_LINES, _MAX_SHOWN_LINES, _MAX_SHOWN_COLUMNS = 60, 200, 40
# Of a long run of lines with one shape, these many at its start are shown, and its last.
_LINES_SHOWN_OF_A_RUN = 4
_USUAL_ROLES = {
    "arcs": ("tail", "head", "capacity", "transit"),
    "commodities": ("source", "sink", "demand"),
    "nodes": ("node",),
}


@dataclass
class Marking:
    """The lines of one grid that hold one kind of item."""

    lines: set[int] = field(default_factory=set)
    # By column from 0. None until the user has picked one: the usual order is then suggested.
    roles: dict[int, str | None] | None = None


# By the grid's name, and then by the kind of item.
Markings = dict[str, dict[str, Marking]]


def marked_rows(token: str, grids: Sequence[Grid]) -> list[Rows]:
    """What the user has marked, for the reader. `token` identifies the uploaded files."""
    return [rows for grid in grids for rows in rows_of(grid, _markings(token).get(grid.name, {}))]


def rows_of(grid: Grid, markings: dict[str, Marking]) -> list[Rows]:
    return [
        Rows(kind, _lines_of_items(grid, marking), _roles(grid, kind, marking), grid.name)
        for kind, marking in markings.items()
        if marking.lines
    ]


def show(token: str, grids: Sequence[Grid]) -> None:
    st.markdown(
        "Tick the lines that each hold an arc, and any that hold a commodity with its source and "
        "sink. Shift and a click ticks a range. Then check each column's role, under the lines."
    )
    by_name = {grid.name: grid for grid in grids}
    name = grids[0].name
    if len(grids) > 1:
        name = st.selectbox("File or sheet", list(by_name), key=f"upload-grid-name-{token}")
    grid, markings = by_name[name], _markings(token).setdefault(name, {})

    def apply_new_edits() -> None:
        for edit in outbox.new_edits(_KEY):
            if edit["grid"] == f"{token} {name}":
                apply_edit(grid, markings, edit)

    component("editor-grid")(
        key=_KEY,
        data=outbox.receipt(_KEY)
        | _grid_data(grid, markings)
        | {"grid": f"{token} {name}", "css": asset_text("components/editor-grid.css")},
        on_edits_change=apply_new_edits,
    )


def offer_suggestions(token: str, grid: Grid, refusal: InputError) -> None:
    """A button for each set of marks that the refusal suggests for the command line."""

    def apply(suggested: list[Rows]) -> None:
        _markings(token)[grid.name] = {
            rows.kind: Marking(
                _lines_named(grid, str(rows.lines)), dict(enumerate(rows.roles)) or None
            )
            for rows in suggested
        }

    for is_example, flags in _BRACKETED_FLAGS.findall(str(refusal).replace(EXAMPLE, "")):
        # The roles of an example are not meant for this file, so the user picks them.
        texts = [
            text.partition(":")[0] if is_example else text for text in _ROWS_FLAG.findall(flags)
        ]
        try:
            suggested = [*map(as_rows, texts)]
        except InputError:
            continue
        # A message shortens a long list of lines with an ellipsis.
        if suggested and "…" not in flags:
            parts = [f"{rows.lines} as {rows.kind}" for rows in suggested]
            label = for_markdown(f"Try {grid.row_word}s {listed(parts)}")
            st.button(label, on_click=apply, args=(suggested,))


def _markings(token: str) -> Markings:
    return st.session_state.setdefault(f"upload-markings-{token}", {})


def apply_edit(grid: Grid, markings: dict[str, Marking], edit: outbox.Edit) -> None:
    """Tick or untick a range of lines, replace a kind's lines by typed ones, or set a role."""
    kind = edit["kind"]
    marking = markings.setdefault(kind, Marking())
    if edit["action"] == "role":
        marking.roles = _with_role(
            _roles(grid, kind, marking), edit["column"], edit["role"] or None
        )
        return
    lines = _lines_named(grid, edit["lines"])
    if edit["action"] == "untick":
        marking.lines -= lines
        return
    for other in markings.values():
        other.lines -= lines
    marking.lines = marking.lines | lines if edit["action"] == "tick" else lines


def _with_role(roles: list[str | None], column: int, role: str | None) -> dict[int, str | None]:
    """The roles after a pick. The role leaves its old column, unless a line holds several items.

    The user starts a further item by picking the first role again, at least three columns later.
    """
    first = next(filter(None, roles), None)
    starts_an_item = role == first and column - roles.index(first) >= 3 if first else False
    has_several_items = starts_an_item or (first is not None and roles.count(first) > 1)
    kept = [None if each == role and not has_several_items else each for each in roles]
    return dict(enumerate(kept)) | {column: role}


def _lines_named(grid: Grid, text: str) -> set[int]:
    return {line for line, _ in lines_named(grid, text)}


def _lines_of_items(grid: Grid, marking: Marking) -> set[int]:
    """The marked lines, without the first if that is their header."""
    first, cells = next((line for line in grid.rows if line[0] in marking.lines), (0, []))
    is_header = len(marking.lines) > 1 and header_score(cells) > 0
    return marking.lines - {first} if is_header else marking.lines


def _roles(grid: Grid, kind: str, marking: Marking) -> list[str | None]:
    lines = _lines_of_items(grid, marking)
    marked = [cells for line, cells in grid.rows if line in lines]
    roles = marking.roles or {}
    if marked and marking.roles is None:
        roles = _suggested_roles(kind, marked, line_above(grid, min(lines)))
    return [roles.get(column) for column in range(max(map(len, marked), default=0))]


def _suggested_roles(kind: str, marked: list[list[str]], above: list[str]) -> dict[int, str | None]:
    """The roles that the line above names, or the usual ones. If in doubt, only the nodes."""
    usual = _USUAL_ROLES[kind]
    named = named_roles(above, kind) if header_score(above) else {}
    if usual[0] in named:
        return {above.index(header): role for role, header in named.items()}
    if kind == "commodities" and [cells[0] for cells in marked] == ["param", "param"]:
        return {2: "source"}  # AMPL names the source on one line and the sink on the next
    columns = [
        column
        for column in range(max(map(len, marked)))
        if not all(column >= len(cells) or is_blank(cells[column]) for cells in marked)
    ]
    has_tag = len({cells[0] for cells in marked}) == 1 and not is_number(marked[0][0])
    if has_tag and len(columns) > 3 and all(map(is_number, marked[0][3:])):
        columns = columns[1:] if is_number(marked[0][1]) == is_number(marked[0][2]) else columns
    has_cost = len(columns) > 3 and mentions_cost(" ".join(above))
    is_in_doubt = has_cost or len(columns) > len(usual)
    return dict(zip(columns, usual[:2] if is_in_doubt else usual, strict=False))


def _grid_data(grid: Grid, markings: dict[str, Marking]) -> dict[str, Any]:
    """The grid as `GridData` in editor-grid.js describes it."""
    kind_of = {line: kind for kind, marking in markings.items() for line in marking.lines}
    shown, rows, previous = _shown_positions(grid.rows), [], -1
    for position in shown:
        line, cells = grid.rows[position]
        rows.append(
            {
                "line": line,
                "hiddenBefore": position - previous - 1,
                "cells": [shortened(cell, 80) for cell in cells[:_MAX_SHOWN_COLUMNS]],
                "kind": kind_of.get(line),
            }
        )
        previous = position
    kinds = []
    for kind, roles in ROLES.items():
        marking = markings.get(kind, Marking())
        kinds.append(
            {
                "kind": kind,
                "lines": line_ranges(marking.lines),
                "roles": _roles(grid, kind, marking)[:_MAX_SHOWN_COLUMNS] if marking.lines else [],
                "choices": [[role, role_label(role)] for role in roles],
            }
        )
    return {"rows": rows, "kinds": kinds, "rowWord": grid.row_word}


def _shown_positions(rows: Sequence[Line]) -> Iterable[int]:
    """The lines to show: all of a short file, or those near a change of shape and the last."""
    if len(rows) <= _MAX_UNABRIDGED_LINES:
        return range(len(rows))
    shown: list[int] = []
    for _, group in groupby(range(len(rows)), key=lambda position: len(rows[position][1])):
        run = list(group)
        shown += run[:_LINES_SHOWN_OF_A_RUN] + run[_LINES_SHOWN_OF_A_RUN:][-1:]
        if len(shown) >= _MAX_SHOWN_LINES:
            break
    return sorted({*shown, len(rows) - 1})
