"""A column of amounts or of birth dates, read at once.

A report writes a column in one format, or in a few. So most cells can be held against a format place by place,
as bytes. Only the others are treated as text.
"""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pension_udfs.cells.kinds import LARGEST
from pension_udfs.inputs.members.blocks import Bytes, Cells, Flags, Indices
from pension_udfs.inputs.members.fields import NO_AGE, OLDEST_MEMBER
from pension_udfs.numerics import Floats

_DIGIT = "9"
_ZERO = np.uint8(ord("0"))
_MOST_DIGITS = 15  # a float holds these exactly
_MOST_DECIMALS = 6
_USUAL_SHARE = 0.05  # of the sample, for a format to be worth trying
_LONGEST_NUMBER = 32
_MOST_SPACES = 40  # on either side; with more, the cell is left to the row reader
_DAY_FIRST = re.compile(r"(?P<d>[0-9]{1,2})([-/.])(?P<m>[0-9]{1,2})\2(?P<y>[0-9]{4})")
_YEAR_FIRST = re.compile(r"(?P<y>[0-9]{4})([-/.]?)(?P<m>[0-9]{2})\2(?P<d>[0-9]{2})")
_MONTHS, _DAYS = 13, 32  # both count from 1


class _Format(NamedTuple):
    places: str  # such as 999.999.999,99
    decimals: int


class AmountReader:
    def __init__(self, decimal: str, thousands: str, sample: Iterable[str]) -> None:
        """Either mark may be '', for none. The sample only decides which formats are tried first."""
        self._decimal, self._thousands = decimal, thousands
        grouped = rf"|[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+" if thousands else ""
        fraction = rf"(?:[{decimal}][0-9]+)?" if decimal else ""
        self._well_formed = re.compile(f"(?:[0-9]+{grouped}){fraction}")
        seen = Counter(self._decimals(cell) for cell in sample if self._well_formed.fullmatch(cell))
        usual = [decimals for decimals, count in seen.most_common() if count >= _USUAL_SHARE * seen.total()]
        formats = [self._format(decimals) for decimals in usual if decimals <= _MOST_DECIMALS]
        # From quick to slow. Each gets the cells that those before it left.
        self._steps: list[Callable[[Cells], Floats]] = [
            *(partial(_by_place, number_format=number_format) for number_format in formats),
            partial(_ungrouped, decimal=decimal),
            self._one_by_one,
        ]

    def _decimals(self, cell: str) -> int:
        return len(cell.partition(self._decimal)[2]) if self._decimal else 0

    def _format(self, decimals: int) -> _Format:
        whole = self._thousands.join([_DIGIT * 3] * ((_MOST_DIGITS - decimals) // 3))
        return _Format(whole + self._decimal + _DIGIT * decimals if decimals else whole, decimals)

    def read(self, cells: Cells) -> Floats:
        """NaN for every cell that is not a valid amount in just this style."""
        first, *later = self._steps
        amounts = first(cells)
        for step in later:
            unread = np.flatnonzero(np.isnan(amounts))
            if not len(unread):
                break
            amounts[unread] = step(cells.only(unread))
        amounts[amounts > LARGEST] = np.nan
        return amounts

    def _one_by_one(self, cells: Cells) -> Floats:
        return np.array([self._number(cell.decode("latin-1")) for cell in cells.spelled()])

    def _number(self, cell: str) -> float:
        if not self._well_formed.fullmatch(cell):
            return np.nan
        return float(cell.replace(self._thousands, "").replace(",", "."))


def _by_place(cells: Cells, number_format: _Format) -> Floats:
    """NaN for each cell that is not the end of the format, filled in with digits."""
    places, decimals = number_format
    lengths = cells.lengths
    width = min(len(places), int(lengths.max(initial=0)))
    shortest = decimals + 2 if decimals else 1
    fits = (lengths >= shortest) & (lengths <= width)
    first = cells.text.take(cells.starts)
    fits &= (first > _ZERO) | ((first == _ZERO) & (lengths == shortest))  # 0.123 and .123 have no thousands
    small_lengths = lengths.astype(np.uint8)
    places = places[len(places) - width :]
    digits: NDArray[Any] = np.zeros(len(lengths), np.uint32 if places.count(_DIGIT) <= 9 else np.uint64)
    for place, (expected, character) in enumerate(zip(places, cells.last_bytes(width), strict=True)):
        is_inside = small_lengths >= width - place
        if expected == _DIGIT:
            digit = (character - _ZERO) * is_inside
            fits &= digit <= 9
            digits *= 10
            digits += digit
        else:
            fits &= ~is_inside | (character == ord(expected))
    amounts: Floats = digits / 10**decimals
    amounts[~fits] = np.nan
    return amounts


def _ungrouped(cells: Cells, decimal: str) -> Floats:
    """For amounts that were never rounded. NaN unless a cell is digits, with at most one decimal mark between them."""
    lengths = cells.lengths
    width = int(np.clip(lengths.max(initial=0), 1, _LONGEST_NUMBER))
    characters = cells.last_bytes(width)
    is_before_cell = np.arange(width, 0, -1)[:, np.newaxis] > lengths
    characters[is_before_cell] = _ZERO
    is_digit = characters - _ZERO <= 9
    is_mark = characters == ord(decimal) if decimal else np.zeros_like(is_digit)
    opens_with_digit = cells.text.take(cells.starts) - _ZERO <= 9
    fits = (lengths >= 1) & (lengths <= width) & opens_with_digit & is_digit[-1]
    fits &= (is_digit | is_mark).all(axis=0) & (is_mark.sum(axis=0, dtype=np.uint8) <= 1)
    characters[is_mark] = ord(".")
    amounts = np.full(len(fits), np.nan)
    amounts[fits] = np.ascontiguousarray(characters.T[fits]).view(f"S{width}").ravel().astype(float)
    return amounts


def may_be_thousands(cells: Cells, mark: str) -> Flags:
    """Such as 24.500: one to three digits, the mark, and three more."""
    lengths = cells.lengths
    found: Flags = (lengths >= 5) & (lengths <= 7) & (cells.text.take(cells.ends - 4) == ord(mark))
    return found


def without_decimals(cells: Cells) -> Cells:
    """Of ages, which then have few spellings."""
    ends = cells.ends
    for digits in (3, 2, 1):
        at = cells.starts + digits
        is_mark = _has_at(cells, at, b".") | _has_at(cells, at, b",")
        ends = np.where(is_mark & (at < ends), at, ends)
    return cells._replace(ends=ends)


def without_padding(cells: Cells, euro: bytes) -> Cells:
    """Without the spaces around each cell, and without one euro sign before or after it."""
    cells = _without_spaces(cells)
    opens = _has_at(cells, cells.starts, euro)
    closes = _has_at(cells, cells.ends - len(euro), euro) & ~opens
    return _without_spaces(Cells(cells.text, cells.starts + len(euro) * opens, cells.ends - len(euro) * closes))


def _has_at(cells: Cells, positions: Indices, sign: bytes) -> Flags:
    found = cells.lengths >= len(sign)
    for offset, byte in enumerate(sign):
        found &= cells.text.take(positions + offset, mode="clip") == byte
    return found


def _without_spaces(cells: Cells) -> Cells:
    for _ in range(_MOST_SPACES):
        opens = _has_at(cells, cells.starts, b" ")
        cells = cells._replace(starts=cells.starts + opens)
        closes = _has_at(cells, cells.ends - 1, b" ")
        cells = cells._replace(ends=cells.ends - closes)
        if not (opens.any() or closes.any()):
            break
    return cells


class BirthDateReader:
    """Gives the age of `age_of`, for dates in the formats of the sample."""

    def __init__(self, date: datetime.date, sample: Iterable[str]) -> None:
        seen = Counter(filter(None, map(_date_format, sample)))
        self._formats = [places for places, _ in seen.most_common()]
        # age = the nearest whole number to days / 365.25, for every day on which a member can have been born
        days = np.arange(min(int(OLDEST_MEMBER * 365.25) + 1, date.toordinal()))
        born = np.datetime64(date) - days
        months = born.astype("datetime64[M]")
        year, month = np.divmod(months.astype(int) + 12 * 1970, 12)
        day = (born - months).astype(int)
        self._first_year, self._last_year = int(year[-1]), date.year
        self._ages = np.full((self._last_year - self._first_year + 1) * _MONTHS * _DAYS, NO_AGE)
        self._ages[self._position(year, month + 1, day + 1)] = np.floor(days / 365.25 + 0.5)

    def _position(self, year: NDArray[Any], month: NDArray[Any], day: NDArray[Any]) -> NDArray[Any]:
        months = (year - self._first_year) * _MONTHS + month
        position: NDArray[Any] = months * _DAYS + day
        return position

    def read(self, cells: Cells) -> Indices:
        """NO_AGE for every other cell."""
        if not self._formats:
            return np.full(len(cells.ends), NO_AGE)
        ages = self._by_place(cells, self._formats[0])
        for places in self._formats[1:]:
            unread = np.flatnonzero(ages == NO_AGE)
            ages[unread] = self._by_place(cells.only(unread), places)
        return ages

    def _by_place(self, cells: Cells, places: str) -> Indices:
        fits = cells.lengths == len(places)
        parts = {letter: np.zeros(len(fits), np.uint16) for letter in "ymd"}
        for expected, character in zip(places, cells.last_bytes(len(places)), strict=True):
            if expected in parts:
                digit: Bytes = character - _ZERO
                fits &= digit <= 9
                parts[expected] *= 10
                parts[expected] += digit
            else:
                fits &= character == ord(expected)
        year, month, day = parts.values()
        fits &= (year >= self._first_year) & (year <= self._last_year) & (month < _MONTHS) & (day < _DAYS)
        # Position 0 is month 0, which has no age.
        ages: Indices = self._ages.take(self._position(year, month, day) * fits)
        return ages


def _date_format(cell: str) -> str | None:
    """Such as d-mm-yyyy."""
    if not (date := _DAY_FIRST.fullmatch(cell) or _YEAR_FIRST.fullmatch(cell)):
        return None
    in_order = sorted("ymd", key=date.start)
    return date[2].join(letter * len(date[letter]) for letter in in_order)
