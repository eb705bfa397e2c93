"""A button that copies text, also over plain HTTP, and says whether it succeeded."""

from mcf_core.ui.chart import asset_text, component


def copy_button(label: str, text: str, *, key: str) -> None:
    """Show a button that copies the plain `text`. `key` is unique on the page."""
    data = {"label": label, "text": text, "css": asset_text("components/copy.css")}
    component("copy")(key=key, data=data, width="content")
