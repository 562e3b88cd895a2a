import struct
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from pyopenvba import ExcelFile

import pension_udfs as pf
from pension_udfs import InputError, limits
from pension_udfs.files.archive import COMPOUND_MARK, pack, unpack
from pension_udfs.files.opening import read_table


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Blad{number}")
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_spreadsheets_keep_their_numbers_and_their_errors(office, tmp_path, suffix):
    good = workbook(tmp_path / "good.xlsx", [[], [None, "S1", 3], [None, "S3", "=2*2"]])
    bad = workbook(tmp_path / "bad.xlsx", [["S1", 3], ["S3", "=1/0"]])
    good, bad = office.convert([good, bad], suffix)
    assert pf.SCR_PF(read_table(good)) == 5
    with pytest.raises(InputError, match="row 2, S3: holds the Excel error"):
        pf.SCR_PF(read_table(bad))


def binary_workbook(path, third_cell):
    """Records by [MS-XLSB]: a row header is type 0, an error 3, a number 5 and text 6."""

    def record(kind, body):
        return bytes((kind, len(body))) + body

    def row(number, label, kind, value):
        text = struct.pack("<III", 0, 0, len(label)) + label.encode("utf-16-le")
        return (
            record(0, struct.pack("<I", number) + bytes(13))
            + record(6, text)
            + record(kind, struct.pack("<II", 1, 0) + value)
        )

    with ExcelFile.create_new(path):
        pass
    parts = unpack(path.read_bytes(), "x")
    start = b"\x91\x01\x00"
    rows = row(0, "S1", 5, struct.pack("<d", 3)) + row(1, "S3", *third_cell)
    parts["xl/worksheets/sheet1.bin"] = parts["xl/worksheets/sheet1.bin"].replace(start, start + rows)
    path.write_bytes(pack(parts))
    return read_table(path)


def test_xlsb_keeps_its_numbers_and_its_errors(tmp_path):
    assert pf.SCR_PF(binary_workbook(tmp_path / "good.xlsb", (5, struct.pack("<d", 4)))) == 5
    with pytest.raises(InputError, match="holds the Excel error #N/A"):
        pf.SCR_PF(binary_workbook(tmp_path / "bad.xlsb", (3, b"\x2a")))


def test_a_formula_without_a_value_is_not_a_blank(tmp_path):
    path = workbook(tmp_path / "a.xlsx", [["class", "value", "hedge"], ["cash", 1, "=1/2"]])
    with pytest.raises(InputError, match="hedge: holds a formula that was saved without its value"):
        pf.SCR_S3(read_table(path))


def test_one_of_several_sheets_must_be_named(tmp_path):
    path = workbook(tmp_path / "a.xlsx", [["S1", 1]], [["S1", 2]], [])
    assert pf.SCR_PF(read_table(f"{path}#blad2")) == 2
    with pytest.raises(InputError, match="#Blad1"):
        read_table(path)


BROKEN = {
    "truncated": (lambda good: good[: len(good) // 2], "damaged or cut short"),
    "encrypted": (lambda good: COMPOUND_MARK + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
    "damaged xls": (lambda good: COMPOUND_MARK + bytes(600), "damaged|not an .xlsx"),
    "pdf": (lambda good: b"%PDF-1.7 ...", "PDF|not an .xlsx"),
    "picture": (lambda good: b"\x89PNG\r\n\x1a\n\x00\x00,\x00\rIHDR" + bytes(range(256)), "not a"),
    "other zip": (lambda good: pack({"word/document.xml": b"<a/>"}), "not a"),
    "no sheets": (lambda good: pack(unpack(good, "x") | {"xl/workbook.xml": b"<workbook/>"}), "damaged|empty|not a"),
    "empty": (lambda good: b"", "empty"),
}


@pytest.mark.parametrize("kind", BROKEN)
@pytest.mark.parametrize("command", [["aggregate"], ["run"], ["recalc", "--out", "out.xlsx"]])
def test_a_broken_file_gets_one_line_and_exit_2(cli, tmp_path, kind, command):
    make, words = BROKEN[kind]
    path = tmp_path / "file.xlsx"
    path.write_bytes(make(workbook(path, [["S1", 1]]).read_bytes()))
    result = cli(*command, path)
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert any(word in result.err for word in words.split("|"))


def too_large(path):
    with path.open("wb") as file:
        file.truncate(limits.TABLE_FILE_BYTES + 1)


def unpacks_too_large(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as part,
    ):
        for _ in range(limits.UNPACKED_BYTES // 10**7 + 1):
            part.write(bytes(10**7))


def far_cell(path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "S1", 1
    book.save(path)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (too_large, "larger than the limit"),
        (unpacks_too_large, "unpacks to more"),
        (far_cell, "spans more than"),
        (lambda path: path.write_text("S1,1\n" * 5_000_000), "more than 100,000 rows"),
        (lambda path: path.write_text("S1," * 5_000_000), "line of more than"),
    ],
)
def test_limits_hold_under_a_cap_on_memory_and_time(tmp_path, make, words):
    make(tmp_path / "file.xlsx")
    assert words in capped("aggregate", tmp_path / "file.xlsx")


def test_too_many_members_are_refused_under_the_same_caps(tmp_path):
    (tmp_path / "members.csv").write_text("status,sex,age,pension\n" + "retired,m,70,1\n" * (limits.MEMBER_ROWS + 1))
    (tmp_path / "table.csv").write_text("70,1\n71,1\n72,1.0\n")
    assert "more than 5,000,000 members" in capped(
        "cashflows", tmp_path / "members.csv", "--mortality", tmp_path / "table.csv"
    )


def capped(*arguments):
    caps = "import resource as r; r.setrlimit(r.RLIMIT_DATA, (1 << 30,) * 2); r.setrlimit(r.RLIMIT_CPU, (30, 30)); "
    program = caps * (sys.platform == "linux") + "import pension_udfs.cli.main as m; raise SystemExit(m.main())"
    result = subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True, text=True, timeout=120)
    assert result.returncode == 2 and "Traceback" not in result.stderr, result.stderr
    return result.stderr
