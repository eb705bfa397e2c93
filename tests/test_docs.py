import doctest
import re
from importlib import import_module
from pathlib import Path

from mcf_core import plot, solver
from mcf_core.network import network, parts

ROOT = Path(__file__).parents[1]


def test_the_examples_run():
    manual = ROOT / "docs" / "python.md"
    results = [doctest.testfile(str(manual), module_relative=False, encoding="utf-8")]
    results += map(doctest.testmod, (network, parts, plot, solver))
    assert all(result.attempted and not result.failed for result in results)


def test_the_manual_names_functions_that_exist():
    text = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    table = text.split("## From the paper to the code")[1].split("##")[0]
    names = re.findall(r"`([a-z_.]+)\.(\w+)`", table)
    assert len(names) > 10
    for module, function in names:
        assert callable(getattr(import_module(f"mcf_core.{module}"), function))


def test_the_manuals_links_lead_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                assert anchor in [each.lower().replace(" ", "-") for each in headings], anchor
