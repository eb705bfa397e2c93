"""`mcf report`: solve, and write one HTML file."""

import argparse
from pathlib import Path
from typing import Any

from mcf_core.cli.solving import add_problem_arguments, read_problem, tell
from mcf_core.errors import InputError
from mcf_core.solver import solve
from mcf_core.verification import verify


def register(commands: Any) -> None:
    parser = commands.add_parser("report", help="write a handout: one HTML file with the pictures")
    add_problem_arguments(parser)
    parser.add_argument("--output", type=Path, default=Path("report.html"), metavar="FILE")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from mcf_core.exports.report import report  # Plotly would slow every other command's start

    solution = solve(*read_problem(args))
    tell(solution.notices)
    try:
        args.output.write_text(report(solution, verify(solution)), encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"Cannot write {args.output}: {error.strerror}. Choose another --output."
        ) from None
    return 0
