"""Chooses which tests run, and in how many processes.

By default the quick tests run on all cores, and `--all` adds those marked `slow`. A test file or
test that is named on the command line runs whatever its marks, in one process unless `-n` is given.
"""

from pathlib import Path

import pytest
from hypothesis import settings

from mcf_core.jobs.machine import usable_cores

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

_BROWSER_TESTS = Path(__file__).parent / "browser"
_QUICK_BROWSER_TEST = _BROWSER_TESTS / "test_smoke.py"


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="run the slow tests too")


def _named_paths(config):
    return {(config.invocation_params.dir / arg.split("::")[0]).resolve() for arg in config.args}


def pytest_xdist_auto_num_workers(config):
    only_files = all(path.is_file() for path in _named_paths(config))
    return 0 if only_files or usable_cores() == 1 else usable_cores()


# First, so that `-m slow` sees the marks that are added here.
@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if _BROWSER_TESTS in item.path.parents and item.path != _QUICK_BROWSER_TEST:
            item.add_marker(pytest.mark.slow)
    if config.getoption("all") or config.getoption("markexpr"):
        return
    named, kept, left_out = _named_paths(config), [], []
    for item in items:
        is_wanted = not item.get_closest_marker("slow") or item.path.resolve() in named
        (kept if is_wanted else left_out).append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


def pytest_terminal_summary(terminalreporter, config):
    names_a_folder = any(path.is_dir() for path in _named_paths(config))
    if names_a_folder and not config.getoption("all") and not config.getoption("markexpr"):
        terminalreporter.write_line("Only the quick tests ran. Add --all to run the slow ones too.")
