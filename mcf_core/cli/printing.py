"""A solution as the command line prints it."""

import json
from typing import TextIO

import pandas as pd

from mcf_core.captions.names import problem_title
from mcf_core.errors import LimitError
from mcf_core.solution import Solution
from mcf_core.support.phrases import number

_ROWS_AT_A_TIME = 50_000


def summary(solution: Solution) -> str:
    """A short table of the values."""
    table = solution.values
    rows = [["commodity", "source", "sink", "demand", "value"]]
    for name, source, sink, demand, value in table.itertuples(index=False):
        wanted = "-" if pd.isna(demand) else number(demand, 10)
        rows.append([*map(_printable, (name, source, sink)), wanted, number(value, 10)])
    rows.append(["total", "", "", "", number(solution.value, 10)])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            cell.ljust(width) if place < 3 else cell.rjust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]
    title = f"{_printable(solution.network.name)}: {_title(solution)}"
    if solution.fraction is not None:
        lines.append(f"Each commodity gets at least {number(solution.fraction, 10)} of its wish.")
    return "\n".join([title, *lines])


def _title(solution: Solution) -> str:
    """An unfinished optimum goes by another name."""
    title = problem_title(solution.options)
    if solution.proven:
        return title
    best = "fairest" if solution.options.sharing == "fair" else "best"
    return f"The {best} flow so far, {title.partition(', ')[2]}"


def write_json(solution: Solution, out: TextIO) -> list[str]:
    """Write one JSON object, and return the notices that writing it gave rise to."""
    notices = []
    tables = {
        "commodities": solution.values.rename(columns={"commodity": "name"}),
        "shares": solution.shares,
    }
    try:
        tables["flows"] = solution.flows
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
    if solution.options.sharing == "fair":
        head |= {"fraction": solution.fraction, "fraction_bound": solution.fraction_bound}
        tables["wishes"] = solution.wishes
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
    """A name must not move the cursor or colour the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
