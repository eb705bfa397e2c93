"""Equations 1 and 2 as HTML, with the numbers of one arc at one step."""

from collections.abc import Sequence
from html import escape

import numpy as np

from mcf_core.captions.arcs import why_closed
from mcf_core.captions.digits import amount, equals_or_about
from mcf_core.captions.names import as_sentence, commodity_label, commodity_list, does, possessive
from mcf_core.modes import Rule
from mcf_core.network import indexed
from mcf_core.quantities import ArcUse
from mcf_core.solution import Solution
from mcf_core.support.phrases import counted, number

# What fits in a narrow column: the calculations, and the characters of a written-out denominator.
_MOST_CALCULATIONS, _MOST_CHARACTERS = 3, 22


def equation(solution: Solution, use: ArcUse, column: int, named: Sequence[int]) -> str:
    """The rule's equation in words, and in numbers for a few competitors.

    The `named` commodities, which are those that the figure shows, are written out first.
    """
    mode = solution.options.mode
    if mode.rule is None:
        return (
            f"<p>{mode.title} does not divide the arc into shares. It chooses the flows of all "
            "commodities together, so only the arc's capacity limits them.</p>"
        )
    if not (mode.shares_vary or indexed(solution.network).is_scheduled[use.arc]):
        column = 0  # the shares are the same at every step
    competitors = np.flatnonzero(use.weights[:, column]).tolist()
    has_priorities = bool((use.priorities[competitors] != 1).any())
    head = _in_words(solution, mode.rule, has_priorities)
    if not use.capacities[column]:
        return f"<p>{head}</p><p>{why_closed(solution.network, use)}</p>"
    if not competitors:
        return f"<p>{head}</p><p>Nobody competes for the arc at this step.</p>"
    ranked = sorted(competitors, key=lambda each: (each not in named, -use.exact[each, column]))
    shown, total = (
        sorted(ranked[:_MOST_CALCULATIONS]),
        " + ".join(_weight_term(use, column, each) for each in competitors),
    )
    if len(total) > _MOST_CHARACTERS:
        total = number(use.weights[:, column].sum(), 4)
    lines = "".join(_in_numbers(solution, use, column, each, total) for each in shown)
    remarks = (
        _source_remarks(solution, mode.rule, use, column, shown) if len(competitors) > 1 else []
    )
    if left_out := len(competitors) - len(shown):
        remarks.append(f"Not shown: {counted(left_out, 'other commodity', 'other commodities')}.")
    aside = escape(" ".join(remarks), quote=False)
    return f'<p>{head}</p><div class="mcf-sums">{lines}</div><p class="mcf-aside">{aside}</p>'


def equation_in_one_line(solution: Solution, use: ArcUse, column: int) -> str:
    """The rule's equation, worked out for the largest share only; nothing for an optimum."""
    if (rule := solution.options.mode.rule) is None:
        return ""
    if not use.exact[:, column].any():
        has_priorities = bool((use.priorities[use.weights.any(axis=1)] != 1).any())
        return f'<p class="mcf-aside">{_in_words(solution, rule, has_priorities)}</p>'
    commodity = int(use.exact[:, column].argmax())
    weight = rule.weight_name if solution.options.weight is None else "weight"
    return (
        f'<p class="mcf-aside"><b>Equation {rule.equation}</b> for '
        f"{escape(commodity_label(solution.network, commodity))}: "
        f"{weight} {_weight_term(use, column, commodity)} ÷ "
        f"sum {number(use.weights[:, column].sum(), 4)} × capacity "
        f"{_capacity_and_result(solution, use, column, commodity)}</p>"
    )


def _in_words(solution: Solution, rule: Rule, has_priorities: bool) -> str:
    own = solution.options.weight is not None
    title, weight = f"Equation {rule.equation}", "weight" if own else rule.weight_name
    if own:
        title += ", with your own weights"
    if has_priorities:
        return f"<b>{title}:</b> share = priority × {weight} ÷ the sum for all × capacity"
    return f"<b>{title}:</b> share = a commodity's {weight} ÷ the sum for all × capacity"


def _weight_term(use: ArcUse, column: int, commodity: int) -> str:
    """A commodity's weight as text, with its priority as a factor if that is not 1.

    A weight far below any capacity still decides a share, so it is never written as 0.
    """
    weight, priority = number(use.plain_weights[commodity, column], 4), use.priorities[commodity]
    return weight if priority == 1 else f"{number(priority, 4)} × {weight}"


def _in_numbers(solution: Solution, use: ArcUse, column: int, commodity: int, total: str) -> str:
    """One commodity's share as an HTML calculation. `total` is the written denominator."""
    return (
        f'<span class="mcf-sum">{escape(commodity_label(solution.network, commodity))}: '
        f'<span class="mcf-fraction"><span>{_weight_term(use, column, commodity)}</span>'
        f"<span>{total}</span></span>"
        f" × {_capacity_and_result(solution, use, column, commodity)}</span>"
    )


def _capacity_and_result(solution: Solution, use: ArcUse, column: int, commodity: int) -> str:
    """The end of a calculation, such as '5 = 2'."""
    network = solution.network
    exact, share = use.exact[commodity, column], use.shares[commodity, column]
    sign = equals_or_about(exact, amount(network, exact))
    result = f"<b>{amount(network, share)}</b>"
    if abs(share - exact) > 1e-9 * use.capacity:
        result = f"{amount(network, exact)}, rounded to {result}"
    return f"{amount(network, use.capacities[column])} {sign} {result}"


def _source_remarks(
    solution: Solution, rule: Rule, use: ArcUse, column: int, shown: list[int]
) -> list[str]:
    """Sentences that explain the weight of a commodity that starts at the arc's tail."""
    if solution.options.weight is not None:
        return []
    network, weight, remarks = solution.network, rule.weight_name, []
    tail = network.arcs[use.arc].tail
    if starting := [each for each in shown if use.at_source[each, column]]:
        names = commodity_list(network, starting)
        capacity = use.capacities[column] if rule.varies else use.capacity
        stand_in = f"the capacity ({amount(network, capacity)})"
        if largest := use.plain_weights[~use.at_source[:, column], column].max(initial=0):
            others = f"the others' largest {weight} ({number(largest, 4)})"
            stand_in = f"the larger of {stand_in} and {others}"
        remarks.append(
            f"{as_sentence(does(names, 'start'))} at {tail}, so {possessive(names)} {weight} "
            f"would be unlimited. We use {stand_in}."
        )
    if joined := [each for each in shown if tail in dict(network.commodities[each].supplies)]:
        names = commodity_list(network, joined)
        remarks.append(
            f"{as_sentence(does(names, 'start'))} at {tail}, so {possessive(names)} "
            f"{weight} would be unlimited. A large number stands in for that."
        )
    return remarks
