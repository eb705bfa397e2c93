"""The flow that a map of differences shows after a change."""

import numpy as np
import pytest

from mcf_core import Options, quantities, solve, verify
from mcf_core.analysis import closest_flow as module
from mcf_core.analysis.closest_flow import closest_flow
from mcf_core.analysis.difference import aligned_flows
from mcf_core.changes import NewCapacity, with_changes
from mcf_core.examples.gallery import examples
from mcf_core.modes import MODES, RULES
from tests.captions.test_changes import random_what_if

TOWN = examples()["river-town"].network
BRIDGE = tuple(arc.id for arc in TOWN.arcs if {arc.tail, arc.head} == {"Docks", "Ferry"})


def widened_bridge(**options):
    changed = with_changes(TOWN, [NewCapacity(BRIDGE, 18)])
    return solve(TOWN, Options(**options)), solve(changed, Options(**options))


def sum_of_bands(before, after):
    return np.abs(aligned_flows(before, after, np.array([after.horizon or 0])).gains).sum()


def distances(before, after):
    """By commodity, the sum of the differences between the two tables of flows."""
    old, new = (
        each.flows.groupby(["commodity", "arc", "time"])["value"].sum() for each in (before, after)
    )
    return old.sub(new, fill_value=0).abs().groupby("commodity").sum()


@pytest.mark.parametrize("seed", range(60))
def test_it_is_verified_as_a_solution_of_the_changed_network(seed):
    before, after, _ = random_what_if(seed)
    closest = closest_flow(before, after)
    assert verify(closest), str(verify(closest))
    end = np.array([after.horizon])
    for commodity, value in enumerate(after.values["value"]):
        assert quantities.arrived(closest, end, commodity) == pytest.approx([value], abs=1e-6)


@pytest.mark.parametrize(
    "options",
    [*({"sharing": mode} for mode in MODES), {"reclaim": True}, {"storage": True}],
    ids=str,
)
def test_it_narrows_the_bands_of_the_river_town(options):
    before, after = widened_bridge(**options)
    closest = closest_flow(before, after)
    assert verify(closest), str(verify(closest))
    assert sum_of_bands(before, closest) < 0.8 * sum_of_bands(before, after)


def test_a_static_flow_is_moved_too():
    before, after = widened_bridge(static=True, sharing="optimal")
    closest = closest_flow(before, after)
    assert verify(closest), str(verify(closest))
    assert sum_of_bands(before, closest) < sum_of_bands(before, after)


@pytest.mark.parametrize("rule", [rule.key for rule in RULES])
def test_under_a_rule_no_commodity_moves_further_from_its_earlier_flow(rule):
    before, after = widened_bridge(sharing=rule)
    gains = distances(before, after) - distances(before, closest_flow(before, after))
    assert gains.min() > -1e-6


def test_a_problem_past_the_size_limit_keeps_its_flow(monkeypatch):
    before, after = widened_bridge()
    monkeypatch.setattr(module, "_LARGEST_SIZE", 100)
    assert closest_flow(before, after) is after
