"""The foot of Parameters: the names that are understood, and the rows that the functions take."""

from collections.abc import Mapping, Sequence

from pension_udfs.inputs.holdings.rows import UNDERLYING
from pension_udfs.inputs.vocabulary import ASSET_CLASS, CURRENCY_SPELLINGS, RATING
from pension_udfs.standard.fund import CURRENCIES, CURRENCY_BASKETS
from pension_udfs.standard.risks import DEVELOPED_CURRENCIES, MARKETS
from pension_udfs.workbook.layout.columns import Fixed, Working
from pension_udfs.workbook.layout.sheet import Cell, Layout, Sheet, unless_blank
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import join, name_arguments


def add_lists(layout: Layout) -> None:
    sheet = layout.sheets["Parameters"]
    sheet.advance()
    sheet.text("Names that are understood, and what the functions receive", "subtitle")
    sheet.advance()
    sheet.constant("Relative difference that counts as none", "tolerance", 1e-8, "0E+0")
    sheet.constant("Key of the total for the actual mix, in equilibrium", "arg_key", "equilibrium.total")
    _spellings(sheet, "rating", RATING.spellings)
    if not layout.simple:
        name_arguments(layout)
        _spellings(sheet, "class", ASSET_CLASS.spellings)
        _spellings(sheet, "underlying", UNDERLYING.spellings)
    codes = (*CURRENCIES, CURRENCY_BASKETS[0])
    developed, emerging = MARKETS
    markets = [developed if code in DEVELOPED_CURRENCIES else emerging for code in codes]
    add_table(sheet, "currencies", [Fixed("code", "Currency", codes), Fixed("market", "Usual market", markets)])
    join(layout, "market_lookup", "currencies_code", "currencies_market")
    _arguments(sheet)
    _matrices(sheet)
    _spellings(sheet, "currency", CURRENCY_SPELLINGS)


def _spellings(sheet: Sheet, name: str, values: Mapping[str, str]) -> None:
    # A lookup ignores case, so one row serves all spellings that differ only in that.
    by_lower_case = {spelling.lower(): spelling for spelling in values}
    spellings = list(by_lower_case.values())
    columns = [
        Fixed("name", f"{name.capitalize()} as written", spellings),
        Fixed("value", "Read as", [values[spelling] for spelling in spellings]),
    ]
    add_table(sheet, f"{name}_list", columns)
    join(sheet.layout, f"{name}_lookup", f"{name}_list_name", f"{name}_list_value")


def _arguments(sheet: Sheet) -> None:
    """A table for each argument, whose rows are a label, a cell, and perhaps a strategic cell."""
    for name, rows in sheet.layout.arguments.items():
        labels, cells, *strategic = zip(*rows, strict=True)
        values = [_passed_on("value", cells)]
        if strategic:
            values.append(_passed_on("strategic", strategic[0]))
        add_table(sheet, f"rows_{name}", [Fixed("label", f"arg_{name}", labels), *values])
        join(sheet.layout, f"arg_{name}", f"rows_{name}_label", f"rows_{name}_{values[-1].name}")


def _passed_on(column: str, cells: Sequence[str]) -> Working:
    formulas = [f'IFERROR({unless_blank(cell)},"error")' for cell in cells]
    return Working(column, column.capitalize(), formulas, "General")


def _matrices(sheet: Sheet) -> None:
    layout = sheet.layout
    for name, matrix in layout.matrices.items():
        sheet.heading(name)
        top = sheet.advance(len(matrix))
        for row, entries in enumerate(matrix, top):
            for column, entry in enumerate(entries, 2):
                sheet.cells[row, column] = (
                    Cell("calc", formula=entry) if isinstance(entry, str) else Cell("calc", entry)
                )
        sheet.widths += [6] * (len(matrix) + 1 - len(sheet.widths))
        layout.name(name, sheet.area(top, 2, top + len(matrix) - 1, len(matrix) + 1))
