"""The format in which a browser stores a network. Every later release must read it.

An entry holds the metadata, and the browser reports all entries to every session. The entry's body
holds the network, and is sent only when it is changed or opened. A body is a version number, a dot,
and zlib-compressed JSON in Base64. The version is that of the network file inside it, so a network
without extensions still opens in a release that reads only version 1.
"""

import base64
import hashlib
import json
import zlib
from dataclasses import dataclass
from typing import Any

from mcf_core.errors import InputError
from mcf_core.formats import native
from mcf_core.network import Arc, Network
from mcf_core.options import Options, settled

LATEST_VERSION = 2
_MAX_UNPACKED_BYTES = 200 * 2**20


@dataclass(frozen=True)
class Entry:
    """The metadata of one saved network.

    `digest` is a hash of the network without its name. Times are Unix times, in seconds.
    """

    id: str
    name: str
    digest: str
    size: str
    settings: dict[str, Any]
    created: float
    deleted: float | None = None
    version: int = 1


def read_entry(fields: Any) -> Entry | None:
    """The entry with these fields, or None if they are malformed. Unknown fields are ignored."""
    try:
        return Entry(
            id=str(fields["id"]),
            name=str(fields["name"]).strip() or "network",
            digest=str(fields["digest"]),
            size=str(fields["size"]),
            settings=dict(fields["settings"]),
            created=float(fields["created"]),
            deleted=float(fields["deleted"]) if fields["deleted"] else None,
            version=int(fields["version"]),
        )
    except (KeyError, TypeError, ValueError):
        return None


def pack(network: Network, unlimited: tuple[Arc, ...]) -> tuple[str, str]:
    """The body and its digest. `unlimited` are the arcs that an upload gave as inf."""
    content = native.to_dict(network)
    del content["name"]
    text = json.dumps(content, separators=(",", ":"))
    rows = [(arc.id, arc.tail, arc.head, arc.capacity, arc.transit) for arc in unlimited]
    whole = f'{{"network":{text},"unlimited":{json.dumps(rows)}}}'
    body = f"{content['version']}.{base64.b64encode(zlib.compress(whole.encode(), 1)).decode()}"
    return body, hashlib.sha256(text.encode()).hexdigest()[:20]


def version_of(body: str) -> int:
    return int(body.partition(".")[0])


def unpack(entry: Entry, body: str) -> tuple[Network, Options, tuple[Arc, ...]]:
    if entry.version > LATEST_VERSION:
        raise InputError(f"“{entry.name}” was saved by a later release. Update the app to open it.")
    try:
        packed = base64.b64decode(body.partition(".")[2])
        content = json.loads(zlib.decompressobj().decompress(packed, _MAX_UNPACKED_BYTES))
        network = native.from_dict(content["network"]).replace(name=entry.name)
        unlimited = tuple(Arc(*fields) for fields in content["unlimited"])
        return network, settled(Options(**entry.settings), network), unlimited
    except (ValueError, KeyError, TypeError, RecursionError, zlib.error):
        raise InputError(
            f"This browser's copy of “{entry.name}” is damaged. Upload its file again."
        ) from None
