"""The labels beside the nodes and arcs of a small network."""

from collections.abc import Mapping, Sequence

import numpy as np

from mcf_core.captions.digits import amount
from mcf_core.figures import style
from mcf_core.figures.labeller import Labeller, text_size
from mcf_core.figures.nodes import Terminal, Terminals, amount_lines, fits_inside, role_of
from mcf_core.figures.style import Trace, points, words
from mcf_core.figures.timing import timed
from mcf_core.network import Floats, Network, real_nodes
from mcf_core.support.escaping import for_plotly
from mcf_core.support.phrases import shortened


def node_label_traces(
    network: Network,
    labeller: Labeller,
    terminals: Terminals,
    notes: Mapping[int, str],
    result: tuple[int, Floats] | None,
) -> list[Trace]:
    """The text traces beside the nodes: their names, roles and notes.

    `result` is a horizon and each commodity's value, which its sink shows at that step.
    """
    horizon, values = result or (0, None)
    centres, texts, final_texts = [], [], []
    for node in range(len(real_nodes(network))):
        usual, final = (
            _node_lines(network, node, terminals.get(node, ()), notes.get(node, ""), each)
            for each in (None, values)
        )
        if usual:
            sizes = [text_size([plain for plain, _ in lines]) for lines in (usual, final)]
            centres.append(labeller.beside_node(node, np.max(sizes, axis=0)))
            texts.append("<br>".join(markup for _, markup in usual))
            final_texts.append("<br>".join(markup for _, markup in final))
    trace = words(np.reshape(centres, (-1, 2)), texts, name="labels")
    if final_texts == texts:
        return [trace]
    horizons = np.full(len(texts), horizon)
    return [timed(trace, 0, horizons - 1), timed(trace | {"text": final_texts}, horizons, horizons)]


def _node_lines(
    network: Network, node: int, terminals: Sequence[Terminal], note: str, values: Floats | None
) -> list[tuple[str, str]]:
    """Each line as plain text, which gives its size, and as Plotly markup."""
    name = network.nodes[node].id
    lines = [] if fits_inside(name) else [(shortened(name), f"<b>{style.label(name)}</b>")]
    shown = terminals if len(terminals) <= 3 else terminals[:2]
    for terminal in shown:
        role = role_of(network, terminal)
        if values is not None and not terminal.is_source and terminal.flow is None:
            role = f"{amount(network, values[terminal.commodity])} delivered"
        lines.append((f"## {role}", f"{style.mark(terminal.commodity)} {for_plotly(role)}"))
        lines += [(line, for_plotly(line)) for line in amount_lines([terminal])]
    if rest := terminals[len(shown) :]:
        more = [f"and {len(rest)} more", *amount_lines(rest)]
        lines += [(line, for_plotly(line)) for line in more]
    return lines + [(line, f"<i>{for_plotly(line)}</i>") for line in note.splitlines()]


def arc_label_traces(
    labeller: Labeller, labels: Mapping[int, str], half_widths: Mapping[int, float]
) -> list[Trace]:
    """The arcs' labels, each with a pointer to its arc if it lies nearer to another one."""
    centres, pointers = [], []
    for arc, text in labels.items():
        size, half_width = text_size(text.split("\n")), half_widths.get(arc, 0)
        centres.append(labeller.beside_arc(arc, size, max(13, 7 + half_width)))
        if (pointer := labeller.pointer(arc, centres[-1], size, half_width)) is not None:
            pointers.append(pointer)
    texts = [for_plotly(text).replace("\n", "<br>") for text in labels.values()]
    lines = np.reshape(pointers, (-1, 2, 2))
    return [
        style.polylines(lines, line={"color": style.INK, "width": 1}, name="pointers"),
        points(lines[:, 1], marker={"size": 5, "color": style.INK}, hoverinfo="skip"),
        words(np.reshape(centres, (-1, 2)), texts, name="labels"),
    ]
