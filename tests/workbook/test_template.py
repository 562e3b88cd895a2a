"""The template's own formulas, evaluated with our functions plugged into the engine."""

import re

import openpyxl
import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.cells.values import ErrorCell
from pension_udfs.functions.reference import markdown
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import set_value
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.keys import STEP_ORDER
from pension_udfs.workbook.contents.entries import standard_layout
from pension_udfs.workbook.contents.examples import made_up_fund
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.contents.models import model_results
from pension_udfs.workbook.reading import read_workbook
from pension_udfs.workbook.writing import unevaluated_workbook, with_values
from tests.conftest import ROOT
from tests.support.books import assert_matches_python, book_of, enter, errors_in, named, unevaluated
from tests.support.funds import by_amounts, random_contents
from tests.support.graph import calculation_order, readings
from tools.regenerate import TEMPLATES


@pytest.fixture(scope="module")
def with_functions():
    return with_values(unevaluated(made_up_fund(), ".xlsm"), ".xlsm")


@pytest.fixture(scope="module")
def small_example():
    return unevaluated(made_up_fund(), ".xlsx")


@pytest.fixture(scope="module")
def simple_example():
    contents, example = by_amounts(s6_given=None, s6_process=5, s6_trend=20, s6_deviation=5), made_up_fund()
    contents.tables |= {name: example.tables[name][:12] for name in ("curve", "liabilities", "months")}
    return unevaluated(contents, ".xlsx")


@pytest.mark.parametrize("seed", [4, 9, 13])
def test_the_functions_in_the_workbook_match_python_and_the_workings(seed):
    contents = random_contents(seed)
    book = book_of(contents, ".xlsm")
    evaluation = recalculate(book, trusted=True)
    assert_matches_python(book, contents)
    assert not evaluation.refusals and 20 < len(evaluation.calls) < 100
    assert [named(book, f"why_{model}_results") for model in ("esa", "returns", "maturity")] == [""] * 3
    assert (named(book, "why_recovery_results") == "") == bool(assess(fund_of(contents)).board.plan)


def test_a_change_on_every_sheet_reaches_the_results(with_functions, tmp_path):
    changes = {
        "in_provisions": 2100,
        "holdings_value": 480,
        "curve_rate": 0.03,
        "liabilities_amount": 90,
        "swaps_notional": 400,
    }
    changes |= {
        "assetflows_years": 12,
        "assetflows_amount": 55,
        "in_strategic_rate_hedge": 0.5,
        "in_s2_given": 250,
        "in_s3_given": 60,
    }
    changes |= {
        "in_s4_given": 9,
        "in_s5_given": 70,
        "in_s6_trend": 40,
        "in_s7_given": 3,
        "in_s8_given": 4,
        "in_s9_given": 5,
    }
    changes |= {
        "in_s10_given": 6,
        "in_add_on": 7,
        "in_reinsured": 100,
        "parameters_override": 0.35,
        "cross_theirs": 1,
        "in_esa_z": 2.5,
    }
    changes |= {
        "options_strike": 0.9,
        "in_alm_discount": 0.2,
        "in_recovery_start": 0.9,
        "in_measure": "wages",
        "capmix_weight": 1,
        "in_premium_risk": 2,
        "in_db_career": 40,
        "in_im_seed": 8,
    }
    book, layout = Book(with_functions, "x"), standard_layout()
    assert {layout.names[name].sheet for name in changes} == {
        name for name, sheet in layout.sheets.items() if sheet.inputs
    }
    for name, value in changes.items():
        enter(book, name, value)
    recalculate(book, trusted=True)
    (tmp_path / "changed.xlsm").write_bytes(book.to_bytes())
    contents = read_workbook(tmp_path / "changed.xlsm").contents
    assert_matches_python(book, contents)
    assert named(book, "out_vev") != approx(named(Book(with_functions, "x"), "out_vev"))
    assert named(book, "cross_conclusion") == "The models first part at: Provisions."
    simulated = model_results(contents, assess(fund_of(contents)))["internal"]["required_ratio"]
    assert named(book, "im_estimates")[1:3] == approx([simulated["value"], simulated["standard_error"]])


def test_the_checks_notice_a_function_that_disagrees_with_the_workings():
    book = book_of(made_up_fund(), ".xlsm")
    element = book.cells("S4")[book.area("s4_calculated").corner].element.find("{*}f")
    element.text += "+1"
    book.changed.add(book.sheets["S4"])
    recalculate(book, trusted=True)
    assert "S4 (As calculated): the function and the workings disagree" in named(book, "why_results")


def test_both_editions_have_the_same_cells_and_every_formula_a_value(with_functions, small_example):
    functions, formulas = Book(with_functions, "x"), Book(with_values(small_example, ".xlsx"), "x")
    assert functions.names == formulas.names and list(functions.sheets) == list(formulas.sheets)
    for sheet in functions.sheets:
        assert functions.cells(sheet).keys() == formulas.cells(sheet).keys()
    for book in (functions, formulas):
        assert all(cell.value is not None for _, cell in book.formulas()) and errors_in(book) == []
    assert named(formulas, "cross_key") == list(STEP_ORDER)
    assert "xl/vbaProject.bin" in functions.parts and "xl/vbaProject.bin" not in formulas.parts


def test_formulas_are_free_of_circles_and_of_what_excel_2016_lacks(with_functions, small_example):
    found = readings(Book(with_functions, "x"))
    order, _ = calculation_order(found)
    assert len(order) > len(found) > 10_000
    assert [(str(at), r.obstacle) for at, r in found.items() if r.obstacle or r.reads_anything] == []
    texts = [cell.formula for _, cell in Book(small_example, "x").formulas()]
    functions = {name for text in texts for name in re.findall(r"([A-Z][A-Z0-9._]*)\(", re.sub(r'"[^"]*"', "", text))}
    assert functions <= openpyxl.utils.FORMULAE | {"IFERROR", "SUMIFS", "COUNTIFS"}
    assert max(map(len, texts)) < 2000 and not any(
        re.search(r'^(?:[^"]*"[^"]*")*[^"]*"[^"]{256}', text) for text in set(texts) if len(text) > 255
    )


def test_only_inputs_are_unlocked(example):
    book, layout = openpyxl.load_workbook(example), standard_layout()
    inputs = {at for sheet in layout.sheets.values() for area, _ in sheet.inputs for at in area.addresses()}
    unlocked = {
        Address(page.title, c.row, c.column)
        for page in book
        for row in page.iter_rows()
        for c in row
        if not c.protection.locked and type(c).__name__ == "Cell"
    }
    assert unlocked == inputs
    assert all(page.protection.sheet and not page.protection.password and page.freeze_panes for page in book)


@pytest.mark.parametrize("name", TEMPLATES)
def test_the_ready_workbooks_are_current(name):
    contents = TEMPLATES[name]()
    ready, fresh = Book.open(ROOT / "workbook_templates" / name), Book(unevaluated_workbook(contents, ".xlsx"), name)
    assert ready.names == fresh.names and ready.parts["xl/styles.xml"] == fresh.parts["xl/styles.xml"], (
        "run tools/regenerate.py"
    )
    for sheet in fresh.sheets:
        assert ready.cells(sheet).keys() == fresh.cells(sheet).keys()
        for at, cell in fresh.cells(sheet).items():
            old = ready.cells(sheet)[at]
            assert old.formula == cell.formula, at
            assert old.value is not None if cell.formula else old.value == cell.value, at
    if "blank" not in name:
        assert_matches_python(ready, contents)


def test_the_function_reference_is_current():
    assert (ROOT / "docs" / "functions.md").read_text("utf-8") == markdown(), "run tools/regenerate.py"


def test_zijlmans_workbook_shows_both_correlations():
    book = Book.open(ROOT / "workbook_templates" / "zijlmans.xlsx")
    names = ("out_s2", "out_total", "s2_what_if", "total_what_if", "out_mcr", "out_s3", "out_s4", "out_s6", "out_s10")
    assert [named(book, name) for name in names] == approx(
        [134.536, 199.612, 118.343, 185.744, 44.05, 48.437, 26.25, 36.709, 13.5], abs=5e-4
    )
    assert named(book, "path_ratio")[19] == approx(1.092, abs=5e-4)
    assert named(book, "stages_solvency")[9] == approx(0.095199, abs=5e-7)


def test_the_shortcuts_on_the_sheet_are_the_functions(small_example):
    book, contents = Book(small_example, "x"), made_up_fund()
    enter(book, "in_rate_hedge", 0.4)
    recalculate(book, trusted=True)
    provisions, duration = named(book, "out_provisions"), named(book, "liability_duration")
    curve = [row[:2] for row in contents.tables["curve"]]
    assert named(book, "s1_single_payment") == approx(pf.SCR_S1_DURATION(curve, provisions, duration, rate_hedge=0.4))
    assert named(book, "s1_parallel") == approx(0.008 * 0.6 * duration * provisions)


def test_the_blank_template_says_what_to_do_first():
    book = Book.open(ROOT / "workbook_templates" / "blank.xlsx")
    assert "is empty" in named(book, "why_results") and named(book, "out_vev") == "" and errors_in(book) == []


# These need no holdings, so they are tried on the simple workbook, which is far quicker.
SIMPLE_FAULTS = {
    "a percentage as 3.2": ({("curve_rate", 4): 3.2}, "Curve"),
    "a maturity twice": ({("curve_years", 4): 4}, "Curve"),
    "a year without its amount": ({("liabilities_amount", 7): None}, "Liabilities"),
    "text for a given amount": ({("in_s7_given", 0): "n/a"}, "S7"),
    "a dash for a given amount": ({("in_s2_given", 0): "-"}, "S2"),
    "eleven month-ends": ({("months_ratio", 2): None}, "twelve"),
    "two of three parts": ({("in_s6_trend", 0): None}, "S6"),
    "an unpublished shock": ({("in_regime", 0): "sa2006"}, "not published"),
    "an override out of range": ({("parameters_override", 0): 30}, "Parameters"),
    "no correlation matrix": (
        {("parameters_override", 23): -0.9, ("parameters_override", 27): 0.95},
        "cannot all hold",
    ),
    "too much reinsured": ({("in_reinsured", 0): 1e6}, "reinsured"),
}
FAULTS = SIMPLE_FAULTS | {
    "text for a value": ({("holdings_value", 3): "about 12"}, "Holdings"),
    "an error cell": ({("holdings_hedge", 0): ErrorCell("#N/A")}, "Holdings"),
    "no such rating": ({("holdings_rating", 12): "AB"}, "Holdings"),
    "no such currency": ({("holdings_currency", 0): "UDS"}, "Holdings"),
    "weights that do not add up": ({("mix_weight", 0): 0.5}, "weights"),
    "no equilibrium": ({("holdings_value", 18): -2300}, "no equilibrium"),
    "a rated bond of duration 0": ({("holdings_duration", 13): 0}, "would get no S5"),
    "a future without its exposure": ({("holdings_underlying", 17): "commodities"}, "exposure: is empty"),
    "an exposure without its underlying": ({("holdings_exposure", 17): 50}, "exposure: needs"),
    "amounts without total assets": ({("in_commodities", 0): 40}, "total.assets.* empty"),
    "flows of an unknown holding": (
        {("assetflows_years", 0): 5, ("assetflows_amount", 0): 9, ("assetflows_holding", 0): "Credit"},
        "no holding",
    ),
    "flows of a holding with a duration": (
        {("assetflows_years", 0): 5, ("assetflows_amount", 0): 9, ("assetflows_holding", 0): "euro credits"},
        "would count twice",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_the_workbook_flags_what_python_refuses(small_example, simple_example, tmp_path, fault):
    changes, words = FAULTS[fault]
    book = Book(simple_example if fault in SIMPLE_FAULTS else small_example, "x")
    for (name, row), value in changes.items():
        enter(book, name, value, row)
    if fault == "no equilibrium":
        for at in book.area("mix_weight").addresses():
            set_value(book, at, None)
    recalculate(book, trusted=True)
    assert re.search(words, named(book, "why_results"), re.IGNORECASE)
    summary = [cell.value for cell in book.cells("Summary").values()]
    assert named(book, "why_results") in summary and not any(isinstance(value, float) for value in summary)
    assert errors_in(book) == []
    (tmp_path / "bad.xlsx").write_bytes(book.to_bytes())
    with pytest.raises(InputError, match=f"(?i){words}"):
        assess(fund_of(read_workbook(tmp_path / "bad.xlsx").contents))
