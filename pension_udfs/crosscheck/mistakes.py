"""The usual mistakes, each as a way to assess the same fund wrongly."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.regimes import load_regime
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.explain import explain
from pension_udfs.standard.fund import MARKET_RISKS, RISKS, TEN_RISKS, Amounts, Fund
from pension_udfs.standard.keys import BASES, total_key

NO_EQUILIBRIUM = "no equilibrium iteration: one pass on the actual assets"
Values = Mapping[str, float]


class Candidate(NamedTuple):
    name: str
    values: Values
    otherwise: Values  # a risk that is left out of the total may still be shown


def _with(fund: Fund, values: dict[str, float]) -> Fund:
    return replace(fund, regime=fund.regime.overridden(values))


def _halved(*prefixes: str) -> Callable[[Fund], Fund]:
    """A cross term without its 2 is the same as half the correlation."""

    def mistaken(fund: Fund) -> Fund:
        halves = {key: value / 2 for key, value in fund.regime.values.items() if key.startswith(prefixes)}
        return _with(fund, halves)

    return mistaken


def _falling_correlations(fund: Fund) -> Fund:
    return _with(fund, {f"rho.s1_{risk}_up": fund.regime[f"rho.s1_{risk}_down"] for risk in ("s2", "s5")})


def _old_regime(fund: Fund) -> Fund:
    """What ftk2007 needs and this fund lacks (spreads, real rate factors) stays as in the fund's own regime."""
    old = load_regime("ftk2007")
    lacks_spreads = any(holding.lacks_spread for holding in fund.positions("s5"))
    kept = {
        key: value
        for key, value in fund.regime.values.items()
        if key not in old.values or (lacks_spreads and key.startswith("s5."))
    }
    given = {risk: amount for risk, amount in fund.given.items() if risk != "s10"}
    return replace(fund, regime=old.overridden(kept), given=given)


def _actual_mix(fund: Fund) -> Fund:
    amounts = {risk: Amounts(own.actual) for risk, own in fund.amounts.items()}
    return replace(fund, amounts=amounts, strategic_mix={}, strategic_rate_hedge=None)


def _without(risk: str) -> Callable[[Fund], Fund]:
    return lambda fund: replace(fund, given={**fund.given, risk: 0.0})


_LEFT_OUT = {f"{risk.upper()} left out": risk for risk in TEN_RISKS}
MISTAKES: dict[str, Callable[[Fund], Fund]] = {
    "the old regime, ftk2007": _old_regime,
    "0.40 in place of 0.75 within S2": lambda fund: _with(fund, {"s2.correlation": 0.40}),
    "falling-rate correlations although rates rise": _falling_correlations,
    "cross terms without their 2, in the total": _halved("rho."),
    "the cross term of S1 and S2 without its 2": _halved("rho.s1_s2"),
    "the cross term of S1 and S5 without its 2": _halved("rho.s1_s5"),
    "the cross term of S2 and S5 without its 2": _halved("rho.s2_s5"),
    "cross terms without their 2, within S2": _halved("s2.correlation"),
    "cross terms without their 2, within S3": _halved("s3.correlation"),
    "cross terms without their 2, everywhere": _halved("rho.", "s2.correlation", "s3.correlation"),
    NO_EQUILIBRIUM: lambda fund: fund,
    "no leverage: property is not adjusted for its debt": lambda fund: _with(fund, {"s2.debt_adjusted": 0}),
    "the actual mix in place of the strategic one": _actual_mix,
    **{name: _without(risk) for name, risk in _LEFT_OUT.items()},
}


def _figures(fund: Fund, names: Sequence[str]) -> dict[str, float]:
    for name in names:
        fund = MISTAKES[name](fund)
    assessment = assess(fund)
    if NO_EQUILIBRIUM in names:
        assessment = replace(assessment, equilibrium=assessment.actual, vev=assessment.strategic)
    return {key: figure.value for key, figure in explain(assessment).items()}


def _still_shown(fund: Fund, ours: Values, theirs: Values, names: Sequence[str]) -> dict[str, float]:
    """Our figures for the risks that are left out, scaled to their assets in equilibrium where they grow with them."""
    shown: dict[str, float] = {}
    for risk in (_LEFT_OUT[name] for name in names if name in _LEFT_OUT):
        shown |= {key: value for key, value in ours.items() if risk in key.split(".") and not key.startswith("share")}
        if risk in MARKET_RISKS[1:] and risk not in fund.given:
            for basis in ("equilibrium", "vev"):
                shown[f"{basis}.{risk}"] *= theirs[f"{basis}.scale"] / ours[f"{basis}.scale"]
    return shown


def _candidate(fund: Fund, ours: Values, names: Sequence[str]) -> Iterator[Candidate]:
    try:
        values = _figures(fund, names)
    except InputError:
        return
    yield Candidate(" together with ".join(names), values, _still_shown(fund, ours, values, names))


def _on_other_bases(candidate: Candidate) -> Iterator[Candidate]:
    """Their S1 to S10 and total are right, but mapped to our one pass."""
    values = candidate.values
    also = f"{candidate.name} together with " if candidate.name else ""
    for basis in list(BASES)[1:]:
        moved = {key: values[f"{basis}.{key}"] for key in (*RISKS, "diversification")}
        moved["total"] = values[total_key(basis)]
        which = f"{BASES[basis]}, the legal one" if basis == "vev" else BASES[basis]
        name = f"{also}another basis ({which}), whose keys are {basis}.s1 and so on, and {total_key(basis)}"
        yield Candidate(name, {**values, **moved}, {})
    shares = {risk: values[f"share.{risk}"] for risk in RISKS} | {"total": values["vev"]}
    yield Candidate(f"{also}Euler shares, whose keys are share.s1 and so on", {**values, **shares}, {})


def single_mistakes(fund: Fund, ours: Values) -> list[Candidate]:
    """Those that change anything for this fund."""
    found = [candidate for name in MISTAKES for candidate in _candidate(fund, ours, [name])]
    found += _on_other_bases(Candidate("", ours, {}))
    return [candidate for candidate in found if _differs(candidate.values, ours)]


def _differs(theirs: Values, ours: Values) -> bool:
    return any(abs(ours.get(key, value) - value) > 1e-9 * abs(value) + 1e-12 for key, value in theirs.items())


def pairs_of_mistakes(fund: Fund, ours: Values, singles: Sequence[Candidate]) -> list[Candidate]:
    mistaken = [single for single in singles if single.name in MISTAKES]
    pairs = combinations([single.name for single in mistaken], 2)
    found = [candidate for names in pairs for candidate in _candidate(fund, ours, names)]
    return found + [candidate for single in mistaken for candidate in _on_other_bases(single)]
