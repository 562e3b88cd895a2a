"""The sheets S2 to S10."""

from pension_udfs.inputs.fund import COHORT_COLUMNS
from pension_udfs.inputs.kinds import AMOUNT, SHARE, TEXT
from pension_udfs.standard.fund import RATINGS, RISK_NAMES
from pension_udfs.standard.risks import MARKETS, THRESHOLD_SLACK
from pension_udfs.workbook.layout import NUMBER, PERCENT, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.sheets.common import MIXES, held, risk_result, risk_sheet
from pension_udfs.workbook.tables import Fixed, Input, Working, add_table, zero_unless

CURRENCY_ROWS, COHORT_ROWS = 80, 320
_EQUITY = {
    "developed": ("Developed equity and listed property", ("equity_developed", "real_estate_listed")),
    "emerging": ("Emerging equity", ("equity_emerging",)),
    "unlisted": ("Unlisted equity", ("equity_unlisted",)),
    "real_estate": ("Unlisted property", ("real_estate",)),
}


def _correlated(cells: str, correlation: str) -> str:
    return f"SQRT((1-{correlation})*SUMSQ({cells})+{correlation}*SUM({cells})^2)"


def _ready(sheet: Sheet, risk: str, missing: str, parameter: str) -> None:
    """A risk cannot be calculated while something is exposed to a shock that the regime does not publish."""
    sheet.line(
        "Can be calculated (1 is yes)", Calc(f"IF(ok_base,IF({missing},0,1),0)", f"{risk}_ready", WHOLE), gate=""
    )
    message = f"{parameter} is not published for this regime; enter it on Parameters"
    sheet.check(
        f"{risk.upper()} can be calculated",
        f"AND({risk}_ready=0,COUNT(in_{risk}_given)=0)",
        message,
        "ok_base",
        scope="inputs",
    )


def add_s2(layout: Layout) -> None:
    sheet = risk_sheet(layout, "s2")
    sheet.field(
        "s2_what_if",
        "Another correlation, to compare",
        SHARE,
        "Shown below beside the one in use. It changes no result.",
        number_format="0.00",
    )
    sheet.gate = "ok_base"
    sheet.heading("Workings", "Exposure", "Fall", "Buffer", "Strategic exposure", "Strategic buffer")
    rows = []
    for part, (label, classes) in _EQUITY.items():
        inside = "(1-par_s2_property_separate)*" * (part == "real_estate")
        shock = f"{inside}N(par_s2_{part})"
        rows.append(
            sheet.line(
                label,
                Calc(held(*classes, column="exposure"), f"s2_{part}_exposure"),
                Calc(f"par_s2_{part}", number_format=PERCENT),
                Calc(f"{shock}*s2_{part}_exposure", key=f"s2.{part}"),
                Calc(held(*classes, column="strategic"), f"s2_{part}_strategic"),
                Calc(f"{shock}*s2_{part}_strategic"),
            )
        )
    layout.name("s2_parts", sheet.area(rows[0], 4, rows[-1]))
    layout.name("s2_strategic_parts", sheet.area(rows[0], 6, rows[-1]))
    sheet.line("Correlation within S2", Calc("par_s2_correlation", number_format="0.00"))
    unpublished = (
        "AND(s2_real_estate_exposure>0,COUNT(par_s2_real_estate)=0,OR(par_s2_property_separate=1,COUNT(in_s2_given)=0))"
    )
    sheet.check(
        "The property shock is known",
        unpublished,
        "s2.real_estate is not published for this regime; enter it on Parameters",
        "ok_base",
        scope="inputs",
    )
    function = (
        "SCR_S2(s2_developed_exposure,s2_emerging_exposure,s2_unlisted_exposure,"
        "(1-par_s2_property_separate)*s2_real_estate_exposure,arg_regime)"
    )
    workings = (_correlated("s2_parts", "par_s2_correlation"), _correlated("s2_strategic_parts", "par_s2_correlation"))
    risk_result(sheet, "s2", "ok_base", workings, function)
    separate = "par_s2_property_separate*N(par_s2_real_estate)*s2_real_estate_"
    sheet.line(
        "Property as a separate risk (sa2006)",
        Calc(separate + "exposure", key="property"),
        Calc(separate + "strategic", key="strategic.property"),
    )

    sheet.heading("The two correlations side by side", "In use", "To compare")
    sheet.gate = "AND(ok_inputs,ISNUMBER(in_s2_what_if))"
    sheet.line(
        "Correlation", Calc("par_s2_correlation", number_format="0.00"), Calc("in_s2_what_if", number_format="0.00")
    )
    sheet.line("S2", Calc("out_s2"), Calc(_correlated("s2_parts", "in_s2_what_if"), "s2_what_if"))
    change = "s2_what_if^2-out_s2^2+2*(s2_what_if-out_s2)*(rho12_actual*out_s1+par_rho_s2_s5*out_s5)"
    sheet.line(
        "Total, actual mix on actual assets",
        Calc("out_total"),
        Calc(f"SQRT(MAX(0,root_actual^2+{change}))+out_add_on", "total_what_if"),
    )


def add_s3(layout: Layout) -> None:
    sheet = risk_sheet(layout, "s3", columns=7)
    sheet.gate = "ok_base"
    sheet.heading("Workings", *MIXES, "Fall", "Correlation")
    for market in MARKETS:
        shock, rho = f"par_s3_{market}", f"par_s3_correlation_{market}"
        sheet.line(
            f"{market.capitalize()} currencies",
            Calc(f"{shock}*{_correlated(f'fx_{market}', rho)}", key=f"s3.{market}"),
            Calc(f"{shock}*{_correlated(f'fx_{market}_strategic', rho)}", f"s3_{market}_strategic"),
            Calc(shock, number_format=PERCENT),
            Calc(rho, number_format="0.00"),
        )
    sheet.line("Between the two groups", None, None, None, Calc("par_s3_correlation_between", number_format="0.00"))
    total = "SQRT(MAX(0,{0}^2+{1}^2+2*par_s3_correlation_between*{0}*{1}))"
    workings = (
        total.format("out_s3_developed", "out_s3_emerging"),
        total.format("s3_developed_strategic", "s3_emerging_strategic"),
    )
    risk_result(sheet, "s3", "ok_base", workings, "SCR_S3(arg_holdings,arg_regime)")

    sheet.heading("Net of hedges, by currency (a net short position counts as 0)")
    listed = '[code]<>""'
    stated = 'COUNTIFS(holdings_code,[code],holdings_market,"{}")>0'.format
    developed = f"OR({stated('developed')},SUMIF(currencies_code,[code],currencies_developed)>0)"
    columns = [
        Working(
            "code",
            "Currency",
            'IFERROR(INDEX(holdings_code,MATCH(ROWS([code:]),holdings_currency_number,0)),"")',
            "General",
        ),
        Working(
            "market",
            "Market",
            f'IF({stated("emerging")},IF({stated("developed")},"both","emerging"),IF({developed},"developed","emerging"))',
            "General",
            listed,
        ),
        zero_unless(listed, "net", "Net", "SUMIF(holdings_code,[code],holdings_net)"),
        *(zero_unless(f'[market]="{m}"', m, m.capitalize(), "MAX([net],0)") for m in MARKETS),
        *(
            zero_unless(
                f'[market]="{m}"',
                f"{m}_strategic",
                f"{m.capitalize()}, strategic",
                "MAX(SUMIF(holdings_code,[code],holdings_net_strategic),0)",
            )
            for m in MARKETS
        ),
    ]
    add_table(sheet, "fx", columns, max(CURRENCY_ROWS, layout.room.get("fx", 0)))
    sheet.check(
        "Every currency is listed",
        "MAX(holdings_currency_number)>ROWS(fx_code)",
        "there are more currencies than rows; pension-udfs run --out makes room for them",
        "ok_base",
        scope="inputs",
    )
    sheet.check(
        "A currency has one market",
        'COUNTIF(fx_market,"both")>0',
        "a currency is called both developed and emerging on Holdings",
        "ok_base",
        scope="inputs",
    )
    sheet.warn("No currency is net short", "MIN(fx_net)<0", "a currency is net short, and counts as 0")


def add_s4(layout: Layout) -> None:
    sheet = risk_sheet(layout, "s4")
    sheet.gate = "ok_base"
    sheet.heading("Workings", *MIXES)
    sheet.line(
        "Commodities held",
        Calc(held("commodities"), "s4_exposure"),
        Calc(held("commodities", column="strategic"), "s4_strategic_exposure"),
    )
    sheet.line("Fall", Calc("par_s4_commodities", number_format=PERCENT))
    _ready(sheet, "s4", "AND(s4_exposure>0,COUNT(par_s4_commodities)=0)", "s4.commodities")
    workings = "N(par_s4_commodities)*s4_exposure", "N(par_s4_commodities)*s4_strategic_exposure"
    risk_result(sheet, "s4", "s4_ready", workings, "SCR_S4(s4_exposure,arg_regime)")


def add_s5(layout: Layout) -> None:
    sheet = risk_sheet(layout, "s5")
    sheet.heading("Workings: value x spread duration x spread rise")
    _ready(
        sheet, "s5", "OR(SUM(holdings_credit_gap)>0,AND(SUM(holdings_debt)>0,COUNT(par_s5_relative)=0))", "s5.relative"
    )
    sheet.line(
        "Further rise, as a share of the current spread", Calc("par_s5_relative", number_format=PERCENT), gate="ok_base"
    )
    columns: list[Fixed | Working] = [
        Fixed("rating", "Rating class (BB: BB or lower, and unrated)", RATINGS),
        Working("value", "Value", "SUMIFS(holdings_amount,holdings_grade,[rating],holdings_debt,1)", gate="ok_base"),
        Working("rise", "Spread rise", [f"par_s5_{rating.lower()}" for rating in RATINGS], PERCENT, "ok_base"),
        Working(
            "buffer",
            "Buffer",
            [Calc("SUMIF(holdings_grade,[rating],holdings_credit)", key=f"s5.{r.lower()}") for r in RATINGS],
            gate="s5_ready",
        ),
        Working(
            "strategic", "Strategic buffer", "SUMIF(holdings_grade,[rating],holdings_credit_strategic)", gate="s5_ready"
        ),
    ]
    add_table(sheet, "credit", columns)
    risk_result(
        sheet, "s5", "s5_ready", ("SUM(credit_buffer)", "SUM(credit_strategic)"), "SCR_S5(arg_holdings,arg_regime)"
    )


def add_s6(layout: Layout) -> None:
    sheet = risk_sheet(layout, "s6", columns=7)
    sheet.scope = "underwriting"
    labels = {
        "process": "Process risk (procesrisico)",
        "trend": "Trend uncertainty (TSO)",
        "deviation": "Negative stochastic deviation (NSA)",
    }
    helps = (
        "Give the amount, or these three parts, or the cohorts below.",
        "pension-udfs cashflows calculates the three from a member file.",
        "",
    )
    for (part, label), words in zip(labels.items(), helps, strict=True):
        sheet.field(f"s6_{part}", label, AMOUNT, words)
    parts, cohorts = "COUNT(in_s6_process,in_s6_trend,in_s6_deviation)", "SUM(cohorts_use)"
    sheet.check("All three parts, or none", f"AND({parts}>0,{parts}<3)", "enter all three parts, or none")
    sheet.check("Parts or cohorts", f"AND({parts}>0,{cohorts}>0)", "enter the three parts or the cohorts, not both")
    sheet.check(
        "S6 is entered",
        f"{parts}+{cohorts}+COUNT(in_s6_given)=0",
        "enter its amount (0 if all is reinsured), its three parts, or cohorts",
    )
    sheet.heading("Workings: process + sqrt(trend^2 + deviation^2)")
    sheet.line(
        "Can be calculated (1 is yes)", Calc(f"IF(AND(ok_underwriting,{parts}+{cohorts}>0),1,0)", "s6_ready", WHOLE)
    )
    sums = ("SQRT(SUMSQ(cohorts_process))", "SUM(cohorts_trend)", "SQRT(SUMSQ(cohorts_deviation))")
    for (part, label), formula in zip(labels.items(), sums, strict=True):
        sheet.line(label, Calc(either(f"in_s6_{part}", formula), key=f"s6.{part}"), gate="s6_ready")
    workings = "out_s6_process+SQRT(out_s6_trend^2+out_s6_deviation^2)", "s6_calculated"
    risk_result(sheet, "s6", "s6_ready", workings, "SCR_S6(out_s6_process,out_s6_trend,out_s6_deviation)")
    sheet.heading("Cohorts, with your own coefficients (we do not have DNB's tables)")
    columns: list[Input | Working] = [
        Input("cohort", TEXT, "pension type and age"),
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
        sheet = risk_sheet(layout, risk)
        sheet.text(
            "The standard model sets this risk to 0 and prescribes no method. Enter an amount if the fund holds"
            " capital for it."
        )
        sheet.heading("Result", *MIXES)
        amount = f"N(in_{risk}_given)"
        sheet.line(
            RISK_NAMES[risk][0],
            Calc(amount, key=risk, result=True),
            Calc(amount, key=f"strategic.{risk}", result=True),
            gate="ok_base",
        )


def add_s10(layout: Layout) -> None:
    sheet = risk_sheet(layout, "s10")
    sheet.gate = "ok_base"
    sheet.heading("Workings: multiple x tracking error x listed equity + costs", *MIXES)
    mixes = {"actual": "holdings_listed", "strategic": "holdings_listed,holdings_factor"}
    sheet.line(
        "Listed equity",
        *(Calc(f"SUMPRODUCT({rows},holdings_amount)", f"s10_{mix}_equity") for mix, rows in mixes.items()),
    )
    mean = "IF(s10_{0}_equity>0,SUMPRODUCT({1},holdings_active)/s10_{0}_equity,0)"
    sheet.line(
        "Value-weighted tracking error",
        *(Calc(mean.format(mix, rows), f"s10_{mix}_error", PERCENT) for mix, rows in mixes.items()),
    )
    sheet.line(
        "Costs", *(Calc(f"SUMPRODUCT({rows},holdings_costs)", f"s10_{mix}_costs") for mix, rows in mixes.items())
    )
    counts = f"IF(s10_@_error>par_s10_threshold+{THRESHOLD_SLACK:G},par_s10_applies,0)"
    sheet.line(
        "Counts: the regime has S10, and the error is above the threshold",
        *(Calc(counts.replace("@", mix), f"s10_{mix}_counts", WHOLE) for mix in mixes),
    )
    formula = "s10_@_counts*(par_s10_multiplier*s10_@_error*s10_@_equity+s10_@_costs)"
    function = "SCR_S10(s10_actual_equity,s10_actual_error,0,arg_regime)+s10_actual_counts*s10_actual_costs"
    risk_result(sheet, "s10", "ok_base", (formula.replace("@", "actual"), formula.replace("@", "strategic")), function)
    sheet.check(
        "The regime has S10",
        "AND(N(in_s10_given)>0,par_s10_applies=0)",
        "this regime has no S10; clear the given amount",
        "ok_base",
        scope="inputs",
    )
