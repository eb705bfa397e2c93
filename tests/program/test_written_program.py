"""The arc form as a file: HiGHS reads it back to the expected values."""

import re
from pathlib import Path

import highspy
import pytest

from mcf_core import Arc, Commodity, Network, Node, Options, example_network, solve, write_network
from mcf_core.cli import main
from mcf_core.exports.program import checked_size, program_file
from tests.cases import CASES, load_cases, network_of, options_of, random_network

ENDINGS = (".lp", ".mps")


def read_back(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs


@pytest.fixture
def written(tmp_path):
    def write_and_solve(network, options, ending):
        path = tmp_path / f"model{ending}"
        path.write_text(program_file(network, options, ending), "ascii")
        return read_back(path)

    return write_and_solve


@pytest.mark.parametrize("ending", ENDINGS)
def test_every_expected_optimum(written, ending):
    runs = [
        (network, run)
        for network, its_runs in CASES
        for run in its_runs
        if run["options"]["sharing"] == "optimal"
    ]
    assert len(runs) > len(CASES)
    for network, run in runs:
        value = written(network, options_of(run), ending).getObjectiveValue()
        assert value == pytest.approx(run["expect"]["value"], 1e-6, 1e-6), (network.name, run)


def test_every_expected_fair_optimum(written):
    cases = load_cases(Path(__file__).parents[1] / "fair-cases.jsonl")
    assert cases
    for place, (network, runs) in enumerate(cases):
        for run in runs:
            value = written(network, options_of(run), ENDINGS[place % 2]).getObjectiveValue()
            assert value == pytest.approx(run["expect"]["value"], 1e-4, 1e-4), (network.name, run)


@pytest.mark.parametrize("seed", range(60))
def test_loops_zones_storage_and_demands(written, seed):
    network, horizon = random_network(seed), [None, 0, 3, 6, 9][seed % 5]
    options = Options(
        sharing="optimal",
        horizon=horizon,
        static=horizon is None,
        storage=seed % 3 == 0,
        limit_to_demand=seed % 4 < 2,
    )
    highs = written(network, options, ENDINGS[seed % 2])
    assert highs.getObjectiveValue() == pytest.approx(solve(network, options).value, 1e-6, 1e-9)
    assert highs.getNumCol() == checked_size(network, options)


def test_a_static_program_has_the_capacities_as_written(written):
    network = network_of([("s", "t", 0.005, 3)], [("s", "t")], static_factor=60)
    options = Options(sharing="optimal", static=True)
    assert written(network, options, ".lp").getObjectiveValue() == 0.3
    assert "capacity_s_to_t: +1 flow_k1_s_to_t <= +0.3\n" in program_file(network, options, ".lp")


@pytest.mark.parametrize("ending", ENDINGS)
def test_awkward_names_become_distinct_words(written, ending):
    names = ["New York", "NewYork", "New-York", "Zürich", "東京", "大阪", "node5", "a\nend", "e1"]
    names += ["x" * 300, "x" * 301, "a_to", "to", "1e5", "<= 4", "\\", "*"]
    arcs = [Arc(f"{name}!", "source", name, 1, 1) for name in names]
    arcs += [Arc(f"{name}{twin}", name, "sink", 0.25, 1) for name in names for twin in "?."]
    network = Network(
        arcs,
        [Commodity(name, name, "sink") for name in names],
        [Node(name, storage=True) for name in names],
        name="ENDATA\nend",
    )
    options = Options(sharing="optimal", horizon=2)
    highs = written(network, options, ending)
    assert highs.getObjectiveValue() == len(names)
    columns, rows = highs.getLp().col_names_, highs.getLp().row_names_
    assert len(set(columns)) == checked_size(network, options)
    assert all(re.fullmatch(r"[a-z]\w{,200}", name, re.ASCII) for name in columns + rows)
    assert {"delivered_Zurich", "delivered_NewYork", "delivered_NewYorkn1"} <= set(columns)
    assert " NewYorkn1 is the node 'New York'\n" in program_file(network, options, ending)


def test_the_command_writes_both_formats(tmp_path, capsys):
    for name, flags, value in [
        ("a.lp", [], 24),
        ("b.MPS", ["--storage"], 25),
        ("c.mps", ["--static"], 5),
    ]:
        assert main(["program", "after-figure-1", *flags, "--output", str(tmp_path / name)]) == 0
        assert (
            read_back((tmp_path / name).rename(tmp_path / name.lower())).getObjectiveValue()
            == value
        )
    assert capsys.readouterr().err == ""
    assert "flow_k1_x_to_y_t2" in (tmp_path / "a.lp").read_text()


def test_the_flags_of_the_rules_are_ignored_with_a_notice(tmp_path, capsys):
    path = tmp_path / "model.lp"
    main(["program", "after-figure-1", "--sharing", "proportional", "--output", str(path)])
    assert "has no shares" in capsys.readouterr().err
    assert read_back(path).getObjectiveValue() == 24


@pytest.mark.parametrize(
    ("changes", "output", "said"),
    [
        ({"horizon": 200_000}, "model.lp", "more than 500,000 variables"),
        ({}, "model.txt", "ends in .lp or .mps"),
        ({}, "absent/model.lp", "Cannot write"),
        ({"commodities": []}, "model.lp", "no commodity"),
        ({"arcs": [Arc("a", "s1", "t1", 1e20)]}, "model.mps", "Arc 'a' has capacity 1e+20"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(tmp_path, capsys, changes, output, said):
    write_network(example_network().replace(**changes), tmp_path / "network.json")
    arguments = ["program", str(tmp_path / "network.json"), "--output", str(tmp_path / output)]
    assert main(arguments) == 2
    assert said in capsys.readouterr().err
    assert not (tmp_path / output).exists()
