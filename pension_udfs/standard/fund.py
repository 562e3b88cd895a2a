"""A fund, as the standard model needs it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from pension_udfs.liabilities.curve import NO_FLOWS, Curve, Flows
from pension_udfs.liabilities.longevity import UnderwritingParts
from pension_udfs.regimes import Regime
from pension_udfs.standard.minimum import MinimumInputs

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


class Holding(NamedTuple):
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

    @property
    def is_debt(self) -> bool:
        return self.asset_class in BONDS or bool(self.duration or self.spread_duration)

    @property
    def spread_years(self) -> float | None:
        return self.duration if self.spread_duration is None else self.spread_duration

    @property
    def lacks_spread(self) -> bool:
        """AAA European sovereigns need none: spreads are measured against them."""
        return self.is_debt and self.spread is None and self.rating != "EU_GOV_AAA"

    def scaled(self, factor: float) -> "Holding":
        return self._replace(value=self.value * factor, costs=self.costs * factor)


def value_of(holdings: Iterable[Holding], classes: tuple[str, ...] = ASSET_CLASSES) -> float:
    return math.fsum(holding.value for holding in holdings if holding.asset_class in classes)


class Swap(NamedTuple):
    """Receives the fixed rate once a year if the notional is positive, and pays it if negative."""

    notional: float
    fixed_rate: float
    years: int


@dataclass(frozen=True)
class Fund:
    regime: Regime
    holdings: tuple[Holding, ...] = ()
    curve: Curve | None = None
    liabilities: Flows = NO_FLOWS
    asset_flows: Flows = NO_FLOWS
    real_flows: Flows = NO_FLOWS
    swaps: tuple[Swap, ...] = ()
    asset_curve: Curve | None = None
    rate_hedge: float | None = None
    provisions: float | None = None  # the present value of the liabilities unless given
    given: Mapping[str, float] = field(default_factory=dict)
    given_scenario: str = "down"
    underwriting: UnderwritingParts | None = None
    add_on: float = 0.0
    strategic_mix: Mapping[str, float] = field(default_factory=dict)
    strategic_rate_hedge: float | None = None
    minimum: MinimumInputs = field(default_factory=MinimumInputs)
    month_ends: tuple[float, ...] = ()
    assessments_below: int = 0

    @property
    def assets(self) -> float:
        return value_of(self.holdings)
