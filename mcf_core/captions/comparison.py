"""Who gets what, in plain sentences: the totals, who is starved, and what fairness costs."""

from collections.abc import Sequence

import numpy as np

from mcf_core import quantities
from mcf_core.captions.digits import amount, difference
from mcf_core.captions.idle_shares import same_lanes
from mcf_core.captions.loss import where_shares_lie_idle
from mcf_core.captions.names import as_sentence, commodity_label, commodity_list
from mcf_core.captions.standings import (
    ByMode,
    Standing,
    network_of,
    percent,
    standings,
    wish_words,
    wishes,
)
from mcf_core.captions.views import demand_passed
from mcf_core.modes import FAIR, OPTIMAL, Sharing
from mcf_core.network import Network
from mcf_core.support.phrases import counted, listed

# Below this part of a total, a difference is the solver's tolerance.
_NOISE = 1e-6
_MOST_NAMED = 8


def unfinished(solutions: ByMode) -> list[str]:
    """For each optimum that was stopped early, a sentence on what is known about it."""
    sentences, network = [], network_of(solutions)
    for key, each in standings(solutions).items():
        if each.finished:
            continue
        if each.mode.has_fraction:
            known = (
                "In the fairest flow found so far, each commodity gets at least "
                f"{percent(each.fraction or 0)} of {wish_words(solutions).phrase}."
            )
        else:
            known = (
                f"It lies between {amount(network, each.total)}, the best found so far, and "
                f"{amount(network, solutions[key].bound or 0)}."
            )
        sentences.append(f"The search for {each.mode.title.lower()} stopped early. {known}")
    return sentences


def demands_passed(solutions: ByMode) -> str | None:
    """A warning if some mode delivers more than a demand, supply or need."""
    for each in sorted(standings(solutions).values(), key=lambda each: -each.total):
        if passed := demand_passed(each.solution):
            return f"Under {each.title.lower()}, {passed}. Limit to demand is off."
    return None


def totals_in_words(solutions: ByMode) -> str:
    network = network_of(solutions)
    totals = [
        f"{each.name} {amount(network, each.total)}" for each in standings(solutions).values()
    ]
    return f"The totals are {listed(totals)}."


def who_is_starved(solutions: ByMode, chosen: Sharing | None = None) -> str:
    """Names the commodities that get nothing in some mode.

    If the `chosen` mode, by default the first, serves all, its worst-served commodity is named too.
    """
    network, results = network_of(solutions), list(standings(solutions).values())
    never_served = np.all([each.gets_nothing for each in results], axis=0)
    # The fair optimum gives no wish to a commodity that could deliver nothing even alone.
    stranded = never_served & (wishes(solutions) == 0) & (FAIR.key in solutions)
    titles_by_starved: dict[tuple[int, ...], list[str]] = {}
    for each in results:
        if starved := tuple(np.flatnonzero(each.gets_nothing & ~stranded).tolist()):
            titles_by_starved.setdefault(starved, []).append(each.title.lower())
    sentences = [
        f"{listed(titles).capitalize()} {'gives' if len(titles) == 1 else 'give'} nothing to "
        f"{_named(network, starved)}."
        for starved, titles in titles_by_starved.items()
    ]
    if any(OPTIMAL.title.lower() in titles for titles in titles_by_starved.values()):
        sentences.append("Other optimal flows may differ.")
    own = next((each for each in results if each.mode.key == chosen), results[0])
    if not (own.gets_nothing & ~stranded).any():
        sentences = _worst_served(solutions, own, bool(stranded.any())) + sentences
    if stranded.any():
        commodities = np.flatnonzero(stranded).tolist()
        names = _named(network, commodities) + "," * (len(commodities) > _MOST_NAMED)
        horizon = results[0].solution.horizon
        when = "" if horizon is None else f" by step {horizon:,}"
        sentences.append(as_sentence(f"{names} could deliver nothing{when}, even alone."))
    return " ".join(sentences)


def _named(network: Network, commodities: Sequence[int]) -> str:
    """The commodities' names for a sentence or, if they are many, their number and three names."""
    if len(commodities) <= _MOST_NAMED:
        return commodity_list(network, commodities, _MOST_NAMED)
    examples = listed([f"“{commodity_label(network, each)}”" for each in commodities[:3]])
    return f"{len(commodities):,} commodities, among them {examples}"


def _worst_served(solutions: ByMode, result: Standing, any_stranded: bool) -> list[str]:
    """A sentence on the commodity that gets the least part of its wish; none if unknown."""
    if result.fraction is None or result.worst_served is None:
        return []
    # The optimum's total is unique, but its division among the commodities is not.
    under = (
        "In this optimal flow"
        if result.mode is OPTIMAL and result.finished
        else f"Under {result.title.lower()}"
    )
    if result.fraction >= 1 - _NOISE:
        return [f"{under}, {_everyone(any_stranded)} gets all of {wish_words(solutions).phrase}."]
    name = commodity_label(result.solution.network, result.worst_served)
    return [
        f"{under}, the worst-served commodity is “{name}”, with {percent(result.fraction)} of "
        f"{wish_words(solutions, result.worst_served).phrase}."
    ]


def cost_of_the_rules(solutions: ByMode) -> list[str]:
    """How far each rule falls short of the optimum, and where the weaker rule's shares lie idle."""
    results = standings(solutions)
    best = results.get(OPTIMAL.key)
    rules = [each for each in results.values() if each.mode.has_shares]
    if not (best and best.finished and best.total and rules):
        return []
    shortfalls = [f"{each.title.lower()} {_shortfall(best, each)}" for each in rules]
    if len(rules) > 1 and not any(_falls_short(best, each) for each in rules):
        shortfalls = ["both rules reach it"]
    network, weakest = best.solution.network, min(rules, key=lambda each: each.total)
    sentences = [f"The optimum is {amount(network, best.total)}; {', and '.join(shortfalls)}."]
    # Under contraflow the rules run on the fair optimum's lanes, which may not be the optimum's.
    comparable = [each for each in results.values() if same_lanes(each.solution, weakest.solution)]
    better = best if best in comparable else max(comparable, key=lambda each: each.total)
    cause = where_shares_lie_idle(weakest.solution, better.solution)
    return [*sentences, cause] if cause else sentences


def cost_of_fairness(solutions: ByMode) -> list[str]:
    """Sentences on the fair optimum's fraction, and how far its total is below the optimum."""
    results = standings(solutions)
    best, fair = results.get(OPTIMAL.key), results.get(FAIR.key)
    if not (best and best.finished and fair and fair.finished and fair.fraction):
        return []
    left_out = bool((fair.gets_nothing & (wishes(solutions) == 0)).any())
    sentences = [
        f"The fair optimum gives {_everyone(left_out)} at least "
        f"{percent(fair.fraction)} of {wish_words(solutions).phrase}, and its total "
        f"{_shortfall(best, fair, 'the optimum')}."
    ]
    if not _falls_short(best, fair) and (best.fraction or 0) < fair.fraction * (1 - _NOISE):
        sentences.append("So the less even division under “Optimal” is only one of several.")
    return sentences


def how_modes_treat_extensions(solutions: ByMode) -> list[str]:
    """Sentences on contraflow and priorities, which the rules and the optima treat differently."""
    sentences, first = [], next(iter(solutions.values()))
    if first.options.contraflow:
        plans = [
            f"{counted(len(each.solution.reversed), 'arc')} in {each.title.lower()}"
            for each in standings(solutions).values()
            if not each.mode.has_shares
        ]
        sentences += [f"Lanes are reversed on {listed(plans)}."] if plans else []
        rules = [each for each in solutions.values() if each.options.by_rule]
        plan = "the fair optimum"
        if not all(map(quantities.is_final, rules)):
            plan = "a search for the fair optimum that was stopped early"
        sentences.append(f"The rules choose no lanes: they run on those of {plan}.")
    if len({each.priority for each in first.network.commodities}) > 1:
        sentences.append("Priorities count under the rules only; the optima ignore them.")
    return sentences


def _everyone(any_stranded: bool) -> str:
    return "each commodity that can arrive" if any_stranded else "each commodity"


def _falls_short(best: Standing, other: Standing) -> bool:
    return best.total - other.total > _NOISE * best.total


def _shortfall(best: Standing, other: Standing, optimum: str = "it") -> str:
    """A clause that compares a total with the optimum, such as 'falls 4 short of it'."""
    if _falls_short(best, other):
        return f"falls {difference(best.total, other.total)} short of {optimum}"
    return f"reaches {optimum}"
