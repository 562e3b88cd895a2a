"""Member files of any size: a CSV in columns where that can be done, and all else row by row."""

from collections.abc import Callable
from itertools import islice
from pathlib import Path

from pension_udfs import limits
from pension_udfs.cells.table import Table, cell_at
from pension_udfs.errors import InputError
from pension_udfs.files.opening import TextFile, is_spreadsheet, split_sheet
from pension_udfs.files.spreadsheets import read_sheet
from pension_udfs.inputs.members.columns import count_lines, read_in_columns
from pension_udfs.inputs.members.fields import amount_positions
from pension_udfs.inputs.members.rows import (
    Census,
    Members,
    amount_style,
    count_members,
    member_header,
    usual_width,
)

HEAD_ROWS = 500


def read_member_file(
    source: str | Path,
    census: Census,
    decimal: str | None = None,
    progress: Callable[[int], None] = lambda rows: None,
    fast: bool = True,
) -> Members:
    path, sheet = split_sheet(source)
    if is_spreadsheet(path, limits.MEMBER_FILE_BYTES):
        if path.stat().st_size > limits.MEMBER_UNPACKED_BYTES // 5:
            raise InputError(f"{path}: is too large for a spreadsheet; save it as CSV")
        rows = read_sheet(path.read_bytes(), str(path), sheet, limits.MEMBER_UNPACKED_BYTES)
        table = Table(str(source), rows, decimal=decimal)
        return count_members(table.name, member_header(table, census), table.filled(), census, table.style, progress)
    file = TextFile.of(path, decimal, head_only=path.stat().st_size > 1 << 20)
    head = Table(str(path), list(islice(file.rows(), HEAD_ROWS)), decimal=decimal)
    header, lines = member_header(head, census), count_lines(path)
    if lines > limits.MEMBER_ROWS + header.number:
        raise InputError(f"{path}: has more than {limits.MEMBER_ROWS:,} members")
    if fast and (members := read_in_columns(file, head, header, census, lines)):
        return members
    file = TextFile.of(path, decimal)
    numeric = amount_positions(header).values()
    style = amount_style(lambda: (cell_at(row, index) for row in file.rows() for index in numeric), decimal)
    return count_members(
        str(path), header, enumerate(file.rows(), 1), census, style, progress, usual_width(head, header)
    )
