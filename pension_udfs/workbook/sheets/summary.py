"""The sheet Summary."""

from pension_udfs.standard.fund import RISK_NAMES, RISKS, TEN_RISKS
from pension_udfs.standard.keys import INDEXATION_HEADLINES, PLAN_HEADLINES, TURN, Headline
from pension_udfs.workbook.layout.sheet import DAY, WORDS, Calc, Cell, Layout, Sheet, figure_name, gated, unless_blank
from pension_udfs.workbook.sheets.checks import WARNINGS_SHOWN
from pension_udfs.workbook.sheets.summary_charts import add_charts

_AMOUNT, _RATIO = "#,##0.0;-#,##0.0;\\-", "0.0%;-0.0%;\\-"
_FINE_RATIO = "0.00%"  # over all provisions, a converted fund's ratios lie close together
_NO_WHAT_IF = "COUNT(in_recovery_start,in_recovery_target)=0"
# What must hold for a headline to show, apart from its figure being there.
_OCCASIONS = {
    "always": (),
    "lasting": ("is_bridging=0",),
    "plan": (_NO_WHAT_IF, "is_bridging=0"),
    "measures": (_NO_WHAT_IF, "plan_due=1", "recovery_fails=1"),
}


def add_summary(layout: Layout) -> None:
    sheet = layout.sheet("Summary", "Solvency summary", "", "result", 7)
    sheet.widths[:] = [46, 18, 18, 18, 11, 18, 14]
    sheet.one_page = True
    sheet.message('IFERROR(in_name&"","")', "subtitle")
    sheet.message("why_results", lines=2)
    sheet.gate = "ok_results"
    sheet.message('IF(ok_results,out_status,"")', "status", lines=3)
    if not layout.simple:
        sheet.message('IF(ok_results,out_recovery,"")', "strong", lines=2)
    sheet.line("Valuation date (peildatum)", Calc(unless_blank("in_date"), number_format=DAY))
    sheet.line("Regime", Calc("LOWER(in_regime)", number_format=WORDS))
    sheet.line("Amounts are in euros times", Calc("in_unit", number_format="#,##0"))
    _position(sheet)
    _capital(sheet)
    add_charts(sheet)
    _headlines(sheet)
    sheet.advance()
    _flags(sheet)


def _position(sheet: Sheet) -> None:
    def over_all(key: str, shown: str = _FINE_RATIO) -> Calc:
        return Calc(f"out_all_{key}", number_format=shown)

    def level(label: str, amount: str, ratio: str, result: bool = False) -> None:
        sheet.line(
            label,
            Calc(f"out_{amount}", number_format=_AMOUNT, result=result),
            Calc(f"out_{ratio}", number_format=_RATIO, result=result),
            over_all(ratio),
        )

    sheet.heading("Position", "Amount", "Funding ratio")
    title = 'IF(ISNUMBER(out_all_provisions),"Over all provisions","")'
    sheet.cells[sheet.next_row - 1, 4] = Cell("column", formula=title, lines=2)
    sheet.line("Assets (pensioenvermogen)", Calc("out_assets", number_format=_AMOUNT))
    provisions = Calc("out_provisions", number_format=_AMOUNT)
    sheet.line("Provisions (technische voorzieningen)", provisions, None, over_all("provisions", _AMOUNT))
    level("Minimum (MVEV)", "mcr", "minimum_ratio")
    floor = 'IF(par_status_minimum_ratio>1+out_mcr/out_provisions,"A fixed floor, above what the MVEV gives","")'
    sheet.cells[sheet.next_row - 1, 5] = Cell("note", formula=gated("ok_results", floor), span=3)
    level("Required (VEV)", "vev", "required_ratio", result=True)
    level("Own funds", "own_funds", "funding_ratio", result=True)
    sheet.line("Policy funding ratio", None, Calc("out_policy_ratio", number_format=_RATIO), over_all("policy_ratio"))
    sheet.line("Own funds above or below the required", Calc("out_own_funds-out_vev", number_format=_AMOUNT))


def _headlines(sheet: Sheet) -> None:
    """In two columns: indexation on the left, and the plan and the premium on the right."""
    sheet.heading("Indexation and measures" if sheet.layout.simple else "Indexation, recovery and premium")
    top = sheet.advance(len(INDEXATION_HEADLINES))
    for row, (key, item) in enumerate(INDEXATION_HEADLINES.items(), top):
        _headline(sheet, key, item, row, column=1, span=1)
    basis = 'IF(ISNUMBER(out_all_provisions),"These ratios are over the fund\'s own provisions.","")'
    remark = f'IF(indexation_ready+is_converted=0,"Indexation needs Curve and Liabilities.",{basis})'
    sheet.cells[top - 1, 1].span = 2
    sheet.cells[top - 1, 3] = Cell("text_column", formula=gated("ok_results", remark), span=sheet.text_columns - 2)
    if not sheet.layout.simple:
        for row, (key, item) in enumerate(PLAN_HEADLINES.items(), top):
            _headline(sheet, key, item, row, column=3, span=3)


def _headline(sheet: Sheet, key: str, item: Headline, row: int, column: int, span: int) -> None:
    """A figure that does not apply to the fund is left out, label and all."""
    figure = figure_name(key)
    conditions = ",".join(["ok_results", f"ISNUMBER({figure})", *_OCCASIONS[item.occasion]])
    gate = f"AND({conditions})"
    style = "label" if column == 1 else "text"
    sheet.cells[row, column] = Cell(style, formula=f'IF({gate},"{item.label}","")', span=span)
    number_format = _AMOUNT if item.is_amount else f"0.{'0' * item.decimals}%"
    sheet.calc(row, column + span, Calc(figure, number_format=number_format), gate, "")


def _capital(sheet: Sheet) -> None:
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
        amounts = (Calc(name, "", _AMOUNT, result=result) if name else None for name in names)
        percentage = Calc(f"{names[-1]}/out_provisions", "", _RATIO, result=result)
        return sheet.line(label, *amounts, percentage, Calc(share, "", _AMOUNT, result=result) if share else None)

    rows = {}
    for risk in RISKS:
        english, dutch = RISK_NAMES[risk]
        buffers = f"out_{risk}", f"out_equilibrium_{risk}", f"out_vev_{risk}"
        rows[risk] = line(f"{english} ({dutch})", *buffers, share=f"out_share_{risk}")
    for risk in TEN_RISKS:
        _show_source(sheet, rows[risk], risk)
    line(
        "Diversification (diversificatie-effect)",
        "out_diversification",
        "out_equilibrium_diversification",
        "out_vev_diversification",
    )
    line("Partial internal model", "out_add_on", "out_add_on", "out_add_on", share="out_add_on")
    line(TURN, "", "out_equilibrium_turn", "out_vev_turn", share="out_vev_turn")
    shares = "SUM(buffers_share)+out_add_on+out_vev_turn"
    line("Total", "out_total", "out_equilibrium_total", "out_vev", share=shares, result=True)


def _show_source(sheet: Sheet, row: int, risk: str) -> None:
    """Says where the risk is taken from, and links its label to its sheet."""
    sheet.calc(row, 7, Calc(f"{risk}_source", number_format=WORDS), sheet.gate, "")
    label = sheet.cells[row, 1]
    label.style, label.link = "sheet_link", sheet.layout.sheets[risk.upper()].top


def _flags(sheet: Sheet) -> None:
    sheet.message(
        'IF(COUNT(parameters_override)>0,COUNT(parameters_override)&" parameter(s) overridden:'
        ' this is not the regime\'s own result.","")',
        "flag",
    )
    count = 'COUNTIF(outcomes_warnings,"Warning")'
    sheet.message(
        f'IF({count}>0,{count}&" warning(s) on Checks"&IF({count}>{WARNINGS_SHOWN},", among them:",":"),"")', "flag"
    )
    for number in range(1, WARNINGS_SHOWN + 1):
        warning = f'INDEX(warning_places,warning_{number})&": "&INDEX(warning_causes,warning_{number})'
        sheet.message(f'IF(warning_{number}>0,{warning},"")', "flag")
    if sheet.layout.simple:
        return
    above = "IF(ok_results,SUM(basis_above,premium_above_cap),0)>0"
    sheet.message(f'IF({above},"An expected return on Recovery or Premium is above the legal cap.","")', "flag")
    problems = 'AND(ok_results,COUNTIF(outcomes_models,"Problem")>0)'
    sheet.message(f'IF({problems},"A sheet beside the standard model has a problem; see Checks.","")', "flag")
