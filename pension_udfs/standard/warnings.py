"""What is allowed but deserves an answer: inputs that are not used, and amounts that look wrong."""

import math
from collections.abc import Iterator

from pension_udfs.standard import risks
from pension_udfs.standard.capital import Exposure
from pension_udfs.standard.completeness import USUAL_SHARES, invested, is_itemised, takes_amounts
from pension_udfs.standard.fund import LISTED_EQUITY, Fund, futures_on, value_of
from pension_udfs.standard.slips import slips

PLAUSIBLE_FUNDING_RATIOS = (0.5, 3)
PROVISIONS_TOLERANCE = 0.01
ROUNDING_TOLERANCE = 0.001  # between a total and its rounded parts
FLOWS_TOLERANCE = 0.25  # a bond's flows on the risk-free curve are worth more than it is, by its spread
STRATEGIC_FACTOR = 5  # strategic amounts further from the actual ones are probably weights
# The workbook's checks use the same words.
NO_FIXED_POINT = (
    "has no exact equilibrium, as the rate scenario turns there; the result is the least own funds that cover"
    " the formula"
)
HEDGE_OF_NIL = "of 0 throws away the bonds and swaps; leave it blank to use their own sensitivity"
LIKE_WEIGHTS = "the strategic amounts are far from the actual ones; they must be amounts, not weights"
WEIGHTS_UNUSED = "takes its own amounts, so the strategic weights do not reach it; enter its strategic amounts"
DURATION_UNUSED = "the cash flows are used, and the liabilities' duration is not"
BONDS_UNUSED = "the hedge ratio replaces the bonds"
FLOWS_UNLIKE_BONDS = "the asset flows are worth much more or less than the bonds that own them; enter swaps as swaps"


def input_warnings(exposure: Exposure) -> Iterator[str]:
    fund = exposure.fund
    for key, value in fund.regime.overrides.items():
        yield f"override: {key} is {value:g}, not the value of {fund.regime.name}"
    if "s6" not in exposure.fixed:
        yield "S6 is not entered, and counts as 0"
    if exposure.rates:
        yield from _rate_warnings(fund, exposure.rates.liabilities.base, exposure.provisions)
    for currency in exposure.currency.short:
        yield f"S3: {currency} is net short, and counts as 0"
    for holding in fund.holdings:
        if (holding.tracking_error or holding.costs) and holding.asset_class not in LISTED_EQUITY:
            yield f"{holding.place}: tracking error and costs count for listed equity only"
    funding_ratio = exposure.assets / exposure.provisions
    if not PLAUSIBLE_FUNDING_RATIOS[0] <= funding_ratio <= PLAUSIBLE_FUNDING_RATIOS[1]:
        yield f"the funding ratio is {funding_ratio:.1%}: are assets and liabilities in the same unit?"


def _rate_warnings(fund: Fund, present_value: float, provisions: float) -> Iterator[str]:
    if fund.regime.caveat:
        yield fund.regime.caveat
    if any(curve and curve.rates.min() < 0 for curve in (fund.curve, fund.asset_curve)):
        yield "S1: the curve has negative rates, which the law's factors move against the scenario's direction"
    if abs(present_value / provisions - 1) > PROVISIONS_TOLERANCE:
        yield f"S1 rests on cash flows worth {present_value:,.2f}, which is not the provisions as given"
    if fund.rate_hedge is not None and _has_swaps_or_flows(fund):
        yield "S1: the hedge ratio replaces the swaps and the assets' cash flows"


def _has_swaps_or_flows(fund: Fund) -> bool:
    return bool(fund.asset_flows or fund.real_flows or fund.swaps) or any(h.has_flows for h in fund.holdings)


def position_warnings(actual: Exposure, strategic: Exposure) -> Iterator[str]:
    fund = actual.fund
    if actual.rates:
        yield from (f"S1: {words}" for words in _hedge_warnings(fund))
    for currency in strategic.currency.short:
        if currency not in actual.currency.short:
            yield f"S3: {currency} is net short in the strategic mix, and counts as 0"
    for name in dict.fromkeys([*_net_short(fund), *_net_short(strategic.fund)]):
        yield f"{name} is net short, and counts as 0"
    yield from _strategic_warnings(fund)
    yield from slips(actual, strategic)
    if fund.total_assets is not None:
        yield from _fit_warnings(actual, "the amounts")
        if any(own.strategic for own in fund.amounts.values()):
            yield from _fit_warnings(strategic, "the strategic amounts")


def _hedge_warnings(fund: Fund) -> Iterator[str]:
    has_bonds = any(h.is_debt and h.value for risk in ("s1", "s5") for h in fund.positions(risk))
    for name, hedge in (("a rate hedge", fund.rate_hedge), ("a strategic rate hedge", fund.strategic_rate_hedge)):
        if hedge == 0 and (has_bonds or _has_swaps_or_flows(fund)):
            yield f"{name} {HEDGE_OF_NIL}"
    if fund.rate_hedge is not None and "s1" in fund.amounts:
        yield BONDS_UNUSED
    if fund.liabilities and fund.liability_duration is not None:
        yield DURATION_UNUSED
    owners, curve = [holding for holding in fund.holdings if holding.has_flows], fund.asset_curve or fund.curve
    if owners and curve and fund.rate_hedge is None:
        worth = math.fsum(curve.value(bond.flows + bond.real_flows) for bond in owners)
        if abs(worth - value_of(owners)) > FLOWS_TOLERANCE * value_of(owners):
            yield FLOWS_UNLIKE_BONDS


def _net_short(fund: Fund) -> Iterator[str]:
    yield from (f"S2: {part}" for part, net in risks.net_equity(fund.positions("s2"), fund.regime).items() if net < 0)
    positions, commodities = fund.positions("s4"), ("commodities",)
    if value_of(positions, commodities) + futures_on(positions, commodities) < 0:
        yield "S4: commodities"


def _strategic_warnings(fund: Fund) -> Iterator[str]:
    for risk, own in fund.amounts.items():
        if own.strategic is None:
            if fund.strategic_mix:
                yield f"{risk.upper()} {WEIGHTS_UNUSED}"
            continue
        smaller, larger = sorted(abs(value_of(positions)) for positions in (own.actual, own.strategic))
        if smaller and larger > STRATEGIC_FACTOR * smaller:
            yield f"{risk.upper()}: {LIKE_WEIGHTS}"


def _fit_warnings(exposure: Exposure, what: str) -> Iterator[str]:
    fund = exposure.fund
    share = invested(fund) / fund.assets
    low, high = USUAL_SHARES if takes_amounts(fund) else (1 - ROUNDING_TOLERANCE, 1 + ROUNDING_TOLERANCE)
    if share > high or (share < low and is_itemised(fund)):
        yield f"{what} add up to {share:.1%} of the total assets; the difference counts as euro cash"
    if "s3" in fund.amounts and value_of(fund.positions("s3")) > USUAL_SHARES[1] * fund.assets:
        yield f"S3: {what} in foreign currencies are more than the total assets"
    listed = exposure.equity_exposures["developed"] + exposure.equity_exposures["emerging"]
    if "s10" in fund.amounts and exposure.equity and exposure.active.listed_equity > (1 + ROUNDING_TOLERANCE) * listed:
        yield f"S10: {what} hold more listed equity than S2 does"
