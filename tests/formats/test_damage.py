"""A damaged file gives a network or our own error, and a huge one a quick refusal."""

import random
import subprocess
import sys
import zipfile
from io import BytesIO

import pytest

from mcf_core import InputError
from mcf_core.formats import export
from mcf_core.support import limits
from tests.formats import samples
from tests.formats.samples import NETWORK, ods, ods_row, read, zipped

SAMPLES = samples.text_samples()
SPLINTERS = [
    *(
        b"",
        b"-1",
        b"0",
        b"inf",
        b"nan",
        b"1e999",
        b"9" * 5000,
        b"null",
        b"true",
        b"[]",
        b"{}",
        b'""',
    ),
    *(
        b"[[1]]",
        b'"\\ud800"',
        b"\\u{d800}",
        b"\xff",
        b"\0",
        b"\n",
        b"\n\n",
        b"\xc2\xb2",
        b"1,5",
        b"1:30",
    ),
    *(bytes([sign]) for sign in b"\"',;:\t #~<>()[]{}&|%"),
]


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        at, lines = rng.randrange(len(data) + 1), data.split(b"\n")
        words = [word for word in data.replace(b",", b" ").split() if word] or [b" "]
        line = rng.randrange(len(lines))
        data = rng.choice(
            [
                data[:at],
                data[at:],
                data[:at] + rng.choice(SPLINTERS) + data[at + rng.randrange(4) :],
                data.replace(rng.choice(words), rng.choice(SPLINTERS), rng.choice([1, -1])),
                data.replace(rng.choice(words), rng.choice(words), 1),
                b"\n".join(lines[:line] + lines[line + 1 :]),
                b"\n".join([*lines[:line], rng.choice(lines), *lines[line:]]),
            ]
        )
    return data


def survives(*files, **options):
    """Whether the files open. If not, the message is short, printable and names a file."""
    try:
        network = read(*files, **options).network
    except InputError as error:
        assert "file" in str(error)
        assert len(str(error).encode()) < 1500
        return False
    assert read(export(network, "json")).network == network
    return True


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_text(name):
    rng = random.Random(name)
    beside = [samples.TNTP_NET] if name in ("tntp trips", "tntp nodes") else []
    assert survives(SAMPLES[name], *beside)
    assert not all([survives(damaged(SAMPLES[name], rng), *beside) for _ in range(120)])  # noqa: C419


def workbook_parts():
    book = zipfile.ZipFile(BytesIO(export(NETWORK, "xlsx")[1]))
    return {name: book.read(name) for name in book.namelist()}


def test_damaged_workbooks():
    rng, parts = random.Random(0), workbook_parts()
    inner = [name for name in parts if "sheet" in name or "Strings" in name]
    books = [zipped(parts | {name: damaged(parts[name], rng)}) for name in inner * 2]
    books += [damaged(zipped(parts), rng) for _ in range(6)]
    books += [damaged(ods([ods_row(["a", "b", 1])]), rng) for _ in range(4)]
    books.append(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + rng.randbytes(2000))
    assert sum(map(survives, books)) < len(books)


def with_sheet(cells, strings=""):
    changes = {"xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{cells}</sheetData></worksheet>"}
    if strings:
        changes["xl/sharedStrings.xml"] = f"<sst><si><t>{strings}</t></si></sst>"
    return zipped(workbook_parts() | changes)


def entities():
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    return f'<?xml version="1.0"?><!DOCTYPE g [<!ENTITY e0 "ha">{levels}]><graphml>&e10;</graphml>'


BOMBS = {
    "deep JSON": lambda: '{"arcs":' + "[" * 500_000,
    "deep GML": lambda: "graph [ " + "a [ " * 500_000,
    "deep XML": lambda: "<graphml>" + "<a>" * 500_000,
    "entities": entities,
    "long namespace": lambda: f'<graphml xmlns="{"x" * 10**6}">' + "<a/>" * 10**5 + "</graphml>",
    "many DIMACS nodes": lambda: "p max 99999999999 1\nn 1 s\nn 2 t\na 1 2 1\n",
    "many TNTP nodes": lambda: samples.TNTP_NET.replace("NODES> 4", "NODES> 99999999999"),
    "many arcs": lambda: "a,b,1\n" * (limits.MAX_ARCS + 1),
    "many lines": lambda: "a,b,1\n" * 3_000_000,
    "many columns": lambda: "a,b,1" + ",1" * 2_000_000,
    "many fields": lambda: '{"arcs":[' + ",".join(f'{{"{n}":1}}' for n in range(50_000)) + "]}",
    "large file": lambda: b" " * (limits.MAX_FILE_BYTES + 1),
    "packed workbook": lambda: with_sheet(" " * 60_000_000),
    "far cell": lambda: with_sheet(
        '<row r="1"><c r="A1"><v>1</v></c></row>'
        '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    ),
    "one text in many cells": lambda: with_sheet(
        "<row>" + '<c t="s"><v>0</v></c>' * 10_000 + "</row>", "x" * 1_000_000
    ),
    "repeated cells": lambda: ods([ods_row([1], repeats=1_000_000, cell_repeats=90)]),
}
CAPPED = """
import resource, sys
from pathlib import Path
from mcf_core.errors import LimitError
from mcf_core.formats import read_network
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
for path in sorted(Path(sys.argv[1]).iterdir()):
    try:
        read_network(path)
    except LimitError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
@pytest.mark.slow
def test_bombs_are_refused_under_a_cap_on_memory_and_time(tmp_path):
    for name, make in BOMBS.items():
        data = make()
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
    command = [sys.executable, "-c", CAPPED, str(tmp_path)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180)
    assert done.stderr == ""
    assert [line.partition(":")[0] for line in done.stdout.splitlines()] == sorted(BOMBS)
