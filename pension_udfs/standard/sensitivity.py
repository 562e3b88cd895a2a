"""Required capital against the equity weight, the hedge ratios and the level of rates."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.standard.capital import exposure_of, strategic
from pension_udfs.standard.fund import ASSET_CLASSES, EQUITY, Fund, value_of

EQUITY_STEPS = (-0.10, -0.05, 0.05, 0.10)
HEDGE_RATIOS = (0.0, 0.25, 0.5, 0.75, 1.0)
RATE_SHIFTS = (-0.01, -0.005, 0.005, 0.01)


class Sensitivity(NamedTuple):
    lever: str
    setting: float
    capital: float
    required_ratio: float


def sensitivities(fund: Fund) -> list[Sensitivity]:
    """Each row is the legal figure with one lever moved. A setting that has no equilibrium is left out."""
    fund = strategic(fund)
    rows = [_row("as entered", 0.0, fund)]
    for lever, setting, moved in _moves(fund):
        try:
            rows.append(_row(lever, setting, moved))
        except InputError:
            continue
    return rows


def _row(lever: str, setting: float, fund: Fund) -> Sensitivity:
    exposure = exposure_of(fund)
    capital = exposure.equilibrium().total
    return Sensitivity(lever, setting, capital, 1 + capital / exposure.provisions)


def _moves(fund: Fund) -> Iterator[tuple[str, float, Fund]]:
    """A lever whose own risk is a given amount cannot move it, and is left out."""
    weight = value_of(fund.holdings, EQUITY) / fund.assets
    for step in EQUITY_STEPS:
        if "s2" not in fund.given and 0 < weight < 1 and 0 <= weight + step <= 1:
            equity, rest = (weight + step) / weight, (1 - weight - step) / (1 - weight)
            factors = {name: equity if name in EQUITY else rest for name in ASSET_CLASSES}
            holdings = tuple(holding.scaled(factors[holding.asset_class]) for holding in fund.holdings)
            yield "equity weight", weight + step, replace(fund, holdings=holdings)
    if "s3" not in fund.given:
        for ratio in HEDGE_RATIOS:
            holdings = tuple(holding._replace(hedge=ratio) for holding in fund.holdings)
            yield "currency hedge", ratio, replace(fund, holdings=holdings)
    if "s1" not in fund.given and fund.curve:
        for ratio in HEDGE_RATIOS:
            yield "rate hedge", ratio, replace(fund, rate_hedge=ratio)
        for shift in RATE_SHIFTS:
            curve = fund.curve.shifted(shift)
            growth = curve.value(fund.liabilities) / fund.curve.value(fund.liabilities)
            moved = replace(
                fund,
                curve=curve,
                asset_curve=fund.asset_curve and fund.asset_curve.shifted(shift),
                provisions=fund.provisions and fund.provisions * growth,
            )
            yield "shift in rates", shift, moved
