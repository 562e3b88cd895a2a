"""The cap on expected returns: Besluit FTK 23a."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from pension_udfs.liabilities.curve import LONGEST, Curve
from pension_udfs.numerics import Floats, check_correlations
from pension_udfs.regimes import Regime
from pension_udfs.regimes.catalogue import CAP_CLASSES

CAP_TOLERANCE = 1e-9  # a cap that is typed back in is not above itself
# The law does not name listed property or derivatives; their places are convention.
CLASS_OF = {
    "equity_developed": "listed",
    "equity_emerging": "listed",
    "real_estate_listed": "listed",
    "equity_unlisted": "unlisted",
    "real_estate": "property",
    "commodities": "commodities",
    "cash": "risk_free",
    "derivatives": "risk_free",
    "EU_GOV_AAA": "risk_free",
}
_UNCORRELATED_WITH_RISK_FREE = ("listed", "unlisted", "commodities")


def class_weights(mix: Iterable[tuple[str, float]], regime: Regime) -> dict[str, float]:
    """The law's five classes, from weights by asset class or rating. Credit is part equity, part risk-free."""
    weights = dict.fromkeys(CAP_CLASSES, 0.0)
    for label, weight in mix:
        if label in CLASS_OF:
            weights[CLASS_OF[label]] += weight
        else:
            as_equity = regime[f"cap.credit.{label.lower()}"] * weight
            weights["listed"] += as_equity
            weights["risk_free"] += weight - as_equity
    return weights


def correlation_key(first: str, second: str) -> str | None:
    """The parameter that holds the correlation of two classes; None for a class with itself."""
    pair = {first, second}
    if len(pair) == 1:
        return None
    if "risk_free" in pair and pair.intersection(_UNCORRELATED_WITH_RISK_FREE):
        return "cap.rho.risk_free"
    return "cap.rho.equity" if pair == {"listed", "unlisted"} else "cap.rho.other"


class ReturnCap(NamedTuple):
    """Only the risk-free class earns the forward rate, so the cap is a straight line in it."""

    risk_free_weight: float
    arithmetic: float  # net of costs, at a forward rate of 0
    variance: float

    def at(self, forward_rate: float) -> float:
        return self.risk_free_weight * forward_rate + self.arithmetic - self.variance / 2

    def curve(self, market: Curve) -> Curve:
        """The zero curve whose forward rates are each year's cap."""
        years = np.arange(1.0, LONGEST + 1)
        caps = [self.at(forward) for forward in forward_rates(market, LONGEST)]
        # (1 + zero rate)^n = (1 + cap_1) ... (1 + cap_n)
        log_growth = np.cumsum(np.log1p(caps))
        return Curve(years, np.expm1(log_growth / years))


def return_cap(mix: Iterable[tuple[str, float]], regime: Regime) -> ReturnCap:
    """cap = sum of w (geometric - costs + volatility^2 / 2) - the portfolio's variance / 2"""
    by_class = class_weights(mix, regime)
    weights = np.array(list(by_class.values()))
    gross = np.array([0.0 if name == "risk_free" else regime[f"cap.{name}.return"] for name in CAP_CLASSES])
    costs = np.array([regime[f"cap.{name}.costs"] for name in CAP_CLASSES])
    volatilities = np.array([regime[f"cap.{name}.volatility"] for name in CAP_CLASSES])
    arithmetic = gross - costs + volatilities**2 / 2
    risks = weights * volatilities
    variance = float(risks @ _correlations(regime) @ risks)
    return ReturnCap(by_class["risk_free"], float(weights @ arithmetic), variance)


def _correlations(regime: Regime) -> Floats:
    def between(first: str, second: str) -> float:
        key = correlation_key(first, second)
        return regime[key] if key else 1.0

    matrix = np.array([[between(first, second) for second in CAP_CLASSES] for first in CAP_CLASSES])
    check_correlations(matrix, "regime, correlations of the cap on returns")
    return matrix


def forward_rates(curve: Curve, years: int) -> list[float]:
    """The one-year rates that the curve implies for years 1, 2, 3..."""
    factors = curve.discount_factors(np.arange(years + 1.0))
    return [float(rate) for rate in factors[:-1] / factors[1:] - 1]
