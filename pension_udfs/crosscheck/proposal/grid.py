"""A sheet as its reader sees it: what each visible cell holds, and whether it looks like a place for a number."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format

from pension_udfs.cells.numbers import is_dash, spell_out
from pension_udfs.cells.values import error_text, is_blank
from pension_udfs.files.opening import read_table, split_sheet
from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.ooxml.book import STYLES_PART, WORKBOOK_PART, Book, Element

Position = tuple[int, int]
_TRUE = ("1", "true")
_LAST_DAY = 2_900_000
_PLACEHOLDER = re.compile(
    r"[.\u2026_?\s]+|<.*>|\[.*\]|n\.?v\.?t\.?|n/?a|(hier )?invullen|fill in|\d\d?[-/.]\d\d?[-/.]\d{4}|\d{4}-\d\d-\d\d",
    re.IGNORECASE,
)


class Box(NamedTuple):
    value: object = None
    formula: str | None = None
    number_format: str = "General"
    unlocked: bool = False
    outlined: bool = False  # by a border or a colour

    @property
    def is_words(self) -> bool:
        text = self.value
        if not isinstance(text, str) or is_blank(text):
            return False
        return not (spell_out(text) or is_dash(text) or error_text(text) or _PLACEHOLDER.fullmatch(text.strip()))

    @property
    def is_filled(self) -> bool:
        return self.formula is not None or not is_blank(self.value)

    @property
    def shows_percent(self) -> bool:
        """As 1.2 shows as 120%. A percent sign in quotes is only a suffix."""
        return "%" in re.sub(r'".*?"|\\.', "", self.number_format) or "%" in str(self.value)

    @property
    def shown_in(self) -> float:
        """A format that ends in a comma, as #,##0, does, shows its number in thousands."""
        digits = re.sub(r'".*?"|\\.|\[.*?\]', "", self.number_format).split(";")[0]
        commas = re.search(r"[0#?](,+)(\.[0#]+)?[^0#?,]*$", digits)
        return 1000.0 ** len(commas[1]) if commas else 1.0


@dataclass
class Grid:
    sheet: str
    boxes: dict[Position, Box]
    merged: list[Area] = field(default_factory=list)
    hidden_columns: frozenset[int] = frozenset()
    column_styles: dict[int, Box] = field(default_factory=dict)
    is_turned: bool = False

    def box(self, row: int, column: int) -> Box:
        return self.boxes.get((row, column)) or self.column_styles.get(column) or Box()

    def address(self, row: int, column: int) -> Address:
        return Address(self.sheet, column, row) if self.is_turned else Address(self.sheet, row, column)

    def corner(self, row: int, column: int) -> Position:
        """The cell whose content shows here."""
        for block in self.merged:
            if block.top <= row <= block.bottom and block.left <= column <= block.right:
                return block.top, block.left
        return row, column

    @cached_property
    def rows(self) -> dict[int, list[int]]:
        """The filled columns of each row, both in order."""
        rows: dict[int, list[int]] = {}
        for row, column in sorted(self.boxes):
            if self.boxes[row, column].is_filled:
                rows.setdefault(row, []).append(column)
        return rows

    def turned(self) -> "Grid":
        """With rows as columns, for labels that stand above their cells."""
        boxes = {(column, row): box for (row, column), box in self.boxes.items()}
        merged = [Area(self.sheet, block.left, block.top, block.right, block.bottom) for block in self.merged]
        return Grid(self.sheet, boxes, merged, is_turned=True)


def read_grids(source: str, decimal: str | None) -> list[Grid]:
    """Every visible sheet of an .xlsx or .xlsm, or the one named as FILE#SHEET. Other files give only their values."""
    path, wanted = split_sheet(source)
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        book = Book.open(path)
        if not wanted or book.sheet_named(wanted):
            styles = list(_styles(book)) or [Box()]
            sheets = [book.sheet_named(wanted) or ""] if wanted else _visible_sheets(book)
            return [_grid(book, sheet, styles) for sheet in sheets]
    rows = read_table(source, decimal).rows
    boxes = {(row, column): Box(cell) for row, cells in enumerate(rows, 1) for column, cell in enumerate(cells, 1)}
    return [Grid(wanted or "", boxes)]


def _visible_sheets(book: Book) -> list[str]:
    listed = book.tree(WORKBOOK_PART).iterfind("{*}sheets/{*}sheet")
    hidden = {sheet.get("name") for sheet in listed if sheet.get("state", "visible") != "visible"}
    return [sheet for sheet in book.sheets if sheet not in hidden]


def _styles(book: Book) -> Iterator[Box]:
    styles = book.tree(STYLES_PART).iterfind("{*}cellXfs/{*}xf") if STYLES_PART in book.parts else ()
    for style, number_format in zip(styles, book.number_formats, strict=True):
        protection = style.find("{*}protection")
        yield Box(
            number_format=number_format,
            unlocked=protection is not None and protection.get("locked", "1") not in _TRUE,
            outlined=style.get("borderId", "0") != "0" or style.get("fillId", "0") != "0",
        )


def _grid(book: Book, sheet: str, styles: list[Box]) -> Grid:
    def style_of(element: Element, attribute: str) -> Box:
        index = int(element.get(attribute, 0))
        return styles[index] if index < len(styles) else Box()

    cells, root = book.cells(sheet), book.tree(book.sheets[sheet])
    spans = {
        column: span
        for span in root.iterfind("{*}cols/{*}col")
        for column in range(int(span.get("min", 1)), int(span.get("max", 0)) + 1)
    }
    hidden_columns = frozenset(column for column, span in spans.items() if span.get("hidden") in _TRUE)
    hidden_rows = {int(row.get("r", 0)) for row in root.iterfind("{*}sheetData/{*}row") if row.get("hidden") in _TRUE}
    boxes = {}
    for at, cell in cells.items():
        if at.row not in hidden_rows and at.column not in hidden_columns:
            style, value = style_of(cell.element, "s"), cell.value
            if isinstance(value, float) and 0 < value < _LAST_DAY and is_date_format(style.number_format):
                value = book.epoch + datetime.timedelta(int(value))
            boxes[at.row, at.column] = style._replace(value=value, formula=cell.formula)
    column_styles = {column: style_of(span, "style") for column, span in spans.items()}
    return Grid(sheet, boxes, book.merged(sheet), hidden_columns, column_styles)
