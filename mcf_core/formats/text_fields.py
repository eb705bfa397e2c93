"""The values on a line of the text format: names, numbers and terminals.

Each `read_*` function returns the value as our JSON has it, and each `write_*` is its inverse.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats.tables import cells
from mcf_core.formats.tables.table import quoted
from mcf_core.support.phrases import exact_number

Record = dict[str, Any]
Terminals = str | Mapping[str, float | None]

_QUOTED = re.compile(r'["“„]([^"“”„]*)["”“]')
_QUOTE = re.compile(r'["“”„]')
_PLAIN_NAME = re.compile(r"\w[\w'′]*(?:[ ./-]\w[\w'′]*)*")
_KEYWORD = re.compile(
    r"(?i)\b(from|to|and|demand|priority|closed|capacity|reversible|commodities)\b"
)
_TERMINAL_SEPARATOR = re.compile(r"(?i)(?:[;,]| and )(?![^()]{0,80}\))")
_TERMINAL = re.compile(r"(?i)([^()]+)(?:\( ?(?:supply|need)? ?[=:]? ?([^()]*)\))?")


def with_quotes_escaped(text: str) -> str:
    r"""The text with single spaces, and with each quoted name as \u{…} escapes.

    No pattern then mistakes part of a quoted name for syntax. `read_name` undoes the escapes.
    """
    escaped = _QUOTED.sub(lambda match: _escaped(cells.tidied(match[1])), text)
    return " ".join(escaped.split())


def _escaped(text: str) -> str:
    return "".join(f"\\u{{{ord(letter):x}}}" for letter in text)


def as_typed(text: str) -> str:
    """Part of an escaped text, quoted for a message."""
    return quoted(cells.tidied(text))


def read_name(text: str, what: str) -> str:
    if _QUOTE.search(text):
        raise InputError(f"{what} {as_typed(text)} has an unpaired quotation mark. Add the other.")
    if re.search(r"[()\[\]]", text):
        raise InputError(f"{what} {as_typed(text)} has a bracket. Put such a name in quotes.")
    if not (name := cells.tidied(text)).strip():
        raise InputError(f"{what} is missing. Give its name.")
    return name


def write_name(name: str, *, always_quoted: bool = False) -> str:
    """The name, in quotation marks if part of it could be mistaken for syntax."""
    text = cells.escaped(name)
    if _PLAIN_NAME.fullmatch(text) and not _KEYWORD.search(name) and not always_quoted:
        return name
    text = _QUOTE.sub(lambda match: _escaped(match[0]), text)
    printable = (letter if letter.isprintable() else _escaped(letter) for letter in text)
    return f'"{"".join(printable)}"'


def read_number(text: str, what: str) -> float:
    """A number with a decimal point or a decimal comma, by the rules for the cells of a file."""
    try:
        value = cells.parse_number(cells.tidied(text))
    except InputError as error:
        raise InputError(f"{what} {error}") from None
    if value is None:
        raise InputError(f"{what} is missing. Give a number.")
    return value


def read_amount(text: str, what: str) -> float:
    """A number of 0 or more. It may be `inf`."""
    amount = read_number(text, what)
    if amount < 0:
        raise InputError(f"{what} is {as_typed(text)}. Give a number of 0 or more.")
    return amount


def read_steps(text: str, what: str) -> int:
    steps = read_number(text, what) if cells.is_number(text) else math.nan
    if steps < 0 or not steps.is_integer():
        raise InputError(f"{what} is {as_typed(text)}. Give a whole number of steps, 0 or more.")
    return int(steps)


def read_names(text: str, what: str) -> list[str]:
    return [read_name(item, what) for item in _TERMINAL_SEPARATOR.split(text) if item.strip()]


def read_terminals(text: str, role: str) -> Terminals:
    """Parse a commodity's sources or sinks, as in `a` or `a (supply 10), b`."""
    amount_name = _amount_name(role)
    terminals: dict[str, float | None] = {}
    for item in filter(None, map(str.strip, _TERMINAL_SEPARATOR.split(text))):
        match = _TERMINAL.fullmatch(item)
        if match is None:
            raise InputError(
                f"the {role} {as_typed(item)} is not understood. Write a node's name and, if it "
                f"has a {amount_name}, that in brackets: a ({amount_name} 10)"
            )
        node = read_name(match[1], f"the {role}")
        if node in terminals:
            raise InputError(f"the {role} {quoted(node)} is listed twice. Remove one.")
        what = f"the {amount_name} of {quoted(node)}"
        amount = math.inf if match[2] is None else read_amount(match[2], what)
        terminals[node] = None if amount == math.inf else amount
    if not terminals:
        raise InputError(f"the {role} is missing. Give a node's name.")
    return next(iter(terminals)) if len(terminals) == 1 and "(" not in text else terminals


def amounts_by_node(terminals: Terminals) -> dict[str, float | None]:
    return {terminals: None} if isinstance(terminals, str) else dict(terminals)


def write_terminals(terminals: Terminals, role: str) -> str:
    if isinstance(terminals, str):
        return write_name(terminals)
    written = []
    for node, amount in terminals.items():
        limit = "unlimited" if amount is None else exact_number(amount)
        # A lone name would be read as a plain terminal, which has no helper arc.
        is_bare = amount is None and len(terminals) > 1
        written.append(write_name(node) + ("" if is_bare else f" ({_amount_name(role)} {limit})"))
    return ", ".join(written)


def _amount_name(role: str) -> str:
    return "supply" if role == "source" else "need"
