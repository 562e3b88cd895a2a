"""One table's amounts as columns of buffers, with what is printed under them."""

import math
import re
from itertools import pairwise

from pension_udfs.cells.table import Table
from pension_udfs.cells.values import Unreadable, plain, quoted
from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.printed.amounts import REQUIRED_RATIO, Amounts, Figure
from pension_udfs.inputs.printed.blocks import Block, doubts_about
from pension_udfs.inputs.printed.entries import Entry
from pension_udfs.inputs.printed.headings import headings_of
from pension_udfs.inputs.printed.labels import MIX, meaning_of, mentions_total
from pension_udfs.inputs.printed.lines import is_filler, is_year
from pension_udfs.inputs.printed.terms import NOT_BUFFERS, SHOCKS
from pension_udfs.standard.published import PrintedColumn, PrintedTotal

_ALWAYS_READ = ("total", "subtotal", "diversification")


class ColumnReader:
    def __init__(self, block: Block, table: Table) -> None:
        self.block, self.table = block, table
        self.amounts = Amounts(block, table)
        self.grid, self.placed = self.amounts.grid, self.amounts.placed
        self.over, self.under = self.amounts.over, self.amounts.under
        self.headings = headings_of(block.above, self.grid, self.amounts.shapes())
        self.amounts.name_required_ratio(self.headings.names)
        self.problems = Problems()
        self.doubts = doubts_about(block, table)
        if self.grid.doubt:
            self.doubts.append(f"{table.name}: {self.grid.doubt}")

    def rows_read(self) -> set[int]:
        closing = [entry for entry in self.under if entry.role in _ALWAYS_READ and self.placed[entry]]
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
            if self._holds_no_buffers(index):
                name = quoted(heading or self.grid.name(index))
                self.table.notes.append(f"{self.table.name}: {name} holds no buffers, and is not used")
            else:
                columns.append(self._column(index, self._name(index)))
        self.problems.raise_any()
        return columns

    def _holds_no_buffers(self, index: int) -> bool:
        """Some funds call the buffers themselves shocks, but then they total them."""
        words = plain(self.headings.names[index])
        if re.fullmatch(SHOCKS, words) and self.grid.width > 1:
            totals = [entry for entry in self.under if entry.role == "total"]
            return bool(totals) and not any(self.amounts.cell(entry, index) for entry in totals)
        if not words:
            return self.amounts.is_difference(index)
        return bool(re.search(rf"\b({NOT_BUFFERS})\b", words))

    def _name(self, index: int) -> str:
        heading = self.headings.names[index]
        if not heading:
            return self.grid.name(index)
        if heading not in self.headings.names[:index]:
            return heading
        if self.amounts.is_percent(index) and "%" not in heading:
            return f"{heading} %"
        return f"{heading} ({self.grid.name(index)})"

    def _read(self, entry: Entry, index: int, heading: str) -> Figure:
        """An unreadable cell is a problem, so the zero that stands in for it never reaches a result."""
        piece = self.amounts.cell(entry, index)
        try:
            return self.amounts.figure(piece) if piece else Figure(0.0)
        except Unreadable as cause:
            self.problems.add(f"{self.table.place(entry.number, heading)}: {cause}")
            return Figure(0.0)

    def _column(self, index: int, heading: str) -> PrintedColumn:
        doubts = list(self.doubts)
        figures = self._buffers(index, heading, doubts)
        filled = [figure for figure in figures.values() if figure.value]
        column = PrintedColumn(
            heading,
            {risk: abs(figure.value) for risk, figure in figures.items()},
            min((figure.last_digit for figure in filled), default=1.0),
            self.amounts.is_percent(index),
            diversification=self._diversification(index, heading),
            provisions=self._provisions(index),
            source=self.table.name,
            renamed=any(meaning_of(entry.label).doubt for entry in self.block.risks),
        )
        column = column._replace(totals=self._totals(column, index, doubts))
        return column._replace(doubts=tuple(doubts), unread_total=self._unread_total(column, index))

    def _buffers(self, index: int, heading: str, doubts: list[str]) -> dict[str, Figure]:
        figures = {entry: self._read(entry, index, heading) for entry in self.block.risks}
        filled = [figure for figure in figures.values() if figure.value]
        all_negative = len(filled) > 1 and all(figure.value < 0 for figure in filled)
        for entry, figure in figures.items():
            place, placed = self.table.place(entry.number, heading), self.placed[entry]
            if self.amounts.cell(entry, index) is None:
                doubts.append(f"{place}: is empty; write 0 or a dash for a risk that does not apply")
            elif placed and placed.doubt:
                doubts.append(f"{self.table.place(entry.number)}: {placed.doubt}")
            if figure.value < 0 and not all_negative:
                self.problems.add(f"{place}: a buffer cannot be negative")
        if all_negative:
            doubts.append(f"{self.table.name}, {heading}: every buffer is negative; write them without their sign")
        if len({figure.percent for figure in filled}) > 1:
            doubts.append(f"{self.table.name}, {heading}: mixes percentages and amounts")
        if self.block.risks[-1].stacked and _ends_in_own_sum(filled):
            doubts.append(f"{self.table.name}, {heading}: the last buffer is the sum of the others")
        return {str(entry.role): figure.in_unit(self.amounts.is_percent(index)) for entry, figure in figures.items()}

    def _diversification(self, index: int, heading: str) -> float:
        entry = next((entry for entry in self.under if entry.role == "diversification"), None)
        figure = self._read(entry, index, heading) if entry else Figure(0.0)
        return abs(figure.in_unit(self.amounts.is_percent(index)).value)

    def _provisions(self, index: int) -> tuple[float, ...]:
        rows = [entry for entry in (*self.over, *self.under) if entry.role == "provisions"]
        amounts = [abs(self.amounts.glance(entry, index).value) for entry in rows]
        whole = 100.0 if self._is_in_points(index) else 0.0
        return tuple(amount for amount in (*amounts, math.fsum(amounts), whole) if amount)

    def _is_in_points(self, index: int) -> bool:
        return self.amounts.is_in_points(index, self.headings.names[index])

    def _totals(self, column: PrintedColumn, index: int, doubts: list[str]) -> tuple[PrintedTotal, ...]:
        """Every row under the risks may be the total; its label and its place say whether it claims to be."""
        totals: list[PrintedTotal] = []
        add_ons: dict[int, float] = {}
        rows = list(self.under)
        if not any(entry.role == "total" for entry in self.under):
            rows += [entry for entry in self.over if entry.role == "total"]
        for entry in rows:
            if entry.role == "add_on":
                add_ons[entry.number] = self._read(entry, index, column.heading).in_unit(column.percent).value
                continue
            claims, placed = self._claims_total(entry), self.placed[entry]
            figure = self._read(entry, index, column.heading) if claims else self.amounts.glance(entry, index)
            if figure.value and _may_be_total(entry):
                is_first_claim = claims and not any(total.is_called_total for total in totals)
                if is_first_claim and placed and placed.doubt:
                    doubts.append(f"{self.table.place(entry.number)}: {placed.doubt}")
                in_unit = figure.in_unit(percent=False) if self._is_in_points(index) else figure
                total = _total(entry, in_unit, column, claims)
                totals.append(total._replace(add_on=math.fsum(add_ons.values()), add_on_rows=tuple(add_ons)))
        return tuple(totals)

    def _claims_total(self, entry: Entry) -> bool:
        """'Totaal' above the diversification is a sum, and above the risks it may close another table."""
        if entry.role != "total" or entry not in self.under:
            return False
        later = [row.role for row in self.under[self.under.index(entry) + 1 :]]
        return "diversification" not in later or self.under[0].role == "diversification"

    def _unread_total(self, column: PrintedColumn, index: int) -> str:
        """The refusal for a column that turns out to have no total, if a line seems to hold one."""
        near = {total.row for total in column.totals if column.is_near(total.value) and not column.adds_up_to(total)}
        after_diversification = [entry for before, entry in pairwise(self.under) if before.role == "diversification"]
        is_money = not (column.percent or self._is_in_points(index))
        for entry in self.block.above[-1:] + self.block.tail:
            if is_money and entry.role == "total" and REQUIRED_RATIO.match(plain(entry.label)):
                continue
            if entry.role == "total" and self.placed.get(entry):
                is_lost = entry.number in near or (entry in self.under and self._has_leftovers(entry, index))
            else:
                is_lost = entry in self.block.tail and _seems_to_hold_total(entry)
                is_lost |= entry in after_diversification and column.is_near(self.amounts.glance(entry, index).value)
            if is_lost:
                return (
                    f"{self.table.place(entry.number)}: {quoted(entry.label or entry.line.text)} seems to hold a total,"
                    f" but none could be read for {column.heading}; put it under the risks,"
                    " with one amount in each column"
                )
        return ""

    def _has_leftovers(self, entry: Entry, index: int) -> bool:
        """Amounts that went to no column, or a word where this column's amount should be."""
        others = [piece for piece in entry.line.pieces if piece not in entry.amounts and not is_filler(piece)]
        placed = self.placed[entry]
        if placed and placed.cells[index] is None:
            others += [piece for piece in entry.amounts if piece not in placed.cells]
        if any(piece.is_amount for piece in others):
            return True
        return bool(self.grid.spans) and any(self.grid.column_of(piece) == index for piece in others)


def _ends_in_own_sum(figures: list[Figure]) -> bool:
    """If the last is the sum of the others, it is half of the sum of all."""
    values = [figure.value for figure in figures]
    return len(values) > 3 and math.isclose(2 * values[-1], sum(values), rel_tol=1e-3)


def _seems_to_hold_total(entry: Entry) -> bool:
    if entry.role == "total":
        return not entry.line.in_cells or len(entry.line.pieces) > 1
    has_figure = entry.stacked or any(piece.is_amount and not is_year(piece) for piece in entry.line.pieces)
    is_known = entry.role in ("subtotal", "provisions", "add_on", "diversification")
    return has_figure and not is_known and mentions_total(f"{entry.label} {entry.line.text}")


def _may_be_total(entry: Entry) -> bool:
    return entry.role in (None, "total", "subtotal") or (entry.role == "other" and mentions_total(entry.label))


def _total(entry: Entry, figure: Figure, column: PrintedColumn, claims: bool) -> PrintedTotal:
    words = plain(entry.label)
    is_money = not column.percent and "%" not in column.heading
    labelled_as_percent = bool(re.search("%|percentage|procent", entry.label))
    same_unit = figure.percent == column.percent and not (labelled_as_percent and is_money)
    figure = figure.in_unit(column.percent)
    # A spreadsheet drops '.0', so a whole total under buffers with decimals is as precise as they are.
    dropped_zero = figure.last_digit >= 1 > column.last_digit and not column.is_unrounded
    return PrintedTotal(
        entry.number,
        entry.label,
        abs(figure.value),
        column.last_digit if dropped_zero else max(column.last_digit, figure.last_digit),
        is_called_total=claims and same_unit,
        says_required=bool(re.search(r"vereist|required|\b(vev|scr)\b", words)),
        names_a_mix=bool(re.search(MIX, words)),
        may_hold_provisions=bool(
            re.search(r"vereiste? vermogen|required assets", words) or REQUIRED_RATIO.match(words)
        ),
    )
