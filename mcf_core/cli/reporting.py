"""`mcf report`: solve, and write one HTML file."""

import argparse
from pathlib import Path
from typing import Any

from mcf_core.cli.solving import add_problem_arguments, print_notices, read_problem, write_output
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
    print_notices(solution.notices)
    write_output(args.output, report(solution, verify(solution)), "utf-8")
    return 0
