"""The app's figures for notebooks and scripts. Each returns a Plotly figure of one moment.

Plotly is imported on the first call, so that solving alone starts quickly.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from mcf_core.errors import InputError
from mcf_core.network import Network, real_arcs, whole_steps
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_plotly
from mcf_core.support.phrases import listed

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

__all__ = ["arrivals", "difference", "layers", "network", "shares"]


def network(
    solution: Solution | Network,
    *,
    step: int | None = None,
    arc: str | None = None,
    commodity: str | None = None,
) -> Figure:
    """The network with its flow at one step, as on the Overview; or a bare network.

    A small network has lanes on its bundle arcs, and its moving flow is numbered. A large one is
    coloured by how full its arcs are.

    Parameters
    ----------
    solution : Solution or Network
    step : int, optional
        By default the step at which the app opens.
    arc : str, optional
        The id of the arc to pick out; by default a bottleneck that several commodities use.
    commodity : str, optional
        On a large network, the name of one commodity to colour in place of the fullness.

    Returns
    -------
    plotly.graph_objects.Figure

    Raises
    ------
    InputError
        If there is no such arc or commodity, or the step is past the horizon.

    Notes
    -----
    The cost is about linear in arcs × commodities. At most 4,000 arcs are drawn.

    Examples
    --------
    >>> import mcf_core
    >>> solution = mcf_core.solve(mcf_core.example_network("after-figure-1"))
    >>> figure = mcf_core.plot.network(solution, step=0)
    >>> [trace.text for trace in figure.data if trace.name == "lane numbers"]
    [('k1 uses 0 of 2', 'k2 uses 3 of 3')]
    """
    from mcf_core.figures import stills

    if isinstance(solution, Network):
        return _with_note(stills.bare_network(solution), solution)
    _require_solution(solution)
    if not real_arcs(solution.network):
        return network(solution.network)
    coloured = None if commodity is None else _commodities(solution, [commodity])[0]
    figure = stills.network(solution, _arc(solution, arc), coloured, _step(solution, step))
    return _with_note(figure, solution.network)


def layers(
    solution: Solution,
    commodities: Iterable[str] | str | None = None,
    *,
    arc: str | None = None,
    step: int | None = None,
) -> Figure:
    """The layer graph, node × time × commodity, as a 3D figure that can be turned.

    Parameters
    ----------
    solution : Solution
    commodities : names, optional
        The layers; by default the arc's largest users.
    arc : str, optional
        The id of the arc whose copies show flow and share; by default a
        bottleneck that several commodities use.
    step : int, optional
        Flow up to this step is solid. Of a long horizon, the steps round it are shown. By
        default the step at which the app opens.

    Returns
    -------
    plotly.graph_objects.Figure
        Its ``layout.meta["hidden"]`` says what was left out.

    Raises
    ------
    InputError
        If there is no such arc or commodity, or the step is past the horizon.

    Notes
    -----
    The cost does not grow with the horizon: at most 120 steps are worked out.

    Examples
    --------
    >>> import mcf_core
    >>> solution = mcf_core.solve(mcf_core.example_network("after-figure-1"))
    >>> figure = mcf_core.plot.layers(solution, ["k1"])
    >>> [note.text for note in figure.layout.scene.annotations if note.bordercolor].count("2 of 2")
    3
    """
    from mcf_core.figures import stills

    _require_solution(solution)
    names = [commodities] if isinstance(commodities, str) else list(commodities or ())
    chosen = sorted(set(_commodities(solution, names)))
    figure = stills.layers(solution, _arc(solution, arc), chosen, _step(solution, step))
    return _with_note(figure, solution.network)


def shares(solution: Solution, arc: str | None = None, *, step: int | None = None) -> Figure:
    """One arc's shares at every step, solid where used and pale where idle, over their weights.

    On a large network, or with more than four commodities, the whole arc is shown over time, above
    a row for each commodity at one step.

    Parameters
    ----------
    solution : Solution
    arc : str, optional
        An arc's id; by default a bottleneck that several commodities use.
    step : int, optional
        The step to mark, and that of the rows. Of a long horizon, the 120 steps round it are shown.

    Returns
    -------
    plotly.graph_objects.Figure

    Raises
    ------
    InputError
        If there is no such arc, or the step is past the horizon.

    Notes
    -----
    The cost is one shortest-path search for each commodity.

    Examples
    --------
    >>> import mcf_core
    >>> solution = mcf_core.solve(mcf_core.example_network("after-figure-1"))
    >>> mcf_core.plot.shares(solution, "e3").data[0].y.tolist()
    [0.0, 0.0, 2.0, 2.0, 2.0, 0.0, 0.0]
    """
    from mcf_core.figures import stills

    _require_solution(solution)
    figure = stills.shares(solution, _arc(solution, arc), _step(solution, step))
    return _with_note(figure, solution.network)


def arrivals(solution: Solution) -> Figure:
    """What has reached each sink by each step; for a static problem, each commodity's value.

    Parameters
    ----------
    solution : Solution

    Returns
    -------
    plotly.graph_objects.Figure
        It shows the 6 largest commodities, or 12 in a static problem.

    Raises
    ------
    InputError
        If `solution` is no Solution.

    Notes
    -----
    The cost does not grow with the horizon: at most 121 steps are worked out.

    Examples
    --------
    >>> import mcf_core
    >>> solution = mcf_core.solve(mcf_core.example_network("after-figure-1"))
    >>> [trace.name for trace in mcf_core.plot.arrivals(solution).data]
    ['k1: 6', 'k2: 12']
    """
    from mcf_core.figures import stills

    _require_solution(solution)
    return _with_note(stills.arrivals(solution), solution.network)


def difference(before: Solution, after: Solution, *, step: int | None = None) -> Figure:
    """What a change does: a map of more and less flow, the arrivals, and each commodity's gain.

    Parameters
    ----------
    before, after : Solution
        They need the same horizon and the same commodity names, in the same order. Their arcs,
        demands, priorities and options may differ.
    step : int, optional
        The map sums the flow up to this step; by default, up to the horizon.

    Returns
    -------
    plotly.graph_objects.Figure
        Its title says what the change costs, and whom. It shows the 10 commodities that gain or
        lose the most.

    Raises
    ------
    InputError
        If the horizons or the commodities differ, or the step is past the horizon.

    Notes
    -----
    Flows are not unique, so the figure shows a flow that gives each commodity the same value as
    `after` and stays close to `before`. It can differ from `after.flows`. Finding it takes a
    minimum-cost flow for each commodity, and is left out on very large problems.

    Examples
    --------
    >>> import dataclasses, mcf_core
    >>> network = mcf_core.example_network("after-figure-1")
    >>> wider = [dataclasses.replace(network.arcs[0], capacity=6), *network.arcs[1:]]
    >>> before, after = mcf_core.solve(network), mcf_core.solve(network.replace(arcs=wider))
    >>> figure = mcf_core.plot.difference(before, after)
    >>> figure.layout.title.text
    '<b>The change costs 0.5 of the 18 delivered under proportional sharing.</b>'
    """
    from mcf_core.figures.difference_still import difference_still

    _require_solution(before)
    _require_solution(after)
    if before.horizon != after.horizon:
        horizons = ("static" if each.horizon is None else each.horizon for each in (before, after))
        raise InputError(
            f"The horizons are {listed(list(map(str, horizons)))}. Solve both with the same one."
        )
    names, other_names = ([k.name for k in each.network.commodities] for each in (before, after))
    if names != other_names:
        raise InputError(
            "The two networks have different commodities. Give both the same names in the same "
            "order; to leave one out, give it a demand of 0 and set limit_to_demand."
        )
    if not (names and real_arcs(after.network)):
        raise InputError("The network has no arc or no commodity to show. Add one.")
    return _with_note(difference_still(before, after, _step(after, step)), after.network)


def _with_note(figure: Figure, network: Network) -> Figure:
    """Write the network's note, such as how many trips were kept, in the figure's margin."""
    if not network.note:
        return figure
    margin = (figure.layout.margin.b or 0) + 65
    place = {"xref": "paper", "yref": "paper", "x": 0, "y": 0, "yshift": -48, "yanchor": "top"}
    figure.add_annotation(text=for_plotly(network.note), showarrow=False, font_size=13, **place)
    return figure.update_layout(margin_b=margin)


def _require_solution(solution: object) -> None:
    if not isinstance(solution, Solution):
        raise InputError(
            f"This figure needs a Solution, not a {type(solution).__name__}. Call solve() first."
        )


def _position(name: str, names: Sequence[str], kind: str) -> int:
    if name not in names:
        known = listed([repr(each) for each in names], 8)
        raise InputError(f"There is no {kind} {name!r:.60}. Choose from {known}.")
    return names.index(name)


def _arc(solution: Solution, arc: str | None) -> int:
    from mcf_core.analysis.bottlenecks import opening_arc

    arcs = real_arcs(solution.network)
    if not arcs:
        raise InputError("The network has no arc to show. Add one.")
    if arc is None:
        return opening_arc(solution)
    return _position(arc, [each.id for each in arcs], "arc with the id")


def _commodities(solution: Solution, names: Sequence[str]) -> list[int]:
    known = [each.name for each in solution.network.commodities]
    return [_position(name, known, "commodity") for name in names]


def _step(solution: Solution, step: int | None) -> int | None:
    if step is None:
        return None
    step, last = whole_steps(step, "The step"), solution.horizon or 0
    if step > last:
        raise InputError(f"The step is {step:,}. Give one from 0 to {last:,}.")
    return step
