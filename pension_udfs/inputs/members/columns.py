"""A member file in columns, through polars: the same cohorts as row by row, only faster.

Polars sums the regular rows. Each other line, such as a total or a mistake, goes to the row reader. The result
stands only if polars saw one row for each line of the file.
"""

import csv
import datetime
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import mul
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from pension_udfs.cells.kinds import LARGEST
from pension_udfs.cells.numbers import NumberStyle
from pension_udfs.cells.table import Row, Table, cell_at
from pension_udfs.cells.values import Unreadable, is_blank
from pension_udfs.files.opening import TextFile
from pension_udfs.inputs.members.bulk_numbers import amounts_in
from pension_udfs.inputs.members.rows import (
    KEY_COLUMNS,
    OLDEST_MEMBER,
    Census,
    Members,
    Tally,
    age_of,
    amount_positions,
    cohort_of,
)
from pension_udfs.inputs.records import Header, filler_reason

_DATE_FORMATS = ("%Y-%m-%d", "%d-%m-%Y", "%d/%m/%Y", "%d.%m.%Y", "%Y%m%d")
_END_BYTES = 1 << 13
_MOST_IRREGULAR_ROWS = 100_000
# Only when it reads every column does polars notice a row with too many, as in an unquoted 1234,56.
_EVERY_COLUMN = pl.QueryOptFlags(projection_pushdown=False)
Numbered = list[tuple[int, Row]]
Group = dict[str, Any]


class _Spelling(NamedTuple):
    """How the sampled rows write their amounts."""

    style: NumberStyle
    thousands: str
    padded: bool  # with spaces or a euro sign around them

    @property
    def is_bare(self) -> bool:
        return self.style.mark != "," and not self.thousands and not self.padded


def read_in_columns(file: TextFile, head: Table, header: Header, census: Census, lines: int) -> Members | None:
    """None if the file is too irregular. `head` holds the first rows, of `lines` in all."""
    if file.encoding.startswith(("utf-16", "utf-32")) or file.separator not in ",;\t|" or _has_lone_return(file.path):
        return None
    reader = _Reader(file, head, header, census, lines)
    for as_text in (False, True) if reader.spelling.is_bare else (True,):
        try:
            return reader.read(as_text)
        except (pl.exceptions.PolarsError, csv.Error):
            continue
    return None


def _has_lone_return(path: Path) -> bool:
    """Python takes it for the end of a line and polars does not, so they would disagree on where the header is."""
    with path.open("rb") as raw:
        return bool(re.search(rb"\r[^\n]", raw.read(1 << 17)))


class _Reader:
    def __init__(self, file: TextFile, head: Table, header: Header, census: Census, lines: int) -> None:
        self.file, self.head, self.header, self.census, self.lines = file, head, header, census, lines
        self.amounts = amount_positions(header)
        self.keys = [name for name in KEY_COLUMNS if name in header.positions]
        self.age_column = "age" if "age" in self.keys else "birth_date"
        self.last_rows = self._last_rows()
        self.sample = {number: row for number, row in (*head.filled(), *self.last_rows) if number > header.number}
        self.spelling = self._spelling(self.sample.values())
        self.date_format = self._date_format()

    def read(self, as_text: bool) -> Members | None:
        rows = self._scan(as_text)
        sums = _sums(self.amounts, self.census)
        groups = rows.group_by(self.keys).agg(sums).collect(engine="streaming", optimizations=_EVERY_COLUMN)
        if groups["rows"].sum() != self.lines - self.header.number:
            return None
        tally = Tally(self.head.name, self.header, self.census, self.spelling.style)
        groups = groups.sort(self.keys)
        added = [self._add(group, tally) for group in groups.iter_rows(named=True)]
        failed = groups.filter(~pl.Series(added, dtype=pl.Boolean))
        if failed["rows"].sum() > _MOST_IRREGULAR_ROWS:
            return None
        irregular = self._irregular_rows(rows, failed)
        unsampled = [row for number, row in irregular if number not in self.sample]
        if unsampled and self._spelling([*self.sample.values(), *unsampled]).style.mark != self.spelling.style.mark:
            return None
        tally.add_rows((number, row) for number, row in self.head.filled() if number <= self.header.number)
        tally.add_rows(irregular)
        return tally.members()

    def _last_rows(self) -> Numbered:
        with self.file.path.open("rb") as raw:
            start = raw.seek(max(self.file.path.stat().st_size - _END_BYTES, 0))
            lines = raw.readlines()[bool(start) :]
        numbered = enumerate(lines, self.lines - len(lines) + 1)
        return [(number, self._cells(line)) for number, line in numbered if number > self.header.number]

    def _cells(self, line: bytes) -> Row:
        text = line.decode(self.file.encoding, errors="replace").strip("\r\n\x1a")
        return next(csv.reader([text.replace("\r", " ")], delimiter=self.file.separator, skipinitialspace=True))

    def _spelling(self, rows: Iterable[Row]) -> _Spelling:
        cells = {str(cell_at(row, index) or "") for row in rows for index in self.amounts.values()}
        style = NumberStyle(lambda: cells, self.head.decimal)
        allowed = " '" + {",": ".", ".": ",", "": ""}[style.mark]
        seen = Counter(re.findall(rf"\d([{allowed}])\d{{3}}", "\n".join(cells)))
        padded = any(cell != cell.strip(" \u20ac") for cell in cells)
        return _Spelling(style, max(seen, key=seen.__getitem__, default=""), padded)

    def _date_format(self) -> str | None:
        if "birth_date" not in self.keys or not self.sample:
            return None
        example = str(cell_at(self.sample[min(self.sample)], self.header.positions["birth_date"]))
        for pattern in _DATE_FORMATS:
            try:
                if pattern != "%Y%m%d" or len(example) == len("19601231"):
                    datetime.datetime.strptime(example, pattern)
                    return pattern
            except ValueError:
                continue
        return None

    def _scan(self, as_text: bool) -> pl.LazyFrame:
        """The rows below the header, with amounts as numbers, and no age where an amount is not a valid one."""
        names = {index: name for name, index in self.header.positions.items()}
        schema: dict[str, pl.DataType] = {
            names.get(i, f"unused{i}"): pl.String() for i in range(len(self.header.cells))
        }
        if not as_text:
            # With no decimal mark proven, only whole numbers are safe from being misread.
            schema |= dict.fromkeys(self.amounts, pl.Float64() if self.spelling.style.mark else pl.Int64())
        rows = pl.scan_csv(
            self.file.path,
            has_header=False,
            separator=self.file.separator,
            skip_lines=self.header.number,
            schema=schema,
            encoding="utf8-lossy",
            glob=False,
        )
        if as_text:
            rows = rows.with_columns(self._amount(name) for name in self.amounts)
        valid = pl.all_horizontal(pl.col(name).is_between(0, LARGEST) for name in self.amounts)
        age = _age_from_date(self.date_format, self.census) if self.date_format else pl.col(self.age_column)
        return rows.with_columns(pl.when(valid).then(age).alias(self.age_column))

    def _amount(self, name: str) -> pl.Expr:
        cells = pl.col(name).str.strip_chars(" \u20ac") if self.spelling.padded else pl.col(name)
        return amounts_in(cells, self.spelling.style.mark, self.spelling.thousands).alias(name)

    def _add(self, group: Group, tally: Tally) -> bool:
        """Count a group of like members, and say whether that could be done."""
        cell, style = group[self.age_column], self.spelling.style
        if cell is None:
            return False
        try:
            age = cell if self.date_format else age_of(self.age_column, cell, self.census, style)
            retirement = group.get("retirement_age")
            cohort, survivor = cohort_of(age, group["status"], group["sex"], retirement, self.census, style)
        except Unreadable:
            return False
        sums = {(i, j): group[f"sum{i}{j}"] for i, j in self.census.powers}
        if survivor:
            if group["both"]:
                return False
            # Each row has one pension only, so the powers of their sum are the sums of their powers.
            sums = {(i, j): 0.0 if j else sums[i, 0] + (sums[0, i] if i else 0.0) for i, j in sums}
        tally.add_sums(cohort, list(sums.values()), group["rows"])
        return True

    def _irregular_rows(self, rows: pl.LazyFrame, failed: pl.DataFrame) -> Numbered:
        """The rows of the failed groups. Mostly they are the closing totals, which need no second pass."""
        status = self.header.positions["status"]
        closing = [
            (number, row)
            for number, row in self.last_rows
            if all(map(is_blank, row)) or filler_reason(row, self.header, status)
        ]
        if len(closing) == failed["rows"].sum():
            return closing
        numbered = rows.with_row_index("line", self.header.number + 1)
        found = numbered.join(failed.lazy(), on=self.keys, how="semi", nulls_equal=True).select("line")
        return list(self._lines(set(found.collect(engine="streaming")["line"])))

    def _lines(self, wanted: set[int]) -> Iterator[tuple[int, Row]]:
        with self.file.path.open("rb") as raw:
            yield from ((number, self._cells(line)) for number, line in enumerate(raw, 1) if number in wanted)


def count_lines(path: Path) -> int:
    chunk, lines, ends_open = np.empty(1 << 18, np.uint8), 0, False
    with path.open("rb", buffering=0) as raw:
        while size := raw.readinto(chunk.data):
            lines += int(np.count_nonzero(chunk[:size] == ord("\n")))
            ends_open = bool(chunk[size - 1] != ord("\n"))
    return lines + ends_open


def _age_from_date(pattern: str, census: Census) -> pl.Expr:
    """The age of `age_of`, for dates in this pattern; null for any other."""
    born = pl.col("birth_date").str.to_date(pattern, strict=False, cache=False)
    years = (pl.lit(census.date) - born).dt.total_days() / 365.25
    return pl.when(years.is_between(0, OLDEST_MEMBER)).then((years + 0.5).floor().cast(pl.Int16))


def _sums(amounts: dict[str, int], census: Census) -> list[pl.Expr]:
    """For each of the census' powers (i, j), the sum of count x own^i x partner's^j."""
    own, partner, count = (pl.col(name).cast(pl.Float64) for name in ("old_age_pension", "partner_pension", "count"))
    has_partner = "partner_pension" in amounts
    both = (own * partner > 0).any() if has_partner else pl.lit(False)
    sums = [pl.len().alias("rows"), both.alias("both")]
    for i, j in census.powers:
        factors = [own] * i + [partner] * j + [count] * ("count" in amounts)
        if j and not has_partner:
            total = pl.lit(0.0)
        else:
            total = reduce(mul, factors).sum() if factors else pl.len().cast(pl.Float64)
        sums.append(total.alias(f"sum{i}{j}"))
    return sums
