"""The command line: `mcf` and `python -m mcf_core`."""

import argparse
import os
import sys
from collections.abc import Sequence

from mcf_core.cli import quickest, reporting, serve, solving
from mcf_core.errors import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status: 2 for bad input."""
    parser = argparse.ArgumentParser(
        prog="mcf", description="Maximum multi-commodity flow with shared arc capacities."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in (solving, quickest, reporting, serve):
        command.register(commands)
    args = parser.parse_args(arguments)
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
