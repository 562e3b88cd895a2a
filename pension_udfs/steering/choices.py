"""What a board enters beside the balance sheet."""

from typing import NamedTuple

from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.steering.indexation import Outlook
from pension_udfs.steering.plan import PlanInputs
from pension_udfs.steering.premium import Loadings


class PremiumInputs(NamedTuple):
    flows: Flows  # the expected benefits of one year's accrual
    loadings: Loadings
    paid: float | None = None
    mean_curve: Curve | None = None  # to damp by rates
    by_return: bool = False
    expected_return: float | None = None  # the cap unless given


class Choices(NamedTuple):
    fund_type: str = "ordinary"
    conversion_ratio: float | None = None
    months_over_all: bool = False  # the month-ends are ratios over the members' provisions too
    outlook: Outlook | None = None  # the law's unless given
    cap_mix: tuple[tuple[str, float], ...] = ()  # the strategic mix unless given
    plan: PlanInputs | None = None
    premium: PremiumInputs | None = None
    remarks: tuple[str, ...] = ()  # what reading these inputs gave to warn of
