"""A member file in columns, a block of lines at a time: the same cohorts as row by row, only faster.

The regular lines are summed as arrays. Each other line, such as a total or a mistake, goes to the row reader. The
result stands only if every line of the file went one way or the other.
"""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pension_udfs.cells.numbers import DECIMAL_MARKS, NumberStyle
from pension_udfs.cells.table import Row, Table, cell_at
from pension_udfs.cells.values import Unreadable
from pension_udfs.files.opening import TextFile
from pension_udfs.inputs.members.blocks import (
    Block,
    Cells,
    Flags,
    Indices,
    TooIrregular,
    block_spans,
    cells_of_line,
    distinct,
    read_line,
    read_span,
)
from pension_udfs.inputs.members.bulk_numbers import (
    AmountReader,
    BirthDateReader,
    may_be_thousands,
    without_padding,
)
from pension_udfs.inputs.members.bulk_unread import findings_in, in_euros
from pension_udfs.inputs.members.fields import NO_AGE, OLDEST_MEMBER, amount_positions
from pension_udfs.inputs.members.fillers import has_nothing_personal
from pension_udfs.inputs.members.rows import (
    Census,
    Members,
    Tally,
    age_of,
    amount_style,
    cohort_of,
    usual_width,
)
from pension_udfs.inputs.members.unread import Findings, UnreadColumns
from pension_udfs.inputs.records import Header
from pension_udfs.liabilities.members import Cohort
from pension_udfs.numerics import Floats

_THREADS = 2
_END_BYTES = 1 << 13
_MOST_IRREGULAR_ROWS = 100_000
_MOST_GROUPS = 10_000  # each takes an array of sums by age
_AGES = OLDEST_MEMBER + 1
_PADDING = " \u20ac"
_TOTAL_WORD = re.compile(rb"otaa?l(?:en|s)?(?![a-z])", re.IGNORECASE)
_LOWER_CASE_BIT = 0x20
_GROUP_COLUMNS = ("status", "sex", "retirement_age")
Group = tuple[bytes, ...]  # the cells of those columns, as they are written
Numbered = list[tuple[int, Row]]


class _Spelling(NamedTuple):
    """How the sampled rows write their amounts."""

    cells: list[str]
    style: NumberStyle
    thousands: str
    padded: bool  # with spaces or a euro sign around them


class _Columns(NamedTuple):
    """A block's members. Only the rows that are regular hold anything of use."""

    groups: list[Group]
    group_codes: Indices
    ages: Indices
    counts: Floats | None
    own: Floats
    partner: Floats
    is_regular: Flags


class _BlockSums(NamedTuple):
    line_count: int
    by_group: dict[Group, Floats]  # by age: the number of rows, and then a sum for each of the census' powers
    irregular: list[tuple[int, bytes]]  # lines, by their index in the block
    findings: Findings


def read_in_columns(file: TextFile, head: Table, header: Header, census: Census, lines: int) -> Members | None:
    """None if the file is too irregular. `head` holds the first rows, of `lines` in all."""
    if file.encoding.startswith(("utf-16", "utf-32")) or file.separator not in ",;\t|":
        return None
    try:
        return _Reader(file, head, header, census).read(lines)
    except (TooIrregular, csv.Error):
        return None


class _Reader:
    def __init__(self, file: TextFile, head: Table, header: Header, census: Census) -> None:
        self.file, self.head, self.header, self.census = file, head, header, census
        self.encoding = file.encoding.removesuffix("-sig")  # the byte-order mark lies above the body
        self.amounts = amount_positions(header)
        self.age_column = "age" if "age" in header.positions else "birth_date"
        self.unread = UnreadColumns(head.name, header, census.date)
        self.body_start = self._body_start()
        self.sample = [row for number, row in head.filled() if number > header.number] + self._last_rows()
        self.spelling = spelling = self._spelling(self.sample)
        bare_amounts = [cell.strip(_PADDING) for cell in spelling.cells]
        self.amount_reader = AmountReader(spelling.style.mark, spelling.thousands, bare_amounts)
        self.date_reader = None
        if self.age_column == "birth_date" and census.date:
            dates = [str(cell_at(row, header.positions["birth_date"])) for row in self.sample]
            self.date_reader = BirthDateReader(census.date, dates)
        self._age = lru_cache(100_000)(self._age_of)
        self._are_survivors = lru_cache(_MOST_GROUPS)(self._survivors_or_none)

    def read(self, lines: int) -> Members | None:
        by_group, irregular, findings = self._sum_body()
        odd_rows = [row for _, row in irregular]
        style = self._spelling([*self.sample, *odd_rows]).style if odd_rows else self.spelling.style
        # Only the whole file can settle these doubts, or its encoding.
        is_as_sampled = (style.mark, style.stated) == (self.spelling.style.mark, self.spelling.style.stated)
        if not is_as_sampled or style.doubts_three_decimals or self._is_misdecoded(odd_rows):
            return None
        tally = Tally(self.head.name, self.header, self.census, style, usual_width(self.head, self.header))
        tally.findings = findings
        for group, sums in sorted(by_group.items()):
            for age in np.flatnonzero(sums[:, 0]).tolist():
                rows, *powers = sums[age].tolist()
                tally.add_sums(self._cohort(age, group)[0], powers, int(rows))
        if self.header.number + tally.account.read + len(irregular) != lines:
            return None
        tally.add_rows((number, row) for number, row in self.head.filled() if number <= self.header.number)
        tally.add_rows(irregular)
        return tally.members()

    def _is_misdecoded(self, rows: list[Row]) -> bool:
        """A remark, which may name a unit by its sign, can stand in any column."""
        positions = [*self.header.positions.values(), *self.unread.watched]
        for row in rows:
            cells = row if has_nothing_personal(row, self.header) else [cell_at(row, index) for index in positions]
            if any("\ufffd" in str(cell) for cell in cells):
                return True
        return False

    def _body_start(self) -> int:
        with self.file.path.open("rb") as raw:
            for _ in range(self.header.number):
                cells_of_line(read_line(raw), self.file.encoding, self.file.separator)  # each must be one row
            return raw.tell()

    def _last_rows(self) -> list[Row]:
        start = max(self.file.path.stat().st_size - _END_BYTES, self.body_start)
        with self.file.path.open("rb") as raw:
            raw.seek(start)
            if start > self.body_start:
                raw.readline()
            return [self._cells(line.rstrip(b"\x1a")) for line in raw]

    def _cells(self, line: bytes) -> Row:
        if line.rstrip(b"\r\n") == b"\x1a":
            return []
        return cells_of_line(line, self.encoding, self.file.separator)

    def _spelling(self, rows: Iterable[Row]) -> _Spelling:
        cells = [str(cell_at(row, index) or "") for row in rows for index in self.amounts.values()]
        style = amount_style(lambda: cells, self.head.decimal)
        allowed = " '" + {",": ".", ".": ",", "": ""}[style.mark]
        seen = Counter(re.findall(rf"\d([{allowed}])\d{{3}}", "\n".join(cells)))
        thousands = max(seen, key=seen.__getitem__, default="")
        return _Spelling(cells, style, thousands, padded=any(cell != cell.strip(_PADDING) for cell in cells))

    def _sum_body(self) -> tuple[dict[Group, Floats], Numbered, Findings]:
        """Blocks are added in the file's order, so the threads have no say in the rounding."""
        by_group: dict[Group, Floats] = {}
        irregular: Numbered = []
        findings = Findings()
        first_line = self.header.number + 1
        pool = ThreadPoolExecutor(_THREADS)
        try:
            for block in pool.map(self._sum_block, block_spans(self.file.path, self.body_start)):
                for group, sums in block.by_group.items():
                    by_group[group] = by_group.get(group, 0.0) + sums
                if len(irregular) + len(block.irregular) > _MOST_IRREGULAR_ROWS or len(by_group) > _MOST_GROUPS:
                    raise TooIrregular
                irregular += [(first_line + index, self._cells(line)) for index, line in block.irregular]
                findings.add(block.findings, first_line)
                first_line += block.line_count
        finally:
            pool.shutdown(cancel_futures=True)
        return by_group, irregular, findings

    def _sum_block(self, span: tuple[int, int]) -> _BlockSums:
        at = self.header.positions
        widths = range(max(*at.values(), *self.unread.watched) + 1, len(self.header.cells) + 1)
        data = read_span(self.file.path, *span)
        block = Block(data, self.file.separator, widths)
        if len(self.header.cells) > len(at):  # a label in a column that is read makes its line irregular anyway
            block.leave_lines_at(_total_words(data))
        columns = self._columns(block)
        is_summed = np.zeros(block.line_count, bool)
        is_summed[block.split_lines] = columns.is_regular
        others = np.flatnonzero(~is_summed)
        if len(others) > _MOST_IRREGULAR_ROWS:
            raise TooIrregular
        irregular = list(zip(others.tolist(), block.lines(others), strict=True))
        findings = findings_in(block, self.unread, columns.ages, columns.is_regular, self._text)
        return _BlockSums(block.line_count, _sums_by_group(columns, self.census), irregular, findings)

    def _columns(self, block: Block) -> _Columns:
        at = self.header.positions
        groups, group_codes = distinct([block.column(at[name]) for name in _GROUP_COLUMNS if name in at])
        if len(groups) > _MOST_GROUPS:
            raise TooIrregular
        ages = self._ages(block.column(at[self.age_column]))
        amounts = {name: self._amounts(block.column(index)) for name, index in self.amounts.items()}
        own, partner = amounts["old_age_pension"], amounts.get("partner_pension", np.zeros(len(ages)))

        are_survivors = [self._are_survivors(group) for group in groups]
        is_readable = np.array([answer is not None for answer in are_survivors], bool)
        is_regular = is_readable.take(group_codes) & (ages != NO_AGE)
        for index in self.unread.currencies:
            is_regular &= in_euros(block.column(index), self._text)
        for column in amounts.values():
            is_regular &= ~np.isnan(column)
        if any(are_survivors):
            # A survivor has one pension, in either column, and it counts as their own.
            is_survivor = np.array(are_survivors, bool).take(group_codes)
            is_regular &= ~is_survivor | (own == 0) | (partner == 0)
            own, partner = own + partner * is_survivor, partner * ~is_survivor
        return _Columns(groups, group_codes, ages, amounts.get("count"), own, partner, is_regular)

    def _amounts(self, cells: Cells) -> Floats:
        if self.spelling.padded:
            cells = without_padding(cells, "\u20ac".encode(self.encoding))
        amounts, style = self.amount_reader.read(cells), self.spelling.style
        if style.mark and not style.stated:
            amounts[may_be_thousands(cells, style.mark)] = np.nan
            if self.head.decimal:  # the sample had no use for --decimal, but such a cell has
                amounts[may_be_thousands(cells, DECIMAL_MARKS[self.head.decimal])] = np.nan
        return amounts

    def _ages(self, cells: Cells) -> Indices:
        ages = self.date_reader.read(cells) if self.date_reader else np.full(len(cells.ends), NO_AGE)
        unread = np.flatnonzero(ages == NO_AGE)
        if len(unread):
            spellings, codes = distinct([cells.only(unread)])
            ages[unread] = np.array([self._age(cell) for (cell,) in spellings]).take(codes)
        return ages

    def _age_of(self, cell: bytes) -> int:
        with suppress(Unreadable):
            return age_of(self.age_column, self._text(cell), self.census, self.spelling.style)
        return NO_AGE

    def _survivors_or_none(self, group: Group) -> bool | None:
        """None if the group cannot be read, which does not depend on the age."""
        with suppress(Unreadable):
            return self._cohort(0, group)[1]
        return None

    def _cohort(self, age: int, group: Group) -> tuple[Cohort, bool]:
        status, sex, *retirement = map(self._text, group)
        return cohort_of(age, status, sex, cell_at(retirement, 0), self.census, self.spelling.style)

    def _text(self, cell: bytes) -> str:
        return cell.decode(self.encoding, errors="replace").replace('""', '"')


def _total_words(data: bytearray) -> list[int]:
    """The row reader judges a line that may be labelled as a total."""
    lower = np.frombuffer(data, np.uint8) | _LOWER_CASE_BIT
    # Arrays find the candidates far sooner than the pattern would.
    starts = np.flatnonzero((lower[:-2] == ord("o")) & (lower[1:-1] == ord("t")) & (lower[2:] == ord("a")))
    return [start for start in starts.tolist() if _TOTAL_WORD.match(data, start)]


def _sums_by_group(columns: _Columns, census: Census) -> dict[Group, Floats]:
    bin_count = len(columns.groups) * _AGES
    # The irregular rows go to one more bin, which is dropped.
    bins = np.where(columns.is_regular, columns.group_codes * _AGES + columns.ages, bin_count)
    sums = np.empty((bin_count, 1 + len(census.powers)))
    sums[:, 0] = np.bincount(bins, minlength=bin_count)[:bin_count]
    for position, (i, j) in enumerate(census.powers, 1):
        sums[:, position] = np.bincount(bins, _term(columns, i, j), bin_count)[:bin_count]
    return dict(zip(columns.groups, sums.reshape(-1, _AGES, sums.shape[1]), strict=True))


def _term(columns: _Columns, i: int, j: int) -> Floats | None:
    """count x own^i x partner's^j for each row. None stands for all ones."""
    product = columns.counts
    for factor in [columns.own] * i + [columns.partner] * j:
        product = factor if product is None else product * factor
    return product


def count_lines(path: Path) -> int:
    chunk, lines, ends_open = np.empty(1 << 18, np.uint8), 0, False
    with path.open("rb", buffering=0) as raw:
        while size := raw.readinto(chunk.data):
            lines += int(np.count_nonzero(chunk[:size] == ord("\n")))
            ends_open = bool(chunk[size - 1] != ord("\n"))
    return lines + ends_open
