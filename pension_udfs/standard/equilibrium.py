"""The least own funds that cover a requirement which itself grows with the assets."""

from collections.abc import Callable

import numpy as np

# Own funds are tried at these multiples of the provisions, to bracket the answer.
_PROBES = (2.0 ** np.arange(-2, 31)).tolist()


def least_cover(surplus: Callable[[float], float], start: float, end: float, provisions: float) -> float | None:
    """The least own funds from `start` to `end` at which `surplus`, own funds less the requirement, is 0 or more.

    Within one rate scenario the requirement is convex, so the surplus rises and then at most falls again.
    """
    # Imported here, so that Excel does not wait for it on its first call of another function.
    from scipy.optimize import brentq, minimize_scalar

    if surplus(start) >= 0:
        return start
    tried = [start]
    for multiple in _PROBES:
        tried.append(min(start + multiple * provisions, end))
        if surplus(tried[-1]) >= 0 or tried[-1] == end:
            break
    low, high = tried[-2:]
    if surplus(high) < 0:
        best = tried.index(max(tried, key=surplus))
        low, high = tried[max(best - 1, 0)], tried[min(best + 1, len(tried) - 1)]
        options = {"xatol": 1e-10 * provisions}
        high = minimize_scalar(lambda funds: -surplus(funds), bounds=(low, high), method="bounded", options=options).x
        if surplus(high) < 0:
            return None
    return float(brentq(surplus, low, high, xtol=1e-15 * provisions, rtol=1e-15, maxiter=500))
