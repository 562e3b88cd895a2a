"""The workbook in Dutch: nothing is left untranslated, and it gives the numbers that Python gives."""

import re
from dataclasses import replace
from functools import cache

import openpyxl
import pytest

from pension_udfs import InputError
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.ribbon.patching import patched
from pension_udfs.workbook.contents.entries import blank_contents, standard_layout
from pension_udfs.workbook.layout.catalogue import Catalogue, catalogue_of
from pension_udfs.workbook.layout.drawing import _validation
from pension_udfs.workbook.layout.sheet import choices_of
from pension_udfs.workbook.layout.translation import Translation
from pension_udfs.workbook.reading import read_workbook
from tests.support.books import book_of, enter, errors_in, named, python_results, saved
from tests.support.funds import by_amounts, random_contents

DUTCH = catalogue_of("nl")


@cache
def translation(simple):
    return Translation(standard_layout(simple), DUTCH, "nl")


def in_dutch(contents):
    return replace(contents, language="nl")


def assert_numbers_match_python(book, contents):
    assert named(book, "why_results") in ("", None) and errors_in(book) == []
    causes = [cell.value for at, cell in book.cells("Checks").items() if at.column == 4 and cell.formula]
    assert not [cause for cause in causes if re.search("uitwerking verschillen|Excel-fout|macro's", str(cause))]
    for name, expected in python_results(contents).items():
        shown = named(book, name)
        if name.startswith("plan_by_"):
            shown = [item for item in shown if isinstance(item, float)]
        if not isinstance(expected, str):
            assert shown == pytest.approx(expected, rel=1e-9, abs=1e-11), name
        elif expected in DUTCH.words:
            assert shown == DUTCH.words[expected], name
        else:
            assert figures_in(shown or "") == figures_in(expected), name


def entries(contents):
    tables = contents.tables.items()
    cells = {(name, y, x): cell for name, rows in tables for y, row in enumerate(rows) for x, cell in enumerate(row)}
    given = {key: value for key, value in (contents.values | cells).items() if value is not None}
    # A file holds sixteen digits, and the reader puts currencies in capitals.
    return {
        key: f"{value:.16g}" if isinstance(value, int | float) else str(DUTCH.lists.get(value, value)).upper()
        for key, value in given.items()
    }


def figures_in(sentence):
    return re.findall(r"\d+", sentence)


@pytest.mark.parametrize("simple", [True, False])
def test_no_text_is_missing(simple):
    assert list(translation(simple).missing) == []
    for sheet in standard_layout(simple).sheets.values():
        for area, kind in sheet.inputs:
            rule = _validation(kind, sheet.cells[area.top, area.left].number_format, catalogue_of("en")) or {}
            assert None not in [DUTCH.find(rule.get(part, "")) for part in ("input_message", "error_message")], rule


def test_a_missing_text_is_found_and_the_english_layout_is_left_alone():
    missing = Translation(standard_layout(True), Catalogue({}), "nl").missing
    assert {"Solvency summary", "is not a number", "Months to the latest month-end"} <= missing.keys()
    assert translation(True).layout.sheets["Summary"].cells[2, 1].value == "Samenvatting solvabiliteit"
    assert standard_layout(True).sheets["Summary"].cells[2, 1].value == "Solvency summary"
    assert "workbook_language" not in standard_layout(True).names


def test_every_choice_on_offer_is_read_as_its_key():
    for sheet in standard_layout().sheets.values():
        for _, kind in sheet.inputs:
            offered = DUTCH.choices(kind)
            assert [kind.find(word) for word in offered] == [kind.find(key) for key in choices_of(kind)]
            assert all(word in kind.spellings for word in offered) and len(",".join(offered)) <= 255
    assert len(set(DUTCH.words.values())) == len(DUTCH.words)


@pytest.mark.parametrize(("seed", "simple", "edition"), [(1, True, ".xlsm"), (3, False, ".xlsm")])
def test_a_random_fund_matches_python_and_reads_back(tmp_path, seed, simple, edition):
    contents = in_dutch(random_contents(seed, simple))
    path = saved(contents, tmp_path / f"fund{edition}")
    book = Book.open(path)
    recalculate(book, trusted=True)
    assert_numbers_match_python(book, contents)
    filled = read_workbook(path)
    assert filled.contents.language == "nl" and not filled.needs_rewriting
    assert entries(filled.contents) == entries(contents)


def test_libreoffice_agrees(office, tmp_path):
    contents = in_dutch(random_contents(2, simple=True))
    (converted,) = office.convert([saved(contents, tmp_path / "fund.xlsx")])
    assert_numbers_match_python(Book.open(converted), contents)
    assert read_workbook(converted).contents.language == "nl"


def test_an_english_choice_stops_the_sheets_and_run_puts_it_right(cli, tmp_path):
    contents = in_dutch(by_amounts(hedge_basis="funding ratio"))
    book = book_of(contents, ".xlsx")
    assert named(book, "in_hedge_basis") == "dekkingsgraad"
    typed = {name: choices_of(entry.kind) for name, entry in contents.layout.fields.items() if name != "regime"}
    typed = {name: choices[-1] for name, choices in typed.items() if choices}
    for name, word in typed.items():
        enter(book, f"in_{name}", word)
    enter(book, "exposures_market", "emerging")
    recalculate(book, trusted=True)
    causes = [str(cell.value) for at, cell in book.cells("Checks").items() if at.column == 4 and cell.formula]
    assert sum(bool(re.fullmatch("moet .* of .* zijn", cause)) for cause in causes) == len(typed) > 5
    assert "moet ontwikkeld of opkomend zijn" in named(book, "exposures_problem")[0]
    assert named(book, "out_vev") in ("", None)

    book = book_of(contents, ".xlsx")
    enter(book, "in_hedge_basis", "funding ratio")
    (tmp_path / "typed.xlsx").write_bytes(book.to_bytes())
    assert "usual form" in cli("run", "typed.xlsx", "--out", "out.xlsm").err
    assert_numbers_match_python(Book.open(tmp_path / "out.xlsm"), contents)


def test_new_writes_a_small_dutch_workbook(cli, tmp_path):
    assert cli("new", "leeg.xlsm", "--simple", "--language", "nl").code == 0
    book = Book.open(tmp_path / "leeg.xlsm")
    formulas = [f"={cell.formula}" for _, cell in book.formulas()]
    assert len(formulas) <= 3000 and max(map(len, formulas)) <= 250 and errors_in(book) == []
    assert named(book, "why_results").endswith("(Euro's per eenheid van elk bedrag): is leeg")
    rules = openpyxl.load_workbook(tmp_path / "leeg.xlsm")["S1"].data_validations.dataValidation
    assert '"daling,stijging"' in [rule.formula1 for rule in rules]
    assert "Van 0% tot en met 200%. Typ ook het %-teken." in [rule.prompt for rule in rules]


def test_an_unknown_language_is_refused(tmp_path):
    book = book_of(in_dutch(blank_contents(simple=True)), ".xlsx")
    enter(book, "workbook_language", "fr")
    (tmp_path / "a.xlsx").write_bytes(book.to_bytes())
    with pytest.raises(InputError, match=r"workbook_language .* must be en or nl"):
        read_workbook(tmp_path / "a.xlsx")


def test_an_import_from_the_ribbon_writes_dutch_choices():
    before, after = in_dutch(by_amounts()), in_dutch(by_amounts(hedge_basis="funding ratio"))
    after.set_rows("exposures", [("KRW", 200, None, "developed")])
    book = Book(patched(book_of(before, ".xlsx"), before, after), "patched")
    assert named(book, "why_results") == "" and named(book, "out_s3") == pytest.approx(0.2 * 200)


def test_the_basket_is_one_currency_in_either_language(tmp_path):
    contents = in_dutch(by_amounts())
    contents.set_rows("exposures", [("overig", 120), ("Other", -70), ("others", 10)])
    book = book_of(contents, ".xlsm")
    recalculate(book, trusted=True)
    assert named(book, "why_results") == "" and named(book, "out_s3") == pytest.approx(0.35 * 60)
    assert not read_workbook(saved(contents, tmp_path / "a.xlsx")).needs_rewriting


def test_run_translates_a_filled_workbook(cli, tmp_path):
    contents = by_amounts(hedge_basis="funding ratio")
    saved(contents, tmp_path / "a.xlsx")
    assert "--out" in cli("run", "a.xlsx", "--language", "nl").err
    cli("run", "a.xlsx", "--language", "nl", "--out", "b.xlsx")
    book = Book.open(tmp_path / "b.xlsx")
    assert named(book, "in_hedge_basis") == "dekkingsgraad"
    assert_numbers_match_python(book, contents)
