"""The sheet About."""

from pension_udfs.version import __version__
from pension_udfs.workbook.layout.sheet import FORMAT_VERSION, SIMPLE, Cell, Layout, Sheet

_STEPS = (
    "1. Fund: the name, date, unit and regime; optionally the strategic mix and twelve month-end funding ratios.",
    "2. Holdings, Curve and Liabilities. Swaps and Asset flows are optional. Any S sheet can take its own amounts"
    " in place of Holdings.",
    "3. S6, and whatever applies on S1 and MCR. Any S sheet takes a given amount in place of its calculation.",
    "4. Read the Summary. The red line at the top of a sheet names the first thing that is missing or wrong;"
    " Checks lists all.",
    "5. For the board: Indexation, Premium and Recovery, with the cap on Returns.",
    "6. Optional: Cross-check against your own model, and the models from ESA to Fifteen years.",
)
_SIMPLE_STEPS = (
    "1. This sheet: the unit, the total assets and the provisions. Only yellow cells are inputs.",
    "2. Curve, and then S1 to S10 in turn. Each takes its amounts, actual and strategic, or else the buffer itself.",
    "3. MCR, if there is risk capital or reinsurance, and for indexation. Then read the Summary.",
    "The red line at the top of a sheet names the first thing that is missing or wrong; Checks lists all.",
)


def add_about(layout: Layout) -> None:
    sheet = layout.sheet("About", "Pension fund solvency: the Dutch standard model", "", "result", 5)
    sheet.one_page = True
    sheet.text(
        "Required and minimum capital (vereist en minimaal vereist eigen vermogen), with four published models"
        " beside it."
    )
    add_instructions(sheet)
    sheet.heading("Cells")
    legend = {"sample": "Input: the only cells that are unlocked", "calc": "Working", "result": "Result"}
    for style, words in legend.items():
        row = sheet.advance()
        sheet.cells[row, 1] = Cell("label", words)
        sheet.cells[row, 2] = Cell(style, 123)
    add_edition(sheet)


def add_instructions(sheet: Sheet) -> None:
    sheet.heading("How to fill it in")
    for step in _SIMPLE_STEPS if sheet.layout.simple else _STEPS:
        sheet.text(step, "label")
    sheet.text(
        "Paste as values, and do not cut and paste cells: Excel would move the formulas' references along."
        " Sheets are protected without a password."
    )


def add_edition(sheet: Sheet) -> None:
    sheet.heading("This workbook")
    row = sheet.advance()
    sheet.cells[row, 1] = Cell("label", "Edition")
    sheet.cells[row, 2] = Cell("calc", None, '"formulas only"', '"functions"')
    sheet.layout.name("edition", sheet.area(row, 2))
    sheet.constant("Sheets", "workbook_kind", SIMPLE if sheet.layout.simple else "full")
    sheet.constant("Written by pension-udfs", "written_by", __version__)
    sheet.constant("Format version", "format_version", FORMAT_VERSION)
    sheet.text(
        "The .xlsx edition needs nothing installed. In the .xlsm edition the results come from the Python functions,"
        " and Checks sets each beside the plain workings; it needs Excel for Windows and 'pension-udfs addin install'."
        " 'pension-udfs run FILE --out OTHER' converts between the two."
    )
    sheet.text(
        "This is not a form of De Nederlandsche Bank. Parameters gives the source of every value;"
        " check them against the law that applies to your fund."
    )
