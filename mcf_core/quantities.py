"""What a solution says about its arcs. Figures and sentences take their numbers from here."""

from collections.abc import Iterable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from mcf_core.network import Bools, Floats, Indexed, Ints, Network, indexed, real_arcs
from mcf_core.options import repeats_static_flow
from mcf_core.results import PathFlow, Runs, tidy
from mcf_core.sharing.divide import divide, finite_weights
from mcf_core.sharing.reach import shortest_times
from mcf_core.sharing.weights import with_priorities
from mcf_core.solution import Solution, arrival_runs

# Below this part of an arc's capacity, a difference is the solver's rounding.
_NOISE = 1e-9
# Larger tables would gain no speed, and only take room.
_CELLS_AT_ONCE = 50_000
_TRAVEL_TIMES: WeakKeyDictionary[Indexed, tuple[Floats, Floats]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class ArcUse:
    """One arc at some steps. Arrays are [commodity, step]; the optimum has only flows."""

    arc: int
    steps: Ints
    # The peak, and [step] the capacity at each step.
    capacity: float
    capacities: Floats
    # [step]: what enters later would not be across by the horizon, so nothing is held there.
    enterable: Bools
    # The terms of Equation 1 or 2: 0 for a commodity that does not compete. They are the product
    # of the plain weights (the paper's, or those of `Options.weight`) and the priorities.
    weights: Floats
    plain_weights: Floats
    # [commodity]
    priorities: Floats
    # Where a weight stands in for the unlimited supply at the commodity's own source.
    at_source: Bools
    # The shares before rounding, and after it.
    exact: Floats
    shares: Floats
    # [step]: where rounding would have blocked a commodity.
    kept_exact: Bools
    flows: Floats
    # Share that neither its owner uses nor, with reclaim, anybody else.
    idle: Floats
    # Claimants that cannot have reached the arc yet, and those that could no longer arrive.
    early: Bools
    late: Bools


def arc_use(solution: Solution, arc: int, steps: ArrayLike) -> ArcUse:
    """The shares, flows and weights of one arc at ascending `steps` (static: only step 0)."""
    return arc_uses(solution, [arc], steps)[arc]


def arc_uses(solution: Solution, arcs: Iterable[int], steps: ArrayLike) -> dict[int, ArcUse]:
    """Like `arc_use` for several arcs, by arc. On a small problem they cost little more."""
    listed, steps = np.array(sorted(set(arcs)), dtype=np.int64), np.asarray(steps)
    uses: dict[int, ArcUse] = {}
    batch = max(1, _CELLS_AT_ONCE // max(len(solution.raw.values) * len(steps), 1))
    for start in range(0, len(listed), batch):
        uses |= _uses_at_once(solution, listed[start : start + batch], steps)
    return uses


def _uses_at_once(solution: Solution, arcs: Ints, steps: Ints) -> dict[int, ArcUse]:
    net, division = indexed(solution.network), solution.raw.division
    # Tables are [commodity, arc, step], and these two index them.
    arc, step = arcs[:, None], steps[None]
    capacity, claims = net.capacity_at(steps, arcs).T, solution.raw.claims[:, arc]
    flows = flows_on(solution, arcs, steps)
    enterable = step < entry_steps(solution)[arc]
    early = late = at_source = np.zeros(flows.shape, dtype=bool)
    if solution.horizon is not None:
        from_source, to_sink = _travel_times(net)
        early = claims & (step < from_source[:, net.tail[arc]])
        late = claims & (step + net.transit[arc] + to_sink[:, net.head[arc]] > solution.horizon)
    plain = weights = exact = shares = np.zeros(flows.shape)
    kept = np.zeros(enterable.shape, dtype=bool)
    if division:
        timed = solution.options.mode.shares_vary
        at = step if timed else np.zeros_like(step)
        competes = claims & enterable & ~((late | (capacity == 0)) & timed)
        at_tail = np.where(competes, division.weights[:, at, net.tail[arc]], 0)
        at_source = np.isinf(at_tail)
        if division.own_weights is None:
            plain = finite_weights(capacity if timed else net.capacity[arc], at_tail)
        else:
            plain = division.own_weights[:, at, arc] * competes
        weights = with_priorities(plain, net.priority[:, None, None])
        exact = divide(capacity, weights) * (capacity > 0)
        shares = division.shares_on(arcs, steps) * enterable
        kept = division.kept_exact[at, arc]
    unused = np.where(shares - flows > _NOISE * capacity, shares - flows, 0)
    free = capacity - flows.sum(axis=0)
    free = np.where(free > _NOISE * capacity, free, 0)
    # What others have reclaimed comes out of all unused shares alike.
    all_unused = unused.sum(axis=0)
    left = np.minimum(free, all_unused) / np.maximum(all_unused, 1e-300)
    plain, weights, exact, shares, idle = tidy([plain, weights, exact, shares, unused * left])
    return {
        each: ArcUse(
            each,
            steps,
            float(net.capacity[each]),
            capacity[row],
            enterable[row],
            weights[:, row],
            plain[:, row],
            net.priority,
            at_source[:, row],
            exact[:, row],
            shares[:, row],
            kept[row],
            flows[:, row],
            idle[:, row],
            early[:, row],
            late[:, row],
        )
        for row, each in enumerate(arcs.tolist())
    }


def flows_on(solution: Solution, arcs: Ints, steps: Ints) -> Floats:
    """[commodity, arc, step]: what enters some arcs, which are all different."""
    runs, rows = solution.raw.flows, np.full(len(solution.network.arcs), -1)
    rows[arcs] = np.arange(len(arcs))
    runs = runs.where(rows[runs.arc] >= 0)
    start, stop = _columns(runs, steps)
    # A run once for each of the steps that it covers.
    lengths = stop - start
    run = np.repeat(np.arange(len(runs)), lengths)
    column = np.arange(len(run)) + (stop - lengths.cumsum())[run]
    cells = runs.commodity[run], rows[runs.arc[run]], column
    table = np.zeros((len(solution.raw.values), len(arcs), len(steps)))
    np.add.at(table, cells, runs.value[run])
    table[cells] = tidy(table[cells])
    return table


def entering(solution: Solution, steps: Ints, commodity: int | None = None) -> Floats:
    """[arc, step]: what enters each arc, of all commodities or of one."""
    runs = solution.raw.flows if commodity is None else solution.raw.routings[commodity].flows
    start, stop = (runs.arc * (len(steps) + 1) + each for each in _columns(runs, steps))
    shape = len(solution.network.arcs), len(steps) + 1

    def under_way(weights: Floats | None) -> Floats:
        begun, ended = (np.bincount(at, weights, shape[0] * shape[1]) for at in (start, stop))
        return (begun - ended).reshape(shape).cumsum(axis=1)[:, :-1].astype(float)

    # A running sum leaves noise behind the last run, so the runs are counted too.
    return np.where(under_way(None) > 0, np.maximum(under_way(runs.value), 1e-300), 0)


def entered_until(solution: Solution, steps: Ints) -> Floats:
    """[arc, step]: the flow that has entered each arc up to and including each step."""
    flows, arcs = solution.raw.flows, len(solution.network.arcs)
    lengths = (np.clip(step + 1 - flows.first, 0, flows.steps) for step in steps.tolist())
    return np.column_stack([np.bincount(flows.arc, flows.value * each, arcs) for each in lengths])


def is_final(solution: Solution) -> bool:
    """False if a longer search, for an optimum or for a rule's contraflow plan, may change it."""
    return solution.proven and not (solution.raw.planned_by and solution.raw.planned_by.stopped)


def given_network(solution: Solution) -> Network:
    """The network before any lanes were reversed."""
    return solution.raw.plan.original if solution.raw.plan else solution.network


def reversed_parts(solution: Solution) -> Floats:
    """Per real arc of the given network, the part of its capacity that is reversed."""
    plan = solution.raw.plan
    return plan.parts if plan else np.zeros(len(real_arcs(solution.network)))


def fullness(solution: Solution, steps: Ints) -> Floats:
    """[arc, step]: the part of each arc's capacity that is in use."""
    capacity = np.maximum(indexed(solution.network).capacity_at(steps).T, 1e-300)
    return np.asarray(entering(solution, steps) / capacity)


def delivered(solution: Solution) -> Floats:
    """Each commodity's value."""
    return solution.raw.values


def claimed(solution: Solution) -> Bools:
    """[commodity, arc]: whether the commodity claims the arc."""
    return solution.raw.claims


def bundle_arcs(solution: Solution) -> list[int]:
    """The arcs with two or more claimants."""
    return list(np.flatnonzero(solution.raw.bundle).tolist())


def _columns(runs: Runs, steps: Ints) -> tuple[Ints, Ints]:
    """Per run, the first of `steps` that it covers and the one after its last, by position."""
    return np.searchsorted(steps, runs.first), np.searchsorted(steps, runs.last, "right")


def entry_steps(solution: Solution) -> Floats:
    """Per arc, the number of steps at which it can be entered and crossed by the horizon."""
    transit = indexed(solution.network).transit
    if solution.horizon is None:
        return np.ones(len(transit))
    return np.maximum(solution.horizon + 1.0 - transit, 0)


def sent(solution: Solution) -> Floats:
    """[commodity, arc]: the flow, summed over time."""
    flows, total = solution.raw.flows, np.zeros(solution.raw.claims.shape)
    np.add.at(total, (flows.commodity, flows.arc), flows.value * flows.steps)
    return total


def held(solution: Solution) -> Floats:
    """[commodity, arc]: the share, summed over the steps at which the arc can be entered."""
    division = solution.raw.division
    if division is None:
        return np.zeros(solution.raw.claims.shape)
    if solution.options.mode.shares_vary:
        return np.asarray(division.shares.sum(axis=1))
    total = division.shares[:, 0] * entry_steps(solution)
    if scheduled := division.scheduled:
        enterable = _enterable(solution, scheduled.arcs)
        total[:, scheduled.arcs] = (scheduled.shares * enterable).sum(axis=1)
    return np.asarray(total)


def capacity_over_time(solution: Solution) -> Floats:
    """Per arc, its capacity summed over the steps at which it can be entered."""
    net = indexed(solution.network)
    total = net.capacity * entry_steps(solution)
    if net.scheduled_arcs:
        arcs = np.flatnonzero(net.is_scheduled)
        enterable = _enterable(solution, arcs)
        total[arcs] = (net.capacity_at(np.arange(len(enterable)), arcs) * enterable).sum(axis=0)
    return total


def _enterable(solution: Solution, arcs: Ints) -> Bools:
    """[step, arc], for every step from 0 to T."""
    return np.arange((solution.horizon or 0) + 1)[:, None] < entry_steps(solution)[arcs]


@dataclass(frozen=True)
class TerminalAmount:
    """One of the sources or sinks of a commodity that has a super source or super sink."""

    commodity: int
    node: int
    helper_arc: int
    is_source: bool
    # The supply or need; inf if there is none.
    amount: float
    # What the source sends, or the sink takes, over the whole horizon.
    met: float


def terminal_amounts(solution: Solution) -> list[TerminalAmount]:
    net, carried, terminals = indexed(solution.network), load(solution), []
    for arc in np.flatnonzero(net.is_helper).tolist():
        commodity = int(net.owner[arc])
        is_source = bool(net.is_supply[arc])
        node = int(net.terminal[arc])
        amount, met = float(net.total_limit[arc]), float(carried[arc])
        terminals.append(TerminalAmount(commodity, node, arc, is_source, amount, met))
    return terminals


def load(solution: Solution) -> Floats:
    """Per arc, the flow of all commodities, summed over time."""
    flows = solution.raw.flows
    return tidy(np.bincount(flows.arc, flows.value * flows.steps, len(solution.network.arcs)))


def busiest_arcs(solution: Solution) -> Ints:
    """The real arcs by load: first those that several commodities use, then other bundle arcs."""
    carried, flows = load(solution), solution.raw.flows
    pairs = np.unique(flows.arc * len(solution.raw.values) + flows.commodity)
    users = np.bincount(pairs // len(solution.raw.values), minlength=len(carried))
    order = np.lexsort((-carried, ~(solution.raw.bundle & (carried > 0)), users < 2))
    return order[~indexed(solution.network).is_helper[order]]


def arrived(solution: Solution, steps: Ints, commodity: int | None = None) -> Floats:
    """What has reached the sinks, or one commodity's sink, up to and including each step."""
    runs = arrival_runs(solution)
    if commodity is not None:
        runs = runs.where(runs.commodity == commodity)
    return tidy(runs.total_until(steps))


def waiting(solution: Solution, commodity: int, node: int, steps: Ints) -> Floats:
    """What waits at a node, other than the commodity's ends, from each step to the next."""
    net, own = indexed(solution.network), solution.raw.routings[commodity].flows
    come = own.where(net.head[own.arc] == node)
    delay = net.transit[come.arc]
    came = Runs.of(0, come.arc, come.first + delay, come.last + delay, come.value)
    total = came.total_until(steps)
    stock = total - own.where(net.tail[own.arc] == node).total_until(steps)
    return tidy(np.where(stock > 1e-10 * total, stock, 0))


def paths_of(solution: Solution, commodity: int) -> list[PathFlow]:
    """One commodity's path flows, without tracing those of the others."""
    return list(solution.raw.routings[commodity].trace_paths())


def too_slow_paths(solution: Solution, commodity: int) -> list[PathFlow]:
    """The static flow's paths that Algorithm 2 as printed drops, since they take longer than T."""
    return list(solution.raw.routings[commodity].too_slow)


def cut_of(solution: Solution, commodity: int) -> Runs:
    """The shares in one commodity's minimum cut; see also `cut_terminals`."""
    return solution.raw.routings[commodity].cut


def cut_terminals(solution: Solution, commodity: int) -> list[int]:
    """The helper arcs whose supply or need is part of the commodity's minimum cut."""
    return list(solution.raw.routings[commodity].cut_terminals)


def shares_at(solution: Solution, step: int) -> Floats:
    """[commodity, arc]: the shares at one step, under a rule."""
    assert solution.raw.division is not None, "an optimum has no shares"
    arcs = np.arange(len(solution.network.arcs))
    return solution.raw.division.shares_on(arcs, np.array([step]))[:, :, 0]


def node_weights_at(solution: Solution, step: int) -> Floats:
    """[commodity, node]: a rule's bottlenecks, or its inflows at a step; inf at the source."""
    assert solution.raw.division is not None, "an optimum has no weights"
    return solution.raw.division.weights[:, step if solution.options.mode.shares_vary else 0]


def dual_values(solution: Solution) -> Floats:
    """[step, arc]: an optimum's dual values of the capacity constraints."""
    assert solution.raw.certificate is not None, "a rule has no dual values"
    return solution.raw.certificate.prices


def terminal_dual_values(solution: Solution) -> Floats:
    """Per arc, an optimum's dual value of a helper arc's supply or need."""
    assert solution.raw.certificate is not None, "a rule has no dual values"
    return solution.raw.certificate.terminal_prices


def wishes(solution: Solution) -> Floats:
    """Per commodity, its wish in the fair optimum; 0 for one that does not count."""
    assert solution.raw.fairness is not None, "only the fair optimum has wishes"
    return solution.raw.fairness.wishes


def is_repeated(solution: Solution) -> bool:
    """Whether the flows are temporally repeated (Algorithm 2), and not routed in layers."""
    return repeats_static_flow(solution.options, solution.network)


def over_demand(solution: Solution) -> list[int]:
    """The commodities that deliver more than their demand, the greatest excess first."""
    demand, values = indexed(solution.network).demand, solution.raw.values
    over = np.flatnonzero(values > demand * (1 + 1e-6))
    return list(over[np.argsort(demand[over] - values[over], kind="stable")].tolist())


def _travel_times(net: Indexed) -> tuple[Floats, Floats]:
    """[commodity, node]: the least transit time from the source, and to the sink."""
    if net not in _TRAVEL_TIMES:
        there, back = (np.array(list(shortest_times(net, to_sink=way))) for way in (False, True))
        _TRAVEL_TIMES[net] = there, back
    return _TRAVEL_TIMES[net]
