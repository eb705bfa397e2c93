"""The arc that the views open on."""

from dataclasses import replace

import numpy as np
import pytest

from mcf_core import Options, quantities, solve
from mcf_core.analysis import bottlenecks
from mcf_core.analysis.bottlenecks import opening_arc
from mcf_core.analysis.comparison import arc_dual_values
from mcf_core.examples.gallery import examples
from mcf_core.modes import MODES
from mcf_core.network import real_arcs
from tests.cases import network_of, random_extended_network

TOWN = examples()["river-town"].network
# Both commodities use m → n, which has room, and then n → t, which has none.
FUNNEL = network_of(
    [("a", "m", 9, 1), ("b", "m", 9, 1), ("m", "n", 20, 1), ("n", "t", 4, 1)],
    [("a", "t"), ("b", "t")],
    horizon=6,
)


@pytest.mark.parametrize("mode", MODES)
def test_the_river_town_opens_on_the_arc_that_compare_names_first(mode):
    first = next(iter(arc_dual_values(solve(TOWN, Options(sharing="optimal")))))
    assert opening_arc(solve(TOWN, Options(sharing=mode))) == first


def test_beyond_the_size_limit_the_minimum_cuts_stand_in(monkeypatch):
    solution = solve(FUNNEL)
    monkeypatch.setattr(bottlenecks, "_LARGEST_OPTIMUM", 0)
    monkeypatch.setattr(bottlenecks, "solve", None)
    assert bottlenecks.bottlenecks(solution) == [3]


def test_if_the_optimum_meets_every_demand_the_minimum_cuts_stand_in():
    # Half of n → t is too little for the larger demand, but both together fit.
    small, large = FUNNEL.commodities
    demands = [replace(small, demand=2), replace(large, demand=12)]
    solution = solve(FUNNEL.replace(commodities=demands), Options(limit_to_demand=True))
    assert bottlenecks.bottlenecks_of_the_optimum(solution) is None
    assert bottlenecks.bottlenecks(solution) == [3]


@pytest.mark.parametrize("seed", range(30))
def test_an_optimum_opens_on_a_real_arc_that_several_use_if_there_is_one(seed):
    solution = solve(random_extended_network(seed), Options(sharing="optimal", horizon=6))
    users = np.count_nonzero(quantities.sent(solution), axis=0)[: len(real_arcs(solution.network))]
    assert (users[opening_arc(solution)] > 1) == (users > 1).any()
