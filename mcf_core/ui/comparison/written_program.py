"""Compare's view of the linear program: typeset beside its dual, and as a file to download."""

import streamlit as st

from mcf_core.captions.program import typeset
from mcf_core.errors import LimitError
from mcf_core.exports.program import checked_size, program_file, program_options
from mcf_core.jobs.effort import effort
from mcf_core.network import Network
from mcf_core.options import Options
from mcf_core.program import path_form
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import counted
from mcf_core.ui import parts, solving, state
from mcf_core.ui.comparison import modes

_FORMATS = {".lp": "LP", ".mps": "MPS"}
_EFFORT_A_VARIABLE = 15


def show() -> None:
    network, options = state.changed_network(), program_options(state.options())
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
