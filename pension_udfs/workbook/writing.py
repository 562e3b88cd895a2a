"""Writing the template in either edition, with the value of every formula."""

from pathlib import Path

from pension_udfs.errors import InputError
from pension_udfs.excel.vba import with_macros
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import refresh_charts
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.workbook.contents import Contents, standard_layout
from pension_udfs.workbook.drawing import draw
from pension_udfs.workbook.template import template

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
    room = {name: len(rows) + SPARE_ROWS * (name != "options") for name, rows in contents.tables.items()}
    usual = {name: table.area.shape[0] for name, table in standard_layout().tables.items()}
    room = {name: rows for name, rows in room.items() if len(contents.tables[name]) > usual[name]}
    layout = template(room | {"fx": len(set(contents.column("holdings", "currency")))})
    entered = {entry.at: contents.values[name] for name, entry in layout.fields.items()}
    for name, table in layout.tables.items():
        for row, values in enumerate(contents.tables[name], table.area.top):
            entered |= {
                Address(table.area.sheet, row, column): value for column, value in enumerate(values, table.area.left)
            }
    return draw(layout, entered, edition == FUNCTIONS, "Summary" if contents.tables["holdings"] else "About")


def with_values(workbook: bytes, edition: str) -> bytes:
    book = Book(workbook, "the new workbook")
    evaluation = recalculate(book, trusted=True)
    if evaluation.unevaluated:
        at, reason = next(iter(evaluation.unevaluated.items()))
        raise InputError(f"the new workbook, {at}: has no value, because {reason}")
    refresh_charts(book)
    return with_macros(book.to_bytes()) if edition == FUNCTIONS else book.to_bytes()


def write_workbook(contents: Contents, edition: str) -> bytes:
    return with_values(unevaluated_workbook(contents, edition), edition)
