"""Member files of any size. A regular CSV goes through polars; all else, and every refusal, goes row by row."""

import datetime
from collections.abc import Callable
from itertools import islice
from pathlib import Path

import numpy as np
import polars as pl

from pension_udfs import limits
from pension_udfs.errors import InputError
from pension_udfs.inputs.cells import Unreadable, is_blank
from pension_udfs.inputs.files import TextFile, is_spreadsheet, split_sheet
from pension_udfs.inputs.kinds import LARGEST
from pension_udfs.inputs.members import (
    KEY_COLUMNS,
    OLDEST_MEMBER,
    Census,
    age_of,
    cohort_of,
    count_members,
    member_header,
)
from pension_udfs.inputs.numbers import NumberStyle
from pension_udfs.inputs.records import Header
from pension_udfs.inputs.spreadsheets import read_sheet
from pension_udfs.inputs.table import Table, cell_at
from pension_udfs.liabilities.members import Cohort
from pension_udfs.numerics import Floats

HEAD_ROWS = 500
_DATE_FORMATS = ("%Y-%m-%d", "%d-%m-%Y", "%d/%m/%Y", "%d.%m.%Y")


def read_member_file(
    source: str | Path,
    census: Census,
    decimal: str | None = None,
    progress: Callable[[int], None] = lambda rows: None,
    fast: bool = True,
) -> tuple[dict[Cohort, Floats], Header]:
    path, sheet = split_sheet(source)
    if is_spreadsheet(path, limits.MEMBER_FILE_BYTES):
        if path.stat().st_size > limits.MEMBER_UNPACKED_BYTES // 5:
            raise InputError(f"{path}: is too large for a spreadsheet; save it as CSV")
        table = Table(
            str(source), read_sheet(path.read_bytes(), str(path), sheet, limits.MEMBER_UNPACKED_BYTES), 1, decimal
        )
        header = member_header(table, census)
        return count_members(table.name, header, table.filled(), census, table.style, progress), header
    file = TextFile.of(path, decimal, head_only=path.stat().st_size > 1 << 20)
    head = Table(str(path), list(islice(file.rows(), HEAD_ROWS)), decimal=decimal)
    header = member_header(head, census)
    if fast and (cohorts := _columnar(file, head, header, census)):
        return cohorts, header
    file = TextFile.of(path, decimal)
    _refuse_too_many(file, header)
    numeric = _amount_positions(header).values()
    style = NumberStyle(lambda: (cell_at(row, index) for row in file.rows() for index in numeric), decimal)
    return count_members(str(path), header, enumerate(file.rows(), 1), census, style, progress), header


def _amount_positions(header: Header) -> dict[str, int]:
    return {name: index for name, index in header.positions.items() if name not in KEY_COLUMNS}


def _refuse_too_many(file: TextFile, header: Header) -> None:
    with file.path.open("rb") as raw:
        lines = sum(chunk.count(b"\n") for chunk in iter(lambda: raw.read(1 << 22), b""))
    if lines > limits.MEMBER_ROWS + header.number:
        raise InputError(f"{file.path}: has more than {limits.MEMBER_ROWS:,} members")


def _columnar(file: TextFile, head: Table, header: Header, census: Census) -> dict[Cohort, Floats] | None:
    """The same cohorts as `count_members`, or None if any row is less than plain."""
    at, amounts = header.positions, _amount_positions(header)
    sample = [row for number, row in head.filled() if number > header.number]
    style = NumberStyle(lambda: (cell_at(row, index) for row in sample for index in amounts.values()), head.decimal)
    if not sample or file.encoding.startswith(("utf-16", "utf-32")) or file.separator not in ",;\t|":
        return None
    # With no decimal mark proven, only whole numbers are safe from being misread.
    number = {".": pl.Float64(), ",": pl.String(), "": pl.Int64()}[style.mark]
    types: dict[int, pl.DataType] = {index: number if name in amounts else pl.String() for name, index in at.items()}
    names = {index: name for name, index in at.items()}
    schema = {names.get(i, f"unused{i}"): types.get(i, pl.String()) for i in range(len(header.cells))}
    keys = [name for name in KEY_COLUMNS if name in at]
    try:
        rows = pl.scan_csv(
            file.path,
            has_header=False,
            separator=file.separator,
            skip_rows=header.number,
            schema=schema,
            encoding="utf8-lossy",
            glob=False,
        )
        rows = rows.filter(pl.any_horizontal(pl.all().is_not_null()))
        if style.mark == ",":
            # polars' own decimal_comma would read the thousands in 1.234 as a fraction.
            text = pl.col(*amounts)
            plain = text.str.replace(".", "!", literal=True).str.replace(",", ".", literal=True)
            rows = rows.with_columns(plain.cast(pl.Float64))
        dated = _ages_from_dates(str(cell_at(sample[0], at["birth_date"])), census) if "birth_date" in at else None
        if dated is not None:
            rows = rows.with_columns(birth_date=dated)
        # Only when it reads every column does polars notice a row with too many, as in an unquoted 1234,56.
        every_column = pl.QueryOptFlags(projection_pushdown=False)
        groups = rows.group_by(keys).agg(_sums(amounts, census)).collect(engine="streaming", optimizations=every_column)
    except pl.exceptions.PolarsError:
        return None
    if groups["rows"].sum() > limits.MEMBER_ROWS or groups["bad"].any():
        return None
    try:
        return _cohorts(groups, census, style, ages_known=dated is not None)
    except Unreadable:
        return None


def _ages_from_dates(example: str, census: Census) -> pl.Expr | None:
    """The age of `age_of`, for dates spelled as the first row's; null for any other."""
    for pattern in _DATE_FORMATS:
        try:
            datetime.datetime.strptime(example, pattern)
        except ValueError:
            continue
        years = (
            pl.lit(census.date) - pl.col("birth_date").str.to_date(pattern, strict=False, cache=False)
        ).dt.total_days() / 365.25
        return pl.when(years.is_between(0, OLDEST_MEMBER)).then((years + 0.5).floor().cast(pl.Int16))
    return None


def _sums(amounts: dict[str, int], census: Census) -> list[pl.Expr]:
    own, partner, count = (
        pl.col(name).cast(pl.Float64) if name in amounts else None
        for name in ("old_age_pension", "partner_pension", "count")
    )
    assert own is not None
    valid = pl.all_horizontal(pl.col(name).is_between(0, LARGEST).fill_null(False) for name in amounts)
    sums = [pl.len().alias("rows"), (~valid).any().alias("bad")]
    sums.append((own * partner > 0).any().alias("both") if partner is not None else pl.lit(False).alias("both"))
    for i, j in census.powers:
        factors = [factor for factor in (*[own] * i, *[partner] * j, count) if factor is not None]
        if j and partner is None:
            total = pl.lit(0.0)
        elif factors:
            product = factors[0]
            for factor in factors[1:]:
                product = product * factor
            total = product.sum()
        else:
            total = pl.len().cast(pl.Float64)
        sums.append(total.alias(f"sum{i}{j}"))
    return sums


def _cohorts(groups: pl.DataFrame, census: Census, style: NumberStyle, ages_known: bool) -> dict[Cohort, Floats]:
    age_column = "age" if "age" in groups.columns else "birth_date"
    cohorts: dict[Cohort, Floats] = {}
    for group in groups.sort([name for name in KEY_COLUMNS if name in groups.columns]).iter_rows(named=True):
        if is_blank(group[age_column]):
            raise Unreadable(age_column)
        age = group[age_column] if ages_known else age_of(age_column, group[age_column], census, style)
        cohort, survivor = cohort_of(age, group["status"], group["sex"], group.get("retirement_age"), census, style)
        sums = {powers: group["sum{}{}".format(*powers)] for powers in census.powers}
        if survivor:
            if group["both"]:
                raise Unreadable("status")
            # Each row has one pension only, so the powers of their sum are the sums of their powers.
            sums = {(i, j): 0.0 if j else sums[i, 0] + (sums[0, i] if i else 0.0) for i, j in sums}
        cohorts[cohort] = cohorts.get(cohort, 0) + np.array(list(sums.values()))
    return cohorts
