"""Functions of a few numbers, and rounding."""

import math
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP

from pension_udfs.ooxml.engine.declaring import function
from pension_udfs.ooxml.engine.operators import power
from pension_udfs.ooxml.engine.values import (
    DIVISION,
    NUM,
    Fault,
    Unsure,
    as_decimal,
    doubt,
    number,
    rounded,
    strict_number,
    whole,
)


def require(condition: bool) -> None:
    if not condition:
        raise Fault(NUM)


def divided(a: float, b: float) -> float:
    if b == 0:
        raise Fault(DIVISION)
    return a / b


function("ABS", number)(lambda x: abs(x))
function("SIGN", number)(lambda x: (x > 0) - (x < 0))
function("PI")(lambda: math.pi)
function("POWER", number, number)(power)
function("SQRT", number)(lambda x: math.sqrt(x) if x >= 0 else NUM)
function("EXP", number)(lambda x: math.exp(x) if x < 709.782712893384 else NUM)
function("LN", number)(lambda x: math.log(x) if x > 0 else NUM)
function("LOG10", number)(lambda x: math.log10(x) if x > 0 else NUM)
function("SIN", number)(lambda x: math.sin(x) if abs(x) < 2**27 else NUM)
function("COS", number)(lambda x: math.cos(x) if abs(x) < 2**27 else NUM)
function("ATAN", number)(lambda x: math.atan(x))
function("QUOTIENT", strict_number, strict_number, spreads=False)(lambda a, b: int(divided(a, b)))
function("FACT", number)(lambda x: float(math.factorial(int(x))) if 0 <= x < 171 else NUM)


@function("LOG", number, number)
def logarithm(x: float, base: float = 10.0) -> float:
    require(x > 0 and base > 0)
    return math.log10(x) if base == 10 else divided(math.log(x), math.log(base))


@function("COMBIN", number, number)
def combinations(count: float, chosen: float) -> float:
    require(count >= 0 and chosen >= 0 and int(chosen) <= count)
    if min(chosen, count - chosen) > 1000:
        raise OverflowError
    return float(math.comb(int(count), int(chosen)))


@function("MOD", number, number)
def remainder(x: float, divisor: float) -> float:
    if abs(divided(x, divisor)) > 1e12:
        raise OverflowError
    rest = x % divisor
    if 0 < min(abs(rest), abs(divisor - rest)) < 1e-14 * abs(x):
        doubt("MOD is within rounding noise of a multiple")
    return rest


@function("INT", number)
def round_down(x: float) -> float:
    if x != round(x) == as_decimal(x):
        doubt(f"INT is given {x!r}, which is whole but for rounding noise")
    return math.floor(x)


def _rounding(direction: str) -> Callable[[float, int], float]:
    return lambda x, decimals: float(rounded(x, decimals, direction))


function("ROUND", number, whole)(_rounding(ROUND_HALF_UP))
function("ROUNDUP", number, whole)(_rounding(ROUND_UP))
function("ROUNDDOWN", number, whole)(_rounding(ROUND_DOWN))
function("TRUNC", number, whole)(lambda x, decimals=0: float(rounded(x, decimals, ROUND_DOWN)))


def _multiple(x: float, step: float, to_whole: Callable[..., int]) -> float:
    return float(to_whole(as_decimal(x / step)) * as_decimal(step)) if step else 0.0


@function("CEILING", number, number)
def ceiling(x: float, step: float) -> float:
    require(not step < 0 < x)
    return _multiple(x, step, math.ceil)


@function("FLOOR", number, number)
def floor(x: float, step: float) -> float:
    require(not step < 0 < x)
    if x and not step:
        raise Fault(DIVISION)
    return _multiple(x, step, math.floor)


@function("CEILING.MATH", number, number, number, gaps_are_defaults=True)
def ceiling_math(x: float, step: float = 1.0, away_from_zero: float = 0.0) -> float:
    return _multiple(x, abs(step), math.floor if x < 0 and away_from_zero else math.ceil)


@function("FLOOR.MATH", number, number, number, gaps_are_defaults=True)
def floor_math(x: float, step: float = 1.0, towards_zero: float = 0.0) -> float:
    return _multiple(x, abs(step), math.ceil if x < 0 and towards_zero else math.floor)


@function("MROUND", strict_number, strict_number, spreads=False)
def nearest_multiple(x: float, step: float) -> float:
    require(x * step >= 0)
    if step and not step.is_integer() and abs(x / step % 1 - 0.5) < 1e-9:
        raise Unsure("MROUND is halfway between two fractions, where Excel goes either way")
    return _multiple(x, step, lambda steps: int(steps.to_integral_value(ROUND_HALF_UP)))
