"""Mortality tables: one column (a period table), or one column a calendar year (a projection table)."""

from dataclasses import dataclass

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.numerics import Floats

OLDEST_AGE = 130


@dataclass(frozen=True, eq=False)
class MortalityTable:
    first_age: int
    death_rates: Floats  # ages down, calendar years across
    first_year: int | None = None

    def survival(self, age: int, year: int | None, experience: float = 1.0, improvement: float = 0.0) -> Floats:
        """The chance to be alive 0, 1, ... OLDEST_AGE + 1 years after the start of `year`, along the cohort.

        Nobody survives the age after the table's last, and its last calendar year holds for all later ones.
        `improvement` is a further yearly fall in mortality on top of the table's own.
        """
        if age < self.first_age:
            raise InputError(f"mortality: the table starts at age {self.first_age}, and a younger life needs a rate")
        ages, years = self.death_rates.shape
        steps = np.arange(OLDEST_AGE + 1)
        rows = age - self.first_age + steps
        columns = np.minimum(self._column(year) + steps, years - 1)
        published = self.death_rates[np.minimum(rows, ages - 1), columns]
        # q = the table's q x experience x e^(-improvement (t + 1))
        rates = np.minimum(published * experience * np.exp(-improvement * (steps + 1)), 1)
        is_certain_death = (rows >= ages) | (published == 1) | (age + steps >= OLDEST_AGE)
        rates[is_certain_death] = 1
        return np.concatenate(((1.0,), np.cumprod(1 - rates)))

    def _column(self, year: int | None) -> int:
        if self.first_year is None:
            return 0
        if year is None:
            raise InputError("mortality: a projection table needs the valuation date (--date)")
        if year < self.first_year:
            raise InputError(f"mortality: the table starts in {self.first_year}, after the first year needed ({year})")
        return year - self.first_year
