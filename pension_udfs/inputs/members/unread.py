"""The columns of a member file that are not read, but show that its payments may be wrong."""

import datetime
import re
from dataclasses import dataclass, field
from functools import lru_cache

from pension_udfs.cells.table import Row, cell_at
from pension_udfs.cells.terms import date_in
from pension_udfs.cells.values import Unreadable, plain, quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.members.fields import NO_AGE, PENSION_COLUMNS
from pension_udfs.inputs.members.headings import columns_of_others, is_harmless
from pension_udfs.inputs.records import Header, heading_of

MOST_YEARS_APART = 1  # an age may be rounded down, where ours is rounded to the nearest year
_PERSONAL = r"(geboorte\w*|birth\w*|dob|leeftijd|age|geslacht|sex|gender)"
_BEARS_ON_PAYMENTS = re.compile(
    r"(?<!fonds)pensioen\b|\bpension$|\b(t?op|[bt]?pp|[bt]?np|lpp|wzp|aop)\b|uitkering|aanspraa?k|frequen"
    r"|overl(ijden|eden)|death|deceased|pensioen ?(ingangs)?datum|pensionering|retirement date"
    r"|\b(ingangs?|eind|aow|uittrede?|uittredings) ?(leeftijd|lft)|\b(ingangs?|aow) ?datum$|(start\w*|end) age"
    r"|commencement|burgerlijke staat|marital|^partner$|valuta|currency|^(eenheid|unit|gewicht|weging|weight|n|aant)$"
)
_OF_THE_PARTNER = re.compile(rf"\b{_PERSONAL}\b.*\b(partner|spouse)|\b(partner|spouse)s? ?(date of )?{_PERSONAL}\b")
_CURRENCY = re.compile(r"(valuta|currency|ccy|munt)( ?(code|soort|eenheid))?( (pensioen|aanspraak|bedrag(en)?))?")
_NOT_STATED = ("n v t", "nvt", "null")  # as for members who get no payments yet
_EUROS = ("", "eur", "euro", "euros", "eur euro", "euro eur", "978")  # 978 is the euro's number in ISO 4217
_REPORT_DATE = re.compile(
    r"(peil|rapportage|waarderings|balans|stand) ?(datum|jaar|maand|periode)|boekjaar|verslagjaar|stand per"
    r"|(valuation|report|reporting|reference|snapshot) (date|year|period)|as (of|at)( date)?"
)
_BARE_DATE = ("date", "datum", "period", "periode")
_WHOLE_YEARS = re.compile(r"\d{1,3}(?!\d)")


@dataclass
class Findings:
    """What some of the members have in those columns."""

    dates: set[tuple[int, datetime.date | str]] = field(default_factory=set)  # each with its column's position
    without_report_dates: set[int] = field(default_factory=set)  # columns that turned out to hold something else
    other_ages: int = 0  # members whose age is not that of their birth date
    first_other_age: int = 0  # a row number

    def add_other_ages(self, count: int, first_row: int) -> None:
        if count:
            self.first_other_age = min(self.first_other_age, first_row) if self.other_ages else first_row
            self.other_ages += count

    def report_dates(self, index: int) -> list[datetime.date | str]:
        if index in self.without_report_dates:
            return []
        return [date for position, date in self.dates if position == index]

    def add(self, other: "Findings", first_row: int) -> None:
        """`other` counts its rows from 0."""
        self.dates |= other.dates
        self.without_report_dates |= other.without_report_dates
        self.add_other_ages(other.other_ages, first_row + other.first_other_age)


class UnreadColumns:
    def __init__(self, name: str, header: Header, date: datetime.date | None) -> None:
        self._name, self._header, self._date = name, header, date
        read = header.positions.values()
        self._titles = {index: heading_of(cell) for index, cell in enumerate(header.cells) if index not in read}
        self.dates = [index for index, title in self._titles.items() if _is_date_title(title)]
        self.currencies = [index for index, title in self._titles.items() if _CURRENCY.fullmatch(title)]
        if self._pensions_say_euros():
            self.currencies = []
        self.age = self._age_beside_birth_date()

    @property
    def watched(self) -> list[int]:
        """The positions of the columns whose cells matter."""
        return [*self.dates, *self.currencies, *([] if self.age is None else [self.age])]

    def _pensions_say_euros(self) -> bool:
        at = self._header.positions
        headings = [text_of(self._header.cells[at[name]]) for name in PENSION_COLUMNS if name in at]
        return all(re.search(r"(?i)\u20ac|\beur", heading) for heading in headings)

    def _age_beside_birth_date(self) -> int | None:
        of_others = columns_of_others(self._header.cells)
        for index, title in self._titles.items():
            is_own_age = title in ("age", "leeftijd") and index not in of_others
            if is_own_age and is_harmless("age", self._header.cells[index], self._date):
                return index
        return None

    def check_currency(self, row: Row) -> None:
        for index in self.currencies:
            if not is_euro(cell_at(row, index)):
                raise Unreadable(
                    f"{self._heading(index)} is not EUR; convert the pensions, or add (EUR) to their headings"
                    " if they are in euros"
                )

    def look_at(self, number: int, row: Row, age: int, findings: Findings) -> None:
        """`age` is the one that the member is counted with."""
        for index in self.dates:
            self.look_at_date(index, cell_at(row, index), findings)
        if self.age is not None:
            written = whole_years(cell_at(row, self.age))
            if written != NO_AGE and abs(written - age) > MOST_YEARS_APART:
                findings.add_other_ages(1, number)

    def look_at_date(self, index: int, cell: object, findings: Findings) -> None:
        """A bare 'date' may be each member's own, so it counts only if it holds nothing but months' ends."""
        if index in findings.without_report_dates or not (date := _date_or_words(text_of(cell))):
            return
        if self._titles[index] in _BARE_DATE and not _is_month_end(date):
            findings.without_report_dates.add(index)
        else:
            findings.dates.add((index, date))

    def check_one_date(self, findings: Findings) -> None:
        for index in self.dates:
            if len(findings.report_dates(index)) > 1:
                raise InputError(
                    f"{self._name}: column {self._heading(index)} has several dates, so a member may count more than"
                    " once; keep the rows of one date, or remove the column if each member stands once"
                )

    def notes(self, findings: Findings) -> list[str]:
        notes = []
        if names := [self._heading(index) for index in self._titles if self._bears_on_payments(index, findings)]:
            notes.append(f"the payments take no account of {', '.join(names)}")
        if self.age is not None and findings.other_ages:
            notes.append(
                f"{self._heading(self.age)} is more than a year from the birth date's age in {findings.other_ages:,}"
                f" row(s), first in row {findings.first_other_age}; the birth dates are used"
            )
        notes += [
            f"{self._heading(index)} is not the valuation date, {self._date}"
            for index in self.dates
            if self._is_of_other_day(index, findings)
        ]
        return [f"{self._name}: {note}" for note in notes]

    def _is_of_other_day(self, index: int, findings: Findings) -> bool:
        """31 December and 1 January are the same moment."""
        days = [day for day in findings.report_dates(index) if isinstance(day, datetime.date)]
        return any(self._date and abs((day - self._date).days) > 1 for day in days)

    def _bears_on_payments(self, index: int, findings: Findings) -> bool:
        if index in self.watched:
            # A period that is no date may be the one that the pensions are for.
            return self._titles[index].startswith("period") and index in findings.without_report_dates
        with_brackets = plain(text_of(self._header.cells[index]))
        return bool(_BEARS_ON_PAYMENTS.search(self._titles[index]) or _OF_THE_PARTNER.search(with_brackets))

    def _heading(self, index: int) -> str:
        return quoted(self._header.cells[index])


def _is_date_title(title: str) -> bool:
    return title in _BARE_DATE or bool(_REPORT_DATE.fullmatch(title))


@lru_cache(1000)
def _date_or_words(text: str) -> datetime.date | str:
    return date_in(text) or plain(text)


def _is_month_end(day: datetime.date | str) -> bool:
    return isinstance(day, datetime.date) and day < datetime.date.max and (day + datetime.timedelta(1)).day == 1


@lru_cache(100, typed=True)
def is_euro(cell: object) -> bool:
    text = text_of(cell)
    return plain(text) in _NOT_STATED or (plain(text) in _EUROS and not re.search(r"[^\w\s\u20ac()'-]", text))


def whole_years(cell: object) -> int:
    """NO_AGE unless the cell opens with an age."""
    years = _WHOLE_YEARS.match(text_of(cell))
    return int(years[0]) if years else NO_AGE
