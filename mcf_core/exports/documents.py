"""Tables as LaTeX and Excel, and a program that reproduces the result."""

import dataclasses
import io

import pandas as pd

from mcf_core.captions.tables import readable_table, table_names
from mcf_core.errors import LimitError
from mcf_core.options import Options
from mcf_core.solution import Solution
from mcf_core.support.escaping import for_latex
from mcf_core.support.phrases import number

_EXCEL_ROWS = 2**20 - 1


def latex_table(rows: pd.DataFrame) -> str:
    def cell(value: object) -> str:
        if value is pd.NA or value != value:
            return "--"
        text = number(value) if isinstance(value, float) else str(value)
        # The braces keep a leading [ or * from being read as part of the line break before it.
        return "{" + for_latex(text).replace("→", r"$\to$") + "}"

    columns = "".join("r" if pd.api.types.is_numeric_dtype(kind) else "l" for kind in rows.dtypes)
    head, *body = (
        " & ".join(map(cell, row)) + r" \\"
        for row in [tuple(rows.columns), *rows.itertuples(index=False, name=None)]
    )
    return "\n".join(
        [
            rf"\begin{{tabular}}{{{columns}}}",
            r"\hline",
            head,
            r"\hline",
            *body,
            r"\hline",
            r"\end{tabular}",
            "",
        ]
    )


def workbook(solution: Solution) -> bytes:
    """An Excel file with a sheet for each table. A table that is too long becomes a note."""
    file, literal = io.BytesIO(), {"strings_to_formulas": False, "strings_to_urls": False}
    with pd.ExcelWriter(file, engine="xlsxwriter", engine_kwargs={"options": literal}) as book:
        for name in table_names(solution):
            try:
                rows = readable_table(solution, name)
                if len(rows) > _EXCEL_ROWS:
                    raise LimitError("This table is too long for Excel. Download it as CSV.")
            except LimitError as error:
                rows = pd.DataFrame({"note": [str(error)]})
            sheet = book.book.add_worksheet(name)
            # XlsxWriter would still take {=…} for an array formula.
            sheet.add_write_handler(
                str, lambda sheet, *cell: sheet.write_string(*cell) if cell[2] else None
            )
            rows.to_excel(book, sheet_name=name, index=False)
    return file.getvalue()


def python_program(solution: Solution) -> str:
    network, plain = solution.network, Options()
    options = ", ".join(
        f"{name}={value!r}"
        for name, value in dataclasses.asdict(solution.options.replace(time_limit=None)).items()
        if value != getattr(plain, name)
    )
    tables = {"arcs": network.arcs, "commodities": network.commodities, "nodes": network.nodes}
    listing = "".join(
        f"    {name}=[\n" + "".join(f"        {item!r},\n" for item in items) + "    ],\n"
        for name, items in tables.items()
    )
    return (
        "from mcf_core import Arc, Commodity, Network, Node, Options, solve\n\n"
        f"network = Network(\n{listing})\nsolution = solve(network, Options({options}))\n"
        f"print(solution.values)\nprint(solution.value)  # {solution.value!r}\n"
    )
