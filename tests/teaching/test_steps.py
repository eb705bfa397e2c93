"""What Step by step says and draws agrees with the solution's tables."""

import re
from dataclasses import replace

import plotly.graph_objects as go
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcf_core import Options, solve
from mcf_core.captions.digits import amount, worked_amount
from mcf_core.examples.gallery import examples
from mcf_core.figures import style
from mcf_core.network import real_arcs, real_nodes
from mcf_core.teaching.model_text import section
from mcf_core.teaching.step_figure import scale, step_stage
from mcf_core.teaching.steps import story
from tests.cases import PLANNING_CASES, case, network_of, random_extended_network, random_network
from tests.teaching.calculations import NUMBER, check_calculations, read
from tests.test_properties import any_options, seeds

FIRST = examples()["after-figure-1"].network
networks = st.one_of(seeds.map(random_network), seeds.map(random_extended_network))


def planning_case(name):
    return next(network for network, _ in PLANNING_CASES if network.name == name)


def steps_on(solution, line):
    return [step for step in story(solution).steps if step.line == line]


@given(networks, any_options())
def test_the_steps_of_any_solution_end_in_its_total(network, options):
    solution = solve(network, options)
    whole = story(solution)
    assert {step.line for step in whole.steps} <= set(whole.lines)
    assert all(section(line.section) for line in whole.lines.values())
    total = re.search(rf"({NUMBER}) is delivered", whole.steps[-1].sentence)[1]
    assert total in (write(solution.network, solution.value) for write in (amount, worked_amount))


@given(networks, any_options())
def test_every_calculation_is_true_and_no_helper_arc_or_super_node_is_shown(network, options):
    solution = solve(network, options)
    arcs, nodes = len(real_arcs(network)), len(real_nodes(network))
    for step in story(solution).steps:
        labels = step.arc_labels or {}
        assert all(arc < arcs for each in step.highlights for arc in each.arcs)
        assert all(arc < arcs for arc in labels) and all(node < nodes for node in step.node_notes)
        legends = [each.legend for each in step.highlights]
        for text in (step.sentence, *legends, *labels.values(), *step.node_notes.values()):
            assert not any(node.id[:11] in text for node in network.nodes[nodes:]), text
            check_calculations(text)


@given(networks, any_options())
def test_each_calculated_share_is_the_share_in_the_table(network, options):
    solution = solve(network, options.replace(integral=False))
    shares = solution.shares.fillna({"time": 0}).set_index(["arc", "commodity", "time"])["value"]
    for step in steps_on(solution, "divide"):
        arc = solution.network.arcs[step.highlights[0].arcs[0]]
        when = re.match(r"At (?:time steps? )?θ = (\d+)(?: … (\d+))?", step.sentence)
        times = range(int(when[1]), int(when[2] or when[1]) + 1) if when else [0]
        found = re.findall(rf"(\w+) gets [^=≈k]+ [=≈] ({NUMBER})", step.sentence)
        assert found or "÷" not in step.sentence
        for name, share in found:
            for time in times:
                assert read(share) == pytest.approx(shares[arc.id, name, time], rel=1e-3)


@given(networks, any_options())
def test_a_cuts_sum_is_what_its_commodity_delivers(network, options):
    solution = solve(network, options.replace(as_printed=False))
    for step, value in zip(steps_on(solution, "cut"), solution.values["value"], strict=True):
        stated = re.search(rf"({NUMBER})(, so no more|, so no more is sent|\.$)", step.sentence)
        assert read(stated[1]) == pytest.approx(value, rel=1e-3, abs=1e-9)


@given(networks)
def test_the_room_left_is_the_share_less_the_flow(network):
    solution = solve(network, Options(static=True))
    shares, flows = (
        table.set_index(["commodity", "arc"])["value"]
        for table in (solution.shares, solution.flows)
    )
    for step in steps_on(solution, "fill"):
        if step.sentence.endswith("No path has room left."):
            name = solution.network.commodities[step.highlights[-1].commodity].name
            for arc, label in step.arc_labels.items():
                key = name, solution.network.arcs[arc].id
                room = shares[key] - flows.get(key, 0)
                assert read(label.split()[-1]) == pytest.approx(room, rel=1e-3, abs=1e-6)


def test_a_flow_is_built_path_by_path():
    arcs = [("s", "a", 5, 0), ("a", "t", 3, 0), ("a", "b", 4, 0), ("b", "t", 9, 0)]
    start, first, second = steps_on(
        solve(network_of(arcs, [("s", "t")]), Options(static=True)), "fill"
    )
    assert start.arc_labels == {0: "room 5", 1: "room 3", 2: "room 4", 3: "room 9"}
    assert first.sentence == "Path 1 of 2: k1 sends 3 along s → a → t, which fills a → t."
    assert first.arc_labels == {0: "room 5 − 3 = 2", 1: "room 3 − 3 = 0", 2: "room 4", 3: "room 9"}
    assert second.sentence.endswith("s → a → b → t, which fills s → a. No path has room left.")
    assert second.highlights[0].arcs == [0, 1]


def test_it_says_why_a_path_with_room_is_not_taken():
    network = network_of([("s", "t", 1, 1), ("s", "t", 5, 9)], [("s", "t", 2)])
    assert steps_on(solve(network, Options(horizon=4)), "fill")[-1].sentence.endswith("too slow.")
    limited = solve(network, Options(horizon=4, limit_to_demand=True))
    assert steps_on(limited, "fill")[-1].sentence.endswith("enough for the demand.")
    printed = solve(network, Options(horizon=4, as_printed=True))
    assert steps_on(printed, "send")[-1].sentence.endswith("the path is dropped.")


def test_the_cut_shows_its_sum_on_the_arc():
    assert steps_on(solve(FIRST), "cut")[0].arc_labels == {2: "2 × 3 steps = 6\nat θ = 2 … 4"}


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("tie-goes-to-larger-whole-part", "whole part is larger"),
        ("tie-goes-to-larger-demand", "demand is larger"),
        ("rounding-would-block", "stay exact"),
    ],
)
def test_steps_name_the_rule_that_decided(name, rule):
    rounding = steps_on(solve(case(name), Options(integral=True)), "round")
    assert any(rule in step.sentence for step in rounding)


def picture(solution, step, greatest):
    figure = step_stage(solution.network, step, greatest, False).panels[0].figure
    return go.Figure(figure.data, figure.layout)


def lines(solution, step):
    """The two commodities' lines in the picture of a step; None for one that has none."""
    greatest = scale(solution.network, story(solution).steps, step)
    figure = picture(solution, step, greatest)
    drawn = {each.line.color: each for each in figure.data if each.mode == "lines"}
    return drawn.get(style.colour(0)), drawn.get(style.colour(1))


def test_a_steps_figure_is_described_in_words_and_as_a_table():
    (step,) = steps_on(solve(FIRST), "widest")
    figure = step_stage(FIRST, step, 6, False).panels[0].figure
    assert "the arc to divide: x → y; k1 can bring 4: s1 → x" in figure.summary
    assert figure.table(0)["amount"].tolist()[1:] == [4, 6]


def test_widths_are_to_scale_across_steps():
    solution = solve(FIRST)
    four, six = lines(solution, steps_on(solution, "widest")[0])
    _, three = lines(solution, steps_on(solution, "send")[1])
    assert four.line.width / 4 == six.line.width / 6 == three.line.width / 3


def test_shares_of_one_arc_lie_side_by_side():
    solution = solve(FIRST, Options(sharing="flow-dependent"))
    two, three = lines(solution, steps_on(solution, "divide")[2])
    assert two.line.width / 2 == three.line.width / 3
    apart = abs(two.y[0] - three.y[0])
    assert apart == pytest.approx((two.line.width + three.line.width) / 2, abs=0.02)


@pytest.mark.parametrize("sharing", ["proportional", "flow-dependent"])
def test_a_large_network_says_what_is_left_out_and_names_each_line_once(sharing):
    solution = solve(examples()["river-town"].network, Options(sharing=sharing))
    whole = story(solution)
    assert "busiest bundle arc" in whole.left_out and "3 main paths" in whole.left_out
    assert not story(solve(FIRST, Options(sharing=sharing))).left_out
    last = whole.steps[-1]
    greatest = scale(solution.network, whole.steps, last)
    figure = picture(solution, last, greatest)
    named = [each.name for each in figure.data if each.showlegend and "deliver" in each.name]
    assert named == [each.legend for each in last.highlights]


def sentences(name, **options):
    return " ".join(
        step.sentence for step in story(solve(planning_case(name), Options(**options))).steps
    )


def test_a_closure_is_explained_and_the_flow_is_not_called_repeated():
    text = sentences("bridge-closes", horizon=6)
    assert "A schedule (our extension) changes x → y: closed at steps 1–2." in text
    assert "At time steps θ = 1 … 2, x → y is closed by its schedule" in text
    assert "θ = 3 … 5, x → y has capacity 5, divided in that proportion: k1 gets 5 × 4 ÷ 10" in text
    assert "anything later would miss" not in text and text.endswith("4 + 6 = 10 is delivered.")


def test_verbs_agree_with_a_plural_name():
    text = " ".join(step.sentence for step in story(solve(examples()["shelters"].network)).steps)
    assert "residents get 6 × 6 ÷ 9 = 4" in text
    assert not re.search(r"(residents|patients) (gets|has|sends|claims|starts)\b", text)


def test_a_priority_appears_in_the_calculation():
    first, second = FIRST.commodities
    network = FIRST.replace(commodities=[replace(first, priority=3), second])
    (divided,) = steps_on(solve(network), "divide")
    assert "k1 gets 5 × (3 × 4) ÷ 18 = 10/3 and k2 gets 5 × 6 ÷ 18 = 5/3" in divided.sentence
    assert "here it is 3 for k1" in story(solve(network)).steps[0].sentence


def test_a_supply_stops_a_path_and_belongs_to_the_cut():
    network = network_of([("a", "t", 5, 0), ("b", "t", 2, 0)], [({"a": 3, "b": 9}, "t")])
    limited = solve(network, Options(static=True, limit_to_demand=True))
    text = " ".join(step.sentence for step in story(limited).steps)
    assert "Each supply or need limits the total at its node." in text
    assert "from a and b to t, k1 can use 2 arcs" in text
    assert "sends 3 along a → t, which exhausts the supply at a." in text
    assert (
        "cross b → t, or count towards the supply at a: a cut. Together these allow 2 + 3 = 5"
        in text
    )
    unlimited = story(solve(network, Options(static=True))).steps[0].sentence
    assert unlimited.endswith("limit nothing, since Limit to demand is off.")


def test_the_inflow_at_a_sink_is_shown_where_flow_can_go_on_to_another_sink():
    network = network_of([("s", "a", 5, 1), ("a", "t", 2, 1)], [("s", {"a": 1, "t": None})])
    sweep = steps_on(solve(network, Options(sharing="flow-dependent", horizon=2)), "sweep")
    assert sweep[1].sentence.endswith("is 5 of k1 at a.")


def test_reversed_lanes_are_named_and_their_choice_is_said_to_be_left_out():
    network = network_of([("s", "t", 2, 1), ("t", "s", 3, 1)], [("s", "t")])
    first, *middle, last = story(solve(network, Options(horizon=2, contraflow=True))).steps
    assert first.sentence.endswith("s → t gains 3. How it chooses them is left out here.")
    assert any("sends 3 along s → t (reversed lanes)," in step.sentence for step in middle)
    assert last.sentence == "In all, 10 is delivered."
