"""Indexation that can be kept up (toekomstbestendig indexeren): Pensioenwet 137 and 133b, Besluit FTK 15."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.numerics import Floats
from pension_udfs.regimes import Regime
from pension_udfs.steering.roots import lowest_reaching

HIGHEST_RATE = 10.0  # far past any real fund; it bounds the search
RATE_DIGITS = 12  # 5.4% less 0.2% must be 5.2%


class Inflation(NamedTuple):
    """A forecast for years 1, 2, 3..., and one rate for all later years."""

    later: float
    forecast: tuple[float, ...] = ()

    def in_year(self, year: int) -> float:
        return self.forecast[year - 1] if year <= len(self.forecast) else self.later

    def level(self, years: Floats) -> Floats:
        """The price level, from 1 today. It rises evenly within a year."""
        covered = len(self.forecast)
        # ln level = the sum of ln(1 + rate) over the forecast's years so far + the years beyond them x ln(1 + later)
        log_levels = np.cumsum(np.log1p((0.0, *self.forecast)))
        within = np.interp(years, np.arange(covered + 1), log_levels)
        beyond = np.maximum(years - covered, 0) * math.log1p(self.later)
        level: Floats = np.exp(within + beyond)
        return level


class Outlook(NamedTuple):
    """What the test on indexation assumes."""

    inflation: Inflation  # of the measure that the fund's pensions follow
    prices: Inflation  # the law's minimum, for the real funding ratio
    discount_rate: float

    @property
    def is_below_minimum(self) -> bool:
        """No measure's lasting inflation may be lower than that of prices."""
        return self.inflation.later < self.prices.later


def highest_discount_rate(regime: Regime) -> float:
    """The net return on listed equity."""
    return round(regime["cap.listed.return"] - regime["cap.listed.costs"], RATE_DIGITS)


def outlook_of(
    regime: Regime,
    inflation: Inflation | None = None,
    price_forecast: tuple[float, ...] = (),
    discount_rate: float | None = None,
) -> Outlook:
    """What is left out is the law's: minimum price inflation, and the highest discount rate."""
    highest = highest_discount_rate(regime)
    if discount_rate is not None and discount_rate > highest:
        raise InputError(f"discount_rate: {discount_rate:.2%} is above the net return on equity, {highest:.2%}")
    prices = Inflation(regime["inflation.prices"], price_forecast)
    return Outlook(inflation or prices, prices, highest if discount_rate is None else discount_rate)


@dataclass(frozen=True)
class IndexationCost:
    """The value of future indexation, as a share of the provisions."""

    years: Floats
    weights: Floats  # each payment at the discount rate, over the provisions

    @staticmethod
    def of(flows: Flows, provisions: float, discount_rate: float) -> "IndexationCost":
        return IndexationCost(flows.years, flows.amounts / (1 + discount_rate) ** flows.years / provisions)

    def at(self, inflation: Inflation) -> float:
        """sum of CF (price level - 1) / (1 + d)^t, over TV"""
        return float(self.weights @ (inflation.level(self.years) - 1))

    def rate_for(self, room: float) -> float:
        """The level yearly rate that costs `room`."""
        rate = lowest_reaching(lambda rate: self.at(Inflation(rate)) - room, 0.0, HIGHEST_RATE)
        if rate is None:
            raise InputError("liability_flows: fall due too soon for a lasting rate of indexation")
        return rate


class Indexation(NamedTuple):
    rate: float  # the highest that can be kept up, a year
    full_ratio: float  # the policy ratio from which full indexation is allowed (TBI)
    real_ratio: float
    share: float  # of the realised inflation that may be granted
    catch_up: float  # in one year, of missed indexation or past cuts
    expected_inflation: float  # the level rate that costs as much as the forecast and the later rate


def are_benefits(flows: Flows) -> bool:
    return bool((flows.amounts >= 0).all() and (flows.amounts * flows.years).any())


def check_benefits(flows: Flows, name: str = "liability_flows") -> None:
    if flows and flows.amounts.min() < 0:
        raise InputError(f"{name}: the amount at {flows.years[flows.amounts.argmin()]:g} years is negative")
    if not are_benefits(flows):
        raise InputError(f"{name}: has no future payments")


def indexation(
    policy: float, required: float, curve: Curve, flows: Flows, outlook: Outlook, regime: Regime
) -> Indexation:
    check_benefits(flows)
    cost = IndexationCost.of(flows, curve.value(flows), outlook.discount_rate)
    threshold, inflation = regime["status.indexation_ratio"], outlook.inflation
    rate = cost.rate_for(policy - threshold)
    full_cost = cost.at(inflation)
    expected = cost.rate_for(full_cost) if inflation.forecast else inflation.later
    full_ratio = threshold + full_cost
    share_without_inflation = 1.0 if policy >= threshold else 0.0
    return Indexation(
        rate=rate,
        full_ratio=full_ratio,
        real_ratio=policy / (threshold + cost.at(outlook.prices)),
        share=min(rate / expected, 1.0) if expected else share_without_inflation,
        catch_up=catch_up(policy, full_ratio, required, regime),
        expected_inflation=expected,
    )


def catch_up(policy: float, full_ratio: float, required: float, regime: Regime) -> float:
    return regime["indexation.catch_up"] * max(policy - max(full_ratio, required), 0.0)


def bridging_ceiling(policy: float, actual: float, target: float | None, regime: Regime) -> float:
    """The indexation that takes the funding ratio down to its floor. `target` counts once it is filed."""
    if policy < regime["bridging.indexation_ratio"]:
        return 0.0
    floor = max(regime["bridging.indexation_floor"], target or 0.0)
    return max(actual / floor - 1, 0.0)
