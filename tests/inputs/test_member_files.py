import csv
import datetime
import random
import re

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from pension_udfs import InputError
from pension_udfs.cells.numbers import NumberStyle
from pension_udfs.cells.values import Unreadable
from pension_udfs.inputs.members import blocks
from pension_udfs.inputs.members import files as member_files
from pension_udfs.inputs.members.bulk_numbers import NO_AGE, AmountReader, BirthDateReader
from pension_udfs.inputs.members.files import read_member_file
from pension_udfs.inputs.members.rows import Census, age_of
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
        (3, "nabestaande"),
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
    rows[650][3], rows[650][5] = "actief", "1.00"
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

    cells = [
        *cells,
        "",
        "1234,567890123456789",
        "1,2,3",
        "1,",
        "7,00",
        "0.123,00",
        ".123,00",
        "1.23,00",
        "1234.567,00",
        ",00",
    ]
    read = AmountReader(",", ".", cells).read(column_of(cells))
    assert [None if np.isnan(amount) else amount for amount in read] == list(map(plainly, cells))


def column_of(cells):
    encoded = [cell.encode() for cell in cells]
    lengths = np.array(list(map(len, encoded)))
    ends = blocks.MARGIN + np.cumsum(lengths)
    return blocks.Cells(np.frombuffer(b"9" * blocks.MARGIN + b"".join(encoded) + b"\n", np.uint8), ends - lengths, ends)


def test_birth_dates_in_bulk_give_the_age_of_the_row_reader():
    def age(cell):
        try:
            return age_of("birth_date", cell, CENSUS, NumberStyle())
        except Unreadable:
            return NO_AGE

    days = [
        (y, m, d)
        for y in (1904, 1905, 1960, 1961, 2025, 2026)
        for m in (0, 1, 2, 7, 12, 13)
        for d in (0, 1, 2, 29, 31, 33)
    ]
    for style in ("{0}-{1:02}-{2:02}", "{0}{1:02}{2:02}", "{2}/{1}/{0}"):
        cells = [style.format(*day) for day in days]
        cells += [cells[100].replace("9", ":"), "1" + cells[100] + "00"]
        assert BirthDateReader(CENSUS.date, cells).read(column_of(cells)).tolist() == list(map(age, cells))


def test_cells_that_share_a_slot_are_told_apart(monkeypatch):
    monkeypatch.setattr(blocks, "_SLOT_BITS", 1)
    for cells in (["m", "f", "", "retired", "xretired", "xxretired"] * 2, ["a" + "x" * 70, "b" + "x" * 70]):
        rows, codes = blocks.distinct([column_of(cells)])
        assert [rows[code][0].decode() for code in codes] == cells and len(rows) == len(set(cells))


def test_a_line_is_split_as_the_csv_module_splits_it():
    draw = random.Random(5)
    pieces = ["a", "", "bcd", '"a"', '"a,b"', '""', '"a""b"'] * 3 + ['"', 'a"', '"a', ' "a"', '"a" ', 'a"b"']
    lines = [",".join(draw.choices(pieces, k=3)) + draw.choice(["\n", "\r\n"]) for _ in range(2000)]
    block = blocks.Block(bytearray(b" " * (blocks.MARGIN - 1) + b"\n" + "".join(lines).encode()), ",", range(3, 4))
    assert block.line_count == len(lines) and len(block.split_lines) > len(lines) / 3
    for line, *cells in zip(block.split_lines, *(block.column(index).spelled() for index in range(3)), strict=True):
        expected = next(csv.reader([lines[line]], skipinitialspace=True))
        assert [cell.decode().replace('""', '"') for cell in cells] == expected


@pytest.mark.parametrize(
    "line", [b"a\rb,c\n", b"a,\0b\n", b"a," + b"b" * 140_000 + b"\n"], ids=["return", "zero", "long"]
)
def test_a_block_that_csv_reads_otherwise_is_not_split(line):
    with pytest.raises(blocks.TooIrregular):
        blocks.Block(bytearray(b"\n" + line), ",", range(2, 3))


ODD_CELLS = (
    *(
        "",
        " ",
        "-",
        "x",
        "nan",
        "inf",
        "1e3",
        "-5",
        "007",
        "1.234",
        "1,234",
        "5%",
        "#N/A",
        "TRUE",
        "9" * 16,
        "0.1" + "2" * 17,
    ),
    *("\u20ac 5", "\u20ac5\u20ac", " 5 ", '"5"', '"5', '5"', '"5"5', ' "5"', '"a\nb"', "5\r", "m\0", "5\x1a", "Totaal"),
    *("m", '"m"""', "nabestaande", "67 jaar", "121", "1-2-1960", "30-02-1960", "1 jan 1960", "01-01-2026", "21916"),
)


def spoiled_file(draw):
    separator, amount = draw.choice(
        [
            *((",", "{:.2f}".format), (",", "{:g}".format), (",", '"{:,.2f}"'.format), ("\t", "{:.0f}".format)),
            *((";", dutch), (";", grouped), (";", lambda value: f" \u20ac {grouped(value)} ")),
        ]
    )
    rows = [list(HEADER), *members(12, draw.choice(["%d-%m-%Y", "%Y%m%d", "%Y-%m-%d"]), amount)]
    if draw.random() < 0.3:
        for number, row in enumerate(rows):
            row[:2] = [str(number), str(7 * number)] if number else ["aantal", "leeftijd"]
    for _ in range(draw.randrange(3)):
        row = draw.choice(rows[1:])
        at = draw.randrange(len(row) + 1)
        row[at : at + 1] = draw.choices(ODD_CELLS, k=draw.choice([0, 1, 1, 1, 1, 1, 2]))
    rows.insert(draw.randint(1, len(rows)), draw.choice(FILLERS))
    newline = draw.choice(["\n", "\r\n"])
    text = newline.join(map(separator.join, rows)) + draw.choice(["", newline, newline + "\x1a"])
    return text.encode(draw.choice(["utf-8", "utf-8-sig", "cp1252"]))


def test_a_spoiled_file_gives_the_same_members_or_refusal_on_either_path(tmp_path, monkeypatch):
    def outcome(fast):
        try:
            return read_member_file(path, CENSUS, fast=fast)
        except InputError as error:
            return str(error)

    draw, path = random.Random(6), tmp_path / "m.csv"
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 300)
    for _ in range(60):
        path.write_bytes(spoiled_file(draw))
        fast, slow = outcome(True), outcome(False)
        if isinstance(fast, str) or isinstance(slow, str):
            assert fast == slow, path.read_bytes()
        else:
            assert_same(fast.cohorts, slow.cohorts)
            assert fast[1:] == slow[1:], path.read_bytes()
