"""A print holds what is filled in: no empty pages, and no input left off unsaid."""

import shutil

import pytest

from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import redefine
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.ribbon.patching import patched
from pension_udfs.workbook.contents.entries import standard_layout
from pension_udfs.workbook.contents.examples import made_up_fund
from pension_udfs.workbook.layout.printing import PRINT_AREA
from tests.conftest import ROOT
from tests.support.books import book_of, enter
from tests.support.funds import by_amounts, override

READY = ROOT / "workbook_templates"


def unprinted_inputs(book, simple):
    layout = standard_layout(simple)
    names = [f"in_{name}" for name in layout.fields] + [f"tbl_{name}" for name in layout.tables]
    cells = (at for name in names for at in book.area(name).addresses())
    return [at for at in cells if not book.area(PRINT_AREA, at.sheet).holds(at)]


def sheets_that_warn(book):
    banners = {sheet: book.value(book.area("A3", sheet).corner) for sheet in book.sheets}
    return [sheet for sheet, banner in banners.items() if "before you print" in str(banner)]


def with_curve(years):
    contents = by_amounts()
    contents.set_rows("curve", [(year, 0.03) for year in range(1, years + 1)])
    return contents


@pytest.mark.parametrize(("name", "most"), [("simple.xlsx", 20), ("example-fund.xlsx", 40)])
def test_the_examples_print_in_few_pages_and_with_every_input(office, tmp_path, name, most):
    printed = office.printed_text(shutil.copy(READY / name, tmp_path / name), recalculate=False)
    book = Book.open(READY / name)
    assert len(book.sheets) <= printed.count("\f") <= most
    assert not any(map(book.value, unprinted_inputs(book, "simple" in name))) and sheets_that_warn(book) == []
    assert "annex 3" in printed and "Rate factors in use" in printed
    if name != "simple.xlsx":
        workings = (book.area(name).corner for name in ("recovery_target", "fx_net"))
        assert all(book.area(PRINT_AREA, at.sheet).holds(at) for at in workings)
        assert all(holding in printed for holding in made_up_fund().column("holdings", "name"))


def test_a_blank_workbook_prints_every_input_row():
    assert unprinted_inputs(Book.open(READY / "simple-blank.xlsx"), simple=True) == []


def test_an_override_far_down_is_printed():
    contents = by_amounts()
    override(contents, {"s1.up.25": 1.3})
    book = book_of(contents, ".xlsx")
    assert not any(map(book.value, unprinted_inputs(book, simple=True)))


def with_a_later_row():
    book = book_of(with_curve(20), ".xlsx")
    recalculate(book, trusted=True)
    assert sheets_that_warn(book) == []
    enter(book, "curve_years", 30, 20)
    enter(book, "curve_rate", 0.03, 20)
    recalculate(book, trusted=True)
    return book


def test_a_later_row_is_flagged_until_run_fits_the_area(cli, tmp_path):
    book = with_a_later_row()
    assert sheets_that_warn(book) == ["Curve"]
    (tmp_path / "a.xlsx").write_bytes(book.to_bytes())
    assert "afresh" not in cli("run", "a.xlsx", "--out", "b.xlsx").err
    book = Book.open(tmp_path / "b.xlsx")
    assert sheets_that_warn(book) == [] and book.area(PRINT_AREA, "Curve").bottom == book.area("tbl_curve").top + 20


@pytest.mark.parametrize(("bottom", "warnings"), [(10, ["Curve"]), (60, [])])
def test_a_print_area_of_the_users_own_stays(cli, tmp_path, bottom, warnings):
    book = with_a_later_row()
    redefine(book, PRINT_AREA, f"Curve!$A$2:$C${bottom}", "Curve")
    (tmp_path / "a.xlsx").write_bytes(book.to_bytes())
    cli("run", "a.xlsx", "--out", "b.xlsx")
    book = Book.open(tmp_path / "b.xlsx")
    assert book.area(PRINT_AREA, "Curve").bottom == bottom and sheets_that_warn(book) == warnings


@pytest.mark.parametrize("years", [10, 22])
def test_an_import_fits_the_area(years):
    before = with_curve(20)
    book = Book(patched(book_of(before, ".xlsx"), before, with_curve(years)), "patched")
    assert book.area(PRINT_AREA, "Curve").bottom == book.area("tbl_curve").top + years - 1
    assert sheets_that_warn(book) == []
