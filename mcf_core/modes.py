"""The modes in which a problem can be solved. Each is described here, and nowhere else.

Other modules ask a `Mode` for what they need, and never compare its name. Only the verifier keeps
a table of its own, so that it refuses a mode that it has no checks for.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal

Sharing = Literal["proportional", "flow-dependent", "optimal", "fair"]


class Method(Enum):
    """How a mode is solved. `mcf_core.solver` has one branch for each."""

    # Equation 1, then Algorithm 1 or 2.
    BOTTLENECK_SHARES = auto()
    # Equation 2 in a sweep over time, then Algorithm 3.
    INFLOW_SHARES = auto()
    # A linear program: the maximum multi-commodity flow.
    MAXIMUM_TOTAL = auto()
    # Two linear programs: the maximum concurrent flow, then the greatest total that keeps it.
    MAXIMUM_CONCURRENT = auto()


@dataclass(frozen=True, kw_only=True)
class Rule:
    """How a mode divides an arc: share = weight ÷ sum of the weights × capacity."""

    # The equation's number in the paper.
    equation: int
    # What the weight is called.
    weight_name: str
    # Whether the weights, and so the shares, are set anew at every step.
    varies: bool


@dataclass(frozen=True, kw_only=True)
class Mode:
    key: Sharing
    method: Method
    # None for an optimum, which has no shares.
    rule: Rule | None
    # For a control or a legend, and for a heading or the subject of a sentence.
    name: str
    title: str
    # A few words under the name, and one sentence in HTML.
    tagline: str
    idea: str
    # The name of a result whose search was stopped early; None if the mode cannot be stopped.
    unfinished_name: str | None
    # Plotly's names, so that modes differ in a chart by more than colour.
    dash: str
    marker: str

    @property
    def has_shares(self) -> bool:
        return self.rule is not None

    @property
    def shares_vary(self) -> bool:
        """Whether the rule itself divides anew at every step; a schedule does not count."""
        return self.rule is not None and self.rule.varies

    @property
    def has_fixed_shares(self) -> bool:
        """Whether the rule divides once for all steps, so that a static flow can be repeated."""
        return self.rule is not None and not self.rule.varies

    @property
    def needs_horizon(self) -> bool:
        """Whether the mode has no static form."""
        return self.shares_vary

    @property
    def has_fraction(self) -> bool:
        """Whether the mode maximises the fraction of its wish that every commodity gets."""
        return self.method is Method.MAXIMUM_CONCURRENT


PROPORTIONAL = Mode(
    key="proportional",
    method=Method.BOTTLENECK_SHARES,
    rule=Rule(equation=1, weight_name="path bottleneck", varies=False),
    name="Proportional",
    title="Proportional sharing",
    tagline="divided once, for all time",
    idea="Each commodity keeps a fixed <b>share</b> (its part of the capacity), in proportion to "
    "its <b>path bottleneck</b> (the least capacity on its way to the road).",
    unfinished_name=None,
    dash="dot",
    marker="circle-open",
)
FLOW_DEPENDENT = Mode(
    key="flow-dependent",
    method=Method.INFLOW_SHARES,
    rule=Rule(equation=2, weight_name="inflow", varies=True),
    name="Flow-dependent",
    title="Flow-dependent sharing",
    tagline="divided anew at each step",
    idea="The shares are set anew at every step, in proportion to each commodity's <b>inflow</b> "
    "(how much of it could enter the road just then).",
    unfinished_name=None,
    dash="dash",
    marker="square-open",
)
OPTIMAL = Mode(
    key="optimal",
    method=Method.MAXIMUM_TOTAL,
    rule=None,
    name="Optimal",
    title="The optimum",
    tagline="no rule: the most in total",
    idea="No shares: the flow that delivers the most in all, whoever gets it.",
    unfinished_name="Best found so far",
    dash="solid",
    marker="x-thin-open",
)
FAIR = Mode(
    key="fair",
    method=Method.MAXIMUM_CONCURRENT,
    rule=None,
    name="Fair optimum",
    title="The fair optimum",
    tagline="no rule: nobody left out",
    idea="No shares: the flow that serves the worst-served commodity best.",
    unfinished_name="Fairest found so far",
    dash="dashdot",
    marker="diamond-open",
)

MODES: dict[Sharing, Mode] = {
    mode.key: mode for mode in (PROPORTIONAL, FLOW_DEPENDENT, OPTIMAL, FAIR)
}
RULES = tuple(mode for mode in MODES.values() if mode.has_shares)


def modes_for(static: bool) -> list[Mode]:
    """The modes that can solve a static problem, or one over time."""
    return [mode for mode in MODES.values() if not (static and mode.needs_horizon)]


def rules_for(static: bool) -> list[Mode]:
    return [mode for mode in modes_for(static) if mode.has_shares]
