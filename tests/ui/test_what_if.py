"""The what-if through the app's controls and addresses."""

import pytest

from mcf_core import Options, Solution, example_network, solve
from mcf_core.analysis.closest_flow import closest_flow
from mcf_core.changes import NewCapacity, NewPriority, with_changes
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.examples.generator import generate
from mcf_core.modes import MODES
from mcf_core.ui import chart, solving
from mcf_core.ui.what_if import result
from tests.cases import network_of
from tests.ui.driving import charts, go_to, open_app, panels, text_of
from tests.ui.test_address import opened

ORIGINAL = examples()[FIRST].network


def press(app, label):
    next(each for each in app.button if label in each.label.replace("\\", "")).click().run()
    assert not app.exception, app.exception[0].stack_trace
    return app


def try_change(app, kind=None, target=None, **fields):
    """`fields` go by the first word of their labels."""
    app.button(key="open-what-if").click().run()
    if target:
        next(each for each in app.selectbox if "to change" in each.label).set_value(target).run()
    if kind:
        next(each for each in app.button_group if "Kind" in each.label).set_value(kind).run()
    for word, text in fields.items():
        next(each for each in app.text_input if each.label.startswith(word)).set_value(text)
    return press(app, "Try it")


def outcome(app):
    return next(each.proto.body for each in app.get("html") if "mcf-outcome" in each.proto.body)


def test_changes_add_up_are_removable_and_leave_the_original_alone():
    app = try_change(open_app(), From="1", To="2")
    assert (
        "Closing x → y at steps 1–2 costs 8 of the 18 delivered under proportional sharing."
        in outcome(app)
    )
    assert set(charts(app)) == {"flow-before", "flow-after", "deliveries"}
    try_change(app, target=("commodity", 0), Priority="1,5")
    assert app.session_state["changes"] == (NewCapacity(("e3",), 0, 1, 2), NewPriority("k1", 1.5))
    assert app.query_params["change"] == "close:e3:1-2,priority:k1:1.5"
    assert "Total: 17.5 " in text_of(press(app, "Closing x → y"))
    assert "network-flow" in charts(press(app, "Giving k1"))
    assert app.session_state["network"] == ORIGINAL
    assert "change" not in app.query_params


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"From": "5", "To": "2"}, "Swap the two steps"),
        ({"From": "1.5"}, "From step is 1.5"),
        ({"kind": "Capacity", "Capacity": "wide"}, "is not a number"),
        ({"kind": "Capacity", "Capacity": ""}, "is empty"),
        ({"kind": "Capacity"}, "like that already"),
    ],
)
def test_a_mistake_is_named_and_the_card_stays_open(fields, complaint):
    app = try_change(open_app(), **fields)
    assert complaint in text_of(app)
    assert app.text_input and not app.session_state["changes"]


def test_the_changes_of_a_link_hold_on_every_view_but_not_in_the_editor():
    app = opened(example=FIRST, change="close:e3:1-2")
    assert "Total: 10 " in text_of(app)
    assert "sends 10 " in str(panels(go_to(app, "arc_shares"))["proportional-shares"]["above"])
    assert "4 delivered" in str(charts(go_to(app, "layer_graph")))
    assert charts(go_to(app, "compare"))["total-and-fairness"]["data"][0]["x"] == [10]
    assert "Closing x → y at steps 1–2" in [each.label for each in app.button]
    assert "change=close:e3:1-2" in go_to(app, "share").code[0].value
    assert "18" in text_of(go_to(app, "network"))


def test_a_bad_change_in_a_link_is_explained_and_the_network_still_opens():
    app = opened(example="storage", change="close:e99")
    assert "The what-if in this link was left out. The network has no arc 'e99'." in text_of(app)
    assert app.session_state["network"] == examples()["storage"].network


def test_changes_are_kept_as_a_new_network():
    app = press(opened(example=FIRST, change="capacity:e1:6,reverse:e5"), "Keep as a new network")
    kept = app.session_state["network"]
    assert (kept.name, kept.note) == ("After Figure 1 (what if)", "")
    assert [arc.capacity for arc in kept.arcs] == [6, 6, 5, 5, 0, 5]
    assert not app.session_state["changes"]
    assert "Total: 15 " in text_of(app)


def test_opening_another_network_ends_the_what_if():
    app = opened(example=FIRST, change="close:e3")
    app.sidebar.selectbox[0].set_value("storage").run()
    assert not app.session_state["changes"]
    assert "network-flow" in charts(app)


def test_the_capacity_field_starts_from_the_changed_capacity_with_its_reversed_lanes():
    app = press(opened(example=FIRST, change="capacity:e3:8,reverse:e3:0.5"), "Add a change")
    next(each for each in app.button_group if "Kind" in each.label).set_value("Capacity").run()
    assert app.text_input[0].value == "8"


def test_a_static_capacity_is_typed_in_the_files_unit():
    network = network_of([("s", "t", 2, 1), ("t", "s", 2, 1)], [("s", "t")], static_factor=60)
    app = try_change(
        open_app(network=network, options=Options(static=True)), "Capacity", Capacity="90"
    )
    assert app.session_state["changes"] == (NewCapacity(("e1", "e2"), 1.5),)
    assert "Narrowing s ↔ t to a capacity of 90 costs 30 of the 120 delivered" in outcome(app)


def test_lanes_are_reversed_for_the_most_flow_only_where_that_helps():
    network = network_of([("s", "t", 2, 1), ("t", "s", 3, 1)], [("s", "t")])
    app = open_app(network=network, options=Options(horizon=2))
    press(press(app, "What if…"), "for the most flow")
    assert (
        "Reversing the lanes of t → s adds 6 to the 4 delivered under proportional sharing."
        in outcome(app)
    )
    app = press(press(open_app(), "What if…"), "for the most flow")
    assert "no reversal raises the optimum" in text_of(app)
    assert not app.session_state["changes"]


def test_a_row_of_the_ranking_tries_the_wider_arc():
    app = open_app("compare", options=Options(sharing="optimal", horizon=6))
    app.session_state["comparison"] = "Which arc should be wider?"
    app.run()
    app.session_state["comparison"] = "Which arc should be wider?"
    press(app, "**x → y**")
    assert "Widening x → y to a capacity of 6 adds" in outcome(app)


@pytest.mark.slow
def test_a_large_problem_needs_no_second_run_for_a_change(monkeypatch):
    monkeypatch.setattr(solving, "_MOST_WORK_WITHOUT_A_JOB", 0)
    options = Options(sharing="flow-dependent", horizon=110)
    app = open_app(network=generate(21, 12, 10, 12, True), options=options)
    assert "Closing" in outcome(try_change(app.button(key="run").click().run(), From="9", To="19"))


@pytest.mark.slow
def test_every_view_of_a_map_shows_the_flow_that_is_closest_to_the_unchanged_one(monkeypatch):
    shown, real_stage = {}, chart.stage

    def noting_stage(name, build, *arguments, **keywords):
        for argument in arguments:
            for each in argument if isinstance(argument, list) else [argument]:
                if isinstance(each, Solution) and each.network.note and each.options.mode is rule:
                    shown[name] = each.flows
        real_stage(name, build, *arguments, **keywords)

    rule, town = MODES["proportional"], example_network("river-town")
    monkeypatch.setattr(chart, "stage", noting_stage)
    monkeypatch.setattr(result, "stage", noting_stage)
    app = opened(example="river-town", change="close:e113:10-20")
    go_to(go_to(app, "layer_graph"), "arc_shares")
    after = solve(with_changes(town, [NewCapacity(("e113",), 0, 10, 20)]))
    closest = closest_flow(solve(town), after).flows
    assert len(shown) == 3 and not closest.equals(after.flows)
    assert all(closest.equals(flows) for flows in shown.values())


@pytest.mark.parametrize("page", ["overview", "layer_graph", "arc_shares", "compare", "export"])
def test_every_view_gives_the_networks_note(page):
    note = "The 2 largest of 528 trips were kept."
    assert note in text_of(open_app(page, ORIGINAL.replace(note=note)))


@pytest.mark.slow
@pytest.mark.parametrize(
    "query",
    [
        {"example": "reversed-lanes", "change": "close:e1:1-2,reverse:e2"},
        {"example": "shelters", "change": "reverse:e1,capacity:e3:9:2-", "with": "contraflow"},
        {"example": "bridge-closes", "change": "close:e3,transit:e1:0", "T": "static"},
        {"example": "river-town", "change": "reverse:e113,demand:fans:0,priority:nurses:9"},
        {"example": FIRST, "change": "close:e3", "T": "0"},
        {"example": FIRST, "change": "capacity:e3:1e90", "T": "1000000000"},
    ],
    ids=lambda query: query["change"],
)
def test_unusual_what_ifs_show_on_every_page(query):
    app = opened(**query)
    assert "<b>" in outcome(app)
    for page in ("overview", "layer_graph", "arc_shares", "step_by_step", "export", "share"):
        assert not go_to(app, page).error, app.error[0].value


def test_names_in_a_what_if_stay_text():
    tag, image = "<i>tag</i>", "![a](b)"
    network = network_of([(tag, image, 2, 1)], [(tag, image)], name=image, note=image)
    app = try_change(open_app(network=network))
    assert "Closing &lt;i&gt;tag&lt;/i&gt; → ![a](b) costs" in outcome(app)
    assert tag not in str(charts(app))
    shown = [each.label for each in app.button] + [
        each.value for each in [*app.title, *app.caption]
    ]
    assert not any(image in each for each in shown)
