"""Parse a student's answer, mark it, and name the mistake if it is a typical one."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from mcf_core.errors import InputError
from mcf_core.support.phrases import counted, listed
from mcf_core.teaching.exercises import Exercise

_DECIMAL = r"(\d{1,9}(?:\.\d{0,15})?|\.\d{1,15})"
_NUMBER = re.compile(rf"(?:(\d{{1,9}}) +(?=.*/))?{_DECIMAL}(?: */ *{_DECIMAL})?")
# Two correct decimals are enough.
_TOLERANCE = 0.0051


class Marking(NamedTuple):
    """The outcome of one attempt, and the feedback as plain text."""

    outcome: Literal["right", "near", "wrong"]
    sentence: str


def read_number(text: str) -> float:
    """Parse a number written as 2, 1.5, 1,5, 5/3 or 1 2/3."""
    match = _NUMBER.fullmatch(text.strip().replace(",", "."))
    if not match or not float(match[3] or 1):
        raise InputError(
            f"'{text[:20]}' is not a number from 0 up. Write it as 2, 1.5, 1,5 or 5/3."
        )
    return int(match[1] or 0) + float(match[2]) / float(match[3] or 1)


def mark(exercise: Exercise, texts: Sequence[str]) -> Marking:
    given: list[float] | frozenset[str]
    if isinstance(exercise.answer, frozenset):
        given = _read_arcs(texts[0])
    else:
        given = [read_number(text) for text in texts]

    def matches(expected: list[float] | frozenset[str]) -> bool:
        if isinstance(given, frozenset) or isinstance(expected, frozenset):
            return given == expected
        return all(abs(a - b) <= _TOLERANCE for a, b in zip(given, expected, strict=True))

    if matches(exercise.answer):
        return Marking("right", "Right.")
    for mistake, reason in exercise.mistakes:
        if matches(mistake):
            return Marking("wrong", f"Not yet. {reason}")
    if isinstance(exercise.answer, frozenset):
        return _mark_arcs(frozenset(map(str, given)), exercise.answer)
    return _mark_numbers(texts, exercise.answer, exercise.fields)


def _read_arcs(text: str) -> frozenset[str]:
    pairs = re.findall(r"([a-z]\d?)\s*(?:→|-+>?|>|to)?\s*([a-z]\d?)", text.lower())
    if not pairs:
        raise InputError("Write each arc by its two ends, as in p→q or p-q.")
    return frozenset(f"{tail}→{head}" for tail, head in pairs)


def _mark_arcs(given: frozenset[str], answer: frozenset[str]) -> Marking:
    if given < answer:
        missing = counted(len(answer - given), "more arc")
        return Marking("wrong", f"Not yet. Right so far, but look for {missing}.")
    return Marking("wrong", f"Not yet. Look again at {listed(sorted(given - answer), 3)}.")


def _mark_numbers(texts: Sequence[str], answer: list[float], fields: list[str]) -> Marking:
    missed = [
        (text, value, field)
        for text, value, field in zip(texts, answer, fields, strict=True)
        if abs(read_number(text) - value) > _TOLERANCE
    ]
    if all(_has_too_few_decimals(text, value) for text, value, _ in missed):
        return Marking("near", "Very close. Give a fraction, or round to two decimals.")
    if len(missed) < len(fields):
        again = listed([field for _, _, field in missed])
        return Marking("wrong", f"Not yet. Look again at {again}; the rest is right.")
    return Marking("wrong", "Not yet. Try again, or open the hint.")


def _has_too_few_decimals(text: str, value: float) -> bool:
    """Whether `text` is the value with too few decimals, rounded either way: 5.3 for 16/3."""
    decimals = re.fullmatch(r"\d*[.,](\d+?)0*", text.strip())
    return bool(decimals and abs(read_number(text) - value) < 10 ** -len(decimals[1]) - 1e-9)


def offers_solution(markings: Sequence[Marking]) -> bool:
    """Whether a question has been answered wrongly twice. A near miss does not count."""
    return sum(each.outcome == "wrong" for each in markings) >= 2


def tally(attempts: Sequence[Sequence[Marking]]) -> str:
    """The score so far, from each question's markings. A near miss does not count as a try."""
    outcomes = [[each.outcome for each in tries if each.outcome != "near"] for tries in attempts]
    solved = sum("right" in tries for tries in outcomes)
    at_once = sum(tries[:1] == ["right"] for tries in outcomes)
    so_far = f"So far: {solved} of {counted(len(attempts), 'question')} solved"
    return f"{so_far}, {at_once} at the first try." if solved else f"{so_far}."
