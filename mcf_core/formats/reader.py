"""Networks in: each file's format is told from its content, never from its name."""

from __future__ import annotations

import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from mcf_core import limits
from mcf_core.errors import InputError, LimitError
from mcf_core.formats.options import Reading, ReadOptions
from mcf_core.formats.readers import (
    delimited,
    dimacs,
    gml,
    graphml,
    json_files,
    sndlib,
    tntp,
    workbook,
)
from mcf_core.formats.readers.decoding import decode
from mcf_core.formats.readers.markup import parse_xml
from mcf_core.formats.tables.assemble import assemble, warned
from mcf_core.formats.tables.table import MAX_ROWS, Contents, require_at_most, shown
from mcf_core.network import Network

MAX_FILES = 20


def read_network(*paths: str | PathLike[str], **options: Any) -> Network:
    """The network in one or more files, given in any order.

    `options` are the fields of ReadOptions, as in `top=20`. Each assumption is a ReadWarning.
    """
    return warned(read_files(load(paths), ReadOptions(**options)))


def read_files(files: Sequence[tuple[str, bytes]], options: ReadOptions | None = None) -> Reading:
    """The network in (name, bytes) pairs, with an account of what was read."""
    options = options or ReadOptions()
    return assemble(parse_files(files, options), options)


def load(paths: Sequence[str | PathLike[str]]) -> list[tuple[str, bytes]]:
    _require_few(len(paths))
    files = []
    for path in map(Path, paths):
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give the files in it.")
        try:
            with path.open("rb") as file:
                files.append((path.name, file.read(limits.MAX_FILE_BYTES + 1)))
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from None
    return files


def parse_files(files: Sequence[tuple[str, bytes]], options: ReadOptions) -> list[Contents]:
    """The files' tables. Of the options, only `encoding` and `matrix` matter here."""
    _require_few(len(files))
    parsed: list[Contents] = []
    for position, (name, data) in enumerate(files, 1):
        origin = "".join(letter if letter.isprintable() else "?" for letter in name) or "file"
        if any(contents.origin == origin for contents in parsed):
            origin += f" ({position})"
        parsed.append(_parse(origin, data, options))
    return parsed


def _require_few(count: int) -> None:
    if not count:
        raise InputError("No file is given. Give one that lists the arcs.")
    if count > MAX_FILES:
        raise LimitError(
            f"{count:,} files are given; the limit is {MAX_FILES}. Give one network's."
        )


def _parse(origin: str, data: bytes, options: ReadOptions) -> Contents:
    if len(data) > limits.MAX_FILE_BYTES:
        raise LimitError(
            f"{origin}: it is larger than {limits.MAX_FILE_BYTES // 2**20} MB, which is the limit. "
            "Remove columns that are not needed, or keep only part of the network."
        )
    if workbook.fits(data):
        return workbook.read(origin, data, options)
    text, notices = decode(origin, data, options.encoding)
    require_at_most(origin, text.count("\n"), MAX_ROWS, "lines")
    contents = _parse_text(origin, text, options)
    contents.notices[:0] = notices
    return contents


def _parse_text(origin: str, text: str, options: ReadOptions) -> Contents:
    start = text[:200_000].lstrip()
    if json_files.fits(start):
        return json_files.read(origin, text)
    if re.match(r"<(\?xml|!|(\w+:)?(graphml|network|gexf|html|svg|osm)\b)", start):
        return _parse_markup(origin, text)
    # Below a header, a node may well be called `graph [`.
    for module in (tntp,) if delimited.starts_with_header(start) else (tntp, sndlib, dimacs, gml):
        if module.fits(start):
            return module.read(origin, text)
    return delimited.read(origin, text, options)


def _parse_markup(origin: str, text: str) -> Contents:
    root = parse_xml(origin, text)
    if root.tag == "graphml":
        return graphml.read(origin, root)
    if root.find("networkStructure") is not None:
        return sndlib.read_xml(origin, root)
    raise InputError(
        f"{origin}: this XML starts with {shown(root.tag)}, and is neither GraphML nor SNDlib. "
        "Export the network as GraphML or CSV."
    )
