"""Of several columns of figures, the one that holds the zero rates or the payments."""

import datetime
import re

from pension_udfs.cells.kinds import SIGNED
from pension_udfs.cells.table import cell_at, filled_cells
from pension_udfs.cells.terms import date_in
from pension_udfs.cells.values import quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.records import is_total
from pension_udfs.inputs.remarks import foreign_currency_in
from pension_udfs.inputs.series.grid import Grid, Line
from pension_udfs.inputs.series.selection import choose_date
from pension_udfs.inputs.series.words import NOT_SPOT
from pension_udfs.inputs.vocabulary import CURRENCY_NAMES

_EIOPA_CODE = re.compile(r"[a-z]{2,3} (?P<day>\d\d?) (?P<month>\d\d?) (?P<year>\d{4}) (swp|gov|gvt|ois|pee)\b")
_SPOT = re.compile(r"zero|spot")
_NOT_PAYMENTS = re.compile(
    r"contante|present value|\b(cw|n?pv|df)\b|(?<!un)discount|(?<!niet )(?<!on)(verdisconteerd|gedisconteerd)"
    r"|\bdis[ck]ont|cumul"
)
_MOST_ROUNDING = 0.01  # of a total


def value_column(grid: Grid, columns: list[int], date: datetime.date | None, is_curve: bool) -> int:
    if not columns:
        raise grid.refusal_at_first_line("has years, but no values")
    columns = _of_one_date(grid, columns, date, is_curve)
    fitting = _zero_rates(grid, columns) if is_curve else _total_if_any(grid, _payments(grid, columns))
    if len(fitting) != 1:
        raise grid.unclear(columns, "keep the one that is meant")
    [chosen] = fitting
    _refuse_foreign(grid, chosen)
    if len(columns) > 1:
        _note_choice(grid, chosen, columns)
    return chosen


def _note_choice(grid: Grid, chosen: int, columns: list[int]) -> None:
    """A column without a heading is only what is left over, and could hold anything."""
    names = filled_cells([cell_at(line.cells, chosen) for line in grid.headings[-2:]])
    if not names:
        raise grid.unclear(columns, "give the one that is meant a heading")
    grid.table.notes.append(f"{grid.table.name}: took the column {quoted(names[0])}, of {len(columns)} with values")


def _of_one_date(grid: Grid, columns: list[int], wanted: datetime.date | None, is_curve: bool) -> list[int]:
    """All of them, unless each has a date above it."""
    dates = {index: day for index in columns if (day := _date_above(grid, index))}
    if len(dates) < len(columns):
        return columns
    chosen = choose_date(grid, set(dates.values()), wanted, is_curve)
    return [index for index in columns if dates[index] == chosen]


def _date_above(grid: Grid, index: int) -> datetime.date | None:
    for title in grid.all_titles(index):
        if code := _EIOPA_CODE.match(title):
            return date_in(f"{code['day']}-{code['month']}-{code['year']}")
    return date_in(grid.heading(index))


def _refuse_foreign(grid: Grid, index: int) -> None:
    heading = grid.heading(index)
    if (code := foreign_currency_in(heading)) and "eur" not in grid.title(index):
        raise InputError(f"{grid.table.name}: column {quoted(heading)} is for {code}, not the euro")


def _zero_rates(grid: Grid, columns: list[int]) -> list[int]:
    """The euro's, or else those that are called zero rates, and never forwards or discount factors."""
    rates = [index for index in columns if not NOT_SPOT.search(grid.title(index))]
    if not rates:
        raise InputError(f"{grid.table.name}: column {quoted(grid.heading(columns[0]))} does not hold zero rates")
    euro = [index for index in rates if "EUR" in map(CURRENCY_NAMES.find, grid.all_titles(index))]
    called_zero = [index for index in rates if _SPOT.search(grid.title(index))]
    return euro or called_zero or rates


def _payments(grid: Grid, columns: list[int]) -> list[int]:
    """Without present values, which would be discounted twice, and without running totals."""
    payments = [index for index in columns if not _NOT_PAYMENTS.search(grid.title(index))]
    if not payments:
        heading = quoted(grid.heading(columns[0]))
        raise InputError(f"{grid.table.name}: column {heading} does not hold each year's payments before discounting")
    return payments


def _total_if_any(grid: Grid, columns: list[int]) -> list[int]:
    totals = [index for index in columns if is_total(grid.heading(index))]
    if len(totals) != 1 or len(columns) == 1:
        return columns
    for line in grid.lines:
        _check_total(grid, line, columns, totals[0])
    return totals


def _check_total(grid: Grid, line: Line, columns: list[int], total_column: int) -> None:
    """Rounding may leave one unit for each part."""

    def amount(index: int) -> float:
        return grid.table.read(cell_at(line.cells, index), SIGNED, line.number, text_of(grid.heading(index)))

    parts = {index: amount(index) for index in columns}
    total = parts.pop(total_column)
    allowed = min(len(parts), _MOST_ROUNDING * abs(total) + 1e-9)
    if abs(sum(parts.values()) - total) > allowed:
        raise InputError(f"{grid.table.place(line.number)}: the total is not the sum of the other columns; keep one")
