"""Estimates from simulated outcomes, each with its standard error."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pension_udfs.numerics import Floats


class Estimate(NamedTuple):
    value: float
    standard_error: float


def proportion(hits: int, count: int) -> Estimate:
    share = hits / count
    return Estimate(share, math.sqrt(share * (1 - share) / count))


def pooled(estimates: Sequence[Estimate], counts: Sequence[int]) -> Estimate:
    """The mean of independent batches, weighted by their sizes."""
    values, errors = np.array(estimates).T
    weights = np.divide(counts, sum(counts))
    return Estimate(float(weights @ values), math.hypot(*(weights * errors)))


def low_tail(outcomes: Floats, level: float) -> tuple[Estimate, Estimate]:
    """The quantile at `level`, and the mean of the outcomes below it. It reorders `outcomes`.

    The quantile's error is sqrt(p (1 - p) / n) x the slope of the quantiles, taken over two such errors either side.
    The mean is q - E(q - X)+ / p, so its error is that of the mean shortfall, over p.
    """
    count = len(outcomes)
    level_error = math.sqrt(level * (1 - level) / count)
    step = min(2 * level_error, 0.9 * level)
    # Setting the lowest outcomes apart first is several times quicker than three quantiles of them all.
    last = math.ceil((level + step) * count)
    outcomes.partition(last)
    lowest = outcomes[: last + 1]
    below, edge, above = np.quantile(lowest, np.array([level - step, level, level + step]) * (count - 1) / last)
    shortfalls = np.maximum(edge - lowest, 0)
    mean_shortfall = shortfalls.sum() / count
    variance = max(shortfalls @ shortfalls / count - mean_shortfall**2, 0)
    return (
        Estimate(float(edge), float((above - below) / (2 * step) * level_error)),
        Estimate(float(edge - mean_shortfall / level), math.sqrt(variance / count) / level),
    )
