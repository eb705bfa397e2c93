"""A figure's text alternative: its title, a summary of what it shows, and its numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Any

import pandas as pd

from mcf_core.figures.style import Figure
from mcf_core.support.phrases import number

# Gets the clock's step, which is 0 where there is no clock.
TableBuilder = Callable[[int], pd.DataFrame]

_MOST_ROWS = 2_000


@dataclass(frozen=True, eq=False)
class DescribedFigure(Figure):
    title: str
    summary: str
    table: TableBuilder


def described(figure: Figure, title: str, summary: str, table: TableBuilder) -> DescribedFigure:
    """The figure with what a screen reader needs. All texts are plain, with nothing escaped.

    `title` names the figure in a few words, and `summary` says in a sentence or two what it shows
    for this problem. `table` is called only when the user asks for the numbers. Its first column
    names the rows, and its index is not shown.
    """
    return DescribedFigure(figure.data, figure.layout, title, summary, table)


def table_for_browser(figure: DescribedFigure, step: int) -> dict[str, Any]:
    """The figure's table as text cells, in the form that assets/components/table.js shows."""
    table = figure.table(step)
    shown = table.head(_MOST_ROWS)
    note = ""
    if len(shown) < len(table):
        note = f"These are the first {len(shown):,} of {len(table):,} rows."
    return {
        "columns": [str(column) for column in table.columns],
        "numeric": [pd.api.types.is_numeric_dtype(kind) for kind in table.dtypes],
        "rows": [[_cell(value) for value in row] for row in shown.itertuples(index=False)],
        "note": note,
    }


def _cell(value: Any) -> str:
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    if pd.api.types.is_bool(value):
        return "yes" if value else "no"
    return number(float(value)) if isinstance(value, Real) else str(value)
