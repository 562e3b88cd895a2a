"""A regime, and the inputs of S6."""

from typing import Any

from pension_udfs.cells.kinds import AMOUNT, COUNT, SHARE, Kind, Quantity
from pension_udfs.cells.table import Table, as_table, defaulted, required
from pension_udfs.cells.values import is_blank
from pension_udfs.errors import InputError
from pension_udfs.inputs.records import Column, records, settings
from pension_udfs.inputs.vocabulary import REGIME, SCENARIO
from pension_udfs.regimes import DEFAULT_REGIME, Regime, load_regime
from pension_udfs.regimes.catalogue import PARAMETERS
from pension_udfs.standard.risks import UnderwritingCohort

PARAMETER_KINDS = {key: Quantity(p.low, p.high, not p.whole and p.high <= 5, p.whole) for key, p in PARAMETERS.items()}
_REGIME_ROWS: dict[str, Kind[Any]] = {"regime": REGIME, **PARAMETER_KINDS}
_COEFFICIENT = Quantity(0, 1000, fraction=True)
COHORT_COLUMNS = (
    Column("members", COUNT, "n|count|aantal|deelnemers", True),
    Column("provision", AMOUNT, "provisions|voorziening|vpv", True),
    Column("c1", _COEFFICIENT, "", True),
    Column("c2", _COEFFICIENT, "", True),
    Column("c3", SHARE, "", True),
    Column("c4", _COEFFICIENT, "", True),
)


def read_regime(value: object) -> Regime:
    """A name, or rows of parameter and value; a row 'regime', or a name alone, says what they override."""
    if value is None:
        return load_regime(DEFAULT_REGIME)
    table = as_table(value, "regime")
    if len(table.rows) == 1 and len(table.rows[0]) == 1:
        return load_regime(defaulted(table.rows, REGIME, "regime", DEFAULT_REGIME))
    rows = [
        ("regime", row[0]) if len(row) and all(map(is_blank, row[1:])) and REGIME.find(row[0]) else row
        for row in table.rows
    ]
    overrides = settings(Table(table.name, rows, table.first_row), _REGIME_ROWS, "regime")
    return load_regime(overrides.pop("regime", DEFAULT_REGIME)).overridden(overrides)


def read_scenario(value: object) -> str:
    return str(defaulted(value, SCENARIO, "rate_scenario", "down"))


def read_cohorts(value: object) -> list[UnderwritingCohort]:
    table = as_table(value, "cohorts")
    rows = records(table, COHORT_COLUMNS, headless=True)
    if not rows:
        raise InputError(f"{table.name}: is empty")
    return [UnderwritingCohort(**record) for _, record in rows]


def read_amounts(**arguments: object) -> list[float]:
    return [required(value, AMOUNT, name) for name, value in arguments.items()]
