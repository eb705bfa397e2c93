"""Splitting a typed line into statements: arcs, commodities, lists of nodes and the horizon."""

import re

from mcf_core.formats import text_fields as fields
from mcf_core.formats.tables.extension_cells import is_period_text
from mcf_core.formats.text_arcs import ARROW

_COMMENT = re.compile(r"(^| )#.*")
# List bullets, and the marks with which an email is quoted.
_BULLET = re.compile(r"^(> ?)*([-*•] |\d+[.)] (?=[\w(\\]))?")
# `(s, t): 4, 2` is the arc from s to t, as textbooks write it.
_NODE_PAIR = re.compile(r"^\( ?([^(),]+), ?([^(),]+)\) ?[:=]?(?=.)")
_HEADING = re.compile(r"(?i)(arcs|edges|links|commodities|goods|network|nodes):?")
_PUNCTUATION = re.compile(r"(;|,(?= ))(?![^()]{0,80}\))")
_STARTS_A_STATEMENT = re.compile(
    r"(?i:from |[^:]*: ?from |commodit|(time )?horizon|static$|(storage|zones?|nodes?) ?:)|T ?="
)
_COMMODITY_LIST = re.compile(r"(?i)commodities:? ([^:]*)")


def statements_in(typed: str) -> list[str]:
    """The statements on a line, usually one, without remarks and headings."""
    line = _BULLET.sub("", _COMMENT.sub("", fields.with_quotes_escaped(typed))).rstrip(" .,;")
    first, *rest = _PUNCTUATION.split(_NODE_PAIR.sub(r"\1 -> \2 ", line))
    statements = [first]
    for mark, part in zip(rest[::2], rest[1::2], strict=True):
        is_listed = _COMMODITY_LIST.fullmatch(statements[-1]) and mark == ","
        is_next_arc = (
            ARROW.search(part) and not is_listed and (mark == ";" or ARROW.search(statements[-1]))
        )
        is_next_statement = mark == ";" and _STARTS_A_STATEMENT.match(part.strip())
        if is_next_arc or (is_next_statement and not is_period_text(part.strip())):
            statements.append(part.strip())
        else:
            statements[-1] += mark + part
    statements = [each for statement in statements for each in _single_commodities(statement)]
    return [each.strip() for each in statements if each and not _HEADING.fullmatch(each)]


def _single_commodities(statement: str) -> list[str]:
    """`commodities s to t and a to t` as a statement for each. Any other stays as it is."""
    if match := _COMMODITY_LIST.fullmatch(statement):
        pairs = re.split(r"(?i),? and |, ?", ARROW.sub(" to ", match[1]))
        if all(" to " in pair for pair in pairs):
            return [f"from {' '.join(pair.split()).removeprefix('from ')}" for pair in pairs]
    return [statement]
