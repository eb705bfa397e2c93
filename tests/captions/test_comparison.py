"""What Compare says about who is starved, passed demands, bottlenecks and cuts is true."""

import re

import numpy as np
import pytest

from mcf_core import Commodity, Options, example_network, solve
from mcf_core.analysis.comparison import arc_dual_values, idle_capacity
from mcf_core.captions import comparison
from mcf_core.captions.answers import bottleneck, cut_by_arc, cut_sum, main_bottlenecks, wider_arc
from mcf_core.captions.names import arc_name
from mcf_core.captions.views import over_demand_remark
from mcf_core.examples.generator import generate
from mcf_core.network import real_arcs
from mcf_core.quantities import given_network
from tests.captions.problems import (
    NUMBER,
    cells,
    compared,
    exactly,
    in_every_mode,
    steps_of,
    value_of,
)
from tests.cases import network_of

SEEDS = range(60)


def test_exactly_those_who_get_nothing_are_named():
    starved_somewhere = 0
    crowded = [
        in_every_mode(generate(seed, 3, 2, 5, False), Options(horizon=6)) for seed in range(8)
    ]
    for solutions in [*map(compared, SEEDS), *crowded]:
        sentences = comparison.who_is_starved(solutions).split(". ")
        for solution in solutions.values():
            title = solution.options.mode.title.lower()
            about = [
                each
                for each in sentences
                if "even alone" in each or (title in each.lower() and "nothing to" in each)
            ]
            starved = solution.values.query("value < 1e-11 and demand != 0")["commodity"]
            assert set(re.findall(r"k\d", " ".join(about))) == set(starved), sentences
        starved_somewhere += any("nothing to" in each for each in sentences)
    assert starved_somewhere > 5


def test_the_worst_served_commodity_and_the_fair_fraction_are_true():
    checked = 0
    for solutions in map(compared, SEEDS):
        wishes = solutions["fair"].wishes.set_index("commodity")["wish"]
        parts = [
            each.values.set_index("commodity")["value"] / wishes for each in solutions.values()
        ]
        for key, own in zip(solutions, parts, strict=True):
            said = comparison.who_is_starved(solutions, key)
            for name, part in re.findall(rf"worst-served commodity is “(k\d).*? ({NUMBER})%", said):
                assert own.min() == pytest.approx(value_of(part) / 100, rel=6e-3) == own[name]
                checked += 1
        for said in comparison.cost_of_fairness(solutions)[:1]:
            (part,) = re.findall(rf"({NUMBER})%", said)
            assert value_of(part) / 100 == pytest.approx(solutions["fair"].fraction, rel=6e-3)
            assert "wish" not in said
    assert checked > 5


def passes_a_limit(solution):
    return bool(
        solution.values.eval("value > demand * 1.00001").any()
        or solution.terminals.eval("value > amount * 1.00001").any()
    )


def test_a_passed_demand_supply_or_need_is_always_mentioned():
    warned = 0
    for solutions in map(compared, SEEDS):
        passed = list(map(passes_a_limit, solutions.values()))
        assert [over_demand_remark(each) is not None for each in solutions.values()] == passed
        warning = comparison.demands_passed(solutions)
        assert (warning is not None) == any(passed)
        assert not (warning and solutions["fair"].options.limit_to_demand)
        warned += any(passed)
    assert warned > 5


def test_a_passed_supply_is_named():
    network = network_of([("a", "t", 5, 0), ("b", "t", 1, 0)], [])
    network = network.replace(commodities=[Commodity("k1", {"a": 2, "b": None}, "t")])
    assert over_demand_remark(solve(network)) == (
        "k1 sends 5 from a, past a supply of 2. Limit to demand is off."
    )


def test_the_bottleneck_is_full_as_often_as_is_said():
    checked = 0
    for best in (compared(seed)["optimal"] for seed in SEEDS):
        if not (prices := arc_dual_values(best)):
            continue
        named, said = main_bottlenecks(best, prices), bottleneck(best, prices)
        assert prices[named[0]] == pytest.approx(max(prices.values()))
        assert max(named) < len(real_arcs(best.network))
        if len(named) > 1:
            continue
        (place,) = named
        assert f"bottleneck is {arc_name(best.network, place)}, which" in said
        capacity = np.array([best.network.arcs[place].capacity_at(step) for step in steps_of(best)])
        load = cells(best, "flows")[:, place].sum(axis=0)
        full = int(((load > 0.999999 * capacity) & (capacity > 0)).sum())
        if best.horizon is None:
            assert ("is full" in said) == bool(full), said
        else:
            assert (re.findall(r"full for (\d+)", said) or ["0"]) == [str(full)], said
        checked += 1
    assert checked > 10


def test_the_river_towns_bottlenecks_are_its_three_bridges():
    best = solve(example_network("river-town"), Options(sharing="optimal"))
    roads = re.findall(r"(\w+) ↔ (\w+)", bottleneck(best, arc_dual_values(best)))
    assert sorted(map(sorted, roads)) == [["Docks", "Ferry"], ["Gate", "Toll"], ["Lock", "Mill"]]


def test_the_advice_names_every_arc_with_the_highest_dual_value():
    best = solve(example_network(), Options(sharing="optimal"))
    assert wider_arc(best, {2: 3, 0: 1}).startswith("Try x → y first: one more unit")
    assert wider_arc(best, {0: 3, 2: 1}).endswith("that commodities share, x → y comes first.")
    assert "share" not in wider_arc(best, {2: 3, 0: 1})
    assert wider_arc(best, {2: 2, 4: 2, 0: 1}).startswith("Try x → y or y → t2 first")


def test_it_is_said_that_the_optimum_meets_every_demand_only_if_it_does():
    said = set()
    for seed in SEEDS:
        best = compared(seed)["optimal"]
        prices, rows = arc_dual_values(best), best.values
        is_said = "meets every demand" in bottleneck(best, prices)
        assert is_said == ("meets every demand" in wider_arc(best, prices))
        is_met = (rows["value"] >= rows["demand"] - 1e-6).all()
        assert is_said == (is_met and not prices)
        said.add(is_said)
    assert said == {True, False}


def test_a_printed_cut_adds_up_to_what_the_commodity_delivers():
    with_terminals = 0
    for solution in (each for seed in SEEDS for each in compared(seed).values()):
        options = solution.options
        if not options.by_rule or options.reclaim or options.as_printed:
            continue
        for commodity, value in enumerate(solution.values["value"]):
            lines, total = cut_sum(solution, cut_by_arc(solution, commodity))
            assert sum(exactly(line.split()[-1]) for line in lines) == exactly(total)
            demand = solution.values["demand"].iloc[commodity]
            if not lines and options.limit_to_demand and value:
                assert value == pytest.approx(demand)
            else:
                assert value_of(total) == pytest.approx(value, rel=1e-3), lines
            for share, steps, term in re.findall(
                r"share (\S+) × (\d+) steps? = (\S+)", " ".join(lines)
            ):
                assert exactly(share) * int(steps) == exactly(term)
            with_terminals += any(re.match("the (supply|need) at", line) for line in lines)
    assert with_terminals


def test_idle_capacity_is_what_the_flows_leave_of_each_arc():
    rows_seen = 0
    for solutions in map(compared, SEEDS):
        rows = idle_capacity(solutions).set_index("arc")
        for solution in solutions.values():
            network, flows = given_network(solution), solution.flows
            for place, arc in enumerate(real_arcs(network)):
                if (name := arc_name(network, place)) in rows.index:
                    steps = steps_of(solution)
                    steps = (
                        steps
                        if solution.horizon is None
                        else steps[steps + arc.transit <= solution.horizon]
                    )
                    capacity = sum(arc.capacity_at(step) for step in steps)
                    load = flows["value"][flows["arc"].isin([arc.id, f"{arc.id} reversed"])].sum()
                    idle = rows.loc[name, solution.options.mode.name]
                    assert idle == pytest.approx(capacity - load, abs=1e-6)
                    rows_seen += 1
    assert rows_seen > 100


def test_a_commodity_that_cannot_arrive_is_not_blamed_on_a_mode():
    network = network_of([("a", "b", 2, 1), ("a", "c", 2, 9)], [("a", "b", 4), ("a", "c", 4)])
    options = Options(horizon=2, limit_to_demand=True)
    solutions = {key: solve(network, options.replace(sharing=key)) for key in ("optimal", "fair")}
    assert comparison.who_is_starved(solutions) == (
        "In this optimal flow, each commodity that can arrive gets all of its demand. "
        "k2 could deliver nothing by step 2, even alone."
    )


def test_of_many_starved_commodities_the_number_is_given():
    network = network_of(
        [("a", "b", 1, 0), ("b", "c", 1, 0)], [("a", "b"), ("b", "c"), *[("a", "c")] * 9]
    )
    said = comparison.who_is_starved(in_every_mode(network, Options(static=True)))
    assert "The optimum gives nothing to 9 commodities, among them “a to c (k3)”, " in said
