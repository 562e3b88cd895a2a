"""From members, grouped into cohorts, to expected payments."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from pension_udfs.liabilities.curve import Flows
from pension_udfs.liabilities.mortality import OLDEST_AGE, MortalityTable
from pension_udfs.numerics import Floats

TIMINGS = {"advance": 0.0, "mid": 0.5, "arrears": 1.0}
YEARS = np.arange(OLDEST_AGE + 1.0)
# A cohort keeps sum(own^i x partner's^j) over its members: the first three give cash flows, all of them S6.
POWERS = ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (3, 0), (2, 1), (1, 2), (0, 3))
CASH_FLOW_POWERS = POWERS[:3]


class Cohort(NamedTuple):
    age: int
    male: bool
    deferral: float  # years until the own pension starts

    @property
    def in_payment(self) -> Floats:
        """The part of each year that lies after retirement: 0, ..., 0, 0.75, 1, ... for an age such as 67.25."""
        return np.clip(YEARS + 1 - self.deferral, 0, 1)


Cohorts = Mapping[Cohort, Floats]


@dataclass(frozen=True)
class Basis:
    men: MortalityTable
    women: MortalityTable
    year: int | None = None  # the first calendar year projected
    timing: str = "mid"
    partner_share: float = 1.0
    age_gap: int = 3  # a man is this much older than his partner
    experience: float = 1.0


def lives(basis: Basis, improvement: float = 0.0) -> Callable[[Cohort, bool], tuple[Floats, Floats]]:
    """For a cohort: the chance at each whole year that the member is alive, and that there is a living partner."""

    @cache
    def survival(age: int, male: bool) -> Floats:
        return (basis.men if male else basis.women).survival(age, basis.year, basis.experience, improvement)

    def both(cohort: Cohort, has_partner_pension: bool) -> tuple[Floats, Floats]:
        member = survival(cohort.age, cohort.male)
        if not has_partner_pension:
            return member, np.zeros_like(member)
        years_older = basis.age_gap if cohort.male else -basis.age_gap
        partner_age = max(cohort.age - years_older, 0)
        return member, basis.partner_share * survival(partner_age, not cohort.male)

    return both


def expected_payments(cohorts: Cohorts, basis: Basis, improvement: float = 0.0) -> Flows:
    """Own pension while the member lives, and partner's pension while the partner outlives the member."""
    chances = lives(basis, improvement)
    late = TIMINGS[basis.timing]
    amounts = np.zeros(len(YEARS))
    for cohort, sums in sorted(cohorts.items()):
        _, own_pensions, partner_pensions = sums[: len(CASH_FLOW_POWERS)]
        member, partner = chances(cohort, bool(partner_pensions))
        widowed = partner * (1 - member)
        amounts += own_pensions * cohort.in_payment * _at_payment(member, late)
        amounts += partner_pensions * _at_payment(widowed, late)
    paying = len(np.trim_zeros(amounts, "b")) or 1
    return Flows(YEARS[:paying] + late, amounts[:paying])


def _at_payment(chances: Floats, late: float) -> Floats:
    """p(t + late) = (1 - late) p(t) + late p(t + 1), from the chances p at whole years."""
    between: Floats = (1 - late) * chances[:-1] + late * chances[1:]
    return between
