"""Required capital against the equity weight, the hedge ratios and the level of rates."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.standard.capital import exposure_of
from pension_udfs.standard.completeness import check_complete
from pension_udfs.standard.fund import ASSET_CLASSES, EQUITY, Amounts, Fund, futures_on, value_of
from pension_udfs.standard.rate_moves import on_curve
from pension_udfs.standard.strategic import reweighted, strategic, with_cash_up_to

EQUITY_STEPS = (-0.10, -0.05, 0.05, 0.10)
HEDGE_RATIOS = (0.0, 0.25, 0.5, 0.75, 1.0)
RATE_SHIFTS = (-0.01, -0.005, 0.005, 0.01)


class Sensitivity(NamedTuple):
    lever: str
    setting: float
    capital: float
    required_ratio: float
    funding_ratio: float


def sensitivities(fund: Fund) -> list[Sensitivity]:
    """Each row is the legal figure with one lever moved. A setting that has no equilibrium is left out."""
    check_complete(fund)
    rows = [_row("as entered", 0.0, fund)]
    for lever, setting, moved in _moves(fund):
        try:
            rows.append(_row(lever, setting, moved))
        except InputError:
            continue
    return rows


def _row(lever: str, setting: float, fund: Fund) -> Sensitivity:
    exposure = exposure_of(strategic(fund))
    capital = exposure.equilibrium().total
    return Sensitivity(lever, setting, capital, 1 + capital / exposure.provisions, fund.assets / exposure.provisions)


def _moves(fund: Fund) -> Iterator[tuple[str, float, Fund]]:
    """A lever that cannot move its own risk is left out: a given amount, or currencies entered net of hedges."""
    policy = strategic(fund)
    weight = value_of(policy.positions("s2"), EQUITY) / policy.assets
    futures = futures_on(policy.positions("s2"), EQUITY) / policy.assets
    for step in EQUITY_STEPS:
        if "s2" not in fund.given and 0 < weight < 1 and 0 <= weight + step <= 1:
            yield "equity weight", weight + futures + step, _with_equity(policy, weight, weight + step)
    if fund.source("s3") == "holdings":
        for ratio in HEDGE_RATIOS:
            yield "currency hedge", ratio, _with_currency_hedge(policy, ratio)
    if "s1" not in fund.given and fund.curve:
        for ratio in HEDGE_RATIOS:
            yield "rate hedge", ratio, replace(policy, rate_hedge=ratio)
        for shift in RATE_SHIFTS:
            asset_curve = fund.asset_curve and fund.asset_curve.shifted(shift)
            yield "shift in rates", shift, on_curve(fund, fund.curve.shifted(shift), asset_curve)


def _with_equity(fund: Fund, weight: float, wanted: float) -> Fund:
    """All other investments give way in proportion."""
    equity, rest = wanted / weight, (1 - wanted) / (1 - weight)
    factors = {name: equity if name in EQUITY else rest for name in ASSET_CLASSES}
    amounts = {
        risk: own if risk == "s3" else Amounts(reweighted(own.actual, factors)) for risk, own in fund.amounts.items()
    }
    holdings = fund.holdings and with_cash_up_to(reweighted(fund.holdings, factors), fund.assets)
    return replace(fund, holdings=holdings, amounts=amounts)


def _with_currency_hedge(fund: Fund, ratio: float) -> Fund:
    """The ratio takes the place of the overlays in every currency that has investments."""
    invested = {holding.currency for holding in fund.holdings if not holding.is_currency_overlay and holding.value}
    holdings = tuple(
        holding._replace(hedge=1.0 if holding.is_currency_overlay and holding.currency in invested else ratio)
        for holding in fund.holdings
    )
    return replace(fund, holdings=holdings)
