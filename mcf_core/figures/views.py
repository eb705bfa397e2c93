"""The three main views, each a stage: the network, the layer graph, and one arc's shares."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from mcf_core.captions import views as words
from mcf_core.captions.arcs import step_sentence
from mcf_core.captions.equations import equation
from mcf_core.captions.names import amount, arc_name, is_small, rate_unit, step_length
from mcf_core.figures import style
from mcf_core.figures.arrivals import arrivals_figure
from mcf_core.figures.flow import flow_figure
from mcf_core.figures.layers import choice
from mcf_core.figures.layers.copies import Copy
from mcf_core.figures.layers.figure import layer_figure
from mcf_core.figures.shares import heat_map, shares_figure
from mcf_core.figures.sketch import CHART, COLUMN, HALF, PAGE, SIDE, Box
from mcf_core.figures.stage import Panel, Stage, Text
from mcf_core.figures.timing import MOST_STEPS, clock_steps, steps_from
from mcf_core.network import Ints, Network
from mcf_core.quantities import (
    ArcUse,
    arc_use,
    arrived,
    entering,
    sent,
)
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed


@dataclass(frozen=True)
class LayerFilters:
    """By default: the selected arc's largest users, from step 0 on."""

    commodities: Sequence[int] = ()
    window: tuple[int, int] | None = None
    idle: bool = True
    flat: bool = False
    # The most steps on one page, for a frame narrower than the app's.
    columns: int | None = None


def fits_in_half_a_page(network: Network) -> bool:
    return len(network.nodes) <= 10 and len(network.arcs) <= 12


def network_stage(
    solutions: Sequence[Solution],
    arc: int,
    commodity: int | None = None,
    steps: Ints | None = None,
    box: Box | None = None,
    defines_terms: bool = True,
) -> Stage:
    """One mode, or two side by side. A road map is coloured by `commodity`, or by fullness."""
    first, network = solutions[0], solutions[0].network
    steps = clock_steps(first.horizon) if steps is None else steps
    small, panels = is_small(network), []
    if box is None and len(solutions) > 1:
        box = HALF if fits_in_half_a_page(network) else CHART
    elif box is None:
        box = (720, 300) if small else PAGE
    uses = [arc_use(solution, arc, steps) for solution in solutions]
    for name, solution, use in zip(("network-flow", "rival-flow"), solutions, uses, strict=False):
        routes = None
        if commodity is not None:
            routes = {commodity: np.flatnonzero(sent(solution)[commodity]).tolist()}
        above = [_score(solution, steps)]
        if small and defines_terms:
            above.append(f"<p>{words.MODE_IDEAS[solution.options.sharing]}</p>")
        below = [_sentences(solution, arc, use)]
        panels.append(Panel(name, flow_figure(solution, arc, steps, box, routes), above, below))
    busiest = steps[entering(first, steps).sum(axis=0).argmax()]
    notice = words.why_less(solutions, uses, arc) if len(solutions) > 1 else ""
    return _stage(first, panels, steps, 0 if small else busiest, notice)


def layer_stage(
    solution: Solution, arc: int, filters: LayerFilters, lit: Copy | None = None
) -> Stage:
    """As the paper's Figure 1: (a) the network beside (b) its layers."""
    steps = steps_from(0, solution.horizon)
    if filters.window and solution.horizon is not None:
        steps = np.arange(
            filters.window[0], min(filters.window[1], filters.window[0] + MOST_STEPS) + 1
        )
    commodities = filters.commodities or choice.main_commodities(solution, arc)
    layers = choice.chosen_layers(solution, commodities, arc)
    pages, opening = choice.pages(solution, commodities, arc, steps, filters.columns)
    hidden = _left_out_of_layers(solution, layers, steps, len(pages))
    graph = layer_figure(
        solution, layers, arc, pages, idle=filters.idle, flat=filters.flat, lit=lit, hidden=hidden
    )
    routes = {layer.commodity: layer.route_arcs for layer in layers}
    use = arc_use(solution, arc, steps)
    if lit:
        trips = choice.trips_through(solution, lit.commodity, lit.arc, lit.step)
        notice = words.lit_trips(solution, lit.commodity, trips)
    else:
        notice = words.who_sends(solution, arc, use)
    kind = "mcf-says" if lit else "mcf-says mcf-overall"
    said: list[Text] = [f'<p class="{kind}">{_prose(notice)}</p>']
    if solution.horizon is not None:
        said.append(_sentences(solution, arc, use, main=False))
    elif use.kept_exact.any() and not lit:
        said = [_sentences(solution, arc, use)]
    panels = [
        Panel(
            "layer-network",
            flow_figure(
                solution, arc, steps, COLUMN if is_small(solution.network) else SIDE, routes
            ),
            ["<p><b>(a) The network.</b> Click an arc.</p>"],
            [_equations(solution, use, commodities)],
            width=0.4,
        ),
        Panel(
            "flat-layer" if filters.flat else "layer-graph",
            graph,
            [_layer_key(solution, arc, filters.flat, len(layers))],
            said,
        ),
    ]
    return _stage(solution, panels, steps, opening)


def shares_stage(solutions: Sequence[Solution], arc: int, start: int = 0) -> Stage:
    """A column per mode: the arc's shares at every step, and the equation at the clock's."""
    first, steps = solutions[0], steps_from(start, solutions[0].horizon)
    uses = [arc_use(solution, arc, steps) for solution in solutions]
    groups = style.groups(np.sum([use.flows + use.shares / 1000 for use in uses], axis=(0, 2)), 4)
    named, panels = [group[0] for group in groups if len(group) == 1], []
    for solution, use in zip(solutions, uses, strict=True):
        network, total = solution.network, sent(solution)[:, arc].sum()
        unit = rate_unit(network, True) if solution.horizon is None else ""
        sends = f"sends {amount(network, total)} {unit} over this arc"
        title = f"<b>{words.mode_title(solution)}</b> {sends}"
        below = [_sentences(solution, arc, use), _equations(solution, use, named)]
        figure = shares_figure(solution, use, groups)
        panels.append(
            Panel(f"{solution.options.sharing}-shares", figure, [f"<p>{title}</p>"], below)
        )
    return _stage(first, panels, steps, steps[_telling_column(uses[0], uses[:2][-1])])


def _telling_column(one: ArcUse, other: ArcUse) -> int:
    """Where the two rules' shares differ, with rivals to divide among, and it matters most."""
    differ = np.abs(one.shares - other.shares).sum(axis=0) > 1e-6 * one.capacity
    rivals = np.minimum(np.count_nonzero(other.weights, axis=0), 2)
    gain = np.abs(one.flows - other.flows).sum(axis=0).round(9)
    return int(np.lexsort((-gain, -rivals, ~differ))[0])


def arrivals_stage(solution: Solution) -> Stage:
    return Stage([Panel("arrivals", arrivals_figure(solution))], leads=False)


def arc_map_stage(solution: Solution, arc: int, start: int = 0) -> Stage:
    box = (720, 260) if is_small(solution.network) else PAGE
    figure = flow_figure(solution, arc, steps_from(start, solution.horizon), box)
    return Stage([Panel("arc-map", figure)], leads=False)


def heat_stage(solution: Solution, start: int = 0) -> Stage:
    figure = heat_map(solution, steps_from(start, solution.horizon))
    return Stage([Panel("heat-map", figure)], leads=False)


def _stage(
    solution: Solution, panels: list[Panel], steps: Ints, opening: int, notice: str = ""
) -> Stage:
    ticks = [] if solution.horizon is None else steps.tolist()
    return Stage(panels, ticks, int(opening), notice, step_length=step_length(solution.network))


def _score(solution: Solution, steps: Ints) -> Text:
    """The mode's name, and its total counting up."""
    network, total = solution.network, amount(solution.network, solution.value)
    if solution.horizon is None:
        counts = [f"<strong>{total}</strong> delivered {rate_unit(network, True)}"]
    else:
        counts = [
            f"<strong>{amount(network, each)}</strong> delivered so far, <b>{total}</b> in the end"
            for each in arrived(solution, steps)
        ]
    title = words.mode_title(solution)
    return [f'<h2>{title}</h2><span class="mcf-count">{each}</span>' for each in counts]


def _sentences(solution: Solution, arc: int, use: ArcUse, main: bool = True) -> Text:
    name, kind = escape(arc_name(solution.network, arc)), "mcf-says" if main else "mcf-now"
    when = "" if solution.horizon is None else " at step {:,}"
    return [
        f'<p class="{kind}"><b>{name}{when.format(step)}:</b> '
        f"{_prose(step_sentence(solution, use, column))}</p>"
        for column, step in enumerate(use.steps.tolist())
    ]


def _prose(text: str) -> str:
    """Plain text as HTML, in which no line ends inside 'x → y'."""
    return re.sub(r"\S+ → \S+", r'<span class="mcf-together">\g<0></span>', escape(text))


def _equations(solution: Solution, use: ArcUse, named: Sequence[int]) -> Text:
    return [equation(solution, use, column, named) for column in range(len(use.steps))]


def _layer_key(solution: Solution, arc: int, flat: bool, layers: int) -> str:
    options, name = solution.options, escape(arc_name(solution.network, arc))
    title = "<b>(b) One commodity's layer</b>" if flat else "<b>(b) A layer for each commodity</b>"
    keys = [f"Boxes give the flow on {name}."]
    if options.by_rule:
        keys = [f"Boxes give the flow on {name}: “4 of 5” uses 4 of a share of 5."]
    if options.reclaim:
        keys.append("“3 + 2” adds 2 that are reclaimed.")
    if layers > 1 and not flat:
        keys.append("Dotted lines tie what shares one capacity.")
    if solution.horizon is not None:
        title += ", its nodes copied at every step θ. The grey band is now."
        if options.storage or any(node.storage for node in solution.network.nodes):
            keys.append("Dotted arrows are waits.")
    return f'<p>{title}</p><p class="mcf-aside">{" ".join(keys)}</p>'


def _left_out_of_layers(
    solution: Solution, layers: Sequence[choice.Layer], steps: Ints, pages: int
) -> list[str]:
    network, notes = solution.network, []
    if others := len(network.commodities) - len(layers):
        notes.append(counted(others, "other commodity", "other commodities"))
    if not is_small(network):
        notes.append("smaller routes")
        notes.append("nodes far from the arc")
    if len(steps) <= (solution.horizon or 0):
        notes.append(f"steps outside {steps[0]:,}–{steps[-1]:,}")
    said = [f"Left out: {listed(notes)}."] if notes else []
    if pages > 1:
        said.append("The window of time moves on with the clock.")
    return said
