"""The sheet Liabilities."""

from pension_udfs.cells.kinds import SIGNED, YEARS
from pension_udfs.workbook.layout.columns import Input, zero_unless
from pension_udfs.workbook.layout.sheet import Layout
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import FROM_TODAY, YEAR_ROWS, table_sheet
from pension_udfs.workbook.sheets.discounting import revaluation, short_revaluation

SIMPLE_FLOW_ROWS = 104  # as many as the limit of 3,000 formulas leaves room for


def add_liabilities(layout: Layout) -> None:
    inputs = [Input("years", YEARS, FROM_TODAY, required=True), Input("amount", SIGNED, required=True)]
    note = (
        "Optional: S1 can take the provisions' duration instead. Expected benefits as positive amounts. Years may be"
        " fractions, such as 0.5 for the middle of the first year."
    )
    sheet = table_sheet(layout, "Liabilities", "Liabilities: expected benefits (kasstromen)", note, len(inputs))
    ready = "COUNT([years])*flows_ready=1"
    if layout.simple:
        rows, workings = SIMPLE_FLOW_ROWS, short_revaluation(ready)
    else:
        rows, workings = YEAR_ROWS, [zero_unless(ready, "t", "Years", "[years]"), *revaluation(ready, "", "[amount]")]
    add_table(sheet, "liabilities", [*inputs, *workings], rows, growing=True, counted=False)
