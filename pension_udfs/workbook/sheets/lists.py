"""The sheet Lists."""

from pension_udfs.inputs.vocabulary import ASSET_CLASS, CURRENCIES, RATING
from pension_udfs.standard.risks import DEVELOPED_CURRENCIES
from pension_udfs.workbook.layout import Cell, Layout, unless_blank
from pension_udfs.workbook.sheets.common import join
from pension_udfs.workbook.tables import Fixed, Working, add_table


def add_lists(layout: Layout) -> None:
    sheet = layout.sheet("Lists", "Names that are understood, and what the functions receive", "", "working", 3)
    sheet.widths[1] = 26
    row = sheet.advance(2) + 1
    sheet.cells[row, 1], sheet.cells[row, 2] = (
        Cell("label", "Relative difference that counts as none"),
        Cell("calc", 1e-8, number_format="0E+0"),
    )
    layout.name("tolerance", sheet.area(row, 2))
    for name, choice in (("class", ASSET_CLASS), ("rating", RATING)):
        spellings = dict({spelling.lower(): (spelling, value) for spelling, value in choice.spellings.items()}.values())
        add_table(
            sheet,
            f"{name}_list",
            [
                Fixed("name", f"{name.capitalize()} as written", list(spellings)),
                Fixed("value", "Read as", list(spellings.values())),
            ],
        )
        join(layout, f"{name}_lookup", f"{name}_list_name", f"{name}_list_value")
    developed = [int(code in DEVELOPED_CURRENCIES) for code in CURRENCIES]
    add_table(
        sheet,
        "currencies",
        [Fixed("code", "Currency", CURRENCIES), Fixed("developed", "Developed (1 is yes)", developed)],
    )
    for name, rows in layout.arguments.items():
        values = Working("value", "Value", [f'IFERROR({unless_blank(cell)},"error")' for _, cell in rows], "General")
        add_table(sheet, f"rows_{name}", [Fixed("label", f"arg_{name}", [label for label, _ in rows]), values])
        join(layout, f"arg_{name}", f"rows_{name}_label", f"rows_{name}_value")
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
