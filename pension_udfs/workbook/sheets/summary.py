"""The sheets that people read first: About, Summary and Cross-check."""

from pension_udfs.inputs.kinds import AMOUNT, POSITIVE, SHARE, SIGNED
from pension_udfs.standard.fund import RISK_NAMES, RISKS, TEN_RISKS
from pension_udfs.standard.keys import BASES, STEP_ORDER
from pension_udfs.version import __version__
from pension_udfs.workbook.layout import (
    DAY,
    FORMAT_VERSION,
    WORDS,
    Calc,
    Cell,
    Layout,
    either,
    figure_name,
    unless_blank,
)
from pension_udfs.workbook.sheets.checks import MODELS
from pension_udfs.workbook.tables import Fixed, Input, Working, add_table

_AMOUNT, _RATIO = "#,##0.0;-#,##0.0;\\-", "0.0%;-0.0%;\\-"
_STEPS = (
    "1. Fund: the name, date, unit and regime; optionally the strategic mix and twelve month-end funding ratios.",
    "2. Holdings, Curve and Liabilities. Swaps and Asset flows are optional.",
    "3. S6, and whatever applies on S1 and MCR. Any S sheet takes a given amount in place of its calculation.",
    "4. Read the Summary. The red line at the top of a sheet names the first thing that is missing or wrong;"
    " Checks lists all.",
    "5. Optional: Cross-check against your own model, and the models ESA, ALM, Recovery, Maturity and Internal model.",
)


def add_about(layout: Layout) -> None:
    sheet = layout.sheet("About", "Pension fund solvency: the Dutch standard model", "", "result", 5)
    sheet.text(
        "Required and minimum capital (vereist en minimaal vereist eigen vermogen), with four published models"
        " beside it."
    )
    sheet.heading("How to fill it in")
    for step in _STEPS:
        sheet.text(step, "label")
    sheet.text(
        "Paste as values, and do not cut and paste cells: Excel would move the formulas' references along."
        " Sheets are protected without a password."
    )
    sheet.heading("Cells")
    for style, words in (
        ("input", "Input: the only cells that are unlocked"),
        ("calc", "Working"),
        ("result", "Result"),
    ):
        row = sheet.advance()
        sheet.cells[row, 1], sheet.cells[row, 2] = (
            Cell("label", words),
            Cell("sample" if style == "input" else style, 123),
        )
    sheet.heading("This workbook")
    row = sheet.advance()
    sheet.cells[row, 1] = Cell("label", "Edition")
    sheet.cells[row, 2] = Cell("calc", None, '"formulas only"', '"functions"')
    layout.name("edition", sheet.area(row, 2))
    for label, value in (("Written by pension-udfs", __version__), ("Format version", FORMAT_VERSION)):
        row = sheet.advance()
        sheet.cells[row, 1], sheet.cells[row, 2] = Cell("label", label), Cell("calc", value)
    layout.name("format_version", sheet.area(row, 2))
    sheet.text(
        "The .xlsx edition needs nothing installed. In the .xlsm edition the results come from the Python functions,"
        " and Checks sets each beside the plain workings; it needs Excel for Windows and 'pension-udfs addin install'."
        " 'pension-udfs run FILE --out OTHER' converts between the two."
    )
    sheet.text(
        "This is not a form of De Nederlandsche Bank. Parameters gives the source of every value;"
        " check them against the law that applies to your fund."
    )


def add_summary(layout: Layout) -> None:
    sheet = layout.sheet("Summary", "Solvency summary", "", "result", 6)
    sheet.widths[:] = [46, 18, 18, 18, 11, 18]
    sheet.message('IFERROR(in_name&"","")', "subtitle")
    sheet.message("why_results", lines=2)
    sheet.gate = "ok_results"
    sheet.message('IF(ok_results,out_status,"")', "status", lines=2)
    sheet.line("Valuation date (peildatum)", Calc(unless_blank("in_date"), number_format=DAY))
    sheet.line("Regime", Calc("LOWER(in_regime)", number_format=WORDS))
    sheet.line("Amounts are in euros times", Calc("in_unit", number_format="#,##0"))

    sheet.heading("Position", "Amount", "Funding ratio")
    for label, amount in (
        ("Assets (pensioenvermogen)", "assets"),
        ("Provisions (technische voorzieningen)", "provisions"),
    ):
        sheet.line(label, Calc(f"out_{amount}", number_format=_AMOUNT))
    rows = [
        sheet.line(
            label, Calc(f"out_{amount}", "", _AMOUNT, result=bold), Calc(f"out_{ratio}_ratio", "", _RATIO, result=bold)
        )
        for label, amount, ratio, bold in (
            ("Minimum (MVEV)", "mcr", "minimum", False),
            ("Required (VEV)", "vev", "required", True),
            ("Own funds", "own_funds", "funding", True),
        )
    ]
    rows.append(sheet.line("Policy funding ratio", None, Calc("out_policy_ratio", number_format=_RATIO)))
    sheet.line("Own funds above or below the required", Calc("out_own_funds-out_vev", number_format=_AMOUNT))
    layout.name("summary_positions", sheet.area(rows[0], 1, rows[-1]))
    layout.name("summary_ratios", sheet.area(rows[0], 3, rows[-1]))

    sheet.heading(
        "Required capital (vereist eigen vermogen)",
        "Actual mix, actual assets",
        "Actual mix, equilibrium",
        "Strategic mix, equilibrium",
        "% of provisions",
        "Euler share",
    )

    def line(label: str, *names: str, share: str = "", result: bool = False) -> int:
        amounts = (Calc(name, "", _AMOUNT, result=result) for name in names)
        percentage = Calc(f"{names[-1]}/out_provisions", "", _RATIO, result=result)
        return sheet.line(label, *amounts, percentage, Calc(share, "", _AMOUNT, result=result) if share else None)

    rows = [
        line(
            "{} ({})".format(*RISK_NAMES[risk]),
            f"out_{risk}",
            f"out_equilibrium_{risk}",
            f"out_vev_{risk}",
            share=f"out_share_{risk}",
        )
        for risk in RISKS
    ]
    line(
        "Diversification (diversificatie-effect)",
        "out_diversification",
        "out_equilibrium_diversification",
        "out_vev_diversification",
    )
    line("Partial internal model", *["out_add_on"] * 3, share="out_add_on")
    line("Total", "out_total", "out_equilibrium_total", "out_vev", share="SUM(buffers_share)+out_add_on", result=True)
    layout.name("summary_buffers", sheet.area(rows[0], 4, rows[len(TEN_RISKS) - 1]))
    codes = layout.names["rows_given_label"]
    layout.name("summary_risks", codes)
    sheet.chart(
        "column",
        "Buffers, strategic mix in equilibrium",
        "summary_risks",
        {"Buffer": "summary_buffers"},
        "#,##0",
        (1, 2),
        stay=True,
    )
    sheet.chart("column", "Funding ratios", "summary_positions", {"Funding ratio": "summary_ratios"}, "0.0%", (3, 6))

    given = "&".join(f'IF(ISNUMBER(in_{risk}_given)," {risk.upper()}","")' for risk in TEN_RISKS)
    sheet.message(f'IF({given}="","","Given as amounts, not calculated here:"&{given})', "note")
    sheet.message(
        'IF(COUNT(parameters_override)>0,COUNT(parameters_override)&" parameter(s) overridden:'
        ' this is not the regime\'s own result.","")',
        "flag",
    )
    count = 'COUNTIF(outcomes_warnings,"Warning")'
    sheet.message(f'IF({count}>0,{count}&" warning(s) on Checks. "&why_warnings,"")', "flag", lines=2)
    problems = "+".join(
        f'COUNTIF(outcomes_{scope},"Problem")' for model in MODELS for scope in (model, f"{model}_results")
    )
    problems += '+COUNTIF(outcomes_options,"Problem")+COUNTIF(outcomes_economy,"Problem")'
    sheet.message(f'IF({problems}>0,"A model beside the standard one has a problem; see Checks.","")', "flag")


def add_cross_check(layout: Layout) -> None:
    sheet = layout.sheet("Cross-check", "Cross-check against your own model", "cross", "result", 8)
    sheet.message('IF(why_cross<>"",why_cross,why_results)', lines=2)
    sheet.text(
        "Enter your model's figures, or link to them, in any rows. The rows are in the order of calculation, so"
        " the first difference is where the two models part. Scale is yours over ours: 1000, or 100 for a percentage."
    )
    sheet.field("cross_tolerance", "Tolerance where a row has none", SHARE, "Relative to our figure.", 0.0001)
    found = 'MATCH("differs",cross_verdict,0)'
    first = (
        f'IF(COUNT(cross_difference)=0,"",IFERROR("The models first part at "&INDEX(cross_key,{found})&".","All'
        ' "&COUNT(cross_difference)&" figures agree."))'
    )
    sheet.message(first, "status")
    layout.name("cross_conclusion", sheet.area(sheet.next_row - 1, 1))
    keys = [key for key in STEP_ORDER if key in layout.figures]
    compared = "AND(ok_cross,ISNUMBER([theirs]),ISNUMBER([ours]))"
    number = "#,##0.0000"
    columns: list[Fixed | Input | Working] = [
        Fixed("label", "Figure", [_label(layout, key) for key in keys], width=60),
        Fixed("key", "Key", keys, width=26),
        Input("theirs", SIGNED, "your figure", number_format=number),
        Input("scale", POSITIVE._replace(low=1e-6), "blank: 1", number_format="General"),
        Input("tolerance", AMOUNT, "in your unit", number_format="General"),
        Working(
            "ours",
            "Ours, scaled",
            [f'IF(ISNUMBER({figure_name(key)}),{figure_name(key)}*{either("[scale]", "1")},"")' for key in keys],
            number,
            "ok_results",
        ),
        Working("difference", "Difference", "[theirs]-[ours]", number, compared),
        Working(
            "verdict",
            "Verdict",
            f'IF(ABS([difference])>{either("[tolerance]", "in_cross_tolerance*ABS([ours])")},"differs","agrees")',
            "General",
            compared,
        ),
    ]
    add_table(
        sheet, "cross", columns, rules=[('AND(ok_results,[theirs]<>"",[ours]="")', "this fund has no such figure")]
    )
    sheet.widths[2] = sheet.widths[5] = sheet.widths[6] = 22
    sheet.repeated_row = layout.names["cross_key"].top - 1


def _label(layout: Layout, key: str) -> str:
    group, _, rest = key.partition(".")
    if rest in RISK_NAMES:
        return f"{RISK_NAMES[rest][0]}, {BASES.get(group, 'Euler share')}"
    label = layout.figures[key]
    if group == "s1" and rest:
        return f"S1: {label.lower()}, rates {'fall' if rest.endswith('down') else 'rise'}"
    if group in BASES or key in ("total", "diversification"):
        return f"{label}, {BASES.get(group, BASES[''])}"
    return f"{group.upper()}: {label}" if rest else label
