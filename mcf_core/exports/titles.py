"""What an export calls its network."""

from mcf_core.examples import gallery
from mcf_core.network import Network, as_written


def title_of(network: Network) -> str:
    """The gallery's title for an example, static or over time; otherwise the network's name."""
    example = gallery.examples().get(network.name)
    if example and network in (example.network, as_written(example.network)):
        return example.title
    return network.name
