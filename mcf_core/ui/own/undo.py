"""Undo and redo of edits, whether on the canvas, on the map or in the tables."""

from dataclasses import dataclass, field

from mcf_core.network import Arc, Network
from mcf_core.ui.own.records import Entry

_MOST_STEPS = 200
_MOST_ITEMS = 500_000


@dataclass(frozen=True)
class Version:
    """A network as it was. An example, or an empty drawing, has no entry in the user's list."""

    network: Network
    entry: Entry | None
    unlimited: tuple[Arc, ...]


@dataclass
class History:
    past: list[Version] = field(default_factory=list)
    future: list[Version] = field(default_factory=list)

    def record(self, before: Version) -> None:
        """Note what an edit replaces. A large network has fewer steps, to spare the server."""
        items = 1 + len(before.network.arcs) + len(before.network.nodes)
        steps = min(_MOST_STEPS, max(1, _MOST_ITEMS // items))
        self.past, self.future = [*self.past, before][-steps:], []

    def travel(self, now: Version, *, back: bool) -> Version | None:
        source, target = (self.past, self.future) if back else (self.future, self.past)
        if not source:
            return None
        target.append(now)
        return source.pop()
