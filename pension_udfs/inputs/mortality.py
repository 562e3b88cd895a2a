"""Mortality tables: death rates by age, with a column for each calendar year, for each sex, or just one."""

import re

import numpy as np

from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.buffers import is_amount
from pension_udfs.inputs.cells import plain, text_of
from pension_udfs.inputs.kinds import Quantity
from pension_udfs.inputs.records import is_footnote
from pension_udfs.inputs.table import Row, Table, as_table, cell_at
from pension_udfs.liabilities.mortality import OLDEST_AGE, MortalityTable

AGE = Quantity(0, OLDEST_AGE, whole=True)
DEATH_RATE = Quantity(0, 1, fraction=True)
WOMEN = re.compile(r"\b(females?|women|woman|vrouw\w*|f|v|qy)\b")
MEN = re.compile(r"\b(males?|men|man|mannen|m|qx)\b")
_AGE_WORDS = re.compile(r"\b(age|ages|leeftijd|x)\b")
YOUNGEST_LAST_AGE = 95


def read_mortality(value: object, women: object = None) -> tuple[MortalityTable, MortalityTable]:
    """The men's table and the women's. One table serves both, unless it has a column for each."""
    first, second = as_table(value, "mortality"), as_table(women, "mortality_women")
    if next(second.filled(), None):
        return _read(first)[0], _read(second)[-1]
    tables = _read(first)
    if len(tables) == 1:
        first.notes.append(f"{first.name}: one table serves men and women")
    return tables[0], tables[-1]


def _read(table: Table) -> list[MortalityTable]:
    rows = [(number, row) for number, row in table.filled() if not is_footnote(row)]
    header: list[str] = []
    while rows and (not any(map(is_amount, rows[0][1])) or (not header[1:] and _names_years(rows[0][1]))):
        header = [plain(text_of(cell)) for cell in rows.pop(0)[1]]
        header = header if sum(map(bool, header)) > 1 else []
    if not rows:
        raise InputError(f"{table.name}: has no death rates")
    used = {index for _, row in rows for index, cell in enumerate(row) if is_amount(cell)}
    named = {index for index, title in enumerate(header) if title.isdigit() or MEN.search(title) or WOMEN.search(title)}
    titles = {index: str(cell_at(header, index) or "") for index in sorted(used | named)}
    at_age = next((index for index in titles if _AGE_WORDS.search(titles[index])), min(used))
    columns = [index for index in titles if index != at_age]
    problems, by_age = Problems(), {}
    for number, row in rows:
        try:
            age = int(table.read(cell_at(row, at_age), AGE, number, "age"))
            if age in by_age:
                raise InputError(f"{table.place(number)}: age {age} stands twice")
            by_age[age] = [table.read(cell_at(row, index), DEATH_RATE, number, titles[index]) for index in columns]
        except InputError as error:
            problems.add(str(error))
    problems.raise_any()
    youngest, oldest = min(by_age), max(by_age)
    if missing := sorted(set(range(youngest, oldest)) - set(by_age)):
        raise InputError(f"{table.name}: age {missing[0]} is missing")
    rates = np.array([by_age[age] for age in range(youngest, oldest + 1)])
    tables = _by_heading(table, youngest, rates, [titles[index] for index in columns])
    if oldest < YOUNGEST_LAST_AGE and rates[-1].min() < 1:
        raise InputError(f"{table.name}: ends at age {oldest}, with people still alive; is it cut short?")
    if rates[0].max() > 0.5 and rates[-1].max() < rates[0].max():
        raise InputError(f"{table.name}: these look like survival rates; give the chance of dying within the year")
    return tables


def _names_years(row: Row) -> bool:
    return all(re.fullmatch(r"(19|2\d)\d\d", text_of(cell)) for cell in row if is_amount(cell))


def _by_heading(table: Table, youngest: int, rates: np.ndarray, titles: list[str]) -> list[MortalityTable]:
    if len(titles) == 1:
        return [MortalityTable(youngest, rates)]
    if titles and all(title.isdigit() for title in titles):
        years = [int(title) for title in titles]
        if sorted(years) != list(range(min(years), min(years) + len(years))):
            raise InputError(f"{table.name}: the calendar years must follow each other without gaps")
        return [MortalityTable(youngest, rates[:, np.argsort(years)], min(years))]
    women = [index for index, title in enumerate(titles) if WOMEN.search(title)]
    if len(titles) == 2 and len(women) == 1 and MEN.search(titles[1 - women[0]]):
        return [MortalityTable(youngest, rates[:, [index]]) for index in (1 - women[0], women[0])]
    raise InputError(
        f"{table.name}: beside the ages it needs one column of death rates, columns 'male' and 'female',"
        " or a column for each calendar year"
    )
