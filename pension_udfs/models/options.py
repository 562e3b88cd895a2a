"""Equity options by Black-Scholes, and the paper's grid of price x volatility."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pension_udfs.numerics import Floats, normal_cdf

PRICE_STEPS = tuple(step / 4 for step in range(-4, 5))
VOLATILITY_STEPS = (-1.0, 0.0, 1.0)
VOLATILITY_SHOCK = 0.25


class Option(NamedTuple):
    kind: str  # call or put
    exposure: float  # today's value of the underlying shares; negative for a written option
    strike: float  # as a fraction of today's price
    years: float
    volatility: float

    @property
    def sign(self) -> int:
        return 1 if self.kind == "call" else -1

    def value(self, prices: Floats, rate: float, volatility_factor: float = 1.0, elapsed: float = 0.0) -> Floats:
        """sign x (S N(sign d1) - K N(sign d2)), with K discounted, d1 = ln(S / K) / v + v / 2 and d2 = d1 - v."""
        sign = self.sign
        years = max(self.years - elapsed, 0.0)
        strike = self.strike * math.exp(-rate * years)
        spread = self.volatility * volatility_factor * math.sqrt(years)
        prices = np.maximum(prices, 1e-12)
        if not spread:
            payoff: Floats = self.exposure * np.maximum(sign * (prices - strike), 0)
            return payoff
        d1 = np.log(prices / strike) / spread + spread / 2
        d2 = d1 - spread
        value: Floats = self.exposure * sign * (prices * _cdf(sign * d1) - strike * _cdf(sign * d2))
        return value

    def price(self, rate: float) -> float:
        return float(self.value(np.ones(1), rate)[0])

    def delta_exposure(self, rate: float) -> float:
        """The shares that move as the option does for a small change in price: sign x N(sign d1) x exposure."""
        spread = self.volatility * math.sqrt(self.years)
        moneyness = rate * self.years - math.log(self.strike)
        if not spread:
            # N(sign d1) is then 0 out of the money, 1/2 at the money and 1 in the money.
            chance = (1 + float(np.sign(self.sign * moneyness))) / 2
            return self.exposure * self.sign * chance
        d1 = moneyness / spread + spread / 2
        return self.exposure * self.sign * normal_cdf(self.sign * d1)


def _cdf(x: Floats) -> Floats:
    from scipy.special import ndtr  # here, so that Excel does not wait for it at start-up

    chances: Floats = ndtr(x)
    return chances


def loss_grid(equity: float, options: Sequence[Option], shock: float, volatility_shock: float, rate: float) -> Floats:
    """The loss on shares and options together: prices down the rows, volatilities across."""
    moves = shock * np.array(PRICE_STEPS)
    losses = np.outer(-equity * moves, np.ones(len(VOLATILITY_STEPS)))
    for option in options:
        for column, step in enumerate(VOLATILITY_STEPS):
            losses[:, column] += option.price(rate) - option.value(1 + moves, rate, 1 + step * volatility_shock)
    return losses
