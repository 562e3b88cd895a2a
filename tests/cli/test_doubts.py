"""What a kept mapping, or two workbooks in the wrong order, would otherwise get wrong without a word."""

import datetime

import openpyxl

from pension_udfs.ooxml.book import Book
from tests.support.books import named, saved
from tests.support.funds import by_amounts


def test_fill_and_compare_point_out_a_cell_beside_another_label(cli, tmp_path):
    fund = saved(by_amounts(), tmp_path / "fund.xlsx")
    form = openpyxl.Workbook()
    for row in (["S3 Valutarisico", 5], ["S4 Grondstoffenrisico", 7]):
        form.active.append(row)
    form.save(tmp_path / "form.xlsx")
    (tmp_path / "map.csv").write_text("key,cell\ns4,B1\n")
    for command, more in (("fill", ("--out", "filled.xlsx")), ("compare", ())):
        assert (
            "B1 is mapped to s4, but its label is 'S3" in cli(command, fund, "form.xlsx", "--map", "map.csv", *more).err
        )


def test_a_movement_back_in_time_is_pointed_out(cli, tmp_path):
    old, new = (saved(by_amounts(date=datetime.date(2025, m, 30)), tmp_path / f"{m}.xlsx") for m in (6, 9))
    assert "back in time" in cli("movement", new, old).err
    assert "back in time" not in cli("movement", old, new).err


def test_a_tiny_cash_flow_leaves_no_formula_without_its_value(cli, tmp_path):
    contents = by_amounts()
    contents.set_rows("liabilities", [(20, 1800), (90, 1.57586497288938e-05)])
    assert cli("recalc", saved(contents, tmp_path / "a.xlsx"), "--out", "b.xlsx").code == 0
    assert named(Book.open(tmp_path / "b.xlsx"), "out_vev") > 100
