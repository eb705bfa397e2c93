"""Notices on likely mistakes in a network that was read: signs, directions and spellings."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

from mcf_core.formats.options import ReadOptions
from mcf_core.formats.reach import has_path
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.read_commodities import CommodityRow
from mcf_core.formats.tables.table import quoted, with_filename
from mcf_core.network import Network, real_arcs
from mcf_core.support.phrases import counted

# Beyond this, looking for commodities that only two-way links would serve is not worth the wait.
_MAX_ARCS_FOR_ADVICE = 20_000


def reversed_signs(network: Network, rows: list[CommodityRow], fields: list[Fields]) -> list[str]:
    """Point out supplies and needs whose flow could only run against the arcs."""
    source = next((each for each in fields if rows and each.table is rows[0].table), None)
    if source is None or source.table.kind != "nodes":
        return []
    links = [(arc.tail, arc.head) for arc in real_arcs(network)]
    if any(has_path(network, links)) or not any(has_path(network, (e[::-1] for e in links))):
        return []
    advice = (
        "no path leads from a supply to a need, but one leads the other way, so the signs may be "
        "the wrong way round. Change the sign of each amount"
    )
    for role, other in (("supply", "need"), ("need", "supply")):
        if role in source.roles and other not in source.roles:
            advice += f', or read them as the {other} (--column "{other}={source.roles[role]}")'
    return [with_filename(source.table.origin, f"{advice}.")]


def missing_directions(network: Network, options: ReadOptions) -> list[str]:
    """Point out commodities that would have a path if the links were two-way."""
    if options.two_way is not None or not network.commodities:
        return []
    links = {(arc.tail, arc.head) for arc in real_arcs(network)}
    back = {(head, tail) for tail, head in links if head != tail}
    if len(links) > _MAX_ARCS_FOR_ADVICE or links & back:
        return []
    without_path = has_path(network, links).count(False)
    helped = without_path and without_path - has_path(network, links | back).count(False)
    if not helped:
        return []
    total = counted(len(network.commodities), "commodity", "commodities")
    return [f"For {helped:,} of {total} there is a path only if links are two-way (--two-way)."]


def _loose_spelling(name: str) -> str:
    plain = unicodedata.normalize("NFKC", name).casefold().removesuffix(".0").rstrip(".")
    return "".join(plain.split())


def similar_names(names: Iterable[str]) -> list[str]:
    """Point out two nodes whose names differ only in case, spacing or a final `.0`."""
    first: dict[str, str] = {}
    for name in names:
        twin = first.setdefault(_loose_spelling(name), name)
        if twin != name:
            return [f"{quoted(twin)} and {quoted(name)} are two nodes. If not, spell them alike."]
    return []
