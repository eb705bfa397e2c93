"""The gallery's networks by name, for programs and the command line."""

from pathlib import Path

from mcf_core.errors import InputError
from mcf_core.examples.gallery import examples
from mcf_core.network import Network
from mcf_core.support.locations import ASSETS


def example_network(name: str = "after-figure-1") -> Network:
    """Return one of the networks in the app's gallery.

    Parameters
    ----------
    name : str, default "after-figure-1"
        The example's name. `mcf --help` lists them all, as does the error for an unknown name.

    Returns
    -------
    Network
        With its commodities, and its horizon if it has one. The sharing mode and the switches
        with which the app opens it are not part of a network: give those to `solve`.

    Raises
    ------
    InputError
        If no example has this name.

    Notes
    -----
    The first call reads the gallery's few small files; later calls take constant time.

    Examples
    --------
    >>> import mcf_core
    >>> network = mcf_core.example_network("after-figure-1")
    >>> mcf_core.solve(network, mcf_core.Options(sharing="flow-dependent")).value
    24.0
    """
    if not isinstance(name, str) or name not in examples():
        raise InputError(f"No example is called {name!r:.60}. Choose from {', '.join(examples())}.")
    return examples()[name].network


def file_or_example(name: str) -> str:
    """The path to read for a name on the command line. An existing file wins over an example."""
    if name in examples() and not Path(name).is_file():
        return str(ASSETS / "examples" / f"{name}.json")
    return name
