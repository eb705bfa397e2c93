"""A problem as text for a URL: a packed network, or the settings of an example in words."""

import base64
import json
import re
import zlib
from collections.abc import Mapping
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.network import Network
from mcf_core.options import SWITCHES, Options, settled

_VERSION = "1"
MOST_CHARACTERS = 6_000
_MOST_UNPACKED_BYTES = 400_000
_SETTINGS = ("sharing", "horizon", "static", *SWITCHES)
_SWITCH_WORDS = {switch.replace("_", "-"): switch for switch in SWITCHES}


def pack(network: Network, options: Options) -> str | None:
    """None if the network is too large for a link."""
    if len(network.arcs) + len(network.nodes) > 4_000:
        return None
    content = {"network": native.to_dict(network), "options": settings_of(options)}
    text = json.dumps(content, separators=(",", ":")).encode()
    token = f"{_VERSION}.{base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip('=')}"
    return token if len(token) <= MOST_CHARACTERS and len(text) < _MOST_UNPACKED_BYTES else None


def unpack(token: str) -> tuple[Network, Options]:
    version, _, body = token.partition(".")
    if version != _VERSION and version.isdigit():
        raise InputError("This link is from a later release. Update the app to open it.")
    try:
        unpacker, packed = zlib.decompressobj(), base64.urlsafe_b64decode(body + "==")
        text = unpacker.decompress(packed, _MOST_UNPACKED_BYTES)
        if version != _VERSION or not unpacker.eof:
            raise ValueError
        content = json.loads(text)
        network = native.from_dict(content["network"])
        options = Options(**{name: content["options"][name] for name in _SETTINGS})
    except (ValueError, KeyError, TypeError, RecursionError, zlib.error):
        raise InputError(
            "This link is cut short, damaged or too large. Copy the whole link again, or ask for "
            "the network as a file."
        ) from None
    return network, settled(options, network)


def settings_of(options: Options) -> dict[str, Any]:
    """The options that a link holds, as plain data."""
    return {name: getattr(options, name) for name in _SETTINGS}


def spelled(options: Options, usual: Options | None = None) -> dict[str, str]:
    """Settings as readable parameters: sharing=optimal&T=10&with=storage+reclaim.

    They are given in full, so that a link keeps its meaning if an example's `usual` ones change.
    """
    words = {"sharing": options.sharing, "T": "static" if options.static else str(options.horizon)}
    if on := [word for word, switch in _SWITCH_WORDS.items() if getattr(options, switch)]:
        words["with"] = " ".join(on)
    elif usual and any(getattr(usual, switch) for switch in SWITCHES):
        words["with"] = "none"
    return words


def read_spelled(words: Mapping[str, str], usual: Options) -> Options:
    """The settings that `spelled` wrote, or that someone typed. What is left out stays as usual."""
    changes: dict[str, Any] = {"sharing": words.get("sharing", usual.sharing)}
    if words.get("T") == "static":
        changes |= {"static": True, "horizon": None}
    elif "T" in words:
        if not re.fullmatch(r"[0-9]{1,10}", words["T"]):
            raise InputError(f"T is {words['T']!r:.60}. Give a whole number of steps, or static.")
        changes |= {"static": False, "horizon": int(words["T"])}
    if "with" in words:
        on = set(words["with"].replace(",", " ").split()) - {"none"}
        if unknown := on - _SWITCH_WORDS.keys():
            known = ", ".join(_SWITCH_WORDS)
            raise InputError(f"There is no option {min(unknown)!r:.60}. Choose from {known}.")
        changes |= {switch: word in on for word, switch in _SWITCH_WORDS.items()}
    options = usual.replace(**changes)
    if options.static and options.sharing == "flow-dependent":
        raise InputError("Flow-dependent sharing needs time. Give T a number of steps.")
    return options
