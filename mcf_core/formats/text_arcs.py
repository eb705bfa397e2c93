"""An arc's line in the text format: `bridge: a -> b (4, 2), closed from 3 to 5`."""

from __future__ import annotations

import re

from mcf_core.errors import InputError
from mcf_core.formats import text_fields as fields
from mcf_core.formats.tables.cells import is_number, list_items
from mcf_core.formats.tables.extension_cells import is_period_text, parse_period, schedule_text
from mcf_core.formats.text_fields import Record, as_typed
from mcf_core.network import Period
from mcf_core.support.phrases import exact_number

_TWO_WAY = r"<[-–—=]{1,3}>|[↔⟷⇄⇔]"
_FORWARD = r"[-–—−=]{1,3} ?>|[→⟶➝➔➜⇒⟹↦]|\\(?:to|rightarrow)\b"
_BACKWARD = r"<[-–—=]{1,3}|[←⟵⇐]"
ARROW = re.compile(rf"(?P<both>{_TWO_WAY})|{_FORWARD}|(?P<back>{_BACKWARD})|(?P<link>--)")
# `commodity 1: s -> t 20` must not pass for an arc with the capacity 20.
COMMODITY_LABEL = re.compile(r"(?i)(commodity|goods?|product)\b.*|k ?\d+")
_AUTOMATIC_ID = re.compile(r"e\d+(-back)*")
_NOT_REVERSIBLE = re.compile(r"(?i)not reversible|irreversible")
_IN_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")
_LABEL = re.compile(
    r"(?i)(?<![\w{])(?:(?P<capacity>(?:u|c|cap) ?[=:]|capacity ?[=: ])"
    r"|(?P<transit>(?:τ|t|tau) ?[=:]|(?:transit time|transit|time) ?[=: ])) ?(?=[\d.,∞-]|inf)"
)
_EXAMPLE = "a -> b (4, 2)"


def read_arcs(line: str) -> list[Record]:
    """The arc on a line that has an arrow, or both arcs if the arrow points both ways."""
    arrow, *more_arrows = ARROW.finditer(line)
    if more_arrows:
        raise InputError("there is more than one arrow. Give each arc a line of its own.")
    label, _, tail = line[: arrow.start()].rpartition(":")
    rest = re.sub(r"(?i) (?=closed |not reversible)|(?<=[)\]]) ", ", ", line[arrow.end() :])
    items, extensions = _split_off_extensions(list_items(rest))
    described, ends_with_steps = re.subn(r"(?i)(?<=\d) steps?(?=[)\]]?$)", "", ", ".join(items))
    head, amounts = _head_and_amounts(described)
    if ends_with_steps and len(amounts) == 1:
        amounts = []  # the one number is the transit time, so the capacity is missing
    ends = fields.read_name(tail, "the arc's tail"), fields.read_name(head, "the arc's head")
    tail, head = ends[::-1] if arrow["back"] else ends
    arc = _arc(tail, head, amounts) | extensions
    arcs = [arc]
    if arrow["both"] or arrow["link"]:
        arcs.append(arc | {"tail": arc["head"], "head": arc["tail"]})
    if label.strip():
        name = fields.read_name(label, "the arc's name")
        for each, suffix in zip(arcs, ("", "-back"), strict=False):
            each["id"] = name + suffix
    return arcs


def _split_off_extensions(items: list[str]) -> tuple[list[str], Record]:
    """The items that give the head and the numbers; and the schedule and `reversible`."""
    others = items[:1]
    extensions: Record = {}
    for item in items[1:]:
        if is_period_text(item):
            extensions.setdefault("schedule", []).append(parse_period(item))
        elif _NOT_REVERSIBLE.fullmatch(item):
            extensions["reversible"] = False
        else:
            others.append(item)
    return others, extensions


def read_arc_without_arrow(line: str) -> Record | None:
    """Parse `s a 4 2` or `(s, a, 4)`. Other lines, such as titles or counts, give None."""
    bracketed = _IN_BRACKETS.fullmatch(line)
    if bracketed:
        words = [word.strip() for word in bracketed[1].split(",")]
    else:
        words = line.split(" ") if " " in line else re.split("[,;]", line)
    words = [word.rstrip(",;") for word in words]
    is_arc = len(words) in (3, 4) if bracketed else len(words) == 4
    if not is_arc or not all(map(is_number, words[2:])):
        return None
    if not bracketed and all(map(is_number, words)):
        return None
    tail, head = (fields.read_name(word, "a node") for word in words[:2])
    return _arc(tail, head, words[2:])


def _arc(tail: str, head: str, amounts: list[str]) -> Record:
    if not 1 <= len(amounts) <= 2:
        fault = f"the arc has {len(amounts)} numbers" if amounts else "the arc has no capacity"
        raise InputError(f"{fault}. Write its capacity and transit time in brackets: {_EXAMPLE}")
    arc: Record = {"tail": tail, "head": head}
    arc["capacity"] = fields.read_amount(amounts[0], "the capacity")
    if len(amounts) == 2:
        arc["transit"] = fields.read_steps(amounts[1], "the transit time")
    return arc


def _head_and_amounts(text: str) -> tuple[str, list[str]]:
    """What follows the arrow, as the head's name and the texts of the capacity and transit time."""
    if bracketed := _IN_BRACKETS.search(text):
        return text[: bracketed.start()].rstrip(" :,"), _amounts(bracketed[1], in_brackets=True)
    if re.search(r"[()\[\]]", text):
        raise InputError(
            f"{as_typed(text)} is not understood. Write the arc as {_EXAMPLE}, and anything more "
            "after a comma, as in: closed from 3 to 5"
        )
    if labelled := _LABEL.search(text, 1):
        return text[: labelled.start()].rstrip(" :,"), _amounts(text[labelled.start() :])
    words = " ".join(list_items(text.replace(":", " "))).split()
    numbers: list[str] = []
    while len(words) > 1 and is_number(words[-1]):
        numbers.insert(0, words.pop())
    return " ".join(words), _amounts(" ".join(numbers))


def _amounts(text: str, *, in_brackets: bool = False) -> list[str]:
    """The capacity and then the transit time, also if labels give them in the other order."""
    labels = [match.lastgroup for match in _LABEL.finditer(text)]
    amounts = " ".join(list_items(_LABEL.sub(" ", text))).split()
    if len(amounts) == 1 and re.fullmatch(r"[\d.]+(,[\d.]+)+", amounts[0]) and not labels:
        if not in_brackets or re.fullmatch(r"\d{1,3}(,\d{3})+", amounts[0]):
            raise InputError(
                f"{as_typed(amounts[0])} could be one number or two. Write two numbers with a "
                "space after the comma, and one number without a comma."
            )
        return amounts[0].split(",")
    if labels == ["transit", "capacity"]:
        return amounts[::-1]
    if labels not in ([], ["capacity"], ["capacity", "transit"]):
        raise InputError(f"{as_typed(text)} is not understood. Write the arc as {_EXAMPLE}")
    return amounts


def write_arc(arc: Record) -> str:
    """The line of an arc. Its id is written only if somebody chose it."""
    tail, head = fields.write_name(arc["tail"]), fields.write_name(arc["head"])
    parts = [f"{tail} -> {head} ({exact_number(arc['capacity'])}, {arc['transit']})"]
    if arc.get("schedule"):
        parts.append(schedule_text(Period(**{"last": None} | each) for each in arc["schedule"]))
    if not arc.get("reversible", True):
        parts.append("not reversible")
    if has_automatic_id(arc):
        return ", ".join(parts)
    name = fields.write_name(arc["id"], always_quoted=bool(COMMODITY_LABEL.fullmatch(arc["id"])))
    return f"{name}: {', '.join(parts)}"


def has_automatic_id(arc: Record) -> bool:
    return _AUTOMATIC_ID.fullmatch(arc["id"]) is not None
