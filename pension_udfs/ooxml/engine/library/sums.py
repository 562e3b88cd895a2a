"""Sums, counts and extremes of ranges, and products of matrices."""

import math
import operator
import re
from collections.abc import Iterable
from functools import reduce
from typing import Any

import numpy as np

from pension_udfs.cells.values import ErrorCell
from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.ooxml.engine.declaring import ARRAY, LIBRARY, RANGE, REFERENCE, function
from pension_udfs.ooxml.engine.library.arithmetic import divided
from pension_udfs.ooxml.engine.sheets import Place
from pension_udfs.ooxml.engine.values import TOO_LARGE, VALUE, Fault, Grid, Unsure, number, number_in, result, whole

_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP")
_IS_SUBTOTAL = re.compile(r"\b(SUBTOTAL|AGGREGATE)\(", re.IGNORECASE)
_MOST_MULTIPLICATIONS = 30_000_000
_WORST_CONDITION = 1e7  # which leaves eight of the fifteen digits


def refuse_errors(grid: Grid) -> None:
    if ErrorCell in grid.kinds:
        raise Fault(next(cell for cell in grid.cells if type(cell) is ErrorCell))


def numbers_in(*grids: Grid) -> list[float]:
    """Text, truth values and blanks count only if they are an argument themselves."""
    found: list[float] = []
    for grid in grids:
        if grid.kinds == {float}:
            found += grid.cells
        elif grid.is_typed:
            found.append(number(grid.cells[0]))
        else:
            refuse_errors(grid)
            found += [cell for cell in grid.cells if type(cell) is float]
    return found


def total(numbers: Iterable[float]) -> float:
    """From first to last, as Excel adds; newer Pythons' sum is more exact than that."""
    return reduce(operator.add, numbers, 0.0)


def mean(numbers: list[float]) -> float:
    return divided(total(numbers), len(numbers))


@function("SUM", RANGE, repeated=[RANGE])
def sum_of(*grids: Grid) -> float:
    *earlier, last = numbers_in(*grids) or [0.0]
    value = total(earlier) + last
    return 0.0 if abs(value) < 8 * math.ulp(last) else value  # as after a formula's last addition


function("SUMSQ", RANGE, repeated=[RANGE])(lambda *grids: total(x * x for x in numbers_in(*grids)))
function("PRODUCT", RANGE, repeated=[RANGE])(lambda *grids: math.prod(numbers_in(*grids) or [0.0]))
function("MIN", RANGE, repeated=[RANGE])(lambda *grids: min(numbers_in(*grids), default=0.0))
function("MAX", RANGE, repeated=[RANGE])(lambda *grids: max(numbers_in(*grids), default=0.0))
function("AVERAGE", RANGE, repeated=[RANGE])(lambda *grids: mean(numbers_in(*grids)))


def _count(grid: Grid) -> int:
    if grid.is_typed:
        cell = grid.cells[0]
        return type(cell) in (float, bool) or (type(cell) is str and number_in(cell) is not None)
    return list(map(type, grid.cells)).count(float)


function("COUNT", RANGE, repeated=[RANGE])(lambda *grids: sum(grid.derived(_count) for grid in grids))
function("COUNTA", RANGE, repeated=[RANGE])(lambda *grids: sum(len(g.cells) - g.cells.count(None) for g in grids))


@function("COUNTBLANK", REFERENCE)
def count_blank(place: Place, area: Area) -> int:
    grid = place.sheets.grid(area)
    return grid.size - len(grid.cells) + grid.cells.count(None) + grid.cells.count("")


def _factors(grid: Grid) -> list[float]:
    refuse_errors(grid)
    return grid.cells if grid.kinds == {float} else [cell if type(cell) is float else 0.0 for cell in grid.cells]


@function("SUMPRODUCT", ARRAY, repeated=[ARRAY])
def sum_of_products(*grids: Grid) -> float:
    if any(grid.size == 1 and grid.kinds - {float, ErrorCell} for grid in grids):
        raise Unsure("SUMPRODUCT is given a single value that is not a number")
    if len({grid.shape for grid in grids}) > 1:
        if any(ErrorCell in grid.kinds for grid in grids):
            raise Unsure("SUMPRODUCT is given an error, and ranges of different sizes")
        raise Fault(VALUE)
    return total(map(math.prod, zip(*(grid.derived(_factors) for grid in grids), strict=False)))


@function("MMULT", ARRAY, ARRAY)
def matrix_product(left: Grid, right: Grid) -> Grid:
    refuse_errors(left)
    refuse_errors(right)
    if left.width != right.height or any(g.kinds != {float} or len(g.cells) < g.size for g in (left, right)):
        raise Fault(VALUE)
    if left.size * right.width > _MOST_MULTIPLICATIONS:
        raise Unsure(TOO_LARGE)
    columns = list(zip(*right.rows(), strict=True))
    return Grid.of_rows([[result(total(map(operator.mul, row, column))) for column in columns] for row in left.rows()])


@function("MINVERSE", ARRAY)
def matrix_inverse(grid: Grid) -> Grid:
    refuse_errors(grid)
    if grid.height != grid.width or grid.kinds != {float} or len(grid.cells) < grid.size:
        raise Fault(VALUE)
    matrix = np.array(grid.rows())
    if not np.linalg.cond(matrix) < _WORST_CONDITION:
        raise Unsure("its matrix is singular, or so nearly that rounding decides the inverse")
    return Grid.of_rows((np.linalg.inv(matrix) + 0.0).tolist())


@function("SUBTOTAL", whole, REFERENCE, repeated=[REFERENCE], spreads=False)
def subtotal(place: Place, code: int, *areas: Area) -> Any:
    if not (1 <= code <= 11 or 101 <= code <= 111):
        raise Fault(VALUE)
    cells = [cell for area in areas for cell in _counted(place, area, skips_hidden=code > 100)]
    return LIBRARY[_SUBTOTALS[code % 100 - 1]].body(Grid(len(cells), 1, cells))


def _counted(place: Place, area: Area, skips_hidden: bool) -> Iterable[Any]:
    """Without other subtotals and without rows that a filter hides."""
    book = place.sheets.book
    saved, hidden, filtered = book.cells(area.sheet), book.hidden_rows(area.sheet), book.filtered(area.sheet)
    for index, value in enumerate(place.sheets.grid(area).cells):
        if value is None:
            continue
        down, across = divmod(index, area.right - area.left + 1)
        row = area.top + down
        if row in hidden and (skips_hidden or any(part.top < row <= part.bottom for part in filtered)):
            continue
        if row in hidden and filtered:
            raise Unsure(f"SUBTOTAL cannot tell whether row {row} is hidden by a filter")
        cell = saved.get(Address(area.sheet, row, area.left + across))
        if not (cell and cell.formula and _IS_SUBTOTAL.search(cell.formula)):
            yield value
