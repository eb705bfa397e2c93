"""The columns that play no role: each is named, with what leaving it out does to the result."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from mcf_core.formats.tables import cells
from mcf_core.formats.tables.header_words import CLOSED, OPEN
from mcf_core.formats.tables.headers import (
    is_backward,
    is_commodity,
    is_lower_bound,
    is_period,
    plain,
    spaced,
)
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.table import quoted
from mcf_core.support.phrases import listed


class _Unsupported(NamedTuple):
    """A kind of column that the model cannot express, and the effect of ignoring it."""

    fits: Callable[[str], object]
    consequence: str
    neutral: tuple[object, ...] = ()  # values that would not change the result


def _has_word(pattern: str) -> Callable[[str], object]:
    """A test of whether a header has a word that matches the pattern."""
    return lambda header: re.search(rf"\b({pattern})\b", spaced(header))


def _is_about_direction(header: str) -> bool:
    if plain(header) in ("reversed", "dirflag"):  # the order of shape points, in OSMnx and GMNS
        return False
    return is_backward(header) or bool(_has_word("dir|direction|directed|oneway|one way")(header))


_TOO_HIGH = "so the result can be too high"
_DIRECTION = _Unsupported(
    _is_about_direction,
    "it is not read as a direction, so links may run the wrong way or in too few directions "
    "(--column direction=…, --two-way)",
    (1,),
)
_UNSUPPORTED = {
    "arcs": (
        _Unsupported(
            is_lower_bound,
            "the model has no lower bounds, so an arc may carry less. If the minimums had "
            "to be kept, the total could be smaller than shown, or no flow might be possible",
            (0,),
        ),
        _Unsupported(
            _has_word(r"gains?|multiplier|efficiency|yield"),
            "the model has no gains or losses. All that enters an arc leaves it, so the result "
            "can be too high or too low",
            (1,),
        ),
        _Unsupported(
            _has_word(r"loss|losses|leak\w*"),
            f"the model has no losses. All that enters an arc leaves it, {_TOO_HIGH}",
            (0,),
        ),
        _DIRECTION,
        _Unsupported(
            lambda header: re.fullmatch(r"(capacity|cap|time)?units?", plain(header)),
            "all rows of a column are read in one unit, which its header or an option gives "
            "(--capacity-unit, --time-unit)",
        ),
        _Unsupported(
            lambda header: is_commodity(header) or _has_word(r"allowed|modes")(header),
            f"every commodity may use every arc, {_TOO_HIGH}",
        ),
        _Unsupported(
            is_period, "each arc is open at all times, with the same capacity (--column period=…)"
        ),
        _Unsupported(
            _has_word(r"capacity|cap"),
            "an arc has one capacity for all commodities (--column capacity=…)",
        ),
        _Unsupported(
            _has_word(OPEN.pattern),
            f"every link is open, {_TOO_HIGH}",
            (1, "True"),
        ),
        _Unsupported(_has_word(CLOSED.pattern), f"every link is open, {_TOO_HIGH}", (0, "False")),
    ),
    "nodes": (
        _Unsupported(
            _has_word(r"supply|need|demand"),
            "these amounts limit nothing. Supplies and needs are read only where no table or "
            "option gives the commodities (--column supply=…, --column need=…)",
            (0,),
        ),
        _Unsupported(
            _has_word(r"capacity|cap|throughput|limit|upper|max|kapazitat"),
            f"nodes have no capacity in this model, {_TOO_HIGH}. To limit a node, split it in "
            "two, joined by an arc of that capacity",
        ),
        _Unsupported(
            _has_word(r"time|delay|penalty"), f"passing a node takes no time, {_TOO_HIGH}", (0,)
        ),
    ),
    "commodities": (
        _Unsupported(
            _has_word(r"priority|weight|importance"),
            "all commodities have the same priority. To read it as the priority, give numbers "
            "above 0, where a larger one gets a larger share (--column priority=…)",
            (1,),
        ),
        _Unsupported(
            _has_word(r"hops?|hoplimit|maxhops|path length|paths?|routes?"),
            f"the model has no hop limits or fixed paths. Any path may be taken, {_TOO_HIGH}",
            ("UNLIMITED",),
        ),
        _Unsupported(
            lambda header: is_period(header) or _has_word(r"deadline|due|release|latency")(header),
            f"every commodity may leave from step 0 and arrive until the horizon, {_TOO_HIGH}",
            (0,),
        ),
        _Unsupported(is_lower_bound, "no commodity is promised a least amount", (0,)),
    ),
}


def report_unused(fields: Fields) -> None:
    """Name each filled column that has no role."""
    table, without_effect = fields.table, []
    for header in fields.unused():
        filled = [cell for cell in table.cells(header) if not cells.is_blank(cell)]
        unsupported = next(
            (each for each in _UNSUPPORTED[table.kind or "arcs"] if each.fits(header)), None
        )
        if table.kind == "arcs" and any(cells.direction_in(c, codes=False) for c in filled[:1000]):
            unsupported = _DIRECTION
        if unsupported and not all(_is_among(cell, unsupported.neutral) for cell in filled):
            fields.note(f"{quoted(header)} is ignored: {unsupported.consequence}.")
        elif filled:
            without_effect.append(quoted(header))
    if without_effect:
        fields.note(f"not used for the {table.kind}: {listed(without_effect, 30)}.")


def _is_among(cell: object, values: tuple[object, ...]) -> bool:
    spellings = (str(each).lower() for each in values)
    return cells.number_in(cell) in values or str(cell).lower() in spellings
