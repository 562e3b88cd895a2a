"""The figures in a mortality table. Each has an age, and may have a sex and a calendar year.

The sex and the year stand above its column, or beside it in columns of their own.
"""

import re
from dataclasses import dataclass, field

from pension_udfs.cells.account import HEADER, TITLE, Account
from pension_udfs.cells.kinds import AMOUNT, Quantity
from pension_udfs.cells.numbers import NumberStyle, spell_out
from pension_udfs.cells.table import Row, Table, cell_at, filled_cells
from pension_udfs.cells.values import plain, quoted, text_of
from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.mortality.columns import Column, Layout
from pension_udfs.inputs.mortality.headings import check_metadata, headings_among, split_at_figures
from pension_udfs.inputs.mortality.words import BOTH_SEXES, sex_named
from pension_udfs.inputs.series.grid import Line
from pension_udfs.liabilities.mortality import OLDEST_AGE

AGE = Quantity(0, OLDEST_AGE, whole=True)
DEATH_RATE = Quantity(0, 1, fraction=True)
_CALENDAR_YEAR = Quantity(1700, 2400, whole=True)
_OPEN_AGE = re.compile(r"(\d+) ?(\+|jaar|jr|years?)?( (of|en|and|or) (ouder|over|older))?", re.IGNORECASE)


@dataclass
class Series:
    sex: str | None
    year: int | None
    measure: str  # q: the chance of dying within the year; p: of surviving it; l: the number of survivors
    by_age: dict[int, float] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return "".join(f", {part}" for part in (self.sex, self.year) if part)


class _Age:
    """Also as '65 jaar', or '110+' for the last."""

    def read(self, cell: object, style: NumberStyle) -> int:
        spelled = _OPEN_AGE.fullmatch(text_of(cell)) if isinstance(cell, str) else None
        return int(AGE.read(spelled[1] if spelled else cell, style))


def series_in(table: Table) -> list[Series]:
    """Either no series has a sex, or all have."""
    table.account = Account()
    if table.decimal and _doubts_only_one(table):
        table.disregard_decimal()
    above, lines = split_at_figures(table)
    check_metadata(table, [*above, *lines])
    headings = headings_among(above)
    table.account.aside |= {line.number: HEADER if line in headings else TITLE for line in above}
    titles = [text_of(cell) for line in above if line not in headings for cell in line.cells]
    return _Reader(table, headings, lines, titles).read()


def _doubts_only_one(table: Table) -> bool:
    """Among rates such as 0.002072, the 1.000 at the last age is no thousand."""
    texts = {cell for row in table.rows for cell in row if isinstance(cell, str)}
    numbers = [written for written in map(spell_out, texts) if written]
    doubtful = {written.value for written in numbers if written.doubtful_mark}
    proven = {written.decimal_mark for written in numbers} - {""}
    return doubtful == {1} and len(proven) == 1


class _Reader:
    def __init__(self, table: Table, headings: list[Line], lines: list[Line], titles: list[str]) -> None:
        self.table, self.headings, self.lines, self.titles = table, headings, lines, titles
        self.layout = Layout(table, headings, lines, titles)

    def read(self) -> list[Series]:
        found: dict[tuple[str | None, int | None], Series] = {}
        problems, section = Problems(), sex_named(" ".join(self.titles))
        for number, cells in self.lines:
            if reason := self._reason_to_skip(cells):
                self.table.account.aside[number] = reason
                if reason == TITLE:
                    section = sex_named(text_of(filled_cells(cells)[0]))
                continue
            try:
                self._add(number, cells, section, found)
                self.table.account.read += 1
            except InputError as error:
                problems.add(str(error))
        problems.raise_any()
        some_lack_a_sex = len({sex is None for sex, _ in found}) > 1
        if not found or some_lack_a_sex:
            raise InputError(f"{self.table.name}: does not say for each of its rates whether it is for men or women")
        return list(found.values())

    def _reason_to_skip(self, cells: Row) -> str | None:
        filled = filled_cells(cells)
        if any(cells == line.cells for line in self.headings):
            return HEADER
        if len(filled) == 1 and sex_named(text_of(filled[0])):
            return TITLE
        at_sex = self.layout.at_sex
        if at_sex is not None and BOTH_SEXES.search(plain(text_of(cell_at(cells, at_sex)))):
            return "both sexes together"
        return None

    def _add(
        self, number: int, cells: Row, section: str | None, found: dict[tuple[str | None, int | None], Series]
    ) -> None:
        table, sex, year = self.table, None, None
        age = table.read(cell_at(cells, self.layout.at_age), _Age(), number, "age")
        if self.layout.at_sex is not None:
            cell = cell_at(cells, self.layout.at_sex)
            if not (sex := sex_named(text_of(cell), letters=True)):
                raise InputError(f"{table.place(number, 'sex')}: {quoted(cell)} is not male or female")
        if self.layout.at_year is not None:
            year = int(table.read(cell_at(cells, self.layout.at_year), _CALENDAR_YEAR, number, "year"))
        for column in self.layout.columns:
            key = (sex or column.sex or section), (year or column.year)
            if not (series := found.get(key)):
                series = found[key] = Series(*key, column.measure or "q")
            if age in series.by_age:
                raise InputError(f"{table.place(number)}: age {age} stands twice{series.label}")
            series.by_age[age] = self._value(number, cell_at(cells, column.position), column)

    def _value(self, number: int, cell: object, column: Column) -> float:
        if column.measure == "l":
            return self.table.read(cell, AMOUNT, number, column.title)
        if column.per > 1:
            return self.table.read(cell, Quantity(0, column.per), number, column.title) / column.per
        return self.table.read(cell, DEATH_RATE, number, column.title)
