"""The verifier shares no code with the algorithms, and passes no mode that it does not know."""

import sys
from dataclasses import replace
from pathlib import Path

import pytest

import mcf_core
from mcf_core import Options, modes, solve, verify
from mcf_core.flows import repeated
from tests.cases import case, random_extended_network
from tests.verification.test_verification import failed

PACKAGE = Path(mcf_core.__file__).parent
VERIFIER = PACKAGE / "verification"
# These give the answer that is under test, or copy the problem's own description.
DATA_ACCESS = {
    "Solution.horizon",
    "Solution.value",
    "Solution.bound",
    "Solution.fraction",
    "Solution.proven",
    "Solution.fraction_bound",
    "Results.claims",
    "Options.replace",
    "Network.replace",
    "real_arcs",
}


def functions_called_by_the_verifier(solution):
    called = set()

    def record(frame, event, argument):
        if event == "call" and frame.f_back:
            own, caller = (Path(each.f_code.co_filename) for each in (frame, frame.f_back))
            if VERIFIER in caller.parents and PACKAGE in own.parents and own.parent != VERIFIER:
                called.add(frame.f_code.co_qualname)

    sys.setprofile(record)
    try:
        assert verify(solution)
    finally:
        sys.setprofile(None)
    return called


@pytest.mark.parametrize("sharing", modes.MODES)
def test_the_verifier_calls_nothing_but_data_access(sharing):
    plain = Options(sharing=sharing, horizon=6)
    everything = plain.replace(
        limit_to_demand=True, integral=True, reclaim=True, contraflow=True, storage=True
    )
    problems = [
        (case("after-figure-1"), plain),
        (case("after-figure-1"), plain.replace(as_printed=True)),
        *((random_extended_network(seed), everything) for seed in (1, 2)),
    ]
    called = set().union(*(functions_called_by_the_verifier(solve(*each)) for each in problems))
    assert "Solution.horizon" in called
    assert called - DATA_ACCESS == set()


def test_a_fault_in_turning_paths_into_flows_is_caught(monkeypatch):
    sound = repeated.runs_of_paths

    def one_step_late(paths):
        runs = sound(paths)
        return replace(runs, first=runs.first + 1)

    monkeypatch.setattr(repeated, "runs_of_paths", one_step_late)
    assert "paths" in failed(solve(case("after-figure-1"), Options(horizon=6)))


def test_a_new_mode_must_say_how_it_is_solved_and_is_not_verified_by_default(monkeypatch):
    with pytest.raises(TypeError, match="method"):
        modes.Mode(key="equal")
    monkeypatch.setitem(modes.MODES, "equal", replace(modes.PROPORTIONAL, key="equal"))
    assert failed(solve(case("after-figure-1"), Options(sharing="equal"))) == {"mode"}
