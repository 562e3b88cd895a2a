"""Whether a published table's total follows from its buffers."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pension_udfs.regimes import SCENARIOS, Regime
from pension_udfs.standard.aggregation import aggregate, check_buffers, euler_shares

TOLERANCE_IN_LAST_DIGITS = 2


class PrintedColumn(NamedTuple):
    heading: str
    buffers: Mapping[str, float]
    totals: tuple[float, ...]  # every row that calls itself a total
    last_digit: float
    percent: bool
    diversified: bool  # prints a diversification effect
    says_required: bool  # a total is called the required capital, which a plain sum of buffers is not

    @property
    def tolerance(self) -> float:
        return TOLERANCE_IN_LAST_DIGITS * self.last_digit * (1 + 1e-9)

    def is_plain_sum(self, total: float) -> bool:
        return abs(total - math.fsum(self.buffers.values())) <= self.tolerance


class Verdict(NamedTuple):
    column: PrintedColumn
    scenario: str
    total: float
    shares: Mapping[str, float]
    printed: float | None
    fitting: tuple[str, ...]  # the rate scenarios under which the printed total follows


def judge(column: PrintedColumn, regime: Regime, scenario: str | None) -> Verdict:
    check_buffers(column.buffers, regime, column.heading)
    totals = {name: aggregate(column.buffers, regime, name) for name in ((scenario,) if scenario else SCENARIOS)}
    gaps = sorted((abs(total - printed), name, printed) for name, total in totals.items() for printed in column.totals)
    fits = [(name, printed) for gap, name, printed in gaps if gap <= column.tolerance]
    fitting = tuple(name for name in totals if name in dict(fits))
    chosen = fitting[0] if fitting else next(iter(totals))
    others = [printed for printed in column.totals if not column.is_plain_sum(printed)]
    printed = dict(fits)[chosen] if fits else others[-1] if others else None
    return Verdict(column, chosen, totals[chosen], euler_shares(column.buffers, regime, chosen), printed, fitting)


def holds_shares(column: PrintedColumn, columns: Sequence[PrintedColumn], regime: Regime) -> bool:
    """Euler shares add up to the total already, and must not be aggregated again."""
    size = math.fsum(column.buffers.values())
    if column.diversified or sum(map(bool, column.buffers.values())) < 2:
        return False
    adds_up = bool(column.totals) and all(map(column.is_plain_sum, column.totals))
    if column.totals and not adds_up:
        return False
    if adds_up and column.says_required and not judge(column, regime, None).fitting:
        return True
    for other in columns:
        if other is column or not any(other.buffers.values()):
            continue
        if (
            adds_up
            and column.percent
            and not other.percent
            and (other.diversified or not all(map(other.is_plain_sum, other.totals)))
        ):
            return True
        like_shares = any(_proportional(column, euler_shares(other.buffers, regime, s), size) for s in SCENARIOS)
        if like_shares and not _proportional(column, other.buffers, size):
            return True
    return False


def _proportional(column: PrintedColumn, amounts: Mapping[str, float], size: float) -> bool:
    factor = size / math.fsum(amounts.values())
    return all(abs(amounts.get(risk, 0) * factor - value) <= column.tolerance for risk, value in column.buffers.items())
