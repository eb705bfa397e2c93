from mcf_core import Options
from mcf_core.examples.gallery import FIRST, examples
from tests.ui.driving import go_to, open_app, text_of


def test_an_invalid_edit_is_explained_and_loses_nothing():
    app = open_app("network")
    before, key = app.session_state["network"], app.data_editor[0].key

    def edit(capacity):
        rows = {0: {"capacity": "6"}, 2: {"capacity": capacity}}
        app.session_state[key] = {"edited_rows": rows, "added_rows": [], "deleted_rows": []}
        app.run()

    edit("-1")
    assert "capacity" in app.warning[0].value
    assert app.session_state["network"] == before
    go_to(go_to(app, "overview"), "network")
    assert app.data_editor[0].value["capacity"].tolist()[:3] == ["6", "6", "-1"]
    edit("5")
    assert "Total: 17.5 " in text_of(app).replace("*", "")


def test_the_table_names_its_units_and_what_a_static_problem_makes_of_them():
    road = examples()[FIRST].network.replace(name="road", step_seconds=60, static_factor=60)
    app = open_app("network", road, Options(static=True))
    assert "capacity per min" in app.data_editor[0].proto.columns
    assert "capacities per h: these × 60" in text_of(app)
    assert "Total: 300" in text_of(app)


def test_a_first_supply_turns_limit_to_demand_on_and_a_demand_is_offered_it():
    def edited(**cells):
        app = open_app("network")
        edits = {"edited_rows": {0: cells}, "added_rows": [], "deleted_rows": []}
        app.session_state[app.data_editor[1].key] = edits
        return app.run()

    assert "Total: 13" in text_of(edited(source="s1: 1"))
    app = edited(demand="1")
    assert "Total: 18" in text_of(app)
    next(button for button in app.button if button.label.startswith("Limit")).click().run()
    assert "Total: 13" in text_of(app)
