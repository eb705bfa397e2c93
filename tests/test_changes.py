"""Applying the changes of a what-if, and writing them into a link."""

import random

import pytest

from mcf_core import Arc, Commodity, InputError, Network, Options, Period, solve
from mcf_core.changes import (
    MOST_CHANGES,
    NewCapacity,
    NewDemand,
    NewPriority,
    NewTransit,
    ReversedLanes,
    added,
    with_changes,
)
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.formats.change_links import read_changes, write_changes
from mcf_core.network import real_arcs

NETWORK = examples()[FIRST].network


def random_change(rng, network):
    arcs = tuple(
        arc.id
        for arc in rng.sample(
            real_arcs(network), min(rng.choice([1, 1, 2]), len(real_arcs(network)))
        )
    )
    commodity, first = rng.choice(network.commodities).name, rng.randrange(5)
    steps = rng.choice([(0, None), (0, None), (first, None), (first, first + rng.randrange(4))])
    choices = [
        NewCapacity(arcs, 0.0, *steps),
        NewCapacity(arcs, rng.choice([0.5, 1 / 3, 2.0, 7.0, 40.0]), *steps),
        NewCapacity(arcs, 40.0, *steps),
        NewTransit(arcs, rng.randrange(4)),
        NewPriority(commodity, rng.choice([0.25, 3.0])),
        NewDemand(commodity, rng.choice([None, 0.0, 2.5])),
    ]
    if all(arc.reversible for arc in network.arcs if arc.id in arcs):
        choices.append(ReversedLanes(arcs, tuple(rng.choice([1.0, 1 / 3]) for _ in arcs)))
    return rng.choice(choices)


@pytest.mark.parametrize("seed", range(30))
def test_at_each_step_the_last_change_that_covers_it_sets_the_capacity(seed):
    rng = random.Random(seed)
    network = Network([Arc("e", "s", "t", 5, schedule=[Period(2, 4, 1), Period(9, None, 7)])])
    expected, changes = [5, 5, 1, 1, 1, 5, 5, 5, 5] + [7] * 11, []
    for capacity in (10, 11, 12):
        first = rng.randrange(1, 10)
        last = rng.choice([None, first + rng.randrange(6)])
        changes.append(NewCapacity(("e",), capacity, first, last))
        for step in range(first, 20 if last is None else last + 1):
            expected[step] = capacity
    (arc,) = with_changes(network, changes).arcs
    assert [arc.capacity_at(step) for step in range(20)] == expected


def test_the_worked_example_under_each_kind_of_change():
    def values(*changes, **options):
        return solve(with_changes(NETWORK, changes), Options(**options)).values["value"].tolist()

    # The shares of x → y are 2 : 3, used at steps 2 to 4 by k1 and 0 to 3 by k2.
    assert values(NewCapacity(("e3",), 0, 1, 2)) == [4, 6]
    assert values(NewCapacity(("e1",), 6)) == [7.5, 10]
    assert values(NewTransit(("e1",), 0)) == [10, 12]
    assert values(NewPriority("k1", 6)) == [12, 4]
    assert values(NewDemand("k2", 5), limit_to_demand=True) == [6, 5]
    assert values(ReversedLanes(("e1",), (1,))) == [0, 20]


def test_widening_an_arc_does_not_lift_its_closure():
    closure, wider = NewCapacity(("e3",), 0, 1, 2), NewCapacity(("e3",), 9)
    scheduled = with_changes(NETWORK, [closure])
    for network in (with_changes(NETWORK, [closure, wider]), with_changes(scheduled, [wider])):
        assert [network.arcs[2].capacity_at(step) for step in range(4)] == [9, 0, 0, 9]
    busy = with_changes(NETWORK, [NewCapacity(("e3",), 7, 1, 2)])
    assert with_changes(busy, [NewCapacity(("e3",), 0)]).arcs[2].peak == 0


def test_closing_an_arc_also_closes_the_lanes_that_it_has_reversed():
    changes = [ReversedLanes(("e3",), (0.4,)), NewCapacity(("e3",), 0, 1, 2)]
    arcs = with_changes(NETWORK, changes).arcs
    assert (arcs[-1].tail, arcs[-1].head) == ("y", "x")
    assert [[arc.capacity_at(step) for step in (0, 1)] for arc in (arcs[2], arcs[-1])] == [
        [3, 0],
        [2, 0],
    ]


def test_a_change_replaces_an_earlier_one_of_the_same_thing():
    wider, closed = NewCapacity(("e1",), 6), NewCapacity(("e1",), 0, 1, 2)
    assert added([wider, closed], NewCapacity(("e1",), 8)) == (closed, NewCapacity(("e1",), 8))
    many = [NewCapacity(("e1",), 0, step, step) for step in range(MOST_CHANGES)]
    with pytest.raises(InputError, match="Remove one"):
        added(many, wider)


@pytest.mark.parametrize("seed", range(20))
def test_changes_come_back_from_a_link_whatever_the_names(seed):
    names = ["a b", "c,d", "e:f", "100%", "g+h", "ü→"]
    network = Network(
        [Arc(name, "s", "t", 1) for name in names], [Commodity(name, "s", "t") for name in names]
    )
    rng, changes = random.Random(seed), ()
    for _ in range(6):
        changes = added(changes, random_change(rng, network))
    assert read_changes(write_changes(changes)) == changes


def test_the_documented_form_of_a_link():
    assert read_changes("close:e3 e4:10-20,capacity:e1:6:3-,reverse:e2,demand:k1:none") == (
        NewCapacity(("e3", "e4"), 0, 10, 20),
        NewCapacity(("e1",), 6, 3, None),
        ReversedLanes(("e2",), (1,)),
        NewDemand("k1", None),
    )


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("shut:e3", "not understood"),
        ("close:", "not understood"),
        ("close:e3:a-b", "not understood"),
        ("reverse:e1 e2:0.5", "not understood"),
        ("close:e9", "no arc 'e9'"),
        ("close:e3:5-2", "before it begins"),
        ("capacity:e3:-1", "Arc 'e3': capacity is -1"),
        ("capacity:e3:nan", "capacity is nan"),
        ("transit:e3:1.5", "whole number"),
        ("reverse:e3:2", "from 0 to 1"),
        ("priority:k1:0", "above 0"),
        ("demand:k7:3", "no commodity 'k7'"),
    ],
)
def test_a_bad_change_is_named(text, complaint):
    with pytest.raises(InputError, match=complaint):
        with_changes(NETWORK, read_changes(text))
