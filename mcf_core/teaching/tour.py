"""The five-minute tour: cards on the live views, each adding one idea to the last.

Every number on a card is worked out from the tour's own network.
"""

from dataclasses import dataclass, replace
from functools import cache

from mcf_core.captions.equations import equation
from mcf_core.captions.names import amount
from mcf_core.captions.views import mode_title, step_ranges
from mcf_core.examples import gallery
from mcf_core.figures import style
from mcf_core.figures.network import Mark, network_figure
from mcf_core.figures.stage import Panel, Stage, Text
from mcf_core.figures.timing import clock_steps
from mcf_core.figures.views import LayerFilters, layer_stage, network_stage, shares_stage
from mcf_core.network import Arc, Network
from mcf_core.options import Options
from mcf_core.quantities import arc_use, paths_of
from mcf_core.solution import Solution
from mcf_core.solver import solve
from mcf_core.support.phrases import counted

# Positions in the example's list of arcs: the ways of k1 and k2 to x, and x → y.
_K1_APPROACH, _K2_APPROACH, _SHARED = 0, 1, 2


@dataclass(frozen=True)
class Question:
    """Asked over a picture that does not hold the answer."""

    text: str
    stage: Stage
    answer: str
    choices: list[str]


@dataclass(frozen=True)
class Card:
    """Texts are Markdown of our own. With a `question`, `text` and `stage` are its answer."""

    title: str
    text: str
    stage: Stage
    question: Question | None = None
    # Whether the clock starts by itself.
    plays: bool = False


@cache
def cards() -> list[Card]:
    network = _network()
    alone = solve(network.replace(commodities=network.commodities[:1]))
    fixed, anew = _both_rules(network)
    return [
        _capacities(alone),
        _time(alone),
        _meeting(network),
        _proportional(network),
        _idle(fixed),
        _flow_dependent(fixed, anew),
        _layers(anew),
        Card(
            "Now change it",
            "Widen k1's way from s1 to x, or shorten it. Does a wider arc always deliver more? "
            "Nothing outside the tour changes.",
            changed_stage(changeable_arc()),
        ),
    ]


def changeable_arc() -> Arc:
    return _network().arcs[_K1_APPROACH]


@cache
def last_answer() -> str:
    """To the last card's question: k1's way is made as wide as k2's."""
    wider = replace(changeable_arc(), capacity=_capacity(_K2_APPROACH))
    before, after = solve(_network()), solve(_changed_network(wider))
    return (
        f"**A wider arc can deliver less.** Set the capacity to {_say(wider.capacity)}, with "
        f"{counted(wider.transit, 'step')}: proportional sharing falls from {_say(before.value)} "
        f"to {_say(after.value)}. The wider way wins k1 a larger share of x → y, but k1 can use "
        "it at fewer steps than k2 could."
    )


def _changed_network(changed: Arc) -> Network:
    arcs = [changed if arc.id == changed.id else arc for arc in _network().arcs]
    return _network().replace(arcs=arcs)


def changed_stage(changed: Arc) -> Stage:
    solutions = _both_rules(_changed_network(changed))
    stage = _side_by_side(*solutions)
    # The whole total, where the clock would count up to it, and a step at which both are there.
    panels = [
        replace(panel, above=[_total(solution)])
        for panel, solution in zip(stage.panels, solutions, strict=True)
    ]
    return replace(stage, panels=panels, opening=changed.transit)


def _total(solution: Solution) -> str:
    total = f"<strong>{_say(solution.value)}</strong> delivered in all"
    return f'<h2>{mode_title(solution)}</h2><span class="mcf-count">{total}</span>'


@cache
def _network() -> Network:
    """The first example with other capacities, since the first screen shows that one's answers."""
    example = gallery.examples()[gallery.FIRST].network
    arcs = zip(example.arcs, (6.0, 10.0, 8.0, 8.0, 8.0), strict=True)
    return example.replace(name="tour", arcs=[replace(arc, capacity=each) for arc, each in arcs])


def _both_rules(network: Network) -> tuple[Solution, Solution]:
    return solve(network), solve(network, Options(sharing="flow-dependent"))


def _say(value: float) -> str:
    return amount(_network(), value)


def _capacity(arc: int) -> float:
    return _network().arcs[arc].capacity


def _question(text: str, stage: Stage, answer: float, *tempting: float) -> Question:
    choices = [_say(each) for each in sorted({answer, *tempting})]
    return Question(text, stage, _say(answer), choices)


def _unsolved(network: Network, *marks: Mark, static: bool = True) -> Stage:
    return Stage([Panel("tour-network", network_figure(network, marks, static=static))])


def _contested(network: Network, *, static: bool = True) -> Stage:
    return _unsolved(network, Mark("needed by both", [_SHARED], style.BUNDLE, 14), static=static)


def _side_by_side(fixed: Solution, anew: Solution) -> Stage:
    stage = network_stage([fixed, anew], _SHARED)
    panels = [replace(panel, above=panel.above[:1]) for panel in stage.panels]
    return replace(stage, panels=panels, notice="")


def _capacities(alone: Solution) -> Card:
    (path,) = paths_of(alone, 0)
    return Card(
        "A network",
        "The tour uses other numbers than the first screen. A **commodity** is one kind of "
        "traffic: k1 goes from s1 to t1 along **arcs** (one-way roads). An arc's **capacity** is "
        "the most that can enter it at a time. The narrowest on the way, the **bottleneck**, "
        f"lets {_say(path.rate)} through.",
        _unsolved(alone.network, Mark("the way of k1", path.arcs, style.colour(0))),
    )


def _time(alone: Solution) -> Card:
    (path,) = paths_of(alone, 0)
    stage = network_stage([alone], _SHARED)
    departures = clock_steps(alone.horizon)[: -path.duration]
    return Card(
        "Time",
        f"Crossing an arc takes time, and the whole trip takes {counted(path.duration, 'step')}. "
        f"Only what arrives by step {alone.horizon}, the **horizon**, counts. So k1 can set off "
        f"at steps {step_ranges(departures)}. That makes {len(departures)} × {_say(path.rate)} = "
        f"**{_say(alone.value)}** delivered.",
        replace(stage, panels=[replace(stage.panels[0], above=(), below=())]),
        plays=True,
    )


def _meeting(network: Network) -> Card:
    first, second = _capacity(_K1_APPROACH), _capacity(_K2_APPROACH)
    return Card(
        "Two commodities meet",
        "A second commodity, k2, goes from s2 to t2, and both need the arc x → y. Together they "
        f"can bring {_say(first)} + {_say(second)} = {_say(first + second)}, but it has room for "
        f"only {_say(_capacity(_SHARED))}. A rule must divide it.",
        _contested(network),
    )


def _proportional(network: Network) -> Card:
    # Without time, so that the next card's answer is not in this picture.
    static = solve(network, Options(static=True))
    use, stage = arc_use(static, _SHARED, [0]), network_stage([static], _SHARED)
    (first, second), shares = use.weights[:, 0], use.shares[:, 0]
    panel = replace(stage.panels[0], above=(), below=[equation(static, use, 0, [0, 1])])
    return Card(
        "The proportional rule",
        f"k1 brings {_say(first)} of the {_say(first + second)}, so its share is "
        f"**{_say(shares[0])}** of the {_say(use.capacity)}, and k2's is {_say(shares[1])}. "
        "The arc is divided once, like a road into lanes, and stays so.",
        replace(stage, panels=[panel]),
        _question(
            "The first rule gives each commodity a **share** of x → y in proportion to its "
            f"bottleneck on the way there: {_say(first)} for k1 and {_say(second)} for k2. "
            f"**How much of the {_say(use.capacity)} does k1 get?**",
            _contested(network),
            shares[0],
            use.capacity / 2,
            shares[1],
            first,
        ),
    )


def _sentence(panel: Panel) -> list[Text]:
    """Of the texts under a figure, the main one."""
    return [text for text in panel.below if "mcf-says" in "".join(text)]


def _bars(solution: Solution) -> Stage:
    stage = shares_stage([solution], _SHARED)
    panel = stage.panels[0]
    return replace(stage, panels=[replace(panel, above=(), below=_sentence(panel))], opening=0)


def _idle(fixed: Solution) -> Card:
    use, network = arc_use(fixed, _SHARED, [0]), fixed.network
    used, idle = use.flows.sum(), use.idle.sum()
    return Card(
        "The idle share",
        f"It is **{_say(used)}**: k1's {_say(idle)} lie **idle**, and k2 may not take them. Each "
        "bar is x → y at one step; solid is used, and pale is idle. Late shares lie idle too, "
        f"once a trip could not end in time. In all, {_say(fixed.value)} are delivered.",
        _bars(fixed),
        _question(
            f"Now start the clock. k2 is at x at once, but k1 needs "
            f"{counted(network.arcs[_K1_APPROACH].transit, 'step')} to get there. The shares "
            f"stay {_say(use.shares[0, 0])} and {_say(use.shares[1, 0])}. "
            "**How much enters x → y at step 0?**",
            _contested(network, static=False),
            used,
            idle,
            use.capacity,
            _capacity(_K2_APPROACH),
        ),
    )


def _flow_dependent(fixed: Solution, anew: Solution) -> Card:
    use = arc_use(anew, _SHARED, clock_steps(anew.horizon))
    sent = use.flows.sum(axis=0)
    return Card(
        "The flow-dependent rule",
        f"Whoever is there gets the arc, so it carries {' + '.join(map(_say, sent[sent > 0]))} = "
        f"**{_say(anew.value)}**, which is {_say(anew.value - fixed.value)} more than with "
        "fixed shares. A commodity may send less than its inflow: what would not fit "
        "stays at its source.",
        _side_by_side(fixed, anew),
        _question(
            f"Fixed shares delivered {_say(fixed.value)}, as below. The second rule divides the "
            "arc anew at every step, in proportion to each commodity's **inflow**: how much of "
            "it could enter the road just then. **How much will it deliver?**",
            _bars(fixed),
            anew.value,
            fixed.value,
            fixed.value + use.capacity / 2,
            use.capacity * use.enterable.sum(),
        ),
        plays=True,
    )


def _layers(anew: Solution) -> Card:
    stage = layer_stage(anew, _SHARED, LayerFilters())
    network, layers = stage.panels
    panels = [
        replace(network, above=(), below=()),
        replace(layers, above=(), below=_sentence(layers)),
    ]
    return Card(
        "The layer graph",
        "Here are all steps of the flow-dependent rule. Each commodity has a **layer**, with a "
        "copy of its nodes at every step θ, so time runs to the right. Dotted lines tie the copies "
        "of x → y that share one capacity, and the boxes tell who gets it.",
        replace(stage, panels=panels),
        plays=True,
    )
