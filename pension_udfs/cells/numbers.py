"""Numbers as people write them, in Dutch and in English."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from pension_udfs.cells.values import Unreadable, quoted

DECIMAL_MARKS = {"comma": ",", "point": "."}
NOT_AS_STATED = "does not have the decimal mark that --decimal names"
_DASHES = "-\u2010\u2011\u2012\u2013\u2014\u2212"
_MINUS = str.maketrans(dict.fromkeys(_DASHES, "-") | dict.fromkeys("\xa0\u202f\u2009", " ") | {"\u200b": None})
_UNIT_PHRASE = re.compile(r"(?:[x\u00d7*\u20ac]|EUR)\s*1([.,])000(?!\d)", re.IGNORECASE)
_CURRENCY = re.compile("\u20ac|EUR", re.IGNORECASE)
_OTHER_MARK = {".": ",", ",": "."}
_DOUBTFUL_PER_UNROUNDED = 3
_SIMPLE = re.compile(r"(\d*)(?:[.,](\d*))?(?:[eE]([-+]?\d{1,3}))?", re.ASCII)
_GROUPED = re.compile(r"([1-9]\d{0,2}([., '\u2019])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?", re.ASCII)


class Written(NamedTuple):
    """A number's digits, before its only separator is settled as decimal or thousands."""

    sign: int
    whole: str
    fraction: str
    exponent: int
    percent: bool
    decimal_mark: str  # what the spelling proves; "" if nothing
    doubtful_mark: str = ""  # the separator in a spelling like 22.623

    @property
    def value(self) -> float:
        return self.sign * float(f"{self.whole or 0}.{self.fraction or 0}e{self.exponent - 2 * self.percent}")

    @property
    def last_digit(self) -> float:
        return float(f"1e{self.exponent - 2 * self.percent - len(self.fraction)}")


def is_dash(cell: object) -> bool:
    return isinstance(cell, str) and cell.translate(_MINUS).strip(" \u20ac") in ("-", "--")


def spell_out(text: str) -> Written | None:
    body = _CURRENCY.sub("", text.translate(_MINUS), count=1).strip()
    in_whole_euros = re.sub(r"(?<=\d),--?$", ",0", body)
    written = _spell_out(in_whole_euros.replace("-/-", "-"))
    # The dash in 1.250,- proves the decimal mark, but is no digit.
    return written._replace(fraction="") if written and in_whole_euros != body else written


def _spell_out(body: str) -> Written | None:
    percent = body.count("%") == 1 and body.rstrip(")").endswith("%")
    body = body.replace("%", "").strip() if percent else body
    sign = 1
    if body.startswith("(") and body.endswith(")"):
        sign, body = -1, body[1:-1].strip()
    elif body.startswith(("-", "+")):
        sign, body = -1 if body[0] == "-" else 1, body[1:].strip()
    elif body.endswith("-"):
        sign, body = -1, body[:-1].strip()
    if grouped := _GROUPED.fullmatch(body):
        digits, separator, mark, fraction = grouped.groups("")
        if not mark and separator in ".," and digits.count(separator) == 1:
            whole, fraction = digits.split(separator)
            return Written(sign, whole, fraction, 0, percent, *((separator, "") if percent else ("", separator)))
        proven = mark or _OTHER_MARK.get(separator, "")
        return Written(sign, digits.replace(separator, ""), fraction, 0, percent, proven)
    simple = _SIMPLE.fullmatch(body)
    if not simple or not (simple[1] or simple[2]):
        return None
    mark = body[len(simple[1])] if simple[2] else ""
    return Written(sign, simple[1], simple[2] or "", int(simple[3] or 0), percent, mark)


class NumberStyle:
    """The decimal mark of one file or range: as the user said, or else as its other cells prove."""

    def __init__(self, cells: Callable[[], Iterable[object]] = tuple, decimal: str | None = None) -> None:
        self._cells = cells
        self._given = DECIMAL_MARKS[decimal] if decimal else ""

    def _with_marks(self) -> Iterator[Written]:
        for cell in self._cells():
            has_separator = isinstance(cell, str) and ("." in cell or "," in cell)
            written = spell_out(str(cell)) if has_separator else None
            if written and (written.decimal_mark or written.doubtful_mark):
                yield written

    @cached_property
    def stated(self) -> str:
        """--decimal is given once for all files, so it passes over one whose numbers all prove the other mark."""
        if not self._given:
            return ""
        proves_other = False
        for written in self._with_marks():
            if written.doubtful_mark or written.decimal_mark == self._given:
                return self._given
            proves_other = True
        return "" if proves_other else self._given

    def contradicts(self, written: Written | None) -> bool:
        """Whether this number proves another decimal mark than the stated one."""
        return bool(self.stated and written and written.decimal_mark not in ("", self.stated))

    def is_disputed(self) -> bool:
        """Whether the stated mark settles some numbers, although others prove the opposite."""
        if not self.stated:
            return False
        numbers = list(self._with_marks())
        return any(written.doubtful_mark for written in numbers) and any(map(self.contradicts, numbers))

    @cached_property
    def mark(self) -> str:
        if self.stated:
            return self.stated
        marks, hints = set(), set()
        for cell in self._cells():
            if isinstance(cell, str) and ("." in cell or "," in cell):
                if written := spell_out(cell):
                    marks.add(written.decimal_mark)
                    if written.doubtful_mark and _CURRENCY.search(cell):
                        hints.add(_OTHER_MARK[written.doubtful_mark])
                elif unit := _UNIT_PHRASE.search(cell):
                    hints.add(_OTHER_MARK[unit[1]])
        found = marks - {""} or hints
        return found.pop() if len(found) == 1 else ""

    @cached_property
    def doubts_three_decimals(self) -> bool:
        """For amounts in euros: cells such as 24.500 would get three decimals, and few other cells have that many."""
        if self.stated or not self.mark:
            return False
        doubtful = unrounded = 0
        for cell in self._cells():
            if isinstance(cell, str) and self.mark in cell and (written := spell_out(cell)):
                doubtful += written.doubtful_mark == self.mark
                unrounded += written.decimal_mark == self.mark and len(written.fraction) > 2
        return doubtful > _DOUBTFUL_PER_UNROUNDED * unrounded

    def read(self, text: str, below_thousand: bool = False) -> Written:
        """`below_thousand` says that the quantity cannot have a thousands separator."""
        written = spell_out(text)
        if written is None:
            raise Unreadable(f"{quoted(text)} is not a number")
        if self.contradicts(written):
            raise Unreadable(f"{quoted(text)} {NOT_AS_STATED}")
        if not written.doubtful_mark or below_thousand:
            return written
        # Euros are not written with three decimals.
        in_euros, has_decimal_mark = bool(_CURRENCY.search(text)), written.doubtful_mark == self.mark
        if has_decimal_mark and (self.stated or not in_euros):
            return written
        if has_decimal_mark or not (self.mark or in_euros):
            raise Unreadable(
                f"{quoted(text)} can be read with a decimal mark or a thousands separator;"
                " give --decimal comma or --decimal point, or enter it as a number"
            )
        return written._replace(whole=written.whole + written.fraction, fraction="")


def last_digit(cell: object, style: NumberStyle) -> float:
    """The size of the last digit that a readable number shows."""
    if isinstance(cell, str):
        return 1.0 if is_dash(cell) else style.read(cell).last_digit
    return 10.0 ** -len(f"{cell:.9f}".rstrip("0").partition(".")[2])
