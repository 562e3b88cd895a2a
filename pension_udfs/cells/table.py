"""A rectangle of cells with a name, so that every refusal can say where it is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from pension_udfs import limits
from pension_udfs.cells.account import Account
from pension_udfs.cells.kinds import Kind
from pension_udfs.cells.numbers import NOT_AS_STATED, NumberStyle
from pension_udfs.cells.text import pasted_rows
from pension_udfs.cells.values import Unreadable, is_blank
from pension_udfs.errors import InputError

T = TypeVar("T")
Row = Sequence[object]
_SEQUENCES = (list, tuple)


@dataclass
class Table:
    name: str
    rows: Sequence[Row]
    first_row: int = 1
    decimal: str | None = None
    notes: list[str] = field(default_factory=list)  # what was assumed or left aside, for the user to see

    def __post_init__(self) -> None:
        self.account = Account()

    @cached_property
    def style(self) -> NumberStyle:
        return NumberStyle(lambda: chain.from_iterable(self.rows), self.decimal)

    def disregard_decimal(self) -> None:
        """For a table whose kind leaves none of its numbers in doubt."""
        self.decimal = None
        vars(self).pop("style", None)

    def filled(self) -> Iterator[tuple[int, Row]]:
        """The rows that hold anything, with their numbers."""
        for number, row in enumerate(self.rows, self.first_row):
            # Counting passes over a sheet's unused rows many times faster than asking each cell.
            present = len(row) - row.count(None)
            if present and row.count("") < present and not all(map(is_blank, row)):
                yield number, row

    def report(self) -> list[str]:
        """The notes, and what became of each row, once the table has been read."""
        notes = list(self.notes)
        if self.style.is_disputed():
            notes.append(f"{self.name}: a number that is not used {NOT_AS_STATED}; check the size of the amounts")
        return [*notes, self.account.note(self.name)]

    def place(self, number: int, column: str = "") -> str:
        return f"{self.name}, row {number}" + (f", {column}" if column else "")

    def read(self, cell: object, kind: Kind[T], number: int, column: str = "") -> T:
        try:
            if type(cell) is not float and is_blank(cell):
                raise Unreadable("is empty")
            return kind.read(cell, self.style)
        except Unreadable as cause:
            raise InputError(f"{self.place(number, column)}: {cause}") from None

    def holds(self, cell: object, kind: Kind[Any]) -> bool:
        try:
            self.read(cell, kind, 0)
        except InputError:
            return False
        return True


def filled_cells(row: Row) -> list[object]:
    return [cell for cell in row if not is_blank(cell)]


def cell_at(row: Row, index: int) -> object:
    return row[index] if index < len(row) else None


def as_table(value: Any, name: str) -> Table:
    """A function's argument as a table. A flat list is a column; text of several lines is a pasted table."""
    if isinstance(value, Table):
        return value
    if not isinstance(value, _SEQUENCES):
        value = _as_rows(value, name)
    if len(value) > limits.TABLE_ROWS:
        value = _without_blank_end(value)
        if len(value) > limits.TABLE_ROWS:
            raise InputError(f"{name}: has more than {limits.TABLE_ROWS:,} rows")
    if not {list, tuple}.issuperset(map(type, value)):
        value = [list(row) if isinstance(row, list | tuple | np.ndarray) else [row] for row in value]
    return Table(name, value)


def _as_rows(value: Any, name: str) -> Any:
    if isinstance(value, str) and ("\n" in value.strip() or "\t" in value):
        return pasted_rows(value, name)
    if isinstance(value, Mapping):
        return list(value.items())
    if hasattr(value, "columns") and hasattr(value, "to_numpy"):
        return _data_frame_rows(value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | range):
        return list(value)
    return [] if value is None else [[value]]


def _data_frame_rows(frame: Any) -> list[list[object]]:
    """The header and the rows. A frame's blanks are NaN, the one value that differs from itself."""
    body = [[None if cell != cell else cell for cell in row] for row in frame.to_numpy().tolist()]
    return [list(frame.columns), *body]


def _without_blank_end(rows: Sequence[Any]) -> Sequence[Any]:
    """A whole-column reference arrives with a million empty rows."""
    end = len(rows)
    while end and isinstance(rows[end - 1], list | tuple) and rows[end - 1].count(None) == len(rows[end - 1]):
        end -= 1
    return rows[:end]


def optional(value: Any, kind: Kind[T], name: str) -> T | None:
    """A single argument, or None if it is left out or blank."""
    if value is None:
        return None
    if hasattr(value, "tolist"):
        value = value.tolist()
    while isinstance(value, _SEQUENCES):
        if len(value) != 1:
            raise InputError(f"{name}: must be one value, not a range")
        value = value[0]
    try:
        return None if is_blank(value) else kind.read(value, NumberStyle())
    except Unreadable as cause:
        raise InputError(f"{name}: {cause}") from None


def required(value: object, kind: Kind[T], name: str) -> T:
    result = optional(value, kind, name)
    if result is None:
        raise InputError(f"{name}: is empty")
    return result


def defaulted(value: object, kind: Kind[T], name: str, default: T) -> T:
    result = optional(value, kind, name)
    return default if result is None else result


def vector(value: object, kind: Kind[T], name: str) -> list[T]:
    """One row or column. Blanks may end it, but not interrupt it."""
    table = as_table(value, name)
    if len(table.rows) > 1 and any(len(row) > 1 for row in table.rows):
        raise InputError(f"{name}: must be one row or one column")
    cells = list(table.rows[0]) if len(table.rows) == 1 else [cell_at(row, 0) for row in table.rows]
    while cells and is_blank(cells[-1]):
        cells.pop()
    return [table.read(cell, kind, number) for number, cell in enumerate(cells, table.first_row)]
