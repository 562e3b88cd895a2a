"""A file, mapping or workbook of another quarter or unit reads as well as the right one, so the buttons ask."""

import datetime
import shutil
from copy import deepcopy

import openpyxl
import pytest

from pension_udfs.crosscheck.mapped_cells import doubts
from pension_udfs.ooxml.book import Book
from pension_udfs.ribbon.commands import Command
from pension_udfs.ribbon.leftovers import left_as_it_was
from pension_udfs.ribbon.titles import Titles
from pension_udfs.workbook.reading import read_workbook
from tests.ribbon.test_buttons import EUROS, MILLIONS, as_button, excel, fund, without_results, written
from tests.support.books import enter, named
from tests.support.ribbon import CANCEL, SUGGESTED

__all__ = ["excel", "fund", "without_results"]
Q3, Q4 = datetime.date(2025, 9, 30), datetime.date(2025, 12, 31)


def dated(excel, fund, date):
    excel.edit(fund, lambda book: enter(book, "in_date", (date - book.epoch).days))


def form_with(path, *rows):
    form = openpyxl.Workbook()
    for row in rows:
        form.active.append(row)
    form.save(path)
    return path


@pytest.mark.parametrize(
    ("title", "is_asked"),
    [
        ("Rentetermijnstructuur per 30 september 2025", True),
        ("Peildatum;30-09-2025", True),
        ("as of 2024-12-31", True),
        ("Stand Q3 2025", True),
        ("Stand 2025Q4", False),
        ("Per 31-12-2025, afgedrukt op 15-01-2026", False),
        ("Grondslagen AG2024, parameters 2023", False),
    ],
)
def test_a_title_of_another_date_is_asked_about(monkeypatch, excel, tmp_path, title, is_asked):
    path = written(tmp_path / "f.csv", f"{title}\ndatum;bedrag\n30-06-2026;1,5\n")

    def work(desk):
        Titles(desk, Command("run", ["fund"]), path).confirm_date(Q4)
        desk.tell("went on")

    script = [("but the valuation date is 31-12-2025", "no")] * is_asked
    assert ("went on" in as_button(monkeypatch, excel, work, *script)) != is_asked


def test_last_quarters_curve_changes_nothing_unless_confirmed(excel, fund):
    curve, before = written(fund.with_name("c.csv"), "Per 30-09-2025\njaar;rente\n1;2,5\n"), fund.read_bytes()
    excel.press("curve", ("curve", curve), ("date", "31-12-2025"), ("says '30-09-2025'", "no"))
    assert fund.read_bytes() == before


def test_the_unit_in_a_title_is_suggested_and_another_is_asked_about(excel, fund, without_results):
    flows = written(fund.with_name("f.csv"), "Kasstromen x EUR 1.000\njaar;bedrag\n1;2.500,0\n")
    dated(excel, fund, Q3)
    script = [("cash flows", flows), ("date", "31-12-2025"), ("amounts in", EUROS), ("in euros all the same", "no")]
    text = excel.press("cashflows", *script, ("amounts in", SUGGESTED), ("from 30-09-2025 to 31-12-2025", "yes"))
    assert named(Book.open(fund), "tbl_liabilities")[:2] == [1, 2.5]
    assert "converted from x EUR 1,000 to x EUR 1,000,000" in text and "as they stand" not in text


def test_a_footnote_gives_the_unit_too_and_cents_keep_their_note(excel, fund, without_results):
    def imported(footnote, unit):
        flows = written(fund.with_name("f.csv"), f"jaar;bedrag\n1;2.500,0\nToelichting: bedragen {footnote}\n")
        return excel.press(
            "cashflows", ("cash flows", flows), ("date", "31-12-2025"), ("amounts in", unit), ("itself", "yes")
        )

    dated(excel, fund, Q4)
    assert "converted from x EUR 1,000 to" in imported("x 1.000", SUGGESTED)
    assert "in centen'; the amounts are taken in the unit that you chose" in imported("in centen", EUROS)


def test_an_import_names_what_did_not_follow(fund):
    before = read_workbook(fund, None).contents
    before.values["date"] = Q3
    before.set_rows("curve", [{"years": 1, "rate": 0.02}])
    after = deepcopy(before)
    after.set_rows("curve", [{"years": 1, "rate": 0.03}])
    text = " ".join(left_as_it_was(before, after))
    assert "S1 is given" in text and "enter the new one" in text and "date" not in text
    after = deepcopy(before)
    after.values |= {"date": Q4, "s1_given": None}
    after.set_rows("liabilities", [{"years": 1, "amount": 5}])
    text = " ".join(left_as_it_was(before, after))
    assert "since 30-09-2025: the curve, the amounts" in text and "use the cash flows" in text and "S1" not in text


def test_the_tiny_last_payments_do_not_make_a_sound_workbook_look_broken(excel, fund):
    flows = written(fund.with_name("f.csv"), "years,amount\n1,1000\n70,0.0000157586497288938\n")
    text = excel.press("cashflows", ("cash flows", flows), ("date", "31-12-2025"), ("in:", MILLIONS), ("itself", "yes"))
    assert "Required capital 213.39" in text and "do not give this figure" not in text


def test_a_mapping_is_held_against_the_labels_and_dates_of_the_form(tmp_path):
    rows = [["Post", "31-12-2025"], ["S1 Renterisico"], ["S2 Zakelijke waarden"], ["S3"], ["S4"], ["Totaal"]]
    mapping = written(tmp_path / "m.csv", "key,cell\nvev.s1,B2\ns2.emerging,B3\nvev,B6\nmcr,B20\n")
    form = form_with(tmp_path / "form.xlsx", *rows)
    assert doubts(form, mapping, True, Q4) == doubts(form, mapping, True, None) == []
    assert ["under '31-12-2025'" in doubt for doubt in doubts(form, mapping, True, Q3)] == [True] * 3
    form_with(form, rows[0], ["Technische voorzieningen"], *rows[1:])
    assert [doubt.split()[4] for doubt in doubts(form, mapping, True, Q4)] == ["vev.s1,", "s2.emerging,", "vev,"]


def test_a_form_is_not_filled_under_another_date_unasked(excel, fund):
    form = form_with(fund.with_name("form.xlsx"), ["Post", "31-12-2025"], ["S1 Renterisico"])
    mapping = written(fund.with_name("m.csv"), "key,cell\nvev.s1,B2\n")
    dated(excel, fund, Q3)
    excel.press("fill", ("form", form), ("How", "2"), ("mapping", mapping), ("date is 30-09-2025", "no"))
    assert list(excel.books) == [fund.name]


def test_a_movement_backwards_or_from_itself_is_asked_about(excel, fund):
    excel.press("movement", ("earlier", fund), ("itself", CANCEL))
    later = fund.with_name("q4.xlsx")
    dated(excel, fund, Q4)
    later.write_bytes(excel.unsaved[fund.name])
    dated(excel, fund, Q3)
    excel.open(shutil.copy(fund, fund.with_name("fund movement.xlsx")))
    excel.open(fund)
    text = excel.press("movement", ("earlier", later), ("backwards", "yes"), ("Save", SUGGESTED))
    assert "movement from q4.xlsx (31-12-2025) to fund.xlsx (30-09-2025)" in text
    assert excel.active == "fund movement 2.xlsx"


def test_a_new_workbook_has_the_language_that_is_chosen(excel, tmp_path):
    excel.press("new_simple", ("new workbook", tmp_path / "fonds.xlsx"), ("language", "2"))
    assert named(Book.open(tmp_path / "fonds.xlsx"), "workbook_language") == "nl"
