"""The cause that is given for a gap between two modes is what their flows and shares show."""

import re
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from mcf_core import Options, example_network, solve
from mcf_core.captions.loss import conclusion, why_less
from mcf_core.captions.names import arc_name
from mcf_core.examples.generator import generate
from mcf_core.network import real_arcs
from tests.captions.problems import NUMBER, cells, compared, value_of
from tests.cases import case
from tests.shared_data import needs_shared

RULES = ("proportional", "flow-dependent")
TOLERANCE = 1e-6


def pairs(seeds):
    for seed in seeds:
        for pair in combinations(compared(seed).values(), 2):
            yield sorted(pair, key=lambda each: each.value)


def under_both_rules(network, **options):
    return [solve(network, Options(sharing=rule, **options)) for rule in RULES]


def test_the_gap_is_the_difference_of_the_totals():
    for worse, better in pairs(range(40)):
        said, gap = why_less([better, worse]), better.value - worse.value
        printed = re.findall(rf"delivers ({NUMBER}) less", said) or ["0"]
        assert value_of(printed[0]) == pytest.approx(gap, abs=1e-3 * better.value)
        assert said.startswith(worse.options.mode.title) == (gap > TOLERANCE * better.value)


def test_one_arc_is_named_only_if_its_shares_alone_account_for_the_gap():
    named = 0
    for worse, better in pairs(range(120)):
        found = re.search(r"a share of (.*) lies idle", why_less([worse, better]))
        if not found:
            continue
        real = range(len(real_arcs(worse.network)))
        (arc,) = (each for each in real if arc_name(worse.network, each) == found[1])
        shares, own, flows = cells(worse, "shares"), cells(worse, "flows"), cells(better, "flows")
        others = [each for each in real if each != arc]
        assert (flows[:, others] <= shares[:, others] + TOLERANCE).all()
        idle, gained = (shares - own)[:, arc].sum(axis=0), (flows - own)[:, arc].sum(axis=0)
        accounted = np.clip(gained, 0, idle).sum()
        assert accounted >= better.value - worse.value - TOLERANCE * better.value
        named += 1
    assert named >= 10


def idle_by_holder(worse, better):
    """The attribution, one arc copy at a time, for a network in which every arc is open."""
    network, kinds, arcs = worse.network, Counter(), set()
    shares, own, flows = cells(worse, "shares"), cells(worse, "flows"), cells(better, "flows")
    times = []
    for each in network.commodities:
        graph = nx.MultiDiGraph()
        usable = (arc for arc in network.arcs if arc.head != each.source and arc.tail != each.sink)
        graph.add_weighted_edges_from((arc.tail, arc.head, arc.transit) for arc in usable)
        there = nx.shortest_path_length(graph, each.source, weight="weight")
        times.append((there, nx.shortest_path_length(graph, None, each.sink, "weight")))
    for place, step in np.ndindex(shares.shape[1:]):
        arc, cell = network.arcs[place], (slice(None), place, step)
        idle = np.maximum(shares[cell] - np.maximum(own[cell], flows[cell]), 0)
        beyond = np.maximum(flows[cell] - shares[cell], 0).sum()
        used = min(idle.sum(), beyond, flows[cell].sum() - own[cell].sum())
        for holder in np.flatnonzero(idle) if used > TOLERANCE else ():
            there, onward = times[holder]
            if own[holder, place].sum() < TOLERANCE:
                kind = "never use the arc"
            elif step < there[arc.tail]:
                kind = "are not there yet"
            elif step + arc.transit + onward[arc.head] > worse.horizon:
                kind = "can no longer arrive in time"
            else:
                kind = "cannot fill their share"
            kinds[kind] += used * idle[holder] / idle.sum()
            arcs.add(place)
    return {kind: 100 * each / kinds.total() for kind, each in kinds.items()}, len(arcs)


@pytest.mark.parametrize("seed", range(8))
def test_a_loss_on_many_arcs_is_attributed_to_the_holders_of_idle_shares(seed):
    worse, better = under_both_rules(generate(seed, 4, 3, 4, True))
    said, (percentages, arc_count) = why_less([worse, better]), idle_by_holder(worse, better)
    assert f"shares on {arc_count} arcs lie idle" in said
    printed = {
        int(part): sum(percentages[kind] for kind in kinds.split(" or "))
        for part, kinds in re.findall(r"(\d+)% .*? that (.*?)[,.]", said)
    }
    assert printed, said
    assert list(printed) == pytest.approx(list(printed.values()), abs=1)
    assert max(percentages, key=percentages.get) in said


def test_the_first_example_loses_on_its_one_shared_arc():
    assert why_less(under_both_rules(example_network())) == (
        "Proportional sharing delivers 6 less: at steps 0–1 and 4 a share of x → y lies idle that "
        "flow-dependent sharing puts to use."
    )


def test_the_conclusion_gives_the_result_and_its_reason():
    fixed, varying = under_both_rules(example_network())
    assert conclusion([fixed, varying], 2).startswith(
        "Flow-dependent sharing delivers 24, and proportional sharing 18. Under proportional "
        "sharing, at steps 0–1 and 4 a share of x → y lies idle"
    )
    assert conclusion([fixed], 2) == (
        "Proportional sharing delivers 18 by step 6. It uses 60% of the capacity of x → y, and "
        "leaves 40% idle in unused shares."
    )


@needs_shared
def test_sioux_falls_blames_no_single_arc():
    said = why_less(under_both_rules(case("SiouxFalls-20"), horizon=30))
    assert "→" not in said
    assert "% is reserved for commodities that never use the arc" in said
