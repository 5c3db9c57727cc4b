"""A workbook as plain data, the programs that write one, and Muster reading it."""
import csv
import json
import os
import subprocess
from dataclasses import dataclass, field

import openpyxl
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904


@dataclass
class Cell:
    value: object = None
    format: str = None
    formula: str = None  # `value` is then its result, which only XlsxWriter can store. None leaves a placeholder.
    text: str = None  # As a CSV file has it, where that is not just the value.


@dataclass
class Sheet:
    name: str
    rows: list
    merges: list = field(default_factory=list)  # First row, first column, last row and last column, from 0.
    hidden_rows: list = field(default_factory=list)
    state: str = "visible"

    def cells(self):
        for row, cells in enumerate(self.rows):
            for column, cell in enumerate(cells):
                if cell is not None:
                    yield row, column, cell if isinstance(cell, Cell) else Cell(cell)


def with_openpyxl(sheets, path, dates_from_1904=False, iso_dates=False):
    book = openpyxl.Workbook(iso_dates=iso_dates)
    book.remove(book.active)
    if dates_from_1904:
        book.epoch = CALENDAR_MAC_1904
    for sheet in sheets:
        page = book.create_sheet(sheet.name)
        page.sheet_state = sheet.state
        for row, column, cell in sheet.cells():
            written = page.cell(row + 1, column + 1, cell.formula or cell.value)
            if cell.format:
                written.number_format = cell.format
        for top, left, bottom, right in sheet.merges:
            page.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
        for row in sheet.hidden_rows:
            page.row_dimensions[row + 1].hidden = True
    book.save(path)
    return path


def with_xlsxwriter(sheets, path, dates_from_1904=False, manual=False):
    with xlsxwriter.Workbook(path, {"date_1904": dates_from_1904}) as book:
        if manual:
            book.set_calc_mode("manual")
        for sheet in sheets:
            page = book.add_worksheet(sheet.name)
            if sheet.state != "visible":
                page.hide()
            for area in sheet.merges:
                page.merge_range(*area, "")
            for row, column, cell in sheet.cells():
                style = book.add_format({"num_format": cell.format}) if cell.format else None
                if cell.formula:
                    page.write_formula(row, column, cell.formula, style, 0 if cell.value is None else cell.value)
                else:
                    page.write(row, column, cell.value, style)
            for row in sheet.hidden_rows:
                page.set_row(row, options={"hidden": True})
    return path


def as_csv(sheets, folder, delimiter, encoding):
    folder.mkdir()
    for sheet in sheets:
        if sheet.state != "visible":
            continue
        grid = [[""] * max(map(len, sheet.rows)) for _ in sheet.rows]
        for row, column, cell in sheet.cells():
            number = isinstance(cell.value, float) and delimiter == ";"
            grid[row][column] = cell.text or (str(cell.value).replace(".", ",") if number else cell.value)
        with open(folder / f"{sheet.name}.csv", "w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=delimiter).writerows(grid)
    return folder


def with_libreoffice(paths, folder):
    """Opens the workbooks and saves them in the folder, all in one run, since starting takes longest."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, *paths],
                   check=True, capture_output=True, timeout=600)


def convert(path):
    command = [os.environ["MUSTER"], "convert", path, "--periods"]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def read(path):
    """The instance and the warnings."""
    result = convert(path)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout), result.stderr


def refusal(path):
    result = convert(path)
    assert result.returncode == 2, result.stdout
    return result.stderr
