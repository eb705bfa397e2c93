"""Exports of networks with schedules, terminals, priorities, reversed lanes and a note."""

import base64
import gzip
import io
import json
import re

import pandas as pd
import pytest

from mcf_core import InputError, Options, plot, solve, verify
from mcf_core.changes import ReversedLanes, with_changes
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.exports import documents, sheets
from mcf_core.exports.report import WhatIf, report
from mcf_core.figures.views import LayerFilters
from mcf_core.formats.change_links import read_changes
from tests.cases import network_of, random_extended_network
from tests.latex import compiled

NETWORK = examples()[FIRST].network
TWO_WAY = network_of([("s", "t", 2, 1), ("t", "s", 3, 1)], [("s", "t")], horizon=2)
NOTE = "The 2 largest of 528 trips were kept."


def results_in(handout):
    """By mode and horizon: the views and facts that the handout holds."""
    listed = json.loads(re.search(r'id="contents">(.*?)</script>', handout)[1])["results"]
    packs = re.findall(r'class="result">(.*?)</script>', handout)
    return {
        (each["name"], each["horizon"]): json.loads(gzip.decompress(base64.b64decode(pack)))
        for each, pack in zip(listed, packs, strict=True)
    }


def reproduced(solution):
    scope = {}
    exec(documents.python_program(solution), scope)
    return scope["solution"]


@pytest.mark.parametrize("seed", range(12))
def test_the_program_reproduces_an_extended_network(seed):
    network = random_extended_network(seed)
    solution = solve(network, Options(horizon=7, limit_to_demand=True))
    again = reproduced(solution)
    assert (again.network.arcs, again.network.commodities) == (network.arcs, network.commodities)
    assert again.values.equals(solution.values)


def test_the_program_reverses_lanes_once():
    planned = reproduced(solve(TWO_WAY, Options(contraflow=True)))
    assert (planned.value, planned.reversed["part"].tolist()) == (10, [1])
    assert reproduced(solve(with_changes(TWO_WAY, [ReversedLanes(("e2",), (1,))]))).value == 10


def test_a_weight_function_is_not_silently_dropped():
    solution = solve(NETWORK, Options(weight=lambda competitors: 1))
    with pytest.raises(InputError, match="weight function"):
        documents.python_program(solution)
    assert [trace.y[2] for trace in plot.shares(solution, "e3").data[:1]] == [2.5]


@pytest.mark.slow
def test_a_handout_keeps_the_weight_function_at_other_horizons():
    solution = solve(NETWORK, Options(weight=lambda competitors: 1))
    results = results_in(report(solution, verify(solution)))
    assert "Total: 17.5 " in results["Proportional", 6]["facts"]
    assert "Total: 22.5 " in results["Proportional", 7]["facts"]


@pytest.mark.slow
def test_a_handout_with_contraflow_plans_each_horizon_from_the_given_network():
    solution = solve(TWO_WAY, Options(contraflow=True))
    facts = results_in(report(solution, verify(solution)))["Optimal", 4]["facts"]
    assert "Total: 20 " in facts
    assert "The reversed lanes" in facts


@pytest.mark.slow
def test_a_handout_compares_before_and_after_in_every_mode_and_horizon():
    changes = read_changes("capacity:e1:6")
    after = solve(with_changes(NETWORK, changes))
    results = results_in(report(after, verify(after), what_if=WhatIf(solve(NETWORK), changes)))
    assert len(results) == 4 * 9
    assert "costs 0.5 of the 18 " in results["Proportional", 6]["views"][0]["headline"]
    assert "adds 1 to the 24 " in results["Optimal", 6]["views"][0]["headline"]


def test_every_export_gives_the_networks_note(tmp_path):
    solution, width = solve(NETWORK.replace(note=NOTE), Options(static=True)), sheets.PAGE_WIDTH
    for sheet in (
        sheets.network_sheet([solution], 2, None, width),
        sheets.layer_sheet(solution, 2, LayerFilters(), width),
        sheets.shares_sheet([solution], 2, 0, width),
        sheets.difference_sheet(solution, solution, read_changes("transit:e1:3"), 2, width),
    ):
        assert NOTE in sheet.footnote
    assert NOTE in report(solution, verify(solution))
    assert reproduced(solution).network.note == NOTE
    book = io.BytesIO(documents.workbook(solution))
    assert list(pd.read_excel(book, "note", engine="calamine")) == [NOTE]
    figures = [draw(solution) for draw in (plot.network, plot.layers, plot.shares, plot.arrivals)]
    for figure in [*figures, plot.difference(solution, solution)]:
        assert NOTE in [each.text for each in figure.layout.annotations]
    table = documents.latex_table(solution.values, f"{NOTE} What if: closing x ↔ y.")
    assert NOTE in table
    assert compiled([rf"\begin{{minipage}}{{9cm}}{table}\end{{minipage}}"], tmp_path)
