"""From the standard model's required ratio to the internal model's, one of Nijman's (2005) claims at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from pension_udfs.models.draws import Memory
from pension_udfs.models.esa import DEFAULT_Z
from pension_udfs.models.internal import required_ratio
from pension_udfs.models.options import Option
from pension_udfs.models.settings import Simulation
from pension_udfs.numerics import normal_cdf
from pension_udfs.standard.assessment import Assessment

MOST_SCENARIOS = Simulation.scenarios
PAPERS_CORRELATION, PAPERS_RETURN = 0.10, 0.08
STEPS = {
    "standard": "Standard model, actual mix",
    "simulated": "Simulated, with full revaluation",
    "level": "The accepted chance of underfunding",
    "rate_volatility": "The volatility of rates",
    "mean_reversion": "Mean reversion",
    "constant_long_rate": "A constant long rate",
    "correlation": "A lower correlation of rates and equity",
    "expected_returns": "Expected returns",
    "fat_tails": "Fat tails",
    "internal": "Your internal model",
}
OWN = "your settings"


class Step(NamedTuple):
    step: str
    required_ratio: float
    change: float
    standard_error: float
    assumption: str


class _Claim(NamedTuple):
    settings: tuple[str, ...]  # the user's, if any of them is not its default
    illustration: dict[str, Any]  # otherwise
    words: str


def _claims(assessment: Assessment) -> dict[str, _Claim]:
    legal, _, _ = assessment.fund.regime.correlations(assessment.equilibrium.scenario)
    lower = min(legal, PAPERS_CORRELATION)
    return {
        "mean_reversion": _Claim(
            ("gamma11", "gamma12", "gamma21", "gamma22", "rate_gap", "inflation_gap", "loadings"),
            # With a gamma22 of 1, inflation would begin to move the real rates in this step, one for one.
            {"gamma11": 0.9, "gamma22": 0.0},
            "illustration, made up: gamma11 is 0.9",
        ),
        "constant_long_rate": _Claim(
            ("constant_from",), {"constant_from": 60}, "illustration, made up: constant from 60 years"
        ),
        "correlation": _Claim(
            ("rate_equity", "correlations"),
            {"rate_equity": lower},
            f"illustration: {lower:.2f}; the paper finds 0.05 to 0.10",
        ),
        "expected_returns": _Claim(
            ("means",),
            {"means": dict.fromkeys(("developed", "emerging", "unlisted"), PAPERS_RETURN)},
            f"illustration: the paper's {PAPERS_RETURN:.0%} on equity, with the same shocks",
        ),
        "fat_tails": _Claim(("degrees",), {"degrees": 5}, "illustration, made up: 5 degrees of freedom"),
    }


def _settings_by_step(assessment: Assessment, own: Simulation) -> Iterator[tuple[str, Simulation, str]]:
    """Each step keeps what the earlier ones changed."""
    settings = Simulation(own.scenarios, own.seed, level=normal_cdf(-DEFAULT_Z), lowest_rate=0.0)
    rises = assessment.exposure.rates and assessment.equilibrium.scenario == "up"
    source = "the standard model's fall in rates, not the rise that binds" if rises else "the standard model"
    yield "simulated", settings, f"calibrated from {source}, at {settings.level:.2%}"
    settings = replace(settings, level=own.level)
    yield "level", settings, f"{own.level:.2%}"
    of_rates = {name: size for name, size in own.volatilities.items() if name in ("rate", "inflation")}
    settings = replace(settings, lowest_rate=own.lowest_rate, volatilities=of_rates)
    yield "rate_volatility", settings, OWN if of_rates else f"at least as at a rate of {own.lowest_rate:.2%}"
    defaults = Simulation()
    for step, claim in _claims(assessment).items():
        values = {name: getattr(own, name) for name in claim.settings}
        entered = {name: value for name, value in values.items() if value != getattr(defaults, name)}
        settings = replace(settings, **(entered or claim.illustration))
        yield step, settings, OWN if entered else claim.words


def _untried(assessment: Assessment) -> dict[str, str]:
    """A step that cannot reach a given amount must not read as a claim that was tried and made no difference."""
    untried = {}
    if not assessment.exposure.rates:
        for step in ("rate_volatility", "mean_reversion", "constant_long_rate"):
            untried[step] = "cannot be tried: S1 is a given amount"
    if "s2" in assessment.fund.given:
        untried["expected_returns"] = "cannot be tried on equity: S2 is a given amount"
    return untried


def bridge(assessment: Assessment, settings: Simulation, options: Sequence[Option] = ()) -> list[Step]:
    """All steps share their random numbers, so a change is more accurate than the ratios themselves."""
    own = replace(settings, scenarios=min(settings.scenarios, MOST_SCENARIOS))
    standard = 1 + assessment.equilibrium.total / assessment.exposure.provisions
    steps = [Step("standard", standard, 0.0, 0.0, "the regime's")]
    memory: Memory = {}

    def add(name: str, changed: Simulation, words: str, held: Sequence[Option] = ()) -> None:
        ratio, error = required_ratio(assessment, changed, held, memory)
        steps.append(Step(name, ratio, ratio - steps[-1].required_ratio, error, words))

    untried = _untried(assessment)
    for name, changed, words in _settings_by_step(assessment, own):
        add(name, changed, untried.get(name, words))
    add("internal", own, f"all {OWN} and options; no illustration", options)
    return steps
