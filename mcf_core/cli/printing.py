"""A solution as the command line prints it."""

import json
from typing import TextIO

import pandas as pd

from mcf_core.captions.names import problem_title
from mcf_core.errors import LimitError
from mcf_core.network import real_arcs
from mcf_core.solution import Solution
from mcf_core.support.phrases import listed, number

_ROWS_AT_A_TIME = 50_000
_MOST_TERMINALS = 40


def summary(solution: Solution) -> str:
    """A short table of the values."""
    table = solution.values
    rows = [["commodity", "source", "sink", "demand", "value"]]
    for each, demand, value in zip(
        solution.network.commodities, table["demand"], table["value"], strict=True
    ):
        ends = listed(each.sources, 3), listed(each.sinks, 3)
        rows.append([each.name, *ends, _amount(demand), _amount(value)])
    rows.append(["total", "", "", "", _amount(solution.value)])
    lines = _aligned(rows)
    title = f"{_printable(solution.network.name)}: {_title(solution)}"
    if solution.fraction is not None:
        lines.append(
            f"Each commodity gets at least {_amount(solution.fraction)} of its demand or, without "
            "one, of the most it could deliver alone."
        )
    return "\n".join([title, *lines, *_terminals(solution), *_reversed_lanes(solution)])


def _terminals(solution: Solution) -> list[str]:
    table = solution.terminals
    if table.empty:
        return []
    if len(table) > _MOST_TERMINALS:
        return [f"--json lists what each of the {len(table):,} terminals sends or takes."]
    rows = [
        [commodity, node, role, _amount(amount), _amount(value)]
        for commodity, node, role, amount, value in table.itertuples(index=False)
    ]
    return ["", *_aligned([["commodity", "terminal", "role", "supply or need", "value"], *rows])]


def _reversed_lanes(solution: Solution) -> list[str]:
    if not solution.options.contraflow:
        return []
    parts = [
        f"{number(100 * part, 4)}% of {_printable(arc)}"
        for arc, part in solution.reversed.itertuples(index=False)
    ]
    return [f"Reversed lanes: {listed(parts, 20) or 'none'}."]


def _amount(value: float) -> str:
    return "-" if pd.isna(value) else number(value, 10)


def _aligned(rows: list[list[str]]) -> list[str]:
    """The rows as lines of text, with three columns aligned left and the others right."""
    rows = [[_printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if place < 3 else cell.rjust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]


def _title(solution: Solution) -> str:
    """The problem's title, with the mode's `unfinished_name` if the search was stopped."""
    title = problem_title(solution.options)
    if solution.proven:
        return title
    return f"{solution.options.mode.unfinished_name}, {title.partition(', ')[2]}"


def write_json(solution: Solution, out: TextIO) -> list[str]:
    """Write one JSON object, and return the notices that writing it gave rise to."""
    notices = []
    tables = {
        "commodities": solution.values.rename(columns={"commodity": "name"}),
        "shares": solution.shares,
    }
    try:
        flows = solution.flows
        real_ids = [arc.id for arc in real_arcs(solution.network)]
        tables["flows"] = flows[flows["arc"].isin(real_ids)]
    except LimitError as error:
        tables["paths"] = solution.paths
        notices.append(f"'paths' stands in place of 'flows'. {error}")
    head: dict[str, object] = {
        "value": solution.value,
        "sharing": solution.options.sharing,
        "horizon": solution.horizon,
    }
    if solution.bound is not None:
        head |= {"bound": solution.bound, "proven": solution.proven}
        tables["prices"] = solution.prices
    if solution.options.mode.has_fraction:
        head |= {"fraction": solution.fraction, "fraction_bound": solution.fraction_bound}
        tables["wishes"] = solution.wishes
    if not (terminals := solution.terminals).empty:
        tables["terminals"] = terminals
    if solution.options.contraflow:
        tables["reversed"] = solution.reversed
    out.write(json.dumps(head)[:-1])
    for key, table in tables.items():
        out.write(f',\n "{key}": [')
        # In pieces, since millions of rows as Python objects would not fit in memory.
        for start in range(0, len(table), _ROWS_AT_A_TIME):
            piece = table.iloc[start : start + _ROWS_AT_A_TIME]
            records = piece.astype(object).where(piece.notna(), None).to_dict("records")
            if start:
                out.write(", ")
            out.write(json.dumps(records)[1:-1])
        out.write("]")
    out.write("}\n")
    return notices


def _printable(text: str) -> str:
    """The text with control characters escaped, so that it cannot affect the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
