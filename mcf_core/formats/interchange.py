"""Networks to and from pandas DataFrames and NetworkX graphs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.formats.options import ReadOptions
from mcf_core.formats.readers.graphs import commodities_in
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.assemble import assemble, warn_of_notices
from mcf_core.formats.tables.headers import named_roles
from mcf_core.formats.tables.identify_tables import lists_node_amounts
from mcf_core.formats.tables.table import Contents, Table, quoted, records_table
from mcf_core.network import Network, real_arcs, real_nodes

if TYPE_CHECKING:
    import networkx as nx

_DTYPES: dict[str, Any] = {
    **dict.fromkeys(("id", "tail", "head", "name", "source", "sink"), "str"),
    **dict.fromkeys(("capacity", "demand", "priority", "x", "y"), float),
    **dict.fromkeys(("storage", "through", "reversible"), bool),
    "transit": "int64",
    "schedule": object,
}
_OUR_EDGE_FIELDS = {*native.COLUMNS["arcs"], *native.EXTENSION_COLUMNS, "order"}


class NetworkFrames(NamedTuple):
    """A network's three tables, with the columns of its JSON."""

    arcs: pd.DataFrame
    commodities: pd.DataFrame
    nodes: pd.DataFrame


def to_frames(network: Network) -> NetworkFrames:
    """Turn a network into three pandas DataFrames.

    Parameters
    ----------
    network : Network

    Returns
    -------
    NetworkFrames
        A named tuple of `arcs`, `commodities` and `nodes`, with the columns of our JSON. A
        missing demand or position is NaN. The name, the horizon and the step are not in them.
        The columns `schedule`, `reversible` and `priority` are there only if they are used.
        Several sources or sinks are a dict from each node to its supply or need.

    Notes
    -----
    Time and memory grow in proportion to the size of the network.

    Examples
    --------
    >>> from mcf_core import Arc
    >>> to_frames(Network([Arc("e1", "s", "t", 4, 2)])).arcs
       id tail head  capacity  transit
    0  e1    s    t       4.0        2
    """
    tables = native.columns_of(network).values()
    return NetworkFrames(*(pd.DataFrame({k: _series(k, t[k]) for k in t}) for t in tables))


def _series(column: str, values: list[Any]) -> pd.Series:
    has_mapping = any(isinstance(value, dict) for value in values)
    return pd.Series(values, dtype=object if has_mapping else _DTYPES[column])


def from_frames(
    arcs: pd.DataFrame,
    commodities: pd.DataFrame | None = None,
    nodes: pd.DataFrame | None = None,
    *,
    name: str = "network",
    horizon: int | None = None,
    step_seconds: float | None = None,
    static_factor: float = 1.0,
    unlimited: float | None = None,
    note: str = "",
    **options: Any,
) -> Network:
    """Build a network from pandas DataFrames, which are read just as tables in files are.

    Parameters
    ----------
    arcs : DataFrame
        A row for each link, under headers such as from, to, capacity and travel time (min).
    commodities : DataFrame, optional
        A row for each commodity (source, sink, demand), or for each node with its supply.
    nodes : DataFrame, optional
        Positions, storage, through traffic, zones or supplies.
    name : str
    horizon : int, optional
        In steps.
    step_seconds : float, optional
        The length of a step. Real times and capacities are converted to it; a column called
        `transit` is in steps already.
    static_factor, unlimited, note
        See `Network`. Reading sets them where they apply.
    **options
        The other fields of `ReadOptions`, such as ``top=20`` or ``columns={"transit": "drive"}``.

    Returns
    -------
    Network
        The frames are left as they were. Blank rows are skipped, and blank ids filled in.

    Raises
    ------
    InputError
        If a needed column is missing, or a cell is faulty. The message names the table and its
        row, counted from 1.

    Warns
    -----
    ReadWarning
        For each assumption, and for columns that are not used.

    Notes
    -----
    Time and memory grow in proportion to the number of cells.

    Examples
    --------
    >>> arcs = pd.DataFrame({"from": ["s"], "to": ["t"], "capacity": [4], "transit": [2]})
    >>> from_frames(arcs).arcs
    (Arc(id='e1', tail='s', head='t', capacity=4.0, transit=2),)
    """
    frames = {"arcs": arcs, "commodities": commodities, "nodes": nodes}
    tables = [_table(kind, frame) for kind, frame in frames.items() if frame is not None]
    ours = all(
        [header for header in table.headers if header not in native.EXTENSION_COLUMNS]
        == list(native.COLUMNS[table.kind or ""])
        for table in tables
    )
    for table in tables:
        table.exact = ours
        if table.kind == "commodities" and lists_node_amounts(table):
            table.kind = "nodes"
    values = name, note, horizon, step_seconds, static_factor, unlimited
    settings = dict(zip(native.SETTINGS, values, strict=True))
    contents = Contents("", "DataFrame", tables, settings, ours=ours)
    return warn_of_notices(assemble([contents], ReadOptions(**options)))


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
    table = Table(f"{kind.capitalize()} table", headers, kept, numbers, kind)
    if headers and isinstance(frame.columns, pd.RangeIndex):
        table.layout, table.headers = (
            "headerless",
            [f"column {at + 1}" for at in range(len(headers))],
        )
    return table


def to_networkx(network: Network) -> nx.MultiDiGraph:
    """Turn a network into a NetworkX multigraph.

    Parameters
    ----------
    network : Network

    Returns
    -------
    networkx.MultiDiGraph
        Its edge keys are the arcs' ids. Edges carry `capacity`, `transit` and `order`, their
        place in the list of arcs, and `schedule` and `reversible` where these are used. The
        commodities, the name and the horizon are in ``graph.graph``, so `from_networkx` gives the
        same network back.

    Notes
    -----
    Time and memory grow in proportion to the size of the network.

    Examples
    --------
    >>> from mcf_core import Arc
    >>> to_networkx(Network([Arc("e1", "s", "t", 4, 2)])).edges["s", "t", "e1"]
    {'capacity': 4.0, 'transit': 2, 'order': 0}
    """
    import networkx as nx

    graph = nx.MultiDiGraph(**native.settings_of(network))
    records = map(native.commodity_record, network.commodities)
    graph.graph["commodities"] = [record | {"demand": record.get("demand")} for record in records]
    for node in real_nodes(network):
        position = {} if node.x is None else {"x": node.x, "y": node.y}
        graph.add_node(node.id, storage=node.storage, through=node.through, **position)
    for order, record in enumerate(map(native.arc_record, real_arcs(network))):
        tail, head, key = (record.pop(field) for field in ("tail", "head", "id"))
        graph.add_edge(tail, head, key, **record, order=order)
    return graph


def from_networkx(
    graph: nx.Graph,
    commodities: Iterable[Any] | None = None,
    *,
    capacity: str | None = None,
    transit: str | None = None,
    **options: Any,
) -> Network:
    """Build a network from any NetworkX graph, whose attributes are read as a file's columns are.

    Parameters
    ----------
    graph : networkx.Graph, DiGraph, MultiGraph or MultiDiGraph
        An undirected edge gives two opposite arcs, each with the full capacity. As in NetworkX,
        an edge without a capacity is unlimited.
    commodities : iterable, optional
        `Commodity` objects or (source, sink[, demand]) tuples; either end may be a list of nodes,
        or a dict from nodes to their supplies or needs.
        The default is ``graph.graph["commodities"]`` or ``["demands"]``, else the nodes' `supply`
        or `demand`.
    capacity, transit : str, optional
        The edge attributes to read, where the usual names do not fit.
    **options
        The other fields of `ReadOptions`, such as ``step_seconds=60`` or ``default_capacity=900``.

    Returns
    -------
    Network
        Nodes are named by their text. The graph is left as it was.

    Raises
    ------
    InputError
        If no attribute is a capacity, a value is faulty, or a commodity has an unlimited path.

    Warns
    -----
    ReadWarning
        For each assumption, and for attributes that are not used.

    Notes
    -----
    Time and memory grow in proportion to the size of the graph.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.DiGraph([("s", "t", {"capacity": 4, "transit": 2})])
    >>> from_networkx(graph, [("s", "t", 10)]).commodities
    (Commodity(name='k1', source='s', sink='t', demand=10.0),)
    """
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"The graph is a {type(graph).__name__}. Give a NetworkX graph.")
    picks = {role: key for role, key in (("capacity", capacity), ("transit", transit)) if key}
    read_options = ReadOptions(**options | {"columns": {**options.get("columns", {}), **picks}})
    names = {node: cells.text_in(node) or str(node) for node in graph}
    nodes = [_position(data) | data | {"node": names[node]} for node, data in graph.nodes.items()]
    edges = records_table("The graph", "arcs", "edge", _edges(graph, names))
    edges.two_way = edges.unordered = not graph.is_directed()
    header = read_options.columns.get("capacity") or named_roles(edges.headers, "arcs").get(
        "capacity"
    )
    if read_options.default_capacity is None:
        edges.defaults = {str(header): math.inf}
    records = [_with_node_names(each, names) for each in _given_commodities(graph, commodities)]
    tables = [
        edges,
        records_table("The graph", "commodities", "commodity", records),
        records_table("The graph", "nodes", "node", nodes),
    ]
    ours = "commodities" in graph.graph and set(edges.headers) <= _OUR_EDGE_FIELDS
    for table in tables:
        table.verbatim, table.used_by_reader = True, ("order", "pos")
    keys = [key for key in native.SETTINGS if ours or key not in native.ONLY_OUR_SETTINGS]
    settings = {key: graph.graph[key] for key in keys if graph.graph.get(key, "") != ""}
    return warn_of_notices(
        assemble([Contents("", "NetworkX", tables, settings, ours=ours)], read_options)
    )


def _position(data: dict[str, Any]) -> dict[str, Any]:
    position = data.get("pos")
    if isinstance(position, str) or not isinstance(position, Iterable):
        return {}
    return dict(zip("xy", position, strict=False))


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


def _given_commodities(graph: nx.Graph, commodities: Any) -> list[dict[str, Any]]:
    if commodities is None:
        return commodities_in("", graph.graph)
    if isinstance(commodities, str) or not isinstance(commodities, Iterable):
        raise InputError(f"The commodities are {quoted(commodities)}. Give a list of them.")
    return commodities_in(
        "", {"trips": commodities if isinstance(commodities, dict) else [*commodities]}
    )


def _with_node_names(record: dict[str, Any], names: dict[Any, str]) -> dict[str, Any]:
    """A commodity's record with the graph's node objects replaced by their names."""

    def name(end: Any) -> Any:
        if isinstance(end, dict):
            return {names.get(node, node): amount for node, amount in end.items()}
        if isinstance(end, Iterable) and not isinstance(end, str):
            # A tuple is one node if the graph has it, and else several.
            is_node = isinstance(end, (tuple, frozenset)) and _is_key(end, names)
            if not is_node:
                several = sorted(end, key=str) if isinstance(end, (set, frozenset)) else end
                return [name(each) for each in several]
        return names[end] if _is_key(end, names) else end

    roles = named_roles([*map(str, record)], "commodities")
    return record | {
        roles[end]: name(record[roles[end]]) for end in ("source", "sink") if end in roles
    }


def _is_key(node: Any, names: dict[Any, str]) -> bool:
    try:
        return node in names
    except TypeError:  # a list cannot be a key
        return False
