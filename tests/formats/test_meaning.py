"""Units, unlimited arcs, two-way links and the choice of commodities."""

import pytest

from mcf_core import Options, solve
from mcf_core.formats import export
from mcf_core.formats.tables.unit_names import duration_seconds
from mcf_core.support import limits
from tests.formats.samples import (
    TNTP_NET,
    TNTP_NODES,
    TNTP_TRIPS,
    arcs_of,
    commodities_of,
    notices_of,
    read,
    refusal,
)

REAL = "from,to,capacity (veh/h),time (h)\na,b,1200,0.05\nb,c,1000,0.11\n"


def test_tntp_comes_in_one_minute_steps():
    reading = read(TNTP_TRIPS, TNTP_NODES, TNTP_NET)
    network = reading.network
    assert arcs_of(reading)[:3] == [("1", "3", 30, 2), ("3", "4", 1000 / 60, 4), ("4", "2", 15, 0)]
    assert (network.step_seconds, network.static_factor) == (60, 60)
    assert commodities_of(reading) == [("1", "2", 30.5), ("2", "1", 50)]
    assert [node.through for node in network.nodes] == [False, False, True, True]
    assert (network.nodes[1].x, network.nodes[1].y) == (3.5, -1)
    assert solve(network, Options(static=True)).value == 900 + 600


def test_tntp_times_in_hours_are_recognised_and_can_be_overruled():
    net = "<NUMBER OF LINKS> 2\n<END OF METADATA>\n1 2 600 3 0.05 ;\n2 3 600 12 0.21 ;\n"
    assert [arc[3] for arc in arcs_of(read(net))] == [3, 13]
    assert "look like hours" in notices_of(read(net))
    overruled = read(net, time_unit="min")
    assert [arc[3] for arc in arcs_of(overruled)] == [1, 1]


def test_a_step_converts_times_and_capacities_but_not_a_static_problem():
    reading = read(REAL, step_seconds=30, commodities=[("a", "c")])
    assert arcs_of(reading) == [("a", "b", 10, 6), ("b", "c", 1000 / 120, 14)]
    assert solve(reading.network, Options(static=True)).value == 1000
    assert "one step is 30 s" in notices_of(reading)


def test_without_a_step_a_table_is_not_converted_and_says_so():
    reading = read(REAL.replace("(h)", "(min)"))
    assert arcs_of(reading) == [("a", "b", 1200, 1), ("b", "c", 1000, 1)]
    assert "NOT converted" in notices_of(reading)


@pytest.mark.parametrize("tenths", range(1, 40))
def test_exact_multiples_of_the_step_are_not_rounded_up(tenths):
    assert arcs_of(read(f"a,b,1,{tenths / 10}\n", step_seconds=0.1, time_unit="s"))[0][3] == tenths


def test_clock_times():
    text = "from,to,capacity,time\na,b,1,00:01:06\nb,c,1,00:00:05\n"
    assert [arc[3] for arc in arcs_of(read(text))] == [66, 5]
    assert [arc[3] for arc in arcs_of(read(text, step_seconds=60))] == [2, 1]


def test_a_saved_network_can_be_given_longer_steps():
    saved = export(read(TNTP_NET).network.replace(horizon=60), "json")
    network = read(saved, step_seconds=300).network
    assert (network.arcs[0].capacity, network.arcs[0].transit) == (150, 1)
    assert (network.horizon, network.static_factor) == (12, 12)


def test_lengths_of_a_step():
    assert [*map(duration_seconds, ("30s", "5", "0,5 h", "2 minutes"))] == [30, 300, 1800, 120]


@pytest.mark.parametrize(
    "text",
    [
        "s,a,inf\na,t,4\na,t,2.5\n",
        '{"arcs": [{"tail": "s", "head": "a", "capacity": Infinity}, '
        '{"tail": "a", "head": "t", "capacity": 6.5}]}',
        '{"arcs": [{"tail": "s", "head": "a", "capacity": "inf"}, '
        '{"tail": "a", "head": "t", "capacity": 6.5}]}',
    ],
)
def test_inf_is_the_sum_of_the_finite_capacities(text):
    reading = read(text, commodities=[("s", "t")])
    assert arcs_of(reading)[0][2] == 6.5
    assert "6.5, the sum" in notices_of(reading)
    assert "unlimited (inf) from end to end" in refusal(text, commodities=[("s", "t"), ("s", "a")])


def test_an_unlimited_path_is_one_that_the_commodity_may_take():
    arcs, trip = "from,to,capacity\ns,z,inf\nz,t,inf\ns,t,3\n", "source,sink,demand\ns,t,1\n"
    assert "from 's' to 't' is unlimited" in refusal(arcs, trip)
    assert commodities_of(read(arcs, trip, "node,through\nz,no\n")) == [("s", "t", 1)]
    assert "is unlimited" in refusal(arcs, trip, "node,through\ns,no\n")
    assert "is unlimited" in refusal(arcs, commodities=[("t", "s")], two_way=True)
    assert "every capacity" in refusal("s,t,inf\n")


def test_two_way_links():
    text = "from,to,capacity,transit\na,b,4,1\nb,b,1,1\n"
    assert arcs_of(read(text, two_way=True)) == [
        ("a", "b", 4, 1),
        ("b", "a", 4, 1),
        ("b", "b", 1, 1),
    ]
    assert "--two-way" in notices_of(read(text, commodities=[("b", "a")]))
    assert "--two-way" not in notices_of(read(text, commodities=[("a", "b")]))
    assert len(arcs_of(read("from,to,capacity,two-way\na,b,4,yes\nb,c,1,no\n"))) == 3


def test_top_keeps_the_largest_in_file_order_and_the_earlier_of_equals():
    trips = "from,to,demand\na,b,5\na,c,9\nb,c,5\nb,a,1\n"
    reading = read("from,to,capacity\na,b,1\nb,c,1\n", trips, top=2)
    assert commodities_of(reading) == [("a", "b", 5), ("a", "c", 9)]
    assert [each.name for each in reading.network.commodities] == ["k1", "k2"]
    assert "2 largest of 4 trips, 70.0%" in notices_of(reading)


def test_top_applies_before_the_limit_on_commodities():
    arcs = "from,to,capacity\na,b,1\n"
    trips = "from,to,demand\n" + "a,b,1\n" * (limits.MAX_COMMODITIES + 1)
    assert "--top" in refusal(arcs, trips)
    assert len(commodities_of(read(arcs, trips, top=3))) == 3


def test_faulty_commodities():
    arcs = "from,to,capacity\nBoston,Denver,1\n"
    message = refusal(arcs, "name,source,sink\nk,Boston,denvre\n")
    assert message.startswith("file2, row 2: the sink 'denvre'")
    assert "Did you mean 'Denver'?" in message
    assert "row 2" in refusal(arcs, "name,source,sink,demand\nk,Boston,Boston,1\n")
    assert "row 3: Two" in refusal(arcs, "name,source,sink\n" + "k,Boston,Denver\n" * 2)
    assert "--commodity x Denver" in refusal(arcs, commodities=[("x", "Denver")])


@pytest.mark.parametrize(
    "options",
    [{"top": 0}, {"step_seconds": 0}, {"default_capacity": -1}, {"encoding": "rot13"}],
)
def test_senseless_options_are_refused(options):
    assert next(iter(options)).split("_")[0] in refusal("a,b,1\n", **options)


def test_two_unicode_spellings_in_our_json_are_kept_and_pointed_out():
    reading = read('{"arcs": [{"tail": "K\\u00f6ln", "head": "Ko\\u0308ln", "capacity": 1}]}')
    assert len(reading.network.nodes) == 2
    assert "are two nodes" in notices_of(reading)
