import io

import openpyxl
import pytest
import xlsxwriter

from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import redefine
from pension_udfs.ooxml.evaluation import evaluate

PRINT_AREA = "_xlnm.Print_Area"


def two_sheets(with_names=True):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=One!$A$1:$A$3"})
        book.add_chartsheet("Chart").set_chart(chart)  # counts in the numbers of the sheets
        one, _ = book.add_worksheet("One"), book.add_worksheet("Two")
        one.write_column("A1", [1, 2, 4])
        if with_names:
            one.write_formula("B1", "=SUM(amounts)")
            one.print_area("A1:B9")
            book.define_name("Amounts", "=One!$A$1:$A$2")
            book.define_name("Two!Amounts", "=Two!$C$1")
    return Book(buffer.getvalue(), "test")


def test_a_redefined_name_is_saved_found_and_evaluated():
    book = two_sheets()
    assert book.area("amounts") == Area("One", 1, 1, 2, 1)
    redefine(book, "amounts", "One!$A$1:$A$3")
    for either in (book, Book(book.to_bytes(), "saved")):
        assert either.area("amounts") == Area("One", 1, 1, 3, 1)
        assert either.area("amounts", "Two") == Area("Two", 1, 3, 1, 3)
        assert evaluate(either).values[Address("One", 1, 2)] == 7


@pytest.mark.parametrize("with_names", [True, False])
def test_a_sheets_name_is_replaced_or_added(with_names):
    book = two_sheets(with_names)
    redefine(book, PRINT_AREA, "One!$A$1:$B$3", "One")
    redefine(book, PRINT_AREA, "=Two!$A$1:$C$5", "two")
    assert book.area(PRINT_AREA, "Two") == Area("Two", 1, 1, 5, 3)
    saved = openpyxl.load_workbook(io.BytesIO(book.to_bytes()))
    assert [page.print_area for page in saved.worksheets] == ["'One'!$A$1:$B$3", "'Two'!$A$1:$C$5"]
    text = Book(book.to_bytes(), "saved").parts["xl/workbook.xml"].decode()
    assert text.count(PRINT_AREA) == 2 and "</definedNames><calcPr" in text


@pytest.mark.parametrize("sheet", [None, "Three"])
def test_an_unknown_name_or_sheet_is_refused(sheet):
    with pytest.raises(KeyError):
        redefine(two_sheets(), "unknown", "One!$A$1", sheet)
