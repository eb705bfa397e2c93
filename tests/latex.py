"""Compiling what the app exports for LaTeX."""

import os
import re
import shutil
import subprocess

import pytest


def compiled(sources, folder):
    """The width and height of each in centimetres, as pdflatex sets it with TikZ alone."""
    if not shutil.which("pdflatex") and not os.environ.get("CI"):
        pytest.skip("pdflatex is not installed")
    lines = [r"\documentclass{article}\usepackage{tikz}\begin{document}"]
    for source in sources:
        lines.append(r"\setbox0\hbox{" + source + r"\unskip}\typeout{SIZE \the\wd0 \the\ht0}\box0")
    (folder / "t.tex").write_text("\n".join([*lines, r"\end{document}"]), "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-900:]
    sizes = re.findall(r"SIZE ([\d.]+)pt([\d.]+)pt", done.stdout)
    return [tuple(float(each) * 2.54 / 72.27 for each in size) for size in sizes]
