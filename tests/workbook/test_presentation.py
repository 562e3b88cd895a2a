"""The workbook as a board and an auditor read it: its charts, its links and the length of its formulas."""

import re
from itertools import accumulate

import openpyxl
import pytest
from pytest import approx

from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.standard.assessment import assess
from pension_udfs.workbook.contents.entries import standard_layout
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.layout.catalogue import catalogue_of
from pension_udfs.workbook.layout.sheet import LONGEST_FORMULA
from pension_udfs.workbook.layout.translation import Translation
from tests.conftest import ROOT
from tests.support.books import book_of, named, saved
from tests.support.funds import by_amounts, override, random_contents


def evaluated(contents):
    book = book_of(contents, ".xlsx")
    recalculate(book, trusted=True)
    assert named(book, "why_results") == ""
    return book


@pytest.mark.parametrize("seed", range(4))
def test_each_bar_starts_where_the_last_one_ended(seed):
    contents = random_contents(seed, simple=True)
    contents.values["add_on"] = 7.0
    book = evaluated(contents)
    base, rise, fall, total = ([x or 0 for x in named(book, f"bars_{n}")] for n in ("base", "rise", "fall", "total"))
    levels = [0, *accumulate(up - down for up, down in zip(rise, fall, strict=True))]
    assert base[:-1] == approx(list(map(min, levels, levels[1:-1])))
    assert levels[-1] == approx(total[-1]) == approx(assess(fund_of(contents)).vev.total)
    assert min(base + rise + fall) == base[-1] == 0 < sum(fall)


def with_months(ratios, **values):
    contents = by_amounts(**values)
    contents.set_rows("liabilities", [(20, 1000 * 1.03**20)])
    contents.set_rows("months", [(ratio,) for ratio in ratios])
    return evaluated(contents)


def test_the_levels_are_over_the_same_provisions_as_the_month_ends():
    ratios = [1.04 + month / 100 for month in range(12)]
    for basis, provisions in (("own", 1000), ("all", 1250)):
        book = with_months(ratios, provisions=1000, member_provisions=250, admin_costs=1, months_basis=basis)
        assert named(book, "lines_policy") == approx([1.095] * 2) and named(book, "lines_policy_span") == [-11, 0]
        assert named(book, "lines_required") == approx([1 + named(book, "out_vev") / provisions] * 2)
        assert named(book, "lines_minimum") == approx([1 + named(book, "out_mcr") / provisions] * 2)
        assert named(book, "lines_today") == approx(1 + (named(book, "out_assets") - 1000) / provisions)
        captions = [cell.value for cell in book.cells("Summary").values()]
        assert ("Over all provisions, as the month-ends are." in captions) == (basis == "all")
        assert "These ratios are over the fund's own provisions." in captions


def test_without_month_ends_no_policy_ratio_is_drawn():
    book = with_months([None] * 12, member_provisions=250, admin_costs=1, months_basis="all")
    assert named(book, "lines_today") == approx(1.2)
    assert named(book, "lines_policy_span") == [0, 0] and named(book, "lines_policy")[0] == named(book, "lines_today")
    assert "No month-ends are entered." in [cell.value for cell in book.cells("Summary").values()]


@pytest.mark.parametrize("simple", [True, False])
def test_every_sheet_is_two_clicks_from_any_other(simple):
    sheets = standard_layout(simple).sheets
    links = {name: {cell.link.sheet for cell in sheet.cells.values() if cell.link} for name, sheet in sheets.items()}
    for name in sheets:
        assert links[name].union(*(links[other] for other in links[name])) == set(sheets), name


def test_a_check_and_a_buffer_lead_to_their_place():
    book = openpyxl.load_workbook(ROOT / "workbook_templates" / "simple.xlsx")
    (check,) = (row for row in book["Checks"].iter_rows() if row[1].value == "Euros in one unit of every amount")
    ((sheet, cell),) = book.defined_names["in_unit"].destinations
    assert check[0].hyperlink.location == f"'{sheet}'!{cell.replace('$', '')}"
    links = {row[0].value.split()[0]: row[0].hyperlink.location for row in book["Summary"].rows if row[0].hyperlink}
    assert all(links[f"S{number}"] == f"'S{number}'!A1" for number in range(1, 11))


@pytest.mark.parametrize("language", ["en", "nl"])
def test_only_a_simulations_call_is_a_long_formula(language):
    """It has thirty arguments, and each is a name."""
    layout = standard_layout()
    if language != "en":
        layout = Translation(layout, catalogue_of(language), language).layout
    formulas = {text for s in layout.sheets.values() for c in s.cells.values() for text in (c.formula, c.function)}
    formulas |= {formula for sheet in layout.sheets.values() for _, formula in sheet.arrays}
    without_calls = {re.sub(r'IM_(SIMULATE|PROJECT)\([\w,"]+\)', "", text) for text in formulas - {None}}
    assert [text for text in without_calls if len(text) >= LONGEST_FORMULA] == []


@pytest.mark.parametrize(("floor", "binds"), [(1.05, True), (1.03, False)])
def test_a_floor_above_the_minimum_capital_is_named(floor, binds, cli, tmp_path):
    """The minimum capital is 4% here, so 105% beside it would look like a mistake."""
    contents = by_amounts()
    override(contents, {"status.minimum_ratio": floor})
    texts = " ".join(str(cell.value) for cell in evaluated(contents).cells("Summary").values())
    printed = cli("run", saved(contents, tmp_path / "fund.xlsx")).out
    assert ("fixed floor" in texts) == ("fixed floor" in printed) == binds
