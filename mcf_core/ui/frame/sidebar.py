"""The controls for the network, mode, horizon and options. The router shows them on every page."""

import zlib
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mcf_core.captions.names import SWITCH_NAMES, step_length
from mcf_core.captions.views import FIRST_EXAMPLE_SOURCE
from mcf_core.examples import gallery
from mcf_core.modes import MODES, rules_for
from mcf_core.options import Options
from mcf_core.support import limits
from mcf_core.ui import state
from mcf_core.ui.frame import menu
from mcf_core.ui.own import storage
from mcf_core.ui.own.saved_networks import size_of

_OWN = "own:"
_SWITCH_HELP = {
    "integral": "Round shares to whole numbers, as in Section 2.1 of the paper.",
    "storage": "Flow may wait anywhere, not only at its source and at storage nodes.",
    "limit_to_demand": "No commodity sends more than its demand, no source more than its supply, "
    "and no sink takes more than its need. The shares stay as they are.",
    "as_printed": "Repeat a maximum static flow, as the paper does. Our default repeats the flow "
    "that is best for the horizon.",
    "reclaim": "Ours, past the paper: after the rule, commodities take up idle capacity in their "
    "listed order.",
    "contraflow": "Ours, past the paper: an arc may give lanes to the opposite direction. An "
    "optimum chooses them. A rule runs on the lanes that the fair optimum chooses, so it takes as "
    "long to solve.",
}


def show(page: str) -> None:
    with st.sidebar:
        if page not in menu.SELF_CONTAINED:
            _network_picker()
            options = state.options()
            _sharing(options)
            _time_controls(options)
            _folded_switches(options, page)
        st.toggle(
            "Presentation",
            # The state has a separate key, since a change of page can drop a widget's value.
            key=_synced_key("presentation-switch", state.presenting()),
            help="The figure fills the screen. Arrow keys move on, and Esc leaves.",
            on_change=_switch_presentation,
        )


def _switch_presentation() -> None:
    if not _is_fragment_run():
        _count_choice()
        st.session_state["presenting"] = st.session_state["presentation-switch"]


def rule_switch(key: str, *, rules_only: bool = False) -> None:
    """A compact choice of mode, for where the sidebar is hidden.

    With `rules_only`, an optimum is offered only while it is the chosen mode.
    """
    sharing = state.options().sharing
    offered = [key for key, mode in MODES.items() if mode.has_shares or not rules_only]
    st.segmented_control(
        "Rule",
        list(dict.fromkeys([*offered, sharing])),
        format_func=lambda key: MODES[key].name,
        required=True,
        label_visibility="collapsed",
        **_binding("sharing", sharing, key),
    )


def choices() -> int:
    """A count of the user's choices in the sidebar. On a phone, each closes the drawer."""
    return int(st.session_state.get("choices", 0))


def _count_choice() -> None:
    st.session_state["choices"] = choices() + 1


def _sharing(options: Options) -> None:
    st.radio(
        "Sharing",
        list(MODES),
        format_func=lambda key: MODES[key].name,
        captions=[mode.tagline for mode in MODES.values()],
        **_binding("sharing", options.sharing),
    )


def _synced_key(key: str, value: Any) -> str:
    """Set the widget with this key to `value`, which comes from the state, and return the key."""
    if st.session_state.get(key) != value:
        st.session_state[key] = value
    return key


def _binding(field: str, value: Any, key: str | None = None) -> dict[str, Any]:
    """The widget arguments that show an option's value and write the user's change back."""
    key = _synced_key(key or field, value)
    return {"key": key, "on_change": lambda: _change(field, st.session_state[key])}


def _is_fragment_run() -> bool:
    """Whether only a fragment is running, which can report an outdated value as a change."""
    context = get_script_run_ctx()
    return bool(context and context.fragment_ids_this_run)


def _change(field: str, value: Any) -> None:
    options, changes = state.options(), {field: value}
    # A static problem has no horizon slider, so that change comes from a widget that was removed.
    if _is_fragment_run() or (field == "horizon" and options.static):
        return
    _count_choice()
    # A mode that needs a horizon has no static form, so the other control is changed to match.
    if (field == "sharing" and MODES[value].needs_horizon) or changes == {"over_time": True}:
        changes |= {"static": False, "horizon": state.last_horizon()}
    elif changes == {"over_time": False}:
        changes |= {"static": True, "horizon": None}
        if options.mode.needs_horizon:
            fallback = rules_for(static=True)[0]
            changes["sharing"] = fallback.key
            st.toast(f"{options.mode.title} needs time, so sharing is now {fallback.name.lower()}.")
    changes.pop("over_time", None)
    state.set_options(options.replace(**changes))


def _network_picker() -> None:
    network, own = state.network(), state.entry()
    names = {_OWN + entry.id: entry.name for entry in state.saved_networks().listed()}
    current = _OWN + own.id if own else gallery.example_name(network) or _OWN
    if current.startswith(_OWN):
        names.setdefault(current, network.name)
    if _OWN + (storage.opening() or "") in names.keys() - {_OWN}:
        current = f"{_OWN}{storage.opening()}"
    titles: dict[str, str] = {}
    for choice, name in names.items():
        titles[choice] = f"Yours: {name}"
        while list(titles.values()).count(titles[choice]) > 1:  # labels must be unique
            titles[choice] += " (again)"
    titles |= {name: example.title for name, example in gallery.examples().items()}

    def open_choice() -> None:
        choice = st.session_state[key]
        if choice == current or _is_fragment_run():
            return
        _count_choice()
        if not choice.startswith(_OWN):
            state.open_example(choice)
        elif choice != _OWN:
            storage.open_entry(choice.removeprefix(_OWN))

    # A selectbox remembers its label, so a renamed network needs a new widget.
    key = _synced_key(f"example{zlib.crc32(ascii(names).encode())}", current)
    st.selectbox("Network", titles, format_func=titles.__getitem__, key=key, on_change=open_choice)
    st.caption(size_of(network) + (f". {FIRST_EXAMPLE_SOURCE}" if current == gallery.FIRST else ""))


def _time_controls(options: Options) -> None:
    st.toggle(
        "Over time",
        help="Off is the static problem: no transit times, and capacities as written.",
        **_binding("over_time", not options.static),
    )
    if options.horizon is None:
        return
    step = step_length(state.network())
    longest = max(20, 2 * state.opening_horizon(), 120 if step == "1 min" else 0)
    end = min(max(longest, options.horizon), limits.MAX_STEPS)
    st.slider(
        f"Horizon T, in steps of {step}" if step else "Horizon T, the last step",
        0,
        end,
        # With another range, Streamlit makes a new widget at 0. A new key has its value set again.
        **_binding("horizon", options.horizon, f"horizon-up-to-{end}"),
    )


def _folded_switches(options: Options, page: str) -> None:
    """Each widget adds to the time of a run, so these exist only while their expander is open."""

    def remember() -> None:
        if not _is_fragment_run():
            st.session_state["options-open"] = st.session_state[key]

    # As for Presentation, a change of page would drop the widget's own value.
    key = _synced_key("options-expander", st.session_state.get("options-open", False))
    expander = st.expander("Options", key=key, on_change=remember)
    if expander.open:
        with expander:
            _switches(options, page)


def _switches(options: Options, page: str) -> None:
    by_rule, timed = options.mode.has_shares, not options.static
    applies = {
        "integral": by_rule,
        "storage": timed,
        "limit_to_demand": True,
        "as_printed": timed and options.mode.has_fixed_shares,
        "reclaim": by_rule,
        "contraflow": True,
    }
    for switch, name in SWITCH_NAMES.items():
        if (page, switch) == ("step_by_step", "reclaim"):
            continue  # the steps are the paper's, which has no reclaim
        value = getattr(options, switch)
        # A switch that is on can always be turned off.
        disabled = not (applies[switch] or value)
        st.checkbox(name, help=_SWITCH_HELP[switch], disabled=disabled, **_binding(switch, value))
    if options.horizon is not None:
        typed = _binding("horizon", options.horizon, "typed_horizon")
        st.number_input("Any horizon T", 0, limits.MAX_STEPS, **typed)
