"""Zero curves and cash flows: rows of years and value."""

import datetime
import math
import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pension_udfs.cells.account import Account, unexplained_total
from pension_udfs.cells.kinds import MATURITY, RATE, SIGNED, YEARS, Kind, Quantity
from pension_udfs.cells.table import Table, as_table, cell_at, filled_cells
from pension_udfs.cells.terms import PaymentDate, Term, date_in, is_term
from pension_udfs.cells.values import is_blank, plain, quoted, text_of
from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.remarks import (
    footnotes,
    names_percentages,
    names_shorter_period,
    rows_above,
    scale_notes,
    texts_above,
)
from pension_udfs.inputs.series.columns import Columns, columns_of
from pension_udfs.inputs.series.grid import Grid
from pension_udfs.inputs.series.layouts import grid_of
from pension_udfs.inputs.series.pairs import plain_pairs
from pension_udfs.inputs.totals import total_rows
from pension_udfs.liabilities.curve import NO_FLOWS, Curve, Flows

HIGHEST_USUAL_RATE = 0.12
_ANY_RATE = Quantity(-25, 25, fraction=True)
_CONTINUOUS = re.compile(
    r"SV_C_YM|\bcont(\.|inuous|inuously)?[ -]comp|\bcontinue? (samengesteld|rente|oprent|interest)"
    r"|\(cont(\.|inu|inue|inuous)?\)|compounding\W+continuous|continuous (zero|spot|rate)",
    re.IGNORECASE,
)
_OTHER_COMPOUNDING = re.compile(
    r"(semi[ -]?annual|quarterly|monthly)(ly)? compound\w*|compound\w+\W+semi[ -]?annual|halfjaarlijks samengesteld",
    re.IGNORECASE,
)
_FORWARD_OR_PAR = re.compile(r"(?<!ultimate )\bforward|\bpar (swap|rate|yield|rente|curve)")
_DATE_IN_WORDS = re.compile(r"\b(\d\d?[-/. ](\d\d?|[a-zA-Z]{3,9})[-/. ]\d{4}|\d{4}-\d\d-\d\d)\b")
# How many make a year; 0 where that would take a day count.
_STEPS = {1: r"year|jaar|jaren", 4: r"kwarta|quarter", 12: r"month|maand|\bmnd\b", 0: r"\b(days?|dagen|weeks?|weken)\b"}
_MORE_OFTEN = re.compile(r"maandelijks|monthly|quarterly|per (maand|month|kwartaal|quarter)\b")
_YEAR_ZERO = re.compile(r"0([.,]0+)? ?[a-zA-Z]*")
_ROWS_WITH_REMARKS = 60


class _Point(NamedTuple):
    number: int
    years: float
    value: float
    is_bare: bool  # written without a % sign


def _layout(table: Table, date: datetime.date | None, is_curve: bool) -> tuple[Grid, Columns] | None:
    """None if the table is empty."""
    table.account = Account()
    grid = grid_of(table)
    if grid.lines:
        return grid, columns_of(grid, date, is_curve)
    if grid.headings:
        heading = next(cell for cell in grid.headings[-1].cells if not is_blank(cell))
        raise InputError(f"{table.name}: {quoted(heading)} has no {'zero rates' if is_curve else 'numbers'} below it")
    return None


def _time_kind(grid: Grid, columns: Columns, date: datetime.date | None) -> Kind[float]:
    if not columns.dated:
        return Term(YEARS, 1 if columns.time is None else _steps_in_a_year(grid, columns.time))
    if date is None:
        raise InputError(f"{grid.table.name}: dates need the valuation date (--date, or in PF_VALUE); or give years")
    grid.table.notes.append(f"{grid.table.name}: dates are read day first, and years counted from {date}")
    return PaymentDate(date)


def _steps_in_a_year(grid: Grid, column: int) -> int:
    if all(map(is_term, grid.column(column))):
        return 1
    named = [steps for steps, words in _STEPS.items() if re.search(words, grid.title(column))]
    if len(named) > 1 or 0 in named:
        heading = quoted(grid.heading(column))
        raise InputError(f"{grid.table.name}: {heading} must count in just one of years, quarters or months")
    return named[0] if named else 1


def _refuse_shorter_steps(grid: Grid, columns: Columns) -> None:
    """Where no heading names their unit, the rows count as years."""
    if columns.time is not None:
        has_unit = any(re.search(words, grid.title(columns.time)) for words in _STEPS.values())
        if columns.dated or has_unit or all(map(is_term, grid.column(columns.time))):
            return
    for text in (text_of(cell) for line in grid.headings for cell in line.cells):
        if _MORE_OFTEN.search(plain(text)) or names_shorter_period(text):
            raise InputError(f"{grid.table.name}: says {quoted(text)}; give a column of months, years or dates")


def _points(grid: Grid, columns: Columns, time: Kind[float], value: Quantity) -> list[_Point]:
    table, problems, points = grid.table, Problems(), []
    start = grid.lines[0].number if grid.headings else table.first_row
    for position, (number, cells) in enumerate(grid.lines):
        if columns.time is None and number != start + position:
            raise InputError(f"{table.place(start + position)}: is empty, and one column stands for years 1, 2, 3...")
        when = position + 1 if columns.time is None else cell_at(cells, columns.time)
        cell = cell_at(cells, columns.value)
        try:
            years = table.read(when, time, number, "date" if columns.dated else "years")
            points.append(_Point(number, years, table.read(cell, value, number), "%" not in text_of(cell)))
        except InputError as error:
            problems.add(str(error))
    problems.raise_any()
    table.account.read = len({point.number for point in points})
    return points


def read_flows(value: object, name: str, date: datetime.date | None = None) -> Flows:
    """`date` is the valuation date, for flows that are given by date."""
    table = as_table(value, name)
    if pairs := plain_pairs(table, YEARS, SIGNED):
        return Flows(*pairs)
    if not (layout := _layout(table, date, is_curve=False)):
        return NO_FLOWS
    grid, columns = layout
    _refuse_shorter_steps(grid, columns)
    points = _points(grid, columns, _time_kind(grid, columns, date), SIGNED)
    table.notes += _remarks_on_flows(grid, columns, points)
    return Flows.of((point.years, point.value) for point in points)


def _remarks_on_flows(grid: Grid, columns: Columns, points: list[_Point]) -> list[str]:
    table = grid.table
    printed = {total.number: total.amount for total in total_rows(table, columns.value)}
    remarks = unexplained_total(table.name, printed, sum(point.value for point in points), len(points))
    if len({point.years for point in points}) < len(points):
        remarks.append(f"{table.name}: several rows have the same time, and their amounts are added")
    return remarks + scale_notes(table, [text_of(cell) for line in grid.headings for cell in line.cells])


def read_curve(
    value: object,
    name: str = "curve",
    date: datetime.date | None = None,
    rates: str = "fraction",
    compounding: str | None = None,
) -> Curve | None:
    """`rates` is 'fraction', 'percent', or 'auto' to tell from their size and note the outcome in the table.

    `compounding` is 'annual' or 'continuous'; by default it is annual, unless the table says otherwise.
    """
    table = as_table(value, name)
    table.disregard_decimal()  # no rate or maturity has a thousands separator
    is_as_written = rates == "fraction" and compounding is None
    # The formulas that fill the assets' curve give empty text in the rows that it does not use.
    if is_as_written and (pairs := plain_pairs(table, MATURITY, RATE, padding="")):
        return Curve(*pairs)
    if not (layout := _layout(table, date, is_curve=True)):
        return None
    points = _curve_points(*layout, RATE if rates == "fraction" else _ANY_RATE)
    _check_titles(*layout, date)
    if rates == "auto":
        sizes = [abs(point.value) for point in points if point.is_bare]
        rates = _unit(table, sizes, _said_of_percentages(*layout))
    continuous = _is_continuous(table, compounding)
    by_maturity: dict[float, tuple[int, float]] = {}
    for number, years, rate, is_bare in points:
        if years in by_maturity:
            raise InputError(f"{table.name}: maturity {years:g} stands in rows {by_maturity[years][0]} and {number}")
        fraction = table.read(rate / 100 if rates == "percent" and is_bare else rate, RATE, number)
        by_maturity[years] = number, math.expm1(fraction) if continuous else fraction
    ordered = sorted(by_maturity)
    return Curve(np.array(ordered, dtype=float), np.array([by_maturity[years][1] for years in ordered]))


def _curve_points(grid: Grid, columns: Columns, rate: Quantity) -> list[_Point]:
    table, term = grid.table, _time_kind(grid, columns, None)
    if columns.time is not None and len(grid.lines) > 1:
        # Nothing is discounted over no time, so whatever stands at year 0 is of no use.
        after_today = [not _YEAR_ZERO.fullmatch(text_of(cell)) for cell in grid.column(columns.time)]
        grid.keep(after_today, "year 0")
    points = _points(grid, columns, term, rate) if grid.lines else []
    if not points:
        raise InputError(f"{table.name}: has no maturity above 0")
    for point in points:
        table.read(point.years, MATURITY, point.number, "years")
    if columns.time is None and len(points) > 2 and all(point.value == point.years for point in points):
        raise InputError(f"{table.place(points[0].number)}: has years, but no values")
    return points


def _check_titles(grid: Grid, columns: Columns, date: datetime.date | None) -> None:
    """The title may be all that says which rates these are, and of when."""
    table = grid.table
    if not grid.headings:
        return
    titles = texts_above(table, grid.headings[-1].number)
    words = plain(" ".join([*titles, grid.title(columns.value)]))
    other_rates = [title for title in titles if _FORWARD_OR_PAR.search(plain(title))]
    if other_rates and not re.search(r"zero|spot|\bufr\b|termijnstructuur", words):
        raise InputError(f"{table.name}: says {quoted(other_rates[0])}; if these are zero rates, head their column so")
    days = {day for title in titles for found in _DATE_IN_WORDS.finditer(title) if (day := date_in(found[0]))}
    is_dated = any("took the values of" in note for note in table.notes)
    if date and days and date not in days and not is_dated:
        table.notes.append(f"{table.name}: its title has the date {max(days)}, and the valuation date is {date}")


def _is_continuous(table: Table, stated: str | None) -> bool:
    remarks = " ".join(cell for row in table.rows[:_ROWS_WITH_REMARKS] for cell in row if isinstance(cell, str))
    if stated is None and (other := _OTHER_COMPOUNDING.search(remarks)):
        raise InputError(f"{table.name}: says {quoted(other[0])}; give rates that are compounded annually")
    continuous = stated == "continuous" or (stated is None and bool(_CONTINUOUS.search(remarks)))
    if continuous:
        table.notes.append(f"{table.name}: its continuously compounded rates were converted to annual ones")
    elif stated is None and re.search(r"\bSR_\d", remarks):
        table.notes.append(
            f"{table.name}: rates taken as compounded annually; for the ECB's own, give --compounding continuous"
        )
    return continuous


def _said_of_percentages(grid: Grid, columns: Columns) -> str | None:
    """A title, heading or footnote that calls the rates percentages. Another column's heading does not count."""
    table = grid.table
    if not any(isinstance(cell, str) for cell in grid.column(columns.value)):
        return None  # a spreadsheet stores 3% as 0.03
    header = grid.headings[-1].cells if grid.headings else ()
    texts = footnotes(table)
    for row in rows_above(table, grid.lines[0].number):
        heads_columns = row == header and len(filled_cells(row)) > 1
        texts += [text_of(grid.heading(columns.value))] if heads_columns else map(text_of, row)
    return next(filter(names_percentages, texts), None)


def _unit(table: Table, sizes: list[float], said_of_percentages: str | None) -> str:
    if len(sizes) > 2 and 0.9 < sizes[0] <= 1 and all(a > b for a, b in pairwise(sizes)):
        raise InputError(f"{table.name}: these look like discount factors; give zero rates, or --rates percent")
    if max(sizes, default=0) <= HIGHEST_USUAL_RATE:
        if said_of_percentages and any(sizes):
            raise InputError(
                f"{table.name}: says {quoted(said_of_percentages)}, but its rates are as small as fractions;"
                " give --rates fraction or percent"
            )
        unit = "fraction"
    elif max(sizes) > RATE.high and np.median(sizes) > HIGHEST_USUAL_RATE:
        unit = "percent"
    else:
        raise InputError(f"{table.name}: the rates could be fractions or percentages; give --rates fraction or percent")
    meaning = "percentages (3.2 is 3.2%)" if unit == "percent" or not sizes else "fractions (0.032 is 3.2%)"
    table.notes.append(f"{table.name}: rates read as {meaning}")
    return unit


def required_curve(
    value: object, date: datetime.date | None = None, rates: str = "fraction", compounding: str | None = None
) -> Curve:
    curve = read_curve(value, "curve", date, rates, compounding)
    if curve is None:
        raise InputError("curve: is empty")
    return curve
