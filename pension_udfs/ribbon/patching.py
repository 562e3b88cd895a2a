"""Changed inputs written into the user's own file, so that their sheets, formulas and formats stay."""

import datetime
from collections.abc import Iterator

from pension_udfs.cells.values import text_of
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import refresh_charts, set_value
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.workbook.contents.entries import Contents, standard_layout
from pension_udfs.workbook.layout.catalogue import catalogue_of
from pension_udfs.workbook.print_areas import fit_print_areas


class NoRoom(Exception):
    """Why the workbook's own cells cannot take the new inputs."""


def patched(book: Book, before: Contents, after: Contents) -> bytes:
    changes = list(_changed_fields(book, before, after))
    for name, rows in after.tables.items():
        if rows != before.tables[name]:
            changes += _table_cells(book, name, after, len(before.tables[name]))
    for at, _ in changes:
        if (cell := book.cells(at.sheet).get(at)) and cell.formula is not None:
            raise NoRoom(f"{at} holds a formula of your own")
    currencies = book.area("fx_code")
    if currencies and len(set(after.column("holdings", "currency"))) > currencies.shape[0]:
        raise NoRoom(f"The sheet {currencies.sheet} has room for {currencies.shape[0]} currencies")
    for at, value in changes:
        set_value(book, at, _as_cell(value, book))
    fit_print_areas(book, after.layout)
    recalculate(book)
    refresh_charts(book)
    return book.to_bytes()


def _changed_fields(book: Book, before: Contents, after: Contents) -> Iterator[tuple[Address, object]]:
    for name, value in after.values.items():
        if value != before.values[name]:
            if not (area := book.area(f"in_{name}")):
                raise NoRoom(f"This workbook has no input '{name}'")
            yield area.corner, catalogue_of(after.language).entry(value, standard_layout().fields[name].kind)


def _table_cells(book: Book, name: str, after: Contents, rows_before: int) -> Iterator[tuple[Address, object]]:
    """Every cell of the table, so that no old row is left. Columns go by their headings, as an older file has fewer."""
    area, count = book.area(f"tbl_{name}"), len(after.tables[name])
    if area is None:
        raise NoRoom(f"This workbook has no table '{name}'")
    if max(count, rows_before) > area.shape[0]:
        raise NoRoom(f"The sheet {area.sheet} has room for {area.shape[0]:,} rows")
    table, catalogue = after.layout.tables[name], catalogue_of(after.language)
    names, header = catalogue.column_names(table), area._replace(top=area.top - 1, bottom=area.top - 1)
    places = {names.get(text_of(book.value(at))): at.column for at in header.addresses()}
    for heading, kind in table.columns.items():
        values = [catalogue.entry(value, kind) for value in after.column(name, heading)]
        if heading in places:
            padded = [*values, *[None] * (area.shape[0] - count)]
            yield from ((Address(area.sheet, row, places[heading]), v) for row, v in enumerate(padded, area.top))
        elif any(value is not None for value in values):
            raise NoRoom(f"The sheet {area.sheet} has no column '{heading}'")


def _as_cell(value: object, book: Book) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime.date):
        return (value - book.epoch).days
    return float(value) if isinstance(value, float) else value  # numpy's floats print with their type
