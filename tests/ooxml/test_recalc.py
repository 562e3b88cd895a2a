import math

import openpyxl
import pytest
import xlsxwriter
from pytest import approx

from pension_udfs.files.archive import pack, unpack
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import set_value
from pension_udfs.ooxml.evaluation import evaluate, recalculate

STALE = 99


def workbook(path, formulas, more=lambda book, page: None):
    with xlsxwriter.Workbook(path) as book:
        page = book.add_worksheet("Mijn blad")
        page.write_column("A1", ["S3", "S4"])
        page.write_column("B1", [3, 4, 1.26, 2])
        book.define_name("buffers", "='Mijn blad'!$A$1:$B$2")
        book.define_name("flag", "='Mijn blad'!$B$1")
        book.define_name("capital", "=SCR_PF('Mijn blad'!$A$1:$B$2)")
        for row, formula in enumerate(formulas):
            page.write_formula(row, 3, formula, None, STALE)
        more(book, page)
    return path


def patched(path, old, new, part="xl/worksheets/sheet1.xml"):
    parts = unpack(path.read_bytes(), "x")
    assert old.encode() in parts[part]
    path.write_bytes(pack(parts | {part: parts[part].replace(old.encode(), new.encode())}))
    return path


def results(path):
    """Column D: each value, or why there is none."""
    book = Book.open(path)
    evaluation = evaluate(book)
    return [evaluation.unevaluated.get(at) or evaluation.values[at] for at, _ in book.formulas() if at.column == 4]


def column(path, count, letter="D"):
    page = openpyxl.load_workbook(path, data_only=True).active
    return [page[f"{letter}{row}"].value for row in range(1, count + 1)]


def test_our_functions_as_excel_saves_them(cli, tmp_path):
    formulas = [
        "=SCR_PF(buffers)",
        "=[1]!SCR_PF(A1:B2)",
        "='C:\\Add-ins\\pension-udfs.xlam'!SCR_PF(A1:B2)",
        "=_xludf.scr_pf(A1:B2)",
        '=SCR_PF(A1:B2,,"up")',
        "=_xlfn.SINGLE(SCR_PF(A1:B2))",
        "=capital",
        "=SUM(INDEX(SCR_ALLOCATE(A1:B2),0,2))",
        '=LEN("SCR_PF(")-2',
        "=IF(B1>0,5,THEIRS(D99))",
    ]
    path = workbook(tmp_path / "a.xlsx", formulas)
    assert cli("recalc", path, "--out", "b.xlsx").code == 0
    assert column(tmp_path / "b.xlsx", len(formulas)) == approx([5] * len(formulas))
    assert [cell.formula for _, cell in Book.open(tmp_path / "b.xlsx").formulas()] == [
        cell.formula for _, cell in Book.open(path).formulas()
    ]


def test_a_refusal_is_an_error_with_its_reason(cli, tmp_path):
    path = workbook(
        tmp_path / "a.xlsx",
        [
            "=SCR_S4(-1)",
            "=PF_WHY(D1)",
            "=SUM(D1,1)",
            '=IFERROR(D1,"caught")',
            "=SCR_S4(1/0)",
            "=PF_WHY(D5)",
            "=PF_WHY(B1)",
            "=SCR_S4()",
        ],
    )
    result = cli("recalc", path, "--out", "b.xlsx")
    assert result.code == 1 and "Mijn blad!D1: commodities, row 1: -1 must be 0 or more" in result.out
    assert column(tmp_path / "b.xlsx", 8) == [
        "#VALUE!",
        "commodities, row 1: -1 must be 0 or more",
        "#VALUE!",
        "caught",
        "#VALUE!",
        "commodities, row 1: holds the Excel error #DIV/0!",
        "No error.",
        "#VALUE!",
    ]


def test_array_formulas_keep_their_cells_and_dynamic_ones_spill(tmp_path):
    def arrays(book, page):
        page.write_array_formula("F1:G3", "{=SCR_ALLOCATE(A1:B2)}", None, STALE)
        page.write_dynamic_array_formula("I1", "=SCR_ALLOCATE(A1:B2)", None, STALE)
        page.write_dynamic_array_formula("L1:L4", "=B1:B2*2", None, STALE)

    book = Book.open(
        workbook(
            tmp_path / "a.xlsx",
            ["=SUM(G1:G2)", "=SUM(J1:J9)", "=SUM(L1:L4)", "=SCR_ALLOCATE(A1:B2)", "=COUNTA(E4:E5)"],
            arrays,
        )
    )
    assert recalculate(book).unevaluated == {}
    (tmp_path / "b.xlsx").write_bytes(book.to_bytes())
    assert column(tmp_path / "b.xlsx", 5) == [approx(5), approx(5), 14, "S3", 0]
    assert column(tmp_path / "b.xlsx", 3, "G") == [approx(1.8), approx(3.2), "#N/A"]
    assert column(tmp_path / "b.xlsx", 3, "L") == [6, 8, None]
    assert Book.open(tmp_path / "b.xlsx").cells("Mijn blad")[Address("Mijn blad", 1, 9)].array.cells == "I1:J2"


@pytest.mark.parametrize(
    "formula",
    [
        "=THEIRS(1)",
        "=IFERROR(THEIRS(1),0)",
        "=[2]Blad1!A1",
        "=D2",
        "=SUM(B1:B4*2)",
        "=SUMPRODUCT(IF(B1:B4>2,1,0))",
        "=SUMPRODUCT((A:A=1)*B:B)",
        "=TODAY()",
        "=_xludf.SUM(1)",
        '=IFERROR("1,5"+0,0)',
        '="1.500"+0',
        '="1 mrt 2025"+0',
        '="3 pm"+0',
        '=COUNTIF(B1:B4,">1-2-2025")',
        '="co-op"<"coop"',
        '=TEXT(B1,"0,00")',
        '=TEXT(45000,"dd-mm-jjjj")',
        "=MATCH(2.5,B1:B4)",
        "=MATCH(0.1+0.2,{0.3,1},0)",
        "=IRR({-100,230,-132})",
        "=YEAR(30)",
        "=SUM((B1,B2))",
        "=SUM(B1:B4 B2:C2)",
        "=nameless",
        "=IFERROR(nameless,0)",
        "=_xlfn.ISFORMULA(D2)",
        "=1+(",
    ],
)
def test_what_the_engine_cannot_do_is_reported_and_left_without_a_value(cli, tmp_path, formula):
    result = cli(
        "recalc", workbook(tmp_path / "a.xlsx", [formula, "=IFERROR(D1,0)+1", "=B1+1"]), "--out", "b.xlsx", "--json"
    )
    assert result.code == 1 and sorted(result.json["unevaluated"]) == ["Mijn blad!D1", "Mijn blad!D2"]
    assert column(tmp_path / "b.xlsx", 3) == [None, None, 4]


def test_the_cause_is_listed_before_what_depends_on_it(cli, tmp_path):
    result = cli("recalc", workbook(tmp_path / "a.xlsx", ["=D2+1", "=D3", "=THEIRS()"]), "--out", "b.xlsx")
    assert result.out.splitlines()[2:4] == [
        "  Mijn blad!D3: THEIRS is not among the functions that are calculated here",
        "  Mijn blad!D1: it depends on Mijn blad!D3, where THEIRS is not among the functions that are calculated here",
    ]


def test_a_long_chain_is_no_circle_and_our_function_is_called_once(tmp_path):
    formulas = ["=SCR_PF(buffers)+D2", *(f"=D{row + 1}+1" for row in range(2, 3002))]
    evaluation = evaluate(Book.open(workbook(tmp_path / "a.xlsx", formulas)))
    assert evaluation.values[Address("Mijn blad", 1, 4)] == approx(3005) and len(evaluation.calls) == 1


def test_a_spill_needs_room(tmp_path):
    def blocked(book, page):
        page.write_dynamic_array_formula("F1", "=B1:B4*2")
        page.write("F3", "mine")

    book = Book.open(workbook(tmp_path / "a.xlsx", ["=SUM(F1:F4)"], blocked))
    assert [str(at) for at in recalculate(book).unevaluated] == ["Mijn blad!F1", "Mijn blad!D1"]
    assert book.value(Address("Mijn blad", 3, 6)) == "mine"


def test_the_marks_that_excel_leaves_in_a_volatile_array_are_no_formulas(cli, tmp_path):
    path = workbook(tmp_path / "a.xlsx", ["=F2"], lambda _, page: page.write_array_formula("F1:F2", "{=B1:B2*2}"))
    assert cli("recalc", patched(path, '<c r="F2"><v>', '<c r="F2"><f ca="1"/><v>'), "--out", "b.xlsx").code == 0
    assert b'<f ca="1"/><v>8</v>' in Book.open(tmp_path / "b.xlsx").parts["xl/worksheets/sheet1.xml"]


def test_a_subtotal_skips_filtered_rows_and_doubts_others_beside_a_filter(tmp_path):
    def hide(filtered):
        def more(book, page):
            page.set_row(2, options={"hidden": True})
            page.autofilter(filtered)
            page.filter_column("B", "x > 1.5")

        return results(workbook(tmp_path / "a.xlsx", ["=SUBTOTAL(9,B2:B4)"], more))

    assert hide("B1:B4") == [6]
    assert hide("B1:B2") == ["SUBTOTAL cannot tell whether row 3 is hidden by a filter"]


@pytest.mark.parametrize(
    ("part", "old", "new", "words"),
    [
        ("xl/workbook.xml", "<calcPr", '<calcPr fullPrecision="0"', "precision as displayed"),
        ("xl/workbook.xml", "$B$1<", "$B1<", "is relative"),
        ("xl/worksheets/sheet1.xml", "<dimension", '<sheetPr transitionEvaluation="1"/><dimension', "transition"),
        ("xl/worksheets/sheet1.xml", '"B1"><v>3', '"B1" t="d"><v>2025-12-31', "a form that is not read"),
        ("xl/worksheets/sheet1.xml", '"B1"><v>3', '"B1" t="e"><v>#SPILL!', "a form that is not read"),
        ("xl/worksheets/sheet1.xml", "<f>flag+1</f>", '<f t="dataTable" ref="D1" r1="B1"/>', "data table"),
    ],
)
def test_settings_and_cells_that_change_what_a_formula_means(tmp_path, part, old, new, words):
    (reason,) = results(patched(workbook(tmp_path / "a.xlsx", ["=flag+1"]), old, new, part))
    assert words in reason


def test_whatever_is_written_can_be_opened(cli, office, tmp_path):
    path = workbook(tmp_path / "a.xlsx", ["=PV(-3,0.5,1)", "=EXP(1000)", "=10^308*10", '="a"&CHAR(1)&"_x0041"&"_"'])
    assert cli("recalc", path, "--out", "b.xlsx").code == 0
    book = Book.open(tmp_path / "b.xlsx")
    for row, value in enumerate([math.nan, -math.inf, "\ud800" + "x" * 40_000], 5):
        set_value(book, Address("Mijn blad", row, 4), value)
    path.write_bytes(book.to_bytes())
    assert [value[:2] for value in column(path, 7)] == ["#N", "#N", "#N", "a ", "#N", "#N", " x"]
    assert column(office.convert([path])[0], 7)[6] == " " + "x" * 32_766
    assert Book.open(path).value(Address("Mijn blad", 4, 4)) == "a _x0041_"


def test_every_use_in_our_template_is_vouched_for(example):
    evaluation = evaluate(Book.open(example))
    assert len(evaluation.values) > 20_000 and evaluation.unevaluated == evaluation.disagreements == {}


def test_a_current_workbook_stays_byte_for_byte(cli, tmp_path):
    cli("recalc", workbook(tmp_path / "a.xlsx", ["=SCR_PF(buffers)"]), "--out", "b.xlsx")
    cli("recalc", "b.xlsx", "--out", "c.xlsx")
    assert (tmp_path / "b.xlsx").read_bytes() == (tmp_path / "c.xlsx").read_bytes()
