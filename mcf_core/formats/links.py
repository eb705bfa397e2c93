"""A problem in a URL: a compressed network with its options, or options as query parameters."""

import base64
import json
import re
import zlib
from collections.abc import Mapping
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.network import Network, real_arcs, real_nodes
from mcf_core.options import SWITCHES, Options, settled

# Version 2 is written only for what an earlier release would open wrongly or not at all.
_VERSIONS = ("1", "2")
MOST_CHARACTERS = 6_000
_MOST_UNPACKED_BYTES = 400_000
_SETTINGS = ("sharing", "horizon", "static", *SWITCHES)
_SWITCHES_BY_WORD = {switch.replace("_", "-"): switch for switch in SWITCHES}


def pack(network: Network, options: Options) -> str | None:
    """The problem as one URL-safe token, or None if the network is too large for a link."""
    if len(real_arcs(network)) + len(real_nodes(network)) > 4_000:
        return None
    content = {"network": native.to_dict(network), "options": settings_of(options)}
    text = json.dumps(content, separators=(",", ":")).encode()
    version = 2 if options.contraflow else content["network"]["version"]
    token = f"{version}.{base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip('=')}"
    return token if len(token) <= MOST_CHARACTERS and len(text) < _MOST_UNPACKED_BYTES else None


def unpack(token: str) -> tuple[Network, Options]:
    version, _, body = token.partition(".")
    if version not in _VERSIONS and version.isdigit():
        raise InputError("This link is from a later release. Update the app to open it.")
    try:
        unpacker, packed = zlib.decompressobj(), base64.urlsafe_b64decode(body + "==")
        text = unpacker.decompress(packed, _MOST_UNPACKED_BYTES)
        if version not in _VERSIONS or not unpacker.eof:
            raise ValueError
        content = json.loads(text)
        network = native.from_dict(content["network"])
        settings = {"contraflow": False} | content["options"]
        options = Options(**{name: settings[name] for name in _SETTINGS})
    except (ValueError, KeyError, TypeError, RecursionError, zlib.error):
        raise InputError(
            "This link is cut short, damaged or too large. Copy the whole link again, or ask for "
            "the network as a file."
        ) from None
    return network, settled(options, network)


def settings_of(options: Options) -> dict[str, Any]:
    """The options as plain data. Contraflow, which version 1 lacks, is left out while it is off."""
    names = [name for name in _SETTINGS if name != "contraflow" or options.contraflow]
    return {name: getattr(options, name) for name in names}


def options_to_query(options: Options, defaults: Options | None = None) -> dict[str, str]:
    """Options as readable parameters: sharing=optimal&T=10&with=storage+reclaim.

    All are written, so that a link keeps its meaning if an example's `defaults` change later.
    """
    query = {"sharing": options.sharing, "T": "static" if options.static else str(options.horizon)}
    if on := [word for word, switch in _SWITCHES_BY_WORD.items() if getattr(options, switch)]:
        query["with"] = " ".join(on)
    elif defaults and any(getattr(defaults, switch) for switch in SWITCHES):
        query["with"] = "none"
    return query


def options_from_query(query: Mapping[str, str], defaults: Options) -> Options:
    """The inverse of `options_to_query`. A missing parameter takes its value from `defaults`."""
    changes: dict[str, Any] = {"sharing": query.get("sharing", defaults.sharing)}
    if query.get("T") == "static":
        changes |= {"static": True, "horizon": None}
    elif "T" in query:
        if not re.fullmatch(r"[0-9]{1,10}", query["T"]):
            raise InputError(f"T is {query['T']!r:.60}. Give a whole number of steps, or static.")
        changes |= {"static": False, "horizon": int(query["T"])}
    if "with" in query:
        on = set(query["with"].replace(",", " ").split()) - {"none"}
        if unknown := on - _SWITCHES_BY_WORD.keys():
            known = ", ".join(_SWITCHES_BY_WORD)
            raise InputError(f"There is no option {min(unknown)!r:.60}. Choose from {known}.")
        changes |= {switch: word in on for word, switch in _SWITCHES_BY_WORD.items()}
    options = defaults.replace(**changes)
    if options.static and options.mode.needs_horizon:
        raise InputError(f"{options.mode.title} needs time. Give T a number of steps.")
    return options
