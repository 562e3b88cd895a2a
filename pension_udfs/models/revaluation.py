"""A fund's gains and losses in simulated scenarios: its cash flows and options revalued in each."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.liabilities.curve import NO_FLOWS, Curve, Flows
from pension_udfs.models.calibration import Calibration, index_exposures
from pension_udfs.models.discounting import Discounter, Leg
from pension_udfs.models.esa import DEFAULT_Z
from pension_udfs.models.options import Option
from pension_udfs.models.settings import FACTORS, Simulation
from pension_udfs.models.term_structure import loadings
from pension_udfs.numerics import Floats
from pension_udfs.standard import rates
from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.fund import Fund
from pension_udfs.standard.risks import EQUITY_PARTS

GROUPS = {
    "s1": ("s1",),
    "s2": ("s2",),
    "s3": ("s3",),
    "s4": ("s4",),
    "s5": ("s5",),
    "s6": ("s6",),
    "s7_s9": ("s7", "s8", "s9"),
    "s10": ("s10",),
    "property": ("property",),
}
# The factor that moves a group when it is an amount and not a position.
_DRIVERS = {
    "s1": "rate",
    "s2": "developed",
    "s3": "currency_developed",
    "s4": "commodities",
    "s5": "credit",
    "s6": "underwriting",
    "s7_s9": "other",
    "s10": "active",
    "property": "real_estate",
}
_ROWS = {group: row for row, group in enumerate(GROUPS)}
_EQUITY = FACTORS.index("developed")
NEARLY_NOTHING = 1e-9  # of the provisions: the least that a ratio is taken over


class RateChanges(NamedTuple):
    liabilities: Floats
    bonds: Floats  # a gain that grows with the assets
    overlay: Floats  # a gain that keeps its size


class RateLegs:
    """The liabilities, the bonds and the overlays. Each has a nominal leg and an inflation-linked one."""

    def __init__(self, fund: Fund, settings: Simulation) -> None:
        curve, asset_curve = rates.curves(fund)
        owed = rates.liability_payments(fund)
        bonds = overlay = rates.Payments(NO_FLOWS, NO_FLOWS)
        if fund.rate_hedge is None:
            bonds, overlay = rates.bond_payments(fund.positions("s1"), asset_curve), rates.overlay_payments(fund)
        if not any(flows.amounts.any() for flows in (owed, *bonds, *overlay)):
            raise InputError("liability_flows: are all 0")

        def leg(flows: Flows, on: Curve, real: bool) -> Leg:
            if not flows.amounts.any():
                return Leg(NO_FLOWS, np.zeros(0), np.zeros((2, 0)))
            return Leg(flows, on.at(flows.years), loadings(fund.regime, settings, flows.years, real))

        self.indexed_share, self.hedged = settings.indexed_share, rates.hedged_shares(fund)
        self.by_hedge_ratio = fund.rate_hedge is not None
        liabilities = rates.Payments(owed, owed if self.indexed_share else NO_FLOWS)
        positions = ((liabilities, curve), (bonds, asset_curve), (overlay, asset_curve))
        nominal = [leg(payments.nominal, on, real=False) for payments, on in positions]
        linked = [leg(payments.real, on, real=True) for payments, on in positions]
        self.discounter, self.has_linked = Discounter(nominal + linked), any(leg.flows for leg in linked)

    def changes(self, moves: Floats) -> RateChanges:
        """From the rows dR and dp, and without what a hedge ratio offsets."""
        return self._changes(moves)[1]

    def hedged_changes(self, moves: Floats) -> RateChanges:
        """A hedge ratio offsets its share of the liabilities' nominal change."""
        nominal_owed, (owed, bonds, overlay) = self._changes(moves)
        growing_hedge, fixed_hedge = self.hedged
        return RateChanges(owed, bonds + growing_hedge * nominal_owed, overlay + fixed_hedge * nominal_owed)

    def _changes(self, moves: Floats) -> tuple[Floats, RateChanges]:
        """The liabilities' change if none of them were indexed, and the changes of all three."""
        nominal_rows, linked_rows = np.split(self.discounter.changes(moves), 2)
        nominal = RateChanges(*nominal_rows)
        if not self.has_linked:
            return nominal.liabilities, nominal
        # Linked payments also grow by the year's surprise in inflation: (V + dV)(1 + dp) - V = dV + (V + dV) dp.
        linked_today, inflation = self.discounter.today[len(nominal_rows) :], moves[1]
        linked_rows += (linked_today + linked_rows) * inflation
        linked = RateChanges(*linked_rows)
        owed = (1 - self.indexed_share) * nominal.liabilities + self.indexed_share * linked.liabilities
        return nominal.liabilities, RateChanges(owed, nominal.bonds + linked.bonds, nominal.overlay + linked.overlay)


class LinearGains(NamedTuple):
    """Gains that are in proportion to a factor, per standard deviation: groups down, factors across."""

    growing: Floats  # with the assets
    fixed: Floats
    expected: Floats  # each group's mean gain


def risk_of(index: str, fund: Fund) -> str:
    """The standard model's risk that an index belongs to."""
    if index == "real_estate" and fund.regime["s2.property_separate"]:
        return "property"
    if index in EQUITY_PARTS:
        return "s2"
    return "s4" if index == "commodities" else "s3"


def linear_gains(assessment: Assessment, model: Calibration) -> LinearGains:
    fund = assessment.fund
    growing, fixed = np.zeros((2, len(GROUPS), len(FACTORS)))
    expected = np.zeros(len(GROUPS))
    # A position gains what is held x the index's return.
    for index, held in index_exposures(assessment).items():
        group, column = risk_of(index, fund), FACTORS.index(index)
        if group not in fund.given:
            growing[_ROWS[group], column] = held * model.volatilities[column]
            expected[_ROWS[group]] += held * model.means[column]
    # An amount is lost in full at z standard deviations of its driver.
    for group, risks in GROUPS.items():
        cell = _ROWS[group], FACTORS.index(_DRIVERS[group])
        gain = math.hypot(*(assessment.actual.buffers[risk] for risk in risks)) / DEFAULT_Z
        if any(risk in assessment.exposure.fixed for risk in risks):
            rising_hurts = group == "s1" and assessment.actual.scenario == "up"
            fixed[cell] = -gain if rising_hurts else gain
        elif group in ("s5", "s10"):
            growing[cell] = gain
    return LinearGains(growing, fixed, expected)


def option_gains(options: Sequence[Option], settings: Simulation, returns: Floats) -> Floats:
    """The options' value a year on, discounted, less today's. `returns` are the shares', above the interest rate."""
    rate, gains = settings.option_rate, np.zeros_like(returns)
    for option in options:
        carry = math.exp(rate * min(option.years, 1))
        priced = option._replace(volatility=option.volatility * settings.volatility_scale)
        next_year = priced.value(carry * (1 + returns), rate, elapsed=1)
        gains += next_year / carry - priced.price(rate)
    return gains


class Revaluation:
    """Gains on holdings grow with the assets; those on the liabilities, swaps and given amounts stay fixed."""

    def __init__(self, assessment: Assessment, settings: Simulation, model: Calibration, options: Sequence[Option]):
        self.settings, self.model, self.options = settings, model, options
        self.legs = RateLegs(assessment.fund, settings) if assessment.exposure.rates else None
        self.assets, self.provisions = assessment.exposure.assets, assessment.exposure.provisions
        self.scale = assessment.equilibrium.scale
        growing, fixed, expected = linear_gains(assessment, model)
        # Rows: the assets, the liabilities, then each group's gain at the equilibrium assets.
        self.per_shock = np.vstack((growing.sum(axis=0), -fixed.sum(axis=0), self.scale * growing + fixed))
        balance_sheet = (self.assets + expected.sum(), self.provisions + assessment.fund.add_on)
        self.unshocked = np.concatenate((balance_sheet, self.scale * expected))[:, None]

    def outcomes(self, shocks: Floats) -> Floats:
        """From standardised shocks (factors down, scenarios across) to these rows:

        next year's funding ratio, (assets + overlay's gain) / liabilities;
        the cover, 1 over the funding ratio today with which the fund would end at exactly 100%;
        and each group's gain at the equilibrium assets.
        """
        rows = self.per_shock @ shocks
        rows += self.unshocked
        held, owed, s1_gain, s2_gain = rows[:4]  # views, so adding to them changes the rows
        means, volatilities = self.model.means[:, None], self.model.volatilities[:, None]
        overlay_gain: Floats | float = 0.0
        if self.legs:
            moves = means[:2] + volatilities[:2] * shocks[:2]  # dR and dp
            rise, bond_gain, overlay_gain = self.legs.hedged_changes(moves)
            held += bond_gain
            owed += rise
            s1_gain += self.scale * bond_gain + overlay_gain - rise
        if self.options:
            equity_returns = means[_EQUITY] + volatilities[_EQUITY] * shocks[_EQUITY]
            gain = option_gains(self.options, self.settings, equity_returns)
            held += gain
            s2_gain += self.scale * gain
        least = NEARLY_NOTHING * self.provisions
        funding_ratio = (held + overlay_gain) / np.maximum(owed, least)
        # With k times the assets the fund ends at 100% if k x held = owed - overlay's gain; cover = 1 / (k x ratio).
        cover = held / np.maximum(owed - overlay_gain, least) * (self.provisions / self.assets)
        rows[0], rows[1] = funding_ratio, cover
        return rows
