"""Compare's view of the linear program: typeset beside its dual, and as a file to download."""

import streamlit as st

from mcf_core.captions.program import typeset
from mcf_core.errors import LimitError
from mcf_core.exports.program import checked_size, program_file, program_options
from mcf_core.jobs.effort import effort
from mcf_core.modes import OPTIMAL
from mcf_core.network import Network
from mcf_core.options import Options
from mcf_core.program.path_form import MOST_ARCS, MOST_PATHS, TimedPath, all_paths, path_form
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import counted
from mcf_core.ui import parts, solving, state

_FORMATS = {".lp": "LP", ".mps": "MPS"}
_EFFORT_A_VARIABLE = 15


def show() -> None:
    network, options = state.changed_network(), program_options(state.options())
    _typeset_if_small(network, options)
    _file_download(network, options)


def _typeset_if_small(network: Network, options: Options) -> None:
    plain, omitted = options.replace(sharing=OPTIMAL.key), []
    if len(network.arcs) > MOST_ARCS:
        _too_large(f"The network has more than {MOST_ARCS} arcs.")
        return
    if options.mode.has_fraction:
        omitted.append("This is the program of the plain optimum, not of the fair one.")
    if options.contraflow:
        planned = solving.solved_for(network, [plain])[0].solution
        network, plain = planned.network, plain.replace(contraflow=False)
        omitted.append(
            "This form cannot show how contraflow chooses its lanes. It takes them as the optimum "
            "reversed them, so its proof holds for that plan only."
        )
    paths = all_paths(network, plain)
    if paths is None:
        hint = "Keep fewer commodities" if options.static else "Shorten the horizon"
        _too_large(f"There is room for {MOST_PATHS} paths. {hint} to see it.")
    elif not paths:
        st.info("No path reaches its sink, so the program is empty and the optimum is 0.")
    elif (optimum := solving.solved_for(network, [plain])[0].solution).proven:
        if omitted:
            st.info(" ".join([*omitted, "The file below holds the whole program."]))
        _primal_and_dual(optimum, paths)
    else:
        parts.notices(optimum.notices)


def _too_large(reason: str) -> None:
    st.info(f"This program is too large to read on a page. {reason}")


def _primal_and_dual(optimum: Solution, paths: list[TimedPath]) -> None:
    form = path_form(optimum, paths)
    written = typeset(optimum, form)
    st.markdown(
        "Give each limit a shadow price (dual value) $p$. At these prices every path costs at "
        "least 1, so no flow can deliver more than all the limits cost. The flows $f$ deliver "
        "just that:"
    )
    st.latex(written.proof)
    primal, dual = st.columns(2, border=True)
    each = "path" if optimum.horizon is None else "path and departure"
    primal.markdown(f"**The program:** a flow $f$ for each {each}")
    primal.latex(written.primal)
    if form.implied:
        primal.caption(f"Left out: {counted(form.implied, 'limit')} that these already imply.")
    dual.markdown("**Its dual:** a price $p$ for each limit")
    dual.latex(written.dual)
    with parts.extras("paths"), st.expander("The paths"):
        parts.table("paths", written.paths)


def _file_download(network: Network, options: Options) -> None:
    try:
        size = checked_size(network, options)
    except LimitError as error:
        st.info(for_markdown(f"No file can be written. {error}"))
        return
    solves_first = options.mode.has_fraction
    work = _EFFORT_A_VARIABLE * size + (effort(network, options) if solves_first else 0)
    with parts.extras("program-file"):
        st.markdown(
            f"**For your own solver:** {options.mode.title.lower()} with a variable for each "
            f"commodity's flow on each arc, {counted(size, 'variable')} in all."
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
        # MPS has no standard way to ask for a maximum, and LP does.
        negate, problem = ending == ".mps", solving.within_time_limit(options)
        text = solving.compute(
            program_file, network, problem, ending, negate, work=work, what="Write the file."
        )
        with row:
            parts.download(f"Download model{ending}", f"model{ending}", lambda: text)
        if negate:
            st.caption(
                "So that every solver can read it, this file minimises the negated total. Its "
                "optimal value is the total with a minus sign."
            )
