import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from mcf_core import InputError, Options, plot, solve
from mcf_core.examples.gallery import FIRST, examples

ROOT = Path(__file__).parents[1]
SOLUTION = solve(examples()[FIRST].network, Options(sharing="flow-dependent"))


@pytest.mark.parametrize("name", examples())
def test_each_figure_is_plain_plotly(name):
    solution = solve(examples()[name].network, examples()[name].options)
    figures = [draw(solution) for draw in (plot.network, plot.layers, plot.shares, plot.arrivals)]
    for figure in [*figures, plot.network(solution.network)]:
        assert figure.data
        assert not any("first" in (trace.meta or {}) for trace in figure.data)


def test_things_go_by_name():
    notes = plot.layers(SOLUTION, "k2", arc="e5").layout.scene.annotations
    assert [note.text for note in notes if note.bordercolor].count("5 of 5") == 2
    assert "s1" not in [note.text for note in notes]
    assert plot.shares(SOLUTION, "e1").data[0].y.tolist() == [2, 2, 4, 0, 0, 0, 0]
    (lanes,) = plot.network(SOLUTION, step=4).select_traces({"name": "lane numbers"})
    assert lanes.text == ("k1 uses 4 of 5",)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plot.shares(SOLUTION, "e9"), "no arc with the id 'e9'. Choose from 'e1'"),
        (lambda: plot.layers(SOLUTION, [0]), "no commodity 0"),
        (lambda: plot.network(SOLUTION, step=7), "from 0 to 6"),
        (lambda: plot.arrivals(SOLUTION.network), "Call solve"),
    ],
)
def test_mistakes_are_named(draw, message):
    with pytest.raises(InputError, match=message):
        draw()


def test_one_import_reaches_the_figures_without_streamlit():
    program = """import sys, mcf_core
mcf_core.plot.layers(mcf_core.solve(mcf_core.example_network("storage")))
assert "streamlit" not in sys.modules"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)


@pytest.mark.slow
def test_the_notebook_runs_and_is_stored_without_outputs():
    notebook = nbformat.read(ROOT / "docs" / "notebook.ipynb", as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": ROOT}}).execute()
    drawn = code[-1].outputs[-1].data["application/vnd.plotly.v1+json"]
    assert "scatter3d" in {trace["type"] for trace in drawn["data"]}
