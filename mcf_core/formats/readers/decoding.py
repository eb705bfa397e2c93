"""Bytes to text, in whatever encoding they were saved."""

from __future__ import annotations

import codecs
import re

from mcf_core.errors import InputError
from mcf_core.formats.options import Question
from mcf_core.formats.tables.table import quoted

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"%PDF": "a PDF. Copy its table into a spreadsheet, or paste it as text",
    b"\x89PNG": "a picture. Type the arcs into a table, or draw the network",
    b"\xff\xd8\xff": "a picture. Type the arcs into a table, or draw the network",
    b"\x1f\x8b": "a gzip archive. Unpack it first",
    b"7z\xbc\xaf": "an archive. Unpack it first",
    b"PAR1\x15": "a Parquet file. Save it as CSV",
    b"{\\rtf": "rich text. Save it as plain text",
}
_LATIN_PAGES = ("cp1252", "mac_roman", "cp1250", "cp850", "cp1254")
_OTHER_PAGES = ["cp1251", "gb18030", "cp932", "cp949", "big5", "euc_jis_2004", "cp1253", "koi8_r"]
_OTHER_PAGES += ["cp1255", "cp1256", "cp866", "cp874"]
_STRAY = re.compile("[\udc80-\udcff]")


def decode(origin: str, data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, with plain line ends, and a notice if its encoding had to be guessed."""
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"{origin}: this is {what}.")
    notices: list[str] = []
    if known := encoding or _evident_encoding(data):
        text = _decoded(origin, data, known)
    else:
        text, guess = _guessed(data)
        word = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", text[:200_000])
        example = f", which gives {quoted(word[0])}" if word else ""
        notices.append(f"{origin}: not UTF-8, so it is read as {guess}{example} (--encoding).")
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    sample = text[:4000]
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", sample)) > 2 + len(sample) / 50:
        raise InputError(f"{origin}: this is no text and no workbook. Save the network as CSV.")
    text = _without_code_fence(text.rstrip("\0\x1a"))
    if not text.strip():
        raise InputError(f"{origin}: it is empty. Save or export it again.")
    return text, notices


def _evident_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, zero bytes, valid UTF-8 or an XML header shows."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:4000]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if even + odd > len(sample) * 0.6 and sample.strip(b"\0"):
        return "utf-32-le" if sample[0] else "utf-32-be"
    if even + odd > len(sample) / 5 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    if _can_decode(data, "utf-8"):
        return "utf-8"
    declared = re.match(rb"<\?xml[^>]{0,100}encoding=[\"']([\w-]+)", sample)
    return declared[1].decode() if declared and _can_decode(data, declared[1].decode()) else None


def _can_decode(data: bytes, encoding: str) -> bool:
    try:
        _decoded("", data, encoding)
    except InputError:
        return False
    return True


def _decoded(origin: str, data: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in ("punycode", "idna") or "escape" in encoding.lower():
            raise LookupError  # codecs, but not ones that files are saved in
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        fault = f"{origin}, line {line}: this is not valid {encoding}. Save the file as UTF-8, or"
    except (LookupError, ValueError):
        fault = (
            f"{quoted(encoding)} is no known encoding, as utf-8 and cp1252 are. Leave it out, or"
        )
    raise Question(f"{fault} choose another encoding (--encoding).", "encoding")


def _guessed(data: bytes) -> tuple[str, str]:
    """The text in the likeliest legacy encoding, and that encoding's name for a notice."""
    mixed = data.decode("utf-8", "surrogateescape")
    stray = len(_STRAY.findall(mixed[:1_000_000]))
    valid = len(re.findall("[\xa0-\u024f\ufeff]", mixed[:1_000_000]))
    if valid >= stray:
        strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(256)}
        return mixed.translate(strays), "UTF-8 with a few letters in cp1252"
    words = re.findall(rb"[^\0-/:-?]+", data[:1_000_000])
    sample = b" ".join([word[:200] for word in dict.fromkeys(words) if not word.isascii()][:2000])
    lines = [line[:500] for line in data[:1_000_000].splitlines() if not line.isascii()]
    page = _likeliest(b"\n".join(lines[:500]), _latin_pages(sample) or _OTHER_PAGES)
    return data.decode(page, "replace"), page


def _latin_pages(sample: bytes) -> list[str]:
    """The likeliest Latin code pages, or none unless the text is mostly ASCII.

    This is decided here because chardet is unreliable on short text.
    """
    runs = re.findall(rb"[\x80-\xff]+", sample)
    in_long_runs = sum(len(run) for run in runs if len(run) > 2)
    among_letters = len(re.findall(rb"[a-zA-Z]{2}[\x80-\xff]|[\x80-\xff][a-z]{2}", sample))
    spaces = sum(run == b"\xa0" for run in runs)
    if in_long_runs > len(runs) or (among_letters + spaces) * 3 < len(runs):
        return []

    def misplaced_letters(page: str) -> int:
        text = f" {sample.decode(page, 'replace')} "
        return sum(_is_misplaced(*text[at - 1 : at + 2]) for at in range(1, len(text) - 1))

    counts = {page: misplaced_letters(page) for page in _LATIN_PAGES}
    best = [page for page, count in counts.items() if count == min(counts.values())]
    # Letters that are Icelandic in cp1252 are common ones in Turkish and Czech.
    return best if re.search(b"[\xd0\xdd\xde\xf0\xfd\xfe]", sample) else best[:1]


def _is_misplaced(before: str, letter: str, after: str) -> bool:
    """Whether a sign or a capital stands inside a word, as a wrong code page puts them."""
    if letter.isascii() or letter.islower() or letter in "’–—\xa0":
        return False
    if letter.isupper():
        return before.islower() or (before.isupper() and after.islower())
    return letter == "\ufffd" or before.isalpha() or after.isalpha()


def _likeliest(sample: bytes, pages: list[str]) -> str:
    if len(pages) == 1:
        return pages[0]
    import chardet  # slow to import, and most files never get here

    found = chardet.detect(sample, include_encodings=pages, no_match_encoding=pages[0])
    return codecs.lookup(found["encoding"] or pages[0]).name


def _without_code_fence(text: str) -> str:
    """Text copied from a chat or a README, without its ``` lines. Line numbers stay."""
    if not text[:1000].lstrip().startswith("```"):
        return text
    return re.sub(r"(?m)^ {0,3}```\w*[ \t]*$", "", text)
