"""Another model's figures beside ours: where they first part, and which usual mistake would explain it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pension_udfs.crosscheck.claims import Claim
from pension_udfs.crosscheck.mistakes import mistaken_figures
from pension_udfs.standard.explain import Figure
from pension_udfs.standard.fund import Fund

EXACT = 1e-6
# A figure such as 5 or 1.2 may be rounded or exact, so rounding excuses no more than this share of it.
ROUNDING_OF_AMOUNTS, ROUNDING_OF_RATIOS = 0.003, 0.0005
FACTORS = {
    100: "100 times",
    1000: "1,000 times",
    1e6: "1,000,000 times",
    0.01: "1/100 of",
    0.001: "1/1,000 of",
    1e-6: "1/1,000,000 of",
}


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

    def fits(self, value: float | None) -> bool:
        return value is not None and abs(self.claim.value - value * self.claim.scale) <= self.tolerance


class Comparison(NamedTuple):
    lines: list[Line]  # in the order of calculation
    findings: list[str]

    @property
    def differing(self) -> list[Line]:
        return [line for line in self.lines if not line.agrees]


def _tolerance(claim: Claim, relative: float | None) -> float:
    size = abs(claim.value)
    if claim.tolerance is not None:
        return claim.tolerance
    if relative is not None:
        return max(relative * size, 1e-12)
    most = ROUNDING_OF_RATIOS if claim.key.endswith(("ratio", "scale")) else ROUNDING_OF_AMOUNTS
    return max(EXACT * size, min(claim.last_digit * 0.5000001, most * size), 1e-9)


def compare(
    fund: Fund, figures: Mapping[str, Figure], claims: Sequence[Claim], tolerance: float | None = None
) -> Comparison:
    order = list(figures)
    lines = [
        Line(figures[c.key], c, _tolerance(c, tolerance)) for c in sorted(claims, key=lambda c: order.index(c.key))
    ]
    return Comparison(lines, list(_findings(fund, lines)))


def _findings(fund: Fund, lines: list[Line]) -> Iterator[str]:
    unexplained = [line for line in lines if not line.agrees]
    for factor, words in FACTORS.items():
        if scaled := [line for line in unexplained if line.figure.value and line.fits(line.figure.value * factor)]:
            yield f"a factor: theirs is {words} ours for {', '.join(line.claim.key for line in scaled)}"
            unexplained = [line for line in unexplained if line not in scaled]
    if not unexplained:
        return
    relevant = [line for line in lines if line.agrees or line in unexplained]
    for at_once in (1, 2):
        tried = mistaken_figures(fund, at_once)
        if complete := [
            name for name, values in tried if all(line.fits(values.get(line.claim.key)) for line in relevant)
        ]:
            yield from (f"{name}: this reproduces all their figures" for name in complete[:3])
            return
    for name, values in mistaken_figures(fund, 1):
        if keys := [line.claim.key for line in unexplained if line.fits(values.get(line.claim.key))]:
            yield f"{name}: this reproduces their {', '.join(keys)}, but not everything"
