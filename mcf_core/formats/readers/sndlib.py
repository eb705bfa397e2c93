"""SNDlib, as text and as XML. Its links are undirected and listed once."""

from __future__ import annotations

import re
from typing import Any
from xml.etree.ElementTree import Element

from mcf_core.errors import InputError
from mcf_core.formats.tables.cells import number_in
from mcf_core.formats.tables.table import Contents, Table, shown
from mcf_core.text import counted

Rows = list[tuple[int, list[Any]]]

_HEADERS = {
    "nodes": ["node", "x", "y"],
    "arcs": ["id", "source", "target", "capacity", "module"],
    "commodities": ["name", "source", "target", "demand"],
}
_SECTIONS = {
    "NODES": ("nodes", r"(\S+)(?: \( (\S+) (\S+) \))?", "NAME ( X Y )"),
    "LINKS": (
        "arcs",
        r"(\S+) \( (\S+) (\S+) \) (\S+) \S+ \S+ \S+(?: \((?: (\S+) .*| )\))?",
        "ID ( SOURCE TARGET ) CAPACITY COST COST COST ( MODULES )",
    ),
    "DEMANDS": (
        "commodities",
        r"(\S+) \( (\S+) (\S+) \) \S+ (\S+) \S+",
        "ID ( SOURCE TARGET ) UNIT DEMAND LENGTH",
    ),
}


def fits(start: str) -> bool:
    return start.startswith("?SNDlib") or bool(re.search(r"(?m)^(NODES|LINKS) ?\( *$", start))


def read(origin: str, text: str) -> Contents:
    found: dict[str, Rows] = {kind: [] for kind in _HEADERS}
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
                raise InputError(f"{origin}, line {number}: {shown(spaced)} should read {form}.")
            found[kind].append((number, list(match.groups())))
    if section is not None:
        raise InputError(f"{origin}: it ends inside {section}, before the ). Get the whole file.")
    return _contents(origin, "SNDlib", found, dict.fromkeys(found, "line"))


def read_xml(origin: str, root: Element) -> Contents:
    def rows(path: str, *fields: str) -> Rows:
        return [
            (number, [each.get("id"), *(each.findtext(field) for field in fields)])
            for number, each in enumerate(root.iterfind(path), 1)
        ]

    capacities = "preInstalledModule/capacity", "additionalModules/addModule/capacity"
    found = {
        "nodes": rows("networkStructure/nodes/node", "coordinates/x", "coordinates/y"),
        "arcs": rows("networkStructure/links/link", "source", "target", *capacities),
        "commodities": rows("demands/demand", "source", "target", "demandValue"),
    }
    words = {"nodes": "node", "arcs": "link", "commodities": "demand"}
    return _contents(origin, "SNDlib XML", found, words)


def _contents(origin: str, form: str, found: dict[str, Rows], words: dict[str, str]) -> Contents:
    contents = Contents(origin, form)
    links = [row for _, row in found["arcs"]]
    bare = [link for link in links if link[3] is None or number_in(link[3]) == 0]
    only_planned = len(bare) == len(links)
    for link in bare:
        link[3] = link[4] if only_planned else 0
    if bare:
        contents.notices.append(
            f"{origin}: no link has an installed capacity, so each is given its first module "
            "(--column capacity=none with --default-capacity N gives all the same)."
            if only_planned
            else f"{origin}: capacity 0 is given to {counted(len(bare), 'link')} with none "
            "installed (--column capacity=module takes each link's first module)."
        )
    for kind, rows in found.items():
        if rows:
            numbers, cells = zip(*rows, strict=True)
            table = Table(origin, _HEADERS[kind], cells, numbers, kind, words[kind], "fixed")
            table.two_way = kind == "arcs"
            contents.tables.append(table)
    return contents
