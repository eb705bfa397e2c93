"""Trips, supplies, zones, and commodities with several sources or sinks."""

import json

import pytest

from mcf_core import Commodity, Options, solve
from tests.formats.samples import arcs_of, commodities_of, notices_of, read, refusal, xlsx

HUB = "from,to,capacity,transit\na,h,4,1\nb,h,6,1\nh,c,3,1\nh,d,5,1\n"


def static_value(reading):
    return solve(reading.network, Options(static=True)).value


@pytest.mark.parametrize("header", ["tons", "Passengers per day", "No. of lorries", "cost,TEU"])
def test_the_only_other_amount_is_the_demand(header):
    cost = "9," if "," in header else ""
    trips = f"origin,destination,note,{header}\na,c,x,{cost}1\nb,d,y,{cost}2\n"
    reading = read(HUB, trips, top=1)
    assert commodities_of(reading) == [("b", "d", 2)]
    assert "is read as the demand" in notices_of(reading)


def test_a_sheet_of_trips_needs_no_telling_name():
    arcs = [["from", "to", "capacity"], ["a", "c", 1]]
    book = xlsx(One=arcs, Two=[["origin", "destination", "tons"], ["a", "c", 7]])
    assert commodities_of(read(book)) == [("a", "c", 7)]


def test_trips_without_a_demand_are_not_called_the_largest():
    reading = read(HUB, "origin,destination,cars,lorries\na,c,1,1\nb,d,2,2\n", top=1)
    assert "no column is read as the demand" in notices_of(reading)
    assert "Kept the first 1 of 2 trips" in notices_of(reading)
    assert commodities_of(read(HUB, "origin,destination,distance\na,c,1\n")) == [("a", "c", None)]


@pytest.mark.parametrize(
    "tables",
    [
        ["node,supply\na,4\nb,6\nh,0\nc,-3\nd,-6\n"],
        ["city,Net supply\na,4\nb,6\nc,-3\nd,-6\nTotal,1\n"],
        ["node,demand\na,-4\nb,-6\nc,3\nd,6\n"],
        ["node,x,y,supply,demand\na,0,1,4,\nb,0,0,6,\nc,1,1,,3\nd,1,0,,6\n"],
        ["plant,supply\na,4\nb,6\n", "market,demand\nc,3\nd,6\n"],
    ],
)
def test_supplies(tables):
    reading = read(HUB, *tables)
    assert reading.network.commodities == (Commodity("k1", {"a": 4, "b": 6}, {"c": 3, "d": 6}, 9),)
    assert static_value(reading) == 8
    assert "is a limit only when flows are limited to demand" in notices_of(reading)


def test_an_unlimited_need():
    reading = read(HUB, "node,supply,need\na,4,\nc,,inf\nd,,1\n")
    assert reading.network.commodities == (Commodity("k1", "a", {"c": None, "d": 1}, 4),)


def test_supplies_with_the_other_sign_are_pointed_out_and_can_be_turned():
    amounts = "node,balance\na,-4\nc,4\n"
    assert 'sign of each amount, or read them as the need (--column "need=balance")' in notices_of(
        read(HUB, amounts)
    )
    assert "--two-way" not in notices_of(read(HUB, amounts))
    assert commodities_of(read(HUB, amounts, columns={"need": "balance"})) == [("a", "c", 4)]


TRIP_TABLE = "origin,destination,trips\na,c,2\nb,d,1\na,d,5\na,c,1\n"


def test_trips_by_origin():
    network = read(HUB, TRIP_TABLE, by_origin=True).network
    assert network.commodities == (
        Commodity("from a", "a", {"c": 3, "d": 5}),
        Commodity("from b", "b", "d", 1),
    )
    assert network.note == ""


def test_the_largest_trips_are_kept_before_they_are_grouped_and_the_network_says_so():
    network = read(HUB, TRIP_TABLE, by_origin=True, top=2).network
    assert network.commodities == (Commodity("from a", "a", {"c": 2, "d": 5}),)
    assert network.note == "The 2 largest of 4 trips were kept. That is 77.8% of the demand."


def test_a_blank_demand_is_not_among_the_largest():
    assert commodities_of(read(HUB, "origin,destination,trips\na,c,\nb,d,1\n", top=1)) == [
        ("b", "d", 1)
    ]


def test_a_priority_column():
    reading = read(HUB, "name,source,sink,Priority\nambulances,a,c,3\ncars,b,d,\n")
    assert [each.priority for each in reading.network.commodities] == [3, 1]
    assert "a larger number gets a larger share" in notices_of(reading)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("a,c,0", "priority is '0'. Give a number above 0"),
        ("a: -1; b,c,1", "the supply of 'a' is -1"),
        ("a: x; b,c,1", "source: 'x' is not a number"),
        ("a; a,c,1", "source: 'a' is listed twice"),
        ("a; b,b,1", "'b' is both a source and a sink"),
        ("a; z,c,1", "the source 'z' is not a node"),
    ],
)
def test_a_faulty_terminal_or_priority_is_named_with_its_row(row, message):
    refused = refusal(HUB, f"source,sink,priority\n{row}\n")
    assert refused.startswith("file2, row 2: ")
    assert message in refused


@pytest.mark.parametrize(
    "table",
    [
        "product,node,supply\noats,a,4\noats,c,-4\nrye,a,2\nrye,d,-2\n",
        "commodity,location,b\noats,a,4\noats,c,-4\nrye,a,2\nrye,d,-5\n",
        "node,oats,rye\na,4,2\nc,-4,\nd,0,-2\n",
    ],
)
def test_supplies_by_commodity(table):
    reading = read(HUB, table)
    assert commodities_of(reading) == [("a", "c", 4), ("a", "d", 2)]
    assert [each.name for each in reading.network.commodities] == ["oats", "rye"]


def test_supplies_that_give_no_commodity_say_so():
    assert "no node has a need" in notices_of(read(HUB, "node,supply\na,4\n"))
    assert "no arc touches 'e'" in notices_of(read(HUB, "node,supply\na,4\ne,-4\n"))
    replaced = read(HUB, "node,supply\na,4\nb,1\nc,-4\n", commodities=[("b", "d")])
    assert len(arcs_of(replaced)) == 4
    assert "'supply' is ignored: these amounts limit nothing" in notices_of(replaced)


def test_dimacs_supplies():
    reading = read("p min 3 2\nn 1 4\nn 3 -4\na 1 2 1 5 9\na 2 3 0 3 9\n")
    assert arcs_of(reading) == [("1", "2", 5, 0), ("2", "3", 3, 0)]
    assert commodities_of(reading) == [("1", "3", 4)]
    assert "'lower' is ignored" in notices_of(reading)


def test_several_sources_that_are_zones_stay_closed_to_through_traffic():
    reading = read(HUB, "node,through\na,no\n", commodities=[(["a", "b"], "d")])
    assert reading.network.commodities == (Commodity("k1", {"a": None, "b": None}, "d"),)
    assert not reading.network.nodes[0].through
    unlimited = HUB.replace("b,h,6", "b,h,inf")
    assert "unlimited (inf) from end to end" in refusal(unlimited, commodities=[(["a", "b"], "h")])
    assert "the source 'x' is not a node" in refusal(HUB, commodities=[(["a", "x"], "d")])


@pytest.mark.parametrize(
    "more",
    [
        {"demands": [{"source": 0, "target": 1, "value": 3}]},
        {"graph": {"demands": {"0": {"1": 3, "0": 0}}}},
        {"graph": {"commodities": [[0, 1, 3]]}},
        {"trips": [{"from": "Ash", "to": "Cole", "tons": 3}]},
    ],
)
def test_demands_in_node_link_json(more):
    nodes = [{"id": 0, "name": "Ash"}, {"id": 1, "name": "Cole"}]
    links = [{"source": 0, "target": 1, "capacity": 5}]
    text = json.dumps({"directed": True, "nodes": nodes, "links": links, "paths": [1]} | more)
    assert commodities_of(read(text)) == [("Ash", "Cole", 3)]
    assert notices_of(read(text)).count("the field") == 1


LINKS = "link_id,from_node_id,to_node_id,capacity\n1,10,1,3\n2,11,1,4\n3,1,2,90\n4,2,20,30\n"
ZONES = "node_id,zone_id\n1,\n2,\n10,1.0\n11,1.0\n20,2.0\n"
TRIPS = "o_zone_id,d_zone_id,volume\n1,2,500\n1,1,9\n"


def test_a_zone_of_several_nodes():
    reading = read(LINKS, ZONES, TRIPS, "zone_id,name,x_coord,y_coord\n1,north,0,0\n")
    assert reading.network.commodities == (Commodity("k1", {"10": None, "11": None}, "20", 500),)
    assert static_value(reading) == 7


def test_zones_are_not_nodes():
    assert "zones are not nodes" in refusal(LINKS, TRIPS)
    assert "row 4: no node lies in the zone '3'" in refusal(LINKS, ZONES, TRIPS + "1,3,5\n")
    unclear = read(LINKS, ZONES, "origin,destination,volume\n1,2,5\n")
    assert commodities_of(unclear) == [("1", "2", 5)]
    assert "For zones, head them" in notices_of(unclear)


TWO_SOURCES = "from,to,capacity\na,t,5\nb,t,5\n"


@pytest.mark.parametrize(
    "tables",
    [
        ["node,type,amount\na,source,2\nb,Source,9\nt,sink,20\n"],
        ["node,supply,need\na,2,-\nb,9,-\nt,-,20\n"],
        ["node,net supply,net demand\na,2,\nb,9,\nt,,20\n"],
        ["plant,supply\na,2\nb,9\n\nmarket,demand\nt,20\n"],
        [("supply.csv", "node,amount\na,2\nb,9\n"), ("demand.csv", "node,amount\nt,20\n")],
    ],
)
def test_supplies_and_needs_in_other_layouts(tables):
    (commodity,) = read(TWO_SOURCES, *tables).network.commodities
    assert (commodity.supplies, commodity.sink, commodity.demand) == ((("a", 2), ("b", 9)), "t", 11)


def test_a_sink_without_an_amount_is_unlimited():
    reading = read(TWO_SOURCES, "node,role,supply\na,source,2\nb,junction,\nt,sink,\n")
    assert commodities_of(reading) == [("a", "t", 2)]


def test_each_column_of_a_series_of_supplies_is_a_commodity():
    reading = read(TWO_SOURCES, "node,supply_k,supply_l\na,2,0\nb,0,9\nt,-2,-9\n")
    assert commodities_of(reading) == [("a", "t", 2), ("b", "t", 9)]


def test_priorities_in_words_are_said_to_have_no_effect():
    reading = read(TWO_SOURCES, "name,source,sink,priority\nk,a,t,high\nl,b,t,low\n")
    assert "'priority' is ignored: all commodities have the same priority" in notices_of(reading)


@pytest.mark.parametrize(("one", "two"), [("1,0", "2,0"), ("1.000e+00", "2.000e+00")])
def test_ids_saved_as_floats_meet_whole_ones(one, two):
    arcs = f"from;to;capacity\n{one};{two};5\n"
    assert commodities_of(read(arcs, "source,sink,demand\n1,2,9\n")) == [("1", "2", 9)]
    assert commodities_of(read(arcs, commodities=[("1", "2")])) == [(one, two, None)]
