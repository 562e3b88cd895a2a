"""The premium: Pensioenwet 128 and 130 and Besluit FTK 4, as they apply until a fund converts."""

from typing import NamedTuple

import numpy as np

from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.regimes import Regime
from pension_udfs.steering.returns import CAP_TOLERANCE, ReturnCap


class Loadings(NamedTuple):
    """The yearly amounts in the premium beside the accrual and its capital."""

    costs: float
    risk_premiums: float = 0.0
    funded_indexation: float = 0.0
    member_premium: float = 0.0  # for a scheme at the members' risk

    @property
    def spent(self) -> float:
        """What does not go to the accrued pensions."""
        return self.costs + self.risk_premiums + self.member_premium


class Premium(NamedTuple):
    accrual: float
    capital: float
    indexation: float
    total: float


def cost_covering(curve: Curve, flows: Flows, required: float, loadings: Loadings) -> Premium:
    """On DNB's curve this is the cost-covering premium; on a mean of past curves, the damped one."""
    accrual = curve.value(flows)
    capital = (required - 1) * accrual
    total = accrual + capital + loadings.funded_indexation + loadings.spent
    return Premium(accrual, capital, loadings.funded_indexation, total)


def damped_by_return(returns: Curve, flows: Flows, required: float, loadings: Loadings, regime: Regime) -> Premium:
    """Only the larger of the loadings for capital and for indexation counts."""
    accrual = returns.value(flows)
    capital = (required - 1) * accrual
    prices = (1 + regime["inflation.prices"]) ** flows.years
    indexed = returns.value(Flows(flows.years, flows.amounts * prices))
    indexation = max(indexed - accrual, loadings.funded_indexation)
    return Premium(accrual, capital, indexation, accrual + max(capital, indexation) + loadings.spent)


def level_curve(rate: float) -> Curve:
    return Curve(np.array([1.0]), np.array([rate]))


def is_above_cap(expected_return: float, cap: ReturnCap, curve: Curve, flows: Flows) -> bool:
    """One rate is above the yearly caps if it makes the accrual cheaper than they do."""
    return level_curve(expected_return).value(flows) < cap.curve(curve).value(flows) * (1 - CAP_TOLERANCE)


def premium_funding_ratio(paid: float, accrual: float, loadings: Loadings) -> float:
    return (paid - loadings.spent) / accrual
