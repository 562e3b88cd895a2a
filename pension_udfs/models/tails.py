"""The low tail of a simulated quantity, in memory that does not grow with the number of scenarios."""

import math
from typing import NamedTuple

import numpy as np

from pension_udfs.numerics import Floats

BINS = 32_768


class Estimate(NamedTuple):
    value: float
    standard_error: float


def proportion(hits: int, count: int) -> Estimate:
    share = hits / count
    return Estimate(share, math.sqrt(share * (1 - share) / count))


class LowTail:
    """A fine histogram of the lower half. Its range is set by the first scenarios; lower ones are summed exactly."""

    def __init__(self, first: Floats) -> None:
        middle = float(np.median(first))
        self.width = max(3 * (middle - float(first.min())), 1e-12 * (1 + abs(middle))) / (BINS - 1)
        self.start = middle - self.width * (BINS - 1)
        self.counts = np.zeros(BINS, dtype=np.int64)
        self.below = np.zeros(3)  # count, sum and sum of squares of the distance under `start`
        self.count = 0
        self.lowest = math.inf

    def add(self, values: Floats) -> None:
        self.count += len(values)
        self.lowest = min(self.lowest, float(values.min()))
        offsets = values.compress(values < self.start + self.width * BINS) - self.start
        if self.lowest < self.start:
            under = -offsets[offsets < 0]
            self.below += (len(under), under.sum(), under @ under)
            offsets = offsets[offsets >= 0]
        self.counts += np.bincount((offsets / self.width).astype(np.intp), minlength=BINS)[:BINS]

    def _at(self, level: float) -> float:
        reached = self.below[0] + np.cumsum(self.counts)
        index = min(int(np.searchsorted(reached, level * self.count)), BINS - 1)
        inside = 1 - (reached[index] - level * self.count) / max(self.counts[index], 1)
        return max(float(self.start + (index + inside) * self.width), self.lowest)

    def quantile(self, level: float) -> Estimate:
        """The standard error is a quarter of the gap between the order statistics two deviations either side."""
        step = min(2 * math.sqrt(level * (1 - level) / self.count), level * 0.9)
        slope = (self._at(level + step) - self._at(level - step)) / (2 * step)
        return Estimate(self._at(level), slope * math.sqrt(level * (1 - level) / self.count))

    def mean_below(self, level: float) -> Estimate:
        edge = self._at(level)
        gaps = np.maximum(edge - self.start - (np.arange(BINS) + 0.5) * self.width, 0)
        offset, (number, total, squares) = edge - self.start, self.below
        first = float(self.counts @ gaps + total + number * offset) / self.count
        second = float(self.counts @ gaps**2 + squares + 2 * offset * total + number * offset**2) / self.count
        return Estimate(edge - first / level, math.sqrt(max(second - first**2, 0) / self.count) / level)
