"""The sheet MCR: minimum capital and status."""

from pension_udfs.inputs.minimum import MINIMUM_KINDS
from pension_udfs.standard import status
from pension_udfs.standard.minimum import MinimumInputs
from pension_udfs.workbook.layout import PERCENT, WORDS, Calc, Layout, Sheet, either
from pension_udfs.workbook.sheets.common import start

_MINIMUM = {
    "reinsured": ("Reinsured provisions (herverzekerd)", "Blank: none.", None),
    "risk_capital": ("Risk capital on death (risicokapitaal)", "Blank: none.", None),
    "reinsured_risk_capital": ("Reinsured risk capital", "Blank: none.", None),
    "investment_risk": ("The fund bears investment risk", "", "yes"),
    "costs_fixed": ("Costs are fixed for more than five years", "Matters only without investment risk.", "no"),
    "admin_costs": ("Last year's net administration costs", "Needed if both answers above are no.", None),
    "disability_premium": ("Disability premium (arbeidsongeschiktheid)", "Blank: none.", None),
    "disability_claims": ("Mean yearly disability claims over three years", "Blank: none.", None),
    "disability_retained": ("Share of claims for the fund's own account", "Blank: 100%.", None),
    "previous_disability": ("Last year's result for disability", "Blank: none.", None),
    "opening_claims_provision": ("Net claims provision, start of the year", "Needed with last year's result.", None),
    "closing_claims_provision": ("Net claims provision, end of the year", "Needed with last year's result.", None),
}


def add_mcr(layout: Layout) -> None:
    sheet = start(layout, "MCR", "Minimum capital and status (minimaal vereist eigen vermogen)", "minimum")
    sheet.heading("Input (Besluit FTK, article 11)")
    for name, (label, words, default) in _MINIMUM.items():
        sheet.field(name, label, MINIMUM_KINDS[name], words, default)
    sheet.check(
        "Reinsured provisions fit",
        "N(in_reinsured)>N(out_provisions)",
        "more provisions are reinsured than there are",
        "ISNUMBER(out_provisions)",
        scope="inputs",
    )
    sheet.check(
        "Reinsured risk capital fits",
        "N(in_reinsured_risk_capital)>N(in_risk_capital)",
        "more risk capital is reinsured than there is",
    )
    sheet.check(
        "Costs are entered if needed",
        'AND(in_investment_risk="no",in_costs_fixed="no",in_admin_costs="")',
        "the administration costs are empty, and this fund needs them",
    )
    sheet.check(
        "Claims provisions are entered if needed",
        "AND(N(in_previous_disability)>0,COUNT(in_opening_claims_provision,in_closing_claims_provision)<2)",
        "last year's result needs both claims provisions",
    )

    sheet.gate = "ok_inputs"
    sheet.heading("Workings")
    sheet.line(
        "Retained share of provisions, with its floor",
        Calc("MAX(1-N(in_reinsured)/out_provisions,par_mcr_provisions_floor)", "mcr_retained", PERCENT),
    )
    rate = 'IF(in_investment_risk="yes",par_mcr_investment_risk,par_mcr_no_investment_risk)'
    formula = (
        f'IF(OR(in_investment_risk="yes",in_costs_fixed="yes"),{rate}*out_provisions*mcr_retained,'
        "par_mcr_admin_costs*in_admin_costs)"
    )
    sheet.line("On provisions", Calc(formula, key="mcr.provisions"))
    formula = (
        "par_mcr_death*MAX(N(in_risk_capital)-N(in_reinsured_risk_capital),par_mcr_death_floor*N(in_risk_capital))"
    )
    sheet.line("On death risk", Calc(formula, key="mcr.death"))
    sheet.line(
        "Retained share of claims, with its floor",
        Calc(f"MAX({either('in_disability_retained', '1')},par_mcr_disability_floor)", "mcr_claims_retained", PERCENT),
    )
    for basis in ("premium", "claims"):
        amount, limit = f"N(in_disability_{basis})", f"par_mcr_{basis}_threshold/in_unit"
        formula = (
            f"(par_mcr_{basis}_low*MIN({amount},{limit})+par_mcr_{basis}_high*MAX({amount}-{limit},"
            "0))*mcr_claims_retained"
        )
        sheet.line(f"Disability, {basis} basis", Calc(formula, key=f"mcr.{basis}_basis"))
    opening, closing = "N(in_opening_claims_provision)", "N(in_closing_claims_provision)"
    sheet.line(
        "Disability, floor from last year",
        Calc(f"N(in_previous_disability)*IF({closing}<{opening},{closing}/{opening},1)", key="mcr.previous_basis"),
    )
    sheet.line(
        "On disability risk",
        Calc("MAX(out_mcr_premium_basis,out_mcr_claims_basis,out_mcr_previous_basis)", key="mcr.disability"),
    )
    function = f"MCR_PF(out_provisions,{','.join(f'in_{name}' for name in MinimumInputs._fields)},arg_regime)"
    sheet.line(
        "Minimum capital (MVEV)",
        Calc("out_mcr_provisions+out_mcr_death+out_mcr_disability", function=function, key="mcr", result=True),
    )
    _status(sheet)


def _status(sheet: Sheet) -> None:
    sheet.heading("Funding ratios (dekkingsgraden)")
    sheet.line("Own funds (eigen vermogen)", Calc("out_assets-out_provisions", key="own_funds"))
    sheet.line("Funding ratio", Calc("out_assets/out_provisions", number_format=PERCENT, key="funding_ratio"))
    sheet.line("Required funding ratio", Calc("1+out_vev/out_provisions", number_format=PERCENT, key="required_ratio"))
    sheet.line(
        "Minimum funding ratio",
        Calc("MAX(1+out_mcr/out_provisions,par_status_minimum_ratio)", number_format=PERCENT, key="minimum_ratio"),
    )
    policy = Calc(
        f"ROUND(AVERAGE(months_ratio),{status.RATIO_DIGITS})",
        "",
        PERCENT,
        "PF_POLICY_RATIO(months_ratio)",
        "policy_ratio",
    )
    sheet.line("Policy funding ratio", policy, gate="AND(ok_inputs,COUNT(months_ratio)>0)")
    sheet.line(
        "Ratio that decides the status", Calc(either("out_policy_ratio", "out_funding_ratio"), "status_ratio", PERCENT)
    )

    def words(template: str, number: str = "") -> str:
        return '"' + template.format(f'"&{number}&"') + '"'

    plan, fixed = "par_status_recovery_years", "par_status_minimum_recovery_years"
    measures = "AND(N(in_assessments)>=par_status_assessments,out_funding_ratio<out_minimum_ratio)"
    above = f"IF(status_ratio>=out_required_ratio,{words(status.SURPLUS)},{words(status.DEFICIT, plan)})"
    below = (
        f"IF({fixed}>0,{words(status.FIXED_TERM, fixed)},IF({measures},{words(status.MEASURES, 'in_assessments')},"
        f"{words(status.BELOW_MINIMUM, plan)}))"
    )
    indexation = (
        f"IF(status_ratio>=par_status_indexation_ratio,{words(status.INDEXATION[True])},"
        f"{words(status.INDEXATION[False])})"
    )
    function = (
        "PF_STATUS(status_ratio,out_required_ratio,out_minimum_ratio,out_funding_ratio,in_assessments,arg_regime)"
    )
    row = sheet.line(
        "Status",
        Calc(f"IF(status_ratio>=out_minimum_ratio,{above},{below})&{indexation}", "out_status", WORDS, function),
    )
    cell = sheet.cells[row, 2]
    cell.style, cell.span, cell.lines = "label", sheet.text_columns - 1, 2
