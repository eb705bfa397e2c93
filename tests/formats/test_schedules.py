"""Capacities that change over time, in each way that a file can give them."""

import json

import pytest

from mcf_core import Period
from mcf_core.formats import export
from tests.formats.samples import notices_of, read, refusal


def capacities(reading, steps=6):
    return [[arc.capacity_at(step) for step in range(steps)] for arc in reading.network.arcs]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from,to,period,capacity\na,b,0,4\na,b,1,2\na,b,2,2\na,b,4,0", [4, 2, 2, 2, 0, 0]),
        ("from,to,time_step,capacity\na,b,3,1\na,b,1,4", [4, 4, 4, 1, 1, 1]),
        ("from,to,step,capacity\na,b,,4\na,b,2,0", [4, 4, 0, 4, 4, 4]),
        ("source,target,from_step,to_step,capacity\na,b,,,4\na,b,1,2,0", [4, 0, 0, 4, 4, 4]),
        ("from,to,first,last,capacity\na,b,1,2,3\na,b,4,,5", [0, 3, 3, 0, 5, 5]),
        ("from,to,period,capacity\na,b,0,4\na,b,1-2,0\na,b,from 3,5", [4, 0, 0, 5, 5, 5]),
        ("from,to,valid_from,valid_to,capacity\na,b,0,1,4\na,b,2,,1", [4, 4, 1, 1, 1, 1]),
        ("from,to,time slot,capacity\na,b,0,4\na,b,2,0", [4, 4, 0, 0, 0, 0]),
        ("from,to,capacity,schedule\na,b,4,1-2: 0; 3: 1; from 5: 9", [4, 0, 0, 1, 4, 9]),
    ],
)
def test_a_capacity_by_period(text, expected):
    reading = read(text)
    assert capacities(reading) == [expected]
    assert reading.network.arcs[0].transit == 0


@pytest.mark.parametrize(
    "schedule",
    [
        "closed from 1 to 2, capacity 2,5 at 3, capacity 9 from 5",
        "1 to 2: 0; 3: 2.5; from 5: 9",
        "closed at steps 1–2; capacity 2.5 at step 3; capacity 9 from step 5 on",
        "1-2: closed, 2.5 from step 3 to step 3; from 5: 9",
    ],
)
@pytest.mark.parametrize("layout", ['from,to,capacity,schedule\na,b,4,"{}"', "a -> b (4, 0), {}"])
def test_cells_and_typed_text_take_every_spelling_of_a_schedule(layout, schedule):
    assert capacities(read(layout.format(schedule))) == [[4, 0, 0, 2.5, 4, 9]]


def test_any_column_can_be_picked_as_the_period():
    text = "from,to,t,capacity\na,b,0,4\na,b,1,6\nb,c,0,4\nb,c,1,0\n"
    assert "--column period=" in refusal(text)
    reading = read(text, columns={"period": "t"})
    assert capacities(reading, 3) == [[4, 6, 6], [4, 0, 0]]
    assert "gives 2 links a schedule" in notices_of(reading)


@pytest.mark.parametrize("header", ["period", "start"])
def test_years_are_not_taken_for_steps(header):
    assert "--column period=" in refusal(f"from,to,{header},capacity\na,b,2020,4\na,b,2021,2\n")


def test_a_schedule_follows_lanes_units_and_both_directions():
    text = "from,to,lanes,capacity (veh/h/lane),schedule\na,b,2,600,from 1: 60\n"
    assert capacities(read(text, step_seconds=60, two_way=True), 2) == [[20, 2], [20, 2]]


def test_a_saved_schedule_can_be_given_longer_steps():
    network = read("from,to,capacity,schedule\na,b,4,2 to 5: 1\n").network
    saved = export(network.replace(step_seconds=60), "json")
    assert read(saved, step_seconds=120).network.arcs[0].schedule == (Period(1, 2, 2),)


def test_the_stand_in_for_inf_goes_by_the_peaks():
    network = read("from,to,capacity,schedule\ns,a,inf,\na,t,4,3: 10\na,t,1,\n").network
    assert (network.arcs[0].capacity, network.unlimited) == (11, 11)


def with_schedule(schedule):
    return json.dumps({"arcs": [{"tail": "a", "head": "b", "capacity": 4, "schedule": schedule}]})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,period,capacity\na,b,1,4\na,b,1,2", "row 3: its period overlaps that of row 2"),
        ("from,to,period,capacity\na,b,0,4\na,b,1.5,2", "row 3: period is 1.5"),
        ("from,to,period,capacity\na,b,0,4\na,b,1,", "row 3: capacity is empty"),
        ("from,to,period,capacity,transit\na,b,0,4,1\na,b,1,2,3", "row 3: transit is '3'"),
        ("from,to,capacity,schedule\na,b,4,8:00", "row 2: schedule: '8:00' is not a period"),
        ("from,to,capacity,schedule\na,b,4,1-3: 0; 2-4: 1", "row 2: Arc 'e1': the periods"),
        (with_schedule([{"first": 1, "end": 2, "capacity": 0}]), "arc 1: schedule: {"),
        (with_schedule([{"first": -1, "capacity": 0}]), "arc 1: schedule: a period's first step"),
        (with_schedule([{"first": 1, "capacity": -2}]), "arc 1: The period from step 1: capacity"),
        (with_schedule(3), "arc 1: schedule: this is 3"),
    ],
)
def test_a_faulty_schedule_is_named_with_its_row(text, message):
    assert refusal(text).startswith(f"file1, {message}")


def test_the_rows_of_one_closing_link_are_not_added_up():
    text = "from,to,time,capacity\na,b,0,4\na,b,1,0\na,b,2,4\n"
    assert "--column period=" in refusal(text)
    assert capacities(read(text, columns={"period": "time"}), 4) == [[4, 0, 4, 4]]


def test_the_suggested_columns_give_first_and_last_steps():
    text = "from,to,start_time,end_time,capacity\na,b,0,1,4\na,b,3,4,2\n"
    assert "--column last=" in refusal(text)
    reading = read(text, columns={"period": "start_time", "last": "end_time"})
    assert capacities(reading) == [[4, 4, 0, 2, 2, 0]]


def test_periods_in_minutes_are_not_taken_for_shorter_steps():
    text = "from,to,period (min),capacity (veh/min)\na,b,0,4\na,b,1,0\n"
    assert '(--step "1 min")' in refusal(text, step_seconds=30)
    assert capacities(read(text, step_seconds=60), 2) == [[4, 0]]


def test_a_header_of_step_numbers_is_no_arc():
    assert "no column is recognised as the capacity" in refusal("from,to,0,1,2\na,b,4,0,4\n")
