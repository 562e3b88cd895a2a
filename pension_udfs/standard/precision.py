"""How precise a published column is, where its last digit overstates that."""

import math
from collections.abc import Sequence

from pension_udfs.standard.published import TOLERANCE_IN_LAST_DIGITS, PrintedColumn

_UNROUNDED_TOLERANCE = 1e-6  # of the total; as `compare` allows
_FEWEST_AMOUNTS = 4


def with_true_precision(column: PrintedColumn, columns: Sequence[PrintedColumn]) -> tuple[PrintedColumn, str]:
    """The column with its totals no more precise than its buffers, and a note if it is not plain why."""
    if column.is_unrounded:
        floor = _UNROUNDED_TOLERANCE / TOLERANCE_IN_LAST_DIGITS * max(column.buffers.values())
        return _coarsened(column, max([floor, *(_inherited(column, other) for other in columns)])), ""
    if unit := _rounded_to(column):
        note = f"'{column.heading}' is rounded to multiples of {unit:,}, which count as its last digit"
        return _coarsened(column, unit), note
    return column, ""


def _coarsened(column: PrintedColumn, digit: float) -> PrintedColumn:
    return column._replace(totals=tuple(t._replace(last_digit=max(t.last_digit, digit)) for t in column.totals))


def _inherited(column: PrintedColumn, other: PrintedColumn) -> float:
    """Percentages that were calculated from rounded amounts carry the rounding of those."""
    if other.is_unrounded or not other.size or other.first_row != column.first_row:
        return 0.0
    factor = column.size / other.size
    is_derived = all(
        math.isclose(other.buffers[risk] * factor, value, rel_tol=1e-9, abs_tol=column.last_digit)
        for risk, value in column.buffers.items()
    )
    return other.last_digit * factor if is_derived else 0.0


def _rounded_to(column: PrintedColumn) -> int:
    """As 22.623.000 is. Figures that are merely round, such as 30.000, have few digits before their zeros."""
    amounts = [value for value in column.buffers.values() if value]
    totals = [total.value for total in column.totals if total.is_called_total]
    if len(amounts) < _FEWEST_AMOUNTS or not totals:
        return 0
    for unit in (1_000, 1_000_000):
        uses_last_digit = 2 * sum(bool(value % (10 * unit)) for value in amounts) > len(amounts)
        if uses_last_digit and column.size >= 1_000 * unit and not any(value % unit for value in amounts + totals):
            return unit
    return 0
