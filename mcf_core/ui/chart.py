"""Every figure reaches the page through `chart`."""

from collections.abc import Callable
from functools import cache
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from mcf_core.components import joined_script
from mcf_core.locations import ASSETS
from mcf_core.text import for_markdown
from mcf_core.ui import state
from mcf_core.ui.cache import Store, key_of
from mcf_core.ui.server import PLOTLY_PATH

_FIGURES = Store(megabytes=64)


def chart(
    name: str,
    build: Callable[..., go.Figure],
    *arguments: Any,
    on_click: Callable[[Any], None] | None = None,
    **keywords: Any,
) -> None:
    """Show `build(*arguments, **keywords)`, cached, and say under it what it leaves out.

    `name` is unique on the page and names the downloaded image. `on_click` gets the `customdata`
    of the point that was clicked, before the page runs again.
    """
    key = key_of(build, arguments, keywords)
    if (entry := _FIGURES.get(key)) is None:
        figure = build(*arguments, **keywords)
        entry = figure.to_json(validate=False), figure.layout.height, figure.layout.meta["hidden"]
        _FIGURES.put(key, entry, 2 * len(entry[0]))
    text, height, hidden = entry
    widget = f"chart-{name}"

    def clicked() -> None:
        point = st.session_state[widget].get("clicked")
        if on_click and point is not None:
            on_click(point)

    component("chart")(
        key=widget,
        data={
            "name": name,
            "figure": text,
            "subject": [state.revision(), state.options().static],
            "height": height,
            "presenting": state.presenting(),
            "clickable": on_click is not None,
            "plotlyUrl": PLOTLY_PATH,
        },
        on_clicked_change=clicked,
    )
    if hidden:
        st.caption(for_markdown(hidden))


def component(name: str) -> Callable[..., Any]:
    """The component in assets/components/`name`.js.

    Registered on each use, which is cheap, because the registry belongs to the running server.
    """
    script = joined_script(name)
    return st.components.v2.component(f"mcf_{name}", js=script, isolate_styles=False)


@cache
def asset_text(path: str) -> str:
    return (ASSETS / path).read_text(encoding="utf-8")
