"""The text format: typed lines are read, faulty ones are named, and written text reads back."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcf_core import Arc, Commodity, InputError, Network, Node, solve
from mcf_core.examples.gallery import examples
from mcf_core.formats import ReadOptions, read_files, text
from mcf_core.formats.tables.assemble import assemble
from mcf_core.network import Period, real_arcs, real_nodes
from tests.formats import samples

HOMEWORK = """a -> c (3, 1)
b → c (5, 2)
c -> d (4, 1)
d -> e (6, 1)
d -> f (2, 1)

goods 1: from a to e
goods 2: from b to f
T = 8
"""
EXTENDED = Network(
    [
        Arc("bridge", "a", "t", 4, 1, schedule=[Period(3, 5, 0), Period(8, None, 2.5)]),
        Arc("e2", "b", "t", 2, 0, reversible=False),
        Arc("e3", "b", "u", 1, 2),
    ],
    [
        Commodity("people", {"a": 10, "b": None}, {"t": 5, "u": 7.5}, priority=3),
        Commodity("k2", {"b": None}, "t", demand=6),
    ],
    [Node("a"), Node("t", storage=True), Node("b", through=False), Node("u"), Node("alone")],
    horizon=9,
)


def reading_of(typed):
    return assemble([text.read("network.txt", typed)], ReadOptions())


def essence(network):
    """All that the text format holds."""
    nodes = {(node.id, node.storage, node.through) for node in real_nodes(network)}
    return real_arcs(network), network.commodities, nodes, network.horizon


def test_the_homework_opens_as_a_file():
    network = read_files([("homework.txt", HOMEWORK.encode())]).network
    assert [each.name for each in network.commodities] == ["goods 1", "goods 2"]
    assert solve(network).value == pytest.approx(19)


@pytest.mark.parametrize(
    "line",
    [
        *(f"s{arrow}t(2.5,3)" for arrow in ("->", "-->", "=>", "→", "⟶", "–>", " \\to ")),
        "  s  ->\tt   ( 2.5 , 3 ).",
        "t <- s (2.5, 3)",
        "s -> t (2,5; 3)",
        "s -> t (2,5, 3)",
        "s -> t [2.5 3]",
        "s -> t 2.5 3",
        "s -> t: 2,5, 3",
        "s -> t, 2.5, 3",
        "s -> t u=2.5 τ=3",
        "s -> t (transit 3, capacity 2.5)",
        "s -> t: capacity 2.5, transit time 3",
        "> - s -> t (2.5, 3)  # from an email",
        "“s” -> “t” (2.5, 3)",
        "s t 2.5 3",
        "s,t,2.5,3",
        "(s, t, 2.5, 3)",
        "(s, t): 2.5, 3",
        "1. (s,t) = (2.5, 3)",
    ],
)
def test_an_arc_may_be_typed_in_many_ways(line):
    assert reading_of(line).network.arcs == (Arc("e1", "s", "t", 2.5, 3),)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("from s to t", Commodity("k1", "s", "t")),
        ("Oil:FROM s TO t with demand 2,5.", Commodity("Oil", "s", "t", 2.5)),
        ("T: from s to t (demand = 7, priority 2)", Commodity("T", "s", "t", 7, 2)),
        ("k: s to t", Commodity("k", "s", "t")),
        ("k: source s, sink t, demand 4", Commodity("k", "s", "t", 4)),
        ("commodity 1: s -> t", Commodity("commodity 1", "s", "t")),
        ("k: from s (2,5) and a to t", Commodity("k", {"s": 2.5, "a": None}, "t")),
        ("k: from s to a (need 1), t (2), demand 2", Commodity("k", "s", {"a": 1, "t": 2}, 2)),
    ],
)
def test_a_commodity_may_be_typed_in_many_ways(line, expected):
    assert reading_of(f"s -> a (1, 1)\na -> t (1, 1)\n{line}").network.commodities == (expected,)


def test_a_homework_in_running_text_is_read():
    prose = "s→a capacity 3, 1 step; s→t 2, 2 steps, a→t (1,1); "
    prose += "commodities s to t and a to t; horizon 5."
    lines = "s -> a (3, 1)\ns -> t (2, 2)\na -> t (1, 1)\nfrom s to t\nfrom a to t\nT = 5"
    opened = read_files([("network.txt", prose.encode())]).network
    assert opened == reading_of(lines).network
    assert text.with_horizon(prose, 7) == prose.replace("horizon 5", "T = 7")


def test_a_two_way_arrow_gives_both_arcs_with_the_schedule():
    arcs = reading_of("road: a <-> b (4, 2) closed at 3").network.arcs
    closed = [Period(3, 3, 0)]
    assert arcs == (Arc("road", "a", "b", 4, 2, closed), Arc("road-back", "b", "a", 4, 2, closed))


def test_a_missing_transit_time_is_reported():
    (notice,) = reading_of("a -> b (4, 1)\nb -> c (4)").notices
    assert "taken as 0 for 1 arc, the first in line 2" in notice


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("a -> b", "no capacity"),
        ("a -> b 2 steps", "no capacity"),
        ("a -> b (4, w)", "'w'. Give a whole number"),
        ("a -> b (4, 3.9)", "'3.9'. Give a whole number"),
        ("a -> b (-4, 1)", "0 or more"),
        ("a -> b (four, 1)", "'four' is not a number"),
        ("a -> b (1,250)", "one number or two"),
        ("a -> b 3,1", "one number or two"),
        ("a -> b (1,250, 1)", "1250 or 1.25"),
        ("a -> b (2,5,1)", "3 numbers"),
        ("a -> b (4, 1", "not understood"),
        ("a -> b (τ = 1)", "not understood"),
        ("a -> b (4, 1), shut from 3 to 5", "'shut' is not a number"),
        ("a -> b (4, 1), closed from 3 to 5, closed at 4", "overlap"),
        ("a -> b -> c (4, 1)", "more than one arrow"),
        ('"a -> b (4, 1)', "quotation mark"),
        ("(i) a -> b (4, 1)", "has a bracket"),
        ("-> b (4, 1)", "tail is missing"),
        ("5 4 2 8", "not understood"),
        ("s t 9", "not understood"),
        ("commodity 1: s -> t 20", "no arc starts or ends at 't 20'"),
        ("k1: from s to T", "no arc starts or ends at 'T'"),
        ("k1: from s", "the word “to”"),
        ("k1: from s, t to t", "both a source and a sink"),
        ("k1: from s (-1) to t", "supply of 's'"),
        ("k1: from s to t, priority 0", "priority"),
        ("storage: z", "no arc starts or ends at 'z'"),
        ("T = 2.5", "whole number"),
        ("static", "line 1 gives the horizon already"),
        ("x" * 10_001, "longer than"),
    ],
    ids=lambda value: value[:40],
)
def test_a_faulty_line_is_named_with_its_cause(line, fault):
    first = "# no horizon" if line.startswith("T") else "T = 4"
    with pytest.raises(InputError, match=r"network.txt, line 3: ") as caught:
        reading_of(f"{first}\ns -> t (1, 1)\n{line}")
    assert fault in str(caught.value)


@pytest.mark.parametrize("typed", ["a -> b (3,1)", "a -> b u=3 τ=1", "a ⟶ b 3 1", "a b 3 1\nT = 4"])
def test_a_file_is_read_as_the_text_view_reads_it(typed):
    assert read_files([("arcs.txt", typed.encode())]).network.arcs == (Arc("e1", "a", "b", 3, 1),)


def test_every_faulty_line_is_listed():
    typed = "a -> b\na -> c (1, 1)\nfrom a to b\nfrom a to cc\nwhat\r\nT = x"
    assert list(text.parse(typed).errors) == [1, 4, 5, 6]


@pytest.mark.parametrize(
    "other",
    ["a -> b 4 2\nb -> c 1 1", "from,to,capacity\na,b,1", "from to capacity time\na b 1 2", ""],
)
def test_edge_lists_and_tables_are_left_to_their_readers(other):
    assert not text.fits(other)


@pytest.mark.parametrize(
    "network", [EXTENDED, *(each.network for each in examples().values())], ids=lambda n: n.name
)
def test_a_written_network_opens_as_a_file(network):
    back = read_files([("network.txt", text.write(network).encode())]).network
    assert essence(back) == essence(network)


SYNTAX = [
    "from",
    " to ",
    "->",
    "(",
    ")",
    ":",
    ",",
    ";",
    '"',
    "“",
    "#",
    "T = 1",
    " ",
    "\\u{41}",
    "\n",
]
SYNTAX += [
    "static",
    "storage",
    "k1",
    "goods",
    "commodities",
    "horizon",
    "demand",
    "closed",
    "1",
    ".",
    "-",
    "u=",
    "Total",
    "é",
]
NAMES = st.lists(st.sampled_from(SYNTAX) | st.text(max_size=3), min_size=1, max_size=3).map("".join)


@settings(max_examples=150, deadline=None, derandomize=True, report_multiple_bugs=False)
@given(st.lists(NAMES.filter(str.strip), min_size=5, max_size=5, unique=True))
def test_any_name_returns(names):
    tail, head, other, arc, commodity = names
    network = Network(
        [Arc(f"{arc}!", tail, head, 1e-7, 1), Arc(arc, head, tail, 1 / 3)],
        [Commodity(commodity, {tail: 1, other: None}, head), Commodity(other, head, tail)],
        [Node(other, storage=True)],
    )
    back = read_files([("network.txt", text.write(network).encode())]).network
    assert essence(back) == essence(network)


def test_another_horizon_leaves_the_other_lines_as_they_are():
    assert text.with_horizon(HOMEWORK, 12) == HOMEWORK.replace("T = 8", "T = 12")
    assert text.with_horizon("a→b 1 # mine", None) == "a→b 1 # mine\nstatic\n"


@pytest.mark.parametrize("name", ["commodity 1", "Goods A", "k2"])
def test_a_usual_name_of_a_commodity_needs_no_colon(name):
    (commodity,) = samples.read(f"a -> e (3, 1)\n{name} from a to e\n").network.commodities
    assert (commodity.name, commodity.source, commodity.sink) == (name, "a", "e")
