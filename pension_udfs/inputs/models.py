"""The four models' parameters: their names, limits and meaning, and reading them."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, NamedTuple

import numpy as np

from pension_udfs import limits
from pension_udfs.cells.kinds import (
    AMOUNT,
    CORRELATION,
    LEVEL,
    POSITIVE,
    RATE,
    RATIO,
    RETURN,
    SHARE,
    SIGNED,
    VOLATILITY,
    YEARS,
    Kind,
    Quantity,
    one_of,
)
from pension_udfs.cells.table import as_table, cell_at, required, vector
from pension_udfs.cells.values import is_blank
from pension_udfs.errors import InputError
from pension_udfs.inputs import steering
from pension_udfs.inputs.minimum import ASSESSMENTS, FUND_TYPE
from pension_udfs.inputs.records import Column, Record, records, settings
from pension_udfs.models import recovery
from pension_udfs.models.alm import Economy, Plan, YearFlows
from pension_udfs.models.esa import Returns
from pension_udfs.models.options import Option
from pension_udfs.models.settings import FACTORS, INDICES, PRICED, Loading, Simulation
from pension_udfs.numerics import Floats, check_correlations
from pension_udfs.steering.plan import LONGEST_SPREAD


class Setting(NamedTuple):
    kind: Quantity
    label: str


Z = Quantity(0.1, 10)
EXPECTED_INFLATION = Quantity(0, 0.15, fraction=True)
TERM = Quantity(1, recovery.YEARS, whole=True)
SPREAD_YEARS = Quantity(1, LONGEST_SPREAD, whole=True)
EXPOSURE = Quantity(-10, 10, fraction=True)
LOADING = Quantity(-0.5, 1, fraction=True)
SAFETY = Quantity(0.8, 0.999999, fraction=True)
DRIFT = Quantity(0, 0.05, fraction=True)
FORCE = Quantity(0, 0.05, fraction=True)
GAMMA = Quantity(-0.1, 0.12, fraction=True)
SLOPE_SHOCK = Quantity(0, 0.05, fraction=True)
MOST_PATHS = 1_000_000  # each keeps its funding ratios in memory
_GROWTH = Quantity(-0.25, 0.25, fraction=True)
_PERSISTENCE = Quantity(-2, 2)

PLAN_SETTINGS = {
    "funding_ratio": Setting(RATIO, "Funding ratio today"),
    "liabilities": Setting(POSITIVE, "Liabilities today"),
    "equity_weight": Setting(SHARE, "Weight of equity"),
    "property_weight": Setting(SHARE, "Weight of property"),
    "accrual": Setting(AMOUNT, "Actuarial contribution in year 1"),
    "benefits": Setting(AMOUNT, "Benefits paid in year 1"),
    "discount": Setting(Quantity(-1, 1, fraction=True), "Discount on contributions"),
    "contribution_growth": Setting(_GROWTH, "Further yearly rise in contributions"),
    "wage_growth": Setting(_GROWTH, "Wage inflation"),
    "accrual_demographics": Setting(_GROWTH, "Demographic growth of the actuarial contribution"),
    "contribution_demographics": Setting(_GROWTH, "Demographic growth of contributions paid"),
    "benefit_demographics": Setting(_GROWTH, "Demographic growth of benefits"),
    "actuarial_rate": Setting(RATE, "Interest on the liabilities"),
    "indexation": Setting(Quantity(0, 0.25, fraction=True), "Yearly indexation"),
    "long_rate": Setting(RATE, "Long interest rate"),
    "equity_premium": Setting(_GROWTH, "Risk premium on equity"),
    "property_premium": Setting(_GROWTH, "Risk premium on property"),
    "bond_premium": Setting(_GROWTH, "Risk premium on bonds"),
    "equity_volatility": Setting(VOLATILITY, "Volatility of equity"),
    "property_volatility": Setting(VOLATILITY, "Volatility of property"),
    "bond_volatility": Setting(VOLATILITY, "Volatility of bonds"),
    "equity_bonds": Setting(CORRELATION, "Correlation of equity and bonds"),
    "equity_property": Setting(CORRELATION, "Correlation of equity and property"),
    "property_bonds": Setting(CORRELATION, "Correlation of property and bonds"),
    "risk_horizon": Setting(Quantity(1, 30, whole=True), "Risk horizon in years"),
    "risk_level": Setting(RATIO, "Funding ratio that counts as underfunding"),
}
SIMULATION_SETTINGS = {
    "scenarios": Setting(Quantity(1000, limits.SCENARIOS, whole=True), "Scenarios"),
    "seed": Setting(Quantity(0, 2**31, whole=True), "Seed"),
    "level": Setting(LEVEL, "Accepted chance of underfunding"),
    "degrees": Setting(Quantity(2.1, 1000), "Student-t degrees of freedom (blank: normal)"),
    "rate_gap": Setting(_GROWTH, "One-year rate less its long-run mean"),
    "inflation_gap": Setting(_GROWTH, "Inflation less its long-run mean"),
    "gamma11": Setting(_PERSISTENCE, "Rate on last year's rate (gamma11)"),
    "gamma12": Setting(_PERSISTENCE, "Rate on last year's inflation"),
    "gamma21": Setting(_PERSISTENCE, "Inflation on last year's rate"),
    "gamma22": Setting(_PERSISTENCE, "Inflation on last year's inflation"),
    "option_rate": Setting(RATE, "Interest rate for pricing options"),
    **{f"mean_{index}": Setting(RETURN, f"Mean return, {index.replace('_', ' ')}") for index in INDICES},
    **{
        f"volatility_{factor}": Setting(
            VOLATILITY if factor in INDICES else Quantity(0, 0.1, fraction=True),
            f"Volatility, {factor.replace('_', ' ')}",
        )
        for factor in PRICED
    },
    "lowest_rate": Setting(Quantity(0, 0.1, fraction=True), "Rates are at least as volatile as at a level of"),
    "constant_from": Setting(Quantity(2, YEARS.high), "Maturity from which rates are constant"),
    "rate_equity": Setting(CORRELATION, "Correlation of the losses on rates and on equity"),
    "indexed_share": Setting(SHARE, "Share of the liabilities that follows inflation"),
    "volatility_scale": Setting(Quantity(0, 3), "Factor on all volatilities"),
    "paths": Setting(Quantity(1000, MOST_PATHS, whole=True), "Paths over fifteen years"),
}
PROJECTION_SETTINGS: dict[str, Kind[Any]] = {
    **{name: steering.PLAN_SETTINGS[name] for name in ("term", "growth", "highest_indexation", "discount_rate")},
    "start": RATIO,
    "target": RATIO,
    "assessments": ASSESSMENTS,
    "fund_type": FUND_TYPE,
}
OPTION_COLUMNS = (
    Column("kind", one_of("put", "call"), "type|soort", True),
    Column("exposure", SIGNED, "notional|underlying", True),
    Column("strike", Quantity(0.01, 5, fraction=True), "uitoefenprijs", True),
    Column("years", Quantity(0, 30), "maturity|looptijd", True),
    Column("volatility", VOLATILITY, "volatiliteit", True),
)
LOADING_COLUMNS = (
    Column("years", YEARS, "", True),
    *(Column(name, Quantity(-5, 5), "", True) for name in Loading._fields[1:]),
)
YEAR_FLOW_COLUMNS = (
    Column("accrual", AMOUNT, "opbouw", True),
    Column("benefits", AMOUNT, "uitkeringen", True),
    Column("contributions", AMOUNT, "premie|premies", True),
)


def _kinds(table: Mapping[str, Setting]) -> dict[str, Quantity]:
    return {name: setting.kind for name, setting in table.items()}


def read_returns(exposures: object, means: object, volatilities: object, correlations: object) -> Returns:
    vectors = {
        "exposures": vector(exposures, EXPOSURE, "exposures"),
        "means": vector(means, RETURN, "means"),
        "volatilities": vector(volatilities, VOLATILITY, "volatilities"),
    }
    size = len(vectors["exposures"])
    for name, values in vectors.items():
        if len(values) != size or not size:
            raise InputError(f"{name}: has {len(values)} values, for {size} exposures")
    arrays = {name: np.array(values) for name, values in vectors.items()}
    return Returns.of(**arrays, correlations=read_correlations(correlations, size))


def read_correlations(value: object, size: int) -> Floats:
    """A full matrix, or one number for every pair. Left out, the risks are independent."""
    table = as_table(value, "correlations")
    if not next(table.filled(), None):
        return np.eye(size)
    if len(table.rows) == len(table.rows[0]) == 1:
        matrix = np.full((size, size), required(table.rows, CORRELATION, "correlations"))
        np.fill_diagonal(matrix, 1)
    elif len(table.rows) == size and all(len(row) == size for row in table.rows):
        numbered = enumerate(table.rows, 1)
        matrix = np.array([[table.read(cell, CORRELATION, number) for cell in row] for number, row in numbered])
    else:
        raise InputError(f"correlations: must be {size} by {size}, a row and a column for each risk")
    check_correlations(matrix, "correlations")
    return matrix


def read_options(value: object) -> tuple[Option, ...]:
    return tuple(Option(**record) for _, record in records(as_table(value, "options"), OPTION_COLUMNS, headless=True))


def read_year_flows(value: object) -> tuple[YearFlows, ...]:
    table = as_table(value, "flows")
    rows = records(table, YEAR_FLOW_COLUMNS, headless=True)
    # Year 1 is the first row under a header, or else the table's very first row.
    numbers = [number for number, _ in rows]
    has_header = bool(numbers) and any(number < numbers[0] for number, _ in table.filled())
    start = numbers[0] if has_header else table.first_row
    for expected, number in enumerate(numbers, start):
        if number != expected:
            raise InputError(f"{table.place(expected)}: is empty, and the rows stand for years 1, 2, 3...")
    return tuple(YearFlows(**record) for _, record in rows)


def plan_of(values: Record, flows: tuple[YearFlows, ...]) -> Plan:
    for name in ("funding_ratio", "liabilities", "equity_weight", "property_weight"):
        if name not in values:
            raise InputError(f"settings: {name} is missing")
    economic = {item.name for item in fields(Economy)}
    economy = Economy(**{name: value for name, value in values.items() if name in economic})
    return Plan(economy, own_flows=flows, **{name: value for name, value in values.items() if name not in economic})


def read_plan(value: object, flows: object) -> Plan:
    return plan_of(settings(value, _kinds(PLAN_SETTINGS), "settings"), read_year_flows(flows))


def read_simulation(value: object, correlations: object, loadings: object) -> Simulation:
    values: dict[str, Any] = settings(value, _kinds(SIMULATION_SETTINGS), "settings")
    means = {index: values.pop(f"mean_{index}") for index in INDICES if f"mean_{index}" in values}
    volatilities = {factor: values.pop(f"volatility_{factor}") for factor in PRICED if f"volatility_{factor}" in values}
    table = as_table(loadings, "loadings")
    rows = tuple(Loading(**record) for _, record in records(table, LOADING_COLUMNS, headless=True))
    if len({row.years for row in rows}) < len(rows):
        raise InputError(f"{table.name}: a maturity stands in two rows")
    pairs = _factor_correlations(correlations)
    return Simulation(means=means, volatilities=volatilities, correlations=pairs, loadings=rows, **values)


def _factor_correlations(value: object) -> dict[tuple[str, str], float]:
    """Rows of factor, factor and correlation; or a matrix in the order of the factors, whose blanks stay implied."""
    table, factor = as_table(value, "correlations"), one_of(*FACTORS)
    if len(table.rows) == len(FACTORS) == len(table.rows[0]):
        entries = [
            (number, FACTORS[number - table.first_row], FACTORS[index], cell)
            for number, row in table.filled()
            for index, cell in enumerate(row[: len(FACTORS)])
            if not is_blank(cell)
        ]
    else:
        entries = [
            (number, table.read(row[0], factor, number), table.read(cell_at(row, 1), factor, number), cell_at(row, 2))
            for number, row in table.filled()
        ]
    pairs: dict[tuple[str, str], float] = {}
    for number, first, second, cell in entries:
        correlation = table.read(cell, CORRELATION, number, f"{first} with {second}")
        pair = min(first, second), max(first, second)
        if pairs.setdefault(pair, correlation) != correlation:
            raise InputError(f"{table.place(number)}: {first} with {second} has two different correlations")
    return pairs
