"""The numbers in a what-if's figures, checked against the solutions' public tables."""

from collections import Counter
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest

from mcf_core import Arc, InputError, Options, plot, solve
from mcf_core.analysis.closest_flow import closest_flow
from mcf_core.analysis.difference import aligned_flows
from mcf_core.changes import NewCapacity, ReversedLanes, with_changes
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.examples.generator import generate
from mcf_core.figures.difference import difference_stage, headline
from mcf_core.figures.difference_charts import LESS, MORE
from mcf_core.figures.timing import traces_at
from mcf_core.network import real_arcs
from tests.captions.test_changes import exact, random_what_if

TOWN = examples()["river-town"].network
BRIDGE = tuple(arc.id for arc in TOWN.arcs if {arc.tail, arc.head} == {"Gate", "Toll"})
CLOSURE = NewCapacity(BRIDGE, 0, 10, 20)


def what_if(network, *changes, **options):
    changed, options = with_changes(network, changes), Options(horizon=network.horizon, **options)
    before = solve(network, options)
    return before, closest_flow(before, solve(changed, options))


def flow_by_direction(solution, last_step):
    ends = {arc.id: (arc.tail, arc.head) for arc in real_arcs(solution.network)}
    totals = Counter()
    for row in solution.flows.query(f"time <= {last_step}").itertuples():
        if row.arc in ends:
            totals[ends[row.arc]] += row.value
    return totals


@pytest.mark.parametrize("seed", range(20))
def test_the_maps_differences_are_those_of_the_flow_tables(seed):
    before, after, changes = random_what_if(seed)
    flows = aligned_flows(before, after, np.array([3, 8]))
    for column, step in enumerate((3, 8)):
        remainder = flow_by_direction(after, step)
        remainder.subtract(flow_by_direction(before, step))
        for arc, gain in zip(flows.network.arcs, flows.gains[:, column], strict=True):
            remainder[arc.tail, arc.head] -= gain
        assert list(remainder.values()) == pytest.approx([0] * len(remainder), abs=1e-5)
    for panel in difference_stage(before, after, changes, 0).panels:
        go.Figure(panel.figure.data, panel.figure.layout)  # raises on an unknown property


def test_the_map_shows_a_closure_from_its_first_step_and_the_rows_add_up():
    before, after = what_if(TOWN, CLOSURE)
    road_map, charts = (
        each.figure for each in difference_stage(before, after, [CLOSURE], 0).panels
    )

    def drawn(step, name):
        return [
            each
            for each in traces_at(road_map, step)
            if each.get("name") == name and len(each["x"])
        ]

    assert {each["fillcolor"] for each in drawn(20, "bands")} == {LESS, MORE}
    assert (len(drawn(9, "closed")), len(drawn(10, "closed"))) == (0, 1)
    assert "closed at steps 10–20" in str(road_map.layout["annotations"])
    rows = road_map.table(20).set_index("arc")
    assert rows.loc["Gate → Toll", "flow so far, after"] == pytest.approx(
        flow_by_direction(after, 20)["Gate", "Toll"]
    )
    (gains,) = (trace["text"] for trace in charts.data if trace.get("name") == "gains")
    assert sum(exact(each.strip()) for each in gains) == round(after.value) - round(before.value)


def test_closing_an_unused_road_changes_no_flow():
    """Algorithm 2 and the layers choose different paths, which must not show as an effect."""
    network = TOWN.replace(arcs=[*TOWN.arcs, Arc("lane", "Gate", "Dead end", 5, 1)])
    change = NewCapacity(("lane",), 0, 10, 20)
    before, after = what_if(network, change)
    assert aligned_flows(before, solve(after.network), np.array([20])).gains.any()
    road_map = difference_stage(before, after, [change], 0).panels[0].figure
    assert not any(len(each["x"]) for each in road_map.data if each.get("name") == "bands")
    assert "timing" not in headline(before, after, [change])


def test_of_many_commodities_the_rows_give_the_largest_changes_and_the_note_the_rest():
    network = generate(3, 6, 6, 30, True).replace(horizon=25)
    change = NewCapacity(tuple(arc.id for arc in network.arcs[::4]), 0)
    before, after = what_if(network, change)
    charts = difference_stage(before, after, [change], 0).panels[-1].figure
    (rows,) = (trace for trace in charts.data if trace.get("name") == "gains")
    sizes = (after.values["value"] - before.values["value"]).abs()
    assert set(rows["customdata"]) == set(sizes.nlargest(10).index)
    rest = exact(charts.layout["meta"]["hidden"].split()[-1].rstrip("."))
    total = rest + sum(exact(each.strip()) for each in rows["text"])
    assert float(total) == pytest.approx(after.value - before.value, abs=1)


def test_the_notebooks_figure_takes_added_removed_and_reversed_arcs():
    rebuilt = TOWN.replace(arcs=[*TOWN.arcs[2:], Arc("new", "Oaks", "Island", 9, 1)])
    for network in (rebuilt, with_changes(TOWN, [ReversedLanes(BRIDGE[:1], (1,))])):
        before, after = solve(TOWN), solve(network)
        figure = plot.difference(before, after, step=12)
        (arrived,) = figure.select_traces({"name": "arrived after"})
        assert arrived.y[-1] == pytest.approx(after.value)
        assert all(each.axref == each.xref for each in figure.layout.annotations if each.ax)
        assert any(trace.name == "bands" and trace.xaxis == "x3" for trace in figure.data)


def test_the_notebooks_figure_refuses_what_cannot_be_compared():
    network = examples()[FIRST].network
    renamed = network.replace(commodities=[replace(network.commodities[0], name="other")])
    with pytest.raises(InputError, match="The horizons are 6 and static"):
        plot.difference(solve(network), solve(network, Options(static=True)))
    with pytest.raises(InputError, match="different commodities"):
        plot.difference(solve(network), solve(renamed))
