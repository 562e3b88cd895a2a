"""The extended standardized approach (Nijman 2006): next year's funding ratio is F (1 + r), with r normal."""

import math
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.numerics import Floats, normal_density, normal_quantile, probability_below

DEFAULT_Z = 2.0
THRESHOLDS = (0.90, 1.00, 1.05)
LEVEL = 0.025


class Returns(NamedTuple):
    mean: float
    deviation: float

    @staticmethod
    def of(exposures: Floats, means: Floats, volatilities: Floats, correlations: Floats) -> "Returns":
        """m = f'mu and s = sqrt(f'Vf)."""
        risks = exposures * volatilities
        variance = max(float(risks @ correlations @ risks), 0.0)
        return Returns(mean=float(exposures @ means), deviation=math.sqrt(variance))

    def buffer(self, z: float = DEFAULT_Z) -> float:
        return z * self.deviation - self.mean

    def probability(self, funding_ratio: float, threshold: float) -> float:
        return probability_below(threshold / funding_ratio - 1, self.mean, self.deviation)

    def quantile(self, funding_ratio: float, level: float) -> float:
        return funding_ratio * (1 + self.mean + self.deviation * normal_quantile(level))

    def shortfall(self, funding_ratio: float, level: float) -> float:
        """The mean funding ratio over the worst `level` of outcomes: F (1 + m - s density(z_level) / level)."""
        density = normal_density(normal_quantile(level))
        return funding_ratio * (1 + self.mean - self.deviation * density / level)


def required_ratio(buffer: float) -> float:
    if buffer >= 1:
        raise InputError(f"buffer: is {buffer:.1%} of the assets, so no funding ratio is enough")
    return 1 / (1 - buffer)
