"""A linear program as the text of a CPLEX LP file or a free MPS file.

The text is put together here because HiGHS writes only to a file, and cannot open every path of a
temporary folder whose name is not ASCII.
"""

from collections.abc import Iterator, Sequence

from mcf_core.program.arc_form import Program
from mcf_core.support.phrases import exact_number

ENDINGS = (".lp", ".mps")
# Solvers read a number from here up as infinite.
INFINITE = 1e20
# Some readers of LP files limit a line to 510 characters, and a term can have about 130.
_LP_LINE = 250


def program_text(program: Program, ending: str, comments: Sequence[str], negate: bool) -> str:
    """The text of an LP or MPS file. `negate` minimises the negated objective.

    `comments` are lines of printable ASCII.
    """
    mark, write = {".lp": ("\\", _lp_lines), ".mps": ("*", _mps_lines)}[ending]
    lines = [*(f"{mark} {line}" for line in comments), *write(program, -1 if negate else 1)]
    return "\n".join(lines) + "\n"


def _signed(value: float) -> str:
    return f"{'-' if value < 0 else '+'}{exact_number(abs(value))}"


def _constraint_names(program: Program) -> list[str]:
    names = (name for variable in program.variables for name in variable.terms)
    return list(dict.fromkeys([*program.limits, *names]))


def _lp_lines(program: Program, sign: int) -> Iterator[str]:
    rows: dict[str, list[str]] = {name: [] for name in _constraint_names(program)}
    for variable in program.variables:
        for name, coefficient in variable.terms.items():
            rows[name].append(f"{_signed(coefficient)} {variable.name}")
    objective = [
        f"{_signed(sign * each.objective)} {each.name}"
        for each in program.variables
        if each.objective
    ]
    yield "max" if sign > 0 else "min"
    yield from _wrapped(["obj:", *objective])
    yield "st"
    for name, terms in rows.items():
        relation = f"<= {_signed(program.limits[name])}" if name in program.limits else "= +0"
        yield from _wrapped([f"{name}:", *terms, relation])
    yield "bounds"
    for each in program.variables:
        if each.upper < INFINITE:
            yield f" {exact_number(each.lower)} <= {each.name} <= {exact_number(each.upper)}"
        elif each.lower:
            yield f" {each.name} >= {exact_number(each.lower)}"
    yield "end"


def _wrapped(pieces: Sequence[str]) -> Iterator[str]:
    line = ""
    for piece in pieces:
        if len(line) > _LP_LINE:
            yield line
            line = ""
        line += f" {piece}"
    yield line


def _mps_lines(program: Program, sign: int) -> Iterator[str]:
    yield "NAME        flows"
    if sign > 0:
        yield from ("OBJSENSE", "  MAX")
    yield from ("ROWS", " N  Obj")
    for name in _constraint_names(program):
        yield f" {'L' if name in program.limits else 'E'}  {name}"
    yield "COLUMNS"
    for each in program.variables:
        if each.objective:
            yield f"    {each.name}  Obj       {sign * each.objective}"
        for name, coefficient in each.terms.items():
            yield f"    {each.name}  {name}  {exact_number(coefficient)}"
    yield "RHS"
    for name, limit in program.limits.items():
        if limit:
            yield f"    RHS_V     {name}  {exact_number(limit)}"
    yield "BOUNDS"
    for each in program.variables:
        if each.lower:
            yield f" LO BOUND     {each.name}  {exact_number(each.lower)}"
        if each.upper < INFINITE:
            yield f" UP BOUND     {each.name}  {exact_number(each.upper)}"
    yield "ENDATA"
