"""Fitting the print areas of a user's own file to what it now holds."""

from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import redefine
from pension_udfs.workbook.layout.printing import (
    PRINT_AREA,
    always_printed_name,
    last_printed_name,
    last_row,
    optional_tables,
    print_area,
)
from pension_udfs.workbook.layout.sheet import Layout


def fit_print_areas(book: Book, layout: Layout) -> None:
    """An area that the user has set stays. So do those of an older workbook, which prints every row."""

    def is_filled(at: Address) -> bool:
        cell = book.cells(at.sheet).get(at)
        return cell is not None and (cell.value not in (None, "") or cell.formula is not None)

    for sheet in layout.sheets.values():
        always, last = book.area(always_printed_name(sheet.name)), book.area(last_printed_name(sheet.name))
        if always is None or last is None:
            continue
        tables = [area for name in optional_tables(sheet) if (area := book.area(f"tbl_{name}"))]
        fitted = print_area(always, tables, is_filled)
        current = book.area(PRINT_AREA, always.sheet)
        if current is not None and (current.corner, current.bottom) == (always.corner, last.top):
            redefine(book, PRINT_AREA, fitted.reference, always.sheet)
            redefine(book, last_printed_name(sheet.name), last_row(fitted).reference)
        elif current is not None and current.bottom >= fitted.bottom:
            redefine(book, last_printed_name(sheet.name), last_row(current._replace(left=1)).reference)
