"""The Upload tab's controls for what the files leave open. Their answers are `ReadOptions`."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import streamlit as st

from mcf_core.errors import InputError
from mcf_core.formats import ReadOptions
from mcf_core.formats.options import BASIC_ROLES, KINDS, METRES, METRES_PER_HOUR, ROLES, SECONDS
from mcf_core.formats.tables.headers import role_in_words
from mcf_core.formats.tables.identify_columns import roles_of
from mcf_core.formats.tables.identify_tables import identified
from mcf_core.formats.tables.identify_units import use_unit_columns
from mcf_core.formats.tables.parse_columns import Fields
from mcf_core.formats.tables.table import Contents, Table
from mcf_core.formats.tables.unit_names import capacity_unit_in, is_per_lane, time_unit_in
from mcf_core.formats.tables.units import WORDS, seconds_of
from mcf_core.network import Network
from mcf_core.support import limits
from mcf_core.support.escaping import for_markdown
from mcf_core.support.phrases import shortened

# A trip table with more rows than the first number starts with only its largest trips.
_MAX_TRIPS_KEPT_WHOLE, _USUAL_TOP = 50, 20
_MAX_NODES_TO_PICK_FROM = 20_000
_AUTOMATIC = "automatic"
_ROLE_LABELS = {"tail": "From (tail)", "head": "To (head)", "transit": "Transit time"}
_LANES = {"one lane": True, "the whole link": False}
_WAYS = {"as the file says": None, "all two-way": True, "all one-way": False}
_GROUPINGS = {"the largest trips": False, "one commodity for each origin": True}
_TWO_WAY_CAPACITIES = {"each direction has this capacity": False, "both directions share it": True}
_MATRIX = {"a matrix": True, "a list": False}
_ENCODINGS = {
    "UTF-8": "utf-8",
    "UTF-16": "utf-16",
    "Western (cp1252)": "cp1252",
    "Central European (cp1250)": "cp1250",
    "Cyrillic (cp1251)": "cp1251",
    "Greek (cp1253)": "cp1253",
    "Turkish (cp1254)": "cp1254",
    "Hebrew (cp1255)": "cp1255",
    "Arabic (cp1256)": "cp1256",
    "Baltic (cp1257)": "cp1257",
    "Chinese (GBK)": "gb18030",
    "Chinese (Big5)": "big5",
    "Japanese (Shift JIS)": "cp932",
    "Korean (cp949)": "cp949",
    "Mac Roman": "mac_roman",
}


def role_label(role: str) -> str:
    return _ROLE_LABELS.get(role, role_in_words(role).capitalize())


def parsing_answers(token: str) -> ReadOptions:
    """The answers needed before the files are parsed, and so before their controls are drawn."""
    return ReadOptions(
        encoding=_ENCODINGS.get(st.session_state.get(f"upload-encoding-{token}", "")),
        matrix=_MATRIX.get(st.session_state.get(f"upload-matrix-{token}", "")),
    )


def first_answers(files: Sequence[Contents]) -> ReadOptions:
    """What the controls say before the user has touched them."""
    tables = identified(files, ReadOptions())
    return ReadOptions(top=_usual_top(files, tables), step_seconds=_usual_step(tables))


def ask(token: str, files: Sequence[Contents], *, expanded: bool) -> ReadOptions:
    upper, lower = st.container(), st.container()
    more, main = (upper, lower) if expanded else (lower, upper)
    with more.expander("Columns, units and more", expanded=expanded):
        kinds = _ask_kinds(token, files)
        tables = identified(files, ReadOptions(tables=kinds))
        answers: dict[str, Any] = {"tables": kinds, "columns": _ask_columns(token, tables)}
        arcs = next((table for table in tables if table.kind == "arcs"), None)
        roles = roles_of(arcs, ReadOptions(columns=answers["columns"]), []) if arcs else {}
        answers |= _ask_details(token, roles)
    if arcs:
        with main:
            answers |= _ask_lanes(token, roles) | _ask_trips(token, files, tables)
            answers |= _ask_step_and_capacity(token, tables) | _ask_two_way(token, arcs, roles)
    return ReadOptions(**answers)


def ask_source_and_sink(token: str, network: Network) -> tuple[str, str] | None:
    """Let the user pick a source and a sink, and return them once both are picked.

    Nothing is shown if a list of all nodes would be too slow.
    """
    nodes = [node.id for node in network.nodes]
    if not 2 <= len(nodes) <= _MAX_NODES_TO_PICK_FROM:
        return None
    source, sink = (
        column.selectbox(role, nodes, None, placeholder="a node", key=f"upload-{role}-{token}")
        for column, role in zip(st.columns(2), ("Source", "Sink"), strict=True)
    )
    return None if source is None or sink is None else (source, sink)


def _usual_top(files: Sequence[Contents], tables: Sequence[Table]) -> int | None:
    """How many trips to keep at first. A file that this app has saved keeps them all."""
    is_saved = all(contents.ours for contents in files)
    return None if is_saved or _trip_count(tables) <= _MAX_TRIPS_KEPT_WHOLE else _USUAL_TOP


def _trip_count(tables: Sequence[Table]) -> int:
    return sum(len(table.rows) for table in tables if table.kind == "commodities")


def _usual_step(tables: Sequence[Table]) -> float | None:
    """The step in seconds: the format's own, or one that reconciles two different stated units."""
    arcs = next((table for table in tables if table.kind == "arcs"), None)
    if arcs is None or arcs.step_seconds or arcs.is_ours:
        return arcs.step_seconds if arcs else None
    fields = Fields(arcs, roles_of(arcs, ReadOptions(), []), ReadOptions(), [])
    with suppress(InputError):  # reading the table reports it
        use_unit_columns(fields)
    time_unit = "min" if "speed" in fields.roles else time_unit_in(fields.caption("transit"))
    time, per = seconds_of(time_unit), seconds_of(capacity_unit_in(fields.caption("capacity")))
    return min(time, SECONDS["min"]) if time and per and time != per else None


def _ask_lanes(token: str, roles: Mapping[str, str]) -> dict[str, Any]:
    if "lanes" not in roles and not is_per_lane(roles.get("capacity", "")):
        return {}
    answer = st.segmented_control(
        "A capacity holds for",
        list(_LANES),
        help="Capacities of one lane are multiplied by the number of lanes.",
        key=f"upload-lanes-{token}",
    )
    return {"per_lane": _LANES.get(answer or "")}


def _ask_trips(token: str, files: Sequence[Contents], tables: Sequence[Table]) -> dict[str, Any]:
    if _trip_count(tables) < 2:
        return {}
    if not all(contents.ours for contents in files) and _ask_by_origin(token):
        return {"by_origin": True}
    # Only a field whose own default is None can be cleared.
    st.session_state.setdefault(f"upload-top-{token}", _usual_top(files, tables))
    top = st.number_input(
        "Largest trips to keep",
        min_value=1,
        max_value=limits.MAX_COMMODITIES,
        value=None,
        placeholder="all",
        help=f"Each trip is a commodity. About {_USUAL_TOP} keep the pictures readable and the "
        "pages quick. Clear the field to keep all.",
        key=f"upload-top-{token}",
    )
    return {"top": top}


def _ask_by_origin(token: str) -> bool:
    grouping = st.radio(
        "Commodities",
        list(_GROUPINGS),
        captions=["each by itself", "all the demand"],
        horizontal=True,
        help="A trip is one origin–destination pair with its demand. All trips from one origin can "
        "be joined into one commodity, whose sinks need what those trips demand. A sharing rule "
        "then gives one share to each origin, where it would give one to each trip.",
        key=f"upload-grouping-{token}",
    )
    return _GROUPINGS[grouping]


def _ask_step_and_capacity(token: str, tables: Sequence[Table]) -> dict[str, Any]:
    with st.container(horizontal=True):
        usual = _usual_step(tables)
        usual_unit = next((each for each in ("min", "s") if (usual or 60) >= SECONDS[each]), "ms")
        length = st.number_input(
            "Length of a step",
            min_value=0.001,
            value=usual and usual / SECONDS[usual_unit],
            step=1.0,
            format="%g",
            placeholder="as written",
            help="Transit times round up to whole steps, and capacities become per step.",
            key=f"upload-step-{token}",
        )
        unit = st.selectbox(
            "Unit",
            SECONDS,
            [*SECONDS].index(usual_unit),
            lambda unit: f"{WORDS[unit]}s",
            key=f"upload-unit-{token}",
        )
    default_capacity = st.number_input(
        "Default capacity",
        min_value=0.0,
        value=None,
        step=1.0,
        format="%g",
        placeholder="none",
        help="For links that have no capacity, in the file's own unit.",
        key=f"upload-capacity-{token}",
    )
    return {"step_seconds": length and length * SECONDS[unit], "default_capacity": default_capacity}


def _ask_two_way(token: str, arcs: Table, roles: Mapping[str, str]) -> dict[str, Any]:
    if roles.keys() & {"direction", "two_way", "reverse_capacity"}:
        two_way = _WAYS[st.selectbox("Links are", list(_WAYS), key=f"upload-directions-{token}")]
        # A link with a reverse capacity of its own has nothing to share.
        can_share = two_way is not False and "reverse_capacity" not in roles
    else:
        can_share = st.toggle("Links are two-way", arcs.two_way, key=f"upload-two-way-{token}")
        two_way = None if can_share == arcs.two_way else can_share
    if not can_share:
        return {"two_way": two_way}
    capacity = st.radio(
        "On a two-way link",
        list(_TWO_WAY_CAPACITIES),
        help="A shared capacity is the textbook's undirected network. It turns Contraflow on, "
        "which divides each link between its two directions.",
        key=f"upload-shared-{token}",
    )
    return {"two_way": two_way, "shared_capacity": _TWO_WAY_CAPACITIES[capacity]}


def _ask_kinds(token: str, files: Sequence[Contents]) -> dict[str, str]:
    """What each table holds, where its format does not say, or where two offer arcs."""
    found = [table for contents in files for table in contents.tables]
    guesses = identified(files, ReadOptions())
    rivals = sum(guess.kind == "arcs" for guess in guesses) > 1
    kinds = {}
    for position, (table, guess) in enumerate(zip(found, guesses, strict=True)):
        if table.kind is None or (rivals and table.kind == "arcs"):
            choices = KINDS if table.kind is None else ("arcs", "skip")
            kind = st.selectbox(
                f"{for_markdown(shortened(table.origin, 60))} holds",
                choices,
                choices.index(guess.kind) if guess.kind else None,
                lambda kind: "nothing to use" if kind == "skip" else kind,
                key=f"upload-kind-{position}-{token}",
            )
            if kind and kind != guess.kind:
                kinds[table.origin] = kind
    return kinds


def _has_pickable_columns(table: Table) -> bool:
    """Whether the table's roles can be picked here: not for our own format or marked lines."""
    return table.kind in ROLES and not table.exact and not table.is_marked


def _ask_columns(token: str, tables: Sequence[Table]) -> dict[str, str | None]:
    picks: dict[str, str | None] = {}
    for kind, roles in ROLES.items():
        table = next((each for each in reversed(tables) if each.kind == kind), None)
        if table is None or not _has_pickable_columns(table):
            continue
        st.markdown(f"**Columns of the {kind}**")
        found, slots = roles_of(table, ReadOptions(), []), st.columns(2)
        # The rarer roles appear where the file has them, or on request.
        wanted = st.session_state.get(f"upload-all-roles-{token}")
        usual = {*BASIC_ROLES[kind], *found}
        for position, role in enumerate(each for each in roles if wanted or each in usual):
            header = slots[position % 2].selectbox(
                role_label(role),
                [None, *table.headers],
                table.headers.index(found[role]) + 1 if role in found else 0,
                lambda header: "(none)" if header is None else header,
                placeholder="(none)",
                key=f"upload-column-{role}-{table.origin}-{token}",
            )
            if header != found.get(role):
                picks[role] = header
    if any(map(_has_pickable_columns, tables)):
        st.checkbox("Pick directions, lanes, speeds or supplies", key=f"upload-all-roles-{token}")
    return picks


def _ask_details(token: str, roles: Mapping[str, str]) -> dict[str, Any]:
    def choice(slot: Any, name: str, label: str, choices: Mapping[str, Any]) -> Any:
        key = f"upload-{name}-{token}"
        return choices.get(slot.selectbox(label, [_AUTOMATIC, *choices], key=key))

    def time_unit(slot: Any, name: str, label: str, plural: str) -> str | None:
        units = {word + plural: unit for unit, word in WORDS.items()}
        answer = slot.selectbox(
            label,
            [_AUTOMATIC, *units],
            accept_new_options=True,
            help="You can also type a multiple, such as 15 min.",
            key=f"upload-{name}-{token}",
        )
        return None if answer == _AUTOMATIC else units.get(answer, answer)

    st.markdown("**Units and spelling**")
    left, right = st.columns(2)
    answers = {}
    if "speed" in roles:
        lengths, speeds = ({unit: unit for unit in each} for each in (METRES, METRES_PER_HOUR))
        answers["length_unit"] = choice(left, "length", "Lengths are in", lengths)
        answers["speed_unit"] = choice(right, "speed", "Speeds are in", speeds)
    answers |= {
        "time_unit": time_unit(left, "time", "Times are in", plural="s"),
        "capacity_unit": time_unit(right, "per", "Capacities are per", plural=""),
        "decimal": choice(left, "decimal", "Decimal mark", {"point: 1.5": ".", "comma: 1,5": ","}),
    }
    choice(right, "encoding", "Encoding", _ENCODINGS)
    choice(left, "matrix", "Numbers without a header are", _MATRIX)
    return answers
