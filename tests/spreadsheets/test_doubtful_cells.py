"""What could be misread is read rightly, or gets a warning or an error that names its place."""
from datetime import time

import openpyxl
import pytest
import xlsxwriter
from books import Cell, Sheet, read, refusal, with_openpyxl, with_xlsxwriter
from forms import INSTANCE, plain_sheets


@pytest.fixture(params=[with_openpyxl, with_xlsxwriter])
def save(request, tmp_path):
    return lambda sheets: request.param(sheets.values(), tmp_path / "book.xlsx")


def test_the_plain_form_gets_no_warning(save):
    assert read(save(plain_sheets())) == (INSTANCE, "")


def test_formulas_that_were_never_calculated_follow_their_references(save):
    sheets = plain_sheets(assets={"count": Cell(formula="='Our fleet'!B1-E3"), "location": Cell(formula="=nodes!A2")})
    sheets["fleet"] = Sheet("Our fleet", [["All", Cell(formula="=SUM(B2:B3)")], ["Own", 9], ["Hired", 4]])
    assert read(save(sheets))[0] == INSTANCE


@pytest.mark.parametrize("formula", ["=VLOOKUP(A2,nodes!A:C,3)", "=E2+1", "=1/0", "=A2*2"])
def test_a_formula_whose_value_is_unknown_is_refused(save, formula):
    assert "[assets]:2: cell E2 holds a formula" in refusal(save(plain_sheets(assets={"count": Cell(formula=formula)})))


def test_a_stored_value_stands_but_empty_text_is_a_placeholder(tmp_path):
    def saved(value):
        sheets = plain_sheets(assets={"count": Cell(value, formula="=LEN(D2)+6")})
        return with_xlsxwriter(sheets.values(), tmp_path / "book.xlsx")

    assert read(saved(10)) == (INSTANCE, "")
    assert "cell E2 holds a formula" in refusal(saved(""))


def test_only_a_calculated_workbook_is_believed_when_it_stores_0(tmp_path, monkeypatch):
    sheets = plain_sheets(assets={"ready": Cell(formula="=COUNTIF(E2:E4,99)")}).values()
    assert "never calculated" in refusal(with_xlsxwriter(sheets, tmp_path / "book.xlsx", manual=True))
    monkeypatch.setattr(xlsxwriter.Workbook, "_write_calc_pr", lambda self: None)
    assert read(with_xlsxwriter(sheets, tmp_path / "book.xlsx")) == (INSTANCE, "")


def test_the_cells_of_an_array_formula_are_placeholders_too(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        for sheet in plain_sheets().values():
            page = book.add_worksheet(sheet.name)
            if sheet.name == "precedence":
                sheet.rows = [["first", "then", "Check", "min_lag"], ["crew", "stores"]]
                page.write_array_formula("C2:D2", "{=LEN(A2:B2)}")
            for row, column, cell in sheet.cells():
                page.write(row, column, cell.value)
    assert "cell D2 holds a formula" in refusal(tmp_path / "book.xlsx")


@pytest.mark.parametrize("changes, cause", [
    ({"load_time": Cell(2, "h:mm")}, "hides the whole days"),
    ({"load_time": Cell(time(0, 45), "h:mm")}, "not a whole number of periods of 30 min"),
    ({"load_time": Cell(2, '0 "days"')}, 'gives time in "1 d"'),
    ({"ready": Cell(20 / 24, "[h]:mm")}, "a time of day or the time since the start"),
    ({"ready": Cell(12, "yyyy-mm-dd")}, "outside the horizon"),
    ({"ready": 46110}, "a date that has lost its format"),
    ({"count": Cell(10, "mmm")}, "expected a number"),
    ({"count": Cell("#REF!", formula="=#REF!")}, "cell E2 holds"),
])
def test_a_cell_that_may_mean_something_else_is_refused(save, changes, cause):
    assert cause in refusal(save(plain_sheets(assets=changes)))


def test_elapsed_time_in_a_window_counts_from_the_start(save):
    instance, _ = read(save(plain_sheets(assets={"ready": Cell(1.25, "[h]:mm")})))
    assert instance["assets"][0]["ready"] == 60


def test_units_in_number_formats_must_agree(save):
    sheets = plain_sheets(assets={"weight_cap": Cell(20, '0 "t"')}, instance={"pax_weight": Cell(90, '0" kg"')})
    assert "units are not converted" in refusal(save(sheets))


def test_a_percentage_counts_as_its_fraction_with_a_warning(save):
    instance, warnings = read(save(plain_sheets(instance={"pax_weight": Cell(0.09, "0%")})))
    assert instance == INSTANCE
    assert "pax_weight: is shown as a percentage" in warnings


def test_what_is_hidden_or_struck_out_in_a_table_counts_with_a_warning(tmp_path):
    book = openpyxl.load_workbook(with_openpyxl(plain_sheets().values(), tmp_path / "book.xlsx"))
    book["arcs"].row_dimensions[3].hidden = True
    book["assets"].column_dimensions["E"].hidden = True
    book["items"]["B4"].font = openpyxl.styles.Font(strike=True)
    book["nodes"].sheet_state = "veryHidden"
    book.save(tmp_path / "book.xlsx")
    instance, warnings = read(tmp_path / "book.xlsx")
    assert instance == INSTANCE
    for part in ("[arcs]:3: this row is hidden", "count: this column is hidden", "[items]:4: this row is struck out",
                 '"nodes" is hidden'):
        assert part in warnings


def test_cells_that_are_merged_for_looks_change_nothing(save):
    sheets = plain_sheets()
    sheets["precedence"] = Sheet(
        "precedence",
        [["first", "then", None, "Lags", None, None, None], [None, None, None, "min_lag", "max_lag", "notes"],
         ["crew", "stores", None, 4, 96, None, None, Cell("#N/A", formula="=NA()")], [None] * 7 + ["ask Ann"]],
        merges=[(0, 0, 1, 0), (0, 1, 1, 2), (0, 3, 0, 4), (2, 0, 3, 0), (2, 1, 3, 2), (2, 4, 2, 5)])
    instance, warnings = read(save(sheets))
    assert instance == INSTANCE
    assert "column H has no header" in warnings
