"""Tables with named columns, and tables of label and value."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from pension_udfs.cells.account import FOOTNOTE, HEADER, TITLE, TOTAL, Account
from pension_udfs.cells.kinds import TEXT, Kind, Quantity
from pension_udfs.cells.numbers import is_dash
from pension_udfs.cells.table import Row, Table, as_table, cell_at, filled_cells
from pension_udfs.cells.values import Unreadable, error_text, is_blank, plain, quoted, text_of
from pension_udfs.errors import InputError, Problems, did_you_mean
from pension_udfs.inputs.remarks import names_scale, names_shorter_period

HEADER_SEARCH_ROWS = 50
Record = dict[str, Any]
Settled = Mapping[int, str | None]  # by position: the column that a heading stands for, or None for no column
_TOTAL = re.compile(r"(sub ?|grand |eind)?tota(al|l|len|ls)\b(?! returns?\b).*|som|sum")
_FOOTNOTE = re.compile(
    r"\s*(\*|# |(bron|source|noot|notes?|toelichting|generated|exported|aangemaakt)\b)", re.IGNORECASE
)
_VALUE_HEADINGS = ("value", "waarde", "weight", "gewicht", "amount", "bedrag")
IN_BRACKETS = re.compile(r"\((.*?)\)|\[(.*?)\]")
_UNIT_AT_END = re.compile(r"( in)?( (eur|euro|euros|jaren|jaar|years|procenten|pct))?$")
_SENTENCE = re.compile(r"[A-Z][a-z]*(\s+[^\s;]+){2,}\s+[a-z]{3,}\.")


class Column(NamedTuple):
    name: str
    kind: Kind[Any]
    aliases: str = ""
    required: bool = False
    unlike: str = ""  # a pattern for headings that resemble this column's, and are known to mean something else

    @property
    def headings(self) -> list[str]:
        return _headings(self.name, self.aliases)


def _headings(name: str, aliases: str) -> list[str]:
    return [plain(heading) for heading in (name, *filter(None, aliases.split("|")))]


def heading_of(cell: object) -> str:
    """A heading without its unit."""
    words = plain(IN_BRACKETS.sub(" ", text_of(cell)))
    return _UNIT_AT_END.sub("", words) or words


def is_total(cell: object) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.fullmatch(plain(cell)))


def is_footnote(row: Row) -> bool:
    cells = filled_cells(row)
    return (
        len(cells) == 1
        and isinstance(cells[0], str)
        and bool(_FOOTNOTE.match(cells[0]) or _SENTENCE.fullmatch(cells[0].strip()))
    )


def positions_in(row: Row, columns: Sequence[Column]) -> dict[str, list[int]]:
    texts = [(index, cell) for index, cell in enumerate(row) if isinstance(cell, str)]
    if not texts:
        return {}
    known = _names_by_heading(tuple((column.name, column.aliases) for column in columns))
    found: dict[str, list[int]] = {}
    for index, text in texts:
        if name := known.get(plain(text)) or known.get(heading_of(text)):
            found.setdefault(name, []).append(index)
    return found


@cache
def _names_by_heading(columns: tuple[tuple[str, str], ...]) -> Mapping[str, str]:
    """From each column's name and aliases."""
    return {heading: name for name, aliases in columns for heading in _headings(name, aliases)}


class Header(NamedTuple):
    number: int
    cells: Row
    positions: Mapping[str, int]


def locate_header(table: Table, columns: Sequence[Column]) -> Header | None:
    """The first row that names two of the columns, unchecked; rows above it are titles."""
    for number, row in islice(table.filled(), HEADER_SEARCH_ROWS):
        if len(found := positions_in(row, columns)) >= 2:
            return Header(number, row, {name: indices[0] for name, indices in found.items()})
    return None


def find_header(table: Table, columns: Sequence[Column], settled: Settled | None = None) -> Header | None:
    if not (header := locate_header(table, columns)):
        return None
    headings = [(settled or {}).get(index, cell) for index, cell in enumerate(header.cells)]
    found = positions_in(headings, columns)
    _check_header(table, header.number, headings, columns, found)
    return header._replace(positions={name: indices[0] for name, indices in found.items()})


def _check_header(table: Table, number: int, row: Row, columns: Sequence[Column], found: dict[str, list[int]]) -> None:
    absent = [column for column in columns if column.name not in found]
    used = {index for indices in found.values() for index in indices}
    for index, cell in enumerate(row):
        if index in used or is_blank(cell):
            continue
        if error := error_text(cell):
            raise InputError(f"{table.place(number)}: a heading holds the Excel error {error}")
        # Leaving a misspelt column aside would change the result unseen.
        if meant := _resembled(heading_of(cell), absent):
            if names_scale(text_of(cell)) or names_shorter_period(text_of(cell)):
                raise InputError(
                    f"{table.place(number)}: column {quoted(cell)} names another unit; if it is meant as '{meant}',"
                    " convert its values before you call it that. If not, remove it"
                )
            raise InputError(
                f"{table.place(number)}: is column {quoted(cell)} meant as '{meant}'?"
                " Call it that, or give it a clearly different name"
            )
        table.notes.append(f"{table.name}: column {quoted(cell)} is not used")
    for name, indices in found.items():
        if len(indices) > 1:
            raise InputError(
                f"{table.place(number)}: {' and '.join(quoted(row[i]) for i in indices)} both mean '{name}'"
            )
    if missing := [column.name for column in absent if column.required]:
        raise InputError(f"{table.place(number)}: the header has no column '{missing[0]}'")


def _resembled(heading: str, columns: Sequence[Column]) -> str | None:
    """The column whose heading this nearly is."""
    names: dict[str, str] = {}
    for column in columns:
        means_something_else = column.unlike and re.search(column.unlike, heading)
        if column.name != "name" and not means_something_else:
            names |= dict.fromkeys(column.headings, column.name)
    misspelt = get_close_matches(heading, names, 1, 0.8)
    similar = misspelt or [known for known in names if len(known) > 4 and known in heading]
    return names[similar[0]] if similar else None


def filler_reason(row: Row, header: Header, key: int) -> str | None:
    """Why a row below the header is no record. A holding named 'Total Fund' has its key cell, and stays."""
    if is_footnote(row):
        return FOOTNOTE
    if list(row) == list(header.cells):
        return HEADER
    cell = cell_at(row, key)
    return TOTAL if is_total(cell) or (is_blank(cell) and any(map(is_total, row))) else None


def _header_or_order(table: Table, columns: Sequence[Column], headless: bool, settled: Settled | None) -> Header:
    if header := find_header(table, columns, settled):
        return header
    if next(table.filled(), None) and not headless:
        names = ", ".join(column.name for column in columns if column.required)
        raise InputError(f"{table.name}: no header row names the columns ({names}, ...)")
    return Header(table.first_row - 1, [c.name for c in columns], {c.name: i for i, c in enumerate(columns)})


def _body(table: Table, header: Header, key: int, keep_totals: bool) -> list[tuple[int, Row]]:
    """The rows that are records. The table's account says what the others are."""
    rows, aside = [], {}
    for number, row in table.filled():
        if number <= header.number:
            aside[number] = HEADER if number == header.number else TITLE
        elif (reason := filler_reason(row, header, key)) and not (keep_totals and reason == TOTAL):
            aside[number] = reason
        else:
            rows.append((number, row))
    table.account = Account(aside=aside)
    return rows


def records(
    table: Table,
    columns: Sequence[Column],
    headless: bool = False,
    keep_totals: bool = False,
    settled: Settled | None = None,
) -> list[tuple[int, Record]]:
    """Each row's number and its values by column; blank optional cells are left out.

    With `headless`, a table without a header has the columns in their declared order.
    """
    header = _header_or_order(table, columns, headless, settled)
    present = [(column, header.positions[column.name]) for column in columns if column.name in header.positions]
    key = next(index for column, index in present if column.required)
    rows = _body(table, header, key, keep_totals)
    _refuse_records_above(table, header, present)
    in_percent = {column.name for column, index in present if _in_percent(table, column, header, rows)}
    problems, result = Problems(), []
    for number, row in rows:
        if not all(map(is_blank, row[len(header.cells) :])):
            problems.add(f"{table.place(number)}: has more cells than there are columns")
            continue
        record = {}
        for column, index in present:
            cell = cell_at(row, index)
            if not column.required and (is_blank(cell) or is_dash(cell)):
                continue
            try:
                if column.name in in_percent and "%" not in text_of(cell):
                    cell = table.read(cell, _ANY_SIZE, number, column.name) / 100
                record[column.name] = table.read(cell, column.kind, number, column.name)
            except InputError as error:
                problems.add(str(error))
        result.append((number, record))
    problems.raise_any()
    table.account.read = len(result)
    return result


def _refuse_records_above(table: Table, header: Header, present: Sequence[tuple[Column, int]]) -> None:
    """Sorting a sheet can move its header down, and what then stands above it is no title."""
    needed = [(column, index) for column, index in present if column.required and column.kind is not TEXT]
    if len(needed) < 2:
        return
    for number in table.account.rows_aside_as(TITLE):
        row = table.rows[number - table.first_row]
        if all(table.holds(cell_at(row, index), column.kind) for column, index in needed):
            raise InputError(f"{table.place(number)}: stands above the header in row {header.number}; move it below")


_ANY_SIZE = Quantity(-999, 999)


def _in_percent(table: Table, column: Column, header: Header, rows: Iterable[tuple[int, Row]]) -> bool:
    """Under a heading with a % sign, bare numbers are percentages if one of them is too large for a fraction."""
    kind, index = column.kind, header.positions[column.name]
    if not (isinstance(kind, Quantity) and kind.fraction and "%" in text_of(header.cells[index])):
        return False
    sizes = []
    for _, row in rows:
        try:
            sizes.append(abs(_ANY_SIZE.number(cell_at(row, index), table.style)))
        except Unreadable:
            continue
    percent = max(sizes, default=0) > min(kind.high, 1)
    if any(sizes):
        table.notes.append(f"{table.name}, {column.name}: read as {'percentages' if percent else 'fractions'}")
    return percent


def labelled(table: Table) -> Iterator[tuple[int, str, object]]:
    """Rows of label and value, which may be blank. A header row is passed over."""
    for position, (number, row) in enumerate(table.filled()):
        if not all(map(is_blank, row[2:])):
            raise InputError(f"{table.place(number)}: must have a label and one value")
        value = cell_at(row, 1)
        is_header = position == 0 and plain(text_of(value)) in _VALUE_HEADINGS
        if not is_header:
            yield number, table.read(row[0], TEXT, number), value


def settings(value: object, kinds: Mapping[str, Kind[Any]], name: str) -> Record:
    table, result = as_table(value, name), {}
    for number, label, cell in labelled(table):
        key = label.lower().replace(" ", "_")
        if key not in kinds:
            hint = did_you_mean(key, kinds)
            raise InputError(f"{table.place(number)}: {quoted(label)} is not a known parameter{hint}")
        if key in result:
            raise InputError(f"{table.place(number)}: {key} is given twice")
        if not is_blank(cell):
            result[key] = table.read(cell, kinds[key], number, key)
    return result
