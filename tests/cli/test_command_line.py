import json
import subprocess
import sys

import pytest

from mcf_core import write_network
from mcf_core.cli import main
from tests.cases import case, network_of
from tests.shared_data import DATA, needs_shared


@pytest.fixture
def figure(tmp_path):
    path = tmp_path / "figure.json"
    write_network(case("after-figure-1").replace(horizon=6), path)
    return str(path)


def solve_json(capsys, *arguments):
    assert main(["solve", *map(str, arguments), "--json"]) == 0
    printed = capsys.readouterr()
    return json.loads(printed.out), printed.err


def test_the_json_object(figure, capsys):
    result, _ = solve_json(capsys, figure, "--sharing", "flow-dependent")
    assert result["value"] == 24
    assert result["commodities"][0].items() >= {"name": "k1", "value": 8, "demand": None}.items()
    row = {"arc": "e3", "commodity": "k1", "time": 2, "value": 2}
    assert row in result["shares"]
    assert row in result["flows"]


def test_times_are_null_where_there_are_none(figure, capsys):
    timed, static = solve_json(capsys, figure)[0], solve_json(capsys, figure, "--static")[0]
    assert (timed["value"], static["value"]) == (18, 5)
    assert {row["time"] for row in timed["shares"] + static["flows"]} == {None}


def test_paths_stand_in_for_flows_at_a_huge_horizon(figure, capsys):
    result, notices = solve_json(capsys, figure, "--horizon", 1_000_000)
    assert "flows" not in result
    assert sum(path["amount"] for path in result["paths"]) == result["value"] == 4_999_988
    assert "'paths'" in notices


def test_the_table_as_a_module(figure):
    command = [sys.executable, "-m", "mcf_core", "solve", figure, "--verify"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1].split() == ["total", "18"]
    assert "Equation 1" in done.stderr


@pytest.mark.parametrize(
    "flags",
    [
        ["--static", "--sharing", "flow-dependent"],
        ["--horizon", "-1"],
        ["--commodity", "s1", "nowhere"],
        ["no-such-file.json"],
    ],
)
def test_bad_input_exits_with_2(figure, capsys, flags):
    assert main(["solve", figure, *flags]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert printed.err.startswith("error: ")


def test_a_port_out_of_range_is_bad_input(capsys):
    assert main(["app", "--port", "70000"]) == 2
    assert "--port" in capsys.readouterr().err


@needs_shared
def test_sioux_falls_from_its_published_files(capsys):
    files = [DATA / "tntp" / f"SiouxFalls_{part}.tntp" for part in ("trips", "net", "node")]
    result, _ = solve_json(capsys, *files, "--top", 20, "--horizon", 60, "--sharing=flow-dependent")
    assert result["value"] == pytest.approx(67858.63771668)


def test_the_quickest_horizon(tmp_path, capsys):
    path = tmp_path / "road.json"
    write_network(network_of([("s", "t", 3, 2)], [("s", "t", 10)]), path)
    assert main(["quickest", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["horizon"] == 5
    assert main(["quickest", str(path), "--max-horizon", "4"]) == 0
    assert "gets 9 of 10" in capsys.readouterr().out
