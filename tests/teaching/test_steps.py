"""What Step by step says and draws agrees with the solution's tables."""

import re
from fractions import Fraction

import plotly.graph_objects as go
import pytest
from hypothesis import given

from mcf_core import Options, solve
from mcf_core.captions.names import amount
from mcf_core.examples.gallery import examples
from mcf_core.figures import style
from mcf_core.teaching.model_text import section
from mcf_core.teaching.step_figure import scale, step_stage
from mcf_core.teaching.steps import story
from tests.cases import case, network_of, random_network
from tests.test_properties import any_options, seeds

FIRST = examples()["after-figure-1"].network
NUMBER = r"\d[\d,]*(?:\.\d+)?(?:e-\d+)?(?:/\d+)?"


def read(text):
    return float(Fraction(text.replace(",", "")))


def told(solution, line):
    return [step for step in story(solution).steps if step.line == line]


@given(seeds, any_options())
def test_any_solution_is_told_to_its_total(seed, options):
    solution = solve(random_network(seed), options)
    whole = story(solution)
    assert {step.line for step in whole.steps} <= set(whole.lines)
    assert all(section(line.section) for line in whole.lines.values())
    total = amount(solution.network, solution.value)
    assert whole.steps[-1].sentence.endswith(f" {total} is delivered.")


@given(seeds, any_options())
def test_each_division_is_a_true_sum_and_the_share_in_the_table(seed, options):
    solution = solve(random_network(seed), options.replace(integral=False))
    shares = solution.shares.fillna({"time": 0}).set_index(["arc", "commodity", "time"])["value"]
    term = rf"\(?({NUMBER})\)?"
    for step in told(solution, "divide"):
        arc = solution.network.arcs[step.highlights[0].arcs[0]]
        when = re.match(r"At θ = (\d+)", step.sentence)
        for name, *terms in re.findall(
            rf"(\w+) gets {term} × {term} ÷ {term} = {term}", step.sentence
        ):
            capacity, weight, weights, share = map(read, terms)
            assert capacity * weight / weights == pytest.approx(share, rel=3e-3)
            in_table = shares[arc.id, name, int(when[1]) if when else 0]
            assert share == pytest.approx(in_table, rel=1e-3)


@given(seeds, any_options())
def test_a_cuts_sum_is_what_its_commodity_delivers(seed, options):
    solution = solve(random_network(seed), options.replace(as_printed=False))
    for step, value in zip(told(solution, "cut"), solution.values["value"], strict=True):
        if not step.highlights:
            continue
        written = re.search(r"hold (.*), so", step.sentence)[1]
        assert read(written.split(" = ")[-1]) == pytest.approx(value, rel=1e-3)
        if " = " in written and "…" not in written:
            terms = re.findall(rf"({NUMBER})(?: × (\d+) steps?)? [+=]", written)
            added = sum(read(share) * int(steps or 1) for share, steps in terms)
            assert added == pytest.approx(value, rel=1e-3)


@given(seeds)
def test_the_room_left_is_the_share_less_the_flow(seed):
    solution = solve(random_network(seed), Options(static=True))
    shares, flows = (
        table.set_index(["commodity", "arc"])["value"]
        for table in (solution.shares, solution.flows)
    )
    for step in told(solution, "fill"):
        if step.sentence.endswith("No path has room left."):
            name = solution.network.commodities[step.highlights[-1].commodity].name
            for arc, label in step.arc_labels.items():
                key = name, solution.network.arcs[arc].id
                room = shares[key] - flows.get(key, 0)
                assert read(label.split()[-1]) == pytest.approx(room, rel=1e-3, abs=1e-6)


def test_a_flow_is_built_path_by_path():
    arcs = [("s", "a", 5, 0), ("a", "t", 3, 0), ("a", "b", 4, 0), ("b", "t", 9, 0)]
    start, first, second = told(solve(network_of(arcs, [("s", "t")]), Options(static=True)), "fill")
    assert start.arc_labels == {0: "room 5", 1: "room 3", 2: "room 4", 3: "room 9"}
    assert first.sentence == "Path 1 of 2: k1 sends 3 along s → a → t, which fills a → t."
    assert first.arc_labels == {0: "room 5 − 3 = 2", 1: "room 3 − 3 = 0", 2: "room 4", 3: "room 9"}
    assert second.sentence.endswith("s → a → b → t, which fills s → a. No path has room left.")
    assert second.highlights[0].arcs == [0, 1]


def test_it_says_why_a_path_with_room_is_not_taken():
    network = network_of([("s", "t", 1, 1), ("s", "t", 5, 9)], [("s", "t", 2)])
    assert told(solve(network, Options(horizon=4)), "fill")[-1].sentence.endswith("too slow.")
    limited = solve(network, Options(horizon=4, limit_to_demand=True))
    assert told(limited, "fill")[-1].sentence.endswith("enough for its demand.")
    printed = solve(network, Options(horizon=4, as_printed=True))
    assert told(printed, "route")[-1].sentence.endswith("the path is dropped.")


def test_the_cut_shows_its_sum_on_the_arc():
    assert told(solve(FIRST), "cut")[0].arc_labels == {2: "2 × 3 steps = 6\nat θ = 2 … 4"}


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("tie-goes-to-larger-whole-part", "whole part is larger"),
        ("tie-goes-to-larger-demand", "demand is larger"),
        ("rounding-would-block", "stay exact"),
    ],
)
def test_steps_name_the_rule_that_decided(name, rule):
    rounding = told(solve(case(name), Options(integral=True)), "round")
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


def test_widths_are_to_scale_across_steps():
    solution = solve(FIRST)
    four, six = lines(solution, told(solution, "widest")[0])
    _, three = lines(solution, told(solution, "route")[1])
    assert four.line.width / 4 == six.line.width / 6 == three.line.width / 3


def test_shares_of_one_arc_lie_side_by_side():
    solution = solve(FIRST, Options(sharing="flow-dependent"))
    two, three = lines(solution, told(solution, "divide")[2])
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
    named = [each.name for each in figure.data if each.showlegend and "delivers" in each.name]
    assert named == [each.legend for each in last.highlights]
