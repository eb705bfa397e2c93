"""The app under Streamlit's AppTest."""

import gzip
import json

from streamlit.testing.v1 import AppTest

from mcf_core.support.locations import PAGES, ROUTER


def open_app(page="overview", network=None, options=None):
    """The app on a page; given a network, as if the user had opened that one."""
    app = AppTest.from_file(str(ROUTER), default_timeout=120).run()
    if network is not None:
        app.session_state["network"] = network
        for counter in ("revision", "generation"):
            app.session_state[counter] += 1
    if options is not None:
        app.session_state["options"] = options
    return go_to(app, page)


def go_to(app, page):
    app.switch_page(str(PAGES / f"{page}.py")).run()
    assert not app.exception, app.exception[0].stack_trace
    return app


def panels(app):
    """The panels of the stages on the page, by name."""
    components = [element.proto for element in app.get("bidi_component")]
    sent = [each.bytes for each in components if each.component_name == "mcf_chart"]
    stages = [json.loads(gzip.decompress(data.partition(b"\n")[2])) for data in sent]
    return {panel["name"]: panel for stage in stages for panel in stage["panels"]}


def charts(app):
    """The figures on the page, by name, as dictionaries."""
    return {name: panel["figure"] for name, panel in panels(app).items()}


def text_of(app):
    """The page's Markdown, without its escape characters."""
    kinds = (app.title, app.markdown, app.caption, app.info, app.success, app.warning, app.error)
    text = "\n".join(element.value for kind in kinds for element in kind)
    return text.replace("\\", "").replace("\u2060", "")
