"""What each column of a mortality table holds: the ages, a sex, a year, or the figures themselves."""

import re
from typing import NamedTuple

from pension_udfs.cells.kinds import LARGEST, Quantity
from pension_udfs.cells.table import Table, cell_at
from pension_udfs.cells.values import plain, quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.mortality.headings import has_figures, texts_by_column
from pension_udfs.inputs.mortality.words import BOTH_SEXES, FEMALE, MALE, YEAR, names_ages, sex_named
from pension_udfs.inputs.series.grid import Line, is_data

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
_BY_PREFERENCE = (*_MEASURES, None)
_PERSON_YEARS = "Lx"
_OF_MEN = re.compile(r"\b[qlp] ?x\b")
_RADIX = Quantity(10_000, LARGEST)


class Column(NamedTuple):
    position: int
    title: str
    sex: str | None
    year: int | None
    measure: str | None
    per: int  # 1, or 100 or 1000 for rates in percentages or per thousand


class Layout:
    """The positions of the ages, the sex and the year, and the columns of figures that are read."""

    def __init__(self, table: Table, headings: list[Line], lines: list[Line], titles: list[str]) -> None:
        self.table, self.titles = table, titles
        self.figures = [line.cells for line in lines if has_figures(line.cells)]
        width = max(len(line.cells) for line in (*headings, *lines))
        self.heading_texts = texts_by_column(headings, width)
        self.at_sex = next((index for index in range(width) if self._holds_sexes(index)), None)
        numeric = [index for index in range(width) if any(map(is_data, self._cells(index)))]
        self.at_year = next((index for index in numeric if self._holds_years(index)), None)
        self.at_age = self._position_of_ages(numeric)
        others = [index for index in range(width) if index not in (self.at_sex, self.at_year, self.at_age)]
        # A column that is headed as rates but is empty must be refused, not overlooked.
        candidates = [
            column
            for column in map(self._described, others)
            if column.position in numeric or column.sex or column.title.isdigit()
        ]
        self.columns = self._chosen(candidates)
        self._check_titles()

    def _position_of_ages(self, numeric: list[int]) -> int:
        """The column that is headed so, or else the first with numbers."""
        candidates = [index for index in numeric if index != self.at_year] or numeric
        headed = (index for index in candidates if any(map(names_ages, self.heading_texts[index])))
        return next(headed, candidates[0])

    def _check_titles(self) -> None:
        """Tables by year of birth, and factors for a fund's experience, are laid out just as death rates are."""
        column_titles = [column.title for column in self.columns]
        said = plain(" ".join([*self.titles, *self.heading_texts[self.at_age], *column_titles]))
        has_years = self.at_year is not None or len({column.year for column in self.columns}) > 1
        if has_years and _BY_BIRTH_YEAR.search(said):
            raise InputError(f"{self.table.name}: has years of birth, and the rates are needed by calendar year")
        names_rates = _measures_named(said) or re.search(r"tafel|\btable|rates", said)
        if _FACTORS.search(said) and not names_rates:
            raise InputError(f"{self.table.name}: seems to hold factors; if they are death rates, head them qx")

    def _cells(self, index: int) -> list[object]:
        return [cell_at(cells, index) for cells in self.figures]

    def _holds_sexes(self, index: int) -> bool:
        if any(plain(text) in ("sex", "gender", "geslacht") for text in self.heading_texts[index]):
            return True
        if is_data(cell_at(self.figures[0], index)):
            return False
        texts = set(map(text_of, self._cells(index)))
        naming_a_sex = [text for text in texts if sex_named(text, letters=True)]
        return len(naming_a_sex) > len(texts) / 2

    def _holds_years(self, index: int) -> bool:
        if not all(YEAR.fullmatch(text_of(cell)) for cell in self._cells(index)):
            return False
        title = plain(" ".join(self.heading_texts[index]))
        if _BORN.search(title):
            raise InputError(f"{self.table.name}: has years of birth, and the rates are needed by calendar year")
        return not re.search(_MEASURES["l"], title)

    def _described(self, index: int) -> Column:
        text = " ".join(self.heading_texts[index])
        title, year = plain(text), YEAR.search(plain(text))
        measure = next((name for name, pattern in _MEASURES.items() if re.search(pattern, title)), None)
        if text == _PERSON_YEARS and ["lx"] in self.heading_texts:
            measure = "other"
        sex = sex_named(title)
        if not sex and measure != "other":
            sex = sex_named(title, letters=True)
        per = 1000 if _PER_THOUSAND.search(text.replace("1000q", "1000 q")) else self._per(index, text)
        return Column(index, title, sex, int(year[0]) if year else None, measure, per)

    def _per(self, index: int, heading: str) -> int:
        """A title or a % sign also stands above fractions, so it counts only if a rate is too large for one."""
        titles = " ".join(self.titles)
        if _PER_THOUSAND.search(titles) and not _PER_HUNDRED.search(heading):
            per = 1000
        elif _PER_HUNDRED.search(f"{heading} {titles}"):
            per = 100
        else:
            return 1
        has_rate_above_one = any(self.table.holds(cell, _ABOVE_ONE) for cell in self._cells(index))
        return per if has_rate_above_one else 1

    def _chosen(self, columns: list[Column]) -> list[Column]:
        """One column for each sex and year: that of the best measure."""
        candidates = _may_hold_rates(columns)
        best: dict[tuple[str | None, int | None], str | None] = {}
        for column in sorted(candidates, key=lambda column: _BY_PREFERENCE.index(column.measure)):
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

    def _unnamed_measure(self, column: Column) -> str:
        """No death rate, even per thousand, is as large as the number that a table of survivors starts from."""
        first = self._cells(column.position)[0]
        if self.table.holds(first, _RADIX):
            return "l"
        titles_say_survival = _measures_named(plain(" ".join(self.titles))) == ["p"]
        starts_high = self.table.holds(first, Quantity(column.per / 2, LARGEST))
        return "p" if titles_say_survival and starts_high else "q"


def _measures_named(words: str) -> list[str]:
    return [measure for measure in ("q", "l", "p") if re.search(_MEASURES[measure], words)]


def _may_hold_rates(columns: list[Column]) -> list[Column]:
    """Without what else a life table prints, and without a total beside the two sexes."""
    candidates = [column for column in columns if column.measure != "other"]
    if any(column.measure for column in candidates):
        candidates = [column for column in candidates if column.measure or column.sex or column.year]
    if any(column.sex == FEMALE for column in candidates):
        candidates = [_beside_the_womens(column) for column in candidates]
    if {column.sex for column in candidates} >= {MALE, FEMALE}:
        candidates = [column for column in candidates if column.sex or not BOTH_SEXES.search(column.title)]
    return candidates


def _beside_the_womens(column: Column) -> Column:
    """Beside qy, qx is the men's."""
    return column._replace(sex=MALE) if not column.sex and _OF_MEN.search(column.title) else column
