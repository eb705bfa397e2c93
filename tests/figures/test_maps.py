"""Road maps: their shape, and the width, colour and side of their bands."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from mcf_core import Commodity, Node, Options, Period, solve
from mcf_core.analysis.bottlenecks import opening_arc
from mcf_core.contraflow import with_reversed_lanes
from mcf_core.examples.gallery import examples
from mcf_core.examples.generator import generate
from mcf_core.figures import style, views
from mcf_core.figures.bands import bands, road_map
from mcf_core.figures.layout import positions, x_scale
from mcf_core.figures.network import network_figure
from mcf_core.figures.roads import load_map
from mcf_core.figures.sketch import PAGE, sketch
from mcf_core.network import indexed
from tests.figures.reading import named, plain, shapes, texts

TOWN = examples()["river-town"].network
GRID = generate(3, 12, 10, 1, True)


def drawn_bands(figure, network, step=0):
    """By arc id, the width and the colour of the band on the arc's right-hand side."""
    (targets,) = named(figure, "arcs")
    places = np.array(targets["customdata"])[: len(network.arcs)]
    middles = np.column_stack([targets["x"], targets["y"]])[: len(places)]
    found = {}
    for trace in named(figure, "bands", step):
        for start, end, _, outer in shapes(trace):
            ahead = (end - start) / np.linalg.norm(end - start)
            right = ahead[::-1] * (1, -1)
            # Each arc has its hover point a little to the right of the road's centre line.
            arc = places[np.linalg.norm(middles - (start + end) / 2 - 2 * right, axis=1).argmin()]
            found[network.arcs[arc].id] = (outer - start) @ right, trace["fillcolor"]
    return found


def colour_for(part):
    return style.FULLNESS[sum(part >= limit - 1e-9 for limit in (0.25, 0.5, 0.9))]


@pytest.mark.parametrize("mode", ["flow-dependent", "optimal"])
def test_width_is_flow_and_colour_is_fullness(mode):
    solution = solve(TOWN, Options(sharing=mode))
    figure = views.network_stage([solution], 0).panels[0].figure
    loads = solution.flows.groupby(["time", "arc"])["value"].sum()
    capacity = {arc.id: arc.capacity for arc in TOWN.arcs}
    widest = max(
        width for step in range(21) for width, _ in drawn_bands(figure, TOWN, step).values()
    )
    for step in (0, 7, 13):
        drawn = drawn_bands(figure, TOWN, step)
        assert drawn.keys() == set(loads[step].index)
        for arc, (width, colour) in drawn.items():
            assert width == pytest.approx(
                max(1.5, widest * loads[step][arc] / loads.max()), abs=0.55
            )
            assert colour == colour_for(loads[step][arc] / capacity[arc])


def test_the_map_without_a_clock_sums_over_time():
    solution = solve(TOWN, Options(sharing="optimal"))
    drawn = drawn_bands(load_map(solution), TOWN)
    loads = solution.flows.groupby("arc")["value"].sum()
    assert drawn.keys() == set(loads.index)
    for arc in (arc for arc in TOWN.arcs if arc.id in drawn):
        assert drawn[arc.id][1] == colour_for(loads[arc.id] / arc.capacity / (21 - arc.transit))


@pytest.mark.parametrize("mode", ["proportional", "optimal"])
def test_the_map_ends_on_the_average_over_all_steps(mode):
    solution = solve(TOWN, Options(sharing=mode))
    (panel,) = views.network_stage([solution], 0).panels
    figure, last_entry = panel.figure, solution.flows["time"].max()
    loads = solution.flows.groupby("arc")["value"].sum()
    greatest = solution.flows.groupby(["time", "arc"])["value"].sum().max()
    widest = max(
        width for step in range(21) for width, _ in drawn_bands(figure, TOWN, step).values()
    )
    assert texts(figure, "average", last_entry) == []
    assert "over all steps" not in panel.below[0][last_entry]
    for step in (last_entry + 1, 20):
        assert texts(figure, "average", step) == ["Average over all steps"]
        assert "over all steps:" in plain(panel.below[0][step])
        assert figure.table(step)["flow over all steps"].sum() == pytest.approx(loads.sum())
        drawn = drawn_bands(figure, TOWN, step)
        assert drawn.keys() == set(loads.index)
        for arc in (arc for arc in TOWN.arcs if arc.id in drawn):
            mean, (width, colour) = loads[arc.id] / (21 - arc.transit), drawn[arc.id]
            assert width == pytest.approx(max(1.5, widest * mean / greatest), abs=0.55)
            assert colour == colour_for(mean / arc.capacity)


def test_an_arrowhead_points_along_its_band():
    amounts = np.zeros((len(TOWN.arcs), 1))
    amounts[5] = 1
    picture = road_map(TOWN, PAGE, np.ones(len(amounts)))
    band, arrow = bands(picture, amounts, np.zeros(amounts.shape, int), [style.INK], None)
    ((start, end, _, outer),), ((tip, one, other, _),) = shapes(band), shapes(arrow)
    ahead, pointing = end - start, tip - (one + other) / 2
    assert ahead @ pointing == pytest.approx(np.hypot(*ahead) * np.hypot(*pointing), rel=1e-3)
    assert 0 < (tip - start) @ (outer - start) < (outer - start) @ (outer - start)


def test_the_map_beside_the_layers_has_one_line_and_one_marker_for_each_layer():
    solution = solve(TOWN)
    beside = views.layer_stage(solution, opening_arc(solution), views.LayerFilters()).panels[0]
    lines, markers = named(beside.figure, "path"), named(beside.figure, "path marker")
    assert [each["line"]["color"] for each in lines] == [
        each["marker"]["color"] for each in markers
    ]
    spots = np.array([(*each["x"], *each["y"]) for each in markers])
    assert spots.shape == (3, 2)
    assert min(np.linalg.norm(one - other) for one, other in combinations(spots, 2)) > 13


def test_maps_side_by_side_share_their_scale():
    both = [solve(TOWN, Options(sharing=mode)) for mode in ("proportional", "optimal")]
    keys = [
        [(each["name"], each["line"]["width"]) for each in panel.figure.data if is_width_key(each)]
        for panel in views.network_stage(both, 0).panels
    ]
    assert keys[0] == keys[1] != []


def is_width_key(trace):
    return trace.get("name", "").startswith("width of")


def test_parallel_arcs_lie_outside_one_another():
    network = TOWN.replace(arcs=[*TOWN.arcs, replace(TOWN.arcs[0], id="twin")])
    amounts = np.zeros((len(network.arcs), 1))
    amounts[[0, -1]] = 1
    picture = road_map(network, PAGE, amounts[:, 0])
    trace, _ = bands(picture, amounts, np.zeros(amounts.shape, int), [style.INK], None)
    inner, outer = shapes(trace)
    assert np.linalg.norm(outer[0] - inner[0]) == pytest.approx(picture.widest, abs=0.3)


def with_positions(network, xy):
    places = zip(network.nodes, xy.tolist(), strict=True)
    return network.replace(nodes=[replace(node, x=x, y=y) for node, (x, y) in places])


def test_a_map_keeps_its_true_shape():
    tall = positions(TOWN)[:, ::-1]
    width, height = np.ptp(tall, axis=0)
    drawn = np.ptp(sketch(with_positions(TOWN, tall), PAGE).xy, axis=0)
    assert drawn[0] / drawn[1] == pytest.approx(width / height)
    # At 60° north, a degree of longitude is half as long as one of latitude.
    in_degrees = with_positions(TOWN, (tall - tall.mean(axis=0)) / 997 + (10, 60))
    drawn = np.ptp(sketch(in_degrees, PAGE).xy, axis=0)
    assert drawn[0] / drawn[1] == pytest.approx(width / height / 2)
    assert x_scale(with_positions(TOWN, tall.round() + np.array([10, 60]))) == 1


def test_the_view_is_fitted_to_the_flow_and_says_so():
    corner = np.zeros(len(GRID.arcs))
    net = indexed(GRID)
    xy = positions(GRID) - positions(GRID).min(axis=0)
    corner[(xy[net.tail] < xy.max(axis=0) / 4).all(axis=1)] = 1
    fitted, whole = (road_map(GRID, PAGE, each) for each in (corner, np.ones(len(corner))))
    assert fitted.sketch.lengths.mean() > 1.8 * whole.sketch.lengths.mean()
    assert "fitted to the flow" in " ".join(fitted.hidden)
    assert whole.hidden == []


def test_made_up_positions_are_said_to_be_so():
    def note(nodes):
        return network_figure(TOWN.replace(nodes=nodes)).layout["meta"]["hidden"]

    assert note(TOWN.nodes) == ""
    assert note([Node(node.id) for node in TOWN.nodes]).startswith("The nodes have no coordinates")
    assert note(TOWN.nodes[2:]).startswith("2 nodes have no coordinates")


def test_a_made_up_layout_ignores_capacities_and_reversed_lanes():
    network = examples()["after-figure-1"].network.replace(nodes=[])
    changed = with_reversed_lanes(network, [0, 0, 0.5, 0, 1])
    assert positions(changed).tolist() == positions(network).tolist()


def test_the_terminals_and_the_bottleneck_are_named():
    solution = solve(TOWN, Options())
    arc = next(
        at for at, each in enumerate(TOWN.arcs) if (each.tail, each.head) == ("Docks", "Ferry")
    )
    figure = views.network_stage([solution], arc).panels[0].figure
    ends = {end for each in TOWN.commodities for end in (each.source, each.sink)}
    assert set(texts(figure, "labels")) == ends
    assert [each["text"] for each in figure.layout["annotations"]] == [
        "Docks → Ferry<br>the optimum's bottleneck"
    ]


def test_an_arc_that_was_ranked_without_the_optimum_is_not_called_a_bottleneck(monkeypatch):
    monkeypatch.setattr("mcf_core.analysis.bottlenecks._LARGEST_OPTIMUM", 0)
    solution = solve(TOWN)
    figure = views.network_stage([solution], opening_arc(solution)).panels[0].figure
    (label,) = figure.layout["annotations"]
    assert label["text"].endswith("<br>limits this flow")
    assert "bottleneck" not in label["text"]


def test_a_cropped_map_has_an_inset_of_the_whole_network():
    tall = with_positions(TOWN, positions(TOWN)[:, ::-1])
    local = tall.replace(commodities=[Commodity("k1", "Heath", "Orchard")], horizon=6)
    cropped, whole = (
        views.network_stage([solve(each)], 0).panels[0].figure for each in (local, TOWN)
    )
    roads, frame = named(cropped, "locator")
    assert len(shapes(roads)) == len(TOWN.arcs) / 2
    assert np.ptp(shapes(frame)[..., 1]) < 0.7 * np.ptp(shapes(roads)[..., 1])
    assert named(whole, "locator") == []
    (percent,) = re.findall(r"(\d+)% of the flow", cropped.layout["xaxis2"]["title"]["text"])
    assert 90 <= int(percent) <= 100


def test_the_map_without_a_clock_marks_an_arc_that_closes_within_the_horizon():
    def crosses(first):
        closing = replace(TOWN.arcs[0], schedule=[Period(first, None, 0)])
        figure = load_map(solve(TOWN.replace(arcs=[closing, *TOWN.arcs[1:]])))
        return sum(len(trace["x"]) for trace in named(figure, "closed for a time"))

    assert (crosses(5), crosses(21)) == (1, 0)
