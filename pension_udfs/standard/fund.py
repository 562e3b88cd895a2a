"""A fund, as the standard model needs it: investments, and overlays on them."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from pension_udfs.liabilities.curve import NO_FLOWS, Curve, Flows
from pension_udfs.liabilities.longevity import UnderwritingParts
from pension_udfs.regimes import Regime
from pension_udfs.standard.minimum import MinimumInputs
from pension_udfs.standard.status import Standing
from pension_udfs.steering.choices import Choices

TEN_RISKS = tuple(f"s{number}" for number in range(1, 11))
# Unlisted property stands apart from S2 under sa2006, and is 0 otherwise.
RISKS = (*TEN_RISKS, "property")
RISK_NAMES = {
    "s1": ("S1 Interest rates", "renterisico"),
    "s2": ("S2 Equity and property", "zakelijke waarden"),
    "s3": ("S3 Currency", "valutarisico"),
    "s4": ("S4 Commodities", "grondstoffenrisico"),
    "s5": ("S5 Credit", "kredietrisico"),
    "s6": ("S6 Underwriting", "verzekeringstechnisch risico"),
    "s7": ("S7 Liquidity", "liquiditeitsrisico"),
    "s8": ("S8 Concentration", "concentratierisico"),
    "s9": ("S9 Operational", "operationeel risico"),
    "s10": ("S10 Active management", "actief beheer"),
    "property": ("Property as a separate risk", "sa2006"),
}
LISTED_EQUITY = ("equity_developed", "equity_emerging")
EQUITY = (*LISTED_EQUITY, "equity_unlisted")
PROPERTY = ("real_estate", "real_estate_listed")
BONDS = ("bonds", "bonds_inflation_linked")
MAY_BE_NEGATIVE = ("cash", "derivatives")
ASSET_CLASSES = (*EQUITY, *PROPERTY, "commodities", *BONDS, *MAY_BE_NEGATIVE)
RATINGS = ("EU_GOV_AAA", "AAA", "AA", "A", "BBB", "BB")
HOME_CURRENCY = "EUR"
# ISO 4217 codes, and CNH. A mistyped code would otherwise count as an emerging currency.
CURRENCIES = tuple(
    re.findall(
        r"\w+",
        "EUR USD JPY GBP CHF CAD AUD NZD SEK NOK DKK HKD SGD ILS AED ARS AZN BDT BGN BHD BRL BWP CLP CNH CNY COP CRC"
        " CZK DOP EGP GEL GHS HUF IDR INR ISK JMD JOD KES KRW KWD KZT LKR MAD MUR MXN MYR NAD NGN OMR PEN PHP PKR PLN"
        " PYG QAR RON RSD RUB SAR THB TND TRY TWD TZS UAH UGX UYU UZS VND XOF ZAR ZMW",
    )
)
CURRENCY_BASKETS = ("OTHER", "OTHERS", "OVERIG", "OVERIGE")  # each counts as one currency
FORWARD = "currency"
UNDERLYINGS = (*EQUITY, *PROPERTY, "commodities", FORWARD)
HEDGE_BASES = ("liabilities", "funding ratio")
# These take the holdings, or else amounts of their own.
MARKET_RISKS = ("s1", "s2", "s3", "s4", "s5", "s10")
SOURCES = {"given": "given amount", "amounts": "own amounts", "holdings": "holdings", "none": "none"}


class Holding(NamedTuple):
    """An investment owns its duration or its cash flows. A derivative owns an `exposure` to its `underlying`."""

    asset_class: str
    value: float
    currency: str = HOME_CURRENCY
    hedge: float = 0.0
    market: str | None = None
    rating: str | None = None
    duration: float | None = None
    spread_duration: float | None = None
    spread: float | None = None
    leverage: float = 0.0
    tracking_error: float = 0.0
    costs: float = 0.0
    name: str = ""
    place: str = "holdings"
    modified_duration: float | None = None
    underlying: str | None = None
    exposure: float | None = None
    flows: Flows = NO_FLOWS
    real_flows: Flows = NO_FLOWS

    @property
    def is_debt(self) -> bool:
        return self.asset_class in BONDS or bool(self.duration or self.modified_duration or self.spread_duration)

    @property
    def has_flows(self) -> bool:
        return bool(self.flows or self.real_flows)

    @property
    def stated_duration(self) -> float | None:
        """The duration, or else the modified one."""
        return self.duration if self.duration or self.modified_duration is None else self.modified_duration

    @property
    def spread_years(self) -> float | None:
        return self.stated_duration if self.spread_duration is None else self.spread_duration

    @property
    def lacks_spread(self) -> bool:
        """AAA European sovereigns need none: spreads are measured against them."""
        return self.is_debt and self.spread is None and self.rating != "EU_GOV_AAA"

    @property
    def is_currency_overlay(self) -> bool:
        return self.currency != HOME_CURRENCY and (self.asset_class == "derivatives" or self.value < 0)

    @property
    def open_currency(self) -> float:
        """What follows its currency. Of a future that is only the market value."""
        exposed = self.exposure if self.underlying == FORWARD and self.exposure is not None else self.value
        return exposed * (1 - self.hedge)

    def scaled(self, factor: float) -> "Holding":
        return self._replace(
            value=self.value * factor,
            costs=self.costs * factor,
            exposure=self.exposure and self.exposure * factor,
            flows=self.flows.times(factor),
            real_flows=self.real_flows.times(factor),
        )


def value_of(holdings: Iterable[Holding], classes: tuple[str, ...] = ASSET_CLASSES) -> float:
    return math.fsum(holding.value for holding in holdings if holding.asset_class in classes)


def futures_on(holdings: Iterable[Holding], classes: tuple[str, ...]) -> float:
    """The exposure of futures and total return swaps, long less short."""
    return math.fsum(holding.exposure or 0.0 for holding in holdings if holding.underlying in classes)


class Swap(NamedTuple):
    """Receives the fixed rate once a year if the notional is positive, and pays it if negative."""

    notional: float
    fixed_rate: float
    years: int


class Amounts(NamedTuple):
    """What one risk takes in place of the holdings. Both mixes are amounts out of today's assets."""

    actual: tuple[Holding, ...]
    strategic: tuple[Holding, ...] | None = None


_NO_MINIMUM_INPUTS, _NO_CHOICES = MinimumInputs(), Choices()


@dataclass(frozen=True)
class Fund:
    regime: Regime
    holdings: tuple[Holding, ...] = ()
    amounts: Mapping[str, Amounts] = field(default_factory=dict)  # by risk
    total_assets: float | None = None  # the sum of the holdings unless given
    curve: Curve | None = None
    liabilities: Flows = NO_FLOWS
    liability_duration: float | None = None  # with the provisions, it stands in for the liabilities' flows
    # Flows that no holding owns. They act as swaps do.
    asset_flows: Flows = NO_FLOWS
    real_flows: Flows = NO_FLOWS
    swaps: tuple[Swap, ...] = ()
    asset_curve: Curve | None = None
    rate_hedge: float | None = None
    hedge_basis: str = HEDGE_BASES[0]
    provisions: float | None = None  # the present value of the liabilities unless given
    given: Mapping[str, float] = field(default_factory=dict)
    given_scenario: str = "down"
    underwriting: UnderwritingParts | None = None
    add_on: float = 0.0
    strategic_mix: Mapping[str, float] = field(default_factory=dict)
    strategic_rate_hedge: float | None = None
    minimum: MinimumInputs = _NO_MINIMUM_INPUTS
    month_ends: tuple[float, ...] = ()
    assessments_below: int = 0
    choices: Choices = _NO_CHOICES

    @property
    def standing(self) -> Standing:
        choices = self.choices
        return Standing(
            choices.fund_type, self.assessments_below, self.minimum.investment_risk, choices.conversion_ratio
        )

    @property
    def calculates_s1(self) -> bool:
        """Once the members bear the investment risk, their provisions move with their assets."""
        return "s1" not in self.given and not (self.standing.passes_on_returns and self.source("s1") == "none")

    @property
    def assets(self) -> float:
        return value_of(self.holdings) if self.total_assets is None else self.total_assets

    def positions(self, risk: str) -> tuple[Holding, ...]:
        return self.amounts[risk].actual if risk in self.amounts else self.holdings

    def exposure_to(self, classes: tuple[str, ...]) -> float:
        """To classes of S2, or to commodities: with futures, before debt, and 0 if net short."""
        positions = self.positions("s4" if "commodities" in classes else "s2")
        return max(value_of(positions, classes) + futures_on(positions, classes), 0.0)

    def source(self, risk: str) -> str:
        """Where a risk's buffer comes from: a key of SOURCES."""
        risk = "s2" if risk == "property" else risk
        if risk in self.given:
            return "given"
        if risk not in MARKET_RISKS:
            return "amounts" if risk == "s6" and self.underwriting else "none"
        has_own = risk in self.amounts or (risk == "s1" and self.rate_hedge is not None)
        return "amounts" if has_own else "holdings" if self.holdings else "none"
