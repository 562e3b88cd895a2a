"""The same fund in its strategic mix. Investments are reweighted, and overlays follow what they hedge."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from pension_udfs.errors import InputError
from pension_udfs.standard.fund import (
    ASSET_CLASSES,
    BONDS,
    FORWARD,
    HOME_CURRENCY,
    MAY_BE_NEGATIVE,
    Amounts,
    Fund,
    Holding,
    value_of,
)

WEIGHT_TOLERANCE = 1e-6


def strategic(fund: Fund) -> Fund:
    """The fund itself if it has no strategic hedge, amounts or weights."""
    if fund.strategic_rate_hedge is not None:
        fund = replace(fund, rate_hedge=fund.strategic_rate_hedge, strategic_rate_hedge=None)
    if any(own.strategic for own in fund.amounts.values()):
        fund = replace(fund, amounts={risk: Amounts(own.strategic or own.actual) for risk, own in fund.amounts.items()})
    if fund.strategic_mix:
        holdings = reweighted(fund.holdings, _class_factors(fund))
        fund = replace(fund, holdings=with_cash_up_to(holdings, fund.assets), strategic_mix={})
    return fund


def with_cash_up_to(holdings: Sequence[Holding], assets: float) -> tuple[Holding, ...]:
    """Euro cash takes up whatever is left."""
    return (*holdings, Holding("cash", assets - value_of(holdings)))


def reweighted(holdings: Sequence[Holding], factors: Mapping[str, float]) -> tuple[Holding, ...]:
    """Each investment times its class's factor. A currency overlay keeps its ratio to them, and a future stays."""
    growth = _growth_by_currency(holdings, factors)

    def moved(holding: Holding) -> Holding:
        if holding.is_currency_overlay:
            overlay = holding.scaled(growth.get(holding.currency, 1.0))
            return overlay if holding.underlying == FORWARD else overlay._replace(exposure=holding.exposure)
        return holding if holding.asset_class == "derivatives" else holding.scaled(factors[holding.asset_class])

    return tuple(map(moved, holdings))


def _growth_by_currency(holdings: Sequence[Holding], factors: Mapping[str, float]) -> dict[str, float]:
    """How much more there is to hedge. What a hedge ratio covers already is not the overlay's concern."""
    before: dict[str, float] = defaultdict(float)
    after: dict[str, float] = defaultdict(float)
    for holding in holdings:
        if not holding.is_currency_overlay and holding.currency != HOME_CURRENCY and holding.open_currency > 0:
            before[holding.currency] += holding.open_currency
            after[holding.currency] += holding.open_currency * factors[holding.asset_class]
    return {currency: after[currency] / before[currency] for currency in before}


def risk_of_class(asset_class: str) -> str:
    """A class needs no holdings if this risk has its own amounts."""
    return "s5" if asset_class in BONDS else "s4" if asset_class == "commodities" else "s2"


def _class_factors(fund: Fund) -> dict[str, float]:
    """weight x assets / held."""
    total_weight, assets = math.fsum(fund.strategic_mix.values()), fund.assets
    if abs(total_weight - 1) > WEIGHT_TOLERANCE:
        raise InputError(f"strategic_mix: the weights add up to {total_weight:.4%}, not 100%")
    if not fund.holdings:
        raise InputError("strategic_mix: weights need holdings; without them, give each risk its strategic amounts")
    factors = {"cash": _cash_factor(fund)}
    for asset_class in ASSET_CLASSES:
        if asset_class in MAY_BE_NEGATIVE:
            continue
        weight, held = fund.strategic_mix.get(asset_class, 0.0), value_of(fund.holdings, (asset_class,))
        if weight < 0 or (weight and not held and risk_of_class(asset_class) not in fund.amounts):
            raise InputError(
                f"strategic_mix, {asset_class}: has a weight, but no holdings of that sign to take its risks from;"
                " count what is held through futures as cash"
            )
        factors[asset_class] = weight * assets / held if held else 0.0
    return factors


def _cash_factor(fund: Fund) -> float:
    """For foreign cash and deposits, the only cash at risk. They keep their share of the cash that is held.

    Where the rest of the cash is borrowed, a smaller weight reduces them only after the loan is allowed for.
    """
    cash = [holding for holding in fund.holdings if holding.asset_class == "cash"]
    at_risk = value_of(h for h in cash if h.value > 0 and (h.currency != HOME_CURRENCY or h.is_debt))
    if not at_risk:
        return 1.0
    rest = value_of(cash) + (fund.assets - value_of(fund.holdings)) - at_risk
    held, borrowed = at_risk + max(rest, 0.0), max(-rest, 0.0)
    wanted = fund.strategic_mix.get("cash", 0.0) * fund.assets
    return max(0.0, wanted / held, min(1.0, (wanted + borrowed) / held))
