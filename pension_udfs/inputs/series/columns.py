"""Which column of a grid holds the years and which the values. Where that is not certain, it is refused."""

import datetime
import re
from typing import NamedTuple

from pension_udfs.cells.numbers import spell_out
from pension_udfs.cells.terms import date_in, is_calendar_year, is_term
from pension_udfs.cells.values import is_blank, quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.series.grid import Grid, count_years, has_data, is_data
from pension_udfs.inputs.series.selection import keep_euros, keep_one_date
from pension_udfs.inputs.series.values import value_column
from pension_udfs.inputs.series.words import DATE_WORDS, VALUE_WORDS, names_time
from pension_udfs.inputs.vocabulary import CURRENCY_NAMES

_WHOLE_QUARTERS = re.compile(r"\d{1,4}([.,](|25|5|75)0*)?")
_HINTS_AT_TIME = re.compile("year|jaar|term|loopt")


class Columns(NamedTuple):
    time: int | None  # None if one column stands for years 1, 2, 3...
    value: int
    dated: bool = False  # the times are dates


def columns_of(grid: Grid, date: datetime.date | None, is_curve: bool) -> Columns:
    """Also leaves aside the lines of other dates than `date`."""
    used = grid.used()
    _refuse_empty_years(grid, used)
    if len(used) == 1:
        _refuse_half_a_table(grid, used[0])
        return Columns(None, used[0])
    dates = [index for index in used if _holds_dates(grid, index)]
    figures = _figures(grid, [index for index in used if index not in dates], bool(dates))
    time = _time_column(grid, figures, bool(dates))
    values = [index for index in figures if index != time]
    keep_euros(grid, is_curve)
    if time is None:
        if is_curve or len(dates) != 1:
            raise grid.unclear(used, "no column is headed as years or maturities")
        return Columns(dates[0], value_column(grid, values, date, is_curve), dated=True)
    for index in dates:
        keep_one_date(grid, index, time, date, is_curve)
    return Columns(time, value_column(grid, values, date, is_curve))


def _refuse_empty_years(grid: Grid, used: list[int]) -> None:
    empty = [index for index in grid.headed() if index not in used and index < used[-1]]
    if any(names_time(grid.title(index)) for index in empty):
        raise grid.refusal_at_first_line("has values, but no years")


def _refuse_half_a_table(grid: Grid, only: int) -> None:
    """With one of the two columns empty, the other would pass for the values of years 1, 2, 3..."""
    title, headed = grid.title(only), grid.headed()
    # Alone above its column, 'Projection for the years to come' is a title of values.
    is_heading = len(headed) > 1 or len(title.split()) == 1 or title.startswith("looptijd")
    are_calendar_years = len(grid.lines) > 2 and is_calendar_year(grid.column(only)[0]) and _counts_up(grid, only)
    if (names_time(title) and is_heading) or are_calendar_years:
        raise grid.refusal_at_first_line("has years, but no values")
    width = len(grid.lines[0].cells)
    if (width > 1 and len(headed) > 1) or (width == 2 and headed != [only]):
        raise grid.refusal_at_first_line("is empty in one of its two columns")


def _counts_up(grid: Grid, index: int) -> bool:
    texts = grid.texts(index)
    return texts[0].isdecimal() and texts == [str(int(texts[0]) + step) for step in range(len(texts))]


def _holds_dates(grid: Grid, index: int) -> bool:
    """A day number counts only under a heading that says so, and 'payment date' is no heading of values."""
    first = next((cell for cell in grid.column(index) if not is_blank(cell)), None)
    return bool(date_in(first)) and (not is_data(first) or bool(DATE_WORDS.search(grid.title(index))))


def _figures(grid: Grid, columns: list[int], has_dates: bool) -> list[int]:
    """Without remarks and row numbers, and without calendar years where dates or a count of years say more."""
    if len(columns) + has_dates > 2:
        columns = [index for index in columns if has_data(grid.column(index))]
    times = [index for index in columns if names_time(grid.title(index))]
    if times and len(columns) > 2 and _holds_row_numbers(grid, columns[0]):
        columns = columns[1:]
    calendar = [index for index in times if all(map(is_calendar_year, grid.column(index)))]
    counted = [index for index in times if index not in calendar]
    if calendar and not has_dates:
        _refuse_restarting(grid, calendar[0], counted)
    if has_dates or counted:
        return [index for index in columns if index not in calendar]
    return columns


def _holds_row_numbers(grid: Grid, index: int) -> bool:
    """As a program writes them, without a heading."""
    return not grid.title(index) and _counts_up(grid, index)


def _refuse_restarting(grid: Grid, calendar: int, counted: list[int]) -> None:
    """Months that start again in each calendar year do not count from the valuation date."""
    for index in counted:
        times = grid.texts(index)
        moments = set(zip(times, grid.texts(calendar), strict=True))
        if len(moments) > len(set(times)):
            headings = f"{quoted(grid.heading(index))} starts again in each {quoted(grid.heading(calendar))}"
            raise InputError(f"{grid.table.name}: {headings}; give dates, or count on from the valuation date")


def _time_column(grid: Grid, candidates: list[int], has_dates: bool) -> int | None:
    with_units = [index for index in candidates if all(map(is_term, grid.column(index)))]
    named = [index for index in candidates if names_time(grid.title(index))]
    if certain := with_units or named:
        return certain[0]
    if not candidates:
        return None
    if len(candidates) == 1:
        return None if has_dates else candidates[0]
    return None if _first_holds_values(grid, candidates, has_dates) else candidates[0]


def _first_holds_values(grid: Grid, candidates: list[int], has_dates: bool) -> bool:
    """Where nothing names the years, the first column stands for them unless this is so."""
    if all(date_in(grid.heading(index)) for index in candidates):
        return True
    first = candidates[0]
    cells = grid.column(first)
    # A lone cell above the first column is the title of the table, not its heading.
    is_headed = all(grid.title(index) for index in candidates[:2])
    if (has_dates or is_headed) and not all(map(_is_round, cells)):
        return True
    return is_headed and _names_values(grid.title(first)) and not _steps_by_one(cells)


def _steps_by_one(cells: list[object]) -> bool:
    """As years do, whatever stands above them."""
    numbers = [written.value for cell in cells if (written := spell_out(text_of(cell)))]
    return len(numbers) > 1 and count_years(numbers)


def _is_round(cell: object) -> bool:
    """A whole number of quarters, as times are and rates and amounts seldom all are."""
    return not is_data(cell) or is_term(cell) or bool(_WHOLE_QUARTERS.fullmatch(text_of(cell)))


def _names_values(title: str) -> bool:
    if _HINTS_AT_TIME.search(title):
        return False
    return bool(VALUE_WORDS.search(title) or CURRENCY_NAMES.find(title))
