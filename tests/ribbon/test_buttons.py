"""What the buttons ask, keep and refuse. tests/windows/test_ribbon.py does a whole quarter, over COM."""

import shutil
import threading
from pathlib import Path

import openpyxl
import pytest

from pension_udfs import InputError, ribbon
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ribbon import desk, draft, patching
from pension_udfs.ribbon.commands import Command, asked_about_notes
from tests.support.books import enter, named
from tests.support.ribbon import CANCEL, SUGGESTED, Excel, address_of

EUROS, MILLIONS = "1", "3"


@pytest.fixture
def excel(monkeypatch):
    monkeypatch.setattr(desk.Desk, "_last_fund", "")
    return Excel(lambda name, *arguments: getattr(ribbon, name)(*arguments))


@pytest.fixture
def fund(excel, example, tmp_path):
    """Zijlmans' fund in the simple workbook: in millions, with 75 of commodities."""
    return excel.open(Path(shutil.copy(example.with_name("simple.xlsx"), tmp_path / "fund.xlsx")))


@pytest.fixture
def without_results(monkeypatch):
    """Recalculating takes seconds, and is not what these tests are about."""
    monkeypatch.setattr(patching, "recalculate", lambda book: None)
    monkeypatch.setattr(draft.Draft, "_results", lambda *arguments: [])


def written(path, text):
    path.write_text(text)
    return path


def as_button(monkeypatch, excel, work, *script):
    monkeypatch.setitem(ribbon._BUTTONS, "test", work)
    return excel.press("test", *script)


def test_a_button_needs_a_funds_workbook(excel, tmp_path):
    assert "Open the fund's" in excel.press("movement")
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    excel.open(tmp_path / "other.xlsx")
    assert "Open the fund's" in excel.press("holdings")


def test_a_name_is_asked_until_it_may_be_written(monkeypatch, excel, tmp_path):
    old, read, shown = (written(tmp_path / f"{name}.xlsx", name) for name in ("old", "read", "shown"))
    excel.open(shown)
    (tmp_path / "elsewhere").mkdir()

    def work(desk):
        desk.source("Read")
        desk.tell(desk.target("Save", old, {".xlsx": "Excel"}).name)

    script = [("Read", read), ("Save", old), ("Replace it?", "no"), ("Save", read), ("Save", shown)]
    script += [
        ("Save", tmp_path / "elsewhere" / "SHOWN.xlsx"),
        ("Save", tmp_path / "no" / "a"),
        ("Save", tmp_path / "q.4"),
    ]
    text = as_button(monkeypatch, excel, work, *script)
    assert "being read" in text and text.count("cannot open two") == 2 and "does not exist" in text
    assert excel.shown[-1] == "q.4.xlsx"
    assert "web address" in as_button(monkeypatch, excel, work, ("Read", "https://example.invalid/a.xlsx"))


def test_unsaved_changes_in_another_file_are_asked_about(monkeypatch, excel, tmp_path):
    def work(desk):
        desk.tell(desk.source("Read").read_text())

    for name, question, reply, read in (
        ("a.xlsx", "Save them now?", "no", "old"),
        ("b.xlsx", "Save them now?", "yes", "new"),
        ("c.csv", "Go on without them?", "yes", "old"),
    ):
        path = excel.open(written(tmp_path / name, "old"))
        excel.unsaved[name] = b"new"
        as_button(monkeypatch, excel, work, ("Read", path), (question, reply))
        assert excel.shown[-1] == read


def test_a_fault_of_ours_is_shown(monkeypatch, excel):
    assert "fault in pension-udfs (KeyError" in as_button(monkeypatch, excel, lambda desk: {}["x"])


def test_long_work_shows_its_status_and_can_be_abandoned(monkeypatch):
    go_on, scratch, reached = threading.Event(), [], []

    def work(desk):
        scratch.append((desk.scratch, threading.current_thread()))
        desk.status("Counting...")
        go_on.wait()
        desk.status("Still counting...")
        reached.append("the end")

    monkeypatch.setitem(ribbon._BUTTONS, "test", work)
    assert ribbon.press("test", None, None)[:2] == ["wait", "Counting..."]
    ribbon.abandon("")
    go_on.set()
    folder, thread = scratch[0]
    thread.join()
    assert not reached and not folder.exists() and ribbon.answer("done")[0] == "done"


def test_an_import_keeps_changes_converts_the_unit_and_leaves_no_old_row(excel, fund, example, without_results):
    assert "Start from 'New full'" in excel.press("holdings")
    shutil.copy(example, fund)
    excel.edit(fund, lambda book: enter(book, "in_name", "Not saved yet"))
    source = openpyxl.Workbook()
    source.active["A1"] = "Cover"
    for row in (["name", "class", "value", "costs"], ["x", "equity_developed", 5e6, 2e4]):
        (source["Data"] if "Data" in source else source.create_sheet("Data")).append(row)
    source["Data"]["A2"], source["Data"]["A2"].data_type = "=1+1", "s"
    source.save(path := fund.with_name("h.xlsx"))
    before = fund.read_bytes()
    script = [("holdings", path), ("Which sheet", "3"), ("from 1 to 2", "2"), ("amounts in h.xlsx", EUROS)]
    excel.press("holdings", *script, ("itself", "no"), ("Save", SUGGESTED))
    book = Book.open(excel.books["fund imported.xlsx"])
    assert [cell for cell in named(book, "tbl_holdings") if cell] == ["=1+1", "developed equity", 5, "EUR", 0.02]
    assert book.cells("Holdings")[book.area("tbl_holdings").corner].formula is None
    assert named(book, "in_name") == "Not saved yet" and fund.read_bytes() == before


def test_open_classes_and_a_second_currency_are_asked_and_the_classes_kept(excel, fund, example, without_results):
    shutil.copy(example, fund)
    path = written(fund.with_name("h.csv"), "class,value,currency,reporting currency\nPotje Zuid,5,USD,EUR\n")
    currency = [("heading", "dollars"), ("needs one column", "currency")]
    script = [("holdings", path), *currency, ("'Potje Zuid'", "2"), ("Keep", "yes"), ("amounts", MILLIONS)]
    excel.press("holdings", *script, ("itself", "yes"))
    assert [cell for cell in named(Book.open(fund), "tbl_holdings") if cell] == ["emerging equity", 5, "USD"]
    excel.press(
        "holdings", ("holdings", path), ("Use the classes", "yes"), currency[0], currency[1], ("amounts", CANCEL)
    )


def test_an_assumption_that_a_flag_would_change_is_asked(monkeypatch, excel):
    command, notes = Command("run", ["fund"]), ["taken as yearly; for the ECB's own, give --compounding continuous"]

    def work(desk):
        desk.tell(str([asked_about_notes(desk, command, notes) for _ in range(2)]))

    assert as_button(monkeypatch, excel, work, ("compounded", "2")).endswith("[True, False]")
    assert command.options().compounding == "continuous"


def test_a_failed_replacement_leaves_the_workbook_open_with_its_changes(monkeypatch, excel, fund):
    def refuse(*arguments, **options):
        raise InputError("the disk is full")

    excel.edit(fund, lambda book: enter(book, "in_name", "Not saved yet"))
    monkeypatch.setattr(desk, "save", refuse)
    assert "full" in as_button(monkeypatch, excel, lambda desk: desk.replace_open(desk.open_books()[0], fund, b""))
    assert named(Book.open(excel.books[fund.name]), "in_name") == "Not saved yet"


def test_a_curve_asks_what_its_file_leaves_open(excel, fund, without_results):
    curve = written(fund.with_name("c.csv"), "years,rate\n1,0.2\n30,0.2\n50,0.2\n")
    script = [("curve", curve), ("date", "-1"), ("is not a date", "30-9-2026"), ("How are the rates", "2")]
    text = excel.press("curve", *script, ("DNB's rule", "yes"), ("itself", "yes"))
    book = Book.open(fund)
    years, rates = (named(book, f"curve_{column}") for column in ("years", "rate"))
    assert max(filter(None, years)) > 50 and list(filter(None, rates))[-1] == pytest.approx(0.002)
    assert named(book, "in_date") == 46295 and "date is now 30-09-2026" in text


def test_rows_that_do_not_fit_never_replace_the_workbook(monkeypatch, excel, fund, without_results):
    count = Book.open(fund).area("tbl_liabilities").shape[0] + 1
    flows = written(fund.with_name("f.csv"), "".join(f"{n / 10},1\n" for n in range(1, count + 1)))
    taken = []
    monkeypatch.setattr(draft, "write_workbook", lambda contents, edition: taken.append(contents) or fund.read_bytes())
    script = [("cash flows", flows), ("date", "31-12-2025"), ("amounts", MILLIONS), ("Save", CANCEL)]
    assert "has room for" in excel.press("cashflows", *script)
    assert len(taken[0].tables["liabilities"]) == count


def test_members_give_cash_flows_and_s6_in_the_workbooks_unit(excel, fund):
    """A pension of two million, paid once in a year's time with chance 0.9."""
    members = written(fund.with_name("m.csv"), "status;sex;age;old_age_pension\nretired;v;99;2000000,00\n")
    men, women = (written(fund.with_name(f"{n}.csv"), f"age;q\n99;{q}\n100;1\n") for n, q in ((1, "0,5"), (2, "0,1")))
    curve = written(fund.with_name("c.csv"), "years,rate\n1,0.04\n100,0.04\n")
    excel.press("curve", ("curve", curve), ("date", "31-12-2025"), ("itself", "yes"))
    script = [("member file", members), ("men and women", "yes"), ("men's", men), ("women's", women)]
    script += [("date", SUGGESTED), ("usual", "no"), ("When", "3"), ("partner", SUGGESTED), ("older", "50")]
    script += [("factor", SUGGESTED), ("S6", "yes"), ("deviation", "0"), ("50 must be", "3"), ("itself", "yes")]
    assert "The provisions are given as an amount" in excel.press("members", *script)
    book = Book.open(fund)
    assert named(book, "tbl_liabilities")[:2] == pytest.approx([1, 1.8])
    assert named(book, "in_s6_trend") == 0 and named(book, "in_s6_given") is None


def test_a_figure_is_found_behind_a_cell_that_shows_it_and_a_stale_one_is_named(excel, fund):
    book = Book.open(fund)
    shown = next(at for at, cell in book.cells("Summary").items() if "out_s4," in (cell.formula or ""))
    assert "= 0.35 * 75" in excel.press("explain", cell=f"Summary!{shown.cell}") and "not what" not in excel.shown[-1]
    excel.edit(fund, lambda book: enter(book, "in_s4_given", 7))
    assert "The cell shows 26.25, which is not" in excel.press("explain", cell=address_of(fund, "out_s4"))
    assert "is not calculated" in excel.press("explain", cell=str(Address("Summary", 1, 1)))


def test_a_proposal_asks_for_the_sheet_and_the_unit(excel, fund):
    model = openpyxl.Workbook()
    model.active.append(["S4", 1])
    model.create_sheet("Result").append(["Grondstoffenrisico", 26_250])
    model.save(path := fund.with_name("model.xlsx"))
    script = [("model", path), ("How", SUGGESTED), ("several sheets", "3"), ("unit", "2"), ("Save", SUGGESTED)]
    assert "Then press 'Compare with a model'" in excel.press("compare", *script)
    rows = openpyxl.load_workbook(excel.books["model mapping.xlsx"]).active.iter_rows(values_only=True)
    assert ("s4", "Result", "B1", 1000) in [(row[0], *row[3:6]) for row in rows]


def test_the_released_call_never_overwrites_and_names_no_flag(tmp_path):
    with pytest.raises(InputError, match=r"exists already; choose another name$"):
        ribbon.new_workbook(str(written(tmp_path / "it's a fund & more.xlsx", "mine")))
