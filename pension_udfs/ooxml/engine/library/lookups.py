"""MATCH, the LOOKUP family and XLOOKUP."""

from bisect import bisect_right
from itertools import pairwise
from typing import Any

from pension_udfs.ooxml.areas import Area
from pension_udfs.ooxml.engine.declaring import ARRAY, RANGE, SOURCE, function
from pension_udfs.ooxml.engine.library.matching import has_wildcards, key_of, pattern, positions, refuse_near_miss
from pension_udfs.ooxml.engine.library.references import index
from pension_udfs.ooxml.engine.values import (
    NOT_AVAILABLE,
    REF,
    VALUE,
    Fault,
    Grid,
    Unsure,
    anything,
    checked,
    number,
    order,
    truth,
    whole,
)

_NO_FALLBACK = object()


def _equal_to(value: Any, line: Grid, wildcards: bool = True) -> list[int]:
    refuse_near_miss(value, line)
    where = line.derived(positions)
    if type(value) is str and len(value) > 255:
        raise Unsure("it looks up more than 255 characters")
    if not (wildcards and type(value) is str and has_wildcards(value)):
        return list(where.get(key_of(value), ()))
    wanted = pattern(value.lower())
    return sorted(p for (kind, cell), places in where.items() if kind is str and wanted.fullmatch(cell) for p in places)


def _ascending_numbers(line: Grid) -> tuple[list[float], list[int]] | None:
    places = [position for position, cell in enumerate(line.cells) if type(cell) is float]
    numbers = [line.cells[position] for position in places]
    return (numbers, places) if all(a <= b for a, b in pairwise(numbers)) else None


def _last_reached(value: Any, line: Grid, direction: int) -> int | None:
    """Excel halves the range. That has one answer only if all that the value reaches comes before the rest."""
    refuse_near_miss(value, line)
    if type(value) is float and direction == 1 and (ascending := line.derived(_ascending_numbers)):
        count = bisect_right(ascending[0], value)
        return ascending[1][count - 1] if count else None
    if type(value) is str and has_wildcards(value):
        raise Unsure("it looks up a wildcard in a sorted range")
    places = [position for position, cell in enumerate(line.cells) if type(cell) is type(value)]
    sides = [order(line.cells[position], value) * direction for position in places]
    if sides != sorted(sides):
        raise Unsure("it looks up the nearest value in a range that is not sorted")
    if direction == -1 and sides.count(0) > 1:
        raise Unsure("it looks up a repeated value in a descending range")
    count = len(sides) - sides.count(1)
    return places[count - 1] if count else None


def _find(value: Any, line: Grid, direction: int) -> int:
    """Counting from 0. Direction 0 asks for the value itself."""
    if line.is_typed:
        checked(line.cells[0])
        raise Unsure("it looks something up in a single value")
    if value is None:
        if direction or (float, 0.0) in line.derived(positions) or (str, "") in line.derived(positions):
            raise Unsure("it looks up a blank")
        raise Fault(NOT_AVAILABLE)
    found = _last_reached(value, line, direction) if direction else next(iter(_equal_to(value, line)), None)
    if found is None:
        raise Fault(NOT_AVAILABLE)
    return found


def _first_column(table: Grid) -> Grid:
    return table if table.width == 1 else Grid(table.height, 1, table.cells[:: table.width])


def _first_row(table: Grid) -> Grid:
    return table if table.height == 1 else Grid(1, table.width, table.cells[: table.width])


@function("MATCH", checked, RANGE, number)
def match(value: Any, line: Grid, direction: float = 1.0) -> int:
    if min(line.shape) > 1:
        raise Fault(NOT_AVAILABLE)
    if direction not in (-1, 0, 1):
        raise Unsure("MATCH's last argument is not -1, 0 or 1")
    return _find(value, line, int(direction)) + 1


def _in_table(value: Any, line: Grid, position: int, count: int, is_sorted: bool) -> int:
    found = _find(value, line, int(is_sorted))
    if not 1 <= position <= count:
        raise Fault(VALUE if position < 1 else REF)
    return found


@function("VLOOKUP", checked, RANGE, whole, truth, spreads=False)
def vertical(value: Any, table: Grid, column: int, is_sorted: bool = True) -> Any:
    return table.at(_in_table(value, table.derived(_first_column), column, table.width, is_sorted), column - 1)


@function("HLOOKUP", checked, RANGE, whole, truth, spreads=False)
def horizontal(value: Any, table: Grid, row: int, is_sorted: bool = True) -> Any:
    return table.at(row - 1, _in_table(value, table.derived(_first_row), row, table.height, is_sorted))


@function("LOOKUP", checked, ARRAY, ARRAY)
def lookup(value: Any, table: Grid, results: Grid | None = None) -> Any:
    if results is None:
        if table.width > table.height:
            return horizontal(value, table, table.height)
        return vertical(value, table, table.width)
    if min(table.shape) > 1 or min(results.shape) > 1 or results.size < table.size or results.is_typed:
        raise Unsure("LOOKUP's ranges are not two lines of one length")
    return results.at(*divmod(_find(value, table, 1), results.width))


def _nearest(value: Any, line: Grid, side: int) -> list[int]:
    """The next smaller (-1) or larger (1) value, in a range in any order."""
    if type(value) is not float or line.kinds - {float, type(None)}:
        raise Unsure("it looks up the nearest value among more than numbers")
    beyond = [cell for cell in line.cells if cell is not None and order(cell, value) == side]
    if not beyond and (type(None) in line.kinds or len(line.cells) < line.size):
        raise Unsure("it looks up the nearest value in a range with blanks")
    return _equal_to((min if side == 1 else max)(beyond), line) if beyond else []


def _search(value: Any, line: Grid, match_mode: int, search_mode: int) -> int | None:
    if value is None or line.is_typed or match_mode not in (-1, 0, 1, 2) or search_mode not in (-1, 1):
        raise Unsure("XLOOKUP looks up a blank, or searches in a way that is not calculated here")
    found = _equal_to(value, line, wildcards=match_mode == 2)
    if not found and match_mode in (-1, 1):
        found = _nearest(value, line, match_mode)
    return found[0 if search_mode == 1 else -1] if found else None


@function("XLOOKUP", checked, ARRAY, SOURCE, anything, whole, whole, gaps_are_defaults=True)
def cross_lookup(
    value: Any,
    line: Grid,
    results: Area | Grid,
    fallback: Any = _NO_FALLBACK,
    match_mode: int = 0,
    search_mode: int = 1,
) -> Any:
    height, width = results.shape
    is_down = line.width == 1 and line.height == height
    if not is_down and not (line.height == 1 and line.width == width):
        raise Fault(VALUE)
    found = _search(value, line, match_mode, search_mode)
    if found is None:
        return NOT_AVAILABLE if fallback is _NO_FALLBACK else fallback
    return index(results, found + 1, 0) if is_down else index(results, 0, found + 1)
