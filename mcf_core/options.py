"""What to solve: the sharing mode, the horizon and the switches."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from mcf_core.errors import InputError
from mcf_core.modes import MODES, Mode, Sharing
from mcf_core.network import Network, indexed, whole_steps

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

WeightFunction = Callable[["pd.DataFrame"], "ArrayLike"]
SWITCHES = ("integral", "storage", "limit_to_demand", "as_printed", "reclaim", "contraflow")


@dataclass(frozen=True, kw_only=True)
class Options:
    """What to solve: the command line's flags, as an object that cannot be changed.

    Parameters
    ----------
    sharing : {"proportional", "flow-dependent", "optimal", "fair"}
        The paper's Equation 1 or 2; or no rule, for the greatest total or the fair optimum.
    horizon : int, optional
        The last step, T. Without it the network's own is used, and if that has none the problem
        is static.
    static : bool
        Ignore time, whatever the network's horizon.
    integral : bool
        Round a rule's shares to whole numbers.
    storage : bool
        Let flow wait at every node.
    limit_to_demand : bool
        Send no more than each demand, supply and need.
    as_printed : bool
        Let Algorithm 2 repeat a maximum static flow, as the paper does, even if that is too slow.
    reclaim : bool
        After a rule, let the commodities take up idle capacity in their listed order.
    contraflow : bool
        Let each reversible arc give a part of its capacity to the opposite direction. An optimum
        chooses the parts; a rule runs on the network as the fair optimum leaves it.
    weight : callable, optional
        A sharing rule of your own. It gets a DataFrame of competitors with the columns commodity,
        arc, time (missing under proportional sharing), weight (the paper's) and demand, and returns
        a finite number above 0 for each row, or one for all. Priorities multiply the result.
    time_limit : float, optional
        Seconds, after which an optimum stops with its best flow so far and a bound. It is also the
        time for a whole search by `quickest_horizon`.

    Raises
    ------
    InputError
        If a value is out of range, or both `horizon` and `static` are given.

    Examples
    --------
    >>> options = Options(sharing="flow-dependent", horizon=6)
    >>> options.by_rule, options.replace(sharing="fair").by_rule
    (True, False)
    """

    sharing: Sharing = "proportional"
    horizon: int | None = None
    static: bool = False
    integral: bool = False
    storage: bool = False
    limit_to_demand: bool = False
    as_printed: bool = False
    reclaim: bool = False
    contraflow: bool = False
    weight: WeightFunction | None = None
    time_limit: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.sharing, str) or self.sharing not in MODES:
            raise InputError(f"Sharing is {self.sharing!r:.60}. Choose from {', '.join(MODES)}.")
        for switch in ("static", *SWITCHES):
            if getattr(self, switch) not in (True, False):
                raise InputError(f"{switch} is {getattr(self, switch)!r:.60}. Give true or false.")
        if self.horizon is not None:
            object.__setattr__(self, "horizon", whole_steps(self.horizon, "The horizon"))
            if self.static:
                raise InputError("A static problem has no horizon. Give only one of the two.")
        if self.weight is not None and not callable(self.weight):
            raise InputError(
                f"weight is {self.weight!r:.60}. Give a function of the table of competitors, "
                "such as lambda competitors: 1."
            )
        limit = self.time_limit
        if limit is not None and not (isinstance(limit, (int, float)) and limit > 0):
            raise InputError(f"The time limit is {limit!r:.60}. Give a number of seconds above 0.")

    @property
    def mode(self) -> Mode:
        """The description of the mode that `sharing` names. Not part of the public interface."""
        return MODES[self.sharing]

    @property
    def by_rule(self) -> bool:
        """Whether the mode is one of the paper's two rules, which have shares, and no optimum."""
        return self.mode.has_shares

    def replace(self, **changes: Any) -> Options:
        """A copy with some fields changed. It raises InputError as new options would."""
        return dataclasses.replace(self, **changes)


def settled(options: Options, network: Network) -> Options:
    """The options with the horizon decided: either `static` is set or `horizon` is."""
    if options.static or options.horizon is not None:
        return options
    return options.replace(horizon=network.horizon, static=network.horizon is None)


def repeats_static_flow(options: Options, network: Network) -> bool:
    """Whether Algorithm 2 applies. A repeated flow cannot follow a schedule, a supply or a need."""
    net = indexed(network)
    has_totals = options.limit_to_demand and bool((net.total_limit < math.inf).any())
    over_time = options.horizon is not None
    return options.mode.has_fixed_shares and over_time and not (net.scheduled_arcs or has_totals)


def expands_time(options: Options, network: Network) -> bool:
    """Whether solving needs the time-expanded graph, whose size grows with the horizon."""
    needs_layers = (
        options.reclaim or options.contraflow or not repeats_static_flow(options, network)
    )
    return options.horizon is not None and needs_layers
