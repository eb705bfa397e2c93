"""A worked solution as HTML, Markdown and LaTeX. Users' names stay literal text in each."""

import re
from collections.abc import Sequence
from html import escape

from mcf_core.captions.names import is_small
from mcf_core.exports.report import html_page
from mcf_core.network import Network
from mcf_core.support.latex import for_pdflatex
from mcf_core.teaching.network_drawing import network_svg
from mcf_core.teaching.working import Table, Working

# A longer cell makes its column a paragraph, so that the table fits between the margins.
_LONGEST_LATEX_CELL = 30
_PRINT_STYLE = """@page { margin: 15mm }
body { font-size: 12px; line-height: 1.25; margin: 0 auto; padding: 0 }
h1 { font-size: 1.5em } h2 { font-size: 1.15em; margin: .9em 0 .2em; break-after: avoid }
p { margin: .3em 0 } td, th { padding: .1em .7em } tr { break-inside: avoid }
svg { display: block; max-width: 100% }"""


def blocks_as_html(blocks: Sequence[str | Table]) -> str:
    def cells(tag: str, row: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in row)}</tr>"

    def html(block: str | Table) -> str:
        if isinstance(block, str):
            return f"<p>{escape(block)}</p>"
        body = "".join(cells("td", row) for row in block.rows)
        return f"<table><thead>{cells('th', block.header)}</thead><tbody>{body}</tbody></table>"

    return "".join(map(html, blocks))


def as_html(working: Working) -> str:
    """The sections as an HTML fragment, without the title."""
    return "".join(
        f"<h2>{escape(section.heading)}</h2>{blocks_as_html(section.blocks)}"
        for section in working.sections
    )


def as_printable_page(working: Working, network: Network, static: bool) -> str:
    """A complete HTML page, with a drawing of the network if it is small."""
    drawing = network_svg(network, (560, 170), static=static) if is_small(network) else ""
    body = f"<style>{_PRINT_STYLE}</style><h1>{escape(working.title)}</h1>{drawing}"
    return html_page(working.title, body + as_html(working))


def as_markdown(working: Working) -> str:
    """The worked solution as CommonMark, with GitHub's tables."""

    def text(plain: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|$&~#])", r"\\\1", " ".join(plain.split()))

    def markdown(block: str | Table) -> str:
        if isinstance(block, str):
            return text(block)
        rows = [block.header, ["---"] * len(block.header), *block.rows]
        return "\n".join(f"| {' | '.join(map(text, row))} |" for row in rows)

    parts = [f"# {text(working.title)}"]
    for section in working.sections:
        parts += [f"## {text(section.heading)}", *map(markdown, section.blocks)]
    return "\n\n".join(parts) + "\n"


def as_latex(working: Working) -> str:
    """The worked solution as the body of a LaTeX document. It needs no package."""
    parts = [rf"\section*{{{for_pdflatex(working.title)}}}"]
    for section in working.sections:
        parts.append(rf"\subsection*{{{for_pdflatex(section.heading)}}}")
        parts += [
            for_pdflatex(block) if isinstance(block, str) else _latex_table(block)
            for block in section.blocks
        ]
    return "\n\n".join(parts) + "\n"


def _latex_table(table: Table) -> str:
    # Without the braces, a name that begins with [ or * would be an argument of the \\ before it.
    header, *rows = (
        "{}" * row[0].startswith(("[", "*")) + " & ".join(map(for_pdflatex, row)) + r" \\"
        for row in (table.header, *table.rows)
    )
    columns = "".join(
        r"p{0.28\linewidth}" if max(map(len, column)) > _LONGEST_LATEX_CELL else "l"
        for column in zip(*table.rows, strict=True)
    )
    begin = rf"\begin{{center}}\footnotesize\begin{{tabular}}{{@{{}}{columns}@{{}}}}"
    return "\n".join([begin, header, r"\hline", *rows, r"\end{tabular}\end{center}"])
