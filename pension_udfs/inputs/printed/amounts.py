"""One table's amounts as numbers, each in its column."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

from pension_udfs.cells.kinds import LARGEST, Quantity
from pension_udfs.cells.numbers import is_dash, last_digit
from pension_udfs.cells.table import Table
from pension_udfs.cells.values import Unreadable, plain
from pension_udfs.inputs.printed.blocks import Block
from pension_udfs.inputs.printed.decimals import style_of
from pension_udfs.inputs.printed.entries import Entry
from pension_udfs.inputs.printed.grid import MOST_WAYS, Cells, Placed, grid_of
from pension_udfs.inputs.printed.headings import Shape
from pension_udfs.inputs.printed.lines import Piece, is_not_given, is_year, is_zero, means_nothing

_ANY = Quantity(-LARGEST, LARGEST, fraction=True)
REQUIRED_RATIO = re.compile(r"vereiste dekkingsgraad|required (funding|coverage) (ratio|level)")


class Figure(NamedTuple):
    value: float
    last_digit: float = math.inf
    percent: bool = False

    def in_unit(self, percent: bool) -> "Figure":
        """For a column that prints its % sign in only some rows."""
        if percent == self.percent:
            return self
        factor = 0.01 if percent else 100.0
        return Figure(self.value * factor, self.last_digit * factor, percent)


def _is_rounding(gap: float, count: int, digit: float) -> bool:
    """Each of `count` printed amounts can be off by half of its last digit."""
    return abs(gap) <= count / 2 * digit


class Amounts:
    def __init__(self, block: Block, table: Table) -> None:
        self.block = block
        self.style = style_of(block, table)
        self.grid = grid_of(block.risks)
        self.under = [entry for entry in block.tail if entry.amounts and not entry.is_years]
        self.over = [entry for entry in block.above[-4:] if entry.amounts and not all(map(is_year, entry.amounts))]
        # The risks whose place is plain show what each column is like. That places the other risks, and then the rest.
        self.known = self._figures([self.grid.place(entry, lambda piece, column: False) for entry in block.risks])
        self.placed = {entry: self._place(entry) for entry in block.risks}
        self.known = self._figures([self.placed[entry] for entry in block.risks])
        self.placed |= {entry: self._place(entry) for entry in (*self.over, *self.under)}
        self._name_bare_sums()
        self._place_by_addition()
        self._name_by_addition()

    def figure(self, piece: Piece) -> Figure:
        if means_nothing(piece.cell):
            return Figure(0.0)
        return Figure(_ANY.read(piece.cell, self.style), last_digit(piece.cell, self.style), "%" in piece.text)

    def _quiet_figure(self, piece: Piece | None) -> Figure:
        """Zero for what cannot be read. Only for telling the columns apart, never for a result."""
        try:
            return self.figure(piece) if piece else Figure(0.0)
        except Unreadable:
            return Figure(0.0)

    def glance(self, entry: Entry, index: int) -> Figure:
        return self._quiet_figure(self.cell(entry, index))

    def _figures(self, rows: Sequence[Placed | None]) -> list[list[Figure]]:
        """For each column, the buffers that have a place so far."""
        plain_rows = [row.cells for row in rows if row]
        return [[self._quiet_figure(cells[index]) for cells in plain_rows] for index in range(self.grid.width)]

    def _size(self, column: int) -> float:
        return math.fsum(abs(figure.value) for figure in self.known[column])

    def is_percent(self, column: int) -> bool:
        return any(figure.percent for figure in self.known[column])

    def shapes(self) -> list[Shape]:
        sizes = [self._size(column) for column in range(self.grid.width)]
        return [
            Shape(percent=self.is_percent(column), small=2.5 * size < max(sizes), too_large_for_percent=size > 500)
            for column, size in enumerate(sizes)
        ]

    def _name_bare_sums(self) -> None:
        """A row without a label is the total if it follows the diversification, or else may be the plain sum."""
        for before, entry in zip([None, *self.under], self.under, strict=False):
            if before and before.role == "diversification" and (not entry.label or entry.role == "subtotal"):
                entry.role = "total"
            elif not before and not entry.label and self._is_plain_sum(entry):
                entry.role = "subtotal"

    def _is_plain_sum(self, entry: Entry) -> bool:
        close = []
        for column in range(self.grid.width):
            figure = self.glance(entry, column)
            if figure.value:
                gap = abs(figure.value) - self._size(column)
                close.append(_is_rounding(gap, len(self.known[column]), figure.last_digit))
        return bool(close) and all(close)

    def _name_by_addition(self) -> None:
        """Whatever a fund calls its total, it is the row that the buffers less the diversification add up to."""
        for before, entry in pairwise(self.under):
            is_deduction = before.role is None and self.glance(before, 0).value < -self._size(0) / 10
            if entry.role in (None, "other", "total") and (before.role == "diversification" or is_deduction):
                if all(self._leaves(before, entry, column) for column in range(self.grid.width)):
                    before.role, entry.role = "diversification", "total"
                return

    def _leaves(self, deduction: Entry, rest: Entry, column: int) -> bool:
        less, left = self.glance(deduction, column), self.glance(rest, column)
        gap = self._size(column) - abs(less.value) - left.value
        return bool(less.value and left.value) and _is_rounding(gap, len(self.known[column]) + 2, left.last_digit)

    def is_in_points(self, column: int, heading: str) -> bool:
        """In percentages of the provisions, though the buffers have no % sign."""
        if self.is_percent(column) or not 0 < self._size(column) < 100:
            return False
        rows = [*self.over, *self.under]
        provisions = [self._points(entry, column).value for entry in rows if entry.role == "provisions"]
        return "%" in heading or 100 in provisions or any(self._is_100_more(entry, column) for entry in self.under)

    def _points(self, entry: Entry, column: int) -> Figure:
        return self.glance(entry, column).in_unit(percent=False)

    def _is_100_more(self, entry: Entry, column: int) -> bool:
        """A required ratio that is 100 plus the buffers less the diversification."""
        deduction = next((row for row in self.under if row.role == "diversification"), None)
        if not deduction or not (entry.role == "total" or REQUIRED_RATIO.match(plain(entry.label))):
            return False
        ratio = self._points(entry, column)
        gap = 100 + self._size(column) - abs(self._points(deduction, column).value) - ratio.value
        return ratio.value > 100 and _is_rounding(gap, len(self.known[column]) + 2, ratio.last_digit)

    def name_required_ratio(self, headings: Sequence[str]) -> None:
        """Under buffers in percentages of the provisions, it is their total plus 100%."""
        has_total = any(entry.role == "total" for entry in self.under)
        in_percent = [
            self.is_percent(column) or self.is_in_points(column, heading) for column, heading in enumerate(headings)
        ]
        if not has_total and any(in_percent):
            for entry in self.under:
                if REQUIRED_RATIO.match(plain(entry.label)) and (all(in_percent) or self.placed[entry]):
                    entry.role = "total"

    def _place_by_addition(self) -> None:
        """A copy drops empty cells. The other amounts of those rows go to the columns whose sum is short by them."""
        unplaced = [entry for entry in self.block.risks if not self.placed[entry]]
        sums = self._rows_that_give_the_sum()
        ways = [self.grid.ways(entry.amounts) for entry in unplaced]
        are_short = all(len(entry.amounts) < self.grid.width for entry in unplaced)
        if not (unplaced and all(sums) and are_short) or math.prod(map(len, ways)) > MOST_WAYS:
            return

        def makes_up(pieces: Sequence[Piece | None], column: int) -> bool:
            printed = math.fsum(abs(self.glance(row, column).value) for row in sums if row)
            figures = [self._quiet_figure(piece) for piece in pieces if piece]
            gap = printed - self._size(column) - math.fsum(figure.value for figure in figures)
            return not figures or abs(gap) <= 3 * min(1, *(figure.last_digit for figure in figures))

        def makes_up_all(rows: Sequence[Cells]) -> bool:
            return all(makes_up([row[column] for row in rows], column) for column in range(self.grid.width))

        fitting = list(filter(makes_up_all, product(*ways)))
        if len(fitting) == 1:
            for entry, cells in zip(unplaced, fitting[0], strict=True):
                self.placed[entry] = Placed(cells, self.grid.miscount(entry.amounts))
            self.known = self._figures([self.placed[entry] for entry in self.block.risks])

    def _rows_that_give_the_sum(self) -> list[Entry | None]:
        """The subtotal, or else the diversification and the total. None for one that is missing."""
        first_by_role = {entry.role: entry for entry in reversed(self.under)}
        if "subtotal" in first_by_role:
            return [first_by_role["subtotal"]]
        return [first_by_role.get("diversification"), first_by_role.get("total")]

    def is_difference(self, index: int) -> bool:
        """The change from one year to the next, in a column without a heading after the two years."""
        if index < 2 or len(self.known[index]) < 3 or not 0 < self._size(index) < 0.4 * self._size(index - 1):
            return False
        for one_year, other_year, change in zip(*self.known[index - 2 : index + 1], strict=True):
            gap = abs(one_year.value - other_year.value) - abs(change.value)
            if abs(gap) > 1.01 * min(change.last_digit, one_year.last_digit, 1):
                return False
        return True

    def _place(self, entry: Entry) -> Placed | None:
        def suits(piece: Piece, column: int) -> bool:
            figure, size = self._quiet_figure(piece), self._size(column)
            if not figure.value:
                return entry.is_buffer
            if REQUIRED_RATIO.match(plain(entry.label)):
                return size < 100
            if entry.is_buffer:
                digits = {known.last_digit for known in self.known[column]}
                return figure.percent == self.is_percent(column) and figure.last_digit in digits
            return figure.percent == self.is_percent(column) and size / 10 < abs(figure.value) < size * 2

        if entry.role == "diversification" and not all(map(is_zero, entry.amounts)):
            # A dash here may be a minus sign that stands apart, so it cannot be counted as a cell.
            entry = replace(entry, amounts=[piece for piece in entry.amounts if not is_dash(piece.cell)])
        return self.grid.place(entry, suits)

    def cell(self, entry: Entry, index: int) -> Piece | None:
        placed = self.placed[entry]
        piece = placed.cells[index] if placed else None
        return None if piece is None or is_not_given(piece.cell) else piece
