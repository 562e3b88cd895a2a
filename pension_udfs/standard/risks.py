"""S2 to S10, each on its own."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.liabilities.longevity import UnderwritingParts
from pension_udfs.numerics import correlated_sum
from pension_udfs.regimes import Regime
from pension_udfs.standard.fund import HOME_CURRENCY, LISTED_EQUITY, RATINGS, Holding, futures_on, value_of

EQUITY_CLASSES = {
    "developed": ("equity_developed", "real_estate_listed"),
    "emerging": ("equity_emerging",),
    "unlisted": ("equity_unlisted",),
    "real_estate": ("real_estate",),
}
EQUITY_PARTS = tuple(EQUITY_CLASSES)
MARKETS = ("developed", "emerging")
DEVELOPED_CURRENCIES = ("USD", "JPY", "GBP", "CHF", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "HKD", "SGD", "ILS")
# A mean that equals the threshold but for rounding must fall on the same side here and in a spreadsheet.
THRESHOLD_SLACK = 1e-12


class EquityRisk(NamedTuple):
    parts: Mapping[str, float]
    total: float


def net_equity(holdings: Sequence[Holding], regime: Regime) -> dict[str, float]:
    """Each class of S2 with its futures: value / (1 - leverage) + exposure. Negative if net short."""
    debt = regime["s2.debt_adjusted"]
    return {
        part: math.fsum(h.value / (1 - debt * h.leverage) for h in holdings if h.asset_class in classes)
        + futures_on(holdings, classes)
        for part, classes in EQUITY_CLASSES.items()
    }


def equity_exposures(holdings: Sequence[Holding], regime: Regime) -> dict[str, float]:
    return {part: max(net, 0.0) for part, net in net_equity(holdings, regime).items()}


def equity_risk(exposures: Mapping[str, float], regime: Regime) -> EquityRisk:
    inside = EQUITY_PARTS[:-1] if regime["s2.property_separate"] else EQUITY_PARTS
    parts = {part: regime.charge(f"s2.{part}", exposures[part]) for part in inside}
    return EquityRisk(parts, correlated_sum(list(parts.values()), regime["s2.correlation"]))


class CurrencyRisk(NamedTuple):
    long: Mapping[str, Mapping[str, float]]  # net exposure by market and currency
    short: tuple[str, ...]
    groups: Mapping[str, float]
    total: float

    def exposure(self, market: str) -> float:
        return math.fsum(self.long[market].values())


def currency_risk(holdings: Iterable[Holding], regime: Regime) -> CurrencyRisk:
    amounts: dict[str, list[float]] = {}
    markets: dict[str, str] = {}
    for holding in holdings:
        if holding.currency != HOME_CURRENCY:
            amounts.setdefault(holding.currency, []).append(holding.open_currency)
            if holding.market and markets.setdefault(holding.currency, holding.market) != holding.market:
                raise InputError(f"{holding.place}, market: an earlier row calls {holding.currency} otherwise")
    net = {currency: math.fsum(rows) for currency, rows in sorted(amounts.items())}
    long: dict[str, dict[str, float]] = {market: {} for market in MARKETS}
    for currency, amount in net.items():
        usual = "developed" if currency in DEVELOPED_CURRENCIES else "emerging"
        long[markets.get(currency, usual)][currency] = max(amount, 0.0)
    groups = {
        market: regime[f"s3.{market}"] * correlated_sum(list(long[market].values()), regime[f"s3.correlation_{market}"])
        for market in MARKETS
    }
    developed, emerging = groups.values()
    variance = developed**2 + emerging**2 + 2 * regime["s3.correlation_between"] * developed * emerging
    short = tuple(currency for currency, amount in net.items() if amount < 0)
    return CurrencyRisk(long, short, groups, math.sqrt(max(variance, 0)))


def credit_risk(holdings: Iterable[Holding], regime: Regime) -> dict[str, float]:
    """Value x spread duration x spread rise, by rating class."""
    charges: dict[str, list[float]] = {rating: [] for rating in RATINGS}
    for holding in holdings:
        if not holding.is_debt:
            continue
        if holding.rating is None:
            raise InputError(f"{holding.place}, rating: is empty, and S5 needs it; write NR for an unrated bond")
        relative = regime["s5.relative"]
        years = _spread_years(holding)
        if relative and holding.lacks_spread:
            raise InputError(f"{holding.place}, spread: is empty, and S5 under {regime.name} needs it")
        rise = regime[f"s5.{holding.rating.lower()}"] + relative * max(holding.spread or 0.0, 0.0)
        charges[holding.rating].append(holding.value * years * rise)
    return {rating: math.fsum(rows) for rating, rows in charges.items()}


def _spread_years(bond: Holding) -> float:
    years = bond.spread_years
    if years is None:
        raise InputError(f"{bond.place}, duration: is empty, and S5 needs it")
    # A duration of 0 says that rates do not move the bond, or that its flows stand elsewhere. Spreads still do.
    if not years and bond.spread_duration is None and bond.value and bond.rating != "EU_GOV_AAA":
        raise InputError(
            f"{bond.place}, spread_duration: is empty and the duration is 0, so this bond would get no S5;"
            " enter its spread duration"
        )
    return years


def underwriting_risk(parts: UnderwritingParts) -> float:
    return parts.process + math.hypot(parts.trend, parts.deviation)


class UnderwritingCohort(NamedTuple):
    members: float
    provision: float
    c1: float
    c2: float
    c3: float
    c4: float


def cohort_parts(cohorts: Sequence[UnderwritingCohort]) -> UnderwritingParts:
    """Zijlmans (2016), with the user's own coefficients."""
    return UnderwritingParts(
        math.hypot(*((c.c1 / math.sqrt(c.members) + c.c2 / c.members) * c.provision for c in cohorts)),
        math.fsum(c.c3 * c.provision for c in cohorts),
        math.hypot(*(c.c4 / math.sqrt(c.members) * c.provision for c in cohorts)),
    )


class ActiveRisk(NamedTuple):
    listed_equity: float
    tracking_error: float  # the value-weighted mean
    costs: float
    total: float


def active_risk(holdings: Iterable[Holding], regime: Regime) -> ActiveRisk:
    listed = [holding for holding in holdings if holding.asset_class in LISTED_EQUITY]
    value, costs = value_of(listed), math.fsum(holding.costs for holding in listed)
    mean = math.fsum(holding.value * holding.tracking_error for holding in listed) / value if value else 0.0
    counts = regime["s10.applies"] and mean > regime["s10.threshold"] + THRESHOLD_SLACK
    return ActiveRisk(value, mean, costs, regime["s10.multiplier"] * mean * value + costs if counts else 0.0)
