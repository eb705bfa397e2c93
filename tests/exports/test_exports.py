import io
import re
import zipfile
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageSequence

from mcf_core import InputError, Options, solve, verify, write_network
from mcf_core.captions.tables import csv_bytes, readable_table
from mcf_core.cli import main
from mcf_core.examples.gallery import FIRST, examples
from mcf_core.examples.generator import generate
from mcf_core.exports import documents, drawing
from mcf_core.exports.animation import looping_gif
from mcf_core.exports.layer_tikz import layer_tikz
from mcf_core.exports.report import report
from mcf_core.exports.sheets import COLUMN_WIDTH, PAGE_WIDTH, layer_sheet
from mcf_core.exports.variants import variants
from mcf_core.figures.views import LayerFilters
from mcf_core.formats import links
from mcf_core.jobs.effort import Solved
from mcf_core.modes import MODES
from mcf_core.quantities import busiest_arcs
from tests.cases import network_of
from tests.latex import compiled

NAMES = [r"\input{a}", "<img src=x>", "=1+1", "{=1+1}", "[$x$]_%#", "</script>"]
NETWORK = network_of(
    [(tail, head, 2.5, 1) for tail, head in zip(NAMES, NAMES[1:] + NAMES[2:3], strict=True)],
    [(NAMES[0], NAMES[-1]), (NAMES[2], NAMES[3])],
    name=NAMES[1],
)
OPTIONS = Options(sharing="flow-dependent", horizon=7, storage=True)
SOLUTION = solve(NETWORK, OPTIONS)


def test_a_link_gives_back_the_problem():
    assert links.unpack(links.pack(NETWORK, OPTIONS)) == (NETWORK, OPTIONS)
    assert links.pack(generate(1, 30, 20, 5, True), OPTIONS) is None


def test_tikz_and_tables_compile(tmp_path):
    parts = [drawing.network_tikz(NETWORK, False)]
    for solution in (SOLUTION, solve(NETWORK, Options(static=True))):
        parts.append(layer_tikz(layer_sheet(solution, 2, LayerFilters(), PAGE_WIDTH), 0, 6, 25))
    parts += [documents.latex_table(readable_table(SOLUTION, name)) for name in ("paths", "values")]
    assert len(compiled(parts, tmp_path)) == 5


@pytest.mark.parametrize("name", ["after-figure-1", "river-town", "storage"])
def test_the_layers_in_tikz_fit_a_column(name, tmp_path):
    solution = solve(examples()[name].network, examples()[name].options)
    sheet = layer_sheet(solution, int(busiest_arcs(solution)[0]), LayerFilters(), COLUMN_WIDTH)
    source = layer_tikz(sheet, sheet.stage.opening, 6, 25)
    ((width, height),) = compiled([source], tmp_path)
    assert 7.5 < width <= 8.5
    assert height > 4
    assert min(map(float, re.findall(r"\[scale=([\d.]+)", source))) >= 0.5


def test_tikz_shows_the_step_at_the_angle():
    solution = solve(examples()[FIRST].network, Options())
    sheet = layer_sheet(solution, 2, LayerFilters(), PAGE_WIDTH)
    early, late = (layer_tikz(sheet, step, 30, 45) for step in (0, 6))
    numbers = re.findall(r"\{(\d of \d)\};", late)
    assert Counter(numbers) == {"0 of 2": 3, "2 of 2": 3, "3 of 3": 4, "0 of 3": 2}
    assert "{}12 delivered" not in early
    assert "{}12 delivered" in late
    assert late.count(r"\path") > early.count(r"\path")
    axes = np.array(re.findall(r"[xyz]=\{\((.+?)pt,(.+?)pt\)", late), float)
    seen = [[0.866, -0.354], [0.5, 0.612], [0, 0.707]]
    assert axes / axes[2, 1] * 0.707 == pytest.approx(np.array(seen), abs=0.002)
    flat = layer_sheet(solution, 2, LayerFilters([1], flat=True), PAGE_WIDTH)
    assert "k2" in layer_tikz(flat, 6, 0, 90)
    assert "k1" not in layer_tikz(flat, 6, 0, 90)


def png(size, colour):
    image, file = Image.new("RGB", size, "white"), io.BytesIO()
    image.paste(colour, (0, 0, 8, 8))
    image.save(file, "PNG")
    return file.getvalue()


def test_a_gif_loops_and_keeps_its_colours():
    colours = [(0, 114, 178), (230, 159, 0), (0, 158, 115)]
    gif = Image.open(io.BytesIO(looping_gif([png((40, 30), each) for each in colours], 400)))
    assert (gif.n_frames, gif.info["loop"], gif.info["duration"]) == (3, 0, 400)
    for frame, colour in zip(ImageSequence.Iterator(gif), colours, strict=True):
        assert frame.convert("RGB").getpixel((2, 2)) == colour
        assert frame.convert("RGB").getpixel((30, 20)) == (255, 255, 255)


def test_broken_frames_are_refused():
    whole = png((40, 30), "red")
    for frames in ([], [whole] * 200, [whole, b"no"], [whole[:60]], [png((2000, 2000), "red")]):
        with pytest.raises(InputError, match="GIF"):
            looping_gif(frames, 400)


def answers(network, options):
    solution = solve(network, options)
    return variants(Solved(solution, verify(solution)))


def test_a_handout_holds_the_other_modes_and_horizons():
    found = answers(examples()[FIRST].network, Options(storage=True))
    assert list(found) == list(range(2, 11))
    for horizon, by_mode in found.items():
        assert list(by_mode) == list(MODES)
        for mode, solved in by_mode.items():
            asked = Options(sharing=mode, horizon=horizon, storage=True)
            assert solved.solution.value == solve(solved.solution.network, asked).value
            assert solved.verdict


def test_a_handout_leaves_out_what_is_slow_or_impossible():
    network = examples()[FIRST].network
    static = answers(network, Options(static=True))
    assert {each: list(static[each]) for each in static} == {
        None: ["proportional", "optimal", "fair"]
    }
    assert list(answers(examples()["river-town"].network, Options())) == [20]
    solution = solve(network, Options(horizon=10**6))
    assert "slow to solve: flow-dependent sharing, the optimum and the fair optimum." in report(
        solution, verify(solution)
    )


def test_a_csv_file_has_the_networks_note_in_a_last_column():
    note = "The 2 largest of 1,528 trips were kept."
    plain, noted = (pd.read_csv(io.BytesIO(csv_bytes(SOLUTION.flows, each))) for each in ("", note))
    assert list(noted.columns) == [*SOLUTION.flows.columns, "note"]
    assert noted.drop(columns="note").equals(plain)
    assert set(noted["note"]) == {note}


def test_names_stay_text_in_spreadsheets_and_the_report():
    book = zipfile.ZipFile(io.BytesIO(documents.workbook(SOLUTION)))
    assert b"{=1+1}" in book.read("xl/sharedStrings.xml")
    assert not any(b"<f" in book.read(name) for name in book.namelist() if "worksheets/" in name)
    assert b",'=1+1," in csv_bytes(SOLUTION.values)
    page = report(SOLUTION, verify(SOLUTION))
    assert "<img src=x" not in page
    assert page.count("</script>") == page.count("<script type=")


def test_the_program_reproduces_the_result():
    scope = {}
    exec(documents.python_program(SOLUTION), scope)
    assert scope["solution"].values.equals(SOLUTION.values)


def test_the_report_command(tmp_path):
    write_network(NETWORK, tmp_path / "n.json")
    command = ["report", str(tmp_path / "n.json"), "--static", "--output"]
    assert main([*command, str(tmp_path / "r.html")]) == 0
    assert "Total: 2.5" in (tmp_path / "r.html").read_text("utf-8")
    assert main([*command, str(tmp_path / "missing" / "r.html")]) == 2
