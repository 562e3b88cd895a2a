"""The sheet S1."""

from pension_udfs.functions.risks import PARALLEL_SHIFT
from pension_udfs.inputs.kinds import HEDGE
from pension_udfs.inputs.vocabulary import SCENARIO
from pension_udfs.regimes import SCENARIOS
from pension_udfs.regimes.catalogue import FACTOR_KINDS, LONGEST_FACTOR
from pension_udfs.workbook.layout import FINE_PERCENT, WHOLE, WORDS, Calc, Layout, Sheet, either
from pension_udfs.workbook.sheets.common import (
    ASSET_FLOWS,
    rate_factor,
    risk_result,
    risk_sheet,
    zero_rate,
)
from pension_udfs.workbook.tables import Fixed, Working, add_table

ASSET_TABLES = {"holdings": "Bonds by duration", "assetflows": "Assets by cash flows", "swapflows": "Swaps"}


def add_s1(layout: Layout) -> None:
    sheet = risk_sheet(layout, "s1", columns=9)
    sheet.widths[1:] = [19, 19, 19, 11, 11, 11, 11, 11]
    sheet.field(
        "s1_scenario", "Scenario behind the given amount", SCENARIO, "Sets the correlations when S1 is given.", "down"
    )
    sheet.field(
        "rate_hedge",
        "Rate hedge (renteafdekking)",
        HEDGE,
        "The share of the liabilities' change that bonds and swaps together offset. If filled in, it replaces"
        " their own sensitivity.",
    )
    sheet.field(
        "strategic_rate_hedge",
        "Strategic rate hedge",
        HEDGE,
        "Blank: the actual hedge ratio, or else the strategic mix's bonds with the same swaps and asset flows.",
    )
    sheet.field(
        "parallel_shift",
        "Shift for the parallel shortcut",
        PARALLEL_SHIFT,
        "For comparison only. Nijman (2006) takes 0.8%.",
        0.008,
    )

    sheet.heading("Ready (1 is yes)")
    sheet.line(
        "Curve and liabilities are entered",
        Calc("IF(AND(ok_base,ok_rates,SUM(curve_use)>0,SUM(liabilities_use)>0),1,0)", "flows_ready", WHOLE),
    )
    linked = (
        "SUMPRODUCT(holdings_real,holdings_amount)+SUMPRODUCT(assetflows_real,assetflows_payment,assetflows_payment)"
    )
    real_known = "COUNT(par_s1_real_down,par_s1_real_up)=2*ROWS(par_s1_real_up)"
    sheet.line(
        "The assets can be revalued",
        Calc(
            f"IF(AND(flows_ready,SUM(holdings_duration_gap)=0,OR({linked}=0,{real_known})),1,0)", "assets_ready", WHOLE
        ),
    )
    sheet.line("S1 can be calculated", Calc("IF(ISNUMBER(in_rate_hedge),flows_ready,assets_ready)", "s1_ready", WHOLE))
    gate = "AND(ok_base,ok_rates,COUNT(in_s1_given)=0)"
    sheet.check(
        "Curve and cash flows are there",
        "flows_ready=0",
        "fill in Curve and Liabilities, or give S1 as an amount",
        gate,
        scope="inputs",
    )
    sheet.check(
        "Real rate factors are known",
        "s1_ready<flows_ready",
        "this regime has no published real rate factors; enter them on Parameters",
        gate,
        scope="inputs",
    )

    sheet.heading("Values", "Today", "Rates fall", "Rates rise")
    for table, label in {"liabilities": "Liabilities", **ASSET_TABLES}.items():
        values = (Calc(f"SUM({table}_value_{rate})", f"s1_{table}_{rate}") for rate in ("zero", *SCENARIOS))
        sheet.line(label, *values, gate="flows_ready" if table == "liabilities" else "assets_ready")
    _losses(sheet)
    function = (
        "SCR_S1(arg_curve,tbl_liabilities,arg_asset_flows,arg_regime,arg_holdings,in_rate_hedge,"
        f"{ASSET_FLOWS.partition(',')[2]})"
    )
    risk_result(
        sheet, "s1", "s1_ready", ("MAX(0,out_s1_down,out_s1_up)", "MAX(0,s1_strategic_down,s1_strategic_up)"), function
    )
    scenarios = (
        Calc(f'IF(ISNUMBER(in_s1_given),LOWER(in_s1_scenario),IF({loss}_down>={loss}_up,"down","up"))', name, WORDS)
        for loss, name in (("out_s1", "scenario_actual"), ("s1_strategic", "scenario_strategic"))
    )
    sheet.line("Binding scenario", *scenarios, gate="ok_base")
    _shortcuts(sheet)
    _factors(sheet)
    sheet.warn(
        "The regime's factors are published",
        'AND(in_regime="sa2006",COUNT(in_s1_given)=0)',
        "is approximate under sa2006, which has three published rate factors",
    )
    sheet.warn(
        "Swaps and flows are used",
        "AND(ISNUMBER(in_rate_hedge),SUM(swaps_use,assetflows_use)>0)",
        "the hedge ratio replaces the swaps and the assets' cash flows",
    )


def _losses(sheet: Sheet) -> None:
    def both(label: str, formula: str, name: str = "", key: str = "") -> None:
        calcs = (Calc(formula.replace("@", s), name.replace("@", s), key=key.replace("@", s)) for s in SCENARIOS)
        sheet.line(label, None, *calcs, gate="s1_ready")

    flows = "s1_assetflows_@-s1_assetflows_zero+s1_swapflows_@-s1_swapflows_zero"
    sheet.heading("Net loss, actual mix", "", "Rates fall", "Rates rise")
    both("Change in liabilities", "s1_liabilities_@-s1_liabilities_zero", key="s1.liabilities_@")
    both("Of which not covered by a hedge ratio", "(1-N(in_rate_hedge))*out_s1_liabilities_@", "s1_fixed_@")
    both(
        "Change in bonds and swaps, without a hedge ratio",
        f"IF(ISNUMBER(in_rate_hedge),0,s1_holdings_@-s1_holdings_zero+{flows})",
        "s1_held_@",
    )
    both("Change in assets", "N(in_rate_hedge)*out_s1_liabilities_@+s1_held_@", key="s1.assets_@")
    both("Net loss", "s1_fixed_@-s1_held_@", key="s1.@")
    sheet.heading("Net loss, strategic mix", "", "Rates fall", "Rates rise")
    hedge = either("in_strategic_rate_hedge", "N(in_rate_hedge)")
    both(
        "Change in liabilities not covered by a hedge ratio",
        f"(1-{hedge})*out_s1_liabilities_@",
        "s1_strategic_fixed_@",
    )
    bonds = "SUMPRODUCT(holdings_factor,holdings_value_@-holdings_value_zero)"
    both(
        "Change in bonds and swaps, without a hedge ratio",
        f"IF(COUNT(in_rate_hedge,in_strategic_rate_hedge)>0,0,{bonds}+{flows})",
        "s1_strategic_held_@",
    )
    both("Net loss", "s1_strategic_fixed_@-s1_strategic_held_@", "s1_strategic_@")


def _shortcuts(sheet: Sheet) -> None:
    sheet.heading("The papers' shortcuts, for comparison")
    sheet.line("Ready (1 is yes)", Calc("IF(s1_ready,IF(s1_liabilities_zero>0,1,0),0)", "shortcuts_ready", WHOLE))
    sheet.gate = "shortcuts_ready"
    sheet.line(
        "Duration of the liabilities, in years",
        Calc("SUMPRODUCT(liabilities_t,liabilities_value_zero)/s1_liabilities_zero", "liability_duration"),
    )
    weighted = "+".join(f"SUMPRODUCT({table}_t,{table}_value_zero)" for table in ASSET_TABLES)
    duration = f"IF(ISNUMBER(in_rate_hedge),in_rate_hedge*liability_duration,({weighted})/s1_liabilities_zero)"
    sheet.line("Assets' value x duration, over the liabilities", Calc(duration, "asset_duration"))
    t = "MAX(liability_duration,0)"
    sheet.line("Zero rate at the liabilities' duration", Calc(zero_rate(t=t), "duration_rate", FINE_PERCENT))
    for scenario in SCENARIOS:
        shocked = f"duration_rate*{rate_factor(scenario, t)}"
        change = f"s1_liabilities_zero*(((1+duration_rate)/(1+{shocked}))^liability_duration-1)"
        sheet.line(f"Change in that one payment, {FACTOR_KINDS[scenario]}", Calc(change, f"payment_{scenario}"))
    losses = ",".join(f"(1-N(in_rate_hedge))*payment_{s}-s1_held_{s}" for s in SCENARIOS)
    sheet.line("S1 with the liabilities as one payment", Calc(f"MAX(0,{losses})", "s1_single_payment"))
    sheet.line(
        "S1 by a parallel shift",
        Calc("in_parallel_shift*ABS(liability_duration-asset_duration)*s1_liabilities_zero", "s1_parallel"),
    )
    sheet.gate = ""


def _factors(sheet: Sheet) -> None:
    sheet.heading("Rate factors in use")
    columns: list[Fixed | Working] = [Fixed("years", "Years (level after the last)", range(LONGEST_FACTOR + 1))]
    for kind, words in FACTOR_KINDS.items():
        columns.append(Working(kind, words.capitalize(), f"N(INDEX(par_s1_{kind},MAX([years],1)))", "0.000;;"))
    for kind, words in FACTOR_KINDS.items():
        slope = f"N(INDEX(par_s1_{kind},MIN([years]+1,ROWS(par_s1_{kind}))))-[{kind}]"
        columns.append(Working(f"{kind}_slope", f"Slope, {words}", slope, "0.000;-0.000;"))
    add_table(sheet, "factors", columns)
