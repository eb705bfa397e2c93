"""The two proofs: a minimum cut under a rule, and the dual of the optimum's linear program."""

import pandas as pd
import streamlit as st

from mcf_core import quantities
from mcf_core.captions.answers import cut_by_arc, cut_sum
from mcf_core.captions.names import commodity_label
from mcf_core.captions.standings import network_of
from mcf_core.captions.tables import readable_table
from mcf_core.figures.comparison import cut_figure
from mcf_core.modes import MODES, Sharing, rules_for
from mcf_core.network import Network, indexed, real_arcs
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.ui import address, parts, selection, state
from mcf_core.ui.chart import chart
from mcf_core.ui.comparison import layout, modes, written_program


def show() -> None:
    views = {
        "Under a rule: minimum cuts": _cuts,
        "At the optimum: the linear program": written_program.show,
    }
    names = list(views)
    view = st.segmented_control(
        "Show", names, default=names[0], required=True, key="proof", label_visibility="collapsed"
    )
    views[view]()


def _cuts() -> None:
    rules = [rule.key for rule in rules_for(state.options().static)]
    solutions = modes.solved(state.changed_network(), rules)
    picture, words = layout.side_by_side("cuts", [0.68, 0.32])
    with words:
        commodity = _chosen_commodity(network_of(solutions))
        solution = solutions[_chosen_rule(list(solutions))]
        st.markdown(_cut_in_words(solution, commodity))
    with picture:
        selected = selection.arc(solution) if real_arcs(solution.network) else None
        chart("cuts", cut_figure, solution, commodity, selected, on_click=selection.choose)
    with parts.extras("cuts"), st.expander("The numbers"):
        name = commodity_label(solution.network, commodity, whole=True)
        rows = pd.concat(
            readable_table(each, "cuts").assign(mode=each.options.mode.name)
            for each in solutions.values()
        )
        parts.table("cuts", rows[rows["commodity"] == name])


def _chosen_commodity(network: Network) -> int:
    names, linked = [each.name for each in network.commodities], address.carried("commodity")
    key = f"cut-commodity-{state.revision()}"
    st.session_state.setdefault(key, names.index(linked) if linked in names else 0)
    return st.selectbox(
        "Commodity",
        range(len(names)),
        format_func=lambda each: commodity_label(network, each),
        key=key,
        on_change=lambda: address.carry("commodity", names[st.session_state[key]]),
    )


def _chosen_rule(rules: list[Sharing]) -> Sharing:
    """Show the choice of rule and return it. It starts as the link's rule, or the sidebar's."""
    wanted = (address.carried("rule"), state.options().sharing, rules[0])
    key = f"cut-rule-{len(rules)}"
    st.session_state.setdefault(key, next(each for each in wanted if each in rules))
    return st.radio(
        "Rule",
        rules,
        format_func=lambda rule: MODES[rule].name,
        horizontal=True,
        key=key,
        on_change=lambda: address.carry("rule", st.session_state[key]),
        label_visibility="collapsed",
    )


def _cut_in_words(solution: Solution, commodity: int) -> str:
    cut = cut_by_arc(solution, commodity)
    terms, total = cut_sum(solution, cut)
    demand = indexed(solution.network).demand[commodity]
    if not terms and quantities.delivered(solution)[commodity] >= demand * (1 - 1e-6):
        return "No cut holds this commodity back: it delivers all of its demand."
    if not terms:
        return "The rule gives this commodity no path on which it could arrive."
    limits = "shares"
    if indexed(solution.network).is_helper[list(cut)].any():
        limits = "shares, supplies or needs"
    listing = "\n".join(f"- {for_markdown(term)}" for term in terms)
    per_step = " per step" if solution.options.as_printed else ""
    reclaim = ", before reclaim adds to it" if solution.options.reclaim else ""
    return (
        f"All flow of this commodity must pass through one of these {limits}. They form its "
        f"**minimum cut**:\n\n{listing}\n\n"
        f"That makes **{total}**{per_step}, so the rule lets no more through{reclaim}."
    )
