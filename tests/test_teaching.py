import hashlib
import json

import pytest
from hypothesis import given

from mcf_core import InputError, Options, solve
from mcf_core.formats.native import to_dict
from mcf_core.teaching.exercises import KINDS, LEVELS, exercise
from mcf_core.teaching.marking import mark, read_number
from mcf_core.teaching.steps import pseudocode, steps
from mcf_core.teaching.worksheet import worksheet
from mcf_core.text import by_hand
from tests.cases import case, random_network
from tests.core.test_properties import any_options, seeds


@given(seeds, any_options())
def test_steps_tell_any_solution_to_its_total(seed, options):
    solution = solve(random_network(seed), options)
    story = steps(solution)
    assert {step.line for step in story} <= set(pseudocode(solution)[1])
    assert story[-1].sentence.endswith(f"{by_hand(solution.value)} is delivered.")


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("tie-goes-to-larger-whole-part", "whole part is larger"),
        ("tie-goes-to-larger-demand", "demand is larger"),
        ("rounding-would-block", "stay exact"),
    ],
)
def test_steps_name_the_rule_that_decided(name, rule):
    story = steps(solve(case(name), Options(integral=True)))
    assert any(rule in step.sentence for step in story if step.line == "round")


@pytest.mark.parametrize(("text", "value"), [("5/3", 5 / 3), ("1,5", 1.5), (" 1 1/2", 1.5)])
def test_answers_as_people_write_them(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize("text", ["", "1/0", "two", "1 2", "9" * 400])
def test_other_answers_are_explained(text):
    with pytest.raises(InputError, match="5/3"):
        read_number(text)


@pytest.mark.parametrize("kind", KINDS)
def test_the_key_is_right_and_slips_are_named(kind):
    named = 0
    for task in (exercise(kind, level, seed) for level in LEVELS for seed in range(1, 9)):
        assert mark(task, task.written_answer) == (True, "Right.")
        for wrong, _ in task.slips:
            texts = [", ".join(wrong)] if kind == "bundle" else list(map(by_hand, wrong))
            right, sentence = mark(task, texts)
            assert right or "Try again" not in sentence
            named += not right
    assert named >= 10


def test_a_seed_gives_the_same_exercise_in_every_release():
    tasks = [exercise(kind, level, seed) for kind in KINDS for level in LEVELS for seed in (1, 2)]
    content = json.dumps([[to_dict(task.network), task.written_answer] for task in tasks])
    assert hashlib.sha256(content.encode()).hexdigest()[:16] == "5d9e0ea704344395"


def test_a_worksheet_has_its_variants_and_their_key():
    sheets, key = worksheet(2, 5, 3).split("Answer key")
    assert sheets.count("<svg") == key.count("<li>") == 3 * len(KINDS)
    assert f"<li>{exercise('value', 2, 7).written_answer[0]}</li>" in key
