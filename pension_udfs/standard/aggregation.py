"""The square-root formula, and each risk's share of it."""

import math
from collections.abc import Mapping

from pension_udfs.errors import InputError
from pension_udfs.regimes import Regime


def check_buffers(buffers: Mapping[str, float], regime: Regime, place: str) -> None:
    if buffers.get("s10") and not regime["s10.applies"]:
        raise InputError(f"{place}, S10: regime {regime.name} has no S10; leave it out or choose ftk2015")
    if buffers.get("property") and not regime["s2.property_separate"]:
        raise InputError(f"{place}, property: belongs inside S2 under {regime.name}")


def aggregate(buffers: Mapping[str, float], regime: Regime, scenario: str) -> float:
    """sqrt(sum S_i^2 + 2 sum rho_ij S_i S_j)."""
    rho12, rho15, rho25 = regime.correlations(scenario)
    s1, s2, s5 = buffers.get("s1", 0.0), buffers.get("s2", 0.0), buffers.get("s5", 0.0)
    squares = math.fsum([amount * amount for amount in buffers.values()])
    return math.sqrt(max(squares + 2 * (rho12 * s1 * s2 + rho15 * s1 * s5 + rho25 * s2 * s5), 0.0))


def euler_shares(buffers: Mapping[str, float], regime: Regime, scenario: str) -> dict[str, float]:
    """S_i (C S)_i / total. They add up to the total."""
    total = aggregate(buffers, regime, scenario)
    rho12, rho15, rho25 = regime.correlations(scenario)
    s1, s2, s5 = (buffers.get(risk, 0.0) for risk in ("s1", "s2", "s5"))
    others = {"s1": rho12 * s2 + rho15 * s5, "s2": rho12 * s1 + rho25 * s5, "s5": rho15 * s1 + rho25 * s2}
    return {
        risk: amount * (amount + others.get(risk, 0.0)) / total if total else 0.0 for risk, amount in buffers.items()
    }
