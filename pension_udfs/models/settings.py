"""The internal model's risk factors, and what a user may set."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pension_udfs.models.esa import LEVEL
from pension_udfs.numerics import Floats
from pension_udfs.standard.risks import EQUITY_PARTS

INDICES = (*EQUITY_PARTS, "commodities", "currency_developed", "currency_emerging")
# These have no price of their own: one standard deviation costs their buffer over z.
BUFFER_FACTORS = ("credit", "active", "underwriting", "other")
PRICED = ("rate", "inflation", *INDICES)
FACTORS = (*PRICED, *BUFFER_FACTORS)


class Loading(NamedTuple):
    """How the nominal and real zero rates of one maturity follow the one-year rate (b) and inflation (c)."""

    years: float
    b: float
    c: float
    real_b: float
    real_c: float


@dataclass(frozen=True)
class Simulation:
    scenarios: int = 100_000
    seed: int = 1
    level: float = LEVEL
    degrees: float | None = None  # of freedom of Student-t returns; normal if None
    rate_gap: float = 0.0  # today's one-year rate less its long-run mean
    inflation_gap: float = 0.0
    gamma11: float = 1.0
    gamma12: float = 0.0
    gamma21: float = 0.0
    gamma22: float = 1.0
    option_rate: float = 0.0
    means: Mapping[str, float] = field(default_factory=dict)
    volatilities: Mapping[str, float] = field(default_factory=dict)
    correlations: Mapping[tuple[str, str], float] = field(default_factory=dict)
    loadings: tuple[Loading, ...] = ()
    lowest_rate: float = 0.02  # rates are at least as volatile as the standard model makes them at this level
    constant_from: float | None = None  # the maturity from which zero rates do not move
    rate_equity: float | None = None  # in place of the regime's correlation of S1 and S2
    indexed_share: float = 0.0  # of the liabilities, that follows inflation unconditionally
    volatility_scale: float = 1.0
    paths: int = 10_000  # of the projection over several years

    @property
    def persistence(self) -> Floats:
        """The VAR's matrix G: next year's (rate, inflation) is G times this year's, both less their means."""
        return np.array([[self.gamma11, self.gamma12], [self.gamma21, self.gamma22]], dtype=float)

    @property
    def has_var(self) -> bool:
        """Other gammas than 1, 0, 0, 1 set the loadings."""
        return bool((self.persistence != np.eye(2)).any())

    def expected_move(self, year: int) -> Floats:
        """Of the rate and inflation during a year, as their gaps close: (G - I) G^(year - 1) gaps."""
        gaps = np.linalg.matrix_power(self.persistence, year - 1) @ (self.rate_gap, self.inflation_gap)
        move: Floats = self.persistence @ gaps - gaps
        return move
