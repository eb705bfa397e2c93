"""Recognise the unit in a header, such as 'h' in `Capacity (veh/h)`.

A unit of time is a key of `SECONDS`, 'step', or a multiple such as '15 min'. It is `UNCLEAR` if
the header has a unit that is not wholly understood.
"""

from __future__ import annotations

import re
import unicodedata

from mcf_core.errors import InputError
from mcf_core.formats.options import METRES, SECONDS
from mcf_core.formats.tables.cells import number_in
from mcf_core.formats.tables.header_words import LENGTH_UNITS, TIME_UNITS
from mcf_core.formats.tables.headers import names_direction, names_unit, spaced, words_of

UNCLEAR = "?"
_RATES = {"vpm": "min"} | dict.fromkeys(("daily", "vpd", "aadt", "diaria"), "day")
_RATES |= dict.fromkeys(("vph", "vphpl", "pcphpl", "hourly", "horaire", "horaria", "oraria"), "h")
_RATES |= dict.fromkeys(("bps", "kbps", "mbps", "gbps", "linkspeedraw"), "s")
_SPEEDS = {
    "km/h": r"\b(kph|kmh|kmph|km|kilomet\w+)\b",
    "mph": r"\b(mph|mi|miles?)\b",
    "m/s": r"\b(mps|ms|m s|(m|met\w+) per s\w*)\b",
}
_FRACTIONS = {"half": 0.5, "quarter": 0.25, "tenth": 0.1, "hundredth": 0.01, "thousandth": 0.001}
_MEASURE = re.compile(
    rf"(?:in )?(?:(?P<word>{'|'.join(_FRACTIONS)})s?|(?P<times>\d+(?:[.,]\d+)?|[.,]\d+)"
    r"(?:/(?P<over>\d+))?)?[ -]?(?:of )?(?:an? )?(?P<unit>[a-z]+)\.?(?:/(?P<parts>\d+))?"
)
_PER = re.compile(r"/|\b(?:per|pro|par|por)\b")
_LANE = "lane|ln|fahrstreifen|spur|voie|carril|corsia|faixa|rijstrook"
_PER_LANE_OR_DIRECTION = re.compile(rf"(?:{_PER.pattern}) ?({_LANE}|direction|dir)\b")
# Words and numbers that change the size of a unit.
_SCALE = re.compile(
    rf"\b({'|'.join(_FRACTIONS)}|five|ten|fifteen|thirty|hundred|thousand|million)s?\b"
    r"|\bk ?(veh|pcu|pax)|\b(tsd|tausend|mio|mil|mille|mila|milliers|\d+ths?)\b"
    r"|\b(week|month|year|annual)(s|ly)?\b"
    rf"|(?<![a-z\d])\d+[ -]({'|'.join(TIME_UNITS)})\b|\d({'|'.join(TIME_UNITS)})\b"
)
_NUMBER = re.compile(r"(?<![a-wyz\d])\d")  # matches the number in x100, but not the 3 of m3


def _parts(header: str) -> tuple[str, str]:
    """The header's text outside brackets, and inside those likeliest to hold its unit."""
    text = " ".join(unicodedata.normalize("NFKC", header[:100]).replace("_", " ").split())
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).lower()
    pattern = r"[(\[{]([^()\[\]{}]*)[)\]}]"
    inside = [
        part.strip()
        for part in re.findall(pattern, text)
        # A repeated header is numbered in brackets, and `(A to B)` is a direction.
        if not re.fullmatch(r"\d{0,2}", part) and not names_direction(part)
    ]
    # The sort is stable, so the last rate wins, or else the last text that names a unit.
    inside.sort(key=lambda part: (bool(_PER.search(part)), names_unit(part)))
    return re.sub(pattern, " ", text).strip(), inside[-1] if inside else ""


def _measure(text: str, spellings: dict[str, str]) -> tuple[float, str] | None:
    """The factor and unit in a text, such as (0.01, 'h') for '1/100 h'; None if unknown."""
    match = _MEASURE.fullmatch(text.strip())
    if match is None or match["unit"] not in spellings:
        return None
    if re.fullmatch(r"[1-9]\d*[.,]000", match["times"] or ""):  # 1,000 may be one or a thousand
        return None
    times = _FRACTIONS.get(match["word"]) or float((match["times"] or "1").replace(",", "."))
    divisor = int(match["over"] or 1) * int(match["parts"] or 1)
    is_in_range = divisor and 1e-6 <= times / divisor <= 1e6
    return (times / divisor, spellings[match["unit"]]) if is_in_range else None


def _time_measure(text: str) -> str | None:
    """The unit of time that the whole text names, such as 'h' or '15 min'; else None."""
    factor, unit = _measure(text, TIME_UNITS) or (1, None)
    return unit if factor == 1 else None if unit == "step" else f"{factor:.12g} {unit}"


def time_unit_in(header: str) -> str | None:
    """The unit of a header of times, such as 'min' for 'Travel time (minutes)'."""
    outside, inside = _parts(header)
    if unit := _time_measure(inside or outside.partition(" in ")[2]):
        return unit
    if _SCALE.search(f"{outside} {inside}") or _NUMBER.search(inside) or _PER.search(inside):
        return UNCLEAR
    named = (
        TIME_UNITS[word] for word in words_of(f"{outside} {inside}")[::-1] if word in TIME_UNITS
    )
    return next(named, UNCLEAR if inside else None)


def capacity_unit_in(header: str) -> str | None:
    """The time that a header's capacities are per: '15 min' for 'Capacity (veh/15 min)'."""
    outside, inside = (_PER_LANE_OR_DIRECTION.sub("", part).strip() for part in _parts(header))
    rate, other = (inside, outside) if _PER.search(inside) else (outside, inside)
    amount, *periods = _PER.split(rate, maxsplit=1)
    if _SCALE.search(f"{amount} {other}") or _NUMBER.search(amount if rate is inside else inside):
        return UNCLEAR
    if periods:
        return _time_measure(periods[0]) or UNCLEAR
    words = words_of(f"{outside} {inside}")
    named = next((_RATES[word] for word in (*words, "".join(words)) if word in _RATES), None)
    last = TIME_UNITS.get(words[-1]) if words else None
    # `capacity_min` is a least capacity, and `capacity_day` may stand beside `capacity_night`.
    return named or (last if len(words) > 2 or last == "h" else None)


def is_per_lane(header: str) -> bool:
    words = {*_LANE.split("|"), "vphpl", "pcphpl", "lanecap", "lanecapacity", "capacityperlane"}
    return not words.isdisjoint(words_of(header[:100]))


def bits_in(header: str) -> float | None:
    """The size of a unit of data, such as 1e6 for 'Mbps' or 'Mbit/s'."""
    match = re.search(r"(?<![a-z])([kmgt]?)(bps|bit)", header[:100].lower())
    return match and 1000.0 ** " kmgt".index(match[1] or " ")


def length_unit_in(header: str) -> str | None:
    """The unit of length in a header, such as 'mi' for 'length_in_mile'."""
    words = re.findall(r"[a-z]+", spaced(header))
    return next((LENGTH_UNITS[word] for word in words[::-1] if word in LENGTH_UNITS), None)


def length_factor_in(header: str) -> float | None:
    """The multiple of its unit that a header names: 100 for 'length (100 m)'; None if unclear."""
    outside, inside = _parts(header)
    if measure := _measure(inside or outside.partition(" in ")[2], LENGTH_UNITS):
        return measure[0]
    is_unknown = inside and length_unit_in(header) is None
    return None if is_unknown or _NUMBER.search(inside) or _SCALE.search(header.lower()) else 1.0


def speed_unit_in(header: str) -> str | None:
    """The unit of speed in a header, such as 'km/h' for 'speed_kph'."""
    words = spaced(header)
    return next((unit for unit, pattern in _SPEEDS.items() if re.search(pattern, words)), None)


def metres_per_hour_in(header: str) -> float | None:
    """The size of any unit of speed that is a length per time, such as '(ft/min)'."""
    distance, *time = _PER.split(_parts(header)[1], maxsplit=1)
    length, period = _measure(distance, LENGTH_UNITS), _measure("".join(time), TIME_UNITS)
    if length is None or period is None or period[1] == "step":
        return None
    return length[0] * METRES[length[1]] * SECONDS["h"] / (period[0] * SECONDS[period[1]])


def duration_seconds(text: str) -> float:
    """The seconds in '30s', '5 min' or '0.5h'. A bare number is minutes."""
    match = re.fullmatch(r"([\d.,]+)\s*([a-z]*)", text.strip().lower())
    amount = number_in(match[1].replace(",", ".")) if match else None
    unit = TIME_UNITS.get(match[2] or "min") if match else None
    if not amount or unit not in SECONDS:
        raise InputError(f"'{text}' is no length of a step. Write it like 30s, 1min or 0.5h.")
    return amount * SECONDS[unit]
