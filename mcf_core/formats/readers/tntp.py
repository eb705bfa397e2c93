"""TNTP road networks: the net, trips and node files."""

from __future__ import annotations

import math
import re
import statistics
from collections.abc import Iterator

from mcf_core.errors import InputError
from mcf_core.formats.tables import unit_names
from mcf_core.formats.tables.cells import number_in
from mcf_core.formats.tables.headers import candidates, named_roles
from mcf_core.formats.tables.table import (
    MAX_ROWS,
    Contents,
    Table,
    quoted,
    require_at_most,
    require_declared,
)
from mcf_core.support import limits
from mcf_core.support.phrases import counted, number

_LINK_HEADERS = ["init_node", "term_node", "capacity", "length", "free_flow_time"]
_METADATA = re.compile(r"(?m)^[ \t]{0,80}<([A-Z ]{5,40})>(.*)")
_NODE_HEADER = re.compile(
    r"(?i)~?[ \t]*node(?:_?id)?[ \t]+x\w*[ \t]+y\w*[ \t]*(;|(?=\s*\n[^\n]*;))"
)
_FLOW_HEADER = re.compile(
    r"(?im)^~?[ \t]{0,9}(from|tail)\s+(to|head)\s+volume\s+(capacity\s+)?cost[ \t;]*$"
)
_ORIGIN = re.compile(r"(?im)^[ \t]{0,80}Origin[ \t]+\d+[ \t]*$")


def fits(start: str) -> bool:
    return bool(
        re.search(r"(?m)^[ \t]{0,80}<(NUMBER OF \w+|END OF METADATA)>", start)
        or re.match(r"~.*\s+\d+[ \t]+\d+[ \t].*;", start[:1000])
        or _ORIGIN.match(start)
        or _NODE_HEADER.match(start)
        or re.match(r"\d+[ \t]+[-\d.]+[ \t]+[-\d.]+[ \t]+;", start)
        or _is_flow_file(start)
    )


def _is_flow_file(start: str) -> bool:
    """Whether this is a file of equilibrium volumes and times, which have many decimals."""
    return bool(_FLOW_HEADER.search(start[:2000]) and re.search(r"\.\d{8}", start[:2000]))


def read(origin: str, text: str) -> Contents:
    metadata = {match[1]: match[2].strip() for match in _METADATA.finditer(text[:20_000])}
    if _is_flow_file(text):
        return Contents(origin, "TNTP flow", notices=[f"{origin}: link volumes are not used."])
    if "TOTAL OD FLOW" in metadata or _ORIGIN.search(text):
        return _read_trips(origin, text, metadata)
    first = next(_lines(text), (0, ""))[1]
    if _NODE_HEADER.match(text.lstrip()) or (not metadata and len(_words(first)) == 3):
        return _read_nodes(origin, text)
    return _read_net(origin, text, metadata)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for line_number, line in enumerate(text.split("\n"), 1):
        line = line.partition("~")[0].strip()
        if line and line[0] not in "<#":
            yield line_number, line


def _words(line: str) -> list[str]:
    return line.replace(";", " ").split(maxsplit=50)


def _count(origin: str, metadata: dict[str, str], key: str, default: int) -> int:
    if key not in metadata:
        return default
    if not re.fullmatch(r"\d{1,18}", metadata[key]):
        raise InputError(f"{origin}: <{key}> is {quoted(metadata[key])}. Give a whole number.")
    return int(metadata[key])


def _node(origin: str, line_number: int, word: str) -> str:
    if not re.fullmatch(r"\d{1,18}(\.0*)?", word):
        raise InputError(f"{origin}, line {line_number}: the node {quoted(word)} is no number.")
    return str(int(word.partition(".")[0]))


def _read_net(origin: str, text: str, metadata: dict[str, str]) -> Contents:
    require_at_most(
        origin, _count(origin, metadata, "NUMBER OF NODES", 0), limits.MAX_NODES, "nodes"
    )
    declared = _count(origin, metadata, "NUMBER OF LINKS", 0)
    require_at_most(origin, declared, limits.MAX_ARCS, "arcs")
    rows, numbers = [], []
    for line_number, line in _lines(text):
        words = _words(line)
        if len(words) < len(_LINK_HEADERS):
            raise InputError(
                f"{origin}, line {line_number}: a link has {counted(len(words), 'value')}. Give at "
                "least its two nodes, capacity, length and free-flow time."
            )
        rows.append([*(_node(origin, line_number, word) for word in words[:2]), *words[2:]])
        numbers.append(line_number)
        require_at_most(origin, len(rows), limits.MAX_ARCS, "arcs")
    contents = Contents(origin, "TNTP net")
    contents.notices = require_declared(
        origin, "<NUMBER OF LINKS>", declared or len(rows), len(rows)
    )
    links = Table(origin, _link_headers(text, rows), rows, numbers, "arcs", "line", "fixed")
    links.step_seconds, links.capacity_unit = 60.0, "h"
    _take_original_capacity_header(links, metadata)
    contents.notices += _zero_connector_times(links)
    links.capacity_caveat = (
        "TNTP does not state that unit, and a few networks give capacities per day "
        "(--capacity-unit day, as Philadelphia needs)."
    )
    capacities = links.cells(named_roles(links.headers, "arcs")["capacity"])
    if rows and all(number_in(capacity) == 1 for capacity in capacities):
        contents.notices.append(
            f"{origin}: all capacities are 1, which is a placeholder in files made for traffic "
            "assignment. The result then counts arc-disjoint paths, not vehicles."
        )
    contents.notices += _check_for_inverted_times(links)
    links.time_unit = _time_unit(links, metadata, contents.notices)
    # A zone without a link is still a node, but a wrong count must not make the network huge.
    zones = min(_count(origin, metadata, "NUMBER OF ZONES", 0), 2 * len(rows))
    ids = sorted({int(end) for row in rows for end in row[:2]}.union(range(1, zones + 1)))
    links.node_ids = [str(node) for node in ids]
    contents.tables.append(links)
    first_through = _count(origin, metadata, "FIRST THRU NODE", 1)
    if closed := [[str(node), False] for node in ids if 0 < node < first_through]:
        order = range(1, len(closed) + 1)
        contents.tables.append(Table(origin, ["node", "through"], closed, order, "nodes", "zone"))
        contents.notices.append(
            f"{origin}: nodes below {first_through:,} are zones, which take no through traffic."
        )
    return contents


def _link_headers(text: str, rows: list[list[str]]) -> list[str]:
    """The file's own headers if they match its rows, else the usual order."""
    width = len(rows[0]) if rows else 0
    for line in reversed(re.findall(r"(?m)^[ \t]{0,80}~(.*)", text[:20_000])):
        for headers in (_words(line), re.findall(r"[^\t; ][^\t;]*", line)):
            headers = [header.strip() for header in headers]
            roles = named_roles(headers, "arcs")
            ends = [roles.get("tail"), roles.get("head")]
            complete = ends == headers[:2] and {"capacity", "transit"} <= roles.keys()
            if complete and len(set(headers)) == len(headers) == width:
                return headers
    return _LINK_HEADERS + [f"column {at + 1}" for at in range(len(_LINK_HEADERS), width)]


def _original_headers(metadata: dict[str, str], role: str) -> list[str]:
    line = metadata.get("ORIGINAL HEADER", "")
    spaced = r"(?<!per)(?<!/) +(?![(\[/]|per\b)(?![^(]*\))"  # a unit stays with its header
    headers = line.split("\t") if "\t" in line else re.split(spaced, line[:2000])
    return candidates([each.strip() for each in headers], role)


def _take_original_capacity_header(links: Table, metadata: dict[str, str]) -> None:
    """Use the capacity's header from <ORIGINAL HEADER> if it is per lane or not per hour."""
    for header in _original_headers(metadata, "capacity")[:1]:
        is_unusual = unit_names.capacity_unit_in(header) not in (None, "h")
        if (is_unusual or unit_names.is_per_lane(header)) and header not in links.headers:
            own = named_roles(links.headers, "arcs")["capacity"]
            links.headers[links.headers.index(own)] = header


def _zero_connector_times(links: Table) -> list[str]:
    """Set the time to 0 on links of length 0 and time inf, and return a notice if any.

    Some networks give their zone connectors such a time, which came from dividing 0 by 0.
    """
    roles = named_roles(links.headers, "arcs")
    if "length" not in roles:
        return []
    length, time = (links.headers.index(roles[role]) for role in ("length", "transit"))
    complete = (row for row in links.rows if len(row) > max(length, time))
    found = [row for row in complete if number_in(row[time]) == math.inf]
    found = [row for row in found if number_in(row[length]) == 0]
    for row in found:
        row[time] = "0"
    notice = "a link of length 0 and time inf is read as a zone connector that takes no time"
    return [f"{links.origin}: {notice} ({counted(len(found), 'link')})."] if found else []


def _check_for_inverted_times(links: Table) -> list[str]:
    """A notice if the times equal speed divided by length, as in the published Munich file."""
    roles = named_roles(links.headers, "arcs")
    if not {"length", "speed"} <= roles.keys():
        return []
    columns = (map(number_in, links.cells(roles[role])) for role in ("transit", "length", "speed"))
    verdicts = [
        math.isclose(time * length, speed, rel_tol=0.02) and not math.isclose(length, speed)
        for time, length, speed in zip(*columns, strict=True)
        if time and length and speed
    ]
    if sum(verdicts) <= 0.9 * len(verdicts):
        return []
    return [
        f"{links.origin}: its times equal speed divided by length, which is upside down, so a flow "
        "over time is far too low. Have them computed from lengths and speeds "
        f'(--column "speed={roles["speed"]}").'
    ]


def _time_unit(links: Table, metadata: dict[str, str], notices: list[str]) -> str:
    """The unit of the times: the header's, hours if the implied speeds fit, or else minutes."""
    for header in _original_headers(metadata, "transit"):
        if unit := unit_names.time_unit_in(header):
            return unit
    length = next((header for header in links.headers if "length" in header.lower()), None)
    if length is None:
        return "min"
    times = links.cells(named_roles(links.headers, "arcs")["transit"])
    pairs = zip(map(number_in, links.cells(length)), map(number_in, times), strict=True)
    timed = [
        (distance / time, time) for distance, time in pairs if distance and time and time < math.inf
    ]
    if timed:
        speed, time = (statistics.median(column) for column in zip(*timed, strict=True))
        if 15 <= speed <= 150 and time < 0.5:
            notices.append(
                f"{links.origin}: its times look like hours, since a typical link takes "
                f"{number(time, 2)} at a speed of {number(speed, 2)} (--time-unit)."
            )
            return "h"
    return "min"


def _read_trips(origin: str, text: str, metadata: dict[str, str]) -> Contents:
    require_at_most(origin, text.count(":"), MAX_ROWS, "trips")
    rows, numbers, source = [], [], None
    for line_number, line in _lines(text):
        if start := re.match(r"(?i)Origin\s+(\S+)", line):
            source, line = _node(origin, line_number, start[1]), line[start.end() :]
        for entry in filter(str.strip, line.split(";")):
            sink, _, demand = (part.strip() for part in entry.partition(":"))
            if source is None or not demand:
                raise InputError(
                    f"{origin}, line {line_number}: {quoted(entry.strip())} is no trip. Write "
                    "`Origin 1`, and below it entries such as `2 : 100.0;`."
                )
            rows.append((source, _node(origin, line_number, sink), demand))
            numbers.append(line_number)
    headers = ["origin", "destination", "trips"]
    trips = Table(origin, headers, rows, numbers, "commodities", "line", "fixed")
    contents = Contents(origin, "TNTP trips", [trips])
    if declared := number_in(metadata.get("TOTAL OD FLOW")):
        total = sum(number_in(demand) or 0 for *_, demand in rows)
        if not math.isclose(total, declared, rel_tol=1e-3):
            contents.notices.append(
                f"{origin}: its trips add up to {total:,.10g}, not to the {declared:,.10g} that "
                "<TOTAL OD FLOW> declares. Check that the file is whole."
            )
    return contents


def _read_nodes(origin: str, text: str) -> Contents:
    lines = [(at, _words(line)) for at, line in _lines(text) if not _NODE_HEADER.match(line + ";")]
    lines = [(at, words) for at, words in lines if words]
    rows = [[_node(origin, at, words[0]), *words[1:]] for at, words in lines]
    table = Table(origin, ["node", "x", "y"], rows, [at for at, _ in lines], "nodes", "line")
    return Contents(origin, "TNTP nodes", [table])
