"""The formulas-only edition in an engine that shares no code with ours."""

import re
from functools import partial

import pytest

from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import redefine
from pension_udfs.regimes import REGIMES
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.fund import MARKET_RISKS
from pension_udfs.workbook.contents.entries import blank_contents
from pension_udfs.workbook.contents.examples import made_up_fund, zijlmans_simple
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.layout.printing import PRINT_AREA
from pension_udfs.workbook.writing import with_values
from tests.support.books import assert_matches_python, book_of, enter, errors_in, named, saved, unevaluated
from tests.support.funds import nearly_hedged, random_contents, reference_contents

pytestmark = pytest.mark.thorough

FUNDS = {f"full{seed}": partial(random_contents, seed) for seed in (0, 4, 5, 6, 7, 9, 12, 13)}
FUNDS |= {f"simple{seed}": partial(random_contents, seed, simple=True) for seed in range(100, 110)}
FUNDS |= {f"hedged{swaps}": partial(nearly_hedged, swaps) for swaps in (1.9, 1.915)}
# LibreOffice calculates long columns in another way than short ones.
AT_FULL_SIZE = ("full13", "simple100", "simple101")


@pytest.fixture(scope="module")
def recalculated(office, tmp_path_factory):
    folder = tmp_path_factory.mktemp("random")
    paths = [saved(make(), folder / f"{name}.xlsx", name in AT_FULL_SIZE) for name, make in FUNDS.items()]
    return dict(zip(FUNDS, office.convert(paths), strict=True))


def test_the_random_funds_cover_every_regime_scenario_and_kind_of_position():
    assessments = [assess(fund_of(make())) for make in FUNDS.values()]
    covered = {(a.fund.regime.name, a.vev.scenario) for a in assessments if a.exposure.rates}
    assert covered == {(regime, scenario) for regime in REGIMES for scenario in ("down", "up")}
    assert len({a.status.split(":")[0] for a in assessments}) >= 3
    funds = [a.fund for a in assessments if a.fund.strategic_mix and a.fund.source("s1") == "holdings"]
    assert any(fund.swaps for fund in funds) and any(h.has_flows for fund in funds for h in fund.holdings)
    mixed = [a.fund for a in assessments if a.fund.holdings]
    assert {risk for fund in mixed for risk, own in fund.amounts.items() if own.strategic} == set(MARKET_RISKS)
    assert any(a.vev.turn for a in assessments) and any(a.equilibrium.turn for a in assessments)


@pytest.mark.parametrize("name", FUNDS)
def test_every_result_agrees_with_python(recalculated, name):
    assert_matches_python(Book.open(recalculated[name]), FUNDS[name]())


def test_the_recalculation_is_forced_and_its_file_is_still_readable(office, example, tmp_path, cli):
    book = Book.open(example)
    enter(book, "in_s7_given", 77.0)
    (tmp_path / "stale.xlsx").write_bytes(book.to_bytes())
    (fresh,) = office.convert([tmp_path / "stale.xlsx"])
    total = named(Book.open(fresh), "out_vev")
    assert total > named(book, "out_vev") + 1
    assert cli("run", fresh, "--json").json["scr"] == pytest.approx(total, rel=1e-9)


def test_bad_input_is_flagged_in_libreoffice_too(office, tmp_path):
    cases = {
        "Holdings, row": ("value", "12 mln"),
        "rating: is not": ("rating", "?"),
        "duration: is empty": ("duration", None),
    }
    paths = []
    for number, (column, value) in enumerate(cases.values()):
        contents = reference_contents(s5_given=20)
        contents.tables["holdings"][7][["value", "currency", "hedge", "rating", "duration"].index(column) + 2] = value
        paths.append(saved(contents, tmp_path / f"bad{number}.xlsx"))
    for words, path in zip(("value: must be a number", *list(cases)[1:]), office.convert(paths), strict=True):
        book = Book.open(path)
        assert f"row {book.area('tbl_holdings').top + 7}, {words}" in named(book, "why_results").lower()
        assert named(book, "out_vev") in ("", None)
        assert errors_in(book) == []


@pytest.mark.parametrize(
    ("make", "edition"),
    [(blank_contents, ".xlsx"), (made_up_fund, ".xlsm"), (zijlmans_simple, ".xlsx")],
)
def test_no_printed_sheet_shows_an_error_or_hashes(office, tmp_path, make, edition):
    path = tmp_path / f"book{edition}"
    path.write_bytes(with_values(unevaluated(make(), edition), edition))
    text = office.printed_text(path, recalculate=edition == ".xlsx")
    assert "Solvency summary" in text and ("Internal model (Nijman 2005)" in text) != make().simple
    assert re.findall(r"##+|#[A-Z/0]+[!?]|#N/A|Err:\d+", text) == []


def test_the_largest_fund_fits_its_columns_in_euros(office, tmp_path):
    contents = reference_contents(unit=1, s6_given=1.5e10, alm_accrual=1.4e10, alm_benefits=1.5e10)
    for table, column in (("holdings", 2), ("liabilities", 1)):
        for row in contents.tables[table]:
            row[column] *= 4e8
    book = book_of(contents, ".xlsx")
    for sheet in contents.layout.sheets.values():
        redefine(book, PRINT_AREA, sheet.area(1, 1, min(sheet.next_row, 250), sheet.text_columns).reference, sheet.name)
    (tmp_path / "large.xlsx").write_bytes(book.to_bytes())
    text = office.printed_text(tmp_path / "large.xlsx")
    assert "###" not in text and re.search(r"Diversification +-\d\d,\d{3},\d{3},\d{3}", text)
