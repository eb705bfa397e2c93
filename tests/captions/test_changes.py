"""The sentences on a what-if, checked against the two solutions' public tables."""

import random
import re
from decimal import Decimal

import pytest

from mcf_core import Options, solve
from mcf_core.captions.changes import balance, outcome
from mcf_core.captions.names import commodity_phrase
from mcf_core.changes import added, with_changes
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.formats.change_links import read_changes
from mcf_core.modes import MODES
from mcf_core.network import real_arcs
from tests.cases import random_extended_network
from tests.test_changes import random_change

NUMBER = r"(\d[\d,]*(?:\.\d+)?(?:e-\d+)?)"


def exact(printed):
    return Decimal(printed.replace(",", "").replace("−", "-"))


def random_what_if(seed):
    rng, network = random.Random(seed), random_extended_network(seed)
    changes = ()
    for _ in range(rng.choice([1, 1, 3])):
        changes = added(changes, random_change(rng, network))
    options = Options(sharing=rng.choice(list(MODES)), horizon=8, limit_to_demand=seed % 2 == 0)
    return solve(network, options), solve(with_changes(network, changes), options), changes


def capacities(solution):
    arcs = real_arcs(solution.network)
    return [arc.capacity_at(step) for arc in arcs for step in range(20)]


@pytest.mark.slow
def test_every_statement_is_true_and_the_printed_numbers_add_up():
    kinds_seen = set()
    for seed in range(150):
        before, after, changes = random_what_if(seed)
        total, details = outcome(before, after, changes)
        gain, printed = after.value - before.value, balance(before, after)
        differences = after.values["value"] - before.values["value"]
        gains = {commodity_phrase(before.network, k): each for k, each in enumerate(differences)}
        # Two units of the last printed place; numbers have three digits of the larger total.
        slack = 0.02 * max(before.value, after.value)
        assert exact(printed.before) + sum(map(exact, printed.gains)) == exact(printed.after)
        assert exact(printed.before) + exact(printed.gain) == exact(printed.after)
        if found := re.search(rf"(cost|add)s? (?:only )?{NUMBER}(?: \w+ the {NUMBER})?", total):
            kinds_seen.add(found[1])
            assert (gain < 0) == (found[1] == "cost")
            assert float(exact(found[2])) == pytest.approx(abs(gain), abs=slack)
            assert float(exact(found[3] or printed.before)) == pytest.approx(
                before.value, abs=slack
            )
        else:
            kinds_seen.add("same")
            assert "the total at" in total
            assert gain == pytest.approx(0, abs=1e-6 * before.value)
        for kind, size, name in re.findall(rf"largest (\w+), {NUMBER}, is to (.+?)\.", details):
            kinds_seen.add(kind)
            extreme = (min if kind == "loss" else max)(gains.values())
            assert gains[name] == pytest.approx(extreme)
            assert (extreme < 0) == (kind == "loss")
            assert float(exact(size)) == pytest.approx(abs(extreme), abs=slack)
        if found := re.search(rf"by step (\d+), {NUMBER} (more|less) has arrived", details):
            kinds_seen.add("timing")
            old, new = (
                each.arrivals.query(f"time <= {found[1]}")["value"].sum()
                for each in (before, after)
            )
            assert (new > old) == (found[3] == "more")
            assert float(exact(found[2])) == pytest.approx(abs(new - old), abs=slack)
        if found := re.search(r"only (added|removed), yet", details):
            sign = 1 if found[1] == "added" else -1
            pairs = zip(capacities(before), capacities(after), strict=True)
            assert all(sign * (new - old) >= 0 for old, new in pairs)
            assert sign * gain < 0
    assert kinds_seen == {"cost", "add", "same", "loss", "gain", "timing"}


def said(text, **options):
    network = examples()[FIRST].network
    changes, options = read_changes(text), Options(**options)
    solutions = solve(network, options), solve(with_changes(network, changes), options)
    return " ".join(outcome(*solutions, changes))


def test_a_wider_arc_that_delivers_less_is_pointed_out():
    assert said("capacity:e1:6") == (
        "Widening s1 → x to a capacity of 6 costs 0.5 of the 18 delivered "
        "under proportional sharing. "
        "The largest loss, 2, is to k2. The largest gain, 1.5, is to k1. "
        "Capacity was only added, yet this rule delivers less. The optimum never would."
    )
    assert "only removed, yet this rule delivers more" in said("close:e1")
    assert "yet" not in said("capacity:e1:6,transit:e2:1")


@pytest.mark.parametrize(
    ("text", "options", "remark"),
    [
        ("priority:k1:3", {"sharing": "optimal"}, "The optima ignore priorities."),
        ("demand:k1:1", {}, "only with the option Limit to demand"),
        ("close:e3:1-2", {"static": True}, "A static problem ignores"),
    ],
)
def test_a_change_that_the_options_make_ineffective_is_explained(text, options, remark):
    sentences = said(text, **options)
    assert "leaves the total at" in sentences
    assert remark in sentences
