"""A session's copy of Your networks: the browser's last report, plus the unconfirmed writes."""

import re
import secrets
import time
from dataclasses import asdict, replace
from itertools import count
from typing import Any

from mcf_core.formats.links import settings_of
from mcf_core.network import Arc, Network, real_arcs, real_nodes
from mcf_core.options import Options
from mcf_core.support.phrases import counted, unused_name
from mcf_core.ui.own import records
from mcf_core.ui.own.records import Entry


def size_of(network: Network) -> str:
    nodes, arcs = counted(len(real_nodes(network)), "node"), counted(len(real_arcs(network)), "arc")
    return f"{nodes}, {arcs}, {counted(len(network.commodities), 'commodity', 'commodities')}"


class SavedNetworks:
    """The saved networks as this session knows them.

    A write is sent on every run until the browser confirms it, so that none can be missed.

    `unsaved` lists the entries that the browser failed to store, and `storage_error` says why.
    """

    def __init__(self) -> None:
        self.session = secrets.token_hex(6)
        self.has_reported = False
        self.unsaved: list[str] = []
        self.storage_error: str | None = None
        self._stored: dict[str, Entry] = {}
        self._writes: dict[str, dict[str, Any]] = {}
        self._numbers = count(1)

    def entries(self) -> dict[str, Entry]:
        """All entries by id, newest first, including deleted ones that can still be restored."""
        fields = {id: asdict(entry) for id, entry in self._stored.items()}
        for id, write in self._writes.items():
            fields[id] = fields.get(id, {}) | write["fields"]
        found = filter(None, map(records.read_entry, fields.values()))
        return {entry.id: entry for entry in sorted(found, key=lambda entry: -entry.created)}

    def listed(self) -> list[Entry]:
        return [entry for entry in self.entries().values() if not entry.deleted]

    def writes(self) -> list[dict[str, Any]]:
        return list(self._writes.values())

    def is_writing(self, id: str) -> bool:
        return id in self._writes

    def apply_report(self, report: dict[str, Any]) -> None:
        """Adopt the browser's entries, and drop the writes that it confirms (up to `done`)."""
        self.has_reported = True
        found = filter(None, map(records.read_entry, report["entries"]))
        self._stored = {entry.id: entry for entry in found}
        self._writes = {
            id: write for id, write in self._writes.items() if write["number"] > report["done"]
        }
        self.unsaved, self.storage_error = report.get("unsaved", []), report.get("storageError")

    def add(
        self, network: Network, options: Options, unlimited: tuple[Arc, ...], *, reuse: bool
    ) -> Entry:
        """Add an entry. With `reuse`, return the existing entry of an equal network instead."""
        body, digest = records.pack(network, unlimited)
        numbered = re.compile(rf"{re.escape(network.name)}( \d+)?")
        same = [
            entry
            for entry in self.listed()
            if entry.digest == digest and numbered.fullmatch(entry.name)
        ]
        if reuse and same:
            return min(same, key=lambda entry: entry.name)
        name, size = self.unused_name(network.name), size_of(network)
        entry = Entry(
            id=secrets.token_hex(6),
            name=name,
            digest=digest,
            size=size,
            settings=settings_of(options),
            created=time.time(),
            version=records.version_of(body),
        )
        self._write(entry.id, asdict(entry), body=body)
        return entry

    def save(self, entry: Entry, network: Network, unlimited: tuple[Arc, ...]) -> Entry:
        """Replace the network. If another tab has changed it since `entry`, both are kept."""
        body, digest = records.pack(network, unlimited)
        version = records.version_of(body)
        saved = replace(entry, digest=digest, size=size_of(network), deleted=None, version=version)
        base = self._writes.get(entry.id, {}).get("base", entry.digest)
        self._write(entry.id, asdict(saved), body=body, base=base)
        return saved

    def change(self, id: str, **fields: Any) -> None:
        entry = self.entries().get(id)
        if entry and replace(entry, **fields) != entry:
            self._write(id, fields)

    def duplicate(self, entry: Entry) -> None:
        name = self.unused_name(f"{entry.name} (copy)")
        copy = replace(entry, id=secrets.token_hex(6), name=name, created=time.time())
        self._write(copy.id, asdict(copy), copyOf=entry.id)

    def unused_name(self, name: str) -> str:
        return unused_name(name, {entry.name for entry in self.listed()})

    def _write(self, id: str, fields: dict[str, Any], **more: str) -> None:
        earlier = self._writes.pop(id, {"fields": {}})
        latest = {"id": id, "number": next(self._numbers), "fields": earlier["fields"] | fields}
        self._writes[id] = earlier | latest | more
