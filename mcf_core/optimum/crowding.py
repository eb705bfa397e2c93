"""Which arc copies need a price in the program over trips."""

import numpy as np

from mcf_core.network import Bools, Floats, Ints
from mcf_core.optimum.trips import Trips

_UNSEEN, _VARIOUS = -2, -1


class Crowding:
    """Each price slows every pivot, and most copies' capacities follow from others.

    A copy needs none if all its trips together cannot fill it, or if they all come from, or all go
    on to, one copy that is no wider.
    """

    def __init__(self, capacity: Floats) -> None:
        self._capacity, self._most = capacity, np.zeros(len(capacity))
        self._before, self._after = np.full((2, len(capacity)), _UNSEEN)
        self._is_crowded = np.zeros(len(capacity), dtype=bool)

    def newly_crowded(self, trips: Trips, widths: Floats) -> Ints:
        """Count these trips in, each with its least capacity, and return the copies that need a
        price from now on.
        """
        copies, own = trips.copies, self._capacity[trips.copies]
        np.add.at(self._most, copies, widths.repeat(trips.lengths))
        before, after = np.empty((2, len(copies)), dtype=np.int64)
        before[1:], after[:-1] = copies[:-1], copies[1:]
        before[trips.starts] = after[trips.starts - 1] = _VARIOUS
        held_ahead = _all_share(self._after, copies, after)
        held_behind = _all_share(self._before, copies, before)
        held_behind[1:] &= own[:-1] <= own[1:]
        # Two copies must not each rely on the other. The first keeps the price.
        held_ahead[:-1] &= (own[1:] <= own[:-1]) & ~held_behind[1:]
        known = self._is_crowded.copy()
        is_crowded = (self._most[copies] >= own) & ~(held_ahead | held_behind)
        self._is_crowded[copies.compress(is_crowded)] = True
        return (self._is_crowded != known).nonzero()[0]


def _all_share(known: Ints, copies: Ints, neighbours: Ints) -> Bools:
    """Enter the `neighbours` in `known`, and say for each copy whether it has only ever had one."""
    so_far = known[copies]
    known[copies] = np.where(so_far == _UNSEEN, neighbours, so_far)
    known[copies.compress(known[copies] != neighbours)] = _VARIOUS
    return known[copies] != _VARIOUS
