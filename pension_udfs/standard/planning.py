"""From what a board enters to its recovery plan's inputs and its damped premium, for functions and workbooks alike."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from pension_udfs.liabilities.curve import Curve
from pension_udfs.regimes import Regime
from pension_udfs.steering import plan, premium
from pension_udfs.steering.choices import PremiumInputs
from pension_udfs.steering.returns import ReturnCap


class PlanSettings(NamedTuple):
    """A recovery plan apart from its yearly rows."""

    term: int
    spread: int
    growth: float  # of the accrual and the contributions
    highest_indexation: float | None
    start: float | None
    target: float | None

    @staticmethod
    def of(given: Mapping[str, Any], regime: Regime) -> "PlanSettings":
        """Left out, the term and the spread are the longest allowed, and the growth is that of wages."""
        term = int(given.get("term") or plan.longest_term(regime))
        return PlanSettings(
            term=term,
            spread=given.get("spread") or min(term, plan.LONGEST_SPREAD),
            growth=given.get("growth", regime["inflation.wages"]),
            highest_indexation=given.get("highest_indexation"),
            start=given.get("start"),
            target=given.get("target"),
        )

    def inputs(
        self, accrual: Sequence[float], contributions: Sequence[float], returns: Sequence[float]
    ) -> plan.PlanInputs:
        """Each row starts at year 1. After its end the amounts grow and the return lasts; no returns means the cap."""
        return plan.PlanInputs(
            term=self.term,
            spread=self.spread,
            accrual=self._covering_term(accrual, self.growth),
            contributions=self._covering_term(contributions, self.growth),
            returns=self._covering_term(returns, 0) if returns else [None] * self.term,
            highest_indexation=self.highest_indexation,
            start=self.start,
            target=self.target,
        )

    def _covering_term(self, row: Sequence[float], growth: float) -> list[float]:
        """A row that runs past the term is kept whole, since the simulation goes on after it."""
        return plan.grown(row, growth, max(self.term, len(row)))


def damped_premium(
    inputs: PremiumInputs, market: Curve, cap: ReturnCap | None, required: float, regime: Regime
) -> premium.Premium | None:
    """On the mean curve if there is one; else on the fund's own expected return, or on each year's cap."""
    if inputs.mean_curve:
        return premium.cost_covering(inputs.mean_curve, inputs.flows, required, inputs.loadings)
    if not inputs.by_return:
        return None
    if inputs.expected_return is not None:
        returns = premium.level_curve(inputs.expected_return)
    elif cap:
        returns = cap.curve(market)
    else:
        return None
    return premium.damped_by_return(returns, inputs.flows, required, inputs.loadings, regime)


def damps_above_cap(inputs: PremiumInputs, market: Curve, cap: ReturnCap | None) -> bool:
    if not inputs.by_return or inputs.expected_return is None or cap is None:
        return False
    return premium.is_above_cap(inputs.expected_return, cap, market, inputs.flows)
