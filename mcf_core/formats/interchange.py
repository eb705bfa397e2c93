"""Networks to and from pandas DataFrames and NetworkX graphs."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.formats.options import ReadOptions
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.assemble import assemble, warned
from mcf_core.formats.tables.headers import named_roles
from mcf_core.formats.tables.table import Contents, Table, records_table, shown
from mcf_core.network import Commodity, Network

if TYPE_CHECKING:
    import networkx as nx

_DTYPES = {
    "arcs": {"id": "str", "tail": "str", "head": "str", "capacity": float, "transit": "int64"},
    "commodities": {"name": "str", "source": "str", "sink": "str", "demand": float},
    "nodes": {"id": "str", "x": float, "y": float, "storage": bool, "through": bool},
}


class NetworkFrames(NamedTuple):
    """A network's three tables, with the columns of its JSON."""

    arcs: pd.DataFrame
    commodities: pd.DataFrame
    nodes: pd.DataFrame


def to_frames(network: Network) -> NetworkFrames:
    """The network's tables. A missing demand or position is NaN."""
    return NetworkFrames(*(_frame(getattr(network, kind), _DTYPES[kind]) for kind in _DTYPES))


def _frame(items: Iterable[object], dtypes: Any) -> pd.DataFrame:
    return pd.DataFrame(
        {
            column: pd.Series([getattr(item, column) for item in items], dtype=dtype)
            for column, dtype in dtypes.items()
        }
    )


def from_frames(
    arcs: pd.DataFrame,
    commodities: pd.DataFrame | None = None,
    nodes: pd.DataFrame | None = None,
    *,
    name: str = "network",
    horizon: int | None = None,
    step_seconds: float | None = None,
    static_factor: float = 1.0,
) -> Network:
    """The network in tables like those of `to_frames`; the usual synonyms work as headers.

    Blank rows are skipped and blank ids filled in. An error names the table and its row,
    counted from 1.

    >>> arcs = pd.DataFrame({"from": ["s"], "to": ["t"], "capacity": [4]})
    >>> from_frames(arcs).arcs
    (Arc(id='e1', tail='s', head='t', capacity=4.0, transit=0),)
    """
    frames = {"arcs": arcs, "commodities": commodities, "nodes": nodes}
    tables = [_table(kind, frame) for kind, frame in frames.items() if frame is not None]
    settings = dict(zip(native.SETTINGS, (name, horizon, step_seconds, static_factor), strict=True))
    return warned(assemble([Contents("", "DataFrame", tables, settings, ours=True)], ReadOptions()))


def _table(kind: str, frame: pd.DataFrame) -> Table:
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"The {kind} are a {type(frame).__name__}. Give a pandas DataFrame.")
    if any(level is not None and level not in frame.columns for level in frame.index.names):
        frame = frame.reset_index()
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    # An editor's new row has its check boxes set before anything is typed.
    filled = [
        at
        for at, row in enumerate(rows)
        if not all(cells.is_blank(cell) or isinstance(cell, bool) for cell in row)
    ]
    headers = [str(header) for header in frame.columns]
    kept, numbers = [rows[at] for at in filled], [at + 1 for at in filled]
    return Table(f"{kind.capitalize()} table", headers, kept, numbers, kind, exact=True)


def to_networkx(network: Network) -> nx.MultiDiGraph:
    """The network as a multigraph whose edge keys are the arcs' ids.

    Edges carry `capacity`, `transit` and `order` (their place in the list of arcs); the
    commodities, the name and the horizon are in `graph.graph`.
    """
    import networkx as nx

    graph = nx.MultiDiGraph(**native.settings_of(network))
    graph.graph["commodities"] = [dataclasses.asdict(each) for each in network.commodities]
    for node in network.nodes:
        position = {} if node.x is None else {"x": node.x, "y": node.y}
        graph.add_node(node.id, storage=node.storage, through=node.through, **position)
    for order, arc in enumerate(network.arcs):
        graph.add_edge(
            arc.tail, arc.head, arc.id, capacity=arc.capacity, transit=arc.transit, order=order
        )
    return graph


def from_networkx(
    graph: nx.Graph,
    commodities: Iterable[Any] | None = None,
    *,
    capacity: str | None = None,
    transit: str | None = None,
) -> Network:
    """The network of any NetworkX graph; an undirected edge gives two opposite arcs.

    `commodities` are Commodity objects or (source, sink[, demand]) tuples; the default is
    `graph.graph["commodities"]`. `capacity` and `transit` name edge attributes where the usual
    names do not fit. As in NetworkX, an edge without a capacity is unlimited.
    """
    names = {node: cells.text_in(node) or str(node) for node in graph}
    nodes = [_position(data) | data | {"node": names[node]} for node, data in graph.nodes.items()]
    edges = records_table("The graph", "arcs", "edge", _edges(graph, names), exact=True)
    edges.two_way = not graph.is_directed()
    unlimited = capacity or named_roles(edges.headers, "arcs").get("capacity", "")
    edges.defaults = {unlimited: math.inf}
    listed = graph.graph.get("commodities", ()) if commodities is None else commodities
    trips = [_trip(each, names) for each in listed]
    tables = [
        edges,
        records_table("The graph", "commodities", "commodity", trips, exact=True),
        records_table("The graph", "nodes", "node", nodes, exact=True),
    ]
    settings = {key: graph.graph[key] for key in native.SETTINGS if graph.graph.get(key, "") != ""}
    picks = {role: key for role, key in (("capacity", capacity), ("transit", transit)) if key}
    contents = Contents("", "NetworkX", tables, settings, ours=True)
    return warned(assemble([contents], ReadOptions(columns=picks)))


def _position(data: dict[str, Any]) -> dict[str, Any]:
    position = data.get("pos", "")
    return {} if isinstance(position, str) else dict(zip("xy", position, strict=False))


def _edges(graph: nx.Graph, names: dict[Any, str]) -> list[dict[str, Any]]:
    if graph.is_multigraph():
        found = list(graph.edges(keys=True, data=True))
    else:
        found = [(tail, head, None, data) for tail, head, data in graph.edges(data=True)]
    if all(isinstance(data.get("order"), int) for *_, data in found):
        found.sort(key=lambda edge: edge[3]["order"])
    ids = [data.get("id", key if isinstance(key, str) else None) for *_, key, data in found]
    unique = len(set(map(str, ids))) == len(ids)
    return [
        data | {"id": name if unique else None, "tail": names[tail], "head": names[head]}
        for name, (tail, head, _, data) in zip(ids, found, strict=True)
    ]


def _trip(commodity: Any, names: dict[Any, str]) -> dict[str, Any]:
    if isinstance(commodity, Commodity):
        return dataclasses.asdict(commodity)
    if isinstance(commodity, dict):
        return commodity
    if not isinstance(commodity, (tuple, list)) or len(commodity) not in (2, 3):
        raise InputError(
            f"A commodity is {shown(commodity)}. Give (source, sink) or (source, sink, demand)."
        )
    ends = [names.get(end, end) for end in commodity[:2]]
    return dict(zip(("source", "sink", "demand"), (*ends, *commodity[2:]), strict=False))
