"""The file as a witness: does each formula, given the saved values of its cells, give its own saved value?"""

import math
from typing import Any, NamedTuple

from pension_udfs.cells.values import ErrorCell, quoted
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book, Cell
from pension_udfs.ooxml.engine.calculation import Calculation, laid_out, one_value
from pension_udfs.ooxml.engine.sheets import Hole, Missing, Sheets, as_saved
from pension_udfs.ooxml.engine.values import NAME, Unsure


class Disagreement(NamedTuple):
    at: Address  # in an array, the first cell that differs
    saved: object
    calculated: object

    @property
    def text(self) -> str:
        return f"was saved as {_shown(self.saved)}, but its formula gives {_shown(self.calculated)}"


def _shown(value: object) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value).upper() if type(value) is bool else quoted(value)


def agree(saved: object, calculated: object) -> bool:
    """Excel's own search for a rate of return stops at about this precision. LibreOffice may save TRUE as 1."""
    if isinstance(saved, float | bool) and isinstance(calculated, float | bool):
        return math.isclose(saved, calculated, rel_tol=1e-7, abs_tol=1e-8)
    return _is_identical(saved, calculated)


def is_placeholder(book: Book, saved: object) -> bool:
    """Programs that write formulas without calculating them save 0 or nothing; without the add-in, Excel #NAME?."""
    return saved is None or (book.asks_recalculation and not saved) or (type(saved) is ErrorCell and saved == NAME)


def disagreements(calculation: Calculation) -> dict[Address, Disagreement]:
    """Only where a difference starts. A formula that differs because another does is not among them."""
    book = calculation.book
    saved = Sheets(book, lambda sheet: _saved_values(book, sheet))
    found = {}
    for at, cell in book.formulas():
        if cell.array is None and _is_identical(cell.value, calculation.values.get(at)):
            continue
        members = cell.array.addresses() if cell.array else [at]
        if at in calculation.unevaluated or not _difference(book, {m: calculation.values.get(m) for m in members}):
            continue
        try:
            from_saved = _results(calculation, saved, at, cell)
        except (Missing, Unsure, RecursionError):
            continue
        if difference := _difference(book, from_saved):
            found[at] = difference
    return found


def _is_identical(saved: object, calculated: object) -> bool:
    return type(saved) is type(calculated) and saved == calculated


def _saved_values(book: Book, sheet: str) -> dict[Address, Any]:
    cells = book.cells(sheet)
    values = {at: as_saved(at, cell) for at, cell in cells.items() if cell.value is not None}
    for at, cell in cells.items():
        if cell.formula is not None:
            members = cell.array.addresses() if cell.array else [at]
            values |= {member: Hole(at) for member in members if member not in values}
    return values


def _results(calculation: Calculation, sheets: Sheets, at: Address, cell: Cell) -> dict[Address, object]:
    step, place = calculation.formulas.prepared(sheets, at, cell)
    if cell.array is None:
        return {at: one_value(step(place))}
    area, values = laid_out(at, cell, step(place))
    results = dict(zip(area.addresses(), values, strict=True))
    return {member: results.get(member) for member in cell.array.addresses()}


def _difference(book: Book, results: dict[Address, object]) -> Disagreement | None:
    for at, calculated in results.items():
        saved = book.value(at)
        if not is_placeholder(book, saved) and not agree(saved, calculated):
            return Disagreement(at, saved, calculated)
    return None
