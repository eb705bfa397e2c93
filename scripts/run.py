"""Install into .venv and start the app; with `test`, run the tests. Needs only Python 3.11+.

Further arguments go to `mcf app` or to pytest.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(target: str, stamp: Path) -> None:
    """Only when the dependencies have changed, so that later starts need no internet."""
    wanted = str(ROOT).encode() + (ROOT / "pyproject.toml").read_bytes()
    if not PYTHON.exists():
        venv.create(HOME, with_pip=True, clear=True)
    if not stamp.exists() or stamp.read_bytes() != wanted:
        print("Installing into .venv; this takes a minute or two, once.", flush=True)
        if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "-e", target], cwd=ROOT):
            sys.exit("The installation failed. The first start needs an internet connection.")
        stamp.write_bytes(wanted)


def main(arguments: list[str]) -> int:
    if sys.hexversion < 0x030B0000:
        sys.exit("This needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        install(".[dev]", HOME / "installed-for-tests")
        command = ["pytest", *arguments[1:]]
    else:
        install(".", HOME / "installed-for-the-app")
        command = ["mcf_core", "app", *arguments]
    try:
        return subprocess.call([PYTHON, "-m", *command], cwd=ROOT)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
