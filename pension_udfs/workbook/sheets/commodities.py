"""The sheet S4."""

from pension_udfs.cells.kinds import AMOUNT
from pension_udfs.workbook.layout.sheet import PERCENT, Calc, Layout, Sheet, either
from pension_udfs.workbook.sheets.common import (
    MIXES,
    amounts_heading,
    given_amount,
    held,
    own_amounts,
    own_or_held,
    ready,
    risk_sheet,
)


def add_s4(layout: Layout) -> None:
    """S4 = fall x exposure."""
    workings = "N(par_s4_commodities)*s4_actual_exposure", "N(par_s4_commodities)*s4_strategic_exposure"
    sheet = risk_sheet(layout, "s4", workings, "SCR_S4(s4_exposure,arg_regime)")
    _inputs(sheet)
    _workings(sheet)


def _inputs(sheet: Sheet) -> None:
    amounts_heading(sheet, "Amount", *MIXES)
    sheet.pair(
        "commodities", "Commodities (grondstoffen)", AMOUNT, "With futures; 0 if none. Strategic blank: as actual."
    )
    sheet.layout.arguments["amounts"].append(("commodities", "in_commodities", "in_strategic_commodities"))
    sheet.check("The actual amount is there", "s4_own>COUNT(in_commodities)", "the actual amount is empty")
    given_amount(sheet, "s4")


def _workings(sheet: Sheet) -> None:
    layout = sheet.layout
    sheet.heading("Workings", *MIXES)
    own_amounts(sheet, "s4", "in_commodities", "in_strategic_commodities")
    if not layout.simple:
        _from_holdings(sheet)
    own_strategic = either("in_strategic_commodities", "N(in_commodities)")
    sheet.line(
        "Exposure",
        Calc(own_or_held(layout, "s4", "N(in_commodities)", "MAX(s4_actual_net,0)"), "s4_actual_exposure"),
        Calc(own_or_held(layout, "s4", own_strategic, "MAX(s4_strategic_net,0)"), "s4_strategic_exposure"),
        gate="ok_base",
    )
    sheet.line("Fall", Calc("par_s4_commodities", number_format=PERCENT), gate="ok_base")
    ready(sheet, "s4", "AND(s4_actual_exposure+s4_strategic_exposure>0,COUNT(par_s4_commodities)=0)", "s4.commodities")
    sheet.line("Exposure in the calculation", Calc("IF(s4_ready,s4_actual_exposure,0)", "s4_exposure"))


def _from_holdings(sheet: Sheet) -> None:
    sheet.line(
        "On Holdings, with futures (net short counts as 0)",
        Calc(held("commodities"), "s4_actual_net"),
        Calc(held("commodities", column="strategic"), "s4_strategic_net"),
        gate="ok_base",
    )
    short = "AND(s4_own=0,MIN(s4_actual_net,s4_strategic_net)<0)"
    sheet.warn("Commodities are not net short", short, "commodities are net short, and count as 0")
