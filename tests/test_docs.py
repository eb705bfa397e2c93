import doctest
from pathlib import Path

from mcf_core import network, plot, solver


def test_the_examples_run():
    manual = Path(__file__).parents[1] / "docs" / "python.md"
    results = [doctest.testfile(str(manual), module_relative=False, encoding="utf-8")]
    results += map(doctest.testmod, (network, plot, solver))
    assert all(result.attempted and not result.failed for result in results)
