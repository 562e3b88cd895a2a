"""A table whose years run down: where its headings end and its figures begin."""

import re
from collections import Counter
from collections.abc import Sequence

from pension_udfs.cells.account import HEADER, TITLE, TOTAL
from pension_udfs.cells.table import Row, Table, cell_at, filled_cells
from pension_udfs.cells.terms import date_in
from pension_udfs.cells.values import text_of
from pension_udfs.inputs.records import HEADER_SEARCH_ROWS, is_total
from pension_udfs.inputs.series.grid import Grid, Line, has_data, is_data, title_of, words_in
from pension_udfs.inputs.series.words import TIME_WORDS, VALUE_WORDS, names_time_or_date

# What EIOPA prints between a curve's name and its first maturity.
_PARAMETERS = ("coupon freq", "llp", "convergence", "ufr", "alpha", "cra", "va")
_UNIT_WORDS = re.compile(r"^(in |x )(eur|1 ?000|mln|miljoen|duizend|procent)")
_DIGIT = re.compile(r"\d")
_SHORTEST_TITLE = 6


def grid_down(table: Table, lines: list[Line]) -> Grid:
    start = _first_figures(lines)
    headings = [line for line in lines[:start] if _is_heading(line.cells)]
    table.account.aside |= {line.number: TITLE for line in lines[:start]}
    grid = Grid(table, headings, lines[start:])
    if headings:
        header = headings[-1]
        table.account.aside[header.number] = HEADER
        grid.keep((line.cells != header.cells for line in grid.lines), HEADER)  # as repeated on each page
    grid.keep((not any(map(is_total, line.cells)) for line in grid.lines), TOTAL)
    return grid


def _is_parameter(cells: Row) -> bool:
    return title_of(filled_cells(cells)[0]) in _PARAMETERS


def _is_heading(cells: Row) -> bool:
    return not _is_parameter(cells) and (not has_data(cells) or _is_header_of_dates(cells))


def _is_header_of_dates(cells: Row) -> bool:
    """A spreadsheet may hand over the dates as day numbers."""
    return any(map(TIME_WORDS.search, words_in(cells))) and all(date_in(cell) for cell in cells if is_data(cell))


def _first_figures(lines: Sequence[Line]) -> int:
    """A first row that is unreadable must count as figures and be refused, not pass for one more heading."""
    if _is_one_column(lines):
        openings = (position for position in range(len(lines)) if _opens_one_column(lines, position))
    elif (header := _named_header(lines)) is not None:
        time = _named_time_column(lines[header].cells)
        below = range(header + 1, len(lines))
        openings = (position for position in below if _opens_below_header(lines[position].cells, time))
    else:
        dates = [index for line in lines[-1:] for index, cell in enumerate(line.cells) if date_in(cell)]
        openings = (position for position, line in enumerate(lines) if _holds_figures(line.cells, dates))
    return next(openings, len(lines))


def _is_one_column(lines: Sequence[Line]) -> bool:
    widths = [len(filled_cells(line.cells)) for line in lines]
    if not widths:
        return False
    [(usual_width, _)] = Counter(widths).most_common(1)
    return usual_width == widths[-1] == 1


def _opens_one_column(lines: Sequence[Line], position: int) -> bool:
    """Above a single column, a stray word may be the first year's value: dropping it would shift every year."""
    cells = lines[position].cells
    if has_data(cells):
        return True
    text = " ".join(words_in(cells))
    if VALUE_WORDS.search(text) or TIME_WORDS.fullmatch(text) or _UNIT_WORDS.search(text):
        return False
    above = " ".join(words_in(lines[position - 1].cells)) if position else ""
    is_below_heading = " " not in above and bool(VALUE_WORDS.search(above))
    return is_below_heading or len(text) < _SHORTEST_TITLE


def _named_header(lines: Sequence[Line]) -> int | None:
    """Where a row names the column of years or dates, if only labelled lines stand above it."""
    for position, (_, cells) in enumerate(lines[:HEADER_SEARCH_ROWS]):
        words = words_in(cells)
        if not words or is_data(filled_cells(cells)[0]):
            return None
        if len(words) > 1 and not has_data(cells) and any(map(names_time_or_date, words)):
            return position
    return None


def _named_time_column(header: Row) -> int:
    return next(index for index, cell in enumerate(header) if names_time_or_date(title_of(cell)))


def _opens_below_header(cells: Row, time: int) -> bool:
    return bool(_DIGIT.search(text_of(cell_at(cells, time)))) or _holds_figures(cells, [time])


def _holds_figures(cells: Row, date_columns: list[int]) -> bool:
    if _is_parameter(cells) or _is_header_of_dates(cells):
        return False
    return has_data(cells) or any(date_in(cell_at(cells, index)) for index in date_columns)
