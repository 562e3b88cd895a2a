"""The cells' values during a calculation, and the place from which a formula reads them."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from pension_udfs import limits
from pension_udfs.cells.values import ErrorCell
from pension_udfs.errors import InputError
from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.ooxml.book import Book, Cell
from pension_udfs.ooxml.engine.values import ERRORS, TOO_LARGE, Grid, Unsure

_MOST_KEPT_CELLS = 3_000_000


class Hole:
    """Stands in a cell that has no value yet, or never will."""

    __slots__ = ("at", "cause")

    def __init__(self, at: Address, cause: str = "") -> None:
        self.at, self.cause = at, cause


class Missing(Exception):
    """A formula read these holes."""

    def __init__(self, holes: list[Hole]) -> None:
        self.holes = holes


def as_saved(at: Address, cell: Cell) -> Any:
    value = cell.value
    if type(value) is float:
        is_usual = math.isfinite(value)
    elif type(value) is ErrorCell:  # newer errors and pictures are saved as #VALUE! with a pointer
        is_usual = value in ERRORS and not cell.element.get("vm")
    else:
        is_usual = cell.element.get("t") != "d"
    return value if is_usual else Hole(at, f"{at}, which holds {value} in a form that is not read here")


class Sheet:
    """Values by column, then by row; both count from 1."""

    def __init__(self, name: str, values: Mapping[Address, Any], book_name: str) -> None:
        self.name = name
        self.last_row = max((at.row for at in values), default=0)
        used = {at.column for at in values}
        if self.last_row * len(used) > 2 * limits.SHEET_CELLS:
            raise InputError(f"{book_name}, {name}: spans more than {2 * limits.SHEET_CELLS:,} cells")
        self.columns: dict[int, list[Any]] = {column: [None] * (self.last_row + 1) for column in used}
        for (_, row, column), value in values.items():
            self.columns[column][row] = value

    def cell(self, row: int, column: int) -> Any:
        values = self.columns.get(column)
        value = values[row] if values and row <= self.last_row else None
        if type(value) is Hole:
            raise Missing([value])
        return value

    def grid(self, area: Area) -> Grid:
        _, top, left, bottom, right = area
        height, width = max(0, min(bottom, self.last_row) - top + 1), right - left + 1
        if height * width > limits.SHEET_CELLS:
            raise Unsure(TOO_LARGE)
        cells: list[Any] = [None] * (height * width)
        for column in range(left, right + 1):
            if values := self.columns.get(column):
                cells[column - left :: width] = values[top : top + height]
        grid = Grid(bottom - top + 1, width, cells)
        if Hole in grid.kinds:
            raise Missing([cell for cell in cells if type(cell) is Hole])
        return grid


class Sheets(dict[str, Sheet]):
    """Each is filled when it is first read."""

    def __init__(self, book: Book, values_of: Callable[[str], Mapping[Address, Any]]) -> None:
        self.book, self._values_of = book, values_of
        self._grids: dict[Area, Grid] = {}
        self._kept_cells = 0

    def __missing__(self, name: str) -> Sheet:
        self[name] = Sheet(name, self._values_of(name), self.book.name)
        return self[name]

    def grid(self, area: Area) -> Grid:
        grid = self._grids.get(area)
        if grid is None:
            if self._kept_cells > _MOST_KEPT_CELLS:
                self._grids, self._kept_cells = {}, 0
            grid = self._grids[area] = self[area.sheet].grid(area)
            self._kept_cells += len(grid.cells)
        return grid


class Place:
    """The formula that is being calculated."""

    __slots__ = ("area", "at", "references", "sheets")

    def __init__(self, sheets: Sheets, at: Address, references: list[str], area: Area | None = None) -> None:
        self.sheets, self.at, self.references = sheets, at, references
        self.area = area  # the cells of an array formula of fixed size
