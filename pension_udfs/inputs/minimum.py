"""The inputs of the minimum capital and the status."""

from collections.abc import Mapping
from typing import Any

from pension_udfs.cells.kinds import AMOUNT, SHARE, YES_NO, Choice, Kind, Quantity
from pension_udfs.cells.table import optional
from pension_udfs.standard.minimum import MinimumInputs

UNIT = Quantity(1, 1e9)
MINIMUM_KINDS: dict[str, Kind[Any]] = dict.fromkeys(MinimumInputs._fields, AMOUNT) | {
    "investment_risk": YES_NO,
    "costs_fixed": YES_NO,
    "disability_retained": SHARE,
    "unit": UNIT,
}
ASSESSMENTS = Quantity(0, 40, whole=True)
CONVERSION_RATIO = Quantity(0.5, 3, fraction=True)
MONTHS_BASIS = Choice("own or all", {"own": "eigen|risico fonds", "all": "alle|totaal"})
FUND_TYPE = Choice(
    "ordinary, cross-border, bridging or converted",
    {
        "ordinary": "gewoon|regulier",
        "cross-border": "grensoverschrijdend",
        "bridging": "bridging plan|overbrugging|overbruggingsplan",
        "converted": "ingevaren",
    },
)


def read_minimum(arguments: Mapping[str, object]) -> MinimumInputs:
    values = {name: optional(arguments.get(name), kind, name) for name, kind in MINIMUM_KINDS.items()}
    filled: dict[str, Any] = {name: value for name, value in values.items() if value is not None}
    return MinimumInputs(**filled)
