"""The sentences and equations about one arc agree with the solution's tables."""

import re
from collections import Counter

import numpy as np
import pytest

from mcf_core import Arc, Commodity, Network, Options, Period, example_network, solve
from mcf_core.captions.arcs import main_users, step_sentence
from mcf_core.captions.equations import equation
from mcf_core.captions.views import who_sends
from mcf_core.examples.generator import generate
from mcf_core.quantities import arc_use, busiest_arcs
from tests.captions.problems import NUMBER, cells, compared, exactly, plain, steps_of, value_of
from tests.cases import network_of

SEEDS = range(40)


def moments(seeds):
    """For the two busiest arcs of each solution: the arc's use, and its flows and shares."""
    crowded = [
        solve(generate(1, 3, 2, 6, True), Options(horizon=7, reclaim=reclaim))
        for reclaim in (False, True)
    ]
    for solution in [*crowded, *(each for seed in seeds for each in compared(seed).values())]:
        flows, shares = cells(solution, "flows"), cells(solution, "shares")
        for arc in busiest_arcs(solution)[:2].tolist():
            use = arc_use(solution, arc, steps_of(solution))
            for step in steps_of(solution).tolist():
                yield solution, use, step, flows[:, arc, step], shares[:, arc, step]


def test_every_number_in_a_step_sentence_is_true():
    checked = Counter()
    for solution, use, step, flow, share in moments(SEEDS):
        arc, said = solution.network.arcs[use.arc], step_sentence(solution, use, step)
        capacity = arc.capacity_at(step)
        assert said.endswith("nothing can enter it.") == (capacity == 0), said
        assert ("narrowed" in said) <= (0 < capacity < arc.capacity), said
        assert ("widened" in said) <= (capacity > arc.capacity), said
        idle = min(np.maximum(share - flow, 0).sum(), capacity - flow.sum())
        facts = {
            rf"({NUMBER}) of the \S+ in use": flow.sum(),
            rf"All ({NUMBER}) in use": flow.sum(),
            rf"gets all ({NUMBER})": capacity,
            rf"of the ({NUMBER})": capacity,
            rf"({NUMBER}) of the \S+ go(?:es)? unused": idle,
            rf"({NUMBER}) of that reclaimed": np.maximum(flow - share, 0).sum(),
            rf"({NUMBER}) reserved in shares": idle,
        }
        for place in range(len(flow)):
            facts[rf"({NUMBER}) by k{place + 1}"] = flow[place]
            facts[rf"k{place + 1} uses <?({NUMBER})"] = flow[place]
            facts[rf"k{place + 1} uses \S+ of a share of <?({NUMBER})"] = share[place]
        # A picture prints three digits of the capacity, and a sum may move the last by one.
        last_place = 10.0 ** (np.floor(np.log10(arc.peak or 1)) - 2)
        for pattern, value in facts.items():
            for number in re.findall(pattern, said):
                assert value_of(number) == pytest.approx(value, abs=1.001 * last_place), said
                checked[re.sub(r"k\d", "k", pattern)] += 1
        if terms := re.findall(rf"({NUMBER}) by k\d", said):
            (total,) = re.findall(rf"({NUMBER})(?: of the \S+)? in use", said)
            assert sum(map(exactly, terms)) == exactly(total), said
        for names in re.findall(
            r"((?:k\d(?:, | and )?)+) (?:is not|are not|could no longer)", said
        ):
            assert not any(flow[int(each) - 1] for each in re.findall(r"\d", names)), said
        if "no rival" in said:
            assert np.count_nonzero(use.weights[:, step]) == 1
        assert re.search(NUMBER, said) or not flow.any(), said
    assert len(checked) == 10, "every kind of statement must occur"


def test_every_equation_can_be_worked_out():
    with_priority = 0
    for solution, use, step, _, share in moments(SEEDS):
        markup = equation(solution, use, step, [])
        pattern = (
            r'sum">k(\d): .*?<span>(.*?)</span><span>(.*?)</span></span> × (\S+) [=≈] (.*?)</span>'
        )
        sums = re.findall(pattern, markup) if share.any() else []
        assert len(sums) >= min(np.count_nonzero(share), 3)
        for commodity, top, bottom, capacity, result in sums:
            terms = [
                np.prod([value_of(factor) for factor in term.split(" × ")])
                for term in (top, *bottom.split(" + "))
            ]
            exact, *_, final = [value_of(each) for each in re.findall(NUMBER, plain(result))] * 2
            worked = terms[0] / sum(terms[1:]) * value_of(capacity)
            assert worked == pytest.approx(exact, rel=3e-3, abs=1e-9), markup
            assert final == pytest.approx(share[int(commodity) - 1], rel=1e-3, abs=1e-9)
            has_priority = solution.network.commodities[int(commodity) - 1].priority != 1
            assert (" × " in top) == has_priority <= ("priority" in markup)
            with_priority += has_priority
        assert ("your own weights" in markup) == (solution.options.weight is not None)
    assert with_priority


def test_the_main_users_add_up():
    checked = 0
    for solution in (each for seed in SEEDS for each in compared(seed).values()):
        arc = int(busiest_arcs(solution)[0])
        said, sent = main_users(solution, arc), cells(solution, "flows")[:, arc].sum(axis=1)
        if users := re.findall(rf"({NUMBER}) by k(\d)", said):
            (total,) = re.findall(rf"carries ({NUMBER})", said)
            assert sum(exactly(number) for number, _ in users) == exactly(total)
            for number, commodity in users:
                assert value_of(number) == pytest.approx(
                    sent[int(commodity) - 1], abs=1e-3 * sent.sum()
                )
            checked += 1
    assert checked > 10


def test_the_first_example_in_words():
    fixed, varying = (
        solve(example_network(), Options(sharing=mode))
        for mode in ("proportional", "flow-dependent")
    )
    fixed_use, use = (arc_use(each, 2, range(7)) for each in (fixed, varying))
    late = "k2 could no longer arrive in time"
    assert step_sentence(fixed, fixed_use, 4) == f"{late}, so its 3 of the 5 go unused."
    assert step_sentence(varying, use, 4) == f"{late}, so k1 gets all 5, and uses 4."
    assert who_sends(varying, 2, use).endswith(
        "k2 alone at steps 0–1; k1 and k2 at steps 2–3; k1 alone at step 4."
    )


def test_a_schedule_shows_in_the_sentence_and_in_the_equation():
    arc = Arc("e1", "s", "t", 6, 1, [Period(1, 1, 0), Period(2, 2, 3)])
    commodities = [Commodity("k1", "s", "t", priority=2), Commodity("k2", "s", "t")]
    solution = solve(Network([arc], commodities, horizon=4))
    use = arc_use(solution, 0, range(5))
    assert step_sentence(solution, use, 1) == "The arc is closed, so nothing can enter it."
    assert step_sentence(solution, use, 2) == (
        "The arc is narrowed from its usual 6. All 3 in use (2 by k1 and 1 by k2)."
    )
    assert "k1: 2 × 6 2 × 6 + 6 × 3 = 2" in plain(equation(solution, use, 2, []))
    assert plain(equation(solution, use, 2, [])).endswith(
        "k1 and k2 start at s, so their path bottleneck would be unlimited. "
        "We use the capacity (6)."
    )


def test_the_weight_of_a_commodity_at_its_source_is_explained_with_its_numbers():
    network = network_of([("a", "s", 9, 0), ("s", "t", 4, 0)], [("a", "t"), ("s", "t")])
    solution = solve(network)
    assert plain(equation(solution, arc_use(solution, 1, [0]), 0, [])).endswith(
        "k2 starts at s, so its path bottleneck would be unlimited. We use the larger of the "
        "capacity (4) and the others' largest path bottleneck (9)."
    )


def test_a_rival_whose_share_is_rounded_away_is_still_a_rival():
    arcs = [
        ("a", "x", 9, 0),
        ("b", "x", 1, 0),
        ("x", "t", 1, 0),
        ("x", "u", 9, 0),
        ("u", "t", 9, 0),
    ]
    options = Options(sharing="flow-dependent", horizon=0, integral=True)
    solution = solve(network_of(arcs, [("a", "t"), ("b", "t")]), options)
    use = arc_use(solution, 2, [0])
    assert use.shares[:, 0].tolist() == [1, 0]
    assert "no rival" not in step_sentence(solution, use, 0)
