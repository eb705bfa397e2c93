"""Which arc copies need a row in the program over trips."""

import numpy as np

from mcf_core.network import Bools, Floats, Ints
from mcf_core.optimum.trips import Trips

_UNSEEN, _VARIOUS = -2, -1


class Crowding:
    """Each row slows every pivot, and most of them follow from others.

    A copy needs none if all its trips together cannot fill it, or if they all come from, or all go
    on to, one copy that is no wider.
    """

    def __init__(self, capacity: Floats) -> None:
        self._capacity, self._most = capacity, np.zeros(len(capacity))
        self._before, self._after = np.full((2, len(capacity)), _UNSEEN)
        self._is_crowded = np.zeros(len(capacity), dtype=bool)

    def newly_crowded(self, trips: Trips) -> Ints:
        """Count these trips in, and return the copies that need a row from now on."""
        copies, capacity = trips.copies, self._capacity
        own = capacity[copies]
        np.add.at(self._most, copies, np.repeat(trips.least(capacity), trips.lengths))
        before, after = np.append(_VARIOUS, copies[:-1]), np.append(copies[1:], _VARIOUS)
        before[trips.starts] = after[trips.starts - 1] = _VARIOUS
        held_ahead = _all_share(self._after, copies, after) & (capacity[after] <= own)
        held_behind = _all_share(self._before, copies, before) & (capacity[before] <= own)
        # Two copies must not each rely on the other's row. The first keeps it, and so the price.
        held_ahead[:-1] &= ~held_behind[1:]
        known = self._is_crowded.copy()
        self._is_crowded[copies[(self._most[copies] >= own) & ~held_ahead & ~held_behind]] = True
        return np.flatnonzero(self._is_crowded != known)


def _all_share(known: Ints, copies: Ints, neighbours: Ints) -> Bools:
    """Enter the `neighbours` in `known`, and say for each copy whether it has only ever had one."""
    is_first = known[copies] == _UNSEEN
    known[copies[is_first]] = neighbours[is_first]
    known[copies[known[copies] != neighbours]] = _VARIOUS
    return known[copies] != _VARIOUS
