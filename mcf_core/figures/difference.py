"""A what-if on the clock: the changed network beside the unchanged one, and who gains or loses."""

from collections.abc import Sequence
from dataclasses import replace
from html import escape

import numpy as np

from mcf_core.captions.changes import balance, outcome
from mcf_core.captions.digits import rounded
from mcf_core.captions.names import commodity_label, is_small, step_length
from mcf_core.changes import Change
from mcf_core.figures import style, views
from mcf_core.figures.counterparts import counterpart
from mcf_core.figures.difference_charts import MOST_ROWS, deliveries_figure
from mcf_core.figures.difference_map import difference_map
from mcf_core.figures.sketch import Box
from mcf_core.figures.stage import Panel, Stage, Text
from mcf_core.figures.timing import clock_steps
from mcf_core.network import Ints, Network
from mcf_core.quantities import arrived, entering
from mcf_core.solution import Solution
from mcf_core.support.phrases import listed

MAP_BOX, _THIRD_OF_A_PAGE, _HALF_A_PAGE = (680, 410), (340, 330), (420, 330)


def headline(before: Solution, after: Solution, changes: Sequence[Change]) -> str:
    """What the changes cost and whom, as HTML."""
    total, details = outcome(before, after, changes)
    return f"<b>{escape(total)}</b> {escape(details)}"


def difference_stage(
    before: Solution,
    after: Solution,
    changes: Sequence[Change],
    arc: int,
    box: Box | None = None,
    named_arc: int | None = None,
) -> Stage:
    """The stage of a what-if: a small network before and after, or a map of the difference.

    `arc` is the selected arc's position in the network of `after`. A map points out
    `named_arc`, which the user is about to change.
    """
    steps = clock_steps(after.horizon)
    if is_small(after.network):
        usual_box = _THIRD_OF_A_PAGE if has_room_for_charts(after.network) else _HALF_A_PAGE
        panels = _side_by_side(before, after, arc, steps, box or usual_box)
        opening = _most_different_step(before, after, arc, steps)
    else:
        figure = difference_map(before, after, changes, steps, box or MAP_BOX, named_arc)
        panels = [Panel("difference-map", figure, [_map_title(after, steps)], width=1.45)]
        opening = int(steps[-1])
    if has_room_for_charts(after.network):
        (charts,) = deliveries_stage(before, after, changes).panels
        panels.append(replace(charts, width=0.72))
    ticks = [] if after.horizon is None else steps.tolist()
    return Stage(panels, ticks, opening, step_length=step_length(after.network))


def deliveries_stage(before: Solution, after: Solution, changes: Sequence[Change]) -> Stage:
    figure = deliveries_figure(before, after, changes, clock_steps(after.horizon))
    return Stage([Panel("deliveries", figure)], leads=False)


def has_room_for_charts(network: Network) -> bool:
    """Whether the charts fit: beside a map, or beside a small network with few short labels."""
    names = [node.id for node in network.nodes] + [each.name for each in network.commodities]
    return not is_small(network) or (len(network.arcs) <= 8 and max(map(len, names)) <= 3)


def _side_by_side(
    before: Solution, after: Solution, arc: int, steps: Ints, box: Box
) -> list[Panel]:
    printed, scale, panels = balance(before, after), max(before.value, after.value), []
    earlier_arc = counterpart(after.network, arc, before.network)
    for title, solution, total, selected in (
        ("Before", before, printed.before, earlier_arc),
        ("After", after, printed.after, arc),
    ):
        (panel,) = views.network_stage([solution], selected, steps=steps, box=box).panels
        counts = [""]
        if solution.horizon is not None:
            counts = [f"({rounded(each, scale)} so far)" for each in arrived(solution, steps)]
        heading = f'<h2>{title}</h2><span class="mcf-count"><strong>{total}</strong> delivered'
        above = [
            [f'{heading} <span class="mcf-so-far">{escape(each)}</span></span>' for each in counts]
        ]
        if title == "After" and not has_room_for_charts(after.network):
            above.append([_gains_line(after.network, printed.gains)] * len(counts))
        panels.append(replace(panel, name=f"flow-{title.lower()}", above=above))
    return panels


def _gains_line(network: Network, gains: Sequence[str]) -> str:
    """Each commodity's gain or loss in words, in place of the chart."""
    changed = [
        f"{style.mark(each)}&nbsp;{escape(commodity_label(network, each))}&nbsp;<b>{gain}</b>"
        for each, gain in enumerate(gains)
        if gain != "0"
    ]
    return f"<p>{listed(changed, MOST_ROWS) or 'Every commodity delivers as much as before.'}</p>"


def _most_different_step(before: Solution, after: Solution, arc: int, steps: Ints) -> int:
    """The step at which the commodities' flows into the selected arc differ the most."""
    earlier = counterpart(after.network, arc, before.network)
    gaps = sum(
        np.abs(entering(after, steps, each)[arc] - entering(before, steps, each)[earlier])
        for each in range(len(after.network.commodities))
    )
    return int(steps[np.argmax(np.round(gaps, 9))])


def _map_title(after: Solution, steps: Ints) -> Text:
    title = "<b>Change in the flow on each arc</b>"
    if after.horizon is None:
        return f"<p>{title}</p>"
    return [f"<p>{title}, summed up to step {step:,}</p>" for step in steps.tolist()]
