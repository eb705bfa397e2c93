"""The Upload panel asks what a file leaves open, and changes the network only when told to."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from mcf_core import Arc, Commodity
from mcf_core.examples import gallery
from mcf_core.formats import ReadOptions, read_files
from mcf_core.formats.reader import grids
from mcf_core.ui.editing import upload, upload_grid
from tests.formats.samples import NETWORK, TNTP_NET, TNTP_TRIPS
from tests.ui.driving import go_to, open_app, text_of

SCRIPT = """
from mcf_core.ui import state
from mcf_core.ui.editing import upload
upload.upload_panel()
upload.download_panel(state.network())
"""


@pytest.fixture(autouse=True)
def apart_from_the_gallery(monkeypatch):
    monkeypatch.setattr(gallery, "example_name", lambda network: None)


def panel(**files):
    app = AppTest.from_string(SCRIPT, default_timeout=60)
    app.session_state["network"] = NETWORK
    app.run()
    uploads = [(name, text.encode(), "text/plain") for name, text in files.items()]
    return app.file_uploader[0].set_value(uploads).run() if uploads else app


def control(controls, label):
    return next(each for each in controls if each.label == label)


def used(app):
    app.button(key="upload-use").click().run()
    assert not app.exception
    return app.session_state["network"]


def test_road_files_with_a_step_and_the_largest_trips():
    app = panel(trips=TNTP_TRIPS, net=TNTP_NET)
    assert "4 nodes, 4 arcs and 2 commodities" in text_of(app)
    assert "--step" not in text_of(app)
    control(app.number_input, "Length of a step").set_value(2)
    control(app.number_input, "Largest trips to keep").set_value(1).run()
    network = used(app)
    assert (network.arcs[0].capacity, network.arcs[0].transit) == (60, 1)
    assert [each.demand for each in network.commodities] == [50]


def test_unknown_columns_are_asked_for_and_the_network_stays_meanwhile():
    app = panel(roads="Da,Verso\n1,2\n")
    assert "no column is recognised" in text_of(app)
    assert app.session_state["network"] == NETWORK
    assert not app.button
    control(app.selectbox, "From (tail)").set_value("Da")
    control(app.selectbox, "To (head)").set_value("Verso")
    control(app.number_input, "Default capacity").set_value(3)
    control(app.toggle, "Links are two-way").set_value(True).run()
    assert [(arc.tail, arc.capacity) for arc in used(app).arcs] == [("1", 3), ("2", 3)]


def test_a_pasted_table_is_read_once(monkeypatch):
    app = panel()
    app.session_state["upload-pasted"] = "s a 4 2\na t 5 1"
    app.run()
    monkeypatch.delattr(upload, "parse_files")
    assert len(used(app).arcs) == 2


def test_many_trips_are_cut_to_twenty_until_the_field_is_cleared():
    app = panel(arcs="from,to,capacity\na,b,1\n", trips="from,to,demand\n" + "a,b,1\n" * 60)
    assert "Kept the 20 largest of 60 trips" in text_of(app)
    control(app.number_input, "Largest trips to keep").set_value(None).run()
    assert len(used(app).commodities) == 60


def test_trips_alone_say_what_is_missing():
    assert "commodities, but no arcs" in text_of(panel(trips=TNTP_TRIPS))


def test_names_stay_text():
    app = panel(roads="from,to,capacity\na,b,![a](b)\n")
    assert r"\!\[a\]\(b\)" in app.error[0].value


def test_a_commodity_added_along_unlimited_arcs_is_refused_until_one_is_finite():
    app = open_app("network")
    app.file_uploader[0].set_value(
        [("a.csv", b"from,to,capacity\ns,a,inf\na,t,5", "text/csv")]
    ).run()
    network = used(app)

    def overview(sink, **changes):
        trips = [Commodity("k1", "s", sink)]
        app.session_state["network"] = network.replace(commodities=trips, **changes)
        return text_of(go_to(app, "overview"))

    assert "from 's' to 'a' is unlimited (inf)" in overview("a")
    assert "Total: 5 " in overview("t")
    assert "Total: 7 " in overview("a", arcs=[replace(network.arcs[0], capacity=7)])


def test_gmns_asks_about_lanes_and_lists_what_is_not_used():
    links = "from_node_id,to_node_id,directed,capacity,lanes,length,free_speed,toll\n"
    app = panel(link=links + "a,b,0,600,2,3,60,1\n")
    assert "unclear whether" in text_of(app)
    control(app.segmented_control, "A capacity holds for").set_value("one lane")
    control(app.selectbox, "Lengths are in").set_value("mi")
    control(app.selectbox, "Speeds are in").set_value("km/h").run()
    assert "not used for the arcs" in text_of(app)
    assert [(arc.capacity, arc.transit) for arc in used(app).arcs] == [(20, 5), (20, 5)]


def test_a_rare_role_is_offered_on_request():
    app = panel(roads="from,to,capacity,ritorno\na,b,4,3\n")
    assert "Reverse capacity" not in [box.label for box in app.selectbox]
    app.checkbox[0].check().run()
    control(app.selectbox, "Reverse capacity").set_value("ritorno").run()
    assert [arc.capacity for arc in used(app).arcs] == [4, 3]


def test_what_the_model_ignores_is_a_warning():
    app = panel(arcs="from,to,lower,upper\na,b,1,4\n", trips="from,to,tons\na,b,2\n")
    assert ["no lower bounds" in box.value for box in app.warning] == [True]
    assert "lower" not in app.info[0].value


def test_one_commodity_for_each_origin_keeps_all_trips_and_limits_to_demand():
    trips = "from,to,demand\n" + "a,b,1\na,c,2\nb,c,3\n" * 20
    app = panel(arcs="from,to,capacity\na,b,1\nb,c,1\n", trips=trips)
    control(app.radio, "Commodities").set_value("one commodity for each origin").run()
    from_a, from_b = used(app).commodities
    assert (from_a.needs, from_b.demand) == ((("b", 20), ("c", 40)), 60)
    assert app.session_state["options"].limit_to_demand


def test_a_shared_capacity_gives_one_arc_and_turns_contraflow_on():
    app = panel(roads="from,to,capacity\na,b,4\n")
    assert not app.radio
    control(app.toggle, "Links are two-way").set_value(True).run()
    assert len(used(app).arcs) == 2
    assert not app.session_state["options"].contraflow
    control(app.radio, "On a two-way link").set_value("both directions share it").run()
    assert len(used(app).arcs) == 1
    assert app.session_state["options"].contraflow


@pytest.mark.parametrize(
    ("content", "is_open"),
    [
        ("from,to,capacity\na,b,4\n", False),
        ("set NODES := s t;\nparam: ARCS: cap :=\n s t 4;\n", True),
        ("3 2 1\n1 2 6 6\n2 3 4 4\n1 3 9\n", True),
        ('{"arcs": [{"tail": "a"}]}', False),
    ],
)
def test_the_grid_opens_for_lines_that_are_refused_or_doubtful(content, is_open):
    assert (
        control(panel(network=content).toggle, "Choose the lines and columns to read").value
        is is_open
    )


def test_the_suggested_lines_are_marked_by_one_click():
    app = panel(network="3 2 1\n1 2 6 6\n2 3 4 4\n1 3 9\n")
    assert "--rows" not in text_of(app)
    app.button[0].click().run()
    network = used(app)
    assert [arc.capacity for arc in network.arcs] == [6, 4]
    assert network.commodities == (Commodity("k1", "1", "3", 9),)


@pytest.mark.parametrize(
    ("label", "capacities"), [("1-3 as arcs and 5", [5, 3]), ("1-5 as arcs", [5, 3, 6])]
)
def test_lines_set_apart_are_commodities_or_arcs_by_one_click(label, capacities):
    app = panel(network="to,from,capacity,time\n2,1,5,0\n3,2,3,0\n\n3,1,6\n")
    next(each for each in app.button if label in each.label.replace("\\", "")).click().run()
    assert [arc.capacity for arc in used(app).arcs] == capacities


def test_the_roles_of_an_example_are_not_applied():
    app = panel(network="1 2 9 5 70\n2 3 9 3 70\n")
    app.button[0].click().run()
    assert "no column of the marked lines has the role capacity" in text_of(app)


@pytest.mark.parametrize(
    ("columns", "step", "capacity"),
    [
        ("capacity (veh/15 min),travel time (min)\ns,t,450,2", 60, 30),
        ("capacity,unit,time (s)\ns,t,7200,veh/h,2", 1, 2),
        ("bandwidth (Mbps),latency (ms)\ns,t,3000,2", 0.001, 3),
        ("capacity (t/day),time (days)\ns,t,9,2", None, 9),
    ],
)
def test_two_different_stated_units_are_converted_from_the_start(columns, step, capacity):
    network = used(panel(roads=f"from,to,{columns}\n"))
    assert (network.step_seconds, network.arcs[0].transit) == (step, 2)
    assert network.arcs[0].capacity == pytest.approx(capacity)


def test_capacities_that_are_not_converted_get_a_warning():
    app = panel(roads="from,to,capacity (veh/h),time\ns,t,600,2\n")
    assert any("NOT converted" in warning.value for warning in app.warning)


def test_closures_are_left_out_only_by_a_click():
    app = panel(roads="from,to,capacity,closed\na,b,4,yes\n")
    assert "seems to close links" in text_of(app)
    control(app.button, "Read it without them").click().run()
    assert "every link is open" in text_of(app)
    assert used(app).arcs == (Arc("e1", "a", "b", 4),)


def test_a_file_without_commodities_asks_for_a_source_and_a_sink():
    app = panel(roads="from,to,capacity,transit\na,b,4,5\n")
    control(app.selectbox, "Source").set_value("a")
    control(app.selectbox, "Sink").set_value("b").run()
    assert "It opens with a horizon of 10 steps." in text_of(app)
    assert used(app).commodities == (Commodity("k1", "a", "b"),)
    assert "This is now the current network" in text_of(app)


def test_tagged_lines_are_marked_by_their_tag_and_a_line_has_one_kind():
    content = b"arc 1 2 4 1\nod 1 3 9\narc 2 3 5 1\nod 2 3 1\n"
    files = [("tagged.txt", content)]
    (grid,), markings = grids(files, ReadOptions()), {}
    for action, kind, lines in (
        ("tick", "commodities", "1-4"),
        ("replace", "arcs", "ARC"),
        ("untick", "commodities", "4-4"),
    ):
        upload_grid.apply_edit(grid, markings, {"action": action, "kind": kind, "lines": lines})
    network = read_files(files, ReadOptions(rows=upload_grid.rows_of(grid, markings))).network
    assert network.arcs == (Arc("e1", "1", "2", 4, 1), Arc("e2", "2", "3", 5, 1))
    assert network.commodities == (Commodity("k1", "1", "3", 9),)
