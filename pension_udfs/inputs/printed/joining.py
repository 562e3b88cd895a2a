"""Rows that a copy has broken up: wrapped labels, one cell to a line, and one column after another."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, takewhile

from pension_udfs.cells.table import Table
from pension_udfs.cells.values import quoted
from pension_udfs.errors import InputError
from pension_udfs.inputs.buffers import is_risk
from pension_udfs.inputs.printed.entries import Entry
from pension_udfs.inputs.printed.labels import CLOSING_ROLES, is_code, meaning_of
from pension_udfs.inputs.printed.lines import is_filler, is_zero, with_spaced_thousands


def joined(entries: list[Entry], table: Table) -> list[Entry]:
    entries = _settle_spaces(entries, table)
    if _is_cell_per_line(entries):
        entries = _column_by_column(entries) or _row_by_row(entries, table)
    return _unwrapped(entries)


def _settle_spaces(entries: list[Entry], table: Table) -> list[Entry]:
    """Whether 31 250 is one amount or two: the reading that gives every risk as many amounts as there are columns."""
    grouped = [replace(entry, amounts=with_spaced_thousands(entry.amounts)) for entry in entries]
    rows = _rows_of_buffers(entries)
    closing = [index for index, entry in enumerate(entries) if entry.role in CLOSING_ROLES and not entry.is_years]
    doubtful = [entries[row] for row in rows + closing if len(entries[row].amounts) != len(grouped[row].amounts)]
    texts = [piece.text for row in rows + closing for piece in entries[row].amounts]
    has_other_thousands = any(re.search(r"\d[.,']?\d{3}", text) for text in texts)
    if not doubtful or has_other_thousands:
        return entries

    # The numbers of amounts in a row, by each reading and by the header. No amount of its own starts as 050 does.
    has_leading_zero = any(re.match(r"0\d\d", text) for text in texts)
    widths_as_columns = set() if has_leading_zero else {len(entries[row].amounts) for row in rows}
    widths_as_thousands = {len(grouped[row].amounts) for row in rows}
    header_widths = {len(entry.amounts) for entry in entries if entry.is_years and len(entry.amounts) > 1}
    if widths_as_columns and header_widths == {len(entry.amounts) for entry in doubtful}:
        return entries
    if header_widths and header_widths == widths_as_thousands:
        return grouped
    starts_apart = all(entry.amounts[0].apart for entry in doubtful)
    if starts_apart and not any(_has_tight_columns(grouped[row]) for row in rows):
        return grouped
    if len(widths_as_columns) == 1 and not all(_pairs_up(entries[row]) for row in rows):
        return entries
    only_thousands_fit = len(widths_as_thousands) == 1 and len(widths_as_columns) != 1
    if only_thousands_fit and not header_widths and not any(map(_is_overlong, grouped)):
        return grouped
    raise InputError(
        f"{table.place(doubtful[0].number)}: a space could separate thousands or columns; put tabs between the columns"
    )


def _rows_of_buffers(entries: Sequence[Entry]) -> list[int]:
    """The places of the risks that are not all zero, or else of the amounts that have a line to themselves."""
    risks = [index for index, entry in enumerate(entries) if entry.is_buffer and not all(map(is_zero, entry.amounts))]
    return risks or [index for index, entry in enumerate(entries) if _is_figure(entry)]


def _pairs_up(entry: Entry) -> bool:
    """As 109 886 119 189, which may be four amounts or two."""
    seconds = entry.amounts[1::2]
    return 2 * len(seconds) == len(entry.amounts) and all(re.fullmatch(r"\d{3}", piece.text) for piece in seconds)


def _is_overlong(entry: Entry) -> bool:
    return any(piece.text.count(" ") > 2 for piece in entry.amounts)


def _has_tight_columns(entry: Entry) -> bool:
    return not all(piece.apart for piece in entry.amounts[1:])


def _is_cell_per_line(entries: Sequence[Entry]) -> bool:
    bare = sum(is_risk(entry.role) and not entry.amounts for entry in entries)
    whole = sum(entry.is_buffer for entry in entries)
    lone_amounts = sum(map(_is_lone_amounts, entries))
    return bare > whole and lone_amounts >= max(bare / 2, 1) and not entries[0].line.in_cells


def _is_lone_amounts(entry: Entry) -> bool:
    return bool(entry.amounts) and not entry.label


def _is_filler(entry: Entry) -> bool:
    return all(is_filler(piece) or piece.text == "%" for piece in entry.line.pieces)


def _row_by_row(entries: Sequence[Entry], table: Table) -> list[Entry]:
    """Each label takes the amounts on the lines below it."""
    rows: list[Entry] = []
    for entry in entries:
        row = rows[-1] if rows else None
        if row and row.stacked and _is_filler(entry):
            row.more_rows.append(entry.number)
        elif row and _is_lone_amounts(entry) and _takes(row, entry):
            row.amounts += entry.amounts
            row.more_rows.append(entry.number)
            row.stacked = True
        elif row and row.label and not row.amounts and is_risk(row.role) and _is_filler(entry):
            row.more_rows.append(entry.number)
        else:
            rows.append(entry)
    counts = Counter(len(row.amounts) for row in rows if row.is_buffer)
    usual = counts.most_common(1)[0][0] if counts else 0
    _refuse_disorder(rows, usual, table)
    return _without_unlabelled_rows(rows, usual)


def _refuse_disorder(rows: Sequence[Entry], usual: int, table: Table) -> None:
    """Two risks that have swapped their amounts can give the right total, so no total can bear this out."""
    filled = {row.role for row in rows if row.is_buffer}
    bare = next((row for row in rows if is_risk(row.role) and row.role not in filled), None)
    if bare and filled and any(row.stacked and len(row.amounts) > usual for row in rows):
        raise InputError(
            f"{table.place(bare.number)}: {quoted(bare.label)} has no amounts and another row has too many, so the"
            " cells were copied out of order; copy the table with each row on one line"
        )


def _takes(row: Entry, below: Entry) -> bool:
    """Years under a title stay a header."""
    if not row.label or (row.amounts and not row.stacked):
        return False
    return not below.is_years or is_risk(row.role) or row.stacked or row.label.casefold().startswith(("tota", "div"))


def _without_unlabelled_rows(rows: list[Entry], usual: int) -> list[Entry]:
    """A row with twice the usual number of amounts has taken those of a sum without a label."""
    split = []
    for row in rows:
        split.append(row)
        if row.stacked and len(row.amounts) == len(row.more_rows) == 2 * usual:
            first, *more = row.more_rows[usual:]
            line = row.line._replace(number=first, pieces=row.amounts[usual:])
            split.append(Entry(line, "", row.amounts[usual:], None, more_rows=more, stacked=True))
            row.amounts, row.more_rows = row.amounts[:usual], row.more_rows[:usual]
    return split


def _column_by_column(entries: list[Entry]) -> list[Entry]:
    """All of the labels, then all amounts of one column, then those of the next. Empty for any other order."""
    first_risk = next(index for index, entry in enumerate(entries) if is_risk(entry.role))
    with_amounts = (index for index in range(first_risk, len(entries)) if _is_lone_amounts(entries[index]))
    start = next(with_amounts, len(entries))
    labels = [entry for entry in entries[:start] if entry.role not in (None, "prose") and not entry.amounts]
    if len({entry.role for entry in labels if is_risk(entry.role)}) < 3:
        return []
    runs = [list(run) for lone, run in groupby(entries[start:], _is_figure) if lone]
    if not runs:
        return []
    # A column has an amount for each of the last labels: as many of them as divide the first run of amounts.
    height = next((size for size in range(len(labels), 2, -1) if len(runs[0]) % size == 0), 0)
    if not height or any(is_risk(entry.role) for entry in labels[:-height]):
        return []
    runs = list(takewhile(lambda run: len(run) % height == 0, runs))
    labels, figures = labels[-height:], [entry for run in runs for entry in run]
    for position, label in enumerate(labels):
        own = figures[position::height]
        label.amounts = [piece for entry in own for piece in entry.amounts]
        label.more_rows, label.stacked = [entry.number for entry in own], True
    labels[0].doubts.append("has its amounts further down, one column after another")
    used = {*labels, *figures}
    rest, end = [entry for entry in entries if entry not in used], figures[-1].number
    above = [entry for entry in rest if entry.number < end]
    below = [entry for entry in rest if entry.number > end]
    return above + labels + below


def _is_figure(entry: Entry) -> bool:
    return _is_lone_amounts(entry) and not entry.is_years


def _unwrapped(entries: Sequence[Entry]) -> list[Entry]:
    """Labels that run over two lines, with their amounts on either line, between the two or under both."""
    rows: list[Entry] = []
    for entry, below in zip(entries, [*entries[1:], None], strict=False):
        above = rows[-1] if rows else None
        if above is None or entry.line.number - max(above.rows) > 2:
            rows.append(entry)
        elif entry.amounts and not entry.is_years and not above.amounts and _continues(above, entry):
            if not entry.label:
                entry.doubts.append(f"has amounts without a label, under {quoted(above.label)}")
            rows[-1] = _relabelled(entry, f"{above.label} {entry.label}", above)
        elif not entry.amounts and _completes(above, entry, below):
            _relabelled(above, f"{above.label} {entry.label}", entry)
        else:
            rows.append(entry)
    return rows


def _continues(above: Entry, entry: Entry) -> bool:
    whole = meaning_of(f"{above.label} {entry.label}").role
    if not above.label or above.role == "prose" or whole in (None, "prose"):
        return False
    if is_risk(entry.role):
        return whole == entry.role and (is_code(above.label) or entry.label[0].islower())
    if not entry.label:
        return not entry.line.in_cells
    if entry.label[0].islower():
        return True
    return entry.role is None and (entry.label[0] == "(" or is_code(above.label))


def _completes(above: Entry, entry: Entry, below: Entry | None) -> bool:
    if not entry.label or not (entry.label[0].islower() or entry.label[0] == "(") or above.is_years:
        return False
    whole = meaning_of(f"{above.label} {entry.label}").role
    if not above.amounts:
        return bool(above.label and below and _is_figure(below)) and (is_risk(whole) or whole in CLOSING_ROLES)
    if above.role is None:
        return whole not in (None, "prose")
    return whole == above.role and is_risk(whole)


def _relabelled(entry: Entry, label: str, other: Entry) -> Entry:
    entry.label = label.strip()
    entry.role, doubt = meaning_of(entry.label)
    if doubt:
        entry.doubts.append(doubt)
    entry.more_rows += other.rows
    return entry
