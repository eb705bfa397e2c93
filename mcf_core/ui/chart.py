"""Shows figures on a page: `stage` for those that follow the clock, `chart` for a single one."""

import gzip
import json
import math
import textwrap
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import streamlit as st

from mcf_core.figures.description import DescribedFigure, table_for_browser
from mcf_core.figures.stage import Panel, Stage
from mcf_core.figures.style import Figure
from mcf_core.support.escaping import for_markdown, for_plotly
from mcf_core.support.locations import ASSETS
from mcf_core.ui import state
from mcf_core.ui.cache import Store, key_of
from mcf_core.ui.static_files import PLOTLY_PATH, component_path
from mcf_core.ui.what_if.change_list import SOLVING_PAGES

OnClick = Callable[[Any], None]

_STAGES = Store(megabytes=64)
# Higher levels take several times as long on a large figure, and save little more.
_GZIP_LEVEL = 3
# A caption on a laptop screen.
_CHARACTERS_PER_LINE, _LINE_PIXELS, _GAP_PIXELS = 165, 22, 6


class _EncodedStage(NamedTuple):
    gzipped_json: bytes
    height: int
    omissions: str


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

    def build_stage() -> Stage:
        return Stage([Panel(name, build(*arguments, **keywords))], leads=False)

    key = key_of(build, name, arguments, keywords)
    _show(name, key, build_stage, {"arc": on_click, "node": on_node_click}, 0)


def stage(
    name: str,
    build: Callable[..., Stage],
    *arguments: Any,
    on_click: OnClick | None = None,
    on_node_click: OnClick | None = None,
    on_commodity_click: OnClick | None = None,
    on_copy_click: OnClick | None = None,
    reserve: int = 44,
    **keywords: Any,
) -> None:
    """Like `chart`, for figures on the clock. `reserve` is the space to leave below, in pixels.

    `on_copy_click` gets the commodity, arc and step of an arc copy in the layer graph.
    """
    listeners = {
        "arc": on_click,
        "node": on_node_click,
        "commodity": on_commodity_click,
        "copy": on_copy_click,
    }
    key = key_of(build, arguments, keywords)
    _show(name, key, lambda: build(*arguments, **keywords), listeners, reserve)


def _show(
    name: str,
    key: str,
    build: Callable[[], Stage],
    listeners: dict[str, OnClick | None],
    reserve: int,
) -> None:
    encoded = _STAGES.get(key) or _encode_and_cache(key, build())
    widget = f"chart-{name}"

    def clicked() -> None:
        click = st.session_state[widget].get("clicked")
        if click and (listener := listeners.get(click["kind"])):
            listener(click["value"])

    settings = {
        "subject": f"{state.revision()} {state.options().static}",
        "network": state.generation(),
        "reserve": reserve + _caption_pixels(encoded.omissions),
        "height": encoded.height,
        "note": _image_note(),
        "cssUrl": component_path("stage.css"),
        "plotlyUrl": PLOTLY_PATH,
        "table": _requested_table(widget, build),
    }
    # Bytes are passed through, whereas Streamlit would encode a dictionary twice on each run.
    data = json.dumps(settings).encode() + b"\n" + encoded.gzipped_json
    component("chart")(
        key=widget, data=data, on_clicked_change=clicked, on_table_change=lambda: None
    )
    if encoded.omissions:
        st.caption(for_markdown(encoded.omissions))


def _caption_pixels(text: str) -> int:
    lines = math.ceil(len(text) / _CHARACTERS_PER_LINE)
    return _GAP_PIXELS + lines * _LINE_PIXELS if lines else 0


def _image_note() -> str:
    """The network's note and the what-if's changes, in lines that fit under a narrow figure."""
    if st.session_state.get("page") not in SOLVING_PAGES:
        return ""
    return "<br>".join(map(for_plotly, textwrap.wrap(state.changed_network().note, 48)))


def _encode_and_cache(key: str, built: Stage) -> _EncodedStage:
    gzipped = gzip.compress(built.to_json().encode(), _GZIP_LEVEL, mtime=0)
    encoded = _EncodedStage(gzipped, built.panels[0].figure.layout["height"], built.hidden)
    _STAGES.put(key, encoded, 2 * len(gzipped))
    return encoded


def _requested_table(widget: str, build: Callable[[], Stage]) -> dict[str, Any] | None:
    """A figure's numbers, in the one run that follows a press of its table button."""
    request = st.session_state.get(widget, {}).get("table")
    if not request:
        return None
    for panel in build().panels:
        if panel.name == request["panel"] and isinstance(panel.figure, DescribedFigure):
            return table_for_browser(panel.figure, int(request["step"])) | {"id": request["id"]}
    return None


@cache
def component(name: str) -> Callable[..., Any]:
    """The component in assets/components/`name`.js.

    Streamlit sends a component's script again on every run, so it is given only a line that
    imports the real one, which the browser caches.
    """
    path = component_path(f"{name}.js")
    url = f'new URL("{path}", document.baseURI)'
    # Without a line break, Streamlit would take the text for the path of a file.
    loader = f"export default async (component) =>\n  (await import({url})).default(component);"
    return st.components.v2.component(f"mcf_{name}", js=loader, isolate_styles=False)


@cache
def asset_text(path: str) -> str:
    return (ASSETS / path).read_text(encoding="utf-8")
