"""Each format that programs write, told by its content."""

import json

import networkx as nx
import pytest

from tests.formats import samples
from tests.formats.samples import ARCS, arcs_of, commodities_of, graph, notices_of, read, refusal

WRITERS = {
    "GraphML": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "GML": lambda graph: "\n".join(nx.generate_gml(graph)),
    "edges": lambda graph: json.dumps(nx.node_link_data(graph)),
    "links": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
}


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph, nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("writer", WRITERS)
def test_what_networkx_writes(writer, kind):
    back = [] if kind().is_directed() else [(head, tail, *rest) for tail, head, *rest in ARCS]
    reading = read(("misleading.csv", WRITERS[writer](graph(kind))))
    assert sorted(arcs_of(reading)) == sorted(ARCS + back)


def test_networkx_edge_lists_and_lists_of_rows():
    assert arcs_of(read("a b {'capacity': 4, 'transit': 2}\n")) == [("a", "b", 4, 2)]
    assert arcs_of(read('[{"from": 1, "to": 2, "capacity": 4}]')) == [("1", "2", 4, 0)]


@pytest.mark.parametrize(
    "text",
    [
        '{"EDGES": [{"From": "s", "To": "T", "Capacity": 4}], "Directed": true}',
        '{"Nodes": [{"Id": "s"}, {"ID": "T"}], "Links": [{"Source": "s", "Sink": "T", "CAP": 4}]}',
        '{"Format": "mcf-network", "Arcs": [{"Tail": "s", "HEAD": "T", "Capacity": 4}]}',
        '{"features": [{"properties": {"From": "s", "To": "T", "capacity": 4}}, {}]}',
    ],
)
def test_json_keys_in_any_letter_case(text):
    assert arcs_of(read(text)) == [("s", "T", 4, 0)]


def test_names_in_json_keep_their_letter_case():
    arcs = [{"tail": "S", "head": "T", "Capacity": 4}, {"tail": "S", "head": "T", "capacity": 1}]
    for more in (
        {"Arcs": arcs, "Commodities": [{"Source": {"S": 3}, "Sink": "T"}]},
        {"Edges": arcs, "Demands": {"S": {"T": 3}}},
    ):
        (commodity,) = read(json.dumps(more)).network.commodities
        assert (commodity.sources, commodity.sinks) == (("S",), ("T",))


def test_repeated_labels_and_undeclared_parallel_edges():
    nodes = "".join(f'node [ id {n} label "{label}" ] ' for n, label in enumerate("aab"))
    edges = "edge [ source 1 target 2 capacity 3 ] " * 2
    reading = read(f"graph [ directed 1 {nodes} {edges} ]", commodities=[("1", "b")])
    assert arcs_of(reading) == [("a (1)", "b", 3, 0)] * 2
    assert commodities_of(reading) == [("a (1)", "b", None)]
    assert "several nodes have the label 'a'" in notices_of(reading)


def test_graphml_defaults_and_edges_with_their_own_direction():
    text = """<!DOCTYPE graphml SYSTEM "graphml.dtd"><graphml>
    <key id="c" for="edge" attr.name="capacity"><default>7</default></key>
    <graph edgedefault="undirected"><node id="a"/><node id="b"/>
    <edge source="a" target="b" directed="true"/></graph></graphml>"""
    assert arcs_of(read(text)) == [("a", "b", 7, 0)]


def test_dimacs_names_its_commodity():
    reading = read(samples.DIMACS)
    assert arcs_of(reading) == [("0", "1", 7, 0), ("1", "3", 5, 0), ("0", "3", 2, 0)]
    assert commodities_of(reading) == [("0", "3", None)]


def test_sndlib_text_and_xml_agree():
    reading = read(samples.SNDLIB)
    assert arcs_of(reading) == [("a", "b", 40, 0), ("b", "a", 40, 0)]
    assert commodities_of(reading) == [("b", "a", 12)]
    assert read(samples.SNDLIB_XML).network == reading.network


def test_sndlib_without_installed_capacity_takes_the_first_module():
    reading = read(samples.SNDLIB.replace("40.00", "0.00"))
    assert arcs_of(reading)[0][2] == 155
    assert "first module" in notices_of(reading)


def test_a_tntp_flow_file_is_not_taken_for_trips():
    flows = "From \tTo \tVolume \tCost \n1 \t3 \t4494.6576464564205 \t6.00081623735 \n"
    assert commodities_of(read(samples.TNTP_NET, flows)) == []


def native(**changes):
    arcs = [{"tail": "s", "head": "t", "capacity": 4}, {"tail": "s", "head": "t", "capacity": 1}]
    arcs[1] |= changes.pop("arc", {})
    return json.dumps({"format": "mcf-network", "version": 1, "arcs": arcs} | changes)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (native(version=3), "Update the program"),
        (native(format="other"), "\"format\" is 'other'"),
        (native(arcs={}), "Give a list"),
        (native(arcs=[4]), "arc 1: this is 4"),
        (native(horizon=-1), "horizon is -1"),
        (native(arc={"capacity": None}), "arc 2: capacity is empty"),
        (native(arc={"capacity": True}), "arc 2: capacity is True"),
        (native(arc={"capacity": float("nan")}), "arc 2: capacity is nan"),
        (native(arc={"transit": 1.5}), "arc 2: transit is 1.5"),
        (native(arc={"head": ["t"]}), "arc 2: head is ['t']"),
        (native(nodes=[{"id": "s"}, {"id": "s"}]), "node 2: Two nodes"),
        (native(commodities=[{"source": "s"}]), "commodity 1: sink is empty"),
        (native()[:-9], "line 1, column"),
        ("// roads\n" + native(), "remove comments"),
        ("{}", '"arcs" is missing'),
        (samples.DIMACS.replace("a 1 3 5", "a 1 3"), "line 6"),
        (samples.DIMACS.replace("a 1 3 5", "a 1 9 5"), "line 6"),
        (samples.DIMACS.replace("a 1 3 5\n", ""), "declares 3 arcs, but 2"),
        (samples.DIMACS.replace("n 3 t\n", ""), "one source and one sink"),
        (samples.TNTP_NET.replace("1000", "many"), "line 9: capacity is 'many'"),
        (samples.TNTP_NET.rpartition("\t2\t1\t600")[0], "declares 4 arcs, but 3"),
        (samples.TNTP_TRIPS, "the _net file"),
        (samples.SNDLIB.replace("( a b )", "( a )"), "line 7"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "edge 1: its target is '2'"),
        ("graph [\nnode [ id 1 ]", "line 2"),
        ("<graphml>\n<graph>\n</graphml>", "line 3"),
        ("<html><body/></html>", "neither GraphML nor SNDlib"),
        (b"%PDF-1.7", "a PDF"),
        (samples.zipped({"net.csv": "a,b,1"}), "Unpack it"),
        (" \n", "it is empty"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_fault_is_placed(text, expected):
    message = refusal(text)
    assert message.startswith("file1")
    assert expected in message


def test_a_misspelt_json_field_gets_a_notice():
    assert "'transt'" in notices_of(read(native(arc={"transt": 2})))
