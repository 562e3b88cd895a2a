import datetime
import random
import re

import openpyxl
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from pension_udfs import InputError
from pension_udfs.inputs.members import files as member_files
from pension_udfs.inputs.members.bulk_numbers import amounts_in
from pension_udfs.inputs.members.files import read_member_file
from pension_udfs.inputs.members.rows import Census
from tests.inputs.saving import STYLES, assert_accounted, save

CENSUS = Census(datetime.date(2025, 12, 31))
HEADER = ["Naam", "Geboortedatum", "Geslacht", "Status", "Pensioenleeftijd", "Ouderdomspensioen", "Partnerpensioen"]


def members(count=700, date="%d-%m-%Y", amount="{:.2f}".format):
    draw, rows = random.Random(3), []
    for _ in range(count):
        born = datetime.date(1930, 1, 1) + datetime.timedelta(draw.randrange(27_000))
        status = draw.choice(["actief", "Slaper", "gepensioneerd", "nabestaande"])
        own = 0 if status == "nabestaande" else draw.randrange(1000, 30_000) / 4
        rows.append(
            [
                "Jos\xe9 Geheim",
                born.strftime(date),
                draw.choice("MV"),
                status,
                draw.choice(["67", "68"]),
                amount(own),
                amount(draw.randrange(9000) / 4),
            ]
        )
    return rows


def written(path, rows, separator=",", encoding="utf-8", title=""):
    path.write_text(title + "".join(separator.join(row) + "\n" for row in [HEADER, *rows]), encoding)
    return path


def assert_same(a, b):
    assert a.keys() == b.keys()
    for cohort in a:
        assert a[cohort] == approx(b[cohort], rel=1e-12)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return read_member_file(written(tmp_path_factory.mktemp("m") / "m.csv", members()), CENSUS, fast=False)[0]


def grouped(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


def dutch(value):
    return f"{value:.2f}".replace(".", ",")


@pytest.mark.parametrize(
    ("rows", "layout"),
    [
        ({}, {}),
        ({"date": "%Y-%m-%d"}, {"separator": "\t", "encoding": "utf-8-sig", "title": "Deelnemers\n\n"}),
        ({"amount": dutch, "date": "%Y%m%d"}, {"separator": ";", "encoding": "cp1252"}),
        ({"amount": grouped}, {"separator": ";"}),
        ({"amount": lambda value: f" \u20ac {grouped(value)} "}, {"separator": ";"}),
        ({"amount": '"{:,.2f}"'.format}, {}),
    ],
)
def test_the_fast_path_equals_the_plain_one(tmp_path, plain, monkeypatch, rows, layout):
    monkeypatch.setattr(member_files, "count_members", None)
    assert_same(
        read_member_file(written(tmp_path / "m.csv", [*members(**rows), [""], [""] * 7], **layout), CENSUS)[0], plain
    )


def test_other_forms_give_the_same_cohorts(tmp_path, plain):
    rows = [*members(), [""], ["Totaal", "", "", "", "", "123", "456"]]
    assert_same(read_member_file(written(tmp_path / "m.csv", rows, encoding="utf-16"), CENSUS)[0], plain)
    assert_same(read_member_file(written(tmp_path / "m.csv", rows), CENSUS)[0], plain)
    book = openpyxl.Workbook()
    for row in [
        HEADER,
        *([r[0], datetime.datetime.strptime(r[1], "%d-%m-%Y"), *r[2:4], *map(float, r[4:])] for r in members()),
    ]:
        book.active.append(row)
    book.save(tmp_path / "m.xlsx")
    assert_same(read_member_file(tmp_path / "m.xlsx", CENSUS)[0], plain)


def test_a_late_thousands_separator_is_not_read_as_a_fraction(tmp_path):
    rows = [["x", "01-01-1950", "M", "gepensioneerd", "", amount, "0"] for amount in ["0,5"] * 600 + ["1.234"]]
    (sums,) = read_member_file(written(tmp_path / "m.csv", rows, ";"), CENSUS)[0].values()
    assert sums[1] == 300 + 1234


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        (1, "31-02-1961"),
        (1, "01-01-2031"),
        (1, "05-06-61"),
        (1, ""),
        (2, "Geheim"),
        (3, "Geheim"),
        (4, "6"),
        (5, "-777"),
        (5, ""),
        (5, "nan"),
        (6, "#N/B"),
        (6, "7,77"),
    ],
)
def test_a_late_bad_row_is_refused_by_number_and_nothing_else(tmp_path, column, cell):
    rows = members()
    rows[650][3] = "actief"
    rows[650][column] = cell
    with pytest.raises(InputError) as error:
        read_member_file(written(tmp_path / "m.csv", rows), CENSUS)
    message = str(error.value).removeprefix(str(tmp_path))
    assert "row 652" in message
    assert not any(secret in message for secret in ("Geheim", "777", "1961", "2031", rows[650][1] or "?"))


def test_a_file_without_a_header_gives_no_member_away(tmp_path):
    (tmp_path / "m.csv").write_text("Geheim,01-01-1960,M,partner,pension,status,5\n")
    with pytest.raises(InputError) as error:
        read_member_file(tmp_path / "m.csv", CENSUS)
    assert "Geheim" not in str(error.value)


FILLERS = [[], ["Subtotaal", "", "", "", "", "1", "1"], ["", "", "", "Totaal", "", "1", ""], HEADER, ["* voorlopig"]]


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(1, 30), st.sampled_from(FILLERS)), max_size=4), STYLES)
def test_each_row_is_counted_or_left_aside_on_either_path(tmp_path_factory, fillers, style):
    path, rows = tmp_path_factory.getbasetemp() / "m.csv", members(30, amount=float)
    pensions = sum(row[5] + row[6] for row in rows)
    for position, filler in fillers:
        rows.insert(position, filler)
    filled = save(path, [HEADER, *rows], **style)
    fast, slow = (read_member_file(path, CENSUS, fast=choice) for choice in (True, False))
    assert_same(fast.cohorts, slow.cohorts)
    assert fast.account == slow.account and fast.account.read == 30
    assert sum(sums[1] + sums[2] for sums in fast.cohorts.values()) == approx(pensions)
    assert_accounted(fast.account, filled)


def test_subtotals_and_odd_spellings_stay_on_the_fast_path(tmp_path, plain, monkeypatch):
    monkeypatch.setattr(member_files, "count_members", None)
    monkeypatch.setattr(member_files, "HEAD_ROWS", 20)
    rows = members(amount=grouped)
    rows[100][1], rows[101][6] = rows[100][1].replace("-", "/"), "EUR " + rows[101][6]
    rows.insert(200, ["Subtotaal", "", "", "", "", "1.000.000,00", "0"])
    result = read_member_file(written(tmp_path / "m.csv", rows, ";"), CENSUS)
    assert_same(result.cohorts, plain)
    assert result.account.aside == {1: "header", 202: "total"}


@pytest.mark.parametrize("newline", ["\r", "\r\r\n"])
def test_odd_line_ends_lose_no_member(tmp_path, newline):
    lines = ["Deelnemers", "status,sex,age,pension", *["retired,m,70,1"] * 4]
    (tmp_path / "m.csv").write_bytes(newline.join(lines).encode())
    assert read_member_file(tmp_path / "m.csv", CENSUS).account.read == 4


@pytest.mark.parametrize(("total", "notes"), [("3.000,50", 1), ("4.000,50", 2)])
def test_a_total_row_is_held_against_the_members(tmp_path, total, notes):
    (tmp_path / "m.csv").write_text(
        f"status;sex;age;pension\nretired;m;70;1.000\nretired;f;70;2.000,50\nTotaal;;;{total}"
    )
    assert len(read_member_file(tmp_path / "m.csv", CENSUS).notes) == notes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("status,sex,age,pension (per maand)\nretired,m,70,1", "another unit than euros a year"),
        ("status,sex,age,pension\n", "has no members"),
        ("retired,m,70,1\nstatus,sex,age,pension\nretired,m,70,1", "row 1: stands above the header"),
    ],
)
def test_a_header_in_doubt_is_refused(tmp_path, text, words):
    (tmp_path / "m.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        read_member_file(tmp_path / "m.csv", CENSUS)


AMOUNTS = st.integers(0, 10**15).map(lambda cents: grouped(cents / 100)) | st.text("0015.,\n e-\xe9", max_size=9)


@settings(max_examples=200)
@given(st.lists(AMOUNTS, max_size=6))
def test_amounts_in_bulk_are_right_or_null(cells):
    def plainly(cell):
        well_formed = cell and re.fullmatch(r"(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?", cell)
        return float(cell.replace(".", "").replace(",", ".")) if well_formed else None

    cells = [*cells, None, "7,00", "0.123,00", ".123,00", "1.23,00", "1234.567,00", ",00"]
    read = pl.DataFrame({"cell": cells}).select(amounts_in(pl.col("cell"), ",", "."))
    assert read.to_series().to_list() == list(map(plainly, cells))
