"""Cell addresses. Rows and columns count from 1."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from openpyxl.utils import column_index_from_string, get_column_letter

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
_CORNER = re.compile(r"\$?([A-Za-z]{1,3})?\$?(\d+)?")
_ONE_CELL = re.compile(r"\$?([A-Z]{1,2})\$?([1-9][0-9]{0,5})")


class Address(NamedTuple):
    sheet: str
    row: int
    column: int

    @property
    def cell(self) -> str:
        return f"{get_column_letter(self.column)}{self.row}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cell}"


class Area(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def corner(self) -> Address:
        return Address(self.sheet, self.top, self.left)

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def cells(self) -> str:
        return f"{self.corner.cell}:{Address(self.sheet, self.bottom, self.right).cell}"

    @property
    def reference(self) -> str:
        first = f"{quoted_sheet(self.sheet)}!${get_column_letter(self.left)}${self.top}"
        return first if self.shape == (1, 1) else f"{first}:${get_column_letter(self.right)}${self.bottom}"

    def holds(self, at: Address) -> bool:
        return at.sheet == self.sheet and self.top <= at.row <= self.bottom and self.left <= at.column <= self.right

    def overlaps(self, other: "Area") -> bool:
        share_rows = self.top <= other.bottom and other.top <= self.bottom
        return self.sheet == other.sheet and share_rows and self.left <= other.right and other.left <= self.right

    def addresses(self) -> Iterator[Address]:
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield Address(self.sheet, row, column)


class ExcelTable(NamedTuple):
    area: Area
    columns: list[str]  # in lower case
    header_rows: int
    total_rows: int

    def part(self, reference: str, row: int) -> Area | None:
        """What a reference such as Table[[#This Row],[value]] means in a formula on `row`."""
        sheet, top, left, bottom, right = self.area
        first, last = top + self.header_rows, bottom - self.total_rows
        spans = {
            "#all": (top, bottom),
            "#data": (first, last),
            "#headers": (top, first - 1),
            "#totals": (last + 1, bottom),
            "#this row": (max(row, first), min(row, last)),
        }
        items = re.findall(r"\[((?:'.|[^\[\]'])+)\]", reference.lower())
        parts = [spans.get(item, (1, 0)) for item in items if item[0] == "#"] or [(first, last)]
        names = [re.sub("'(.)", r"\1", item) for item in items if item[0] != "#"]
        if any(start > end for start, end in parts) or not set(names) <= set(self.columns):
            return None
        columns = [left + self.columns.index(name) for name in names] or [left, right]
        return Area(sheet, min(parts)[0], min(columns), max(end for _, end in parts), max(columns))


def quoted_sheet(name: str) -> str:
    return "'" + name.replace("'", "''") + "'"


def split_reference(reference: str) -> tuple[str, str]:
    """The sheet, or "", and what follows it."""
    sheet, _, rest = reference.rpartition("!")
    return (sheet[1:-1].replace("''", "'") if sheet.startswith("'") and sheet.endswith("'") else sheet), rest


def area_of(sheet: str, cells: str) -> Area | None:
    """A1, A1:B2, A:B or 1:2; None for anything else."""
    corners = corners_of(cells)
    return Area(sheet, *corners) if corners else None


@lru_cache(maxsize=131_072)
def corners_of(cells: str) -> tuple[int, int, int, int] | None:
    """Top, left, bottom and right."""
    if usual := _ONE_CELL.fullmatch(cells):
        row, column = int(usual[2]), column_index_from_string(usual[1])
        return row, column, row, column
    corners = [_CORNER.fullmatch(part) for part in cells.split(":")]
    first, last = corners[0], corners[-1]
    if len(corners) > 2 or not first or not last or not any(first.groups()):
        return None
    if list(map(bool, first.groups())) != list(map(bool, last.groups())) or (
        len(corners) == 1 and not all(first.groups())
    ):
        return None
    top, bottom = sorted((int(first[2] or 1), int(last[2] or LAST_ROW)))
    left, right = sorted((column_index_from_string(first[1] or "A"), column_index_from_string(last[1] or "XFD")))
    return (top, left, bottom, right) if top and bottom <= LAST_ROW and right <= LAST_COLUMN else None
