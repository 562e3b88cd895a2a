"""Our figures into someone else's workbook."""

import datetime
import math
from collections.abc import Mapping, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from pension_udfs.crosscheck.mapping import Link, known_key, locate
from pension_udfs.errors import InputError, Problems
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import set_value
from pension_udfs.ooxml.evaluation import evaluate, store, to_withhold


class Written(NamedTuple):
    key: str
    at: Address
    value: object


class Filling(NamedTuple):
    written: list[Written]
    recalculated: int
    unevaluated: dict[Address, str]
    disagreements: dict[Address, str]  # saved values that did not follow from the form's own cells
    errors: dict[Address, str]  # among the formulas that were recalculated


def fill(book: Book, links: Sequence[Link], values: Mapping[str, object]) -> Filling:
    """Changes `book` only once every link has proved sound."""
    problems = Problems()
    written: dict[Address, Written] = {}
    for link in links:
        try:
            key, at = known_key(link.key, values, link.place), locate(book, link)
            cause = "is filled twice" if at in written else _why_not(book, at)
            if cause:
                raise InputError(f"{link.place}: {at} {cause}")
            written[at] = Written(key, at, _scaled(values[key], link))
        except InputError as error:
            problems.add(str(error))
    problems.raise_any()
    before = evaluate(book)  # while the saved values still belong to the inputs
    for _, at, value in written.values():
        set_value(book, at, _date_for(book, at, value) if isinstance(value, datetime.date) else value)
    after = evaluate(book, withheld=to_withhold(book, before))
    dependents = after.dependents(written)
    if dependents:
        store(book, after, sorted(dependents))
    unevaluated = {at: reason for at, reason in after.unevaluated.items() if at in dependents}
    disagreements = {at: found.text for at, found in before.disagreements.items()}
    recalculated = len(dependents) - len(unevaluated)
    return Filling(list(written.values()), recalculated, unevaluated, disagreements, after.errors(sorted(dependents)))


def _why_not(book: Book, at: Address) -> str | None:
    cells = book.cells(at.sheet)
    if at in cells and cells[at].formula is not None:
        return "holds a formula"
    if any(cell.array and cell.array.holds(at) for cell in cells.values()):
        return "is part of an array formula"
    if any(table.header_rows and table.area.holds(at) and at.row == table.area.top for table in book.tables.values()):
        return "is the heading of a table"
    return None


def _scaled(value: object, link: Link) -> object:
    if not isinstance(value, int | float):
        return value
    number = value * link.scale + 0.0  # adding 0.0 turns -0.0 into 0.0
    if not math.isfinite(number):
        raise InputError(f"{link.place}: the scale makes {link.key} too large for a cell")
    if link.decimals is None:
        return number
    # As Excel's ROUND: halves go away from zero, judged on 15 digits.
    units = Decimal(f"{number:.15g}").scaleb(link.decimals).to_integral_value(ROUND_HALF_UP)
    return float(units.scaleb(-link.decimals)) + 0.0


def _date_for(book: Book, at: Address, date: datetime.date) -> object:
    """A day number where the cell is formatted as a date; elsewhere that would show as 46022, so text."""
    return (date - book.epoch).days if book.shows_date(at) else f"{date:%d-%m-%Y}"
