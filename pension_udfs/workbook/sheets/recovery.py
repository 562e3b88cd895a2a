"""The sheet Recovery."""

from pension_udfs.inputs.kinds import RATIO
from pension_udfs.inputs.models import PLAN_SETTINGS, SPREAD_YEARS, TERM
from pension_udfs.models import alm, recovery
from pension_udfs.workbook.columns import Fixed, Working
from pension_udfs.workbook.layout import MONEY, PERCENT, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.sheets.alm import balance_columns, check_liabilities_last
from pension_udfs.workbook.sheets.common import start
from pension_udfs.workbook.tables import add_table


def add_recovery(layout: Layout) -> None:
    sheet = start(layout, "Recovery", "Recovery plan (herstelplan)", "recovery", "model", 6, "why_recovery_results")
    sheet.text(
        "The ALM sheet's flows and return, with the plan's own indexation. The return there is yours to set:"
        " the law caps it, and this sheet does not check that."
    )
    sheet.gate = "ok_recovery"
    check_liabilities_last(sheet, "plan")
    sheet.heading("Input")
    sheet.field("recovery_start", "Funding ratio at the start", RATIO, "Blank: as on ALM.")
    sheet.field("recovery_target", "Funding ratio to regain", RATIO, "Blank: the fund's required ratio.")
    sheet.field(
        "recovery_indexation", "Yearly indexation during the plan", PLAN_SETTINGS["indexation"].kind, default=0.0
    )
    sheet.field("recovery_term", "Term in years", TERM, "Blank: the longest that the regime allows.")
    sheet.field("recovery_spread", "Years over which a cut is spread", SPREAD_YEARS, "Blank: as long as allowed.")
    sheet.heading("In use")
    sheet.line(
        "Funding ratio at the start", Calc(either("in_recovery_start", "alm_funding_ratio"), "recovery_start", PERCENT)
    )
    sheet.line(
        "Funding ratio to regain", Calc(either("in_recovery_target", "out_required_ratio"), "recovery_target", PERCENT)
    )
    sheet.line(
        "Term",
        Calc(either("in_recovery_term", "MIN(par_status_recovery_years,ROWS(plan_year))"), "recovery_term", WHOLE),
        gate="ok_results",
    )
    sheet.line(
        "Spread of a cut",
        Calc(either("in_recovery_spread", f"MIN(recovery_term,{recovery.LONGEST_SPREAD})"), "recovery_spread", WHOLE),
    )
    sheet.check(
        "The cut falls within the term",
        "N(in_recovery_spread)>recovery_term",
        "a cut must be spread within the term",
        "ok_results",
    )
    own = {"funding_ratio": "recovery_start", "indexation": "in_recovery_indexation"}
    layout.arguments["recovery"] = [(name, own.get(name, cell)) for name, cell in layout.arguments["alm"]]

    sheet.heading("Result")
    first = f'IF(recovery_start>=recovery_target,0,IFERROR(MATCH(1,plan_regained,0),"{recovery.NOT_REGAINED}"))'
    sheet.line(
        "Year in which the ratio is regained without measures", Calc(first, "recovery_regained", WHOLE, result=True)
    )
    at_term = "INDEX(plan_{},recovery_term)".format
    in_time = "IF(ISNUMBER(recovery_regained),recovery_regained<=recovery_term,FALSE)"
    sheet.line(
        "Shortfall at the end of the term",
        Calc(f"IF({in_time},0,recovery_target*{at_term('liabilities')}-{at_term('assets')})", "recovery_shortfall"),
    )
    remedy = "INDEX(ALM_REMEDY(arg_recovery,recovery_target,recovery_term,recovery_spread,tbl_ownflows),{},2)".format
    formula = "recovery_shortfall/SUMPRODUCT((plan_year<=recovery_term)*(1+alm_return)^(plan_year-1))"
    sheet.line(
        "Either: an extra contribution each year of the term",
        Calc(formula, "recovery_extra_contribution", MONEY, remedy(2), result=True),
    )
    formula = f"recovery_shortfall/(recovery_target*{at_term('released')}+{at_term('saved')})"
    sheet.line(
        "Or: a pension cut each year of the spread (korting)",
        Calc(formula, "recovery_yearly_cut", PERCENT, remedy(3), result=True),
    )
    sheet.line("All cuts together", Calc("recovery_yearly_cut*recovery_spread", "recovery_total_cut", PERCENT))
    sheet.check(
        "A cut can do it",
        "recovery_total_cut>=1",
        "no cut of less than 100% regains the ratio within the term",
        "ok_recovery",
        scope="recovery_results",
    )
    low = "AND(in_recovery_indexation>0,MIN(recovery_start,plan_ratio)<par_status_indexation_ratio)"
    sheet.warn(
        "The plan indexes only where allowed",
        low,
        "the plan indexes at a funding ratio that does not allow it",
        "ok_recovery",
    )
    sheet.chart(
        "line",
        "Funding ratio without measures",
        "plan_year",
        {"Funding ratio": "plan_ratio", "To regain": "plan_target"},
        "0%",
        x_title="Year",
    )
    _plan(sheet)


def _plan(sheet: Sheet) -> None:
    gate, indexation, net = "ok_recovery", "in_recovery_indexation", "([accrual]-[benefits])"
    paid = "[held]+[contributions]-[benefits]"
    *balance, ratio = balance_columns(indexation, "recovery_start", gate)
    unpaid = "[benefits]*[cut]/[opening]"
    columns: list[Fixed | Working] = [
        Fixed("year", "Change in the funding ratio in year", range(1, recovery.YEARS + 1)),
        Working(
            "by_contributions",
            "By contributions",
            "([held]+[contributions])/([opening]+[accrual])-[held]/[opening]",
            PERCENT,
            gate,
        ),
        Working(
            "by_benefits",
            "By benefits",
            f"({paid})/([opening]+{net})-([held]+[contributions])/([opening]+[accrual])",
            PERCENT,
            gate,
        ),
        Working(
            "by_indexation",
            "By indexation",
            f"({paid}-{indexation}*{net})/([opening]*(1+{indexation})+{net})-({paid})/([opening]+{net})",
            PERCENT,
            gate,
        ),
        Working(
            "by_return",
            "By return",
            "[ratio]-[held]/[opening]-[by_contributions]-[by_benefits]-[by_indexation]",
            PERCENT,
            gate,
        ),
        ratio,
        *(Working(name, name.capitalize(), f"INDEX(path_{name},[year])", gate=gate) for name in alm.YearFlows._fields),
        *balance,
        Working("target", "To regain", "recovery_target", PERCENT, gate),
        Working("regained", "Regained", "IF([ratio]>=recovery_target,1,0)", "0;;", gate),
        Working(
            "cut", "Cuts of 100%: value at start", "N([released^])+IF([year]<=recovery_spread,[opening],0)", gate=gate
        ),
        Working(
            "released",
            "Liabilities released",
            f"([cut]-{unpaid})*(1+in_alm_actuarial_rate)+{indexation}*[cut]",
            gate=gate,
        ),
        Working("saved", "Assets saved", f"(N([saved^])+{unpaid})*(1+alm_return)-{indexation}*{unpaid}", gate=gate),
    ]
    add_table(sheet, "plan", columns)
