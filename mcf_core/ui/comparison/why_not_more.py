"""The two proofs: a minimum cut under a rule, and the prices of the optimum's linear program."""

import pandas as pd
import streamlit as st

from mcf_core.captions.answers import cut_sum
from mcf_core.captions.names import MODE_NAMES, amount, commodity_label, is_small
from mcf_core.captions.program import typeset
from mcf_core.captions.tables import readable_table
from mcf_core.errors import LimitError
from mcf_core.exports.program import checked_size, program_file, program_options
from mcf_core.figures import style
from mcf_core.figures.comparison import selected_mark
from mcf_core.figures.network import Mark, network_figure
from mcf_core.jobs.effort import effort
from mcf_core.network import Network
from mcf_core.optimum import path_form
from mcf_core.options import Options
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import counted
from mcf_core.ui import parts, selection, solving, state
from mcf_core.ui.chart import chart
from mcf_core.ui.comparison import modes

_RULES = ("proportional", "flow-dependent")
_FORMATS = {".lp": "LP", ".mps": "MPS"}
_EFFORT_A_VARIABLE = 15


def show() -> None:
    views = {"Under a rule: minimum cuts": _cuts, "At the optimum: the linear program": _program}
    names = list(views)
    view = st.segmented_control(
        "Show", names, default=names[0], required=True, key="proof", label_visibility="collapsed"
    )
    views[view]()


def _cuts() -> None:
    network, static = state.network(), state.options().static
    solutions = modes.solved(network, [mode for mode in modes.applicable() if mode in _RULES])
    picture, words = st.columns([0.68, 0.32], gap="medium")
    commodity = words.selectbox(
        "Commodity",
        range(len(network.commodities)),
        format_func=lambda each: commodity_label(network, each),
    )
    cuts, name = {}, network.commodities[commodity].name
    for mode, each in solutions.items():
        rows = readable_table(each, "cuts")
        cuts[mode] = rows[rows["commodity"] == name]
    rules, own = list(solutions), state.options().sharing
    rule = words.radio(
        "Rule",
        rules,
        rules.index(own) if own in rules else 0,
        format_func=MODE_NAMES.__getitem__,
        horizontal=True,
        label_visibility="collapsed",
    )
    solution, rows = solutions[rule], cuts[rule]
    position = {arc.id: place for place, arc in enumerate(network.arcs)}
    size = f"cut of {amount(network, rows['capacity'].sum())}" if len(rows) else "no cut"
    arcs = sorted({position[arc] for arc in rows["arc"]})
    marks = [Mark(f"{MODE_NAMES[rule]}: {size}", arcs, style.ALERT, 14)]
    selected = selection.arc(solution) if network.arcs else None
    # A large map zooms in on its marks, so there the selected arc shows only as part of a cut.
    if selected is not None and (is_small(network) or any(selected in each.arcs for each in marks)):
        marks.insert(0, selected_mark(network, selected))
    with picture:
        chart(
            "cuts",
            network_figure,
            solution.network,
            marks,
            static=static,
            zoom=True,
            on_click=selection.choose,
        )
    words.markdown(_cut_in_words(solution, rows))
    with parts.extras("cuts"), st.expander("The numbers"):
        tables = [each.assign(mode=MODE_NAMES[mode]) for mode, each in cuts.items()]
        parts.table("cuts", pd.concat(tables))


def _cut_in_words(solution: Solution, rows: pd.DataFrame) -> str:
    if rows.empty:
        return "There is no cut: this commodity's demand is the limit, or nothing of it can arrive."
    total = amount(solution.network, rows["capacity"].sum())
    reclaim = ", before reclaim adds to it" if solution.options.reclaim else ""
    terms = "\n".join(f"- {for_markdown(term)}" for term in cut_sum(solution, rows))
    return (
        "Every trip of this commodity must use one of these shares, its **cut**:\n\n"
        f"{terms}\n\nThat makes **{total}**, so the rule lets no more through{reclaim}."
    )


def _program() -> None:
    network, options = state.network(), program_options(state.options())
    plain = options.replace(sharing="optimal")
    trips = path_form.few_trips(network, plain)
    if trips is None:
        if len(network.arcs) > path_form.MOST_ARCS:
            reason = f"The network has more than {path_form.MOST_ARCS} arcs."
        else:
            mend = "Keep fewer commodities" if options.static else "Shorten the horizon"
            reason = f"There is room for {path_form.MOST_TRIPS} paths. {mend} to see it."
        st.info(f"This program is too large to read on a page. {reason}")
    elif not trips:
        st.info("No path reaches its sink, so the program is empty and the optimum is 0.")
    else:
        _path_form(network, trips)
    _arc_form(network, options)


def _path_form(network: Network, trips: list[path_form.Trip]) -> None:
    best = modes.solved(network, ["optimal"])["optimal"]
    if not best.proven:
        return
    form = path_form.path_form(best, trips)
    written = typeset(best, form)
    st.markdown(
        "At the prices $p$ every path costs at least 1, so no flow can deliver more than all the "
        "limits are worth. The flows $f$ deliver just that:"
    )
    st.latex(written.proof)
    primal, dual = st.columns(2, border=True)
    each = "path" if best.horizon is None else "path and departure"
    primal.markdown(f"**The program:** a flow $f$ for each {each}")
    primal.latex(written.primal)
    if form.implied:
        primal.caption(f"Left out: {counted(form.implied, 'limit')} that these already imply.")
    dual.markdown("**Its dual:** a price $p$ for each limit")
    dual.latex(written.dual)
    with parts.extras("trips"), st.expander("The paths"):
        parts.table("paths", written.trips)


def _arc_form(network: Network, options: Options) -> None:
    try:
        size = checked_size(network, options)
    except LimitError as error:
        st.info(for_markdown(f"No file can be written. {error}"))
        return
    fair = options.sharing == "fair"
    work = _EFFORT_A_VARIABLE * size + (effort(network, options) if fair else 0)
    with parts.extras("program-file"):
        st.markdown(
            f"**For your own solver:** the {'fair optimum' if fair else 'optimum'} with a "
            f"variable for each commodity's flow on each arc, {counted(size, 'variable')} in all."
        )
        row = st.container(horizontal=True, vertical_alignment="center")
        ending = row.radio(
            "Format",
            list(_FORMATS),
            format_func=_FORMATS.__getitem__,
            horizontal=True,
            key="program-format",
            label_visibility="collapsed",
        )
        problem = solving.within_time_limit(options)
        text = solving.compute(
            program_file, network, problem, ending, work=work, what="Write the file."
        )
        with row:
            parts.download(f"Download model{ending}", f"model{ending}", lambda: text)
