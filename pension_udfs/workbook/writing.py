"""Writing the template in either edition, with the value of every formula."""

from pathlib import Path

from pension_udfs.collecting import without_collecting
from pension_udfs.errors import InputError
from pension_udfs.excel.vba import with_macros
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import refresh_charts
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.workbook.contents.entries import Contents
from pension_udfs.workbook.layout.catalogue import ENGLISH, catalogue_of
from pension_udfs.workbook.layout.drawing import draw
from pension_udfs.workbook.layout.sheet import Layout
from pension_udfs.workbook.layout.translation import Translation
from pension_udfs.workbook.sheets.currency import HELD_ROWS
from pension_udfs.workbook.sheets.template import template

FUNCTIONS, FORMULAS = ".xlsm", ".xlsx"
SPARE_ROWS = 20
# The formulas that list each currency once compare every row with those above it.
MOST_ROWS = 10_000


def edition_of(path: Path) -> str:
    if path.suffix.lower() not in (FUNCTIONS, FORMULAS):
        raise InputError(f"{path}: must end in .xlsm (with the functions) or .xlsx (formulas only)")
    return path.suffix.lower()


def unevaluated_workbook(contents: Contents, edition: str) -> bytes:
    for name, rows in contents.tables.items():
        if len(rows) > MOST_ROWS:
            raise InputError(f"{name}: a workbook takes at most {MOST_ROWS:,} rows; add up similar ones")
    return drawn(contents, _with_room(contents), edition)


@without_collecting()
def drawn(contents: Contents, layout: Layout, edition: str) -> bytes:
    catalogue = catalogue_of(contents.language)
    if contents.language != ENGLISH:
        layout = Translation(layout, catalogue, contents.language).layout
    entered = {entry.at: catalogue.entry(contents.values[name], entry.kind) for name, entry in layout.fields.items()}
    for name, table in layout.tables.items():
        for column, (title, kind) in enumerate(table.columns.items(), table.area.left):
            values = enumerate(contents.column(name, title), table.area.top)
            entered |= {Address(table.area.sheet, row, column): catalogue.entry(value, kind) for row, value in values}
    is_filled = contents.tables["holdings"] or contents.values["total_assets"]
    active = "Summary" if is_filled else "Fund" if layout.simple else "About"
    return draw(layout, entered, edition == FUNCTIONS, active, catalogue)


def _with_room(contents: Contents) -> Layout:
    room = {
        name: rows + (SPARE_ROWS if table.open_ended and name != "options" else 0)
        for name, table in contents.layout.tables.items()
        if (rows := len(contents.tables[name])) > table.area.shape[0]
    }
    if (currencies := len(set(contents.column("holdings", "currency")))) > HELD_ROWS:
        room["fx"] = currencies
    return template(room, contents.simple) if room else contents.layout


@without_collecting()
def with_values(workbook: bytes, edition: str) -> bytes:
    book = Book(workbook, "the new workbook")
    evaluation = recalculate(book, trusted=True)
    if evaluation.unevaluated:
        at, reason = next(iter(evaluation.unevaluated.items()))
        raise InputError(f"the new workbook, {at}: has no value, because {reason}")
    refresh_charts(book)
    return with_macros(book.to_bytes(compress=False)) if edition == FUNCTIONS else book.to_bytes()


@without_collecting()
def write_workbook(contents: Contents, edition: str) -> bytes:
    return with_values(unevaluated_workbook(contents, edition), edition)
