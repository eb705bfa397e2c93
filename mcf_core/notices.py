"""What `solve` tells the user: which options it ignored, and what to know about the result."""

import numpy as np

from mcf_core.network import Network, indexed
from mcf_core.options import Options, repeats_static_flow
from mcf_core.solution import Solution
from mcf_core.support.phrases import listed, number


def applicable_options(options: Options, network: Network) -> tuple[Options, list[str]]:
    """The options without those that mean nothing for this problem, and a notice for each."""
    net, notices = indexed(network), []
    if options.static and net.scheduled_arcs:
        notices.append("A static problem ignores schedules: each arc has its usual capacity.")
    if options.as_printed and not repeats_static_flow(options, network):
        reason = "it is for proportional sharing over time"
        if options.mode.has_fixed_shares and not options.static:
            reason = "a temporally repeated flow cannot follow a schedule, a supply or a need"
        notices.append(f"'As printed' is ignored: {reason}.")
        options = options.replace(as_printed=False)
    if options.by_rule:
        return options, notices
    if options.integral or options.reclaim:
        notices.append("Whole shares and reclaim are ignored: the optimum has no shares.")
    if options.weight:
        notices.append("The weight function is ignored: the optimum has no shares.")
    if np.ptp(net.priority) > 0:
        notices.append("Priorities are ignored: they change shares, and the optimum has none.")
    return options.replace(integral=False, reclaim=False, weight=None), notices


def result_notices(solution: Solution) -> list[str]:
    network, results, notices = solution.network, solution.raw, []
    if not solution.proven:
        notices.append(_stopped_early(solution))
    if results.planned_by and results.planned_by.stopped:
        notices.append(
            "The search for the lanes to reverse stopped early. The rule runs on the best plan "
            "that it had found."
        )
    elif results.plan and results.stopped and solution.proven:
        notices.append("The search stopped early, so it may reverse more lanes than are needed.")
    if results.fairness and solution.fraction is None:
        notices.append(
            "No commodity both wants and can deliver anything, so there is no fraction, and the "
            "total is the plain optimum's."
        )
    stranded = np.flatnonzero(results.claimed.is_stranded).tolist()
    if len(stranded):
        names = listed([f"'{network.commodities[each].name}'" for each in stranded])
        notices.append(f"No path leads from source to sink for {names}, so the value there is 0.")
    if results.division and results.division.kept_exact.any():
        kept = np.flatnonzero(results.division.kept_exact.any(axis=0)).tolist()
        names = listed([f"'{network.arcs[arc].id}'" for arc in kept])
        notices.append(f"Rounding would block a commodity, so exact shares are kept on {names}.")
    return notices


def _stopped_early(solution: Solution) -> str:
    fraction, most = solution.fraction, solution.fraction_bound or 0
    total = f"a total of {number(solution.value)}"
    if fraction is None:
        standing = f"{total}; the optimum is at most {number(solution.bound or 0)}"
    elif fraction < most * (1 - 1e-6):
        standing = (
            f"the fraction {number(fraction)} and {total}; the fair optimum's fraction is at "
            f"most {number(most)}"
        )
    else:
        standing = (
            f"the greatest fraction, {number(fraction)}, and {total}; the fair optimum's total is "
            f"at most {number(solution.bound or 0)}"
        )
    return f"The search stopped early. This is the best flow so far, with {standing}."
