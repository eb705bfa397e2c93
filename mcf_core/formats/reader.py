"""Read networks from files. A format is detected from the content, never from the file name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from io import IOBase
from os import PathLike
from pathlib import Path
from typing import Any

from mcf_core.errors import InputError, LimitError
from mcf_core.formats import text as typed_text
from mcf_core.formats.options import Question, Reading, ReadOptions
from mcf_core.formats.readers import (
    delimited,
    dimacs,
    gml,
    graphml,
    json_files,
    marked_rows,
    other_formats,
    sndlib,
    tntp,
    workbook,
)
from mcf_core.formats.readers.decoding import decode
from mcf_core.formats.readers.markup import parse_xml
from mcf_core.formats.rows import Rows, as_rows
from mcf_core.formats.tables.assemble import assemble, warn_of_notices
from mcf_core.formats.tables.cells import is_blank, text_in
from mcf_core.formats.tables.table import MAX_ROWS, Contents, Grid, quoted, require_at_most
from mcf_core.network import Network
from mcf_core.support import limits
from mcf_core.support.phrases import listed

FilePath = str | PathLike[str]

MAX_FILES = 20
_ONE_FILE = (str, bytes, IOBase)
_XML_START = re.compile(r"<(\?xml|!|(\w+:)?(graphml|network|model|gexf|html|svg|osm|net|edges)\b)")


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
    """The name and the bytes of each file. A file is read only to just past the size limit."""
    _require_file_count(len(paths))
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
    """The files' tables. Of the options, only `encoding`, `matrix` and `rows` matter here."""
    origins = _origins(files)
    marks: dict[str, list[Rows]] = {origin: [] for origin in origins}
    for mark in map(as_rows, options.rows):
        marks[_origin_of(mark, origins)].append(mark)
    return [
        _parse(origin, data, marks[origin], options)
        for origin, (_, data) in zip(origins, files, strict=True)
    ]


def grids(files: Sequence[tuple[str, bytes]], options: ReadOptions) -> list[Grid]:
    """Each text file and sheet as cells of text, in the lines and columns that `Rows` counts."""

    def as_text(cell: object) -> str:
        return text_in(cell) or str(cell)

    return [
        grid._replace(rows=[(number, [*map(as_text, row)]) for number, row in grid.rows])
        for origin, (_, data) in zip(_origins(files), files, strict=True)
        for grid in _grids(origin, data, options, [])
    ]


def _grids(origin: str, data: bytes, options: ReadOptions, notices: list[str]) -> list[Grid]:
    if workbook.fits(data):
        found = workbook.grids(origin, data, notices, from_column_a=True)
    else:
        found = [delimited.grid(origin, _text(origin, data, options, notices))]
    return [
        grid._replace(rows=[line for line in grid.rows if not all(map(is_blank, line[1]))])
        for grid in found
    ]


def _origins(files: Sequence[tuple[str, bytes]]) -> list[str]:
    """A distinct, printable name for each file, called its origin in all messages about it.

    The files' number and sizes are checked too.
    """
    _require_file_count(len(files))
    origins: list[str] = []
    for position, (name, data) in enumerate(files, 1):
        origin = "".join(letter if letter.isprintable() else "?" for letter in name) or "file"
        origins.append(f"{origin} ({position})" if origin in origins else origin)
        if len(data) > limits.MAX_FILE_BYTES:
            raise LimitError(
                f"{origin}: it is larger than {limits.MAX_FILE_BYTES // 2**20} MB, which is the "
                "limit. Remove columns that are not needed, or keep only part of the network."
            )
    return origins


def _origin_of(mark: Rows, origins: list[str]) -> str:
    """The origin of the file that the marked rows refer to."""
    if len(origins) == 1:
        return origins[0]
    name = mark.file or ""
    for spelling in (name, Path(name.partition(", sheet ")[0]).name):
        if spelling in origins:
            return spelling
    raise Question(
        f"It is unclear which file the marked {mark.kind} are in. Name one of {listed(origins, 8)} "
        f'(--rows "{origins[0]}:{mark.kind}={mark.lines}").',
        "rows",
    )


def _require_file_count(count: int) -> None:
    if not count:
        raise InputError("No file is given. Give one that lists the arcs.")
    if count > MAX_FILES:
        raise LimitError(
            f"{count:,} files are given; the limit is {MAX_FILES}. Give one network's."
        )


def _parse(origin: str, data: bytes, marks: list[Rows], options: ReadOptions) -> Contents:
    notices: list[str] = []
    if marks:
        contents = marked_rows.read(origin, _grids(origin, data, options, notices), marks, options)
    elif workbook.fits(data):
        contents = workbook.read(origin, data, options)
    else:
        contents = _parse_text(origin, _text(origin, data, options, notices), options)
    contents.notices[:0] = notices
    return contents


def _text(origin: str, data: bytes, options: ReadOptions, notices: list[str]) -> str:
    text, guesses = decode(origin, data, options.encoding)
    require_at_most(origin, text.count("\n"), MAX_ROWS, "lines")
    notices += guesses
    return text


def _parse_text(origin: str, text: str, options: ReadOptions) -> Contents:
    start = text[:200_000].lstrip()
    if json_files.fits(start):
        return json_files.read(origin, text, options)
    if _XML_START.match(start):
        return _parse_markup(origin, text)
    # Below a header, a node may well be called `graph [`.
    has_header = delimited.starts_with_header(start)
    if not has_header and not dimacs.fits(start):
        other_formats.refuse_text(origin, text)
    for module in (tntp,) if has_header else (tntp, sndlib, dimacs, gml, typed_text):
        if module.fits(start):
            return module.read(origin, text)
    return delimited.read(origin, text, options)


def _parse_markup(origin: str, text: str) -> Contents:
    root = parse_xml(origin, text)
    if root.tag == "graphml":
        return graphml.read(origin, root)
    if root.find("networkStructure") is not None or root.find(".//linkModel") is not None:
        return sndlib.read_xml(origin, root)
    raise other_formats.xml_refusal(origin, root.tag)
