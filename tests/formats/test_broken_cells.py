"""A workbook's error, or formula without a value, is refused where it is read, by its cell."""

import io

import pytest
import xlsxwriter

from tests.formats.samples import arcs_of, commodities_of, ods, ods_row, read, refusal

ARCS = [["from", "to", "capacity", "remark"], ["a", "b", 4], ["b", "c", 5]]
TRIPS = [["source", "sink", "demand"], ["a", "c", 1]]


def book(sheet, formulas, margin=0):
    """ARCS and TRIPS, with {cell: stored value} as formulas on one sheet."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        for name, rows in {"arcs": ARCS, "trips": TRIPS}.items():
            page = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                page.write_row(number + margin, margin, row)
            for cell, value in formulas.items() if name == sheet else ():
                page.write_formula(cell, "=1+2", None, value)
    return file.getvalue()


@pytest.mark.parametrize("error", ["#N/A", "#DIV/0!", "#VALUE!"])
def test_an_error_is_refused_by_its_cell(error):
    message = refusal(book("trips", {"E4": error}, margin=2))
    assert f"sheet trips, row 4: demand is '{error}' in cell E4" in message
    assert "cell C2" in refusal(book("arcs", {"C2": error}), default_capacity=1)


@pytest.mark.parametrize("row", [2, 3, 4, 6])
def test_a_row_of_errors_does_not_vanish(row):
    cells = {f"{column}{row}": "#REF!" for column in "ABC"}
    assert f"is '#REF!' in cell A{row}" in refusal(book("arcs", cells))


def test_a_merged_cell_counts_in_each_row_that_it_covers():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        merged = {"B1:E2": "Roads", "B3:B4": "From", "C3:C4": "To", "B5:B6": "a", "E5:E6": 3}
        for cells, value in merged.items():
            sheet.merge_range(cells, value)
        rows = {"D3": ["Capacity", "Time"], "D4": ["veh", "min"], "C5": ["b", 5], "C6": ["c", 4]}
        for cell, values in rows.items():
            sheet.write_row(cell, values)
    reading = read(file.getvalue())
    assert arcs_of(reading) == [("a", "b", 5, 3), ("a", "c", 4, 3)]
    assert "B5:B6 and E5:E6" in reading.notices[0]


def test_a_merged_cell_in_opendocument():
    first = ods_row(["a", "b", 4]).replace(
        'office:value-type="float"', 'table:number-rows-spanned="2" office:value-type="float"'
    )
    rows = [ods_row(ARCS[0][:3]), first, ods_row(["b", "c"])]
    assert arcs_of(read(ods(rows))) == [("a", "b", 4, 0), ("b", "c", 4, 0)]


@pytest.mark.parametrize("stored", ["", 0])
def test_a_formula_that_was_never_calculated(stored):
    assert "formula without a stored value, in cell C2" in refusal(book("trips", {"C2": stored}))


def test_calculated_formulas_and_errors_that_are_not_read_do_no_harm():
    assert commodities_of(read(book("trips", {"C2": 3}))) == [("a", "c", 3)]
    reading = read(book("arcs", {"C2": 0, "C3": 3, "D2": "#N/A"}))
    assert arcs_of(reading) == [("a", "b", 0, 0), ("b", "c", 3, 0)]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (
            'table:formula="of:=NA()" office:value-type="string" office:string-value="">'
            "<text:p>#N/A</text:p>",
            "'#N/A' in cell C4",
        ),
        (
            'table:formula="of:=1/0" office:value-type="float" office:value="0">'
            "<text:p>#DIV/0!</text:p>",
            "'#DIV/0!' in cell C4",
        ),
        ('table:formula="of:=1+2">', "without a stored value, in cell C4"),
    ],
)
def test_opendocument(cell, cause):
    end = f"<table:table-cell {cell}</table:table-cell></table:table-row>"
    last = ods_row(["b", "c"]).replace("</table:table-row>", end)
    rows = [ods_row(ARCS[0]), ods_row(ARCS[1], repeats=2), last]
    assert cause in refusal(ods(rows), default_capacity=1)
