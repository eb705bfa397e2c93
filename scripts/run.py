"""Install into .venv and start the app; with `test`, run the quick tests.

`test --all` runs the slow tests too. Further arguments go to `mcf app` or to pytest. This file
works from Python 3.6, so that an old Python can find a newer one or say what to install.
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from scripts import causes, pythons

ROOT = Path(__file__).resolve().parents[1]
CONSTRAINTS = "scripts/constraints.txt"
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
# This marker file exists from the creation of .venv until an installation into it has succeeded.
UNFINISHED = VENV / "unfinished"
APP_STAMP, TESTS_STAMP = VENV / "installed-for-the-app", VENV / "installed-for-tests"
LOAD_THE_APP = [PYTHON, "-c", "import mcf_core.cli, mcf_core.ui.server"]


class StepError(Exception):
    """A command failed. The message is its output."""


def step(command: "list[str]") -> None:
    try:
        subprocess.check_output(command, cwd=ROOT, stderr=subprocess.STDOUT)
    except subprocess.CalledProcessError as error:
        printed = error.output.decode(errors="replace")
        raise StepError(printed or f"{command[0]} ended with status {error.returncode}.") from None


def prepare(for_tests: bool) -> None:
    """Installs only when the dependencies have changed, so that later starts need no internet."""
    lists = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", CONSTRAINTS))
    wanted = hashlib.sha256(os.fsencode(ROOT) + lists).digest()
    stamps = [TESTS_STAMP, APP_STAMP] if for_tests else [APP_STAMP]
    python = pythons.describe(PYTHON)
    usable = python is not None and not python.incompatibility() and not UNFINISHED.exists()
    if usable and all(stamp.exists() and stamp.read_bytes() == wanted for stamp in stamps):
        return
    if not usable or not works([PYTHON, "-m", "pip", "--version"]):
        rebuild()
    print("Installing into .venv; this takes a minute or two, once.", flush=True)
    try:
        install(".[dev]" if for_tests else ".")
    except StepError as error:
        # An update without internet must not cost a lecturer the app that worked yesterday.
        if for_tests or UNFINISHED.exists() or not works(LOAD_THE_APP):
            raise
        print(report(error), "Starting with the packages that were installed before.", flush=True)
        return
    UNFINISHED.touch()
    step(LOAD_THE_APP)
    for stamp in stamps:
        stamp.write_bytes(wanted)
    UNFINISHED.unlink()


def works(command: "list[str]") -> bool:
    try:
        step(command)
    except StepError:
        return False
    return True


def rebuild() -> None:
    python = pythons.choose()
    if VENV.is_symlink() or VENV.is_file():
        VENV.unlink()
    elif VENV.exists():
        print("Recreating .venv: it is incomplete or its Python is not supported.", flush=True)
        shutil.rmtree(VENV)
    VENV.mkdir()
    UNFINISHED.touch()
    # Unlike `venv.create`, the command links the interpreter. A copy of uv's aborts on macOS.
    step([python.base, "-m", "venv", str(VENV)])


def install(target: str) -> None:
    # Without --only-binary, a missing build would end in a compiler's errors, minutes later.
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--no-input", "--only-binary=:all:"]
    try:
        step([*pip, "--constraint", CONSTRAINTS, "--editable", target])
    except StepError as error:
        if causes.explain(str(error)) != causes.NO_BUILD:
            raise
        print("Some tested versions are not available here. Trying others.", flush=True)
        # The ranges in pyproject.toml still hold Plotly and Streamlit to their minor versions.
        step([*pip, "--editable", target])


def report(error: Exception) -> str:
    last_lines = str(error).strip().splitlines()[-15:]
    return "\n".join([*last_lines, "", f"The installation failed. {causes.explain(str(error))}"])


def main(arguments: "list[str]") -> int:
    for_tests = arguments[:1] == ["test"]
    try:
        prepare(for_tests)
    except (StepError, OSError) as error:
        sys.exit(f"{report(error)}\nWhen that is fixed, run this command again.")
    command = ["pytest", *arguments[1:]] if for_tests else ["mcf_core", "app", *arguments]
    status = subprocess.call([PYTHON, "-m", *command], cwd=ROOT)
    if status and not works(LOAD_THE_APP):
        if works([PYTHON, "-m", "pip", "check"]):
            print("The app cannot be loaded. If .venv is damaged, delete it and start again.")
        else:
            UNFINISHED.touch()
            print("Packages are missing from .venv. Run this command again to recreate it.")
    return status


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
