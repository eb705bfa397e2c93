"""The roles in a table without a header, whose columns have the usual order or are asked about."""

from __future__ import annotations

from mcf_core.formats.options import BASIC_ROLES
from mcf_core.formats.rows import line_ranges
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.headers import words_of
from mcf_core.formats.tables.table import Table
from mcf_core.support.phrases import shortened


def roles_by_position(table: Table, kind: str) -> dict[str, str]:
    """The roles of a table without a header, in the order of `BASIC_ROLES`."""
    order = list(BASIC_ROLES[kind])
    if kind == "nodes" and len(table.headers) == 2:
        order = ["node", "supply"]
    if kind != "nodes" and (table.layout == "matrix" or not _starts_with_id(table, len(order))):
        del order[0]
    return dict(zip(order, table.headers, strict=False))


def _starts_with_id(table: Table, full_width: int) -> bool:
    """Whether the first column of a table without a header holds ids, and not nodes."""
    if len(table.headers) < 3:
        return False
    first, second, third = (table.cells(header) for header in table.headers[:3])
    if len(set(first)) < len(first):
        return False
    named = [not cells.is_number(cell) and not cells.is_blank(cell) for cell in third]
    width = len(table.headers)
    if any(named):
        return width >= full_width or (all(named) and width == full_width - 1)
    lettered = not any(map(cells.is_number, first)) and all(map(cells.is_number, second))
    is_row_index = [cells.number_in(cell) for cell in first] == list(range(1, len(first) + 1))
    return (lettered and width > 3) or (is_row_index and width >= full_width)


def require_usual_order(table: Table, roles: dict[str, str]) -> None:
    """Ask for the roles of a table without a header, if anything speaks against the usual order."""
    amount, ends = ("capacity", "tail,head") if table.kind == "arcs" else ("demand", "source,sink")
    if amount not in roles or len(table.headers) < 4:
        return
    left_over = [header for header in table.headers if header not in roles.values()]
    example = f"{ends},-,{amount}"
    if any(cells.holds_numbers(table.cells(header)[:200]) for header in left_over):
        doubt = f"the lines have {len(table.headers):,} values"
    elif mentions_cost(table.title):
        doubt = "the text above the lines speaks of a cost"
    elif all(cells.number_in(cell) == 0 for cell in table.cells(roles[amount])):
        doubt = f"{roles[amount]} is all 0"
    elif "id" in roles and _counts_up(table) and _is_mostly_forward(table):
        doubt = "column 1 may number the arcs or hold their tails"
    elif "tail" in roles and "id" not in roles and _seems_to_number_its_rows(table):
        doubt, example = "column 1 may number the arcs", f"id,{ends},{amount}"
    else:
        return
    lines = shortened(line_ranges(table.numbers), 60)
    fault = (
        f"there is no header and {doubt}, so it is unclear which is the {amount}. Add a header, or "
        "mark the lines and give each column its role "
        f"(for example, --rows {table.kind}={lines}:{example} with - for a column to skip)."
    )
    raise table.question(fault, "rows")


def mentions_cost(caption: str) -> bool:
    """Whether a caption names a cost, which the usual order of columns has no place for."""
    return not {"cost", "costs", "kosten", "cout", "costo", "coste"}.isdisjoint(words_of(caption))


def _seems_to_number_its_rows(table: Table) -> bool:
    return len(table.rows) > 2 and _counts_up(table) and not _is_mostly_forward(table)


def _counts_up(table: Table) -> bool:
    """Whether the first column counts the rows from 0 or 1."""
    first = [*map(cells.number_in, table.cells(table.headers[0]))]
    return any(first == list(range(start, start + len(first))) for start in (0, 1))


def _is_mostly_forward(table: Table) -> bool:
    """Whether column 2 mostly exceeds column 1, as a head does its tail in a chain or a tree."""
    firsts, seconds = (map(cells.number_in, table.cells(each)) for each in table.headers[:2])
    forward = sum((b or 0) > (a or 0) for a, b in zip(firsts, seconds, strict=True))
    return 2 * forward > len(table.rows)
