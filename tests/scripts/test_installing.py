"""scripts/run.py, with real virtual environments and a stand-in for pip's downloads."""

import ast
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name
from packaging.version import Version

from scripts import causes, pythons, run

PROJECT = tomllib.loads((run.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
GOOD = pythons.Python("/good/python", 3, 13, "CPython", "linux-x86_64", True, False)
NO_MATCH = "ERROR: No matching distribution found for ortools"
OFFLINE = f"WARNING: Retrying after connection broken by 'NewConnectionError(…)'\n{NO_MATCH}"


def pinned_versions():
    text = (run.ROOT / run.CONSTRAINTS).read_text(encoding="utf-8")
    return dict(re.findall(r"^([\w.-]+)==(\S+)", text, re.MULTILINE))


class Clone:
    """Runs every step but pip's, whose installations are counted and fail when told to."""

    def __init__(self, folder, monkeypatch):
        self.home, self.installs, self.failures = folder / ".venv", [], []
        self.has_pip = self.loads = True
        self._step = run.step
        (folder / "scripts").mkdir()
        for name in ("pyproject.toml", run.CONSTRAINTS):
            shutil.copy(run.ROOT / name, folder / name)
        for name in ("VENV", "UNFINISHED", "APP_STAMP", "TESTS_STAMP"):
            monkeypatch.setattr(run, name, folder / getattr(run, name).relative_to(run.ROOT))
        monkeypatch.setattr(run, "PYTHON", str(folder / Path(run.PYTHON).relative_to(run.ROOT)))
        monkeypatch.setattr(run, "ROOT", folder)
        monkeypatch.setattr(run, "step", self.step)

    def step(self, command):
        if "venv" in command:
            self._step([*command, "--without-pip"])
        elif "install" in command:
            self.installs.append(command)
            if self.failures:
                raise run.StepError(self.failures.pop(0))
        elif not (self.loads if command == run.LOAD_THE_APP else self.has_pip):
            raise run.StepError("No module named that")

    def is_rebuilt(self):
        (self.home / "left-over").touch()
        run.prepare(for_tests=False)
        assert pythons.describe(run.PYTHON).incompatibility() is None
        return not (self.home / "left-over").exists()


@pytest.fixture
def clone(tmp_path, monkeypatch):
    return Clone(tmp_path, monkeypatch)


def test_it_installs_the_tested_versions_once_with_a_linked_interpreter(clone):
    run.prepare(for_tests=True)
    assert not clone.is_rebuilt()
    (command,) = clone.installs
    assert command[-4:] == ["--constraint", run.CONSTRAINTS, "--editable", ".[dev]"]
    assert Path(run.PYTHON).is_symlink() or sys.platform == "win32"


def test_a_failed_first_start_names_its_cause_and_is_made_again(clone):
    clone.failures = ["OSError: [Errno 28] No space left on device"]
    with pytest.raises(SystemExit, match="The disk is full") as stopped:
        run.main([])
    assert "internet" not in str(stopped.value)
    assert clone.is_rebuilt()
    assert not clone.is_rebuilt()


def test_an_installation_that_does_not_load_is_not_kept(clone):
    clone.loads = False
    with pytest.raises(SystemExit, match="No module named that"):
        run.main([])
    clone.loads = True
    assert clone.is_rebuilt()


def test_an_environment_whose_python_is_broken_is_made_again(clone):
    run.prepare(for_tests=False)
    Path(run.PYTHON).unlink()
    Path(run.PYTHON).write_text("not a program")
    assert clone.is_rebuilt()


@pytest.mark.parametrize("has_pip", [True, False])
def test_an_environment_made_by_hand_is_kept_if_it_has_pip(clone, has_pip):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", clone.home], check=True)
    clone.has_pip = has_pip
    assert clone.is_rebuilt() != has_pip


def test_an_update_without_internet_starts_what_is_there_and_is_tried_again(clone, capsys):
    run.prepare(for_tests=False)
    (run.ROOT / run.CONSTRAINTS).write_text("numpy==3\n")
    clone.failures = [OFFLINE]
    assert not clone.is_rebuilt()
    assert "internet connection" in capsys.readouterr().out
    assert not clone.is_rebuilt()
    assert len(clone.installs) == 3


def test_other_versions_are_tried_with_a_message_where_the_tested_ones_have_no_build(clone, capsys):
    clone.failures = [NO_MATCH]
    run.prepare(for_tests=False)
    assert ["--constraint" in command for command in clone.installs] == [True, False]
    assert "Trying others" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["plotly", "streamlit"])
def test_without_the_pins_a_library_whose_internals_we_use_keeps_its_minor_version(name):
    (allowed,) = (
        each.specifier for each in map(Requirement, PROJECT["dependencies"]) if each.name == name
    )
    major, minor = Version(pinned_versions()[name]).release[:2]
    accepted = [each for each in (minor - 1, minor, minor + 1) if f"{major}.{each}.9" in allowed]
    assert accepted == [minor]


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        (OFFLINE, "internet"),
        (NO_MATCH, "no build"),
        (f"connection broken by 'SSLError(SSLCertVerificationError(1))'\n{NO_MATCH}", "PIP_CERT"),
        (f"connection broken by 'ProxyError('Cannot connect to proxy.')'\n{NO_MATCH}", "proxy"),
        ("was not created successfully because ensurepip is not\navailable.", "python3-venv"),
        ("[Errno 13] Permission denied: '.venv'", "could not be written"),
        ("this system does not have Windows Long Path support enabled", "too long"),
        ("ImportError: DLL load failed while importing max_flow", "Visual C++"),
        ("something new", "lines above"),
    ],
)
def test_each_failure_gets_its_own_cause(printed, cause):
    assert cause in causes.explain(printed)


@pytest.mark.parametrize(
    ("change", "incompatibility"),
    [
        ({"minor": 10}, "Python 3.10 is too old"),
        ({"minor": 15}, "no build for Python 3.15"),
        ({"platform": "win-arm64"}, "Windows on ARM.*for x64"),
        ({"is_64_bit": False}, "32-bit"),
        ({"free_threaded": True}, "free-threaded"),
        ({"implementation": "PyPy"}, "PyPy"),
    ],
)
def test_an_unfit_python_finds_another_or_says_what_to_install(
    monkeypatch, change, incompatibility
):
    known = {sys.executable: GOOD._replace(**change), "old": GOOD._replace(minor=8), "good": GOOD}
    monkeypatch.setattr(pythons, "describe", known.get)
    monkeypatch.setattr(pythons, "_others", lambda: ["missing", "old", "good"])
    assert pythons.choose() == GOOD
    del known["good"]
    with pytest.raises(SystemExit, match=incompatibility) as stopped:
        pythons.choose()
    assert "Install 64-bit Python 3.14" in str(stopped.value)


def test_pythons_off_the_path_are_found(monkeypatch, tmp_path):
    from_uv = tmp_path / "cpython-3.13" / "bin" / "python3"
    from_uv.parent.mkdir(parents=True)
    from_uv.touch()
    from_launcher = r"C:\Program Files\Python313\python.exe"
    answers = {"py": f" -V:3.13 *        {from_launcher}\r\n", "uv": f"{tmp_path}\n"}
    monkeypatch.setattr(pythons, "_output", lambda program, *rest: answers.get(program, ""))
    assert list(pythons._others())[-2:] == [from_launcher, str(from_uv)]


def test_the_package_and_the_script_accept_the_same_pythons():
    for minor in range(6, 20):
        declared = f"3.{minor}" in SpecifierSet(PROJECT["requires-python"])
        assert declared == (GOOD._replace(minor=minor).incompatibility() is None)


@pytest.mark.parametrize("module", [run, pythons, causes])
def test_an_old_python_can_read_the_script(module):
    assert ast.parse(Path(module.__file__).read_bytes(), feature_version=(3, 6)).body


def test_every_dependency_is_pinned_within_its_range_and_no_host_is_named():
    text = (run.ROOT / run.CONSTRAINTS).read_text(encoding="utf-8")
    assert not re.search(r"://|^-", text, re.MULTILINE)
    pins = pinned_versions()
    for wanted in map(
        Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]
    ):
        pin = pins.get(canonicalize_name(wanted.name))
        assert pin and pin in wanted.specifier, f"Run scripts/pin for {wanted}."
