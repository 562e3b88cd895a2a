"""The sheets S4 and S6 to S10."""

from pension_udfs.cells.kinds import AMOUNT, TEXT
from pension_udfs.inputs.fund import COHORT_COLUMNS
from pension_udfs.inputs.holdings.rows import COSTS_AS_RATE, COSTS_AS_SHARE, TRACKING_ERROR
from pension_udfs.standard.risks import THRESHOLD_SLACK
from pension_udfs.standard.warnings import ROUNDING_TOLERANCE
from pension_udfs.workbook.layout.columns import Input, Working, zero_unless
from pension_udfs.workbook.layout.sheet import MONEY, NUMBER, PERCENT, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import (
    MIX_NAMES,
    MIXES,
    amounts_heading,
    given_amount,
    held,
    join,
    own_amounts,
    own_or_held,
    ready,
    risk_sheet,
)

COHORT_ROWS = 320
_UNDERWRITING = {
    "process": ("Process risk (procesrisico)", "SQRT(SUMSQ(cohorts_process))"),
    "trend": ("Trend uncertainty (TSO)", "SUM(cohorts_trend)"),
    "deviation": ("Negative stochastic deviation (NSA)", "SQRT(SUMSQ(cohorts_deviation))"),
}


def add_s4(layout: Layout) -> None:
    workings = "N(par_s4_commodities)*s4_actual_exposure", "N(par_s4_commodities)*s4_strategic_exposure"
    sheet = risk_sheet(layout, "s4", workings, "SCR_S4(s4_exposure,arg_regime)")
    amounts_heading(sheet, "Amount", *MIXES)
    sheet.pair(
        "commodities", "Commodities (grondstoffen)", AMOUNT, "With futures; 0 if none. Strategic blank: as actual."
    )
    layout.arguments["amounts"].append(("commodities", "in_commodities", "in_strategic_commodities"))
    sheet.check("The actual amount is there", "s4_own>COUNT(in_commodities)", "the actual amount is empty")
    given_amount(sheet, "s4")
    sheet.heading("Workings", *MIXES)
    own_amounts(sheet, "s4", "in_commodities", "in_strategic_commodities")
    if not layout.simple:
        nets = (
            Calc(held("commodities", column=c), f"s4_{mix}_net")
            for c, mix in zip(("amount", "strategic"), MIX_NAMES, strict=True)
        )
        sheet.line("On Holdings, with futures (net short counts as 0)", *nets, gate="ok_base")
        short = "AND(s4_own=0,MIN(s4_actual_net,s4_strategic_net)<0)"
        sheet.warn("Commodities are not net short", short, "commodities are net short, and count as 0")
    own = "N(in_commodities)", either("in_strategic_commodities", "N(in_commodities)")
    exposures = (
        Calc(own_or_held(layout, "s4", amount, f"MAX(s4_{mix}_net,0)"), f"s4_{mix}_exposure")
        for mix, amount in zip(MIX_NAMES, own, strict=True)
    )
    sheet.line("Exposure", *exposures, gate="ok_base")
    sheet.line("Fall", Calc("par_s4_commodities", number_format=PERCENT), gate="ok_base")
    ready(sheet, "s4", "AND(s4_actual_exposure+s4_strategic_exposure>0,COUNT(par_s4_commodities)=0)", "s4.commodities")
    sheet.line("Exposure in the calculation", Calc("IF(s4_ready,s4_actual_exposure,0)", "s4_exposure"))


def add_s6(layout: Layout) -> None:
    workings = "s6_process+SQRT(s6_trend^2+s6_deviation^2)", "s6_calculated"
    sheet = risk_sheet(layout, "s6", workings, "SCR_S6(s6_process,s6_trend,s6_deviation)", columns=7)
    sheet.scope = "underwriting"
    sheet.heading("Its three parts")
    hint = "pension-udfs cashflows calculates the three from a member file."
    for part, (label, _) in _UNDERWRITING.items():
        sheet.field(f"s6_{part}", label, AMOUNT, hint * (part == "process"))
    given_amount(sheet, "s6")
    parts = "COUNT(in_s6_process,in_s6_trend,in_s6_deviation)"
    sheet.check("All three parts, or none", f"AND({parts}>0,{parts}<3)", "enter all three parts, or none")
    choices = "or its three parts" if layout.simple else "its three parts, or cohorts"
    sheet.check("S6 is entered", "s6_own+COUNT(in_s6_given)=0", f"enter its amount (0 if all is reinsured), {choices}")
    sheet.heading("Workings: process + sqrt(trend^2 + deviation^2)", "In the calculation", "As reported")
    entered = parts if layout.simple else f"{parts}+SUM(cohorts_use)"
    sheet.line("Its parts are entered (1 is yes)", Calc(f"IF({entered}>0,1,0)", "s6_own", WHOLE))
    sheet.line("Can be calculated (1 is yes)", Calc("ok_underwriting*s6_own", "s6_ready", WHOLE))
    for part, (label, of_cohorts) in _UNDERWRITING.items():
        amount = f"in_s6_{part}" if layout.simple else either(f"in_s6_{part}", of_cohorts)
        row = sheet.line(label, None, Calc(f"s6_{part}", key=f"s6.{part}"), gate="s6_ready")
        sheet.calc(row, 2, Calc(f"IF(s6_ready,{amount},0)", f"s6_{part}"), "", label)
    if not layout.simple:
        both = f"AND({parts}>0,SUM(cohorts_use)>0)"
        sheet.check("Parts or cohorts", both, "enter the three parts or the cohorts, not both")
        _cohorts(sheet)


def _cohorts(sheet: Sheet) -> None:
    sheet.heading("Or cohorts, with your own coefficients (we do not have DNB's tables)")
    columns: list[Input | Working] = [
        Input("cohort", TEXT, "Pension type and age."),
        *(
            Input(column.name, column.kind, "", True, number_format=NUMBER * column.name.startswith("c"))
            for column in COHORT_COLUMNS
        ),
        zero_unless("[use]=1", "process", "Process", "([c1]/SQRT([members])+[c2]/[members])*[provision]"),
        zero_unless("[use]=1", "trend", "Trend", "[c3]*[provision]"),
        zero_unless("[use]=1", "deviation", "Deviation", "[c4]/SQRT([members])*[provision]"),
    ]
    add_table(sheet, "cohorts", columns, COHORT_ROWS, growing=True)


def add_s7_to_s9(layout: Layout) -> None:
    for risk in ("s7", "s8", "s9"):
        sheet = risk_sheet(layout, risk, ("0", "0"), "")
        given_amount(sheet, risk)
        sheet.text(
            "The standard model sets this risk to 0 and prescribes no method. Enter an amount if the fund holds"
            " capital for it."
        )


def add_s10(layout: Layout) -> None:
    formula = "s10_@_counts*(par_s10_multiplier*s10_@_error*s10_@_equity+s10_@_costs)"
    # Costs that are added up over holdings may look like a rate, which the function would refuse.
    function = "SCR_S10(s10_actual_equity,s10_actual_error,0,arg_regime)+s10_actual_counts*s10_actual_costs"
    if layout.simple:
        function = "SCR_S10(s10_actual_equity,s10_actual_error,s10_actual_costs,arg_regime)"
    sheet = risk_sheet(layout, "s10", (formula.replace("@", "actual"), formula.replace("@", "strategic")), function)
    _active_inputs(sheet)
    sheet.heading("Workings: multiple x tracking error x listed equity + costs", *MIXES)
    own_amounts(
        sheet, "s10", "s10_entered", "s10_entered_strategic", ("in_listed_equity", "in_strategic_listed_equity")
    )
    ready(sheet, "s10")
    for label, name, entered, of_holdings in (
        ("Listed equity", "equity", "listed_equity", "SUMPRODUCT(#,holdings_amount)"),
        (
            "Value-weighted tracking error",
            "error",
            "tracking_error",
            "IFERROR(SUMPRODUCT(#,holdings_amount,holdings_tracking_error)/s10_@_equity,0)",
        ),
        ("Costs", "costs", "costs", "SUMPRODUCT(#,holdings_costs)"),
    ):
        own = f"N(in_{entered})", either(f"in_strategic_{entered}", f"N(in_{entered})")
        calcs = []
        for mix, amount, rows in zip(
            MIX_NAMES, own, ("holdings_listed", "holdings_listed,holdings_factor"), strict=True
        ):
            in_use = own_or_held(layout, "s10", amount, of_holdings.replace("#", rows).replace("@", mix))
            calcs.append(Calc(f"IF(ok_base,{in_use},0)", f"s10_{mix}_{name}", PERCENT if name == "error" else MONEY))
        sheet.line(label, *calcs)
    counts = f"IF(s10_@_error>par_s10_threshold+{THRESHOLD_SLACK:G},par_s10_applies,0)"
    sheet.line(
        "Counts: the regime has S10, and the error is above the threshold",
        *(Calc(counts.replace("@", mix), f"s10_{mix}_counts", WHOLE) for mix in MIX_NAMES),
        gate="ok_base",
    )
    sheet.check(
        "The regime has S10",
        "AND(N(in_s10_given)>0,par_s10_applies=0)",
        "this regime has no S10; clear the given amount",
        "ok_base",
        scope="risks",
    )
    for mix, column in zip(MIX_NAMES, ("exposure", "strategic"), strict=True):
        in_s2 = f"{1 + ROUNDING_TOLERANCE}*(s2_developed_{column}+s2_emerging_{column})"
        more = f"AND(s10_own>COUNT(in_s2_given),s10_{mix}_equity>{in_s2})"
        sheet.warn(f"Listed equity fits S2, {mix} mix", more, f"has more listed equity than S2 in the {mix} mix")


def _active_inputs(sheet: Sheet) -> None:
    layout = sheet.layout
    amounts_heading(sheet, "Amounts", *MIXES)
    for name, label, kind, hint in (
        ("listed_equity", "Listed equity", AMOUNT, "Developed and emerging. Strategic blank: as actual."),
        ("tracking_error", "Its tracking error", TRACKING_ERROR, "Value-weighted; 0 if it is managed passively."),
        ("costs", "Yearly costs of active management", AMOUNT, "An amount. Blank: none."),
    ):
        sheet.pair(name, label, kind, hint)
        layout.arguments["amounts"].append((name, f"in_{name}", f"in_strategic_{name}"))
    join(layout, "s10_entered", "in_listed_equity", "in_costs")
    join(layout, "s10_entered_strategic", "in_strategic_listed_equity", "in_strategic_costs")
    sheet.check(
        "Equity and tracking error go together",
        "AND(s10_own=1,COUNT(in_listed_equity,in_tracking_error)<2)",
        "the actual listed equity or its tracking error is empty",
    )
    for mix in MIX_NAMES:
        as_rate = (
            f"AND(s10_own=1,s10_{mix}_costs>0,s10_{mix}_costs<MIN({COSTS_AS_RATE},{COSTS_AS_SHARE}*s10_{mix}_equity))"
        )
        message = "the costs look like a rate; enter the yearly amount"
        sheet.check(f"Costs are an amount, {mix} mix", as_rate, message, "ok_base", scope="risks")
    given_amount(sheet, "s10")
