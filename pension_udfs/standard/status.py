"""The policy funding ratio, and what the ratios mean for the fund. The workbook is built from the same words."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.regimes import Regime
from pension_udfs.steering.indexation import Indexation, bridging_ceiling

MONTHS = 12
RATIO_DIGITS = 12  # twelve month-ends of 110% must average to 110%
SMALLEST_RATE = 0.00005  # a rate of indexation below this prints as 0.00%
FUND_TYPES = ("ordinary", "cross-border", "bridging", "converted")


class Verdict(NamedTuple):
    words: str
    deadline: str
    article: str


_BRIDGING = "Pensioenwet 150p and 150q"
_BRIDGING_DEADLINE = "the plan's term; the last plan is due on 1 April {last_plan}"
# The first that applies is the verdict.
VERDICTS = {
    "bridging_floor": Verdict(
        "Bridging plan: the funding ratio must be restored to {floor}, and reach {goal} within the term",
        _BRIDGING_DEADLINE,
        _BRIDGING,
    ),
    "bridging_short": Verdict(
        "Bridging plan: the funding ratio must reach {goal} within the term", _BRIDGING_DEADLINE, _BRIDGING
    ),
    "bridging_met": Verdict(
        "Bridging plan: the funding ratio meets the {goal} to be reached", _BRIDGING_DEADLINE, _BRIDGING
    ),
    "converted_measures": Verdict(
        "Below the minimum at {assessments} year-ends in a row: measures are due", "see the article", "Besluit FTK 11a"
    ),
    "converted_short": Verdict(
        "Below the minimum: measures follow once it is missed at {year_ends} year-ends in a row",
        "the next 31 December",
        "Besluit FTK 11a",
    ),
    "fixed_term": Verdict(
        "Below the minimum: it must be regained within {fixed_years} year(s)", "{fixed_years} year(s)", ""
    ),
    "cross_border_measures": Verdict(
        "Below the minimum at {assessments} assessments in a row: measures are due within {months} months",
        "{months} months",
        "Pensioenwet 140(2)",
    ),
    "measures": Verdict(
        "Below the minimum at {assessments} assessments in a row: measures are due within {months} months",
        "{months} months",
        "Pensioenwet 140(1)",
    ),
    "cross_border": Verdict(
        "Below the minimum: a cross-border fund must regain it within {cross_border_years} year(s)",
        "{cross_border_years} year(s)",
        "Pensioenwet 138(4)",
    ),
    "notify": Verdict(
        "Below the minimum, but not below the required ratio: DNB must be notified",
        "see the article",
        "Pensioenwet 138(1) and (2)",
    ),
    "below_minimum": Verdict(
        "Below the minimum: a recovery plan of at most {years} years is due", "{years} years", "Pensioenwet 138"
    ),
    "deficit": Verdict(
        "Reserve deficit: a recovery plan of at most {years} years is due", "{years} years", "Pensioenwet 138"
    ),
    "converted_met": Verdict(
        "Converted: the fund holds its minimum capital", "the next test is on 31 December", "Besluit FTK 11a"
    ),
    "surplus_on_average": Verdict("Surplus on the policy ratio: no recovery plan is due", "none", "Pensioenwet 138"),
    "surplus": Verdict("Surplus: the fund holds its required capital", "none", "Pensioenwet 132"),
}
MEASURES = ("converted_measures", "cross_border_measures", "measures")
# These speak of the minimum alone, so a recovery plan needs its own sentence.
ON_THE_MINIMUM = (*MEASURES, "converted_short", "fixed_term", "cross_border")
REMARKS = {
    "counts": " This year counts towards the {limit} assessments below the minimum.",
    "plan_too": " A recovery plan of at most {years} years is due too.",
    "notify_too": " DNB must be notified.",
    "lags": " The policy ratio decides, not today's.",
    "none": "",
}
UNCOUNTED = " Measures may be due: enter the number of assessments."
INDEXATION = {
    "converted": "",
    "none": " Indexation is not allowed.",
    "bridging": " Indexation may follow the fund's measure, but not above {ceiling} with any catch-up.",
    "unknown": " Indexation is allowed only as far as it can be kept up; the amount needs a curve and cash flows.",
    "no_room": " There is no room for indexation yet.",
    "low_inflation": " The expected inflation is below the legal minimum, so the test on indexation allows too much.",
    "part": " Indexation is allowed up to {share} of the realised inflation, {rate} a year as expected.",
    "catch_up": " Indexation is allowed in full, {inflation} a year as expected, with up to {catch_up} of catch-up.",
    "full": " Indexation is allowed in full, {inflation} a year as expected.",
}


class Standing(NamedTuple):
    """Which rules a fund is under."""

    fund_type: str = FUND_TYPES[0]
    assessments: int = 0  # yearly ones in a row below the minimum, this one included
    investment_risk: bool = True
    conversion_ratio: float | None = None  # the fund's own target, once its implementation plan is filed

    @property
    def is_bridging(self) -> bool:
        return self.fund_type == "bridging"

    @property
    def passes_on_returns(self) -> bool:
        """A converted fund that still bears investment risk stays under the ordinary rules for it."""
        return self.fund_type == "converted" and not self.investment_risk


class Ratios(NamedTuple):
    policy: float
    actual: float
    required: float
    minimum: float


class Status(NamedTuple):
    verdict: str  # a key of VERDICTS
    deadline: str
    article: str
    plan_due: bool
    line: str


def policy_ratio(month_ends: Sequence[float]) -> float:
    if len(month_ends) < MONTHS:
        raise InputError(f"month_ends: the policy funding ratio needs twelve, and there are {len(month_ends)}")
    return round(math.fsum(month_ends[-MONTHS:]) / MONTHS, RATIO_DIGITS)


def rebased(ratio: float, provisions: float, other_provisions: float) -> float:
    """The same own funds as a ratio over other provisions."""
    return 1 + (ratio - 1) * provisions / other_provisions


def percent(fraction: float, decimals: int = 2) -> str:
    """Halves round up, as in a spreadsheet."""
    exact = Decimal(f"{fraction * 100:.{RATIO_DIGITS}f}")
    return f"{exact.quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)}%"


def status(
    ratios: Ratios,
    standing: Standing,
    regime: Regime,
    indexation: Indexation | None = None,
    low_inflation: bool = False,
) -> Status:
    ratios = ratios._replace(minimum=max(ratios.minimum, regime["status.minimum_ratio"]))
    key = first_true(_verdicts_that_apply(ratios, standing, regime))
    verdict = VERDICTS[key]
    plan_due = ratios.policy < ratios.required and not standing.is_bridging
    # A regime with a fixed term of its own is not the Pensioenwet.
    article = "" if regime["status.minimum_recovery_years"] else verdict.article
    ceiling = bridging_ceiling(ratios.policy, ratios.actual, standing.conversion_ratio, regime)
    sentences = (
        f"{verdict.words} ({article})." if article else f"{verdict.words}.",
        REMARKS[_remark(key, ratios, standing, plan_due)],
        UNCOUNTED if _may_hide_measures(ratios, standing, regime) else "",
        INDEXATION[_indexation_case(ratios.policy, ceiling, standing, indexation, low_inflation, regime)],
    )
    numbers = _numbers(standing, regime) | _amounts(ceiling, indexation)
    return Status(key, verdict.deadline.format(**numbers), article, plan_due, "".join(sentences).format(**numbers))


def first_true(conditions: dict[str, bool]) -> str:
    return next(key for key, applies in conditions.items() if applies)


def _bridging_goal(standing: Standing, regime: Regime) -> float:
    return max(standing.conversion_ratio or regime["bridging.target"], regime["bridging.floor"])


def _may_hide_measures(ratios: Ratios, standing: Standing, regime: Regime) -> bool:
    """The count alone decides whether measures are due, and it is not given."""
    is_short = ratios.actual < ratios.minimum and (standing.passes_on_returns or ratios.policy < ratios.minimum)
    is_exempt = standing.is_bridging or regime["status.minimum_recovery_years"] > 0
    return is_short and not is_exempt and not standing.assessments


def _verdicts_that_apply(ratios: Ratios, standing: Standing, regime: Regime) -> dict[str, bool]:
    policy, actual, required, minimum = ratios
    bridging, converted = standing.is_bridging, standing.passes_on_returns
    cross_border, count = standing.fund_type == "cross-border", standing.assessments
    short_today = actual < minimum
    short = policy < minimum and not converted
    return {
        "bridging_floor": bridging and actual < regime["bridging.floor"],
        "bridging_short": bridging and actual < _bridging_goal(standing, regime),
        "bridging_met": bridging,
        "converted_measures": converted and short_today and count >= regime["status.converted_assessments"],
        "converted_short": converted and short_today,
        "fixed_term": short and regime["status.minimum_recovery_years"] > 0,
        "cross_border_measures": (
            cross_border and short and short_today and count >= regime["status.cross_border_assessments"]
        ),
        "measures": short and short_today and count >= regime["status.assessments"],
        "cross_border": cross_border and short,
        "notify": short and policy >= required,
        "below_minimum": short,
        "deficit": policy < required,
        "converted_met": converted,
        "surplus_on_average": actual < required or short_today,
        "surplus": True,
    }


def _remark(verdict: str, ratios: Ratios, standing: Standing, plan_due: bool) -> str:
    policy, actual, required, minimum = ratios
    differs = (policy < required) != (actual < required) or (policy < minimum) != (actual < minimum)
    on_policy_ratio = not (standing.is_bridging or standing.passes_on_returns)
    return first_true(
        {
            "counts": standing.is_bridging and policy < minimum,
            "plan_too": plan_due and verdict in ON_THE_MINIMUM,
            "notify_too": verdict == "cross_border",
            "lags": differs and on_policy_ratio,
            "none": True,
        }
    )


def _indexation_case(
    policy: float,
    ceiling: float,
    standing: Standing,
    indexation: Indexation | None,
    low_inflation: bool,
    regime: Regime,
) -> str:
    return first_true(
        {
            "converted": standing.passes_on_returns,
            "none": ceiling <= 0 if standing.is_bridging else policy < regime["status.indexation_ratio"],
            "bridging": standing.is_bridging,
            "unknown": indexation is None,
            "no_room": indexation is not None and indexation.rate < SMALLEST_RATE,
            "low_inflation": low_inflation,
            "part": indexation is not None and indexation.share < 1,
            "catch_up": indexation is not None and indexation.catch_up > 0,
            "full": True,
        }
    )


# The whole numbers in the sentences, and their parameters.
COUNTS = {
    "years": "status.recovery_years",
    "fixed_years": "status.minimum_recovery_years",
    "cross_border_years": "status.cross_border_years",
    "months": "status.measures_months",
    "limit": "status.assessments",
    "year_ends": "status.converted_assessments",
    "last_plan": "bridging.last_year",
}


def _numbers(standing: Standing, regime: Regime) -> dict[str, str]:
    return {
        **{name: f"{regime[key]:g}" for name, key in COUNTS.items()},
        "assessments": str(standing.assessments),
        "floor": percent(regime["bridging.floor"]),
        "goal": percent(_bridging_goal(standing, regime)),
    }


def _amounts(ceiling: float, indexation: Indexation | None) -> dict[str, str]:
    amounts = {"ceiling": percent(ceiling)}
    if indexation:
        amounts |= {
            "rate": percent(indexation.rate),
            "share": percent(indexation.share, 1),
            "inflation": percent(indexation.expected_inflation),
            "catch_up": percent(indexation.catch_up),
        }
    return amounts
