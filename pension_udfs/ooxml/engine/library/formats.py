"""TEXT and FIXED, for plain number and date formats, as English Excel writes them."""

import re
from typing import Any

from pension_udfs.cells.values import quoted
from pension_udfs.ooxml.engine.declaring import function
from pension_udfs.ooxml.engine.library.dates import day_of
from pension_udfs.ooxml.engine.sheets import Place
from pension_udfs.ooxml.engine.values import Unsure, checked, doubt, number, number_in, rounded, text, truth, whole

_LITERAL = r'(?:"[^";]*"|\\[^;]|_[^;]|[ ()+$€-])*'
_NUMBER_FORMAT = re.compile(
    rf"(?P<before>{_LITERAL})(?P<whole>#,##0|#*0+)(?:\.(?P<decimals>0+#*))?(?P<percent> ?%)?(?P<after>{_LITERAL})"
)
_DATE_FORMAT = re.compile(r"(?:(?:yyyy|yy|mm?|dd?)(?:[-/ ]|$))+|yyyymm(?:dd)?|ddmmyyyy")


def _unknown(code: str) -> Unsure:
    return Unsure(f"TEXT's format {quoted(code)} is not among the plain ones, or depends on Excel's language")


def _literal(code: str) -> str:
    return re.sub(r'"([^"]*)"|\\(.)|_.', lambda part: part[1] or part[2] or " " * (part[0][0] == "_"), code)


def _number_text(value: float, code: str) -> str:
    """The sections are for positive numbers, negative ones and zero."""
    sections = code.split(";")
    position = 1 if value < 0 and len(sections) > 1 else 2 if value == 0 and len(sections) > 2 else 0
    parts = _NUMBER_FORMAT.fullmatch(sections[position])
    if not parts or len(sections) > 3 or "[" in code or "@" in code or code.count('"') % 2 or abs(value) >= 1e15:
        raise _unknown(code)
    decimals = parts["decimals"] or ""
    shown = rounded(abs(value) * (100 if parts["percent"] else 1), len(decimals))
    if value and not shown and len(sections) > 1:
        doubt("TEXT rounds a number to zero, in a format with sections")
    integer, _, fraction = format(shown, ",f" if "," in parts["whole"] else "f").partition(".")
    digits = integer.zfill(parts["whole"].count("0"))
    if decimals:
        digits += "." + fraction.rstrip("0").ljust(decimals.count("0"), "0")
    sign = "-" if value < 0 and shown and position == 0 else ""
    return sign + _literal(parts["before"]) + digits + (parts["percent"] or "") + _literal(parts["after"])


def _date_text(place: Place, serial: float, code: str) -> str:
    if not 0 <= serial < 2_900_000:
        raise Unsure("TEXT is given a number that is no date")
    day = day_of(place, serial)
    fields = {"y": day.year % 100, "m": day.month, "d": day.day}
    return re.sub(
        "y+|m+|d+", lambda part: str(day.year if part[0] == "yyyy" else fields[part[0][0]]).zfill(len(part[0])), code
    )


@function("TEXT", checked, text)
def formatted(place: Place, value: Any, code: str) -> str:
    is_date = _DATE_FORMAT.fullmatch(code.lower())
    if type(value) is bool or (type(value) is str and number_in(value) is None):
        if not is_date and not _NUMBER_FORMAT.fullmatch(code):
            raise _unknown(code)
        return text(value)
    return _date_text(place, number(value), code.lower()) if is_date else _number_text(number(value), code)


@function("FIXED", number, whole, truth)
def fixed(value: float, decimals: int = 2, without_commas: bool = False) -> str:
    if abs(value) >= 1e15 or decimals > 30:
        raise Unsure("FIXED is given a very large number, or very many decimals")
    shown = rounded(value, decimals)
    if value < 0 and not shown:
        doubt("FIXED rounds a negative number to zero, which may keep its sign")
    return format(shown or abs(shown), f"{'' if without_commas else ','}.{max(decimals, 0)}f")
