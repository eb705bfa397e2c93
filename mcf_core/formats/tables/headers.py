"""Which column plays which role, judged by its header."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from mcf_core.formats.options import BASIC_ROLES, ROLES
from mcf_core.formats.tables.cells import is_number, number_in


def _ends(words: str) -> list[str]:
    kinds = ["", "node", "nodeid", "id", "name", "nodename", "vertex", "zone", "city", "point"]
    kinds += ["station", "knoten", "zoneid", "taz", "nodo", "noeud", "no", "knoop"]
    nodes = ["node", "nodo", "nodode", "nododi", "noeud", "noeudde", "noeudd", "no"]
    return [
        spelling
        for word in words.split()
        for spelling in (*(word + kind for kind in kinds), *(node + word for node in nodes))
    ]


_FROM = _ends("tail from source src origin orig start init initial begin von quelle origen")
_TO = _ends("head to target sink destination dest dst end term terminal final nach ziel destino")
_FROM += _ends(
    "origem origine depart debut desde inicio inicial sorgente partenza ursprung anfang herkomst"
)
_FROM += _ends("oorsprong zrodło poczatek odkud zdroj откуда")
_TO += _ends("destinazione arrivee fin hasta fim arrivo pozzo senke ende bestemming cel koniec")
_TO += _ends("kam cil куда extremite")
_FROM += ["sources", "ozoneid", "ozone", "onodeid", "otaz"]
_TO += ["sinks", "dzoneid", "dzone", "dnodeid", "dtaz"]
_FOREIGN_CAPACITY = (
    "kapazitat kapazitaet capacite capacidad capacidade capaciteit capacita kapacitet kapasitet "
    "kapacita kapacitas kapasiteetti capacitate przepustowosc pojemnosc kap емкость "
    "пропускнаяспособность χωρητικοτητα"
)
_FOREIGN_TIME = (
    "fahrzeit fahrtzeit reisezeit zeit dauer duree temps tiempo tempo durata duracion duracao "
    "reistijd tijd czas cas restid tid timp aika ido время χρονος"
)
# Each list is in order of preference.
_SYNONYMS = {
    "id": "id arcid edgeid linkid arc edge link arcname linkname edgename name",
    "tail": " ".join(_FROM),
    "head": " ".join(_TO),
    "capacity": "capacity cap capacities maxcapacity maximumcapacity arccapacity linkcapacity "
    "edgecapacity totalcapacity capacitymax capmax maxcap lanecapacity capacityperlane lanecap "
    "upper upperbound ub maxflow bandwidth linkspeedraw throughput " + _FOREIGN_CAPACITY,
    "transit": "transit transittime traveltime traversaltime freeflowtime fftt fft time tau τ "
    "vdffftt vdffftt1 duration delay latency leadtime "
    "minutes hours seconds tempsdeparcours tempsdetrajet tiempodeviaje tempodeviagem "
    "tempodipercorrenza czasprzejazdu " + _FOREIGN_TIME,
    "direction": "directed isdirected oneway isoneway unidirectional direction dir "
    "directionality linkdirection flowdirection richtung einbahn einbahnstraße einbahnstrasse "
    "sens sensunique sentidounico sensounico eenrichting",
    "two_way": "twoway istwoway bidirectional isbidirectional bidir undirected isundirected "
    "bothways bothdirections symmetric",
    "lanes": "lanes numberoflanes numlanes nlanes nolanes lanecount permlanes spuren fahrstreifen "
    "voies carriles faixas corsie rijstroken",
    "length": "length linklength distance dist len lange laenge longueur lunghezza comprimento "
    "distancia distanza entfernung lengte afstand długosc",
    "speed": "freespeed freeflowspeed ffs speed speedlimit maxspeed velocity geschwindigkeit "
    "vitesse velocidad velocidade velocita snelheid predkosc",
    "period": "period step timestep timeperiod periodid theta θ periode periodo first firststep "
    "fromstep startstep firstperiod fromperiod startperiod validfrom timeslot slot interval",
    "last": "last laststep tostep endstep untilstep lastperiod toperiod endperiod validto "
    "validuntil",
    "schedule": "schedule",
    "reversible": "reversible isreversible",
    "priority": "priority prio prioritat priorite prioridad prioridade priorita prioriteit",
    "name": "name commodity commodityname commodityid id demandid",
    "source": " ".join(_FROM),
    "sink": " ".join(_TO),
    "demand": "demand demands demandvalue amount quantity quant qty trips volume bedarf nachfrage "
    "menge demande demanda domanda quantite cantidad quantidade quantita vraag popyt "
    "poptavka спрос",
    "node": "node nodeid id nodename name vertex nodes knoten label location place site nodo noeud "
    "sommet vertice knoop wezeł uzel узел",
    "x": "x xcoord xcoordinate posx xpos longitude lon lng long easting",
    "y": "y ycoord ycoordinate posy ypos latitude lat northing",
    "storage": "storage holdover",
    "through": "through thru throughtraffic",
    "zone": "zoneid zone taz",
    "supply": "supply supplies netsupply supplydemand balance netflow inflow production angebot "
    "offre oferta offerta aanbod podaz evacuees quantity qty amount",
    "need": "need demand netdemand requirement consumption bedarf nachfrage demande demanda "
    "domanda vraag popyt",
    "commodity": "commodity commodityid commodityname product productid good goods item material",
}
_RANK = {
    role: {word: rank for rank, word in enumerate(words.split())}
    for role, words in _SYNONYMS.items()
}
# Headers that only may mean the role: taken when there is nothing better, and with a notice.
_LOOSE = {
    "capacity": (
        "|".join(["capacity", "cap", *_FOREIGN_CAPACITY.split()]),
        "weight|gewicht|poids|peso",
        "value",
        "limit",
        "max",
        "bw",
        "u",
        "c",
        "w",
    ),
    "transit": (
        "|".join(["transit|time|fftt\\d?|duration|minutes|mins", *_FOREIGN_TIME.split()]),
        "travel",
        "t",
        "t0",
        "tt",
    ),
    "demand": ("demand|volume|trips", "flow", "value", "weight", "size", "d"),
}
_PAIRS = {"u v", "i j", "v w", "a b", "s t", "o d", "node node", "node neighbor", "node neighbour"}
# From and to in other languages. Alone, these short words could mean anything.
_PAIRS |= {
    "de a",
    "de para",
    "de vers",
    "da a",
    "van naar",
    "od do",
    "z do",
    "fra til",
    "fran till",
    "от до",
    "απο προς",
    "honnan hova",
    "mista mihin",
    "dela la",
}
_PLACES = "node nodeid vertex end endpoint point city site station junction bus knoten"
# Two headers that differ only in counting, as `Vertex1, Vertex2` and `a_node, b_node` do.
_PAIRS |= {
    pair
    for place in _PLACES.split()
    for one, other in ("12", "ab", "az", "ij", "uv")
    for pair in (f"{place}{one} {place}{other}", f"{one}{place} {other}{place}")
}
# Beside a known header, these need not stand side by side.
_PAIRS_ANYWHERE = [("u", "v"), ("v1", "v2"), ("n1", "n2"), ("id1", "id2")]
_PAIRS_ANYWHERE += [(a, b) for a, b in map(str.split, sorted(_PAIRS)) if len(a) > 1 and a != b]
_OF_A_NODE = ("supply", "need", "zone", "capacity")
_FORWARD = {"ab", "ij", "uv", "ft", "forward", "forwards", "fwd"}
_BACKWARD = {"ba", "ji", "vu", "tf", "backward", "backwards", "bwd", "back", "return", "opposite"}
_BACKWARD |= {"reverse", "reversed", "rev", "ruck", "gegen"}
_LOWER_BOUND = re.compile(
    r"(min|minimum|lower|low|least)(capacity|cap|flow|bound|limit)?|lb|l|untergrenze"
    r"|(capacity|cap|flow)(min|minimum|lower|lb)"
    r"|min(imale?|dest)?[ck]apa[cz]i[td]\w*|[ck]apa[cz]i[td][aeidt]{1,3}min(ima|imale)?"
)
# A moment or a stretch of the day, as opposed to the time that an arc takes.
_PERIOD = re.compile(
    r"(time)?(period|step|slot|interval|stamp|window|ofday|day)(id)?|hour|week|month|year|date|tod"
    r"|(start|end|departure|arrival|begin)time|time(start|end)|departure|periode|zeitraum"
    r"|shift|season|quarter|validfrom"
)
_UNITS = (
    "in per p veh vehicles vehicle cars pcu pce persons people pax units unit t tons tonnes kg m3 "
    "l mw ms s sec secs second seconds min mins minute minutes h hr hrs hour hours d day days step "
    "steps vph bps kbps mbps gbps mbit gbit mb gb deg m km "
    "meter meters metre metres mi mile miles ft feet kph kmh mph mps vhc lane ln vphpl pcphpl "
    "pro par por en em stunde stunden minuten sekunden heure heures secondes hora horas minutos "
    "segundos ora ore minuti secondi uur uren"
)
_UNIT_WORDS = frozenset(_UNITS.split())


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    """'Capacité (veh/h)' and 'srcNodeId' as plain lower-case words."""
    letters = "".join(
        letter
        for letter in unicodedata.normalize("NFKD", header)
        if not unicodedata.combining(letter)
    )
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", letters).lower().replace("œ", "oe")
    # A direction, however it is written, becomes the word `ab` or `ba`.
    spaced = re.sub(r"(?<![a-z])([ab])[\W_]{0,3}(?:to)?[\W_]{1,3}([ab])(?![a-z])", r"\1\2", spaced)
    spaced = re.sub(r"to[\W_]from$", "ba", re.sub(r"(?<=.)from[\W_]to$", "ab", spaced))
    spaced = re.sub(r"^(ab|ba|rev|ruck|gegen)(?=[ck]ap|time|lanes|speed)", r"\1 ", spaced)
    return tuple(re.findall(r"[^\W_]+", spaced))


def plain(header: str) -> str:
    """'Lower bound' as 'lowerbound'."""
    return "".join(words_of(header[:100]))


def spoken(role: str) -> str:
    return role.replace("reverse_", "reverse ").replace("_", "-")


def is_backward(header: str) -> bool:
    """Whether a header speaks of a link's other direction, as `capacity_ba` does."""
    return not _BACKWARD.isdisjoint(words_of(header[:100]))


def names_direction(text: str) -> bool:
    return bool(words := words_of(text[:100])) and (_FORWARD | _BACKWARD).issuperset(words)


def is_lower_bound(header: str) -> bool:
    """`capacity_min` is one, and `capacity/min` is a rate."""
    if re.search(r"/\s*min", header):
        return False
    return any(map(_LOWER_BOUND.fullmatch, (plain(header), *_spellings(header[:100]))))


def is_period(header: str) -> bool:
    return bool(_PERIOD.fullmatch(_spellings(header[:100])[0]))


@lru_cache(maxsize=4096)
def _spellings(header: str) -> tuple[str, ...]:
    """The header run together: without a direction, then with less and less of its unit."""
    words = list(words_of(re.split(r"(?<=.)[(\[{]", header)[0]))
    words = [word for word in words if word not in _FORWARD | _BACKWARD] or words
    spellings = ["".join(words)]
    while len(words) > 1 and words.pop() in _UNIT_WORDS:
        spellings.append("".join(words))
    return tuple(spellings)


def names_unit(text: str) -> bool:
    return any(len(word) > 1 and word in _UNIT_WORDS for word in words_of(text[:100]))


def _names_a_step(header: str, role: str) -> bool:
    whole = _spellings(header[:100])[0]
    return role != "transit" and (whole in _RANK["period"] or whole in _RANK["last"])


def candidates(headers: Sequence[str], role: str) -> list[str]:
    """The headers that name `role`, the best first."""
    ranks = _RANK[role.removeprefix("reverse_")]
    ranked = [
        (is_lower_bound(header), ranks[spelling], position, header)
        for position, header in enumerate(headers)
        # In `from_step`, the last word is no unit, and the first does not name a node.
        for spelling in _spellings(header[:100])[: 1 if _names_a_step(header, role) else None]
        if spelling in ranks and is_backward(header) == role.startswith("reverse_")
    ]
    return list(dict.fromkeys(header for *_, header in sorted(ranked)))


def named_roles(headers: Sequence[str], kind: str, *, basic: bool = False) -> dict[str, str]:
    """The header of each role of `kind` that some header names."""
    roles = BASIC_ROLES[kind] if basic else ROLES[kind]
    found = {role: best[0] for role in roles if (best := candidates(headers, role))}
    first, second = roles[1:3]
    if kind != "nodes" and first not in found and second not in found:
        for one, other in pairwise(headers):
            pair = " ".join(_spellings(header[:100])[0] for header in (one, other))
            # Alone, `a,b` is more likely an arc than a header.
            if pair in _PAIRS and (found or len(headers) > 2 or len(pair) > 3):
                return found | {first: one, second: other}
        spelt = {_spellings(header[:100])[0]: header for header in headers} if found else {}
        for one, other in _PAIRS_ANYWHERE if spelt else ():
            if one in spelt and other in spelt:
                return found | {first: spelt[one], second: spelt[other]}
    return found


def loose_match(headers: Sequence[str], role: str) -> str | None:
    """The one header that may well mean `role`, if there is just one."""
    backward = role.startswith("reverse_")
    headers = [
        header
        for header in headers
        if is_backward(header) == backward and not is_lower_bound(header) and not is_period(header)
    ]
    for position, pattern in enumerate(_LOOSE.get(role.removeprefix("reverse_"), ())):
        parts = words_of if position == 0 else _spellings
        fits = [
            header
            for header in headers
            if any(re.fullmatch(pattern, part) for part in parts(header[:100]))
        ]
        if fits:
            return fits[0] if len(fits) == 1 else None
    return None


def header_score(row: Sequence[object]) -> int:
    """How many roles a row names if it reads as a header, else 0."""
    texts = [cell for cell in row[:200] if isinstance(cell, str) and cell.strip()]
    if [text.strip().lower() for text in texts] == ["setting", "value"]:
        return 2
    score = max(len(named_roles(texts, kind, basic=True)) for kind in ROLES)
    if candidates(texts, "node") and any(candidates(texts, role) for role in _OF_A_NODE):
        score = max(score, 2)
    if len(row) == len(texts) == 2 and plain(texts[1]) in ("supply", "need", "demand"):
        score = 2
    # `Start,End,5` is an arc between two nodes so named, but `from,to,0,1,2` numbers its columns.
    numbers = [number_in(cell) for cell in row[:200] if is_number(cell)]
    needed = 2 if not numbers or numbers[:3] in ([0, 1, 2], [1, 2, 3]) else 3
    return score if score >= needed else 0
