"""Small HTML tables, for the form that our objects take in a notebook."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice


def html_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], count: int, most: int = 12
) -> str:
    """The first `most` of `count` rows of plain text, and how many are left out."""

    def line(tag: str, cells: Sequence[str]) -> str:
        cell = f'<{tag} style="text-align: left">{{}}</{tag}>'
        return "<tr>" + "".join(cell.format(escape(text)) for text in cells) + "</tr>"

    if not count:
        return ""
    body = "".join(line("td", row) for row in islice(rows, most))
    more = f"<p>… and {count - most:,} more</p>" if count > most else ""
    return f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>{more}"


def html_card(title: str, tables: Iterable[str], notes: Iterable[str] = ()) -> str:
    """A title and notes in plain text, round tables from `html_table`."""
    below = "".join(f"<p>{escape(note)}</p>" for note in notes)
    # Without these classes a notebook would typeset what stands between two dollar signs.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<p><strong>{escape(title)}</strong></p>{''.join(tables)}{below}</div>"
    )
