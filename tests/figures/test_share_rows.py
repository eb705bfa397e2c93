"""Arc shares with a row for each commodity: its bars, numbers and sentences are the tables'."""

import re

import numpy as np
import pytest

from mcf_core import Commodity, Options, plot, solve
from mcf_core.captions.arcs import horizon_in_percent
from mcf_core.captions.names import commodity_label
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.examples.generator import generate
from mcf_core.figures import views
from mcf_core.figures.share_rows import shows_rows
from mcf_core.modes import MODES
from mcf_core.quantities import busiest_arcs
from tests.figures.reading import (
    NUMBER,
    from_tables,
    in_a_table,
    named,
    on_a_picture,
    plain,
    problem,
    shapes,
    texts,
    value_of,
)


def crowded_problem(seed):
    """A solution of a grid with twelve commodities, and its busiest arc."""
    mode = list(MODES.values())[seed % len(MODES)]
    static = not mode.needs_horizon and seed % 3 == 0
    options = Options(sharing=mode.key, static=static, horizon=None if static else 14)
    solution = solve(generate(seed, 5, 4, 12, True), options)
    return solution, int(busiest_arcs(solution)[0])


def commodities_by_row(figure, network):
    names = [commodity_label(network, each) for each in range(len(network.commodities))]
    labels = [plain(each) for each in figure.layout["yaxis2"]["ticktext"]]
    rows = [[names.index(label[:-2])] for label in labels if not label.endswith("others")]
    rest = [each for each in range(len(names)) if [each] not in rows]
    return [*rows, rest][: len(labels)]


def bar_lengths(figure, name, step, count):
    lengths = np.zeros(count)
    for trace in named(figure, name, step):
        (corners,) = shapes(trace)
        lengths[round(corners[:4, 1].mean())] = np.ptp(corners[:, 0])
    return lengths


def percentages(sentence):
    used, idle = (*re.findall(r"(\d+)%", sentence), 0, 0)[:2]
    return int(used), int(idle)


@pytest.mark.parametrize("seed", range(12))
def test_each_row_gives_its_flow_and_its_share(seed):
    solution, arc = crowded_problem(seed)
    flows, shares = from_tables(solution, arc)
    (panel,) = views.shares_stage([solution], arc).panels
    figure, capacity = panel.figure, solution.network.arcs[arc].capacity
    rows = commodities_by_row(figure, solution.network)
    assert flows.any() and len(rows) <= 8
    in_time = flows.shape[1] - solution.network.arcs[arc].transit * (solution.horizon is not None)
    for step in range(in_time):
        flow, share = (
            np.array([each[row, step].sum() for row in rows]) for each in (flows, shares)
        )
        assert flow.sum() == pytest.approx(flows[:, step].sum())
        idle = np.maximum(share - flow, 0)
        assert bar_lengths(figure, "flow", step, len(rows)) == pytest.approx(flow, abs=1e-6)
        assert bar_lengths(figure, "idle share", step, len(rows)) == pytest.approx(idle, abs=1e-6)
        for text, *expected in zip(texts(figure, "row numbers", step), flow, share, strict=True):
            printed = [*map(value_of, text.replace("no share", "0").split(" of ")), 0][:2]
            assert printed == [on_a_picture(each, capacity) for each in expected]
        said = percentages(plain(panel.below[0][step]))
        assert said == pytest.approx(100 * np.array([flow.sum(), idle.sum()]) / capacity, abs=1)
        assert sum(said) <= 100
        if shares[:, step].any():
            worked = plain(panel.below[1][step]).split(": ")[-1]
            weight, total, whole, result = map(value_of, re.findall(NUMBER, worked))
            assert result == in_a_table(shares[:, step].max())
            assert weight / total * whole == pytest.approx(result, rel=2e-3)
    if solution.horizon is not None:
        used, unused = (bar["y"] for bar in named(figure, "all commodities"))
        assert used == pytest.approx(flows.sum(axis=0), abs=1e-6)
        assert unused == pytest.approx(np.maximum(shares - flows, 0).sum(axis=0), abs=1e-6)


@pytest.mark.parametrize("mode", ["proportional", "flow-dependent"])
def test_once_it_is_too_late_to_enter_the_rows_give_the_average(mode):
    solution = solve(examples()["river-town"].network, Options(sharing=mode))
    arc = int(busiest_arcs(solution)[0])
    flows, shares = from_tables(solution, arc)
    figure = views.shares_stage([solution], arc).panels[0].figure
    rows = np.ravel(commodities_by_row(figure, solution.network))
    in_time = 21 - solution.network.arcs[arc].transit
    for step in (in_time, 20):
        assert texts(figure, "row heading", step) == [f"Average of steps 0–{in_time - 1}"]
        for name, amounts in (("flow", flows), ("idle share", shares - flows)):
            expected = amounts[rows].sum(axis=1) / in_time
            assert bar_lengths(figure, name, step, len(rows)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_the_percentages_over_all_steps_are_true(seed):
    solution, arc = problem(seed)
    flows, shares = (each.sum() for each in from_tables(solution, arc))
    each = solution.network.arcs[arc]
    capacity = each.capacity
    if solution.horizon is not None:
        capacity = sum(map(each.capacity_at, range(solution.horizon + 1 - each.transit)))
    expected = 100 * np.array([flows, max(shares - flows, 0)]) / (capacity or 1)
    assert percentages(horizon_in_percent(solution, arc)) == pytest.approx(expected, abs=1)


def test_panels_side_by_side_have_the_same_rows_and_scale():
    town = examples()["river-town"].network
    both = [solve(town, Options(sharing=mode)) for mode in ("proportional", "optimal")]
    one, other = (each.figure.layout for each in views.shares_stage(both, 0).panels)
    assert one["yaxis2"]["ticktext"] == other["yaxis2"]["ticktext"] != []
    assert one["xaxis2"]["range"] == other["xaxis2"]["range"]


def test_a_small_network_gets_rows_past_four_commodities():
    first = examples()[FIRST].network
    many = [Commodity(f"c{each}", "s1", "t1") for each in range(5)]
    assert not shows_rows(first.replace(commodities=many[:4]))
    assert shows_rows(first.replace(commodities=many))


def test_a_notebook_shows_the_rows_without_a_step_being_chosen():
    figure = plot.shares(solve(examples()["river-town"].network))
    assert {"flow", "row numbers", "row heading"} <= {trace.name for trace in figure.data}
