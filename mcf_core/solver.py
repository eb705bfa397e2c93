"""`solve`: the one entry to the algorithms."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import assert_never

import numpy as np

from mcf_core.errors import InputError, LimitError
from mcf_core.flows.reclaim import reclaimed
from mcf_core.flows.routing import route_each
from mcf_core.modes import FAIR, Method, rules_for
from mcf_core.network import Bools, Indexed, Network, as_written, indexed
from mcf_core.notices import applicable_options, result_notices
from mcf_core.optimum.contraflow import optimum_with_contraflow
from mcf_core.optimum.optima import fair_optimum, optimum
from mcf_core.optimum.problem import Problem
from mcf_core.optimum.search import StopWhen, Watcher
from mcf_core.options import Options, expands_time, settled
from mcf_core.results import Claims, Division, Results, Runs
from mcf_core.sharing.claims import claimed_arcs
from mcf_core.sharing.flow_dependent import flow_dependent_shares
from mcf_core.sharing.proportional import proportional_shares
from mcf_core.sharing.reach import travel_times
from mcf_core.sharing.weights import OwnWeights
from mcf_core.solution import Solution
from mcf_core.support import limits

Progress = Callable[[float, str], None]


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
        `progress(done, stage)` is called with the part done, from 0 to 1, and the stage's name.
    stop_when : callable, optional
        `stop_when(found, bound)` is called repeatedly with an optimum's best total so far and its
        upper bound. While the fair optimum maximises its fraction, both are fractions. If it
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
    Flow-dependent sharing, reclaim, schedules, supplies and needs take one in the time-expanded
    graph, which grows with T. The optima are linear programs on that graph, and their time depends
    most on how congested it is. A rule with contraflow solves the fair optimum first.

    Examples
    --------
    >>> from mcf_core import Arc, Commodity
    >>> both = [Commodity("k1", "s", "t", demand=10), Commodity("k2", "s", "t", demand=30)]
    >>> network = Network([Arc("e1", "s", "t", 4, 2)], both)
    >>> solve(network, Options(horizon=6)).value
    20.0
    >>> solve(network, Options(sharing="fair", horizon=6)).fraction
    0.5
    """
    _require_arguments(network, options)
    asked = settled(options or Options(), network)
    require_solvable(network, asked)
    options, notices = applicable_options(asked, network)
    network = as_written(network) if options.static else network
    progress = progress or _ignore_progress
    watcher = Watcher(options.time_limit, progress, stop_when)
    network, results = _solve_by_method(network, options, progress, watcher)
    solution = Solution(network, options, (), results)
    if not solution.proven:
        solution = replace(solution, raw=_at_least_the_rules(network, results, asked, progress))
    return replace(solution, notices=(*notices, *result_notices(solution)))


def require_solvable(network: Network, options: Options) -> None:
    """Refuse, before any work, what has no meaning or is past a limit."""
    arcs, commodities = len(network.arcs), len(network.commodities)
    if not commodities:
        raise InputError(
            "The network has no commodity. Add one with a source and a sink "
            "(on the command line, --commodity SOURCE SINK)."
        )
    if options.mode.needs_horizon and options.horizon is None:
        raise InputError(
            f"There is no static {options.sharing} problem. Give a horizon (--horizon T), or "
            "choose proportional sharing."
        )
    if options.contraflow:
        arcs += int(indexed(network).reversible.sum())
    size = max(arcs, len(network.nodes) // 2)
    if size * commodities > limits.MAX_ARC_COMMODITY_PAIRS:
        raise LimitError(
            f"{arcs:,} arcs × {commodities:,} commodities is past the limit of "
            f"{limits.MAX_ARC_COMMODITY_PAIRS:,}. Keep fewer commodities (--top K)."
        )
    if options.horizon is not None and expands_time(options, network):
        limits.require_expandable(size, commodities, options.horizon)


def _require_arguments(network: object, options: object) -> None:
    if not isinstance(network, Network):
        raise InputError(
            f"The network is {network!r:.60}, which is no Network. Open a file with read_network, "
            "or build one with Network(arcs, commodities)."
        )
    if not isinstance(options, Options | None):
        raise InputError(
            f"The options are {options!r:.60}. Give them as in "
            'Options(sharing="optimal", horizon=6).'
        )


def _ignore_progress(done: float, stage: str) -> None:
    pass


def _solve_by_method(
    network: Network, options: Options, progress: Progress, watcher: Watcher
) -> tuple[Network, Results]:
    """The results, and the network that they are on: contraflow changes it."""
    match method := options.mode.method:
        case Method.BOTTLENECK_SHARES | Method.INFLOW_SHARES:
            planned_by = None
            if options.contraflow:
                fair = applicable_options(options.replace(sharing=FAIR.key), network)[0]
                network, planned_by = _solve_by_method(network, fair, progress, watcher)
            claims = _claims(indexed(network), progress)
            results = _share_and_route(network, claims, options, progress)
            plan = planned_by.plan if planned_by else None
            return network, replace(results, plan=plan, planned_by=planned_by)
        case Method.MAXIMUM_TOTAL | Method.MAXIMUM_CONCURRENT:
            is_fair = method is Method.MAXIMUM_CONCURRENT
            if options.contraflow:
                return optimum_with_contraflow(
                    network, options, is_fair, watcher, _claims_on_demand
                )
            maximise = fair_optimum if is_fair else optimum
            problem = Problem(indexed(network), options)
            return network, maximise(problem, _claims_on_demand(network), watcher)
        case _:
            assert_never(method)


def _claims(net: Indexed, progress: Progress) -> Bools:
    count = len(net.source)
    claims = np.zeros((count, len(net.tail)), dtype=bool)
    for commodity, claimed in enumerate(claimed_arcs(net)):
        progress(0.2 * commodity / count, "Finding who claims each arc")
        claims[commodity] = claimed
    return claims


def _claims_on_demand(network: Network) -> Claims:
    net = indexed(network)
    has_no_path = np.isinf(list(travel_times(net)))
    return Claims(has_no_path, partial(_claims, net, _ignore_progress))


def _share_and_route(
    network: Network, claims: Bools, options: Options, progress: Progress
) -> Results:
    """Divide the arcs, route each commodity within its shares, and reclaim if asked to."""
    division = _shares(network, claims, options, progress)
    routings = route_each(
        network,
        division,
        options,
        lambda done: progress(0.5 + 0.5 * done, "Routing each commodity"),
    )
    by_rule = Results(Claims.known(claims), division, routings)
    if not options.reclaim:
        return by_rule
    net = indexed(network)
    routings = reclaimed(net, routings, options, lambda done: progress(done, "Reclaiming"))
    return replace(by_rule, routings=routings, before_reclaim=by_rule)


def _shares(network: Network, claims: Bools, options: Options, progress: Progress) -> Division:
    net = indexed(network)
    own_weights = OwnWeights(network, options.weight) if options.weight else None
    match method := options.mode.method:
        case Method.BOTTLENECK_SHARES:
            return proportional_shares(net, claims, options.integral, options.horizon, own_weights)
        case Method.INFLOW_SHARES:
            assert options.horizon is not None
            return flow_dependent_shares(
                net,
                claims,
                options.horizon,
                net.storage | options.storage,
                options.integral,
                lambda done: progress(0.2 + 0.3 * done, "Dividing the arcs, step by step"),
                own_weights,
            )
        case _:
            raise AssertionError(f"{method} divides no arcs")


def _at_least_the_rules(
    network: Network, unfinished: Results, asked: Options, progress: Progress
) -> Results:
    """Replace the flow of an unfinished optimum by a rule's, if that is better.

    The rules run with the switches that were `asked` for, as they would be shown beside it.
    """

    def objective(results: Results) -> tuple[float, float]:
        fraction = unfinished.fairness and unfinished.fairness.fraction_of(results.values)
        return fraction or 0, float(results.values.sum())

    def report(done: float, stage: str) -> None:
        progress(1, "Stopped; trying whether a rule does better")

    best = unfinished
    for rule in rules_for(asked.static):
        options = applicable_options(asked.replace(sharing=rule.key), network)[0]
        by_rule = _share_and_route(network, unfinished.claims, options, report)
        best = max(best, by_rule, key=objective)
    without_cut = partial(replace, cut=Runs.joined([]), cut_terminals=(), too_slow=())
    return replace(unfinished, routings=[without_cut(each) for each in best.routings])
