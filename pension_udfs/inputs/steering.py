"""The inputs of indexation, the cap on returns, the recovery plan and the premium."""

import math
from typing import Any

from pension_udfs.cells.kinds import POSITIVE, RATE, RATIO, SIGNED, Choice, Kind, Quantity
from pension_udfs.cells.numbers import NumberStyle
from pension_udfs.cells.table import as_table, vector
from pension_udfs.cells.values import Unreadable, is_blank, quoted, refuse_error
from pension_udfs.errors import InputError
from pension_udfs.inputs.records import is_total, labelled
from pension_udfs.inputs.series.rows import read_flows
from pension_udfs.inputs.vocabulary import ASSET_CLASS, RATING
from pension_udfs.liabilities.curve import Flows
from pension_udfs.steering.indexation import Inflation, check_benefits
from pension_udfs.steering.plan import LONGEST_SPREAD, LONGEST_TERM
from pension_udfs.steering.returns import CLASS_OF

INFLATION = Quantity(0.001, 0.15, fraction=True)
FORECAST = Quantity(-0.05, 0.2, fraction=True)
DISCOUNT_RATE = Quantity(0, 0.25, fraction=True)
GROWTH = Quantity(-0.25, 0.25, fraction=True)
EXPECTED_RETURN = RATE
CONTRIBUTIONS = SIGNED  # net of costs, so a closed fund's can be negative
REQUIRED_RATIO = Quantity(1, 3, fraction=True)
# 100% and a capital on top: the capital alone, such as 0.2, would put any fund in surplus.
CAPITAL_RATIO = Quantity(1, RATIO.high, fraction=True)
PLAN_TARGET = Quantity(0.5, RATIO.high, fraction=True)  # a what-if may aim below 100%
WEIGHTS_TOLERANCE = 1e-6
MIX_WEIGHT = Quantity(-5, 5, fraction=True)  # futures can take a class past 100%
MEASURE = Choice("prices or wages", {"prices": "prijzen|prijsinflatie", "wages": "lonen|looninflatie"})
DAMPING = Choice("rates or return", {"rates": "rente", "return": "rendement|verwacht rendement"})
PLAN_SETTINGS: dict[str, Kind[Any]] = {
    "term": Quantity(1, LONGEST_TERM, whole=True),
    "spread": Quantity(1, LONGEST_SPREAD, whole=True),
    "growth": GROWTH,
    "highest_indexation": Quantity(0, 0.25, fraction=True),
    "discount_rate": DISCOUNT_RATE,
    "provisions": POSITIVE,
}


class _MixLabel:
    """An asset class, or for bonds their rating."""

    def read(self, cell: object, style: NumberStyle) -> str:
        refuse_error(cell)
        asset_class, rating = ASSET_CLASS.find(cell), RATING.find(cell)
        if asset_class in CLASS_OF or rating:
            return str(rating or asset_class)
        if asset_class:
            raise Unreadable(f"{quoted(cell)} needs its rating as the label, such as AAA, BBB or unrated")
        raise Unreadable(f"{quoted(cell)} is not an asset class or a rating")


def read_mix(value: object) -> list[tuple[str, float]]:
    """Rows of asset class or rating, and weight. Empty if none is given."""
    table, mix = as_table(value, "mix"), []
    for number, label, cell in labelled(table):
        if is_total(label):
            continue
        key = table.read(label, _MixLabel(), number)
        if not is_blank(cell):
            mix.append((key, table.read(cell, MIX_WEIGHT, number, key)))
    total = math.fsum(weight for _, weight in mix)
    if next(table.filled(), None) and abs(total - 1) > WEIGHTS_TOLERANCE:
        raise InputError(f"{table.name}: the weights add up to {total:.4%}, not 100%")
    return mix


def read_inflation(value: object, lowest: float = INFLATION.low) -> Inflation | None:
    """One rate, or the rates of years 1, 2, 3..., of which the last holds for all later years."""
    rates = vector(value, FORECAST, "inflation")
    if not rates:
        return None
    if not lowest <= rates[-1] <= INFLATION.high:
        raise InputError(f"inflation: the lasting rate, {rates[-1]:g}, must be from {lowest:g} to {INFLATION.high:g}")
    return Inflation(rates[-1], tuple(rates[:-1]))


def read_yearly(value: object, kind: Quantity, name: str) -> list[float]:
    amounts = vector(value, kind, name)
    if not amounts:
        raise InputError(f"{name}: is empty; write 0 for a closed fund")
    return amounts


def read_benefits(value: object, name: str) -> Flows:
    flows = read_flows(value, name)
    check_benefits(flows, name)
    return flows
