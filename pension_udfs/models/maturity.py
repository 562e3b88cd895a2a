"""Solvency of a final-salary promise to maturity (Devolder and Piscopo 2012). Rates are continuous."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.numerics import normal_quantile, probability_below

SAFETY = 0.995
LONGEST_CAREER = 50
YEARLY_DRIFT = 0.02  # the paper's Delta
CASES = ("assumed", "longer", "shorter")


class Market(NamedTuple):
    risk_free: float
    asset_return: float
    asset_vol: float
    salary_vol: float
    correlation: float
    loading: float = 0.0

    def log_gap(self, years: float, survival_ratio: float) -> tuple[float, float]:
        """Mean and deviation of ln(liability / assets) at maturity."""
        sigma, eta = self.asset_vol, self.salary_vol
        # mean = (risk-free rate - asset return + (sigma^2 - eta^2) / 2) T + ln(survival ratio / (1 + loading))
        drift = self.risk_free - self.asset_return + (sigma**2 - eta**2) / 2
        mean = drift * years + math.log(survival_ratio / (1 + self.loading))
        # variance = (sigma^2 + eta^2 - 2 rho sigma eta) T
        yearly_variance = max(sigma**2 + eta**2 - 2 * self.correlation * sigma * eta, 0.0)
        return mean, math.sqrt(yearly_variance * years)

    def default_probability(self, years: float, survival_ratio: float = 1.0) -> float:
        mean, deviation = self.log_gap(years, survival_ratio)
        return probability_below(0, -mean, deviation)

    def solvency_level(self, years: float, survival_ratio: float = 1.0, safety: float = SAFETY) -> float:
        """Capital over the actuarial liability that holds the default probability to 1 - safety^years."""
        mean, deviation = self.log_gap(years, survival_ratio)
        # level = exp(mean + z deviation) - 1, with z the normal quantile at safety^years
        confidence = safety**years
        margin = normal_quantile(confidence) * deviation if confidence < 1 else 0.0
        return math.expm1(mean + margin)


def normal_cost(
    benefit: float, years: float, growth: float, risk_free: float, loading: float, survival: float
) -> float:
    """`benefit` is the accrual rate times today's salary."""
    return benefit * (1 + loading) * math.exp((growth - risk_free) * years) * survival


def gompertz_survival(force: float, gamma: float, years: float) -> float:
    """exp(-force x (e^(gamma T) - 1) / gamma), which is exp(-force x T) at a gamma of 0."""
    weighted_years = math.expm1(gamma * years) / gamma if gamma else years
    return math.exp(-force * weighted_years)


@dataclass(frozen=True)
class Career:
    market: Market
    career: int
    salary: float
    accrual: float
    salary_growth: float
    safety: float
    force: float  # of mortality, at entry
    gammas: Mapping[str, float]  # by case; 'assumed' is needed
    tables: Mapping[str, Sequence[float]] = field(default_factory=dict)  # q by year of service; replaces Gompertz
    drift: float = YEARLY_DRIFT

    def forces(self, case: str) -> list[float]:
        """The force of mortality over each year of service: from the case's table, or else its Gompertz law.

        With neither it is the paper's case: the assumed force x (1 - drift t) for longer lives, or (1 + drift t).
        """
        years = range(self.career)
        if table := self.tables.get(case):
            if len(table) < self.career:
                raise InputError(f"Maturity, table for '{case}': needs a death rate for each of {self.career} years")
            return [-math.log1p(-table[served]) for served in years]
        if case in self.gammas:
            gamma = self.gammas[case]
            # force x e^(gamma t), integrated over a year, is force x (e^gamma - 1) / gamma x e^(gamma served).
            first_year = self.force * (math.expm1(gamma) / gamma if gamma else 1)
            return [first_year * math.exp(gamma * served) for served in years]
        drift = -self.drift if case == "longer" else self.drift
        return [force * max(1 + drift * served, 0) for served, force in enumerate(self.forces("assumed"))]


class Stage(NamedTuple):
    years_left: int
    normal_cost: float
    liability: float
    capital: float
    default: float
    default_longer: float
    default_shorter: float
    solvency: float
    solvency_longer: float
    solvency_shorter: float


def stages(career: Career) -> list[Stage]:
    """The salary follows its expected path."""
    market, rows = career.market, []
    forces = [career.forces(case) for case in CASES]
    for left in range(1, career.career + 1):
        served = career.career - left
        assumed, longer, shorter = (math.exp(-math.fsum(by_year[served:])) for by_year in forces)
        if not min(assumed, longer, shorter) > 0:
            raise InputError("Maturity, mortality: nobody survives to retirement")
        benefit = career.accrual * career.salary * math.exp(career.salary_growth * served)
        cost = normal_cost(benefit, left, career.salary_growth, market.risk_free, market.loading, assumed)
        ratios = (1.0, longer / assumed, shorter / assumed)
        levels = [market.solvency_level(left, ratio, career.safety) for ratio in ratios]
        defaults = [market.default_probability(left, ratio) for ratio in ratios]
        liability = (served + 1) * cost
        capital = liability * levels[0]
        rows.append(Stage(left, cost, liability, capital, *defaults, *levels))
    return rows
