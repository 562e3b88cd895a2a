"""Functions that give a reference, or ask about one."""

import re
from typing import Any

from openpyxl.utils import get_column_letter

from pension_udfs.cells.values import quoted
from pension_udfs.ooxml.areas import LAST_COLUMN, LAST_ROW, Area, area_of, split_reference
from pension_udfs.ooxml.engine.declaring import RANGE, REFERENCE, SOURCE, function
from pension_udfs.ooxml.engine.sheets import Place
from pension_udfs.ooxml.engine.values import REF, VALUE, Fault, Grid, Unsure, text, truth, whole
from pension_udfs.ooxml.names import meaning
from pension_udfs.ooxml.syntax import Name

function("ROWS", SOURCE)(lambda source: source.shape[0])
function("COLUMNS", SOURCE)(lambda source: source.shape[1])


@function("ROW", REFERENCE)
def row_numbers(place: Place, area: Area | None = None) -> Any:
    _, top, _, bottom, _ = area or place.area or Area(*place.at, place.at.row, place.at.column)
    return top if top == bottom else Grid(bottom - top + 1, 1, list(map(float, range(top, bottom + 1))))


@function("COLUMN", REFERENCE)
def column_numbers(place: Place, area: Area | None = None) -> Any:
    _, _, left, _, right = area or place.area or Area(*place.at, place.at.row, place.at.column)
    return left if left == right else Grid(1, right - left + 1, list(map(float, range(left, right + 1))))


@function("TRANSPOSE", RANGE)
def transpose(grid: Grid) -> Grid:
    return Grid.of_rows(list(zip(*grid.rows(), strict=True)))


@function("INDEX", SOURCE, whole, whole, spreads=False)
def index(source: Area | Grid, row: int, column: int | None = None) -> Any:
    height, width = source.shape
    if column is None:
        if min(height, width) > 1 and (row or isinstance(source, Area)):
            raise Unsure("INDEX is given a table and only a row")
        row, column = (0, row) if height == 1 else (row, 0)
    if row < 0 or column < 0:
        raise Fault(VALUE)
    if row > height or column > width:
        raise Fault(REF)
    top, bottom = (row - 1, row - 1) if row else (0, height - 1)
    left, right = (column - 1, column - 1) if column else (0, width - 1)
    if isinstance(source, Area):
        return Area(source.sheet, source.top + top, source.left + left, source.top + bottom, source.left + right)
    if top == bottom and left == right:
        return source.at(top, left)
    return Grid.of_rows([cells[left : right + 1] for cells in source.rows()[top : bottom + 1]])


@function("OFFSET", REFERENCE, whole, whole, whole, whole, spreads=False, gaps_are_defaults=True)
def offset(start: Area, down: int, across: int, height: int | None = None, width: int | None = None) -> Area:
    height, width = start.shape[0] if height is None else height, start.shape[1] if width is None else width
    if height < 0 or width < 0:
        raise Unsure("OFFSET is given a negative size")
    top, left = start.top + down, start.left + across
    area = Area(start.sheet, top, left, top + height - 1, left + width - 1)
    if not (1 <= top <= area.bottom <= LAST_ROW and 1 <= left <= area.right <= LAST_COLUMN):
        raise Fault(REF)
    return area


@function("INDIRECT", text, truth, spreads=False)
def indirect(place: Place, reference: str, is_a1: bool = True) -> Area:
    book, (sheet, cells) = place.sheets.book, split_reference(reference)
    needs_quotes = bool(sheet) and reference[0] != "'" and not re.fullmatch(r"[^\W\d]\w*", sheet)
    if is_a1 and not needs_quotes and (title := book.sheet_named(sheet or place.at.sheet)):
        if area := area_of(title, cells):
            return area
        if book.definition(cells, title) and isinstance(named := meaning(book, Name("", cells), title), Area):
            return named
    raise Unsure(f"INDIRECT is given {quoted(reference)}, which is not a plain address or name in this workbook")


@function("ADDRESS", whole, whole, whole, truth, text, gaps_are_defaults=True)
def address(row: int, column: int, anchors: int = 1, is_a1: bool = True, sheet: str | None = None) -> str:
    if not (1 <= row <= LAST_ROW and 1 <= column <= LAST_COLUMN and 1 <= anchors <= 4):
        raise Fault(VALUE)
    if not is_a1:
        raise Unsure("the letters of an R1C1 address depend on Excel's language")
    cell = f"{'$' * (anchors in (1, 3))}{get_column_letter(column)}{'$' * (anchors in (1, 2))}{row}"
    if sheet is None:
        return cell
    if re.fullmatch(r"[A-Za-z]{3,}", sheet) and sheet.upper() not in ("TRUE", "FALSE", "WAAR", "ONWAAR"):
        return f"{sheet}!{cell}"
    if re.fullmatch(r"[\w-]+( [\w-]+)+", sheet):
        return f"'{sheet}'!{cell}"
    raise Unsure(f"whether ADDRESS puts {quoted(sheet)} in quotes is not known here")


@function(":", REFERENCE, REFERENCE)
def span(first: Area, last: Area) -> Area:
    if first.sheet != last.sheet:
        raise Unsure("its range runs from one sheet to another")
    top, left = min(first.top, last.top), min(first.left, last.left)
    return Area(first.sheet, top, left, max(first.bottom, last.bottom), max(first.right, last.right))
