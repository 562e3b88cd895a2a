"""The grid of a curve or of cash flows: the headings above each column, and the lines of figures below them.

Tables whose maturities run across, and the ECB's list of observations, are brought to that same form.
"""

import datetime
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from pension_udfs.cells.account import FOOTNOTE, HEADER, TITLE, TOTAL
from pension_udfs.cells.numbers import is_dash, spell_out
from pension_udfs.cells.table import Row, Table, cell_at, filled_cells
from pension_udfs.cells.terms import date_in, is_term, term_in
from pension_udfs.cells.values import error_text, is_blank, plain, quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.records import HEADER_SEARCH_ROWS, is_footnote, is_total

TIME_WORDS = re.compile(
    r"\b(maturit\w*|looptijd\w*|term|termijn|tenor|years?|\w*jaar|jaren|t|time|tijd|months?|maand(en)?"
    r"|quarters|kwartalen|days|dagen|weeks|weken)\b"
)
DATE_WORDS = re.compile(r"\b(date|\w*datum|periode|period)\b")
VALUE_WORDS = re.compile(
    r"(?<![a-z])rate|rente|yield|zero|spot|waarde|value|amount|bedrag|flow|stro|uitker|benefit|payment|liab"
)
NOT_SPOT = re.compile(
    r"forward|\bfwd\b|\bpar\b|\b(if|py) \d|discount factor|dis[ck]onto ?fa[ck]tor|\bdf\b"
    r"|\bbeta ?\d|\btau ?\d|^discount$|\b(price|prijs|koers|bps?|basis ?p\w+)\b"
)
# What EIOPA prints between a curve's name and its first maturity.
_PARAMETERS = ("coupon freq", "llp", "convergence", "ufr", "alpha", "cra", "va")
_UNIT_WORDS = re.compile(r"^(in |x )(eur|1 ?000|mln|miljoen|duizend|procent)")
_SHORTEST_TITLE = 6
_PART_OF_A_YEAR = re.compile(r"month|maand|\b(mnd|kwartalen|quarters|days|dagen|weeks|weken)\b")


class Line(NamedTuple):
    number: int
    cells: Row


@dataclass
class Grid:
    table: Table
    headings: list[Line]  # the last is the header proper
    lines: list[Line]

    def column(self, index: int) -> list[object]:
        return [cell_at(line.cells, index) for line in self.lines]

    def heading(self, index: int) -> object:
        return cell_at(self.headings[-1].cells, index) if self.headings else None

    def title(self, index: int) -> str:
        return plain(text_of(self.heading(index)))

    def all_titles(self, index: int) -> list[str]:
        return [plain(text_of(cell_at(line.cells, index))) for line in self.headings]

    def used(self) -> list[int]:
        return sorted({index for line in self.lines for index, cell in enumerate(line.cells) if not is_blank(cell)})

    def keep(self, wanted: Iterable[bool], reason: str) -> None:
        """Leave the other lines aside."""
        marked = list(zip(self.lines, wanted, strict=True))
        self.lines = [line for line, kept in marked if kept]
        dropped = {line.number for line, kept in marked if not kept} - {line.number for line in self.lines}
        self.table.account.aside |= dict.fromkeys(dropped, reason)


def is_data(cell: object) -> bool:
    if not isinstance(cell, str):
        return cell is not None and not isinstance(cell, datetime.date)
    return bool(spell_out(cell) or is_term(cell) or error_text(cell) or is_dash(cell))


def names_time(title: str) -> bool:
    return bool(TIME_WORDS.search(title)) and not VALUE_WORDS.search(title) and " per " not in title


def grid_of(table: Table) -> Grid:
    aside = table.account.aside
    lines = []
    for number, row in table.filled():
        if is_footnote(row):
            aside[number] = FOOTNOTE
        elif any(map(is_total, row)) and any(map(is_data, row)):
            aside[number] = TOTAL
        else:
            lines.append(Line(number, row))
    grid = _across(table, lines) or _down(table, lines)
    return _observations(grid) or grid


def _words(cells: Row) -> list[str]:
    return [
        plain(cell) for cell in filled_cells(cells) if isinstance(cell, str) and not is_data(cell) and not date_in(cell)
    ]


def _down(table: Table, lines: list[Line]) -> Grid:
    start = _first_figures(lines)
    above = lines[:start]
    headings = [line for line in above if _is_heading(line.cells)]
    table.account.aside |= {line.number: HEADER if line in headings[-1:] else TITLE for line in above}
    grid = Grid(table, headings, lines[start:])
    grid.keep((not headings or line.cells != headings[-1].cells for line in grid.lines), HEADER)
    grid.keep((not any(map(is_total, line.cells)) for line in grid.lines), TOTAL)
    return grid


def _is_parameter(cells: Row) -> bool:
    return plain(text_of(filled_cells(cells)[0])) in _PARAMETERS


def _is_heading(cells: Row) -> bool:
    return not _is_parameter(cells) and (not any(map(is_data, cells)) or _is_header_of_dates(cells))


def _is_header_of_dates(cells: Row) -> bool:
    """A spreadsheet may hand over the dates as day numbers."""
    return any(map(TIME_WORDS.search, _words(cells))) and all(date_in(cell) for cell in cells if is_data(cell))


def _first_figures(lines: Sequence[Line]) -> int:
    """A first row that is unreadable must count as figures and be refused, not pass for one more heading."""
    widths = Counter(len(filled_cells(line.cells)) for line in lines)
    if lines and widths.most_common(1)[0][0] == 1 and len(filled_cells(lines[-1].cells)) == 1:
        return next((position for position in range(len(lines)) if _opens_one_column(lines, position)), len(lines))
    header = _named_header(lines)
    times = _time_positions(lines, header)
    for position, (_, cells) in enumerate(lines[header + 1 :], header + 1):
        in_time_column = [cell_at(cells, index) for index in times]
        if header >= 0 and any(re.search(r"\d", text_of(cell)) for cell in in_time_column):
            return position
        if _is_parameter(cells) or _is_header_of_dates(cells):
            continue
        if any(map(is_data, cells)) or any(map(date_in, in_time_column)):
            return position
    return len(lines)


def _time_positions(lines: Sequence[Line], header: int) -> list[int]:
    """The first column that the header names as years or dates; without a header, where the last line has a date."""
    if header < 0:
        return [index for line in lines[-1:] for index, cell in enumerate(line.cells) if date_in(cell)]
    titles = [plain(text_of(cell)) for cell in lines[header].cells]
    return [index for index, title in enumerate(titles) if _names_time_or_date(title)][:1]


def _opens_one_column(lines: Sequence[Line], position: int) -> bool:
    """Above a single column, a stray word may be the first year's value: dropping it would shift every year."""
    cells = lines[position].cells
    text = " ".join(_words(cells))
    if any(map(is_data, cells)):
        return True
    if VALUE_WORDS.search(text) or TIME_WORDS.fullmatch(text) or _UNIT_WORDS.search(text):
        return False
    above = " ".join(_words(lines[position - 1].cells)) if position else ""
    below_heading = " " not in above and bool(VALUE_WORDS.search(above))
    return below_heading or len(text) < _SHORTEST_TITLE


def _names_time_or_date(title: str) -> bool:
    return names_time(title) or bool(DATE_WORDS.search(title))


def _named_header(lines: Sequence[Line]) -> int:
    """Where a row names the column of years or dates, if only labelled lines stand above it; else -1."""
    for position, (_, cells) in enumerate(lines[:HEADER_SEARCH_ROWS]):
        words = _words(cells)
        if not words or is_data(filled_cells(cells)[0]):
            break
        if len(words) > 1 and not any(map(is_data, cells)) and any(map(_names_time_or_date, words)):
            return position
    return -1


def _across(table: Table, lines: list[Line]) -> Grid | None:
    """A header of maturities with a row for each date, or one bare row for years 1, 2, 3..."""
    for position, line in enumerate(lines[:HEADER_SEARCH_ROWS]):
        if (terms := _terms_across(line.cells)) and lines[position + 1 :]:
            table.account.aside |= {number: TITLE for number, _ in lines[:position]} | {line.number: HEADER}
            return _turned(table, line, terms, lines[position + 1 :])
        if is_data(filled_cells(line.cells)[0]) or (
            date_in(filled_cells(line.cells)[0]) and any(map(is_data, line.cells))
        ):
            break
    if len(lines) == 1 and len(lines[0].cells) > 3 and all(map(is_data, filled_cells(lines[0].cells))):
        cells = list(lines[0].cells)
        while is_blank(cells[-1]):
            cells.pop()
        return Grid(table, [], [Line(lines[0].number, [year, cell]) for year, cell in enumerate(cells, 1)])
    return None


def _terms_across(cells: Row) -> dict[int, object]:
    """The maturity above each column, if this row is a header of maturities."""
    filled = {index: cell for index, cell in enumerate(cells) if not is_blank(cell)}
    named = {
        index: term for index, cell in filled.items() if isinstance(cell, str) and (term := term_in(text_of(cell)))
    }
    words = _words([cell for index, cell in filled.items() if index not in named])
    bare = {index: cell for index, cell in filled.items() if is_data(cell) and index not in named}
    if not bare:
        return dict(named) if len(set(named.values())) > 1 else {}
    if named or not all(re.fullmatch(r"\d{1,3}([.,]\d+)?", text_of(cell)) for cell in bare.values()):
        return {}
    years = [float(text_of(cell).replace(",", ".")) for cell in bare.values()]
    labelled = any(TIME_WORDS.search(word) or DATE_WORDS.search(word) for word in words)
    if labelled and len(years) > 1 and all(a < b for a, b in pairwise(years)):
        return bare
    return (
        bare if len(years) > 3 and all(b == a + 1 for a, b in pairwise(years)) and years[0] <= 1 and not words else {}
    )


def _turned(table: Table, header: Line, terms: dict[int, object], rows: list[Line]) -> Grid:
    """One line of date, maturity and value for each cell."""
    spot = {index: term for index, term in terms.items() if not NOT_SPOT.search(plain(text_of(header.cells[index])))}
    if not spot:
        raise InputError(f"{table.place(header.number)}: these are forward or par rates, and zero rates are needed")
    if len(spot) < len(terms):
        table.notes.append(f"{table.name}: {len(terms) - len(spot)} column(s) of forward or par rates are not used")
    beside = [index for index in range(max(len(row.cells) for row in rows)) if index not in terms]
    for index in beside:
        if index > min(terms) and any(is_data(cell_at(row.cells, index)) for row in rows):
            raise InputError(f"{table.place(header.number)}: {quoted(cell_at(header.cells, index))} is not a maturity")
    headed = [index for index in beside if DATE_WORDS.fullmatch(plain(text_of(cell_at(header.cells, index))))]
    dated = (headed or [index for index in beside if date_in(cell_at(rows[-1].cells, index))])[:1]
    if not dated and len(rows) > 1:
        raise InputError(f"{table.place(rows[1].number)}: with years across, give one row of values, or a date to each")
    corner = " ".join(_words(header.cells[: min(terms)]))
    unit = f"term in {named[0]}" if (named := _PART_OF_A_YEAR.search(corner)) else "years"
    lines = [
        Line(number, [*(cell_at(cells, index) for index in dated), term, cell_at(cells, at)])
        for number, cells in rows
        for at, term in spot.items()
    ]
    return Grid(table, [Line(header.number, [*["date"] * len(dated), unit, "value"])], lines)


def _observations(grid: Grid) -> Grid | None:
    """The ECB's own CSV has a row for each series and date, with the maturity in the series' key."""
    titles = {grid.title(index): index for index in grid.used()} if grid.headings else {}
    key = next((titles[name] for name in ("data type fm", "key", "series key") if name in titles), None)
    if key is None or not {"time period", "obs value"} <= titles.keys():
        return None
    grid.keep((bool(re.search(r"(^|\.)SR_\d", text_of(cell))) for cell in grid.column(key)), "not a spot rate")
    columns = zip(grid.lines, *map(grid.column, (titles["time period"], key, titles["obs value"])), strict=True)
    lines = [Line(line.number, [day, term_in(text_of(code)), rate]) for line, day, code, rate in columns]
    return Grid(grid.table, [Line(grid.headings[-1].number, ["date", "maturity", "rate"])], lines)
