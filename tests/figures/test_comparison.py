"""Compare's figures show the solutions' numbers."""

import numpy as np
import plotly.graph_objects as go
import pytest

from mcf_core import Options, example_network, solve
from mcf_core.captions.names import commodity_label
from mcf_core.examples.generator import generate
from mcf_core.figures.comparison import prices_map, totals_figure
from mcf_core.figures.trade_off import trade_off_figure
from mcf_core.figures.who_gets_what import MOST_ROWS, commodity_rows_figure
from tests.captions.problems import compared, exactly, in_every_mode
from tests.cases import network_of


def printed_totals(figure):
    headers = [each["text"] for each in figure.layout["annotations"] if "<b>" in each["text"]]
    return [exactly(each.split("<b>")[1].removesuffix("</b>")) for each in headers]


@pytest.mark.parametrize("seed", range(30))
def test_bars_and_points_show_each_modes_total_and_fraction(seed):
    solutions = compared(seed)
    bars, totals = totals_figure(solutions), [each.value for each in solutions.values()]
    assert np.sum([trace["x"] for trace in bars.data], axis=0) == pytest.approx(totals)
    numbers = np.sum([[exactly(text or "0") for text in trace["text"]] for trace in bars.data], 0)
    assert list(numbers) == printed_totals(bars)
    if solutions["fair"].fraction is not None:
        traces = trade_off_figure(solutions).data
        points = np.array([(*trace["x"], *trace["y"]) for trace in traces])
        assert points[:, 0] == pytest.approx(totals)
        assert points[-1, 1] == pytest.approx(100 * solutions["fair"].fraction, rel=1e-6)
        # No mode lies where the picture says that no flow can.
        assert (points <= np.array([points[-2, 0], points[-1, 1]]) * (1 + 1e-6) + 1e-9).all()


@pytest.mark.parametrize("seed", range(6))
def test_each_row_shows_the_part_of_its_demand_that_a_commodity_delivers(seed):
    network = generate(seed, 3, 3, 9, False)
    solutions = in_every_mode(network, Options(horizon=8, limit_to_demand=seed % 2 == 0))
    figure = commodity_rows_figure(solutions, "flow-dependent")
    go.Figure(figure.data, figure.layout)  # raises on a property that Plotly does not know
    labels = [commodity_label(network, each) for each in range(9)]
    rows = [labels.index(name) for name in figure.layout["yaxis"]["ticktext"]]
    assert sorted(rows) == list(range(9))
    columns = zip(solutions.values(), figure.data[1::3], figure.data[2::3], strict=True)
    for solution, bars, texts in columns:
        parts = solution.values.eval("value / demand").to_numpy()[rows]
        assert bars["x"] == pytest.approx(np.minimum(parts, 1))
        assert [text in ("<b>nothing</b>", "cannot arrive") for text in texts["text"]] == list(
            parts < 1e-12
        )
        for text, part in zip(texts["text"], parts, strict=True):
            if part > 1.005:
                assert float(text.removesuffix("%")) == pytest.approx(100 * part, rel=6e-3)
    chosen = solutions["flow-dependent"].values.eval("value / demand").to_numpy()
    assert (np.diff(chosen[rows][chosen[rows] > 0]) > -1e-9).all()
    assert figure.table(0)["commodity"].tolist() == labels


def test_of_very_many_commodities_the_worst_served_are_shown():
    network = generate(1, 3, 4, MOST_ROWS + 5, False)
    solutions = in_every_mode(network, Options(static=True, limit_to_demand=True))
    figure = commodity_rows_figure(solutions)
    starved = np.flatnonzero(solutions["optimal"].values["value"] == 0).tolist()
    rows = figure.layout["yaxis"]["ticktext"]
    assert 0 < len(starved) <= len(rows) == MOST_ROWS
    assert set(rows) >= {commodity_label(network, each) for each in starved}
    assert f"{MOST_ROWS} worst served of {MOST_ROWS + 5}" in figure.layout["meta"]["hidden"]


def test_without_the_fair_optimum_the_rows_share_one_scale():
    solution = solve(generate(1, 3, 3, 6, False))
    values = solution.values["value"]
    _, bars, _ = commodity_rows_figure({"proportional": solution}).data
    assert bars["x"] == pytest.approx(sorted(values / values.max()))


def test_a_commodity_that_cannot_arrive_comes_last_and_is_not_marked_as_starved():
    network = network_of([("a", "c", 2, 9), ("a", "b", 2, 1)], [("a", "c", 4), ("a", "b", 4)])
    figure = commodity_rows_figure(in_every_mode(network, Options(horizon=2)))
    assert figure.layout["yaxis"]["ticktext"] == ["k2", "k1"]
    assert figure.data[2]["text"] == ["4", "cannot arrive"]


def test_the_map_of_prices_names_the_ranked_arcs_ends_and_draws_the_dearer_arc_wider():
    best = solve(example_network("river-town"), Options(sharing="optimal"))
    position = {(arc.tail, arc.head): place for place, arc in enumerate(best.network.arcs)}
    prices = {position["Mill", "Lock"]: 18.0, position["Gate", "Toll"]: 6.0}
    figure = prices_map(best, prices, list(prices))
    (names,) = (each["text"] for each in figure.data if each.get("name") == "junctions")
    assert set(names) == {"Mill", "Lock", "Gate", "Toll"}
    (drawn,) = (each for each in figure.data if each.get("name") == "bands")
    corners = np.column_stack([drawn["x"], drawn["y"]]).astype(float)
    corners = corners[~np.isnan(corners[:, 0])].reshape(2, -1, 2)
    widths = np.linalg.norm(corners[:, 3] - corners[:, 0], axis=1)
    by_position = [prices[arc] for arc in sorted(prices)]
    assert widths / widths.max() == pytest.approx(np.divide(by_position, 18), abs=0.05)
