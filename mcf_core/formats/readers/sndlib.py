"""SNDlib, as text and as XML. Its links are undirected and listed once."""

from __future__ import annotations

import math
import re
from xml.etree.ElementTree import Element

from mcf_core.errors import InputError
from mcf_core.formats.tables.cells import number_in
from mcf_core.formats.tables.table import Contents, Lines, Table, quoted
from mcf_core.support.phrases import counted

_HEADERS = {
    "nodes": ["node", "x", "y"],
    "arcs": ["id", "source", "target", "capacity", "module"],
    "commodities": ["name", "source", "target", "demand", "max path length"],
}
_COMMENT = re.compile("#.*")
_SECTIONS = {
    "NODES": ("nodes", r"(\S+)(?: \( (\S+) (\S+) \))?(?: \( [^()]*\))*", "NAME ( X Y )"),
    "LINKS": (
        "arcs",
        r"(\S+) \( (\S+) (\S+) \) (\S+) \S+ \S+ \S+(?: \((?: (\S+) .*| )\))?",
        "ID ( SOURCE TARGET ) CAPACITY COST COST COST ( MODULES )",
    ),
    "DEMANDS": (
        "commodities",
        r"(\S+) \( (\S+) (\S+) \) (\S+) (\S+) (\S+)",
        "ID ( SOURCE TARGET ) UNIT DEMAND LENGTH",
    ),
}


def fits(start: str) -> bool:
    marks = r"(?m)^((NODES|LINKS) ?\( *$|LINK_MODEL ?=)"
    return start.startswith("?SNDlib") or bool(re.search(marks, start))


def read(origin: str, text: str) -> Contents:
    found: dict[str, Lines] = {kind: [] for kind in _HEADERS}
    section = None
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("#")[0]
        if section is None:
            name, bracket, rest = (part.strip() for part in line.partition("("))
            section = name if bracket and name in _SECTIONS and rest != ")" else None
        elif line.strip() == ")":
            section = None
        elif line.strip():
            kind, pattern, form = _SECTIONS[section]
            spaced = " ".join(line.replace("(", " ( ").replace(")", " ) ").split())
            if not (match := re.fullmatch(pattern, spaced)):
                raise InputError(f"{origin}, line {number}: {quoted(spaced)} should read {form}.")
            found[kind].append((number, list(match.groups())))
    if section is not None:
        raise InputError(f"{origin}: it ends inside {section}, before the ). Get the whole file.")
    contents = _contents(origin, "SNDlib", found, dict.fromkeys(found, "line"))
    model = re.search(r"(?im)^[ \t]{0,80}link[ _]?model[ \t=:]+(\w+)", text)
    has_paths = re.search(
        r"(?m)^[ \t]{0,80}ADMISSIBLE_PATHS\s{0,9}\(\s*[^\s)]", _COMMENT.sub("", text)
    )
    return _with_model(contents, model and model[1], bool(has_paths))


def read_xml(origin: str, root: Element) -> Contents:
    def rows(path: str, *fields: str) -> Lines:
        return [
            (number, [each.get("id"), *(each.findtext(field) for field in fields)])
            for number, each in enumerate(root.iterfind(path), 1)
        ]

    capacities = "preInstalledModule/capacity", "additionalModules/addModule/capacity"
    demands = "routingUnit", "demandValue", "maxPathLength"
    found = {
        "nodes": rows("networkStructure/nodes/node", "coordinates/x", "coordinates/y"),
        "arcs": rows("networkStructure/links/link", "source", "target", *capacities),
        "commodities": rows("demands/demand", "source", "target", *demands),
    }
    words = {"nodes": "node", "arcs": "link", "commodities": "demand"}
    contents = _contents(origin, "SNDlib XML", found, words)
    has_paths = root.find(".//admissiblePath") is not None
    return _with_model(contents, root.findtext(".//linkModel"), has_paths)


def _with_model(contents: Contents, link_model: str | None, has_paths: bool) -> Contents:
    """Apply SNDlib's link model, which is often in a file of its own, and add its notices."""
    notes = []
    if has_paths:
        notes.append(
            "its admissible paths are ignored. Any path may be taken, so the result can be "
            "too high."
        )
    if link_model:
        link_model = link_model.strip().upper()
        contents.arc_conventions["two_way"] = link_model != "DIRECTED"
        notes.append(f"the link model is {quoted(link_model)}. The rest of the model is not used.")
    elif any(table.kind == "arcs" for table in contents.tables):
        notes.append(
            "links are two-way, unless the link model is DIRECTED. That stands in SNDlib's model "
            "file, which may be added."
        )
    contents.notices += [f"{contents.origin}: {note}" for note in notes]
    return contents


def _apply_routing_units(contents: Contents, demands: Lines) -> None:
    """Multiply each demand by its routing unit, and remove that column from the rows."""
    multiplied = 0
    for _, row in demands:
        written = row.pop(3)
        unit, value = 1.0 if written is None else number_in(written), number_in(row[3])
        if unit is None or not 0 < unit < math.inf:
            fault = f"the routing unit of {quoted(row[0])} is {quoted(written)}"
            raise InputError(f"{contents.origin}: {fault}. Give a number above 0.")
        if unit != 1 and value is not None:
            row[3] = unit * value
            multiplied += 1
    if multiplied:
        contents.notices.append(
            f"{contents.origin}: the value of {counted(multiplied, 'demand')} is multiplied by "
            "its routing unit. Flows need not be multiples of that unit."
        )


def _contents(origin: str, form: str, found: dict[str, Lines], words: dict[str, str]) -> Contents:
    contents = Contents(origin, form)
    _apply_routing_units(contents, found["commodities"])
    links = [row for _, row in found["arcs"]]
    uninstalled = [link for link in links if link[3] is None or number_in(link[3]) == 0]
    only_planned = len(uninstalled) == len(links)
    for link in uninstalled:
        link[3] = link[4] if only_planned else 0
    if uninstalled:
        contents.notices.append(
            f"{origin}: no link has an installed capacity, so each is given its first module "
            "(--column capacity=none with --default-capacity N gives all the same)."
            if only_planned
            else f"{origin}: capacity 0 is given to {counted(len(uninstalled), 'link')} with none "
            "installed (--column capacity=module takes each link's first module)."
        )
    for kind, rows in found.items():
        if rows:
            numbers, cells = zip(*rows, strict=True)
            table = Table(origin, _HEADERS[kind], cells, numbers, kind, words[kind], "fixed")
            table.two_way, table.used_by_reader = kind == "arcs", ("module",)
            contents.tables.append(table)
    return contents
