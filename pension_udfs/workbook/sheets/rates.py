"""The sheet S1."""

from pension_udfs.cells.kinds import HEDGE
from pension_udfs.inputs.amounts import BOND_COLUMNS
from pension_udfs.inputs.hedges import HEDGE_BASIS
from pension_udfs.inputs.holdings.rows import DURATION
from pension_udfs.inputs.vocabulary import SCENARIO
from pension_udfs.regimes import SCENARIOS
from pension_udfs.regimes.catalogue import FACTOR_KINDS, LONGEST_FACTOR
from pension_udfs.standard.fund import BONDS, HEDGE_BASES
from pension_udfs.standard.warnings import BONDS_UNUSED, DURATION_UNUSED, HEDGE_OF_NIL
from pension_udfs.workbook.layout.columns import Column, Fixed, Working, zero_unless
from pension_udfs.workbook.layout.sheet import NUMBER, PERCENT, WHOLE, WORDS, Calc, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.amounts import add_amounts_table
from pension_udfs.workbook.sheets.common import (
    MIXES,
    amounts_heading,
    fund_call,
    given_amount,
    own_amounts,
    own_or_held,
    risk_sheet,
)
from pension_udfs.workbook.sheets.discounting import VALUE_TITLES, revaluation
from pension_udfs.workbook.sheets.shortcuts import add_shortcuts

BOND_ROWS = 6


def add_s1(layout: Layout) -> None:
    function = fund_call(layout, "SCR_S1")
    if not layout.simple:
        arguments = {"bonds": "IF(s1_own,arg_s1,arg_holdings)", "total_assets": "out_assets"}
        function = fund_call(layout, "SCR_S1", **arguments)
    workings = ("MAX(0,out_s1_down,out_s1_up)", "MAX(0,s1_strategic_down,s1_strategic_up)")
    # Without a curve the function has no result, so it keeps its gate.
    sheet = risk_sheet(layout, "s1", workings, function, columns=9, plain=False)
    scenarios = (
        Calc(f'IF(ISNUMBER(s1_as_amount),LOWER(in_s1_scenario),IF({loss}_down>={loss}_up,"down","up"))', name, WORDS)
        for loss, name in (("out_s1", "scenario_actual"), ("s1_strategic", "scenario_strategic"))
    )
    sheet.line("Binding scenario", *scenarios, gate="ok_risks")
    _inputs(sheet)
    _readiness(sheet)
    _warnings(sheet)
    _values(sheet)
    _losses(sheet)
    if not layout.simple:
        add_shortcuts(sheet)
    sheet.end_print()
    _factors(sheet)


def _inputs(sheet: Sheet) -> None:
    sheet.heading("The liabilities")
    sheet.line("Provisions", Calc("out_provisions"), note="Entered on Fund, or the value of the cash flows.")
    sheet.field(
        "liability_duration",
        "Their duration in years (duratie)",
        DURATION,
        "They count as one payment at that time. Not needed with cash flows on Liabilities.",
    )
    sheet.heading("The hedge", *MIXES)
    sheet.pair(
        "rate_hedge",
        "Rate hedge (renteafdekking)",
        HEDGE,
        "By bonds and swaps together; it replaces their own sensitivity. Strategic blank: as actual.",
    )
    sheet.field(
        "hedge_basis",
        "It is a share of the sensitivity of the",
        HEDGE_BASIS,
        "Liabilities, or funding ratio. The annual report says which.",
        HEDGE_BASES[0],
    )
    amounts_heading(sheet, "Or else the bonds")
    curve, ready = "" if sheet.layout.simple else "asset_", "COUNT([value])*flows_ready=1"
    workings = [
        zero_unless(ready, "t", "Years", "[duration]"),
        zero_unless(ready, "real", "Inflation-linked", 'IF([inflation_linked]="yes",1,0)', "0"),
        *(
            column._replace(title=f"{column.title}, for each euro") if index > 2 else column
            for index, column in enumerate(revaluation(ready, curve, "(1+[zero])^[t]", True, NUMBER))
        ),
    ]
    add_amounts_table(sheet, "s1", "bonds", BOND_COLUMNS, BOND_ROWS, workings)
    given_amount(sheet, "s1")
    sheet.field(
        "s1_scenario", "Scenario behind the given amount", SCENARIO, "Sets the correlations when S1 is given.", "down"
    )


def _readiness(sheet: Sheet) -> None:
    layout = sheet.layout
    sheet.heading("Workings")
    own_amounts(sheet, "s1", "bonds_value", "bonds_strategic")
    entered = "AND(ok_base,ok_rates,COUNT(curve_years)>0,OR(has_flows=1,COUNT(in_liability_duration,in_provisions)=2))"
    linked = "SUMPRODUCT(bonds_real,bonds_value)+SUMPRODUCT(bonds_real,bonds_policy)"
    no_gaps = "TRUE"
    if not layout.simple:
        linked = own_or_held(layout, "s1", linked, "SUMPRODUCT(holdings_real,holdings_amount)")
        linked += "+SUMPRODUCT(assetflows_real,assetflows_payment,assetflows_payment)"
        no_gaps = "OR(s1_own=1,SUM(holdings_duration_gap)=0)"
    known = "OR(s1_linked=0,COUNT(par_s1_real_down,par_s1_real_up)=2*ROWS(par_s1_real_up))"
    for label, name, condition in (
        ("The liabilities have cash flows", "has_flows", "COUNT(liabilities_years)>0"),
        ("Curve and liabilities are entered", "flows_ready", entered),
        ("Some assets are inflation-linked", "s1_linked", f"IF(flows_ready,{linked},0)>0"),
        ("The assets can be revalued", "assets_ready", f"AND(flows_ready,{no_gaps},{known})"),
        (
            "S1 can be calculated",
            "s1_ready",
            "AND(N(out_provisions)>0,IF(ISNUMBER(in_rate_hedge),flows_ready,assets_ready))",
        ),
    ):
        sheet.line(f"{label} (1 is yes)", Calc(f"IF({condition},1,0)", name, WHOLE))
    for label, condition, message in (
        (
            "Curve and liabilities are there",
            "flows_ready=0",
            "fill in Curve, and the provisions with their duration or else Liabilities; or give S1 as an amount",
        ),
        (
            "Real rate factors are known",
            "s1_ready<flows_ready",
            "this regime has no published real rate factors; enter them on Parameters",
        ),
    ):
        sheet.check(label, condition, message, "AND(ok_base,ok_rates,COUNT(s1_as_amount)=0)", scope="risks")
    bonds = (
        own_or_held(layout, "s1", f"SUM(bonds_{column})", f"SUMPRODUCT(holdings_debt,holdings_{held})")
        for column, held in (("value", "amount"), ("policy", "strategic"))
    )
    names = ("s1_actual_bonds", "s1_strategic_bonds")
    sheet.line("Bonds, actual and strategic", *map(Calc, bonds, names), gate="ok_base")


def _values(sheet: Sheet) -> None:
    layout = sheet.layout
    lump = "AND(flows_ready,has_flows=0)"
    columns: list[Column] = [
        Fixed("label", "Without cash flows", ["The provisions as one payment at their duration"]),
        zero_unless(lump, "t", "Years", "in_liability_duration"),
        *revaluation(lump, "", "in_provisions*(1+[zero])^[t]"),
    ]
    add_table(sheet, "lump", columns)

    def line(label: str, name: str, formula: str, gate: str = "assets_ready") -> None:
        sheet.line(label, *(Calc(formula.replace("@", rate), f"s1_{name}_{rate}") for rate in VALUE_TITLES), gate=gate)

    sheet.heading("Values", "Today", "Rates fall", "Rates rise")
    line("Liabilities", "liabilities", "SUM(liabilities_value_@)+lump_value_@", "flows_ready")
    actual = own_or_held(layout, "s1", "SUMPRODUCT(bonds_value,bonds_value_@)", "SUM(holdings_value_@)")
    strategic = "SUMPRODUCT(bonds_policy,bonds_value_@)", "SUMPRODUCT(holdings_factor,holdings_value_@)"
    line("Bonds by duration", "bonds", actual)
    line("Bonds by duration, strategic", "strategic_bonds", own_or_held(layout, "s1", *strategic))
    if layout.simple:
        return
    line("Bonds by cash flows", "owned", "SUMPRODUCT(assetflows_owned,assetflows_value_@)")
    line("Bonds by cash flows, strategic", "strategic_owned", "SUMPRODUCT(assetflows_factor,assetflows_value_@)")
    line("Swaps, and flows that no bond owns", "swaps", "SUM(swapflows_value_@,assetflows_value_@)-s1_owned_@")
    takes = "+".join(f'(holdings_kind="{name}")*(COUNTIF(assetflows_taken,"{name}")>0)' for name in BONDS)
    owners = f"SUMPRODUCT(holdings_amount*((holdings_named>0)+holdings_free*({takes})))"
    sheet.line("Market value of the bonds by cash flows", Calc(owners, "s1_owners"), gate="ok_base")


def _losses(sheet: Sheet) -> None:
    """Net loss = the part that stays as the assets are scaled, less the gain that grows with them."""

    def both(label: str, formula: str, name: str = "", key: str = "") -> None:
        calcs = (Calc(formula.replace("@", s), name.replace("@", s), key=key.replace("@", s)) for s in SCENARIOS)
        sheet.line(label, None, *calcs, gate="s1_ready")

    def change(*names: str) -> str:
        return "+".join(f"s1_{name}_@-s1_{name}_zero" for name in names)

    simple, owed = sheet.layout.simple, "out_s1_liabilities_@"
    for mix, prefix, hedges in (
        ("actual", "", ["in_rate_hedge"]),
        ("strategic", "strategic_", ["in_strategic_rate_hedge", "in_rate_hedge"]),
    ):
        sheet.heading(f"Net loss, {mix} mix", "", "Rates fall", "Rates rise")
        if mix == "actual":
            both("Change in liabilities", change("liabilities"), key="s1.liabilities_@")
        ratio, by_ratio = (
            "N(in_rate_hedge)" if mix == "actual" else either(hedges[0], "N(in_rate_hedge)"),
            f"COUNT({','.join(hedges)})>0",
        )
        of_liabilities = f'in_hedge_basis="{HEDGE_BASES[0]}"'
        fixed, growing = f"s1_{mix}_hedge", f"s1_{mix}_ratio_hedge"
        sheet.line(
            "Share hedged by a ratio of the liabilities",
            Calc(f"IF({of_liabilities},{ratio},0)", fixed, PERCENT),
            gate="s1_ready",
        )
        share = Calc(f"IF({of_liabilities},0,{ratio}*out_assets/out_provisions)", growing, PERCENT)
        sheet.line("By a ratio of the funding ratio: times that ratio", share, gate="s1_ready")
        swaps = "" if simple else f"-IF({by_ratio},0,{change('swaps')})"
        both("Loss after the hedges that keep their size", f"(1-{fixed})*{owed}{swaps}", f"s1_{prefix}fixed_@")
        bonds = change(f"{prefix}bonds") if simple else change(f"{prefix}bonds", f"{prefix}owned")
        both("Gain that grows with the assets", f"IF({by_ratio},{growing}*{owed},{bonds})", f"s1_{prefix}held_@")
        if mix == "actual":
            both("Change in assets", f"{owed}-s1_fixed_@+s1_held_@", key="s1.assets_@")
            both("Net loss", "s1_fixed_@-s1_held_@", key="s1.@")
        else:
            both("Net loss", "s1_strategic_fixed_@-s1_strategic_held_@", "s1_strategic_@")


def _factors(sheet: Sheet) -> None:
    sheet.heading("Rate factors in use")
    columns: list[Column] = [Fixed("years", "Years (level after the last)", range(LONGEST_FACTOR + 1))]
    for kind, words in FACTOR_KINDS.items():
        columns.append(Working(kind, words.capitalize(), f"N(INDEX(par_s1_{kind},MAX([years],1)))", "0.000;;"))
    add_table(sheet, "f", columns)


def _warnings(sheet: Sheet) -> None:
    gate = "AND(ok_results,COUNT(s1_as_amount)=0)"
    swaps = "0" if sheet.layout.simple else "SUM(swaps_use,assetflows_use)"
    sheet.line(
        "Has bonds or swaps (1 is yes)", Calc(f"SIGN(fit_bonds_actual+{swaps})", "s1_hedges", WHOLE), gate="ok_base"
    )
    approximate = "is approximate under sa2006, which has three published rate factors"
    sheet.warn("The regime's factors are published", 'in_regime="sa2006"', approximate, gate)
    if not sheet.layout.simple:
        replaced = "the hedge ratio replaces the swaps and the assets' cash flows"
        sheet.warn("Swaps and flows are used", f"AND(ISNUMBER(in_rate_hedge),{swaps}>0)", replaced, gate)
    for cell, name in (("in_rate_hedge", "rate hedge"), ("in_strategic_rate_hedge", "strategic rate hedge")):
        nil = f"AND(COUNTIF({cell},0)=1,s1_hedges>0)"
        sheet.warn(f"The {name} is not 0 by mistake", nil, f"a {name} {HEDGE_OF_NIL}", gate)
    sheet.warn("The bonds on S1 are used", "AND(ISNUMBER(in_rate_hedge),s1_own=1)", BONDS_UNUSED, gate)
    sheet.warn("The duration is used", "AND(ISNUMBER(in_liability_duration),has_flows=1)", DURATION_UNUSED, gate)
