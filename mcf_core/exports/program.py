"""The optimum's linear program as a file for any solver, with a key to its names."""

import numpy as np

from mcf_core.captions.names import problem_title
from mcf_core.errors import LimitError
from mcf_core.network import Network, as_written
from mcf_core.options import Options
from mcf_core.program.arc_form import arc_form, variable_count
from mcf_core.program.files import INFINITE, program_text
from mcf_core.program.names import ProgramNames
from mcf_core.quantities import delivered
from mcf_core.solution import Solution
from mcf_core.solver import Progress, require_solvable, solve
from mcf_core.support.phrases import number, shortened

MOST_VARIABLES = 500_000
_KEY = """\
delivered_K      what commodity K delivers; the objective is their sum
flow_K_V_to_W    what K sends into the arc from V to W; parallel arcs add their id
capacity_V_to_W  all commodities together fit into the arc
balance_K_V      what K brings to the node V, less what it takes away, is 0
arrivals_K       what K brings to its sink is what it delivers"""
_KEY_OVER_TIME = """\
wait_K_V         what K keeps at the storage node V until the next step
A name that ends in _t3 is for step 3. Flow that could not arrive in time has no variable."""


def program_file(
    network: Network, options: Options, ending: str, *, progress: Progress | None = None
) -> str:
    """The arc form, for the `program_options` of a problem and the ending ".lp" or ".mps".

    The fair optimum takes two programs in turn. The first is solved here, and the second written:
    the greatest total in which each commodity delivers the fraction that the first one found.
    """
    checked_size(network, options)
    fair = solve(network, options, progress=progress) if options.sharing == "fair" else None
    network = as_written(network) if options.static else network
    names = ProgramNames(network)
    comments = [f"{_quoted(network.name)}: {problem_title(options)}", *_KEY.splitlines()]
    if not options.static:
        comments += _KEY_OVER_TIME.splitlines()
    floors = [0.0] * len(network.commodities)
    if fair is not None and fair.fraction is not None:
        floors = _floors(fair, fair.fraction)
        comments.append(
            f"The lower bounds on delivered_K are {number(fair.fraction, 10)} of each wish, "
            "the greatest fraction that all can have."
        )
    comments += [f"{word} is the {kind} {_quoted(name)}" for kind, word, name in names.changed]
    return program_text(arc_form(network, options, names, floors), ending, comments)


def program_options(options: Options) -> Options:
    """The problem that has a program: an optimum, without the switches of the sharing rules."""
    sharing = "optimal" if options.by_rule else options.sharing
    return options.replace(sharing=sharing, integral=False, as_printed=False, reclaim=False)


def checked_size(network: Network, options: Options) -> int:
    """The number of variables. Too many are refused, as is a capacity that no solver can read."""
    require_solvable(network, options)
    size = variable_count(network, options, MOST_VARIABLES)
    if size > MOST_VARIABLES:
        mend = "Keep" if options.static else "Shorten the horizon, use longer steps, or keep"
        raise LimitError(
            f"The program would have more than {MOST_VARIABLES:,} variables, which is the limit. "
            f"{mend} fewer commodities (--top K)."
        )
    for arc in (as_written(network) if options.static else network).arcs:
        if arc.capacity >= INFINITE:
            raise LimitError(
                f"Arc '{arc.id}' has capacity {arc.capacity:g}, and solvers take {INFINITE:g} or "
                "more for infinite. Lower it, or give all capacities in a larger unit."
            )
    return size


def _floors(fair: Solution, fraction: float) -> list[float]:
    if not fair.proven:
        raise LimitError(
            "The fair optimum was not found within the time limit, and its program needs the "
            "fraction. Allow more time, or write the program of the plain optimum."
        )
    # Never above what was delivered, so that rounding cannot make the program infeasible.
    assert fair.raw.fairness is not None
    return list(np.minimum(fraction * fair.raw.fairness.wishes, delivered(fair)).tolist())


def _quoted(name: str) -> str:
    """On one short line of ASCII, so that no name can end its comment."""
    return shortened(ascii(name), 120).replace("…", "...")
