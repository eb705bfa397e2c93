"""Tables' rows as nodes."""

from __future__ import annotations

from mcf_core.errors import InputError
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.table import quoted, require_at_most, with_filename
from mcf_core.network import Node
from mcf_core.support import limits


def read_nodes(arcs: Fields, tables: list[Fields]) -> dict[str, Node]:
    """The nodes by name. Where several tables list a node, their fields are merged."""
    require_at_most(arcs.table.origin, len(arcs.table.node_ids), limits.MAX_NODES, "nodes")
    try:
        nodes = {name: Node(name) for name in arcs.table.node_ids}
    except InputError as error:
        raise InputError(with_filename(arcs.table.origin, str(error))) from None
    for fields in sorted(tables, key=lambda each: each.table.origin != arcs.table.origin):
        table, seen = fields.table, set()
        require_at_most(table.origin, len(table.rows), limits.MAX_NODES, "nodes")
        columns = {axis: fields.numbers(axis, "Give a number.", least=-1e100) for axis in "xy"}
        columns |= {switch: fields.switches(switch) for switch in ("storage", "through")}
        rows = zip(fields.names("node"), fields.names("commodity", required=False), strict=True)
        for position, (name, commodity) in enumerate(rows):
            if (name, commodity) in seen:
                hint = "Rename one, or keep one row for it."
                raise table.error(position, f"Two nodes are called {quoted(name)}. {hint}")
            seen.add((name, commodity))
            known = {key: getattr(nodes[name], key) for key in columns} if name in nodes else {}
            known |= {key: of[position] for key, of in columns.items() if of[position] is not None}
            try:
                nodes[name] = Node(name, **known)
            except InputError as error:
                raise table.error(position, error) from None
    return nodes
