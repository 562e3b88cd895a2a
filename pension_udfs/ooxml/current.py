"""A cell's value as it stands now: a formula's saved result may be missing or stale."""

from functools import cache, cached_property

from pension_udfs.cells.values import Unreadable, quoted
from pension_udfs.errors import MOST_PROBLEMS_SHOWN
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.engine.calculation import array_area
from pension_udfs.ooxml.evaluation import Evaluation, evaluate
from pension_udfs.ooxml.formulas import read_formula
from pension_udfs.ooxml.witness import agree, is_placeholder

_SAVE_AGAIN = "open the file in Excel and save it"


class CurrentValues:
    """Evaluates the workbook only if a formula is asked for."""

    def __init__(self, book: Book, trust_saved: bool = False) -> None:
        self.book, self.trust_saved = book, trust_saved
        self._first_saved = ""  # the note on saved values that could not be checked
        self._from_blanks: dict[Address, None] = {}
        self._saved_arrays = cache(self._arrays_on)

    @property
    def notes(self) -> list[str]:
        notes = [self._first_saved] if self._first_saved else []
        if self._from_blanks:
            cells = ", ".join(map(str, list(self._from_blanks)[:MOST_PROBLEMS_SHOWN]))
            notes.append(
                f"{len(self._from_blanks):,} formula(s) point to an empty cell, and count as 0 as in Excel: {cells}"
            )
        return notes

    @cached_property
    def _evaluation(self) -> Evaluation:
        return evaluate(self.book)

    @cached_property
    def _after_a_disagreement(self) -> set[Address]:
        return self._evaluation.dependents(self._evaluation.disagreements)

    def _arrays_on(self, sheet: str) -> dict[Address, Address]:
        """The formula behind each cell of an array."""
        cells = self.book.cells(sheet)
        areas = [array_area(self.book, at, cell.array) for at, cell in cells.items() if cell.array]
        if not self.trust_saved:  # a spill may have grown since
            areas += [self._evaluation.covered[area.corner] for area in areas if cells[area.corner].spills]
        return {member: area.corner for area in areas for member in area.addresses()}

    def value(self, at: Address) -> object:
        cell, saved = self.book.cells(at.sheet).get(at), self.book.value(at)
        formula = at if cell and cell.formula is not None else self._saved_arrays(at.sheet).get(at)
        is_known = not is_placeholder(self.book, saved)
        if formula is None or (self.trust_saved and saved and is_known):
            return saved
        if formula in self._evaluation.unevaluated:
            return self._saved_only(at, formula, is_known)
        fresh = self._evaluation.values.get(at)
        if fresh == 0 and self._points_to_nothing(formula):
            self._from_blanks[at] = None
        if not is_known or agree(saved, fresh):
            return fresh
        raise Unreadable(
            f"was saved as {quoted(saved)}, but its formula now gives {quoted(fresh)}; recalculate the file and save it"
        )

    def _points_to_nothing(self, formula: Address) -> bool:
        """As a lookup that ends at an empty cell, or =Balance!C7/1000 with nothing in C7."""
        if formula in self._evaluation.from_blanks:
            return True
        areas = read_formula(self.book, formula, self.book.cells(formula.sheet)[formula].formula or "").areas
        return bool(areas) and all(
            area.shape == (1, 1) and self.book.value(area.corner) is None and area.corner not in self._evaluation.values
            for area in areas
        )

    def _saved_only(self, at: Address, formula: Address, is_known: bool) -> object:
        reason = self._evaluation.unevaluated[formula]
        if not is_known:
            raise Unreadable(f"is a formula without a saved value, and {reason}; {_SAVE_AGAIN}")
        if self._evaluation.disagreements and formula in self._after_a_disagreement:
            raise Unreadable(f"depends on saved values that are out of date, and {reason}; {_SAVE_AGAIN}")
        if not self._first_saved:
            self._first_saved = f"{at}: its saved value is used, and any others like it, because {reason}"
        return self.book.value(at)
