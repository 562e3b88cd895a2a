"""The parameters that the standard model implies for the internal model's factors."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pension_udfs.liabilities.curve import Curve
from pension_udfs.models.esa import DEFAULT_Z
from pension_udfs.models.settings import BUFFER_FACTORS, FACTORS, INDICES, Simulation
from pension_udfs.models.term_structure import stated_loadings
from pension_udfs.numerics import Floats, check_correlations
from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.fund import Fund
from pension_udfs.standard.rates import curves, liability_payments, rate_risk
from pension_udfs.standard.risks import EQUITY_PARTS, MARKETS

# They also drive options and given amounts.
_NEVER_IDLE = ("developed", "currency_developed")


class Calibration(NamedTuple):
    means: Floats
    volatilities: Floats
    correlations: Floats


class RateVolatility(NamedTuple):
    """Of the one-year rate."""

    implied: float  # by the standard model, on today's curve
    floor: float  # the same on a flat curve at the lowest rate


def calibrate(assessment: Assessment, settings: Simulation) -> Calibration:
    """Volatilities are (shock + mean) / z, so that z deviations below the mean is the standard model's shock."""
    means = dict.fromkeys(FACTORS, 0.0) | dict(settings.means)
    means["rate"], means["inflation"] = settings.expected_move(1)
    shocks, of_rate = _shocks(assessment), rate_volatility(assessment, settings)
    volatilities = {
        "rate": max(of_rate),
        "inflation": 0.0,
        **{index: max(shocks[index] + means[index], 0.0) / DEFAULT_Z for index in INDICES},
        **dict.fromkeys(BUFFER_FACTORS, 1.0),
        **settings.volatilities,
    }
    matrix = _implied_correlations(assessment, settings, harmful_scenario(assessment, settings, of_rate))
    for (first, second), correlation in settings.correlations.items():
        _set(matrix, first, second, correlation)
    check_correlations(matrix, "internal model, correlations (those entered, with the implied ones for the rest)")
    return Calibration(
        means=np.array([means[factor] for factor in FACTORS]),
        volatilities=np.array([volatilities[factor] for factor in FACTORS]),
        correlations=matrix,
    )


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


def liability_sensitivity(fund: Fund) -> tuple[Floats, Floats, Floats]:
    """For each payment: its maturity, its zero rate, and what its value gains per unit fall of that rate."""
    payments = liability_payments(fund)
    years, rates = payments.years, curves(fund)[0].at(payments.years)
    # -d/dr of CF (1 + r)^-t = CF t (1 + r)^(-t - 1)
    gain_per_fall = payments.amounts * years * (1 + rates) ** (-years - 1)
    return years, rates, gain_per_fall


def rate_volatility(assessment: Assessment, settings: Simulation) -> RateVolatility:
    """z deviations move the liabilities as falling rates do, to first order. On a flat curve: (1 - f_1) r / z.

    Mean reversion and a constant long rate leave it as it is, so they calm the long rates.
    """
    fund = assessment.fund
    if not (assessment.exposure.rates and fund.curve):
        return RateVolatility(0.0, 0.0)
    years, rates, gain_per_fall = liability_sensitivity(fund)
    # volatility = sum of g (1 - f) r / (z x sum of g b), over the payments' gains g, factors f, rates r and loadings b
    rate_loadings, _ = stated_loadings(fund.regime, settings, years, real=False)
    gain_per_short_fall = float(gain_per_fall @ rate_loadings)
    if not gain_per_short_fall:
        return RateVolatility(0.0, 0.0)
    relative_falls = 1 - fund.regime.factors("down", years)
    weights = gain_per_fall * relative_falls / gain_per_short_fall / DEFAULT_Z
    return RateVolatility(implied=abs(float(weights @ rates)), floor=abs(float(weights.sum())) * settings.lowest_rate)


def harmful_scenario(assessment: Assessment, settings: Simulation, volatility: RateVolatility) -> str:
    """The way of rates that hurts. Near zero the law's scenarios hardly move rates, or move them the other way."""
    if volatility.implied >= volatility.floor:
        return assessment.equilibrium.scenario
    flat = Curve(np.ones(1), np.array([settings.lowest_rate]))
    on_flat_curve = rate_risk(replace(assessment.fund, curve=flat, asset_curve=None))
    _, scenario = on_flat_curve.binding(assessment.equilibrium.scale)
    return scenario


def _set(matrix: Floats, first: str, second: str, correlation: float) -> None:
    row, column = FACTORS.index(first), FACTORS.index(second)
    matrix[row, column] = matrix[column, row] = correlation


def _implied_correlations(assessment: Assessment, settings: Simulation, scenario: str) -> Floats:
    """The law correlates S2 as a whole, so each class takes part by its own correlation with the fund's S2."""
    regime = assessment.fund.regime
    rho12, rho15, rho25 = regime.correlations(scenario)
    if settings.rate_equity is not None:
        rho12 = settings.rate_equity
    falling_hurts = 1 if scenario == "down" else -1
    matrix, with_s2 = np.eye(len(FACTORS)), _correlations_with_s2(assessment)
    for part, share in with_s2.items():
        for other in with_s2.keys() - {part}:
            _set(matrix, part, other, regime["s2.correlation"])
        _set(matrix, part, "rate", falling_hurts * rho12 * share)
        _set(matrix, part, "credit", rho25 * share)
    _set(matrix, "rate", "credit", falling_hurts * rho15)
    _set(matrix, "currency_developed", "currency_emerging", regime["s3.correlation_between"])
    # A factor that cannot touch this fund must not stand in the way of the correlations that a user enters.
    for factor in _idle_factors(assessment):
        for other in FACTORS:
            _set(matrix, factor, other, 1.0 if factor == other else 0.0)
    return matrix


def _correlations_with_s2(assessment: Assessment) -> dict[str, float]:
    """(C s)_i / sqrt(s'C s), for the buffers s of the classes within S2."""
    regime, equity = assessment.fund.regime, assessment.exposure.equity
    inside = EQUITY_PARTS[:-1] if regime["s2.property_separate"] else EQUITY_PARTS
    within = np.full((len(inside), len(inside)), regime["s2.correlation"])
    np.fill_diagonal(within, 1)
    all_in_first_class = np.eye(len(inside))[0]
    buffers = np.array(list(equity.parts.values())) if equity and equity.total else all_in_first_class
    total = math.sqrt(buffers @ within @ buffers)
    return dict(zip(inside, within @ buffers / total, strict=True))


def _idle_factors(assessment: Assessment) -> list[str]:
    buffers = assessment.actual.buffers
    used = index_exposures(assessment) | {
        "credit": buffers["s5"],
        "rate": buffers["s1"] or assessment.exposure.rates is not None,
    }
    return [factor for factor, size in used.items() if not size and factor not in _NEVER_IDLE]
