"""`mcf solve`: read, solve and print."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from mcf_core.cli import printing, reading
from mcf_core.errors import InputError
from mcf_core.modes import MODES
from mcf_core.network import Network
from mcf_core.options import SWITCHES, Options
from mcf_core.solution import Solution
from mcf_core.solver import solve
from mcf_core.support.phrases import listed
from mcf_core.verification import verify


def register(commands: Any) -> None:
    parser = commands.add_parser("solve", help="solve a network and print the result")
    add_problem_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--verify", action="store_true", help="check the result; exit with 1 if a check fails"
    )
    parser.set_defaults(run=run)


def add_problem_arguments(parser: argparse.ArgumentParser, with_time: bool = True) -> None:
    """Add the arguments that state a problem: its files, its mode and its switches."""
    reading.add_arguments(parser)
    group = parser.add_argument_group("the problem")
    group.add_argument(
        "--sharing",
        choices=MODES,
        default=Options().sharing,
        help="one of the paper's two rules (default: proportional), the greatest total, or the "
        "fair optimum, which gives every commodity the greatest fraction of its demand",
    )
    if with_time:
        time = group.add_mutually_exclusive_group()
        time.add_argument(
            "--horizon", type=int, metavar="T", help="the last step (default: the file's)"
        )
        time.add_argument("--static", action="store_true", help="ignore time")
    for flag, meaning in {
        "--integral": "round shares to whole numbers",
        "--storage": "let flow wait at every node",
        "--limit-to-demand": "send no more than each demand, supply and need",
        "--as-printed": "Algorithm 2 repeats a maximum static flow, as in the paper",
        "--reclaim": "after the rule, commodities take up idle capacity in their listed order",
        "--contraflow": "let arcs give part of their capacity to the opposite direction",
    }.items():
        group.add_argument(flag, action="store_true", help=meaning)
    group.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="for optimal and fair: stop then, with the best flow so far and its bound",
    )


def read_problem(args: argparse.Namespace) -> tuple[Network, Options]:
    fields = ("sharing", "horizon", "static", "time_limit", *SWITCHES)
    options = Options(**{field: getattr(args, field) for field in fields})
    read = reading.read(args)
    print_notices(read.notices)
    return read.network, options.replace(contraflow=options.contraflow or read.contraflow)


def print_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        print(f"notice: {notice}", file=sys.stderr)


def write_output(path: Path, text: str, encoding: str) -> None:
    """Write the file that --output names."""
    try:
        path.write_text(text, encoding=encoding)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. Choose another --output."
        ) from None


def _exceeded_terminals(solution: Solution) -> list[str]:
    """A notice if the flow exceeds some supply or need."""
    terminals = solution.terminals
    nodes = terminals["node"][terminals["value"] > terminals["amount"] * (1 + 1e-6)].unique()
    if not len(nodes):
        return []
    names = listed([repr(node) for node in nodes])
    return [f"The flow passes the supply or need of {names}. --limit-to-demand keeps to them."]


def run(args: argparse.Namespace) -> int:
    solution = solve(*read_problem(args))
    print_notices(solution.notices)
    print_notices(_exceeded_terminals(solution))
    if args.json:
        print_notices(printing.write_json(solution, sys.stdout))
    else:
        print(printing.summary(solution))
    if not args.verify:
        return 0
    verdict = verify(solution)
    print(verdict, file=sys.stderr)
    return 0 if verdict else 1
