"""The Summary's two charts. Their points stand at the foot of Total."""

from pension_udfs.standard.status import MONTHS
from pension_udfs.workbook.layout.sheet import MONEY, PERCENT, WHOLE, Calc, Cell, Sheet
from pension_udfs.workbook.sheets.common import MONTHS_OVER_ALL

_GATE, _HEIGHT = "ok_results", 21
_BUFFERS = {
    **{risk.upper(): f"out_vev_{risk}" for risk in ("s1", "s2", "s3", "s4", "s5", "s6", "s10")},
    "Other": "out_vev_s7+out_vev_s8+out_vev_s9+out_vev_property",
}
_BAR_COLUMNS = {"label": "For the Summary's chart of the buffers", "base": "Starts at", "rise": "Adds"}
_BAR_COLUMNS |= {"fall": "Takes off", "total": "Total"}
_IS_OVER_ALL = f"AND(COUNT(months_ratio)>0,{MONTHS_OVER_ALL})"
_NO_MONTHS = "No month-ends are entered."
_OVER_ALL = "Over all provisions, as the month-ends are."


def add_charts(summary: Sheet) -> None:
    points = summary.layout.sheets["Total"]
    points.end_print()
    _bars(points)
    _lines(points)
    bars = {"Starts at": "bars_base", "Buffers": "bars_rise", "Diversification": "bars_fall", "Total": "bars_total"}
    title = "From the buffers to the required capital (strategic mix, in equilibrium)"
    summary.chart("waterfall", title, "bars_label", bars, "#,##0", (1, 3), stay=True, rows=_HEIGHT)
    lines = {
        "Month-ends": "months_ratio|chart_months",
        "Policy ratio": "lines_policy|lines_policy_span",
        "Required": "lines_required",
        "Minimum": "lines_minimum",
        "Valuation date": "lines_today|lines_now",
    }
    axis = "Months to the latest month-end"
    summary.chart(
        "levels", "Funding ratio", "lines_span", lines, "0.0#%", (4, summary.text_columns), rows=_HEIGHT, x_title=axis
    )
    caption = f'IF({_GATE},IF(COUNT(months_ratio)=0,"{_NO_MONTHS}",IF({_IS_OVER_ALL},"{_OVER_ALL}","")),"")'
    summary.cells[summary.advance(), 4] = Cell("note", formula=caption, span=summary.text_columns - 3)


def _bars(sheet: Sheet) -> None:
    """Each bar floats on an unseen one, which is as high as the sum so far."""

    def bar(label: str, base: str = "", **height: str) -> int:
        formulas = [base, *(height.get(column, "") for column in ("rise", "fall", "total"))]
        return sheet.line(label, *(Calc(text, "", MONEY) if text else None for text in formulas), gate=_GATE)

    sheet.heading(*_BAR_COLUMNS.values())
    top = sheet.next_row
    for label, amount in _BUFFERS.items():
        above = sheet.next_row - 1
        bar(label, f"SUM(B{above}:C{above})" if above >= top else "", rise=amount)
    bar("Diversification", "root_vev", fall="-out_vev_diversification")
    bar("Add-on", "root_vev", rise="out_add_on+out_vev_turn")
    bottom = bar("Total", total="out_vev")
    for column, name in enumerate(_BAR_COLUMNS, 1):
        sheet.layout.name(f"bars_{name}", sheet.area(top, column, bottom))


def _lines(sheet: Sheet) -> None:
    """A level is a line between two points. Without month-ends, the policy ratio's has no length."""

    def ratio(key: str) -> str:
        return f"IF({_IS_OVER_ALL},out_all_{key}_ratio,out_{key}_ratio)"

    def level(label: str, name: str, formula: str) -> None:
        row = sheet.line(label, Calc(formula, "", PERCENT), Calc(f"B{sheet.next_row}", "", PERCENT), gate=_GATE)
        layout.name(f"lines_{name}", sheet.area(row, 2, row, 3))

    layout = sheet.layout
    sheet.heading("For the Summary's chart of the funding ratio", "From", "To")
    span = sheet.line("Month")
    policy_span = sheet.line("Month, for the policy ratio", Calc("-MAX(COUNT(months_ratio)-1,0)", "", WHOLE), gate="")
    for row, column, month in ((span, 2, 1 - MONTHS), (span, 3, 0), (policy_span, 3, 0)):
        sheet.cells[row, column] = Cell("calc", month)
    layout.name("lines_span", sheet.area(span, 2, span, 3))
    layout.name("lines_now", sheet.area(span, 3))
    layout.name("lines_policy_span", sheet.area(policy_span, 2, policy_span, 3))
    level("Policy ratio", "policy", f"IF(ISNUMBER(out_policy_ratio),{ratio('policy')},lines_today)")
    level("Required", "required", ratio("required"))
    level("Minimum", "minimum", ratio("minimum"))
    sheet.line("Valuation date", None, Calc(ratio("funding"), "lines_today", PERCENT), gate=_GATE)
    sheet.heading("Month-end", "Month")
    top = sheet.advance(MONTHS)
    for row, month in enumerate(range(1 - MONTHS, 1), top):
        sheet.cells[row, 2] = Cell("calc", month)
    layout.name("chart_months", sheet.area(top, 2, top + MONTHS - 1))
