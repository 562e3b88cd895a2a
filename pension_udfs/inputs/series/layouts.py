"""Any published layout as one grid: years down, maturities across, or the ECB's list of observations."""

import re

from pension_udfs.cells.account import FOOTNOTE, TOTAL
from pension_udfs.cells.table import Table
from pension_udfs.cells.terms import term_in
from pension_udfs.inputs.records import is_footnote, is_total
from pension_udfs.inputs.series.across import grid_across
from pension_udfs.inputs.series.down import grid_down
from pension_udfs.inputs.series.grid import Grid, Line, has_data

_ECB_KEY_TITLES = ("data type fm", "key", "series key")
_ECB_SPOT_RATE = re.compile(r"(^|\.)SR_\d")


def grid_of(table: Table) -> Grid:
    lines = _without_footnotes_and_totals(table)
    grid = grid_across(table, lines) or grid_down(table, lines)
    return _ecb_observations(grid) or grid


def _without_footnotes_and_totals(table: Table) -> list[Line]:
    lines = []
    for number, row in table.filled():
        if is_footnote(row):
            table.account.aside[number] = FOOTNOTE
        elif any(map(is_total, row)) and has_data(row):
            table.account.aside[number] = TOTAL
        else:
            lines.append(Line(number, row))
    return lines


def _ecb_observations(grid: Grid) -> Grid | None:
    """The ECB's own CSV has a row for each series and date, with the maturity in the series' key."""
    if not grid.headings:
        return None
    by_title = {grid.title(index): index for index in grid.used()}
    key = next((by_title[title] for title in _ECB_KEY_TITLES if title in by_title), None)
    date, rate = by_title.get("time period"), by_title.get("obs value")
    if key is None or date is None or rate is None:
        return None
    grid.keep((bool(_ECB_SPOT_RATE.search(code)) for code in grid.texts(key)), "not a spot rate")
    observations = zip(grid.column(date), map(term_in, grid.texts(key)), grid.column(rate), strict=True)
    lines = [Line(line.number, list(cells)) for line, cells in zip(grid.lines, observations, strict=True)]
    return Grid(grid.table, [Line(grid.headings[-1].number, ["date", "maturity", "rate"])], lines)
