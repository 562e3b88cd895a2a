"""Reading a filled workbook of any kind, edition and format: its inputs only, never its results.

Inputs are found by their names, columns by their headers and rows by their keys. Whatever an older file lacks
takes its default, so adding an input, a column or a parameter needs no migration of its own.
"""

import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from pension_udfs.cells.kinds import AMOUNT, TEXT, YES_NO, Choice, Kind, Quantity
from pension_udfs.cells.numbers import NumberStyle, is_dash
from pension_udfs.cells.values import Unreadable, is_blank, plain, text_of
from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.vocabulary import CURRENCY, CURRENCY_SPELLINGS, spaced
from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.current import CurrentValues
from pension_udfs.standard.fund import CURRENCY_BASKETS
from pension_udfs.workbook.contents.entries import Contents, blank_contents, standard_layout
from pension_udfs.workbook.layout.catalogue import ENGLISH, LANGUAGES, catalogue_of, is_looked_up
from pension_udfs.workbook.layout.sheet import FORMAT_VERSION, SIMPLE, Field, InputTable
from pension_udfs.workbook.layout.translation import LANGUAGE_CELL


class Filled(NamedTuple):
    book: Book
    contents: Contents
    notes: list[str]
    needs_rewriting: bool  # the file's own formulas cannot use all that was entered
    calculated: list[Address]  # the input cells that hold a formula of the user's


def read_workbook(path: Path, decimal: str | None = None) -> Filled:
    return _Reader(Book.open(path), decimal).read()


def _sheets_look_up(cell: object, kind: Kind[Any]) -> bool:
    """Whether this is one of a long list's spellings, which the workbook's formulas know too."""
    return isinstance(kind, Choice) and is_looked_up(kind) and text_of(cell).lower() in map(str.lower, kind.spellings)


class _Reader:
    def __init__(self, book: Book, decimal: str | None) -> None:
        self.book, self.decimal, self.problems = book, decimal, Problems()
        self.current = CurrentValues(book)
        self.notes: list[str] = []
        self.tidied: list[str] = []
        self.calculated: list[Address] = []
        self.version = self._version()
        kind = book.area("workbook_kind")
        self.layout = standard_layout(kind is not None and book.value(kind.corner) == SIMPLE)
        self.is_older = self.version < FORMAT_VERSION
        self.language = self._language()
        self.catalogue = catalogue_of(self.language)

    def _language(self) -> str:
        book = self.book
        if book.definition(LANGUAGE_CELL) is None:
            return ENGLISH
        language = text_of(book.value(self._area(LANGUAGE_CELL).corner))
        if language not in LANGUAGES:
            raise InputError(f"{book.name}: {LANGUAGE_CELL} is '{language}', and must be {' or '.join(LANGUAGES)}")
        return language

    def _version(self) -> float:
        book = self.book
        if not (cell := book.area("format_version")):
            raise InputError(f"{book.name}: is not a pension-udfs workbook; start from: pension-udfs new fund.xlsx")
        version = book.value(cell.corner)
        if not isinstance(version, float) or version not in range(1, FORMAT_VERSION + 1):
            raise InputError(f"{book.name}: has format version {text_of(version)}; install a newer pension-udfs")
        return version

    def read(self) -> Filled:
        book, contents = self.book, blank_contents(self.layout.simple)
        contents.language = self.language
        for name, entry in self._fields.items():
            contents.values[name] = self._value(entry.at, entry.kind, entry.required, entry.place)
        for name, area in self._tables.items():
            contents.first_rows[name] = area.top
            self._read_table(self.layout.tables[name], area, contents)
        self.problems.raise_any()
        rewrite = bool(self.notes or self.tidied or self.is_older)
        if self.is_older:
            self.notes.append(
                f"this workbook is of an earlier release (format {self.version:g}), and its own formulas lack the"
                " later corrections; --out brings it up to date with every input"
            )
        if self.tidied:
            self.notes.append(
                f"{len(self.tidied)} cell(s) were understood here, but not by the workbook's own formulas"
                f" (the first: {self.tidied[0]}); --out writes them in the usual form"
            )
        return Filled(book, contents, self.notes + self.current.notes, rewrite, self.calculated)

    def _area(self, name: str) -> Area:
        if not (area := self.book.area(name)):
            raise InputError(f"{self.book.name}: the name {name} is gone; was a sheet, row or column deleted?")
        return area

    def _predates(self, name: str) -> bool:
        """Whether the file was written before this name existed. One that a user removed is still in its formulas."""
        book = self.book
        if book.definition(name) is not None:
            return False
        mention = re.compile(rb"\b%s\b" % name.encode())
        if any(mention.search(book.parts[part]) for part in book.sheets.values() if name.encode() in book.parts[part]):
            return False
        self.is_older = True
        return True

    @cached_property
    def _fields(self) -> dict[str, Field]:
        return {
            name: entry._replace(at=self._area(f"in_{name}").corner)
            for name, entry in self.layout.fields.items()
            if not self._predates(f"in_{name}")
        }

    @cached_property
    def _tables(self) -> dict[str, Area]:
        return {
            name: self._area(f"tbl_{name}")
            for name, table in self.layout.tables.items()
            if not (self._predates(f"tbl_{name}") and self._predates(f"{name}_{next(iter(table.columns))}"))
        }

    @cached_property
    def _style(self) -> NumberStyle:
        def cells() -> Iterator[Address]:
            yield from (entry.at for entry in self._fields.values())
            yield from (at for area in self._tables.values() for at in area.addresses())

        return NumberStyle(lambda: map(self.book.value, cells()), self.decimal)

    def _value(self, at: Address, kind: Kind[Any], required: bool, place: str) -> Any:
        if (stored := self.book.cells(at.sheet).get(at)) and stored.formula is not None:
            self.calculated.append(at)
        try:
            cell = self.current.value(at)
            if is_dash(cell) and kind is AMOUNT and not required:
                raise Unreadable("a dash could mean 0 or nothing; write 0, or clear the cell")
            if is_blank(cell) or (is_dash(cell) and not required and kind is not TEXT):
                if required:
                    raise Unreadable("is empty")
                if cell:
                    self.tidied.append(place)
                return None
            if isinstance(kind, Quantity) and isinstance(cell, float) and self.book.shows_date(at):
                raise Unreadable("shows a date; type the number again, in a cell that is formatted as a number")
            value = kind.read(cell, self._style)
        except Unreadable as cause:
            self.problems.add(f"{place}: {cause}")
            return None
        return self._in_usual_form(value, cell, kind, place)

    def _in_usual_form(self, value: Any, cell: object, kind: Kind[Any], place: str) -> Any:
        if kind is YES_NO:
            value = "yes" if value else "no"
        expected = self.catalogue.entry(value, kind)
        if cell != expected and _sheets_look_up(cell, kind):
            value = expected = text_of(cell)  # a notch such as AA- stays as written
        if kind is CURRENCY and self._sheets_know_currency(str(cell)):
            value = expected = str(cell).upper()
        is_as_typed = isinstance(expected, str) and expected.lower() == str(cell).lower()
        if isinstance(cell, str | bool) and kind is not TEXT and not is_as_typed:
            self.tidied.append(place)
        return value

    def _sheets_know_currency(self, written: str) -> bool:
        has_names = self.book.definition("currency_lookup") is not None
        return spaced(written) in (CURRENCY_SPELLINGS if has_names else CURRENCY_BASKETS)

    def _is_blank(self, at: Address) -> bool:
        try:
            return is_blank(self.current.value(at))
        except Unreadable:
            return False

    def _read_table(self, table: InputTable, area: Area, contents: Contents) -> None:
        header, used = self._header(table, area), self._used_rows(table, area)
        records = {row: self._record(table, area, header, row) for row in used}
        if table.growing:
            contents.set_rows(table.name, (records.get(row, {}) for row in range(area.top, max(used, default=0) + 1)))
            self._note_rows_outside(table, area, used)
            return
        keys = [text_of(key) for key in table.keys]
        rows = dict(zip(keys, (dict(zip(table.columns, row, strict=True)) for row in table.defaults), strict=True))
        for row, key in self._keys(table, area).items():
            record = records.get(row, dict.fromkeys(header))
            if key in rows:
                rows[key] |= record
            elif any(value is not None for value in record.values()):
                self.problems.add(f"{area.sheet}, row {row}: '{key}' is not a row of the table '{table.name}'")
        contents.set_rows(table.name, rows.values())

    def _header(self, table: InputTable, area: Area) -> list[str]:
        cells = area._replace(top=area.top - 1, bottom=area.top - 1).addresses()
        names = self.catalogue.column_names(table)
        header = [names.get(text_of(self.book.value(at)), "") for at in cells]
        absent = [f"{table.name}_{name}" for name in table.columns if name not in header]
        # A deleted column leaves a broken name. An older file has no such name, or uses it for a working.
        lost = [name for name in absent if not (self.book.area(name) or self._predates(name))]
        self.is_older |= bool(absent)
        if lost or len(set(header)) < len(header) or not table.columns.keys() >= set(header):
            raise InputError(
                f"{self.book.name}, {area.sheet}: the table '{table.name}' has other columns than the template's"
            )
        return header

    def _keys(self, table: InputTable, area: Area) -> dict[int, str]:
        column = self._area(f"{table.name}_{table.key_column}").left
        known = (key for key in table.keys if isinstance(key, str))
        english = {plain(label): key for key in known for label in (key, self.catalogue.text(key))}
        labels = {
            row: text_of(self.book.value(Address(area.sheet, row, column))) for row in range(area.top, area.bottom + 1)
        }
        keys = {row: english.get(plain(label), label) for row, label in labels.items()}
        labelled = [key for key in keys.values() if key]
        if len(set(labelled)) < len(labelled):
            raise InputError(f"{self.book.name}, {area.sheet}: a row of the table '{table.name}' stands twice")
        self.is_older |= len(labelled) < len(table.keys)
        return keys

    def _used_rows(self, table: InputTable, area: Area) -> list[int]:
        return sorted(
            {
                at.row
                for at, cell in self.book.cells(area.sheet).items()
                if (cell.value is not None or cell.formula)
                and area.left <= at.column <= area.right
                and area.top <= at.row
                and (table.open_ended or at.row <= area.bottom)
            }
        )

    def _record(self, table: InputTable, area: Area, header: list[str], row: int) -> dict[str, Any]:
        cells = {name: Address(area.sheet, row, column) for column, name in enumerate(header, area.left)}
        is_blank_row = all(map(self._is_blank, cells.values()))
        required = () if is_blank_row else table.required
        record = {}
        for name, at in cells.items():
            title = text_of(self.book.value(at._replace(row=area.top - 1)))
            record[name] = self._value(at, table.columns[name], name in required, f"{area.sheet}, row {row}, {title}")
        return record

    def _note_rows_outside(self, table: InputTable, area: Area, used: list[int]) -> None:
        cells, column = self.book.cells(area.sheet), self._area(f"{table.name}_problem").left
        checks = (cells.get(Address(area.sheet, row, column)) for row in used)
        if outside := sum(not (check and check.formula) for check in checks):
            self.notes.append(
                f"{area.sheet}: {outside} row(s) lie outside the table's formulas. They are counted here;"
                " --out makes room for them"
            )
