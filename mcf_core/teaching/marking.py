"""Reading a student's answer, and saying what is right or wrong about it."""

import re
from collections.abc import Sequence

from mcf_core.errors import InputError
from mcf_core.teaching.exercises import Exercise

_DECIMAL = r"(\d{1,9}(?:\.\d{0,15})?|\.\d{1,15})"
_NUMBER = re.compile(rf"(?:(\d{{1,9}}) +(?=.*/))?{_DECIMAL}(?: */ *{_DECIMAL})?")


def read_number(text: str) -> float:
    """2, 1.5, 1,5, 5/3 or 1 2/3."""
    match = _NUMBER.fullmatch(text.strip().replace(",", "."))
    if not match or not float(match[3] or 1):
        raise InputError(
            f"'{text[:20]}' is not a number from 0 up. Write it as 2, 1.5, 1,5 or 5/3."
        )
    return int(match[1] or 0) + float(match[2]) / float(match[3] or 1)


def mark(exercise: Exercise, texts: Sequence[str]) -> tuple[bool, str]:
    """Whether the answer is right, and a plain sentence. Two correct decimals are enough."""
    given: list[float] | frozenset[str]
    if isinstance(exercise.answer, frozenset):
        pairs = re.findall(r"([a-z]\d?)\s*(?:→|-+>?|>|to)?\s*([a-z]\d?)", texts[0].lower())
        given = frozenset(f"{tail}→{head}" for tail, head in pairs)
    else:
        given = [read_number(text) for text in texts]

    def matches(expected: list[float] | frozenset[str]) -> bool:
        if isinstance(given, frozenset) or isinstance(expected, frozenset):
            return given == expected
        return all(abs(one - other) <= 0.0051 for one, other in zip(given, expected, strict=True))

    if matches(exercise.answer):
        return True, "Right."
    slips = (reason for wrong, reason in exercise.slips if matches(wrong))
    return False, f"Not yet. {next(slips, 'Try again, or open the hint.')}"
