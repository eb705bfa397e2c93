"""The example networks, each with a story and one teaching point."""

import json
import tomllib
from dataclasses import dataclass
from functools import cache

from mcf_core.formats.native import from_dict
from mcf_core.network import Network
from mcf_core.options import Options, settled
from mcf_core.support.locations import ASSETS

FIRST = "after-figure-1"


@dataclass(frozen=True)
class Example:
    """A network of the gallery, with its texts and the options that it opens with.

    `story` and `lesson` are trusted Markdown. The lesson's numbers hold with these `options`.
    """

    title: str
    story: str
    lesson: str
    network: Network
    options: Options


@cache
def examples() -> dict[str, Example]:
    """The gallery's examples by name, in teaching order."""
    folder = ASSETS / "examples"
    found = {}
    for name, entry in tomllib.loads((folder / "gallery.toml").read_text("utf-8")).items():
        network = from_dict(json.loads((folder / f"{name}.json").read_text("utf-8")))
        options = settled(Options(**entry.pop("options", {})), network)
        found[name] = Example(**entry, network=network, options=options)
    return found


def example_name(network: Network) -> str | None:
    """The name of the example that equals this network, or None."""
    example = examples().get(network.name)
    return network.name if example and example.network == network else None
