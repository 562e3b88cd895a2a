"""What is vouched for must be what Excel saved, or what LibreOffice gives."""

import random
import re
from pathlib import Path

import pytest
import xlsxwriter

from pension_udfs.cells.values import ErrorCell
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import set_value
from pension_udfs.ooxml.engine.branching import BRANCHING
from pension_udfs.ooxml.engine.library import LIBRARY
from pension_udfs.ooxml.evaluation import evaluate

LINES = (Path(__file__).parent / "ordinary_formulas.txt").read_text(encoding="utf-8").splitlines()
ORDINARY = [line for line in LINES if line and not line.startswith("# ")]
COLUMNS = {
    "A": [3, 4, -1.26, 2, 10.5],
    "B": ["bonds", "equity", "Bonds", "cash", "loans"],
    "C": [1, 2, 3, 5, 10],
    "D": [45351, 45747, 46022, 46798, 47177],  # 29 February 2024, 31 March and 31 December 2025, ...
    "E": [-100, 20, 30, 40, 50],
    "F": [1, "=NA()", 3],
    "G": [2, None, 8, "n.v.t.", 3],
    "H": [1, 0.4],
    "I": [0.4, 1],
    "J": [1, 20, "=SUBTOTAL(9,J1:J2)", 300, 4000],  # row 4 is hidden
}


def workbook(path, formulas, **options):
    with xlsxwriter.Workbook(path, options) as book:
        page, two, three, four = (book.add_worksheet(name) for name in ("Data", "It's two", "Three", "Four"))
        for letter, values in COLUMNS.items():
            page.write_column(f"{letter}1", values)
        page.set_row(3, options={"hidden": True})
        two.write_column("A1", [5, 6, 0.03])
        four.write("A1", 900)
        three.write_column("A1", [70, 80])
        headers = [{"header": "year"}, {"header": "amount"}]
        three.add_table("D1:E3", {"name": "Flows", "columns": headers, "data": [[1, 5], [2, 6]]})
        book.define_name("amounts", "=Data!$A$1:$A$5")
        book.define_name("rate", "='It''s two'!$A$3")
        book.define_name("Three!rate", "=Three!$A$2")
        book.define_name("doubled", "=SUM(amounts)*2")
        for row, formula in enumerate(formulas):
            page.write_formula(row, 25, f"{{={formula[1:]}" if formula[0] == "{" else f"={formula}")
    return path


def is_same(ours, theirs, any_error=False):
    if isinstance(ours, ErrorCell):
        return isinstance(theirs, ErrorCell) and (any_error or ours == theirs)
    if isinstance(ours, float):
        return isinstance(theirs, float) and ours == pytest.approx(theirs, rel=1e-9, abs=1e-10)
    return type(ours) is type(theirs) and ours == theirs


def random_formula(draw, depth=3):
    """Numbers only: LibreOffice has its own ideas about text and TRUE among them."""
    if not depth or draw.random() < 0.15:
        return draw.choice([f"{draw.choice('ACE')}{draw.randint(1, 6)}", f"{draw.uniform(-9, 9):.2f}", "rate", "G2"])
    forms = ["@+@", "@-@", "@*@", "(@)/(@)", "-@", "(@)%", "ABS(@)^0.5", "ROUND(@,1)", "ROUNDDOWN(@,2)", "MAX(@,#)"]
    forms += [
        "IF(@>@,@,@)",
        "IFERROR(@,@)",
        "SUM(#,@)",
        "AVERAGE(#)",
        "SUMPRODUCT(#,#*(@))",
        'SUMIF(#,">"&IFERROR(ROUND(@,0),1),#)',
    ]
    forms += ["INDEX(#,MATCH(@,C1:C5))", "FLOOR(ABS(@),0.25)", "NORMSDIST(@)", "NPV(rate,#,@)", "MEDIAN(#,@)"]
    parts = {"@": lambda: random_formula(draw, depth - 1), "#": lambda: "{0}1:{0}5".format(draw.choice("ACE"))}
    return re.sub("[@#]", lambda mark: parts[mark[0]](), draw.choice(forms))


@pytest.fixture(scope="module")
def compared(office, tmp_path_factory):
    """For each workbook: the formula, our value or why there is none, and LibreOffice's value."""
    folder, draw = tmp_path_factory.mktemp("library"), random.Random(13)
    lists = {"1900": ORDINARY, "1904": ORDINARY, "random": [random_formula(draw) for _ in range(600)]}
    paths = [workbook(folder / f"{name}.xlsx", lists[name], date_1904=name == "1904") for name in lists]
    results = {}
    for name, path, converted in zip(lists, paths, office.convert(paths), strict=True):
        ours, theirs = evaluate(Book.open(path)), Book.open(converted)
        cells = {Address("Data", row, 26): formula for row, formula in enumerate(lists[name], 1)}
        results[name] = [
            (text, ours.values.get(at), ours.unevaluated.get(at), theirs.value(at)) for at, text in cells.items()
        ]
    return results


@pytest.mark.parametrize("dates", ["1900", "1904"])
def test_ordinary_formulas_are_evaluated_and_agree_with_libreoffice(compared, dates):
    # LibreOffice has error codes of its own; which error Excel gives is tested with what Excel saved.
    assert [row for row in compared[dates] if not is_same(row[1], row[3], any_error=True)] == []


def test_random_formulas_agree_with_libreoffice(compared):
    vouched = [row for row in compared["random"] if not row[2]]
    assert len(vouched) > 550
    assert [row for row in vouched if not is_same(row[1], row[3], any_error=True)] == []


def test_every_function_is_tested_and_documented():
    offered = {*LIBRARY, *BRANCHING} - {":"}
    tested = set(re.findall(r"([A-Z][A-Z0-9.]*)\(", " ".join(ORDINARY)))
    assert offered - tested == {"XLOOKUP"}  # which this LibreOffice lacks, and Excel saved
    page = (Path(__file__).parents[2] / "docs" / "recalc.md").read_text(encoding="utf-8")
    table = page.partition("## Functions")[2].partition("\n## ")[0]
    assert set(re.findall(r"`([A-Z][A-Z0-9.]*)`", table)) == offered


def differences(path):
    """With the saved values removed, so that none can leak into the result."""
    original, book = Book.open(path), Book.open(path)
    for at, cell in list(book.formulas()):
        for member in cell.array.addresses() if cell.array else [at]:
            set_value(book, member, None)
    values = evaluate(book).values
    wrong = [
        (path.name, str(at), value, original.value(at))
        for at, value in values.items()
        if not is_same(value, original.value(at)) and not is_rate_of_return(original, at, value)
    ]
    return len(values), wrong


def is_rate_of_return(book, at, value):
    """Excel stops its search at about eight decimals."""
    return "IRR(" in (book.cells(at.sheet)[at].formula or "") and value == pytest.approx(book.value(at), abs=1e-8)


def test_whatever_is_vouched_for_is_what_excel_saved(shared):
    results = {path.stem: differences(path) for path in (shared / "data" / "excel_saved").glob("*.xlsx")}
    assert [row for _, wrong in results.values() for row in wrong] == []
    assert sum(count for count, _ in results.values()) > 3750 and results["XLOOKUP"][0] > 100


def test_the_cases_that_once_came_back_wrong(shared):
    results = [differences(path) for path in (shared / "cases" / "workbooks").glob("*.xlsx")]
    assert [row for _, wrong in results for row in wrong] == []
    assert len(results) >= 10 and all(count for count, _ in results)
