"""What dual values prove, worked out from the network alone.

Every arc copy has a dual value y ≥ 0, and every supply and need a dual value z ≥ 0. A path's length
is the sum of those that it meets. No feasible flow, under any contraflow plan, pays more for its
paths than the cost of all capacity at these values.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mcf_core.network import Bools, Floats, real_arcs
from mcf_core.results import Certificate
from mcf_core.verification.subject import Subject


class Duals(NamedTuple):
    """y is [step, arc] and z is [arc], on the arcs of an `AllDirections`."""

    y: Floats
    z: Floats


class AllDirections:
    """The m arcs of the network as it was given and, under contraflow, arc m + e opposite to e.

    A proof must cover the lanes that the plan did not reverse as well.
    """

    def __init__(self, subject: Subject) -> None:
        self._subject, self._given, self._flipped = subject, subject, None
        if plan := subject.raw.plan:
            flipped = [replace(e, tail=e.head, head=e.tail) for e in real_arcs(plan.original)]
            self._given, self._flipped = (
                Subject(replace(subject.solution, network=network))
                for network in (plan.original, plan.original.replace(arcs=flipped))
            )
        given, net = self._given, self._given.net
        self.given_arcs = len(net.tail)
        self.lanes = int((net.owner < 0).sum()) if plan else 0
        lanes = slice(self.lanes)
        self.tail = np.append(net.tail, net.head[lanes])
        self.head = np.append(net.head, net.tail[lanes])
        self.transit = np.append(given.transit, given.transit[lanes])
        self.peaks = net.capacity[lanes]
        # [step, arc]. Each direction has the whole capacity here.
        turnable = given.capacities[:, lanes] * net.reversible[lanes]
        self.capacities = np.hstack([given.capacities, turnable])
        limits = np.append(net.total_limit, np.full(self.lanes, np.inf))
        self.total_limits = np.where(subject.options.limit_to_demand, limits, np.inf)

    def is_open(self, commodity: int) -> Bools:
        is_open = self._given.is_open(commodity, slice(None))
        if self._flipped is None:
            return is_open
        return np.append(is_open, self._flipped.is_open(commodity, slice(self.lanes)))

    def duals_of(self, certificate: Certificate) -> Duals:
        """A certificate's dual values, in the order of these arcs.

        A certificate lists the solved network's arcs: real, reversed, and then helper arcs.
        """
        y, z = certificate.prices, certificate.terminal_prices
        if self._flipped is None:
            return Duals(y, z)
        helpers = self.given_arcs - self.lanes
        given = [*range(self.lanes), *range(len(z) - helpers, len(z))]
        opposite = certificate.reverse_prices
        opposite = np.zeros((len(y), self.lanes)) if opposite is None else opposite
        return Duals(np.hstack([y[:, given], opposite]), np.append(z[given], np.zeros(self.lanes)))

    def faults(self, duals: Duals) -> Iterator[str]:
        if duals.y.shape != self.capacities.shape or duals.z.shape != self.tail.shape:
            yield "The dual values do not match the network's arcs and steps."
        elif not all(np.isfinite(each).all() and (each >= 0).all() for each in duals):
            yield "A dual value is not a number from 0 up."

    def cost(self, duals: Duals, lane_cost: float = 0) -> float:
        """The most that any plan's capacity costs, less `lane_cost` for each unit it reverses."""
        per_arc, lanes = (duals.y * self.capacities).sum(axis=0), self.lanes
        turned = per_arc[self.given_arcs :] - lane_cost * self.peaks
        arcs = np.maximum(per_arc[:lanes], turned).sum() + per_arc[lanes : self.given_arcs].sum()
        return float(arcs + duals.z[duals.z > 0] @ self.total_limits[duals.z > 0])

    def shortest_path(self, commodity: int, duals: Duals) -> float:
        """The length of the commodity's shortest path under the dual values, or inf."""
        net, horizon, storage = self._subject.net, self._subject.horizon, self._subject.storage
        lengths = np.where(self.capacities > 0, duals.y + duals.z, np.inf)
        arcs = np.flatnonzero(self.is_open(commodity))
        label = np.full((horizon + 1, len(storage)), np.inf)
        label[:, net.source[commodity]] = 0
        for step in range(horizon + 1):
            if step:
                np.minimum(label[step], label[step - 1], out=label[step], where=storage)
            arcs = arcs[step + self.transit[arcs] <= horizon]
            arrival, tail, head = step + self.transit[arcs], self.tail[arcs], self.head[arcs]
            length = lengths[step, arcs]
            while (less := (offered := label[step, tail] + length) < label[arrival, head]).any():
                np.minimum.at(label, (arrival[less], head[less]), offered[less])
        return float(label[:, net.sink[commodity]].min())
