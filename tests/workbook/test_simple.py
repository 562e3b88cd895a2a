"""The simple workbook: its size, its plain calls, its refusals, and the commands that take it."""

import re

import openpyxl
import pytest
from pytest import approx

from pension_udfs import InputError
from pension_udfs.cells.values import ErrorCell
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.standard.assessment import assess
from pension_udfs.workbook.contents.entries import blank_contents
from pension_udfs.workbook.contents.examples import zijlmans_simple
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.reading import read_workbook
from pension_udfs.workbook.writing import write_workbook
from tests.conftest import ROOT
from tests.support.books import assert_matches_python, book_of, enter, errors_in, named, saved
from tests.support.funds import by_amounts, random_contents
from tests.support.graph import calculation_order, readings

SHEETS = ["Summary", "Fund", "Curve", "Liabilities", *(f"S{n}" for n in range(1, 11)), "Total", "MCR", "Parameters"]
ZIJLMANS = ROOT / "workbook_templates" / "simple.xlsx"


@pytest.fixture(scope="module")
def blank_with_functions():
    return Book(write_workbook(blank_contents(simple=True), ".xlsm"), "blank")


def test_it_is_small_in_both_editions(blank_with_functions):
    for book in (Book.open(ZIJLMANS), blank_with_functions):
        formulas = [f"={cell.formula}" for at, cell in book.formulas()]
        assert list(book.sheets) == [*SHEETS, "Checks"] and errors_in(book) == []
        assert len(list(book.formulas())) <= 3000 and max(map(len, formulas)) <= 250
    assert len(calculation_order(readings(blank_with_functions))[0]) > len(formulas)
    pages = openpyxl.load_workbook(ZIJLMANS)
    assert all(page.sheet_state == "visible" for page in pages)
    assert not any(column.hidden for page in pages for column in page.column_dimensions.values())


def test_each_result_is_a_call_that_a_user_could_copy(blank_with_functions):
    book = blank_with_functions
    for risk in ("S2", "S3", "S4", "S5", "S6", "S10"):
        formula = book.cells(risk)[book.area(f"{risk}_calculated").corner].formula
        assert re.fullmatch(rf"SCR_{risk}\([\w,]+\)", formula)
        assert named(book, f"out_{risk}") == ""
    assert re.fullmatch(
        r'IF\(s1_ready,SCR_S1\([\w,]+\),""\)', book.cells("S1")[book.area("s1_calculated").corner].formula
    )


def test_zijlmans_fund_gives_the_slides_figures():
    book = Book.open(ZIJLMANS)
    names = ("out_s2", "out_total", "s2_what_if", "total_what_if", "out_mcr", "out_s3", "out_s4", "out_s6", "out_s10")
    assert [named(book, name) for name in names] == approx(
        [134.536, 199.612, 118.343, 185.744, 44.05, 48.437, 26.25, 36.709, 13.5], abs=5e-4
    )
    summary = [cell.value for cell in book.cells("Summary").values()]
    assert [summary.count(words) for words in ("own amounts", "given amount", "holdings")] == [5, 3, 0]


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 8])
def test_its_functions_match_python_and_the_workings(seed):
    contents = random_contents(seed, simple=True)
    book = book_of(contents, ".xlsm")
    assert not recalculate(book, trusted=True).refusals
    assert_matches_python(book, contents)


def changed(path, changes):
    book = book_of(by_amounts(), ".xlsx")
    for name, value in changes.items():
        enter(book, name, value)
    recalculate(book, trusted=True)
    path.write_bytes(book.to_bytes())
    assert errors_in(book) == []
    return book


FAULTS = [
    ({"in_total_assets": None}, "Total assets.*is empty"),
    ({"in_total_assets": 1.2}, "same unit"),
    ({"in_total_assets": 1.2e6}, "same unit"),
    ({"in_liability_duration": None}, "with their duration"),
    ({"in_provisions": None}, "provisions"),
    ({"in_rate_hedge": None}, "S1: .*enter the rate hedge"),
    ({"in_emerging": None}, "S2.* is empty; enter 0"),
    ({"in_strategic_developed": 300}, "S2.*strategic.* is empty"),
    ({"in_unlisted": "n/a"}, "S2.*is not a number"),
    ({"in_real_estate": ErrorCell("#REF!")}, "S2.*Excel error"),
    ({"exposures_currency": "UDS"}, "S3.*currency"),
    ({"exposures_strategic": 50}, "S3.*strategic"),
    ({"in_s5_given": 30, "in_developed": 0.4, "in_emerging": 0, "in_unlisted": 0, "in_real_estate": 0}, "not weights"),
    ({"in_commodities": None}, "S4: .*enter the commodities"),
    ({"credits_duration": 0}, "S5.*would get no S5"),
    ({"credits_rating": "AB"}, "S5.*not a rating"),
    ({"in_tracking_error": None}, "S10.*is empty"),
    ({"in_costs": 0.005}, "S10.*like a rate"),
    ({"in_regime": "ftk2007"}, "S5.*spread: is empty"),
]


@pytest.mark.parametrize(("changes", "words"), FAULTS, ids=[words for _, words in FAULTS])
def test_the_sheets_withhold_what_python_refuses(tmp_path, changes, words):
    book = changed(tmp_path / "a.xlsx", changes)
    assert re.search(words, named(book, "why_results"), re.IGNORECASE)
    assert not any(isinstance(cell.value, float) for cell in book.cells("Summary").values())
    with pytest.raises(InputError, match=words):
        assess(fund_of(read_workbook(tmp_path / "a.xlsx").contents))


def test_the_sheets_warn_of_what_python_does(tmp_path):
    changes = {"in_rate_hedge": 0, "in_total_assets": 1600, "in_strategic_commodities": 0.04, "in_listed_equity": 900}
    book = changed(tmp_path / "a.xlsx", changes | {"exposures_value": -20})
    on_sheet = " ".join(str(cell.value) for at, cell in book.cells("Checks").items() if at.column == 4)
    in_python = " ".join(assess(fund_of(read_workbook(tmp_path / "a.xlsx").contents)).warnings())
    for words in ("hedge of 0 throws away", "counts as euro cash", "not weights", "more listed equity", "net short"):
        assert words in on_sheet and words in in_python


def test_the_summary_names_serious_warnings_beside_the_trivial_one(tmp_path):
    changes = {"in_rate_hedge": None, "bonds_value": 60, "bonds_duration": 8, "in_s2_given": 700}
    book = changed(tmp_path / "a.xlsx", changes | {"in_liability_duration": 0.2, "curve_rate": 0.0003})
    summary = " ".join(str(cell.value) for cell in book.cells("Summary").values())
    in_python = " ".join(assess(fund_of(read_workbook(tmp_path / "a.xlsx").contents)).warnings())
    assert "6 warning(s) on Checks, among them:" in summary and "today's funding ratio" not in summary
    for words in (
        "different amounts of bonds",
        "amounts beside it",
        "half the provisions",
        "in years",
        "divided twice",
    ):
        assert words in summary and words in in_python


def test_every_command_takes_it(cli, tmp_path):
    (tmp_path / "curve.csv").write_text("years,rate\n20,0.03\n")
    assert cli("new", "blank.xlsx", "--simple", "--curve", "curve.csv").code == 0
    assert read_workbook_or_refusal(tmp_path / "blank.xlsx").count("is empty") == 2
    old, richer = by_amounts(), by_amounts(developed=500)
    paths = saved(old, tmp_path / "old.xlsx"), saved(richer, tmp_path / "new.xlsx")
    result = cli("run", paths[0], "--json", "--out", "out.xlsm").json
    assert result["sources"]["s2"] == "amounts" and set(result["models"].values()) == {None}
    assert named(Book.open(tmp_path / "out.xlsm"), "out_vev") == approx(result["scr"])
    assert read_workbook(tmp_path / "out.xlsm").contents.simple
    parts = cli("movement", *paths, "--json").json["parts"]
    assert [cause for cause, part in parts.items() if abs(part) > 1e-9] == ["holdings"]
    levers = {row["lever"] for row in cli("sensitivity", paths[0], "--json").json["sensitivities"]}
    assert levers == {"as entered", "equity weight", "rate hedge", "shift in rates"}
    (tmp_path / "theirs.csv").write_text("label,value\nS2,134.54\nS3,48.44\n")
    assert cli("compare", saved(zijlmans_simple(), tmp_path / "z.xlsx"), "theirs.csv").code == 0
    openpyxl.Workbook().save(tmp_path / "form.xlsx")
    (tmp_path / "map.csv").write_text("key,cell\ns4,A1\n")
    assert cli("fill", "z.xlsx", "form.xlsx", "--map", "map.csv", "--out", "filled.xlsx").code == 0
    assert openpyxl.load_workbook(tmp_path / "filled.xlsx").active["A1"].value == approx(26.25)
    (tmp_path / "holdings.csv").write_text("class,value\ncash,5\n")
    assert "simple workbook has no holdings" in cli("run", "z.xlsx", "--holdings", "holdings.csv").err


def read_workbook_or_refusal(path):
    with pytest.raises(InputError) as refusal:
        read_workbook(path)
    return str(refusal.value)
