import hashlib
import json
import re
from dataclasses import replace

import pytest

from mcf_core import InputError
from mcf_core.captions.digits import worked_amount
from mcf_core.formats.native import to_dict
from mcf_core.support.phrases import by_hand
from mcf_core.teaching.exercises import KINDS, LEVELS, exercise
from mcf_core.teaching.marking import Marking, mark, offers_solution, read_number, tally
from mcf_core.teaching.problem_figure import problem_figure
from mcf_core.teaching.working_formats import blocks_as_html
from mcf_core.teaching.worksheet import worksheet
from tests.teaching.calculations import NUMBER, check_calculations, read


@pytest.mark.parametrize(("text", "value"), [("5/3", 5 / 3), ("1,5", 1.5), (" 1 1/2", 1.5)])
def test_answers_as_people_write_them(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize("text", ["", "1/0", "two", "1 2", "9" * 400])
def test_other_answers_are_explained(text):
    with pytest.raises(InputError, match="5/3"):
        read_number(text)


@pytest.mark.parametrize("kind", KINDS)
def test_the_key_is_right_and_mistakes_are_named(kind):
    named = 0
    for task in (exercise(kind, level, seed) for level in LEVELS for seed in range(1, 9)):
        assert mark(task, task.written_answer) == ("right", "Right.")
        for wrong, _ in task.mistakes:
            texts = [", ".join(wrong)] if kind == "bundle" else list(map(by_hand, wrong))
            outcome, sentence = mark(task, texts)
            # On some networks a typical mistake happens to give the right answer.
            assert (outcome == "right") == (
                wrong == pytest.approx(task.answer, abs=0.0051)
                if kind != "bundle"
                else wrong == task.answer
            )
            if outcome != "right":
                assert any(reason in sentence for _, reason in task.mistakes)
                named += 1
    assert named >= 10


def test_a_seed_gives_the_same_exercise_in_every_release():
    tasks = [exercise(kind, level, seed) for kind in KINDS for level in LEVELS for seed in (1, 2)]
    content = json.dumps([[to_dict(task.network), task.written_answer] for task in tasks])
    assert hashlib.sha256(content.encode()).hexdigest()[:16] == "5d9e0ea704344395"


def test_an_exercise_can_be_solved_from_its_figures_description():
    network = exercise("value", 3, 1).network
    summary = problem_figure(network).summary
    assert "k3 travels from s3 to t3" in summary
    for arc in network.arcs:
        numbers = f"capacity {arc.capacity:g} and transit time {arc.transit}"
        assert f"{arc.tail} → {arc.head} with {numbers}" in summary


def test_a_worksheet_has_its_variants_and_their_key():
    sheets, key = worksheet(2, 5, 3).split("Answer key", 1)
    assert sheets.count("<svg") == key.count("<li>") == 3 * len(KINDS)
    assert f"<li><b>{exercise('value', 2, 7).written_answer[0]}</b>" in key
    assert check_calculations(key) > 30 and not check_calculations(sheets)


@pytest.mark.parametrize("kind", ["share", "round", "value", "timeline"])
def test_the_keys_working_holds_each_number_of_the_answer(kind):
    for task in (exercise(kind, level, seed) for level in LEVELS for seed in range(1, 5)):
        text = " ".join(blocks_as_html(section.blocks) for section in task.working)
        results = [read(each) for each in re.findall(rf"(?:[=≈] |<td>)({NUMBER})(?:<| is)", text)]
        for value in filter(None, task.answer):
            assert pytest.approx(value, rel=1e-3) in results


def test_the_solution_is_offered_after_the_second_wrong_answer():
    near, wrong = Marking("near", ""), Marking("wrong", "")
    assert not offers_solution([near, wrong, near])
    assert offers_solution([wrong, near, wrong])


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("5.33", "right"),
        ("5 1/3", "right"),
        ("5.3", "near"),
        ("5,30", "near"),
        ("5.4", "near"),
        ("5.34", "near"),
        ("5.2", "wrong"),
        ("5.39", "wrong"),
        ("5", "wrong"),
    ],
)
def test_a_near_miss_is_told_from_a_wrong_answer(text, outcome):
    task = exercise("share", 1, 1)
    assert task.written_answer == ["16/3"]
    assert mark(task, [text]).outcome == outcome


def test_a_whole_answer_has_no_near_miss():
    task = replace(exercise("share", 1, 1), answer=[5.0], mistakes=[])
    assert {mark(task, [text]).outcome for text in ("4.9", "5.1", "4.99")} == {"wrong"}


def test_a_partly_right_answer_says_where_to_look():
    task = exercise("timeline", 1, 1)
    texts = [*task.written_answer[:2], "99", *task.written_answer[3:]]
    assert "Look again at θ = 2; the rest is right" in mark(task, texts).sentence
    task = replace(exercise("bundle", 1, 1), answer=frozenset({"x→y", "x→b"}), mistakes=[])
    assert "look for 1 more arc" in mark(task, ["x-y"]).sentence
    assert "Look again at s1→x" in mark(task, ["x-y, s1-x"]).sentence
    with pytest.raises(InputError, match="two ends"):
        mark(task, [""])


def test_the_tally_forgives_near_misses_and_counts_a_question_once():
    right, near, wrong = (Marking(outcome, "") for outcome in ("right", "near", "wrong"))
    attempts = [[near, right, right], [wrong, right], [wrong]]
    assert tally(attempts) == "So far: 2 of 3 questions solved, 1 at the first try."


@pytest.mark.parametrize("kind", ["share", "round", "value"])
def test_the_working_arrives_at_the_answer(kind):
    for task in (exercise(kind, level, seed) for level in LEVELS for seed in range(1, 9)):
        last = next(line for line in task.solution[::-1] if "stay exact" not in line)
        for value in task.answer:
            assert f" {worked_amount(task.network, value)}" in last
