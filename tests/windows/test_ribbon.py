"""Every button's Python through the real DLL and COM server, as one quarter. The tests follow on each other."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from pension_udfs.crosscheck.reports import example_form
from pension_udfs.excel.dll import ComError
from pension_udfs.ooxml.book import Book
from tests.support.books import enter, named
from tests.support.ribbon import SUGGESTED, Excel, address_of

THOUSANDS, EUROS = "2", "1"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("Zoë's kwartaal & meer")


@pytest.fixture(scope="module")
def excel(com, wine):
    def to_ours(path):
        return (wine.drive if path.startswith("C:") else Path("/")) / path[3:].replace("\\", "/")

    return Excel(lambda name, *arguments: com.call(name, *arguments, module="pension_udfs.ribbon"), wine.path, to_ours)


def written(path, text):
    path.write_text(text, "utf-8")
    return path


def test_a_full_workbook_takes_holdings(excel, folder):
    fund = folder / "vol.xlsx"
    excel.press("new_full", ("new workbook", fund), ("language", "1"))
    holdings = written(folder / "bëlegd.csv", "name;class;value\nAandelen;equity_developed;500.000\nKas;cash;700.000\n")
    script = [("holdings", holdings), ("decimal mark", "1"), ("amounts in bëlegd.csv", EUROS), ("itself", "yes")]
    assert "no result yet" in excel.press("holdings", ("no unit", THOUSANDS), *script)
    assert named(Book.open(fund), "out_assets") == 1200


def test_a_simple_workbook_takes_a_curve_cash_flows_and_members(excel, folder):
    fund = folder / "fonds.xlsm"
    excel.press("new_simple", ("new workbook", fund), ("language", "1"))
    excel.edit(fund, lambda book: enter(book, "in_unit", 1000))
    curve = written(folder / "curve.csv", "years,rate\n1,0.04\n100,0.04\n")
    excel.press("curve", ("curve", curve), ("date", "31-12-2025"), ("itself", "yes"))
    # One pensioner, who is paid a year from now and dies in the year after.
    members = written(folder / "leden.csv", "status,sex,age,old_age_pension\nretired,m,99,52000\n")
    mortality = written(folder / "q.csv", "age,q\n99,0\n100,1\n")
    script = [("member file", members), ("men and women", "no"), ("mortality", mortality), ("date", SUGGESTED)]
    script += [("usual", "no"), ("When", "3"), ("partner", SUGGESTED), ("older", SUGGESTED), ("factor", SUGGESTED)]
    excel.press("members", *script, ("S6", "no"), ("itself", "yes"))
    assert named(Book.open(fund), "tbl_liabilities")[:2] == [1, 52]
    flows = written(folder / "flows.csv", "years,amount\n16,1000\n")
    excel.press("cashflows", ("cash flows", flows), ("date", SUGGESTED), ("amounts in", THOUSANDS), ("itself", "yes"))
    assert [cell for cell in named(Book.open(fund), "tbl_liabilities") if cell] == [16, 1000]


@pytest.fixture(scope="module")
def fund(folder, example):
    """Zijlmans' fund in the simple workbook: in millions, with 300 of developed equity."""
    return Path(shutil.copy(example.with_name("simple.xlsx"), folder / "q4.xlsx"))


def test_a_figure_is_explained(excel, fund):
    assert "= 0.3 * 300" in excel.press("explain", cell=address_of(excel.open(fund), "out_s2_developed"))


def test_a_form_is_mapped_filled_and_compared(excel, fund, folder):
    form = folder / "staat.xlsx"
    form.write_bytes(example_form()[0])
    excel.open(fund)
    assert "14 cell(s)" in excel.press("map", ("links", "1"), ("form", form), ("mapping", SUGGESTED))
    excel.edit(fund, lambda book: enter(book, "in_s7_given", 6))
    excel.press("fill", ("Use q4.xlsx?", "yes"), ("form", form), ("staat mapping", SUGGESTED), ("filled", SUGGESTED))
    filled = excel.books["staat filled.xlsx"]
    assert openpyxl.load_workbook(filled).active["B14"].value == 6000
    excel.open(fund)
    script = [("model", filled), ("How", "2"), ("mapping", folder / "staat mapping.xlsx"), ("comparison", SUGGESTED)]
    excel.press("compare", *script)
    assert "All 13 figures agree" in excel.shown[-1] and excel.active == "q4 comparison.xlsx"


def test_movement_counts_the_unsaved_change(excel, fund, folder):
    earlier = folder / "q3.xlsx"
    earlier.write_bytes(excel.open(fund).read_bytes())
    excel.press("movement", ("earlier", earlier), ("movement", SUGGESTED))
    rows = openpyxl.load_workbook(excel.books["q4 movement.xlsx"])["Movement"].iter_rows(values_only=True)
    steps = {row[0]: row[1] for row in rows if isinstance(row[1], int | float)}
    assert 0 < steps["closing"] - steps["opening"] < 1 and steps["curve"] == approx(0)


def test_a_workbook_is_brought_up_to_date(excel, fund):
    excel.open(fund)
    excel.press("update", ("copy", SUGGESTED))
    assert named(Book.open(excel.books["q4 updated.xlsx"]), "out_s7") == 6


def test_the_installation_is_checked(excel, wine, folder):
    excel.press("doctor", ("nothing is wrong", "yes"), ("self-test", folder / "test.xlsm"))
    assert excel.active == "test.xlsm"
    away = wine.addin.rename(folder / "away.xlam")
    try:
        assert "the add-in is not in" in excel.press("doctor")
    finally:
        away.rename(wine.addin)


def test_the_help_is_written(excel, wine):
    excel.press("help")
    assert any("SCR_S4" in page.read_text("utf-8") for page in wine.drive.rglob("pension-udfs-functions.html"))


def test_a_refusal_of_the_released_call_names_no_flag(com, wine, fund):
    with pytest.raises(ComError, match=r"q4.xlsx: exists already; choose another name$"):
        com.call("new_workbook", wine.path(fund), module="pension_udfs.ribbon")
