"""The totals as the horizon grows, and the quickest horizon that meets all demands."""

import numpy as np
import streamlit as st

from mcf_core.analysis.comparison import quickest_horizons, value_curves
from mcf_core.analysis.quickest import can_fall
from mcf_core.captions.answers import more_time
from mcf_core.captions.names import is_small
from mcf_core.errors import LimitError
from mcf_core.figures.comparison import curves_figure
from mcf_core.jobs.effort import LIGHT, effort
from mcf_core.modes import MODES, OPTIMAL, RULES
from mcf_core.network import indexed
from mcf_core.support import limits
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import counted
from mcf_core.ui import parts, solving, state
from mcf_core.ui.chart import chart

_SHORT_HORIZON = 20
# Once all demands can be met, both optima meet them, so one search serves the two.
_SEARCHED = (*RULES, OPTIMAL)


def show() -> None:
    views = {"The total at each horizon": _curves, "The quickest horizon": _quickest}
    names = list(views)
    view = st.segmented_control(
        "Show",
        names,
        default=names[0],
        required=True,
        key="time-view",
        label_visibility="collapsed",
    )
    views[view]()


def _curves() -> None:
    network, options = state.changed_network(), state.options()
    if options.horizon is None:
        st.info("A static problem has no horizon. Turn on Over time in the sidebar.")
        return
    light = effort(network, options.replace(sharing=OPTIMAL.key)) < LIGHT / 2
    last = min(options.horizon + 3, limits.MAX_STEPS) if light else options.horizon
    spread = np.linspace(0, last, 21 if light else 5).round().astype(int).tolist()
    horizons = sorted({*spread, options.horizon})
    problems = [
        options.replace(sharing=mode, horizon=horizon) for mode in MODES for horizon in horizons
    ]
    work = sum(effort(network, each) for each in problems) / 4  # nothing is verified or traced
    if is_small(network) and options.horizon <= _SHORT_HORIZON:
        work = min(work, LIGHT)  # a classroom example is worth a second without Run
    what = f"Work out the totals at {len(horizons)} horizons."
    rows = solving.compute(
        value_curves, network, problems, solving.search_seconds(), work=work, what=what
    )
    points = list(rows.itertuples(index=False, name=None))
    st.markdown(for_markdown(" ".join(more_time(network, rows))))
    chart("against-horizon", curves_figure, network, points, options.horizon)
    st.caption(
        "The horizon T is the last step at which an arrival counts. Each marker is a mode's total "
        f"with that horizon, and the band marks yours, T = {options.horizon:,}."
    )
    if missing := int(rows["total"].isna().sum()):
        st.caption(f"Left out, as too large or not finished in time: {counted(missing, 'total')}.")
    with parts.extras("numbers"), st.expander("The numbers"):
        parts.table("against-horizon", rows)


def _quickest() -> None:
    network, options = state.changed_network(), state.options()
    st.markdown(
        "The shortest horizon T (the last step at which an arrival counts) that meets all demands. "
        "The paper by Khanal et al. does not ask this; it is our addition."
    )
    if not np.isfinite(indexed(network).demand).any():
        st.info("No commodity has a demand. Give one to at least one of them.")
        st.page_link(parts.page_path("network"), label="Edit the network", icon=":material/edit:")
        return
    usual = min(max(30, 2 * state.opening_horizon()), 200)
    longest = st.number_input("Longest horizon to try", 0, limits.MAX_STEPS, usual, width=200)
    problems = [
        options.replace(sharing=mode.key, static=False, horizon=longest) for mode in _SEARCHED
    ]
    work = sum((longest / 6 if can_fall(each) else 2) * effort(network, each) for each in problems)
    work /= 3  # nothing is verified or traced
    what = "Search for the quickest horizon under each rule and at the optimum."
    answers = solving.compute(
        quickest_horizons, network, problems, solving.search_seconds(), work=work, what=what
    )
    columns = st.columns(len(answers), border=True)
    for column, mode, found in zip(columns, _SEARCHED, answers, strict=True):
        if isinstance(found, LimitError):
            headline, reason = "Not finished", str(found)
        else:
            headline = "None" if found.horizon is None else f"T = {found.horizon:,}"
            reason = found.reason
        column.metric(mode.name if mode.has_shares else "Either optimum", headline)
        column.markdown(for_markdown(reason))
