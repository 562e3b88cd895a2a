"""Tables on a sheet: fixed labels, input columns with a check on each row, and workings."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter

from pension_udfs.inputs.kinds import Kind, Quantity
from pension_udfs.workbook.layout import (
    LABEL_WIDTH,
    MONEY,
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
Rule = tuple[str, str]  # a condition that is true when a row is wrong, and the cause


class Fixed(NamedTuple):
    name: str
    title: str
    values: Sequence[object]
    number_format: str = "General"
    width: float = 0


class Input(NamedTuple):
    name: str
    kind: Kind[Any]
    title: str = ""  # the header is always the name, which the functions read; this stands above it
    required: bool = False
    width: float = 0
    defaults: Sequence[object] = ()
    number_format: str = ""


class Working(NamedTuple):
    """[x] is column x in this row, [x^] in the row above, and [x:] all rows above. Empty until `gate` is true."""

    name: str
    title: str
    formula: str | Sequence[str | Calc]  # one for all rows, or one for each
    number_format: str = MONEY
    gate: str = ""
    first: str = ""  # the first row's formula, if it differs
    width: float = 0


def zero_unless(condition: str, name: str, title: str, formula: str, number_format: str = MONEY) -> Working:
    """A working that is 0, and shows nothing, in rows where it does not apply."""
    return Working(name, title, f"IF({condition},{formula},0)", f"{number_format};-{number_format};")


def add_table(
    sheet: Sheet,
    name: str,
    columns: Sequence[Fixed | Input | Working],
    rows: int = 0,
    rules: Sequence[Rule] = (),
    growing: bool = False,
) -> None:
    """Each column's cells are named <name>_<column>, and the inputs together tbl_<name>.

    A growing table stands last on its sheet. Its `use` column is 1 in rows that are filled in and valid.
    """
    rows = max(rows, sheet.layout.room.get(name, 0)) if growing else rows or len(_first_fixed(columns).values)
    positions = [index for index, column in enumerate(columns, 1) if isinstance(column, Input)]
    inputs = [column for column in columns if isinstance(column, Input)]
    sheet.advance()
    if inputs:
        top = sheet.advance(3)
        columns = _with_checks(sheet, columns, positions[-1], _row_checks(inputs, positions, top, rules))
        _limits(sheet, inputs, positions, top)
    header = sheet.advance(rows + 1)
    letters = {column.name: get_column_letter(index) for index, column in enumerate(columns, 1)}
    for index, column in enumerate(columns, 1):
        if index > len(sheet.widths):
            sheet.widths.append(VALUE_WIDTH + 1)
        sheet.widths[index - 1] = column.width or sheet.widths[index - 1]
        if not column.name:
            continue
        title = column.name if isinstance(column, Input) else column.title
        words = column.name == "problem" or (isinstance(column, Input) and not isinstance(column.kind, Quantity))
        words |= isinstance(column, Fixed) and (
            index == 1 or (column.number_format == "General" and isinstance(column.values[0], str))
        )
        sheet.cells[header, index] = Cell("column" if not words else "heading" if index == 1 else "text_column", title)
        area = sheet.area(header + 1, index, header + rows)
        sheet.layout.name(f"{name}_{column.name}", area)
        if isinstance(column, Input):
            sheet.inputs.append((area, column.kind))
        for offset in range(rows):
            _cell(sheet, column, header, offset, index, letters)
    if inputs:
        area = sheet.area(header + 1, positions[0], header + rows, positions[-1])
        labels = () if growing else _first_fixed(columns).values
        defaults = list(zip(*(column.defaults or [None] * rows for column in inputs), strict=True))
        kinds, required = {c.name: c.kind for c in inputs}, tuple(c.name for c in inputs if c.required)
        sheet.layout.tables[name] = InputTable(name, area, kinds, required, growing, labels, defaults)
        sheet.layout.name(f"tbl_{name}", area)
        _table_checks(sheet, sheet.layout.tables[name])


def _with_checks(
    sheet: Sheet, columns: Sequence[Fixed | Input | Working], last_input: int, checks: list[Working]
) -> list[Fixed | Input | Working]:
    """The cause stands where the user looks; the two columns that find it go last, out of the way."""
    problem, *finders = checks
    if sheet.widths[0] < LABEL_WIDTH:
        return [*columns[:last_input], problem._replace(width=48), *columns[last_input:], *finders]
    # The sheet's other blocks share these columns, so the cause runs on over empty ones.
    gaps = [Fixed("", "", ())] * max(sheet.text_columns - len(columns) - 1, 2)
    return [*columns, problem, *gaps, *finders]


def _first_fixed(columns: Sequence[Fixed | Input | Working]) -> Fixed:
    return next(column for column in columns if isinstance(column, Fixed))


def _cell(
    sheet: Sheet, column: Fixed | Input | Working, header: int, offset: int, index: int, letters: dict[str, str]
) -> None:
    row = header + 1 + offset
    if isinstance(column, Fixed):
        value = column.values[offset]
        words = isinstance(value, str) and column.number_format == "General"
        style = "label" if index == 1 else "text" if words else "calc"
        sheet.cells[row, index] = Cell(style, value, number_format=column.number_format)
    elif isinstance(column, Input):
        sheet.cells[row, index] = Cell(
            "input" if isinstance(column.kind, Quantity) else "words",
            number_format=column.number_format or format_of(column.kind),
        )
    else:
        entry = column.formula if isinstance(column.formula, str) else column.formula[offset]
        calc = (
            entry
            if isinstance(entry, Calc)
            else Calc((not offset and column.first) or entry, number_format=column.number_format)
        )

        def place(match: re.Match[str]) -> str:
            letter = letters[match[1]]
            return {"": f"${letter}{row}", "^": f"${letter}{row - 1}", ":": f"${letter}${header}:${letter}{row - 1}"}[
                match[2]
            ]

        formula, gate = (re.sub(r"\[(\w+)([\^:]?)\]", place, text) for text in (calc.formula, column.gate))
        if isinstance(entry, Calc):
            label = f"{sheet.cells[row, 1].value}, {column.title.lower()}"
            sheet.calc(row, index, calc._replace(formula=formula), gate, label)
        else:
            style = "cause" if column.name == "problem" else "calc"
            sheet.cells[row, index] = Cell(style, formula=gated(gate, formula), number_format=calc.number_format)


def _limits(sheet: Sheet, inputs: Sequence[Input], positions: Sequence[int], top: int) -> None:
    for column, index in zip(inputs, positions, strict=True):
        sheet.cells[top + 2, index] = Cell("hint" if isinstance(column.kind, Quantity) else "left_hint", column.title)
        if isinstance(column.kind, Quantity):
            for row, limit, word in ((top, column.kind.low, "from"), (top + 1, column.kind.high, "to")):
                shown = ";;" if abs(limit) >= 1e9 else f'"{word} "General;"{word} -"General'
                sheet.cells[row, index] = Cell("hint", limit, number_format=shown)


def _row_checks(inputs: Sequence[Input], positions: Sequence[int], top: int, rules: Sequence[Rule]) -> list[Working]:
    first, last = get_column_letter(positions[0]), get_column_letter(positions[-1])
    cells = f"[{inputs[0].name}]:[{inputs[-1].name}]"
    low, high = (f"${first}${row}:${last}${row}" for row in (top, top + 1))
    # Text counts as larger than any number, so the upper limit catches it too.
    outside = f'({cells}<>"")*({low}<>"")*(({cells}<{low})+({cells}>{high})>0)'
    bad = f'IFERROR(IF(SUMPRODUCT(--({cells}<>""))=0,"",SUMPRODUCT(MAX({outside}*COLUMN({low})))),-1)'
    rules = [
        *((f'[{column.name}]=""', f"{column.name}: is empty") for column in inputs if column.required),
        *(
            (f"MOD(N([{c.name}]),1)<>0", f"{c.name}: must be whole")
            for c in inputs
            if isinstance(c.kind, Quantity) and c.kind.whole
        ),
        *rules,
    ]
    cause = "".join(f'IF({condition},"{words}",' for condition, words in rules) + '""' + ")" * len(rules)
    named = f'INDEX($A${top + 3}:${last}${top + 3},[bad])&": is not a number within the limits"'
    problem = f'IF([bad]="","",IF([bad]<0,"holds an Excel error",IF([bad]>0,{named},{cause})))'
    return [
        Working("problem", "Check", problem, "General"),
        Working("bad", "Column in error", bad, "0;-0;"),
        Working("use", "Counts", 'IF(AND([bad]<>"",[problem]=""),1,0)', "0;;"),
    ]


def _table_checks(sheet: Sheet, table: InputTable) -> None:
    name, area = table.name, table.area
    found = f'MATCH("?*",{name}_problem,0)'
    first = f'"row "&(ROW(INDEX({name}_problem,1))+{found}-1)&", "&INDEX({name}_problem,{found})'
    sheet.add_check(Check(sheet.name, f"Rows of the table '{name}'", f'IF(ISNA({found}),"",{first})', sheet.name))
    if table.growing:
        sheet.layout.name(f"{name}_below", sheet.area(area.bottom + 1, area.left, area.bottom + SPARE_ROWS, area.right))
        sheet.check(
            f"No rows outside the table '{name}'",
            f"OR(COUNTA({name}_below)>0,COUNT({name}_use)<ROWS(tbl_{name}))",
            "rows stand below the table or were inserted, and have no formulas; pension-udfs run --out makes"
            " room for them",
        )
        sheet.cells[area.bottom + 1, area.right + 1] = Cell("hint", "End of the table")
        sheet.repeated_row = area.top - 1
        if sheet.widths[0] < LABEL_WIDTH:
            sheet.printed_columns = area.right + 1
        if area.top <= 12:
            sheet.frozen = (area.top - 1, 0)
