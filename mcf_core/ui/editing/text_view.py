"""The network as editable text. Its browser side is assets/components/editor-text.js."""

from collections import defaultdict
from dataclasses import dataclass, field

import streamlit as st

from mcf_core.captions.names import step_length
from mcf_core.errors import InputError
from mcf_core.formats import Reading, native, text
from mcf_core.formats.text_arcs import ARROW, has_automatic_id
from mcf_core.formats.text_fields import write_name
from mcf_core.modes import rules_for
from mcf_core.network import Network, real_nodes
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import counted
from mcf_core.ui import state
from mcf_core.ui.chart import asset_text, component
from mcf_core.ui.editing import documents, outbox, saving

_KEY = "text-view"
_MAX_CHARACTERS, _MAX_ERRORS_SHOWN = 200_000, 2
# A text that names none of this many nodes, or more, is another network and not an edit.
_MIN_NODES_TO_KEEP_APART = 3
_EXAMPLE = "a -> c (3, 1)\nb -> c (5, 2)\nc -> d (4, 1)\n\nk1: from a to d\nk2: from b to d\nT = 8"
_MORE_EXAMPLES = """\
a <-> b (4, 2)           # a two-way road
a -> t (4, 2), closed from 3 to 5
b -> t (4, 2), capacity 1 from 8
b -> z (4, 2), not reversible  # by contraflow
"Gate (north)" -> a (4, 2)     # an odd name
k1: from a to t, demand 20, priority 3
k2: from a (supply 10), b (supply 4) to t
k3: from a to t (need 5), z (need 2)
storage: a, b            # flow may wait there
zones: z                 # no through traffic
static                   # in place of T
"""


@dataclass
class _Draft:
    """The text on screen, and the network and horizon that it was last in step with."""

    text: str
    # The network as `text.write` gives it, so that moving a node does not reset the typed text.
    written: str
    horizon: int | None
    generation: int
    # Messages by line number; 0 is the text as a whole.
    errors: dict[int, str] = field(default_factory=dict)
    notices: tuple[str, ...] = ()


def show() -> None:
    draft = _current_draft()
    errors = [f"Line {line}: {fault}" if line else fault for line, fault in draft.errors.items()]
    shown = errors[:_MAX_ERRORS_SHOWN]
    if more := len(errors) - len(shown):
        shown.append(f"{counted(more, 'more line')} cannot be read.")
    component("editor-text")(
        key=_KEY,
        data=outbox.receipt(_KEY)
        | {
            "text": draft.text,
            "faultyLines": list(draft.errors),
            "errors": shown,
            "example": _EXAMPLE,
            "css": asset_text("components/editor-text.css"),
        },
        on_edits_change=_apply_new_edits,
    )
    if errors:
        st.caption("The picture and the total are those of the last text without a fault.")
    elif state.network().arcs and not state.network().commodities:
        nodes = real_nodes(state.network())
        source, sink = (write_name(node.id) for node in (nodes[0], nodes[-1]))
        how_to = f"Add a line for each commodity, such as “k1: from {source} to {sink}”."
        st.caption(for_markdown(" ".join([how_to, *draft.notices])))
    else:
        step = step_length(state.network())
        units = f"A step is {step}, and capacities are per step. " if step else ""
        st.caption(
            "Edit this text, or type your own network over it. An arc's numbers are its capacity u "
            f"and its transit time τ; T is the horizon. {units}"
            + for_markdown(" ".join(draft.notices))
        )


def show_syntax() -> None:
    with st.expander("More that you can type"):
        st.code(_MORE_EXAMPLES, language=None)
        st.caption(
            "Saved as a file, the same text opens under Upload. It leaves out the nodes' positions "
            "and real units, which the network keeps."
        )


def has_faults() -> bool:
    return bool(_current_draft().errors)


def pasted_table() -> str | None:
    """The text, if it cannot be read and has no arrow, as when a table is pasted."""
    draft = _current_draft()
    return draft.text if len(draft.errors) > 1 and not ARROW.search(draft.text) else None


def _written(network: Network) -> str:
    return text.write(network.replace(horizon=None))


def _current_draft() -> _Draft:
    """The session's typed text, which is written anew if the network was changed elsewhere."""
    network, horizon = state.network(), state.options().horizon
    draft, written = st.session_state.get("text-draft"), _written(network)
    if draft is None or (draft.written, draft.generation) != (written, state.generation()):
        typed = text.with_horizon(written, horizon) if network.nodes else ""
        draft = _Draft(typed, written, horizon, state.generation())
    elif draft.horizon != horizon:
        draft.text, draft.horizon = text.with_horizon(draft.text, horizon), horizon
    st.session_state["text-draft"] = draft
    return draft


def _apply_new_edits() -> None:
    for edit in outbox.new_edits(_KEY):
        apply_text(edit["text"])


def apply_text(typed: str) -> None:
    """Make the text the network. If it has a fault, keep it as typed and list the faults."""
    errors: dict[int, str] = {}
    notices: tuple[str, ...] = ()
    if len(typed) > _MAX_CHARACTERS:
        errors[0] = f"The text has over {_MAX_CHARACTERS:,} characters. Upload it as a file."
    elif not (errors := (parsed := text.parse(typed)).errors):
        try:
            notices = _use(parsed)
        except InputError as error:
            line = error.item[1] + 1 if error.item else 0
            errors[line] = str(error).removeprefix(f"Line {line}: ")
    written, horizon = _written(state.network()), state.options().horizon
    draft = _Draft(typed, written, horizon, state.generation(), errors, notices)
    st.session_state["text-draft"] = draft


def _use(parsed: text.ParsedText) -> tuple[str, ...]:
    """Change the network and the horizon to those of the text, and return the reader's notices."""
    current = state.network()
    old_nodes = {node.id for node in real_nodes(current)}
    is_unrelated = old_nodes.isdisjoint(node["id"] for node in parsed.records["nodes"])
    starts_anew = is_unrelated and len(old_nodes) >= _MIN_NODES_TO_KEEP_APART
    reading = read_as_edit(parsed, Network(name="drawing") if starts_anew else current)
    if starts_anew:
        state.start_drawing()
    if reading.network != state.network():
        is_new = not state.network().nodes and not state.entry()
        saving.save(reading.network.replace(name="untitled") if is_new else reading.network)
    if parsed.time_line is not None:
        _set_horizon(parsed.horizon)
    return reading.notices


def _set_horizon(horizon: int | None) -> None:
    options = state.options()
    if horizon is None and options.mode.needs_horizon:
        rule = rules_for(static=True)[0]
        st.toast(f"{options.mode.title} needs time, so sharing is now {rule.name.lower()}.")
        options = options.replace(sharing=rule.key)
    state.set_options(options.replace(horizon=horizon, static=horizon is None))


def read_as_edit(parsed: text.ParsedText, before: Network) -> Reading:
    """The text's network, with all that the text leaves out taken from the network `before`."""
    document = native.to_dict(before)
    _keep_arc_ids(parsed, document)
    _keep_positions_and_order(parsed, document)
    return documents.read_contents(text.contents_of("", parsed, native.settings_of(before)))


def _keep_arc_ids(parsed: text.ParsedText, before: documents.Document) -> None:
    """An arc keeps its automatic id when lines are added above it, since other views use ids."""
    named = {arc["id"] for arc in parsed.records["arcs"] if "id" in arc}
    ids_by_ends = defaultdict(list)
    for arc in before["arcs"]:
        if has_automatic_id(arc) and arc["id"] not in named:
            ids_by_ends[arc["tail"], arc["head"]].append(arc["id"])
    for arc in parsed.records["arcs"]:
        if "id" not in arc and (ids := ids_by_ends[arc["tail"], arc["head"]]):
            arc["id"] = ids.pop(0)


def _keep_positions_and_order(parsed: text.ParsedText, before: documents.Document) -> None:
    old = {node["id"]: node for node in before["nodes"]}
    nodes = parsed.records["nodes"]
    kept = [node for node in nodes if node["id"] in old]
    # If most nodes are new, a fresh layout is clearer than one around the few that stay.
    for node in kept if 2 * len(kept) > len(nodes) else ():
        node.update({axis: old[node["id"]][axis] for axis in "xy" if axis in old[node["id"]]})
    rank = {name: position for position, name in enumerate(old)}
    order = sorted(range(len(nodes)), key=lambda at: rank.get(nodes[at]["id"], len(rank)))
    parsed.records["nodes"] = [nodes[at] for at in order]
    parsed.line_numbers["nodes"] = [parsed.line_numbers["nodes"][at] for at in order]
