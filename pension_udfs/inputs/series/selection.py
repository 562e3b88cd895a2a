"""Of a table with several currencies or valuation dates, the part that is meant."""

import datetime
import re
from collections.abc import Collection

from pension_udfs.cells.kinds import DATE
from pension_udfs.cells.values import text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.series.grid import MOST_NAMED, Grid
from pension_udfs.inputs.vocabulary import CURRENCY_NAMES

_CURRENCY_HEADING = re.compile(r"currency|ccy|valuta|munt")


def keep_euros(grid: Grid, is_curve: bool) -> None:
    """Another currency's curve can be left aside; its payments cannot."""
    for index in grid.used():
        if not _CURRENCY_HEADING.fullmatch(grid.title(index)):
            continue
        in_euros = [CURRENCY_NAMES.find(cell) == "EUR" for cell in grid.column(index)]
        if is_curve and any(in_euros):
            grid.keep(in_euros, "another currency")
        elif not all(in_euros):
            number = grid.lines[in_euros.index(False)].number
            raise InputError(f"{grid.table.place(number, 'currency')}: is not the euro")


def keep_one_date(grid: Grid, index: int, time: int, wanted: datetime.date | None, is_curve: bool) -> None:
    days = _days(grid, index)
    if not _move_with_the_years(days, grid.texts(time), is_curve):
        chosen = choose_date(grid, set(days), wanted, is_curve)
        grid.keep((day == chosen for day in days), "another date")


def _days(grid: Grid, index: int) -> list[datetime.date]:
    """A long history repeats its dates, so each is read once."""
    by_text: dict[str, datetime.date] = {}
    for line, cell in zip(grid.lines, grid.column(index), strict=True):
        if (text := text_of(cell)) not in by_text:
            by_text[text] = grid.table.read(cell, DATE, line.number, "date")
    return [by_text[text] for text in grid.texts(index)]


def _move_with_the_years(days: list[datetime.date], times: list[str], is_curve: bool) -> bool:
    """Then they are the dates of the payments or maturities, and no valuation dates."""
    distinct_days, distinct_times = len(set(days)), len(set(times))
    each_time_has_one_day = distinct_times == len(set(zip(days, times, strict=True)))
    days_vary = distinct_days == len(days) if is_curve else distinct_days > 1
    return distinct_times > 1 and each_time_has_one_day and days_vary


def choose_date(
    grid: Grid, dates: Collection[datetime.date], wanted: datetime.date | None, is_curve: bool
) -> datetime.date:
    """Cash flows of one date are taken whatever that date is. A curve must be of the date that is wanted."""
    if wanted and wanted in dates:
        chosen = wanted
    elif len(dates) == 1 and not (wanted and is_curve):
        [chosen] = dates
    else:
        listed = ", ".join(map(str, sorted(dates)[-MOST_NAMED:]))
        problem = f"has no values for {wanted}" if wanted else "holds several dates"
        advice = f"choose with --date, or in {'PF_CURVE' if is_curve else 'PF_VALUE'}"
        raise InputError(f"{grid.table.name}: {problem}; {advice} (the latest are {listed})")
    note = f"{grid.table.name}: took the values of {chosen}"
    if note not in grid.table.notes:
        grid.table.notes.append(note)
    return chosen
