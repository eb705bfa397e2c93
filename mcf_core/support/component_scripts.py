"""A minimal bundler, which joins a script from assets/components with those that it imports."""

import re
from functools import cache

from mcf_core.support.locations import ASSETS

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+)\.js";\n', re.MULTILINE)


@cache
def joined_script(name: str) -> str:
    """One module without imports, which loads in one request and works in a page on disk.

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
