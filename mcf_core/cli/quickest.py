"""`mcf quickest`: the least horizon that meets all demands."""

import argparse
import dataclasses
import json
from typing import Any

from mcf_core.analysis.quickest import quickest_horizon
from mcf_core.cli.solving import add_problem_arguments, read_problem


def register(commands: Any) -> None:
    parser = commands.add_parser("quickest", help="find the least horizon that meets all demands")
    add_problem_arguments(parser, with_time=False)
    parser.add_argument(
        "--max-horizon", type=int, default=100, metavar="T", help="look this far (default: 100)"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(run=run, horizon=None, static=False)


def run(args: argparse.Namespace) -> int:
    found = quickest_horizon(*read_problem(args), args.max_horizon)
    print(json.dumps(dataclasses.asdict(found)) if args.json else found.reason)
    return 0
