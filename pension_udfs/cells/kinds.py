"""What a cell may hold. The functions and the workbook's checks are built from the same kinds."""

import datetime
import math
import re
from collections.abc import Mapping
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple, Protocol, TypeVar

from pension_udfs.cells.numbers import NumberStyle, is_dash
from pension_udfs.cells.values import Unreadable, plain, quoted, refuse_error, text_of

T_co = TypeVar("T_co", covariant=True)
LARGEST = 1e15
EXCEL_EPOCH = datetime.date(1899, 12, 30)


class Kind(Protocol[T_co]):
    def read(self, cell: object, style: NumberStyle) -> T_co:
        """The value of a cell that is not blank. Raises Unreadable."""


class Quantity(NamedTuple):
    low: float
    high: float
    fraction: bool = False  # may be written with %, and is often mistyped as a percentage
    whole: bool = False

    @property
    def limits(self) -> str:
        if self.high >= LARGEST:
            return "a number" if self.low < 0 else "above 0" if self.low else "0 or more"
        return f"{'a whole number ' * self.whole}from {self.low:.10g} to {self.high:.10g}"

    def number(self, cell: object, style: NumberStyle) -> float:
        """The number alone, whatever its size."""
        if type(cell) is float:
            return cell
        refuse_error(cell)
        if isinstance(cell, str):
            if is_dash(cell) and self.high >= LARGEST:
                return 0.0
            written = style.read(cell, below_thousand=self.high < 1000)
            if written.percent and not self.fraction:
                raise Unreadable(f"{quoted(cell)} is a percentage, which does not belong here")
            return written.value
        if isinstance(cell, bool) or not isinstance(cell, Real | Decimal):
            raise Unreadable(f"{quoted(cell)} is not a number")
        try:
            return float(cell)
        except OverflowError:
            return math.inf

    def read(self, cell: object, style: NumberStyle) -> float:
        value = cell if type(cell) is float else self.number(cell, style)
        if self.low <= value <= self.high and not (self.whole and value % 1):
            return int(value) if self.whole else value
        if not math.isfinite(value) or abs(value) > LARGEST:
            raise Unreadable(f"{quoted(cell)} is not a usable number")
        mistyped = self.fraction and abs(value) > 1 / 4 and self.low <= value / 100 <= self.high
        hint = f"; for {value:g}% write {value / 100:.10g}" if mistyped else ""
        raise Unreadable(f"{value:.10g} must be {self.limits}{hint}")


AMOUNT = Quantity(0, LARGEST)
POSITIVE = Quantity(1e-9, LARGEST)
SIGNED = Quantity(-LARGEST, LARGEST)
BUFFER = Quantity(0, LARGEST, fraction=True)
SHARE = Quantity(0, 1, fraction=True)
HEDGE = Quantity(0, 2, fraction=True)
RATE = Quantity(-0.1, 0.25, fraction=True)
RETURN = Quantity(-0.5, 0.5, fraction=True)
VOLATILITY = Quantity(0, 1, fraction=True)
CORRELATION = Quantity(-1, 1, fraction=True)
RATIO = Quantity(0.01, 10, fraction=True)
LEVEL = Quantity(0.001, 0.25, fraction=True)
YEARS = Quantity(0, 150)
MATURITY = Quantity(0.001, 150)
COUNT = Quantity(1, 1e9)


class Choice:
    """One of a few words, under any of its Dutch or English names."""

    def __init__(self, what: str, names: Mapping[Any, str], by_words: bool = True) -> None:
        """`names` gives each value's other names, separated by |."""
        self.what = what
        self.values = tuple(names)
        self.spellings = {
            name: value
            for value, others in names.items()
            for name in (*([value] if isinstance(value, str) else []), *filter(None, others.split("|")))
        }
        self._key = plain if by_words else lambda text: text.casefold().replace("\u2212", "-").replace("\u2013", "-")
        self._lookup = {self._key(name): value for name, value in self.spellings.items()}

    def find(self, cell: object) -> Any:
        return self._lookup.get(self._key(text_of(cell)))

    def read(self, cell: object, style: NumberStyle) -> Any:
        refuse_error(cell)
        value = self.find(cell)
        if value is None:
            raise Unreadable(f"{quoted(cell)} is not {self.what}")
        return value


def one_of(*words: str) -> Choice:
    return Choice(f"one of {', '.join(words)}", dict.fromkeys(words, ""))


YES_NO = Choice("yes or no", {True: "yes|true|ja|waar|1", False: "no|false|nee|onwaar|0"}, by_words=False)


class _Text:
    def read(self, cell: object, style: NumberStyle) -> str:
        refuse_error(cell)
        return cell.strip() if isinstance(cell, str) else text_of(cell)


_MONTHS = ("jan", "feb", "mar|maa|mrt", "apr", "may|mei", "jun", "jul", "aug", "sep", "oct|okt", "nov", "dec")
_DAY_FIRST = re.compile(r"(?P<d>\d{1,2})[-/. ](?P<m>\d{1,2}|[a-z]{3,9})\.?[-/. ](?P<y>\d{4})")
_YEAR_FIRST = re.compile(r"(?P<y>\d{4})([-/.]|(?=\d{4}$))(?P<m>\d{1,2})\2(?P<d>\d{1,2})")


class _Date:
    def read(self, cell: object, style: NumberStyle) -> datetime.date:
        refuse_error(cell)
        if isinstance(cell, datetime.date):
            return datetime.date(cell.year, cell.month, cell.day)
        text = re.sub(r"[ t]\d\d?:\d\d.*$", "", text_of(cell).lower())
        # A spreadsheet's day number. Four digits could as well be a bare year.
        if re.fullmatch(r"\d{5}(\.\d+)?", text) or (re.fullmatch(r"\d{4}", text) and not 1880 <= int(text) <= 2200):
            return EXCEL_EPOCH + datetime.timedelta(int(float(text)))
        if match := _DAY_FIRST.fullmatch(text) or _YEAR_FIRST.fullmatch(text):
            named = (number for number, names in enumerate(_MONTHS, 1) if re.match(names, match["m"]))
            try:
                return datetime.date(int(match["y"]), int(next(named, match["m"])), int(match["d"]))
            except ValueError:
                pass
        raise Unreadable(f"{quoted(cell)} is not a date; write it day first with the full year, as in 31-12-2025")


TEXT = _Text()
DATE = _Date()
