"""Escaping of users' text for each medium that would interpret it."""

import html
import re


def for_markdown(text: str) -> str:
    """Text for Streamlit's Markdown: labels, captions, alerts."""
    # Streamlit finds links, :emoji: and arrows after it has undone backslashes, so those are
    # also broken with an invisible word joiner.
    text = re.sub(r"(:(?=\S)|@|(?<=www)(?=\.)|[<>-](?=[-=>]))", "\\1\u2060", text, flags=re.I)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))


def for_plotly(text: str) -> str:
    """Text for a Plotly label or hover, which reads tags, $maths$ and %{templates}."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


_LATEX = {
    **{letter: "\\" + letter for letter in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "^": r"\textasciicircum{}",
}


def for_latex(text: str) -> str:
    """Text for KaTeX inside \\text{…}. For a LaTeX file, use `latex.for_pdflatex`."""
    return "".join(_LATEX.get(letter, letter) for letter in " ".join(text.split()))


def for_spreadsheet(text: str) -> str:
    """A CSV cell that no spreadsheet runs as a formula. `from_spreadsheet` undoes it."""
    return "'" + text if re.match(r"'*[=+\-@\t\r]", text) else text


def from_spreadsheet(cell: str) -> str:
    return cell[1:] if re.match(r"'+[=+\-@\t\r]", cell) else cell
