"""Spans of time in years: as maturities are written, and from one date to another."""

import calendar
import datetime
import re
from typing import NamedTuple

from pension_udfs.cells.kinds import DATE, YEARS, Quantity
from pension_udfs.cells.numbers import NumberStyle
from pension_udfs.cells.values import Unreadable, quoted, text_of

_YEARS, _MONTHS = "y|yrs?|years?|j|jr|jaar|jaren|jaars", "m|mo|mnd|months?|maand|maanden|maands"
_SPAN = rf"(?=\d)(?:([\d.,]+)[ -]?(?:{_YEARS})(?![a-z])\.?)? ?(?:([\d.,]+)[ -]?(?:{_MONTHS})(?![a-z])\.?)?(?<![\d ])"
TERM = re.compile(_SPAN, re.IGNORECASE)
_TERM_IN_WORDS = re.compile(rf"(?<![a-z\d.,]){_SPAN}(?![a-z\d])", re.IGNORECASE)
_UNIT_FIRST = re.compile(r"(?:year|jaar|y|t)[ =_]?(\d{1,3})", re.IGNORECASE)


def date_in(cell: object) -> datetime.date | None:
    try:
        return DATE.read(cell, NumberStyle())
    except Unreadable:
        return None


def is_term(cell: object) -> bool:
    return isinstance(cell, str) and bool(TERM.fullmatch(text_of(cell)) or _UNIT_FIRST.fullmatch(text_of(cell)))


def term_in(heading: str) -> str | None:
    """The maturity that a heading such as 'spot (SR_10Y)' names: the last, since a code follows the words."""
    found = [match[0] for match in _TERM_IN_WORDS.finditer(heading) if match[0]]
    return found[-1] if found else heading if is_term(heading) else None


class Term(NamedTuple):
    """Years as 1, 1y, 1 jaar, 6m, 1y6m or 'year 1'; bare numbers may be months or quarters."""

    kind: Quantity
    in_a_year: int = 1  # how many of a bare number make a year

    def read(self, cell: object, style: NumberStyle) -> float:
        text = text_of(cell)
        if term := TERM.fullmatch(text):
            cell = YEARS.number(term[1] or 0, style) + YEARS.number(term[2] or 0, style) / 12
        elif term := _UNIT_FIRST.fullmatch(text):
            cell = int(term[1])
        elif self.in_a_year > 1:
            cell = YEARS.number(cell, style) / self.in_a_year
        try:
            return self.kind.read(cell, style)
        except Unreadable:
            if is_calendar_year(cell):
                raise Unreadable(
                    f"{text} does not say when in that year; count years from the valuation date"
                    f" (0.5, 1.5, ... for mid-year), or give dates such as 30-06-{text}"
                ) from None
            raise


def is_calendar_year(cell: object) -> bool:
    return bool(re.fullmatch(r"2[01]\d\d", text_of(cell)))


class PaymentDate(NamedTuple):
    """A date, as years from the valuation date."""

    start: datetime.date

    def read(self, cell: object, style: NumberStyle) -> float:
        day = DATE.read(cell, style)
        if day < self.start:
            raise Unreadable(f"{quoted(cell)} is before the valuation date, {self.start}")
        return YEARS.read(years_between(self.start, day), style)


def years_between(start: datetime.date, end: datetime.date) -> float:
    """Whole months count as twelfths, so that each anniversary is a whole number of years, leap year or not."""
    months = 12 * (end.year - start.year) + end.month - start.month
    if _months_after(start, months) > end:
        months -= 1
    last, following = _months_after(start, months), _months_after(start, months + 1)
    return (months + (end - last) / (following - last)) / 12


def _months_after(day: datetime.date, months: int) -> datetime.date:
    """A month's end stays a month's end."""
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    if year > datetime.MAXYEAR:
        raise Unreadable("lies too far ahead")
    length = calendar.monthrange(year, month + 1)[1]
    at_end = day.day == calendar.monthrange(day.year, day.month)[1]
    return datetime.date(year, month + 1, length if at_end else min(day.day, length))
