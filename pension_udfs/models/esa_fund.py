"""The ESA for a fund of the standard model, with the paper's further risks.

Each risk gets the volatility at which its own ESA buffer equals the standard model's. Buffers are taken in
equilibrium and over the equilibrium assets, so with zero means and z = 2 the ESA gives the standard model's
required ratio for the actual mix. Another z changes how much is covered, and not the volatilities.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.models import esa
from pension_udfs.models.options import VOLATILITY_SHOCK, Option, loss_grid
from pension_udfs.numerics import Floats, check_correlations
from pension_udfs.standard import rates
from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.fund import EQUITY, RISKS, Fund, value_of
from pension_udfs.standard.risks import MARKETS

INFLATION_SHOCK = 0.30
MICRO_LONGEVITY = 0.003
SLOPE_YEARS = 30  # the slope runs from the shortest rate to this one
CORRELATED = (("s1", "s2"), ("s1", "s5"), ("s2", "s5"))


@dataclass(frozen=True)
class EsaSettings:
    z: float = esa.DEFAULT_Z
    level: float = esa.LEVEL
    members: float | None = None
    micro_longevity: float = MICRO_LONGEVITY
    macro_longevity: float = 0.0
    expected_inflation: float = 0.0
    inflation_shock: float = INFLATION_SHOCK
    indexed_share: float = 0.0
    volatility_shock: float = VOLATILITY_SHOCK
    option_rate: float = 0.0
    slope_shock: float = 0.0
    means: Mapping[str, float] = field(default_factory=dict)
    volatilities: Mapping[str, float] = field(default_factory=dict)
    correlations: Mapping[tuple[str, str], float] = field(default_factory=dict)


class Risk(NamedTuple):
    exposure: float
    mean: float
    volatility: float


class FundEsa(NamedTuple):
    risks: Mapping[str, Risk]
    returns: esa.Returns
    assets: float  # in equilibrium
    inflation_addition: float
    options_addition: float
    delta_exposure: float  # of the options, at today's assets


def inflation_loss(fund: Fund, rise: float, expected: float, indexed_share: float, scale: float = 1.0) -> float:
    """The worse of the two rate scenarios with `rise` in expected inflation passed into nominal rates.

    Inflation-linked assets grow as fast as their discount rate rises, so they move as in S1 alone.
    """
    flows = rates.liability_payments(fund)
    # growth = 1 + indexed share x ((1 + rise / (1 + expected))^t - 1)
    extra_indexation = (1 + rise / (1 + expected)) ** flows.years - 1
    indexed_flows = Flows(flows.years, flows.amounts * (1 + indexed_share * extra_indexation))
    nominal = rates.rate_risk(fund, shift=rise)
    curve, _ = rates.curves(fund)
    indexed = rates.revalue(curve, indexed_flows, fund.regime, shift=rise)
    # The loss counts from today's value, which is without the extra indexation.
    liabilities = indexed._replace(base=nominal.liabilities.base)
    loss, _ = nominal._replace(liabilities=liabilities).binding(scale)
    return loss


def slope_loss(fund: Fund, shock: float, scale: float = 1.0) -> float:
    """The loss, to first order, if the curve steepens or flattens by `shock`, whichever hurts.

    The rate at t moves by shock x (min(t, 30) / 30 - pivot). The pivot is such that the liabilities keep their value,
    since S1 covers the level; what remains is a hedge at other maturities than the liabilities'.
    A hedge ratio does not say where it lies on the curve, and gives 0.
    """
    if fund.rate_hedge is not None:
        return 0.0
    curve, asset_curve = rates.curves(fund)
    owed_level, owed_slope = _sensitivities(rates.liability_payments(fund), curve)
    bonds, overlay = rates.bond_payments(fund.positions("s1"), asset_curve), rates.overlay_payments(fund)
    held = (bonds.nominal + bonds.real).times(scale) + overlay.nominal + overlay.real
    held_level, held_slope = _sensitivities(held, asset_curve)
    pivot = owed_slope / owed_level if owed_level else 0.0
    return shock * abs(held_slope - pivot * held_level)


def _sensitivities(flows: Flows, curve: Curve) -> tuple[float, float]:
    """The loss per unit rise of all rates, and per unit rise of the slope."""
    per_rate = flows.amounts * flows.years * (1 + curve.at(flows.years)) ** (-flows.years - 1)
    return float(per_rate.sum()), float(per_rate @ np.minimum(flows.years / SLOPE_YEARS, 1))


def fund_esa(assessment: Assessment, settings: EsaSettings, options: Sequence[Option]) -> FundEsa:
    assets = assessment.fund.assets * assessment.equilibrium.scale
    inflation = _inflation_addition(assessment, settings)
    on_options = _options_addition(assessment, settings, options)
    buffers = dict(assessment.equilibrium.buffers)
    buffers["s1"] += inflation
    buffers["s2"] += on_options
    risks = _standard_risks(assessment, settings, buffers, assets) | _further_risks(assessment, settings, assets)
    exposures, means, volatilities = np.array(list(risks.values())).T
    returns = esa.Returns.of(exposures, means, volatilities, _correlations(assessment, settings, len(risks)))
    delta = math.fsum(option.delta_exposure(settings.option_rate) for option in options)
    return FundEsa(risks, returns, assets, inflation, on_options, delta)


def _inflation_addition(assessment: Assessment, settings: EsaSettings) -> float:
    """What the worse case with higher expected inflation loses beyond S1."""
    if not (assessment.exposure.rates and settings.expected_inflation):
        return 0.0
    position, expected = assessment.equilibrium, settings.expected_inflation
    rise = settings.inflation_shock * expected
    loss = inflation_loss(assessment.fund, rise, expected, settings.indexed_share, position.scale)
    return max(loss - position.buffers["s1"], 0.0)


def _options_addition(assessment: Assessment, settings: EsaSettings, options: Sequence[Option]) -> float:
    """The grid's worst loss less that on the shares alone. It can take S2 to 0, and no lower."""
    equity = assessment.exposure.equity_exposures["developed"]
    shock = assessment.fund.regime["s2.developed"]
    worst = float(loss_grid(equity, options, shock, settings.volatility_shock, settings.option_rate).max())
    position = assessment.equilibrium
    return max(position.scale * (worst - equity * shock), -position.buffers["s2"])


def _standard_risks(
    assessment: Assessment, settings: EsaSettings, buffers: Mapping[str, float], assets: float
) -> dict[str, Risk]:
    """volatility = (shock + mean) / 2, with the shock the buffer over the amount exposed."""
    held, risks = _holdings_exposed(assessment), {}
    owed = assessment.exposure.provisions / assets
    for risk in RISKS:
        exposure = held[risk] / assessment.fund.assets if risk in held else owed
        if exposure <= 0:
            # A buffer without a position behind it falls on all of the assets.
            exposure = 1.0 if buffers[risk] > 0 else 0.0
        mean, implied = settings.means.get(risk, 0.0), 0.0
        if exposure:
            shock = buffers[risk] / assets / exposure
            implied = (shock + mean) / esa.DEFAULT_Z
        risks[risk] = Risk(exposure, mean, settings.volatilities.get(risk, implied))
    return risks


def _further_risks(assessment: Assessment, settings: EsaSettings, assets: float) -> dict[str, Risk]:
    fund, position = assessment.fund, assessment.equilibrium
    owed = assessment.exposure.provisions / assets
    micro = settings.micro_longevity / math.sqrt(settings.members) if settings.members else 0.0
    slope = slope_loss(fund, settings.slope_shock, position.scale) if assessment.exposure.rates else 0.0
    return {
        "micro_longevity": Risk(owed, 0.0, micro / esa.DEFAULT_Z),
        "macro_longevity": Risk(owed, 0.0, settings.macro_longevity),
        "add_on": Risk(1.0, -(fund.add_on + position.turn) / assets, 0.0),
        "slope": Risk(1.0, 0.0, slope / assets / esa.DEFAULT_Z),
    }


def _correlations(assessment: Assessment, settings: EsaSettings, size: int) -> Floats:
    matrix, legal = np.eye(size), assessment.fund.regime.correlations(assessment.equilibrium.scenario)
    for pair, default in zip(CORRELATED, legal, strict=True):
        row, column = map(RISKS.index, pair)
        matrix[row, column] = matrix[column, row] = settings.correlations.get(pair, default)
    check_correlations(matrix, "ESA, correlations")
    return matrix


def _holdings_exposed(assessment: Assessment) -> dict[str, float]:
    exposure, fund = assessment.exposure, assessment.fund
    unlisted_property = fund.exposure_to(("real_estate",))
    separate = unlisted_property * fund.regime["s2.property_separate"]
    equity_and_property = fund.exposure_to(EQUITY) + fund.exposure_to(("real_estate_listed",)) + unlisted_property
    return {
        "s2": equity_and_property - separate,
        "s3": sum(exposure.currency.exposure(market) for market in MARKETS),
        "s4": fund.exposure_to(("commodities",)),
        "s5": value_of(holding for holding in fund.positions("s5") if holding.is_debt),
        "s10": exposure.active.listed_equity,
        "property": separate,
    }
