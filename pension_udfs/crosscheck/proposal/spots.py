"""The cells that could hold a labelled figure, each with the words around it."""

import datetime
import re
from collections.abc import Iterator
from typing import NamedTuple

from pension_udfs.cells.values import text_of
from pension_udfs.crosscheck.mapping import WORDS
from pension_udfs.crosscheck.proposal.grid import Box, Grid
from pension_udfs.crosscheck.proposal.headings import basis_in, is_other_period, is_side_column, says_percent, units_in
from pension_udfs.crosscheck.proposal.labels import is_equity_alone, is_property_risk, meaning_of
from pension_udfs.crosscheck.proposal.lines import Line, lines_of
from pension_udfs.ooxml.areas import Address
from pension_udfs.standard.fund import TEN_RISKS

_TALLEST_HEADING = 3
_LONGEST_SUFFIX = 14
_LONGEST_HEADING = 60
_YEAR_OR_DATE = re.compile(r"20\d\d(-\d\d-\d\d)?|\d\d?[-/.]\d\d?[-/.]20\d\d")
_MULTIPLE = re.compile(r"1([., ]?000)*")
_SPEAKS_FOR_OTHERS = re.compile(r"\W*(alle? )?(bedragen|amounts|eenheid|unit|in|x|eur)\b|[*(\u20ac]", re.IGNORECASE)


class Spot(NamedTuple):
    line: Line
    at: Address
    box: Box
    label: str  # with a unit that stands after the cell
    heading: str
    titles: list[str]  # what stands above the list, nearest first
    objection: str = ""

    @property
    def figure(self) -> str:
        return self.line.meaning.figure


class Page:
    """One sheet's labelled lines, and its other words."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.lines = grid, lines_of(grid)
        self._figure_rows = {
            (line.grid.is_turned, line.row) for line in self.lines if line.beside and not _is_title(line)
        }
        self.remarks: dict[int, str] = {}
        for row, columns in grid.rows.items():
            text = " ".join(text_of(grid.box(row, column).value) for column in columns)
            if (False, row) not in self._figure_rows and self._is_remark(row, text):
                self.remarks[row] = text
        # Where a form marks its input cells by unlocking them, no other cell is one.
        labels_are_locked = not any(line.grid.box(line.row, line.column).unlocked for line in self.lines)
        has_open_cells = any(box.unlocked for box in (*grid.boxes.values(), *grid.column_styles.values()))
        self._has_open_cells = labels_are_locked and has_open_cells

    def _is_remark(self, row: int, text: str) -> bool:
        """A title or a footnote, which speaks for other rows: not some other line of the form, with its own unit."""
        grid, columns = self.grid, self.grid.rows[row]
        numbers = [box for column in columns if not (box := grid.box(row, column)).is_words]
        if not all(_is_period(box) or _MULTIPLE.fullmatch(text_of(box.value)) for box in numbers):
            return False
        if _SPEAKS_FOR_OTHERS.match(text) or basis_in(text) is not None:
            return True
        has_entry_cell = grid.box(row, columns[-1] + 1).unlocked and not grid.box(row, columns[-1]).unlocked
        continues_a_list = row - 1 in grid.rows and row - 1 not in self.remarks and len(columns) == 1
        return not has_entry_cell and not continues_a_list

    def spots(self, to_fill: bool, date: datetime.date | None) -> Iterator[Spot]:
        for line in self.lines:
            if _is_title(line):
                continue
            spots = [self._spot(line, column) for column in line.beside]
            spots = [spot for spot in spots if not is_side_column(spot.heading) and not _is_in_a_matrix(spot)]
            spots = self._entry_cells(spots) if to_fill else [spot for spot in spots if spot.box.is_filled]
            apart = "is for equity alone, and our S2 holds property too" if self._lists_property_apart(line) else ""
            yield from (spot._replace(objection=_objection(spot, date) or apart) for spot in spots)

    def _lists_property_apart(self, line: Line) -> bool:
        if not is_equity_alone(line.label):
            return False
        labels = (line.grid.box(row, line.column) for row in line.grid.rows)
        return any(is_property_risk(text_of(box.value)) for box in labels)

    def _spot(self, line: Line, column: int) -> Spot:
        at, after = line.grid.address(line.row, column), line.grid.box(line.row, column + 1)
        suffix = text_of(after.value) if after.is_words and len(text_of(after.value)) <= _LONGEST_SUFFIX else ""
        label = f"{line.label} {suffix}" if says_percent(suffix) or units_in(suffix) else line.label
        titles = [text for row, text in reversed(self.remarks.items()) if row < at.row]
        return Spot(line, at, line.grid.box(line.row, column), label, self._heading(line, column), titles)

    def _heading(self, line: Line, column: int) -> str:
        """The nearest words above the cell, with those right above them."""
        grid = line.grid
        parts: list[str] = []
        for row in range(line.row - 1, 0, -1):
            corner = grid.corner(row, column)
            box = grid.box(*corner)
            text = text_of(box.value)
            is_right_of_label = corner[1] > line.column
            is_heading = (box.is_words or _is_period(box)) and is_right_of_label and len(text) <= _LONGEST_HEADING
            if is_heading and (grid.is_turned, row) not in self._figure_rows:
                parts.insert(0, text)
            elif parts:
                break
        return " ".join(dict.fromkeys(parts[-_TALLEST_HEADING:]))

    def _entry_cells(self, spots: list[Spot]) -> list[Spot]:
        """Every row has blank cells without end; a form shows which of them it means."""
        if self._has_open_cells:
            return [spot for spot in spots if spot.box.unlocked] or [spot for spot in spots if spot.box.formula]
        meant = [spot for spot in spots if spot.box.is_filled or spot.heading or _has_own_format(spot)]
        outlined = [spot for spot in spots if spot.box.outlined]
        adjacent = [spot for spot in spots[:1] if spot.at == spot.line.grid.address(spot.line.row, spot.line.beside[0])]
        return meant or outlined or adjacent


def _has_own_format(spot: Spot) -> bool:
    """A format for a whole run of columns says nothing of one of them."""
    row, column = (spot.at.column, spot.at.row) if spot.line.grid.is_turned else (spot.at.row, spot.at.column)
    return spot.box.number_format != "General" and (row, column) in spot.line.grid.boxes


def _is_period(box: Box) -> bool:
    return isinstance(box.value, datetime.date) or bool(_YEAR_OR_DATE.fullmatch(text_of(box.value)))


def _is_title(line: Line) -> bool:
    """The sheet's first words with nothing beside them, if they name what the whole sheet is about."""
    if line.meaning.figure not in ("vev", "mcr") or line.grid.is_turned or line.row != next(iter(line.grid.rows)):
        return False
    boxes = [line.grid.box(line.row, column) for column in line.beside]
    return not any(box.unlocked or (box.is_filled and not _is_period(box)) for box in boxes)


def _is_in_a_matrix(spot: Spot) -> bool:
    above = meaning_of(spot.heading)
    return above is not None and above.figure in TEN_RISKS and spot.figure in TEN_RISKS


def is_ratio(figure: str) -> bool:
    return figure.endswith(("ratio", "scale"))


def _objection(spot: Spot, date: datetime.date | None) -> str:
    if spot.figure != "date" and is_other_period(f"{spot.label} {spot.heading}", date):
        return "is for another date than the fund's"
    if spot.figure in WORDS:
        return ""
    if isinstance(spot.box.value, datetime.date):
        return "holds a date"
    in_percent = spot.box.shows_percent or says_percent(spot.label) or _heads_only_percentages(spot.heading)
    return "is a percentage, and our figure is an amount" if in_percent and not is_ratio(spot.figure) else ""


def _heads_only_percentages(heading: str) -> bool:
    """One column may hold amounts and ratios, under 'x 1,000 or %'."""
    return says_percent(heading) and not units_in(heading)
