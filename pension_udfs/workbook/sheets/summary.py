"""The sheet Summary."""

from pension_udfs.standard.fund import RISK_NAMES, RISKS, TEN_RISKS
from pension_udfs.standard.keys import TURN
from pension_udfs.workbook.layout import (
    DAY,
    WORDS,
    Calc,
    Layout,
    unless_blank,
)
from pension_udfs.workbook.sheets.checks import MODELS

_AMOUNT, _RATIO = "#,##0.0;-#,##0.0;\\-", "0.0%;-0.0%;\\-"


def add_summary(layout: Layout) -> None:
    sheet = layout.sheet("Summary", "Solvency summary", "", "result", 7)
    sheet.widths[:] = [46, 18, 18, 18, 11, 18, 14]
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
        "Taken from",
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
    for row, risk in zip(rows, TEN_RISKS, strict=False):
        sheet.calc(row, 7, Calc(f"{risk}_source", number_format=WORDS), sheet.gate, "")
    line(
        "Diversification (diversificatie-effect)",
        "out_diversification",
        "out_equilibrium_diversification",
        "out_vev_diversification",
    )
    line("Partial internal model", *["out_add_on"] * 3, share="out_add_on")
    line(TURN, "0", "out_equilibrium_turn", "out_vev_turn", share="out_vev_turn")
    shares = "SUM(buffers_share)+out_add_on+out_vev_turn"
    line("Total", "out_total", "out_equilibrium_total", "out_vev", share=shares, result=True)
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
    sheet.chart("column", "Funding ratios", "summary_positions", {"Funding ratio": "summary_ratios"}, "0.0%", (3, 7))

    sheet.message(
        'IF(COUNT(parameters_override)>0,COUNT(parameters_override)&" parameter(s) overridden:'
        ' this is not the regime\'s own result.","")',
        "flag",
    )
    count = 'COUNTIF(outcomes_warnings,"Warning")'
    sheet.message(f'IF({count}>0,{count}&" warning(s) on Checks. "&why_warnings,"")', "flag", lines=2)
    if layout.simple:
        return
    problems = "+".join(
        f'COUNTIF(outcomes_{scope},"Problem")' for model in MODELS for scope in (model, f"{model}_results")
    )
    problems += '+COUNTIF(outcomes_options,"Problem")+COUNTIF(outcomes_economy,"Problem")'
    sheet.message(f'IF({problems}>0,"A model beside the standard one has a problem; see Checks.","")', "flag")
