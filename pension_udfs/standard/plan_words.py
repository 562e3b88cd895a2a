"""The recovery plan's outcome in a sentence. Whether a plan is due is the status's to say, so the two agree."""

from typing import NamedTuple

from pension_udfs.regimes import Regime
from pension_udfs.standard.status import MEASURES, Ratios, Standing, Status, first_true, percent
from pension_udfs.steering.plan import RecoveryPlan

# The first that applies is used, here and in the workbook.
OUTLOOKS = {
    "not_projected": "Recovery plan: due, but not projected. That takes the full workbook's sheet Recovery, filled in.",
    "nothing": "",
    "what_if_fails": "What-if on the sheet Recovery, not the fund's own plan: the policy ratio misses its target.",
    "what_if": "What-if on the sheet Recovery, not the fund's own plan: the target is held from year {year}.",
    "bridging": "Recovery plan: the bridging plan replaces it.",
    "not_due_but_fails": "Recovery plan: none is due, but the policy ratio would fall to {final} in {term} years.",
    "not_due": "Recovery plan: none is due.",
    "fails": "Recovery plan: it needs cuts or extra contributions, as the policy ratio ends at {final} in year {term}.",
    "recovers": "Recovery plan: the policy ratio regains the required ratio in year {year} of {term}.",
}
CAVEATS = {
    "silent": "",
    "above_cap": " Its return is above the legal cap, so it cannot be filed.",
    "too_long": " Its term is longer than the law allows, so it cannot be filed.",
    "low_inflation": " Its inflation is below the legal minimum, so it cannot be filed.",
    "measures": " The measures on the minimum are due all the same, and this path leaves them out.",
    "late": " It does not regain the minimum in time without measures.",
    "measures_ahead": " On this path, measures on the minimum fall due in year {due}.",
    "none": "",
}
WITH_A_TERM = ("fixed_term", "cross_border")  # the verdicts that set a term for regaining the minimum


class PlanContext(NamedTuple):
    """What the sentence needs beside the projection."""

    status: Status
    standing: Standing
    ratios: Ratios
    what_if: bool
    low_inflation: bool


def year_of_measures(plan: RecoveryPlan, context: PlanContext, regime: Regime) -> int | None:
    """The first year-end at which the path without measures has used up its assessments (Pensioenwet 140)."""
    if regime["status.minimum_recovery_years"]:
        return None
    standing, minimum = context.standing, context.ratios.minimum
    limit = regime["status.cross_border_assessments" if standing.fund_type == "cross-border" else "status.assessments"]
    count = max(standing.assessments, 1) if context.ratios.policy < minimum else 0
    for year in plan.path:
        count = count + 1 if year.policy_ratio < minimum else 0
        if count >= limit and year.closing < minimum:
            return year.year
    return None


def plan_line(plan: RecoveryPlan | None, context: PlanContext, regime: Regime) -> str:
    status, what_if, minimum = context.status, context.what_if, context.ratios.minimum
    if plan is None:
        return OUTLOOKS["not_projected" if status.plan_due else "nothing"]
    outcome, term = plan.outcome, len(plan.basis)
    fails, bridging = outcome.regained is None, status.verdict.startswith("bridging")
    outlook = first_true(
        {
            "what_if_fails": what_if and fails,
            "what_if": what_if,
            "bridging": bridging,
            "not_due_but_fails": not status.plan_due and fails,
            "not_due": not status.plan_due,
            "fails": fails,
            "recovers": True,
        }
    )
    years = int(regime["status.minimum_recovery_years"] or regime["status.cross_border_years"])
    due = year_of_measures(plan, context, regime)
    caveat = first_true(
        {
            "silent": bridging,
            "above_cap": bool(plan.years_above_cap),
            "too_long": term > regime["status.recovery_years"],
            "low_inflation": context.low_inflation,
            "measures": status.verdict in MEASURES,
            "late": status.verdict in WITH_A_TERM and plan.path[:years][-1].policy_ratio < minimum,
            "measures_ahead": due is not None,
            "none": True,
        }
    )
    words = OUTLOOKS[outlook].format(year=outcome.regained, term=term, final=percent(outcome.final_ratio, 1))
    return words + CAVEATS[caveat].format(due=due)
