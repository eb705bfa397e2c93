"""Every figure reaches the page through `stage`, or through `chart` if it stands alone."""

import json
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from mcf_core.figures.stage import Panel, Stage
from mcf_core.figures.style import Figure
from mcf_core.support.component_scripts import joined_script
from mcf_core.support.escaping import for_markdown
from mcf_core.support.locations import ASSETS
from mcf_core.ui import state
from mcf_core.ui.cache import Store, key_of
from mcf_core.ui.server import PLOTLY_PATH

OnClick = Callable[[Any], None]

_STAGES = Store(megabytes=64)


def chart(
    name: str,
    build: Callable[..., Figure],
    *arguments: Any,
    on_click: OnClick | None = None,
    on_node_click: OnClick | None = None,
    **keywords: Any,
) -> None:
    """Show `build(*arguments, **keywords)`, cached, and say under it what it leaves out.

    `name` is unique on the page and names the downloaded image. `on_click` gets the `customdata`
    of the point that was clicked, and `on_node_click` a node's position, before the next run.
    """

    def alone() -> Stage:
        return Stage([Panel(name, build(*arguments, **keywords))], leads=False)

    key = key_of(build, name, arguments, keywords)
    _show(name, key, alone, {"arc": on_click, "node": on_node_click}, 0)


def stage(
    name: str,
    build: Callable[..., Stage],
    *arguments: Any,
    on_click: OnClick | None = None,
    on_copy_click: OnClick | None = None,
    reserve: int = 44,
    **keywords: Any,
) -> None:
    """Like `chart`, for figures on the clock. `reserve` is the room to leave under it, in pixels.

    `on_copy_click` gets the commodity, arc and step of a copy in the layer graph.
    """
    listeners = {"arc": on_click, "copy": on_copy_click}
    key = key_of(build, arguments, keywords)
    _show(name, key, lambda: build(*arguments, **keywords), listeners, reserve)


def _show(
    name: str,
    key: str,
    build: Callable[[], Stage],
    listeners: dict[str, OnClick | None],
    reserve: int,
) -> None:
    encoded, height, hidden = _STAGES.get(key) or _built(key, build)
    widget = f"chart-{name}"

    def clicked() -> None:
        click = st.session_state[widget].get("clicked")
        if click and (listener := listeners.get(click["kind"])):
            listener(click["value"])

    settings = {
        "subject": f"{state.revision()} {state.options().static}",
        "network": state.generation(),
        "reserve": reserve + (28 if hidden else 0),
        "height": height,
        "css": asset_text("components/stage.css"),
        "plotlyUrl": PLOTLY_PATH,
    }
    # Two lines of JSON, as bytes: anything else Streamlit would encode again, twice on each run.
    data = json.dumps(settings).encode() + b"\n" + encoded
    component("chart")(key=widget, data=data, on_clicked_change=clicked)
    if hidden:
        st.caption(for_markdown(hidden))


def _built(key: str, build: Callable[[], Stage]) -> tuple[bytes, int, str]:
    """The stage as JSON, its height, and what it leaves out."""
    built = build()
    entry = built.to_json().encode(), built.panels[0].figure.layout["height"], built.hidden
    _STAGES.put(key, entry, 2 * len(entry[0]))
    return entry


@cache
def component(name: str) -> Callable[..., Any]:
    """The component in assets/components/`name`.js."""
    script = joined_script(name)
    return st.components.v2.component(f"mcf_{name}", js=script, isolate_styles=False)


@cache
def asset_text(path: str) -> str:
    return (ASSETS / path).read_text(encoding="utf-8")
