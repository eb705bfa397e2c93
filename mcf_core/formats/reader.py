"""Read networks from files. A format is detected from the content, never from the file name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from io import IOBase
from os import PathLike
from pathlib import Path
from typing import Any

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
from mcf_core.formats.tables.assemble import assemble, warn_of_notices
from mcf_core.formats.tables.table import MAX_ROWS, Contents, quoted, require_at_most
from mcf_core.network import Network
from mcf_core.support import limits

FilePath = str | PathLike[str]

MAX_FILES = 20
_ONE_FILE = (str, bytes, IOBase)
# Formats that would pass for a table or an edge list, and be misread.
_NOT_READ = {
    "Graphviz DOT": r'(?im)^[ \t]*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{',
    "Pajek": r"(?im)^\*vertices\s+\d",
    "Matrix Market": r"\A%%MatrixMarket",
    "LEMON's LGF": r"(?m)^@(nodes|arcs|edges)\s*$",
}


def read_network(*paths: FilePath | Iterable[FilePath], **options: Any) -> Network:
    """Read a network from one or more files, in any order and any format that opens.

    Parameters
    ----------
    *paths : str or path, or a list of them
        One file holds the arcs; others may add commodities, nodes and units.
    **options
        The fields of `ReadOptions`, such as ``top=20`` or ``step_seconds=60``.

    Returns
    -------
    Network

    Raises
    ------
    InputError
        If a file is faulty or ambiguous. The message names the row and what to change.
    LimitError
        If a file or the network is larger than its limit.

    Warns
    -----
    ReadWarning
        For each assumption, and for columns that are not used.

    Notes
    -----
    Time and memory grow in proportion to the files' size.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("from,to,capacity,transit\\ns,t,4,2")
    ...     network = read_network(path, commodities=[("s", "t")])
    >>> network.arcs
    (Arc(id='e1', tail='s', head='t', capacity=4.0, transit=2),)
    """
    given: list[Any] = []
    for each in paths:
        given += each if isinstance(each, Iterable) and not isinstance(each, _ONE_FILE) else [each]
    read_options = ReadOptions(**options)
    return warn_of_notices(read_files(load(given), read_options))


def read_files(files: Sequence[tuple[str, bytes]], options: ReadOptions | None = None) -> Reading:
    """Read a network from files in memory, with an account of what was read.

    Parameters
    ----------
    files : sequence of (name, bytes)
        The name is used in messages. The format is detected from the content.
    options : ReadOptions, optional

    Returns
    -------
    Reading
        The network and its notices. No warnings are issued.

    Raises
    ------
    InputError, LimitError
        In the same cases as `read_network`.

    Examples
    --------
    >>> reading = read_files([("roads.txt", b"s -> t 4 2")], ReadOptions(two_way=True))
    >>> [(arc.tail, arc.head) for arc in reading.network.arcs]
    [('s', 't'), ('t', 's')]
    """
    options = options or ReadOptions()
    return assemble(parse_files(files, options), options)


def load(paths: Sequence[FilePath]) -> list[tuple[str, bytes]]:
    _require_few(len(paths))
    for given in paths:
        if not isinstance(given, (str, PathLike)):
            raise InputError(f"A file is given as {quoted(given)}. Give its path.")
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
    if re.match(r"<(\?xml|!|(\w+:)?(graphml|network|model|gexf|html|svg|osm)\b)", start):
        return _parse_markup(origin, text)
    # Below a header, a node may well be called `graph [`.
    has_header = delimited.starts_with_header(start)
    for name, pattern in {} if has_header else _NOT_READ.items():
        if re.search(pattern, start[:2000]):
            raise InputError(
                f"{origin}: this is {name}, a format that is not read. Export the network as "
                "GraphML, or as CSV with the columns from, to and capacity."
            )
    for module in (tntp,) if has_header else (tntp, sndlib, dimacs, gml):
        if module.fits(start):
            return module.read(origin, text)
    return delimited.read(origin, text, options)


def _parse_markup(origin: str, text: str) -> Contents:
    root = parse_xml(origin, text)
    if root.tag == "graphml":
        return graphml.read(origin, root)
    if root.find("networkStructure") is not None or root.find(".//linkModel") is not None:
        return sndlib.read_xml(origin, root)
    raise InputError(
        f"{origin}: this XML starts with {quoted(root.tag)}, and is neither GraphML nor SNDlib. "
        "Export the network as GraphML or CSV."
    )
