"""The flags that say which files to read, and how."""

from __future__ import annotations

import argparse

from mcf_core.errors import InputError
from mcf_core.formats import Reading, ReadOptions, read_files
from mcf_core.formats.options import ALL_ROLES, KINDS, METRES, METRES_PER_HOUR, UNITS
from mcf_core.formats.reader import load
from mcf_core.formats.tables.unit_names import duration_seconds

_MARKS = {"point": ".", "comma": ","}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="the network, in one or more files in any order: JSON, CSV, Excel, ODS, GraphML, "
        "GML, DIMACS, SNDlib, TNTP, GMNS or a matrix",
    )
    add = parser.add_argument_group("commodities").add_argument
    add(
        "--commodity",
        nargs=2,
        action="append",
        default=[],
        metavar=("SOURCE", "SINK"),
        help="replace the files' commodities; may be repeated",
    )
    add("--top", type=int, metavar="K", help="keep the K largest demands, in the files' order")
    add(
        "--by-origin",
        action="store_true",
        help="make one commodity of all trips from the same origin (after --top)",
    )

    add = parser.add_argument_group("real units").add_argument
    add("--step", metavar="LENGTH", help="length of a step: 30s, 5min, 1h (TNTP: 1min)")
    units = f"{', '.join(UNITS)}, or a multiple such as 15min"
    add("--time-unit", metavar="UNIT", help=f"unit of the file's transit times: {units}")
    add("--capacity-unit", metavar="UNIT", help="the file's capacities are per this unit of time")
    add("--length-unit", choices=METRES, help="unit of lengths, where they give the times")
    add("--speed-unit", choices=METRES_PER_HOUR, help="unit of speeds, where they give the times")

    add = parser.add_argument_group("where a file is ambiguous or incomplete").add_argument
    switch = argparse.BooleanOptionalAction
    add(
        "--rows",
        action="append",
        default=[],
        metavar="[FILE:]KIND=LINES[:ROLES]",
        help="read only these lines as arcs, commodities or nodes; may be repeated. LINES is like "
        "5-7,9 or 5-, or a tag that the lines start with. ROLES names the columns from the left, "
        "with - to skip one, or by number or letter. Examples: arcs=5-7:tail,head,-,capacity and "
        "commodities=d:source,sink,demand and arcs=4-9:tail=B,head=C,capacity=F",
    )
    add("--two-way", action=switch, help="each link is two opposite arcs, or one")
    add(
        "--shared-capacity",
        action="store_true",
        help="both directions of a two-way link share its capacity; solved with contraflow",
    )
    add("--per-lane", action=switch, help="capacities are per lane, or the whole link's")
    add("--default-capacity", type=float, metavar="N", help="for links that have no capacity")
    add(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=HEADER",
        help=f"pick a column by header or number, or none; roles: {', '.join(ALL_ROLES)}",
    )
    add(
        "--table",
        action="append",
        default=[],
        metavar="NAME=KIND",
        help=f"what a file or sheet holds: {', '.join(KINDS)}",
    )
    add("--matrix", action=switch, help="a table without a header is a matrix, or a list")
    add("--encoding", metavar="NAME", help="encoding of text files, such as cp1252")
    add("--decimal", choices=_MARKS, help="the decimal mark")


def read(args: argparse.Namespace) -> Reading:
    picks = [pick.partition("=") for pick in args.column]
    kinds = [kind.rpartition("=") for kind in args.table]
    if not all(name and value for name, _, value in picks):
        raise InputError("Write --column as ROLE=HEADER, such as --column capacity=Upper.")
    if not all(name and value for name, _, value in kinds):
        raise InputError("Write --table as NAME=KIND, such as --table trips.csv=commodities.")
    options = ReadOptions(
        commodities=args.commodity,
        top=args.top,
        by_origin=args.by_origin,
        shared_capacity=args.shared_capacity,
        step_seconds=None if args.step is None else duration_seconds(args.step),
        time_unit=args.time_unit,
        capacity_unit=args.capacity_unit,
        length_unit=args.length_unit,
        speed_unit=args.speed_unit,
        per_lane=args.per_lane,
        two_way=args.two_way,
        default_capacity=args.default_capacity,
        columns={role: None if header == "none" else header for role, _, header in picks},
        tables={name: kind for name, _, kind in kinds},
        rows=args.rows,
        matrix=args.matrix,
        encoding=args.encoding,
        decimal=_MARKS.get(args.decimal),
    )
    return read_files(load(args.files), options)
