"""A unit in a header is either wholly understood or asked about."""

import pytest

from tests.formats.samples import arcs_of, notices_of, read, refusal


def table(capacity="capacity", time="time (min)", cells="450,5"):
    return f"from,to,{capacity},{time}\na,b,{cells}\n"


@pytest.mark.parametrize(
    ("header", "per_minute"),
    [
        ("capacity (veh/15 min)", 30),
        ("Capacity [pax/15min]", 30),
        ("capacity_per_15_min", 30),
        ("capacity per 15 minutes (veh)", 30),
        ("capacity (vehicles per quarter hour)", 30),
        ("capacity (veh/0.5 h)", 15),
        ("capacity (m3/30 s)", 900),
        ("capacity (veh/h/direction)", 7.5),
        ("Kapazität (Kfz pro Stunde)", 7.5),
        ("capacity (veh/15 min) (peak)", 30),
        ("capacity（veh/15 min）", 30),
        ("capacityPerHour", 7.5),
        ("capacity (t)", 450),
    ],
)
def test_a_capacity_per_any_length_of_time(header, per_minute):
    network = read(table(capacity=header), step_seconds=60).network
    assert network.arcs[0].capacity == per_minute
    assert per_minute * network.static_factor == pytest.approx(450)


@pytest.mark.parametrize(
    ("header", "minutes"),
    [
        ("time (0.01 h)", 3),
        ("time (1/100 h)", 3),
        ("time [h/100]", 3),
        ("travel time (hundredths of an hour)", 3),
        ("time_in_hundredths_of_an_hour", 3),
        ("time (10 min)", 50),
        ("time (30s)", 3),
        ("time (A to B)", 5),
        ("time (10 min) (peak)", 50),
        ("average time (in minutes)", 5),
    ],
)
def test_a_time_in_any_multiple_of_a_unit(header, minutes):
    assert arcs_of(read(table(time=header), step_seconds=60))[0][3] == minutes


@pytest.mark.parametrize(
    "header",
    [
        "capacity (veh/cycle)",
        "capacity (1000 veh/h)",
        "capacity_15min",
        "15-min capacity",
        "weekly capacity",
    ],
)
def test_an_unclear_capacity_unit_is_asked_about_when_it_must_be_converted(header):
    text = table(capacity=header)
    assert f"the unit of '{header}' is not understood" in refusal(text, step_seconds=60)
    assert arcs_of(read(text, step_seconds=60, capacity_unit="15min"))[0][2] == 30
    assert "is not understood, so its numbers are taken as written" in notices_of(read(text))


@pytest.mark.parametrize(
    "header", ["time (ticks)", "time (h x 100)", "time (min/km)", "time_100_h"]
)
def test_an_unclear_time_unit_is_asked_about(header):
    assert "--time-unit" in refusal(table(time=header), step_seconds=60)
    assert arcs_of(read(table(time=header), step_seconds=60, time_unit="0.2h"))[0][3] == 60


def test_a_unit_with_a_space_among_columns_that_spaces_separate():
    text = "from to capacity (veh/15 min) time (0.01 h)\na b 450 5\n"
    assert arcs_of(read(text, step_seconds=60)) == [("a", "b", 30, 3)]


def test_a_reverse_column_has_its_own_unit():
    rates = read(table("capacity (Gbps)", "reverse capacity (Mbps)", "1,500"))
    assert [arc[2] for arc in arcs_of(rates)] == [1, 0.5]
    text = table(
        "capacity (veh/h),reverse capacity (veh/min)", "time (min),reverse time (s)", "600,5,1,120"
    )
    assert arcs_of(read(text, step_seconds=60)) == [("a", "b", 10, 1), ("b", "a", 5, 2)]
    assert "may have different units" in refusal(text.replace(" (veh/h)", ""))
    speeds = table(
        "capacity,reverse capacity", "length (km),speed (km/h),reverse speed (m/s)", "1,1,6,60,10"
    )
    assert [arc[3] for arc in arcs_of(read(speeds))] == [6, 10]


@pytest.mark.parametrize(
    ("header", "cell"),
    [("time (mm:ss)", "03:00"), ("time (hh:mm)", "0:03"), ("Fahrzeit in Stunden", "0.05")],
)
def test_three_minutes_in_other_spellings(header, cell):
    reading = read(f"from,to,capacity,{header}\na,b,5,{cell}\n", step_seconds=60)
    assert arcs_of(reading) == [("a", "b", 5, 3)]


@pytest.mark.parametrize(
    "headers", ["capacity (kveh/h),time", "Kapazität (Tsd. Kfz/h),Zeit", "capacity,time_100th_hour"]
)
def test_an_abbreviated_factor_is_asked_about(headers):
    assert "is not understood" in refusal(f"from,to,{headers}\na,b,5,1\n", step_seconds=60)


@pytest.mark.parametrize(
    "text",
    [
        "from,to,capacity,unit,time,unit\na,b,600,veh/h,120,s",
        "from,to,capacity,time,time_uom,CapacityUnits\na,b,150,2,min,veh/15 min",
        "von;nach;Kapazität;Einheit;Zeit\na;b;600;Kfz/h;2",
        "from,to,cap_hr,length,length_unit,speed (km/h)\na,b,600,1,mi,60",
        "origen;destino;capacidad horaria;tiempo_seg\na;b;600;120",
        "from,to,capacity (vpd),time\na,b,14400,2",
    ],
)
def test_a_unit_in_a_column_of_its_own_or_in_a_word(text):
    assert arcs_of(read(text, step_seconds=60)) == [("a", "b", 10, 2)]


@pytest.mark.parametrize(
    "text", ["unit,from,to,cap,time\nveh/h,a,b,6,1", "u,v,time,cap,unit\na,b,6,1,s"]
)
def test_a_column_of_units_that_could_belong_to_either_number_is_refused(text):
    assert "Rename it to capacity_unit or time_unit" in refusal(text, step_seconds=60)


def test_a_column_of_mixed_units_is_refused():
    message = refusal("from,to,capacity,unit\na,b,600,veh/h\nb,c,10,veh/min\n")
    assert "row 3: 'unit' is 'veh/min', but 'veh/h' in an earlier row. Convert" in message


@pytest.mark.parametrize(
    "text",
    [
        "von;nach;Kapazität pro Fahrstreifen;Fahrstreifen;Zeit\na;b;2;3;1",
        "origen,destino,capacidad por carril,carriles,tiempo\na,b,2,3,1",
        "nó inicial,nó final,duração,capacidade\na,b,1,6",
        "origen,destino,capacidad_min,capacidad_max,tiempo total\na,b,2,6,1",
        "от,до,время,пропускная способность\na,b,1,6",
        "de;vers;capacité;durée;sens unique\na;b;6;1;oui",
    ],
)
def test_qualified_headers_in_other_languages(text):
    reading = read(text)
    assert arcs_of(reading) == [("a", "b", 6, 1)]
    assert "not used" not in notices_of(reading)
