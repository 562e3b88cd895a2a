"""The grid of a curve or of cash flows: the headings above each column, and the lines of figures below them."""

import datetime
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from pension_udfs.cells.numbers import is_dash, spell_out
from pension_udfs.cells.table import Row, Table, cell_at, filled_cells
from pension_udfs.cells.terms import date_in, is_term
from pension_udfs.cells.values import error_text, is_blank, plain, quoted, text_of
from pension_udfs.errors import InputError

MOST_NAMED = 6  # columns or dates, in one message


class Line(NamedTuple):
    number: int
    cells: Row


@dataclass
class Grid:
    table: Table
    headings: list[Line]  # the last is the header proper
    lines: list[Line]

    def column(self, index: int) -> list[object]:
        return [cell_at(line.cells, index) for line in self.lines]

    def texts(self, index: int) -> list[str]:
        return list(map(text_of, self.column(index)))

    def heading(self, index: int) -> object:
        return cell_at(self.headings[-1].cells, index) if self.headings else None

    def title(self, index: int) -> str:
        return title_of(self.heading(index))

    def all_titles(self, index: int) -> list[str]:
        return [title_of(cell_at(line.cells, index)) for line in self.headings]

    def used(self) -> list[int]:
        return sorted({index for line in self.lines for index, cell in enumerate(line.cells) if not is_blank(cell)})

    def headed(self) -> list[int]:
        width = len(self.headings[-1].cells) if self.headings else 0
        return [index for index in range(width) if self.title(index)]

    def keep(self, wanted: Iterable[bool], reason: str) -> None:
        """Leave the other lines aside."""
        marked = list(zip(self.lines, wanted, strict=True))
        self.lines = [line for line, kept in marked if kept]
        # A row that ran across has become many lines, and still counts while one of them does.
        dropped = {line.number for line, kept in marked if not kept} - {line.number for line in self.lines}
        self.table.account.aside |= dict.fromkeys(dropped, reason)

    def refusal_at_first_line(self, problem: str) -> InputError:
        return InputError(f"{self.table.place(self.lines[0].number)}: {problem}")

    def unclear(self, columns: Collection[int], detail: str) -> InputError:
        names = [quoted(self.heading(index)) for index in columns if self.title(index)]
        if len(names) > MOST_NAMED:
            names[MOST_NAMED:] = ["..."]
        listed = f" ({', '.join(names)})" if names else ""
        problem = f"needs one column of years and one of values, and has {len(self.used())} columns{listed}"
        return InputError(f"{self.table.name}: {problem}; {detail}")


def title_of(cell: object) -> str:
    return plain(text_of(cell))


def is_data(cell: object) -> bool:
    if not isinstance(cell, str):
        return cell is not None and not isinstance(cell, datetime.date)
    return bool(spell_out(cell) or is_term(cell) or error_text(cell) or is_dash(cell))


def has_data(cells: Iterable[object]) -> bool:
    return any(map(is_data, cells))


def count_years(numbers: list[float]) -> bool:
    """They start at 1 or less, and step by one."""
    return numbers[0] <= 1 and all(later == earlier + 1 for earlier, later in pairwise(numbers))


def words_in(cells: Row) -> list[str]:
    """The cells that are neither figures nor dates."""
    texts = [cell for cell in filled_cells(cells) if isinstance(cell, str)]
    return [plain(text) for text in texts if not is_data(text) and not date_in(text)]
