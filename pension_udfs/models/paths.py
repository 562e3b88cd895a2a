"""A fund's simulated paths around its recovery plan. docs/internal-model.md gives the conventions.

A year has three steps: pensions are indexed; the one-year model's shock strikes; and the plan's year passes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from pension_udfs.liabilities.curve import Flows
from pension_udfs.models.calibration import calibrate
from pension_udfs.models.discounting import Discounter, Leg
from pension_udfs.models.draws import BLOCK, Draws
from pension_udfs.models.options import Option
from pension_udfs.models.revaluation import NEARLY_NOTHING, RateLegs, linear_gains, option_gains
from pension_udfs.models.settings import FACTORS, Simulation
from pension_udfs.models.term_structure import loadings
from pension_udfs.numerics import Floats
from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.fund import Fund
from pension_udfs.standard.rates import curves
from pension_udfs.steering.plan import LADDER, POLICY_WEIGHT, RecoveryPlan

_EQUITY = FACTORS.index("developed")


class _Pensions:
    """What is still to be paid at one year-end, on the curve that today's implies for then.

    Row 0 is today's pensions. Row 1 is a unit of new accrual, which is like those of them that outlast the projection.
    Where the provisions are not the cash flows' value, the difference does not follow rates, as in S1.
    """

    def __init__(self, fund: Fund, settings: Simulation, provisions: float, year: int, last_year: int) -> None:
        curve, flows = curves(fund)[0], fund.liabilities
        legs = [
            _forward_leg(fund, settings, year, paid_until=year if year else -1),  # a payment due today is still owed
            _forward_leg(fund, settings, year, paid_until=last_year),
        ]
        self.discounter = Discounter(legs)
        self.least = NEARLY_NOTHING * provisions
        self.planned = self.discounter.today * provisions / curve.value(flows)
        # duration = sum of t x present value, over the planned value
        timed = [Flows(leg.flows.years, leg.flows.amounts * leg.flows.years).value_at(leg.rates) for leg in legs]
        self.durations = np.array(timed) / self.planned[:, 0]

    def values(self, state: Floats) -> Floats:
        return np.maximum(self.planned + self.discounter.changes(state), self.least)


def _forward_leg(fund: Fund, settings: Simulation, year: int, paid_until: int) -> Leg:
    """The liabilities that fall due after `paid_until`, as seen from the end of `year`."""
    curve, flows = curves(fund)[0], fund.liabilities
    to_come = flows.years > paid_until
    due, amounts = flows.years[to_come], flows.amounts[to_come]
    years_left = due - year
    # forward rate = (D(due) / D(year))^(-1 / years left) - 1, with D today's discount factors
    factors = curve.discount_factors(due) / curve.discount_factors(np.array([float(year)]))
    rates = factors ** (-1 / np.where(years_left > 0, years_left, 1)) - 1
    return Leg(Flows(years_left, amounts), rates, loadings(fund.regime, settings, years_left, real=False))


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
        self.volatilities = calibration.volatilities[:, None]
        self.draws = Draws(calibration.correlations, settings)
        self.legs = RateLegs(exposure.fund, replace(settings, indexed_share=0.0)) if exposure.rates else None
        growing, fixed, _ = linear_gains(assessment, calibration)
        of_assets = growing.sum(axis=0) / exposure.assets
        of_liabilities = fixed.sum(axis=0) / exposure.provisions
        self.per_shock = np.array([of_assets, of_liabilities])
        # variance of the assets' return = r'Cr
        risks = settings.volatility_scale * of_assets
        self.half_variance = float(risks @ calibration.correlations @ risks) / 2


class PathModel:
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
        first_year = next(self.actual.draws.years(start, self.settings.paths))
        yield self.actual, first_year
        strategic_years = self.strategic.draws.years(start, self.settings.paths)
        for shocks in islice(strategic_years, 1, len(self.plan.basis)):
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
        threshold = year.ladder[0]
        planned = self.pensions[number - 1].planned[:, 0] @ paths.units
        as_planned = threshold + (paths.policy - threshold) * paths.liabilities / planned
        # granted = the ladder's share x this path's inflation
        granted = np.interp(as_planned, year.ladder, LADDER)
        granted *= np.maximum(year.inflation + paths.state[1], 0)
        if highest is not None:
            granted = np.minimum(granted, highest)
        factor: Floats = 1 + granted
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
        # Today's bonds are scaled to a path's assets, and today's overlays to its liabilities' sensitivity to rates.
        sensitivity_today = self.pensions[0].durations[0] * provisions
        gain: Floats = bonds * invested / self.assets
        gain += overlay * sensitivity / sensitivity_today
        return gain

    def _pass_year(self, paths: _Paths, mix: _Mix, number: int, expected_state: Floats) -> None:
        """The plan's L' = L (1 + f) - P + N and A' = A (1 + R) - P + C, at the rates of each path.

        The assets earn what the plan expects above the interest on the liabilities. R is a geometric return, so from
        year 2 on half the variance is added: that much compounding takes off the median.
        """
        year, pensions, owed = self.plan.basis[number - 1], self.pensions[number], paths.liabilities
        # state' = expected + G (state - expected)
        paths.state = expected_state + self.settings.persistence @ (paths.state - expected_state)
        paths.prices = pensions.values(paths.state) if mix.legs else pensions.planned
        benefits = paths.units[0] * year.benefits
        # 1 + f = (L' + P) / L, before the year's accrual
        interest = (paths.liabilities + benefits) / owed
        excess = (1 + year.expected_return) / (1 + year.forward_rate)
        if number > 1:
            excess *= 1 + mix.half_variance
        paths.assets = paths.assets * interest * excess - benefits + year.contributions
        paths.units[1] += year.accrual / pensions.planned[1, 0]
