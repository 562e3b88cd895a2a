"""A whole fund's required capital: one pass, and the law's equilibrium."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.standard import risks
from pension_udfs.standard.aggregation import aggregate, check_buffers
from pension_udfs.standard.completeness import check_complete
from pension_udfs.standard.equilibrium import least_cover
from pension_udfs.standard.fund import RISKS, Fund
from pension_udfs.standard.rates import RateRisk, provisions_of, rate_risk
from pension_udfs.standard.strategic import strategic

NO_EQUILIBRIUM = "no equilibrium: each extra euro of assets needs a euro or more of capital"


class Position(NamedTuple):
    """The buffers and their total with the assets scaled by `scale`."""

    scale: float
    scenario: str
    buffers: Mapping[str, float]
    root: float
    total: float  # root + add-on + turn
    turn: float = 0.0  # own funds above the formula, where it jumps past them as the binding scenario turns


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

    def at(self, scale: float = 1.0, scenario: str | None = None) -> Position:
        """`scenario` picks the correlations; by default it is the binding one."""
        buffers = {risk: scale * amount for risk, amount in self.scaling.items()}
        buffers.update(self.fixed)
        binding = self.fund.given_scenario
        if self.rates:
            buffers["s1"], binding = self.rates.binding(scale)
        root = aggregate(buffers, self.fund.regime, scenario or binding)
        return Position(scale, scenario or binding, buffers, root, root + self.fund.add_on)

    def equilibrium(self) -> Position:
        """Scale the assets to the least own funds that cover the formula's result (annex 3)."""
        for start, end, scenario in self._stretches():
            funds = least_cover(partial(self._surplus, scenario), start, end, self.provisions)
            if funds is None:
                continue
            position = self.at(self._scale(funds), scenario)
            return position._replace(total=funds, turn=funds - position.total) if funds == start else position
        raise InputError(f"{NO_EQUILIBRIUM}; check the hedges and the leverage")

    def _scale(self, own_funds: float) -> float:
        return (self.provisions + own_funds) / self.assets

    def _surplus(self, scenario: str, own_funds: float) -> float:
        return own_funds - self.at(self._scale(own_funds), scenario).total

    def _stretches(self) -> Iterator[tuple[float, float, str]]:
        """Ranges of own funds, each with its binding scenario. Losses are linear in the assets, so it turns once."""
        start = self.fund.add_on
        turning_scale = self.rates.turning_scale if self.rates else None
        if turning_scale is not None:
            # own funds = scale x assets - provisions
            turn = turning_scale * self.assets - self.provisions
            if turn > start:
                midway = self.at(self._scale((start + turn) / 2))
                yield start, turn, midway.scenario
                start = turn
        yield start, math.inf, self.at(2 * self._scale(start)).scenario


def exposure_of(fund: Fund) -> Exposure:
    regime, given = fund.regime, fund.given
    check_buffers(given, regime, "given")
    check_complete(fund)
    exposures = risks.equity_exposures(fund.positions("s2"), regime)
    equity = None if "s2" in given else risks.equity_risk(exposures, regime)
    credit = None if "s5" in given else risks.credit_risk(fund.positions("s5"), regime)
    currency = risks.currency_risk(fund.positions("s3"), regime)
    active = risks.active_risk(fund.positions("s10"), regime)
    scaling = dict.fromkeys(RISKS, 0.0) | {"s3": currency.total, "s10": active.total}
    if equity:
        scaling["s2"] = equity.total
    if "s4" not in given:
        scaling["s4"] = regime.charge("s4.commodities", fund.exposure_to(("commodities",)))
    if credit:
        scaling["s5"] = math.fsum(credit.values())
    if regime["s2.property_separate"] and "property" not in given:
        scaling["property"] = regime.charge("s2.real_estate", exposures["real_estate"])
    fixed = {"s6": risks.underwriting_risk(fund.underwriting)} if fund.underwriting else {}
    fixed.update(given)
    rates = rate_risk(fund) if fund.calculates_s1 else None
    return Exposure(
        fund, provisions_of(fund), fund.assets, rates, exposures, equity, currency, credit, active, scaling, fixed
    )


def required_capital(fund: Fund) -> float:
    """The legal figure (vereist eigen vermogen): the strategic mix, in equilibrium."""
    check_complete(fund)
    return exposure_of(strategic(fund)).equilibrium().total
