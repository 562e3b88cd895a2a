"""Another model's figures beside ours: where they first part, and which usual mistake would explain it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pension_udfs.crosscheck.claims import Claim
from pension_udfs.crosscheck.consequences import causes_first
from pension_udfs.crosscheck.diagnosis import Diagnosis, diagnose, keys_to_map
from pension_udfs.crosscheck.lines import Line, tolerance_of
from pension_udfs.standard.explain import Figure
from pension_udfs.standard.fund import Fund


class Comparison(NamedTuple):
    lines: list[Line]  # in the order of calculation
    diagnoses: list[Diagnosis]
    map_next: list[str]  # keys that would say more, unless the cause is certain
    differing: list[Line]  # likewise, but those last that only follow from other assets in equilibrium

    @property
    def findings(self) -> list[str]:
        return [diagnosis.text for diagnosis in self.diagnoses]


def compare(
    fund: Fund, figures: Mapping[str, Figure], claims: Sequence[Claim], tolerance: float | None = None
) -> Comparison:
    order = list(figures)
    in_order = sorted(claims, key=lambda claim: order.index(claim.key))
    lines = [Line(figures[claim.key], claim, tolerance_of(claim, tolerance)) for claim in in_order]
    ours = {key: figure.value for key, figure in figures.items()}
    diagnoses = diagnose(fund, ours, lines)
    by_cause = causes_first(fund, lines)
    differing = [line for line in by_cause if not line.agrees]
    return Comparison(lines, diagnoses, keys_to_map(ours, by_cause, diagnoses), differing)
