"""The one entry to the algorithms: shares first, flows second."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from mcf_core.errors import InputError, LimitError
from mcf_core.flows.layer import layer_flow
from mcf_core.flows.reclaim import reclaimed
from mcf_core.flows.repeated import repeated_flow, repeated_flow_as_printed
from mcf_core.flows.static import static_flow
from mcf_core.network import Bools, Indexed, Network, as_written, indexed
from mcf_core.optimum.optima import fair_optimum, optimum
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.search import StopWhen, Watcher
from mcf_core.options import Options, settled
from mcf_core.results import Claims, Division, Results, Routing, Runs
from mcf_core.sharing.claims import claimed_arcs
from mcf_core.sharing.flow_dependent import flow_dependent_shares
from mcf_core.sharing.proportional import proportional_shares
from mcf_core.solution import Solution
from mcf_core.support import limits
from mcf_core.support.phrases import listed, number

Progress = Callable[[float, str], None]

# Up to this many arc copies × commodities, choosing the most direct of the maximum flows costs
# nothing noticeable, and gives the paths that one would draw by hand.
_SMALL = 5_000


def solve(
    network: Network,
    options: Options | None = None,
    *,
    progress: Progress | None = None,
    stop_when: StopWhen | None = None,
) -> Solution:
    """Solve the maximum multi-commodity flow problem, under a sharing rule or for an optimum.

    Parameters
    ----------
    network : Network
    options : Options, optional
        The default is proportional sharing at the network's horizon, static if it has none.
    progress : callable, optional
        `progress(done, stage)` hears how far a stage is, from 0 to 1, and its name in plain text.
    stop_when : callable, optional
        `stop_when(found, bound)` hears, again and again, the best total of a running optimum and
        the most that it could be. In the fair optimum's first half these are fractions. If it
        returns True, the search ends as it does at `options.time_limit`.

    Returns
    -------
    Solution
        If a search was stopped short, `proven` is False and the flow is the best so far, which is
        never worse than either rule's.

    Raises
    ------
    InputError
        If there is no commodity, or flow-dependent sharing has no horizon.
    LimitError
        If the problem is too large. The message says what to reduce.

    Notes
    -----
    Proportional sharing takes one flow per commodity in the network itself, at any horizon.
    Flow-dependent sharing and reclaim take one in the layer graph, which grows with T. The optima
    are linear programs on that graph, and their time depends most on how congested it is.

    Examples
    --------
    >>> from mcf_core import Arc, Commodity
    >>> trips = [Commodity("k1", "s", "t", demand=10), Commodity("k2", "s", "t", demand=30)]
    >>> network = Network([Arc("e1", "s", "t", 4, 2)], trips)
    >>> solve(network, Options(horizon=6)).value
    20.0
    >>> solve(network, Options(sharing="fair", horizon=6)).fraction
    0.5
    """
    asked = settled(options or Options(), network)
    require_solvable(network, asked)
    options, notices = _applicable(asked)
    network = as_written(network) if options.static else network
    net, progress = indexed(network), progress or _unheard
    if options.by_rule:
        results = _share_and_route(net, _claims(net, progress), options, progress)
    else:
        results = _optimise(net, options, progress, stop_when)
    solution = Solution(network, options, (), results)
    if not solution.proven:
        solution = replace(solution, raw=_no_worse_than_the_rules(net, results, asked, progress))
    return replace(solution, notices=(*notices, *_findings(solution)))


def require_solvable(network: Network, options: Options) -> None:
    """Refuse, before any work, what has no meaning or is past a limit."""
    arcs, commodities = len(network.arcs), len(network.commodities)
    if not commodities:
        raise InputError(
            "The network has no commodity. Add one with a source and a sink "
            "(on the command line, --commodity SOURCE SINK)."
        )
    if options.sharing == "flow-dependent" and options.horizon is None:
        raise InputError(
            "There is no static flow-dependent problem. Give a horizon (--horizon T), or choose "
            "proportional sharing."
        )
    size = max(arcs, len(network.nodes) // 2)
    if size * commodities > limits.MAX_ARC_COMMODITY_PAIRS:
        raise LimitError(
            f"{arcs:,} arcs × {commodities:,} commodities is past the limit of "
            f"{limits.MAX_ARC_COMMODITY_PAIRS:,}. Keep fewer commodities (--top K)."
        )
    if options.horizon is not None and (options.sharing != "proportional" or options.reclaim):
        limits.require_expandable(size, commodities, options.horizon)


def _applicable(options: Options) -> tuple[Options, list[str]]:
    """The options less the switches that mean nothing in this mode, and a notice for each."""
    notices = []
    if options.as_printed and (options.sharing != "proportional" or options.static):
        notices.append("'As printed' is ignored: it is for proportional sharing over time.")
        options = options.replace(as_printed=False)
    if not options.by_rule and (options.integral or options.reclaim):
        notices.append("Whole shares and reclaim are ignored: the optimum has no shares.")
        options = options.replace(integral=False, reclaim=False)
    return options, notices


def _unheard(done: float, stage: str) -> None:
    """Progress that nobody asked for."""


def _claims(net: Indexed, progress: Progress) -> Bools:
    count = len(net.source)
    claims = np.zeros((count, len(net.tail)), dtype=bool)
    for commodity, claimed in enumerate(claimed_arcs(net)):
        progress(0.2 * commodity / count, "Finding who claims each arc")
        claims[commodity] = claimed
    return claims


def _optimise(
    net: Indexed, options: Options, progress: Progress, stop_when: StopWhen | None
) -> Results:
    watcher, problem = Watcher(options.time_limit, progress, stop_when), Problem(net, options)
    claims = Claims(problem.is_stranded, partial(_claims, net, _unheard))
    maximise = fair_optimum if options.sharing == "fair" else optimum
    return maximise(problem, claims, watcher)


def _no_worse_than_the_rules(
    net: Indexed, unfinished: Results, asked: Options, progress: Progress
) -> Results:
    """A rule's flow takes the place of an unfinished optimum's if it is better.

    The rules run with the switches that were `asked` for, as they would be shown beside it.
    """

    def merit(results: Results) -> tuple[float, float]:
        fraction = unfinished.fairness and unfinished.fairness.fraction_of(results.values)
        return fraction or 0, float(results.values.sum())

    def report(done: float, stage: str) -> None:
        progress(1, "Stopped; trying whether a rule does better")

    best = unfinished
    for rule in ("proportional",) if asked.static else ("proportional", "flow-dependent"):
        options = _applicable(asked.replace(sharing=rule))[0]
        best = max(best, _share_and_route(net, unfinished.claims, options, report), key=merit)
    routings = [replace(each, cut=Runs.joined([]), too_slow=()) for each in best.routings]
    return replace(unfinished, routings=routings)


def _share_and_route(net: Indexed, claims: Bools, options: Options, progress: Progress) -> Results:
    count = len(net.source)
    if options.sharing == "flow-dependent" and options.horizon is not None:
        division = flow_dependent_shares(
            net,
            claims,
            options.horizon,
            net.storage | options.storage,
            options.integral,
            lambda done: progress(0.2 + 0.3 * done, "Dividing the arcs, step by step"),
        )
    else:
        division = proportional_shares(net, claims, options.integral)
    routings = []
    for commodity in range(count):
        progress(0.5 + 0.5 * commodity / count, "Routing each commodity")
        routings.append(_route(net, commodity, division, options))
    by_rule = Results(Claims.known(claims), division, routings)
    if not options.reclaim:
        return by_rule
    routings = reclaimed(net, routings, options, lambda done: progress(done, "Reclaiming"))
    return replace(by_rule, routings=routings, before_reclaim=by_rule)


def _route(net: Indexed, commodity: int, division: Division, options: Options) -> Routing:
    """Algorithm 1, 3 or 2, for one commodity."""
    shares, small = division.shares[commodity], division.shares.size <= _SMALL
    limit = float(net.demand[commodity]) if options.limit_to_demand else math.inf
    if options.horizon is None:
        return static_flow(net, commodity, shares[0], limit, small)
    if options.sharing == "flow-dependent":
        return layer_flow(net, commodity, shares, limit, net.storage | options.storage, small)
    repeat = repeated_flow_as_printed if options.as_printed else repeated_flow
    return repeat(net, commodity, shares[0], limit, options.horizon)


def _unfinished(solution: Solution) -> str:
    fraction, most = solution.fraction, solution.fraction_bound or 0
    total = f"a total of {number(solution.value)}"
    if fraction is None:
        standing = f"{total}; the optimum is at most {number(solution.bound or 0)}"
    elif fraction < most * (1 - 1e-6):
        standing = (
            f"the fraction {number(fraction)} and {total}; the fair optimum's fraction is at "
            f"most {number(most)}"
        )
    else:
        standing = (
            f"the greatest fraction, {number(fraction)}, and {total}; the fair optimum's total is "
            f"at most {number(solution.bound or 0)}"
        )
    return f"The search stopped early. This is the best flow so far, with {standing}."


def _findings(solution: Solution) -> list[str]:
    network, results, notices = solution.network, solution.raw, []
    if not solution.proven:
        notices.append(_unfinished(solution))
    if results.fairness and solution.fraction is None:
        notices.append(
            "No commodity both wants and can deliver anything, so there is no fraction, and the "
            "total is the plain optimum's."
        )
    stranded = np.flatnonzero(results.claimed.is_stranded).tolist()
    if len(stranded):
        names = listed([f"'{network.commodities[each].name}'" for each in stranded])
        notices.append(f"No path leads from source to sink for {names}, so the value there is 0.")
    if results.division and results.division.kept_exact.any():
        kept = np.flatnonzero(results.division.kept_exact.any(axis=0)).tolist()
        names = listed([f"'{network.arcs[arc].id}'" for arc in kept])
        notices.append(f"Rounding would block a commodity, so exact shares are kept on {names}.")
    return notices
