"""What people write in a column of currencies means the same to the sheets as to `run`."""

import pytest
from pytest import approx

from pension_udfs import SCR_S3
from pension_udfs.inputs.vocabulary import CURRENCY, CURRENCY_SPELLINGS
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.slips import OWN_LABEL
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.reading import read_workbook
from tests.support.books import book_of, named, saved
from tests.support.funds import by_amounts, reference_contents

# Euros, and dollars that net to 120.
ROWS = [
    ("Euro", 300),
    ("\u20ac (EUR)", 100),
    ("Euro\u2019s", 100),
    ("\u20ac", 100),
    ("Euro (EUR)", 100),
    ("EUR\xa0", 100),
    ("Amerikaanse dollars", 400),
    ("US-dollar", -100),
    ("USD - Amerikaanse dollar", -100),
    ("usd", -30),
    ("US $", -50),
]


def with_exposures(rows, language="en"):
    contents = by_amounts()
    contents.language = language
    contents.set_rows("exposures", [(label, amount, None, "developed") for label, amount in rows])
    book = book_of(contents, ".xlsx")
    recalculate(book, trusted=True)
    return contents, book


@pytest.mark.parametrize("language", ["en", "nl"])
def test_a_name_with_a_market_is_still_that_currency(language, tmp_path):
    contents, book = with_exposures(ROWS, language)
    filled = read_workbook(saved(contents, tmp_path / "a.xlsx"))
    assert named(book, "out_s3") == approx(0.2 * 120) == assess(fund_of(filled.contents)).actual.buffers["s3"]
    assert filled.notes == []


def test_the_functions_read_every_spelling_that_the_sheets_list():
    assert {name: CURRENCY.read(name.lower(), None) for name in CURRENCY_SPELLINGS} == CURRENCY_SPELLINGS
    assert SCR_S3([[*row, "developed"] for row in ROWS]) == approx(0.2 * 120)


@pytest.mark.parametrize(
    ("label", "warns"), [("EUR (kas)", True), ("Dollar", True), ("E*", True), ("Dollar (USD)", False)]
)
def test_a_label_of_ones_own_is_a_foreign_currency(label, warns):
    contents, book = with_exposures([(label, 100)])
    assert named(book, "out_s3") == approx(0.2 * 100)
    in_python = " ".join(assess(fund_of(contents)).warnings())
    assert (OWN_LABEL in named(book, "warning_causes")) == (OWN_LABEL in in_python) == warns


def test_holdings_read_names_and_warn_as_s3_does():
    contents = reference_contents()
    labels = {"Euro": 900, "Amerikaanse dollar": 400, "USD": -300, "EUR (kas)": 0}
    rows = [{"class": "cash", "value": x, "currency": name, "market": "developed"} for name, x in labels.items()]
    contents.set_rows("holdings", rows)
    book = book_of(contents, ".xlsx")
    recalculate(book, trusted=True)
    assert named(book, "out_s3") == approx(0.2 * 100) and OWN_LABEL in named(book, "warning_causes")


@pytest.mark.parametrize("label", ["Totaal", "Totaal opkomende markten", "Subtotal", "Som"])
def test_a_total_row_stops_both(label, cli, tmp_path):
    contents, book = with_exposures([("USD", 120), (label, 120)])
    assert "leave totals out" in named(book, "why_results")
    assert "leave totals out" in cli("run", saved(contents, tmp_path / "a.xlsx")).err
