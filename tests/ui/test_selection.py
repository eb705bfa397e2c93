"""The selected arc, and the list that highlights paths in the layers."""

from mcf_core import Commodity, Options, example_network
from mcf_core.analysis import bottlenecks
from mcf_core.figures.layers.copies import Copy
from tests.cases import network_of
from tests.ui.driving import go_to, open_app


def widget(app, label):
    return next(each for each in app.main.selectbox if each.label == label)


def test_the_list_opens_on_the_bottleneck():
    app = open_app("arc_shares", example_network("river-town"), Options(horizon=20))
    arcs = widget(app, "Selected arc")
    assert arcs.index == 0
    assert arcs.options[0] == "Bottleneck Docks → Ferry"


def test_an_arc_that_a_rules_cuts_chose_is_not_called_a_bottleneck(monkeypatch):
    monkeypatch.setattr(bottlenecks, "_LARGEST_OPTIMUM", 0)
    app = open_app("arc_shares", example_network("river-town"), Options(horizon=20))
    labels = widget(app, "Selected arc").options
    assert labels[0].startswith("Limits this flow: ")
    assert not any("Bottleneck" in each for each in labels)


def test_helper_arcs_are_not_listed():
    network = network_of([("a", "m", 2, 1), ("b", "m", 3, 1), ("m", "t", 9, 1)], []).replace(
        commodities=[Commodity("k1", {"a": 1, "b": 1}, {"t": 5})]
    )
    app = open_app("layer_graph", network, Options(horizon=5, limit_to_demand=True))
    assert sorted(widget(app, "Selected arc").options) == ["Arc a → m", "Arc b → m", "Arc m → t"]


def test_the_highlight_list_offers_the_copies_that_carry_flow():
    app = open_app("layer_graph")
    copies = widget(app, "Highlight the paths of")
    assert copies.options[1:] == [
        *(f"k1 at step {step}" for step in (2, 3, 4)),
        *(f"k2 at step {step}" for step in (0, 1, 2, 3)),
    ]
    copies.select_index(2).run()
    assert widget(app, "Highlight the paths of").value == Copy(0, 2, 3)


def test_under_an_optimum_only_the_layer_graph_leaves_a_bottleneck_that_one_commodity_uses():
    # The optimum gives m → n to k1, whose path is shorter. Both k2 and k3 use p → q.
    arcs = [("a", "m", 9, 0), ("b", "m", 9, 3), ("m", "n", 4, 1), ("n", "t", 9, 0)]
    arcs += [
        ("n", "u", 9, 5),
        ("b", "p", 1, 1),
        ("c", "p", 1, 1),
        ("p", "q", 2, 1),
        ("q", "u", 9, 1),
    ]
    network = network_of(arcs, [("a", "t"), ("b", "u"), ("c", "q")])
    app = open_app("arc_shares", network, Options(sharing="optimal", horizon=6))
    assert widget(app, "Selected arc").value == 2
    for page in ("layer_graph", "arc_shares"):
        assert widget(go_to(app, page), "Selected arc").value == 7
