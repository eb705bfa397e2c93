"""The worked solution: its numbers and its three formats."""

import re
import shutil
import subprocess

import pytest
from hypothesis import given

from mcf_core import Arc, Commodity, Network, Options, example_network, solve
from mcf_core.teaching.working import MOST_ROWS, Table, paths_section, shares_section, working
from mcf_core.teaching.working_formats import as_html, as_latex, as_markdown, as_printable_page
from tests.teaching.calculations import NUMBER, check_calculations, read
from tests.teaching.test_steps import networks
from tests.test_properties import any_options

AWKWARD = Network(
    [Arc("e1", "[a]|b", r"\input{x}", 4, 1), Arc("e2", r"\input{x}", "<b>$t_1$&", 3, 1)],
    [
        Commodity("*k%#", "[a]|b", "<b>$t_1$&"),
        Commodity("Dąbrowa s₁", "[a]|b", "<b>$t_1$&"),
        Commodity("![k](u)", "[a]|b", "<b>$t_1$&"),
    ],
    horizon=4,
)


def rows_of(section):
    tables = [block for block in section.blocks if isinstance(block, Table)]
    return [dict(zip(each.header, row, strict=True)) for each in tables for row in each.rows]


def test_the_first_example_matches_the_solution_worked_by_hand():
    text = as_markdown(working(solve(example_network("after-figure-1"))))
    for line in (
        "| x → y | 5 | 1 | k1 and k2 |",
        "| x → y | k1 | 4 | 5 × 4 ÷ 10 = 2 |",
        "| x → y | k2 | 6 | 5 × 6 ÷ 10 = 3 |",
        "| k1 | s1 → x → y → t1 | 4 | θ = 0 … 2 | 2 × 3 = 6 |",
        "| k2 | s2 → x → y → t2 | 3 | θ = 0 … 3 | 3 × 4 = 12 |",
        "The cut consists of x → y at θ = 2 … 4.",
        "6 + 12 = 18 is delivered.",
    ):
        assert line in text
    assert check_calculations(text) == 7
    assert text.index("θ is the time step") == text.index("θ")
    assert text.index("transit time τ is") + len("transit time ") == text.index("τ")


def test_flow_dependent_shares_are_grouped_by_the_steps_that_have_the_same_numbers():
    solution = solve(example_network("after-figure-1"), Options(sharing="flow-dependent"))
    rows = [
        (row["Steps"], row["Commodity"], row["Share"]) for row in rows_of(shares_section(solution))
    ]
    assert rows == [
        ("θ = 0 … 1", "k2", "5 × 6 ÷ 6 = 5"),
        ("θ = 2 … 3", "k1", "5 × 4 ÷ 10 = 2"),
        ("θ = 2 … 3", "k2", "5 × 6 ÷ 10 = 3"),
        ("θ = 4", "k1", "5 × 4 ÷ 4 = 5"),
    ]


@given(networks, any_options())
def test_the_calculations_are_true_and_the_paths_add_up_to_the_total(network, options):
    solution = solve(network, options)
    text = as_markdown(working(solution))
    check_calculations(text)
    assert "all sources of" not in text and "all sinks of" not in text
    section = paths_section(solution)
    cells = [list(row.values())[-1] for row in rows_of(section)]
    carried = sum(read(re.findall(NUMBER, cell)[-1]) for cell in cells)
    if "stops after" in str(section.blocks[-1]):
        assert len(cells) == MOST_ROWS and carried <= solution.value * 1.001
    else:
        assert carried == pytest.approx(solution.value, rel=1e-3, abs=1e-9)


def test_a_large_network_says_where_its_tables_stop():
    worked = working(solve(example_network("river-town")))
    assert as_html(worked).count(f"This table stops after {MOST_ROWS} rows.") >= 2
    assert all(len(rows_of(section)) <= MOST_ROWS for section in worked.sections)


def test_names_stay_text_in_html_and_markdown():
    worked = working(solve(AWKWARD))
    page = as_printable_page(worked, AWKWARD, static=False)
    assert "<b>" not in page and "&lt;b&gt;$t_1$&amp;" in page
    assert r"| !\[k\](u) | from \[a\]\|b to \<b\>\$t\_1\$\& |" in as_markdown(worked)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles_without_packages_and_fits_the_page(tmp_path):
    first = example_network("after-figure-1")
    solutions = [
        solve(AWKWARD, Options(integral=True)),
        solve(first),
        solve(first, Options(sharing="flow-dependent", integral=True, storage=True)),
    ]
    body = "\n".join(as_latex(working(each)) for each in solutions)
    document = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "working.tex").write_text(document, "ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "working.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout[-2000:]
    excess = re.findall(r"Overfull \\hbox \((\d+)", run.stdout)
    assert all(int(points) < 20 for points in excess), run.stdout
