"""The arc formulation as a file: HiGHS and CBC read it back to the expected values."""

import re
import subprocess
import tempfile

import highspy
import pulp
import pytest

from mcf_core import Arc, Commodity, Network, Node, Options, example_network, solve, write_network
from mcf_core.cli import main
from mcf_core.exports.program import checked_size, program_file
from tests.cases import (
    CASES,
    FAIR_CASES,
    PLANNING_CASES,
    network_of,
    options_of,
    random_extended_network,
    random_network,
)

ENDINGS = (".lp", ".mps")
# PuLP 4 no longer ships CBC, so the tests require PuLP 3.
BUNDLED_CBC_WARNING = "ignore:PULP_CBC_CMD is deprecated"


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


@pytest.mark.slow
def test_every_expected_fair_optimum(written):
    assert FAIR_CASES
    for place, (network, runs) in enumerate(FAIR_CASES):
        for run in runs:
            value = written(network, options_of(run), ENDINGS[place % 2]).getObjectiveValue()
            assert value == pytest.approx(run["expect"]["value"], 1e-4, 1e-4), (network.name, run)


@pytest.mark.parametrize(
    ("sharing", "tolerance"),
    [("optimal", 1e-6), pytest.param("fair", 1e-4, marks=pytest.mark.slow)],
)
def test_every_expected_optimum_with_extensions(written, sharing, tolerance):
    runs = [
        (network, run)
        for network, its_runs in PLANNING_CASES
        for run in its_runs
        if run["options"]["sharing"] == sharing
    ]
    assert sum("contraflow" in run["options"] for _, run in runs) > 10
    for network, run in runs:
        for ending in ENDINGS:
            highs = written(network, options_of(run), ending)
            expected = pytest.approx(run["expect"]["value"], tolerance, tolerance)
            assert highs.getObjectiveValue() == expected, (network.name, run["options"])
            assert highs.getNumCol() == checked_size(network, options_of(run))


@pytest.mark.parametrize("seed", range(48))
def test_all_extensions_together_agree_with_the_solver(written, seed):
    network, horizon = random_extended_network(seed), [None, 3, 6][seed // 4 % 3]
    options = Options(
        sharing="optimal",
        horizon=horizon,
        static=horizon is None,
        storage=seed % 5 == 0,
        limit_to_demand=seed % 4 < 2,
        contraflow=seed % 2 == 0,
    )
    highs = written(network, options, ENDINGS[seed // 24])
    assert highs.getObjectiveValue() == pytest.approx(solve(network, options).value, 1e-6, 1e-9)
    assert highs.getNumCol() == checked_size(network, options)


def solved_by_cbc(path):
    """The optimal value according to the CBC program that PuLP ships."""
    command = [pulp.PULP_CBC_CMD().path, str(path), "solve", "solution", f"{path}.solution"]
    subprocess.run(command, capture_output=True, check=True)
    status = path.with_name(f"{path.name}.solution").read_text().splitlines()[0]
    assert status.startswith("Optimal"), status
    return float(status.split()[-1])


@pytest.mark.filterwarnings(BUNDLED_CBC_WARNING)
def test_cbc_and_pulp_need_the_negated_mps_file(tmp_path):
    network, options = example_network("after-figure-1"), Options(sharing="optimal", horizon=6)
    paths = {negate: tmp_path / f"{negate}.mps" for negate in (False, True)}
    for negate, path in paths.items():
        path.write_text(program_file(network, options, ".mps", negate))
    assert solved_by_cbc(paths[False]) == 0
    assert solved_by_cbc(paths[True]) == read_back(paths[True]).getObjectiveValue() == -24
    _, problem = pulp.LpProblem.fromMPS(str(paths[True]))
    problem.solve(pulp.PULP_CBC_CMD(msg=False))
    assert problem.objective.value() == -24


@pytest.mark.parametrize(("ending", "negate"), [(".mps", True), (".lp", True), (".lp", False)])
@pytest.mark.filterwarnings(BUNDLED_CBC_WARNING)
def test_cbc_reads_the_extensions(tmp_path, ending, negate):
    for network, runs in PLANNING_CASES[:7] + PLANNING_CASES[-6:]:
        run = [each for each in runs if each["options"]["sharing"] == "fair"][-1]
        path = tmp_path / f"model{ending}"
        path.write_text(program_file(network, options_of(run), ending, negate))
        expected = run["expect"]["value"] * (-1 if negate else 1)
        assert solved_by_cbc(path) == pytest.approx(expected, 1e-4, 1e-4), network.name


def test_writing_does_not_depend_on_the_temporary_folder(written, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "Łukasz 临时" / "absent"))
    options = Options(sharing="optimal", horizon=6)
    for ending in ENDINGS:
        assert written(example_network(), options, ending).getObjectiveValue() == 24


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
        ("d.mps", ["--negate"], -24),
        ("e.lp", ["--negate"], -24),
    ]:
        assert main(["program", "after-figure-1", *flags, "--output", str(tmp_path / name)]) == 0
        assert (
            read_back((tmp_path / name).rename(tmp_path / name.lower())).getObjectiveValue()
            == value
        )
        notice = capsys.readouterr().err
        if name in ("b.MPS", "c.mps"):
            assert all(word in notice for word in ("CBC", "PuLP", "GLPK", "--negate"))
            assert "\nOBJSENSE\n  MAX\n" in (tmp_path / name.lower()).read_text()
        else:
            assert notice == ""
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
