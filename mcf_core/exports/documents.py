"""Tables as LaTeX and Excel, and a program that reproduces the result."""

import dataclasses
import io

import pandas as pd

from mcf_core.captions.tables import readable_table, table_names
from mcf_core.changes import as_plain_arc
from mcf_core.errors import InputError, LimitError
from mcf_core.network import Commodity, indexed, real_arcs, real_nodes
from mcf_core.quantities import given_network
from mcf_core.solution import Solution
from mcf_core.support.latex import for_pdflatex
from mcf_core.support.phrases import number

_EXCEL_ROWS = 2**20 - 1


def latex_table(rows: pd.DataFrame, note: str = "") -> str:
    """A tabular, with the network's `note` under it."""

    def cell(value: object) -> str:
        if value is pd.NA or value != value:
            return "--"
        text = number(value) if isinstance(value, float) else str(value)
        # The braces keep a leading [ or * from being read as part of the line break before it.
        return "{" + for_pdflatex(text) + "}"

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
            *([rf"\par{{\footnotesize {for_pdflatex(note)}\par}}"] if note else []),
            "",
        ]
    )


def workbook(solution: Solution) -> bytes:
    """An Excel file with a sheet for each table. A table that is too long becomes a note."""
    file, literal = io.BytesIO(), {"strings_to_formulas": False, "strings_to_urls": False}
    with pd.ExcelWriter(file, engine="xlsxwriter", engine_kwargs={"options": literal}) as book:
        if note := solution.network.note:
            book.book.add_worksheet("note").write_string(0, 0, note)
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
    """Source code that builds the network and solves it with the same options."""
    if solution.options.weight is not None:
        raise InputError("A weight function cannot be written out. Leave out Options.weight.")
    network, options = given_network(solution), solution.options.replace(time_limit=None)
    settings = ", ".join(
        f"{field.name}={getattr(options, field.name)!r}"
        for field in dataclasses.fields(options)
        if getattr(options, field.name) != field.default
    )
    arcs = [repr(as_plain_arc(arc)) for arc in real_arcs(network)]
    tables = {
        "arcs": arcs,
        "commodities": list(map(_commodity_source, network.commodities)),
        "nodes": list(map(repr, real_nodes(network))),
    }
    arguments = "".join(
        f"    {name}=[\n" + "".join(f"        {item},\n" for item in items) + "    ],\n"
        for name, items in tables.items()
    )
    if network.unlimited is not None:
        arguments += f"    unlimited={network.unlimited!r},\n"
    if network.note:
        arguments += f"    note={network.note!r},\n"
    period = " Period," if indexed(network).scheduled_arcs else ""
    return (
        f"from mcf_core import Arc, Commodity, Network, Node, Options,{period} solve\n\n"
        f"network = Network(\n{arguments})\nsolution = solve(network, Options({settings}))\n"
        f"print(solution.values)\nprint(solution.value)  # {solution.value!r}\n"
    )


def _commodity_source(commodity: Commodity) -> str:
    """The call that a user would write, with a mapping for several sources or sinks."""
    source = dict(commodity.supplies) or commodity.source
    sink = dict(commodity.needs) or commodity.sink
    priority = "" if commodity.priority == 1 else f", priority={commodity.priority!r}"
    ends = f"source={source!r}, sink={sink!r}"
    return f"Commodity(name={commodity.name!r}, {ends}, demand={commodity.demand!r}{priority})"
