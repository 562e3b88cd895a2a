"""The operators, on single values or on arrays."""

import math
import operator
from collections.abc import Callable, Iterable
from itertools import repeat
from typing import Any

from pension_udfs.cells.values import ErrorCell
from pension_udfs.ooxml.engine.values import (
    DIVISION,
    NUM,
    Fault,
    Grid,
    Unsure,
    each,
    equal,
    look_alike,
    number,
    order,
    result,
    text,
)

Operator = Callable[[Any, Any], Any]
_SMALLEST, _LARGEST = 2.2250738585072014e-308, 1.7976931348623157e308

_NUMERIC, _DISTINCT = {float, bool, type(None)}, {float, str, type(None)}


def power(base: float, exponent: float) -> float:
    if base == 0 and exponent <= 0:
        raise Fault(DIVISION if exponent else NUM)
    if base < 0 and not exponent.is_integer():
        if abs(1 / exponent % 2 - 1) < 1e-6:
            raise Unsure("it takes an odd root of a negative number")
        raise Fault(NUM)
    return math.pow(base, exponent)


def _as_numbers(grid: Grid) -> list[float]:
    return grid.cells if grid.kinds == {float} else [1.0 if cell is True else cell or 0.0 for cell in grid.cells]


def _on_numbers(calculate: Callable[[float, float], float], a: Any, b: Any) -> Grid | None:
    """In one go, if every item is a number and none gives an error. None if they must go one by one."""
    grid = a if type(a) is Grid else b
    operands: list[Iterable[float]] = []
    for operand in (a, b):
        if type(operand) is float:
            operands.append(repeat(operand))
        elif type(operand) is Grid and operand.shape == grid.shape and operand.is_whole and operand.kinds <= _NUMERIC:
            operands.append(operand.derived(_as_numbers))
        else:
            return None
    try:
        values = list(map(calculate, *operands))
    except (Fault, ArithmeticError):
        return None
    cells = [value if _SMALLEST <= abs(value) <= _LARGEST else 0.0 if abs(value) < 1 else NUM for value in values]
    return Grid(grid.height, grid.width, cells)


def _against_one(compare: Operator, grid: Grid, other: Any) -> Grid | None:
    """Each distinct value is compared once. Not among TRUE and errors, which Python takes for 1 and for text."""
    if type(other) is Grid or not grid.is_whole or not grid.kinds <= _DISTINCT:
        return None
    outcomes = {cell: compare(cell, other) for cell in dict.fromkeys(grid.cells)}
    return Grid(grid.height, grid.width, list(map(outcomes.__getitem__, grid.cells)))


def _arithmetic(calculate: Callable[[float, float], float]) -> Operator:
    def apply(a: Any, b: Any) -> Any:
        try:
            if type(a) is float and type(b) is float:
                value = calculate(a, b)
            elif type(a) is Grid or type(b) is Grid:
                return _on_numbers(calculate, a, b) or each(apply, a, b)
            else:
                value = calculate(number(a), number(b))
        except Fault as fault:
            return fault.error
        except ZeroDivisionError:
            return DIVISION
        except OverflowError:
            return NUM
        return value if _SMALLEST <= abs(value) <= _LARGEST else 0.0 if abs(value) < 1 else NUM

    return apply


def _comparison(*orders: int) -> Operator:
    only_equality = (-1 in orders) == (1 in orders)
    if_less, if_equal, if_greater = -1 in orders, 0 in orders, 1 in orders

    def apply(a: Any, b: Any) -> Any:
        left, right = type(a), type(b)
        if left is float and right is float:
            return if_equal if a == b or look_alike(a, b) else if_less if a < b else if_greater
        if left is Grid or right is Grid:
            return (left is Grid and _against_one(apply, a, b)) or each(apply, a, b)
        if left is ErrorCell or right is ErrorCell:
            return a if left is ErrorCell else b
        if (left is right and a == b) or (a is None and not b):
            return if_equal
        return equal(a, b) is if_equal if only_equality else order(a, b) in orders

    return apply


def _join(a: Any, b: Any) -> Any:
    if type(a) is Grid or type(b) is Grid:
        return each(_join, a, b)
    try:
        return result(text(a) + text(b))
    except Fault as fault:
        return fault.error


def _tidied(calculate: Callable[[float, float], float]) -> Operator:
    """If a formula's last step leaves only rounding noise, Excel makes it 0."""

    def tidy(a: float, b: float) -> float:
        value = calculate(a, b)
        return 0.0 if abs(value) < 8 * math.ulp(a) else value

    return _arithmetic(tidy)


OPERATORS = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "^": _arithmetic(power),
    "&": _join,
    "=": _comparison(0),
    "<>": _comparison(-1, 1),
    "<": _comparison(-1),
    ">": _comparison(1),
    "<=": _comparison(-1, 0),
    ">=": _comparison(0, 1),
}
LAST_STEPS = {"+": _tidied(operator.add), "-": _tidied(operator.sub)}
