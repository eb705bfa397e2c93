"""The HTML above and below the figures of the main views, and their notes on what is left out."""

import re
from collections.abc import Callable, Sequence
from html import escape

from mcf_core.captions.arcs import horizon_in_percent, step_sentence
from mcf_core.captions.digits import amount, rounded
from mcf_core.captions.equations import equation, equation_in_one_line
from mcf_core.captions.names import arc_name, is_small, mode_title, rate_unit
from mcf_core.contraflow import ReversedArc
from mcf_core.figures.layers import choice
from mcf_core.figures.layers.board import shows_bars
from mcf_core.figures.stage import Text
from mcf_core.network import Bools, Ints, indexed
from mcf_core.quantities import ArcUse, arrived
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, listed


def total_heading(solution: Solution, steps: Ints) -> Text:
    """The mode's name, its total, and what has arrived by each step."""
    network, total = solution.network, amount(solution.network, solution.value)

    def written(so_far: float) -> str:
        is_all = amount(network, so_far) == total
        return total if is_all else escape(rounded(so_far, solution.value))

    if solution.horizon is None:
        counts = [f"<strong>{total}</strong> delivered {rate_unit(network, True)}"]
    else:
        counts = [
            f"<strong>{total}</strong> delivered by step {solution.horizon:,} "
            f'<span class="mcf-so-far">({written(each)} so far)</span>'
            for each in arrived(solution, steps)
        ]
    title = mode_title(solution)
    return [f'<h2>{title}</h2><span class="mcf-count">{each}</span>' for each in counts]


def step_sentences(
    solution: Solution,
    use: ArcUse,
    main: bool = True,
    sentence: Callable[[Solution, ArcUse, int], str] = step_sentence,
) -> Text:
    """For each step, what happens on the arc. A `main` sentence is set larger."""
    name, kind = escape(arc_name(solution.network, use.arc)), "mcf-says" if main else "mcf-now"
    when = "" if solution.horizon is None else " at step {:,}"
    return [
        f'<p class="{kind}"><b>{name}{when.format(step)}:</b> '
        f"{prose(sentence(solution, use, column))}</p>"
        for column, step in enumerate(use.steps.tolist())
    ]


def map_sentences(solution: Solution, use: ArcUse, averaged: Bools) -> Text:
    """As `step_sentences`, but about the whole horizon at the steps that show the average."""
    if not averaged.any():
        return step_sentences(solution, use)
    overall = (
        f'<p class="mcf-says"><b>{escape(arc_name(solution.network, use.arc))} over all steps:</b> '
        f"{horizon_in_percent(solution, use.arc)}</p>"
    )
    sentences = zip(step_sentences(solution, use), averaged, strict=True)
    return [overall if is_averaged else sentence for sentence, is_averaged in sentences]


def prose(text: str) -> str:
    """Plain text as HTML, in which no line ends inside 'x → y' or '“9 to 10”'."""
    names = r"\S+ → \S+|“\S+ to \S+”"
    return re.sub(names, r'<span class="mcf-together">\g<0></span>', escape(text))


def equations(solution: Solution, use: ArcUse, named: Sequence[int]) -> Text:
    """For each step, the rule's equation with its numbers. A large network gets one line."""
    if not is_small(solution.network):
        return [equation_in_one_line(solution, use, column) for column in range(len(use.steps))]
    return [equation(solution, use, column, named) for column in range(len(use.steps))]


def side_map_key(solution: Solution, arc: int) -> str:
    name = prose(arc_name(solution.network, arc))
    key = f"Coloured lines are the layers' main paths. The yellow band marks {name}."
    return f'<p class="mcf-aside">{key}</p>'


def layer_key(
    solution: Solution, arc: int, layers: Sequence[choice.Layer], *, flat: bool, idle: bool
) -> str:
    """The title of the layers, and a sentence for each kind of mark that they have."""
    options, network = solution.options, solution.network
    name, has_shares = escape(arc_name(network, arc)), options.mode.has_shares
    title = "One commodity's layer" if flat else "A layer for each commodity"
    title = f"<b>(b) {title}</b>"
    if shows_bars(solution):
        whole = "the commodity's share" if has_shares else "the capacity"
        keys = [f"A bar is the flow on {name}, out of {whole}."]
        if not idle:
            keys.append("Thick arrows follow what enters now.")
    elif has_shares:
        keys = [f"Boxes give the flow on {name}: “4 of 5” uses 4 of a share of 5."]
        if options.reclaim:
            keys.append("“3 + 2” adds 2 that are reclaimed.")
    else:
        keys = [f"Boxes give the flow on {name}."]
    if sum(arc in layer.arcs for layer in layers) > 1 and not shows_bars(solution):
        keys.append("Flows joined by a dotted line compete for the same capacity.")
    drawn = [each for layer in layers for each in layer.arcs]
    if any(isinstance(network.arcs[each], ReversedArc) for each in drawn):
        keys.append("Dashed arrows are reversed lanes.")
    periods = [(each, period) for each in drawn for period in network.arcs[each].schedule]
    if any(each != arc and not period.capacity for each, period in periods):
        keys.append("A cross marks a closed arc.")
    if any(period.capacity for _, period in periods):
        keys.append("Where an arc's capacity changes, u gives it.")
    if solution.horizon is not None:
        title += ", its nodes copied at every step θ. The grey band is now."
        nodes = [node for layer in layers for node in layer.nodes]
        if options.storage or indexed(network).storage[nodes].any():
            keys.append("Dotted arrows are flow that waits.")
    return f'<p>{title}</p><p class="mcf-aside">{" ".join(keys)}</p>'


def left_out_of_layers(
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
        said.append("Steps scroll with the clock.")
    return said
