"""The amounts that a single risk takes in place of the holdings, actual and strategic."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pension_udfs.cells.account import TOTAL
from pension_udfs.cells.kinds import AMOUNT, TEXT, YES_NO, Kind
from pension_udfs.cells.table import Table, as_table, cell_at
from pension_udfs.cells.values import is_blank, plain, quoted, text_of
from pension_udfs.errors import InputError, did_you_mean
from pension_udfs.inputs.holdings.rows import (
    HOLDING_COLUMNS,
    TRACKING_ERROR,
    holding_problem,
    holdings_of,
    read_holdings,
)
from pension_udfs.inputs.records import HEADER_SEARCH_ROWS, Column, locate_header, positions_in, records
from pension_udfs.inputs.totals import Rows, TotalRow, notes_on_totals, total_rows, values_of
from pension_udfs.standard.fund import HOME_CURRENCY, Amounts, Holding
from pension_udfs.standard.risks import EQUITY_CLASSES

_COLUMNS = {column.name: column for column in HOLDING_COLUMNS}
_NET = _COLUMNS["value"]._replace(
    aliases=_COLUMNS["value"].aliases + "|exposure|net exposure|netto exposure|netto positie"
)
_VALUE = _COLUMNS["value"]._replace(kind=AMOUNT)
_DURATION = _COLUMNS["duration"]._replace(required=True)
_MODIFIED_DURATION = _COLUMNS["modified_duration"]._replace(required=True)
_STRATEGIC = Column("strategic", AMOUNT, "strategisch")
# Each in the order that a table without a header has.
CURRENCY_COLUMNS = (
    _COLUMNS["currency"]._replace(required=True),
    _NET,
    _COLUMNS["market"],
    _STRATEGIC._replace(kind=_NET.kind),
)
CREDIT_COLUMNS = (_COLUMNS["rating"]._replace(required=True), _VALUE, _DURATION, _COLUMNS["spread"], _STRATEGIC)
BOND_COLUMNS = (_VALUE, _DURATION, Column("inflation_linked", YES_NO, "real"), _STRATEGIC)
SINGLE_AMOUNTS: dict[str, Kind[Any]] = {
    **dict.fromkeys((*EQUITY_CLASSES, "commodities", "listed_equity"), AMOUNT),
    "tracking_error": TRACKING_ERROR,
    "costs": AMOUNT,
}
_ACTIVE_AMOUNTS = ("listed_equity", "tracking_error", "costs")
_ACTUAL_HEADINGS = ("actual", "value", "amount", "feitelijk", "bedrag")
_TOTAL_WORD = re.compile(r"TOTA(AL|L)\b")
Entered = Mapping[str, float]


def read_exposures(value: object, name: str = "exposures") -> Amounts:
    return _short_table(as_table(value, name), CURRENCY_COLUMNS, "cash")


def read_credits(value: object, name: str = "bonds") -> Amounts:
    return _short_table(as_table(value, name), CREDIT_COLUMNS, "bonds")


def read_bonds(value: object, name: str = "bonds") -> Amounts:
    return Amounts(()) if value is None else _short_table(as_table(value, name), BOND_COLUMNS, "bonds")


def _short_table(table: Table, columns: Sequence[Column], asset_class: str) -> Amounts:
    """The columns in order or under a header; or a whole holdings table, which has a class column."""
    has_modified_duration_only = False
    for row in table.rows[:HEADER_SEARCH_ROWS]:
        names = positions_in(row, HOLDING_COLUMNS)
        if "class" in names and "value" in names:
            return Amounts(read_holdings(table))
        has_modified_duration_only |= "modified_duration" in names and "duration" not in names
    if has_modified_duration_only:
        columns = [_MODIFIED_DURATION if column is _DURATION else column for column in columns]
    rows = records(table, columns, headless=True)
    _check_totals(table, columns, rows)
    _refuse_counted_totals(table, rows)
    strategic = [record.pop("strategic", None) for _, record in rows]
    for _, record in rows:
        is_linked = record.pop("inflation_linked", False)
        record["class"] = "bonds_inflation_linked" if is_linked else asset_class
    actual = holdings_of(table, rows)
    return Amounts(actual, _strategic_holdings(actual, strategic))


def _check_totals(table: Table, columns: Sequence[Column], rows: Rows) -> None:
    """'Total emerging markets' may be a position of its own. A function could not say that it left that out."""
    if not table.account.rows_aside_as(TOTAL):
        return
    header = locate_header(table, columns)
    position = header.positions["value"] if header else [column.name for column in columns].index("value")
    totals = total_rows(table, position)
    if not notes_on_totals(table, totals, values_of(rows)):
        return
    for total in totals:
        if total.subject and total.amount and not _is_a_sum(total, rows):
            problem = "is not the sum of other rows; remove it, or label it without the word total if it counts"
            raise InputError(f"{table.place(total.number)}: {quoted(total.label)} {problem}")


def _refuse_counted_totals(table: Table, rows: Rows) -> None:
    """With a market beside it, 'Foreign currencies, total' passes for a label of the user's own."""
    for number, record in rows:
        label = record.get("currency", "")
        if _TOTAL_WORD.search(label) and _is_a_sum(TotalRow(number, (), label, record["value"]), rows):
            raise InputError(f"{table.place(number)}: {quoted(label)} is the sum of other rows; remove it")


def _is_a_sum(total: TotalRow, rows: Rows) -> bool:
    """A total of currencies may pass over the euro."""
    foreign = [(number, record) for number, record in rows if record.get("currency") != HOME_CURRENCY]
    return total.sums_its_neighbours(values_of(rows)) or total.sums_its_neighbours(values_of(foreign))


def _strategic_holdings(actual: Sequence[Holding], amounts: Sequence[float | None]) -> tuple[Holding, ...] | None:
    """The same positions at their strategic amounts, which every row has or none."""
    if all(amount is None for amount in amounts):
        return None
    strategic = []
    for holding, amount in zip(actual, amounts, strict=True):
        if amount is None:
            raise InputError(
                f"{holding.place}, strategic: is empty; fill in every row (0 where there is none), or no row"
            )
        strategic.append(holding._replace(value=amount))
    return tuple(strategic)


def read_single_amounts(value: object, name: str = "amounts") -> dict[str, Amounts]:
    """Rows of name, actual amount and optionally strategic amount."""
    table = as_table(value, name)
    actual: dict[str, float] = {}
    strategic: dict[str, float] = {}
    seen = set()
    for position, (number, row) in enumerate(table.filled()):
        if position == 0 and plain(text_of(cell_at(row, 1))) in _ACTUAL_HEADINGS:
            continue
        key = _name_of_amount(table, number, row[0])
        if key in seen or not all(map(is_blank, row[3:])):
            raise InputError(f"{table.place(number)}: {key} must stand once, with an actual and a strategic amount")
        seen.add(key)
        for entered, cell in ((actual, cell_at(row, 1)), (strategic, cell_at(row, 2))):
            if not is_blank(cell):
                entered[key] = table.read(cell, SINGLE_AMOUNTS[key], number, key)
    return amounts_by_risk(actual, strategic)


def _name_of_amount(table: Table, number: int, label: object) -> str:
    key = table.read(label, TEXT, number).lower().replace(" ", "_")
    if key not in SINGLE_AMOUNTS:
        hint = did_you_mean(key, SINGLE_AMOUNTS) or f"; choose from {', '.join(SINGLE_AMOUNTS)}"
        raise InputError(f"{table.place(number)}: {quoted(label)} is not a known amount{hint}")
    return key


def amounts_by_risk(actual: Entered, strategic: Entered) -> dict[str, Amounts]:
    """For S2, S4 and S10: those that have any amount."""
    found = {}
    either = {**actual, **strategic}
    for risk, classes in (("s2", EQUITY_CLASSES), ("s4", {"commodities": ("commodities",)})):
        if _has_any(either, classes):
            positions = _by_class(actual, classes, f"{risk.upper()}, actual")
            has_strategic = _has_any(strategic, classes)
            policy = _by_class(strategic, classes, f"{risk.upper()}, strategic") if has_strategic else None
            found[risk] = Amounts(positions, policy)
    if _has_any(either, _ACTIVE_AMOUNTS):
        # Here a strategic amount that is left out is the actual one.
        positions = _active(actual)
        policy = _active(either) if _has_any(strategic, _ACTIVE_AMOUNTS) else None
        found["s10"] = Amounts(positions, policy)
    return found


def _has_any(entered: Entered, names: Iterable[str]) -> bool:
    return any(name in entered for name in names)


def _require(entered: Entered, names: Sequence[str], place: str) -> None:
    if missing := [name for name in names if name not in entered]:
        raise InputError(f"{place}, {missing[0]}: is empty; enter 0 if there is none")


def _by_class(entered: Entered, classes: Mapping[str, tuple[str, ...]], place: str) -> tuple[Holding, ...]:
    _require(entered, list(classes), place)
    return tuple(Holding(classes[name][0], entered[name], place=place) for name in classes)


def _active(entered: Entered) -> tuple[Holding, ...]:
    _require(entered, ("listed_equity", "tracking_error"), "S10")
    equity = Holding(
        "equity_developed",
        entered["listed_equity"],
        tracking_error=entered["tracking_error"],
        costs=entered.get("costs", 0.0),
    )
    if problem := holding_problem(equity):
        raise InputError(f"S10, {problem}")
    return (equity,)
