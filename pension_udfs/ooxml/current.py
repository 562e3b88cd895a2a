"""A cell's value as it stands now: a formula's saved result may be missing or stale."""

import math
from functools import cached_property

from pension_udfs.inputs.cells import Unreadable, quoted
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.evaluation import Evaluation, evaluate


class CurrentValues:
    """Evaluates the workbook only if a formula is asked for."""

    def __init__(self, book: Book, trust_saved: bool = False) -> None:
        self.book, self.trust_saved = book, trust_saved
        self.notes: list[str] = []

    @cached_property
    def _evaluation(self) -> Evaluation:
        return evaluate(self.book)

    def value(self, at: Address) -> object:
        cell = self.book.cells(at.sheet).get(at)
        if cell is None or cell.formula is None:
            return cell.value if cell else None
        if self.trust_saved and cell.value:
            return cell.value
        if at in self._evaluation.unevaluated:
            reason = self._evaluation.unevaluated[at]
            if cell.value is None:
                raise Unreadable(
                    f"is a formula without a saved value, and {reason}; open the file in Excel and save it"
                )
            if not self.notes:
                self.notes.append(f"{at}: its saved value is used, and any others like it, because {reason}")
            return cell.value
        fresh = self._evaluation.values[at]
        # Programs that write formulas without calculating them save 0, or nothing.
        if cell.value in (None, 0, "", fresh):
            return fresh
        if isinstance(fresh, float) and isinstance(cell.value, float) and math.isclose(fresh, cell.value, rel_tol=1e-9):
            return fresh
        raise Unreadable(
            f"was saved as {quoted(cell.value)}, but its formula now gives {quoted(fresh)};"
            " recalculate the file and save it"
        )
