"""The ESA for a fund of the standard model, with the paper's further risks.

Each risk gets the volatility at which its own ESA buffer equals the standard model's. Buffers are taken in
equilibrium and over the equilibrium assets, so with zero means the ESA gives the legal required ratio.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pension_udfs.liabilities.curve import Flows
from pension_udfs.models import esa
from pension_udfs.models.options import VOLATILITY_SHOCK, Option, loss_grid
from pension_udfs.numerics import check_correlations
from pension_udfs.standard import rates
from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.fund import EQUITY, RISKS, Fund, value_of
from pension_udfs.standard.risks import MARKETS

INFLATION_SHOCK = 0.30
MICRO_LONGEVITY = 0.003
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


def inflation_loss(fund: Fund, rise: float, expected: float, indexed_share: float, scale: float = 1.0) -> float:
    """The worse of the two rate scenarios with `rise` in expected inflation passed into nominal rates.

    Inflation-linked assets grow as fast as their discount rate rises, so they move as in S1 alone.
    """
    flows = rates.liability_payments(fund)
    growth = 1 + indexed_share * ((1 + rise / (1 + expected)) ** flows.years - 1)
    nominal = rates.rate_risk(fund, shift=rise)
    owed = rates.revalue(rates.curves(fund)[0], Flows(flows.years, flows.amounts * growth), fund.regime, shift=rise)
    return nominal._replace(liabilities=owed._replace(base=nominal.liabilities.base)).binding(scale)[0]


def fund_esa(assessment: Assessment, settings: EsaSettings, options: Sequence[Option]) -> FundEsa:
    fund, position, provisions = assessment.fund, assessment.equilibrium, assessment.exposure.provisions
    assets = fund.assets * position.scale
    buffers = dict(position.buffers)
    inflation = 0.0
    if assessment.exposure.rates and settings.expected_inflation:
        rise = settings.inflation_shock * settings.expected_inflation
        loss = inflation_loss(fund, rise, settings.expected_inflation, settings.indexed_share, position.scale)
        inflation = max(loss - buffers["s1"], 0.0)
    equity, shock = assessment.exposure.equity_exposures["developed"], fund.regime["s2.developed"]
    worst = float(loss_grid(equity, options, shock, settings.volatility_shock, settings.option_rate).max())
    on_options = max(position.scale * (worst - equity * shock), -buffers["s2"])
    buffers["s1"] += inflation
    buffers["s2"] += on_options

    held, owed = _holdings_exposed(assessment), provisions / assets
    risks = {}
    for risk in RISKS:
        exposure = held[risk] / fund.assets if risk in held else owed
        if exposure <= 0:
            exposure = float(buffers[risk] > 0)
        mean = settings.means.get(risk, 0.0)
        implied = (buffers[risk] / assets / exposure + mean) / settings.z if exposure else 0.0
        risks[risk] = Risk(exposure, mean, settings.volatilities.get(risk, implied))
    micro = settings.micro_longevity / math.sqrt(settings.members) if settings.members else 0.0
    risks["micro_longevity"] = Risk(owed, 0.0, micro / settings.z)
    risks["macro_longevity"] = Risk(owed, 0.0, settings.macro_longevity)
    risks["add_on"] = Risk(1.0, -(fund.add_on + position.turn) / assets, 0.0)

    correlations = np.eye(len(risks))
    for (a, b), legal in zip(CORRELATED, fund.regime.correlations(position.scenario), strict=True):
        i, j = RISKS.index(a), RISKS.index(b)
        correlations[i, j] = correlations[j, i] = settings.correlations.get((a, b), legal)
    check_correlations(correlations, "ESA, correlations")
    exposures, means, volatilities = np.array(list(risks.values())).T
    return FundEsa(risks, esa.Returns.of(exposures, means, volatilities, correlations), assets, inflation, on_options)


def _holdings_exposed(assessment: Assessment) -> dict[str, float]:
    exposure, fund = assessment.exposure, assessment.fund
    unlisted_property = fund.exposure_to(("real_estate",))
    separate = unlisted_property * fund.regime["s2.property_separate"]
    return {
        "s2": fund.exposure_to(EQUITY) + fund.exposure_to(("real_estate_listed",)) + unlisted_property - separate,
        "s3": sum(exposure.currency.exposure(market) for market in MARKETS),
        "s4": fund.exposure_to(("commodities",)),
        "s5": value_of(holding for holding in fund.positions("s5") if holding.is_debt),
        "s10": exposure.active.listed_equity,
        "property": separate,
    }
