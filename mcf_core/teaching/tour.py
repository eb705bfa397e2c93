"""The five-minute tour: a sequence of cards, each with one new idea and a live figure.

Every number on a card is computed from the tour's own network.
"""

from dataclasses import dataclass, replace
from functools import cache

from mcf_core.captions.digits import amount
from mcf_core.captions.equations import equation
from mcf_core.captions.names import mode_title, step_ranges
from mcf_core.examples import gallery
from mcf_core.figures import style
from mcf_core.figures.network import Mark
from mcf_core.figures.sketch import HALF
from mcf_core.figures.stage import Panel, Stage, Text
from mcf_core.figures.timing import clock_steps
from mcf_core.figures.views import LayerFilters, layer_stage, network_stage, shares_stage
from mcf_core.modes import FLOW_DEPENDENT
from mcf_core.network import Arc, Network
from mcf_core.options import Options
from mcf_core.quantities import arc_use, paths_of
from mcf_core.solution import Solution
from mcf_core.solver import solve
from mcf_core.support.phrases import counted
from mcf_core.teaching.notation import PAPER
from mcf_core.teaching.problem_figure import problem_figure

# Positions in the example's list of arcs: s1 → x, s2 → x and x → y.
_K1_APPROACH, _K2_APPROACH, _SHARED = 0, 1, 2


@dataclass(frozen=True)
class Question:
    """A multiple-choice question, with a figure that does not give the answer away."""

    text: str
    stage: Stage
    answer: str
    choices: list[str]


@dataclass(frozen=True)
class Card:
    """`text` is Markdown. A `question` is shown first, and `text` and `stage` then answer it."""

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
    proportional, flow_dependent = _both_rules(network)
    return [
        _capacities(alone),
        _time(alone),
        _meeting(network),
        _proportional(network),
        _idle(proportional),
        _flow_dependent(proportional, flow_dependent),
        _layers(flow_dependent),
        Card(
            "Now change it",
            "Widen the arc from s1 to x, or shorten its transit time. **Does a wider arc always "
            "deliver more?** Nothing outside the tour changes.",
            changed_stage(changeable_arc()),
        ),
    ]


def changeable_arc() -> Arc:
    return _network().arcs[_K1_APPROACH]


def wider_arc() -> Arc:
    """The change that answers the last card's question: s1 → x is made as wide as s2 → x."""
    return replace(changeable_arc(), capacity=_capacity(_K2_APPROACH))


def last_answer(changed: Arc) -> str:
    """The answer to the last card's question, for the figure that shows the arc as `changed`."""
    wider = wider_arc()
    before, after = solve(_network()), solve(_changed_network(wider))
    fall = f"proportional sharing falls from {_text(before.value)} to {_text(after.value)}"
    if changed == wider:
        return (
            f"**A wider arc can deliver less.** Below, the capacity is {_text(wider.capacity)} "
            f"in place of {_text(changeable_arc().capacity)}, and {fall}. The wider arc wins k1 "
            "a larger share of x → y, but k1 can use it at fewer steps than k2 could."
        )
    return (
        "With your settings, proportional sharing delivers "
        f"{_text(solve(_changed_network(changed)).value)}. **A wider arc can deliver less:** "
        f"with a capacity of {_text(wider.capacity)} and {counted(wider.transit, 'step')}, "
        f"{fall}."
    )


def _changed_network(changed: Arc) -> Network:
    arcs = [changed if arc.id == changed.id else arc for arc in _network().arcs]
    return _network().replace(arcs=arcs)


def changed_stage(changed: Arc) -> Stage:
    solutions = _both_rules(_changed_network(changed))
    stage = _side_by_side(*solutions)
    # Show the final totals in place of running counts, and open at the step when k1 reaches x.
    panels = [
        replace(panel, above=[_total(solution)])
        for panel, solution in zip(stage.panels, solutions, strict=True)
    ]
    return replace(stage, panels=panels, opening=changed.transit)


def _total(solution: Solution) -> str:
    total = f"<strong>{_text(solution.value)}</strong> delivered in all"
    return f'<h2>{mode_title(solution)}</h2><span class="mcf-count">{total}</span>'


@cache
def _network() -> Network:
    """The first example with other capacities, so that the Overview does not reveal the answers."""
    example = gallery.examples()[gallery.FIRST].network
    arcs = zip(example.arcs, (6.0, 10.0, 8.0, 8.0, 8.0), strict=True)
    return example.replace(name="tour", arcs=[replace(arc, capacity=each) for arc, each in arcs])


def _both_rules(network: Network) -> tuple[Solution, Solution]:
    return solve(network), solve(network, Options(sharing=FLOW_DEPENDENT.key))


def _text(value: float) -> str:
    return amount(_network(), value)


def _capacity(arc: int) -> float:
    return _network().arcs[arc].capacity


def _question(text: str, stage: Stage, answer: float, *distractors: float) -> Question:
    choices = [_text(each) for each in sorted({answer, *distractors})]
    return Question(text, stage, _text(answer), choices)


def _plain_stage(network: Network, *marks: Mark, static: bool = True) -> Stage:
    return Stage([Panel("tour-network", problem_figure(network, marks, static=static))])


def _shared_arc_stage(network: Network, *, static: bool = True) -> Stage:
    return _plain_stage(network, Mark("needed by both", [_SHARED], style.FAINT, 14), static=static)


def _side_by_side(proportional: Solution, flow_dependent: Solution) -> Stage:
    stage = network_stage([proportional, flow_dependent], _SHARED)
    panels = [replace(panel, above=panel.above[:1]) for panel in stage.panels]
    return replace(stage, panels=panels, notice="", conclusion="")


def _capacities(alone: Solution) -> Card:
    (path,) = paths_of(alone, 0)
    return Card(
        "A network",
        "A **commodity** is one kind of "
        "traffic: k1 goes from s1 to t1 along **arcs** (one-way roads). An arc's **capacity** is "
        "the most that can enter it at a time. The least capacity on k1's path, its **path "
        f"bottleneck**, is {_text(path.rate)}. (The capacities differ from the Overview's, so "
        "that you can guess the answers.)",
        _plain_stage(alone.network, Mark("the path of k1", path.arcs, style.colour(0))),
    )


def _time(alone: Solution) -> Card:
    (path,) = paths_of(alone, 0)
    stage = network_stage([alone], _SHARED, box=HALF)
    departures = clock_steps(alone.horizon)[: -path.duration]
    return Card(
        "Time",
        "Time runs in **steps** θ = 0, 1, 2, …, and an arc's **transit time** τ is how many it "
        f"takes. k1's path takes {counted(path.duration, 'step')}. Only what arrives by the "
        f"**horizon** T = {alone.horizon} counts, so k1 can set off at steps "
        f"{step_ranges(departures)}. That makes {len(departures)} × {_text(path.rate)} = "
        f"**{_text(alone.value)}** delivered.",
        replace(stage, panels=[replace(stage.panels[0], above=(), below=())]),
        plays=True,
    )


def _meeting(network: Network) -> Card:
    first, second = _capacity(_K1_APPROACH), _capacity(_K2_APPROACH)
    return Card(
        "Two commodities meet",
        "A second commodity, k2, goes from s2 to t2, and both need the arc x → y. Together they "
        f"can bring {_text(first)} + {_text(second)} = {_text(first + second)}, but it has "
        f"room for only {_text(_capacity(_SHARED))}. A rule must divide it. The next cards show "
        f"the two rules of the paper by {PAPER}.",
        _shared_arc_stage(network),
    )


def _proportional(network: Network) -> Card:
    # Without time, so that the next card's answer is not in this picture.
    static = solve(network, Options(static=True))
    use, stage = arc_use(static, _SHARED, [0]), network_stage([static], _SHARED, box=HALF)
    (first, second), shares = use.weights[:, 0], use.shares[:, 0]
    panel = replace(stage.panels[0], above=(), below=[equation(static, use, 0, [0, 1])])
    return Card(
        "The proportional rule",
        f"k1 brings {_text(first)} of the {_text(first + second)}, so its share is "
        f"**{_text(shares[0])}** of the {_text(use.capacity)}, and k2's is {_text(shares[1])}. "
        "The arc is divided once, like a road into lanes, and stays so.",
        replace(stage, panels=[panel]),
        _question(
            "The first rule gives each commodity a **share** of x → y in proportion to its "
            f"path bottleneck before that arc: {_text(first)} for k1 and {_text(second)} for k2. "
            f"**How much of the {_text(use.capacity)} does k1 get?**",
            _shared_arc_stage(network),
            shares[0],
            use.capacity / 2,
            shares[1],
            first,
        ),
    )


def _main_caption(panel: Panel) -> list[Text]:
    """The main sentence among the texts under a figure."""
    return [text for text in panel.below if "mcf-says" in "".join(text)]


def _share_bars(solution: Solution) -> Stage:
    stage = shares_stage([solution], _SHARED)
    panel = stage.panels[0]
    return replace(stage, panels=[replace(panel, above=(), below=_main_caption(panel))], opening=0)


def _idle(proportional: Solution) -> Card:
    use, network = arc_use(proportional, _SHARED, [0]), proportional.network
    used, idle = use.flows.sum(), use.idle.sum()
    return Card(
        "The idle share",
        f"It is **{_text(used)}**: k1's {_text(idle)} lie **idle**, and k2 may not take them. "
        "Each bar is x → y at one step; solid is used, and pale is idle. Late shares lie idle too, "
        f"once flow could no longer arrive by T. The total is {_text(proportional.value)}.",
        _share_bars(proportional),
        _question(
            f"Now start the clock. k2 is at x at once, but k1 needs "
            f"{counted(network.arcs[_K1_APPROACH].transit, 'step')} to get there. The shares "
            f"stay {_text(use.shares[0, 0])} and {_text(use.shares[1, 0])}. "
            "**How much enters x → y at step 0?**",
            _shared_arc_stage(network, static=False),
            used,
            idle,
            use.capacity,
            _capacity(_K2_APPROACH),
        ),
    )


def _flow_dependent(proportional: Solution, flow_dependent: Solution) -> Card:
    use = arc_use(flow_dependent, _SHARED, clock_steps(flow_dependent.horizon))
    sent, gain = use.flows.sum(axis=0), flow_dependent.value - proportional.value
    return Card(
        "The flow-dependent rule",
        f"Whoever is there gets the arc, so it carries {' + '.join(map(_text, sent[sent > 0]))} = "
        f"**{_text(flow_dependent.value)}**, which is {_text(gain)} more than with "
        "fixed shares. A commodity may send less than its inflow: what would not fit "
        "stays at its source.",
        _side_by_side(proportional, flow_dependent),
        _question(
            f"Fixed shares delivered {_text(proportional.value)}, as below. The second rule "
            "divides the arc anew at every step, in proportion to each commodity's **inflow**: how "
            "much of it could enter the arc just then. **How much will it deliver?**",
            _share_bars(proportional),
            flow_dependent.value,
            proportional.value,
            proportional.value + use.capacity / 2,
            use.capacity * use.enterable.sum(),
        ),
        plays=True,
    )


def _layers(flow_dependent: Solution) -> Card:
    stage = layer_stage(flow_dependent, _SHARED, LayerFilters())
    network, layers = stage.panels
    panels = [
        replace(network, above=(), below=()),
        replace(layers, above=(), below=_main_caption(layers)),
    ]
    return Card(
        "The layer graph",
        "Here are all steps of the flow-dependent rule. Each commodity has a **layer**, with a "
        "copy of its nodes at every step θ, so time runs to the right. The copies of x → y at "
        "the same step share one capacity, and the boxes show how much each commodity gets.",
        replace(stage, panels=panels),
        plays=True,
    )
