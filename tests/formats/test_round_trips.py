"""What is exported or converted comes back as the same network."""

import io
import json
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcf_core import Arc, Commodity, InputError, Network, Node, Period
from mcf_core.formats import ReadWarning, export, read_network, write_network
from mcf_core.formats.interchange import from_frames, from_networkx, to_frames, to_networkx
from mcf_core.formats.native import from_dict, settings_of, to_dict
from mcf_core.formats.writers import templates
from tests.formats.samples import NETWORK, read

KINDS = ["json", "csv", "xlsx", "graphml"]
AWKWARD = [
    *(
        "=1+1",
        "'=1",
        "-",
        "+1",
        "@a",
        "007",
        "7",
        "7.0",
        "NA",
        "null",
        "1,5",
        "inf",
        "TRUE",
        "#N/A",
    ),
    *(
        " a",
        "a ",
        "a",
        "a\nb",
        "a\r\nb",
        "a\tb",
        'say "a"',
        "a;b;1",
        "e\u0301",
        "é",
        "\0",
        "\ufeff",
    ),
    *("a: 1", "a;", '"a"', "a: 1; 7"),
    *("<img src=x onerror=y>", "![a](b)", "$x$", "\\input{a}", "\\u{20}", "_x000D_", "<r>a</r>"),
    *(
        "Total",
        "source",
        "sink",
        "# a",
        "% a",
        "(a)",
        "a -> b",
        "graph [",
        "北京 🚌",
        "units",
        "n1",
    ),
]
names = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=6).filter(str.strip)
amounts = st.floats(0, 1e12) | st.sampled_from([0, 1.234, 1000, 1 / 3, 1e-6, 1e100])


@st.composite
def schedules(draw):
    starts = sorted(draw(st.sets(st.integers(0, 50), max_size=3)))
    ends = [draw(st.integers(first, later - 1)) for first, later in pairwise(starts)]
    ends += [draw(st.none() | st.integers(50, 99))]
    return [Period(*steps, draw(amounts)) for steps in zip(starts, ends, strict=False)]


@st.composite
def networks(draw):
    network = draw(plain_networks())
    if draw(st.booleans()):
        return network

    def end(nodes):
        return (
            {node: draw(st.none() | amounts) for node in nodes} if draw(st.booleans()) else nodes[0]
        )

    commodities = []
    for each in network.commodities:
        nodes = draw(st.permutations([node.id for node in network.nodes]))
        cut, priority = draw(st.integers(1, len(nodes) - 1)), draw(st.sampled_from([1, 0.1, 3]))
        commodities += [
            Commodity(each.name, end(nodes[:cut]), end(nodes[cut:]), each.demand, priority)
        ]
    return network.replace(
        arcs=[
            replace(a, schedule=draw(schedules()), reversible=draw(st.booleans()))
            for a in network.arcs
        ],
        commodities=commodities,
        unlimited=draw(st.none() | amounts),
        note=draw(st.just("") | names),
    )


@st.composite
def plain_networks(draw):
    ids = draw(st.lists(names, min_size=2, max_size=5, unique=True))
    places = st.tuples(st.floats(-1e6, 1e6), st.floats(-1e6, 1e6)) | st.just((None, None))
    nodes = [Node(id, *draw(places), draw(st.booleans()), draw(st.booleans())) for id in ids]
    labels, ends = st.lists(names, max_size=4, unique=True), st.sampled_from(ids)
    arcs = [
        Arc(id, draw(ends), draw(ends), draw(amounts), draw(st.integers(0, 10**9)))
        for id in draw(labels)
    ]
    commodities = [
        Commodity(name, *draw(st.permutations(ids))[:2], draw(st.none() | amounts))
        for name in draw(labels)
    ]
    horizon = draw(st.none() | st.integers(0, 99))
    units = draw(st.sampled_from([(None, 1), (60, 60), (7, 3600 / 7), (None, 2)]))
    return Network(arcs, commodities, nodes, draw(names), horizon, *units)


@settings(max_examples=60)
@given(networks())
def test_any_network_comes_back(network):
    for kind in ("json", "csv", "graphml"):
        reading = read(export(network, kind))
        assert reading.network == network
        assert [notice for notice in reading.notices if "are two nodes" not in notice] == []
    assert from_dict(json.loads(json.dumps(to_dict(network)))) == network
    assert from_frames(*to_frames(network), **settings_of(network)) == network
    assert from_networkx(to_networkx(network)) == network


@settings(max_examples=15)
@given(networks())
def test_any_network_comes_back_from_excel(network):
    assert read(export(network, "xlsx")).network == network


@pytest.mark.filterwarnings("ignore:.* are two nodes")
@pytest.mark.parametrize("kind", KINDS)
def test_awkward_names_come_back_from_a_file(kind, tmp_path):
    pairs = list(zip(AWKWARD, AWKWARD[::-1], strict=True))
    arcs = [Arc(one, one, other, 0.1 + 0.2) for one, other in pairs]
    trips = [Commodity(one, one, other) for one, other in pairs if one != other]
    for network in (Network(arcs, trips, name="=1+1"), Network()):
        write_network(network, tmp_path / f"saved.{kind}")
        assert read_network(tmp_path / f"saved.{kind}") == network


@pytest.mark.parametrize("kind", KINDS)
def test_files_saved_by_version_1_still_open(kind):
    network = read_network(Path(__file__).parent / "version_1" / f"saved.{kind}")
    assert network == Network(
        [Arc("=1+1", "007", " NA", 2.5, 3), Arc("e2", " NA", "t", 1 / 3)],
        [Commodity("k1", "007", "t", 20), Commodity("k2", " NA", "t")],
        [Node("007", 1.5, -2, through=False), Node("lonely", storage=True)],
        name="saved",
        horizon=6,
        step_seconds=60,
        static_factor=60,
    )


EXTENDED = Network(
    [
        Arc("e1", "a", "t", 4, 1, [Period(3, 5, 0), Period(8, None, 1 / 3)]),
        Arc("e2", "b; c", "t", 2.5, reversible=False),
    ],
    [Commodity("k1", {"a": 10, "b; c": None}, "t", priority=3), Commodity("k2", "a", {"t": 7}, 5)],
    name="saved",
    horizon=6,
    unlimited=99,
    note="The 2 largest of 3 trips were kept.",
)


@pytest.mark.parametrize("kind", KINDS)
def test_files_saved_as_version_2_still_open(kind):
    assert read_network(Path(__file__).parent / "version_2" / f"saved.{kind}") == EXTENDED


def test_version_2_is_written_only_for_an_extension():
    noted = NETWORK.replace(note="The 2 largest of 3 trips were kept.", unlimited=9)
    assert [to_dict(each)["version"] for each in (NETWORK, noted, EXTENDED)] == [1, 1, 2]
    assert b"version,1" in export(noted, "csv")[1]
    assert b"version,2" in export(EXTENDED, "csv")[1]
    assert [len(frame.columns) for frame in to_frames(noted)] == [5, 4, 5]


def test_a_spreadsheet_finds_no_formula_in_an_export():
    network = Network([Arc("=1+1", "@a", "+b", 1)], name="../=x")
    name, data = export(network, "csv")
    assert name == "x.csv"
    assert "'=1+1,'@a,'+b,1,0" in data.decode()


def test_networkx_reads_our_graphml():
    graph = nx.read_graphml(io.BytesIO(export(NETWORK, "graphml")[1]))
    assert nx.maximum_flow_value(graph, "Zürich", "007") == 4.5


def test_the_templates_are_a_network():
    reading = read(*templates().items())
    assert [len(reading.network.arcs), len(reading.network.commodities)] == [3, 2]
    assert reading.notices == ()


def test_paths_that_do_not_work(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv cannot be read"):
        read_network(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_network(tmp_path)
    with pytest.raises(InputError, match="cannot be saved as 'pdf'"):
        write_network(NETWORK, tmp_path / "network.pdf")


def test_notices_become_warnings_at_the_callers_line(tmp_path):
    (tmp_path / "bare.txt").write_text("a b 4", encoding="utf-8")
    with pytest.warns(ReadWarning) as caught:
        read_network(tmp_path / "bare.txt")
    assert "no header" in str(caught[0].message)
    assert caught[0].filename == __file__


def test_edited_frames():
    arcs = pd.DataFrame(
        [["e2", "s", "t", 4, None], [None, None, None, None, None], ["", "s", "t", -1, 2]],
        columns=["id", "tail", "head", "capacity", "transit"],
    )
    with pytest.raises(InputError, match="Arcs table, row 3: capacity is -1") as caught:
        from_frames(arcs)
    assert caught.value.item == ("arcs", 2)
    arcs.loc[2, "capacity"] = 1
    nodes = pd.DataFrame({"id": [None], "storage": [False], "through": [True]})
    assert from_frames(arcs, nodes=nodes).arcs == (
        Arc("e2", "s", "t", 4),
        Arc("e3", "s", "t", 1, 2),
    )


def test_a_plain_networkx_graph():
    graph = nx.Graph([(1, 2, {"lanes": 3}), (2, (0, 1), {})])
    with pytest.warns(ReadWarning):
        network = from_networkx(graph, [(1, (0, 1), 5)], capacity="lanes")
    assert [(arc.tail, arc.capacity) for arc in network.arcs[2:]] == [("2", 3), ("(0, 1)", 3)]
    assert network.commodities == (Commodity("k1", "1", "(0, 1)", 5),)
    assert graph.edges[2, (0, 1)] == {}
