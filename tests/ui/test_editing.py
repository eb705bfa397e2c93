"""The canvas, the tables and the text change what they are told to, and nothing else."""

from dataclasses import replace

import pytest

from mcf_core import Arc, Commodity, InputError, Network, Node
from mcf_core.examples.gallery import examples
from mcf_core.formats import text
from mcf_core.network import Period, real_arcs, real_nodes
from mcf_core.ui.editing import canvas, canvas_edits, table_cells, text_view

TOWN = Network(
    [
        Arc("bridge", "a", "t", 4, 1, schedule=[Period(3, 5, 0), Period(8, None, 2.5)]),
        Arc("e7", "b", "t", 1 / 3, 0, reversible=False),
        Arc("e3", "b", "u", 1, 2),
    ],
    [
        Commodity("people", {"a": 10, "b": None}, {"t": 5, "u": 7.5}, priority=3),
        Commodity("k2", {"b": None}, "t", demand=6),
        Commodity("k3", "a", "t"),
    ],
    [Node("u", 0, 0), Node("t", 1, 0.125, True), Node("b", 2, 0, through=False), Node("a", 3, 1)],
    name="town",
    horizon=9,
    step_seconds=60,
    static_factor=60,
    unlimited=9999,
    note="The 3 largest of 9 trips were kept.",
)


def on_canvas(network, action, **fields):
    return canvas_edits.edited(network, {"action": action} | fields).network


def in_tables(network, table=None, row=0, renamed=None, removed=(), **cells):
    frames = table_cells.frames_of(network)
    for column, cell in cells.items():
        frames[table].loc[row, column] = cell
    return table_cells.read_frames(frames, network, renamed or {}, removed).network


def in_text(network, old="", new=""):
    typed = text.write(network).replace(old, new)
    return text_view.read_as_edit(text.parse(typed), network).network


def with_first_arc(network, **changes):
    first, *others = real_arcs(network)
    return network.replace(arcs=[replace(first, **changes), *others])


@pytest.mark.parametrize(
    "network", [TOWN, *(each.network for each in examples().values())], ids=lambda n: n.name
)
def test_reading_the_untouched_tables_or_text_changes_nothing(network):
    assert in_tables(network) == network
    assert in_text(network) == network


@pytest.mark.parametrize(("typed", "capacity"), [("2,5", 2.5), (".7", 0.7), ("1 200", 1200)])
def test_each_editor_reads_a_number_as_files_do_and_keeps_all_else(typed, capacity):
    expected = with_first_arc(TOWN, capacity=capacity)
    edit = {"table": "arcs", "id": "bridge", "field": "capacity", "value": typed}
    assert on_canvas(TOWN, "set_field", **edit) == expected
    assert in_tables(TOWN, "arcs", capacity=typed) == expected
    assert in_text(TOWN, "(4, 1)", f"({typed.replace(' ', '')}; 1)") == expected


@pytest.mark.parametrize(
    ("field", "typed", "fault"),
    [
        ("transit", "3.9", "whole number"),
        ("capacity", "1,250", "1250 or 1.25"),
        ("capacity", "-1", "0 or more"),
        ("capacity", "4x", "not a number"),
    ],
)
def test_a_doubtful_number_is_refused(field, typed, fault):
    with pytest.raises(InputError, match=fault):
        on_canvas(TOWN, "set_field", table="arcs", id="bridge", field=field, value=typed)
    with pytest.raises(InputError, match=f"Arcs table, row 2: .*{fault}"):
        in_tables(TOWN, "arcs", 1, **{field: typed})


def test_the_tables_take_every_extension():
    plain = Network([Arc("e1", "a", "t", 4), Arc("e2", "b", "t", 4)], [Commodity("k1", "a", "t")])
    (arc, _) = in_tables(plain, "arcs", schedule="3 to 5: 0,5", reversible=False).arcs
    assert arc == Arc("e1", "a", "t", 4, 0, [Period(3, 5, 0.5)], reversible=False)
    edited = in_tables(plain, "commodities", source="a: 2,5; b", priority="3")
    assert edited.commodities == (Commodity("k1", {"a": 2.5, "b": None}, "t", priority=3),)
    assert in_tables(plain, "commodities", source="a (supply 2,5), b", priority="3") == edited
    with pytest.raises(InputError, match=r"Commodities table, row 1: .*'c'"):
        in_tables(plain, "commodities", source="a; c")


def test_renaming_a_node_keeps_its_supply_on_the_canvas_and_in_the_table():
    renamed = on_canvas(TOWN, "rename", table="nodes", id="a", name="north")
    assert renamed.commodities[0].supplies == (("north", 10), ("b", None))
    assert (renamed.commodities[2].source, renamed.arcs[0].tail) == ("north", "north")
    assert on_canvas(renamed, "rename", table="nodes", id="north", name="a") == TOWN
    assert in_tables(TOWN, "nodes", 3, {"a": "north"}, id="north") == renamed


def test_deleting_a_node_removes_its_terminals_and_commodities_left_without_one():
    left = on_canvas(TOWN, "remove", table="nodes", id="a")
    people = Commodity("people", "b", {"t": 5, "u": 7.5}, priority=3)
    assert left == TOWN.replace(
        arcs=real_arcs(TOWN)[1:],
        nodes=real_nodes(TOWN)[:3],
        commodities=[people, TOWN.commodities[1]],
    )
    assert in_tables(TOWN, removed={"a"}) == left


def test_dropping_one_of_several_sinks_keeps_the_commodity():
    people, *others = on_canvas(TOWN, "remove_terminal", name="people", id="u").commodities
    assert (people.needs, people.supplies) == ((("t", 5),), TOWN.commodities[0].supplies)
    assert len(others) == 2


@pytest.mark.parametrize(
    "edit",
    [
        {"action": "add_node", "id": "v1", "x": 5, "y": 5},
        {"action": "move_node", "id": "a", "x": 5, "y": 5},
        {"action": "add_arc", "id": "e1", "tail": "a", "head": "u", "capacity": 1, "transit": 1},
        {"action": "add_commodity", "name": "k1", "source": "b", "sink": "u"},
        {"action": "rename", "table": "arcs", "id": "e3", "name": "lane"},
        {"action": "remove", "table": "arcs", "id": "e3"},
        {"action": "remove_terminal", "name": "k3", "id": "a"},
        {"action": "tidy"},
    ],
    ids=lambda edit: edit["action"],
)
def test_a_canvas_edit_keeps_the_extensions_and_may_arrive_twice(edit):
    once = on_canvas(TOWN, **edit)
    assert once != TOWN
    assert (once.arcs[:2], once.commodities[:2]) == (TOWN.arcs[:2], TOWN.commodities[:2])
    assert (once.note, once.unlimited, once.static_factor) == (TOWN.note, 9999, 60)
    assert on_canvas(once, **edit) == once


def test_helper_arcs_do_not_limit_an_arc_that_was_widened():
    widened = in_tables(TOWN, "arcs", capacity="50000")
    assert min(arc.capacity for arc in widened.arcs[3:]) > 50_000


def test_no_editor_shows_helper_nodes_or_arcs():
    drawing, frames = canvas.drawing_of(TOWN), table_cells.frames_of(TOWN)
    assert len(TOWN.nodes) == 7
    assert [len(drawing[table]) for table in ("nodes", "arcs")] == [4, 3]
    assert [len(frames[table]) for table in ("nodes", "arcs")] == [4, 3]
    assert drawing["nodes"][3]["terminals"][0] == {"commodity": 0, "role": "source", "amount": "10"}


def test_the_examples_under_the_text_can_be_typed_as_they_stand():
    for example, arcs in ((text_view._EXAMPLE, 3), (text_view._MORE_EXAMPLES, 6)):
        parsed = text.parse(example)
        assert parsed.errors == {}
        assert len(real_arcs(text_view.read_as_edit(parsed, Network()).network)) == arcs


def test_a_line_added_above_leaves_the_other_arcs_their_ids():
    edited = in_text(TOWN, "b -> t", "a -> u (1, 1)\nb -> t")
    assert [arc.id for arc in real_arcs(edited)] == ["bridge", "e2", "e7", "e3"]
    assert real_nodes(edited) == real_nodes(TOWN)
