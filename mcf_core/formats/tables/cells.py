"""Single cells as people type them: names, numbers and switches."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from numbers import Real
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.tables.table import quoted

_UNLIMITED = {"inf", "+inf", "infinity", "+infinity", "infinite", "unlimited", "∞", "+∞"}
_SWITCH = {
    **dict.fromkeys(("true", "yes", "y", "t", "1", "1.0", "x", "on", "✓"), True),
    **dict.fromkeys(
        ("wahr", "ja", "vrai", "oui", "verdadero", "vero", "si", "sí", "sì", "sim", "tak"), True
    ),
    **dict.fromkeys(("false", "no", "n", "f", "0", "0.0", "off"), False),
    **dict.fromkeys(("falsch", "nein", "faux", "non", "falso", "não", "nee", "nie"), False),
}
TOTAL = re.compile(r"(?i)(grand )?(totals?|totale|totaal|sum|summe|gesamt):?")
_SPREADSHEET_ERROR = re.compile(
    r"#(N/A|NV|NAME\?|DIV/0!|(REF|VALUE|NUM|NULL|SPILL|CALC|BEZUG|WERT|ZAHL|ERROR)!)|Err:\d{3}"
)
FORWARD, BACKWARD, BOTH = "forward", "backward", "both"
_DIRECTION_WORDS = {
    **dict.fromkeys(("directed", "oneway", "unidirectional", "forward", "gerichtet"), FORWARD),
    **dict.fromkeys(("undirected", "twoway", "bidirectional", "bidirected", "mutual"), BOTH),
    **dict.fromkeys(("ungerichtet", "bothways"), BOTH),
}
# These mean a direction only under a header that does.
_DIRECTION_CODES = {
    **dict.fromkeys(("ab", "ft", ">", "→", "one", "uni"), FORWARD),
    **dict.fromkeys(("both", "b", "<>", "↔", "two", "bi"), BOTH),
    **dict.fromkeys(("ba", "tf", "<", "←", "reverse", "reversed", "backward"), BACKWARD),
}


class BrokenCell(str):
    """A workbook's cell that holds an error or a formula without a value. `fault` says which."""

    fault: str


def _number_pattern(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+|[1-9]\d?(?:{other}\d\d)+{other}\d{{3}}"
    return re.compile(rf"[+-]?(?:(?:\d+|{grouped})(?:{mark}\d*)?|{mark}\d+)(?:[eE][+-]?\d+)?", re.A)


_NUMBER = {".": _number_pattern(r"\.", ","), ",": _number_pattern(",", r"\.")}
_TO_PLAIN = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_FLOAT_ID = re.compile(r"-?\d+(\.0+|,00?|(\.\d+)?e\+[01]\d)")
_CLOCK = re.compile(r"(?:(\d{1,6}) days?,? )?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?")
# A comma between two digits is a decimal comma, and one within brackets separates no list items.
_LIST_SEPARATOR = re.compile(r"(?:;|,(?!\d)|(?<!\d),)(?![^()]{0,80}\))")


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_blank_or_dash(cell: object) -> bool:
    return is_blank(cell) or (isinstance(cell, str) and cell in ("-", "–", "—"))


def number_in(cell: Any, mark: str = ".") -> float | None:
    """The number in a cell whose decimal mark is `mark`, or None if it holds none."""
    if isinstance(cell, str):
        text = cell.strip()
        if not text.isascii():
            text = unicodedata.normalize("NFKC", text).replace("−", "-")
        if len(text) < 400 and _NUMBER[mark].fullmatch(text):
            return _finite(float(text.translate(_TO_PLAIN[mark])))
        return math.inf if text.lower() in _UNLIMITED else None
    if isinstance(cell, bool) or not isinstance(cell, (float, int, Real)):
        return None
    try:
        return None if math.isnan(cell) else float(cell)
    except OverflowError:
        return _finite(math.inf)


def _finite(value: float) -> float:
    """Clamp to ±1e308, so that digits which overflow are refused and not read as unlimited."""
    return max(-1e308, min(value, 1e308))


def is_number(cell: object) -> bool:
    return number_in(cell) is not None or number_in(cell, ",") is not None


def parse_number(text: str) -> float | None:
    """The number typed into a single cell, with either decimal mark. A blank cell gives None."""
    if is_blank(text):
        return None
    point, comma = number_in(text), number_in(text, ",")
    if point is None and comma is None:
        raise InputError(f"{quoted(text)} is not a number. Write it like 4, 2.5 or 2,5.")
    if "," in text and point is not None and comma is not None and point != comma:
        raise InputError(
            f"{quoted(text)} can mean {point:g} or {comma:g}. Write the one that you mean."
        )
    return comma if point is None else point


def list_items(text: str) -> list[str]:
    """The non-empty items of a list that may hold numbers with a decimal comma."""
    return [item for item in map(str.strip, _LIST_SEPARATOR.split(text)) if item]


def clock_seconds(cell: object) -> float | None:
    """The seconds in h:mm or h:mm:ss."""
    match = _CLOCK.fullmatch(cell.strip()) if isinstance(cell, str) else None
    if match is None:
        return None
    days, hours, minutes, seconds = (float(part.replace(",", ".")) for part in match.groups("0"))
    return ((days * 24 + hours) * 60 + minutes) * 60 + seconds


def switch_in(cell: object) -> bool | None:
    return _SWITCH.get(str(cell).strip().lower()) if isinstance(cell, (str, Real)) else None


def direction_in(cell: object, *, codes: bool = True) -> str | None:
    """FORWARD, BACKWARD or BOTH for a cell such as 'Undirected' or, with `codes`, 1, 0 or -1."""
    if not isinstance(cell, (str, Real)):
        return None
    word = re.sub(r"[\s_-]", "", str(cell)[:30].lower())
    if word in _DIRECTION_WORDS or not codes:
        return _DIRECTION_WORDS.get(word)
    if (value := number_in(cell)) is not None:
        return {1.0: FORWARD, 0.0: BOTH, -1.0: BACKWARD}.get(value)
    return _DIRECTION_CODES.get(word)


def is_error(cell: object) -> bool:
    """Whether the cell holds a spreadsheet's error, such as #N/A."""
    if not isinstance(cell, str):
        return False
    return isinstance(cell, BrokenCell) or bool(_SPREADSHEET_ERROR.fullmatch(cell))


def holds_numbers(column: Iterable[object]) -> bool:
    """Whether at least half of the filled cells are numbers."""
    verdicts = [is_number(cell) or is_error(cell) for cell in column if not is_blank(cell)]
    return bool(verdicts) and 2 * sum(verdicts) >= len(verdicts)


def text_in(cell: Any) -> str | None:
    """The cell as a name, or None if it cannot be one. The number 7.0 gives '7'."""
    if isinstance(cell, str):
        return cell
    value = number_in(cell)
    if value is None or abs(value) > 1e30:
        return None
    return str(int(cell)) if int(cell) == cell else str(cell)


def without_zero_decimals(name: str) -> str:
    """An id that was saved as a float, such as '7.0', '7,0' or '7.0e+00', as '7'."""
    if name.isalnum() or not _FLOAT_ID.fullmatch(name):
        return name
    if "e" not in name:
        return re.split("[.,]", name)[0]
    return str(int(float(name))) if float(name).is_integer() else name


_ESCAPE = re.compile(r"\\u\{([0-9a-f]{1,5}|10[0-9a-f]{4})\}")
_PADDING = "\0\ufeff\u200b"
# What tidying would change, XML cannot hold, or a reader would take for a comment or an escape.
_NEEDS_ESCAPE = re.compile(
    r"\A[\s#%`]|\s\Z|[\0-\x1f\x7f-\x9f\ufeff\u200b\ufffe\uffff]|\\(?=u\{)|_(?=x[0-9a-fA-F]{4}_)"
)


def tidied(name: str) -> str:
    """A name without surrounding white space, in Unicode form NFC, with escapes decoded."""
    name = name.strip().strip(_PADDING).strip()
    if not name.isascii():
        name = unicodedata.normalize("NFC", name)
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), name) if "\\" in name else name


def escaped(name: str) -> str:
    r"""A name that `tidied` gives back exactly: characters at risk are written as \u{20}."""
    name = (
        re.sub("^.", _escape_sequence, name)
        if TOTAL.fullmatch(name)
        else _NEEDS_ESCAPE.sub(_escape_sequence, name)
    )
    return (
        name if unicodedata.is_normalized("NFC", name) else re.sub("[^ -~]", _escape_sequence, name)
    )


def _escape_sequence(match: re.Match[str]) -> str:
    return f"\\u{{{ord(match[0]):x}}}"
