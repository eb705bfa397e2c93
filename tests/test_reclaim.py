"""Reclaim's total depends on the flows that it starts from, but not on the network's size."""

import pytest

from mcf_core import Arc, Options, solve
from mcf_core.examples.generator import generate


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    ("options", "added"),
    [
        (Options(sharing="flow-dependent", horizon=12), 400),
        (Options(horizon=12), 400),
        (Options(static=True), 2_000),
    ],
    ids=["flow-dependent", "proportional", "static"],
)
def test_disconnected_arcs_change_no_value(seed, options, added):
    network, options = generate(seed, 3, 3, 4, two_way=True), options.replace(reclaim=True)
    apart = [Arc(f"apart {i}", f"p{i}", f"q{i}", 1, 1) for i in range(added)]
    expected = solve(network, options).values["value"].tolist()
    for arcs in ([*network.arcs, *apart], [*apart, *network.arcs]):
        assert solve(network.replace(arcs=arcs), options).values["value"].tolist() == pytest.approx(
            expected
        )
