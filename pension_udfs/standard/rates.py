"""S1: full revaluation under falling and rising rates, and the papers' parallel shortcut."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.liabilities.curve import NO_FLOWS, Curve, Flows
from pension_udfs.regimes import Regime
from pension_udfs.standard.fund import Fund, Holding, Swap

_OR_GIVEN = "or give S1 and the provisions as amounts"


class Revalued(NamedTuple):
    base: float = 0.0
    down: float = 0.0
    up: float = 0.0

    def plus(self, other: "Revalued") -> "Revalued":
        return Revalued(self.base + other.base, self.down + other.down, self.up + other.up)

    def times(self, factor: float) -> "Revalued":
        return Revalued(factor * self.base, factor * self.down, factor * self.up)

    @property
    def changes(self) -> tuple[float, float]:
        return self.down - self.base, self.up - self.base


_NO_VALUE = Revalued()


class RateRisk(NamedTuple):
    liabilities: Revalued
    investments: Revalued  # grow with the assets: bonds, or a hedge of the funding ratio
    overlay: Revalued  # keeps its size: swaps, or a hedge of the liabilities

    def losses(self, scale: float = 1.0) -> tuple[float, float]:
        """If rates fall and if they rise: change in liabilities - in the overlay - scale x in the investments."""
        owed, held, hedged = self
        down = (owed.down - owed.base) - (hedged.down - hedged.base) - scale * (held.down - held.base)
        up = (owed.up - owed.base) - (hedged.up - hedged.base) - scale * (held.up - held.base)
        return down, up

    def binding(self, scale: float = 1.0) -> tuple[float, str]:
        down, up = self.losses(scale)
        return max(0.0, down, up), "down" if down >= up else "up"

    @property
    def turning_scale(self) -> float | None:
        """The scale of the assets at which both scenarios lose the same."""
        down, up = self.losses(0.0)
        slope = self.investments.down - self.investments.up
        return (down - up) / slope if slope else None


class Payments(NamedTuple):
    nominal: Flows
    real: Flows

    def revalued(self, curve: Curve, regime: Regime, shift: float = 0.0) -> Revalued:
        """`shift` is added to nominal rates alone."""
        nominal = revalue(curve, self.nominal, regime, shift=shift)
        return nominal.plus(revalue(curve, self.real, regime, real=True)) if self.real else nominal


def revalue(curve: Curve, flows: Flows, regime: Regime, real: bool = False, shift: float = 0.0) -> Revalued:
    """Each zero rate times its maturity's factor. `shift` is added to the shocked rates."""
    if not flows or (real and not flows.amounts.any()):
        return _NO_VALUE
    rates = curve.at(flows.years)
    fallen = rates * regime.factors("real_down" if real else "down", flows.years)
    risen = rates * regime.factors("real_up" if real else "up", flows.years)
    if shift:
        fallen, risen = fallen + shift, risen + shift
    return Revalued(flows.value_at(rates), flows.value_at(fallen), flows.value_at(risen))


def curves(fund: Fund) -> tuple[Curve, Curve]:
    """The liabilities' curve and the assets'."""
    if fund.curve is None:
        raise InputError(f"curve: is empty; enter the zero curve, {_OR_GIVEN}")
    return fund.curve, fund.asset_curve or fund.curve


def liability_payments(fund: Fund) -> Flows:
    """The cash flows; or else the provisions as one payment at their duration (Nijman 2005)."""
    if fund.liabilities:
        return fund.liabilities
    if fund.liability_duration is None:
        raise InputError(
            f"liability_flows: is empty; enter the cash flows, or the provisions with their duration, {_OR_GIVEN}"
        )
    if fund.provisions is None:
        raise InputError("provisions: is empty, and the liabilities' duration needs them")
    return curves(fund)[0].payments_worth(Flows.of([(fund.liability_duration, fund.provisions)]))


def provisions_of(fund: Fund) -> float:
    provisions = curves(fund)[0].value(liability_payments(fund)) if fund.provisions is None else fund.provisions
    if not provisions > 0:
        raise InputError(f"provisions: must be above 0, and are {provisions:g}; enter benefits as positive amounts")
    return provisions


def swap_flows(swap: Swap) -> Flows:
    """The fixed leg as a bond, less the floating leg, which is worth its notional today."""
    coupons = [(float(year), swap.notional * swap.fixed_rate) for year in range(1, swap.years + 1)]
    return Flows.of([(0, -swap.notional), *coupons, (swap.years, swap.notional)])


def overlay_payments(fund: Fund) -> Payments:
    return Payments(sum(map(swap_flows, fund.swaps), fund.asset_flows), fund.real_flows)


def maturity_of(bond: Holding, curve: Curve) -> float:
    """When its one payment falls: at the duration, or at D x (1 + the zero rate at D) for a modified duration D."""
    years = bond.stated_duration
    if years is None:
        raise InputError(f"{bond.place}, duration: is empty, and S1 needs it")
    is_modified = bool(years) and not bond.duration
    return years * (1 + curve.rate(years)) if is_modified else years


def bond_payments(holdings: Sequence[Holding], curve: Curve) -> Payments:
    """A bond's own cash flows, or else one payment at its duration."""
    nominal = real = NO_FLOWS
    nominal_values: list[tuple[float, float]] = []
    real_values: list[tuple[float, float]] = []
    for bond in holdings:
        if bond.has_flows:
            nominal, real = nominal + bond.flows, real + bond.real_flows
        elif bond.is_debt:
            values = real_values if bond.asset_class == "bonds_inflation_linked" else nominal_values
            values.append((maturity_of(bond, curve), bond.value))
    if nominal_values:
        nominal += curve.payments_worth(Flows.of(nominal_values))
    if real_values:
        real += curve.payments_worth(Flows.of(real_values))
    return Payments(nominal, real)


def hedged_shares(fund: Fund) -> tuple[float, float]:
    """The share of the liabilities' change that a hedge ratio offsets: growing with the assets, and fixed.

    The funding ratio stands still if assets and liabilities change by the same percentage, so a hedge h of its
    sensitivity offsets h x assets / provisions.
    """
    hedge = fund.rate_hedge or 0.0
    if fund.hedge_basis == "liabilities":
        return 0.0, hedge
    return hedge * fund.assets / provisions_of(fund), 0.0


def rate_risk(fund: Fund, shift: float = 0.0) -> RateRisk:
    """`shift` is added to the shocked nominal rates."""
    curve, asset_curve = curves(fund)
    liabilities = revalue(curve, liability_payments(fund), fund.regime, shift=shift)
    investments = overlay = _NO_VALUE
    if fund.rate_hedge is not None:
        investments, overlay = map(liabilities.times, hedged_shares(fund))
    else:
        if holdings := fund.positions("s1"):
            investments = bond_payments(holdings, asset_curve).revalued(asset_curve, fund.regime, shift)
        if fund.swaps or fund.asset_flows or fund.real_flows:
            overlay = overlay_payments(fund).revalued(asset_curve, fund.regime, shift)
    if not math.isfinite(sum(liabilities) + sum(investments) + sum(overlay)):
        raise InputError("curve: its last two rates imply a forward rate so extreme that the cash flows have no value")
    return RateRisk(liabilities, investments, overlay)


def parallel_s1(provisions: float, liability_duration: float, asset_duration: float, shift: float) -> float:
    """shift x (D_L - D_A) x provisions, in whichever direction hurts (Nijman 2006)."""
    return shift * abs(liability_duration - asset_duration) * provisions
