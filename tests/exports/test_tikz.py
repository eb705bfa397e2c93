"""TikZ compiles with pdflatex alone, whatever the names are, and draws the extensions."""

import sys
import unicodedata
from itertools import pairwise

import pytest

from mcf_core import Arc, Commodity, Network, Options, Period, solve
from mcf_core.contraflow import with_reversed_lanes
from mcf_core.exports.drawing import network_tikz
from mcf_core.exports.layer_tikz import layer_tikz
from mcf_core.exports.sheets import PAGE_WIDTH, layer_sheet
from mcf_core.figures.views import LayerFilters
from mcf_core.support.latex import for_pdflatex
from tests.cases import network_of
from tests.latex import compiled

NAMES = ["Dąbrowa", "s₁", "v\u2032", "Москва", "北京 🚑", "Hà Nội", 'Þór "2"', "Αθήνα"]


def both_drawings(network, arc=1):
    sheet = layer_sheet(solve(network, Options(horizon=8)), arc, LayerFilters(), PAGE_WIDTH)
    return [network_tikz(network, False), layer_tikz(sheet, 8, 6, 25)]


def test_names_in_any_script_compile(tmp_path):
    arcs = [(tail, head, 2, 1) for tail, head in pairwise(NAMES)]
    network = network_of(arcs, [], name=" ".join(NAMES), note="Łódź: 20 ≤ 528").replace(
        commodities=[Commodity("żółć x²", NAMES[0], NAMES[-1])]
    )
    sources = both_drawings(network)
    assert all(r"s\textsubscript{1}" in each and "v$'$" in each for each in sources)
    assert all(width > 5 for width, _ in compiled(sources, tmp_path))


@pytest.mark.parametrize(
    ("text", "source"),
    [
        ("Dąbrowa", r"D{\fontencoding{T1}\selectfont\k{a}}browa"),
        ("Łódź", r"\L{}\'{o}d\'{z}"),
        ("Li\u0301ma", r"L\'{\i}ma"),
        ("µ² ≤ θ", r"$\mu$\textsuperscript{2} $\le$ $\theta$"),
        (" a\u200b\n\tb|_", r" a b\textbar{}\_"),
        ("Москва", r"\ifdefined\Umathchar{Москва}\else{Moskva}\fi{}"),
    ],
)
def test_the_source_for_a_name(text, source):
    assert for_pdflatex(text) == source


@pytest.mark.slow
def test_every_character_compiles(tmp_path):
    codes = [*range(0x3100), *range(0x3100, sys.maxunicode, 97)]
    characters = [chr(code) for code in codes if unicodedata.category(chr(code)) != "Cs"]
    texts = [f"a{each}" for each in characters]
    rows = [" ".join(texts[start : start + 20]) for start in range(0, len(texts), 20)]
    node = r"\tikz\node[align=center]{{{}}};"
    assert len(compiled([node.format(for_pdflatex(row)) for row in rows], tmp_path)) == len(rows)


def test_extensions_are_drawn_and_helper_arcs_are_not(tmp_path):
    arcs = [Arc("1", "a", "m", 2, 1), Arc("2", "m", "t", 4, 1, [Period(2, 3, 0)])]
    arcs += [Arc("3", "b", "m", 3, 1), Arc("4", "t", "m", 2, 1)]
    network = Network(arcs, [Commodity("k1", {"a": 3, "b": None}, "t")], note="Kept 1 of 9.")
    drawing, layers = both_drawings(with_reversed_lanes(network, [0, 0, 0, 0.5]))
    assert (drawing.count("draw, circle"), drawing.count(r"\draw")) == (4, 5)
    for text in ("supply 3", "closed at steps 2", "->, dashed", "Kept 1 of 9."):
        assert drawing.count(text) == 1
    assert layers.count("{closed}") == 2
    assert ", dashed]" in layers
    assert len(compiled([drawing, layers], tmp_path)) == 2
