"""A whole fund's required capital: one pass, and the law's equilibrium."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.standard import risks
from pension_udfs.standard.aggregation import aggregate, check_buffers
from pension_udfs.standard.fund import ASSET_CLASSES, RISKS, Fund, value_of
from pension_udfs.standard.rates import RateRisk, curves, rate_risk

MOST_STEPS = 5_000
RUNAWAY_SCALE = 1e9
NO_EQUILIBRIUM = "no equilibrium: scaling the assets never makes own funds equal the required capital"


class Position(NamedTuple):
    """The buffers and their total with the assets scaled by `scale`."""

    scale: float
    scenario: str
    buffers: Mapping[str, float]
    root: float
    total: float


@dataclass(frozen=True)
class Exposure:
    """A fund's stand-alone risks. A risk that the user gave is not calculated, and is None here."""

    fund: Fund
    provisions: float
    assets: float
    rates: RateRisk | None
    equity_exposures: Mapping[str, float]
    equity: risks.EquityRisk | None
    currency: risks.CurrencyRisk
    credit: Mapping[str, float] | None
    active: risks.ActiveRisk
    scaling: Mapping[str, float]  # buffers that grow with the assets
    fixed: Mapping[str, float]

    def at(self, scale: float = 1.0) -> Position:
        buffers = {risk: scale * amount for risk, amount in self.scaling.items()}
        buffers.update(self.fixed)
        scenario = self.fund.given_scenario
        if self.rates:
            buffers["s1"], scenario = self.rates.binding(scale)
        root = aggregate(buffers, self.fund.regime, scenario)
        return Position(scale, scenario, buffers, root, root + self.fund.add_on)

    def equilibrium(self) -> Position:
        """Scale the assets until own funds equal the formula's result (annex 3)."""
        position = self.at()
        for _ in range(MOST_STEPS):
            scale = (self.provisions + position.total) / self.assets
            if abs(scale - position.scale) <= 1e-14 * scale:
                return position
            if scale * self.assets > RUNAWAY_SCALE * self.provisions:
                raise InputError(f"{NO_EQUILIBRIUM}, since each extra euro of assets needs a euro or more of capital")
            position = self.at(scale)
        raise InputError(f"{NO_EQUILIBRIUM}: the steps do not settle; check the hedges and the leverage")


def provisions_of(fund: Fund) -> float:
    provisions = curves(fund)[0].value(fund.liabilities) if fund.provisions is None else fund.provisions
    if not provisions > 0:
        raise InputError(f"provisions: must be above 0, and are {provisions:g}; enter benefits as positive amounts")
    return provisions


def exposure_of(fund: Fund) -> Exposure:
    regime, holdings, given = fund.regime, fund.holdings, fund.given
    check_buffers(given, regime, "given")
    assets = fund.assets
    if not assets > 0:
        raise InputError(f"holdings: their total value must be above 0, and is {assets:g}")
    exposures = risks.equity_exposures(holdings, regime)
    equity = None if "s2" in given else risks.equity_risk(exposures, regime)
    credit = None if "s5" in given else risks.credit_risk(holdings, regime)
    currency, active = risks.currency_risk(holdings, regime), risks.active_risk(holdings, regime)
    scaling = dict.fromkeys(RISKS, 0.0) | {"s3": currency.total, "s10": active.total}
    if equity:
        scaling["s2"] = equity.total
    if "s4" not in given:
        scaling["s4"] = regime.charge("s4.commodities", value_of(holdings, ("commodities",)))
    if credit:
        scaling["s5"] = math.fsum(credit.values())
    if regime["s2.property_separate"] and "property" not in given:
        scaling["property"] = regime.charge("s2.real_estate", exposures["real_estate"])
    fixed = ({"s6": risks.underwriting_risk(fund.underwriting)} if fund.underwriting else {}) | dict(given)
    rates = None if "s1" in given else rate_risk(fund)
    return Exposure(
        fund, provisions_of(fund), assets, rates, exposures, equity, currency, credit, active, scaling, fixed
    )


def strategic(fund: Fund) -> Fund:
    """The same assets in the strategic mix: within a class, the holdings keep their proportions."""
    if fund.strategic_rate_hedge is not None:
        fund = replace(fund, rate_hedge=fund.strategic_rate_hedge, strategic_rate_hedge=None)
    if not fund.strategic_mix:
        return fund
    total_weight = math.fsum(fund.strategic_mix.values())
    if abs(total_weight - 1) > 1e-6:
        raise InputError(f"strategic_mix: the weights add up to {total_weight:.4%}, not 100%")
    factors = {}
    for asset_class in ASSET_CLASSES:
        weight, held = fund.strategic_mix.get(asset_class, 0.0), value_of(fund.holdings, (asset_class,))
        if weight and weight * held <= 0:
            raise InputError(
                f"strategic_mix, {asset_class}: has a weight, but no holdings of that sign to take its risks from"
            )
        factors[asset_class] = weight * fund.assets / held if weight else 0.0
    holdings = tuple(holding.scaled(factors[holding.asset_class]) for holding in fund.holdings)
    return replace(fund, holdings=holdings, strategic_mix={})


def required_capital(fund: Fund) -> float:
    """The legal figure (vereist eigen vermogen): the strategic mix, in equilibrium."""
    return exposure_of(strategic(fund)).equilibrium().total
