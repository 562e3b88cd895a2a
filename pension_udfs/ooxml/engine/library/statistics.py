"""Spread, order, regression and the normal distribution."""

import math
from collections.abc import Callable
from statistics import NormalDist

from pension_udfs.ooxml.areas import Area
from pension_udfs.ooxml.engine.declaring import ARRAY, RANGE, REFERENCE, function
from pension_udfs.ooxml.engine.library.arithmetic import divided, require
from pension_udfs.ooxml.engine.library.sums import mean, numbers_in, refuse_errors, total
from pension_udfs.ooxml.engine.sheets import Place
from pension_udfs.ooxml.engine.values import NOT_AVAILABLE, Fault, Grid, Unsure, look_alike, number, truth, whole


def _comoment(xs: list[float], ys: list[float]) -> float:
    x_mean, y_mean = mean(xs), mean(ys)
    return total((x - x_mean) * (y - y_mean) for x, y in zip(xs, ys, strict=True))


def _variance(lost_degrees: int, exponent: float) -> Callable[..., float]:
    def variance(*grids: Grid) -> float:
        numbers = numbers_in(*grids)
        return math.pow(divided(_comoment(numbers, numbers), len(numbers) - lost_degrees), exponent)

    return variance


function("VAR VAR.S", RANGE, repeated=[RANGE])(_variance(1, 1))
function("VARP VAR.P", RANGE, repeated=[RANGE])(_variance(0, 1))
function("STDEV STDEV.S", RANGE, repeated=[RANGE])(_variance(1, 0.5))
function("STDEVP STDEV.P", RANGE, repeated=[RANGE])(_variance(0, 0.5))


@function("GEOMEAN", RANGE, repeated=[RANGE])
def geometric_mean(*grids: Grid) -> float:
    numbers = numbers_in(*grids)
    require(min(numbers, default=0) > 0)
    return math.exp(mean(list(map(math.log, numbers))))


def _ascending(grid: Grid) -> list[float]:
    return sorted(numbers_in(grid))


def _between(numbers: list[float], share: float) -> float:
    require(bool(numbers) and 0 <= share <= 1)
    below, part = divmod(share * (len(numbers) - 1), 1)
    low = numbers[int(below)]
    return low + part * (numbers[int(below) + 1] - low) if part else low


function("MEDIAN", RANGE, repeated=[RANGE])(lambda *grids: _between(sorted(numbers_in(*grids)), 0.5))
function("PERCENTILE PERCENTILE.INC", RANGE, number)(lambda grid, share: _between(grid.derived(_ascending), share))


@function("QUARTILE QUARTILE.INC", RANGE, number)
def quartile(grid: Grid, which: float) -> float:
    return _between(grid.derived(_ascending), math.floor(which) / 4)


def _nth(grid: Grid, position: float, from_top: bool) -> float:
    numbers: list[float] = grid.derived(_ascending)
    if not position.is_integer():
        raise Unsure("LARGE or SMALL is given a position that is not whole")
    require(1 <= position <= len(numbers))
    return numbers[-int(position) if from_top else int(position) - 1]


function("SMALL", RANGE, number)(lambda grid, position: _nth(grid, position, from_top=False))
function("LARGE", RANGE, number)(lambda grid, position: _nth(grid, position, from_top=True))


@function("RANK RANK.EQ", number, REFERENCE, whole)
def rank(place: Place, value: float, area: Area, ascending: int = 0) -> int:
    numbers = [cell for cell in place.sheets.grid(area).cells if type(cell) is float]
    if place.sheets.grid(area).kinds - {float, str, type(None)}:
        raise Unsure("RANK is given an error, TRUE or FALSE")
    if any(other != value and look_alike(other, value) for other in numbers):
        raise Unsure("RANK is given numbers that differ only by rounding noise")
    if value not in numbers:
        raise Fault(NOT_AVAILABLE)
    return 1 + sum(other < value if ascending else other > value for other in numbers)


def _pairs(first: Grid, second: Grid) -> tuple[list[float], list[float]]:
    refuse_errors(first)
    refuse_errors(second)
    if first.size != second.size:
        raise Fault(NOT_AVAILABLE)
    pairs = [(x, y) for x, y in zip(first.cells, second.cells, strict=False) if type(x) is type(y) is float]
    if len(pairs) < 2:
        raise Unsure("it relates fewer than two pairs of numbers")
    return [x for x, _ in pairs], [y for _, y in pairs]


def _variation(numbers: list[float]) -> float:
    """Exactly 0 for equal numbers, whose mean may carry rounding noise."""
    return _comoment(numbers, numbers) if len(set(numbers)) > 1 else 0.0


@function("CORREL", ARRAY, ARRAY)
def correlation(first: Grid, second: Grid) -> float:
    xs, ys = _pairs(first, second)
    return divided(_comoment(xs, ys), math.sqrt(_variation(xs) * _variation(ys)))


def _covariance(first: Grid, second: Grid, lost_degrees: int) -> float:
    xs, ys = _pairs(first, second)
    return _comoment(xs, ys) / (len(xs) - lost_degrees)


function("COVAR COVARIANCE.P", ARRAY, ARRAY)(lambda first, second: _covariance(first, second, 0))
function("COVARIANCE.S", ARRAY, ARRAY)(lambda first, second: _covariance(first, second, 1))


@function("SLOPE", ARRAY, ARRAY)
def slope(known_ys: Grid, known_xs: Grid) -> float:
    ys, xs = _pairs(known_ys, known_xs)
    return divided(_comoment(xs, ys), _variation(xs))


@function("FORECAST FORECAST.LINEAR", number, ARRAY, ARRAY)
def forecast(x: float, known_ys: Grid, known_xs: Grid) -> float:
    ys, xs = _pairs(known_ys, known_xs)
    return mean(ys) + slope(known_ys, known_xs) * (x - mean(xs))


function("INTERCEPT", ARRAY, ARRAY)(lambda known_ys, known_xs: forecast(0.0, known_ys, known_xs))


@function("TREND", ARRAY, ARRAY, ARRAY)
def trend(known_ys: Grid, known_xs: Grid, new_xs: Grid) -> Grid:
    """One variable only, as in interpolating a curve."""
    is_complete = all(grid.kinds == {float} and len(grid.cells) == grid.size for grid in (known_ys, known_xs, new_xs))
    if not is_complete or known_ys.shape != known_xs.shape or not _variation(known_xs.cells):
        raise Unsure("TREND is not given one variable that varies, in numbers only")
    gradient, x_mean, y_mean = slope(known_ys, known_xs), mean(known_xs.cells), mean(known_ys.cells)
    return Grid(*new_xs.shape, [y_mean + gradient * (x - x_mean) for x in new_xs.cells])


@function("SUMXMY2", ARRAY, ARRAY)
def sum_of_squared_differences(first: Grid, second: Grid) -> float:
    return total((x - y) ** 2 for x, y in zip(*_pairs(first, second), strict=True))


@function("NORMDIST NORM.DIST", number, number, number, truth)
def normal(x: float, centre: float, deviation: float, cumulative: bool) -> float:
    require(deviation > 0)
    z = (x - centre) / deviation
    return math.erfc(-z / math.sqrt(2)) / 2 if cumulative else math.exp(-z * z / 2) / deviation / math.sqrt(math.tau)


@function("NORMINV NORM.INV", number, number, number)
def normal_quantile(probability: float, centre: float, deviation: float) -> float:
    require(0 < probability < 1 and deviation > 0)
    return NormalDist(centre, deviation).inv_cdf(probability)


function("NORMSDIST", number)(lambda z: normal(z, 0, 1, True))
function("NORM.S.DIST", number, truth)(lambda z, cumulative: normal(z, 0, 1, cumulative))
function("NORMSINV NORM.S.INV", number)(lambda probability: normal_quantile(probability, 0, 1))


@function("LOGNORM.DIST", number, number, number, truth)
def lognormal(x: float, centre: float, deviation: float, cumulative: bool) -> float:
    require(x > 0)
    return normal(math.log(x), centre, deviation, cumulative) / (1 if cumulative else x)


function("LOGNORMDIST", number, number, number)(lambda x, centre, deviation: lognormal(x, centre, deviation, True))
function("LOGINV LOGNORM.INV", number, number, number)(
    lambda probability, centre, deviation: math.exp(normal_quantile(probability, centre, deviation))
)
