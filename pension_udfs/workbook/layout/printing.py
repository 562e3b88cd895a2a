"""What a sheet prints: a part that always does, and its tables down to the last row that is filled in.

A print area cannot follow later entries, so the sheet's banner says when some fall below it.
"""

from collections.abc import Callable, Iterable

from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.workbook.layout.sheet import Layout, Sheet

PRINT_AREA = "_xlnm.Print_Area"


def always_printed_name(sheet: str) -> str:
    return f"printed_always_{_as_name(sheet)}"


def last_printed_name(sheet: str) -> str:
    """Names a cell in the last row of the print area as it was written."""
    return f"printed_last_{_as_name(sheet)}"


def _as_name(sheet: str) -> str:
    return sheet.lower().replace(" ", "_").replace("-", "_")


def always_printed(sheet: Sheet) -> Area:
    return sheet.area(sheet.layout.title_row, 1, sheet.printed_rows or sheet.next_row - 1, sheet.text_columns)


def optional_tables(sheet: Sheet) -> dict[str, Area]:
    """The input tables that reach below what always prints."""
    bottom = always_printed(sheet).bottom
    tables = sheet.layout.tables.items()
    return {name: table.area for name, table in tables if table.area.sheet == sheet.name and table.area.bottom > bottom}


def print_area(always: Area, tables: Iterable[Area], is_filled: Callable[[Address], bool]) -> Area:
    tables = list(tables)
    filled_rows = (at.row for table in tables for at in table.addresses() if is_filled(at))
    bottom = max([always.bottom, *filled_rows])
    right = max([always.right, *(table.right for table in tables if table.top <= bottom)])
    return always._replace(bottom=bottom, right=right)


def last_row(area: Area) -> Area:
    return area._replace(top=area.bottom, right=area.left)


def add_print_checks(layout: Layout, message: str) -> None:
    """`message` names the cell that holds the words."""
    for sheet in layout.sheets.values():
        always = always_printed(sheet)
        assert all(entry.at.row <= always.bottom for entry in layout.fields.values() if entry.at.sheet == sheet.name)
        if not (tables := optional_tables(sheet)):
            continue
        last = last_printed_name(sheet.name)
        layout.name(always_printed_name(sheet.name), always)
        layout.name(last, last_row(always))
        below = "+".join(f'SUMPRODUCT((ROW(tbl_{name})>MAX(ROW({last})))*(tbl_{name}<>""))' for name in tables)
        banner = sheet.cells[layout.title_row + 1, 1]
        banner.formula = f'{banner.formula}&IF(IFERROR({below},0)>0," "&{message},"")'
