"""The three kinds of column in a table on a sheet."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from pension_udfs.cells.kinds import Kind
from pension_udfs.workbook.layout.sheet import MONEY, Calc

KEY = "Key"  # the title of a fixed column that formulas and the reader know a row by


def in_words(key: str) -> str:
    return key.replace("_", " ").capitalize()


class Fixed(NamedTuple):
    name: str
    title: str
    values: Sequence[object]
    number_format: str = "General"
    width: float = 0


class Input(NamedTuple):
    name: str
    kind: Kind[Any]
    hint: str = ""  # shown when one of its cells is selected
    required: bool = False
    width: float = 0
    defaults: Sequence[object] = ()
    number_format: str = ""
    header: str = ""  # where its name does not say enough. A function that takes the header must know it

    @property
    def title(self) -> str:
        return self.header or in_words(self.name)


class Working(NamedTuple):
    """[x] is column x in this row, [x^] in the row above, and [x:] all rows above. Empty until `gate` is true."""

    name: str
    title: str
    formula: str | Sequence[str | Calc | None]  # one for all rows, or one for each
    number_format: str = MONEY
    gate: str = ""
    first: str = ""  # the first row's formula, if it differs
    width: float = 0


def zero_unless(condition: str, name: str, title: str, formula: str, number_format: str = MONEY) -> Working:
    """A working that is 0, and shows nothing, in rows where it does not apply."""
    return Working(name, title, f"IF({condition},{formula},0)", f"{number_format};-{number_format};")


Column = Fixed | Input | Working
