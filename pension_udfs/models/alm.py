"""Wenting's ALM model: a central path, and a normal return around it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import MISSING, dataclass, fields, replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.numerics import check_correlations, normal_cdf, probability_below

YEARS = 30
LEAST_SKEWNESS = 1e-4  # below it a distribution counts as normal
# Inputs whose defaults describe the economy of 2001.
SAMPLE_INPUTS = (
    "long_rate",
    "actuarial_rate",
    "indexation",
    "wage_growth",
    "equity_premium",
    "property_premium",
    "bond_premium",
    "equity_volatility",
    "property_volatility",
    "bond_volatility",
)
GRID_EQUITY = (0.3, 0.4, 0.5, 0.6, 0.7)
GRID_RATIOS = (1.2, 1.3, 1.4, 1.5, 1.6)


class YearFlows(NamedTuple):
    accrual: float  # the paper's AC: the actuarial contribution
    benefits: float  # PP
    contributions: float  # CA: what is actually paid in


@dataclass(frozen=True)
class Economy:
    """The defaults are the paper's, of 2001."""

    equity_weight: float
    property_weight: float
    long_rate: float = 0.055
    equity_premium: float = 0.03
    property_premium: float = 0.015
    bond_premium: float = 0.006
    equity_volatility: float = 0.215
    property_volatility: float = 0.088
    bond_volatility: float = 0.073
    equity_bonds: float = 0.35
    equity_property: float = 0.10
    property_bonds: float = 0.10

    def _weights(self) -> tuple[float, float, float]:
        bonds = 1 - self.equity_weight - self.property_weight
        if bonds < -1e-9:
            raise InputError("equity_weight and property_weight: add up to more than 100%")
        return self.equity_weight, self.property_weight, bonds

    @property
    def expected_return(self) -> float:
        premiums = (self.equity_premium, self.property_premium, self.bond_premium)
        return self.long_rate + float(np.dot(self._weights(), premiums))

    @property
    def volatility(self) -> float:
        """sqrt(r'Cr), where r holds each class's weight x volatility."""
        correlations = np.array(
            [
                [1, self.equity_property, self.equity_bonds],
                [self.equity_property, 1, self.property_bonds],
                [self.equity_bonds, self.property_bonds, 1],
            ]
        )
        check_correlations(correlations, "ALM, correlations")
        risks = np.multiply(self._weights(), (self.equity_volatility, self.property_volatility, self.bond_volatility))
        return math.sqrt(max(float(risks @ correlations @ risks), 0.0))


@dataclass(frozen=True)
class Plan:
    economy: Economy
    funding_ratio: float
    liabilities: float
    accrual: float | None = None
    benefits: float | None = None
    discount: float = 0.0
    contribution_growth: float = 0.0
    wage_growth: float = 0.03
    accrual_demographics: float = 0.02
    contribution_demographics: float = 0.02
    benefit_demographics: float = 0.02
    actuarial_rate: float = 0.04
    indexation: float = 0.03
    risk_horizon: int = 1
    risk_level: float = 1.0
    own_flows: tuple[YearFlows, ...] = ()

    @property
    def contributions_factor(self) -> float:
        """Their growth from one year to the next."""
        return (1 + self.wage_growth) * (1 + self.contribution_demographics) * (1 + self.contribution_growth)

    def flows(self) -> Iterator[YearFlows]:
        """The user's own years first; later years grow from the last of them."""
        if self.own_flows:
            *earlier, year = self.own_flows
            yield from earlier
        elif self.accrual is None or self.benefits is None:
            raise InputError("accrual and benefits: are needed, unless yearly flows are given")
        else:
            year = YearFlows(self.accrual, self.benefits, self.accrual * (1 - self.discount))
        wages = 1 + self.wage_growth
        while True:
            yield year
            year = YearFlows(
                year.accrual * wages * (1 + self.accrual_demographics),
                year.benefits * wages * (1 + self.benefit_demographics),
                year.contributions * self.contributions_factor,
            )


class Year(NamedTuple):
    """A year's flows, and the balance sheet at its end."""

    year: int
    accrual: float
    benefits: float
    contributions: float
    liabilities: float
    assets: float
    funding_ratio: float
    underfunding: float  # if the fund is on the central path a risk horizon earlier
    underfunding_from_today: float  # with all the years' returns uncertain


class Spread(NamedTuple):
    """The assets' variance and third central moment around the central path."""

    variance: float = 0.0
    third: float = 0.0

    def after_year(self, invested: float, growth: float, volatility: float) -> "Spread":
        """Exact, for X G with X around x = `invested` and an independent normal G around g = `growth`."""
        risk = volatility**2
        # V' = V (g^2 + s^2) + x^2 s^2, with s the volatility
        variance = self.variance * (growth**2 + risk) + invested**2 * risk
        # T' = T g (g^2 + 3 s^2) + 6 x V g s^2
        third = self.third * growth * (growth**2 + 3 * risk) + 6 * invested * self.variance * growth * risk
        return Spread(variance, third)

    def chance_below(self, gap: float) -> float:
        """That the assets end below their mean plus `gap`, by the shifted lognormal that has these moments.

        Standardised that is (Y - 1) / u, with Y lognormal of mean 1 and variance u^2, and skewness u^3 + 3u.
        """
        deviation = math.sqrt(self.variance)
        skewness = self.third / deviation**3 if deviation else 0.0
        if abs(skewness) < LEAST_SKEWNESS:
            return probability_below(gap, 0, deviation)
        u = 2 * math.sinh(math.asinh(skewness / 2) / 3)  # the root of u^3 + 3u = skewness
        limit = 1 + u * gap / deviation  # Y must be below this; above it, if u is negative
        if limit <= 0:
            return 1.0 if u < 0 else 0.0
        # ln Y is normal, with variance v = ln(1 + u^2) and mean -v / 2.
        log_variance = math.log1p(u**2)
        signed_deviation = math.copysign(math.sqrt(log_variance), u)
        return normal_cdf((math.log(limit) + log_variance / 2) / signed_deviation)


def project(plan: Plan, years: int = YEARS) -> list[Year]:
    """In the paper's letters: liabilities L, surplus S, return TIR, actuarial interest AI and indexation IB."""
    expected_return, volatility = plan.economy.expected_return, plan.economy.volatility
    excess_return = expected_return - plan.actuarial_rate - plan.indexation
    owed, surplus = plan.liabilities, plan.liabilities * (plan.funding_ratio - 1)
    path, spread = [], Spread()
    for year, flows in zip(range(1, years + 1), plan.flows(), strict=False):
        invested = owed + flows.accrual - flows.benefits
        if invested <= 0:
            raise InputError(f"benefits: use up the liabilities in year {year}; lower their growth or give own flows")
        spread = spread.after_year(invested + surplus, 1 + expected_return, volatility)
        # dS = (TIR - AI - IB)(L + AC - PP) + TIR S - (AC - CA)
        surplus += excess_return * invested + expected_return * surplus - (flows.accrual - flows.contributions)
        # dL = AC - PP + AI (L + AC - PP) + IB L
        owed = invested * (1 + plan.actuarial_rate) + plan.indexation * owed
        ratio = 1 + surplus / owed
        # deviation = |funding ratio| x volatility x sqrt(horizon) / (1 + TIR)
        horizon = min(year, plan.risk_horizon)
        deviation = abs(ratio) * volatility * math.sqrt(horizon) / (1 + expected_return)
        over_horizon = probability_below(plan.risk_level, ratio, deviation)
        from_today = spread.chance_below((plan.risk_level - ratio) * owed)
        path.append(Year(year, *flows, owed, owed + surplus, ratio, over_horizon, from_today))
    return path


def years_until(plan: Plan, threshold: float, years: int = YEARS) -> int | None:
    """The first year that ends at or below the threshold; 0 if the fund starts there."""
    if plan.funding_ratio <= threshold:
        return 0
    return next((year.year for year in project(plan, years) if year.funding_ratio <= threshold), None)


class TargetYear(NamedTuple):
    """Two ways to end every year at or above a target funding level. The amounts are extra contributions."""

    year: int
    funding_ratio: float  # without either
    late: float  # nothing until the target is reached, then what holds the fund there
    late_ratio: float
    early: float  # from year 1, growing as the contributions do: the least that is enough
    early_ratio: float


def hold_target(plan: Plan, target: float, years: int = YEARS) -> list[TargetYear]:
    """An extra contribution is paid at a year's end, as a smaller discount is in dS, and then earns the return."""
    path, growth = project(plan, years), 1 + plan.economy.expected_return
    shortfalls = [target * year.liabilities - year.assets for year in path]
    # Paying early, per 1 paid in year 1: each year's payment, and what all payments so far have grown to.
    payments = [plan.contributions_factor**past for past in range(years)]
    savings = list(accumulate(payments, lambda saved, payment: saved * growth + payment))
    enough_by_year = [shortfall / saved for shortfall, saved in zip(shortfalls, savings, strict=True)]
    first_payment = max([0.0, *enough_by_year])
    rows, topped_up = [], 0.0
    for year, shortfall, payment, saved in zip(path, shortfalls, payments, savings, strict=True):
        late = max(shortfall - topped_up * growth, 0.0)
        topped_up = topped_up * growth + late
        late_ratio = (year.assets + topped_up) / year.liabilities
        early_ratio = (year.assets + first_payment * saved) / year.liabilities
        rows.append(TargetYear(year.year, year.funding_ratio, late, late_ratio, first_payment * payment, early_ratio))
    return rows


DEFAULTS = {item.name: item.default for item in (*fields(Economy), *fields(Plan)) if item.default is not MISSING}


def sample_values(plan: Plan) -> list[str]:
    """The economic inputs that still have the paper's value."""
    values = vars(plan) | vars(plan.economy)
    return [name for name in SAMPLE_INPUTS if values[name] == DEFAULTS[name]]


def underfunding_grid(plan: Plan, equity_weights: Sequence[float], ratios: Sequence[float]) -> list[list[float]]:
    """The chance of underfunding at the risk horizon. Equity comes out of bonds first, then out of property."""

    def chance(equity: float, ratio: float) -> float:
        economy = replace(
            plan.economy, equity_weight=equity, property_weight=min(plan.economy.property_weight, 1 - equity)
        )
        return project(replace(plan, economy=economy, funding_ratio=ratio), plan.risk_horizon)[-1].underfunding

    return [[chance(equity, ratio) for ratio in ratios] for equity in equity_weights]
