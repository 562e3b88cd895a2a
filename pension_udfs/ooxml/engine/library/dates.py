"""Dates, in the 1900 and the 1904 system."""

import calendar
from datetime import date, timedelta

from pension_udfs.ooxml.engine.declaring import function
from pension_udfs.ooxml.engine.library.arithmetic import require
from pension_udfs.ooxml.engine.sheets import Place
from pension_udfs.ooxml.engine.values import NUM, Fault, Unsure, number, strict_number, text, truth, whole

_FIRST_REAL_DAY = date(1900, 3, 1)  # Excel counts a 29 February 1900
_BEFORE_THAT = "it uses a date before March 1900, where Excel's calendar is not the real one"


def day_of(place: Place, serial: float) -> date:
    epoch = place.sheets.book.epoch
    require(0 <= serial < (date.max - epoch).days + 1)
    if serial % 1 > 1 - 1 / 86_400:
        raise Unsure("it uses the last second of a day, which Excel may round to the next")
    day = epoch + timedelta(int(serial))
    if day < _FIRST_REAL_DAY:
        raise Unsure(_BEFORE_THAT)
    return day


def _serial(place: Place, year: int, month: int, day: int) -> int:
    """Months and days may run over."""
    epoch = place.sheets.book.epoch
    year, month = divmod(year * 12 + month - 1, 12)
    require(1899 <= year <= 9999)
    first = date(year, month + 1, 1)
    serial = (first - epoch).days + day - 1
    if min(first.toordinal(), epoch.toordinal() + serial) < _FIRST_REAL_DAY.toordinal():
        raise Unsure(_BEFORE_THAT)
    require(0 <= serial <= (date.max - epoch).days)
    return serial


def _parts(place: Place, serial: float) -> tuple[int, int, int]:
    if serial == 0 and place.sheets.book.epoch.year < 1900:  # a blank cell
        return 1900, 1, 0
    day = day_of(place, serial)
    return day.year, day.month, day.day


function("YEAR", number)(lambda place, serial: _parts(place, serial)[0])
function("MONTH", number)(lambda place, serial: _parts(place, serial)[1])
function("DAY", number)(lambda place, serial: _parts(place, serial)[2])


@function("DATE", number, number, number)
def date_from(place: Place, year: float, month: float, day: float) -> int:
    require(0 <= year < 10_000)
    if any(part < 0 and not part.is_integer() for part in (month, day)) or max(abs(month), abs(day)) > 32_000:
        raise Unsure("DATE is given a negative fraction, or a very large month or day")
    return _serial(place, whole(year) + 1900 * (year < 1900), whole(month), whole(day))


@function("EOMONTH", strict_number, strict_number, spreads=False)
def end_of_month(place: Place, start: float, months: float) -> int:
    day = day_of(place, start)
    return _serial(place, day.year, day.month + whole(months) + 1, 0)


@function("EDATE", strict_number, strict_number, spreads=False)
def months_later(place: Place, start: float, months: float) -> int:
    last = end_of_month(place, start, months)
    return last - max(0, day_of(place, last).day - day_of(place, start).day)


@function("DAYS", number, number)
def days(place: Place, end: float, start: float) -> int:
    return (day_of(place, end) - day_of(place, start)).days


@function("WEEKDAY", number, whole)
def weekday(place: Place, serial: float, numbering: int = 1) -> int:
    if numbering not in (1, 2, 3):
        raise Unsure("WEEKDAY's numbering is not 1, 2 or 3")
    from_monday = day_of(place, serial).weekday()
    return {1: (from_monday + 1) % 7 + 1, 2: from_monday + 1, 3: from_monday}[numbering]


def _ends_february(day: date) -> bool:
    return day.month == 2 and (day + timedelta(1)).month == 3


def _days_360(start: date, end: date, first: int, last: int) -> int:
    return (end.year - start.year) * 360 + (end.month - start.month) * 30 + last - first


@function("DAYS360", number, number, truth)
def days_360(place: Place, from_serial: float, to_serial: float, european: bool = False) -> int:
    start, end = day_of(place, from_serial), day_of(place, to_serial)
    if not european and _ends_february(start):
        raise Unsure("DAYS360 starts at the end of February, where programs differ")
    first = min(start.day, 30)
    return _days_360(start, end, first, min(end.day, 30) if european or first == 30 else end.day)


def _actual_year(start: date, end: date) -> float:
    """The year's length for YEARFRAC's actual/actual."""
    years = range(start.year, end.year + 1)
    if len(years) == 1 or (end.year - 1, end.month, end.day) > (start.year, start.month, start.day):
        return 365 + sum(map(calendar.isleap, years)) / len(years)
    return 365 + any(calendar.isleap(year) and start <= date(year, 2, 29) <= end for year in years)


@function("YEARFRAC", strict_number, strict_number, strict_number, spreads=False)
def year_fraction(place: Place, from_serial: float, to_serial: float, basis: float = 0.0) -> float:
    start, end = sorted((day_of(place, from_serial), day_of(place, to_serial)))
    require(0 <= basis < 5)
    if 1 <= basis < 4:
        return (end - start).days / (_actual_year(start, end), 360, 365)[int(basis) - 1]
    first, last = min(start.day, 30), min(end.day, 30) if basis >= 4 or start.day >= 30 else end.day
    if basis < 1 and _ends_february(start):
        first, last = 30, 30 if _ends_february(end) else last
    return _days_360(start, end, first, last) / 360


@function("DATEDIF", number, number, text)
def date_difference(place: Place, from_serial: float, to_serial: float, unit: str) -> int:
    start, end = day_of(place, from_serial), day_of(place, to_serial)
    if end < start:
        raise Fault(NUM)
    months = (end.year - start.year) * 12 + end.month - start.month - (end.day < start.day)
    by_unit = {"y": months // 12, "m": months, "ym": months % 12, "d": (end - start).days}
    if unit.lower() not in by_unit:
        raise Unsure("DATEDIF's unit is not Y, M, YM or D")
    return by_unit[unit.lower()]
