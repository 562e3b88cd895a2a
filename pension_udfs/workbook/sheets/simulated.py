"""What the sheets that simulate share. Only the edition with the functions can; the other keeps the inputs."""

from pension_udfs.workbook.layout.sheet import Cell, Check, Sheet, gated, why

# The cells that the internal model's own arguments take.
TABLES = {"settings": "arg_im", **{name: f"tbl_{name}" for name in ("correlations", "options", "loadings")}}


def cannot_simulate(sheet: Sheet) -> None:
    words = '"This edition cannot simulate. Use the .xlsm edition, or: pension-udfs run FILE"'
    sheet.cells[sheet.advance(), 1] = Cell("flag", None, words, '""', span=sheet.text_columns)


def show_warnings(sheet: Sheet, array: str) -> None:
    """The second row holds all but the first."""
    for number, lines in ((1, 2), (2, 5)):
        warning = f"INDEX({array},{number})"
        sheet.message(f'IF({warning}="","","Warning: "&{warning}&".")', "flag", lines=lines)


def shown(array: str, row: int, column: int) -> str:
    return f'IFERROR(INDEX({array},{row},{column}),"")'


def add_array(sheet: Sheet, name: str, titles: tuple[str, ...], rows: int, call: str, gate: str) -> None:
    """The table that one call gives. It stays empty if the call fails."""
    sheet.heading(*titles)
    area = sheet.area(sheet.advance(rows), 1, sheet.next_row - 1, len(titles))
    for _, row, column in area.addresses():
        is_label = column == 1 or titles[column - 1] == "Assumption"
        style, digits = ("outcome", "General") if is_label else ("calc", "#,##0.0000")
        sheet.cells[row, column] = Cell(style, formula='""', number_format=digits)
    sheet.arrays.append((area, gated(gate, f'IFERROR({call},"")')))
    sheet.layout.name(name, area)


def check_runs(sheet: Sheet, array: str, call: str, gate: str, label: str = "The simulation runs") -> None:
    """If the array is empty, this repeats its call to learn why."""
    failed = f'IF(INDEX({array},1,1)="",{why(call)},"")'
    sheet.add_check(Check(sheet.name, label, failed, sheet.name, gate, functions_only=True), f"{sheet.scope}_results")
