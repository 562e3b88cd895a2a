"""S1: full revaluation under falling and rising rates, and the papers' two shortcuts."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.regimes import SCENARIOS, Regime
from pension_udfs.standard.fund import Fund, Swap


class Revalued(NamedTuple):
    base: float = 0.0
    down: float = 0.0
    up: float = 0.0

    def plus(self, other: "Revalued") -> "Revalued":
        return Revalued(self.base + other.base, self.down + other.down, self.up + other.up)


class RateRisk(NamedTuple):
    liabilities: Revalued
    assets: Revalued
    hedge: float | None

    def losses(self, scale: float = 1.0) -> tuple[float, float]:
        """The net loss if rates fall and if they rise, with the assets scaled."""
        owed, held = self.liabilities, self.assets
        if self.hedge is not None:
            return (1 - self.hedge) * (owed.down - owed.base), (1 - self.hedge) * (owed.up - owed.base)
        return (
            owed.down - owed.base - scale * (held.down - held.base),
            owed.up - owed.base - scale * (held.up - held.base),
        )

    def binding(self, scale: float = 1.0) -> tuple[float, str]:
        down, up = self.losses(scale)
        return max(0.0, down, up), "down" if down >= up else "up"


def revalue(curve: Curve, flows: Flows, regime: Regime, real: bool = False, shift: float = 0.0) -> Revalued:
    """Each zero rate times its maturity's factor. `shift` is added to the shocked rates."""
    if not flows or (real and not flows.amounts.any()):
        return Revalued()
    rates = curve.at(flows.years)
    down, up = (regime.factors(f"real_{kind}" if real else kind, flows.years) for kind in SCENARIOS)
    return Revalued(flows.value_at(rates), flows.value_at(rates * down + shift), flows.value_at(rates * up + shift))


def curves(fund: Fund) -> tuple[Curve, Curve]:
    """The liabilities' curve and the assets'."""
    if fund.curve is None:
        raise InputError("curve: is empty; enter the zero curve, or give S1 and the provisions as amounts")
    if not fund.liabilities:
        raise InputError("liability_flows: is empty; enter the cash flows, or give S1 and the provisions as amounts")
    return fund.curve, fund.asset_curve or fund.curve


def swap_flows(swap: Swap) -> Flows:
    """The fixed leg as a bond, less the floating leg, which is worth its notional today."""
    coupons = [(float(year), swap.notional * swap.fixed_rate) for year in range(1, swap.years + 1)]
    return Flows.of([(0, -swap.notional), *coupons, (swap.years, swap.notional)])


def asset_payments(fund: Fund, curve: Curve) -> tuple[Flows, Flows]:
    """Nominal and inflation-linked payments. A bond is one payment at its duration."""
    bonds: dict[bool, list[tuple[float, float]]] = {False: [], True: []}
    for holding in fund.holdings:
        if holding.is_debt:
            if holding.duration is None:
                raise InputError(f"{holding.place}, duration: is empty, and S1 needs it")
            bonds[holding.asset_class == "bonds_inflation_linked"].append((holding.duration, holding.value))
    nominal, real = fund.asset_flows, fund.real_flows
    for swap in fund.swaps:
        nominal += swap_flows(swap)
    if bonds[False]:
        nominal += _at_maturity(Flows.of(bonds[False]), curve)
    if bonds[True]:
        real += _at_maturity(Flows.of(bonds[True]), curve)
    return nominal, real


def _at_maturity(values: Flows, curve: Curve) -> Flows:
    return Flows(values.years, values.amounts * (1 + curve.at(values.years)) ** values.years)


def rate_risk(fund: Fund) -> RateRisk:
    curve, asset_curve = curves(fund)
    assets = Revalued()
    if fund.rate_hedge is None:
        nominal, real = asset_payments(fund, asset_curve)
        assets = revalue(asset_curve, nominal, fund.regime).plus(revalue(asset_curve, real, fund.regime, real=True))
    risk = RateRisk(revalue(curve, fund.liabilities, fund.regime), assets, fund.rate_hedge)
    if not np.isfinite(sum(risk.liabilities) + sum(assets)):
        raise InputError("curve: its last two rates imply a forward rate so extreme that the cash flows have no value")
    return risk


def single_payment_s1(fund: Fund, provisions: float, duration: float) -> float:
    """The liabilities as one payment at their duration (Nijman 2005)."""
    if fund.curve is None:
        raise InputError("curve: is empty")
    payment = _at_maturity(Flows.of([(duration, provisions)]), fund.curve)
    return rate_risk(replace(fund, liabilities=payment)).binding()[0]


def parallel_s1(provisions: float, liability_duration: float, asset_duration: float, shift: float) -> float:
    """shift x (D_L - D_A) x provisions, in whichever direction hurts (Nijman 2006)."""
    return shift * abs(liability_duration - asset_duration) * provisions
