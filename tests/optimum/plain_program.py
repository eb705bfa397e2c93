"""Both optima as the model states them, in one arc formulation that shares no code with ours."""

from collections import defaultdict

import highspy

# Each stage keeps the earlier stages' optima to within this factor.
KEPT = 1 - 1e-10


def capacity_at(arc, step, static):
    periods = () if static else arc.schedule
    within = [p for p in periods if p.first <= step and (p.last is None or step <= p.last)]
    return within[0].capacity if within else arc.capacity


def demand_of(commodity):
    if commodity.demand is not None:
        return commodity.demand
    amounts = [[amount for _, amount in side] for side in (commodity.supplies, commodity.needs)]
    return min((sum(side) for side in amounts if side and None not in side), default=None)


class PlainProgram:
    """It has no super sources or sinks: flow appears and disappears at the terminals."""

    def __init__(self, network, options, commodities):
        self.highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        self.network, self.options, self.static = network, options, options.horizon is None
        self.steps = range((options.horizon or 0) + 1)
        arcs = [arc for arc in network.arcs if not hasattr(arc, "owner")]
        parts = [highs.addVariable(ub=int(options.contraflow and e.reversible)) for e in arcs]
        peaks = [arc.capacity if self.static else arc.peak for arc in arcs]
        self.reversed = highs.qsum(peak * part for peak, part in zip(peaks, parts, strict=True))
        self.arcs, self.loads = arcs, defaultdict(list)
        self.values = [self.add_commodity(each) for each in commodities]
        for (place, step, is_reversed), flows in self.loads.items():
            capacity, part = capacity_at(arcs[place], step, self.static), parts[place]
            highs.addConstr(sum(flows) <= capacity * (part if is_reversed else 1 - part))

    def add_commodity(self, commodity):
        highs, limited, balance = self.highs, self.options.limit_to_demand, defaultdict(list)
        nodes = {node.id: node for node in self.network.nodes}
        sources = dict(commodity.supplies) or {commodity.source: None}
        sinks = dict(commodity.needs) or {commodity.sink: None}
        for place, arc in enumerate(self.arcs):
            transit = 0 if self.static else arc.transit
            for is_reversed, (tail, head) in enumerate(
                [(arc.tail, arc.head), (arc.head, arc.tail)]
            ):
                crosses_zone = (not nodes[tail].through and tail not in sources) or (
                    not nodes[head].through and head not in sinks
                )
                if crosses_zone or head == commodity.source or tail == commodity.sink:
                    continue
                for step in self.steps[: max(len(self.steps) - transit, 0)]:
                    flow = highs.addVariable()
                    self.loads[place, step, is_reversed].append(flow)
                    balance[tail, step].append(-flow)
                    balance[head, step + transit].append(flow)
        for node in nodes.values():
            for step in self.steps[:-1] if node.storage or self.options.storage else ():
                waiting = highs.addVariable()
                balance[node.id, step].append(-waiting)
                balance[node.id, step + 1].append(waiting)
        value = highs.addVariable()
        for terminals, sign in ((sources, 1), (sinks, -1)):
            totals = []
            for node, amount in terminals.items():
                amounts = [highs.addVariable() for _ in self.steps]
                for step in self.steps:
                    balance[node, step].append(sign * amounts[step])
                if limited and amount is not None:
                    highs.addConstr(sum(amounts) <= amount)
                totals += amounts
            highs.addConstr(sum(totals) == value)
        for terms in balance.values():
            highs.addConstr(highs.qsum(terms) == 0)
        if limited and demand_of(commodity) is not None:
            highs.addConstr(value <= demand_of(commodity))
        return value

    def keep_greatest(self, expression):
        self.highs.maximize(expression)
        assert self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        greatest = self.highs.getObjectiveValue()
        self.highs.addConstr(expression >= greatest * KEPT)
        return greatest


def wish_of(network, options, commodity):
    demand = demand_of(commodity)
    if demand == 0:
        return 0
    alone = PlainProgram(network, options, [commodity])
    most = alone.keep_greatest(alone.values[0])
    return 0 if most < 1e-9 else most if demand is None else demand


def plain_optimum(network, options):
    """The fraction or None, the total, and the least capacity that is reversed."""
    program, fraction = PlainProgram(network, options, network.commodities), None
    wishes = [wish_of(network, options, each) for each in network.commodities]
    if options.sharing == "fair" and any(wishes):
        variable = program.highs.addVariable()
        for value, wish in zip(program.values, wishes, strict=True):
            program.highs.addConstr(value >= wish * variable)
        fraction = program.keep_greatest(variable)
    total = program.keep_greatest(program.highs.qsum(program.values))
    program.highs.minimize(program.reversed)
    return fraction, total, program.highs.getObjectiveValue()
