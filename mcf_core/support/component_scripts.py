"""The browser's side of the app: a script from assets/components, joined with those it imports."""

import re
from functools import cache

from mcf_core.support.locations import ASSETS

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+)\.js";\n', re.MULTILINE)


@cache
def joined_script(name: str) -> str:
    """One module that needs no other file, as Streamlit and a page opened from disk require.

    Top-level names must be unique across the joined files, and imports cannot rename them.
    """
    parts: dict[str, str] = {}

    def add(name: str) -> None:
        text = (ASSETS / "components" / f"{name}.js").read_text(encoding="utf-8")
        for imported in _IMPORT.findall(text):
            if imported not in parts:
                add(imported)
        parts[name] = _IMPORT.sub("", text)

    add(name)
    return "\n".join(parts.values())
