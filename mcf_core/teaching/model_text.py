"""The manual's page on the model, as the app shows it: Markdown with its pictures inline."""

import re
from functools import cache

from mcf_core.support.locations import APP_ROOT

_DOCS = APP_ROOT / "docs"
_PICTURE = re.compile(r"^!\[([^]]*)\]\((.+\.svg)\)$", re.MULTILINE)


@cache
def model_text() -> str:
    """The page without its title. The pictures are inlined so that they follow the theme."""

    def inline(match: re.Match[str]) -> str:
        svg = " ".join((_DOCS / match[2]).read_text("utf-8").split())
        described = " ".join(match[1].split())
        return f'<div class="mcf-rule" role="img" aria-label="{described}">{svg}</div>'

    _title, text = (_DOCS / "the-model.md").read_text("utf-8").split("\n", 1)
    return _PICTURE.sub(inline, text)


def section(heading: str) -> str:
    """The text under a heading, up to the next one."""
    _, *parts = re.split(r"^#+ (.+)\n", model_text(), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))[heading]
