"""One instance, in random forms and from several programs, is always read as that instance."""
import os

import pytest
from books import as_csv, read, with_libreoffice, with_openpyxl, with_xlsxwriter
from forms import INSTANCE, START, RandomForm

SEEDS = range(int(os.environ.get("SEEDS", 40)))
RESAVED_SEEDS = SEEDS[:len(SEEDS) // 4]
WRITERS = {
    "openpyxl": lambda sheets, path, seed: with_openpyxl(sheets, path, seed % 3 == 1, iso_dates=seed % 2 == 1),
    "xlsxwriter": lambda sheets, path, seed: with_xlsxwriter(sheets, path, seed % 3 == 1, manual=seed % 4 == 3),
}


def write(writer, seed, folder):
    return WRITERS[writer](RandomForm(f"{writer} {seed}").sheets(), folder / f"{writer}-{seed}.xlsx", seed)


def check(path, form):
    instance, _ = read(path)
    # A start that was typed keeps its spelling.
    assert instance["start"] in (INSTANCE["start"], START.strftime(form.date_text))
    assert {**instance, "start": INSTANCE["start"]} == INSTANCE


@pytest.fixture(scope="module")
def resaved(tmp_path_factory):
    written, saved = tmp_path_factory.mktemp("written"), tmp_path_factory.mktemp("saved")
    with_libreoffice([write(writer, seed, written) for writer in WRITERS for seed in RESAVED_SEEDS], saved)
    return saved


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("writer", WRITERS)
def test_a_workbook_is_read_back(writer, seed, tmp_path):
    check(write(writer, seed, tmp_path), RandomForm(f"{writer} {seed}"))


@pytest.mark.parametrize("seed", RESAVED_SEEDS)
@pytest.mark.parametrize("writer", WRITERS)
def test_a_workbook_that_libreoffice_saved_is_read_back(writer, seed, resaved):
    check(resaved / f"{writer}-{seed}.xlsx", RandomForm(f"{writer} {seed}"))


@pytest.mark.parametrize("seed", SEEDS)
def test_csv_tables_are_read_back(seed, tmp_path):
    form = RandomForm(seed, for_csv=True)
    encoding = form.random.choice(["utf-8", "utf-8-sig", "utf-16"])
    check(as_csv(form.sheets(), tmp_path / "tables", form.random.choice(",;"), encoding), form)
