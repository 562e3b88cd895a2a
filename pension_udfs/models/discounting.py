"""The values of cash flows in many scenarios, each of which moves the one-year rate and inflation."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from pension_udfs.errors import InputError
from pension_udfs.liabilities.curve import Flows
from pension_udfs.numerics import Floats

TOLERANCE = 1e-12  # of an interpolated value, as a share of the leg's size
_NODE_COUNTS = (14, 24, 48)
_FEW = 256  # scenarios; interpolation would not pay
_SLICE = 2048  # scenarios discounted at once


class Leg(NamedTuple):
    flows: Flows
    rates: Floats  # today's zero rate for each payment
    loadings: Floats  # rows b and c


class Discounter:
    """value = sum of amount x (1 + zero rate + b dR + c dp)^-years, for each leg.

    That is a smooth function of dR and dp. So it is worked out in full at a few Chebyshev nodes, and the polynomial
    through them gives all the scenarios. Where that would miss TOLERANCE, each scenario is worked out in full.
    """

    def __init__(self, legs: Sequence[Leg]) -> None:
        self.years = np.concatenate([leg.flows.years for leg in legs])[:, None]
        self.growth = 1 + np.concatenate([leg.rates for leg in legs])[:, None]
        self.loadings = np.hstack([leg.loadings for leg in legs]).T
        # Legs down and all legs' payments across, with 0 where a payment is another leg's.
        owner = np.repeat(np.arange(len(legs)), [len(leg.flows) for leg in legs])
        is_own = owner == np.arange(len(legs))[:, None]
        self.amounts = is_own * np.concatenate([leg.flows.amounts for leg in legs])
        factors = self.growth**-self.years
        self.today: Floats = self.amounts @ factors
        self.sizes: Floats = np.abs(self.amounts) @ factors[:, 0]

    def changes(self, moves: Floats) -> Floats:
        """From the rows dR and dp to each leg's change in value."""
        values = self._interpolated(moves) if moves.shape[1] > _FEW else None
        if values is None:
            values = self._in_full(moves)
            if not np.isfinite(values).all():
                raise InputError(
                    "internal model, volatility_rate: is so high that rates fall to -100% in some scenarios"
                )
        values -= self.today
        return values

    def _in_full(self, moves: Floats) -> Floats:
        values = []
        with np.errstate(all="ignore"):
            for start in range(0, moves.shape[1], _SLICE):
                log_growth = np.log(self.growth + self.loadings @ moves[:, start : start + _SLICE])
                values.append(self.amounts @ np.exp(-self.years * log_growth))
        return np.hstack(values)

    def _interpolated(self, moves: Floats) -> Floats | None:
        lowest, highest = moves.min(axis=1), moves.max(axis=1)
        middles = (lowest + highest) / 2
        is_followed = self.loadings.any(axis=0)
        reaches = np.where(is_followed, (highest - lowest) / 2, 0.0)
        for count in _NODE_COUNTS:
            coefficients = self._fit(middles, reaches, count)
            if coefficients is not None:
                return _evaluate(coefficients, moves, middles, reaches)
        return None

    def _fit(self, middles: Floats, reaches: Floats, count: int) -> Floats | None:
        """Coefficients by leg, degree in dR and degree in dp; None if the last of them still matter."""
        rate_reach, inflation_reach = reaches
        rate_nodes, rate_fit = _nodes(count if rate_reach else 1)
        inflation_nodes, inflation_fit = _nodes(count if inflation_reach else 1)
        grid = np.array(np.meshgrid(rate_nodes, inflation_nodes, indexing="ij")).reshape(2, -1)
        values = self._in_full(middles[:, None] + reaches[:, None] * grid)
        if not np.isfinite(values).all():
            return None
        on_grid = values.reshape(len(values), len(rate_nodes), -1)
        coefficients = rate_fit @ on_grid @ inflation_fit.T
        negligible = TOLERANCE / count * self.sizes[:, None, None]
        matters = (np.abs(coefficients) > negligible).any(axis=0)
        highest_degrees = np.argwhere(matters).max(axis=0, initial=0)
        rate_terms, inflation_terms = highest_degrees + 1
        if max(rate_terms, inflation_terms) > count - 2:
            return None
        needed: Floats = coefficients[:, :rate_terms, :inflation_terms]
        return needed


@cache
def _nodes(count: int) -> tuple[Floats, Floats]:
    """Points from -1 to 1, and the matrix that turns the values there into coefficients."""
    points = chebyshev.chebpts1(count)
    return points, np.linalg.inv(chebyshev.chebvander(points, count - 1)).astype(np.float64)


def _evaluate(coefficients: Floats, moves: Floats, middles: Floats, reaches: Floats) -> Floats:
    """value = sum of c_jk T_j(dR) T_k(dp), for each leg, with the moves scaled to lie from -1 to 1."""

    def polynomials(axis: int) -> Floats:
        scaled = (moves[axis] - middles[axis]) / (reaches[axis] or 1.0)
        rows: Floats = chebyshev.chebvander(scaled, coefficients.shape[axis + 1] - 1).T
        return rows

    of_rate = polynomials(0)
    if coefficients.shape[2] == 1:
        return coefficients[:, :, 0] @ of_rate
    of_inflation = polynomials(1)
    return np.array([np.einsum("kn,kn->n", leg.T @ of_rate, of_inflation) for leg in coefficients])
