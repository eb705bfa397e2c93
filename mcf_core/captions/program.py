"""The path form and its dual in LaTeX, with the numbers of one problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import pandas as pd

from mcf_core.captions.names import amount, arc_name, commodity_label
from mcf_core.network import Network
from mcf_core.program.path_form import Constraint, PathForm, Trip
from mcf_core.results import tidy
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_latex
from mcf_core.support.phrases import shortened

_TERMS_A_LINE = 5
_MOST_LETTERS = 26


@dataclass(frozen=True)
class Typeset:
    """Three formulas in LaTeX, and a table of what each variable f stands for."""

    primal: str
    dual: str
    proof: str
    trips: pd.DataFrame


def typeset(optimum: Solution, form: PathForm) -> Typeset:
    """Each constraint stands beside the value of its variable in the other program."""
    network, timed = optimum.network, optimum.horizon is not None

    def tex(value: float) -> str:
        return _number(network, value)

    limited = [_what_it_limits(network, each, timed) for each in form.constraints]
    travelling = [_who_travels(network, form, trip, timed) for trip in form.trips]
    capacities = [
        rf"{_sum(_variables('f', each.trips), _room_beside(limited))} & \le {tex(each.limit)}"
        + _remark(words, f"p_{{{row}}}", tex(each.price))
        for row, (each, words) in enumerate(zip(form.constraints, limited, strict=True), 1)
    ]
    costs = [
        rf"{_sum(_variables('p', form.constraints_of(place)), _room_beside(travelling))} & \ge 1"
        + _remark(words, f"f_{{{place + 1}}}", tex(form.flows[place]))
        for place, words in enumerate(travelling)
    ]
    worth = [rf"{tex(each.limit)}\,p_{{{row}}}" for row, each in enumerate(form.constraints, 1)]
    sent = [tex(flow) for flow in form.flows if flow]
    paid = [
        rf"{tex(each.limit)} \cdot {tex(each.price)}" for each in form.constraints if each.price
    ]
    return Typeset(
        _program("maximise", _variables("f", range(len(form.trips))), capacities, "f"),
        _program("minimise", worth, costs, "p"),
        rf"\underbrace{{{_sum(sent, 7)}}}_{{\text{{what the paths carry}}}}"
        rf" \;=\; {tex(optimum.value)} \;=\; "
        rf"\underbrace{{{_sum(paid)}}}_{{\text{{each limit at its price}}}}",
        _trip_table(network, form, timed),
    )


def _program(aim: str, objective: Sequence[str], rows: Sequence[str], variable: str) -> str:
    lines = r" \\ ".join([*rows, rf"\text{{every }} {variable} & \ge 0"])
    return (
        rf"\small \begin{{array}}{{l}} \textbf{{{aim}}} \quad {_sum(objective)} \\[6pt]"
        rf" \textbf{{subject to}} \\ \begin{{array}}{{rlll}} {lines} \end{{array}} \end{{array}}"
    )


def _room_beside(remarks: Sequence[str]) -> int:
    """How many terms fit on a line with these remarks, in half the width of a page."""
    return _TERMS_A_LINE if max(map(len, remarks)) <= 18 else 3


def _remark(words: str, variable: str, value: str) -> str:
    """Values of 0 are grey, so that those which make the proof stand out."""
    text = r" \to ".join(rf"\text{{{for_latex(part)}}}" for part in words.split("→"))
    solved = f"{variable} = {value}"
    if value == "0":
        solved = rf"\textcolor{{gray}}{{{solved}}}"
    return rf" & \textcolor{{gray}}{{\footnotesize {text}}} & {solved}"


def _what_it_limits(network: Network, constraint: Constraint, timed: bool) -> str:
    if constraint.arc is None:
        return f"demand of {commodity_label(network, constraint.commodity or 0)}"
    name = arc_name(network, constraint.arc)
    return f"{name}, step {constraint.step}" if timed else name


def _who_travels(network: Network, form: PathForm, trip: Trip, timed: bool) -> str:
    """Its commodity and departure; and its wait or its way, if another trip has the same two."""
    name, departure = commodity_label(network, trip.commodity), trip.copies[0][0]
    words = f"{name} at step {departure}" if timed else name
    starts = [(each.commodity, each.copies[0][0]) for each in form.trips]
    stops = [network.arcs[arc].tail for _, arc in trip.copies[1:]]
    if starts.count((trip.commodity, departure)) == 1 or not stops:
        return words
    crossing = sum(network.arcs[arc].transit for _, arc in trip.copies[:-1])
    waited = trip.copies[-1][0] - departure - crossing if timed else 0
    longer = f"{words}, waits {waited}" if waited else f"{words} via {', '.join(stops)}"
    return longer if len(longer) <= _MOST_LETTERS else words


def _variables(letter: str, places: Sequence[int]) -> list[str]:
    """Counted from 1. Five or more in a row are written with dots."""
    terms = []
    for _, run in groupby(enumerate(places), lambda pair: pair[1] - pair[0]):
        names = [f"{letter}_{{{place + 1}}}" for _, place in run]
        terms += [names[0], r"\cdots", names[-1]] if len(names) >= 5 else names
    return terms


def _sum(terms: Sequence[str], most: int = _TERMS_A_LINE) -> str:
    lines = [" + ".join(terms[start : start + most]) for start in range(0, len(terms), most)]
    if len(lines) <= 1:
        return "".join(lines) or "0"
    return r"\begin{aligned} & " + r" \\[-3pt] & + ".join(lines) + r" \end{aligned}"


def _number(network: Network, value: float) -> str:
    written = amount(network, float(tidy(value)))
    if "/" in written:
        return r"\tfrac{{{}}}{{{}}}".format(*written.split("/"))
    digits, _, power = written.replace(",", "{,}").partition("e")
    return rf"{digits} \times 10^{{{int(power)}}}" if power else digits


def _trip_table(network: Network, form: PathForm, timed: bool) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "variable": f"f{place + 1}",
            "commodity": commodity_label(network, trip.commodity),
            "route": _route(network, trip),
            "arcs": ", ".join(network.arcs[arc].id for _, arc in trip.copies),
            "leaves at": trip.copies[0][0],
            "flow": form.flows[place],
            "price": sum(form.constraints[row].price for row in form.constraints_of(place)),
        }
        for place, trip in enumerate(form.trips)
    )
    return table if timed else table.drop(columns="leaves at")


def _route(network: Network, trip: Trip) -> str:
    stops, arrival = [], trip.copies[0][0]
    for step, place in trip.copies:
        arc = network.arcs[place]
        name = shortened(arc.tail)
        stops.append(f"{name} (waits {step - arrival})" if step > arrival else name)
        arrival = step + arc.transit
    return " → ".join([*stops, shortened(network.commodities[trip.commodity].sink)])
