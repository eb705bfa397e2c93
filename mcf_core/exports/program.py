"""The optimum's linear program as a file for any solver, with a key to its names."""

from collections.abc import Iterator

import numpy as np

from mcf_core.captions.names import problem_title
from mcf_core.errors import LimitError
from mcf_core.modes import OPTIMAL
from mcf_core.network import Network, as_written, indexed
from mcf_core.options import Options
from mcf_core.program.arc_form import ArcForm
from mcf_core.program.files import INFINITE, program_text
from mcf_core.program.names import ProgramNames
from mcf_core.quantities import delivered, wishes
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
_KEY_TO_TERMINALS = """\
supply_K_V       what K sends from its source V, over all steps, is at most the supply there
need_K_V         what K brings to its sink V, over all steps, is at most the need there"""
_KEY_TO_CONTRAFLOW = """\
reversed_V_to_W  the part of the arc's capacity, from 0 to 1, that goes to the opposite direction
Those lanes are the arc W_to_V_reversed_lanes. Among equally good plans, this program does not
prefer the one that reverses least."""


def program_file(
    network: Network,
    options: Options,
    ending: str,
    negate: bool = False,
    *,
    progress: Progress | None = None,
) -> str:
    """The arc formulation, for the `program_options` of a problem and the ending .lp or .mps.

    With `negate` the file minimises the negated total, for solvers that cannot read an MPS file's
    OBJSENSE section.

    The fair optimum takes two programs in turn. The first is solved here, and the second written:
    the greatest total in which each commodity delivers the fraction that the first one found.
    """
    checked_size(network, options)
    form = ArcForm(network, options)
    names = ProgramNames(form.network)
    comments = [f"{_quoted(network.name)}: {problem_title(options)}", *_key(network, options)]
    if network.note:
        comments.append(f"Note: {_quoted(network.note)}")
    if negate:
        comments.append("The objective is negated and minimised: its value is minus the total.")
    lower_bounds = [0.0] * len(network.commodities)
    fair = solve(network, options, progress=progress) if options.mode.has_fraction else None
    if fair is not None and fair.fraction is not None:
        lower_bounds = _fair_lower_bounds(fair, fair.fraction)
        comments += [
            f"The lower bounds on delivered_K are {number(fair.fraction, 10)} of each demand or, "
            "without one, of the most",
            "that K could deliver alone. That is the greatest fraction that all can have at once.",
        ]
    comments += [f"{word} is the {kind} {_quoted(name)}" for kind, word, name in names.changed]
    return program_text(form.program(names, lower_bounds), ending, comments, negate)


def program_options(options: Options) -> Options:
    """The options of an optimum, without the switches that only the sharing rules have."""
    sharing = OPTIMAL.key if options.by_rule else options.sharing
    return options.replace(
        sharing=sharing, integral=False, as_printed=False, reclaim=False, weight=None
    )


def checked_size(network: Network, options: Options) -> int:
    """The number of variables. Raises LimitError for too many, or for an unreadable capacity."""
    require_solvable(network, options)
    size = ArcForm(network, options).variable_count(MOST_VARIABLES)
    if size > MOST_VARIABLES:
        hint = "Keep" if options.static else "Shorten the horizon, use longer steps, or keep"
        raise LimitError(
            f"The program would have more than {MOST_VARIABLES:,} variables, which is the limit. "
            f"{hint} fewer commodities (--top K)."
        )
    for arc in (as_written(network) if options.static else network).arcs:
        if arc.peak >= INFINITE:
            raise LimitError(
                f"Arc '{arc.id}' has capacity {arc.peak:g}, and solvers take {INFINITE:g} or "
                "more for infinite. Lower it, or give all capacities in a larger unit."
            )
    return size


def _key(network: Network, options: Options) -> Iterator[str]:
    net = indexed(network)
    yield from _KEY.splitlines()
    if options.limit_to_demand and np.isfinite(net.total_limit).any():
        yield from _KEY_TO_TERMINALS.splitlines()
    if not options.static:
        yield from _KEY_OVER_TIME.splitlines()
    if options.contraflow:
        yield from _KEY_TO_CONTRAFLOW.splitlines()
    if net.has_helpers:
        yield "Several sources or sinks are joined to a super node by arcs of unlimited capacity."
        yield "That capacity is written as a finite stand-in."


def _fair_lower_bounds(fair: Solution, fraction: float) -> list[float]:
    if not fair.proven:
        raise LimitError(
            "The fair optimum was not found within the time limit, and its program needs the "
            "fraction. Allow more time, or write the program of the plain optimum."
        )
    # Never above what was delivered, so that rounding cannot make the program infeasible.
    return list(np.minimum(fraction * wishes(fair), delivered(fair)).tolist())


def _quoted(name: str) -> str:
    """The name on one short line of ASCII, so that it cannot end its comment."""
    return shortened(ascii(name), 120).replace("…", "...")
