"""DataFrames and graphs are read as files are, and the public examples run."""

import doctest
import warnings

import networkx as nx
import pandas as pd
import pytest

from mcf_core import InputError, Options, from_frames, from_networkx, read_network, solve
from mcf_core.formats import ReadWarning, interchange, options, reader, rows, writers
from tests.formats.samples import read

pytestmark = pytest.mark.filterwarnings("ignore::mcf_core.formats.ReadWarning")
ROAD = {"capacity (veh/h)": 600, "travel time (min)": 5}
TRIP = pd.DataFrame({"source": ["s"], "sink": ["t"]})


def frame(**columns):
    return pd.DataFrame([{"from": "s", "to": "t"} | columns])


@pytest.mark.parametrize("module", [interchange, options, reader, rows, writers])
def test_the_examples_run(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


def test_real_units_are_converted():
    framed = from_frames(frame(**ROAD), TRIP, step_seconds=60, horizon=10)
    graph = nx.DiGraph([("s", "t", ROAD)], horizon=10)
    assert from_networkx(graph, [("s", "t")], step_seconds=60) == framed
    assert solve(framed).value == 60
    assert solve(framed, Options(static=True)).value == 600


def test_a_column_called_transit_is_in_steps():
    arc = from_frames(frame(**{"capacity (veh/h)": 600}, transit=5), step_seconds=30).arcs[0]
    assert (arc.capacity, arc.transit) == (5, 5)


def test_times_that_are_not_whole_are_rounded_up_with_a_notice():
    with pytest.warns(ReadWarning, match="from 12.4 to 13"):
        framed = from_frames(frame(capacity=4, travel_time=12.4), TRIP)
    graph = nx.DiGraph([("s", "t", {"capacity": 4, "travel_time": 12.4})])
    assert from_networkx(graph, [("s", "t")]) == framed
    assert solve(framed, Options(static=True)).value == 4


def test_a_graph_gives_the_network_and_the_notices_of_its_file():
    graph = nx.DiGraph()
    graph.add_nodes_from([("s", {"demand": -3}), ("a", {"capacity": 1}), ("t", {"demand": 3})])
    graph.add_edge("s", "a", capacity=4, drive_time=1.5, lower=1, oneway=True, toll=2)
    graph.add_edge("a", "t", capacity=5, drive_time=2.0, lower=0, oneway=False, toll=2)
    reading = read(("network", "\n".join(nx.generate_gml(graph))))
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert from_networkx(graph) == reading.network
    notices = [notice.partition(": ")[2] for notice in reading.notices if "labels" not in notice]
    assert [str(each.message).partition(": ")[2] for each in caught] == notices
    assert (reading.network.arcs[0].transit, len(reading.network.commodities)) == (2, 1)


def test_an_undirected_graph_has_no_order_for_a_direction_to_follow():
    with pytest.warns(ReadWarning, match="'oneway' is ignored"):
        network = from_networkx(nx.Graph([("s", "t", {"capacity": 4, "oneway": True})]))
    assert len(network.arcs) == 2


@pytest.mark.parametrize("several", [list, tuple, set])
def test_several_sources(several):
    graph = nx.DiGraph([((0, 0), "t", {"capacity": 4}), (1, "t", {"capacity": 3})])
    network = from_networkx(graph, [(several([(0, 0), 1]), "t"), ((0, 0), "t")])
    assert [set(each.sources) for each in network.commodities] == [{"(0, 0)", "1"}, {"(0, 0)"}]
    assert solve(network, Options(static=True, sharing="optimal")).value == 7


def test_several_sources_in_a_frame():
    arcs = pd.DataFrame({"from": ["a", "b"], "to": ["t", "t"], "capacity": [4, 3]})
    network = from_frames(arcs, pd.DataFrame({"source": [["a", "b"]], "sink": ["t"]}))
    assert solve(network, Options(static=True)).value == 7


@pytest.mark.parametrize("position", [None, 3, "north", ()])
def test_a_position_that_is_none(position):
    graph = nx.DiGraph([("s", "t", {"capacity": 4})])
    graph.nodes["s"]["pos"] = position
    assert from_networkx(graph).nodes[0].x is None


def test_a_list_of_files(tmp_path):
    (tmp_path / "a.csv").write_text("from,to,capacity\ns,t,4\n")
    (tmp_path / "b.csv").write_text("from,to,demand\ns,t,2\n")
    assert read_network(sorted(tmp_path.iterdir())).commodities[0].demand == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: from_frames(pd.DataFrame([{"Da": 1, "Verso": 2}])), "are 'Da' and 'Verso'"),
        (lambda: from_frames(frame(Portata=4)), "are 'from', 'to' and 'Portata'"),
        (lambda: from_networkx(nx.DiGraph([(1, 2, {"Portata": 4})])), "are 'Portata'"),
        (lambda: from_networkx(nx.DiGraph([(1, 2, {"u": 4})]), capacity="cap"), "no column 'cap'"),
        (lambda: from_networkx(nx.DiGraph(), 3), "Give a list"),
        (lambda: from_networkx(nx.DiGraph(), ("s", "t")), "A commodity is 's'"),
        (lambda: from_networkx({"s": "t"}), "Give a NetworkX graph"),
        (lambda: read_network(None), "Give its path"),
        (lambda: read_network("a.csv", commodities=[1, 2]), "as a pair"),
    ],
)
def test_a_mistake_gets_a_message(call, message):
    with pytest.raises(InputError, match=message):
        call()
