"""What the Upload tab says about the files: the network that they give, or why they give none."""

import re
from collections.abc import Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcf_core.captions.names import duration
from mcf_core.errors import InputError
from mcf_core.formats import Reading
from mcf_core.formats.tables.headers import role_in_words
from mcf_core.network import Network, real_arcs, real_nodes
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import counted, listed, number, shortened
from mcf_core.ui import state

# Warnings longer than this go under the button, so that it stays on a laptop's screen.
_MAX_LINES_ABOVE_THE_BUTTON, _LETTERS_IN_A_LINE = 13, 70
_ITEMS_IN_PREVIEW = 3
# The readers' messages name command-line flags. On the page, the controls take their place.
_FLAGS = re.compile(r" \((?:for example, )?--(?:[^()]|\([^()]*\))*\)")
_UNCONVERTED = "NOT converted"
_IGNORED = re.compile(r" (is|are) ignored[:.]")


def show_refusal(error: InputError) -> None:
    st.error(_for_page(str(error)), icon=":material/error:")
    st.caption("The current network stays as it is.")


def show_reading(reading: Reading, details: DeltaGenerator | None = None) -> None:
    """The network's size and the button that opens it; then the notices, or those in `details`."""
    network = reading.network
    counts = [
        counted(len(real_nodes(network)), "node"),
        counted(len(real_arcs(network)), "arc"),
        counted(len(network.commodities), "commodity", "commodities"),
    ]
    st.success(f"Read **{for_markdown(network.name)}**: {listed(counts)}.", icon=":material/check:")
    warnings = _warnings(reading)
    fits_above = details is None and _height_in_lines(warnings) <= _MAX_LINES_ABOVE_THE_BUTTON
    above, button, below = st.container(), st.container(), details or st.container()
    if details is not None:
        above.markdown(_preview(network))
    for warning in warnings:
        (above if fits_above else below).warning(warning)
    if state.is_open(network):
        button.markdown(":material/check: This is now the current network.")
    elif button.button("Use this network", type="primary", key="upload-use"):
        state.open_upload(network, reading.unlimited, contraflow=reading.contraflow)
        st.rerun()
    else:
        button.caption(_opening_settings(network))
    assumed = [each for each in reading.notices if not _IGNORED.search(each)]
    if assumed := [each for each in assumed if _UNCONVERTED not in each]:
        below.info(_bullets("Assumed", assumed))
    below.markdown(_tables_read(reading))


def _opening_settings(network: Network) -> str:
    """The settings that a file does not give, but that its total depends on."""
    # The page reruns often, and the horizon takes a shortest-path search.
    key = "upload-opening-options"
    if st.session_state.get(key, (None,))[0] is not network:
        st.session_state[key] = network, state.opening_options(network)
    options = st.session_state[key][1]
    if options.horizon is None:
        settings = "as a static problem"
    else:
        settings = f"with a horizon of {duration(network, options.horizon)}"
    limit = ", limited to its demands" if options.limit_to_demand else ""
    return f"It opens {settings}{limit}. You can change that in the sidebar."


def _for_page(message: str) -> str:
    return for_markdown(_FLAGS.sub("", message))


def _preview(network: Network) -> str:
    """The first arcs and commodities, by which the user can check the roles of the columns."""
    lines = [
        f"{shortened(arc.tail)} → {shortened(arc.head)}: capacity {number(arc.capacity)}, "
        f"transit time {arc.transit:,}"
        for arc in real_arcs(network)[:_ITEMS_IN_PREVIEW]
    ]
    if len(real_arcs(network)) > _ITEMS_IN_PREVIEW:
        lines[-1] += ", and so on"
    lines += [
        f"{shortened(each.name)}: from {listed(each.sources, 2)} to {listed(each.sinks, 2)}"
        + ("" if each.demand is None else f", demand {number(each.demand)}")
        for each in network.commodities[:_ITEMS_IN_PREVIEW]
    ]
    return "  \n".join(map(for_markdown, lines))


def _warnings(reading: Reading) -> list[str]:
    """What the file lacks, and what makes the result differ from the file's."""
    warnings = []
    if not reading.network.commodities:
        warnings.append(
            "There is no commodity yet. Pick a source and a sink, add a file with a row for each "
            "commodity, or add commodities under Edit once the network is open."
        )
    warnings += [_for_page(notice) for notice in reading.notices if _UNCONVERTED in notice]
    if ignored := [notice for notice in reading.notices if _IGNORED.search(notice)]:
        warnings.append(_bullets("Left out, though it may change the result", ignored))
    return warnings


def _height_in_lines(boxes: Sequence[str]) -> int:
    """The height of these alerts on screen, with two lines for the margins of each."""
    lines = [line for box in boxes for line in box.splitlines()]
    return 2 * len(boxes) + sum(len(line) // _LETTERS_IN_A_LINE + 1 for line in lines)


def _bullets(title: str, notices: Sequence[str]) -> str:
    return "\n".join([f"**{title}**", *(f"- {_for_page(notice)}" for notice in notices)])


def _tables_read(reading: Reading) -> str:
    """A Markdown list of the tables that were used, with the role of each column."""
    lines = []
    for table in reading.tables:
        if table.kind != "skip" and table.rows:
            roles = [
                role if header.lower() == role else f"“{header}” as {role_in_words(role)}"
                for role, header in table.columns.items()
            ]
            about = f"{table.origin} ({table.format}), {counted(table.rows, 'row')}"
            text = for_markdown(f"{about}: {', '.join(roles)}.")
            lines.append(f"- **{table.kind.capitalize()}** from {text}")
    return "\n".join(lines)
