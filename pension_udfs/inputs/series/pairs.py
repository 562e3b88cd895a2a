"""The fast path for a curve or cash flows: two columns of valid numbers, in ascending years.

It refuses nothing. Whatever it does not take is for the general reader to read or refuse.
"""

from collections.abc import Sequence

import numpy as np

from pension_udfs.cells.account import Account
from pension_udfs.cells.kinds import Quantity
from pension_udfs.cells.table import Row, Table
from pension_udfs.cells.values import HIGHEST_ERROR
from pension_udfs.numerics import Floats

Pairs = tuple[Floats, Floats]
_PLAIN_NUMBERS = frozenset({float, int})  # by exact type, which leaves out bool
_LOWEST_NUMBER = HIGHEST_ERROR + 1  # COM hands an error over as a large negative int


def plain_pairs(table: Table, time: Quantity, value: Quantity, padding: str | None = None) -> Pairs | None:
    """Rows at the end may be empty, or hold the text `padding`."""
    if not (columns := _two_columns(table.rows, padding)):
        return None
    years, values = columns
    # A NaN fails every comparison. argmin and argmax find it too, in a third of the time that min and max take.
    is_ascending = np.count_nonzero(years[1:] > years[:-1]) == len(years) - 1
    if not (is_ascending and time.low <= years[0] and years[-1] <= time.high):
        return None
    lowest, highest = values[values.argmin()], values[values.argmax()]
    if not (lowest >= value.low and lowest >= _LOWEST_NUMBER and highest <= value.high):
        return None
    table.account = Account(len(years))
    return columns


def _two_columns(rows: Sequence[Row], padding: str | None) -> Pairs | None:
    try:
        years, values = zip(*rows, strict=True)
    except ValueError:
        return None
    count = len(years)
    while count and _is_unused(years[count - 1], padding) and _is_unused(values[count - 1], padding):
        count -= 1
    years, values = years[:count], values[:count]
    if not (count and _PLAIN_NUMBERS.issuperset(map(type, years + values))):
        return None
    try:
        return np.fromiter(years, float, count), np.fromiter(values, float, count)
    except OverflowError:
        return None


def _is_unused(cell: object, padding: str | None) -> bool:
    return cell is None or (type(cell) is str and cell == padding)
