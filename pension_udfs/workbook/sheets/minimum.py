"""The sheet MCR: minimum capital and status."""

from pension_udfs.inputs.minimum import MINIMUM_KINDS
from pension_udfs.standard import status
from pension_udfs.standard.minimum import MinimumInputs
from pension_udfs.workbook.layout.sheet import PERCENT, Calc, Layout, Sheet, either
from pension_udfs.workbook.sheets.common import MONTHS_OVER_ALL, start
from pension_udfs.workbook.sheets.status import add_status, add_status_rules

_ON_COSTS = "par_mcr_admin_costs*in_admin_costs"
# Each input's label, hint and default.
_MINIMUM = {
    "reinsured": ("Reinsured provisions (herverzekerd)", "Blank: none.", None),
    "risk_capital": ("Risk capital on death (risicokapitaal)", "Blank: none.", None),
    "reinsured_risk_capital": ("Reinsured risk capital", "Blank: none.", None),
    "investment_risk": ("The fund bears investment risk", "On the provisions on Fund, apart from the members'.", "yes"),
    "costs_fixed": ("Costs are fixed for more than five years", "Matters for a scheme without investment risk.", "no"),
    "admin_costs": ("Last year's net administration costs", "Of such schemes; needed unless costs are fixed.", None),
    "disability_premium": ("Disability premium (arbeidsongeschiktheid)", "With waiver of premium. Blank: none.", None),
    "disability_claims": ("Mean yearly disability claims over three years", "Blank: none.", None),
    "disability_retained": ("Share of claims for the fund's own account", "Blank: 100%.", None),
    "previous_disability": ("Last year's result for disability", "Blank: none.", None),
    "opening_claims_provision": ("Net claims provision, start of the year", "Needed with last year's result.", None),
    "closing_claims_provision": ("Net claims provision, end of the year", "Needed with last year's result.", None),
}


def add_mcr(layout: Layout) -> None:
    sheet = start(layout, "MCR", "Minimum capital and status (minimaal vereist eigen vermogen)", "minimum")
    sheet.widths[-3:] = [34, 24, 26]
    _inputs(sheet)
    sheet.gate = "ok_inputs"
    _workings(sheet)
    _ratios(sheet)
    add_status(sheet)


def add_rules(layout: Layout) -> None:
    """Last on the sheet, as they are for look-up."""
    sheet = layout.sheets["MCR"]
    sheet.gate = "ok_inputs"
    add_status_rules(sheet)
    sheet.heading("Are the month-ends up to date?")
    latest = f"INDEX(months_ratio,{status.MONTHS})"
    gap = f"{_over_own_provisions(latest)}-out_funding_ratio"
    sheet.line("Latest month-end less today's ratio", Calc(gap, "months_gap", PERCENT), gate="ISNUMBER(months_mean)")


def _over_own_provisions(ratio: str) -> str:
    """Month-ends over all provisions are turned back into a ratio over the fund's own."""
    return f"IF({MONTHS_OVER_ALL},1+({ratio}-1)*out_all_provisions/out_provisions,{ratio})"


def _inputs(sheet: Sheet) -> None:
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
        'AND(OR(in_investment_risk="no",N(in_member_provisions)>0),in_costs_fixed="no",in_admin_costs="")',
        "the administration costs are empty, and this fund needs them",
    )
    sheet.check(
        "Claims provisions are entered if needed",
        "AND(N(in_previous_disability)>0,COUNT(in_opening_claims_provision,in_closing_claims_provision)<2)",
        "last year's result needs both claims provisions",
    )


def _workings(sheet: Sheet) -> None:
    """The minimum is the sum of four parts: on provisions, on those for members' risk, on death and on disability."""
    sheet.heading("Workings")
    _on_provisions(sheet)
    _on_members_provisions(sheet)
    _on_death(sheet)
    _on_disability(sheet)
    cells = ",".join(sheet.layout.fields[name].at.cell for name in MinimumInputs._fields if name in _MINIMUM)
    function = f"MCR_PF(out_provisions,{cells},in_unit,arg_regime,in_member_provisions)"
    total = "out_mcr_provisions+out_mcr_members+out_mcr_death+out_mcr_disability"
    sheet.line("Minimum capital (MVEV)", Calc(total, function=function, key="mcr", result=True))


def _on_provisions(sheet: Sheet) -> None:
    """Rate x provisions x the retained share; or a share of the costs, with no investment risk and no fixed costs."""
    retained = "MAX(1-N(in_reinsured)/out_provisions,par_mcr_provisions_floor)"
    sheet.line("Retained share of provisions, with its floor", Calc(retained, "mcr_retained", PERCENT))
    has_rate = 'OR(in_investment_risk="yes",in_costs_fixed="yes")'
    rate = 'IF(in_investment_risk="yes",par_mcr_investment_risk,par_mcr_no_investment_risk)'
    amount = f"IF({has_rate},{rate}*out_provisions*mcr_retained,{_ON_COSTS})"
    sheet.line("On provisions", Calc(amount, key="mcr.provisions"))


def _on_members_provisions(sheet: Sheet) -> None:
    """With fixed costs, the low rate x these provisions; or else the share of the costs, unless it is counted above."""
    on_costs = f'IF(AND(N(in_member_provisions)>0,in_investment_risk="yes"),{_ON_COSTS},0)'
    amount = f'IF(in_costs_fixed="yes",par_mcr_no_investment_risk*N(in_member_provisions),{on_costs})'
    sheet.line("On provisions for members' risk", Calc(amount, key="mcr.members"))


def _on_death(sheet: Sheet) -> None:
    """Rate x max(risk capital - what is reinsured, floor x risk capital)."""
    retained = "MAX(N(in_risk_capital)-N(in_reinsured_risk_capital),par_mcr_death_floor*N(in_risk_capital))"
    sheet.line("On death risk", Calc(f"par_mcr_death*{retained}", key="mcr.death"))


def _on_disability(sheet: Sheet) -> None:
    """The largest of the premium basis, the claims basis, and last year's result."""
    retained = f"MAX({either('in_disability_retained', '1')},par_mcr_disability_floor)"
    sheet.line("Retained share of claims, with its floor", Calc(retained, "mcr_claims_retained", PERCENT))
    for basis in ("premium", "claims"):
        # One rate up to a threshold in euros and another above it, times the retained share.
        amount, threshold = f"N(in_disability_{basis})", f"par_mcr_{basis}_threshold/in_unit"
        below = f"par_mcr_{basis}_low*MIN({amount},{threshold})"
        above = f"par_mcr_{basis}_high*MAX({amount}-{threshold},0)"
        result = Calc(f"({below}+{above})*mcr_claims_retained", key=f"mcr.{basis}_basis")
        sheet.line(f"Disability, {basis} basis", result)
    # Last year's result x min(1, closing / opening claims provision).
    opening, closing = "N(in_opening_claims_provision)", "N(in_closing_claims_provision)"
    floor = f"N(in_previous_disability)*IF({closing}<{opening},{closing}/{opening},1)"
    sheet.line("Disability, floor from last year", Calc(floor, key="mcr.previous_basis"))
    largest = "MAX(out_mcr_premium_basis,out_mcr_claims_basis,out_mcr_previous_basis)"
    sheet.line("On disability risk", Calc(largest, key="mcr.disability"))


def _ratios(sheet: Sheet) -> None:
    def line(label: str, key: str, formula: str, gate: str = "ok_inputs") -> None:
        """Beside it, the same own funds over all provisions: 1 + (ratio - 1) x own provisions / all provisions."""
        row = sheet.line(label, Calc(formula, "", PERCENT, key=key), gate=gate)
        over_all = Calc(f"1+(out_{key}-1)*out_provisions/out_all_provisions", "", PERCENT, key=f"all.{key}")
        sheet.calc(row, 3, over_all, f"COUNT(out_{key},out_all_provisions)=2", f"{label}, over all provisions")

    sheet.heading("Funding ratios (dekkingsgraden)", "Own risk", "With members' risk")
    row = sheet.line("Provisions", Calc("out_provisions"))
    total = Calc("out_provisions+in_member_provisions", key="all.provisions")
    sheet.calc(row, 3, total, "IF(ok_inputs,N(in_member_provisions)>0,FALSE)", "All provisions")
    sheet.line("Own funds (eigen vermogen)", Calc("out_assets-out_provisions", key="own_funds"))
    line("Funding ratio", "funding_ratio", "out_assets/out_provisions")
    line("Required funding ratio", "required_ratio", "1+out_vev/out_provisions")
    line("Minimum funding ratio", "minimum_ratio", "MAX(1+out_mcr/out_provisions,par_status_minimum_ratio)")
    mean = f"ROUND(AVERAGE(months_ratio),{status.RATIO_DIGITS})"
    sheet.line(
        "Mean of the month-ends",
        Calc(mean, "months_mean", PERCENT, "PF_POLICY_RATIO(months_ratio)"),
        gate="AND(ok_inputs,COUNT(months_ratio)>0)",
    )
    line("Policy funding ratio", "policy_ratio", _over_own_provisions("months_mean"), "ISNUMBER(months_mean)")
    deciding = Calc(either("out_policy_ratio", "out_funding_ratio"), "status_ratio", PERCENT)
    sheet.line("Policy ratio in use: today's, without month-ends", deciding)
