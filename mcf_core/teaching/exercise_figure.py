"""The picture of an exercise."""

from mcf_core.figures.network import NetworkPicture
from mcf_core.figures.style import Figure
from mcf_core.network import Network

# Narrower than other charts, so that the numbers are still legible when it is shrunk to a phone.
_BOX = (420, 260)


def exercise_figure(network: Network, kind: str) -> Figure:
    picture = NetworkPicture(network, box=_BOX)
    labels = {}
    # Finding the bundle arcs takes no numbers, and its side streets leave no room for them.
    if kind != "bundle":
        labels = picture.plain_labels(static=False)
        picture.under.append(picture.label_key(static=False))
    return picture.finish(labels, {}, static=False, height=400)
