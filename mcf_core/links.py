"""A network and its settings as text for a URL: versioned, compressed and bounded."""

import base64
import json
import zlib

from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.network import Network
from mcf_core.options import SWITCHES, Options, settled

_VERSION = "1"
MOST_CHARACTERS = 6_000
_MOST_UNPACKED_BYTES = 400_000
_SETTINGS = ("sharing", "horizon", "static", *SWITCHES)


def pack(network: Network, options: Options) -> str | None:
    """None if the network is too large for a link."""
    if len(network.arcs) + len(network.nodes) > 4_000:
        return None
    settings = {name: getattr(options, name) for name in _SETTINGS}
    content = {"network": native.to_dict(network), "options": settings}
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
