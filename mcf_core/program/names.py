"""Users' names, reduced to the letters and digits that LP and MPS files allow."""

import re
from collections import Counter
from collections.abc import Sequence

from mcf_core.contraflow import ReversedArc
from mcf_core.network import Network
from mcf_core.support.phrases import without_accents

_MOST_LETTERS = 20


class ProgramNames:
    """A word per commodity, node and arc. Joined by underscores, words make unique names."""

    def __init__(self, network: Network) -> None:
        given = {
            "commodity": [each.name for each in network.commodities],
            "node": [each.id for each in network.nodes],
        }
        words = {kind: _words(names, kind) for kind, names in given.items()}
        self.commodities, self.nodes = words["commodity"], words["node"]
        # As (kind, word, the user's name), where the word is not the name itself.
        self.changed = [
            (kind, word, name)
            for kind in given
            for word, name in zip(words[kind], given[kind], strict=True)
            if word != name
        ]
        node_word = dict(zip(given["node"], self.nodes, strict=True))
        ends = [f"{node_word[arc.tail]}_to_{node_word[arc.head]}" for arc in network.arcs]
        for place, arc in enumerate(network.arcs):
            if isinstance(arc, ReversedArc):
                ends[place] += "_reversed_lanes"
        parallel = Counter(ends)
        self.arcs = []
        ids = _words([arc.id for arc in network.arcs], "arc")
        for arc, its_ends, word in zip(network.arcs, ends, ids, strict=True):
            if parallel[its_ends] == 1:
                self.arcs.append(its_ends)
                continue
            self.arcs.append(f"{its_ends}_{word}")
            if word != arc.id:
                self.changed.append(("arc", word, arc.id))


def _words(names: Sequence[str], kind: str) -> list[str]:
    """Distinct words of ASCII letters and digits. A name that is such a word stays as it is."""
    wanted = [_word(name) or f"{kind}{place}" for place, name in enumerate(names, 1)]
    taken = {word for word, name in zip(wanted, names, strict=True) if word == name}
    words = []
    for place, (word, name) in enumerate(zip(wanted, names, strict=True), 1):
        while word != name and word in taken:
            word += f"n{place}"
        taken.add(word)
        words.append(word)
    return words


def _word(name: str) -> str:
    """A name as one word of ASCII letters and digits: 'Zürich main' becomes 'ZurichMain'."""
    first, *others = re.split("[^A-Za-z0-9]+", without_accents(name))
    return (first + "".join(part[:1].upper() + part[1:] for part in others))[:_MOST_LETTERS]
