"""A solution's tables as people read and save them."""

from collections.abc import Callable

import pandas as pd

from mcf_core.captions.names import rate_unit
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_spreadsheet

# What each table holds, in the order they are offered.
TABLES = {
    "paths": "Each row sends its rate at every step from the first departure to the last.",
    "values": "What each commodity delivers.",
    "shares": "The part of each arc's capacity that a commodity may use.",
    "inflows": "What presses on each node in the sweep; it is unlimited at a source.",
    "flows": "What is finally sent, by the step at which it enters the arc.",
    "arrivals": "What reaches each sink at each step.",
    "cuts": "Each commodity's minimum cut: its rows' capacities add up to the value.",
    "prices": "The most that one more unit of capacity could add to the optimum.",
}


def table_names(solution: Solution) -> list[str]:
    """The tables that this kind of problem has."""
    options = solution.options
    absent = {
        "shares": not options.by_rule,
        "inflows": options.sharing != "flow-dependent",
        "arrivals": options.static,
        "cuts": not options.by_rule or options.reclaim,
        "prices": options.by_rule,
    }
    return [name for name in TABLES if not absent.get(name)]


def table_caption(solution: Solution, name: str) -> str:
    """What the table holds, and in which unit."""
    static = solution.horizon is None
    caption = "The routes that the flow takes." if static and name == "paths" else TABLES[name]
    unit = rate_unit(solution.network, static)
    if unit and static:
        return f"{caption} Amounts are {unit}."
    if name in ("paths", "shares", "inflows", "flows") and unit:
        return f"{caption} {'Rates' if name == 'paths' else 'Values'} are {unit}."
    return caption


def readable_table(solution: Solution, name: str) -> pd.DataFrame:
    """Routes as text, and no columns that are empty in this kind of problem."""
    rows: pd.DataFrame = getattr(solution, name)
    if name == "paths":
        rows.insert(1, "route", list(map(_route, rows["nodes"], rows["waits"])))
        rows["arcs"] = rows.pop("arcs").map(", ".join)
        rows = rows.drop(columns=["nodes", "waits"] + ["rate"] * solution.options.static)
    rows = rows.dropna(axis="columns", how="all") if len(rows) else rows
    return rows.rename(columns=lambda column: column.replace("_", " "))


def csv_bytes(rows: pd.DataFrame) -> bytes:
    """With a byte-order mark, by which Excel knows UTF-8."""
    return with_texts(rows, for_spreadsheet).to_csv(index=False).encode("utf-8-sig")


def with_texts(rows: pd.DataFrame, escape: Callable[[str], str]) -> pd.DataFrame:
    """A copy with every text, in cells and headers, passed through `escape`."""
    safe = rows.copy()
    for column in rows.select_dtypes(exclude=["number", "bool"]):
        safe[column] = rows[column].map(
            lambda cell: escape(cell) if isinstance(cell, str) else cell
        )
    return safe.rename(columns=lambda column: escape(str(column)))


def _route(nodes: tuple[str, ...], waits: tuple[int, ...]) -> str:
    stops = zip(nodes, (*waits, 0), strict=True)
    return " → ".join(f"{node} (waits {wait})" if wait else node for node, wait in stops)
