"""Lanes, lengths and speeds, in GMNS, OSMnx and plain tables; and the quirks of TNTP."""

import pytest

from tests.formats.samples import TNTP_NET, arcs_of, notices_of, read, refusal

GMNS = "link_id,from_node_id,to_node_id,capacity,length,free_speed,lanes\n1,a,b,600,{},60,{}\n"
CONFIG = "dataset_name,short_length,long_length,speed,crs\ntown,ft,{},{},WGS84\n"


@pytest.mark.parametrize(
    "header",
    [
        "capacity (veh/h/lane)",
        "Capacity per lane per hour",
        "lane_capacity_in_vhc_per_hour",
        "capacity (vphpl)",
        "cap [pcu/hr/ln]",
    ],
)
def test_a_capacity_per_lane_is_multiplied(header):
    reading = read(f"from,to,number_of_lanes,{header}\na,b,3,600\nb,c,,600\n", step_seconds=60)
    assert arcs_of(reading) == [("a", "b", 30, 0), ("b", "c", 10, 0)]
    assert "taken as 1 on 1 arc" in notices_of(reading)


def test_lanes_are_asked_about_where_they_are_unclear():
    assert "--per-lane" in refusal(GMNS.format(5, 2))
    assert arcs_of(read(GMNS.format(5, 2), per_lane=True)) == [("a", "b", 20, 5)]
    assert arcs_of(read(GMNS.format(5, 2), per_lane=False)) == [("a", "b", 10, 5)]
    assert arcs_of(read(GMNS.format(5, 1))) == [("a", "b", 10, 5)]
    assert "no column gives the lanes" in refusal("from,to,capacity per lane\na,b,5\n")
    plain = read("from,to,lanes,capacity\na,b,2,5\n")
    assert arcs_of(plain) == [("a", "b", 5, 0)]
    assert "If it is per lane" in notices_of(plain)


@pytest.mark.parametrize(
    ("length", "config", "minutes"),
    [
        (5, None, 5),
        (5000, None, 5),
        (50, ("km", "kph"), 50),
        (5, ("mile", "mph"), 5),
        (5, ("mi", "km/h"), 9),
        (10560, ("feet", "mph"), 2),
        (7200, ("meter", "m/s"), 2),
    ],
)
def test_gmns_times_from_length_and_speed(length, config, minutes):
    reading = read(GMNS.format(length, 1), *([CONFIG.format(*config)] if config else []))
    assert arcs_of(reading) == [("a", "b", 10, minutes)]
    assert ("does not give both units" in notices_of(reading)) == (config is None)


def test_units_of_length_and_speed_in_headers_cells_and_options():
    def minutes(headers, cells, **options):
        return arcs_of(read(f"from,to,capacity,{headers}\na,b,1,{cells}\n", **options))[0][3]

    assert minutes("Length (m),Speed (km/h)", "3000,60") == 3
    assert minutes("length_in_mile,speed_limit_in_mph", "3,60") == 3
    assert minutes("distance,speed", "3000 m,60 km/h") == 3
    assert minutes("length,speed", "3000,60", length_unit="m") == 3
    assert minutes("length (100 m),speed (km/h)", "30,60") == 3
    assert minutes("length (ft),speed (ft/min)", "3000,1000") == 3
    assert minutes("length (km),speed (km/min)", "6,2") == 3
    assert minutes("length,speed,time", "3000,60,7") == 7
    assert minutes("length,speed", "3,60", columns={"transit": None}) == 0
    assert minutes("length,speed (Mbps)", "3,60") == 0


def test_a_default_capacity_is_per_lane_too():
    for text in ("from,to,lanes,capacity\na,b,3,\n", "from,to,lanes\na,b,3\n"):
        assert arcs_of(read(text, default_capacity=7, per_lane=True)) == [("a", "b", 21, 0)]
        assert "If it is per lane" in notices_of(read(text, default_capacity=7))


@pytest.mark.parametrize(
    ("rows", "lanes"),
    [
        ("1,2,False,4,,False\n2,1,False,4,,True", [2, 2]),
        ("1,2,False,4,,False", [2, 2]),
        ("1,2,True,3,,False", [3]),
        ("1,2,False,3,2,False\n2,1,False,3,2,True", [2, 1]),
        ("1,2,True,\"['3', '2']\",,False", [2]),
        ("1,2,False,,,False", [1, 1]),
    ],
)
def test_openstreetmap_counts_the_lanes_of_both_directions(rows, lanes):
    text = "osmid,u,v,oneway,lanes,lanes:forward,reversed\n7," + rows.replace("\n", "\n7,")
    assert [arc[2] for arc in arcs_of(read(text, default_capacity=1, per_lane=True))] == lanes


def test_absurd_travel_times_are_asked_about_whatever_unit_is_declared():
    files = GMNS.format(5280, 1), CONFIG.format("mile", "mph")
    assert "a typical link would take 88 hours" in refusal(*files)
    assert arcs_of(read(*files, length_unit="ft")) == [("a", "b", 10, 1)]
    assert arcs_of(read(*files, length_unit="mi")) == [("a", "b", 10, 5280)]


def test_dir_flag_is_no_direction():
    reading = read("from_node_id,to_node_id,dir_flag,capacity,transit\na,b,-1,5,1\n")
    assert reading.notices == ("file1: not used for the arcs: 'dir_flag'.",)


def test_a_tntp_connector_of_length_0_and_time_inf_takes_no_time():
    reading = read(TNTP_NET.replace("3\t3.2", "0.0\tinf"))
    assert arcs_of(reading)[1] == ("3", "4", 1000 / 60, 0)
    assert "zone connector" in notices_of(reading)


@pytest.mark.parametrize("gap", ["\t", " "])
def test_the_original_tntp_header_may_say_per_lane(gap):
    header = gap.join(["<ORIGINAL HEADER>~", "from", "to", "capacity (per lane)", "length", "fftt"])
    net = TNTP_NET.replace("<END", f"{header}\n<END")
    assert "is per lane, but no column gives the lanes" in refusal(net)
    assert arcs_of(read(net.replace("\tb\t", "\tlanes\t").replace("0.15", "2")))[0][2] == 60


def test_osmnx_speeds_and_travel_times():
    speeds = ["36", "25 mph", "\"['18', '54']\"", "", "signals"]
    rows = "".join(f"{at},{at + 1},7,1000,{speed}\n" for at, speed in enumerate(speeds))
    reading = read("u,v,osmid,length,maxspeed\n" + rows, default_capacity=1)
    assert [arc[3] for arc in arcs_of(reading)] == [100, 90, 100, 100, 100]
    assert "the median speed, 36 km/h, is given to 2 arcs" in notices_of(reading)
    timed = read("u,v,osmid,capacity,travel_time\n1,2,7,1,125.5\n", step_seconds=60)
    assert arcs_of(timed)[0][3] == 3


@pytest.mark.parametrize("header", ["drive_time", "Walking time (min)", "time_car", "fftt_am"])
def test_the_only_time_is_the_transit_time(header):
    reading = read(f"from,to,capacity,{header},start_time\na,b,1,4,8\n")
    assert arcs_of(reading) == [("a", "b", 1, 4)]
    assert f"'{header}' is read as the transit" in notices_of(reading)


def test_tntp_closed_links_placeholder_capacities_and_daily_ones():
    closed = read(TNTP_NET.replace("3.2", "Inf"))
    assert [arc.id for arc in closed.network.arcs] == ["e1", "e3", "e4"]
    assert "closes a link: left out 1 arc, the first in line 9" in notices_of(closed)
    assert "all capacities are 1" in notices_of(
        read("<END OF METADATA>\n1 2 1 3 5 ;\n2 3 1.0 1 2 ;\n")
    )
    assert "all capacities are 1" not in notices_of(closed)
    assert "Philadelphia" in notices_of(closed)
    daily = read(TNTP_NET, capacity_unit="day")
    assert arcs_of(daily)[0][2] == 1800 / 1440
    assert "Philadelphia" not in notices_of(daily)


@pytest.mark.parametrize(
    "text", ["Node X Y\n1 7 8 ;\n", "node\tx\ty\n\n1\t7\t8;\n", "node x y\n1 7 8\n"]
)
def test_tntp_node_files_with_and_without_semicolons(text):
    assert read(TNTP_NET, text).network.nodes[0].y == 8


def test_times_that_are_speed_over_length_get_a_notice_and_a_way_out():
    text = (
        "<NUMBER OF LINKS> 2\n<END OF METADATA>\n"
        "~ init_node term_node capacity length free_flow_time speed ;\n"
        "1 2 600 2 15 30 ;\n2 3 600 0.5 60 30 ;\n"
    )
    assert '(--column "speed=speed")' in notices_of(read(text))
    assert arcs_of(read(text, columns={"speed": "speed"})) == [("1", "2", 10, 4), ("2", "3", 10, 1)]
    assert "upside down" not in notices_of(read(text.replace(" 15 ", " 4 ").replace(" 60 ", " 1 ")))


@pytest.mark.parametrize(
    ("rows", "capacities"),
    [
        ("a,b,primary,,,4", [1400, 1400]),
        ("a,b,primary,,,4\nb,a,primary,,,4", [1400, 1400]),
        ("a,b,motorway,,,2", [1400]),
        ("a,b,primary,roundabout,,2", [1400]),
    ],
)
def test_an_empty_oneway_means_what_it_does_in_openstreetmap(rows, capacities):
    text = f"u,v,highway,junction,oneway,lanes\n{rows}"
    reading = read(text, default_capacity=700, per_lane=True)
    assert [arc.capacity for arc in reading.network.arcs] == capacities
    assert "'oneway' is empty for" in notices_of(reading)


def test_an_empty_oneway_elsewhere_is_false_unless_false_is_written_out():
    text = "from,to,oneway,capacity\na,b,,5\nb,c,{},5\n"
    assert [arc[:2] for arc in arcs_of(read(text.format("yes")))] == [
        *map(tuple, ("ab", "ba", "bc"))
    ]
    assert "row 2: direction ('oneway') is empty" in refusal(text.format("no"))
    assert len(arcs_of(read(text.format("no"), two_way=False))) == 2
