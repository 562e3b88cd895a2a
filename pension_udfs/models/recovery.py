"""Recovery on Wenting's projection. The plan that the law asks for is in `steering.plan`."""

from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.models.alm import Plan, Year, project
from pension_udfs.steering.plan import LONGEST_SPREAD, stays_from

YEARS = 20
NOT_REGAINED = f"not in {YEARS} years"


class Change(NamedTuple):
    """What moved the funding ratio in a year, each cause on top of the earlier ones."""

    year: int
    opening: float
    contributions: float
    benefits: float
    indexation: float
    investment_return: float
    closing: float


class Remedy(NamedTuple):
    regained: int | None  # without measures: the year from which the ratio holds to the term's end, or a later one
    extra_contribution: float  # a year, level over the term
    yearly_cut: float  # of the pensions as they would stand without cuts
    total_cut: float


def changes(plan: Plan, years: int = YEARS) -> list[Change]:
    owed, held = plan.liabilities, plan.liabilities * plan.funding_ratio
    rows = []
    for year in project(plan, years):
        net, paid = year.accrual - year.benefits, year.contributions - year.benefits
        opening = held / owed
        paid_in = (held + year.contributions) / (owed + year.accrual)
        paid_out = (held + paid) / (owed + net)
        # Wenting's dS also charges the assets for indexing the year's net accrual.
        indexed = (held + paid - plan.indexation * net) / (owed + net + plan.indexation * owed)
        steps = (paid_in - opening, paid_out - paid_in, indexed - paid_out, year.funding_ratio - indexed)
        rows.append(Change(year.year, opening, *steps, year.funding_ratio))
        owed, held = year.liabilities, year.assets
    return rows


def remedy(plan: Plan, required: float, term: int, spread: int) -> Remedy:
    """Either measure alone brings the funding ratio to `required` at the end of the term."""
    if spread > min(term, LONGEST_SPREAD):
        raise InputError(f"spread: a cut is spread over at most {LONGEST_SPREAD} years, and within the term of {term}")
    path = project(plan, max(term, YEARS))
    ratios = [plan.funding_ratio, *(year.funding_ratio for year in path)]
    regained = stays_from(ratios[: term + 1], required)
    if regained is not None:
        return Remedy(regained, 0.0, 0.0, 0.0)
    regained = next((year.year for year in path[term:] if year.funding_ratio >= required), None)
    end = path[term - 1]
    shortfall = required * end.liabilities - end.assets
    # assets + cut x saved = required x (liabilities - cut x released)
    released, saved = _effect_of_full_cuts(plan, path[:term], spread)
    cut = shortfall / (required * released + saved)
    if cut * spread >= 1:
        raise InputError("recovery: no cut of less than 100% regains the required ratio within the term")
    # extra contribution = shortfall / (1 + g + ... + g^(term - 1)), with g = 1 + the return
    growth = 1 + plan.economy.expected_return
    extra_contribution = shortfall / sum(growth**year for year in range(term))
    return Remedy(regained, extra_contribution, cut, cut * spread)


def _effect_of_full_cuts(plan: Plan, path: list[Year], spread: int) -> tuple[float, float]:
    """Liabilities released and assets saved by instalments of 100%. Both are linear in the instalment."""
    growth = 1 + plan.economy.expected_return
    owed, released, saved = plan.liabilities, 0.0, 0.0
    for year in path:
        instalment = owed if year.year <= spread else 0.0
        cut = released + instalment
        unpaid = year.benefits * cut / owed
        # Wenting's dL and dS, applied to the difference that the cuts make.
        released = (cut - unpaid) * (1 + plan.actuarial_rate) + plan.indexation * cut
        saved = (saved + unpaid) * growth - plan.indexation * unpaid
        owed = year.liabilities
    return released, saved
