"""A regime, and the inputs of S6."""

from typing import Any

from pension_udfs.cells.kinds import AMOUNT, COUNT, SHARE, Kind, Quantity
from pension_udfs.cells.table import Row, Table, as_table, defaulted, required
from pension_udfs.cells.values import is_blank
from pension_udfs.errors import InputError
from pension_udfs.inputs.records import Column, Record, records, settings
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
    entries = _plain_entries(table) or _entries(table)
    return load_regime(entries.pop("regime", DEFAULT_REGIME)).overridden(entries)


def _entries(table: Table) -> Record:
    rows = [("regime", row[0]) if _is_name_alone(row) else row for row in table.rows]
    return settings(Table(table.name, rows, table.first_row), _REGIME_ROWS, "regime")


def _is_name_alone(row: Row) -> bool:
    return bool(len(row) and all(map(is_blank, row[1:])) and REGIME.find(row[0]))


def _plain_entries(table: Table) -> Record | None:
    """The fast path, for the sheet Parameters: exact keys, each once, beside numbers or the regime's name.

    Nearly every call in a workbook gets that sheet. Anything else is for `_entries` to read or refuse.
    """
    try:
        keys, cells = zip(*table.rows, strict=True)
    except ValueError:
        return None
    if set(map(type, keys)) != {str} or len(_REGIME_ROWS.keys() & keys) < len(keys):
        return None
    entered = {key: cell for key, cell in zip(keys, cells, strict=True) if cell is not None}
    # What a number in text means can depend on the other cells.
    if any(isinstance(cell, str) for key, cell in entered.items() if key != "regime"):
        return None
    try:
        return {key: table.read(cell, _REGIME_ROWS[key], 0) for key, cell in entered.items()}
    except InputError:
        return None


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
