"""The internal model over fifteen years, around the recovery plan. docs/internal-model.md gives the conventions.

A year has three steps: pensions are indexed; the one-year model's shock strikes; and the plan's year passes.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.liabilities.curve import Flows
from pension_udfs.models.calibration import calibrate
from pension_udfs.models.discounting import Discounter, Leg
from pension_udfs.models.draws import BLOCK, THREADS, Draws, workers
from pension_udfs.models.options import Option
from pension_udfs.models.revaluation import NEARLY_NOTHING, RateLegs, linear_gains, option_gains
from pension_udfs.models.settings import FACTORS, Simulation
from pension_udfs.models.tails import Estimate, proportion
from pension_udfs.models.term_structure import check_stable, loadings
from pension_udfs.numerics import Floats
from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.board import Board
from pension_udfs.standard.fund import Fund
from pension_udfs.standard.rates import curves
from pension_udfs.steering.plan import (
    LADDER,
    POLICY_WEIGHT,
    REACHED,
    Basis,
    PlanInputs,
    RecoveryPlan,
    grown,
    yearly_basis,
)

YEARS = 15
QUANTILES = (0.025, 0.25, 0.5, 0.75, 0.975)
_EQUITY = FACTORS.index("developed")


class Year(NamedTuple):
    """At a year's end, without measures: the plan's funding ratio, the simulated one's quantiles, and chances."""

    year: int
    plan: float
    lowest: float
    low: float
    median: float
    high: float
    highest: float
    below_100: float
    below_minimum: float  # the policy ratio is
    deficit: float  # the policy ratio is below the plan's target
    cut: float  # one has fallen due by now, for either of these two reasons
    cut_for_minimum: float
    cut_for_plan: float


class Projection(NamedTuple):
    years: list[Year]  # from year 0
    chances: dict[str, Estimate]


def _long_basis(board: Board, plan: RecoveryPlan, inputs: PlanInputs, growth: float) -> list[Basis]:
    """Fifteen years, or as long as benefits remain; but at least the plan's term.

    After the board's own years, accrual and contributions grow and the last return lasts.
    """
    fund, flows = board.fund, board.fund.liabilities
    years = max(inputs.term, min(YEARS, math.ceil(flows.years[flows.amounts > 0].max()) - 1))
    later = plan.basis[-1].expected_return if len(inputs.returns) == inputs.term else inputs.returns[-1]
    longer = inputs._replace(
        term=years,
        accrual=grown(inputs.accrual, growth, years),
        contributions=grown(inputs.contributions, growth, years),
        returns=[*inputs.returns, *[later] * years],
    )
    return yearly_basis(curves(fund)[0], flows, plan.provisions, longer, board.cap, board.outlook, fund.regime)


def _assessments_allowed(board: Board) -> float:
    """In a row below the minimum, at which measures fall due (Pensioenwet 140)."""
    regime = board.fund.regime
    if years := regime["status.minimum_recovery_years"]:
        return years + 1
    is_cross_border = board.standing.fund_type == "cross-border"
    return regime["status.cross_border_assessments" if is_cross_border else "status.assessments"]


class _Pensions:
    """What is still to be paid at one year-end, on the curve that today's implies for then.

    Row 0 is today's pensions. Row 1 is a unit of new accrual, which is like those of them that outlast the projection.
    Where the provisions are not the cash flows' value, the difference does not follow rates, as in S1.
    """

    def __init__(self, fund: Fund, settings: Simulation, provisions: float, year: int, last_year: int) -> None:
        curve, flows = curves(fund)[0], fund.liabilities
        legs = []
        for after in (year or -1, last_year):
            years, amounts = flows.years[flows.years > after], flows.amounts[flows.years > after]
            factors = curve.discount_factors(years) / curve.discount_factors(np.array([float(year)]))
            left = years - year
            rates = factors ** (-1 / np.where(left > 0, left, 1)) - 1
            legs.append(Leg(Flows(left, amounts), rates, loadings(fund.regime, settings, left, real=False)))
        self.discounter, self.least = Discounter(legs), NEARLY_NOTHING * provisions
        self.planned = self.discounter.today * provisions / curve.value(flows)
        weighted = [Flows(leg.flows.years, leg.flows.amounts * leg.flows.years).value_at(leg.rates) for leg in legs]
        self.durations = np.array(weighted) / self.planned[:, 0]

    def values(self, state: Floats) -> Floats:
        return np.maximum(self.planned + self.discounter.changes(state), self.least)


@dataclass
class _Paths:
    """A block of paths, at one moment."""

    assets: Floats
    units: Floats  # of the two rows of _Pensions
    prices: Floats  # the value of a unit of each
    state: Floats  # the one-year rate and inflation, less what the plan assumes
    policy: Floats

    @property
    def liabilities(self) -> Floats:
        total: Floats = self.units[0] * self.prices[0] + self.units[1] * self.prices[1]
        return total


class _Mix:
    """What a year's shocks do to one mix of investments and hedges."""

    def __init__(self, assessment: Assessment, settings: Simulation) -> None:
        exposure, calibration = assessment.exposure, calibrate(assessment, settings)
        self.volatilities, self.draws = calibration.volatilities[:, None], Draws(calibration.correlations, settings)
        self.legs = RateLegs(exposure.fund, replace(settings, indexed_share=0.0)) if exposure.rates else None
        growing, fixed, _ = linear_gains(assessment, calibration)
        self.per_shock = np.array([growing.sum(axis=0) / exposure.assets, fixed.sum(axis=0) / exposure.provisions])
        risks = settings.volatility_scale * self.per_shock[0]
        self.half_variance = float(risks @ calibration.correlations @ risks) / 2


class _Model:
    """The plan expects the strategic mix's return, so after year 1 the fund also runs that mix's risk."""

    def __init__(
        self, assessment: Assessment, settings: Simulation, options: Sequence[Option], plan: RecoveryPlan
    ) -> None:
        self.settings, self.options, self.plan = settings, options, plan
        self.assets, last_year = assessment.exposure.assets, len(plan.basis)
        self.pensions = [
            _Pensions(assessment.fund, settings, plan.provisions, year, last_year) for year in range(last_year + 1)
        ]
        self.actual = self.strategic = _Mix(assessment, settings)
        if assessment.strategic_exposure is not assessment.exposure:
            rebalanced = replace(
                assessment,
                exposure=assessment.strategic_exposure,
                actual=assessment.strategic,
                equilibrium=assessment.vev,
            )
            self.strategic = _Mix(rebalanced, settings)

    def _years(self, start: int) -> Iterator[tuple[_Mix, Floats]]:
        """Each year's mix and shocks. Both mixes draw from one stream, each with its own correlations."""
        yield self.actual, next(self.actual.draws.years(start, self.settings.paths))
        for shocks in islice(self.strategic.draws.years(start, self.settings.paths), 1, len(self.plan.basis)):
            yield self.strategic, shocks

    def run(self, start: int) -> Iterator[tuple[Floats, Floats]]:
        """The funding ratio and the policy ratio today and at each year's end, for the block that begins at `start`."""
        plan, ones = self.plan, np.ones(min(BLOCK, self.settings.paths - start))
        paths = _Paths(
            assets=plan.provisions * plan.start * ones,
            units=np.outer((1.0, 0.0), ones),
            prices=self.pensions[0].planned * ones,
            state=np.zeros((2, len(ones))),
            policy=(plan.start if plan.policy is None else plan.policy) * ones,
        )
        closing, expected_state = plan.start * ones, np.zeros((2, 1))
        yield closing, paths.policy
        for number, (mix, shocks) in enumerate(self._years(start), 1):
            expected_move = self.settings.expected_move(number)[:, None]
            expected_state = expected_state + expected_move
            # Every month-end of the year comes after its indexation.
            opening = closing / self._index(paths, number)
            self._shock(paths, mix, number, shocks, expected_move)
            self._pass_year(paths, mix, number, expected_state)
            closing = paths.assets / paths.liabilities
            paths.policy = opening + POLICY_WEIGHT * (closing - opening)
            yield closing, paths.policy

    def _index(self, paths: _Paths, number: int) -> Floats:
        """Raises the pensions, and gives the factor.

        The room is (policy ratio - 110%) x provisions, and its cost does not follow rates.
        So the plan's ladder holds for the excess times the provisions over what the plan's curve makes them.
        """
        year, highest = self.plan.basis[number - 1], self.plan.highest_indexation
        threshold, planned = year.ladder[0], self.pensions[number - 1].planned[:, 0] @ paths.units
        as_planned = threshold + (paths.policy - threshold) * paths.liabilities / planned
        granted = np.interp(as_planned, year.ladder, LADDER) * np.maximum(year.inflation + paths.state[1], 0)
        factor: Floats = 1 + (granted if highest is None else np.minimum(granted, highest))
        paths.units *= factor
        return factor

    def _shock(self, paths: _Paths, mix: _Mix, number: int, shocks: Floats, expected_move: Floats) -> None:
        """The one-year model. Investments keep their share of the assets, and overlays of the liabilities' risk."""
        invested, owed = np.maximum(paths.assets, 0), paths.liabilities
        asset_return, liability_gain = mix.per_shock @ shocks
        if self.options:
            returns = mix.volatilities[_EQUITY] * shocks[_EQUITY]
            asset_return += option_gains(self.options, self.settings, returns) / self.assets
        paths.assets += invested * asset_return
        moves = expected_move + mix.volatilities[:2] * shocks[:2]
        paths.state += moves
        if mix.legs:
            paths.assets += self._move_rates(paths, mix.legs, number, moves, invested)
        # Underwriting and the given amounts fall on the liabilities.
        paths.units *= np.maximum(1 - liability_gain * owed / paths.liabilities, NEARLY_NOTHING)

    def _move_rates(self, paths: _Paths, legs: RateLegs, number: int, moves: Floats, invested: Floats) -> Floats:
        """Revalues the pensions, and gives the gain on bonds and overlays."""
        pensions, provisions, owed = self.pensions[number - 1], self.plan.provisions, paths.liabilities
        sensitivity = pensions.durations @ (paths.units * paths.prices)
        paths.prices = pensions.values(paths.state)
        growing_hedge, fixed_hedge = legs.hedged
        if legs.by_hedge_ratio:
            funding_vs_today = invested / owed * provisions / self.assets
            hedge_gain: Floats = (growing_hedge * funding_vs_today + fixed_hedge) * (paths.liabilities - owed)
            return hedge_gain
        _, bonds, overlay = legs.changes(moves)
        gain: Floats = bonds * invested / self.assets
        gain += overlay * sensitivity / (self.pensions[0].durations[0] * provisions)
        return gain

    def _pass_year(self, paths: _Paths, mix: _Mix, number: int, expected_state: Floats) -> None:
        """The plan's L' = L (1 + f) - P + N and A' = A (1 + R) - P + C, at the rates of each path.

        The assets earn what the plan expects above the interest on the liabilities. R is a geometric return, so from
        year 2 on half the variance is added: that much compounding takes off the median.
        """
        year, pensions, owed = self.plan.basis[number - 1], self.pensions[number], paths.liabilities
        paths.state = expected_state + self.settings.persistence @ (paths.state - expected_state)
        paths.prices = pensions.values(paths.state) if mix.legs else pensions.planned
        benefits = paths.units[0] * year.benefits
        interest = (paths.liabilities + benefits) / owed
        excess = (1 + year.expected_return) / (1 + year.forward_rate) * (1 + mix.half_variance * (number > 1))
        paths.assets = paths.assets * interest * excess - benefits + year.contributions
        paths.units[1] += year.accrual / pensions.planned[1, 0]


class _Tally:
    """Counts, year by year, what `Year` gives as chances."""

    def __init__(self, board: Board, plan: RecoveryPlan, count: int) -> None:
        self.minimum, self.allowed = board.ratios.minimum, _assessments_allowed(board)
        self.target, self.critical = plan.target - REACHED, plan.outcome.critical_ratio - REACHED
        self.in_a_row = np.full(count, max(board.standing.assessments - 1, 0))  # today's is still to be added
        self.for_minimum, self.for_plan = np.zeros((2, count), dtype=bool)

    def assess(self, ratio: Floats, policy: Floats) -> list[int]:
        below_minimum, deficit = policy < self.minimum, policy < self.target
        self.in_a_row = (self.in_a_row + 1) * below_minimum
        self.for_minimum |= (self.in_a_row >= self.allowed) & (ratio < self.minimum)
        self.for_plan |= deficit & (ratio < self.critical)
        events = (ratio < 1, below_minimum, deficit, self.for_minimum | self.for_plan, self.for_minimum, self.for_plan)
        return [int(np.count_nonzero(event)) for event in events]


def project(
    assessment: Assessment, settings: Simulation, options: Sequence[Option], growth: float, threads: int = THREADS
) -> Projection:
    """Around the fund's own recovery plan. Year 1 has the one-year model's random numbers."""
    check_stable(settings)
    board, paths = assessment.board, settings.paths
    plan, inputs = board.plan, assessment.fund.choices.plan
    if plan is None or inputs is None:
        raise InputError("; ".join(board.failures) or "curve and liability_flows: the years need the fund's benefits")
    long_plan = replace(plan, basis=_long_basis(board, plan, inputs, growth))
    model = _Model(assessment, settings, options, long_plan)
    ratios = np.full((len(long_plan.basis) + 1, paths), plan.start)

    def count_block(start: int) -> list[list[int]]:
        tally, counts = _Tally(board, plan, min(BLOCK, paths - start)), []
        for number, (ratio, policy) in enumerate(model.run(start)):
            ratios[number, start : start + BLOCK] = ratio
            counts.append(tally.assess(ratio, policy))
        return counts

    with workers(threads) as pool:
        hits = np.sum(list(pool.map(count_block, range(0, paths, BLOCK))), axis=0)
        fan = list(pool.map(_quantiles, ratios))
    if not np.isfinite(fan).all():
        raise InputError("internal model: these volatilities are too high to project over the years")
    planned = [plan.start, *(year.closing for year in long_plan.path)]
    years = [Year._make((n, ratio, *fan[n], *(hits[n] / paths).tolist())) for n, ratio in enumerate(planned)]
    chances = {"recovered": 1 - years[inputs.term].deficit, "deficit": years[-1].deficit, "cut": years[-1].cut}
    return Projection(years, {name: proportion(round(chance * paths), paths) for name, chance in chances.items()})


def _quantiles(ratios: Floats) -> list[float]:
    ratios.sort()  # numpy then finds several quantiles far sooner
    return [float(ratio) for ratio in np.quantile(ratios, QUANTILES, overwrite_input=True)]
