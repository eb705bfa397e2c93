"""The files in inputs/ give their expected values, and the same reading by every way in."""

import json
import warnings
from pathlib import Path

import pandas as pd
import pytest

from mcf_core import from_frames
from mcf_core.cli import main
from tests.formats.samples import read

INPUTS = Path(__file__).parent / "inputs"
LINES = [*map(json.loads, (INPUTS / "expected.jsonl").read_text("utf-8").splitlines())]


@pytest.mark.parametrize("line", LINES, ids=lambda line: "+".join(line["files"]))
def test_the_command_line(line, capsys):
    files = [str(INPUTS / name) for name in line["files"]]
    status = main(["solve", *files, *line["flags"], "--json"])
    out, err = capsys.readouterr()
    for name in line["files"]:
        err = err.replace(name, "")  # a file's name must not pass for the word
    if status and "or_refused" in line:
        assert status == 2
        assert line["or_refused"] in err
    elif "value" in line:
        assert status == 0, err
        assert json.loads(out)["value"] == pytest.approx(line["value"])
    elif "refused" in line:
        assert status == 2
        assert line["refused"] in err
    else:
        effects = ("ignored", "are two nodes", "the wrong way round")
        messages = [each for each in err.split("\n") if line["says"] in each]
        assert any(status == 2 or effect in each for each in messages for effect in effects)


@pytest.mark.parametrize(
    "names",
    [
        *(["directed"], ["oneway"], ["type-undirected"], ["reverse-capacity"]),
        *(["capacity-each-way"], ["lower-bounds"], ["gain"], ["per-lane"], ["link"]),
        *(["free-flow-time"], ["vertices"]),
        ["line", None, "node-capacities"],
        ["hub", "tons"],
        ["hub", "supply"],
        ["hub", "supply-by-commodity"],
        ["zones-link", "zones-demand", "zones-node"],
    ],
    ids=str,
)
@pytest.mark.parametrize("step", [None, 30])
def test_frames_give_the_network_and_the_notices_of_files(names, step):
    paths = [name and INPUTS / f"{name}.csv" for name in names]
    given = [(f"network.{at}", path.read_bytes()) for at, path in enumerate(paths) if path]
    reading = read(*given, step_seconds=step)
    with warnings.catch_warnings(record=True, action="always") as caught:
        network = from_frames(*(path and pd.read_csv(path) for path in paths), step_seconds=step)
    assert network == reading.network
    assert [str(each.message).partition(": ")[2] for each in caught] == [
        notice.partition(": ")[2] for notice in reading.notices
    ]
