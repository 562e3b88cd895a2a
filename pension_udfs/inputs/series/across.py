"""A table whose maturities run across, turned into a line of date, maturity and value for each cell."""

import re
from itertools import pairwise

from pension_udfs.cells.account import HEADER, TITLE
from pension_udfs.cells.table import Row, Table, cell_at, filled_cells
from pension_udfs.cells.terms import date_in, term_in
from pension_udfs.cells.values import is_blank, quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.records import HEADER_SEARCH_ROWS
from pension_udfs.inputs.series.grid import Grid, Line, count_years, has_data, is_data, title_of, words_in
from pension_udfs.inputs.series.words import DATE_WORDS, NOT_SPOT, TIME_WORDS

Terms = dict[int, object]  # the maturity above each column

_BARE_YEARS = re.compile(r"\d{1,3}([.,]\d+)?")
_PART_OF_A_YEAR = re.compile(r"month|maand|\b(mnd|kwartalen|quarters|days|dagen|weeks|weken)\b")
_FEWEST_UNLABELLED = 4  # a shorter row of numbers could be a line of an ordinary table


def grid_across(table: Table, lines: list[Line]) -> Grid | None:
    """A header of maturities with a row for each date, or one bare row for years 1, 2, 3..."""
    for position, line in enumerate(lines[:HEADER_SEARCH_ROWS]):
        rows = lines[position + 1 :]
        if rows and (terms := _terms(line.cells)):
            table.account.aside |= {title.number: TITLE for title in lines[:position]}
            table.account.aside[line.number] = HEADER
            return _turned(table, line, terms, rows)
        if _starts_as_figures(line.cells):
            break
    return _one_bare_row(table, lines[0]) if len(lines) == 1 else None


def _starts_as_figures(cells: Row) -> bool:
    first = filled_cells(cells)[0]
    return is_data(first) or (bool(date_in(first)) and has_data(cells))


def _one_bare_row(table: Table, line: Line) -> Grid | None:
    if len(line.cells) < _FEWEST_UNLABELLED or not all(map(is_data, filled_cells(line.cells))):
        return None
    cells = list(line.cells)
    while is_blank(cells[-1]):
        cells.pop()
    return Grid(table, [], [Line(line.number, [year, cell]) for year, cell in enumerate(cells, 1)])


def _terms(cells: Row) -> Terms:
    """Empty unless this row is a header of maturities: all with a unit, such as 10Y, or all bare numbers."""
    with_unit: Terms = {}
    bare: Terms = {}
    others = []
    for index, cell in enumerate(cells):
        if isinstance(cell, str) and (term := term_in(text_of(cell))):
            with_unit[index] = term
        elif is_data(cell) and not is_blank(cell):
            bare[index] = cell
        else:
            others.append(cell)
    if not bare:
        return with_unit if len(set(with_unit.values())) > 1 else {}
    return bare if not with_unit and _are_years(list(bare.values()), words_in(others)) else {}


def _are_years(numbers: list[object], labels: list[str]) -> bool:
    """Beside a label that says so they need only rise. Without any label they must count 1, 2, 3..."""
    texts = list(map(text_of, numbers))
    if not all(map(_BARE_YEARS.fullmatch, texts)):
        return False
    years = [float(text.replace(",", ".")) for text in texts]
    if labels:
        says_so = any(TIME_WORDS.search(label) or DATE_WORDS.search(label) for label in labels)
        return says_so and len(years) > 1 and all(earlier < later for earlier, later in pairwise(years))
    return len(years) >= _FEWEST_UNLABELLED and count_years(years)


def _turned(table: Table, header: Line, terms: Terms, rows: list[Line]) -> Grid:
    spot_terms = _spot_terms(table, header, terms)
    width = max(len(row.cells) for row in rows)
    beside = [index for index in range(width) if index not in terms]
    _refuse_values_without_term(table, header, [index for index in beside if index > min(terms)], rows)
    date = _date_column(header, beside, rows[-1])
    if date is None and len(rows) > 1:
        raise InputError(f"{table.place(rows[1].number)}: with years across, give one row of values, or a date to each")

    def line(number: int, day: object, term: object, value: object) -> Line:
        return Line(number, [term, value] if date is None else [day, term, value])

    lines = []
    for number, cells in rows:
        day = None if date is None else cell_at(cells, date)
        lines += [line(number, day, term, cell_at(cells, index)) for index, term in spot_terms.items()]
    return Grid(table, [line(header.number, "date", _unit(header.cells[: min(terms)]), "value")], lines)


def _spot_terms(table: Table, header: Line, terms: Terms) -> Terms:
    spot = {index: term for index, term in terms.items() if not NOT_SPOT.search(title_of(header.cells[index]))}
    if not spot:
        raise InputError(f"{table.place(header.number)}: these are forward or par rates, and zero rates are needed")
    if len(spot) < len(terms):
        table.notes.append(f"{table.name}: {len(terms) - len(spot)} column(s) of forward or par rates are not used")
    return spot


def _refuse_values_without_term(table: Table, header: Line, columns: list[int], rows: list[Line]) -> None:
    for index in columns:
        if has_data(cell_at(row.cells, index) for row in rows):
            raise InputError(f"{table.place(header.number)}: {quoted(cell_at(header.cells, index))} is not a maturity")


def _date_column(header: Line, columns: list[int], last_row: Line) -> int | None:
    headed = [index for index in columns if DATE_WORDS.fullmatch(title_of(cell_at(header.cells, index)))]
    holding_a_date = [index for index in columns if date_in(cell_at(last_row.cells, index))]
    return next(iter(headed or holding_a_date), None)


def _unit(corner: Row) -> str:
    """A heading for the maturities, which keeps the unit that the cells before them name."""
    named = _PART_OF_A_YEAR.search(" ".join(words_in(corner)))
    return f"term in {named[0]}" if named else "years"
