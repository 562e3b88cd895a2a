"""Evaluating a workbook's real formulas without Excel."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pension_udfs.cells.values import ErrorCell
from pension_udfs.collecting import without_collecting
from pension_udfs.ooxml import witness
from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import recalculate_on_opening, set_result, set_value
from pension_udfs.ooxml.engine.calculation import Calculation
from pension_udfs.ooxml.engine.values import TRUSTED
from pension_udfs.ooxml.formulas import Reading, dependents, read_formula

_MOST_ROUNDS = 5


@dataclass
class Evaluation:
    book: Book
    values: dict[Address, object]  # each evaluated formula's result, and the other cells that its array covers
    covered: dict[Address, Area]  # array formulas, and what they cover now
    unevaluated: dict[Address, str]  # with the reason; includes whatever depends on them
    refusals: Mapping[str, str]  # why one of our functions gave an error, by cell
    calls: list[tuple[str, list[Any]]]
    disagreements: dict[Address, witness.Disagreement]  # saved values that do not follow from the saved cells
    from_blanks: set[Address]  # formulas that give 0 only because they end at an empty cell

    @cached_property
    def readings(self) -> Mapping[Address, Reading]:
        return {at: read_formula(self.book, at, cell.formula or "") for at, cell in self.book.formulas()}

    def errors(self, formulas: Iterable[Address]) -> dict[Address, str]:
        """Those of these formulas that give an Excel error, with the cause if one of our functions refused."""
        values = ((at, self.values.get(at)) for at in formulas)
        return {at: self.refusals.get(str(at), value) for at, value in values if isinstance(value, ErrorCell)}

    def dependents(self, cells: Iterable[Address]) -> set[Address]:
        """The formulas that may read these cells, directly or through others."""
        return dependents(self.readings, self.covered, cells)


@without_collecting()
def evaluate(book: Book, trusted: bool = False, withheld: Mapping[Address, str] | None = None) -> Evaluation:
    """`trusted` is for our own fresh templates.

    `withheld` is for a second pass, once the saved values have been checked: the formulas to leave for Excel, and why.
    """
    token = TRUSTED.set(trusted)
    try:
        calculation = _calculate(book, dict(withheld or {}))
    finally:
        TRUSTED.reset(token)
    ours = calculation.formulas.ours
    refusals, calls = dict(ours.refusals), list(ours.calls)  # the witness may call again
    reasons = calculation.unevaluated
    in_order = [at for at, _ in book.formulas() if at in reasons] if reasons else []
    causes_first = sorted(in_order, key=lambda at: reasons[at].startswith("it depends on"))
    return Evaluation(
        book,
        calculation.values,
        calculation.covered,
        {at: reasons[at] for at in causes_first},
        refusals,
        calls,
        {} if trusted or withheld is not None else witness.disagreements(calculation),
        calculation.from_blanks,
    )


def _calculate(book: Book, withheld: dict[Address, str]) -> Calculation:
    """A spill that grows reaches cells that were already read as blanks, so then it all starts again."""
    formulas = [at for at, _ in book.formulas()]
    spills: dict[Address, Area] = {}
    rounds = 0
    while True:
        calculation = Calculation(book, withheld, spills)
        calculation.calculate(formulas)
        if not calculation.resized:
            return calculation
        spills, rounds = spills | calculation.resized, rounds + 1
        if rounds >= _MOST_ROUNDS:
            withheld |= dict.fromkeys(calculation.resized, "the size of its result does not settle")


def to_withhold(book: Book, evaluation: Evaluation) -> dict[Address, str]:
    """If a file claims to be calculated and we get something else, we cannot tell which of us is wrong.

    Our own functions are the exception, and so is a file of nothing but zeros, which nobody calculated.
    """
    if not book.claims_current_values or not any(cell.value for _, cell in book.formulas()):
        return {}
    return {
        at: f"it {found.text} here"
        for at, found in evaluation.disagreements.items()
        if not read_formula(book, at, book.cells(at.sheet)[at].formula or "").calls_ours
    }


def store(book: Book, evaluation: Evaluation, formulas: Iterable[Address]) -> None:
    """Save these formulas' results. One that could not be evaluated loses its old value, so it cannot look current."""
    for at in formulas:
        cell = book.cells(at.sheet)[at]
        known = at not in evaluation.unevaluated
        if cell.array is None:
            set_result(book, at, cell, evaluation.values[at] if known else None)
        else:
            _store_array(book, at, cell.array, evaluation.covered.get(at) if known else None, evaluation.values)
    if book.changed or evaluation.unevaluated:
        recalculate_on_opening(book)


def _store_array(book: Book, at: Address, saved: Area, area: Area | None, values: Mapping[Address, object]) -> None:
    """`area` is what it covers now, or None if it could not be evaluated."""
    for member in saved.addresses():
        if not (area and area.holds(member)):
            set_value(book, member, None)
    for member in area.addresses() if area else ():
        set_value(book, member, values[member], is_result=True)
    if area and area != saved:
        cell = book.cells(at.sheet)[at]
        cell.array = area
        next(cell.element.iterchildren("{*}f")).set("ref", area.cells)
        book.changed.add(book.sheets[at.sheet])


@without_collecting()
def recalculate(book: Book, trusted: bool = False, heed_witness: bool = False) -> Evaluation:
    """`heed_witness` leaves a disputed formula for Excel; without it, the caller must tell of `disagreements`."""
    evaluation = evaluate(book, trusted)
    if heed_witness and (withheld := to_withhold(book, evaluation)):
        found, evaluation = evaluation.disagreements, evaluate(book, withheld=withheld)
        evaluation.disagreements = found
    store(book, evaluation, [at for at, _ in book.formulas()])
    return evaluation
