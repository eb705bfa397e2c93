"""Capacities from 1e-6 to 1e12 in one network, so that narrow arcs are below HiGHS's tolerance."""

import pytest

from mcf_core import Options, solve, verify
from tests.cases import random_network
from tests.test_properties import WIDE


def assert_proved(seed, options, total):
    solution = solve(random_network(seed, WIDE), options)
    assert solution.proven
    assert verify(solution), str(verify(solution))
    assert solution.value == pytest.approx(total, rel=1e-6)
    return solution


@pytest.mark.parametrize(
    ("seed", "total"), [(3582, 29085000000239), (7263, 30000000225.3), (11521, 30000072500620.5)]
)
def test_an_overfull_narrow_arc_does_not_spoil_the_dual_values(seed, total):
    assert_proved(seed, Options(sharing="optimal", horizon=30), total)


@pytest.mark.parametrize(
    ("seed", "changes", "fraction", "total"),
    [
        (1845, {}, 0.999997505, 1003000005011.5),
        (6303, {"horizon": 3}, 0.998502994, 2001000000016),
        (10873, {"limit_to_demand": True}, 0.5, 1002000000008.5),
        (2519, {}, 1, 1001000000001.3),
        (4339, {"horizon": 3, "storage": True}, 1, 1010000030.901),
        (4618, {}, 125000.42505, 1000005000009.3),
        (6393, {"horizon": 12}, 1, 25000067.21),
        (6813, {"horizon": 30, "storage": True}, 4.050013, 75000015.3),
        (7934, {"horizon": 30}, 0.964166283, 140000028.024),
        (10429, {"horizon": 3}, 1.500003, 7500004.5),
        (15258, {"horizon": 12}, 0.571428661, 12000015714291.3),
    ],
)
def test_the_fair_optimum_keeps_small_dual_values_and_small_targets(seed, changes, fraction, total):
    solution = assert_proved(seed, Options(sharing="fair", **changes), total)
    assert solution.fraction == pytest.approx(fraction, rel=1e-6)
