"""A workbook filled in with any release opens whole. Never regenerate the fixtures."""

import json

import openpyxl
import pytest
from pytest import approx

from pension_udfs import InputError
from pension_udfs.ooxml.book import Book
from pension_udfs.standard.assessment import assess
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.layout.sheet import FORMAT_VERSION
from pension_udfs.workbook.reading import read_workbook
from tests.conftest import ROOT
from tests.support.books import enter, named, saved
from tests.support.funds import by_amounts, override

FIXTURES = ROOT / "tests" / "fixtures"


def filled_cells(rows):
    """Each filled row without its blank end. Later formats add rows to the fixed tables, and columns at the end."""
    return [row[: max(n for n, cell in enumerate(row, 1) if cell is not None)] for row in rows if set(row) != {None}]


def assert_holds_format_1s_inputs(path):
    contents, entered = read_workbook(path).contents, json.loads((FIXTURES / "format-1.json").read_text())
    for name, expected in entered.items():
        if name.startswith("tbl_"):
            assert filled_cells(contents.tables[name[4:]]) == filled_cells(expected), name
        else:
            assert json.loads(json.dumps(contents.values[name], default=str)) == expected, name


@pytest.mark.parametrize("edition", ["xlsx", "xlsm"])
def test_a_workbook_of_format_1_still_opens_whole(cli, edition):
    path = FIXTURES / f"format-1.{edition}"
    result = cli("run", path, "--json").json
    assert result["scr"] == approx(269.8428, abs=1e-4) and result["overrides"] == {"status.indexation_ratio": 1.05}
    assert any("--out brings it up to date" in note for note in result["warnings"])
    assert_holds_format_1s_inputs(path)


def test_run_brings_format_1_up_to_date_and_names_what_stays_behind(cli, tmp_path):
    old = Book.open(FIXTURES / "format-1.xlsx")
    (sheet,) = (item for item in old.tree("xl/workbook.xml").iter("{*}sheet") if item.get("name") == "Option grid")
    sheet.set("name", "My notes")
    old.changed.add("xl/workbook.xml")
    (tmp_path / "old.xlsx").write_bytes(old.to_bytes())
    assert "not your own sheets: My notes\n" in cli("run", "old.xlsx", "--out", "new.xlsx").err
    book = Book.open(tmp_path / "new.xlsx")
    assert named(book, "format_version") == FORMAT_VERSION and named(book, "out_vev") == approx(269.8428, abs=1e-4)
    assert named(book, "par_status_indexation_ratio") == 1.05
    assert named(book, "cross_theirs")[named(book, "cross_key").index("provisions")] == 1136.09
    assert_holds_format_1s_inputs(tmp_path / "new.xlsx")
    assert read_workbook(tmp_path / "new.xlsx").notes == []


@pytest.mark.parametrize("name", ["format-2.xlsx", "format-2-simple.xlsm", "format-2-dutch.xlsx"])
def test_a_workbook_of_format_2_still_opens_whole(name):
    contents, entered = (
        read_workbook(FIXTURES / name).contents,
        json.loads((FIXTURES / name).with_suffix(".json").read_text()),
    )
    assert assess(fund_of(contents)).vev.total == approx(entered.pop("vev"))
    for table in (name.removeprefix("tbl_") for name in list(entered) if name.startswith("tbl_")):
        keys = list(map(str, contents.layout.tables[table].keys or range(len(contents.tables[table]))))
        for key, row in entered.pop(f"tbl_{table}").items():
            assert_same({column: contents.column(table, column)[keys.index(key)] for column in row}, row)
    assert_same({name: contents.values[name] for name in entered}, entered)


def assert_same(found, entered):
    """A word comes back in its usual spelling."""
    usual = {"jpy": "JPY", "usd": "USD", "other": "OTHER", "Other EM": "OTHER EM", "Nordic <1%": "NORDIC <1%"}
    assert found == approx({name: usual.get(value, value) for name, value in entered.items()})


def test_a_newer_format_is_refused(cli, tmp_path):
    book = Book.open(saved(by_amounts(), tmp_path / "a.xlsx"))
    enter(book, "format_version", FORMAT_VERSION + 1)
    (tmp_path / "a.xlsx").write_bytes(book.to_bytes())
    assert "install a newer" in cli("run", "a.xlsx").err


def edited(tmp_path, change):
    contents = by_amounts()
    override(contents, {"s2.emerging": 0.45})
    book = openpyxl.load_workbook(saved(contents, tmp_path / "a.xlsx"))
    rows = {row[1].value: row for row in book["Parameters"].iter_rows()}
    change(book, rows)
    book.save(tmp_path / "b.xlsx")
    return read_workbook(tmp_path / "b.xlsx").contents


def test_parameters_are_read_by_key_whatever_their_order_and_number(tmp_path):
    def reorder(book, rows):
        for column in (1, 2):
            a, b = rows["s2.emerging"][column], rows["rho.s2_s5"][column]
            a.value, b.value = b.value, a.value
        rows["s2.developed"][1].value = None

    assert edited(tmp_path, reorder).tables == edited(tmp_path, lambda book, rows: None).tables


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda book, rows: setattr(rows["s2.emerging"][1], "value", "s2.new"), "'s2.new' is not a row"),
        (lambda book, rows: setattr(rows["s2.emerging"][1], "value", "s2.unlisted"), "stands twice"),
        (lambda book, rows: book.defined_names.pop("in_strategic_rate_hedge"), "in_strategic_rate_hedge is gone"),
        (lambda book, rows: setattr(rows["s2.emerging"][2], "number_format", "d-mmm"), "shows a date"),
        (lambda book, rows: book.defined_names.pop("tbl_exposures"), "tbl_exposures is gone"),
    ],
)
def test_what_a_user_removed_or_spoilt_is_refused(tmp_path, change, words):
    with pytest.raises(InputError, match=words):
        edited(tmp_path, change)
