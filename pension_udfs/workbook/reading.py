"""Reading a filled workbook of either edition: its inputs only, never its results."""

from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.cells import Unreadable, is_blank, text_of
from pension_udfs.inputs.kinds import AMOUNT, TEXT, YES_NO, Choice, Kind
from pension_udfs.inputs.numbers import NumberStyle, is_dash
from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.current import CurrentValues
from pension_udfs.workbook.contents import Contents, standard_layout
from pension_udfs.workbook.layout import FORMAT_VERSION, InputTable


class Filled(NamedTuple):
    book: Book
    contents: Contents
    notes: list[str]
    needs_rewriting: bool  # the file's own formulas cannot use all that was entered


def read_workbook(path: Path, decimal: str | None = None) -> Filled:
    return _Reader(Book.open(path), decimal).read()


class _Reader:
    def __init__(self, book: Book, decimal: str | None) -> None:
        self.book, self.decimal, self.problems = book, decimal, Problems()
        self.current = CurrentValues(book)
        self.notes: list[str] = []
        self.tidied: list[str] = []

    def read(self) -> Filled:
        layout, book = standard_layout(), self.book
        if not (version := book.area("format_version")):
            raise InputError(f"{book.name}: is not a pension-udfs workbook; start from: pension-udfs new fund.xlsx")
        if book.value(version.corner) != FORMAT_VERSION:
            raise InputError(
                f"{book.name}: has format version {text_of(book.value(version.corner))}; install a newer pension-udfs"
            )
        contents = Contents({}, {})
        for name, entry in layout.fields.items():
            at = self._area(f"in_{name}").corner
            contents.values[name] = self._value(at, entry.kind, entry.required, entry._replace(at=at).place)
        for name, table in layout.tables.items():
            area = self._area(f"tbl_{name}")
            contents.first_rows[name], contents.tables[name] = area.top, self._rows(table, area)
        self.problems.raise_any()
        rewrite = bool(self.notes or self.tidied)
        if self.tidied:
            self.notes.append(
                f"{len(self.tidied)} cell(s) were understood here, but not by the workbook's own formulas"
                f" (the first: {self.tidied[0]}); --out writes them in the usual form"
            )
        return Filled(book, contents, self.notes + self.current.notes, rewrite)

    def _area(self, name: str) -> Area:
        if not (area := self.book.area(name)):
            raise InputError(f"{self.book.name}: the name {name} is gone; was a sheet, row or column deleted?")
        return area

    @cached_property
    def _style(self) -> NumberStyle:
        areas = [self._area(f"tbl_{name}") for name in standard_layout().tables]
        areas += [self._area(f"in_{name}") for name in standard_layout().fields]
        return NumberStyle(lambda: (self.book.value(at) for area in areas for at in area.addresses()), self.decimal)

    def _value(self, at: Address, kind: Kind[Any], required: bool, place: str) -> Any:
        try:
            cell = self.current.value(at)
            if is_dash(cell) and kind is AMOUNT and not required:
                raise Unreadable("a dash could mean 0 or nothing; write 0, or clear the cell")
            if is_blank(cell) or (is_dash(cell) and not required and kind is not TEXT):
                if required:
                    raise Unreadable("is empty")
                self.tidied += [place] * bool(cell)
                return None
            value = kind.read(cell, self._style)
        except Unreadable as cause:
            self.problems.add(f"{place}: {cause}")
            return None
        if kind is YES_NO:
            value = "yes" if value else "no"
        elif (
            isinstance(kind, Choice)
            and len(kind.values) > 3
            and text_of(cell).lower() in map(str.lower, kind.spellings)
        ):
            value = text_of(cell)  # a notch such as AA- stays as written
        if (
            isinstance(cell, str | bool)
            and kind is not TEXT
            and not (isinstance(value, str) and value.lower() == str(cell).lower())
        ):
            self.tidied.append(place)
        return value

    def _is_blank(self, at: Address) -> bool:
        try:
            return is_blank(self.current.value(at))
        except Unreadable:
            return False

    def _rows(self, table: InputTable, area: Area) -> list[list[Any]]:
        sheet, cells = area.sheet, self.book.cells(area.sheet)
        header = [
            text_of(self.book.value(at)) for at in area._replace(top=area.top - 1, bottom=area.top - 1).addresses()
        ]
        labels = [text_of(self.book.value(Address(sheet, row, 1))) for row in range(area.top, area.bottom + 1)]
        if header != list(table.columns) or (not table.growing and labels != list(map(text_of, table.labels))):
            raise InputError(
                f"{self.book.name}, {sheet}: the table '{table.name}' has other rows or columns than the template's"
            )
        used = sorted(
            {
                at.row
                for at, cell in cells.items()
                if (cell.value is not None or cell.formula)
                and area.left <= at.column <= area.right
                and area.top <= at.row
                and (table.growing or at.row <= area.bottom)
            }
        )
        rows: list[list[Any]] = [
            [None] * len(header)
            for _ in range(area.top, max(used, default=0) + 1 if table.growing else area.bottom + 1)
        ]
        checked = self._area(f"{table.name}_use")
        outside = 0
        for row in used:
            addresses = [Address(sheet, row, column) for column in range(area.left, area.right + 1)]
            blank = all(map(self._is_blank, addresses))
            rows[row - area.top] = [
                self._value(at, kind, name in table.required and not blank, f"{sheet}, row {row}, {name}")
                for at, (name, kind) in zip(addresses, table.columns.items(), strict=True)
            ]
            helper = cells.get(Address(sheet, row, checked.left))
            outside += not (helper and helper.formula)
        if outside:
            self.notes.append(
                f"{sheet}: {outside} row(s) lie outside the table's formulas. They are counted here;"
                " --out makes room for them"
            )
        return rows
