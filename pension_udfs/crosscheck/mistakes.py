"""The usual mistakes, each as a way to assess the same fund wrongly."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from pension_udfs.errors import InputError
from pension_udfs.regimes import load_regime
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.explain import explain
from pension_udfs.standard.fund import Fund

NO_EQUILIBRIUM = "no equilibrium iteration: one pass on the actual assets"


def _with(fund: Fund, values: dict[str, float]) -> Fund:
    return replace(fund, regime=fund.regime.overridden(values))


def _halved(*prefixes: str) -> Callable[[Fund], Fund]:
    """A cross term without its 2 is the same as half the correlation."""
    return lambda fund: _with(
        fund, {key: value / 2 for key, value in fund.regime.values.items() if key.startswith(prefixes)}
    )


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
    return replace(
        fund, regime=old.overridden(kept), given={r: amount for r, amount in fund.given.items() if r != "s10"}
    )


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
}


def _figures(fund: Fund, names: Sequence[str]) -> dict[str, float]:
    for name in names:
        fund = MISTAKES[name](fund)
    assessment = assess(fund)
    if NO_EQUILIBRIUM in names:
        assessment = replace(assessment, equilibrium=assessment.actual, vev=assessment.strategic)
    return {key: figure.value for key, figure in explain(assessment).items()}


def mistaken_figures(fund: Fund, at_once: int) -> Iterator[tuple[str, dict[str, float]]]:
    for names in combinations(MISTAKES, at_once):
        try:
            yield " together with ".join(names), _figures(fund, names)
        except InputError:
            continue
