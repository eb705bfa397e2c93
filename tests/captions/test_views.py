"""The total's line says when the whole demand is delivered."""

import pytest

from mcf_core import Arc, Commodity, Network, Options, solve
from mcf_core.captions.views import total_line


@pytest.mark.parametrize("horizon", [None, 0])
@pytest.mark.parametrize(("demand", "is_met"), [(3, True), (4, True), (5, False), (None, False)])
def test_a_total_that_is_the_whole_demand_says_so(horizon, demand, is_met):
    network = Network(
        arcs=[Arc(id="e1", tail="s", head="t", capacity=4)],
        commodities=[Commodity("k1", "s", "t", demand)],
    )
    options = Options(horizon=horizon, static=horizon is None, limit_to_demand=True)
    assert total_line(solve(network, options)).endswith(", the whole demand") == is_met
