"""Buffers in equilibrium that differ only because the assets do.

A mistake anywhere changes the total, and so the assets in equilibrium, and so every buffer that grows with them. The
first of those in the order of calculation is then not where the mistake is.
"""

from collections.abc import Iterator, Sequence

from pension_udfs.crosscheck.lines import Line
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.capital import Exposure
from pension_udfs.standard.fund import RISKS, Fund
from pension_udfs.standard.keys import total_key

# A scale that is read from a buffer fits that buffer of itself, and a second one may be chance.
_WITNESSES = 3


def causes_first(fund: Fund, lines: Sequence[Line]) -> list[Line]:
    """The lines in their order, but with those last that merely follow from other assets in equilibrium."""
    assessment = assess(fund)
    following = [
        *_following("equilibrium", assessment.exposure, lines),
        *_following("vev", assessment.strategic_exposure, lines),
    ]
    return sorted(lines, key=lambda line: line in following)


def _following(basis: str, exposure: Exposure, lines: Sequence[Line]) -> list[Line]:
    keys = {f"{basis}.{risk}": risk for risk in RISKS}
    buffers = [(keys[line.claim.key], line) for line in lines if line.claim.key in keys and not line.agrees]

    def fitting(lowest: float, highest: float) -> list[Line]:
        """The buffers that are ours at some scale of the assets between these two."""
        at_lowest, at_highest = exposure.at(lowest).buffers, exposure.at(highest).buffers
        return [line for risk, line in buffers if _overlaps(_range(line), sorted((at_lowest[risk], at_highest[risk])))]

    explanations = [fitting(*scales) for scales in _stated_scales(basis, exposure, lines)]
    for risk, line in buffers:
        if exposure.scaling.get(risk) and line.claim.value > 0:
            # scale = their buffer / ours at a scale of 1
            lowest, highest = _range(line)
            found = fitting(lowest / exposure.scaling[risk], highest / exposure.scaling[risk])
            if len(found) >= _WITNESSES:
                explanations.append(found)
    return max(explanations, key=len, default=[])


def _stated_scales(basis: str, exposure: Exposure, lines: Sequence[Line]) -> Iterator[list[float]]:
    """The lowest and highest scale of the assets that each of their totals and ratios stands for."""
    ratio = exposure.assets / exposure.provisions
    for line in lines:
        key = line.claim.key
        if key == total_key(basis):
            yield [(exposure.provisions + total) / exposure.assets for total in _range(line)]
        elif key == f"{basis}.scale":
            yield _range(line)
        elif (key, basis) == ("required_ratio", "vev"):
            yield [required / ratio for required in _range(line)]


def _range(line: Line) -> list[float]:
    """What their figure may stand for, in our unit."""
    claim, tolerance = line.claim, line.as_rounded.tolerance
    return sorted((claim.value + slack) / claim.scale for slack in (-tolerance, tolerance))


def _overlaps(one: Sequence[float], other: Sequence[float]) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]
