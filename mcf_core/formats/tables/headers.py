"""Which column plays which role, judged by its header."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from mcf_core.formats.options import ROLES
from mcf_core.formats.tables.cells import is_number


def _ends(words: str) -> list[str]:
    kinds = ("", "node", "nodeid", "id", "name", "nodename", "vertex", "zone", "city", "point")
    return [
        spelling
        for word in words.split()
        for spelling in (*(word + kind for kind in (*kinds, "station", "knoten")), "node" + word)
    ]


_FROM = _ends("tail from source src origin orig start init initial begin von quelle origen")
_TO = _ends("head to target sink destination dest dst end term terminal final nach ziel destino")
# Each list is in order of preference.
_SYNONYMS = {
    "id": "id arcid edgeid linkid arc edge link arcname linkname edgename name",
    "tail": " ".join(_FROM),
    "head": " ".join(_TO),
    "capacity": "capacity cap capacities maxcapacity maximumcapacity arccapacity linkcapacity "
    "edgecapacity upper upperbound ub maxflow bandwidth linkspeedraw throughput "
    "kapazitat kapazitaet capacite capacidad capacidade capaciteit",
    "transit": "transit transittime traveltime traversaltime freeflowtime fftt fft time tau τ "
    "duration delay latency leadtime minutes hours seconds fahrzeit zeit dauer duree temps tiempo",
    "two_way": "twoway bidirectional undirected bothways",
    "name": "name commodity commodityname commodityid id demandid",
    "source": " ".join(_FROM),
    "sink": " ".join(_TO),
    "demand": "demand demands demandvalue amount quantity quant qty trips volume bedarf nachfrage "
    "menge demande demanda",
    "node": "node nodeid id nodename name vertex nodes knoten label",
    "x": "x xcoord xcoordinate posx xpos longitude lon lng long easting",
    "y": "y ycoord ycoordinate posy ypos latitude lat northing",
    "storage": "storage holdover",
    "through": "through thru throughtraffic",
}
_RANK = {
    role: {word: rank for rank, word in enumerate(words.split())}
    for role, words in _SYNONYMS.items()
}
# Headers that only may mean the role: taken when there is nothing better, and with a notice.
_LOOSE = {
    "capacity": ("capacity", "weight", "value", "limit", "max", "bw", "u", "c", "w"),
    "transit": ("transit", "travel", "t", "tt"),
    "demand": ("demand", "flow", "value", "weight", "size", "d"),
}
_PAIRS = ("u v", "i j", "v w", "a b", "s t", "o d", "node1 node2", "nodea nodeb", "anode bnode")
_UNITS = (
    "in per p veh vehicles vehicle cars pcu pce persons people pax units unit t tons tonnes kg m3 "
    "l mw ms s sec secs second seconds min mins minute minutes h hr hrs hour hours d day days step "
    "steps vph bps kbps mbps gbps mbit gbit mb gb deg m km"
)
_UNIT_WORDS = frozenset(_UNITS.split())


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    """'Capacité (veh/h)' and 'srcNodeId' as plain lower-case words."""
    plain = "".join(
        letter
        for letter in unicodedata.normalize("NFKD", header)
        if not unicodedata.combining(letter)
    )
    return tuple(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).lower()))


@lru_cache(maxsize=4096)
def _spellings(header: str) -> tuple[str, ...]:
    """The header run together: whole, then with less and less of a unit at its end."""
    words = list(words_of(re.split(r"(?<=.)[(\[{]", header)[0]))
    spellings = ["".join(words)]
    while len(words) > 1 and words.pop() in _UNIT_WORDS:
        spellings.append("".join(words))
    return tuple(spellings)


def names_unit(text: str) -> bool:
    return any(len(word) > 1 and word in _UNIT_WORDS for word in words_of(text[:100]))


def candidates(headers: Sequence[str], role: str) -> list[str]:
    """The headers that name `role`, the best first."""
    ranks = _RANK[role]
    ranked = [
        (ranks[spelling], header)
        for header in headers
        for spelling in _spellings(header[:100])
        if spelling in ranks
    ]
    return list(dict.fromkeys(header for _, header in sorted(ranked, key=lambda pair: pair[0])))


def named_roles(headers: Sequence[str], kind: str) -> dict[str, str]:
    """The header of each role of `kind` that some header names."""
    found = {role: best[0] for role in ROLES[kind] if (best := candidates(headers, role))}
    first, second = ROLES[kind][1:3]
    if kind != "nodes" and first not in found and second not in found:
        for one, other in pairwise(headers):
            pair = " ".join(_spellings(header[:100])[0] for header in (one, other))
            # Alone, `a,b` is more likely an arc than a header.
            if pair in _PAIRS and (found or len(headers) > 2 or len(pair) > 3):
                return found | {first: one, second: other}
    return found


def loose_match(headers: Sequence[str], role: str) -> str | None:
    """The one header that may well mean `role`, if there is just one."""
    for position, word in enumerate(_LOOSE.get(role, ())):
        fits = [
            header
            for header in headers
            if word in (words_of(header[:100]) if position == 0 else _spellings(header[:100]))
        ]
        if fits:
            return fits[0] if len(fits) == 1 else None
    return None


def header_score(row: Sequence[object]) -> int:
    """How many roles a row names if it reads as a header, else 0."""
    texts = [cell for cell in row[:200] if isinstance(cell, str) and cell.strip()]
    if [text.strip().lower() for text in texts] == ["setting", "value"]:
        return 2
    score = max(len(named_roles(texts, kind)) for kind in ROLES)
    # `Start,End,5` is an arc between two nodes so named.
    needed = 3 if any(map(is_number, row[:200])) else 2
    return score if score >= needed else 0
