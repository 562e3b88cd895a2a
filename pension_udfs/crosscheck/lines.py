"""One figure of another model beside ours, and how close the two must be."""

from typing import NamedTuple

from pension_udfs.crosscheck.claims import Claim
from pension_udfs.standard.explain import Figure

EXACT = 1e-6
# A figure such as 5 or 1.2 may be rounded or exact, so rounding excuses no more than this share of it.
ROUNDING_OF_AMOUNTS, ROUNDING_OF_RATIOS = 0.003, 0.0005


class Line(NamedTuple):
    figure: Figure
    claim: Claim
    tolerance: float

    @property
    def ours(self) -> float:
        return self.figure.value * self.claim.scale

    @property
    def difference(self) -> float:
        return self.claim.value - self.ours

    @property
    def agrees(self) -> bool:
        return self.fits(self.figure.value)

    @property
    def as_rounded(self) -> "Line":
        """Unless it is ours exactly, their figure may stand for anything that rounds to it."""
        if abs(self.difference) <= EXACT * abs(self.ours):
            return self
        return self._replace(tolerance=max(self.tolerance, self.claim.last_digit / 2))

    def fits(self, value: float | None) -> bool:
        return value is not None and abs(self.claim.value - value * self.claim.scale) <= self.tolerance


def tolerance_of(claim: Claim, relative: float | None) -> float:
    size = abs(claim.value)
    if claim.tolerance is not None:
        return claim.tolerance
    if relative is not None:
        return max(relative * size, 1e-12)
    share = ROUNDING_OF_RATIOS if claim.key.endswith(("ratio", "scale")) else ROUNDING_OF_AMOUNTS
    half_a_digit = claim.last_digit * 0.5000001
    rounding = min(half_a_digit, share * size)
    return max(EXACT * size, rounding, 1e-9)
