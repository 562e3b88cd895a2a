"""Calculating a workbook's formulas, each after the cells that it turns out to read."""

from collections.abc import Iterable, Mapping
from functools import cache, partial
from typing import Any

from pension_udfs import limits
from pension_udfs.errors import InputError
from pension_udfs.ooxml.areas import LAST_COLUMN, LAST_ROW, Address, Area
from pension_udfs.ooxml.book import Book, Cell
from pension_udfs.ooxml.engine.compiler import Compiler, refusing
from pension_udfs.ooxml.engine.ours import OurCalls
from pension_udfs.ooxml.engine.sheets import Hole, Missing, Place, Sheets, as_saved
from pension_udfs.ooxml.engine.steps import Mode, Step
from pension_udfs.ooxml.engine.values import Grid, Unsure
from pension_udfs.ooxml.names import meaning
from pension_udfs.ooxml.syntax import NotUnderstood, Shape, Splitter, parse


def array_area(book: Book, at: Address, area: Area) -> Area:
    if area.shape[0] * area.shape[1] > limits.TABLE_ROWS:
        raise InputError(f"{book.name}, {at}: an array formula covers more than {limits.TABLE_ROWS:,} cells")
    if area.corner != at:
        raise book.damaged()
    return area


class Formulas:
    """Gives a formula's result from whatever values the sheets hold."""

    def __init__(self, book: Book) -> None:
        self.book, self.ours = book, OurCalls()
        self._steps: dict[tuple[str, bool, Shape], Step] = {}
        self._split, self._meaning = Splitter().split, cache(partial(meaning, book))
        self._follows_lotus = cache(book.follows_lotus)

    def prepared(self, sheets: Sheets, at: Address, cell: Cell) -> tuple[Step, Place]:
        shape, references = self._split(cell.formula or "", at.row)
        key = at.sheet, cell.array is not None, shape
        if (step := self._steps.get(key)) is None:
            step = self._steps[key] = self._compiled(*key)
        if cell.array and cell.is_data_table:
            step = refusing("it is a data table")
        return step, Place(sheets, at, references, None if cell.array is None or cell.spills else cell.array)

    def _compiled(self, sheet: str, is_array: bool, shape: Shape) -> Step:
        if self.book.rounds_as_shown:
            return refusing("the workbook is set to 'precision as displayed'")
        if self._follows_lotus(sheet):
            return refusing("its sheet is set to 'transition formula evaluation'")
        try:
            compiler = Compiler(self.book, sheet, self.ours, self._meaning)
            return compiler.formula(parse(shape), Mode.ARRAY if is_array else Mode.PLAIN)
        except (NotUnderstood, RecursionError):
            return refusing("its syntax is not understood")


def laid_out(at: Address, cell: Cell, outcome: Any) -> tuple[Area, list[Any]]:
    """The cells that an array formula's result fills, and their values."""
    grid = outcome if type(outcome) is Grid else Grid(1, 1, [outcome])
    area = cell.array
    if area is None or cell.spills:
        area = Area(*at, at.row + grid.height - 1, at.column + grid.width - 1)
        if grid.size > limits.TABLE_ROWS or area.bottom > LAST_ROW or area.right > LAST_COLUMN:
            raise Unsure("its result is too large to spill")
    return area, [0.0 if value is None else value for value in grid.stretched(*area.shape)]


def one_value(outcome: Any) -> Any:
    value = outcome.at(0, 0) if type(outcome) is Grid else outcome
    return 0.0 if value is None else value


class Calculation:
    """`withheld` formulas are not calculated, for the reason given. `spills` replaces areas that were saved."""

    def __init__(
        self, book: Book, withheld: Mapping[Address, str] | None = None, spills: Mapping[Address, Area] | None = None
    ) -> None:
        self.book, self.formulas, self.sheets = book, Formulas(book), Sheets(book, self._first_values)
        self.withheld, self.spills = withheld or {}, spills or {}
        self.values: dict[Address, object] = {}
        self.covered: dict[Address, Area] = {}
        self.unevaluated: dict[Address, str] = {}
        self.resized: dict[Address, Area] = {}  # spills that do not cover what was assumed: calculate again
        self.from_blanks: set[Address] = set()  # these give 0 only because they end at an empty cell
        self._holes: dict[Address, Hole] = {}

    def _first_values(self, sheet: str) -> dict[Address, Any]:
        values: dict[Address, Any] = {}
        arrays = {}
        for at, cell in self.book.cells(sheet).items():
            if cell.source is not None:
                values[at] = self._holes[at] = Hole(at)
                if cell.array:
                    arrays[at] = array_area(self.book, at, cell.array)
            elif cell.value is not None:
                values[at] = as_saved(at, cell)
        for at, saved in arrays.items():
            self.covered[at] = self.spills.get(at, saved)
            for member in saved.addresses():
                if member != at and member in self._holes:
                    self._holes[at].cause = self._give_up(at, "its array overlaps another formula")
                else:
                    values[member] = None
            values |= {member: self._holes[at] for member in self.covered[at].addresses() if values.get(member) is None}
        return values

    def calculate(self, formulas: Iterable[Address]) -> None:
        """With a stack of its own, since a chain of formulas can be longer than Python's allows."""
        waiting: dict[Address, tuple[Step, Place]] = {}
        for wanted in formulas:
            self.sheets[wanted.sheet]
            if wanted in self.values or wanted in self.unevaluated or not (first := self._attempt(wanted, waiting)):
                waiting.pop(wanted, None)
                continue
            stack = [wanted, *reversed(first)]
            while stack:
                at = stack[-1]
                if at not in self.values and at not in self.unevaluated and (first := self._attempt(at, waiting)):
                    stack += reversed(first)
                else:
                    waiting.pop(stack.pop(), None)

    def _attempt(self, at: Address, waiting: dict[Address, tuple[Step, Place]]) -> list[Address]:
        """Settles the formula, or gives those that must go first."""
        cell = self.book.cells(at.sheet)[at]
        step, place = waiting.get(at) or self.formulas.prepared(self.sheets, at, cell)
        try:
            if at in self.withheld:
                raise Unsure(self.withheld[at])
            self._keep(at, cell, step(place))
        except Missing as missing:
            waiting[at] = step, place
            if cause := next((hole.cause for hole in missing.holes if hole.cause), ""):
                self._give_up(at, f"it depends on {cause}", cause)
            elif any(hole.at in waiting for hole in missing.holes):
                self._give_up(at, "it is part of a circular reference", f"a circular reference through {at}")
            else:
                return [hole.at for hole in missing.holes]
        except Unsure as reason:
            self._give_up(at, str(reason))
        except RecursionError:
            self._give_up(at, "it is nested too deeply")
        return []

    def _give_up(self, at: Address, reason: str, cause: str = "") -> str:
        self.unevaluated[at] = reason
        self._holes[at].cause = cause or f"{at}, where {reason}"
        return self._holes[at].cause

    def _keep(self, at: Address, cell: Cell, outcome: Any) -> None:
        columns = self.sheets[at.sheet].columns
        if cell.array is None:
            self.values[at] = columns[at.column][at.row] = one_value(outcome)
            if outcome is None:
                self.from_blanks.add(at)
            return
        area, values = laid_out(at, cell, outcome)
        if area != self.covered[at]:
            self._check_room(at, area)
            self.resized[at] = area
        filled = dict(zip(area.addresses(), values, strict=True))
        self.values |= filled
        for member in self.covered[at].addresses():
            columns[member.column][member.row] = filled.get(member)

    def _check_room(self, at: Address, area: Area) -> None:
        cells, saved = self.book.cells(at.sheet), self.book.cells(at.sheet)[at].array
        taken = [other for owner, other in (self.covered | self.resized).items() if owner != at]
        taken += [*self.book.merged(at.sheet), *(table.area for table in self.book.tables.values())]
        in_the_way = (cells.get(member) for member in area.addresses() if not (saved and saved.holds(member)))
        if any(map(area.overlaps, taken)) or any(
            cell and (cell.value is not None or cell.formula is not None) for cell in in_the_way
        ):
            raise Unsure(f"it has no room to spill over {area.cells}")
