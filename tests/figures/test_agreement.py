"""The numbers that a figure draws are those of the solution's tables."""

import re

import numpy as np
import pytest

from mcf_core import Options, quantities, solve
from mcf_core.captions.digits import amount
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.figures import views
from mcf_core.figures.layers import choice, geometry
from mcf_core.figures.share_parts import weight_name
from mcf_core.network import indexed, real_arcs
from mcf_core.quantities import arc_use, arc_uses, busiest_arcs, held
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


def flow_and_share(text):
    """From '4 of 5', '2 + 3' or '4'."""
    first, sign, second = (*plain(text).split(), None, None)[:3]
    if sign == "+":
        return value_of(first) + value_of(second), value_of(first)
    return value_of(first), value_of(second) if second else None


def assert_says(text, solution, flow, share, peak):
    printed_flow, printed_share = flow_and_share(text)
    # '2 + 3' has two roundings.
    assert printed_flow == on_a_picture(flow, peak * (10 if "+" in text else 1))
    if solution.options.mode.has_shares:
        assert (printed_share or 0) == on_a_picture(share, peak)
    else:
        assert printed_share is None


@pytest.mark.parametrize("cells", [1, 60, 10**6])
@pytest.mark.parametrize("seed", range(12))
def test_arcs_in_batches_of_any_size(monkeypatch, seed, cells):
    monkeypatch.setattr(quantities, "_CELLS_AT_ONCE", cells)
    solution, _ = problem(seed)
    arcs, steps = range(len(real_arcs(solution.network)))[:0:-1], range((solution.horizon or 0) + 1)
    uses = arc_uses(solution, arcs, steps)
    assert uses.keys() == set(arcs)
    for arc, use in uses.items():
        flows, shares = from_tables(solution, arc)
        assert use.flows == pytest.approx(flows, abs=1e-7)
        assert use.shares == pytest.approx(shares, abs=1e-7)
        for name, alone in vars(arc_use(solution, arc, steps)).items():
            assert getattr(use, name) == pytest.approx(alone), name


@pytest.mark.parametrize("seed", range(80))
def test_the_bars_of_arc_shares(seed):
    solution, arc = problem(seed)
    flows, shares = from_tables(solution, arc)
    each, options = solution.network.arcs[arc], solution.options
    capacities = np.array([each.capacity_at(step) for step in range(flows.shape[1])])
    (panel,) = views.shares_stage([solution], arc).panels
    bars = [trace for trace in panel.figure.data if trace["type"] == "bar"]

    def stack(*kinds):
        heights = (bar["y"] for bar in bars if bar["meta"]["shows"] in kinds)
        return sum(heights, np.zeros(flows.shape[1]))

    (line,) = named(panel.figure, "capacity")
    assert line["y"].tolist() == np.repeat(capacities, 2).tolist()
    assert stack("flow") == pytest.approx(flows.sum(axis=0), abs=1e-7)
    assert (stack("flow", "idle share") <= capacities + 1e-6).all()
    if options.mode.has_shares and not options.reclaim:
        assert stack("flow", "idle share") == pytest.approx(shares.sum(axis=0), abs=1e-7)
    if options.mode.has_shares and not options.integral:
        # The weights that are drawn, priorities included, give the shares of the table.
        name, total = weight_name(solution), stack(weight_name(solution))
        for bar in (bar for bar in bars if bar["meta"]["shows"] == name):
            share = bar["y"] / np.where(total > 0, total, 1) * capacities
            assert share == pytest.approx(shares[int(bar["name"][1:]) - 1], abs=1e-7)
    for bar in bars:
        for text, height in zip(bar["text"], bar["y"], strict=True):
            assert value_of(plain(text) or "0") == on_a_picture(height, max(each.peak, height))
    assert held(solution)[:, arc] == pytest.approx(shares.sum(axis=1))
    assert value_of(re.findall(NUMBER, plain(panel.above[0]))[0]) == in_a_table(flows.sum())


@pytest.mark.parametrize("seed", range(80))
def test_lanes_and_totals(seed):
    solution, arc = problem(seed)
    flows, shares = from_tables(solution, arc)
    network, peak = solution.network, solution.network.arcs[arc].peak
    (panel,) = views.network_stage([solution], arc).panels
    arrivals = solution.arrivals.fillna({"time": 0})
    for step, score in enumerate(panel.above[0]):
        (so_far,) = re.findall(r"\((\S+) so far", plain(score)) or [amount(network, solution.value)]
        arrived = arrivals["value"][arrivals["time"] <= step].sum()
        assert value_of(so_far) == on_a_picture(arrived, solution.value)
        # The selected arc's lanes come first.
        lanes = [text.lstrip("●■◆▲ ") for text in texts(panel.figure, "lane numbers", step)]
        for commodity in np.flatnonzero(flows[:, step] > 1e-6):
            own = next(lane for lane in lanes if lane.startswith(f"k{commodity + 1}"))
            numbers = flows[commodity, step], shares[commodity, step]
            assert_says(own.split(" uses ")[1], solution, *numbers, peak)
    assert f"<strong>{amount(network, solution.value)}</strong>" in panel.above[0][0]


@pytest.mark.parametrize("seed", range(64))
def test_the_numbers_in_the_layers(seed):
    solution, arc = problem(seed)
    flows, shares = from_tables(solution, arc)
    stage = views.layer_stage(solution, arc, views.LayerFilters(range(len(flows))))
    unprinted, peak = flows.copy(), solution.network.arcs[arc].peak
    for trace in named(stage.panels[1].figure, "numbers", stage.opening):
        for text, (commodity, _, step) in zip(trace["text"], trace["customdata"], strict=True):
            assert_says(text, solution, flows[commodity, step], shares[commodity, step], peak)
            unprinted[commodity, step] = 0
    assert unprinted == pytest.approx(0 * flows, abs=1e-9)


@pytest.mark.parametrize("mode", ["proportional", "flow-dependent", "optimal"])
def test_a_bar_in_the_layers_is_filled_to_its_part_of_the_share(mode):
    solution = solve(examples()["river-town"].network, Options(sharing=mode))
    arc = int(busiest_arcs(solution)[0])
    flows, shares = from_tables(solution, arc)
    capacity = solution.network.arcs[arc].capacity
    stage = views.layer_stage(solution, arc, views.LayerFilters(idle=False))
    figure, step = stage.panels[1].figure, stage.opening
    (numbers,) = named(figure, "numbers", step)
    copies = [(commodity, when) for commodity, _, when in numbers["customdata"]]
    assert len(copies) >= 8
    for text, copy in zip(numbers["text"], copies, strict=True):
        assert value_of(plain(text)) == on_a_picture(flows[copy], capacity)
    bars, fills = (
        np.concatenate(
            [np.ptp(shapes(trace)[..., 0], axis=1) for trace in named(figure, name, step)]
        )
        for name in ("bars", "bar fills")
    )
    parts = [flows[copy] / (shares[copy] or capacity) for copy in copies if flows[copy]]
    assert len(bars) == len(copies)
    assert fills / bars[0] == pytest.approx(parts, abs=0.01)
    said = re.findall(r"now (\S+ of \S+)", " ".join(texts(figure, "arrived", step)))
    holders = [each for each in choice.main_commodities(solution, arc) if shares[each, step]]
    assert bool(said) == solution.options.mode.has_shares
    for text, commodity in zip(said, holders, strict=True):
        assert_says(text, solution, flows[commodity, step], shares[commodity, step], capacity)


def test_the_layers_of_a_road_network_have_few_arrows():
    solution = solve(examples()["river-town"].network, Options(sharing="flow-dependent"))
    arc = int(busiest_arcs(solution)[0])
    stage = views.layer_stage(solution, arc, views.LayerFilters(idle=False))
    figure, now = stage.panels[1].figure, stage.opening
    commodities = choice.main_commodities(solution, arc)
    pages, _ = choice.pages(solution, commodities, arc, np.arange(21))
    (page,) = (each for each in pages if each.first <= now <= each.last)

    def arrows(name):
        return sum(len(shapes(each)) for each in named(figure, name, now))

    # The thin arrows are the selected arc's copies that reach into the page, up to now.
    flows = from_tables(solution, arc)[0][commodities]
    first = max(page.start + 1 - solution.network.arcs[arc].transit, 0)
    assert arrows("flow") == np.count_nonzero(flows[:, first : now + 1])
    # The thick ones form one path of up to three arcs in each layer.
    users = np.count_nonzero(flows[:, now])
    assert users < arrows("current paths") <= 3 * users


@pytest.mark.parametrize("name", examples())
def test_no_arc_of_a_layer_runs_through_another_node(name):
    example = examples()[name]
    solution = solve(example.network, Options(horizon=example.options.horizon or 6))
    arc, net = int(busiest_arcs(solution)[0]), indexed(solution.network)
    layers = choice.chosen_layers(solution, choice.main_commodities(solution, arc), arc)
    column = geometry.WIDTH / min(solution.horizon, 12)
    plans = geometry.plans(solution, layers, arc, column)
    for plan in plans:
        for each, arrow in plan.arrows.items():
            line = np.linspace(arrow.line[:-1], arrow.line[1:], 20).reshape(-1, 2)
            ends = {(net.tail[each], 0), (net.head[each], net.transit[each])}
            for node, place in plan.places.items():
                for step in range(-1, net.transit[each] + 2):
                    away = np.linalg.norm(line - place - (step * column, 0), axis=1).min()
                    assert away > 6 or (node, step) in ends, (each, node, step)
    tied = [tuple(plan.arrows[arc].label.round(6)) for plan in plans if arc in plan.arrows]
    assert len(set(tied)) == 1


@pytest.mark.parametrize(("commodities", "is_tied"), [((0,), False), ((0, 1), True)])
def test_the_key_names_dotted_lines_only_where_there_are_two_layers(commodities, is_tied):
    solution = solve(examples()[FIRST].network)
    stage = views.layer_stage(solution, busiest_arcs(solution)[0], views.LayerFilters(commodities))
    assert ("dotted line" in repr(stage.panels[1])) == is_tied
