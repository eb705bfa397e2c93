"""What the Compare page says of the modes agrees with their solutions, finished or not."""

import numpy as np
import pytest

from mcf_core import LimitError, Options, example_network, solve
from mcf_core.analysis import comparison
from mcf_core.captions.comparison import (
    cost_of_fairness,
    cost_of_the_rules,
    unfinished,
    who_is_starved,
)
from mcf_core.captions.standings import jains_index, standings, totals
from mcf_core.examples.generator import generate
from mcf_core.figures.trade_off import trade_off_figure
from mcf_core.modes import MODES


def no_progress(done, stage):
    pass


def test_jains_index_runs_from_one_over_k_to_one():
    assert (jains_index(np.array([3.0, 3.0])), jains_index(np.array([0, 0, 0, 5.0]))) == (1, 0.25)


def test_an_unfinished_optimum_is_not_called_one_and_is_not_below_a_rule():
    network, options = generate(12, 8, 8, 6, True), Options(horizon=24, reclaim=True)
    solutions = {
        mode: solve(network, options.replace(sharing=mode), stop_when=lambda found, bound: True)
        for mode in MODES
    }
    assert not solutions["optimal"].proven and not solutions["fair"].proven
    *rules, best, fair = standings(solutions).values()
    assert (best.name, fair.name) == ("Best found so far", "Fairest found so far")
    assert best.total >= max(each.total for each in rules)
    assert fair.fraction >= max(each.fraction for each in rules)
    assert "% of the optimum" not in totals(solutions)
    assert "optim" not in " ".join(
        [*cost_of_the_rules(solutions), *cost_of_fairness(solutions), who_is_starved(solutions)]
    )
    assert (
        "optim"
        not in str([trade_off_figure(solutions).data, trade_off_figure(solutions).layout]).lower()
    )
    assert ["stopped early" in each for each in unfinished(solutions)] == [True, True]


def test_a_search_that_runs_out_of_time_costs_the_other_modes_nothing(monkeypatch):
    search, given = comparison.quickest_horizon, []

    def slow_in_one_mode(network, options, *more, **keywords):
        given.append(options.time_limit)
        if options.sharing == "flow-dependent":
            options = options.replace(time_limit=1e-9)
        return search(network, options, *more, **keywords)

    monkeypatch.setattr(comparison, "quickest_horizon", slow_in_one_mode)
    problems = [Options(sharing=mode, horizon=30) for mode in list(MODES)[:3]]
    first, second, third = comparison.quickest_horizons(
        example_network("evacuation"), problems, 60_000, progress=no_progress
    )
    assert (first.horizon, type(second), third.horizon) == (11, LimitError, 10)
    assert given == pytest.approx([20_000, 30_000, 60_000], rel=0.05)


def test_a_curve_leaves_out_what_is_too_large_or_too_late():
    problems = [Options(sharing="optimal", horizon=horizon) for horizon in (6, 10**9)]
    rows = comparison.value_curves(example_network(), problems, 60_000, progress=no_progress)
    assert rows["total"].fillna(-1).tolist() == [24, -1]
    late = comparison.value_curves(example_network(), problems, 0, progress=no_progress)
    assert late["total"].isna().all()


def test_stop_keeps_what_was_finished():
    stages, network = [], example_network("evacuation")
    hooks = {
        "progress": lambda done, stage: stages.append(stage),
        "stop_when": lambda found, bound: any(each.startswith("Flow-dependent") for each in stages),
    }
    problems = [Options(sharing=mode, horizon=10) for mode in list(MODES)[:3]]
    rows = comparison.value_curves(network, problems, 60_000, **hooks)
    assert rows["total"].fillna(-1).tolist() == [76, -1, -1]
    stages.clear()
    found = comparison.quickest_horizons(network, problems, 60_000, **hooks)
    assert [isinstance(each, LimitError) for each in found] == [False, True, False]
