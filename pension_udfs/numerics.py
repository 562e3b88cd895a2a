"""Array types, the normal distribution and correlation matrices.

scipy is left out, and statistics imported where it is used: Excel would wait for them at start-up.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pension_udfs.errors import InputError

Floats = NDArray[np.float64]


def normal_quantile(probability: float) -> float:
    from statistics import NormalDist

    return NormalDist().inv_cdf(probability)


def normal_density(x: float) -> float:
    from statistics import NormalDist

    return NormalDist().pdf(x)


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
