"""A solution's tables as people read and save them."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from mcf_core import quantities
from mcf_core.captions.names import arc_name, commodity_label, rate_unit
from mcf_core.network import Network, indexed, real_arcs, real_nodes
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_spreadsheet
from mcf_core.support.phrases import listed

# What each table holds, in the order they are offered.
TABLES = {
    "paths": "Each row sends its rate at every step from the first departure to the last.",
    "values": "What each commodity delivers.",
    "terminals": "What each source sends of its supply, and what each sink takes of its need.",
    "reversed": "The arcs that give some of their capacity to the opposite direction.",
    "shares": "The part of each arc's capacity that a commodity may use.",
    "inflows": "How much of a commodity could be at each node and step, if every commodity sent "
    "as much as its shares allow. At a source this is unlimited.",
    "flows": "What is finally sent, by the step at which it enters the arc.",
    "arrivals": "What reaches each commodity's sink at each step.",
    "cuts": "The shares that limit each commodity (its minimum cut). Their capacities add up to "
    "what it delivers.",
    "prices": "Shadow prices (dual values): the most that one more unit of an arc's capacity at "
    "that step could add to the optimum.",
}
_STATIC_TABLES = {
    "paths": "The paths that the flow takes.",
    "flows": "What each commodity sends over each arc.",
    "prices": "Shadow prices (dual values): the most that one more unit of an arc's capacity "
    "could add to the optimum.",
}


def table_names(solution: Solution) -> list[str]:
    """The tables that this kind of problem has."""
    options, mode = solution.options, solution.options.mode
    present = {
        "terminals": indexed(solution.network).has_helpers,
        "reversed": options.contraflow,
        "shares": mode.has_shares,
        "inflows": mode.shares_vary,
        "arrivals": not options.static,
        "cuts": mode.has_shares and not options.reclaim,
        "prices": not mode.has_shares,
    }
    return [name for name in TABLES if present.get(name, True)]


def table_caption(solution: Solution, name: str) -> str:
    """What the table holds, and in which unit."""
    static = solution.horizon is None
    caption = (TABLES | _STATIC_TABLES if static else TABLES)[name]
    if name == "terminals" and not solution.options.limit_to_demand:
        caption += " Limit to demand is off, so supplies and needs may be passed."
    if name == "cuts" and solution.options.as_printed:
        caption = "The shares that limit each commodity's static flow (its minimum cut)."
    unit = rate_unit(solution.network, static)
    if unit and static:
        return f"{caption} Amounts are {unit}."
    rates = {"paths": "Rates", "reversed": "Capacities"}
    rates |= dict.fromkeys(("shares", "inflows", "flows"), "Values")
    return f"{caption} {rates[name]} are {unit}." if unit and name in rates else caption


def readable_table(solution: Solution, name: str) -> pd.DataFrame:
    """One of `table_names`, with commodities named as in the charts, and without helper nodes.

    Columns that are empty in this kind of problem are left out.
    """
    rows: pd.DataFrame = getattr(solution, name)
    if adapt := _ADAPTERS.get(name):
        rows = adapt(solution, rows)
    rows = rows.dropna(axis="columns", how="all") if len(rows) else rows
    rows = rows.rename(columns=lambda column: column.replace("_", " "))
    return _with_labels(solution.network, rows) if "commodity" in rows else rows


def commodity_columns(network: Network) -> pd.DataFrame:
    """A row for each commodity, with its name and its terminals."""
    names = pd.DataFrame({"commodity": [each.name for each in network.commodities]})
    return _with_labels(network, names.assign(**_terminal_columns(network)))


def _terminal_columns(network: Network) -> dict[str, list[str]]:
    return {
        "source": [listed(each.sources) for each in network.commodities],
        "sink": [listed(each.sinks) for each in network.commodities],
    }


def _with_labels(network: Network, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with labels in place of commodities' names, which are kept in a last column."""
    labels = {
        each.name: commodity_label(network, place, whole=True)
        for place, each in enumerate(network.commodities)
    }
    if all(name == label for name, label in labels.items()):
        return rows
    names = rows["commodity"]
    return rows.assign(commodity=names.map(labels), **{"name in files": names})


def _paths(solution: Solution, rows: pd.DataFrame) -> pd.DataFrame:
    nodes = {node.id for node in real_nodes(solution.network)}
    arcs = {arc.id for arc in real_arcs(solution.network)}

    def written(path: tuple[str, ...], waits: tuple[int, ...]) -> str:
        stops = (stop for stop in zip(path, (*waits, 0), strict=True) if stop[0] in nodes)
        return " → ".join(f"{node} (waits {wait})" if wait else node for node, wait in stops)

    rows.insert(1, "path", list(map(written, rows["nodes"], rows["waits"])))
    rows["arcs"] = rows.pop("arcs").map(lambda ids: ", ".join(filter(arcs.__contains__, ids)))
    return rows.drop(columns=["nodes", "waits"] + ["rate"] * solution.options.static)


def _values(solution: Solution, rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(**_terminal_columns(solution.network))


def _terminals(solution: Solution, rows: pd.DataFrame) -> pd.DataFrame:
    rows["% met"] = (100 * rows["value"] / rows["amount"].where(rows["amount"] > 0)).round(1)
    return rows.rename(columns={"amount": "supply or need", "value": "sent or taken"})


def _reversed(solution: Solution, rows: pd.DataFrame) -> pd.DataFrame:
    network, parts = quantities.given_network(solution), quantities.reversed_parts(solution)
    arcs = np.flatnonzero(parts)
    capacity = indexed(network).capacity[arcs]
    return pd.DataFrame(
        {
            "arc": rows["arc"],
            "original direction": [arc_name(network, arc) for arc in arcs.tolist()],
            "capacity": capacity,
            "reversed capacity": capacity * rows["part"],
            "% reversed": 100 * rows["part"],
        }
    )


def _on_real_arcs(solution: Solution, rows: pd.DataFrame) -> pd.DataFrame:
    real = rows["arc"].isin([arc.id for arc in real_arcs(solution.network)])
    return rows[real].reset_index(drop=True)


def _at_real_nodes(solution: Solution, rows: pd.DataFrame) -> pd.DataFrame:
    real = rows["node"].isin([node.id for node in real_nodes(solution.network)])
    return rows[real].reset_index(drop=True)


def _cuts(solution: Solution, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with each helper arc named as the supply or need that it stands for."""
    network = solution.network
    helpers = np.flatnonzero(indexed(network).is_helper).tolist()
    names = {network.arcs[arc].id: arc_name(network, arc) for arc in helpers}
    return rows.assign(arc=[names.get(arc, arc) for arc in rows["arc"]])


_ADAPTERS: dict[str, Callable[[Solution, pd.DataFrame], pd.DataFrame]] = {
    "paths": _paths,
    "values": _values,
    "terminals": _terminals,
    "reversed": _reversed,
    "inflows": _at_real_nodes,
    "flows": _on_real_arcs,
    "cuts": _cuts,
    "prices": _on_real_arcs,
}


def csv_bytes(rows: pd.DataFrame, note: str = "") -> bytes:
    """The table as a CSV file, with a byte-order mark by which Excel recognises UTF-8.

    CSV has no comments, so the network's `note` is a last column, the same in every row.
    """
    if note:
        rows = rows.assign(note=note)
    return with_texts(rows, for_spreadsheet).to_csv(index=False).encode("utf-8-sig")


def with_texts(rows: pd.DataFrame, escape: Callable[[str], str]) -> pd.DataFrame:
    """A copy with every text, in cells and headers, passed through `escape`."""
    safe = rows.copy()
    for column in rows.select_dtypes(exclude=["number", "bool"]):
        safe[column] = rows[column].map(
            lambda cell: escape(cell) if isinstance(cell, str) else cell
        )
    return safe.rename(columns=lambda column: escape(str(column)))
