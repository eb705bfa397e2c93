"""Plain-text descriptions of a what-if: each change, and what the changes cost and whom.

Capacities in the changes must be in the unit of the network that is solved.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import assert_never

import numpy as np
import pandas as pd

from mcf_core.captions.digits import adding_up, amount, printed_value
from mcf_core.captions.names import arc_name, commodity_label, commodity_phrase, duration, rate_unit
from mcf_core.changes import (
    ArcChange,
    Change,
    NewCapacity,
    NewDemand,
    NewPriority,
    NewTransit,
    ReversedLanes,
    is_temporary,
)
from mcf_core.network import Arc, Floats, Network, real_arcs
from mcf_core.quantities import arrived, delivered, given_network, is_final, is_repeated
from mcf_core.solution import Solution
from mcf_core.support.phrases import at_steps, counted, listed, number, shortened

# Below this part of the larger total, a difference is the solver's rounding error.
_NOISE = 1e-7
_COMPARED_STEPS = 121
# A gain below this part of the largest loss is left to the chart, and so is such a loss.
_LEAST_NAMED = 0.1


@dataclass(frozen=True, eq=False)
class Balance:
    """Totals and gains as they are printed: `before` plus the `gains` is exactly `after`."""

    before: str
    after: str
    # Signed, as in "+10", "−88" and "0": in all, and for each commodity.
    gain: str
    gains: list[str]
    # The commodities' gains before rounding, without the solver's rounding error.
    exact_gains: Floats

    def sum_of(self, commodities: Sequence[int]) -> str:
        """The sum of some commodities' printed gains."""
        return _signed(
            number(round(sum(printed_value(self.gains[each]) for each in commodities), 12), 12)
        )


def balance(before: Solution, after: Solution) -> Balance:
    scale = max(before.value, after.value)
    exact = delivered(after) - delivered(before)
    exact = np.where(np.abs(exact) > _NOISE * scale, exact, 0)
    old, new = (adding_up([each.value], scale)[1] for each in (before, after))
    # The error of rounding the two totals is spread over the gains in proportion to their sizes.
    error = printed_value(new) - printed_value(old) - exact.sum()
    adjusted = exact + error * np.abs(exact) / (np.abs(exact).sum() or 1)
    gains, gain = adding_up(adjusted, scale)
    return Balance(old, new, _signed(gain), list(map(_signed, gains)), exact)


def _signed(printed: str) -> str:
    return f"+{printed}" if printed_value(printed) > 0 else printed.replace("-", "−", 1)


def outcome(before: Solution, after: Solution, changes: Sequence[Change] = ()) -> tuple[str, str]:
    """A sentence on the total, and the sentences that follow it: who loses or gains the most."""
    network, printed = given_network(before), balance(before, after)
    subject, ending = "The change", "s"
    if len(changes) == 1:
        subject = describe(network, changes[0])
    elif changes:
        subject, ending = f"These {len(changes)} changes", ""
    unit = rate_unit(before.network, True) if before.options.static else ""
    total = f"the {printed.before} delivered {unit}".strip()
    if printed.gain.startswith("−"):
        headline = f"{subject} cost{ending} {printed.gain[1:]} of {total}"
    elif printed.gain.startswith("+"):
        headline = f"{subject} add{ending} {printed.gain[1:]} to {total}"
    elif _gain(before, after):
        verb = "add" if _gain(before, after) > 0 else "cost"
        headline = f"{subject} {verb}{ending} only {number(abs(_gain(before, after)), 2)}"
    else:
        headline = f"{subject} leave{ending} the total at {printed.before} {unit}".strip()
    # A cost depends much on the mode. From Python, two different modes can be compared.
    if before.options.mode is after.options.mode:
        headline += f" under {after.options.mode.title.lower()}"
    details = [
        *_largest_effects(network, printed),
        *([] if printed.exact_gains.any() else _timing(before, after)),
        *_remarks(before, after, changes, printed),
    ]
    return f"{headline}.", " ".join(details)


def _gain(before: Solution, after: Solution) -> float:
    gain = after.value - before.value
    return gain if abs(gain) > _NOISE * max(before.value, after.value) else 0.0


def _largest_effects(network: Network, printed: Balance) -> Iterator[str]:
    if len(network.commodities) < 2:
        return
    least = _LEAST_NAMED * np.abs(printed.exact_gains).max()
    for kind, sign, commodity in (
        ("loss", "−", int(printed.exact_gains.argmin())),
        ("gain", "+", int(printed.exact_gains.argmax())),
    ):
        if (
            printed.gains[commodity].startswith(sign)
            and abs(printed.exact_gains[commodity]) >= least
        ):
            name = commodity_phrase(network, commodity)
            yield f"The largest {kind}, {printed.gains[commodity][1:]}, is to {name}."


def _timing(before: Solution, after: Solution) -> Iterator[str]:
    """A sentence on the step at which the arrivals differ most."""
    if after.horizon is None:
        return
    steps = np.unique(np.linspace(0, after.horizon, _COMPARED_STEPS).round().astype(np.int64))
    gaps = arrived(after, steps) - arrived(before, steps)
    widest = int(np.abs(gaps).argmax())
    size = adding_up([abs(gaps[widest])], after.value)[1]
    if printed_value(size) > _NOISE * after.value:
        word = "more" if gaps[widest] > 0 else "less"
        yield f"The timing differs: by step {steps[widest]:,}, {size} {word} has arrived."


def _remarks(
    before: Solution, after: Solution, changes: Sequence[Change], printed: Balance
) -> Iterator[str]:
    """Results that would surprise a reader, and changes that the options make ineffective."""
    options, kinds = after.options, set(map(type, changes))
    directions = {_direction(given_network(before), change) for change in changes}
    if not (is_final(before) and is_final(after)):
        yield "A search was stopped early, so these results are not final."
    elif not options.mode.has_shares:
        if len(printed.gains) > 1 and printed.exact_gains.any():
            yield "Another optimum may divide the same total differently."
    elif directions == {1} and _gain(before, after) < 0:
        yield "Capacity was only added, yet this rule delivers less. The optimum never would."
    elif directions == {-1} and _gain(before, after) > 0:
        yield "Capacity was only removed, yet this rule delivers more. The optimum never would."
    if NewPriority in kinds and not options.mode.has_shares:
        yield "The optima ignore priorities."
    if NewDemand in kinds and not options.limit_to_demand:
        yield "A demand limits the flow only with the option Limit to demand."
    if options.as_printed and is_repeated(before) != is_repeated(after):
        yield "Algorithm 2 as printed cannot follow a schedule, so only one of the two uses it."
    if options.static and (any(map(is_temporary, changes)) or NewTransit in kinds):
        yield "A static problem ignores transit times, and changes that last only some steps."


def _direction(network: Network, change: Change) -> int:
    """1 if the change can only add capacity, -1 if it can only remove some, and otherwise 0."""
    if not isinstance(change, NewCapacity):
        return 0
    arcs = _arcs_of(network, change).values()
    old = [arc.capacity for arc in arcs] + [each.capacity for arc in arcs for each in arc.schedule]
    return int(change.capacity >= max(old)) - int(change.capacity <= min(old))


def describe(network: Network, change: Change) -> str:
    """The change as the subject of a sentence: 'Closing Gate ↔ Toll at steps 10–20'."""
    match change:
        case NewCapacity(capacity=0):
            return f"Closing {_arc_names(network, change)}{_period(change)}"
        case NewCapacity():
            verb = {1: "Widening", -1: "Narrowing", 0: "Setting"}[_direction(network, change)]
            capacity = amount(network, change.capacity)
            names = _arc_names(network, change)
            return f"{verb} {names} to a capacity of {capacity}{_period(change)}"
        case NewTransit():
            names = _arc_names(network, change)
            return f"Giving {names} a transit time of {duration(network, change.transit)}"
        case ReversedLanes(parts=(1,)):
            return f"Reversing the lanes of {_arc_names(network, change)}"
        case ReversedLanes():
            return f"Reversing lanes on {_arc_names(network, change)}"
        case NewPriority():
            return f"Giving {_commodity(network, change)} a priority of {number(change.priority)}"
        case NewDemand(demand=demand):
            if demand is None:
                return f"Removing the demand of {_commodity(network, change)}"
            return f"Giving {_commodity(network, change)} a demand of {number(demand)}"
    assert_never(change)


def map_label(network: Network, change: ArcChange) -> tuple[str, str]:
    """Two short lines for the map: 'Gate ↔ Toll' and 'closed at steps 10–20'."""
    return _arc_names(network, change), _new_state(network, change)


def _new_state(network: Network, change: ArcChange) -> str:
    if isinstance(change, ReversedLanes):
        return "lanes reversed"
    if isinstance(change, NewTransit):
        return f"takes {duration(network, change.transit)}"
    label = f"capacity {amount(network, change.capacity)}" if change.capacity else "closed"
    return label + _period(change)


def gains_table(before: Solution, after: Solution) -> pd.DataFrame:
    """Every commodity's value before and after, from the largest loss to the largest gain."""
    names = [commodity_label(after.network, each) for each in range(len(delivered(after)))]
    values = {"before": delivered(before), "after": delivered(after)}
    rows = pd.DataFrame(
        {"commodity": names, **values, "difference": balance(before, after).exact_gains}
    )
    return rows.sort_values("difference", kind="stable", ignore_index=True)


def what_if_note(phrases: Sequence[str]) -> str:
    """One sentence that lists the described changes, for every export of the changed network."""
    return f"What if: {'; '.join(each[0].lower() + each[1:] for each in phrases)}."


def _period(change: NewCapacity) -> str:
    return f" {at_steps(change.first, change.last)}" if is_temporary(change) else ""


def _arcs_of(network: Network, change: ArcChange) -> dict[int, Arc]:
    ids = set(change.arcs)
    return {position: arc for position, arc in enumerate(real_arcs(network)) if arc.id in ids}


def _arc_names(network: Network, change: ArcChange) -> str:
    """The changed arcs' name: 'x → y', 'x ↔ y' for two opposite arcs, or '14 arcs'."""
    arcs = _arcs_of(network, change)
    if len(arcs) > 2:
        return counted(len(arcs), "arc")
    one, other = next(iter(arcs.values())), [*arcs.values()][-1]
    if one is not other and (one.tail, one.head) == (other.head, other.tail):
        return f"{shortened(one.tail)} ↔ {shortened(one.head)}"
    return listed([arc_name(network, position) for position in arcs])


def _commodity(network: Network, change: NewPriority | NewDemand) -> str:
    names = [each.name for each in network.commodities]
    return commodity_phrase(network, names.index(change.commodity))
