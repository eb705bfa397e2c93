"""The figure of an unsolved network, for the tour, an exercise or a worked solution."""

from collections.abc import Sequence

import pandas as pd

from mcf_core.captions.digits import worked_amount
from mcf_core.captions.names import arc_name, commodity_phrase, does
from mcf_core.figures.description import described
from mcf_core.figures.network import Mark, NetworkPicture
from mcf_core.figures.style import Figure
from mcf_core.network import Network, real_arcs
from mcf_core.support.phrases import counted, listed
from mcf_core.teaching.step import terminals_phrase

# Narrower than other charts, so that the numbers are legible in a column and on a phone.
_BOX = (420, 260)
_MOST_DESCRIBED_ARCS = 14


def problem_figure(
    network: Network, marks: Sequence[Mark] = (), *, static: bool = False, labelled: bool = True
) -> Figure:
    picture = NetworkPicture(network, box=_BOX)
    for mark in marks:
        picture.mark(mark)
    labels = {}
    if labelled:
        labels = picture.plain_labels(static)
        picture.under.append(picture.label_key(static))
    figure = picture.finish(labels, {}, static=static, height=400)
    return described(
        figure,
        "The network",
        _summary(network, static, labelled),
        lambda _: arc_table(network, static),
    )


def _summary(network: Network, static: bool, labelled: bool) -> str:
    """The network in words, with enough detail to solve an exercise without the figure."""
    commodities = [
        f"{does(commodity_phrase(network, each), 'travel')} {terminals_phrase(network, each)}"
        for each in range(len(network.commodities))
    ]
    arcs = []
    for place, arc in enumerate(real_arcs(network)[:_MOST_DESCRIBED_ARCS]):
        numbers = f" with capacity {worked_amount(network, arc.capacity)}"
        numbers += "" if static else f" and transit time {arc.transit:,}"
        arcs.append(arc_name(network, place) + numbers * labelled)
    count = counted(len(real_arcs(network)), "arc")
    rest = "; and those in the table" * (len(real_arcs(network)) > len(arcs))
    return f"Here {listed(commodities, 3)}. The network has {count}: {'; '.join(arcs)}{rest}."


def arc_table(network: Network, static: bool) -> pd.DataFrame:
    arcs = real_arcs(network)
    table = pd.DataFrame(
        {
            "arc": [arc_name(network, place) for place in range(len(arcs))],
            "capacity": [arc.capacity for arc in arcs],
            "transit time": [arc.transit for arc in arcs],
        }
    )
    return table.drop(columns="transit time") if static else table
