"""Tables on a sheet: fixed labels, input columns with a check on each row, and workings."""

import re
from collections.abc import Sequence
from functools import cache

from openpyxl.utils import get_column_letter

from pension_udfs.cells.kinds import Quantity
from pension_udfs.ooxml.areas import Area
from pension_udfs.workbook.layout.columns import KEY, Column, Fixed, Input, Working
from pension_udfs.workbook.layout.row_checks import Rule, row_checks
from pension_udfs.workbook.layout.sheet import (
    LABEL_WIDTH,
    VALUE_WIDTH,
    Calc,
    Cell,
    Check,
    InputTable,
    Sheet,
    format_of,
    gated,
)

SPARE_ROWS = 2000  # below a table, where typed rows are noticed
_GAP = Fixed("", "", ())
_EMPTY_ROWS_PRINTED = 3
_COLUMN_NAME = re.compile(r"\[(\w+)([\^:]?)\]")
_ROW, _ROW_ABOVE = "<row>", "<above>"  # stand in a column's formula until its row is known
_NARROW = 20  # columns; with the checks, their letters stay single


def add_table(
    sheet: Sheet,
    name: str,
    columns: Sequence[Column],
    rows: int = 0,
    rules: Sequence[Rule] | None = (),
    growing: bool = False,
    open_ended: bool = True,
    counted: bool = True,
) -> None:
    """Each column's cells are named <name>_<column>, and the inputs together tbl_<name>.

    Each row is checked against its inputs' limits and the `rules`, unless those are None. If `counted`, the column
    `use` is 1 in rows that are filled in and valid. A growing table that is `open_ended` stands last on its sheet.
    """
    rows = sheet.layout.room.get(name, rows) if growing else rows or len(_first_fixed(columns).values)
    inputs = {index: column for index, column in enumerate(columns, 1) if isinstance(column, Input)}
    sheet.advance()
    if inputs and rules is not None:
        checks = row_checks(list(inputs.values()), rules, counted, wide=len(columns) > _NARROW)
        columns = _with_checks(sheet, columns, max(inputs), checks, growing)
    header = sheet.advance(rows + 1)
    letters = {column.name: get_column_letter(index) for index, column in enumerate(columns, 1)}
    for index, any_column in enumerate(columns, 1):
        _add_column(sheet, name, any_column, sheet.area(header + 1, index, header + rows), letters)
    if inputs:
        area = sheet.area(header + 1, min(inputs), header + rows, max(inputs))
        table = _register(sheet, name, area, columns, growing, growing and open_ended)
        if rules is not None:
            _table_checks(sheet, table)


def _add_column(sheet: Sheet, table: str, column: Column, area: Area, letters: dict[str, str]) -> None:
    header, index = area.top - 1, area.left
    if index > len(sheet.widths):
        sheet.widths.append(VALUE_WIDTH + 1)
    sheet.widths[index - 1] = column.width or sheet.widths[index - 1]
    if not column.name:
        return
    style = ("heading" if index == 1 else "text_column") if _holds_words(column, index) else "column"
    sheet.cells[header, index] = Cell(style, column.title)
    sheet.layout.name(f"{table}_{column.name}", area)
    if isinstance(column, Fixed):
        _add_fixed(sheet, column, area)
    elif isinstance(column, Input):
        _add_input(sheet, column, area)
    else:
        _add_working(sheet, column, area, letters)


def _holds_words(column: Column, index: int) -> bool:
    if isinstance(column, Fixed):
        return index == 1 or (column.number_format == "General" and isinstance(column.values[0], str))
    return column.name == "problem" or (isinstance(column, Input) and not isinstance(column.kind, Quantity))


def _register(
    sheet: Sheet, name: str, area: Area, columns: Sequence[Column], growing: bool, open_ended: bool
) -> InputTable:
    inputs = [column for column in columns if isinstance(column, Input)]
    keyed = [column for column in columns if isinstance(column, Fixed) and column.title == KEY]
    key = Fixed("", "", ()) if growing else _first_fixed([*keyed, *columns])
    table = sheet.layout.tables[name] = InputTable(
        name,
        area,
        {column.name: column.kind for column in inputs},
        {column.name: column.title for column in inputs},
        tuple(column.name for column in inputs if column.required),
        growing,
        open_ended,
        key.name,
        key.values,
        list(zip(*(column.defaults or [None] * area.shape[0] for column in inputs), strict=True)),
    )
    sheet.layout.name(f"tbl_{name}", area)
    return table


def name_with_header(sheet: Sheet, table: str, name: str) -> None:
    """For a function that reads the table's columns by their names."""
    area = sheet.layout.tables[table].area
    sheet.layout.name(name, area._replace(top=area.top - 1))


def _with_checks(
    sheet: Sheet, columns: Sequence[Column], last_input: int, checks: list[Working], growing: bool
) -> list[Column]:
    """The cause stands where the user looks; the columns that find it go last, out of the way."""
    problem, *finders = checks
    shown, workings = (columns[:last_input], columns[last_input:]) if growing else (columns, [])
    early, late = _before_and_after_the_checks(workings)
    if sheet.widths[0] < LABEL_WIDTH:
        cause: list[Column] = [problem._replace(width=48)]
    else:
        # The sheet's other blocks share these columns, so the cause runs on over empty ones.
        cause = [problem, *[_GAP] * max(sheet.text_columns - len(shown) - 1, 2)]
    # LibreOffice calculates neighbouring columns together, and would see a circle from the checks back to themselves.
    gap = _GAP._replace(width=2) if sheet.widths[0] < LABEL_WIDTH else _GAP
    return [*shown, *cause, *early, *([gap, *late, gap] if late else []), *finders]


def _before_and_after_the_checks(workings: Sequence[Column]) -> tuple[list[Column], list[Column]]:
    """Those that wait for a gate, themselves or through another column, come after."""
    early: list[Column] = []
    late: list[Column] = []
    for column in workings:
        text = f"{column.formula} {column.gate}" if isinstance(column, Working) else ""
        waits = re.search(r"\bok_|_ready\b", text) or any(f"[{other.name}]" in text for other in late)
        (late if waits else early).append(column)
    return early, late


def _first_fixed(columns: Sequence[Column]) -> Fixed:
    return next(column for column in columns if isinstance(column, Fixed))


def _fixed_style(column: Fixed, value: object, index: int) -> str:
    if index == 1:
        return "label"
    if column.title == KEY:
        return "key"
    return "text" if isinstance(value, str) and column.number_format == "General" else "calc"


def _add_fixed(sheet: Sheet, column: Fixed, area: Area) -> None:
    for row in range(area.top, area.bottom + 1):
        value = column.values[row - area.top]
        style = _fixed_style(column, value, area.left)
        sheet.cells[row, area.left] = Cell(style, value, number_format=column.number_format)


def _add_input(sheet: Sheet, column: Input, area: Area) -> None:
    sheet.inputs.append((area, column.kind))
    sheet.hints[area] = column.hint
    style = "input" if isinstance(column.kind, Quantity) else "words"
    number_format = column.number_format or format_of(column.kind)
    for row in range(area.top, area.bottom + 1):
        sheet.cells[row, area.left] = Cell(style, number_format=number_format)


def _add_working(sheet: Sheet, column: Working, area: Area, letters: dict[str, str]) -> None:
    def reference(match: re.Match[str]) -> str:
        letter, header = f"${letters[match[1]]}", area.top - 1
        spans = {"": letter + _ROW, "^": letter + _ROW_ABOVE, ":": f"{letter}${header}:{letter}{_ROW_ABOVE}"}
        return spans[match[2]]

    @cache
    def with_letters(formula: str) -> str:
        return _COLUMN_NAME.sub(reference, formula)

    def in_row(formula: str, row: int) -> str:
        return with_letters(formula).replace(_ROW, str(row)).replace(_ROW_ABOVE, str(row - 1))

    style = "cause" if column.name == "problem" else "calc"
    for row in range(area.top, area.bottom + 1):
        entry = column.formula if isinstance(column.formula, str) else column.formula[row - area.top]
        if isinstance(entry, Calc):
            label = f"{sheet.cells[row, 1].value}, {column.title.lower()}"
            calc = entry._replace(formula=in_row(entry.formula, row))
            sheet.calc(row, area.left, calc, in_row(column.gate, row), label)
        elif entry is not None:
            formula = column.first if row == area.top and column.first else entry
            formula = in_row(gated(column.gate, formula), row)
            sheet.cells[row, area.left] = Cell(style, formula=formula, number_format=column.number_format)


def _table_checks(sheet: Sheet, table: InputTable) -> None:
    name, area = table.name, table.area
    found = f'MATCH("?*",{name}_problem,0)'
    first = f'"row "&(ROW(INDEX({name}_problem,1))+{found}-1)&", "&INDEX({name}_problem,{found})'
    sheet.add_check(
        Check(sheet.name, f"Rows {area.top} to {area.bottom} are valid", f'IFERROR({first},"")', sheet.name)
    )
    if not table.growing:
        return
    outside = f"COUNTA({name}_problem)<ROWS(tbl_{name})"
    if table.open_ended:
        sheet.layout.name(f"{name}_below", sheet.area(area.bottom + 1, area.left, area.bottom + SPARE_ROWS, area.right))
        outside = f"OR(COUNTA({name}_below)>0,{outside})"
        sheet.cells[area.bottom + 1, area.right + 1] = Cell("hint", "End of the table")
        sheet.repeated_row = area.top - 1
        sheet.printed_rows = sheet.printed_rows or area.top + _EMPTY_ROWS_PRINTED - 1
        if area.top <= 13:
            sheet.frozen = (area.top - 1, 0)
    sheet.check(
        "No rows stand outside the table",
        outside,
        "rows stand below the table or were inserted, and have no formulas; pension-udfs run --out makes room for them",
    )
