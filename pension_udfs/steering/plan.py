"""The recovery plan (herstelplan): Pensioenwet 138 and 139, Besluit FTK 16.

Rates follow the curve's forward rates. Pensions are indexed or cut at the start of a year, and all payments are
valued at its end. New accrual pays nothing within the term. docs/law.md gives these conventions in full.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.regimes import Regime
from pension_udfs.steering.indexation import IndexationCost, Inflation, Outlook, check_benefits
from pension_udfs.steering.returns import CAP_TOLERANCE, ReturnCap, forward_rates
from pension_udfs.steering.roots import lowest_reaching

LONGEST_TERM = 20
LONGEST_SPREAD = 10
# Twelve month-ends on a straight line average to this much of the year's change: (1 + ... + 12) / 12 / 12.
POLICY_WEIGHT = 13 / 24
LADDER = tuple(step / 10 for step in range(11))  # shares of the expected inflation
REACHED = 1e-9  # a fund that starts at the critical ratio must not miss by a rounding error
HIGHEST_RATIO, DEEPEST_CUT = 100.0, 0.99  # they bound the searches


class PlanInputs(NamedTuple):
    """What the board decides. The yearly rows run from year 1 and cover the term."""

    term: int
    spread: int  # years over which a cut is spread
    accrual: Sequence[float]  # the value of each year's new pensions
    contributions: Sequence[float]  # paid in for them, net of costs
    returns: Sequence[float | None]  # None: the cap
    highest_indexation: float | None = None
    start: float | None = None  # in place of the fund's funding ratio
    target: float | None = None  # in place of its required ratio


class Basis(NamedTuple):
    """What a year holds, whatever the funding ratio."""

    forward_rate: float
    return_cap: float | None
    expected_return: float
    benefits: float  # before indexation and cuts, valued at the year's end
    accrual: float
    contributions: float
    inflation: float
    ladder: Sequence[float]  # the policy ratio that permits each share in LADDER


class PlanYear(NamedTuple):
    """The funding ratio from opening to closing, by cause; then what lies behind it."""

    year: int
    opening: float
    contributions: float
    benefits: float
    indexation: float
    investment_return: float
    closing: float
    policy_ratio: float
    indexation_rate: float
    expected_return: float
    forward_rate: float
    assets: float
    liabilities: float


class Outcome(NamedTuple):
    critical_ratio: float
    final_ratio: float  # the policy ratio at the end of the term, without measures
    regained: int | None  # the year from which the policy ratio stays at the target
    extra_contribution: float  # a year, level over the term
    yearly_cut: float | None  # None if no cut will do
    total_cut: float | None


def longest_term(regime: Regime) -> int:
    return min(int(regime["status.recovery_years"]), LONGEST_TERM)


def grown(first_years: Sequence[float], growth: float, years: int) -> list[float]:
    """The given years, then the last of them with growth."""
    later = [first_years[-1] * (1 + growth) ** step for step in range(1, years - len(first_years) + 1)]
    return [*first_years, *later][:years]


def yearly_basis(
    curve: Curve,
    flows: Flows,
    provisions: float,
    inputs: PlanInputs,
    cap: ReturnCap | None,
    outlook: Outlook,
    regime: Regime,
) -> list[Basis]:
    """The cash flows are scaled so that they are worth the provisions."""
    check_benefits(flows)
    if not flows.amounts[flows.years > inputs.term].any():
        raise InputError(f"liability_flows: end within the term of {inputs.term} years, so no funding ratio is left")
    if inputs.spread > inputs.term:
        raise InputError(f"spread: a cut must be spread within the term of {inputs.term} years")
    amounts = flows.amounts * provisions / curve.value(flows)
    values = amounts * curve.discount_factors(flows.years)
    due_in = np.maximum(np.ceil(flows.years), 1)
    year_end_factors = curve.discount_factors(np.arange(inputs.term + 1.0))
    basis = []
    for past, forward in enumerate(forward_rates(curve, inputs.term)):
        to_come = due_in > past
        remaining = Flows(flows.years[to_come] - past, amounts[to_come])
        # A value at the end of year n is today's value over that year's discount factor.
        opening_value = values[to_come].sum() / year_end_factors[past]
        benefits = float(values[due_in == past + 1].sum() / year_end_factors[past + 1])
        cost = IndexationCost.of(remaining, opening_value, outlook.discount_rate)
        highest = cap.at(forward) if cap else None
        basis.append(
            Basis(
                forward_rate=forward,
                return_cap=highest,
                expected_return=_expected_return(inputs.returns[past], highest),
                benefits=benefits,
                accrual=inputs.accrual[past],
                contributions=inputs.contributions[past],
                inflation=max(outlook.inflation.in_year(past + 1), 0.0),
                ladder=_ladder(cost, outlook.inflation.later, regime),
            )
        )
    return basis


def _expected_return(own: float | None, cap: float | None) -> float:
    chosen = cap if own is None else own
    if chosen is None:
        raise InputError("mix: is empty; give it for returns at the legal cap, or give the returns")
    return chosen


def _ladder(cost: IndexationCost, inflation: float, regime: Regime) -> list[float]:
    return [regime["status.indexation_ratio"] + cost.at(Inflation(share * inflation)) for share in LADDER]


@dataclass(frozen=True)
class RecoveryPlan:
    basis: Sequence[Basis]
    provisions: float
    start: float
    policy: float | None  # today's policy ratio; without one it is the start, whatever that is
    target: float
    spread: int
    highest_indexation: float | None = None

    def project(self, start: float, extra: float = 0.0, cut: float = 0.0) -> list[PlanYear]:
        """Liabilities L, assets A and their ratio F, under indexation net of cuts i, forward rate f and return R.

        The benefits are P, the accrual N and the contributions C.
        """
        owed, held, pension_level = self.provisions, self.provisions * start, 1.0
        policy = start if self.policy is None else self.policy
        path = []
        for number, year in enumerate(self.basis, 1):
            opening = held / owed
            granted = self._granted(policy, year)
            instalment = cut if number <= self.spread else 0.0
            change = (1 + granted) * (1 - instalment)
            pension_level *= change
            benefits, paid_in = pension_level * year.benefits, year.contributions + extra

            # (F' - F) L' = (C - F N) + (F - 1) P - i (1 + f) A + (R - f) A
            by_contributions = paid_in - opening * year.accrual
            by_benefits = (opening - 1) * benefits
            by_indexation = (1 - change) * (1 + year.forward_rate) * held
            by_return = (year.expected_return - year.forward_rate) * held

            # L' = L (1 + i)(1 + f) - P + N, and A' = A (1 + R) - P + C
            owed = owed * change * (1 + year.forward_rate) - benefits + year.accrual
            held = held * (1 + year.expected_return) - benefits + paid_in
            closing = held / owed

            adjusted = opening / change  # every month-end of the year comes after its indexation or cut
            policy = adjusted + POLICY_WEIGHT * (closing - adjusted)
            path.append(
                PlanYear(
                    year=number,
                    opening=opening,
                    contributions=by_contributions / owed,
                    benefits=by_benefits / owed,
                    indexation=by_indexation / owed,
                    investment_return=by_return / owed,
                    closing=closing,
                    policy_ratio=policy,
                    indexation_rate=granted,
                    expected_return=year.expected_return,
                    forward_rate=year.forward_rate,
                    assets=held,
                    liabilities=owed,
                )
            )
        return path

    def _granted(self, policy: float, year: Basis) -> float:
        permitted = float(np.interp(policy, year.ladder, LADDER)) * year.inflation
        return permitted if self.highest_indexation is None else min(permitted, self.highest_indexation)

    def _gap(self, start: float, extra: float = 0.0, cut: float = 0.0) -> float:
        return self.project(start, extra, cut)[-1].policy_ratio - self.target

    @cached_property
    def path(self) -> list[PlanYear]:
        """Without measures."""
        return self.project(self.start)

    @property
    def years_above_cap(self) -> list[int]:
        return [
            number
            for number, year in enumerate(self.basis, 1)
            if year.return_cap is not None and year.expected_return > year.return_cap + CAP_TOLERANCE
        ]

    @cached_property
    def outcome(self) -> Outcome:
        critical = lowest_reaching(self._gap, 0.0, HIGHEST_RATIO)
        if critical is None:
            raise InputError("recovery plan: no funding ratio is high enough; check the accrual and its unit")
        policy_today = self.start if self.policy is None else self.policy
        ratios = [policy_today, *(year.policy_ratio for year in self.path)]
        regained = stays_from(ratios, self.target - REACHED)
        if regained is not None:
            return Outcome(critical, ratios[-1], regained, 0.0, 0.0, 0.0)
        yearly_cut, total_cut = self._cuts()
        return Outcome(critical, ratios[-1], None, self._extra_contribution(), yearly_cut, total_cut)

    def _extra_contribution(self) -> float:
        scale = max(year.liabilities for year in self.path)
        share = lowest_reaching(lambda share: self._gap(self.start, extra=share * scale), 0.0, HIGHEST_RATIO)
        if share is None:
            raise InputError("recovery plan: no contribution is high enough; check the returns and the target")
        return share * scale

    def _cuts(self) -> tuple[float | None, float | None]:
        def yearly(total: float) -> float:
            """(1 - yearly)^spread = 1 - total"""
            return float(1 - (1 - total) ** (1 / self.spread))

        total = lowest_reaching(lambda total: self._gap(self.start, cut=yearly(total)), 0.0, DEEPEST_CUT)
        return (None, None) if total is None else (yearly(total), total)


def stays_from(ratios: Sequence[float], target: float) -> int | None:
    """The first position from which all the ratios are at or above the target; None if the last is not."""
    last_below = max((position for position, ratio in enumerate(ratios) if ratio < target), default=-1)
    return last_below + 1 if last_below + 1 < len(ratios) else None
