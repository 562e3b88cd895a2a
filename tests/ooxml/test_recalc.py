import openpyxl
import pytest
import xlsxwriter
from pytest import approx

from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.evaluation import recalculate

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
        "=SUMPRODUCT(COUNTIF(B1:B4,B1:B4))",
        "=B1:B4*2",
        "=nameless",
        "=IFERROR(nameless,0)",
        "=_xlfn.ISFORMULA(D2)",
        "=1+(",
        "=SUMPRODUCT(ROW(B1:B4))",
    ],
)
def test_what_the_engine_cannot_do_is_reported_and_left_without_a_value(cli, tmp_path, formula):
    result = cli(
        "recalc", workbook(tmp_path / "a.xlsx", [formula, "=IFERROR(D1,0)+1", "=B1+1"]), "--out", "b.xlsx", "--json"
    )
    assert result.code == 1 and list(result.json["unevaluated"]) == ["Mijn blad!D1", "Mijn blad!D2"]
    assert column(tmp_path / "b.xlsx", 3) == [None, None, 4]


def test_ordinary_formulas_agree_with_libreoffice(cli, office, tmp_path):
    lifted = [
        "ABS(@)",
        "EXP(@)",
        "ROUND(@,1)",
        "--ISNUMBER(@)",
        "--ISTEXT(A1:A4)",
        "--ISBLANK(A1:A4)",
        "LEN(@)",
        "NORMSDIST(@)",
        '--ISNUMBER(SEARCH("s",A1:A4))',
        "MOD(@,2)*@",
    ]
    formulas = [f"=SUMPRODUCT({text.replace('@', 'B1:B4')})" for text in lifted]
    formulas += [
        "=LN(1+IF(flag,1,2))",
        '=VLOOKUP("s4",buffers,2,FALSE)',
        '=SUMIF(A:A,"S3",B:B)',
        "=NPV(0.03,B1:B4)",
        "=SUM(Tabel[x])",
        "=COUNTA(Tabel[[#All],[x]])",
        "=SUM(B1:INDEX(B1:B4,2))",
        "=DATE(2025,12,31)+1",
        "=Z9",
    ]
    path = workbook(
        tmp_path / "a.xlsx",
        formulas,
        lambda book, page: page.add_table("H1:H3", {"name": "Tabel", "columns": [{"header": "x"}], "data": [[5], [6]]}),
    )
    assert cli("recalc", path, "--out", "b.xlsx").code == 0
    theirs = Book.open(office.convert([path])[0])
    assert column(tmp_path / "b.xlsx", len(formulas)) == approx([cell.value for _, cell in theirs.formulas()])


def test_a_current_workbook_stays_byte_for_byte(cli, tmp_path):
    cli("recalc", workbook(tmp_path / "a.xlsx", ["=SCR_PF(buffers)"]), "--out", "b.xlsx")
    cli("recalc", "b.xlsx", "--out", "c.xlsx")
    assert (tmp_path / "b.xlsx").read_bytes() == (tmp_path / "c.xlsx").read_bytes()
