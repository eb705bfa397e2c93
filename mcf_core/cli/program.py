"""`mcf program`: write the optimum's linear program for another solver."""

import argparse
from pathlib import Path
from typing import Any

from mcf_core.cli.solving import add_problem_arguments, print_notices, read_problem, write_output
from mcf_core.errors import InputError
from mcf_core.exports.program import program_file, program_options
from mcf_core.modes import OPTIMAL
from mcf_core.options import settled
from mcf_core.program.files import ENDINGS

_OBJSENSE_NOTICE = (
    "This MPS file asks for a maximum in an OBJSENSE section. CBC and PuLP ignore that and "
    "minimise, and GLPK refuses it. For those solvers add --negate, which minimises the negated "
    "total."
)


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "program",
        help="write the optimum's linear program as LP or MPS",
        description="Write the optimum in the arc formulation or, with --sharing fair, the fair "
        "optimum. The sharing rules have no program.",
    )
    add_problem_arguments(parser)
    parser.add_argument(
        "--output",
        type=Path,
        default=Path("model.lp"),
        metavar="FILE",
        help="a name that ends in .lp or .mps (default: model.lp)",
    )
    parser.add_argument(
        "--negate",
        action="store_true",
        help="minimise the negated total, which CBC, PuLP and GLPK need in an MPS file",
    )
    parser.set_defaults(run=run, sharing=OPTIMAL.key)


def run(args: argparse.Namespace) -> int:
    ending = args.output.suffix.lower()
    if ending not in ENDINGS:
        raise InputError(f"--output is {args.output}. Give a name that ends in .lp or .mps.")
    network, asked = read_problem(args)
    options = program_options(settled(asked, network))
    if options != settled(asked, network):
        print_notices(
            ["The program has no shares, so the flags for the sharing rules are ignored."]
        )
    write_output(args.output, program_file(network, options, ending, args.negate), "ascii")
    if ending == ".mps" and not args.negate:
        print_notices([_OBJSENSE_NOTICE])
    return 0
