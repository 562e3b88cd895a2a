"""The internal model's risk factors, and the parameters that the standard model implies for them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pension_udfs.errors import InputError
from pension_udfs.liabilities.curve import Flows
from pension_udfs.models.esa import DEFAULT_Z, LEVEL
from pension_udfs.numerics import Floats, check_correlations
from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.fund import Fund
from pension_udfs.standard.rates import liability_payments
from pension_udfs.standard.risks import EQUITY_PARTS, MARKETS

INDICES = (*EQUITY_PARTS, "commodities", "currency_developed", "currency_emerging")
# These have no price of their own: one standard deviation costs their buffer over z.
BUFFER_FACTORS = ("credit", "active", "underwriting", "other")
FACTORS = ("rate", "inflation", *INDICES, *BUFFER_FACTORS)
PRICED = ("rate", "inflation", *INDICES)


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


class Calibration(NamedTuple):
    means: Floats
    volatilities: Floats
    correlations: Floats


def loadings(fund: Fund, settings: Simulation, years: Floats, real: bool) -> tuple[Floats, Floats]:
    """b and c by maturity. Unless given, b_n = (1 - f_n) / (1 - f_1) and c_n = 0 (Nijman 2005)."""
    if settings.loadings:
        table = np.array(sorted(settings.loadings)).T
        return np.interp(years, table[0], table[3 if real else 1]), np.interp(years, table[0], table[4 if real else 2])
    first = 1 - fund.regime["s1.down.1"]
    if not first:
        raise InputError("regime: s1.down.1 is 1, which implies no curve model; give the loadings")
    return (1 - fund.regime.factors("real_down" if real else "down", years)) / first, np.zeros_like(years)


def calibrate(assessment: Assessment, settings: Simulation) -> Calibration:
    """Volatilities are (shock + mean) / z, so that z deviations below the mean is the standard model's shock."""
    means = dict.fromkeys(FACTORS, 0.0) | dict(settings.means)
    means["rate"] = (settings.gamma11 - 1) * settings.rate_gap + settings.gamma12 * settings.inflation_gap
    means["inflation"] = settings.gamma21 * settings.rate_gap + (settings.gamma22 - 1) * settings.inflation_gap
    shocks = _shocks(assessment)
    implied = dict.fromkeys(BUFFER_FACTORS, 1.0) | {"rate": _rate_volatility(assessment, settings), "inflation": 0.0}
    implied |= {index: max(shocks[index] + means[index], 0.0) / DEFAULT_Z for index in INDICES}
    volatilities = implied | dict(settings.volatilities)
    matrix = _implied_correlations(assessment)
    for (a, b), correlation in settings.correlations.items():
        matrix[FACTORS.index(a), FACTORS.index(b)] = matrix[FACTORS.index(b), FACTORS.index(a)] = correlation
    check_correlations(matrix, "internal model, correlations (those entered, with the implied ones for the rest)")
    return Calibration(np.array([means[f] for f in FACTORS]), np.array([volatilities[f] for f in FACTORS]), matrix)


def index_exposures(assessment: Assessment) -> dict[str, float]:
    exposure = assessment.exposure
    return {
        **exposure.equity_exposures,
        "commodities": exposure.fund.exposure_to(("commodities",)),
        **{f"currency_{market}": exposure.currency.exposure(market) for market in MARKETS},
    }


def _shocks(assessment: Assessment) -> dict[str, float]:
    """An unpublished shock is 0 here only where nothing depends on it: the assessment has refused it otherwise."""
    regime, currency = assessment.fund.regime, assessment.exposure.currency
    shocks = {part: regime.values.get(f"s2.{part}", 0.0) for part in EQUITY_PARTS}
    shocks["commodities"] = regime.values.get("s4.commodities", 0.0)
    for market in MARKETS:
        held = currency.exposure(market)
        shocks[f"currency_{market}"] = currency.groups[market] / held if held else regime[f"s3.{market}"]
    return shocks


def _rate_volatility(assessment: Assessment, settings: Simulation) -> float:
    """z deviations move the liabilities as falling rates do, to first order. On a flat curve: (1 - f_1) r / z."""
    fund = assessment.fund
    if not (assessment.exposure.rates and fund.curve):
        return 0.0
    payments = liability_payments(fund)
    years, rates = payments.years, fund.curve.at(payments.years)

    def sensitivity(moves: Floats) -> float:
        return Flows(years, payments.amounts * years * moves / (1 + rates)).value_at(rates)

    unit = sensitivity(loadings(fund, settings, years, real=False)[0])
    return abs(sensitivity((1 - fund.regime.factors("down", years)) * rates) / unit) / DEFAULT_Z if unit else 0.0


def _implied_correlations(assessment: Assessment) -> Floats:
    """The law correlates S2 as a whole, so each class takes part by its own correlation with the fund's S2."""
    regime, equity, scenario = assessment.fund.regime, assessment.exposure.equity, assessment.equilibrium.scenario
    rho12, rho15, rho25 = regime.correlations(scenario)
    falling_hurts = 1 if scenario == "down" else -1
    inside = [FACTORS.index(part) for part in EQUITY_PARTS[: 3 if regime["s2.property_separate"] else 4]]
    within = np.full((len(inside), len(inside)), regime["s2.correlation"])
    np.fill_diagonal(within, 1)
    parts = np.array(list(equity.parts.values())) if equity and equity.total else np.eye(len(inside))[0]
    with_s2 = within @ parts / math.sqrt(parts @ within @ parts)

    matrix = np.eye(len(FACTORS))
    rate, credit = FACTORS.index("rate"), FACTORS.index("credit")
    developed, emerging = (FACTORS.index(f"currency_{market}") for market in MARKETS)
    matrix[np.ix_(inside, inside)] = within
    matrix[rate, inside] = matrix[inside, rate] = falling_hurts * rho12 * with_s2
    matrix[credit, inside] = matrix[inside, credit] = rho25 * with_s2
    matrix[rate, credit] = matrix[credit, rate] = falling_hurts * rho15
    matrix[developed, emerging] = matrix[emerging, developed] = regime["s3.correlation_between"]
    # A factor that cannot touch this fund must not stand in the way of the correlations that a user enters.
    for factor in _idle_factors(assessment):
        index = FACTORS.index(factor)
        matrix[index] = matrix[:, index] = np.eye(len(FACTORS))[index]
    return matrix


def _idle_factors(assessment: Assessment) -> list[str]:
    buffers = assessment.actual.buffers
    used = index_exposures(assessment) | {
        "credit": buffers["s5"],
        "rate": buffers["s1"] or assessment.exposure.rates is not None,
    }
    # These also drive options and given amounts.
    return [factor for factor, size in used.items() if not size and factor not in ("developed", "currency_developed")]
