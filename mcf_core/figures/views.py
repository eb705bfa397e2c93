"""The three main views, each a stage: the network, the layer graph, and one arc's shares."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mcf_core.captions import views as words
from mcf_core.captions.arcs import step_in_percent
from mcf_core.captions.digits import amount
from mcf_core.captions.loss import conclusion, why_less
from mcf_core.captions.names import arc_name, is_small, mode_title, rate_unit, step_length
from mcf_core.figures import alternatives, panel_texts
from mcf_core.figures.arrivals import arrivals_figure
from mcf_core.figures.counterparts import counterpart, reversed_lanes
from mcf_core.figures.flow import flow_figure, side_figure
from mcf_core.figures.heat_map import heat_map
from mcf_core.figures.layers import choice
from mcf_core.figures.layers.board import shows_bars
from mcf_core.figures.layers.copies import Copy
from mcf_core.figures.layers.figure import layer_figure
from mcf_core.figures.roads import averaged_steps
from mcf_core.figures.share_rows import row_groups, share_rows_figure, shows_rows
from mcf_core.figures.shares import shares_figure
from mcf_core.figures.sketch import CHART, HALF, PAGE, PHONE, Box
from mcf_core.figures.stage import Panel, Stage, Text
from mcf_core.figures.timing import MOST_STEPS, clock_steps, steps_from
from mcf_core.network import Ints, Network, indexed, real_arcs
from mcf_core.quantities import ArcUse, arc_use, entering, sent
from mcf_core.solution import Solution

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


def fits_in_half_a_page(network: Network, contraflow: bool = False) -> bool:
    """Whether two pictures of the network are legible side by side.

    Supplies, needs and reversed lanes need a whole page for their labels.
    """
    if contraflow or reversed_lanes(network) or indexed(network).has_helpers:
        return False
    return len(network.nodes) <= 10 and len(network.arcs) <= 12


def network_stage(
    solutions: Sequence[Solution],
    arc: int,
    commodity: int | None = None,
    steps: Ints | None = None,
    box: Box | None = None,
    defines_terms: bool = True,
    on_a_phone: bool = False,
) -> Stage:
    """One mode, or two side by side. `arc` is a position in the network of the first.

    A road map shows one `commodity`, or else how full the arcs are.
    """
    first, network = solutions[0], solutions[0].network
    steps = clock_steps(first.horizon) if steps is None else steps
    small, panels = is_small(network), []
    box = box or _box_for(network, len(solutions) > 1, on_a_phone)
    arcs = [counterpart(network, arc, solution.network) for solution in solutions]
    uses = [arc_use(solution, own, steps) for solution, own in zip(solutions, arcs, strict=True)]
    averaged = averaged_steps(solutions, steps)
    for name, solution, own, use in zip(_NETWORK_PANELS, solutions, arcs, uses, strict=False):
        above = [panel_texts.total_heading(solution, steps)]
        if small and defines_terms:
            above.append(f"<p>{solution.options.mode.idea}</p>")
        others = [each for each in solutions if each is not solution]
        figure = flow_figure(solution, own, steps, box, commodity, others)
        panels.append(
            Panel(name, figure, above, [panel_texts.map_sentences(solution, use, averaged)])
        )
    notice = why_less(solutions) if len(solutions) > 1 else ""
    stage = _stage(first, panels, steps, 0 if small else _busiest_step(first, uses[0]))
    return replace(stage, notice=notice, conclusion=conclusion(solutions, arc))


def _box_for(network: Network, is_side_by_side: bool, on_a_phone: bool) -> Box:
    if is_side_by_side and fits_in_half_a_page(network):
        return HALF
    if on_a_phone:
        return PHONE
    if is_side_by_side:
        return CHART
    return (720, 300) if is_small(network) else PAGE


def _busiest_step(solution: Solution, use: ArcUse) -> int:
    """A step with much flow on the whole network and, less importantly, on the selected arc."""
    on_network = entering(solution, use.steps)[: len(real_arcs(solution.network))].sum(axis=0)
    on_arc = use.flows.sum(axis=0)
    score = 2 * on_network / (on_network.max() or 1) + on_arc / (on_arc.max() or 1)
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
    hidden = panel_texts.left_out_of_layers(solution, layers, steps, len(pages))
    graph = layer_figure(
        solution, layers, arc, pages, idle=filters.idle, flat=filters.flat, lit=lit, hidden=hidden
    )
    paths = {layer.commodity: layer.path_arcs for layer in layers}
    use = arc_use(solution, arc, steps)
    if lit:
        through = choice.paths_through(solution, lit.commodity, lit.arc, lit.step)
        notice = words.highlighted_paths(solution, lit.commodity, through)
    else:
        notice = words.who_sends(solution, arc, use)
    kind = "mcf-says" if lit else "mcf-says mcf-overall"
    said: list[Text] = [f'<p class="{kind}">{panel_texts.prose(notice)}</p>']
    if shows_bars(solution) and not lit:
        # The layers name the arc's main users already.
        said = [panel_texts.step_sentences(solution, use)]
    elif solution.horizon is not None:
        said.append(panel_texts.step_sentences(solution, use, main=False))
    elif use.kept_exact.any() and not lit:
        said = [panel_texts.step_sentences(solution, use)]
    if is_small(solution.network):
        under_network = panel_texts.equations(solution, use, commodities)
    else:
        under_network = panel_texts.side_map_key(solution, arc)
    panels = [
        Panel(
            "layer-network",
            side_figure(solution, arc, steps, paths),
            ["<p><b>(a) The network.</b> Click an arc.</p>"],
            [under_network],
            width=0.4,
        ),
        Panel(
            "flat-layer" if filters.flat else "layer-graph",
            alternatives.of_layers(graph, solution, commodities, use),
            [panel_texts.layer_key(solution, arc, layers, flat=filters.flat, idle=filters.idle)],
            said,
        ),
    ]
    return _concluded(_stage(solution, panels, steps, opening), "" if lit else notice)


def shares_stage(solutions: Sequence[Solution], arc: int, start: int = 0) -> Stage:
    """A panel for each mode: the arc's shares at every step, and the equation at the clock's step.

    `arc` is a position in the network of the last solution.
    """
    first, steps = solutions[0], steps_from(start, solutions[0].horizon)
    arcs = [counterpart(solutions[-1].network, arc, each.network) for each in solutions]
    uses = [arc_use(solution, own, steps) for solution, own in zip(solutions, arcs, strict=True)]
    is_narrow = len(solutions) > 2
    amounts = np.sum([use.flows + use.shares / 1000 for use in uses], axis=(0, 2))
    named, panels = np.flatnonzero(amounts).tolist(), []
    for solution, use in zip(solutions, uses, strict=True):
        network, total = solution.network, sent(solution)[:, use.arc].sum()
        unit = rate_unit(network, True) if solution.horizon is None else ""
        name = panel_texts.prose(arc_name(network, use.arc))
        sends = f"sends {amount(network, total)} {unit} over {name}"
        title = f"<b>{mode_title(solution)}</b> {sends}"
        if shows_rows(first.network):
            figure = share_rows_figure(solution, use, row_groups(amounts), is_narrow)
            said = panel_texts.step_sentences(solution, use, sentence=step_in_percent)
        else:
            figure = shares_figure(solution, use, named, is_narrow)
            said = panel_texts.step_sentences(solution, use)
        below = [said, panel_texts.equations(solution, use, named)]
        panels.append(
            Panel(f"{solution.options.sharing}-shares", figure, [f"<p>{title}</p>"], below)
        )
    stage = _stage(first, panels, steps, steps[_most_different_column(uses[0], uses[:2][-1])])
    return _concluded(stage, f"On the whole network: {conclusion(solutions[:2], arcs[0])}")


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


def _concluded(stage: Stage, text: str) -> Stage:
    """The stage with a conclusion for its last step. A static one has no steps, and needs none."""
    return replace(stage, conclusion=text) if stage.steps else stage


def _stage(solution: Solution, panels: list[Panel], steps: Ints, opening: int) -> Stage:
    ticks = [] if solution.horizon is None else steps.tolist()
    return Stage(panels, ticks, int(opening), step_length=step_length(solution.network))
