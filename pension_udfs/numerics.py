"""Array types, the normal distribution and correlation matrices. scipy is left out: Excel would wait for its import."""

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from pension_udfs.errors import InputError

Floats = NDArray[np.float64]
normal_quantile = NormalDist().inv_cdf
normal_density = NormalDist().pdf


def normal_cdf(x: float) -> float:
    return 0.5 * math.erfc(-x / math.sqrt(2))


def probability_below(limit: float, mean: float, deviation: float) -> float:
    """P(X < limit) for a normal X; a step when X is certain."""
    return normal_cdf((limit - mean) / deviation) if deviation > 0 else float(mean < limit)


def correlated_sum(amounts: Sequence[float], correlation: float) -> float:
    """sqrt(sum a_i^2 + 2 rho sum_{i<j} a_i a_j), with one correlation for every pair."""
    squares = math.fsum(amount * amount for amount in amounts)
    return math.sqrt((1 - correlation) * squares + correlation * math.fsum(amounts) ** 2)


def check_correlations(matrix: Floats, place: str) -> None:
    if np.abs(np.diag(matrix) - 1).max() > 1e-9:
        raise InputError(f"{place}: not a correlation matrix, since its diagonal is not all ones")
    if np.abs(matrix - matrix.T).max() > 1e-9:
        raise InputError(f"{place}: not a correlation matrix, since it is not symmetric")
    if np.linalg.eigvalsh(matrix)[0] < -1e-10:
        raise InputError(f"{place}: not a correlation matrix, since these correlations cannot all hold at once")
