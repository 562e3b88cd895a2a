"""S6's three parts from the members themselves, by DNB's definitions."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pension_udfs.liabilities.curve import Curve
from pension_udfs.liabilities.members import POWERS, TIMINGS, YEARS, Basis, Cohorts, expected_payments, lives
from pension_udfs.numerics import Floats, normal_quantile

PROCESS_LEVEL, RUN_OFF_LEVEL = 0.975, 0.75


class UnderwritingParts(NamedTuple):
    process: float
    trend: float
    deviation: float


class _Lifetimes(NamedTuple):
    """A lifetime of k is to be alive at the first k whole years; 0 stands for no partner."""

    years: NDArray[np.intp]
    odds: Floats


class _Outcomes(NamedTuple):
    """What can happen to a member and a partner: each outcome's chance, and the value of a pension of 1."""

    odds: Floats
    own: Floats
    partner: Floats


def longevity_risk(cohorts: Cohorts, basis: Basis, curve: Curve, trend_volatility: float) -> UnderwritingParts:
    late = TIMINGS[basis.timing]
    discount = curve.discount_factors(YEARS + late)
    chances = lives(basis)
    partner_annuity = _annuity_by_lifetime(discount, late)
    one_year, run_off = np.zeros(2), np.zeros(2)
    for cohort, sums in sorted(cohorts.items()):
        has_partner_pension = bool(sums[POWERS.index((0, 1))])
        member_alive, partner_alive = chances(cohort, has_partner_pension)
        member, partner = _lifetimes(member_alive), _lifetimes(partner_alive)
        own_annuity = _annuity_by_lifetime(discount * cohort.in_payment, late)
        outcomes = _joint_outcomes(member, partner, own_annuity, partner_annuity)
        run_off += _cumulants(outcomes, sums)
        one_year += _cumulants(_after_one_year(outcomes, member, partner), sums)
    return UnderwritingParts(
        process=_excess(one_year, PROCESS_LEVEL),
        trend=_trend_risk(cohorts, basis, curve, trend_volatility),
        deviation=_excess(run_off, RUN_OFF_LEVEL),
    )


def _lifetimes(alive: Floats) -> _Lifetimes:
    """P(lifetime = k) = alive(k - 1) - alive(k), for the lifetimes that can occur."""
    odds = -np.diff(alive, prepend=1, append=0)
    possible = np.flatnonzero(odds > 0)
    return _Lifetimes(possible, odds[possible])


def _annuity_by_lifetime(discount: Floats, late: float) -> Floats:
    return np.concatenate(((0.0,), np.cumsum(_weights(discount, late))))


def _joint_outcomes(member: _Lifetimes, partner: _Lifetimes, own_annuity: Floats, partner_annuity: Floats) -> _Outcomes:
    """The member's lifetime runs down and the partner's across. A partner is paid for the years outlived."""
    odds = np.outer(member.odds, partner.odds)
    own = np.broadcast_to(own_annuity[member.years, None], odds.shape)
    outlived = partner_annuity[None, partner.years] - partner_annuity[member.years, None]
    return _Outcomes(odds, own, np.maximum(outlived, 0))


def _after_one_year(outcomes: _Outcomes, member: _Lifetimes, partner: _Lifetimes) -> _Outcomes:
    """The expected values, given what is known of each life by then: absent (0), died (1) or still alive (2)."""
    member_state, partner_state = np.minimum(member.years, 2), np.minimum(partner.years, 2)
    state = (3 * member_state[:, None] + partner_state[None, :]).ravel()  # one number for each of the nine pairs
    odds = np.bincount(state, outcomes.odds.ravel()).astype(float)

    def expected(value: Floats) -> Floats:
        mean: Floats = np.bincount(state, (outcomes.odds * value).ravel()) / np.maximum(odds, 1e-300)
        return mean

    return _Outcomes(odds, expected(outcomes.own), expected(outcomes.partner))


def _weights(discount: Floats, late: float) -> Floats:
    """The present value that being alive at each whole year earns, given when in the year payments fall."""
    weights: Floats = (1 - late) * np.append(discount, 0) + late * np.insert(discount, 0, 0)
    return weights


def _cumulants(outcomes: _Outcomes, sums: Floats) -> Floats:
    """Variance and third cumulant of a cohort's value, its members being independent.

    A member with pensions a and b is worth a X + b Y above the mean. So over the members, for n = 2 and 3,
    cumulant n = sum over i + j = n of (n choose i) x sum(a^i b^j) x E[X^i Y^j].
    """
    odds = outcomes.odds
    own = outcomes.own - (odds * outcomes.own).sum()
    partner = outcomes.partner - (odds * outcomes.partner).sum()
    weighted_own_powers = [odds, odds * own, odds * own * own, odds * own * own * own]
    partner_powers = [np.ones_like(partner), partner, partner * partner, partner * partner * partner]
    cumulants = {2: 0.0, 3: 0.0}
    for (i, j), pension_sum in zip(POWERS, sums, strict=True):
        if i + j in cumulants:
            moment = np.vdot(weighted_own_powers[i], partner_powers[j])
            cumulants[i + j] += math.comb(i + j, i) * pension_sum * moment
    return np.array([cumulants[2], cumulants[3]])


def _excess(cumulants: Floats, level: float) -> float:
    """A quantile less the mean, by the normal power approximation."""
    variance, third = cumulants
    if variance <= 0:
        return 0.0
    z = normal_quantile(level)
    # excess = z sqrt(variance) + (z^2 - 1) / 6 x third cumulant / variance
    skew_correction = (z * z - 1) / 6 * third / variance
    return max(float(z * math.sqrt(variance) + skew_correction), 0.0)


def _trend_risk(cohorts: Cohorts, basis: Basis, curve: Curve, volatility: float) -> float:
    """The yearly fall in mortality is off by one normal amount for good; the value is monotone in it."""

    def value(z: float) -> float:
        return curve.value(expected_payments(cohorts, basis, z * volatility))

    if not volatility:
        return 0.0
    # The mean over that normal amount, by Gauss-Hermite quadrature.
    nodes, weights = np.polynomial.hermite_e.hermegauss(9)
    mean = float(np.average([value(node) for node in nodes], weights=weights))
    z = normal_quantile(RUN_OFF_LEVEL)
    return max(value(z) - mean, value(-z) - mean, 0.0)
