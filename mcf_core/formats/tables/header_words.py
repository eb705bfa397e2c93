"""The words that headers are made of, in lower case, without accents and run together."""

from __future__ import annotations

import re


def _with_node_words(words: str) -> str:
    """Each word alone and joined to a word for node, as in `from_node` and `nodo_origen`."""
    after = "node nodeid id name nodename vertex zone city point station knoten zoneid taz nodo "
    after += "noeud no knoop"
    before = "node nodo nodode nododi noeud noeudde noeudd no sommet sommetde sommetd"
    return " ".join(
        spelling
        for word in words.split()
        for spelling in (
            word,
            *(word + each for each in after.split()),
            *(each + word for each in before.split()),
        )
    )


_FROM = _with_node_words(
    "tail from source src origin orig start init initial begin von quelle origen origem origine "
    "depart debut desde inicio inicial sorgente partenza ursprung anfang herkomst oorsprong zrodło "
    "poczatek odkud zdroj откуда"
)
_TO = _with_node_words(
    "head to target sink destination dest dst end term terminal final nach ziel destino "
    "destinazione arrivee fin hasta fim arrivo pozzo senke ende bestemming cel koniec kam cil куда "
    "extremite"
)
_FROM += " sources ozoneid ozone onodeid otaz"
_TO += " sinks dzoneid dzone dnodeid dtaz"
_FOREIGN_CAPACITY = (
    "kapazitat kapazitaet capacite capacidad capacidade capaciteit capacita kapacitet kapasitet "
    "kapacita kapacitas kapasiteetti kapasite capacitate przepustowosc pojemnosc kap емкость "
    "пропускнаяспособность χωρητικοτητα"
)
_FOREIGN_TIME = (
    "fahrzeit fahrtzeit reisezeit zeit dauer duree temps tiempo tempo durata duracion duracao "
    "reistijd tijd czas cas restid tid timp aika ido время χρονος"
)
# The spellings of each role, in order of preference.
SYNONYMS = {
    "id": "id arcid edgeid linkid arc edge link arcname linkname edgename name",
    "tail": _FROM,
    "head": _TO,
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
    "voies nombredevoies carriles faixas corsie rijstroken",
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
    "source": _FROM,
    "sink": _TO,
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
# Patterns for headers that may mean a role, the likeliest first. They are used, with a notice, if
# no header names the role. The first pattern may be any word of a header, the others the whole.
LOOSE_SYNONYMS = {
    "capacity": f"capacity|cap|{_FOREIGN_CAPACITY.replace(' ', '|')} "
    "weight|gewicht|poids|peso value limit max bw u c w",
    "transit": rf"transit|time|fftt\d?|duration|minutes|mins|{_FOREIGN_TIME.replace(' ', '|')} "
    "travel t t0 tt",
    "demand": "demand|volume|trips flow value weight size d",
}

# Headers that name the two ends only as a pair, since each alone could mean anything.
_SHORT_PAIRS = (
    "u v,i j,v w,a b,s t,o d,node node,node neighbor,node neighbour,de a,de para,de vers,da a,"
    "van naar,od do,z do,fra til,fran till,от до,из в,απο προς,honnan hova,mista mihin,dela la"
)
_PLACES = "node nodeid vertex end endpoint point city site station junction bus knoten"
# Further pairs differ only in counting, as `Vertex1, Vertex2` and `a_node, b_node` do.
ADJACENT_ENDS = {*_SHORT_PAIRS.split(",")} | {
    pair
    for place in _PLACES.split()
    for one, other in ("12", "ab", "az", "ij", "uv")
    for pair in (f"{place}{one} {place}{other}", f"{one}{place} {other}{place}")
}
# In a row with another known header, these pairs need not stand side by side.
ENDS_ANYWHERE = [("u", "v"), ("v1", "v2"), ("n1", "n2"), ("id1", "id2")]
ENDS_ANYWHERE += [(a, b) for a, b in map(str.split, sorted(ADJACENT_ENDS)) if len(a) > 1 and a != b]

FORWARD = {"ab", "ij", "uv", "ft", "forward", "forwards", "fwd"}
BACKWARD = {"ba", "ji", "vu", "tf", "backward", "backwards", "bwd", "back", "return", "opposite"}
BACKWARD |= {"reverse", "reversed", "rev", "ruck", "gegen", "gegenrichtung"}
BACKWARD |= {"retour", "inverse", "inversa"}
LOWER_BOUND = re.compile(
    r"(min|minimum|lower|low|least)(capacity|cap|flow|bound|limit)?|lb|l|untergrenze"
    r"|(capacity|cap|flow)(min|minimum|lower|lb)"
    r"|min(imale?|dest)?[ck]apa[cz]i[td]\w*|[ck]apa[cz]i[td][aeidt]{1,3}min(ima|imale)?"
)
COMMODITY_CLASS = re.compile(
    r"k|(vehicle|user|traffic)(class|type)|(commodity|product|cargo|freight)(type|no)?|produkt"
)
CLOSED = re.compile(
    r"\b(closed|closures?|closings?|disabled|blocked|outages?|gesperrt|sperrung(en)?|fermee?"
    r"|fermetures?|cerrad[ao]|cierres?|chius[ao]|chiusur[ae]|fechad[ao]|gesloten)\b"
)
OPEN = re.compile(r"\b(active|enabled|open|available)\b")
# A moment or a stretch of the day, as opposed to the time that an arc takes.
PERIOD = re.compile(
    r"(time)?(period|step|slot|interval|stamp|window|ofday|day)(id)?|hour|week|month|year|date|tod"
    r"|(start|end|departure|arrival|begin)time|time(start|end)|departure|periode|zeitraum"
    r"|shift|season|quarter|validfrom"
)

_TIMES = {
    "step": "step steps timestep timesteps",
    "ms": "ms msec millisecond milliseconds",
    "s": "s sec secs second seconds seg sek sekunde sekunden seconde secondes segundo segundos "
    "secondi",
    "min": "min mins minute minutes minuten minuto minutos minuti minut minuter",
    "h": "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur uren godz",
    "day": "d day days tag tage jour jours dia dias giorno giorni dag dagen",
}
TIME_UNITS = {word: unit for unit, words in _TIMES.items() for word in words.split()}
_LENGTHS = {
    "m": "m meter meters metre metres",
    "km": "km kilometer kilometers kilometre kilometres",
    "ft": "ft foot feet",
    "mi": "mi mile miles",
}
LENGTH_UNITS = {word: unit for unit, words in _LENGTHS.items() for word in words.split()}
_OTHER_UNIT_WORDS = (
    "in per p pro par por en em veh vehicles vehicle vhc cars pcu pce persons people pax units "
    "unit t tons tonnes kg m3 l mw vph bps kbps mbps gbps mbit gbit mb gb deg kph kmh mph mps lane "
    "ln vphpl pcphpl"
)
# Words that may follow a role's name, as in `capacity_veh_per_h`, except those with other meanings.
UNIT_WORDS = {*TIME_UNITS, *LENGTH_UNITS, *_OTHER_UNIT_WORDS.split()}
UNIT_WORDS -= {"tag", "std", "timestep", "timesteps"}
