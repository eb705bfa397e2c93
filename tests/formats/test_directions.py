"""However a file says which way a link runs, the arcs follow it."""

import json

import networkx as nx
import pytest

from mcf_core.cli import main
from mcf_core.formats import export
from tests.formats.samples import arcs_of, notices_of, read, refusal

MIXED = [("a", "b", 5, 0), ("b", "c", 4, 0), ("c", "b", 4, 0)]


@pytest.mark.parametrize(
    ("header", "one_way", "both"),
    [
        ("directed", "TRUE", "FALSE"),
        ("isDirected", "1.0", "0.0"),
        ("One-way", "yes", "no"),
        ("oneway", "FT", "B"),
        ("Dir", "1", "0"),
        ("direction", "forward", "both"),
        ("Direction", "->", "<->"),
        ("Type", "Directed", "Undirected"),
        ("kind of road", "one-way", "two-way"),
        ("bidirectional", "no", "yes"),
        ("undirected", "0", "1"),
    ],
)
def test_a_column_of_directions(header, one_way, both):
    reading = read(f"from,to,capacity,{header}\na,b,5,{one_way}\nb,c,4,{both}\n")
    assert arcs_of(reading) == MIXED
    assert f"by '{header}'" in notices_of(reading)
    assert "textbook" in notices_of(reading)


@pytest.mark.parametrize("write", [nx.generate_graphml, nx.generate_gml, None])
def test_directions_in_graph_files(write):
    graph = nx.DiGraph()
    graph.add_edge("a", "b", capacity=5, oneway=True)
    graph.add_edge("b", "c", capacity=4, oneway=False)
    text = "\n".join(write(graph)) if write else json.dumps(nx.node_link_data(graph))
    assert arcs_of(read(text)) == MIXED


@pytest.mark.parametrize("header", ["direction", "oneway"])
def test_minus_one_runs_backwards(header):
    reading = read(f"from,to,capacity,{header}\na,b,5,-1\n")
    assert arcs_of(reading) == [("b", "a", 5, 0)]
    assert "from head to tail" in notices_of(reading)


@pytest.mark.parametrize(
    "headers",
    [
        "capacity,reverse_capacity,time,reverse_time",
        "AB_Capacity,BA_Capacity,AB_Time,BA_Time",
        "cap_ij,cap_ji,time_from_to,time_to_from",
        "Kapazität,Rückkapazität,Zeit,Zeit rück",
        "ABCAP,BACAP,ABTIME,BATIME",
        "cap_fwd,cap_bwd,time_fwd,time_bwd",
        "Capacity (A to B),Capacity (B to A),Time (A to B),Time (B to A)",
        "forward capacity,backward capacity,travel time,return travel time",
    ],
)
def test_a_capacity_and_a_time_each_way(headers):
    reading = read(f"from,to,{headers}\na,b,5,3,1,2\nb,c,4,0,1,\nc,d,-1,2,7,\nd,e,1,-1,0,0\n")
    assert arcs_of(reading) == [
        ("a", "b", 5, 1),
        ("b", "a", 3, 2),
        ("b", "c", 4, 1),
        ("d", "c", 2, 7),
        ("d", "e", 1, 0),
    ]


def test_a_direction_overrules_a_reverse_capacity_with_a_notice():
    reading = read("a_node,b_node,direction,capacity_ab,capacity_ba\na,b,1,5,5\nb,c,-1,,3\n")
    assert arcs_of(reading) == [("a", "b", 5, 0), ("c", "b", 3, 0)]
    assert "'capacity_ba' is not used on 1 one-way link" in notices_of(reading)


def test_a_street_map_that_lists_both_directions_is_not_doubled():
    text = "u,v,oneway,capacity\na,b,False,5\nb,a,False,5\nb,c,False,4\n"
    assert arcs_of(read(text)) == [("a", "b", 5, 0), ("b", "a", 5, 0), *MIXED[1:]]
    assert "counts twice" in notices_of(read("u,v,directed,capacity\na,b,0,5\nb,a,0,5\n"))


def test_the_options_overrule_a_column():
    text = "from,to,capacity,directed\na,b,5,1\nb,c,4,0\n"
    assert len(arcs_of(read(text, two_way=True))) == 4
    assert arcs_of(read(text, two_way=False)) == MIXED[:2]
    assert arcs_of(read(text, columns={"direction": None})) == MIXED[:2]


def test_both_directions_share_a_capacity():
    reading = read("from,to,capacity\na,b,5\nb,c,4\n", shared_capacity=True)
    assert (arcs_of(reading), reading.contraflow) == (MIXED[:2], True)
    assert "solved with contraflow" in notices_of(reading)
    mixed = read("from,to,capacity,directed\na,b,5,1\nb,c,4,0\n", shared_capacity=True)
    assert [arc.reversible for arc in mixed.network.arcs] == [False, True]
    assert not read("from,to,capacity,directed\na,b,5,1\n", shared_capacity=True).contraflow
    assert "Choose one" in refusal("a,b,5\n", shared_capacity=True, two_way=False)


def test_what_is_no_direction():
    compass = read("from,to,capacity,direction\na,b,5,N\nb,c,4,S\n")
    assert arcs_of(compass) == MIXED[:2]
    assert "'direction' is ignored" in notices_of(compass)
    assert "'Type' is ignored" in notices_of(read("u,v,cap,Type\na,b,5,Mixed\nb,c,4,Undirected\n"))
    assert arcs_of(read("from,to,capacity,type\na,b,5,1\nb,c,4,0\n")) == MIXED[:2]
    assert "row 2: direction ('oneway') is 'maybe'" in refusal("u,v,cap,oneway\na,b,5,maybe\n")


def test_a_directed_graph_nested_in_an_undirected_one():
    text = """<graphml><key id="c" for="edge" attr.name="capacity"><default>4</default></key>
    <graph edgedefault="undirected"><node id="a"/><node id="in"><graph edgedefault="directed">
    <node id="b"/><node id="c"/><edge source="b" target="c"/></graph></node>
    <edge source="a" target="b"/></graph></graphml>"""
    assert arcs_of(read(text)) == [("b", "c", 4, 0), ("a", "b", 4, 0), ("b", "a", 4, 0)]


def test_the_two_tables_of_gephi():
    reading = read("Id,Label\na,Ash\nb,Birch\n", "Source,Target,Type,Weight\na,b,Undirected,2\n")
    assert arcs_of(reading) == [("a", "b", 2, 0), ("b", "a", 2, 0)]


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx", "graphml"])
def test_a_saved_network_remembers_that_its_links_are_shared(kind, tmp_path, capsys):
    shared = read("from,to,capacity\na,b,5\nb,c,4\n", shared_capacity=True).network
    saved = tmp_path / "saved"
    saved.write_bytes(export(shared, kind)[1])
    assert read(saved.read_bytes()).network == shared
    assert main(["solve", str(saved), "--commodity", "c", "a", "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["value"] == 4
    assert "needs contraflow" in err
