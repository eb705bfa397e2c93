"""A program as the text of an LP or MPS file, which HiGHS writes."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import highspy
import numpy as np

from mcf_core.program.arc_form import Program

# By the ending of a file's name, what starts a comment there.
COMMENT_MARKS = {".lp": "\\", ".mps": "*"}
# Solvers read a number from here up as infinite.
INFINITE = 1e20


def program_text(program: Program, ending: str, comments: Sequence[str]) -> str:
    """`comments` are lines of printable ASCII, and come first."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.passModel(_model(program))
    with TemporaryDirectory() as folder:
        path = Path(folder) / f"model{ending}"
        if highs.writeModel(str(path)) == highspy.HighsStatus.kError:
            raise OSError(f"HiGHS could not write {path}.")
        text = path.read_text("ascii")
    # HiGHS writes 0.3 as 0.29999999999999999. The shortest digits are the same number.
    text = re.sub(r"(?<=[ +])\d+\.\d+(e[+-]\d+)?", lambda digits: repr(float(digits[0])), text)
    return "".join(f"{COMMENT_MARKS[ending]} {line}\n" for line in comments) + text


def _model(program: Program) -> highspy.HighsLp:
    variables, capacities = program.variables, program.capacities
    terms = [name for variable in variables for name in variable.terms]
    rows = {name: row for row, name in enumerate(dict.fromkeys([*capacities, *terms]))}
    model = highspy.HighsLp()
    model.model_name_, model.sense_ = "flows", highspy.ObjSense.kMaximize
    model.num_col_, model.num_row_ = len(variables), len(rows)
    model.col_names_ = [variable.name for variable in variables]
    model.col_cost_ = [variable.worth for variable in variables]
    model.col_lower_ = [variable.least for variable in variables]
    model.col_upper_ = [variable.most for variable in variables]
    model.row_names_ = list(rows)
    model.row_lower_ = [-math.inf if name in capacities else 0 for name in rows]
    model.row_upper_ = [capacities.get(name, 0) for name in rows]
    matrix = model.a_matrix_
    matrix.start_ = np.cumsum([0] + [len(variable.terms) for variable in variables])
    matrix.index_ = [rows[name] for name in terms]
    matrix.value_ = [value for variable in variables for value in variable.terms.values()]
    return model
