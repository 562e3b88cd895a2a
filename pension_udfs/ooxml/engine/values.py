"""What a formula calculates with, and how Excel converts and compares it.

A value is a float, str, bool, ErrorCell or None (blank). An ErrorCell is a str, hence the tests on `type`.
"""

import math
import re
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import Any

from pension_udfs.cells.values import ErrorCell, quoted

ERRORS = tuple(map(ErrorCell, ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")))
_, DIVISION, VALUE, REF, NAME, NUM, NOT_AVAILABLE = ERRORS
MOST_ADDED_CELLS = 500_000  # to those in use; arithmetic on a whole column would take seconds for each formula
LONGEST_TEXT = 32_767
TOO_LARGE = "it calculates with each cell of a whole column, or of another very large range"
# On for our own fresh templates, which are tested as a whole and must always get their values.
TRUSTED = ContextVar("trusted", default=False)

_PLAIN_NUMBER = re.compile(r" *[+-]?(?:[0-9]{1,15}(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?%? *")
_POINT_MAY_GROUP = re.compile(r" *[+-]?[1-9][0-9]{0,2}\.[0-9]{3}%? *")
_MARK_IN_A_NUMBER = re.compile(r"(?<=\d)(?:[etz]| ?[ap]m?)(?![^\W\d])")  # an exponent, or part of a time
_MONTHS_AND_MONEY = (
    "january february march april may june july august september october november december"
    " januari februari maart mrt mei juni juli augustus oktober eur usd gbp chf"
)
_SORTS_PLAINLY = re.compile(r"[a-z0-9 .]*")
_RANK = {float: 0, str: 1, bool: 2}
_BLANK_BESIDE = {float: 0.0, str: "", bool: False, type(None): 0.0}
_WIDE = Context(prec=700)


class Unsure(Exception):
    """Why Excel's result is not known for certain. No IFERROR catches this."""


def doubt(reason: str) -> None:
    """For a borderline case that has a likely answer, which will do in a trusted workbook."""
    if not TRUSTED.get():
        raise Unsure(reason)


class Fault(Exception):
    """An Excel error on its way to become a function's result."""

    def __init__(self, error: ErrorCell) -> None:
        self.error = error


class Grid:
    """A range's values or an array, row by row. A range leaves out the blank rows below the sheet's last."""

    __slots__ = ("_derived", "cells", "height", "is_typed", "kinds", "width")

    def __init__(self, height: int, width: int, cells: list[Any]) -> None:
        self.height, self.width, self.cells = height, width, cells
        self.kinds = set(map(type, cells))
        self.is_typed = False  # one value that no cell holds: SUM("3") is 3, but SUM skips a cell with "3"
        self._derived: dict[object, Any] = {}

    @staticmethod
    def of_typed(value: Any) -> "Grid":
        grid = Grid(1, 1, [value])
        grid.is_typed = True
        return grid

    @staticmethod
    def of_rows(rows: Sequence[Sequence[Any]]) -> "Grid":
        return Grid(len(rows), len(rows[0]), [cell for row in rows for cell in row])

    @property
    def shape(self) -> tuple[int, int]:
        return self.height, self.width

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def is_whole(self) -> bool:
        """No blank rows are left out."""
        return len(self.cells) == self.height * self.width

    def first(self, count: int) -> list[Any]:
        if count > len(self.cells) + MOST_ADDED_CELLS:
            raise Unsure(TOO_LARGE)
        return self.cells if count == len(self.cells) else self.cells[:count] + [None] * (count - len(self.cells))

    def all(self) -> list[Any]:
        return self.first(self.height * self.width)

    def rows(self) -> list[list[Any]]:
        cells = self.all()
        return [cells[start : start + self.width] for start in range(0, len(cells), self.width)]

    def at(self, row: int, column: int) -> Any:
        """Counting from 0."""
        index = row * self.width + column
        return self.cells[index] if index < len(self.cells) else None

    def derived(self, make: Callable[["Grid"], Any]) -> Any:
        """Made once, since many formulas read the same range."""
        if make not in self._derived:
            self._derived[make] = make(self)
        return self._derived[make]

    def stretched(self, height: int, width: int) -> list[Any]:
        """As Excel does: a single row or column repeats, and what lies outside is #N/A."""
        if self.height == height and self.width == width:
            return self.all()
        rows = [row * width if self.width == 1 else (row + [NOT_AVAILABLE] * width)[:width] for row in self.rows()]
        rows = rows * height if self.height == 1 else (rows + [[NOT_AVAILABLE] * width] * height)[:height]
        return [cell for row in rows for cell in row]


def each(function: Callable[..., Any], *values: Any) -> Grid:
    """Apply a function of single values to arrays."""
    grids = [value for value in values if type(value) is Grid]
    height, width = max([grid.height for grid in grids]), max([grid.width for grid in grids])
    if height * width > len(grids[0].cells) + MOST_ADDED_CELLS:
        raise Unsure(TOO_LARGE)
    columns = [
        value.stretched(height, width) if type(value) is Grid else [value] * (height * width) for value in values
    ]
    return Grid(height, width, list(map(function, *columns)))


@lru_cache(maxsize=65_536)
def number_in(text: str) -> float | None:
    """The number that Excel reads in this text, or None if it certainly reads none."""
    if _PLAIN_NUMBER.fullmatch(text):
        return float(text.replace("%", "")) / (100 if "%" in text else 1)
    words = re.findall(r"[^\W\d]+", _MARK_IN_A_NUMBER.sub(" ", text.lower()))
    if not re.search(r"\d", text) or not all(len(word) > 2 and f" {word}" in f" {_MONTHS_AND_MONEY}" for word in words):
        return None
    raise _depends_on_language(text)


def _depends_on_language(text: str) -> Unsure:
    return Unsure(f"whether {quoted(text)} is a number or a date, and which, depends on Excel's language")


def anything(value: Any) -> Any:
    return value


def checked(value: Any) -> Any:
    if type(value) is ErrorCell:
        raise Fault(value)
    return value


def number(value: Any) -> float:
    if type(value) is float:
        return value
    if value is None or type(value) is bool:
        return 1.0 if value else 0.0
    checked(value)
    if _POINT_MAY_GROUP.fullmatch(value):
        raise _depends_on_language(value)
    if (found := number_in(value)) is None:
        raise Fault(VALUE)
    return found


def strict_number(value: Any) -> float:
    """The functions that came from the Analysis ToolPak refuse TRUE and FALSE."""
    if type(value) is bool:
        raise Fault(VALUE)
    return number(value)


def whole(value: Any) -> int:
    """A count or position, cut off. Some of Excel's functions round what is nearly whole, and others do not."""
    exact = number(value)
    if 0 < math.ceil(abs(exact)) - abs(exact) < 1e-6:
        doubt(f"it uses {exact!r} as a whole number")
    return int(exact)


def truth(value: Any) -> bool:
    if type(checked(value)) is not str:
        return bool(value)
    if value.upper() in ("TRUE", "FALSE", "WAAR", "ONWAAR"):
        raise Unsure(f"whether the text {quoted(value)} is true or false depends on Excel's language")
    raise Fault(VALUE)


def text(value: Any) -> str:
    if type(value) is str:
        return value
    if type(checked(value)) is not float:
        return "" if value is None else str(value).upper()
    digits = f"{as_decimal(value + 0.0):f}"
    if abs(value) >= 1e15 or len(digits.lstrip("-")) > 20 or 0 < abs(value) < 1e-9:
        doubt(f"it turns {value:g}, which Excel may write with an exponent, into text")
        return f"{value:.15G}"
    return digits


def as_decimal(value: float) -> Decimal:
    """The fifteen digits that Excel shows."""
    return Decimal(f"{value:.15g}")


def rounded(value: float, decimals: int, direction: str = ROUND_HALF_UP) -> Decimal:
    return as_decimal(value).quantize(Decimal(1).scaleb(-max(-320, min(decimals, 320))), direction, _WIDE)


def look_alike(a: float, b: float) -> bool:
    return a == b or (abs(a - b) <= 1e-14 * abs(a) and f"{a:.15g}" == f"{b:.15g}")


def equal(a: Any, b: Any) -> bool:
    """For values that are not errors."""
    if a is None or b is None:
        return not a and not b
    if type(a) is not type(b):
        return False
    return look_alike(a, b) if type(a) is float else a == b or (type(a) is str and a.lower() == b.lower())


def order(a: Any, b: Any) -> int:
    """-1, 0 or 1, for values that are not errors: numbers come before text, and text before FALSE and TRUE."""
    if equal(a, b):
        return 0
    a, b = _BLANK_BESIDE[type(b)] if a is None else a, _BLANK_BESIDE[type(a)] if b is None else b
    if type(a) is not type(b):
        a, b = _RANK[type(a)], _RANK[type(b)]
    elif type(a) is str and a and b:
        a, b = _deciding_parts(a.lower(), b.lower())
    return -1 if a < b else 1


def _deciding_parts(a: str, b: str) -> tuple[str, str]:
    """Up to the first difference. Windows skips hyphens when it sorts, and accents only break ties."""
    end = next((index for index, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b))) + 1
    if not _SORTS_PLAINLY.fullmatch(a[:end] + b[:end]):
        doubt(f"the order of {quoted(a)} and {quoted(b)} depends on Excel's language")
    return a[:end], b[:end]


def result(value: Any) -> Any:
    """What a cell can hold."""
    kind = type(value)
    if kind is float or kind is int:
        return value + 0.0 if math.isfinite(value) else NUM
    if kind is str and len(value) > LONGEST_TEXT:
        raise Unsure("its text is longer than a cell can hold")
    return value
