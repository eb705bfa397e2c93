"""The path formulation and its dual in LaTeX, with the numbers of one problem."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from mcf_core.captions.arithmetic import equals_sign
from mcf_core.captions.digits import worked_amount
from mcf_core.captions.names import arc_name, commodity_label, limit_and_terminal
from mcf_core.network import Network, indexed
from mcf_core.program.path_form import Constraint, PathForm, TimedPath
from mcf_core.results import tidy
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_latex
from mcf_core.support.phrases import consecutive_runs, shortened

_TERMS_A_LINE = 5
_MOST_LETTERS = 26


@dataclass(frozen=True)
class Typeset:
    """Three formulas in LaTeX, and a table of what each variable f stands for."""

    primal: str
    dual: str
    proof: str
    paths: pd.DataFrame


def typeset(optimum: Solution, form: PathForm) -> Typeset:
    """The path formulation, its dual, and the equation of their objective values, as LaTeX.

    Beside each constraint stands the value of the matching variable of the other program.
    """
    network, timed = optimum.network, optimum.horizon is not None

    def tex(value: float) -> str:
        return _number(network, value)

    constraint_labels = [_constraint_label(network, each, timed) for each in form.constraints]
    path_labels = [_path_label(network, form, path, timed) for path in form.paths]
    primal_terms, dual_terms = _terms_a_line(constraint_labels), _terms_a_line(path_labels)
    primal_rows = [
        rf"{_sum(_variables('f', each.paths), primal_terms)} & \le {tex(each.limit)}"
        + _remark(words, f"p_{{{row}}}", tex(each.dual_value))
        for row, (each, words) in enumerate(
            zip(form.constraints, constraint_labels, strict=True), 1
        )
    ]
    dual_rows = [
        rf"{_sum(_variables('p', form.constraints_of(place)), dual_terms)} & \ge 1"
        + _remark(words, f"f_{{{place + 1}}}", tex(form.flows[place]))
        for place, words in enumerate(path_labels)
    ]
    dual_objective = [
        rf"{tex(each.limit)}\,p_{{{row}}}" for row, each in enumerate(form.constraints, 1)
    ]
    sent = [tex(flow) for flow in form.flows if flow]
    paid = [
        rf"{tex(each.limit)} \cdot {tex(each.dual_value)}"
        for each in form.constraints
        if each.dual_value
    ]
    numbers = [optimum.value, *form.flows]
    for each in form.constraints:
        numbers += [each.limit, each.dual_value] if each.dual_value else []
    sign = "=" if equals_sign(network, *numbers) == "=" else r"\approx"
    return Typeset(
        _program("maximise", _variables("f", range(len(form.paths))), primal_rows, "f"),
        _program("minimise", dual_objective, dual_rows, "p"),
        rf"\underbrace{{{_sum(sent, 7)}}}_{{\text{{what the paths carry}}}}"
        rf" \;{sign}\; {tex(optimum.value)} \;{sign}\; "
        rf"\underbrace{{{_sum(paid)}}}_{{\text{{each limit at its price}}}}",
        _path_table(network, form, timed),
    )


def _program(sense: str, objective: Sequence[str], rows: Sequence[str], variable: str) -> str:
    lines = r" \\ ".join([*rows, rf"\text{{every }} {variable} & \ge 0"])
    return (
        rf"\small \begin{{array}}{{l}} \textbf{{{sense}}} \quad {_sum(objective)} \\[6pt]"
        rf" \textbf{{subject to}} \\ \begin{{array}}{{rlll}} {lines} \end{{array}} \end{{array}}"
    )


def _terms_a_line(remarks: Sequence[str]) -> int:
    """How many terms fit on a line with these remarks, in half the width of a page."""
    return _TERMS_A_LINE if max(map(len, remarks)) <= 18 else 3


def _remark(words: str, variable: str, value: str) -> str:
    """The end of a constraint's row: its label, and the value of the matching variable.

    Values of 0 are grey, so that those which make the proof stand out.
    """
    text = r" \to ".join(rf"\text{{{for_latex(part)}}}" for part in words.split("→"))
    solved = f"{variable} = {value}"
    if value == "0":
        solved = rf"\textcolor{{gray}}{{{solved}}}"
    return rf" & \textcolor{{gray}}{{\footnotesize {text}}} & {solved}"


def _constraint_label(network: Network, constraint: Constraint, timed: bool) -> str:
    if constraint.kind == "demand":
        return f"demand of {commodity_label(network, constraint.subject)}"
    net = indexed(network)
    if not net.is_helper[constraint.subject]:
        name = arc_name(network, constraint.subject)
    else:
        commodity = int(net.owner[constraint.subject])
        limit, node = limit_and_terminal(network, constraint.subject)
        what = limit if constraint.kind == "terminal" else "helper arc"
        name = f"{what} of {commodity_label(network, commodity)} at {node}"
    return f"{name}, step {constraint.step}" if timed and constraint.kind == "capacity" else name


def _real_copies(network: Network, path: TimedPath) -> list[tuple[int, int]]:
    """The (step, arc) pairs of a path, without its helper arcs."""
    return [(step, arc) for step, arc in path.copies if not indexed(network).is_helper[arc]]


def _path_label(network: Network, form: PathForm, path: TimedPath, timed: bool) -> str:
    """A path's commodity and departure and, if another has the same, its wait or its nodes."""
    copies, commodity = _real_copies(network, path), network.commodities[path.commodity]
    words, departure = commodity_label(network, path.commodity), copies[0][0]
    if commodity.supplies or commodity.needs:
        # There is no room for the name too, which the table of paths gives.
        ends = network.arcs[copies[0][1]].tail, network.arcs[copies[-1][1]].head
        words = " to ".join(shortened(end, 10) for end in ends)
    if timed:
        words += f" at step {departure}"
    starts = [(each.commodity, _real_copies(network, each)[0][0]) for each in form.paths]
    stops = [network.arcs[arc].tail for _, arc in copies[1:]]
    if starts.count((path.commodity, departure)) == 1 or not stops:
        return words
    crossing = sum(network.arcs[arc].transit for _, arc in copies[:-1])
    waited = copies[-1][0] - departure - crossing if timed else 0
    longer = f"{words}, waits {waited}" if waited else f"{words} via {', '.join(stops)}"
    return longer if len(longer) <= _MOST_LETTERS else words


def _variables(letter: str, places: Sequence[int]) -> list[str]:
    """The names of the variables at `places`, from 1. Five or more in a row get dots."""
    terms = []
    for run in consecutive_runs(places):
        names = [f"{letter}_{{{place + 1}}}" for place in run]
        terms += [names[0], r"\cdots", names[-1]] if len(names) >= 5 else names
    return terms


def _sum(terms: Sequence[str], most: int = _TERMS_A_LINE) -> str:
    """The terms' sum as LaTeX, with at most `most` terms on a line."""
    lines = [" + ".join(terms[start : start + most]) for start in range(0, len(terms), most)]
    if len(lines) <= 1:
        return "".join(lines) or "0"
    return r"\begin{aligned} & " + r" \\[-3pt] & + ".join(lines) + r" \end{aligned}"


def _number(network: Network, value: float) -> str:
    written = worked_amount(network, float(tidy(value)))
    if "/" in written:
        return r"\tfrac{{{}}}{{{}}}".format(*written.split("/"))
    digits, _, power = written.replace(",", "{,}").partition("e")
    return rf"{digits} \times 10^{{{int(power)}}}" if power else digits


def _path_table(network: Network, form: PathForm, timed: bool) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "variable": f"f{place + 1}",
            "commodity": commodity_label(network, path.commodity),
            "path": _path_with_waits(network, path),
            "arcs": ", ".join(network.arcs[arc].id for _, arc in _real_copies(network, path)),
            "leaves at": _real_copies(network, path)[0][0],
            "flow": form.flows[place],
            "price": sum(form.constraints[row].dual_value for row in form.constraints_of(place)),
        }
        for place, path in enumerate(form.paths)
    )
    return table if timed else table.drop(columns="leaves at")


def _path_with_waits(network: Network, path: TimedPath) -> str:
    copies = _real_copies(network, path)
    stops, arrival = [], copies[0][0]
    for step, place in copies:
        arc = network.arcs[place]
        name = shortened(arc.tail)
        stops.append(f"{name} (waits {step - arrival})" if step > arrival else name)
        arrival = step + arc.transit
    return " → ".join([*stops, shortened(network.arcs[copies[-1][1]].head)])
