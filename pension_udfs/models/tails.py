"""Estimates from simulated outcomes, each with its standard error."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pension_udfs.numerics import Floats


class Estimate(NamedTuple):
    value: float
    standard_error: float


class Tail(NamedTuple):
    quantile: Estimate
    mean: Estimate  # of the outcomes below the quantile


def proportion(hits: int, count: int) -> Estimate:
    share = hits / count
    return Estimate(share, math.sqrt(share * (1 - share) / count))


def pooled(estimates: Sequence[Estimate], counts: Sequence[int]) -> Estimate:
    """The mean of independent batches, weighted by their sizes."""
    values, errors = np.array(estimates).T
    weights = np.divide(counts, sum(counts))
    return Estimate(float(weights @ values), math.hypot(*(weights * errors)))


def low_tail(outcomes: Floats, level: float) -> Tail:
    """Of the lowest share p = `level` of the n outcomes X. It reorders `outcomes`."""
    count = len(outcomes)
    level_error = math.sqrt(level * (1 - level) / count)
    step = min(2 * level_error, 0.9 * level)
    # Setting the lowest outcomes apart first is several times quicker than three quantiles of them all.
    last = math.ceil((level + step) * count)
    outcomes.partition(last)
    lowest = outcomes[: last + 1]
    levels_in_lowest = np.array([level - step, level, level + step]) * (count - 1) / last
    below, quantile, above = np.quantile(lowest, levels_in_lowest)

    # error of the quantile q = sqrt(p (1 - p) / n) x the slope of the quantiles, over two such errors either side
    slope = (above - below) / (2 * step)
    quantile_error = float(slope * level_error)

    # mean = q - E(q - X)+ / p, so its error is that of the mean shortfall, over p
    shortfalls = np.maximum(quantile - lowest, 0)
    mean_shortfall = shortfalls.sum() / count
    variance = max(shortfalls @ shortfalls / count - mean_shortfall**2, 0)
    mean = float(quantile - mean_shortfall / level)
    mean_error = math.sqrt(variance / count) / level
    return Tail(Estimate(float(quantile), quantile_error), Estimate(mean, mean_error))
