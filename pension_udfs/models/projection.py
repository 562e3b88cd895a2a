"""The internal model over fifteen years: the quantiles of the paths, and the chances of a deficit and of a cut."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.models.draws import BLOCK, THREADS, workers
from pension_udfs.models.options import Option
from pension_udfs.models.paths import PathModel
from pension_udfs.models.settings import Simulation
from pension_udfs.models.tails import Estimate, proportion
from pension_udfs.models.term_structure import check_stable
from pension_udfs.numerics import Floats
from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.board import Board
from pension_udfs.standard.rates import curves
from pension_udfs.steering.plan import (
    REACHED,
    Basis,
    PlanInputs,
    RecoveryPlan,
    grown,
    yearly_basis,
)

YEARS = 15
QUANTILES = (0.025, 0.25, 0.5, 0.75, 0.975)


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
    last_payment = flows.years[flows.amounts > 0].max()
    years_with_benefits_left = math.ceil(last_payment) - 1
    years = max(inputs.term, min(YEARS, years_with_benefits_left))
    last_return = plan.basis[-1].expected_return if len(inputs.returns) == inputs.term else inputs.returns[-1]
    longer = inputs._replace(
        term=years,
        accrual=grown(inputs.accrual, growth, years),
        contributions=grown(inputs.contributions, growth, years),
        returns=[*inputs.returns, *[last_return] * years],
    )
    return yearly_basis(curves(fund)[0], flows, plan.provisions, longer, board.cap, board.outlook, fund.regime)


def _assessments_allowed(board: Board) -> float:
    """In a row below the minimum, at which measures fall due (Pensioenwet 140)."""
    regime = board.fund.regime
    if years := regime["status.minimum_recovery_years"]:
        return years + 1
    is_cross_border = board.standing.fund_type == "cross-border"
    return regime["status.cross_border_assessments" if is_cross_border else "status.assessments"]


class _Tally:
    """Counts, year by year, what `Year` gives as chances."""

    def __init__(self, board: Board, plan: RecoveryPlan, count: int) -> None:
        self.minimum, self.allowed = board.ratios.minimum, _assessments_allowed(board)
        self.target, self.critical = plan.target - REACHED, plan.outcome.critical_ratio - REACHED
        self.in_a_row = np.full(count, max(board.standing.assessments - 1, 0))  # today's is still to be added
        self.for_minimum, self.for_plan = np.zeros((2, count), dtype=bool)

    def assess(self, ratio: Floats, policy: Floats) -> list[int]:
        below_minimum, deficit = policy < self.minimum, policy < self.target
        self.in_a_row = np.where(below_minimum, self.in_a_row + 1, 0)
        self.for_minimum |= (self.in_a_row >= self.allowed) & (ratio < self.minimum)
        self.for_plan |= deficit & (ratio < self.critical)
        cut = self.for_minimum | self.for_plan
        events = (ratio < 1, below_minimum, deficit, cut, self.for_minimum, self.for_plan)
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
    model = PathModel(assessment, settings, options, long_plan)
    ratios = np.full((len(long_plan.basis) + 1, paths), plan.start)

    def count_block(start: int) -> list[list[int]]:
        tally, counts = _Tally(board, plan, min(BLOCK, paths - start)), []
        for number, (ratio, policy) in enumerate(model.run(start)):
            ratios[number, start : start + BLOCK] = ratio
            counts.append(tally.assess(ratio, policy))
        return counts

    with workers(threads) as pool:
        counts_by_block = list(pool.map(count_block, range(0, paths, BLOCK)))
        fan = list(pool.map(_quantiles, ratios))
    if not np.isfinite(fan).all():
        raise InputError("internal model: these volatilities are too high to project over the years")
    planned = [plan.start, *(year.closing for year in long_plan.path)]
    shares = (np.sum(counts_by_block, axis=0) / paths).tolist()
    years = [Year._make((number, ratio, *fan[number], *shares[number])) for number, ratio in enumerate(planned)]
    chances = {"recovered": 1 - years[inputs.term].deficit, "deficit": years[-1].deficit, "cut": years[-1].cut}
    return Projection(years, {name: proportion(round(chance * paths), paths) for name, chance in chances.items()})


def _quantiles(ratios: Floats) -> list[float]:
    ratios.sort()  # numpy then finds several quantiles far sooner
    return [float(ratio) for ratio in np.quantile(ratios, QUANTILES, overwrite_input=True)]
