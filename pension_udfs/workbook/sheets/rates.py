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
    MIX_NAMES,
    MIXES,
    amounts_heading,
    bond_totals,
    fund_call,
    given_amount,
    own_amounts,
    own_or_held,
    risk_sheet,
    yes_or_no,
)
from pension_udfs.workbook.sheets.discounting import VALUE_TITLES, revaluation
from pension_udfs.workbook.sheets.shortcuts import add_shortcuts

BOND_ROWS = 6


def add_s1(layout: Layout) -> None:
    """S1 = max(0, the net loss if rates fall, the net loss if they rise)."""
    if layout.simple:
        function = fund_call(layout, "SCR_S1")
    else:
        function = fund_call(layout, "SCR_S1", bonds="IF(s1_own,arg_s1,arg_holdings)", total_assets="out_assets")
    workings = ("MAX(0,out_s1_down,out_s1_up)", "MAX(0,s1_strategic_down,s1_strategic_up)")
    # Without a curve the function has no result, so it keeps its gate.
    sheet = risk_sheet(layout, "s1", workings, function, columns=7, plain=False)
    sheet.line(
        "Binding scenario",
        Calc(_binding_scenario("out_s1_down", "out_s1_up"), "scenario_actual", WORDS),
        Calc(_binding_scenario("s1_strategic_down", "s1_strategic_up"), "scenario_strategic", WORDS),
        gate="ok_risks",
    )
    _inputs(sheet)
    sheet.heading("Workings")
    own_amounts(sheet, "s1", "bonds_value", "bonds_strategic")
    _readiness(sheet)
    bond_totals(sheet, "s1", "bonds")
    _warnings(sheet)
    _one_payment(sheet)
    _values(sheet)
    if not layout.simple:
        _values_of_flows(sheet)
    for mix in MIX_NAMES:
        _net_loss(sheet, mix)
    if not layout.simple:
        add_shortcuts(sheet)
    _factors(sheet)
    sheet.end_print()


def _binding_scenario(loss_down: str, loss_up: str) -> str:
    """The one with the larger loss, or the one stated with a given amount."""
    return f'IF(ISNUMBER(s1_as_amount),LOWER(in_s1_scenario),IF({loss_down}>={loss_up},"down","up"))'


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
    add_amounts_table(sheet, "s1", "bonds", BOND_COLUMNS, BOND_ROWS, _bond_workings(sheet.layout))
    given_amount(sheet, "s1")
    sheet.field(
        "s1_scenario", "Scenario behind the given amount", SCENARIO, "Sets the correlations when S1 is given.", "down"
    )


def _bond_workings(layout: Layout) -> list[Working]:
    """One euro of a bond counts as one payment of (1 + z)^t at its duration t, where z is the zero rate."""
    curve = "" if layout.simple else "asset_"
    ready = "COUNT([value])*flows_ready=1"
    columns = revaluation(ready, curve, "(1+[zero])^[t]", real=True, number_format=NUMBER)
    rates, amounts = columns[: len(VALUE_TITLES)], columns[len(VALUE_TITLES) :]
    return [
        zero_unless(ready, "t", "Years", "[duration]"),
        zero_unless(ready, "real", "Inflation-linked", 'IF([inflation_linked]="yes",1,0)', "0"),
        *rates,
        *(column._replace(title=f"{column.title}, for each euro") for column in amounts),
    ]


def _readiness(sheet: Sheet) -> None:
    """A hedge ratio needs only the curve and the liabilities. Without one, the assets must be revalued too."""
    layout = sheet.layout
    yes_or_no(sheet, "The liabilities have cash flows", "has_flows", "COUNT(liabilities_years)>0")
    has_liabilities = "OR(has_flows=1,COUNT(in_liability_duration,in_provisions)=2)"
    entered = f"AND(ok_base,ok_rates,COUNT(curve_years)>0,{has_liabilities})"
    yes_or_no(sheet, "Curve and liabilities are entered", "flows_ready", entered)
    yes_or_no(sheet, "Some assets are inflation-linked", "s1_linked", f"IF(flows_ready,{_linked(layout)},0)>0")

    has_durations = "TRUE" if layout.simple else "OR(s1_own=1,SUM(holdings_duration_gap)=0)"
    has_factors = "OR(s1_linked=0,COUNT(par_s1_real_down,par_s1_real_up)=2*ROWS(par_s1_real_up))"
    yes_or_no(sheet, "The assets can be revalued", "assets_ready", f"AND(flows_ready,{has_durations},{has_factors})")
    ready = "AND(N(out_provisions)>0,IF(ISNUMBER(in_rate_hedge),flows_ready,assets_ready))"
    yes_or_no(sheet, "S1 can be calculated", "s1_ready", ready)

    not_given = "AND(ok_base,ok_rates,COUNT(s1_as_amount)=0)"
    sheet.check(
        "Curve and liabilities are there",
        "flows_ready=0",
        "fill in Curve, and the provisions with their duration or else Liabilities; or give S1 as an amount",
        not_given,
        scope="risks",
    )
    sheet.check(
        "Real rate factors are known",
        "s1_ready<flows_ready",
        "this regime has no published real rate factors; enter them on Parameters",
        not_given,
        scope="risks",
    )


def _linked(layout: Layout) -> str:
    """Above 0 if any asset is inflation-linked. Flows are squared, so that their signs cannot cancel."""
    own = "SUMPRODUCT(bonds_real,bonds_value)+SUMPRODUCT(bonds_real,bonds_policy)"
    if layout.simple:
        return own
    bonds = own_or_held(layout, "s1", own, "SUMPRODUCT(holdings_real,holdings_amount)")
    return f"{bonds}+SUMPRODUCT(assetflows_real,assetflows_payment,assetflows_payment)"


def _one_payment(sheet: Sheet) -> None:
    """Without cash flows, the liabilities are one payment of provisions x (1 + z)^t at their duration t."""
    applies = "AND(flows_ready,has_flows=0)"
    columns: list[Column] = [
        Fixed("label", "Without cash flows", ["The provisions as one payment at their duration"]),
        zero_unless(applies, "t", "Years", "in_liability_duration"),
        *revaluation(applies, "", "in_provisions*(1+[zero])^[t]"),
    ]
    add_table(sheet, "lump", columns)


def _value_line(sheet: Sheet, label: str, name: str, formula: str, gate: str = "assets_ready") -> None:
    """A value today and in both scenarios, named s1_<name>_<rate>: {rate} is zero, down and up in turn."""
    values = [Calc(formula.format(rate=rate), f"s1_{name}_{rate}") for rate in VALUE_TITLES]
    sheet.line(label, *values, gate=gate)


def _values(sheet: Sheet) -> None:
    layout = sheet.layout
    sheet.heading("Values", "Today", "Rates fall", "Rates rise")
    _value_line(sheet, "Liabilities", "liabilities", "SUM(liabilities_value_{rate})+lump_value_{rate}", "flows_ready")
    actual = own_or_held(layout, "s1", "SUMPRODUCT(bonds_value,bonds_value_{rate})", "SUM(holdings_value_{rate})")
    _value_line(sheet, "Bonds by duration", "bonds", actual)
    strategic = own_or_held(
        layout, "s1", "SUMPRODUCT(bonds_policy,bonds_value_{rate})", "SUMPRODUCT(holdings_factor,holdings_value_{rate})"
    )
    _value_line(sheet, "Bonds by duration, strategic", "strategic_bonds", strategic)


def _values_of_flows(sheet: Sheet) -> None:
    _value_line(sheet, "Bonds by cash flows", "owned", "SUMPRODUCT(assetflows_owned,assetflows_value_{rate})")
    strategic = "SUMPRODUCT(assetflows_factor,assetflows_value_{rate})"
    _value_line(sheet, "Bonds by cash flows, strategic", "strategic_owned", strategic)
    unowned = "SUM(swapflows_value_{rate},assetflows_value_{rate})-s1_owned_{rate}"
    _value_line(sheet, "Swaps, and flows that no bond owns", "swaps", unowned)
    # A holding owns flows if they name it, or if it is free to take unnamed ones and its class takes some.
    class_takes = "+".join(f'(holdings_kind="{name}")*(COUNTIF(assetflows_taken,"{name}")>0)' for name in BONDS)
    owners = f"SUMPRODUCT(holdings_amount*((holdings_named>0)+holdings_free*({class_takes})))"
    sheet.line("Market value of the bonds by cash flows", Calc(owners, "s1_owners"), gate="ok_base")


def _loss_line(sheet: Sheet, label: str, formula: str, name: str = "", key: str = "") -> None:
    """An amount in both scenarios: {scenario} is down and up in turn, in the formula, the name and the key."""
    amounts = [
        Calc(formula.format(scenario=scenario), name.format(scenario=scenario), key=key.format(scenario=scenario))
        for scenario in SCENARIOS
    ]
    sheet.line(label, None, *amounts, gate="s1_ready")


def _change(name: str) -> str:
    """For `_loss_line`: a value in the scenario, less today's."""
    return f"s1_{name}_{{scenario}}-s1_{name}_zero"


def _net_loss(sheet: Sheet, mix: str) -> None:
    """Net loss = the loss that stays as the assets are scaled - the gain that grows with them."""
    sheet.heading(f"Net loss, {mix} mix", "", "Rates fall", "Rates rise")
    if mix == "actual":
        _loss_line(sheet, "Change in liabilities", _change("liabilities"), key="s1.liabilities_{scenario}")
        _hedged_shares(sheet, mix, "N(in_rate_hedge)")
        _loss_and_gain(sheet, mix, has_ratio="COUNT(in_rate_hedge)>0")
        assets = "out_s1_liabilities_{scenario}-s1_fixed_{scenario}+s1_held_{scenario}"
        _loss_line(sheet, "Change in assets", assets, key="s1.assets_{scenario}")
        _loss_line(sheet, "Net loss", "s1_fixed_{scenario}-s1_held_{scenario}", key="s1.{scenario}")
    else:
        _hedged_shares(sheet, mix, either("in_strategic_rate_hedge", "N(in_rate_hedge)"))
        _loss_and_gain(sheet, mix, has_ratio="COUNT(in_strategic_rate_hedge,in_rate_hedge)>0")
        net = "s1_strategic_fixed_{scenario}-s1_strategic_held_{scenario}"
        _loss_line(sheet, "Net loss", net, "s1_strategic_{scenario}")


def _hedged_shares(sheet: Sheet, mix: str, ratio: str) -> None:
    """A ratio h hedges the share h of the liabilities' change; or h x assets / provisions, if of the funding ratio."""
    of_liabilities = f'in_hedge_basis="{HEDGE_BASES[0]}"'
    fixed = Calc(f"IF({of_liabilities},{ratio},0)", f"s1_{mix}_hedge", PERCENT)
    sheet.line("Share hedged by a ratio of the liabilities", fixed, gate="s1_ready")
    growing = Calc(f"IF({of_liabilities},0,{ratio}*out_assets/out_provisions)", f"s1_{mix}_ratio_hedge", PERCENT)
    sheet.line("By a ratio of the funding ratio: times that ratio", growing, gate="s1_ready")


def _loss_and_gain(sheet: Sheet, mix: str, has_ratio: str) -> None:
    """With dL the change in the liabilities:

    loss = (1 - the fixed share) x dL - the swaps' change, which a hedge ratio replaces
    gain = the growing share x dL with a hedge ratio, or else the bonds' change
    """
    prefix = "" if mix == "actual" else "strategic_"
    liabilities = "out_s1_liabilities_{scenario}"
    loss = f"(1-s1_{mix}_hedge)*{liabilities}"
    bonds = _change(f"{prefix}bonds")
    if not sheet.layout.simple:
        loss += f"-IF({has_ratio},0,{_change('swaps')})"
        bonds += "+" + _change(f"{prefix}owned")
    gain = f"IF({has_ratio},s1_{mix}_ratio_hedge*{liabilities},{bonds})"
    _loss_line(sheet, "Loss after the hedges that keep their size", loss, f"s1_{prefix}fixed_{{scenario}}")
    _loss_line(sheet, "Gain that grows with the assets", gain, f"s1_{prefix}held_{{scenario}}")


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
