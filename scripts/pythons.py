"""Find a Python that the dependencies are built for. Like run.py, this works from Python 3.6."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Iterator, NamedTuple, Optional

OLDEST, NEWEST = (3, 11), (3, 14)

_PRINT_VERSION_AND_BUILD = """
import json, platform, sys, sysconfig
print(json.dumps([
    getattr(sys, "_base_executable", sys.executable), sys.version_info[0], sys.version_info[1],
    platform.python_implementation(), sysconfig.get_platform(), sys.maxsize > 2**32,
    bool(sysconfig.get_config_var("Py_GIL_DISABLED")),
]))
"""


class Python(NamedTuple):
    base: str  # the interpreter itself, outside any virtual environment
    major: int
    minor: int
    implementation: str
    platform: str
    is_64_bit: bool
    free_threaded: bool

    def incompatibility(self) -> Optional[str]:
        """Why the dependencies cannot be installed for this Python, or None if they can."""
        name = f"Python {self.major}.{self.minor}"
        if (self.major, self.minor) < OLDEST:
            return f"{name} is too old."
        if self.platform == "win-arm64":
            name = "Python for Windows on ARM"
        elif self.implementation != "CPython":
            name = self.implementation
        elif not self.is_64_bit:
            name = "32-bit Python"
        elif self.free_threaded:
            name = "free-threaded Python"
        elif (self.major, self.minor) <= NEWEST:
            return None
        return f"OR-Tools, which solves the flows, has no build for {name}."


def describe(executable: str) -> Optional[Python]:
    """The version and build of `executable`, or None if it does not run."""
    try:
        printed = _output(executable, "-c", _PRINT_VERSION_AND_BUILD)
        return Python(*json.loads(printed.splitlines()[-1]))
    except (IndexError, TypeError, ValueError):
        return None


def choose() -> Python:
    """The running Python if it is supported, or else an installed one. Exits if there is none."""
    this = describe(sys.executable)
    incompatibility = this.incompatibility() if this else "This Python cannot start another."
    if this and not incompatibility:
        return this
    for executable in _others():
        other = describe(executable)
        if other and not other.incompatibility():
            print(f"{incompatibility} Using {other.base} instead.", flush=True)
            return other
    wanted = "64-bit Python {}.{}".format(*NEWEST)
    if this and this.platform == "win-arm64":
        wanted += " for x64, not for ARM64 (Windows 11 runs both),"
    sys.exit(
        f"{incompatibility} Install {wanted} from python.org, and run this command again. "
        "Any version from {}.{} to {}.{} will do.".format(*OLDEST, *NEWEST)
    )


def _others() -> Iterator[str]:
    """The interpreters on the PATH, and then those that Windows' launcher, uv and pyenv know."""
    names = [f"python3.{minor}" for minor in range(NEWEST[1], OLDEST[1] - 1, -1)]
    for name in [*names, "python3", "python"]:
        for folder in os.get_exec_path():
            yield str(Path(folder, name))
    # `py -3.14` might download that version, so the launcher is only asked for its list.
    yield from re.findall(r"[A-Za-z]:\\.*\.exe", _output("py", "-0p"))
    for command, versions in ((("uv", "python", "dir"), "*"), (("pyenv", "root"), "versions/*")):
        home = _output(*command).strip()
        if home:
            for inside in ("bin/python3", "python.exe"):
                yield from map(str, sorted(Path(home).glob(f"{versions}/{inside}"), reverse=True))


def _output(*command: str) -> str:
    try:
        return os.fsdecode(subprocess.check_output(command, stderr=subprocess.DEVNULL, timeout=60))
    except (OSError, ValueError, subprocess.SubprocessError):
        return ""
