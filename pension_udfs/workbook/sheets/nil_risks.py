"""The sheets S7 to S9, which the standard model sets to 0."""

from pension_udfs.workbook.layout.sheet import Layout
from pension_udfs.workbook.sheets.common import given_amount, risk_sheet


def add_s7_to_s9(layout: Layout) -> None:
    for risk in ("s7", "s8", "s9"):
        sheet = risk_sheet(layout, risk, workings=("0", "0"), function="")
        given_amount(sheet, risk)
        sheet.text(
            "The standard model sets this risk to 0 and prescribes no method. Enter an amount if the fund holds"
            " capital for it."
        )
