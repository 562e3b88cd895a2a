"""S1..S10 as an annual report prints them, with any number of columns."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from pension_udfs.errors import InputError, Problems
from pension_udfs.inputs.buffers import across, is_amount, is_risk, label_of, only_years, roles
from pension_udfs.inputs.cells import is_blank, plain, text_of
from pension_udfs.inputs.kinds import LARGEST, Quantity
from pension_udfs.inputs.numbers import is_dash, last_digit
from pension_udfs.inputs.table import Row, Table, cell_at
from pension_udfs.standard.published import PrintedColumn

_ANY = Quantity(-LARGEST, LARGEST, fraction=True)
_NOT_AMOUNTS = re.compile(r"\b(noot|notes?|toelichting|ref|nr|no|pagina|page)\b")
_NOT_APPLICABLE = ("nvt", "n v t", "nihil", "nil")


class _Cell(NamedTuple):
    value: float
    last_digit: float
    percent: bool


def read_published(table: Table) -> list[PrintedColumn]:
    table = across(table)
    rows = list(roles(table))
    risks = [(number, row, role) for number, row, role in rows if role and is_risk(role)]
    if not risks:
        raise InputError(f"{table.name}: no row is labelled as one of the risks S1..S10")
    labels_end = min(next(i for i, c in enumerate(row) if not is_blank(c) and not is_amount(c)) for _, row, _ in risks)
    width = max(len(row) for _, row, _ in risks)
    # Numbers before the labels number the rows, unless they are the only amounts.
    if not any(_has_amounts(risks, index, labels_end) for index in range(width)):
        labels_end = -1
    above = [row for number, row, role in rows if number < risks[0][0] and _is_heading(row, role)]
    headings = _headings(
        above, labels_end, width, next(i for i in range(width + 1) if i == width or _has_amounts(risks, i, labels_end))
    )
    problems, columns = Problems(), []
    for index in range(width):
        heading = headings.get(index, "")
        if _has_amounts(risks, index, labels_end) and not _NOT_AMOUNTS.search(plain(heading)):
            columns.append(_column(table, rows, index, heading or f"column {index + 1}", problems))
    problems.raise_any()
    if not columns:
        raise InputError(f"{table.name}: the risks have no amounts beside them")
    return columns


def _has_amounts(risks: list[tuple[int, Row, str]], index: int, labels_end: int) -> bool:
    return index > labels_end and any(is_amount(cell_at(row, index)) for _, row, _ in risks)


def _is_heading(row: Row, role: str | None) -> bool:
    return role is None or only_years([cell for cell in row if is_amount(cell)])


def _headings(rows: list[Row], labels_end: int, width: int, first: int) -> Mapping[int, str]:
    """The words above each column. In an upper row, a heading also covers the empty cells to its right."""
    parts: dict[int, list[str]] = {}
    rows = [row for row in rows if not all(map(is_blank, row[labels_end + 1 :]))]
    for position, row in enumerate(rows):
        carried = ""
        for index in range(first, width):
            text = text_of(cell_at(row, index)).removesuffix(" 00:00:00")
            carried = text or (carried if position < len(rows) - 1 else "")
            if carried:
                parts.setdefault(index, []).append(carried)
    return {index: " ".join(words) for index, words in parts.items()}


def _read(table: Table, cell: object, number: int, heading: str) -> _Cell:
    if is_dash(cell) or plain(text_of(cell)) in _NOT_APPLICABLE:
        return _Cell(0.0, math.inf, False)
    if is_blank(cell):
        raise InputError(f"{table.place(number, heading)}: is empty; write 0 or a dash for a risk that does not apply")
    value = table.read(cell, _ANY, number, heading)
    return _Cell(value, last_digit(cell, table.style), "%" in text_of(cell))


def _column(
    table: Table, rows: list[tuple[int, Row, str | None]], index: int, heading: str, problems: Problems
) -> PrintedColumn:
    buffers: dict[str, _Cell] = {}
    totals: list[_Cell] = []
    diversified = says_required = False
    for number, row, role in rows:
        cell = cell_at(row, index)
        try:
            if role and is_risk(role):
                buffers[role] = _read(table, cell, number, heading)
                if buffers[role].value < 0:
                    problems.add(f"{table.place(number, heading)}: a buffer cannot be negative")
            elif buffers and role == "total" and not is_blank(cell):
                totals.append(_read(table, cell, number, heading))
                says_required |= bool(re.search(r"vereist|required|\b(vev|scr)\b", plain(label_of(row))))
            elif role == "diversification" and is_amount(cell):
                diversified = bool(_read(table, cell, number, heading).value)
        except InputError as error:
            problems.add(str(error))
    filled = [cell for cell in buffers.values() if cell.value]
    percent = any(cell.percent for cell in filled)
    if percent and not all(cell.percent for cell in filled):
        problems.add(f"{table.name}, {heading}: mixes percentages and amounts")
    # A total row in the other unit, such as a percentage under euros, is not this column's total.
    totals = [cell for cell in totals if cell.percent == percent and cell.value]
    return PrintedColumn(
        heading,
        {risk: cell.value for risk, cell in buffers.items()},
        tuple(cell.value for cell in totals),
        max(min((cell.last_digit for cell in filled), default=1.0), _coarsest(totals, filled)),
        percent,
        diversified,
        says_required,
    )


def _coarsest(totals: list[_Cell], buffers: list[_Cell]) -> float:
    """The total's own last digit, unless it is a whole number only because a spreadsheet drops '.0'."""
    digit = min((cell.last_digit for cell in totals), default=0.0)
    return digit if digit < 1 or not any(cell.last_digit < 1 for cell in buffers) else 0.0
