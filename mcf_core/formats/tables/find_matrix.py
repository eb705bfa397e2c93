"""Capacity and demand matrices, labelled or bare."""

from __future__ import annotations

from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.tables.cells import is_blank, is_number, number_in, text_in, tidied
from mcf_core.formats.tables.table import (
    MAX_COLUMNS,
    MAX_ROWS,
    Lines,
    Table,
    quoted,
    require_at_most,
)

_NO_ENTRY = frozenset(("", "0", "0.0", 0, "-", "–", "—", "."))


def matrix_table(
    origin: str, rows: Lines, is_matrix: bool | None, notices: list[str]
) -> Table | None:
    """The matrix in `rows` as a list of its entries, or None if they hold none."""
    if is_matrix is False or len(rows) < 2:
        return None
    if labelled := _labelled(origin, rows, is_matrix):
        return labelled
    if _has_labels_above_only(rows, is_matrix):
        labels = [_label(cell) for cell in rows[0][1]]
        return _entries(origin, rows[1:], labels, labels)
    size = len(rows[0][1])
    count = number_in(rows[0][1][0]) if size == 1 else None
    if count is not None:
        rows, size = rows[1:], len(rows[1][1])
    elif size <= len(rows) == max(len(row) for _, row in rows) < MAX_COLUMNS:
        padded = [(number, row + [""] * (len(rows) - len(row))) for number, row in rows]
        if _has_empty_diagonal(padded):
            rows, size = padded, len(rows)
    square = size > 1 and all(len(row) == size for _, row in rows)
    if (
        square
        and count == size
        and len(rows) == 2 * size
        and _is_unlabelled_matrix(rows[:size], is_matrix)
    ):
        notices.append(f"{origin}: the second matrix, from row {rows[size][0]}, is not used.")
        rows = rows[:size]
    if square and len(rows) == size and _is_unlabelled_matrix(rows, is_matrix):
        names = [str(node) for node in range(1, size + 1)]
        notices.append(f"{origin}: the matrix has no labels, so its nodes are 1 to {size:,}.")
        return _entries(origin, rows, names, names)
    if is_matrix or (count is not None and count > 4 and count == size):
        size = int(count) if count == size else size
        odd = next((number for number, row in rows if len(row) != size), rows[-1][0])
        raise InputError(
            f"{origin}, row {odd}: a matrix of {size:,} nodes needs {size:,} rows of {size:,} "
            "numbers. Complete it, or read it as a list (--no-matrix)."
        )
    return None


def _has_labels_above_only(rows: Lines, is_matrix: bool | None) -> bool:
    """Whether n labels stand above n rows of n numbers, as pandas writes them without an index."""
    (_, labels), body = rows[0], rows[1:]
    size = len(body)
    if size < 2 or len({_label(cell) for cell in labels} - {""}) != size or len(labels) != size:
        return False
    if any(len(row) != size for _, row in body) or not _is_unlabelled_matrix(body, is_matrix):
        return False
    # Four arcs of three numbers have this shape too.
    return bool(is_matrix) or (
        _has_empty_diagonal(body) and (size > 4 or not any(map(is_number, labels)))
    )


def _is_no_entry(cell: Any) -> bool:
    return cell in _NO_ENTRY or is_blank(cell) or 0 in (number_in(cell), number_in(cell, ","))


def _is_unlabelled_matrix(rows: Lines, is_matrix: bool | None) -> bool:
    """Whether a square block of cells is a matrix, and not a list of arcs.

    Three arcs of three numbers are square too, but have no zeros down the diagonal.
    """
    if not all(_is_no_entry(cell) or is_number(cell) for cell in rows[0][1]):
        return False
    return bool(is_matrix) or _has_empty_diagonal(rows) or len(rows) > 5


def _has_empty_diagonal(rows: Lines) -> bool:
    return all(_is_no_entry(row[at]) for at, (_, row) in enumerate(rows))


def labels_agree(rows: Lines) -> bool:
    """Whether the first row's labels run down the side too, so that they are no headers."""
    column_labels = {_label(cell) for cell in rows[0][1][-(len(rows) - 1) :]}
    return len(column_labels) == len(rows) - 1 > 1 and column_labels == {
        _label(row[0]) for _, row in rows[1:]
    }


def _label(cell: Any) -> str:
    return tidied(text_in(cell) or "")


def _labelled(origin: str, rows: Lines, is_matrix: bool | None) -> Table | None:
    """The entries of a matrix with labels above and on the left, or None if it is not one."""
    (_, top), body = rows[0], rows[1:]
    if len(top) < 2:
        return None
    row_labels = [_label(row[0]) for _, row in body]
    column_labels = [_label(cell) for cell in top]
    no_corner = column_labels == row_labels and max(len(row) for _, row in body) > len(top)
    if not no_corner:
        corner, column_labels = column_labels[0], column_labels[1:]
        # pandas numbers its rows from 0, under an empty corner.
        is_row_index = row_labels == [str(at) for at in range(len(row_labels))]
        numeric = all(_is_no_entry(cell) or is_number(cell) for cell in body[0][1][1:])
        has_same_labels = (
            set(row_labels) == set(column_labels)
            and len(column_labels) > 1
            and not is_number(corner)
        )
        is_rectangular = (
            numeric and not is_row_index and (not corner or (is_matrix and not is_number(corner)))
        )
        if (
            not (has_same_labels or is_rectangular)
            or not all(column_labels)
            or corner in row_labels
        ):
            return None
    for labels in (row_labels, column_labels):
        if len(set(labels)) < len(labels) or not all(labels):
            raise InputError(f"{origin}: a label of the matrix is missing or repeated. Correct it.")
    return _entries(origin, [(number, row[1:]) for number, row in body], row_labels, column_labels)


def _entries(origin: str, rows: Lines, row_labels: list[str], column_labels: list[str]) -> Table:
    """A table with a row for each entry of the matrix that is neither 0 nor blank."""
    entries, numbers = [], []
    for row_label, (number, row) in zip(row_labels, rows, strict=True):
        if len(row) > len(column_labels):
            raise InputError(
                f"{origin}, row {number}: {quoted(row[-1])} is under no label. Remove or label it."
            )
        found = [
            (row_label, label, cell)
            for label, cell in zip(column_labels, row, strict=False)
            if cell not in _NO_ENTRY and not _is_no_entry(cell)
        ]
        entries += found
        numbers += [number] * len(found)
        require_at_most(origin, len(entries), MAX_ROWS, "entries")
    table = Table(origin, ["row", "column", "entry"], entries, numbers, layout="matrix")
    table.node_ids = list(dict.fromkeys(row_labels + column_labels))
    return table
