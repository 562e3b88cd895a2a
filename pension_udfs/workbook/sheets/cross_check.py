"""The sheet Cross-check."""

from pension_udfs.cells.kinds import AMOUNT, POSITIVE, SHARE, SIGNED
from pension_udfs.standard.fund import RISK_NAMES
from pension_udfs.standard.keys import BASES, STEP_ORDER
from pension_udfs.workbook.layout.columns import KEY, Fixed, Input, Working
from pension_udfs.workbook.layout.sheet import Layout, Sheet, either, figure_name
from pension_udfs.workbook.layout.tables import add_table


def add_cross_check(layout: Layout) -> None:
    sheet = layout.sheet("Cross-check", "Cross-check against your own model", "cross", "result", 8)
    sheet.message('IF(why_cross<>"",why_cross,why_results)', lines=2)
    sheet.text(
        "Enter your model's figures, or link to them, in any rows. The rows are in the order of calculation, so"
        " the first difference is where the two models part. Scale is yours over ours: 1000, or 100 for a percentage."
    )
    sheet.field("cross_tolerance", "Tolerance where a row has none", SHARE, "Relative to our figure.", 0.0001)
    _conclusion(sheet)
    _table(sheet)


def _conclusion(sheet: Sheet) -> None:
    parting = '"The models first part at: "&INDEX(cross_label,MATCH("differs",cross_verdict,0))&"."'
    agreeing = '"All "&COUNT(cross_difference)&" figures agree."'
    sheet.message(f'IF(COUNT(cross_difference)=0,"",IFERROR({parting},{agreeing}))', "status")
    sheet.layout.name("cross_conclusion", sheet.area(sheet.next_row - 1, 1))


def _scaled(key: str) -> str:
    ours = figure_name(key)
    return f'IF(ISNUMBER({ours}),{ours}*{either("[scale]", "1")},"")'


def _table(sheet: Sheet) -> None:
    layout = sheet.layout
    keys = [key for key in STEP_ORDER if key in layout.figures]
    tolerance = either("[tolerance]", "in_cross_tolerance*ABS([ours])")
    compared = "AND(ok_cross,ISNUMBER([theirs]),ISNUMBER([ours]))"
    number = "#,##0.0000"
    columns: list[Fixed | Input | Working] = [
        Fixed("label", "Figure", [_label(layout, key) for key in keys], width=60),
        Fixed("key", KEY, keys, width=26),
        Input("theirs", SIGNED, "In your own unit.", number_format=number, header="Your figure"),
        Input("scale", POSITIVE._replace(low=1e-6), "Yours over ours. Blank: 1.", number_format="General"),
        Input("tolerance", AMOUNT, "In your own unit.", number_format="General"),
        Working("ours", "Ours, scaled", [_scaled(key) for key in keys], number, "ok_results"),
        Working("difference", "Difference", "[theirs]-[ours]", number, compared),
        Working("verdict", "Verdict", f'IF(ABS([difference])>{tolerance},"differs","agrees")', "General", compared),
    ]
    add_table(
        sheet,
        "cross",
        columns,
        rules=[('AND(ok_results,[theirs]<>"",[ours]="")', "this fund has no such figure")],
        counted=False,
    )
    sheet.widths[2] = sheet.widths[5] = sheet.widths[6] = 22
    sheet.repeated_row = sheet.printed_rows = layout.names["cross_key"].top - 1


def _label(layout: Layout, key: str) -> str:
    group, _, rest = key.partition(".")
    if rest in RISK_NAMES:
        return f"{RISK_NAMES[rest][0]}, {BASES.get(group, 'Euler share')}"
    label = layout.figures[key]
    if group == "s1" and rest:
        return f"S1: {label.lower()}, rates {'fall' if rest.endswith('down') else 'rise'}"
    if group in BASES or key in ("total", "diversification"):
        return f"{label}, {BASES.get(group, BASES[''])}"
    if group in ("indexation", "premium", "recovery"):
        return f"{group.capitalize()}: {label}"
    return f"{group.upper()}: {label}" if rest and group != "all" else label
