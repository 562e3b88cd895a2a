"""S6's three parts from the members themselves, by DNB's definitions."""

import math
from typing import NamedTuple

import numpy as np

from pension_udfs.liabilities.curve import Curve
from pension_udfs.liabilities.members import POWERS, TIMINGS, YEARS, Basis, Cohorts, expected_payments, lives
from pension_udfs.numerics import Floats, normal_quantile

PROCESS_LEVEL, RUN_OFF_LEVEL = 0.975, 0.75


class UnderwritingParts(NamedTuple):
    process: float
    trend: float
    deviation: float


def longevity_risk(cohorts: Cohorts, basis: Basis, curve: Curve, trend_volatility: float) -> UnderwritingParts:
    late = TIMINGS[basis.timing]
    discount = (1 + curve.at(YEARS + late)) ** -(YEARS + late)
    chances = lives(basis)
    partner_weights = _weights(discount, late)
    one_year, run_off = np.zeros(2), np.zeros(2)
    for cohort, sums in sorted(cohorts.items()):
        member, partner = chances(cohort, bool(sums[2]))
        # Outcome k: alive at the first k whole years. Outcome 0 is "no partner".
        own = np.concatenate(((0.0,), np.cumsum(_weights(discount * (cohort.deferral <= YEARS), late))))
        paid = np.concatenate(((0.0,), np.cumsum(partner_weights)))
        member_odds, partner_odds = (-np.diff(alive, prepend=1, append=0) for alive in (member, partner))
        rows, columns = np.flatnonzero(member_odds > 0), np.flatnonzero(partner_odds > 0)
        odds = np.outer(member_odds[rows], partner_odds[columns])
        own_value = np.broadcast_to(own[rows, None], odds.shape)
        partner_value = np.maximum(paid[None, columns] - paid[rows, None], 0)
        run_off += _cumulants(odds, own_value, partner_value, sums)

        # After one year only this much is known of each life: absent, died, or still alive.
        state = (np.minimum(rows, 2)[:, None] * 3 + np.minimum(columns, 2)[None, :]).ravel()
        state_odds = np.bincount(state, odds.ravel()).astype(float)
        known = (
            np.bincount(state, (odds * value).ravel()) / np.maximum(state_odds, 1e-300)
            for value in (own_value, partner_value)
        )
        one_year += _cumulants(state_odds, next(known), next(known), sums)
    return UnderwritingParts(
        _excess(one_year, PROCESS_LEVEL),
        _trend_risk(cohorts, basis, curve, trend_volatility),
        _excess(run_off, RUN_OFF_LEVEL),
    )


def _weights(discount: Floats, late: float) -> Floats:
    """The present value that being alive at each whole year earns, given when in the year payments fall."""
    weights: Floats = (1 - late) * np.append(discount, 0) + late * np.insert(discount, 0, 0)
    return weights


def _cumulants(odds: Floats, own: Floats, partner: Floats, sums: Floats) -> Floats:
    """Variance and third cumulant of a cohort's value, its members being independent."""
    own, partner = own - (odds * own).sum(), partner - (odds * partner).sum()
    own_powers = [odds, odds * own, odds * own * own, odds * own * own * own]
    partner_powers = [np.ones_like(partner), partner, partner * partner, partner * partner * partner]
    result = np.zeros(2)
    for (i, j), total in zip(POWERS, sums, strict=True):
        if i + j >= 2:
            result[i + j - 2] += math.comb(i + j, i) * total * np.vdot(own_powers[i], partner_powers[j])
    return result


def _excess(cumulants: Floats, level: float) -> float:
    """A quantile less the mean, by the normal power approximation."""
    variance, third = cumulants
    if variance <= 0:
        return 0.0
    z = normal_quantile(level)
    return max(float(z * math.sqrt(variance) + (z * z - 1) / 6 * third / variance), 0.0)


def _trend_risk(cohorts: Cohorts, basis: Basis, curve: Curve, volatility: float) -> float:
    """The yearly fall in mortality is off by one normal amount for good; the value is monotone in it."""

    def value(z: float) -> float:
        return curve.value(expected_payments(cohorts, basis, z * volatility))

    if not volatility:
        return 0.0
    nodes, weights = np.polynomial.hermite_e.hermegauss(9)
    mean = float(np.average([value(node) for node in nodes], weights=weights))
    z = normal_quantile(RUN_OFF_LEVEL)
    return max(value(z) - mean, value(-z) - mean, 0.0)
