"""The text alternatives of the main figures: a title, a summary and a table of their numbers."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from mcf_core import quantities
from mcf_core.captions.arcs import main_users
from mcf_core.captions.digits import amount
from mcf_core.captions.names import arc_name, commodity_label, commodity_list, mode_title, rate_unit
from mcf_core.figures.description import described
from mcf_core.figures.style import Figure
from mcf_core.network import Floats, Ints, Network, indexed, real_arcs, real_nodes
from mcf_core.quantities import ArcUse
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed

_MOST_LISTED = 3


def of_network(figure: Figure, network: Network, static: bool, notes: dict[int, str]) -> Figure:
    """The figure with a network's description. `notes` are its marks and labels, by arc."""
    summary = f"{_size(network)}."
    if marked := [f"{arc_name(network, arc)} ({note})" for arc, note in notes.items()]:
        summary += f" Marked: {listed(marked, _MOST_LISTED)}."

    def table(step: int) -> pd.DataFrame:
        arcs = real_arcs(network)
        rows = pd.DataFrame({"arc": _arc_names(network, range(len(arcs)))})
        rows["capacity"] = [arc.capacity for arc in arcs]
        if not static:
            rows["transit time"] = [arc.transit for arc in arcs]
        if notes:
            rows["note"] = [notes.get(arc, "") for arc in range(len(arcs))]
        return rows

    return described(figure, "The network", summary, table)


def of_flow(
    figure: Figure,
    solution: Solution,
    arc: int,
    commodity: int | None = None,
    averaged: Sequence[int] = (),
) -> Figure:
    """The figure with a flow's description.

    Its table lists the arcs entered at the step or, at the `averaged` steps, over all steps.
    """
    network = solution.network
    whose = "" if commodity is None else f" of {commodity_label(network, commodity)}"
    summary = f"{_size(network)}. {_total(solution)} {main_users(solution, arc)}"

    def table(step: int) -> pd.DataFrame:
        if step in averaged:
            sent = quantities.sent(solution)
            flows = sent.sum(axis=0) if commodity is None else sent[commodity]
            capacities = quantities.capacity_over_time(solution)
            return _fullest_first(network, flows, capacities, " over all steps")
        when = "" if solution.horizon is None else f" at step {step:,}"
        flows = quantities.entering(solution, np.array([step]), commodity)[:, 0]
        capacities = indexed(network).capacity_at([step])[0]
        return _fullest_first(network, flows, capacities, when)

    return described(figure, f"Flow{whose} on the network {_under(solution)}", summary, table)


def of_load(figure: Figure, solution: Solution) -> Figure:
    network = solution.network
    loads, capacities = quantities.load(solution), quantities.capacity_over_time(solution)
    count = len(real_arcs(network))
    full = np.count_nonzero((loads > 0.9 * capacities)[:count])
    summary = (
        f"{_total(solution)} Of {counted(count, 'arc')}, {np.count_nonzero(loads[:count]):,} carry "
        f"flow, and {full:,} use over 90% of their capacity."
    )
    when = "" if solution.horizon is None else " over all steps"
    return described(
        figure,
        f"Map of the flow {_under(solution)}",
        summary,
        lambda step: _fullest_first(network, loads, capacities, when),
    )


def of_layers(
    figure: Figure, solution: Solution, commodities: Sequence[int], use: ArcUse
) -> Figure:
    network = solution.network
    span = "" if solution.horizon is None else f" at steps {use.steps[0]:,} to {use.steps[-1]:,}"
    summary = (
        f"One layer each for {commodity_list(network, list(commodities))}, with the flow on "
        f"{arc_name(network, use.arc)}{span}. {main_users(solution, use.arc)}"
    )
    title = f"Layer graph {_under(solution)}"
    return described(figure, title, summary, lambda step: _use_table(solution, use, commodities))


def of_shares(figure: Figure, solution: Solution, use: ArcUse, weight_name: str) -> Figure:
    network, has_shares = solution.network, solution.options.mode.has_shares
    summary = main_users(solution, use.arc)
    if has_shares:
        summary += f" Of the shares shown, {amount(network, use.idle.sum())} are left idle."
    title = f"{'Shares of' if has_shares else 'Flow on'} {arc_name(network, use.arc)}"
    everyone = range(len(network.commodities))
    return described(
        figure,
        f"{title} {_under(solution)}",
        summary,
        lambda step: _use_table(solution, use, everyone, weight_name),
    )


def of_heat_map(
    figure: Figure, solution: Solution, arcs: Ints, steps: Ints, percent: Floats
) -> Figure:
    """The figure with a heat map's description. `percent` is [arc, step]."""
    names, means = _arc_names(solution.network, arcs.tolist()), percent.mean(axis=1)
    summary = (
        f"Of {counted(len(arcs), 'arc')}, {names[means.argmax()]} is the fullest, with "
        f"{means.max():.0f}% of its capacity in use on average."
    )

    def table(step: int) -> pd.DataFrame:
        columns = {
            f"{name}, % full": row.round(1) for name, row in zip(names, percent, strict=True)
        }
        return pd.DataFrame({"step": steps} | columns)

    return described(figure, f"How full the busiest arcs are {_under(solution)}", summary, table)


def of_arrivals(figure: Figure, solution: Solution) -> Figure:
    network, values = solution.network, quantities.delivered(solution)
    ranked = np.argsort(-values, kind="stable").tolist()
    parts = [f"{commodity_label(network, each)} {amount(network, values[each])}" for each in ranked]
    summary = _total(solution) + (f" By commodity: {listed(parts, _MOST_LISTED)}." if parts else "")

    def table(step: int) -> pd.DataFrame:
        rows = pd.DataFrame({"commodity": [commodity_label(network, each) for each in ranked]})
        if solution.horizon is not None:
            rows[f"arrived by step {step:,}"] = [
                quantities.arrived(solution, np.array([step]), each)[0] for each in ranked
            ]
        return rows.assign(delivered=values[ranked])

    return described(figure, f"What each commodity delivers {_under(solution)}", summary, table)


def _under(solution: Solution) -> str:
    title = mode_title(solution)
    return f"under {title[0].lower()}{title[1:]}"


def _size(network: Network) -> str:
    counts = [counted(len(real_nodes(network)), "node"), counted(len(real_arcs(network)), "arc")]
    return listed([*counts, counted(len(network.commodities), "commodity", "commodities")])


def _total(solution: Solution) -> str:
    network, horizon = solution.network, solution.horizon
    when = rate_unit(network, True) if horizon is None else f"by step {horizon:,}"
    return f"The total delivered is {amount(network, solution.value)} {when}".strip() + "."


def _arc_names(network: Network, arcs: Sequence[int]) -> list[str]:
    return [arc_name(network, arc) for arc in arcs]


def _fullest_first(network: Network, flows: Floats, capacities: Floats, when: str) -> pd.DataFrame:
    arcs = np.flatnonzero(flows[: len(real_arcs(network))])
    percent = 100 * flows[arcs] / np.maximum(capacities[arcs], 1e-300)
    columns = {"arc": _arc_names(network, arcs.tolist()), f"flow{when}": flows[arcs]}
    rows = pd.DataFrame(columns | {"capacity": capacities[arcs], "% full": percent.round(1)})
    return rows.sort_values("% full", ascending=False, kind="stable")


def _use_table(
    solution: Solution, use: ArcUse, commodities: Sequence[int], weight_name: str = ""
) -> pd.DataFrame:
    """A row for each step and commodity that has a share or a flow on the arc."""
    column, row = np.nonzero((use.shares + use.flows)[list(commodities)].T)
    cells = np.array(commodities, dtype=np.int64)[row], column
    rows = pd.DataFrame({"commodity": [commodity_label(solution.network, k) for k in cells[0]]})
    if solution.horizon is not None:
        rows["step"] = use.steps[column]
    rows["capacity"] = use.capacities[column]
    if solution.options.mode.has_shares:
        if weight_name:
            rows[weight_name] = use.weights[cells]
        rows["share"], rows["idle share"] = use.shares[cells], use.idle[cells]
    return rows.assign(flow=use.flows[cells])
