"""Rows that were left aside as totals, held against the rows that were read."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from pension_udfs.cells.account import TOTAL, is_about, unexplained_total
from pension_udfs.cells.kinds import SIGNED
from pension_udfs.cells.table import Row, Table, cell_at
from pension_udfs.cells.values import plain, text_of
from pension_udfs.inputs.records import Record, is_total

Values = Mapping[int, float]  # by row number
Rows = Sequence[tuple[int, Record]]


class TotalRow(NamedTuple):
    number: int
    cells: Row
    label: str
    amount: float

    @property
    def subject(self) -> str:
        """The words after 'total'."""
        return plain(self.label).removeprefix("grand ").removeprefix("sub ").partition(" ")[2]

    def sums_its_neighbours(self, values: Values) -> bool:
        """Whether some run of the rows just above it, or just below it, adds up to it."""
        above = [value for row, value in reversed(list(values.items())) if row < self.number]
        below = [value for row, value in values.items() if row > self.number]
        runs = (run for side in (above, below) for run in enumerate(accumulate(side), 1))
        return any(is_about(self.amount, total, count) for count, total in runs)


def values_of(rows: Rows) -> Values:
    return {number: record["value"] for number, record in rows}


def total_rows(table: Table, value_column: int) -> list[TotalRow]:
    """Those that have an amount."""
    found = []
    for number in table.account.rows_aside_as(TOTAL):
        cells = table.rows[number - table.first_row]
        if table.holds(amount := cell_at(cells, value_column), SIGNED):
            label = text_of(next(filter(is_total, cells)))
            found.append(TotalRow(number, cells, label, table.read(amount, SIGNED, number)))
    return found


def notes_on_totals(table: Table, totals: list[TotalRow], values: Values) -> list[str]:
    """Empty if a grand total, or the subtotals together, bear out the rows."""
    printed = {total.number: total.amount for total in totals}
    return unexplained_total(table.name, printed, sum(values.values()), len(values))
