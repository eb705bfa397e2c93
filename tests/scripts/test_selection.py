"""Which tests a command runs: tests/conftest.py, tried on a small suite of its own."""

import re
import shutil
import subprocess
import sys

import pytest

from scripts.run import ROOT

_SUITE = {
    "test_core.py": """import pytest
def test_quick(): ...
@pytest.mark.slow
def test_marked(): ...""",
    "browser/test_smoke.py": "def test_smoke(): ...",
    "browser/test_lesson.py": "def test_lesson(): ...",
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ([], {"quick", "smoke"}),
        (["--all"], {"quick", "marked", "smoke", "lesson"}),
        (["-m", "slow"], {"marked", "lesson"}),
        (["tests/test_core.py"], {"quick", "marked"}),
        (["tests/browser/test_lesson.py::test_lesson"], {"lesson"}),
    ],
)
def test_a_command_runs_the_tests_that_it_asks_for(tmp_path, arguments, expected):
    (tmp_path / "tests/browser").mkdir(parents=True)
    for name in ("pyproject.toml", "tests/conftest.py"):
        shutil.copy(ROOT / name, tmp_path / name)
    for name, source in _SUITE.items():
        (tmp_path / "tests" / name).write_text(source, encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-rp", *arguments]
    printed = subprocess.check_output(command, cwd=tmp_path, text=True)
    assert set(re.findall(r"PASSED \S+::test_(\w+)", printed)) == expected
    if any(".py" in argument for argument in arguments):
        assert "workers" not in printed
