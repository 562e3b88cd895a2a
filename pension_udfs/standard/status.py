"""The policy funding ratio, and what it means for the fund."""

import math
from collections.abc import Sequence

from pension_udfs.errors import InputError
from pension_udfs.regimes import Regime

MONTHS = 12
# The workbook's formulas are built from the same words.
SURPLUS = "Surplus: the fund holds its required capital."
DEFICIT = "Reserve deficit: a recovery plan of at most {} years is due."
BELOW_MINIMUM = "Below the minimum: a recovery plan of at most {} years is due."
FIXED_TERM = "Below the minimum: it must be regained within {} year(s)."
MEASURES = "Below the minimum at {} assessments in a row: measures are due at once."
INDEXATION = {True: " Indexation is allowed.", False: " Indexation is not allowed."}
RATIO_DIGITS = 12  # twelve month-ends of 110% must average to 110%


def policy_ratio(month_ends: Sequence[float]) -> float:
    if len(month_ends) < MONTHS:
        raise InputError(f"month_ends: the policy funding ratio needs twelve, and there are {len(month_ends)}")
    return round(math.fsum(month_ends[-MONTHS:]) / MONTHS, RATIO_DIGITS)


def status(policy: float, required: float, minimum: float, actual: float, assessments: int, regime: Regime) -> str:
    """`assessments` counts the yearly assessments in a row below the minimum, this one included."""
    minimum = max(minimum, regime["status.minimum_ratio"])
    years, fixed_term = regime["status.recovery_years"], regime["status.minimum_recovery_years"]
    if policy >= minimum:
        words = SURPLUS if policy >= required else DEFICIT.format(f"{years:g}")
    elif fixed_term:
        words = FIXED_TERM.format(f"{fixed_term:g}")
    elif assessments >= regime["status.assessments"] and actual < minimum:
        words = MEASURES.format(assessments)
    else:
        words = BELOW_MINIMUM.format(f"{years:g}")
    return words + INDEXATION[policy >= regime["status.indexation_ratio"]]
