"""The law's equilibrium, solved exactly: the sheet Equilibrium, or the lower half of the simple workbook's Total.

With own funds x above the add-on, every buffer is start + x * slope. So x = sqrt(q0 + 2 q1 x + q2 x^2), which is a
quadratic equation for each rate scenario, with S1 above 0 or at 0. Python finds the same point by a root search.
"""

from pension_udfs.regimes import SCENARIOS
from pension_udfs.standard.capital import NO_EQUILIBRIUM
from pension_udfs.standard.fund import RISK_NAMES, RISKS
from pension_udfs.standard.warnings import NO_FIXED_POINT
from pension_udfs.workbook.layout.columns import Column, Fixed, Working
from pension_udfs.workbook.layout.sheet import MONEY, WHOLE, WORDS, Calc, Layout, Sheet, figure_name
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import join, start

MIX_OF = {"vev": "strategic", "equilibrium": "actual"}
FIXED_RISKS = ("s6", "s7", "s8", "s9")
_SHORT = {"vev": "v", "equilibrium": "e"}
_CASES = {
    "down": "Rates fall",
    "up": "Rates rise",
    "down_nil": "Rates fall, S1 is 0",
    "up_nil": "Rates rise, S1 is 0",
}
_SLOPE, _LARGE = "0.000000", "0.000000E+00"


def add_equilibrium(layout: Layout) -> None:
    title = "The law's equilibrium (evenwichtssituatie)"
    if layout.simple:
        sheet = layout.sheets["Total"]
        sheet.advance()
        sheet.text(title, "subtitle")
    else:
        sheet = start(layout, "Equilibrium", title, "inputs", "working", 6)
    sheet.gate = "ok_risks"
    sheet.text(
        "The law scales the assets until own funds equal the formula's result. Provisions, swaps, a hedge of the"
        " liabilities, S6 and given amounts stay as they are. With own funds x, each buffer is its start + x times its"
        " slope, so x = sqrt(q0 + 2 q1 x + q2 x^2). That is solved exactly for each rate scenario; the least x counts."
    )
    sheet.line(
        "Scale of the assets at the start: own funds of nil",
        Calc("(out_provisions+N(in_add_on))/out_assets", "start_scale", _SLOPE),
    )
    _buffers(sheet)
    for basis, mix in MIX_OF.items():
        _cases(sheet, basis, mix)
        _turn(sheet, basis, mix)
        _outcome(sheet, basis, mix)
    sheet.gate = ""


def _buffers(sheet: Sheet) -> None:
    risks = RISKS[1:]
    grows = ["0" if r in FIXED_RISKS else "1" if r == "property" else f"1-COUNT(in_{r}_given)" for r in risks]
    columns: list[Column] = [
        Fixed("risk", "Buffers other than S1", [RISK_NAMES[risk][0] for risk in risks]),
        Working("grows", "Moves with the assets", grows, WHOLE),
    ]
    for basis, mix in MIX_OF.items():
        short, title = _SHORT[basis], f"{mix.capitalize()} mix"
        buffers = [figure_name(f"strategic.{risk}" if mix == "strategic" else risk) for risk in risks]
        named = [risk in ("s2", "s5") for risk in risks]
        for column, factor, shown in (
            ("start", "IF([grows]=1,start_scale,1)", MONEY),
            ("slope", "[grows]/out_assets", _SLOPE),
        ):
            calcs = [
                Calc(f"{buffer}*{factor}", f"{short}_{risk}_{column}" * has_name, shown)
                for risk, buffer, has_name in zip(risks, buffers, named, strict=True)
            ]
            columns.append(Working(f"{short}_{column}", f"{title}: {column}", calcs, gate="ok_risks"))
    add_table(sheet, "rest", columns)


def _cases(sheet: Sheet, basis: str, mix: str) -> None:
    short, losses = _SHORT[basis], "s1_" if mix == "actual" else "s1_strategic_"

    def line(label: str, name: str, formula: str, shown: str = MONEY, if_nil: str = "") -> None:
        """In the formula, ~ starts a name of this mix, # ends one of this case, and @ is the scenario."""
        calcs = []
        for case in _CASES:
            text = if_nil if if_nil and case.endswith("nil") else formula
            text = text.replace("~", f"{short}_").replace("#", f"_{case}").replace("@", case.removesuffix("_nil"))
            calcs.append(Calc(text, f"{short}_{name}_{case}", shown))
        sheet.line(label, *calcs)

    def form(a: str, b: str) -> str:
        """The square-root formula's sum over all pairs of risks, with one side from `a` and one from `b`."""
        s2_s5 = f"par_rho_s2_s5*(~s2_{a}*~s5_{b}+~s5_{a}*~s2_{b})"
        return f"SUMPRODUCT(rest_~{a},rest_~{b})+{s2_s5}+~{a}#*(~{b}#+~with_{b}#)+~{b}#*~with_{a}#"

    given = "IF(ISNUMBER(s1_as_amount),{},{})".format
    sheet.heading(f"{mix.capitalize()} mix", *_CASES.values())
    line("S1 at the start", "start", given("s1_as_amount", f"{losses}fixed_@-start_scale*{losses}held_@"), if_nil="0")
    line("Its slope", "slope", given("0", f"-{losses}held_@/out_assets"), _SLOPE, if_nil="0")
    for column, shown in (("start", MONEY), ("slope", _SLOPE)):
        partners = f"par_rho_s1_s2_@*~s2_{column}+par_rho_s1_s5_@*~s5_{column}"
        line(f"S2 and S5 times their correlation with S1: {column}", f"with_{column}", partners, shown)
    line("q0: starts with starts", "q0", form("start", "start"), _LARGE)
    line("q1: starts with slopes", "q1", form("start", "slope"), _LARGE)
    line("q2: slopes with slopes", "q2", form("slope", "slope"), _SLOPE)
    line("D = q1^2 + (1 - q2) q0", "d", "~q1#^2+(1-~q2#)*~q0#", _LARGE)
    line("x = q0 / (sqrt(D) - q1)", "x", 'IF(~q0#<=0,0,IF(~d#<0,"",IF(SQRT(~d#)>~q1#,~q0#/(SQRT(~d#)-~q1#),"")))')
    line("The scenario's loss at x", "loss", 'IF(ISNUMBER(~x#),~start_@+~x#*~slope_@,"")')
    binds = 'IF(~lead+~x#*~lead_slope>=0,"down","up")="@"'
    slack = "tolerance/1000*out_provisions"
    holds = f'IF(ISNUMBER(~x#),IF(AND({binds},{{}}),~x#,""),"")'.format
    line(
        "x, if that scenario binds there and S1 is as assumed",
        "valid",
        holds(f"~loss#>=-{slack}"),
        if_nil=holds(f"~loss#<={slack}"),
    )
    join(sheet.layout, f"{short}_solutions", f"{short}_valid_down", f"{short}_valid_up_nil")


def _turn(sheet: Sheet, basis: str, mix: str) -> None:
    """The correlations change with the scenario, so the formula can jump past own funds where that turns."""
    short = _SHORT[basis]

    def calc(formula: str, name: str, shown: str = MONEY) -> Calc:
        return Calc(formula.replace("~", f"{short}_"), f"{short}_{name}", shown)

    def total(case: str) -> str:
        return f"~q0_{case}+2*~q1_{case}*~turn+~q2_{case}*~turn^2"

    lead = 'IF(ISNUMBER(s1_as_amount),IF(in_s1_scenario="down",1,-1),~start_down-~start_up)'
    sheet.text("Where the binding scenario turns", "strong")
    sheet.line(
        "Loss if rates fall less if they rise: start and slope",
        calc(lead, "lead"),
        calc("~slope_down-~slope_up", "lead_slope", _SLOPE),
    )
    sheet.line("x at which the scenario turns", calc('IF(~lead*~lead_slope<0,-~lead/~lead_slope,"")', "turn"))
    totals = (
        f'IF(ISNUMBER(~turn),SQRT(MAX(0,IF(~start_down+~turn*~slope_down>0,{total(s)},{total(f"{s}_nil")}))),"")'
        for s in SCENARIOS
    )
    sheet.line("The formula there", *(calc(t, f"turned_{s}") for t, s in zip(totals, SCENARIOS, strict=True)))
    covers = 'IF(ISNUMBER(~turn),IF(~turn>=MIN(~turned_down,~turned_up),~turn,""),"")'
    sheet.line("That x, if it covers the formula on one side", calc(covers, "covering"))


def _outcome(sheet: Sheet, basis: str, mix: str) -> None:
    short = _SHORT[basis]
    solutions, covering, funds = f"{short}_solutions", f"{short}_covering", f"{basis}_funds"
    least = f'IF(COUNT({solutions},{covering})>0,MIN({solutions},{covering}),"")'
    sheet.text(f"Outcome for the {mix} mix", "strong")
    sheet.line("Own funds in equilibrium, without the add-on", Calc(least, funds, result=True))
    gate = f"ISNUMBER({funds})"
    exact = f"IF(COUNT({solutions})>0,MIN({solutions})={funds},FALSE)"
    sheet.line("They equal the formula (1 is yes)", Calc(f"IF({exact},1,0)", f"{basis}_exact", WHOLE), gate=gate)
    falls = f"IF({basis}_exact,{short}_lead+{funds}*{short}_lead_slope>=0,{short}_turned_down<={short}_turned_up)"
    sheet.line("Binding scenario", Calc(f'IF({falls},"down","up")', f"scenario_{basis}", WORDS), gate=gate)
    losses = ",".join(f"{short}_start_{s}+{funds}*{short}_slope_{s}" for s in SCENARIOS)
    sheet.line("S1", Calc(f"MAX(0,{losses})", f"{basis}_s1"), gate=gate)
    message = f"{NO_EQUILIBRIUM}, in the {mix} mix; check the hedges and the leverage"
    sheet.check(f"There is an equilibrium, {mix} mix", f"NOT({gate})", message, "ok_risks", scope="inputs")
    sheet.check(
        f"Own funds cover the formula on Total, {mix} mix",
        f"ABS(root_{basis}+out_{basis}_turn-{funds})>tolerance*out_provisions",
        "the square-root formula does not give the own funds in equilibrium",
        "ok_inputs",
        scope="results",
    )
    sheet.warn(f"The equilibrium is exact, {mix} mix", f"{basis}_exact=0", f"the {mix} mix {NO_FIXED_POINT}")
