"""A fund's gains and losses in simulated scenarios: every cash flow and option revalued in each."""

import math
from collections.abc import Sequence

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.models.calibration import FACTORS, Calibration, Simulation, index_exposures, loadings
from pension_udfs.models.esa import DEFAULT_Z
from pension_udfs.models.options import Option
from pension_udfs.numerics import Floats
from pension_udfs.standard import rates
from pension_udfs.standard.assessment import Assessment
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
_DRIVERS = dict(
    zip(
        GROUPS,
        (
            "rate",
            "developed",
            "currency_developed",
            "commodities",
            "credit",
            "underwriting",
            "other",
            "active",
            "real_estate",
        ),
        strict=True,
    )
)
_CELLS_IN_CACHE = 48_000
_LEGS, _REAL_LEGS = 5, [2, 4]


class _Legs:
    """Payments that share a maturity, a rate and its loadings are discounted once."""

    def __init__(self, assessment: Assessment, settings: Simulation) -> None:
        fund = assessment.fund
        curve, asset_curve = rates.curves(fund)
        legs: list[tuple[Flows, Curve]] = [(rates.liability_payments(fund), curve)]
        if fund.rate_hedge is None:
            bonds, overlay = rates.bond_payments(fund.positions("s1"), asset_curve), rates.overlay_payments(fund)
            legs += [(flows, asset_curve) for flows in (*bonds, *overlay)]
        terms, amounts = [], []
        for column, (flows, on) in enumerate(legs):
            if flows.amounts.any():
                b, c = loadings(fund, settings, flows.years, real=column in _REAL_LEGS)
                terms.append(np.column_stack((flows.years, 1 + on.at(flows.years), b, c)))
                amounts.append(np.outer(flows.amounts, np.eye(_LEGS)[column]))
        if not terms:
            raise InputError("liability_flows: are all 0")
        unique, index = np.unique(np.concatenate(terms), axis=0, return_inverse=True)
        self.amounts = np.zeros((_LEGS, len(unique)))
        np.add.at(self.amounts.T, index.ravel(), np.concatenate(amounts))
        self.years, self.affine = unique[:, :1], np.ascontiguousarray(unique[:, 1:])
        self.base = self.amounts @ (self.affine[:, :1] ** -self.years)

    def changes(self, rate: Floats, inflation: Floats) -> Floats:
        """Rows: the liabilities; nominal and inflation-linked bonds; nominal and inflation-linked overlays."""
        states = np.stack((np.ones_like(rate), rate, inflation))
        values = np.empty((_LEGS, len(rate)))
        tile = max(_CELLS_IN_CACHE // len(self.years), 16)
        exponents = np.repeat(-self.years, tile, axis=1)
        with np.errstate(all="ignore"):
            for start in range(0, len(rate), tile):
                growth = self.affine @ states[:, start : start + tile]
                np.log(growth, out=growth)
                growth *= exponents[:, : growth.shape[1]]
                values[:, start : start + tile] = self.amounts @ np.exp(growth, out=growth)
        if not np.isfinite(values).all():
            raise InputError("internal model, volatility_rate: is so high that rates fall to -100% in some scenarios")
        values[_REAL_LEGS] *= 1 + inflation
        values -= self.base
        return values


class Revaluation:
    """Losses on holdings grow with the assets; those on the liabilities, swaps and given amounts stay fixed."""

    def __init__(self, assessment: Assessment, settings: Simulation, model: Calibration, options: Sequence[Option]):
        self.fund, self.model, self.options, self.option_rate = assessment.fund, model, options, settings.option_rate
        self.legs = _Legs(assessment, settings) if assessment.exposure.rates else None
        self.hedged = rates.hedged_shares(self.fund)
        scaling, fixed = np.zeros((2, len(GROUPS), len(FACTORS)))  # loss per unit of standardised shock
        drift = np.zeros(len(GROUPS))
        homes = dict.fromkeys(EQUITY_PARTS, "s2") | {"commodities": "s4"}
        if self.fund.regime["s2.property_separate"]:
            homes["real_estate"] = "property"
        for index, held in index_exposures(assessment).items():
            group = homes.get(index, "s3")
            if group not in self.fund.given:
                row, column = list(GROUPS).index(group), FACTORS.index(index)
                scaling[row, column] = -held * model.volatilities[column]
                drift[row] -= held * model.means[column]
        for row, (group, risks) in enumerate(GROUPS.items()):
            amount = -math.hypot(*(assessment.actual.buffers[risk] for risk in risks)) / DEFAULT_Z
            if group == "s1" and assessment.actual.scenario == "up":
                amount = -amount
            if any(risk in assessment.exposure.fixed for risk in risks):
                fixed[row, FACTORS.index(_DRIVERS[group])] = amount
            elif group in ("s5", "s10"):
                scaling[row, FACTORS.index(_DRIVERS[group])] = amount
        self.assets, self.provisions = assessment.exposure.assets, assessment.exposure.provisions
        self.scale = assessment.equilibrium.scale
        # Rows: the assets, the liabilities, then each group's gain.
        self.linear = np.vstack((-scaling.sum(axis=0), fixed.sum(axis=0), -self.scale * scaling - fixed))
        today = (self.assets - drift.sum(), self.provisions + self.fund.add_on)
        self.constant = np.concatenate((today, -self.scale * drift))[:, None]

    def _move(self, shocks: Floats, factor: str) -> Floats:
        index = FACTORS.index(factor)
        move: Floats = self.model.means[index] + self.model.volatilities[index] * shocks[index]
        return move

    def outcomes(self, shocks: Floats) -> Floats:
        """From standardised shocks (factors down, scenarios across) to these rows:

        next year's funding ratio; the cover, which is 1 over the funding ratio today with which the fund would
        end at exactly 100%; and each group's gain at the equilibrium assets.
        """
        rows = self.linear @ shocks
        rows += self.constant
        held, owed, s1, s2 = rows[:4]
        hedge_gain: Floats | float = 0.0
        if self.legs:
            change, *assets = self.legs.changes(self._move(shocks, "rate"), self._move(shocks, "inflation"))
            bond_gain = self.hedged[0] * change + assets[0] + assets[1]
            hedge_gain = self.hedged[1] * change + assets[2] + assets[3]
            held += bond_gain
            owed += change - hedge_gain
            s1 += self.scale * bond_gain - change + hedge_gain
        for option in self.options:
            carry = math.exp(self.option_rate * min(option.years, 1))
            prices = carry * (1 + self._move(shocks, "developed"))
            gain = option.value(prices, self.option_rate, elapsed=1) / carry - option.price(self.option_rate)
            held += gain
            s2 += self.scale * gain
        floor = 1e-9 * self.provisions
        cover = held / np.maximum(owed, floor) * (self.provisions / self.assets)
        rows[0] = (held + hedge_gain) / np.maximum(owed + hedge_gain, floor)
        rows[1] = cover
        return rows
