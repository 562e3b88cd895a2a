"""Present values, annuities and rates of return."""

import math
from collections.abc import Callable
from itertools import pairwise

from pension_udfs.ooxml.engine.declaring import RANGE, function
from pension_udfs.ooxml.engine.library.arithmetic import divided, require
from pension_udfs.ooxml.engine.library.sums import numbers_in, total
from pension_udfs.ooxml.engine.operators import power
from pension_udfs.ooxml.engine.values import Grid, Unsure, number, strict_number, whole

# Excel searches from a guess, and may give up on a rate that is far from it.
_USUAL_RATES = (-0.25, 1.0)


@function("NPV", number, RANGE, repeated=[RANGE])
def net_present_value(rate: float, *grids: Grid) -> float:
    return total(divided(flow, (1 + rate) ** year) for year, flow in enumerate(numbers_in(*grids), 1))


def _annuity(rate: float, periods: float, in_advance: float) -> tuple[float, float]:
    """What 1 now, and 1 in each period, have grown to at the end."""
    if rate == 0:
        return 1.0, periods
    if rate == -1:
        raise Unsure("its interest rate is -100%")
    growth = power(1 + rate, periods)
    return growth, (1 + rate * bool(in_advance)) * (growth - 1) / rate


@function("PV", number, number, number, number, number)
def present_value(rate: float, periods: float, payment: float, future: float = 0, in_advance: float = 0) -> float:
    growth, saved = _annuity(rate, periods, in_advance)
    return -(future + payment * saved) / growth


@function("FV", number, number, number, number, number)
def future_value(rate: float, periods: float, payment: float, present: float = 0, in_advance: float = 0) -> float:
    growth, saved = _annuity(rate, periods, in_advance)
    return -(present * growth + payment * saved)


@function("PMT", number, number, number, number, number)
def level_payment(rate: float, periods: float, present: float, future: float = 0, in_advance: float = 0) -> float:
    require(periods != 0 and rate > -1)
    growth, saved = _annuity(rate, periods, in_advance)
    return -(future + present * growth) / saved


@function("IPMT", number, number, number, number, number, number)
def interest_part(
    rate: float, period: float, periods: float, present: float, future: float = 0, in_advance: float = 0
) -> float:
    if not period.is_integer():
        raise Unsure("its period is not whole")
    require(1 <= period <= periods)
    payment = level_payment(rate, periods, present, future, in_advance)
    if not in_advance:
        return rate * future_value(rate, period - 1, payment, present)
    return rate * (future_value(rate, period - 2, payment, present, 1) - payment) if period > 1 else 0.0


@function("PPMT", number, number, number, number, number, number)
def principal_part(
    rate: float, period: float, periods: float, present: float, future: float = 0, in_advance: float = 0
) -> float:
    interest = interest_part(rate, period, periods, present, future, in_advance)
    return level_payment(rate, periods, present, future, in_advance) - interest


@function("EFFECT", strict_number, strict_number, spreads=False)
def effective_rate(nominal: float, periods: float) -> float:
    require(nominal > 0 and periods >= 1)
    return math.pow(1 + nominal / whole(periods), whole(periods)) - 1


@function("NOMINAL", strict_number, strict_number, spreads=False)
def nominal_rate(effective: float, periods: float) -> float:
    require(effective > 0 and periods >= 1)
    return whole(periods) * (math.pow(1 + effective, 1 / whole(periods)) - 1)


@function("NPER", number, number, number, number, number)
def period_count(rate: float, payment: float, present: float, future: float = 0, in_advance: float = 0) -> float:
    if rate == 0:
        return -(present + future) / payment
    perpetuity = payment * (1 + rate * bool(in_advance)) / rate
    growth = (perpetuity - future) / (perpetuity + present)
    require(growth > 0 and rate > -1)
    return math.log(growth) / math.log(1 + rate)


def _only_rate(flows: list[float], times: list[float], guess: float) -> float:
    """The rate that makes the flows worth nothing, if there can be only one."""
    signs = [flow > 0 for _, flow in sorted(zip(times, flows, strict=True)) if flow]
    if sum(a != b for a, b in pairwise(signs)) != 1:
        raise Unsure("its flows do not change sign exactly once, so there may be no rate of return, or several")
    if not _USUAL_RATES[0] < guess < _USUAL_RATES[1]:
        raise Unsure("its guess at the rate of return is unusual")
    return _root(lambda rate: _worth(rate, flows, times))


def _worth(rate: float, flows: list[float], times: list[float]) -> float:
    return total(flow / math.pow(1 + rate, time) for flow, time in zip(flows, times, strict=True))


def _root(worth: Callable[[float], float]) -> float:
    low, high = _USUAL_RATES
    starts_positive = worth(low) > 0
    if starts_positive == (worth(high) > 0):
        raise Unsure("its rate of return is not between -25% and 100%, and Excel's search may fail")
    for _ in range(64):
        middle = (low + high) / 2
        low, high = (middle, high) if (worth(middle) > 0) == starts_positive else (low, middle)
    return round(low, 15)


@function("IRR", RANGE, number, gaps_are_defaults=True, spreads=False)
def rate_of_return(grid: Grid, guess: float = 0.1) -> float:
    flows = numbers_in(grid)
    require(min(flows, default=0) < 0 < max(flows, default=0))
    return _only_rate(flows, list(map(float, range(len(flows)))), guess)


@function("RATE", number, number, number, number, number, number, gaps_are_defaults=True)
def annuity_rate(
    periods: float, payment: float, present: float, future: float = 0.0, in_advance: float = 0.0, guess: float = 0.1
) -> float:
    if not (periods.is_integer() and 1 <= periods <= 1000):
        raise Unsure("RATE's number of periods is not whole, or over 1,000")
    first, last = present + payment * bool(in_advance), future + payment * (not in_advance)
    flows = [first, *[payment] * (int(periods) - 1), last]
    return _only_rate(flows, list(map(float, range(len(flows)))), guess)


def _dated(values: Grid, dates: Grid) -> tuple[list[float], list[float]]:
    if any(grid.kinds != {float} or len(grid.cells) != grid.size or min(grid.shape) > 1 for grid in (values, dates)):
        raise Unsure("its flows and dates are not two lines of numbers only")
    days = [math.floor(day) for day in dates.cells]
    require(values.size == dates.size and min(days) >= 0 and max(days) <= 2_958_465)
    if min(days) < days[0] or len(days) < 2:
        raise Unsure("its first date is not the earliest of several")
    return values.cells, [(day - days[0]) / 365 for day in days]


@function("XNPV", strict_number, RANGE, RANGE, spreads=False)
def dated_present_value(rate: float, values: Grid, dates: Grid) -> float:
    flows, times = _dated(values, dates)
    if rate <= 0:
        raise Unsure("XNPV's rate is not positive, which some versions of Excel refuse")
    return _worth(rate, flows, times)


@function("XIRR", RANGE, RANGE, strict_number, gaps_are_defaults=True, spreads=False)
def dated_rate_of_return(values: Grid, dates: Grid, guess: float = 0.1) -> float:
    flows, times = _dated(values, dates)
    if flows[0] == 0 or (rate := _only_rate(flows, times, guess)) <= 0:
        raise Unsure("XIRR starts with 0 or gives a loss, where Excel's search often fails")
    return rate
