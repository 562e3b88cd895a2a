"""Mortality tables for men and women. What a table says of itself goes before its place in the order."""

import re
from itertools import pairwise
from pathlib import PurePath

import numpy as np

from pension_udfs.cells.table import Table, as_table
from pension_udfs.cells.values import plain
from pension_udfs.errors import InputError
from pension_udfs.inputs.mortality.grid import Series, series_in
from pension_udfs.inputs.mortality.words import FEMALE, MALE, sex_named
from pension_udfs.liabilities.mortality import MortalityTable
from pension_udfs.numerics import Floats

YOUNGEST_LAST_AGE = 95
_WORKING_AGE, _TOO_HIGH_A_RATE = 60, 0.25
BySex = dict[str | None, MortalityTable]  # None: the table does not say
_WHOSE = {MALE: "the men's", FEMALE: "the women's"}


def read_mortality(value: object, women: object = None) -> tuple[MortalityTable, MortalityTable]:
    """The men's table and the women's. One table serves both, unless it has rates for each."""
    first, second = as_table(value, "mortality"), as_table(women, "mortality_women")
    tables = _read(first, named=first is value)
    if next(second.filled(), None):
        return _paired(first, tables, second, _read(second, named=second is women))
    if len(tables) > 1:
        return tables[MALE], tables[FEMALE]
    ((sex, only),) = tables.items()
    whose = f", {_WHOSE[sex]}," if sex else ""
    first.notes.append(f"{first.name}: one table{whose} serves men and women")
    return only, only


def _paired(first: Table, firsts: BySex, second: Table, seconds: BySex) -> tuple[MortalityTable, MortalityTable]:
    def pair(men: BySex, women: BySex) -> tuple[MortalityTable, MortalityTable] | None:
        his, hers = men.get(MALE) or men.get(None), women.get(FEMALE) or women.get(None)
        return (his, hers) if his and hers else None

    if in_order := pair(firsts, seconds):
        return in_order
    if swapped := pair(seconds, firsts):
        first.notes.append(f"{second.name} is taken as the men's table and {first.name} as the women's, as they say")
        return swapped
    ((sex, one),) = firsts.items()
    (other,) = seconds.values()
    if not np.array_equal(one.death_rates, other.death_rates):
        raise InputError(f"{first.name} and {second.name}: both say that they are {_WHOSE[sex or MALE]} table")
    first.notes.append(f"{first.name}: one table serves men and women")
    return one, other


def _read(table: Table, named: bool) -> BySex:
    """`named` says that the table's name is that of a file, and so may tell the sex."""
    by_sex: dict[str | None, dict[int | None, Series]] = {}
    for series in series_in(table):
        by_sex.setdefault(series.sex, {})[series.year] = series
    tables = {sex: _assembled(table, by_year) for sex, by_year in by_sex.items()}
    if named and None in tables:
        return {_sex_in_name(table.name): tables[None]}
    return tables


def _sex_in_name(source: str) -> str | None:
    """The sheet's name goes before the file's. A single letter counts only at the end, as in table_v.csv."""
    file, _, sheet = PurePath(source).name.partition("#")
    for name in (plain(sheet), plain(PurePath(file).stem)):
        sex = sex_named(name)
        if not sex and re.search(r"\b[mfv]$", name):
            sex = sex_named(name[-1], letters=True)
        if sex:
            return sex
    return None


def _assembled(table: Table, by_year: dict[int | None, Series]) -> MortalityTable:
    years = sorted(year for year in by_year if year is not None)
    has_gap = any(later != year + 1 for year, later in pairwise(years))
    if has_gap or (years and None in by_year):
        raise InputError(f"{table.name}: the calendar years must follow each other without gaps")
    columns = [by_year[year] for year in years] or [by_year[None]]
    ages = {age for series in columns for age in series.by_age}
    span = range(min(ages), max(ages) + 1)
    for series in columns:
        if missing := [age for age in span if age not in series.by_age]:
            raise InputError(f"{table.name}: age {missing[0]} is missing{series.label}")
    rates = np.column_stack([_death_rates(table, series, span) for series in columns])
    _check_shape(table, rates, span)
    return MortalityTable(span.start, rates, years[0] if len(years) > 1 else None)


def _death_rates(table: Table, series: Series, ages: range) -> Floats:
    values = np.array([series.by_age[age] for age in ages], dtype=float)
    if series.measure == "l":
        rates, ends_alive = _from_survivors(table, values, ages), values[-1] > 0
    else:
        rates = 1 - values if series.measure == "p" else values
        ends_alive = rates[-1] < 1
    if ends_alive and ages[-1] < YOUNGEST_LAST_AGE:
        raise InputError(f"{table.name}: ends at age {ages[-1]}, with people still alive; is it cut short?")
    return rates


def _from_survivors(table: Table, alive: Floats, ages: range) -> Floats:
    """q(x) = 1 - l(x + 1) / l(x). Nobody outlives the last age."""
    if (rising := np.flatnonzero(np.diff(alive) > 0)).size:
        raise InputError(f"{table.name}: the number of survivors rises at age {ages[rising[0] + 1]}")
    if not alive[0]:
        raise InputError(f"{table.name}: has no survivors at age {ages[0]}")
    note = f"{table.name}: death rates were derived from its numbers of survivors"
    if note not in table.notes:
        table.notes.append(note)
    alive_next_year = np.append(alive[1:], 0)
    survival: Floats = np.divide(alive_next_year, alive, out=np.zeros(len(alive)), where=alive > 0)
    return 1 - survival


def _check_shape(table: Table, rates: Floats, ages: range) -> None:
    if rates[0].max() > 0.5 and rates[-1].max() < rates[0].max():
        raise InputError(f"{table.name}: these look like survival rates; head the column px, or give death rates")
    if rates[-5:].max() < rates.max() / 2 and rates.max() < 1:
        raise InputError(f"{table.name}: the rates fall at the highest ages, so these are not death rates")
    working_life = rates[: max(_WORKING_AGE + 1 - ages.start, 0)]
    # One rate for all ages is a textbook's table, and may be as high as it likes.
    before_last_age = rates[:-1] if len(rates) > 1 else rates
    is_one_rate = np.ptp(before_last_age) == 0
    if working_life.size and working_life.min() > _TOO_HIGH_A_RATE and not is_one_rate:
        raise InputError(
            f"{table.name}: has {working_life[-1].min():g} at age {ages[len(working_life) - 1]}, too high for a death"
            " rate; are these factors for the fund's experience?"
        )
