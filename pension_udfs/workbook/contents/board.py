"""A workbook's contents as the board's choices: the sheets Indexation, Returns, Premium and Recovery."""

import math
from collections.abc import Callable, Sequence
from itertools import islice
from typing import TypeVar

from pension_udfs.errors import InputError
from pension_udfs.inputs.models import PLAN_SETTINGS, plan_of, read_year_flows
from pension_udfs.inputs.series.rows import read_curve
from pension_udfs.inputs.steering import WEIGHTS_TOLERANCE
from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.regimes import Regime
from pension_udfs.standard.board import CAP_MIX, LOW_INFLATION, NOT_YEAR_END
from pension_udfs.standard.planning import PlanSettings
from pension_udfs.steering import plan
from pension_udfs.steering.choices import Choices, PremiumInputs
from pension_udfs.steering.indexation import Inflation, Outlook, check_benefits, outlook_of
from pension_udfs.steering.premium import Loadings
from pension_udfs.workbook.contents.entries import Contents

T = TypeVar("T")
Yearly = tuple[list[float], list[float]]  # accrual and contributions


def choices_of(contents: Contents, regime: Regime, curve: Curve | None) -> Choices:
    """A problem on Returns, Premium or Recovery stops only what builds on that sheet."""
    values, remarks = contents.values, list(_remarks(contents, regime))

    def attempt(sheet: str, read: Callable[[], T]) -> T | None:
        try:
            return read()
        except InputError as error:
            remarks.append(f"the sheet {sheet} has no result: {error}")
            return None

    has_months = any(ratio is not None for ratio in contents.column("months", "ratio"))
    if values["member_provisions"] and has_months and values["months_basis"] is None:
        raise InputError(
            "Fund: there are provisions for members' risk, so say whether the month-ends are over own or all provisions"
        )
    mix = attempt("Returns", lambda: _cap_mix(contents))
    usable = curve if mix is not None else None
    premium = attempt("Premium", lambda: _premium(contents)) if usable else None
    inputs = attempt("Recovery", lambda: _plan(contents, regime, usable, premium)) if usable else None
    outlook = _outlook(contents, regime)
    return Choices(
        fund_type=values["fund_type"],
        conversion_ratio=values["conversion_ratio"],
        months_over_all=values["months_basis"] == "all",
        outlook=None if outlook == outlook_of(regime) else outlook,
        cap_mix=mix or (),
        plan=inputs,
        premium=premium,
        remarks=tuple(remarks),
    )


def _remarks(contents: Contents, regime: Regime) -> list[str]:
    values, date = contents.values, contents.values["date"]
    kind, inflation = values["fund_type"], values["inflation"]
    yearly_test = kind == "bridging" or (kind == "converted" and values["investment_risk"] == "no")
    conditions = {
        NOT_YEAR_END: yearly_test and date is not None and (date.month, date.day) != (12, 31),
        LOW_INFLATION: inflation is not None and inflation < regime[f"inflation.{values['measure']}"],
    }
    return [words for words, applies in conditions.items() if applies]


def _forecast(contents: Contents, measure: str, later: float) -> tuple[float, ...]:
    """A year that is left blank takes the long-run rate."""
    rates = contents.column("forecast", measure)
    while rates and rates[-1] is None:
        rates.pop()
    return tuple(later if rate is None else rate for rate in rates)


def _outlook(contents: Contents, regime: Regime) -> Outlook:
    values = contents.values
    later = values["inflation"] or regime[f"inflation.{values['measure']}"]
    inflation = Inflation(later, _forecast(contents, values["measure"], later))
    return outlook_of(regime, inflation, _forecast(contents, "prices", regime["inflation.prices"]), values["discount"])


def _cap_mix(contents: Contents) -> tuple[tuple[str, float], ...]:
    weights = contents.keyed("capmix", "weight", CAP_MIX)
    if weights and abs((total := math.fsum(weights.values())) - 1) > WEIGHTS_TOLERANCE:
        raise InputError(f"the weights add up to {total:.4%}, not 100%")
    return tuple(weights.items())


def _accrual_flows(contents: Contents) -> Flows:
    return Flows.of((years, amount) for years, amount, _ in contents.tables["accrual"] if years is not None)


def _premium(contents: Contents) -> PremiumInputs | None:
    values, flows = contents.values, _accrual_flows(contents)
    if not flows:
        return None
    check_benefits(flows, "the accrual")
    if len(set(flows.years)) < len(flows):
        raise InputError("a number of years stands twice")
    if values["premium_costs"] is None:
        raise InputError("the costs are empty; enter 0 if none")
    by_rates = values["premium_damping"] == "rates"
    if by_rates and any(years is not None and rate is None for years, _, rate in contents.tables["accrual"]):
        raise InputError("a mean_rate is empty")
    return PremiumInputs(
        flows,
        Loadings(*(values[f"premium_{name}"] or 0.0 for name in ("costs", "risk", "indexation", "members"))),
        values["premium_paid"],
        read_curve(contents.table("accrual", "years", "mean_rate")) if by_rates else None,
        values["premium_damping"] == "return",
        values["premium_return"],
    )


def _plan(contents: Contents, regime: Regime, curve: Curve, premium: PremiumInputs | None) -> plan.PlanInputs | None:
    given = contents.prefixed("recovery_", ("term", "spread", "growth", "start", "target"))
    given["highest_indexation"] = contents.values["recovery_indexation"]
    settings = PlanSettings.of(given, regime)
    yearly = _first_year(contents, curve, premium) or _alm_flows(contents, settings.term)
    if yearly is None:
        return None
    level_return = contents.values["recovery_return"]
    usual = settings.inputs(*yearly, returns=[] if level_return is None else [level_return])

    def with_own_years(column: str, row: Sequence[T]) -> list[T]:
        own = contents.column("planyears", column)
        return [default if entered is None else entered for default, entered in zip(row, own, strict=False)]

    return usual._replace(
        accrual=with_own_years("accrual", usual.accrual),
        contributions=with_own_years("contributions", usual.contributions),
        returns=with_own_years("return", usual.returns),
    )


def _first_year(contents: Contents, curve: Curve, premium: PremiumInputs | None) -> Yearly | None:
    """The accrual and the contributions for it, from the sheet Recovery or else from Premium."""
    own = contents.prefixed("recovery_", ("accrual", "contributions"))
    if len(own) == 1:
        raise InputError("enter both the accrual and the contributions, or neither")
    if own:
        return [own["accrual"]], [own["contributions"]]
    paid = contents.values["premium_paid"]
    if paid is None or not _accrual_flows(contents):
        return None
    if premium is None:
        raise InputError("its accrual comes from the sheet Premium, which has a problem")
    return [curve.value(premium.flows)], [paid - premium.loadings.spent]


def _alm_flows(contents: Contents, term: int) -> Yearly | None:
    # The flows do not depend on the balance sheet or the mix, so any will do.
    any_fund = {"funding_ratio": 1.0, "liabilities": 1.0, "equity_weight": 0.0, "property_weight": 0.0}
    alm = plan_of(any_fund | contents.prefixed("alm_", PLAN_SETTINGS), read_year_flows(contents.table("ownflows")))
    if not alm.own_flows and (alm.accrual is None or alm.benefits is None):
        return None
    years = list(islice(alm.flows(), term))
    return [year.accrual for year in years], [year.contributions for year in years]
