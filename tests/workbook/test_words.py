"""People see words where the code has keys, and the keys are still accepted."""

import re

import openpyxl
import pytest

from pension_udfs.inputs.amounts import BOND_COLUMNS, CREDIT_COLUMNS, CURRENCY_COLUMNS
from pension_udfs.inputs.hedges import ASSET_FLOW_COLUMNS
from pension_udfs.inputs.holdings.rows import HOLDING_COLUMNS
from pension_udfs.inputs.records import positions_in
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import set_value
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.workbook.contents.entries import standard_layout
from pension_udfs.workbook.layout.catalogue import LANGUAGES, catalogue_of
from pension_udfs.workbook.reading import read_workbook
from tests.conftest import ROOT
from tests.support.books import book_of, enter, named, saved
from tests.support.funds import by_amounts

READ_BY_HEADER = {
    "holdings": HOLDING_COLUMNS,
    "assetflows": ASSET_FLOW_COLUMNS,
    "bonds": BOND_COLUMNS,
    "exposures": CURRENCY_COLUMNS,
    "credits": CREDIT_COLUMNS,
}


def test_no_input_or_its_header_or_label_is_a_key():
    book, layout = Book.open(ROOT / "workbook_templates" / "example-fund.xlsx"), standard_layout()
    areas = [table.area._replace(top=table.area.top - 1) for table in layout.tables.values()]
    areas += [area._replace(left=1, right=1) for area in areas]
    shown = {str(book.value(at)) for area in areas for at in area.addresses()}
    assert {"developed equity", "Tracking error", "EU GOV AAA", "Inflation-linked bonds"} <= shown
    assert [text for text in shown if re.search(r"\w_\w", text)] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_functions_know_every_header_that_they_are_given(language):
    """They would leave an unknown optional column aside."""
    layout, headers = standard_layout(), catalogue_of(language).columns
    with_header = {
        name
        for name, table in layout.tables.items()
        if table.area._replace(top=table.area.top - 1) in layout.names.values()
    }
    assert with_header == set(READ_BY_HEADER)
    for name, columns in READ_BY_HEADER.items():
        titles = layout.tables[name].titles
        found = positions_in([headers.get(title, title) for title in titles.values()], columns)
        assert found == {column: [position] for position, column in enumerate(titles)}


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_header_stands_for_one_column_only(language):
    catalogue = catalogue_of(language)
    for table in standard_layout().tables.values():
        names = catalogue.column_names(table)
        for name, title in table.titles.items():
            assert names[name] == names[title] == names[catalogue.columns.get(title, title)] == name


def test_the_first_release_looks_up_every_word_on_offer():
    """The ribbon writes them into a workbook of any age."""
    old = Book.open(ROOT / "tests" / "fixtures" / "format-1.xlsx")
    known = {name.lower() for kind in ("class", "rating") for name in named(old, f"{kind}_list_name")}
    assert {word.lower() for word in catalogue_of("en").lists.values()} <= known


@pytest.mark.parametrize("typed", ["EU_GOV_AAA", "eu gov aaa", "AAA EU staat"])
def test_a_key_counts_as_its_word(tmp_path, typed):
    contents = by_amounts()
    contents.set_rows("credits", [("EU_GOV_AAA", 300, None, 10), ("AAA", 100, None, 5)])
    book = book_of(contents, ".xlsx")
    assert named(book, "credits_rating")[0] == "EU GOV AAA"
    enter(book, "credits_rating", typed)
    set_value(book, book.area("credits_rating").corner._replace(row=book.area("credits_rating").top - 1), "rating")
    recalculate(book, trusted=True)
    assert named(book, "out_s5") == pytest.approx(100 * 5 * 0.006)
    (tmp_path / "typed.xlsx").write_bytes(book.to_bytes())
    assert not read_workbook(tmp_path / "typed.xlsx").needs_rewriting


def test_a_columns_hint_is_its_input_message(tmp_path):
    page = openpyxl.load_workbook(saved(by_amounts(), tmp_path / "a.xlsx"))["S3"]
    prompts = {rule.prompt for rule in page.data_validations.dataValidation}
    assert "A code such as USD, or 'other' for a basket." in prompts
    assert not prompts & {cell.value for row in page.iter_rows() for cell in row} - {None}
