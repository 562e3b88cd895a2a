"""Wenting's ALM model: a central path, and a normal return around it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.numerics import check_correlations, probability_below

YEARS = 30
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
        a, b, c = self.equity_property, self.equity_bonds, self.property_bonds
        correlations = np.array([[1, a, b], [a, 1, c], [b, c, 1]])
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
                year.contributions * wages * (1 + self.contribution_demographics) * (1 + self.contribution_growth),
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
    underfunding: float


def project(plan: Plan, years: int = YEARS) -> list[Year]:
    """dL = AC - PP + AI (L + AC - PP) + IB L, and dS = (TIR - AI - IB)(L + AC - PP) + TIR S - (AC - CA)."""
    gain, volatility = plan.economy.expected_return, plan.economy.volatility
    owed, surplus = plan.liabilities, plan.liabilities * (plan.funding_ratio - 1)
    path = []
    for year, flows in zip(range(1, years + 1), plan.flows(), strict=False):
        invested = owed + flows.accrual - flows.benefits
        if invested <= 0:
            raise InputError(f"benefits: use up the liabilities in year {year}; lower their growth or give own flows")
        excess = gain - plan.actuarial_rate - plan.indexation
        surplus += excess * invested + gain * surplus - (flows.accrual - flows.contributions)
        owed = invested * (1 + plan.actuarial_rate) + plan.indexation * owed
        ratio = 1 + surplus / owed
        deviation = abs(ratio) * volatility * math.sqrt(min(year, plan.risk_horizon)) / (1 + gain)
        path.append(
            Year(year, *flows, owed, owed + surplus, ratio, probability_below(plan.risk_level, ratio, deviation))
        )
    return path


def years_until(plan: Plan, threshold: float, years: int = YEARS) -> int | None:
    """The first year that ends at or below the threshold; 0 if the fund starts there."""
    if plan.funding_ratio <= threshold:
        return 0
    return next((year.year for year in project(plan, years) if year.funding_ratio <= threshold), None)


def underfunding_grid(plan: Plan, equity_weights: Sequence[float], ratios: Sequence[float]) -> list[list[float]]:
    """The chance of underfunding at the risk horizon. Equity comes out of bonds first, then out of property."""

    def chance(equity: float, ratio: float) -> float:
        economy = replace(
            plan.economy, equity_weight=equity, property_weight=min(plan.economy.property_weight, 1 - equity)
        )
        return project(replace(plan, economy=economy, funding_ratio=ratio), plan.risk_horizon)[-1].underfunding

    return [[chance(equity, ratio) for ratio in ratios] for equity in equity_weights]
