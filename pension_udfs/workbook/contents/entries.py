"""What a user has entered in a workbook, apart from the file and its edition."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from pension_udfs.cells.table import Table
from pension_udfs.errors import InputError
from pension_udfs.workbook.layout.catalogue import ENGLISH
from pension_udfs.workbook.layout.sheet import Layout
from pension_udfs.workbook.sheets.template import template

_template = cache(template)
_LONG_TABLES = ("holdings", "curve", "liabilities", "assetflows", "cohorts", "accrual", "options", "fx", "trials")


def standard_layout(simple: bool = False) -> Layout:
    return _template(None, simple)


@cache
def _every_input(simple: bool) -> Layout:
    """The full layout. For a simple workbook its long tables are cut short, since only their columns count."""
    return template(dict.fromkeys(_LONG_TABLES, 1)) if simple else standard_layout()


@dataclass
class Contents:
    """It has every input of the full workbook. Those that the simple one lacks keep their defaults."""

    values: dict[str, Any]
    tables: dict[str, list[list[Any]]]  # rows of the input columns, with None for a blank
    first_rows: dict[str, int] = field(default_factory=dict)  # where each table starts on its sheet
    simple: bool = False
    language: str = ENGLISH  # of the sheets; the choices held here are always the English keys

    @property
    def layout(self) -> Layout:
        return standard_layout(self.simple)

    def set_rows(self, name: str, rows: Iterable[Mapping[str, object] | Sequence[object]]) -> None:
        if name not in self.layout.tables:
            raise InputError(f"the simple workbook has no {name}; enter amounts on its S sheets, or use the full one")
        columns = list(_every_input(self.simple).tables[name].columns)
        self.tables[name] = [
            [row.get(column) for column in columns]
            if isinstance(row, Mapping)
            else [*row, *[None] * (len(columns) - len(row))]
            for row in rows
        ]

    def column(self, name: str, column: str) -> list[Any]:
        index = list(_every_input(self.simple).tables[name].columns).index(column)
        return [row[index] for row in self.tables[name]]

    def keyed(self, name: str, column: str, keys: Iterable[str]) -> dict[str, Any]:
        """The filled cells of a fixed table's column."""
        return {key: value for key, value in zip(keys, self.column(name, column), strict=False) if value is not None}

    def table(self, name: str, *columns: str, header: bool = False) -> Table:
        """These columns, or all, as the functions take them; messages name the sheet and its rows."""
        layout = _every_input(self.simple).tables[name]
        names = list(columns or layout.columns)
        rows = [list(row) for row in zip(*(self.column(name, column) for column in names), strict=True)]
        first = self.first_rows.get(name, self.layout.tables.get(name, layout).area.top)
        return Table(layout.area.sheet, [names, *rows] if header else rows, first - header)

    def prefixed(self, prefix: str, names: Iterable[str]) -> dict[str, Any]:
        return {name: self.values[prefix + name] for name in names if self.values[prefix + name] is not None}


def blank_contents(simple: bool = False) -> Contents:
    layout = _every_input(simple)
    return Contents(
        {name: entry.default for name, entry in layout.fields.items()},
        {name: [] if table.growing else [list(row) for row in table.defaults] for name, table in layout.tables.items()},
        simple=simple,
    )
