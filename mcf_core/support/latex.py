"""Text in any script as LaTeX source that pdflatex compiles without further packages.

Libraries such as pylatexenc write commands that need other packages or font encodings, which a
figure cannot load into the user's document.
"""

import unicodedata
from itertools import groupby

from anyascii import anyascii

from mcf_core.support.escaping import for_latex

# Combining marks, and the accent commands of LaTeX's default font encoding.
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0326\u0327\u0331",
        "`'^~=u.\"rHvdccb",
        strict=True,
    )
)
_ACCENTS_BELOW, _OGONEK = "dcb", "\u0328"
_TEXT_COMMANDS = {
    **{"ł": "l", "Ł": "L", "ø": "o", "Ø": "O", "ß": "ss", "\u0131": "i"},
    **{"æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "…": "dots", "|": "textbar"},
    **{"–": "textendash", "—": "textemdash", "“": "textquotedblleft", "”": "textquotedblright"},
    **{"\u2018": "textquoteleft", "\u2019": "textquoteright"},
}
# These need the T1 encoding, which LaTeX can switch to without a package.
_T1_COMMANDS = {
    "ð": "dh",
    "Ð": "DH",
    "þ": "th",
    "Þ": "TH",
    "đ": "dj",
    "Đ": "DJ",
    '"': "textquotedbl",
}
# LaTeX has no commands for the Greek letters that look like Latin ones.
_GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρςστυφχψω"
}
_GREEK |= {letter: _GREEK[letter.lower()].title() for letter in "ΓΔΘΛΞΠΣΥΦΨΩ"}
_MATHS = {
    **{letter: f"\\{name}" for letter, name in _GREEK.items()},
    **{"\u2032": "'", "″": "''", "‴": "'''", "\u2212": "-", "°": r"^\circ", "·": r"\cdot"},
    **{"→": r"\to", "←": r"\gets", "↔": r"\leftrightarrow", "×": r"\times", "÷": r"\div"},
    **{"±": r"\pm", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "∞": r"\infty"},
    # Plain LaTeX lacks most of the commodities' markers. A name always stands beside them.
    **dict.fromkeys("●■◆▲▼★✚✖•", r"\bullet"),
}
_SCRIPT_COMMANDS = {"<sub>": "textsubscript", "<super>": "textsuperscript"}


def for_pdflatex(text: str) -> str:
    r"""Text for LaTeX's text mode.

    What the standard fonts lack, such as Cyrillic or Chinese, is transliterated under pdflatex.
    XeLaTeX and LuaLaTeX get it as it is.

    >>> print(for_pdflatex("s₁ → Kraków"))
    s\textsubscript{1} $\to$ Krak\'{o}w
    """
    parts = []
    for is_known, group in groupby(_characters(text), lambda each: _command(each) is not None):
        characters = list(group)
        if is_known:
            parts += [_command(each) or "" for each in characters]
        else:
            original = "".join(characters)
            spelt = "".join(_command(each) or "" for each in anyascii(original)) or "?"
            parts.append(rf"\ifdefined\Umathchar{{{for_latex(original)}}}\else{{{spelt}}}\fi{{}}")
    return "".join(parts)


def _characters(text: str) -> list[str]:
    """Each character with the combining marks that follow it. Invisible ones are left out."""
    characters: list[str] = []
    for each in unicodedata.normalize("NFC", text):
        if each.isspace():
            characters += [] if characters[-1:] == [" "] else [" "]
        elif unicodedata.combining(each) and characters:
            characters[-1] += each
        elif unicodedata.category(each) not in ("Cc", "Cf"):
            characters.append(each)
    return characters


def _command(character: str) -> str | None:
    """The LaTeX for a character and its marks; None if the standard fonts cannot show it."""
    base, *marks = list(unicodedata.normalize("NFD", character))
    if character in _MATHS:
        return f"${_MATHS[character]}$"
    if marks:
        return _accented(base, marks)
    if base in _TEXT_COMMANDS:
        return f"\\{_TEXT_COMMANDS[base]}{{}}"
    if base in _T1_COMMANDS:
        return _in_t1(f"\\{_T1_COMMANDS[base]}")
    if base.isascii():
        return for_latex(base) or " "
    # What remains may be a variant of known characters, such as ₁, ² or the micro sign.
    plain = unicodedata.normalize("NFKC", base)
    commands = [None] if plain == character else [_command(each) for each in plain]
    if None in commands:
        return None
    written = "".join(filter(None, commands))
    script = _SCRIPT_COMMANDS.get(unicodedata.decomposition(base).partition(" ")[0])
    return f"\\{script}{{{written}}}" if script else written


def _accented(base: str, marks: list[str]) -> str | None:
    """LaTeX can put one accent above a Latin letter, and one below it."""
    accents = [_ACCENTS.get(mark, "") for mark in marks if mark != _OGONEK]
    above = [accent for accent in accents if accent not in _ACCENTS_BELOW]
    if not (base.isascii() and base.isalpha() and all(accents)) or len(above) > 1:
        return None
    written = f"\\{base}" if above and base in "ij" else base
    for accent in sorted(accents, key=lambda accent: accent in _ACCENTS_BELOW):
        written = f"\\{accent}{{{written}}}"
    return _in_t1(f"\\k{{{written}}}") if _OGONEK in marks else written


def _in_t1(command: str) -> str:
    return rf"{{\fontencoding{{T1}}\selectfont{command}}}"
