"""S1..S10 as an annual report prints them, with any number of columns."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from pension_udfs.cells.account import consecutive
from pension_udfs.cells.table import Table
from pension_udfs.cells.values import quoted
from pension_udfs.errors import InputError
from pension_udfs.inputs.printed.blocks import blocks_of
from pension_udfs.inputs.printed.columns import ColumnReader
from pension_udfs.inputs.printed.entries import Entry, entries_of
from pension_udfs.inputs.printed.joining import joined
from pension_udfs.inputs.printed.source import lines_of
from pension_udfs.standard.published import PrintedColumn


class Reading(NamedTuple):
    name: str
    columns: list[PrintedColumn]
    rows_read: set[int]
    left_aside: list[Entry]

    def having_used(self, rows: set[int]) -> "Reading":
        """Only the verdict shows whether an add-on counts, or a row with an unknown label is the total."""
        used = [entry for entry in self.left_aside if entry.number in rows]
        return self._replace(
            rows_read=self.rows_read.union(*(entry.rows for entry in used)),
            left_aside=[entry for entry in self.left_aside if entry.number not in rows],
        )

    @property
    def rows_left_aside(self) -> list[int]:
        return sorted(row for entry in self.left_aside for row in entry.rows)

    def notes(self) -> list[str]:
        """A note for each row with amounts that was left aside, and one for all of the text."""
        figures = [entry for entry in self.left_aside if entry.amounts and entry.role != "prose"]
        notes = [
            f"{self.name}, row {entry.number}: {quoted(entry.label or entry.line.text)} is not used"
            for entry in figures
        ]
        rows_with_figures = {row for entry in figures for row in entry.rows}
        text_rows = sorted(set(self.rows_left_aside) - rows_with_figures)
        if text_rows:
            noun = "rows" if len(text_rows) > 1 else "row"
            notes.append(f"{self.name}: the text in {noun} {_ranges(text_rows)} is not used")
        return notes


def read_report(table: Table) -> Reading:
    table, lines = lines_of(table)
    entries = joined(entries_of(lines), table)
    readers = [ColumnReader(block, table) for block in blocks_of(entries, table)]
    found = [(reader.block.risks[0].number, column) for reader in readers for column in reader.columns()]
    if not found:
        raise InputError(f"{table.name}: the risks have no amounts beside them")
    read = set().union(*(reader.rows_read() for reader in readers))
    return Reading(table.name, _told_apart(found), read, [entry for entry in entries if entry.number not in read])


def _told_apart(found: Sequence[tuple[int, PrintedColumn]]) -> list[PrintedColumn]:
    """Where two tables use one heading, it says which table."""
    headings_by_table = {(row, column.heading) for row, column in found}
    tables_using = Counter(heading for _, heading in headings_by_table)
    columns = []
    for row, column in found:
        heading = f"{column.heading} (from row {row})" if tables_using[column.heading] > 1 else column.heading
        columns.append(column._replace(heading=heading, first_row=row))
    return columns


def _ranges(numbers: Sequence[int]) -> str:
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in consecutive(numbers))
