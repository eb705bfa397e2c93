"""We select Streamlit's elements by their test ids, which an upgrade may rename without notice."""

import re
from collections import defaultdict
from importlib.resources import files
from pathlib import Path

from scripts.run import ROOT

# The only files of the app that may name a test id. Tests and benchmarks may too.
ALLOWED = {
    "assets/app.css",
    "assets/frame.css",
    "assets/presenting.css",
    "assets/components/streamlit.js",
    "mcf_core/ui/frame/menu.py",
}
# An attribute selector, Playwright's locator, or the class that Streamlit names after the id.
_USE = re.compile(r"""(?:data-testid=|get_by_test_id\()["']?(\w+)|(?<!\w)\.(st[A-Z]\w+)""")


def uses_of_test_ids(*folders):
    """Each test id, with the files that name it."""
    uses = defaultdict(set)
    for folder in folders:
        for file in (ROOT / folder).rglob("*"):
            if file.suffix in (".py", ".js", ".css") and file.name != Path(__file__).name:
                for found in _USE.finditer(file.read_text(encoding="utf-8")):
                    uses[found[1] or found[2]].add(file.relative_to(ROOT).as_posix())
    return uses


def missing_from_streamlit(test_ids):
    scripts = (Path(str(files("streamlit"))) / "static").rglob("*.js")
    present = set()
    for script in scripts:
        present.update(re.findall(rb"[`\"'](\w+)[`\"']", script.read_bytes()))
    return [each for each in test_ids if each.encode() not in present]


def test_every_test_id_that_we_use_is_in_the_installed_streamlit():
    uses = uses_of_test_ids("assets", "mcf_core", "pages", "benchmarks", "scripts", "tests")
    assert {"stSidebar", "stElementContainer", "stTopNavSection"} <= uses.keys()
    *gone, invented = missing_from_streamlit([*uses, "stNoSuchElement"])
    assert invented == "stNoSuchElement"
    assert {each: sorted(uses[each]) for each in gone} == {}


def test_the_app_names_test_ids_in_few_files():
    uses = uses_of_test_ids("assets", "mcf_core", "pages")
    assert set().union(*uses.values()) == ALLOWED
