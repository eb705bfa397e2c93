"""The command line: `mcf` and `python -m mcf_core`."""

import argparse
import os
import sys
import textwrap
import tomllib
from collections.abc import Sequence
from importlib import metadata

from mcf_core.cli import program, quickest, reporting, serve, solving
from mcf_core.errors import InputError
from mcf_core.examples.by_name import file_or_example
from mcf_core.examples.gallery import examples
from mcf_core.support.locations import APP_ROOT


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status: 2 for bad input."""
    args = _parser().parse_args(arguments)
    if "files" in args:
        args.files = [file_or_example(name) for name in args.files]
    # A name that the terminal's encoding lacks must not end the run.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return int(args.run(args))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print("error: Out of memory. Use a shorter horizon or fewer commodities.", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130


def _parser() -> argparse.ArgumentParser:
    names = f"In place of a file, name an example: {', '.join(examples())}."
    parser = argparse.ArgumentParser(
        prog="mcf",
        description="Maximum multi-commodity flow with shared arc capacities.",
        # Wrapped here, since argparse would break a name at its hyphens.
        epilog=textwrap.fill(names, 78, break_on_hyphens=False),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"mcf {_version()}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in (solving, quickest, reporting, program, serve):
        command.register(commands)
    return parser


def _version() -> str:
    """The version in pyproject.toml if this is a checkout, and else the installed version."""
    project = APP_ROOT / "pyproject.toml"
    if project.is_file():
        return str(tomllib.loads(project.read_text("utf-8"))["project"]["version"])
    return metadata.version("mcf-core")
