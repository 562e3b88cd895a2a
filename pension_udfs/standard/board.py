"""What the law tells a fund's board, given its ratios: status, indexation, the recovery plan and the premium."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

from pension_udfs.errors import InputError
from pension_udfs.liabilities.curve import Curve
from pension_udfs.standard import status
from pension_udfs.standard.fund import RATINGS, Fund, value_of
from pension_udfs.standard.plan_words import PlanContext, plan_line
from pension_udfs.standard.planning import damped_premium, damps_above_cap
from pension_udfs.standard.risks import EQUITY_CLASSES
from pension_udfs.standard.warnings import PROVISIONS_TOLERANCE
from pension_udfs.steering import premium
from pension_udfs.steering.indexation import Indexation, Outlook, are_benefits, bridging_ceiling, indexation, outlook_of
from pension_udfs.steering.plan import PlanInputs, RecoveryPlan, yearly_basis
from pension_udfs.steering.returns import ReturnCap, return_cap

T = TypeVar("T")
CAP_MIX = {
    "equity_developed": "Listed equity and listed property",
    "equity_unlisted": "Unlisted equity, and other equity-like",
    "real_estate": "Unlisted property",
    "commodities": "Commodities",
    **{rating: f"Debt, {rating}" for rating in RATINGS[1:-1]},
    "BB": "Debt, high yield and unrated",
    "cash": "AAA European sovereigns, cash and the rest",
}
PREMIUM_TOLERANCE = 0.001  # a cost-covering premium that was rounded still covers
MONTH_END_TOLERANCE = 0.05  # between the latest month-end and today's funding ratio
# The workbook's checks use the same words.
STALE_MONTHS = "the latest month-end is far from today's funding ratio; check their order, date and basis"
YEARLY_TEST_UNUSED = (
    "without investment risk, measures may follow two year-ends (Besluit FTK 11a); only type converted tests that"
)
FLOWS_UNLIKE_PROVISIONS = "indexation rests on cash flows whose value is not the provisions as given"
PREMIUM_SHORT = "the premium paid is below the cost-covering premium, or below the damped one if there is one"
NO_ASSESSMENTS = "the fund is below the minimum, and its assessments are not counted; measures may be due"
TARGET_UNUSED = "the target for conversion counts only under a bridging plan"
NOT_YEAR_END = "this verdict rests on 31 December, and the valuation date is another"
NO_BENEFITS = "the liabilities' cash flows are not all future benefits, so indexation has no amount"
OWN_RISK_ONLY = "the members bear the investment risk, so enter only investments at the fund's own risk: all count"
LOW_INFLATION = "the expected inflation is below the legal minimum"
MIX_INCOMPLETE = (
    "S2, S4 or S5 is given, and what the cap on returns cannot see counts as risk-free; check the mix there"
)
PLAN_ABOVE_CAP = "the recovery plan's return is above the legal cap"
TERM_TOO_LONG = "the recovery plan's term is longer than the law allows"
INDEXES_LESS = (
    "the recovery plan holds indexation below inflation; clear its highest indexation to grant what is permitted"
)
PREMIUM_ABOVE_CAP = "the damped premium's return is above the legal cap"
PREMIUM_LAPSED = "the rules behind the premium apply only until conversion"


class Premiums(NamedTuple):
    cost_covering: premium.Premium
    damped: premium.Premium | None
    funding_ratio: float | None
    above_cap: bool

    @property
    def needed(self) -> float:
        return (self.damped or self.cost_covering).total


def cap_mix_of(fund: Fund) -> list[tuple[str, float]]:
    """With futures and before debt. Whatever has no class or rating counts as risk-free, which keeps the cap low."""
    listed = fund.exposure_to(EQUITY_CLASSES["developed"]) + fund.exposure_to(EQUITY_CLASSES["emerging"])
    amounts = {"equity_developed": listed}
    for asset_class in ("equity_unlisted", "real_estate", "commodities"):
        amounts[asset_class] = fund.exposure_to((asset_class,))
    debt = [holding for holding in fund.positions("s5") if holding.is_debt]
    for rating in RATINGS[1:]:
        amounts[rating] = value_of(holding for holding in debt if holding.rating == rating)
    weights = [(name, amount / fund.assets) for name, amount in amounts.items()]
    return [*weights, ("cash", 1 - math.fsum(weight for _, weight in weights))]


@dataclass(frozen=True)
class Board:
    """Each part is None where its inputs are absent. A part that fails does so alone, with a warning."""

    fund: Fund
    strategic_fund: Fund
    provisions: float
    ratios: status.Ratios
    failures: list[str] = field(default_factory=list)

    def _attempt(self, part: str, calculate: Callable[[], T]) -> T | None:
        try:
            return calculate()
        except InputError as error:
            self.failures.append(f"{part} has no result: {error}")
            return None

    @property
    def standing(self) -> status.Standing:
        return self.fund.standing

    @property
    def outlook(self) -> Outlook:
        return self.fund.choices.outlook or outlook_of(self.fund.regime)

    @cached_property
    def indexation(self) -> Indexation | None:
        fund, curve, (policy, _, required, _) = self.fund, self.fund.curve, self.ratios
        if curve is None or not are_benefits(fund.liabilities) or self.standing.passes_on_returns:
            return None
        result = self._attempt(
            "indexation", lambda: indexation(policy, required, curve, fund.liabilities, self.outlook, fund.regime)
        )
        if result is None or self.bridging_ceiling is None:
            return result
        return result._replace(catch_up=min(result.catch_up, self.bridging_ceiling))

    @property
    def bridging_ceiling(self) -> float | None:
        if not self.standing.is_bridging:
            return None
        return bridging_ceiling(
            self.ratios.policy, self.ratios.actual, self.standing.conversion_ratio, self.fund.regime
        )

    @cached_property
    def status(self) -> status.Status:
        return status.status(
            self.ratios, self.standing, self.fund.regime, self.indexation, self.outlook.is_below_minimum
        )

    @property
    def measures_cut(self) -> float | None:
        """The cut that lifts today's funding ratio to the minimum, if measures are due."""
        return 1 - self.ratios.actual / self.ratios.minimum if self.status.verdict in status.MEASURES else None

    @cached_property
    def cap(self) -> ReturnCap | None:
        mix = self.fund.choices.cap_mix or cap_mix_of(self.strategic_fund)
        return self._attempt("the cap on returns", lambda: return_cap(mix, self.fund.regime))

    @cached_property
    def plan(self) -> RecoveryPlan | None:
        inputs, curve = self.fund.choices.plan, self.fund.curve
        if inputs is None or curve is None or self.indexation is None or self.cap is None:
            return None
        return self._attempt("the recovery plan", lambda: self._plan(inputs, curve))

    def _plan(self, inputs: PlanInputs, curve: Curve) -> RecoveryPlan:
        fund, ratios = self.fund, self.ratios
        plan = RecoveryPlan(
            yearly_basis(curve, fund.liabilities, self.provisions, inputs, self.cap, self.outlook, fund.regime),
            self.provisions,
            inputs.start or ratios.actual,
            ratios.policy if fund.month_ends else None,
            inputs.target or ratios.required,
            inputs.spread,
            inputs.highest_indexation,
        )
        plan.outcome  # noqa: B018  a search that fails must do so here
        return plan

    @property
    def is_what_if(self) -> bool:
        inputs = self.fund.choices.plan
        return inputs is not None and bool(inputs.start or inputs.target)

    @property
    def needs_measures(self) -> bool:
        """The fund's own plan is due, and fails."""
        fails = self.plan is not None and self.plan.outcome.regained is None
        return fails and self.status.plan_due and not self.is_what_if

    @property
    def plan_line(self) -> str:
        context = PlanContext(self.status, self.standing, self.ratios, self.is_what_if, self.outlook.is_below_minimum)
        return plan_line(self.plan, context, self.fund.regime)

    @property
    def has_own_plan(self) -> bool:
        return not (self.is_what_if or self.standing.is_bridging)

    @cached_property
    def premiums(self) -> Premiums | None:
        inputs, curve = self.fund.choices.premium, self.fund.curve
        if inputs is None or curve is None or self.cap is None:
            return None
        plain = premium.cost_covering(curve, inputs.flows, self.ratios.required, inputs.loadings)
        paid = inputs.paid
        return Premiums(
            cost_covering=plain,
            damped=damped_premium(inputs, curve, self.cap, self.ratios.required, self.fund.regime),
            funding_ratio=None if paid is None else premium.premium_funding_ratio(paid, plain.accrual, inputs.loadings),
            above_cap=damps_above_cap(inputs, curve, self.cap),
        )

    def warnings(self) -> Iterator[str]:
        conditions = self._status_warnings() | self._plan_warnings() | self._premium_warnings()
        yield from self.fund.choices.remarks
        yield from (words for words, applies in conditions.items() if applies)
        yield from self.failures

    def _status_warnings(self) -> dict[str, bool]:
        fund, standing, ratios = self.fund, self.standing, self.ratios
        deciding = ratios.actual if standing.passes_on_returns else ratios.policy
        has_flows = bool(fund.curve and fund.liabilities) and not standing.passes_on_returns
        are_counted = not fund.regime["status.minimum_recovery_years"] or standing.passes_on_returns
        return {
            NO_ASSESSMENTS: deciding < ratios.minimum and are_counted and not standing.assessments,
            TARGET_UNUSED: standing.conversion_ratio is not None and not standing.is_bridging,
            OWN_RISK_ONLY: standing.passes_on_returns and bool(fund.holdings or fund.amounts),
            NO_BENEFITS: has_flows and not are_benefits(fund.liabilities),
            YEARLY_TEST_UNUSED: (
                not (standing.investment_risk or standing.passes_on_returns) and ratios.actual < ratios.minimum
            ),
            STALE_MONTHS: self._months_are_stale(),
            FLOWS_UNLIKE_PROVISIONS: self._flows_differ_unseen(),
        }

    def _months_are_stale(self) -> bool:
        """Over the fund's own provisions, where the status is decided. Over all, a wrong basis can look small."""
        fund, own = self.fund, self.provisions
        if not fund.month_ends:
            return False
        members = fund.minimum.member_provisions if fund.choices.months_over_all else 0.0
        latest = status.rebased(fund.month_ends[-1], own + members, own)
        return abs(latest - self.ratios.actual) > MONTH_END_TOLERANCE

    def _flows_differ_unseen(self) -> bool:
        """S1 warns of this itself, unless it is given."""
        fund = self.fund
        if fund.curve is None or self.indexation is None or "s1" not in fund.given:
            return False
        return abs(fund.curve.value(fund.liabilities) / self.provisions - 1) > PROVISIONS_TOLERANCE

    def _plan_warnings(self) -> dict[str, bool]:
        plan, choices = self.plan, self.fund.choices
        uses_cap = bool(plan or (self.premiums and choices.premium and choices.premium.by_return))
        hidden = not choices.cap_mix and not self.fund.given.keys().isdisjoint(("s2", "s4", "s5"))
        warnings = {MIX_INCOMPLETE: uses_cap and hidden}
        if plan:
            highest = plan.highest_indexation
            warnings |= {
                PLAN_ABOVE_CAP: bool(plan.years_above_cap),
                TERM_TOO_LONG: len(plan.basis) > self.fund.regime["status.recovery_years"],
                INDEXES_LESS: highest is not None and highest < max(year.inflation for year in plan.basis),
            }
        return warnings

    def _premium_warnings(self) -> dict[str, bool]:
        inputs = self.fund.choices.premium
        if self.premiums is None or inputs is None:
            return {}
        return {
            PREMIUM_ABOVE_CAP: self.premiums.above_cap,
            PREMIUM_LAPSED: self.standing.fund_type == "converted",
            PREMIUM_SHORT: inputs.paid is not None and inputs.paid < self.premiums.needed * (1 - PREMIUM_TOLERANCE),
        }
