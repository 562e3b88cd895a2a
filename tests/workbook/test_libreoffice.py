"""The formulas-only edition in an engine that shares no code with ours."""

import re

import pytest

from pension_udfs.ooxml.book import Book
from pension_udfs.regimes import REGIMES
from pension_udfs.standard.assessment import assess
from pension_udfs.workbook.contents import blank_contents
from pension_udfs.workbook.examples import made_up_fund, zijlmans_fund
from pension_udfs.workbook.fund import fund_of
from pension_udfs.workbook.writing import write_workbook
from tests.support.books import assert_matches_python, enter, errors_in, named, saved
from tests.support.funds import random_contents, reference_contents

SEEDS = range(27)


@pytest.fixture(scope="module")
def recalculated(office, tmp_path_factory):
    folder = tmp_path_factory.mktemp("random")
    return office.convert([saved(random_contents(seed), folder / f"fund{seed}.xlsx") for seed in SEEDS])


def test_the_random_funds_cover_every_regime_and_scenario():
    assessments = [assess(fund_of(random_contents(seed))) for seed in SEEDS]
    covered = {(a.fund.regime.name, a.vev.scenario) for a in assessments if a.exposure.rates}
    assert covered == {(regime, scenario) for regime in REGIMES for scenario in ("down", "up")}
    assert len({a.status.split(":")[0] for a in assessments}) >= 3


@pytest.mark.parametrize("seed", SEEDS)
def test_every_result_agrees_with_python(recalculated, seed):
    assert_matches_python(Book.open(recalculated[seed]), random_contents(seed))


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
    for words, path in zip(("value: is not a number", *list(cases)[1:]), office.convert(paths), strict=True):
        book = Book.open(path)
        assert "row 16" in named(book, "why_results") and words in named(book, "why_results")
        assert named(book, "out_vev") in ("", None)
        assert errors_in(book) == []


@pytest.mark.parametrize(
    ("make", "edition"),
    [(blank_contents, ".xlsx"), (made_up_fund, ".xlsx"), (zijlmans_fund, ".xlsx"), (made_up_fund, ".xlsm")],
)
def test_no_printed_sheet_shows_an_error_or_hashes(office, tmp_path, make, edition):
    path = tmp_path / f"book{edition}"
    path.write_bytes(write_workbook(make(), edition))
    text = office.printed_text(path, recalculate=edition == ".xlsx")
    assert "Solvency summary" in text and "Internal model (Nijman 2005)" in text
    assert re.findall(r"##+|#[A-Z/0]+[!?]|#N/A|Err:\d+", text) == []


def test_the_largest_fund_fits_its_columns_in_euros(office, tmp_path):
    contents = reference_contents(unit=1, s6_given=1.5e10, alm_accrual=1.4e10, alm_benefits=1.5e10)
    for table, column in (("holdings", 2), ("liabilities", 1)):
        for row in contents.tables[table]:
            row[column] *= 4e8
    text = office.printed_text(saved(contents, tmp_path / "large.xlsx"))
    assert "###" not in text and re.search(r"Diversification +-\d\d,\d{3},\d{3},\d{3}", text)
