"""Roots of rising functions."""

from collections.abc import Callable


def lowest_reaching(gap: Callable[[float], float], low: float, high: float) -> float | None:
    """The lowest x in [low, high] at which a rising `gap` is 0 or more; None if there is none."""
    if gap(low) >= 0:
        return low
    if gap(high) < 0:
        return None
    from scipy.optimize import brentq  # here, so that Excel does not wait for it at start-up

    return float(brentq(gap, low, high, xtol=1e-15, rtol=1e-15, maxiter=500))
