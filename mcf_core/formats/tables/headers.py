"""Which column plays which role, judged by its header."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from mcf_core.formats.options import BASIC_ROLES, ROLES
from mcf_core.formats.tables.cells import is_number, number_in
from mcf_core.formats.tables.header_words import (
    ADJACENT_ENDS,
    BACKWARD,
    COMMODITY_CLASS,
    ENDS_ANYWHERE,
    FORWARD,
    LOOSE_SYNONYMS,
    LOWER_BOUND,
    PERIOD,
    SYNONYMS,
    UNIT_WORDS,
)
from mcf_core.support.phrases import without_accents

_RANK = {
    role: {word: rank for rank, word in enumerate(words.split())}
    for role, words in SYNONYMS.items()
}
_ROLES_BESIDE_A_NODE = ("supply", "need", "zone", "capacity")


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    """The lower-case words of a header such as 'Capacité (veh/h)', without accents."""
    letters = without_accents(header)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", letters).lower().replace("œ", "oe")
    # A direction, however it is written, becomes the word `ab` or `ba`.
    text = re.sub(r"(?<![a-z])([ab])[\W_]{0,3}(?:to)?[\W_]{1,3}([ab])(?![a-z])", r"\1\2", text)
    text = re.sub(r"to[\W_]from$", "ba", re.sub(r"(?<=.)from[\W_]to$", "ab", text))
    text = re.sub(r"^(ab|ba|rev|ruck|gegen)(?=[ck]ap|time|lanes|speed)", r"\1 ", text)
    return tuple(re.findall(r"[^\W_]+", text))


def plain(header: str) -> str:
    """A header's words run together: 'lowerbound' for 'Lower bound'."""
    return "".join(words_of(header[:100]))


def spaced(header: object) -> str:
    """A header's words with single spaces: 'lower bound' for 'lowerBound'."""
    return " ".join(words_of(str(header)[:100]))


def role_in_words(role: str) -> str:
    """A role as messages write it: 'reverse capacity' or 'two-way'."""
    return role.replace("reverse_", "reverse ").replace("_", "-")


def is_backward(header: str) -> bool:
    """Whether a header speaks of a link's other direction, as `capacity_ba` does."""
    return not BACKWARD.isdisjoint(words_of(header[:100]))


def names_direction(text: str) -> bool:
    return bool(words := words_of(text[:100])) and (FORWARD | BACKWARD).issuperset(words)


def is_lower_bound(header: str) -> bool:
    """Whether a header names a lower bound, as `capacity_min` does but not `capacity/min`."""
    if re.search(r"/\s*min", header):
        return False
    return any(map(LOWER_BOUND.fullmatch, (plain(header), *_spellings(header[:100]))))


def is_commodity(header: str) -> bool:
    """Whether a column says which commodity a row is for."""
    return bool(candidates([header], "commodity") or COMMODITY_CLASS.fullmatch(plain(header)))


def is_period(header: str) -> bool:
    """Whether a header names a moment or a period, as opposed to the time that an arc takes."""
    return bool(PERIOD.fullmatch(_spellings(header[:100])[0]))


@lru_cache(maxsize=4096)
def _spellings(header: str) -> tuple[str, ...]:
    """The forms of a header to look up: its words run together, without any direction.

    The first form has all other words, and each further form drops one more word of its unit.
    """
    words = list(words_of(re.split(r"(?<=.)[(\[{]", header)[0]))
    words = [word for word in words if word not in FORWARD | BACKWARD] or words
    spellings = ["".join(words)]
    while len(words) > 1 and words.pop() in UNIT_WORDS:
        spellings.append("".join(words))
    return tuple(spellings)


def names_unit(text: str) -> bool:
    return any(len(word) > 1 and word in UNIT_WORDS for word in words_of(text[:100]))


def _names_a_step(header: str, role: str) -> bool:
    whole = _spellings(header[:100])[0]
    return role != "transit" and (whole in _RANK["period"] or whole in _RANK["last"])


def candidates(headers: Sequence[str], role: str) -> list[str]:
    """The headers that name `role`, the best first."""
    ranks = _RANK[role.removeprefix("reverse_")]
    ranked = [
        (is_lower_bound(header), ranks[spelling], position, header)
        for position, header in enumerate(headers)
        # In `from_step`, the last word is no unit, and the first does not name a node.
        for spelling in _spellings(header[:100])[: 1 if _names_a_step(header, role) else None]
        if spelling in ranks and is_backward(header) == role.startswith("reverse_")
    ]
    return list(dict.fromkeys(header for *_, header in sorted(ranked)))


def named_roles(headers: Sequence[str], kind: str, *, basic: bool = False) -> dict[str, str]:
    """The header of each role of `kind` that some header names."""
    roles = BASIC_ROLES[kind] if basic else ROLES[kind]
    found = {role: best[0] for role in roles if (best := candidates(headers, role))}
    first, second = roles[1:3]
    if kind != "nodes" and first not in found and second not in found:
        for one, other in pairwise(headers):
            pair = " ".join(_spellings(header[:100])[0] for header in (one, other))
            # Alone, `a,b` is more likely an arc than a header.
            if pair in ADJACENT_ENDS and (found or len(headers) > 2 or len(pair) > 3):
                return found | {first: one, second: other}
        by_spelling = {_spellings(header[:100])[0]: header for header in headers} if found else {}
        for one, other in ENDS_ANYWHERE if by_spelling else ():
            if one in by_spelling and other in by_spelling:
                return found | {first: by_spelling[one], second: by_spelling[other]}
    return found


def loose_match(headers: Sequence[str], role: str) -> str | None:
    """The header that fits one of the role's `LOOSE_SYNONYMS`, if exactly one does."""
    backward = role.startswith("reverse_")
    headers = [
        header
        for header in headers
        if is_backward(header) == backward and not is_lower_bound(header) and not is_period(header)
    ]
    for position, pattern in enumerate(
        LOOSE_SYNONYMS.get(role.removeprefix("reverse_"), "").split()
    ):
        parts = words_of if position == 0 else _spellings
        fits = [
            header
            for header in headers
            if any(re.fullmatch(pattern, part) for part in parts(header[:100]))
        ]
        if fits:
            return fits[0] if len(fits) == 1 else None
    return None


def header_score(row: Sequence[object]) -> int:
    """How many roles a row names if it reads as a header, else 0."""
    texts = [cell for cell in row[:200] if isinstance(cell, str) and cell.strip()]
    if [text.strip().lower() for text in texts] == ["setting", "value"]:
        return 2
    score = max(len(named_roles(texts, kind, basic=True)) for kind in ROLES)
    if candidates(texts, "node") and any(candidates(texts, role) for role in _ROLES_BESIDE_A_NODE):
        score = max(score, 2)
    if len(row) == len(texts) == 2 and plain(texts[1]) in ("supply", "need", "demand"):
        score = 2
    # `Start,End,5` is an arc between two nodes so named, but `from,to,0,1,2` numbers its columns.
    numbers = [number_in(cell) for cell in row[:200] if is_number(cell)]
    needed = 2 if not numbers or numbers[:3] in ([0, 1, 2], [1, 2, 3]) else 3
    return score if score >= needed else 0
