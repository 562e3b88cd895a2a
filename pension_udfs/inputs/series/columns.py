"""Which column of a grid holds the years and which the values. Where that is not certain, it is refused."""

import datetime
import re
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

from pension_udfs.cells.kinds import DATE, SIGNED
from pension_udfs.cells.numbers import spell_out
from pension_udfs.cells.table import cell_at
from pension_udfs.cells.terms import date_in, is_calendar_year, is_term
from pension_udfs.cells.values import is_blank, quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.records import is_total
from pension_udfs.inputs.remarks import foreign_currency_in
from pension_udfs.inputs.series.grid import DATE_WORDS, NOT_SPOT, VALUE_WORDS, Grid, is_data, names_time
from pension_udfs.inputs.vocabulary import CURRENCY_NAMES

_EIOPA_CODE = re.compile(r"[a-z]{2,3} (\d\d?) (\d\d?) (\d{4}) (swp|gov|gvt|ois|pee)\b")
_CURRENCY_HEADING = re.compile(r"currency|ccy|valuta|munt")
_NOT_PAYMENTS = re.compile(
    r"contante|present value|\b(cw|n?pv|df)\b|(?<!un)discount|(?<!niet )(?<!on)(verdisconteerd|gedisconteerd)"
    r"|\bdis[ck]ont|cumul"
)
_MOST_NAMED = 6


class Columns(NamedTuple):
    time: int | None  # None if one column stands for years 1, 2, 3...
    value: int
    dated: bool = False  # the times are dates


def columns_of(grid: Grid, date: datetime.date | None, is_curve: bool) -> Columns:
    """Also leaves aside the lines of other dates than `date`."""
    used = grid.used()
    _refuse_empty_column(grid, used)
    if len(used) == 1:
        return Columns(None, used[0])
    dates = [index for index in used if _holds_dates(grid, index)]
    others = _figures(grid, [index for index in used if index not in dates], bool(dates))
    time = _time_column(grid, others, bool(dates))
    values = [index for index in others if index != time]
    _one_currency(grid, is_curve)
    if time is None:
        if is_curve or len(dates) != 1:
            raise _unclear(grid, used, "no column is headed as years or maturities")
        return Columns(dates[0], _value_column(grid, values, date, is_curve), dated=True)
    for index in dates:
        _one_date(grid, index, time, date, is_curve)
    return Columns(time, _value_column(grid, values, date, is_curve))


def _unclear(grid: Grid, columns: Collection[int], detail: str = "") -> InputError:
    names = [quoted(grid.heading(index)) for index in columns if grid.title(index)]
    listed = f" ({', '.join(names[:_MOST_NAMED])}{', ...' * (len(names) > _MOST_NAMED)})" if names else ""
    problem = f"needs one column of years and one of values, and has {len(grid.used())} columns{listed}"
    return InputError(f"{grid.table.name}: {problem}{'; ' * bool(detail)}{detail}")


def _refuse_empty_column(grid: Grid, used: list[int]) -> None:
    """With one of the two columns empty, the other would pass for the values of years 1, 2, 3..."""
    place, first = grid.table.place(grid.lines[0].number), grid.lines[0].cells
    headed = [index for index in range(len(grid.headings[-1].cells)) if grid.title(index)] if grid.headings else []
    if any(names_time(grid.title(index)) for index in headed if index not in used and index < used[-1]):
        raise InputError(f"{place}: has values, but no years")
    if len(used) > 1:
        return
    title = grid.title(used[0])
    cells = grid.column(used[0])
    is_time = names_time(title) and (len(headed) > 1 or len(title.split()) == 1 or title.startswith("looptijd"))
    if is_time or (len(grid.lines) > 2 and is_calendar_year(cells[0]) and _counts_up(cells)):
        raise InputError(f"{place}: has years, but no values")
    if (len(first) > 1 and len(headed) > 1) or (len(first) == 2 and headed != used):
        raise InputError(f"{place}: is empty in one of its two columns")


def _counts_up(cells: list[object]) -> bool:
    texts = list(map(text_of, cells))
    return texts[0].isdecimal() and texts == [str(int(texts[0]) + step) for step in range(len(texts))]


def _holds_dates(grid: Grid, index: int) -> bool:
    """A day number counts only under a heading that says so, and 'payment date' is no heading of values."""
    first = next((cell for cell in grid.column(index) if not is_blank(cell)), None)
    return bool(date_in(first)) and (not is_data(first) or bool(DATE_WORDS.search(grid.title(index))))


def _figures(grid: Grid, columns: list[int], has_dates: bool) -> list[int]:
    """Without columns of remarks, and without calendar years where dates or a count of years say more."""
    if len(columns) + has_dates > 2:
        columns = [index for index in columns if any(map(is_data, grid.column(index)))]
    times = [index for index in columns if names_time(grid.title(index))]
    if times and len(columns) > 2 and not grid.title(columns[0]) and _counts_up(grid.column(columns[0])):
        columns = columns[1:]  # the row numbers that a program wrote
    calendar = [index for index in times if all(map(is_calendar_year, grid.column(index)))]
    if calendar and not has_dates:
        _refuse_restarting(grid, calendar[0], [index for index in columns if index not in calendar])
    return [index for index in columns if index not in calendar] if has_dates or times != calendar else columns


def _refuse_restarting(grid: Grid, calendar: int, others: list[int]) -> None:
    """Months that start again in each calendar year do not count from the valuation date."""
    for index in (index for index in others if names_time(grid.title(index))):
        times, years = (list(map(text_of, grid.column(at))) for at in (index, calendar))
        if len(set(zip(times, years, strict=True))) > len(set(times)):
            headings = f"{quoted(grid.heading(index))} starts again in each {quoted(grid.heading(calendar))}"
            raise InputError(f"{grid.table.name}: {headings}; give dates, or count on from the valuation date")


def _time_column(grid: Grid, candidates: list[int], has_dates: bool) -> int | None:
    with_units = [index for index in candidates if all(map(is_term, grid.column(index)))]
    if named := with_units or [index for index in candidates if names_time(grid.title(index))]:
        return named[0]
    if len(candidates) < 2:
        return None if has_dates or not candidates else candidates[0]
    # Nothing names the years. The first column can stand for them, unless it looks like values itself.
    first = candidates[0]
    if all(date_in(grid.heading(index)) for index in candidates):
        return None
    # A lone cell above the first column is the title of the table, not its heading.
    is_headed = all(grid.title(index) for index in candidates[:2])
    if (has_dates or is_headed) and not all(map(_is_round, grid.column(first))):
        return None
    if is_headed and _names_values(grid.title(first)) and not _steps_by_one(grid.column(first)):
        return None
    return first


def _steps_by_one(cells: list[object]) -> bool:
    """As years do, from 1 or less, whatever stands above them."""
    years = [written.value for cell in cells if (written := spell_out(text_of(cell)))]
    return len(years) > 1 and years[0] <= 1 and all(b == a + 1 for a, b in pairwise(years))


def _is_round(cell: object) -> bool:
    """A whole number of quarters, as times are and rates and amounts seldom all are."""
    return not is_data(cell) or is_term(cell) or bool(re.fullmatch(r"\d{1,4}([.,](|25|5|75)0*)?", text_of(cell)))


def _names_values(title: str) -> bool:
    return bool(VALUE_WORDS.search(title) or CURRENCY_NAMES.find(title)) and not re.search(
        "year|jaar|term|loopt", title
    )


def _one_currency(grid: Grid, is_curve: bool) -> None:
    for index in (index for index in grid.used() if _CURRENCY_HEADING.fullmatch(grid.title(index))):
        in_euros = [CURRENCY_NAMES.find(cell) == "EUR" for cell in grid.column(index)]
        if is_curve and any(in_euros):
            grid.keep(in_euros, "another currency")
        elif not all(in_euros):
            number = grid.lines[in_euros.index(False)].number
            raise InputError(f"{grid.table.place(number, 'currency')}: is not the euro")


def _one_date(grid: Grid, index: int, time: int, wanted: datetime.date | None, is_curve: bool) -> None:
    """Keep the lines of one valuation date. Dates that move with the years are those of the payments instead."""
    cells, times = grid.column(index), list(map(text_of, grid.column(time)))
    numbers = {text_of(cell): (cell, line.number) for cell, line in zip(cells[::-1], grid.lines[::-1], strict=True)}
    by_text = {text: grid.table.read(cell, DATE, number, "date") for text, (cell, number) in numbers.items()}
    days = [by_text[text_of(cell)] for cell in cells]
    each_time_has_its_date = len(set(times)) == len(set(zip(days, times, strict=True)))
    dates_vary = len(set(days)) == len(days) if is_curve else len(set(days)) > 1
    if len(set(times)) > 1 and each_time_has_its_date and dates_vary:
        return
    chosen = _choose(grid, set(days), wanted, is_curve)
    grid.keep((day == chosen for day in days), "another date")


def _choose(
    grid: Grid, dates: Collection[datetime.date], wanted: datetime.date | None, is_curve: bool
) -> datetime.date:
    table = grid.table
    if wanted in dates or (len(dates) == 1 and not (wanted and is_curve)):
        chosen = wanted if wanted and wanted in dates else min(dates)
        if (note := f"{table.name}: took the values of {chosen}") not in table.notes:
            table.notes.append(note)
        return chosen
    listed = ", ".join(map(str, sorted(dates)[-_MOST_NAMED:]))
    problem = f"has no values for {wanted}" if wanted else "holds several dates"
    function = "PF_CURVE" if is_curve else "PF_VALUE"
    raise InputError(f"{table.name}: {problem}; choose with --date, or in {function} (the latest are {listed})")


def _value_column(grid: Grid, values: list[int], date: datetime.date | None, is_curve: bool) -> int:
    dates = {index: day for index in values if (day := _date_above(grid, index))}
    if values and len(dates) == len(values):
        chosen = _choose(grid, set(dates.values()), date, is_curve)
        values = [index for index in values if dates[index] == chosen]
    if not values:
        raise InputError(f"{grid.table.place(grid.lines[0].number)}: has years, but no values")
    narrowed = _zero_rates(grid, values) if is_curve else _totals(grid, _payments(grid, values))
    if len(narrowed) != 1:
        raise _unclear(grid, values, "keep the one that is meant")
    if (code := foreign_currency_in(grid.heading(narrowed[0]))) and "eur" not in grid.title(narrowed[0]):
        raise InputError(f"{grid.table.name}: column {quoted(grid.heading(narrowed[0]))} is for {code}, not the euro")
    if len(values) > 1:
        name = next(cell for line in grid.headings[-2:] if not is_blank(cell := cell_at(line.cells, narrowed[0])))
        grid.table.notes.append(f"{grid.table.name}: took the column {quoted(name)}, of {len(values)} with values")
    return narrowed[0]


def _date_above(grid: Grid, index: int) -> datetime.date | None:
    for title in grid.all_titles(index):
        if code := _EIOPA_CODE.match(title):
            return date_in("-".join(code.groups()[:3]))
    return date_in(grid.heading(index))


def _zero_rates(grid: Grid, values: list[int]) -> list[int]:
    """Of several columns: the euro's, or the one of zero rates beside forwards and discount factors."""
    rates = [index for index in values if not NOT_SPOT.search(grid.title(index))]
    if not rates:
        raise InputError(f"{grid.table.name}: column {quoted(grid.heading(values[0]))} does not hold zero rates")
    euro = [index for index in rates if any(CURRENCY_NAMES.find(title) == "EUR" for title in grid.all_titles(index))]
    return euro or [index for index in rates if re.search(r"zero|spot", grid.title(index))] or rates


def _payments(grid: Grid, values: list[int]) -> list[int]:
    """Without present values, which would be discounted twice, and without running totals."""
    payments = [index for index in values if not _NOT_PAYMENTS.search(grid.title(index))]
    if not payments:
        heading = quoted(grid.heading(values[0]))
        raise InputError(f"{grid.table.name}: column {heading} does not hold each year's payments before discounting")
    return payments


def _totals(grid: Grid, values: list[int]) -> list[int]:
    """Of several columns of amounts: the one headed as their total, if it is."""
    totals = [index for index in values if is_total(grid.heading(index))]
    if len(totals) != 1 or len(values) == 1:
        return values
    for number, cells in grid.lines:
        amounts = {i: grid.table.read(cell_at(cells, i), SIGNED, number, text_of(grid.heading(i))) for i in values}
        total = amounts.pop(totals[0])
        if abs(sum(amounts.values()) - total) > min(len(amounts), 0.01 * abs(total) + 1e-9):
            raise InputError(f"{grid.table.place(number)}: the total is not the sum of the other columns; keep one")
    return totals
