"""The three main views, each a stage: the network, the layer graph, and one arc's shares."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from mcf_core.captions import views as words
from mcf_core.captions.arcs import step_sentence
from mcf_core.captions.equations import equation
from mcf_core.captions.loss import why_less
from mcf_core.captions.names import amount, arc_name, is_small, mode_title, rate_unit, step_length
from mcf_core.contraflow import ReversedArc
from mcf_core.figures import style
from mcf_core.figures.arrivals import arrivals_figure
from mcf_core.figures.counterparts import counterpart
from mcf_core.figures.flow import flow_figure, side_figure
from mcf_core.figures.heat_map import heat_map
from mcf_core.figures.layers import choice
from mcf_core.figures.layers.board import shows_bars
from mcf_core.figures.layers.copies import Copy
from mcf_core.figures.layers.figure import layer_figure
from mcf_core.figures.shares import shares_figure
from mcf_core.figures.sketch import CHART, HALF, PAGE, Box
from mcf_core.figures.stage import Panel, Stage, Text
from mcf_core.figures.timing import MOST_STEPS, clock_steps, steps_from
from mcf_core.network import Ints, Network, indexed, real_arcs, real_nodes
from mcf_core.quantities import ArcUse, arc_use, arrived, entering, sent
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed

_NETWORK_PANELS = ("network-flow", "rival-flow")


@dataclass(frozen=True)
class LayerFilters:
    """What the layer graph shows: by default, the selected arc's largest users from step 0 on."""

    commodities: Sequence[int] = ()
    window: tuple[int, int] | None = None
    # Whether to draw every arc copy, with or without flow.
    idle: bool = True
    flat: bool = False
    # The most steps on one page, for a frame narrower than the app's.
    columns: int | None = None


def fits_in_half_a_page(network: Network) -> bool:
    return len(real_nodes(network)) <= 10 and len(real_arcs(network)) <= 12


def network_stage(
    solutions: Sequence[Solution],
    arc: int,
    commodity: int | None = None,
    steps: Ints | None = None,
    box: Box | None = None,
    defines_terms: bool = True,
) -> Stage:
    """One mode, or two side by side. `arc` is a position in the network of the first.

    A road map shows one `commodity`, or else how full the arcs are.
    """
    first, network = solutions[0], solutions[0].network
    steps = clock_steps(first.horizon) if steps is None else steps
    small, panels = is_small(network), []
    if box is None and len(solutions) > 1:
        box = HALF if fits_in_half_a_page(network) else CHART
    elif box is None:
        box = (720, 300) if small else PAGE
    arcs = [counterpart(network, arc, solution.network) for solution in solutions]
    uses = [arc_use(solution, own, steps) for solution, own in zip(solutions, arcs, strict=True)]
    for name, solution, own, use in zip(_NETWORK_PANELS, solutions, arcs, uses, strict=False):
        above = [_score(solution, steps)]
        if small and defines_terms:
            above.append(f"<p>{solution.options.mode.idea}</p>")
        others = [each for each in solutions if each is not solution]
        figure = flow_figure(solution, own, steps, box, commodity, others)
        panels.append(Panel(name, figure, above, [_sentences(solution, own, use)]))
    notice = why_less(solutions) if len(solutions) > 1 else ""
    return _stage(first, panels, steps, 0 if small else _busiest_step(first, uses[0]), notice)


def _busiest_step(solution: Solution, use: ArcUse) -> int:
    """A step with much flow both on the whole network and on the selected arc."""
    on_network = entering(solution, use.steps)[: len(real_arcs(solution.network))].sum(axis=0)
    score = sum(each / (each.max() or 1) for each in (on_network, use.flows.sum(axis=0)))
    return int(use.steps[np.argmax(score)])


def layer_stage(
    solution: Solution, arc: int, filters: LayerFilters, lit: Copy | None = None
) -> Stage:
    """As in the paper's Figure 1: (a) the network beside (b) its layers.

    The paths through the arc copy `lit` are highlighted.
    """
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
    paths = {layer.commodity: layer.path_arcs for layer in layers}
    use = arc_use(solution, arc, steps)
    if lit:
        through = choice.paths_through(solution, lit.commodity, lit.arc, lit.step)
        notice = words.lit_trips(solution, lit.commodity, through)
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
            side_figure(solution, arc, steps, paths),
            ["<p><b>(a) The network.</b> Click an arc.</p>"],
            [_equations(solution, use, commodities)],
            width=0.4,
        ),
        Panel(
            "flat-layer" if filters.flat else "layer-graph",
            graph,
            [_layer_key(solution, arc, filters, layers)],
            said,
        ),
    ]
    return _stage(solution, panels, steps, opening)


def shares_stage(solutions: Sequence[Solution], arc: int, start: int = 0) -> Stage:
    """A panel for each mode: the arc's shares at every step, and the equation at the clock's step.

    `arc` is a position in the network of the last solution.
    """
    first, steps = solutions[0], steps_from(start, solutions[0].horizon)
    arcs = [counterpart(solutions[-1].network, arc, each.network) for each in solutions]
    uses = [arc_use(solution, own, steps) for solution, own in zip(solutions, arcs, strict=True)]
    groups = style.groups(np.sum([use.flows + use.shares / 1000 for use in uses], axis=(0, 2)), 4)
    named, panels = [group[0] for group in groups if len(group) == 1], []
    for solution, use in zip(solutions, uses, strict=True):
        network, total = solution.network, sent(solution)[:, use.arc].sum()
        unit = rate_unit(network, True) if solution.horizon is None else ""
        sends = f"sends {amount(network, total)} {unit} over this arc"
        title = f"<b>{mode_title(solution)}</b> {sends}"
        below = [_sentences(solution, use.arc, use), _equations(solution, use, named)]
        figure = shares_figure(solution, use, groups)
        panels.append(
            Panel(f"{solution.options.sharing}-shares", figure, [f"<p>{title}</p>"], below)
        )
    return _stage(first, panels, steps, steps[_most_different_column(uses[0], uses[:2][-1])])


def _most_different_column(one: ArcUse, other: ArcUse) -> int:
    """The step to open at: the rules' shares differ, several compete, and the flows differ most."""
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
    """The mode's name, its total, and what has arrived by each step."""
    network, total = solution.network, amount(solution.network, solution.value)
    if solution.horizon is None:
        counts = [f"<strong>{total}</strong> delivered {rate_unit(network, True)}"]
    else:
        counts = [
            f"<strong>{amount(network, each)}</strong> delivered so far, <b>{total}</b> in the end"
            for each in arrived(solution, steps)
        ]
    title = mode_title(solution)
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


def _layer_key(
    solution: Solution, arc: int, filters: LayerFilters, layers: Sequence[choice.Layer]
) -> str:
    """The title of the layers, and a sentence for each kind of mark that they have."""
    options, network = solution.options, solution.network
    name, has_shares = escape(arc_name(network, arc)), options.mode.has_shares
    title = "One commodity's layer" if filters.flat else "A layer for each commodity"
    title = f"<b>(b) {title}</b>"
    if shows_bars(solution):
        whole = "the commodity's share" if has_shares else "the capacity"
        keys = [f"Each bar gives the flow on {name}, and is filled to its part of {whole}."]
        if not filters.idle:
            keys.append("Thick arrows follow the flow that enters it now.")
    elif has_shares:
        keys = [f"Boxes give the flow on {name}: “4 of 5” uses 4 of a share of 5."]
        if options.reclaim:
            keys.append("“3 + 2” adds 2 that are reclaimed.")
    else:
        keys = [f"Boxes give the flow on {name}."]
    if sum(arc in layer.arcs for layer in layers) > 1:
        keys.append("Flows joined by a dotted line compete for the same capacity.")
    drawn = [each for layer in layers for each in layer.arcs]
    if any(isinstance(network.arcs[each], ReversedArc) for each in drawn):
        keys.append("Dashed arrows are reversed lanes.")
    if indexed(network).is_scheduled[drawn].any():
        keys.append("× marks a closed arc, and u a narrowed capacity.")
    if solution.horizon is not None:
        title += ", its nodes copied at every step θ. The grey band is now."
        nodes = [node for layer in layers for node in layer.nodes]
        if options.storage or indexed(network).storage[nodes].any():
            keys.append("Dotted arrows are flow that waits.")
    return f'<p>{title}</p><p class="mcf-aside">{" ".join(keys)}</p>'


def _left_out_of_layers(
    solution: Solution, layers: Sequence[choice.Layer], steps: Ints, pages: int
) -> list[str]:
    network, notes = solution.network, []
    if others := len(network.commodities) - len(layers):
        notes.append(counted(others, "other commodity", "other commodities"))
    if not is_small(network):
        notes.append("smaller paths")
        notes.append("nodes far from the arc")
    if len(steps) <= (solution.horizon or 0):
        notes.append(f"steps outside {steps[0]:,}–{steps[-1]:,}")
    said = [f"Left out: {listed(notes)}."] if notes else []
    if pages > 1:
        said.append("The window of time moves on with the clock.")
    return said
