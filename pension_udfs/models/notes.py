"""What a reader of the internal model's results must know: settings that do nothing, or not what their name says."""

import math
from collections.abc import Iterator
from dataclasses import replace
from statistics import NormalDist

from pension_udfs.models.calibration import harmful_scenario, liability_sensitivity, rate_volatility
from pension_udfs.models.revaluation import risk_of
from pension_udfs.models.settings import INDICES, Simulation
from pension_udfs.models.term_structure import loadings, stated_loadings
from pension_udfs.standard.assessment import Assessment
from pension_udfs.standard.fund import Fund

_OF_RATES = ("gamma11", "gamma12", "gamma21", "gamma22", "rate_gap", "inflation_gap", "loadings", "constant_from")
_NOTABLE = 1.01  # a factor on a risk


def one_year_notes(assessment: Assessment, settings: Simulation) -> Iterator[str]:
    yield from _shared_notes(assessment, settings)
    if settings.indexed_share:
        yield from _indexing_notes(assessment, settings)
    if settings.degrees and _student_quantile(settings.degrees, settings.level) > NormalDist().inv_cdf(settings.level):
        yield (
            f"at the same volatility, {settings.degrees:g} degrees of freedom make the {settings.level:.1%} quantile"
            " of a return milder than a normal one; the fat tails lie beyond it, in the expected shortfall"
        )


def projection_notes(assessment: Assessment, settings: Simulation) -> Iterator[str]:
    """Also what the fund or the one-year model has, and the projection leaves out."""
    yield from _shared_notes(assessment, settings)
    fund = assessment.fund
    if settings.means:
        yield "over the years the plan's returns take the place of your mean returns"
    if settings.indexed_share:
        yield "over the years pensions are indexed as the policy ratio permits, in place of the indexed share"
    if fund.standing.is_bridging:
        yield "over the years the ordinary rules are applied, and not those of a bridging plan"
    if fund.add_on:
        yield "the partial model's add-on is not a yearly loss, and is left out over the years"


def _shared_notes(assessment: Assessment, settings: Simulation) -> Iterator[str]:
    if assessment.exposure.rates:
        yield from _volatility_notes(assessment, settings)
        yield from _reversion_notes(assessment.fund, settings)
    for risk in _out_of_reach(assessment, settings):
        name = risk.upper() if risk != "property" else risk
        yield f"{name} is a given amount, so your means, volatilities and loadings do not change its buffer"


def _out_of_reach(assessment: Assessment, settings: Simulation) -> list[str]:
    """The given risks for which something is entered."""
    fund, entered = assessment.fund, {*settings.means, *settings.volatilities}
    entered_risks = {risk_of(index, fund) for index in entered.intersection(INDICES)}
    given = sorted(entered_risks.intersection(fund.given))
    sets_rates = "rate" in entered or any(getattr(settings, name) != getattr(Simulation, name) for name in _OF_RATES)
    if sets_rates and not assessment.exposure.rates:
        return ["s1", *given]
    return given


def _volatility_notes(assessment: Assessment, settings: Simulation) -> Iterator[str]:
    if "rate" in settings.volatilities:
        return
    volatility = rate_volatility(assessment, settings)
    if volatility.floor > volatility.implied:
        yield (
            "the curve is so low that the standard model gives the one-year rate a volatility of only"
            f" {volatility.implied:.3%}; the simulation takes {volatility.floor:.3%}, as at a rate of"
            f" {settings.lowest_rate:.2%}. Set your own"
        )
    elif harmful_scenario(assessment, settings, volatility) == "up":
        regime = assessment.fund.regime
        years, rates, gain_per_fall = liability_sensitivity(assessment.fund)
        rise = abs(gain_per_fall @ (rates * (regime.factors("up", years) - 1)))
        fall = abs(gain_per_fall @ (rates * (regime.factors("down", years) - 1)))
        if rise > _NOTABLE * fall > 0:
            yield (
                f"rising rates hurt this fund, and the standard model's rise is {rise / fall - 1:.0%} larger than its"
                " fall, from which the volatility of rates is taken; so the simulation understates its S1. Set your own"
            )


def _reversion_notes(fund: Fund, settings: Simulation) -> Iterator[str]:
    """A gamma11 of 1 stands for the standard model's loadings, and one just below it for nearly parallel moves."""
    years, _, gain_per_fall = liability_sensitivity(fund)
    loadings_in_use, _ = loadings(fund.regime, replace(settings, constant_from=None), years, real=False)
    standard_loadings, _ = stated_loadings(fund.regime, settings, years, real=False)
    in_use, standard = gain_per_fall @ loadings_in_use, gain_per_fall @ standard_loadings
    if in_use > _NOTABLE * standard > 0:
        yield (
            f"with a gamma11 of {settings.gamma11:g} the liabilities follow the one-year rate {in_use / standard:.2f}"
            " times as strongly as with 1, which keeps the standard model's loadings; those already revert faster"
        )
    inflation_lasts = settings.has_var and (settings.gamma21, settings.gamma22) == (0, 1) and not settings.loadings
    if inflation_lasts and settings.volatilities.get("inflation"):
        yield "gamma22 is still 1, so a surprise in inflation lasts for ever and moves all real rates one for one"


def _indexing_notes(assessment: Assessment, settings: Simulation) -> Iterator[str]:
    if not assessment.exposure.rates:
        yield "S1 is a given amount, so the simulation cannot index the liabilities"
        return
    if not settings.volatilities.get("inflation"):
        yield "the liabilities are indexed, but inflation has no volatility; enter one"
    if not (settings.loadings or settings.has_var):
        yield (
            "indexed liabilities follow the real rates, which the standard model moves less than nominal ones and not"
            " with inflation, so indexing can lower the required ratio. A gamma22 below 1 lets inflation move them"
        )


def _student_quantile(degrees: float, level: float) -> float:
    """At a variance of 1."""
    from scipy.special import stdtrit  # slow to import, and seldom needed

    return float(stdtrit(degrees, level)) * math.sqrt((degrees - 2) / degrees)
