"""Undo and redo of edits, whether on the canvas, on the map or in the tables."""

from dataclasses import dataclass, field

from mcf_core.network import Arc, Network
from mcf_core.ui.own.records import Entry

_MAX_UNDO_STEPS = 200
_MAX_STORED_NODES_AND_ARCS = 500_000


@dataclass(frozen=True)
class Version:
    """A snapshot for undo. `entry` is None for a gallery example or an empty drawing."""

    network: Network
    entry: Entry | None
    unlimited: tuple[Arc, ...]


@dataclass
class History:
    past: list[Version] = field(default_factory=list)
    future: list[Version] = field(default_factory=list)

    def record(self, before: Version) -> None:
        """Push the version that an edit replaces. A large network keeps fewer, to save memory."""
        items = 1 + len(before.network.arcs) + len(before.network.nodes)
        steps = min(_MAX_UNDO_STEPS, max(1, _MAX_STORED_NODES_AND_ARCS // items))
        self.past, self.future = [*self.past, before][-steps:], []

    def undo(self, current: Version) -> Version | None:
        """The version before `current`, or None if there is nothing to undo."""
        return _pop_and_push(self.past, self.future, current)

    def redo(self, current: Version) -> Version | None:
        """The version that the last undo left, or None if there is nothing to redo."""
        return _pop_and_push(self.future, self.past, current)


def _pop_and_push(source: list[Version], target: list[Version], current: Version) -> Version | None:
    if not source:
        return None
    target.append(current)
    return source.pop()
