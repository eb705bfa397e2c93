"""Which way each link may be travelled."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from mcf_core.formats.tables import cells, unit_names, units
from mcf_core.formats.tables.cells import BACKWARD, BOTH, FORWARD
from mcf_core.formats.tables.headers import plain
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.table import quoted, require_at_most
from mcf_core.support import limits
from mcf_core.support.phrases import counted, number

Column = Sequence[float | None]
Ends = Sequence[tuple[str, str]]


class LinkDirection(NamedTuple):
    """One direction of the link in a table's row. Each becomes an arc."""

    position: int
    backward: bool
    second: bool  # the row also has a forward direction, which keeps the row's id
    shared: bool = False  # this one arc stands for both directions, which share its capacity


def by_direction(
    directions: Sequence[LinkDirection], forward: Column, reverse: Column
) -> list[float | None]:
    """The value for each direction. A blank reverse value defaults to the forward one."""
    return [
        reverse[at] if backward and reverse[at] is not None else forward[at]
        for at, backward, *_ in directions
    ]


def capacities_each_way(fields: Fields) -> tuple[Column, Column]:
    """The forward and reverse capacities. With both, -1 marks a direction that is absent."""
    least = -1 if "reverse_capacity" in fields.roles else 0
    return numbers_each_way(fields, "capacity", "Give a number of 0 or more, or inf.", least)


def numbers_each_way(
    fields: Fields, role: str, hint: str, least: float = 0, most: float = 1e100
) -> tuple[Column, Column]:
    """The capacities or transit times, and the reverse ones converted to the same unit."""
    back = f"reverse_{role}"
    forward, reverse = (fields.numbers(each, hint, least, most) for each in (role, back))
    captions = fields.caption(role), fields.caption(back)
    bits, own_bits = map(unit_names.bits_in, captions)
    factor = _time_factor(fields, role, *captions) * (own_bits / bits if bits and own_bits else 1)
    if factor == 1:
        return forward, reverse
    fields.note(
        f"{quoted(captions[1])} is multiplied by {number(factor)}, which gives it the unit of "
        f"{quoted(captions[0])}."
    )
    return forward, [each * factor if each and each > 0 else each for each in reverse]


def _time_factor(fields: Fields, role: str, forward: str, reverse: str) -> float:
    """The factor that converts the reverse column to the forward column's unit of time."""
    option = "time_unit" if role == "transit" else "capacity_unit"
    unit_in = unit_names.time_unit_in if role == "transit" else unit_names.capacity_unit_in
    own, chosen = unit_in(reverse), getattr(fields.options, option)
    unit = chosen or unit_in(forward) or getattr(fields.table, option)
    if own in (None, unit, unit_in(forward)) or (own == unit_names.UNCLEAR and chosen):
        return 1
    seconds, own_seconds = units.seconds_of(unit), units.seconds_of(own)
    if not (seconds and own_seconds):
        fault = (
            f"{quoted(reverse)} and {quoted(forward)} may have different units. Give each header "
            f"its unit, or choose one (--{option.replace('_', '-')})."
        )
        raise fields.table.question(fault, option)
    return own_seconds / seconds if role == "transit" else seconds / own_seconds


def read_directions(
    fields: Fields, ends: Ends, capacities: tuple[Column, Column]
) -> list[LinkDirection]:
    """The one or two directions of each link, in the order of the arcs that they become."""
    forward, reverse = capacities
    ways = _ways(fields, ends, reverse)
    directions = []
    for at, way in enumerate(ways):
        if way == BOTH and fields.options.shared_capacity and reverse[at] is None:
            directions.append(LinkDirection(at, backward=False, second=False, shared=True))
            continue
        ahead = way != BACKWARD and (forward[at] or 0) >= 0
        if ahead:
            directions.append(LinkDirection(at, backward=False, second=False))
        capacity = forward[at] if reverse[at] is None else reverse[at]
        is_needless = ahead and (reverse[at] == 0 or ends[at][0] == ends[at][1])
        if way != FORWARD and (capacity or 0) >= 0 and not is_needless:
            directions.append(LinkDirection(at, backward=True, second=ahead))
    require_at_most(fields.table.origin, len(directions), limits.MAX_ARCS, "arcs")
    _report_directions(fields, directions, ends, reverse)
    return directions


def _ways(fields: Fields, ends: Ends, reverse: Column) -> list[str]:
    """Each link's direction, from the option, a column, a reverse capacity or the format."""
    chosen = fields.options.two_way
    is_unmarked = not fields.roles.keys() & {"direction", "two_way", "reverse_capacity"}
    is_undirected = fields.table.two_way or (fields.options.shared_capacity and is_unmarked)
    usual = BOTH if is_undirected else FORWARD
    if chosen:
        return [BOTH] * len(ends)
    stated = stated_directions(fields)
    if "oneway" in plain(fields.roles.get("direction", "")):
        _make_listed_pairs_one_way(fields, stated, ends)
    ways = []
    for switch, way, back in zip(fields.switches("two_way"), stated, reverse, strict=True):
        if switch is not None:
            way = BOTH if switch else FORWARD
        way = way or (usual if back is None else BOTH)
        ways.append(FORWARD if way == BOTH and chosen is False else way)
    return ways


def stated_directions(fields: Fields) -> list[str | None]:
    """FORWARD, BACKWARD or BOTH for each cell of the direction column; None if blank."""
    ways = []
    for position, cell in enumerate(fields.cells("direction")):
        way = None if cell is None else cells.direction_in(cell)
        if way is None and not cells.is_blank(cell):
            one_way = cells.switch_in(cell)
            if one_way is None:
                hint = "Give 1 or true for one way, 0 or false for both, or -1 for backwards."
                raise fields.fault(position, "direction", cell, hint)
            way = FORWARD if one_way else BOTH
        ways.append(way)
    if None in ways and "oneway" in plain(fields.roles.get("direction", "")):
        _fill_empty_oneway(fields, ways)
    return ways


def _fill_empty_oneway(fields: Fields, ways: list[str | None]) -> None:
    """In `ways`, read an empty `oneway` as OpenStreetMap does, where a switch left empty is off."""
    table, empty = fields.table, [at for at, way in enumerate(ways) if way is None]
    if fields.options.two_way is not None or "reverse_capacity" in fields.roles:
        return
    if not table.is_street_map and BOTH in ways:
        hint = "Give true or false, or choose a direction for all links (--two-way, --no-two-way)."
        raise fields.fault(empty[0], "direction", None, hint)
    if not table.is_street_map and len(empty) == len(ways):
        return
    kinds = [table.cells(each) for each in table.headers if plain(each) in ("highway", "junction")]
    for at in empty:
        is_implied = any(column[at] in ("motorway", "roundabout", "circular") for column in kinds)
        ways[at] = FORWARD if is_implied else BOTH
    exception = ", except on motorways and roundabouts" if kinds else ""
    fields.note(
        f"{quoted(fields.roles['direction'])} is empty for {counted(len(empty), 'link')}. As in "
        f"OpenStreetMap, that means two-way{exception} (--no-two-way)."
    )


def _make_listed_pairs_one_way(fields: Fields, ways: list[str | None], ends: Ends) -> None:
    """In `ways`, make a two-way link one-way if its opposite is listed too.

    Street maps mark a street as two-way and still list each of its directions.
    """
    two_way = [at for at, way in enumerate(ways) if way == BOTH]
    listed = {ends[at] for at in two_way}
    paired = [at for at in two_way if ends[at][::-1] in listed]
    if paired and not fields.table.two_way:
        for at in paired:
            ways[at] = FORWARD
        count = counted(len(paired), "two-way link")
        fields.note(f"the other direction of {count} is listed too, so it is not added again.")


def _report_directions(
    fields: Fields, directions: list[LinkDirection], ends: Ends, reverse: Column
) -> None:
    roles, chosen = fields.roles, fields.options.two_way
    source = roles.get("direction") or roles.get("two_way")
    cause = f"by {quoted(source)}, " if source and not chosen else ""
    own = sum(
        direction.backward and reverse[direction.position] is not None for direction in directions
    )
    full = [
        direction.position
        for direction in directions
        if direction.second and reverse[direction.position] is None
    ]
    if own:
        header = quoted(roles["reverse_capacity"])
        fields.note(f"{header} is the capacity from head to tail, on {counted(own, 'link')}.")
    shared = [direction.position for direction in directions if direction.shared]
    if fields.options.shared_capacity and not shared:
        fields.note("no link is two-way with one capacity, so none is shared (--shared-capacity).")
    if two_way := full or shared:
        is_all = len(two_way) >= sum(tail != head for tail, head in ends)
        which = "each link" if is_all else f"each two-way link ({len(two_way):,} of {len(ends):,})"
        fields.note(
            f"{cause}{which} is listed once, and both directions share its capacity "
            "(--shared-capacity). It is solved with contraflow, which divides that capacity "
            "between the directions once, for all steps. Without contraflow they are one-way."
            if shared
            else f"{cause}{which} counts as two opposite arcs, each with the full capacity"
            f"{'' if chosen else ' (--no-two-way)'}. In the textbook undirected problem both "
            "directions share one capacity (--shared-capacity), and the total can be smaller."
        )
        pairs = Counter(ends[at] for at in two_way)
        if all(pair[::-1] in pairs for pair in pairs):
            fields.note(
                "every two-way link is also listed the other way round, so each direction counts "
                "twice. If these rows are the directions, read them as one-way (--no-two-way)."
            )
    if turned := sum(direction.backward and not direction.second for direction in directions):
        fields.note(f"{cause}the only direction of {counted(turned, 'link')} is from head to tail.")
    used = {direction.position for direction in directions if direction.backward}
    unused = [at for at, back in enumerate(reverse) if (back or 0) > 0 and at not in used]
    if unused:
        count = counted(len(unused), "one-way link")
        fields.note(f"{cause}{quoted(roles['reverse_capacity'])} is not used on {count}.")
