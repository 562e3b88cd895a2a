"""One table's amounts as columns of buffers, with what is printed under them."""

import math
import re
from typing import NamedTuple

from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.cells import Unreadable, plain, quoted
from pension_udfs.inputs.kinds import LARGEST, Quantity
from pension_udfs.inputs.numbers import last_digit
from pension_udfs.inputs.printed.blocks import Block, doubts_about
from pension_udfs.inputs.printed.decimals import style_of
from pension_udfs.inputs.printed.entries import Entry
from pension_udfs.inputs.printed.grid import Placed, grid_of
from pension_udfs.inputs.printed.headings import NOT_BUFFERS, Shape, headings_of
from pension_udfs.inputs.printed.labels import CLOSING_ROLES, MIX, mentions_total
from pension_udfs.inputs.printed.lines import Piece, is_not_given, is_year, means_nothing
from pension_udfs.inputs.table import Table
from pension_udfs.standard.published import PrintedColumn, PrintedTotal

_ANY = Quantity(-LARGEST, LARGEST, fraction=True)


class _Figure(NamedTuple):
    value: float
    last_digit: float = math.inf
    percent: bool = False

    def in_unit(self, percent: bool) -> "_Figure":
        """For a column that prints its % sign in only some rows."""
        factor = 1.0 if percent == self.percent else 0.01 if percent else 100.0
        return _Figure(self.value * factor, self.last_digit * factor, percent)


class ColumnReader:
    def __init__(self, block: Block, table: Table) -> None:
        self.block, self.table = block, table
        self.style = style_of(block, table)
        self.grid = grid_of(block.risks)
        self.problems = Problems()
        self.known = self._known_figures()
        self.under = [entry for entry in block.tail if entry.amounts and not entry.is_years]
        self.over = [entry for entry in block.above[-4:] if entry.amounts and not all(map(is_year, entry.amounts))]
        self.placed = {entry: self._place(entry) for entry in (*self.over, *block.risks, *self.under)}
        self.headings = headings_of(block.above, self.grid, self._shapes())
        self._name_bare_sums()
        self.doubts = doubts_about(block, table)
        if self.grid.doubt:
            self.doubts.append(f"{table.name}: {self.grid.doubt}")

    def rows_read(self) -> set[int]:
        closing = [entry for entry in self.under if entry.role in CLOSING_ROLES and self.placed[entry]]
        return {row for entry in (*self.block.risks, *closing) for row in entry.rows} | set(self.headings.rows)

    def columns(self) -> list[PrintedColumn]:
        for entry in self.block.risks:
            if not self.placed[entry]:
                raise InputError(
                    f"{self.table.place(entry.number)}: {self.grid.miscount(entry.amounts)};"
                    " write 0 or a dash for a risk that does not apply"
                )
        columns = []
        for index, heading in enumerate(self.headings.names):
            if re.search(rf"\b({NOT_BUFFERS})\b", plain(heading)) or self._is_difference(index):
                name = quoted(heading or self.grid.name(index))
                self.table.notes.append(f"{self.table.name}: {name} holds no buffers, and is not used")
            else:
                columns.append(self._column(index, heading or self.grid.name(index)))
        self.problems.raise_any()
        return columns

    def _figure(self, piece: Piece) -> _Figure:
        if means_nothing(piece.cell):
            return _Figure(0.0)
        return _Figure(_ANY.read(piece.cell, self.style), last_digit(piece.cell, self.style), "%" in piece.text)

    def _quiet_figure(self, piece: Piece | None) -> _Figure:
        """Zero for what cannot be read. Only for telling the columns apart, never for a result."""
        try:
            return self._figure(piece) if piece else _Figure(0.0)
        except Unreadable:
            return _Figure(0.0)

    def _known_figures(self) -> list[list[_Figure]]:
        """For each column, the buffers whose place is plain."""
        rows = [self.grid.place(entry, lambda piece, column: False) for entry in self.block.risks]
        plain_rows = [row.cells for row in rows if row]
        return [[self._quiet_figure(cells[index]) for cells in plain_rows] for index in range(self.grid.width)]

    def _size(self, column: int) -> float:
        return math.fsum(abs(figure.value) for figure in self.known[column])

    def _is_percent(self, column: int) -> bool:
        return any(figure.percent for figure in self.known[column])

    def _shapes(self) -> list[Shape]:
        sizes = [self._size(column) for column in range(self.grid.width)]
        return [Shape(self._is_percent(i), 2.5 * size < max(sizes), size > 500) for i, size in enumerate(sizes)]

    def _name_bare_sums(self) -> None:
        """A row without a label is the total if it follows the diversification, or else may be the plain sum."""
        for before, entry in zip([None, *self.under], self.under, strict=False):
            if before and before.role == "diversification" and (not entry.label or entry.role == "subtotal"):
                entry.role = "total"
            elif not before and not entry.label and self._is_plain_sum(entry):
                entry.role = "subtotal"

    def _is_plain_sum(self, entry: Entry) -> bool:
        figures = [self._quiet_figure(self._cell(entry, index)) for index in range(self.grid.width)]
        close = [
            abs(abs(figure.value) - self._size(index)) <= len(self.known[index]) / 2 * figure.last_digit
            for index, figure in enumerate(figures)
            if figure.value
        ]
        return bool(close) and all(close)

    def _is_difference(self, index: int) -> bool:
        """The change from one year to the next, in a column after the two years."""
        if index < 2 or len(self.known[index]) < 3 or not self._size(index):
            return False
        rows = list(zip(*self.known[index - 2 : index + 1], strict=True))
        return all(
            abs(abs(a.value - b.value) - abs(c.value)) <= 1.01 * min(c.last_digit, a.last_digit, 1) for a, b, c in rows
        )

    def _place(self, entry: Entry) -> Placed | None:
        def suits(piece: Piece, column: int) -> bool:
            figure, size = self._quiet_figure(piece), self._size(column)
            if not figure.value:
                return entry.is_buffer
            if entry.is_buffer:
                digits = {known.last_digit for known in self.known[column]}
                return figure.percent == self._is_percent(column) and figure.last_digit in digits
            return figure.percent == self._is_percent(column) and size / 10 < abs(figure.value) < size * 2

        return self.grid.place(entry, suits)

    def _cell(self, entry: Entry, index: int) -> Piece | None:
        placed = self.placed[entry]
        piece = placed.cells[index] if placed else None
        return None if piece is None or is_not_given(piece.cell) else piece

    def _read(self, entry: Entry, index: int, heading: str) -> _Figure:
        """An unreadable cell is a problem, so the zero that stands in for it never reaches a result."""
        piece = self._cell(entry, index)
        try:
            return self._figure(piece) if piece else _Figure(0.0)
        except Unreadable as cause:
            self.problems.add(f"{self.table.place(entry.number, heading)}: {cause}")
            return _Figure(0.0)

    def _column(self, index: int, heading: str) -> PrintedColumn:
        doubts = list(self.doubts)
        figures = self._buffers(index, heading, doubts)
        filled = [figure for figure in figures.values() if figure.value]
        column = PrintedColumn(
            heading,
            {risk: abs(figure.value) for risk, figure in figures.items()},
            min((figure.last_digit for figure in filled), default=1.0),
            self._is_percent(index),
            diversification=self._diversification(index, heading),
            provisions=self._provisions(index),
            source=self.table.name,
        )
        column = column._replace(totals=self._totals(column, index, doubts))
        if not any(total.is_called_total for total in column.totals):
            doubts += self._unread_totals(column, index)
        return column._replace(doubts=tuple(doubts))

    def _buffers(self, index: int, heading: str, doubts: list[str]) -> dict[str, _Figure]:
        figures = {entry: self._read(entry, index, heading) for entry in self.block.risks}
        filled = [figure for figure in figures.values() if figure.value]
        all_negative = len(filled) > 1 and all(figure.value < 0 for figure in filled)
        for entry, figure in figures.items():
            place, placed = self.table.place(entry.number, heading), self.placed[entry]
            if self._cell(entry, index) is None:
                doubts.append(f"{place}: is empty; write 0 or a dash for a risk that does not apply")
            elif placed and placed.doubt:
                doubts.append(f"{self.table.place(entry.number)}: {placed.doubt}")
            if figure.value < 0:
                (doubts.append if all_negative else self.problems.add)(f"{place}: a buffer cannot be negative")
        if len({figure.percent for figure in filled}) > 1:
            doubts.append(f"{self.table.name}, {heading}: mixes percentages and amounts")
        if len(filled) > 3 and math.isclose(2 * filled[-1].value, sum(figure.value for figure in filled), rel_tol=1e-3):
            doubts.append(f"{self.table.name}, {heading}: the last buffer is the sum of the others")
        return {str(entry.role): figure.in_unit(self._is_percent(index)) for entry, figure in figures.items()}

    def _diversification(self, index: int, heading: str) -> float:
        entry = next((entry for entry in self.under if entry.role == "diversification"), None)
        figure = self._quiet_figure(self._cell(entry, index)) if entry else _Figure(0.0)
        return abs(figure.in_unit(self._is_percent(index)).value)

    def _provisions(self, index: int) -> tuple[float, ...]:
        rows = [entry for entry in (*self.over, *self.under) if entry.role == "provisions"]
        amounts = [abs(self._quiet_figure(self._cell(entry, index)).value) for entry in rows]
        return tuple(amount for amount in (*amounts, math.fsum(amounts)) if amount)

    def _totals(self, column: PrintedColumn, index: int, doubts: list[str]) -> tuple[PrintedTotal, ...]:
        """Every row under the risks may be the total; its label and its place say whether it claims to be."""
        totals, add_on = [], 0.0
        on_top = [entry for entry in self.over if entry.role == "total"]
        for entry in self.under if any(e.role == "total" for e in self.under) else self.under + on_top:
            claims = self._claims_total(entry)
            is_needed = claims or entry.role == "add_on"
            figure = (
                self._read(entry, index, column.heading) if is_needed else self._quiet_figure(self._cell(entry, index))
            )
            if entry.role == "add_on":
                add_on += figure.in_unit(column.percent).value
            elif figure.value and entry.role in (None, "total", "subtotal", "other") and not _is_minimum(entry):
                placed = self.placed[entry]
                if claims and placed and placed.doubt and not any(total.is_called_total for total in totals):
                    doubts.append(f"{self.table.place(entry.number)}: {placed.doubt}")
                totals.append(_total(entry, figure, column, add_on, claims))
        return tuple(totals)

    def _claims_total(self, entry: Entry) -> bool:
        roles = [row.role for row in self.under]
        if entry not in self.under or "diversification" not in roles:
            return entry.role == "total"
        position, diversification = self.under.index(entry), roles.index("diversification")
        if position < diversification:
            # 'Totaal' above the diversification is a sum, unless that only closes the table as a remark.
            return entry.role == "total" and "total" not in roles[diversification:] and len(roles) > diversification + 1
        return entry.role == "total"

    def _unread_totals(self, column: PrintedColumn, index: int) -> list[str]:
        """Lines that seem to hold a total, where this column got none."""
        found = []
        for entry in self.block.tail:
            has_figure = any(piece.is_amount and not is_year(piece) for piece in entry.line.pieces) or entry.stacked
            if entry.role == "total" and self.placed.get(entry):
                figure = self._quiet_figure(self._cell(entry, index)).in_unit(column.percent)
                is_lost = column.is_near(abs(figure.value))
            elif entry.role == "total":
                is_lost = has_figure or len(entry.line.pieces) > 1 or not entry.line.in_cells
            elif entry.role == "add_on":
                is_lost = False
            else:
                is_lost = (
                    has_figure and entry.role not in ("subtotal", "provisions") and mentions_total(entry.line.text)
                )
            if is_lost:
                found.append(
                    f"{self.table.place(entry.number)}: {quoted(entry.label or entry.line.text)} seems to hold a total,"
                    f" but none could be read for {column.heading}; give it one amount in each column"
                )
        return found


def _is_minimum(entry: Entry) -> bool:
    return bool(re.search(r"minim|mvev|mcr|aanwezig|available|surplus|tekort", plain(entry.label)))


def _total(entry: Entry, figure: _Figure, column: PrintedColumn, add_on: float, claims: bool) -> PrintedTotal:
    words, same_unit = plain(entry.label), figure.percent == column.percent
    figure = figure.in_unit(column.percent)
    # A spreadsheet drops '.0', so a whole total under buffers with decimals is as precise as they are.
    dropped_zero = figure.last_digit >= 1 > column.last_digit
    return PrintedTotal(
        entry.number,
        entry.label,
        abs(figure.value),
        column.last_digit if dropped_zero else max(column.last_digit, figure.last_digit),
        add_on,
        is_called_total=claims and same_unit,
        says_required=bool(re.search(r"vereist|required|\b(vev|scr)\b", words)),
        names_a_mix=bool(re.search(MIX, words)),
        may_hold_provisions=bool(re.search(r"vereiste? vermogen|required assets", words)),
    )
