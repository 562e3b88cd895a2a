"""Warnings of the usual slips: one thing entered twice, in two ways that disagree, or on the wrong scale."""

from collections.abc import Iterator

import numpy as np

from pension_udfs.standard.capital import Exposure
from pension_udfs.standard.fund import CURRENCIES, CURRENCY_BASKETS, FORWARD, Fund, value_of

BONDS_TOLERANCE = 0.1
SWAP_SHARE = 0.25  # a swap pays at least this share of what it receives; a bond pays nothing
LARGEST_GIVEN = 0.5  # of the provisions
SHORTEST_DURATION = 2
LOWEST_CURVE = 0.001
# The workbook's checks use the same words.
GIVEN_WINS = "the given amount is used, and the amounts beside it are not"
GIVEN_LARGE = "a given amount is more than half the provisions; is it in the same unit?"
BONDS_DIFFER = "S1 and S5 rest on different amounts of bonds; enter them all on both, as amounts"
FUTURES_ON_TOP = "futures and total return swaps come on top of the strategic weights; leave them out of those"
LOOSE_FLOWS = "asset flows that no bond owns act as a swap, but look like bonds, which may then count twice"
SHORT_DURATION = f"the liabilities' duration is under {SHORTEST_DURATION} years; enter it in years"
OWN_LABEL = "a label is no known currency, and counts as a foreign one of its own"
FLAT_CURVE = f"every rate on the curve is below {LOWEST_CURVE:.1%}; were percentages divided twice?"


def slips(actual: Exposure, strategic: Exposure) -> Iterator[str]:
    fund = actual.fund
    for risk in fund.given:
        if risk in fund.amounts or (risk == "s1" and fund.rate_hedge is not None):
            yield f"{risk.upper()}: {GIVEN_WINS}"
    if max(fund.given.values(), default=0) > LARGEST_GIVEN * actual.provisions:
        yield GIVEN_LARGE
    by_bonds = fund.rate_hedge is None and actual.rates is not None and "s5" not in fund.given
    if by_bonds and (_bonds_differ(fund) or _bonds_differ(strategic.fund)):
        yield BONDS_DIFFER
    if fund.strategic_mix and any(holding.underlying not in (None, FORWARD) for holding in fund.holdings):
        yield FUTURES_ON_TOP
    if {holding.currency for holding in fund.positions("s3")}.difference(CURRENCIES, CURRENCY_BASKETS):
        yield f"S3: {OWN_LABEL}"
    if actual.rates:
        yield from (f"S1: {words}" for words in _rate_slips(fund))


def _bonds_differ(fund: Fund) -> bool:
    for_rates, for_credit = (value_of(h for h in fund.positions(risk) if h.is_debt) for risk in ("s1", "s5"))
    return abs(for_rates - for_credit) > BONDS_TOLERANCE * max(for_rates, for_credit)


def _rate_slips(fund: Fund) -> Iterator[str]:
    loose = (fund.asset_flows + fund.real_flows).amounts
    has_bonds = any(holding.is_debt for holding in fund.holdings)
    if fund.rate_hedge is None and has_bonds and -loose[loose < 0].sum() < SWAP_SHARE * loose[loose > 0].sum():
        yield LOOSE_FLOWS
    if not fund.liabilities and fund.liability_duration is not None and fund.liability_duration < SHORTEST_DURATION:
        yield SHORT_DURATION
    if fund.curve and np.abs(fund.curve.rates).max() < LOWEST_CURVE:
        yield FLAT_CURVE
