"""SUMIF, COUNTIF and their kind."""

import re
from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from pension_udfs.cells.values import ErrorCell
from pension_udfs.ooxml.areas import LAST_COLUMN, LAST_ROW, Area
from pension_udfs.ooxml.engine.declaring import REFERENCE, function
from pension_udfs.ooxml.engine.library.matching import has_wildcards, pattern, positions, refuse_near_miss
from pension_udfs.ooxml.engine.library.sums import mean, total
from pension_udfs.ooxml.engine.sheets import Place
from pension_udfs.ooxml.engine.values import ERRORS, VALUE, Fault, Grid, Unsure, anything, checked, number_in, order

_ORDERS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}
_WORDS = {"true": True, "false": False} | {error.lower(): error for error in ERRORS}
_DUTCH_WORDS = ("waar", "onwaar", "#n/b", "#waarde!", "#deel/0!", "#verw!", "#getal!", "#naam?")


class Criterion:
    def __init__(self, sign: str, value: Any) -> None:
        self.sign, self.value = sign, value
        self.is_label = sign in ("", "=") and type(value) is str and value != "" and not has_wildcards(value)

    def accepts(self, cell: Any) -> bool:
        """Text comes in lower case."""
        if self.sign in _ORDERS:
            if self.value == "" or type(self.value) is ErrorCell:
                raise Unsure(f"its criterion is {self.sign}{self.value}")
            return type(cell) is type(self.value) and order(cell, self.value) in _ORDERS[self.sign]
        if self.value == "":
            return (cell is None or (cell == "" and not self.sign)) != (self.sign == "<>")
        if type(self.value) is float and type(cell) is str and self.sign != "<>":
            return number_in(cell) == self.value
        return self._is(cell) != (self.sign == "<>")

    def _is(self, cell: Any) -> bool:
        if type(cell) is not type(self.value):
            return False
        if type(cell) is str and has_wildcards(self.value):
            return bool(pattern(self.value).fullmatch(cell))
        return bool(cell == self.value)

    def among(self, grid: Grid, count: int) -> set[int]:
        """Which of the first `count` cells it accepts."""
        where = grid.derived(positions)
        if self.is_label:
            return set(where.get((str, self.value), ()))
        refuse_near_miss(self.value, grid)
        found = {position for (_, cell), places in where.items() if self.accepts(cell) for position in places}
        return found.union(range(len(grid.cells), count)) if self.accepts(None) else found


@lru_cache(maxsize=4096, typed=True)
def _criterion(given: Any) -> Criterion:
    if type(given) is not str:
        return Criterion("", 0.0 if given is None else given)
    sign = next((sign for sign in ("<>", "<=", ">=", "<", ">", "=") if given.startswith(sign)), "")
    rest = given[len(sign) :].lower()
    if len(given) > 255 or rest in _DUTCH_WORDS:
        raise Unsure("its criterion is too long, or depends on Excel's language")
    if rest in _WORDS:
        return Criterion(sign, _WORDS[rest])
    found = None if re.search(r"[*?]", rest) else number_in(rest)
    return Criterion(sign, rest if found is None else found)


def _chosen(place: Place, conditions: tuple[Any, ...], like: Area) -> tuple[set[int], int]:
    """The positions that meet every condition, and how many more do so below the last row in use."""
    if any(area.shape != like.shape for area in conditions[::2]):
        raise Fault(VALUE)
    grids, criteria = list(map(place.sheets.grid, conditions[::2])), list(map(_criterion, conditions[1::2]))
    count = max(len(grid.cells) for grid in (place.sheets.grid(like), *grids))
    chosen = set.intersection(*(test.among(grid, count) for test, grid in zip(criteria, grids, strict=True)))
    below = grids[0].size - count
    return chosen, below if below and all(test.accepts(None) for test in criteria) else 0


def _numbers(place: Place, area: Area, conditions: tuple[Any, ...]) -> list[float]:
    chosen, _ = _chosen(place, conditions, area)
    cells = place.sheets.grid(area).cells
    picked = (checked(cells[position]) for position in sorted(chosen) if position < len(cells))
    return [cell for cell in picked if type(cell) is float]


def _label_counts(grid: Grid) -> Counter[str]:
    counts: Counter[str] = Counter()
    for cell, count in Counter(grid.cells).items():
        if type(cell) is str:
            counts[cell.lower()] += count
    return counts


def _count(place: Place, *conditions: Any) -> int:
    if len(conditions) == 2 and (test := _criterion(conditions[1])).is_label:  # quick, for a range that grows each row
        return int(place.sheets.grid(conditions[0]).derived(_label_counts)[test.value])
    chosen, below = _chosen(place, conditions, conditions[0])
    return len(chosen) + below


def _with_one_condition(summarise: Callable[[list[float]], float]) -> Callable[..., float]:
    def body(place: Place, tested: Area, criterion: Any, values: Area | None = None) -> float:
        # Excel looks only at where the values start.
        sheet, top, left = (values or tested).corner
        area = Area(sheet, top, left, top + tested.bottom - tested.top, left + tested.right - tested.left)
        if area.bottom > LAST_ROW or area.right > LAST_COLUMN:
            raise Unsure("its ranges differ in size, and run off the sheet")
        return summarise(_numbers(place, area, (tested, criterion)))

    return body


def _with_conditions(name: str, summarise: Callable[[list[float]], float]) -> None:
    declare = function(name, REFERENCE, REFERENCE, anything, repeated=[REFERENCE, anything])
    declare(lambda place, values, *conditions: summarise(_numbers(place, values, conditions)))


function("COUNTIF", REFERENCE, anything)(_count)
function("COUNTIFS", REFERENCE, anything, repeated=[REFERENCE, anything])(_count)
function("SUMIF", REFERENCE, anything, REFERENCE)(_with_one_condition(total))
function("AVERAGEIF", REFERENCE, anything, REFERENCE)(_with_one_condition(mean))
_with_conditions("SUMIFS", total)
_with_conditions("AVERAGEIFS", mean)
_with_conditions("MAXIFS", lambda numbers: max(numbers, default=0.0))
_with_conditions("MINIFS", lambda numbers: min(numbers, default=0.0))
