"""The text format: a small network as it stands on a homework sheet, one item on each line.

    a -> c (3, 1)
    c -> e (4, 1), closed from 3 to 5
    goods 1: from a to e, demand 20
    T = 8

docs/networks.md lists every kind of line.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from mcf_core.errors import InputError
from mcf_core.formats import native, text_arcs
from mcf_core.formats import text_fields as fields
from mcf_core.formats.tables.table import Contents, quoted, with_filename
from mcf_core.formats.text_arcs import ARROW
from mcf_core.formats.text_fields import Record, as_typed
from mcf_core.formats.text_statements import statements_in
from mcf_core.network import Network, whole_steps
from mcf_core.support.phrases import counted, exact_number

MAX_LINE_LENGTH = 10_000

_NEWLINE = re.compile(r"\r\n?|\n")
_HORIZON = re.compile(r"(?i)(?:(?:time )?horizon(?: T)? ?[=: ]|T ?[=:]) ?(.*?)(?: steps?)?")
_HORIZON_LINE = re.compile(r"(?m)^(T ?= ?\d+|static)[ \t\r]*$")
# The colon may be left out after a name such as `commodity 1` or `k1`.
_COMMODITY = re.compile(r"(?i)(?:([^:]*): ?|((?:commodity|goods?|product) \S+|k ?\d+) )?from (.*)")
_COMMODITY_WITHOUT_FROM = re.compile(
    r"(?i)([^:]*): ?(?:sources? (.*?),? (?:and )?sinks? |(.*?) to )(.*)"
)
_COMMODITY_OPTION = re.compile(r"(?i)\b(demand|priority)\b")
_NODE_LIST = re.compile(r"(?i)(storage|zone|node)s?(?: at | ?[:=])(.*)")
# What the edge list's reader lacks: a schedule, labelled numbers, and (3,1) as two numbers.
_ARC_DETAIL = re.compile(
    r"(?i) (from|at) (steps? )?\d|[,;)] ?\d[^:]*:|reversible$|\b[uτ] ?=|capacity|\(\d+,\d+\)$"
)
_TIME_AS_TYPED = re.compile(
    r"(?i)\bstatic\b|\b((time\s+)?horizon(\s+T)?[\s=:]+|T\s*[=:]\s*)\d[\d.,]*(?<=\d)( steps?)?"
)
# The line's number, "storage", "zone" or "node", and the names.
_NodeList = tuple[int, str, list[str]]
_NODE_FIELDS: dict[str, Record] = {
    "storage": {"storage": True},
    "zone": {"through": False},
    "node": {},
}


def _by_table() -> dict[str, list]:
    return {"arcs": [], "commodities": [], "nodes": []}


@dataclass
class ParsedText:
    """The records of a text as our JSON has them, with the line that each came from."""

    records: dict[str, list[Record]] = field(default_factory=_by_table)
    line_numbers: dict[str, list[int]] = field(default_factory=_by_table)
    horizon: int | None = None
    # The number of the line that gives the horizon or says `static`.
    time_line: int | None = None
    errors: dict[int, str] = field(default_factory=dict)

    def add(self, table: str, record: Record, line_number: int) -> None:
        self.records[table].append(record)
        self.line_numbers[table].append(line_number)


def fits(start: str) -> bool:
    """Whether a text is in this format. A plain list of arcs is left to the edge list's reader."""
    if not ARROW.search(start) and not _HORIZON_LINE.search(start):
        return False
    lines = [statements_in(line[:MAX_LINE_LENGTH]) for line in _NEWLINE.split(start)]
    lines = [statements for statements in lines if statements]
    if not any(len(each) > 1 or _is_beyond_an_edge_list(each[0]) for each in lines):
        return False
    return 2 * len(parse(start).errors) <= len(lines)


def _is_beyond_an_edge_list(line: str) -> bool:
    if arrow := ARROW.search(line):
        label, _, _ = line[: arrow.start()].rpartition(":")
        is_common_arrow = arrow[0] in ("->", "-->", "=>", "→", "<->", "<-->", "↔", "--")
        return bool(label or not is_common_arrow or _ARC_DETAIL.search(line, arrow.end()))
    patterns = (_COMMODITY, _COMMODITY_WITHOUT_FROM, _HORIZON, _NODE_LIST)
    return line.lower() == "static" or any(pattern.fullmatch(line) for pattern in patterns)


def read(origin: str, text: str) -> Contents:
    parsed = parse(text)
    for line_number, message in parsed.errors.items():
        raise InputError(f"{origin}, line {line_number}: {message}")
    return contents_of(origin, parsed, {"horizon": parsed.horizon})


def contents_of(origin: str, parsed: ParsedText, settings: Record) -> Contents:
    """A text without errors as tables, whose rows are called by their lines in later messages."""
    contents = native.read(origin, settings | parsed.records)
    contents.format = "text"
    for table in contents.tables:
        if table.kind in parsed.line_numbers:
            table.row_word, table.numbers = "line", parsed.line_numbers[table.kind]
    arcs = zip(parsed.records["arcs"], parsed.line_numbers["arcs"], strict=True)
    untimed = [line_number for arc, line_number in arcs if "transit" not in arc]
    if untimed and (parsed.horizon is not None or len(untimed) < len(parsed.records["arcs"])):
        count = counted(len(untimed), "arc")
        notice = f"the transit time is taken as 0 for {count}, the first in line {untimed[0]}."
        contents.notices.append(with_filename(origin, notice))
    return contents


def parse(text: str) -> ParsedText:
    """Read every line. A faulty one is listed in `errors`, and does not stop the others."""
    parsed = ParsedText()
    node_lists: list[_NodeList] = []
    faulty_text = ""
    for line_number, typed in enumerate(_NEWLINE.split(text), 1):
        try:
            if len(typed) > MAX_LINE_LENGTH:
                raise InputError(f"it is longer than {MAX_LINE_LENGTH:,} characters. Shorten it.")
            for statement in statements_in(typed):
                _parse_statement(statement, line_number, parsed, node_lists)
        except InputError as error:
            parsed.errors[line_number] = str(error)
            faulty_text += typed
    _add_nodes(parsed, node_lists, faulty_text)
    parsed.errors = dict(sorted(parsed.errors.items()))
    return parsed


def _parse_statement(
    line: str, line_number: int, parsed: ParsedText, node_lists: list[_NodeList]
) -> None:
    label, colon, rest = line.partition(":")
    if colon and ARROW.search(rest) and text_arcs.COMMODITY_LABEL.fullmatch(label.strip()):
        ends = re.sub("(?i)^from ", "", ARROW.sub(" to ", rest).strip())
        parsed.add("commodities", _commodity(label, ends), line_number)
    elif ARROW.search(line):
        for arc in text_arcs.read_arcs(line):
            parsed.add("arcs", arc, line_number)
    elif match := _COMMODITY.fullmatch(line):
        parsed.add("commodities", _commodity(match[1] or match[2] or "", match[3]), line_number)
    elif match := _NODE_LIST.fullmatch(line):
        node_lists.append((line_number, match[1].lower(), fields.read_names(match[2], "a node")))
    elif (match := _HORIZON.fullmatch(line)) or line.lower() == "static":
        if parsed.time_line is not None:
            raise InputError(f"line {parsed.time_line} gives the horizon already. Remove one.")
        if match:
            horizon = fields.read_steps(match[1], "the horizon")
            parsed.horizon = whole_steps(horizon, "the horizon")
        parsed.time_line = line_number
    elif match := _COMMODITY_WITHOUT_FROM.fullmatch(line):
        ends = f"{match[2] or match[3]} to {match[4]}"
        parsed.add("commodities", _commodity(match[1], ends), line_number)
    elif arc_without_arrow := text_arcs.read_arc_without_arrow(line):
        parsed.add("arcs", arc_without_arrow, line_number)
    else:
        raise InputError(
            f"{as_typed(line)} is not understood. Write an arc as “a -> b (4, 2)”, a commodity as "
            "“k1: from a to b” and the horizon as “T = 6”. Start a remark with #."
        )


def _commodity(label: str, text: str) -> Record:
    """A commodity's record from its name and the `text` that follows "from"."""
    ends, *options = _COMMODITY_OPTION.split(text)
    sources, *sinks = re.split("(?i) to ", re.sub(r"(?i)( with| ?\()? ?$", "", ends))
    if len(sinks) != 1:
        raise InputError(
            "a commodity needs the word “to” once, as in “k1: from a to b”. Put a name that holds "
            "this word in quotation marks."
        )
    commodity: Record = {
        "source": fields.read_terminals(sources, "source"),
        "sink": fields.read_terminals(sinks[0], "sink"),
    }
    if label.strip():
        commodity["name"] = fields.read_name(label, "the commodity's name")
    for option, value in zip(map(str.lower, options[::2]), options[1::2], strict=True):
        if option in commodity:
            raise InputError(f"the {option} is given twice. Remove one.")
        number = value.strip().removesuffix(" and").strip(" =:,;()")
        commodity[option] = fields.read_amount(number, f"the {option}")
    return commodity


def _add_nodes(parsed: ParsedText, node_lists: list[_NodeList], faulty_text: str) -> None:
    """Make the records of the nodes, and mark each line that names a node which does not exist."""
    nodes: dict[str, Record] = {}

    def declare(name: str, line_number: int) -> None:
        if name not in nodes:
            nodes[name] = {"id": name}
            parsed.add("nodes", nodes[name], line_number)

    for arc, line_number in zip(parsed.records["arcs"], parsed.line_numbers["arcs"], strict=True):
        declare(arc["tail"], line_number)
        declare(arc["head"], line_number)
    for line_number, kind, names in node_lists:
        for name in names if kind == "node" else ():
            declare(name, line_number)
    mentions = [(number, name) for number, _, names in node_lists for name in names]
    commodities = parsed.records["commodities"], parsed.line_numbers["commodities"]
    for commodity, line_number in zip(*commodities, strict=True):
        for role in ("source", "sink"):
            mentions += [(line_number, name) for name in fields.amounts_by_node(commodity[role])]
    for line_number, name in sorted(mentions):
        # A node that seems to be missing may belong to an arc on a faulty line.
        if name not in nodes and name not in faulty_text:
            fault = f"no arc starts or ends at {quoted(name)}. Check the spelling, or add an arc."
            parsed.errors.setdefault(line_number, fault)
    for _, kind, names in node_lists:
        for name in nodes.keys() & names:
            nodes[name] |= _NODE_FIELDS[kind]


def write(network: Network) -> str:
    """The network as text. It leaves out the name, the note, positions and real units."""
    data = native.to_dict(network)
    linked = {arc[end] for arc in data["arcs"] for end in ("tail", "head")}
    node_lists = {
        "nodes": [node for node in data["nodes"] if node["id"] not in linked],
        "storage": [node for node in data["nodes"] if node.get("storage")],
        "zones": [node for node in data["nodes"] if not node.get("through", True)],
    }
    arcs = [text_arcs.write_arc(arc) for arc in data["arcs"]]
    arcs += [
        f"{heading}: {', '.join(fields.write_name(node['id']) for node in nodes)}"
        for heading, nodes in node_lists.items()
        if nodes
    ]
    problem = [*map(_write_commodity, data["commodities"]), _time_line(network.horizon)]
    return "\n\n".join("\n".join(lines) for lines in (arcs, problem) if lines) + "\n"


def _write_commodity(commodity: Record) -> str:
    sources, sinks = (fields.write_terminals(commodity[role], role) for role in ("source", "sink"))
    options = [
        f", {option} {exact_number(commodity[option])}"
        for option, default in (("demand", None), ("priority", 1))
        if commodity.get(option, default) != default
    ]
    return f"{fields.write_name(commodity['name'])}: from {sources} to {sinks}{''.join(options)}"


def _time_line(horizon: int | None) -> str:
    return "static" if horizon is None else f"T = {horizon}"


def with_horizon(text: str, horizon: int | None) -> str:
    """The text with another horizon (None: static). All other lines stay as they were typed."""
    lines, line_number = _NEWLINE.split(text), parse(text).time_line
    if line_number is None:
        return f"{text.rstrip()}\n{_time_line(horizon)}\n".lstrip("\n")
    line = lines[line_number - 1]
    # The last match, since `t = 2` earlier in the line may be an arc's transit time.
    for match in list(_TIME_AS_TYPED.finditer(line.partition(" #")[0]))[-1:]:
        lines[line_number - 1] = line[: match.start()] + _time_line(horizon) + line[match.end() :]
    return "\n".join(lines)
