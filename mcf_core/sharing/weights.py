"""Our two ways to change the paper's weights: a function of the user's own, and priorities."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from mcf_core.errors import InputError
from mcf_core.network import Floats, Ints, Network, indexed
from mcf_core.options import WeightFunction
from mcf_core.sharing.divide import SMALLEST
from mcf_core.support import limits


def with_priorities(weights: Floats, priority: Floats) -> Floats:
    """weight × priority. A competitor's weight stays above 0, even if the product underflows."""
    return np.maximum(weights * priority, (weights > 0) * SMALLEST)


@dataclass(frozen=True)
class OwnWeights:
    """Calls `Options.weight` on a table of competitors, and checks what it returns."""

    network: Network
    function: WeightFunction

    def __call__(self, commodity: Ints, arc: Ints, step: int | None, weights: Floats) -> Floats:
        """The user's weights for these competitors. On a helper arc the paper's weight stays."""
        net, own = indexed(self.network), weights.copy()
        rows = np.lexsort((commodity, arc))
        rows = rows[~net.is_helper[arc[rows]]]
        if len(rows):
            competitors = self._table(commodity[rows], arc[rows], step, weights[rows])
            own[rows] = _checked(self.function(competitors.copy()), competitors)
        # Only the ratios on one arc matter, and huge weights would overflow when added.
        greatest = np.zeros(len(net.tail))
        np.maximum.at(greatest, arc, own)
        scale = np.where(greatest > limits.MAX_CAPACITY, greatest, 1)
        return np.maximum(own / scale[arc], SMALLEST)

    @cached_property
    def _names(self) -> tuple[pd.Index, pd.Index]:
        commodities, arcs = self.network.commodities, self.network.arcs
        return pd.Index([each.name for each in commodities]), pd.Index([each.id for each in arcs])

    def _table(self, commodity: Ints, arc: Ints, step: int | None, weights: Floats) -> pd.DataFrame:
        demand = indexed(self.network).demand[commodity]
        return pd.DataFrame(
            {
                "commodity": self._names[0].take(commodity),
                "arc": self._names[1].take(arc),
                "time": pd.arrays.IntegerArray(
                    np.full(len(arc), step or 0), np.full(len(arc), step is None)
                ),
                "weight": weights,
                "demand": np.where(np.isinf(demand), np.nan, demand),
            }
        )


def _checked(returned: object, competitors: pd.DataFrame) -> Floats:
    hint = "Return a finite number above 0 for each row, or one for all."
    if isinstance(returned, pd.Series) and returned.index.sort_values().equals(competitors.index):
        returned = returned.sort_index()
    try:
        if returned is None or isinstance(returned, str) or np.iscomplexobj(returned):  # type: ignore[arg-type]
            raise TypeError
        weights = np.asarray(returned, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"The weight function returned {returned!r:.60}. {hint}") from None
    if weights.shape not in ((), (len(competitors),)):
        shape = " × ".join(map(str, weights.shape))
        raise InputError(
            f"The weight function returned a result of length {shape} for a table of length "
            f"{len(competitors)}. {hint}"
        )
    weights = np.broadcast_to(weights, len(competitors))
    for row in np.flatnonzero(~(np.isfinite(weights) & (weights > 0)))[:1].tolist():
        commodity, arc, time = competitors.iloc[row][["commodity", "arc", "time"]]
        when = "" if pd.isna(time) else f" at step {time}"
        raise InputError(
            f"The weight function returned {weights[row]:.12g} for commodity '{commodity}' on arc "
            f"'{arc}'{when}. {hint}"
        )
    return weights
