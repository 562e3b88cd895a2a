"""The figures in a mortality table. Each has an age, and may have a sex and a calendar year.

The sex and the year stand above its column, or beside it in columns of their own.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pension_udfs.cells.account import FOOTNOTE, HEADER, TITLE, Account
from pension_udfs.cells.kinds import AMOUNT, LARGEST, Quantity
from pension_udfs.cells.numbers import NumberStyle
from pension_udfs.cells.table import Row, Table, cell_at, filled_cells
from pension_udfs.cells.values import is_blank, plain, quoted, text_of
from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.records import is_footnote
from pension_udfs.inputs.series.grid import Line, is_data
from pension_udfs.liabilities.mortality import OLDEST_AGE

MALE, FEMALE = "male", "female"
AGE = Quantity(0, OLDEST_AGE, whole=True)
DEATH_RATE = Quantity(0, 1, fraction=True)
_CALENDAR_YEAR = Quantity(1700, 2400, whole=True)
_YEAR = re.compile(r"\b(1[7-9]|2[0-3])\d\d\b")
_SEX_WORDS = {
    MALE: ("males?|men|mens|man|mannen|mannelijk|gbm", "m"),
    FEMALE: ("females?|women|womens|woman|vrouw(?:en|elijk)?|gbv", "f|v|w|[qlp] ?y"),
}
_BOTH_SEXES = re.compile(r"\b(total|totaal|unisex|both|beide)\b")
_AGE_HEADING = re.compile(r"\b(ages?|leeftijd)\b|^(x|x y|y|row column)$")
_OPEN_AGE = re.compile(r"(\d+) ?(\+|jaar|jr|years?)?( (of|en|and|or) (ouder|over|older))?", re.IGNORECASE)
_BORN = re.compile(r"geboorte|birth|cohort")
_BY_BIRTH_YEAR = re.compile(r"geboorte ?(jaar|jaren|cohort)|years? of birth|birth year|\bcohorts?\b")
_FACTORS = re.compile(r"factor|\bervaringssterfte\b|reductie|improvement")
_PER_HUNDRED = re.compile(r"%|procent|per ?cent", re.IGNORECASE)
_ABOVE_ONE = Quantity(1.000001, 1000)
_PER_THOUSAND = re.compile(r"\b1[ .,]?000(?![ .,]?\d)|\u2030|pro ?mille|per ?mille", re.IGNORECASE)
# In the order of preference. 'other' is what else a life table prints.
_MEASURES = {
    "q": r"\b(1000)?n?q ?[xy]?\b|sterftekans|overlijdenskans|death prob|probability of d",
    "l": r"\bl ?[xy]\b|survivors|levenden|number (of lives|surviving|alive)",
    "p": r"\bp ?[xy]\b|overlevingskans|survival (prob|rate)",
    "other": r"\b([adetmnscr]|mu) ?[xy]\b|expectan|verwachting|deaths|overledenen|exposure|improvement|central",
}
_PERSON_YEARS = "Lx"
_OF_MEN = re.compile(r"\b[qlp] ?x\b")
_RADIX = Quantity(10_000, LARGEST)


@dataclass
class Series:
    sex: str | None
    year: int | None
    measure: str  # q: the chance of dying within the year; p: of surviving it; l: the number of survivors
    by_age: dict[int, float] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return "".join(f", {part}" for part in (self.sex, self.year) if part)


class _Column(NamedTuple):
    position: int
    title: str
    sex: str | None
    year: int | None
    measure: str | None
    per: int  # 1, or 100 or 1000 for rates in percentages or per thousand


class _Age:
    """Also as '65 jaar', or '110+' for the last."""

    def read(self, cell: object, style: NumberStyle) -> int:
        spelled = _OPEN_AGE.fullmatch(text_of(cell)) if isinstance(cell, str) else None
        return int(AGE.read(spelled[1] if spelled else cell, style))


def sex_named(text: str, letters: bool = False) -> str | None:
    """None unless just one sex is named. Single letters count only if asked for."""
    words = plain(text)
    named = [
        sex
        for sex, (full, short) in _SEX_WORDS.items()
        if re.search(rf"(?<![a-z])({full})(?![a-z])", words) or (letters and re.search(rf"\b({short})\b", words))
    ]
    return named[0] if len(named) == 1 else None


def series_in(table: Table) -> list[Series]:
    """Either no series has a sex, or all have."""
    table.account = Account()
    above, lines = _split(table)
    _check_metadata(table, [*above, *lines])
    headings = _headings(above)
    table.account.aside |= {line.number: HEADER if line in headings else TITLE for line in above}
    titles = [text_of(cell) for line in above if line not in headings for cell in line.cells]
    return _Reader(table, headings, lines, titles).read()


def _has_figures(cells: Row) -> bool:
    """Not a heading of calendar years, and not a line such as 'Table Identity:, 2586'."""
    filled = filled_cells(cells)
    if not any(map(_is_figure, filled)) or text_of(filled[0]).endswith(":"):
        return False
    if plain(text_of(filled[0])) == "row column":
        return False
    return is_data(filled[0]) or sum(map(is_data, filled)) > 1


def _split(table: Table) -> tuple[list[Line], list[Line]]:
    lines = [Line(number, row) for number, row in table.filled() if not is_footnote(row)]
    table.account.aside |= {number: FOOTNOTE for number, row in table.filled() if is_footnote(row)}
    start = next((position for position, line in enumerate(lines) if _has_figures(line.cells)), None)
    if start is None:
        raise InputError(f"{table.name}: has no death rates")
    # A first row whose age is unreadable must be refused, not taken for the header.
    if start > 1 and _is_header_of_ages(lines[start - 2].cells) and any(map(_is_figure, lines[start - 1].cells)):
        start -= 1
    return lines[:start], lines[start:]


def _is_figure(cell: object) -> bool:
    return is_data(cell) and not _YEAR.fullmatch(text_of(cell))


def _is_header_of_ages(cells: Row) -> bool:
    is_metadata = text_of(cells[0]).endswith(":")
    return (
        not is_metadata and len(filled_cells(cells)) > 1 and any(_AGE_HEADING.search(plain(text_of(c))) for c in cells)
    )


def _check_metadata(table: Table, lines: Sequence[Line]) -> None:
    """The Society of Actuaries publishes other things than death rates in the same form."""
    for number, cells in lines:
        label, value = plain(text_of(cells[0])), text_of(cell_at(cells, 1))
        problem = None
        if label == "content type" and not re.search(r"mortality|life|cso|cet", value, re.IGNORECASE):
            problem = f"holds {quoted(value)}, not death rates"
        elif label == "scaling factor" and value not in ("", "0"):
            problem = "has a scaling factor; give the death rates themselves"
        elif label == "table" and value.isdigit() and int(value) > 1:
            problem = "a second table starts here; keep only the one by age alone that is meant, with its heading"
        if problem:
            raise InputError(f"{table.place(number)}: {problem}")


def _headings(above: Sequence[Line]) -> list[Line]:
    """The last one or two lines that have a cell for each of several columns."""
    if above and plain(text_of(above[-1].cells[0])) == "row column":
        return [above[-1]]
    headings = [
        line
        for line in above
        if (len(filled_cells(line.cells)) > 1 or (is_blank(line.cells[0]) and line is above[-1]))
        and not text_of(line.cells[0]).endswith(":")
    ]
    return headings[-2:] if len(headings) > 1 and _is_upper_heading(*headings[-2:]) else headings[-1:]


def _names_both_sexes(cells: Row) -> bool:
    return {sex_named(text_of(cell), letters=True) for cell in cells} >= {MALE, FEMALE}


def _is_upper_heading(upper: Line, lower: Line) -> bool:
    """Rather than a title that happens to fill two cells."""
    is_as_wide = len(filled_cells(upper.cells)) >= len(filled_cells(lower.cells))
    return _names_both_sexes(upper.cells) or (is_as_wide and not any(map(is_data, lower.cells)))


def _spread(cells: Row, width: int) -> list[str]:
    """A heading that names both sexes, once each, spans the columns to its right."""
    texts = [text_of(cell_at(cells, index)) for index in range(width)]
    if _names_both_sexes(cells):
        for index in range(1, width):
            texts[index] = texts[index] or texts[index - 1]
    return texts


class _Reader:
    def __init__(self, table: Table, headings: list[Line], lines: list[Line], titles: list[str]) -> None:
        self.table, self.headings, self.lines, self.titles = table, headings, lines, titles
        self.figures = [line.cells for line in lines if _has_figures(line.cells)]
        width = max(len(line.cells) for line in (*headings, *lines))
        upper = [_spread(line.cells, width) for line in headings[:-1]]
        texts = [*upper, *([text_of(cell_at(line.cells, index)) for index in range(width)] for line in headings[-1:])]
        self.heading_texts = [[row[index] for row in texts if row[index]] for index in range(width)]
        self.at_sex = next((index for index in range(width) if self._holds_sexes(index)), None)
        numeric = [index for index in range(width) if any(map(is_data, self._cells(index)))]
        self.at_year = next((index for index in numeric if self._holds_years(index)), None)
        others = [index for index in numeric if index != self.at_year] or numeric
        named = (i for i in others if any(_AGE_HEADING.search(plain(text)) for text in self.heading_texts[i]))
        self.at_age = next(named, others[0])
        described = [self._described(i) for i in range(width) if i not in (self.at_sex, self.at_year, self.at_age)]
        # A column that is headed as rates but is empty must be refused, not overlooked.
        self.columns = self._chosen([c for c in described if c.position in numeric or c.sex or c.title.isdigit()])
        self._check_titles()

    def _check_titles(self) -> None:
        """Tables by year of birth, and factors for a fund's experience, are laid out just as death rates are."""
        said = plain(" ".join([*self.titles, *self.heading_texts[self.at_age], *(c.title for c in self.columns)]))
        has_years = self.at_year is not None or len({column.year for column in self.columns}) > 1
        if has_years and _BY_BIRTH_YEAR.search(said):
            raise InputError(f"{self.table.name}: has years of birth, and the rates are needed by calendar year")
        names_rates = any(re.search(_MEASURES[name], said) for name in "qlp") or re.search(r"tafel|\btable|rates", said)
        if _FACTORS.search(said) and not names_rates:
            raise InputError(f"{self.table.name}: seems to hold factors; if they are death rates, head them qx")

    def read(self) -> list[Series]:
        found: dict[tuple[str | None, int | None], Series] = {}
        problems, section = Problems(), sex_named(" ".join(self.titles))
        for number, cells in self.lines:
            if reason := self._reason_to_skip(cells):
                self.table.account.aside[number] = reason
                section = sex_named(text_of(filled_cells(cells)[0])) if reason == TITLE else section
                continue
            try:
                self._add(number, cells, section, found)
                self.table.account.read += 1
            except InputError as error:
                problems.add(str(error))
        problems.raise_any()
        if not found or len({sex is None for sex, _ in found}) > 1:
            raise InputError(f"{self.table.name}: does not say for each of its rates whether it is for men or women")
        return list(found.values())

    def _cells(self, index: int) -> list[object]:
        return [cell_at(cells, index) for cells in self.figures]

    def _holds_sexes(self, index: int) -> bool:
        cells = set(map(text_of, self._cells(index))) if not is_data(cell_at(self.figures[0], index)) else set()
        named = [cell for cell in cells if sex_named(cell, letters=True)]
        headed = any(plain(text) in ("sex", "gender", "geslacht") for text in self.heading_texts[index])
        return headed or 2 * len(named) > len(cells)

    def _holds_years(self, index: int) -> bool:
        if not all(_YEAR.fullmatch(text_of(cell)) for cell in self._cells(index)):
            return False
        title = plain(" ".join(self.heading_texts[index]))
        if _BORN.search(title):
            raise InputError(f"{self.table.name}: has years of birth, and the rates are needed by calendar year")
        return not re.search(_MEASURES["l"], title)

    def _described(self, index: int) -> _Column:
        text = " ".join(self.heading_texts[index])
        title, year = plain(text), _YEAR.search(plain(text))
        measure = next((name for name, pattern in _MEASURES.items() if re.search(pattern, title)), None)
        if text == _PERSON_YEARS and ["lx"] in self.heading_texts:
            measure = "other"
        sex = sex_named(title) or (None if measure == "other" else sex_named(title, letters=True))
        per = 1000 if _PER_THOUSAND.search(text.replace("1000q", "1000 q")) else self._per(index, text)
        return _Column(index, title, sex, int(year[0]) if year else None, measure, per)

    def _per(self, index: int, heading: str) -> int:
        """A title or a % sign also stands above fractions, so it counts only if a rate is too large for one."""
        titles = " ".join(self.titles)
        per = 100 if _PER_HUNDRED.search(f"{heading} {titles}") else 1
        if _PER_THOUSAND.search(titles) and not _PER_HUNDRED.search(heading):
            per = 1000
        return per if per > 1 and any(self.table.holds(cell, _ABOVE_ONE) for cell in self._cells(index)) else 1

    def _chosen(self, columns: list[_Column]) -> list[_Column]:
        """One column for each sex and year: that of the best measure."""
        candidates = [column for column in columns if column.measure != "other"]
        if any(column.measure for column in candidates):
            candidates = [column for column in candidates if column.measure or column.sex or column.year]
        if any(column.sex == FEMALE for column in candidates):  # beside qy, qx is the men's
            candidates = [c._replace(sex=c.sex or (MALE if _OF_MEN.search(c.title) else None)) for c in candidates]
        if {column.sex for column in candidates} >= {MALE, FEMALE}:
            candidates = [column for column in candidates if column.sex or not _BOTH_SEXES.search(column.title)]
        best: dict[tuple[str | None, int | None], str | None] = {}
        for column in sorted(candidates, key=lambda column: [*_MEASURES, None].index(column.measure)):
            best.setdefault((column.sex, column.year), column.measure)
        kept = [column for column in candidates if column.measure == best[column.sex, column.year]]
        if not kept or len(kept) > len(best):
            raise InputError(
                f"{self.table.name}: beside the ages it needs one column of death rates (qx) or survivors (lx),"
                " columns 'male' and 'female', or a column for each calendar year"
            )
        used = {column.position for column in kept}
        if unused := [quoted(column.title) for column in columns if column.position not in used]:
            self.table.notes.append(f"{self.table.name}: columns not used: {', '.join(unused)}")
        return [column._replace(measure=column.measure or self._unnamed_measure(column)) for column in kept]

    def _unnamed_measure(self, column: _Column) -> str:
        """No death rate, even per thousand, is as large as the number that a table of survivors starts from."""
        if self.table.holds(self._cells(column.position)[0], _RADIX):
            return "l"
        titles = plain(" ".join(self.titles))
        named = [name for name in "qlp" if re.search(_MEASURES[name], titles)]
        starts_high = self.table.holds(self._cells(column.position)[0], Quantity(column.per / 2, LARGEST))
        return named[0] if len(named) == 1 and starts_high and named != ["l"] else "q"

    def _reason_to_skip(self, cells: Row) -> str | None:
        filled = filled_cells(cells)
        if any(cells == line.cells for line in self.headings):
            return HEADER
        if len(filled) == 1 and sex_named(text_of(filled[0])):
            return TITLE
        if self.at_sex is not None and _BOTH_SEXES.search(plain(text_of(cell_at(cells, self.at_sex)))):
            return "both sexes together"
        return None

    def _add(
        self, number: int, cells: Row, section: str | None, found: dict[tuple[str | None, int | None], Series]
    ) -> None:
        table, sex, year = self.table, None, None
        age = table.read(cell_at(cells, self.at_age), _Age(), number, "age")
        if self.at_sex is not None:
            cell = cell_at(cells, self.at_sex)
            if not (sex := sex_named(text_of(cell), letters=True)):
                raise InputError(f"{table.place(number, 'sex')}: {quoted(cell)} is not male or female")
        if self.at_year is not None:
            year = int(table.read(cell_at(cells, self.at_year), _CALENDAR_YEAR, number, "year"))
        for column in self.columns:
            key = sex or column.sex or section, year or column.year
            if not (series := found.get(key)):
                series = found[key] = Series(*key, column.measure or "q")
            if age in series.by_age:
                raise InputError(f"{table.place(number)}: age {age} stands twice{series.label}")
            series.by_age[age] = self._value(number, cell_at(cells, column.position), column)

    def _value(self, number: int, cell: object, column: _Column) -> float:
        if column.measure == "l":
            return self.table.read(cell, AMOUNT, number, column.title)
        if column.per > 1:
            return self.table.read(cell, Quantity(0, column.per), number, column.title) / column.per
        return self.table.read(cell, DEATH_RATE, number, column.title)
