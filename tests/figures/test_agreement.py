"""What a figure or a sentence shows is what the solution's tables hold."""

import html
import random
import re

import numpy as np
import pytest

from mcf_core import Options, quantities, solve
from mcf_core.captions.names import amount, commodity_label
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.examples.generator import generate
from mcf_core.figures import views
from mcf_core.figures.layers import choice, geometry
from mcf_core.figures.roads import fullness_classes
from mcf_core.figures.timing import traces_at
from mcf_core.network import indexed
from mcf_core.options import SHARING_MODES, SWITCHES
from mcf_core.quantities import arc_use, arc_uses, busiest_arcs, held
from tests.cases import network_of, random_network

NUMBER = r"(?<![\w/.,])\d[\d,]*(?:[./]\d+)?"


def problem(seed):
    rng = random.Random(seed)
    sharing = SHARING_MODES[seed % len(SHARING_MODES)]
    static = sharing != "flow-dependent" and rng.random() < 0.25
    switches = {switch: rng.random() < 0.3 for switch in SWITCHES}
    horizon = None if static else rng.randint(2, 8)
    options = Options(sharing=sharing, static=static, horizon=horizon, **switches)
    solution = solve(random_network(seed), options)
    return solution, int(busiest_arcs(solution)[rng.choice([0, 0, 1])])


def from_tables(solution, arc):
    """Flows and shares as [commodity, step], from the public tables alone."""
    network, steps = solution.network, (solution.horizon or 0) + 1
    names, each = [one.name for one in network.commodities], network.arcs[arc]
    found = []
    for table in (solution.flows, solution.shares):
        cells = np.zeros((len(names), steps))
        for row in table[table["arc"] == each.id].fillna({"time": -1}).itertuples():
            last = steps if solution.horizon is None else max(steps - each.transit, 0)
            when = slice(last) if row.time < 0 else row.time
            cells[names.index(row.commodity), when] = row.value
        found.append(cells)
    return found


def plain(markup):
    return " ".join(html.unescape(re.sub("<.*?>", " ", re.sub("</?span.*?>", "", markup))).split())


def value_of(text):
    top, _, bottom = text.replace(",", "").partition("/")
    return float(top) / float(bottom or 1)


def shown(value):
    """Equal to the four digits that a page gives."""
    return pytest.approx(value, rel=1e-3, abs=1e-6)


def flow_and_share(text):
    """From '4 of 5', '2 + 3' or '4'."""
    first, sign, second = (*plain(text).split(), None, None)[:3]
    if sign == "+":
        return value_of(first) + value_of(second), value_of(first)
    return value_of(first), value_of(second) if second else None


@pytest.mark.parametrize("cells", [1, 60, 10**6])
@pytest.mark.parametrize("seed", range(12))
def test_arcs_in_batches_of_any_size(monkeypatch, seed, cells):
    monkeypatch.setattr(quantities, "_CELLS_AT_ONCE", cells)
    solution, _ = problem(seed)
    arcs, steps = range(len(solution.network.arcs))[:0:-1], range((solution.horizon or 0) + 1)
    uses = arc_uses(solution, arcs, steps)
    assert uses.keys() == set(arcs)
    for arc, use in uses.items():
        flows, shares = from_tables(solution, arc)
        assert use.flows == pytest.approx(flows, abs=1e-7)
        assert use.shares == pytest.approx(shares, abs=1e-7)
        for name, alone in vars(arc_use(solution, arc, steps)).items():
            assert getattr(use, name) == pytest.approx(alone), name


@pytest.mark.parametrize("seed", range(80))
def test_bars_and_equations(seed):
    solution, arc = problem(seed)
    flows, shares = from_tables(solution, arc)
    capacity = solution.network.arcs[arc].capacity
    (panel,) = views.shares_stage([solution], arc).panels
    bars = [trace for trace in panel.figure.data if trace["type"] == "bar"]

    def stack(*kinds):
        heights = (bar["y"] for bar in bars if bar["meta"]["shows"] in kinds)
        return sum(heights, np.zeros(flows.shape[1]))

    assert stack("flow") == pytest.approx(flows.sum(axis=0), abs=1e-7)
    assert (stack("flow", "idle share") <= capacity + 1e-6).all()
    if solution.options.by_rule and not solution.options.reclaim:
        assert stack("flow", "idle share") == pytest.approx(shares.sum(axis=0), abs=1e-7)
    assert held(solution)[:, arc] == pytest.approx(shares.sum(axis=1))
    assert value_of(re.findall(NUMBER, plain(panel.above[0]))[0]) == shown(flows.sum())
    for step, equation in enumerate(panel.below[1]):
        pattern = r"sum\">k(\d): .*?<span>.*?</span><span>(.*?)</span>.*?<b>(.*?)</b>"
        sums = re.findall(pattern, equation) if shares[:, step].any() else []
        assert len(sums) >= min(np.count_nonzero(shares[:, step]), 3)
        for commodity, total, share in sums:
            assert value_of(share) == shown(shares[int(commodity) - 1, step])
            weights = stack("inflow", "bottleneck")[step]
            assert sum(map(value_of, total.split(" + "))) == shown(weights)


@pytest.mark.parametrize("seed", range(80))
def test_lanes_totals_and_sentences(seed):
    solution, arc = problem(seed)
    flows, shares = from_tables(solution, arc)
    network, capacity = solution.network, solution.network.arcs[arc].capacity
    (panel,) = views.network_stage([solution], arc).panels
    arrivals = solution.arrivals.fillna({"time": 0})
    use = arc_use(solution, arc, range(flows.shape[1]))
    for step, (score, sentence) in enumerate(zip(panel.above[0], panel.below[0], strict=True)):
        so_far = re.findall(NUMBER, plain(score))[0]
        assert value_of(so_far) == shown(arrivals["value"][arrivals["time"] <= step].sum())
        lanes = {
            plain(text).lstrip("●■◆▲ ")
            for trace in traces_at(panel.figure, step)
            if trace.get("name") == "lane numbers"
            for text in trace["text"]
        }
        for commodity in np.flatnonzero(flows[:, step] > 1e-6):
            own = [
                lane.split(" uses ")[1] for lane in lanes if lane.startswith(f"k{commodity + 1}")
            ]
            share = shown(shares[commodity, step]) if solution.options.by_rule else None
            assert (shown(flows[commodity, step]), share) in map(flow_and_share, own)
        said, flow, share = plain(sentence).split(": ", 1)[1], flows[:, step], shares[:, step]
        facts = {
            r"(\S+) of the \S+ in use": flow.sum(),
            r"All (\S+) in use": flow.sum(),
            r"gets all (\S+?)[.,](?: |$)": share.sum(),
            r"of the (\S+)": capacity,
            r"(\S+) of the \S+ go(?:es)? unused": (share - flow).sum(),
            r"(\S+) reclaimed": np.maximum(flow - share, 0).sum(),
            r"(\S+) held and left idle": min(
                np.maximum(share - flow, 0).sum(), capacity - flow.sum()
            ),
        }
        for pattern, value in facts.items():
            for number in re.findall(pattern, said):
                assert value_of(number) == shown(value), said
        for number, commodity in re.findall(rf"({NUMBER}) by k(\d)", said):
            assert value_of(number) == shown(flow[int(commodity) - 1]), said
        assert not flow[use.early[:, step] | use.late[:, step]].any()
        assert re.search(NUMBER, said) or not flow.any(), said
    assert amount(network, solution.value) in panel.above[0][-1]


@pytest.mark.parametrize("seed", range(60))
def test_the_numbers_in_the_layers(seed):
    solution, arc = problem(seed)
    flows, shares = from_tables(solution, arc)
    everyone = range(len(flows))
    stage = views.layer_stage(solution, arc, views.LayerFilters(everyone))
    printed = np.zeros(flows.shape)
    for trace in traces_at(stage.panels[1].figure, stage.opening):
        if trace.get("name") == "numbers":
            for text, (commodity, _, step) in zip(trace["text"], trace["customdata"], strict=True):
                printed[commodity, step], share = flow_and_share(text)
                share = printed[commodity, step] if share is None else share
                assert not solution.options.by_rule or share == shown(shares[commodity, step])
    assert printed.ravel().tolist() == list(map(shown, flows.ravel()))


def test_a_road_is_coloured_by_how_full_it_is():
    solution = solve(generate(3, 6, 4, 5, True), Options(sharing="flow-dependent", horizon=20))
    classes = fullness_classes(solution, np.arange(21))
    loads = solution.flows.groupby(["arc", "time"])["value"].sum()
    arcs = {arc.id: (place, arc.capacity) for place, arc in enumerate(solution.network.arcs)}
    assert np.count_nonzero(classes) == len(loads)
    for (arc, step), load in loads.items():
        place, capacity = arcs[arc]
        assert classes[place, step] == 1 + int(3 * load / capacity + 1e-7)


def test_the_first_example_in_words():
    network = examples()[FIRST].network
    both = [solve(network, Options(sharing=mode)) for mode in ("proportional", "flow-dependent")]
    stage = views.network_stage(both, 2)
    assert [plain(panel.below[0][4]) for panel in stage.panels] == [
        "x → y at step 4: k2 could no longer arrive in time, so its 3 of the 5 go unused.",
        "x → y at step 4: k2 could no longer arrive in time, so k1 gets all 5, and uses 4.",
    ]
    assert "delivers 6 less: at steps 0–1 and 4" in stage.notice
    said = plain(views.layer_stage(both[1], 2, views.LayerFilters()).panels[1].below[0])
    assert said.endswith("k2 alone at θ = 0–1; k1 and k2 at θ = 2–3; k1 alone at θ = 4.")


def test_digits_and_names():
    small, large = network_of([("a", "b", 1, 0)], [("a", "b")]), generate(1, 6, 5, 2, True)
    assert [amount(small, each) for each in (24, 17.5, 5 / 3, 33763.7861, 0.123456)] == [
        "24",
        "17.5",
        "5/3",
        "33,764",
        "0.1235",
    ]
    assert amount(large, 5 / 3) == "1.667"
    assert commodity_label(small, 0) == "k1"
    trip = large.commodities[0]
    assert commodity_label(large, 0).startswith(f"{trip.source} → {trip.sink}")


@pytest.mark.parametrize("name", examples())
def test_no_arc_of_a_layer_runs_through_another_node(name):
    example = examples()[name]
    solution = solve(example.network, Options(horizon=example.options.horizon or 6))
    arc, net = int(busiest_arcs(solution)[0]), indexed(example.network)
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
    assert ("Dotted lines" in repr(stage.panels[1])) == is_tied
