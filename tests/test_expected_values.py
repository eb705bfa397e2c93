import pandas as pd
import pytest

from mcf_core import solve, verify
from tests.cases import (
    CASES,
    PLANNING_CASES,
    PUBLISHED_CASES,
    PUBLISHED_PLANNING_CASES,
    ROAD_CASES,
    options_of,
)
from tests.shared_data import needs_shared


def close(expected):
    return pytest.approx(expected, rel=1e-6, abs=1e-6)


def assert_agrees(network, run):
    solution, expect = solve(network, options_of(run)), run["expect"]
    assert expect.keys() & {"value", "fraction"}
    if "fraction" in expect:
        fraction = expect["fraction"]
        assert solution.fraction == (fraction and close(fraction)), run["options"]
    if "value" in expect:
        # The fair optimum's total hangs on its fraction, so the cases allow it a wider margin.
        margin = 1e-4 if "fraction" in expect else 1e-6
        assert solution.value == pytest.approx(expect["value"], rel=margin, abs=margin), run[
            "options"
        ]
    if "values" in expect:
        values = solution.values.set_index("commodity")["value"].to_dict()
        assert values == close(expect["values"]), run["options"]
    if "shares" in expect:
        found = {
            (arc, commodity, None if pd.isna(time) else time): share
            for arc, commodity, time, share in solution.shares.itertuples(index=False)
        }
        expected = {tuple(row[:3]): row[3] for row in expect["shares"]}
        zeros = dict.fromkeys({*found, *expected}, 0)
        assert zeros | found == close(zeros | expected), run["options"]
    verdict = verify(solution)
    assert verdict, f"{run['options']}\n{verdict}"


@pytest.mark.parametrize(("network", "runs"), CASES, ids=[case[0].name for case in CASES])
def test_small_cases(network, runs):
    for run in runs:
        assert_agrees(network, run)


@pytest.mark.parametrize(
    ("network", "runs"), PLANNING_CASES, ids=[case[0].name for case in PLANNING_CASES]
)
def test_planning_cases(network, runs):
    for run in runs:
        assert_agrees(network, run)


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("place", range(3), ids=["SiouxFalls", "Anaheim", "Chicago"])
def test_road_cases(place):
    network, runs = ROAD_CASES[place]
    for run in runs:
        assert_agrees(network, run)


@needs_shared
@pytest.mark.parametrize(
    "cases", [PUBLISHED_CASES, PUBLISHED_PLANNING_CASES], ids=["plain", "planning"]
)
def test_published_cases(cases):
    assert cases
    for network, runs in cases:
        for run in runs:
            assert_agrees(network, run)
