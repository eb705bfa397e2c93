import base64
import io
import os
import shutil
import subprocess
import zipfile
import zlib
from pathlib import Path

import pytest

from mcf_core import InputError, Options, links, solve, verify, write_network
from mcf_core.cli import main
from mcf_core.exports import documents, drawing
from mcf_core.exports.report import report
from mcf_core.generator import generate
from mcf_core.tables import csv_bytes, readable_table
from tests.cases import network_of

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


def test_a_version_1_link_still_opens():
    token = Path(__file__).with_name("link-version-1.txt").read_text("utf-8").strip()
    assert solve(*links.unpack(token)).values["value"].tolist() == [12, 12]


@pytest.mark.parametrize("content", [b" " * 10**7, b"[" * 10**5, b"{}", b"3"], ids=len)
def test_bad_links_are_refused(content):
    token = "1." + base64.urlsafe_b64encode(zlib.compress(content)).decode()
    for bad in (token, token[:9], "é", "2.x"):
        with pytest.raises(InputError, match="link"):
            links.unpack(bad)


def test_tikz_and_tables_compile(tmp_path):
    if not shutil.which("pdflatex") and not os.environ.get("CI"):
        pytest.skip("pdflatex is not installed")
    parts = [drawing.network_tikz(NETWORK, False), drawing.layer_tikz(SOLUTION, 0)]
    parts += [documents.latex_table(readable_table(SOLUTION, name)) for name in ("paths", "values")]
    head = r"\documentclass{article}\usepackage{tikz}\begin{document}"
    (tmp_path / "t.tex").write_text("\n\n".join([head, *parts, r"\end{document}"]), "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout[-900:]


def test_names_stay_text_in_spreadsheets_and_the_report():
    book = zipfile.ZipFile(io.BytesIO(documents.workbook(SOLUTION)))
    assert b"{=1+1}" in book.read("xl/sharedStrings.xml")
    assert not any(b"<f" in book.read(name) for name in book.namelist() if "worksheets/" in name)
    assert b",'=1+1," in csv_bytes(SOLUTION.values)
    page = report(SOLUTION, verify(SOLUTION))
    assert "<img src=x" not in page
    assert page.count("</script>") == page.count('<script type="application/json"') + 2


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
