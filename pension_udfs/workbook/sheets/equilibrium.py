"""The law's equilibrium, solved exactly: the sheet Equilibrium, or the lower half of the simple workbook's Total.

With own funds x above the add-on, every buffer is start + x * slope. So x = sqrt(q0 + 2 q1 x + q2 x^2), which is a
quadratic equation for each rate scenario, with S1 above 0 or at 0. Python finds the same point by a root search.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from pension_udfs.regimes import SCENARIOS
from pension_udfs.standard.capital import NO_EQUILIBRIUM
from pension_udfs.standard.fund import RISK_NAMES, RISKS
from pension_udfs.standard.warnings import NO_FIXED_POINT
from pension_udfs.workbook.layout.columns import Column, Fixed, Working
from pension_udfs.workbook.layout.sheet import MONEY, WHOLE, WORDS, Calc, Layout, Sheet, figure_name
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import join, start, yes_or_no

MIX_OF = {"vev": "strategic", "equilibrium": "actual"}
FIXED_RISKS = ("s6", "s7", "s8", "s9")
_SHORT = {"vev": "v", "equilibrium": "e"}
_TITLES = ("Rates fall", "Rates rise", "Rates fall, S1 is 0", "Rates rise, S1 is 0")
_SLOPE, _LARGE = "0.000000", "0.000000E+00"


class _Case(NamedTuple):
    """One quadratic equation: for a mix, if this scenario binds and S1 is either its loss or 0."""

    basis: str
    scenario: str
    nil: bool = False

    @property
    def short(self) -> str:
        return _SHORT[self.basis]

    def cell(self, name: str) -> str:
        """Such as v_q0_down, or v_q0_down_nil."""
        suffix = "_nil" if self.nil else ""
        return f"{self.short}_{name}_{self.scenario}{suffix}"

    def cells(self, *names: str) -> list[str]:
        return [self.cell(name) for name in names]

    def on_s1(self, name: str) -> str:
        """The cell on the sheet S1 for this mix and scenario."""
        prefix = "s1" if MIX_OF[self.basis] == "actual" else "s1_strategic"
        return f"{prefix}_{name}_{self.scenario}"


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
        _turn(sheet, basis)
        _outcome(sheet, basis, mix)
        _checks(sheet, basis, mix)
    sheet.gate = ""


def _buffers(sheet: Sheet) -> None:
    """A buffer B that moves with the assets starts at B x their scale, with slope B / assets. Any other stays B."""
    risks = RISKS[1:]
    columns: list[Column] = [
        Fixed("risk", "Buffers other than S1", [RISK_NAMES[risk][0] for risk in risks]),
        Working("grows", "Moves with the assets", [_grows(risk) for risk in risks], WHOLE),
    ]
    for basis in MIX_OF:
        columns.append(_buffers_times(basis, "start", "IF([grows]=1,start_scale,1)", MONEY))
        columns.append(_buffers_times(basis, "slope", "[grows]/out_assets", _SLOPE))
    add_table(sheet, "rest", columns)


def _grows(risk: str) -> str:
    if risk in FIXED_RISKS:
        return "0"
    return "1" if risk == "property" else f"1-COUNT(in_{risk}_given)"


def _buffers_times(basis: str, part: str, factor: str, number_format: str) -> Working:
    """The column of starts or of slopes. S2's and S5's have names, for the terms with their correlations."""
    short, mix = _SHORT[basis], MIX_OF[basis]
    calcs = []
    for risk in RISKS[1:]:
        buffer = figure_name(f"strategic.{risk}" if mix == "strategic" else risk)
        name = f"{short}_{risk}_{part}" if risk in ("s2", "s5") else ""
        calcs.append(Calc(f"{buffer}*{factor}", name, number_format))
    return Working(f"{short}_{part}", f"{mix.capitalize()} mix: {part}", calcs, gate="ok_risks")


def _cases(sheet: Sheet, basis: str, mix: str) -> None:
    cases = [_Case(basis, scenario, nil) for nil in (False, True) for scenario in SCENARIOS]

    def line(label: str, name: str, formula: Callable[[_Case], str], number_format: str = MONEY) -> None:
        sheet.line(label, *(Calc(formula(case), case.cell(name), number_format) for case in cases))

    sheet.heading(f"{mix.capitalize()} mix", *_TITLES)
    line("S1 at the start", "start", _s1_start)
    line("Its slope", "slope", _s1_slope, _SLOPE)
    line("S2 and S5 times their correlation with S1: start", "with_start", partial(_partners, "start"))
    line("S2 and S5 times their correlation with S1: slope", "with_slope", partial(_partners, "slope"), _SLOPE)
    line("q0: starts with starts", "q0", partial(_over_pairs, "start", "start"), _LARGE)
    line("q1: starts with slopes", "q1", partial(_over_pairs, "start", "slope"), _LARGE)
    line("q2: slopes with slopes", "q2", partial(_over_pairs, "slope", "slope"), _SLOPE)
    line("D = q1^2 + (1 - q2) q0", "d", _discriminant, _LARGE)
    line("x = q0 / (sqrt(D) - q1)", "x", _least_root)
    line("The scenario's loss at x", "loss", _loss_at_root)
    line("x, if that scenario binds there and S1 is as assumed", "valid", _valid_root)
    join(sheet.layout, f"{_SHORT[basis]}_solutions", cases[0].cell("valid"), cases[-1].cell("valid"))


def _s1_start(case: _Case) -> str:
    """The loss that keeps its size - the assets' scale x the gain that grows with them; or the given amount."""
    if case.nil:
        return "0"
    return f"IF(ISNUMBER(s1_as_amount),s1_as_amount,{case.on_s1('fixed')}-start_scale*{case.on_s1('held')})"


def _s1_slope(case: _Case) -> str:
    """A unit of own funds adds 1 / assets to the scale, and so takes gain / assets off the loss."""
    if case.nil:
        return "0"
    return f"IF(ISNUMBER(s1_as_amount),0,-{case.on_s1('held')}/out_assets)"


def _partners(part: str, case: _Case) -> str:
    """rho12 S2 + rho15 S5, of the starts or of the slopes."""
    s2, s5 = f"{case.short}_s2_{part}", f"{case.short}_s5_{part}"
    return f"par_rho_s1_s2_{case.scenario}*{s2}+par_rho_s1_s5_{case.scenario}*{s5}"


def _over_pairs(a: str, b: str, case: _Case) -> str:
    """The sum over all risks i and j of rho_ij a_i b_j, where a and b are each the starts or the slopes."""
    short = case.short
    s1_a, s1_b, partners_a, partners_b = case.cells(a, b, f"with_{a}", f"with_{b}")
    others_with_themselves = f"SUMPRODUCT(rest_{short}_{a},rest_{short}_{b})"
    s2_with_s5 = f"par_rho_s2_s5*({short}_s2_{a}*{short}_s5_{b}+{short}_s5_{a}*{short}_s2_{b})"
    with_s1 = f"{s1_a}*({s1_b}+{partners_b})+{s1_b}*{partners_a}"
    return f"{others_with_themselves}+{s2_with_s5}+{with_s1}"


def _discriminant(case: _Case) -> str:
    """Of (1 - q2) x^2 - 2 q1 x - q0 = 0, divided by 4."""
    q0, q1, q2 = case.cells("q0", "q1", "q2")
    return f"{q1}^2+(1-{q2})*{q0}"


def _least_root(case: _Case) -> str:
    """x = q0 / (sqrt(D) - q1), a form that holds at q2 = 1 too. Empty if no root is 0 or more."""
    q0, q1, d = case.cells("q0", "q1", "d")
    return f'IF({q0}<=0,0,IF({d}<0,"",IF(SQRT({d})>{q1},{q0}/(SQRT({d})-{q1}),"")))'


def _loss_at_root(case: _Case) -> str:
    """The scenario's start + x times its slope, even where the case takes S1 as 0."""
    x = case.cell("x")
    loss_start, loss_slope = case._replace(nil=False).cells("start", "slope")
    return f'IF(ISNUMBER({x}),{loss_start}+{x}*{loss_slope},"")'


def _valid_root(case: _Case) -> str:
    """A root counts if the case's scenario binds there, and its loss has the sign that the case assumes."""
    x, loss = case.cells("x", "loss")
    binds = f'IF({case.short}_lead+{x}*{case.short}_lead_slope>=0,"down","up")="{case.scenario}"'
    slack = "tolerance/1000*out_provisions"
    as_assumed = f"{loss}<={slack}" if case.nil else f"{loss}>=-{slack}"
    return f'IF(ISNUMBER({x}),IF(AND({binds},{as_assumed}),{x},""),"")'


def _turn(sheet: Sheet, basis: str) -> None:
    """The correlations change with the scenario, so the formula can jump past own funds where that turns.

    The loss if rates fall leads the other by lead + x times its slope, which is 0 at x = -lead / slope.
    """
    short, down, up = _SHORT[basis], _Case(basis, "down"), _Case(basis, "up")
    lead, lead_slope, turn = f"{short}_lead", f"{short}_lead_slope", f"{short}_turn"
    as_stated = 'IF(in_s1_scenario="down",1,-1)'
    sheet.text("Where the binding scenario turns", "strong")
    sheet.line(
        "Loss if rates fall less if they rise: start and slope",
        Calc(f"IF(ISNUMBER(s1_as_amount),{as_stated},{down.cell('start')}-{up.cell('start')})", lead),
        Calc(f"{down.cell('slope')}-{up.cell('slope')}", lead_slope, _SLOPE),
    )
    sheet.line("x at which the scenario turns", Calc(f'IF({lead}*{lead_slope}<0,-{lead}/{lead_slope},"")', turn))
    sheet.line("The formula there", *(Calc(_formula_at(turn, case), case.cell("turned")) for case in (down, up)))
    covers = f"{turn}>=MIN({down.cell('turned')},{up.cell('turned')})"
    covering = Calc(f'IF(ISNUMBER({turn}),IF({covers},{turn},""),"")', f"{short}_covering")
    sheet.line("That x, if it covers the formula on one side", covering)


def _formula_at(turn: str, case: _Case) -> str:
    """sqrt(q0 + 2 q1 x + q2 x^2) at the turn, with S1 as 0 unless it is a loss."""

    def square(of: _Case) -> str:
        q0, q1, q2 = of.cells("q0", "q1", "q2")
        return f"{q0}+2*{q1}*{turn}+{q2}*{turn}^2"

    # At the turn both scenarios have the same loss.
    loss = f"{case.short}_start_down+{turn}*{case.short}_slope_down"
    return f'IF(ISNUMBER({turn}),SQRT(MAX(0,IF({loss}>0,{square(case)},{square(case._replace(nil=True))}))),"")'


def _outcome(sheet: Sheet, basis: str, mix: str) -> None:
    """Own funds are the least of the valid roots and a turn that covers the formula."""
    short = _SHORT[basis]
    solutions, covering, funds = f"{short}_solutions", f"{short}_covering", f"{basis}_funds"
    least = f'IF(COUNT({solutions},{covering})>0,MIN({solutions},{covering}),"")'
    sheet.text(f"Outcome for the {mix} mix", "strong")
    sheet.line("Own funds in equilibrium, without the add-on", Calc(least, funds, result=True))
    gate = f"ISNUMBER({funds})"
    exact = f"IF(COUNT({solutions})>0,MIN({solutions})={funds},FALSE)"
    yes_or_no(sheet, "They equal the formula", f"{basis}_exact", exact, gate=gate)
    # At a root the larger loss binds; at a turn, the side on which the formula is lower.
    falls = f"IF({basis}_exact,{short}_lead+{funds}*{short}_lead_slope>=0,{short}_turned_down<={short}_turned_up)"
    sheet.line("Binding scenario", Calc(f'IF({falls},"down","up")', f"scenario_{basis}", WORDS), gate=gate)
    losses = ",".join(f"{short}_start_{scenario}+{funds}*{short}_slope_{scenario}" for scenario in SCENARIOS)
    sheet.line("S1", Calc(f"MAX(0,{losses})", f"{basis}_s1"), gate=gate)


def _checks(sheet: Sheet, basis: str, mix: str) -> None:
    funds = f"{basis}_funds"
    message = f"{NO_EQUILIBRIUM}, in the {mix} mix; check the hedges and the leverage"
    sheet.check(f"There is an equilibrium, {mix} mix", f"NOT(ISNUMBER({funds}))", message, "ok_risks", scope="inputs")
    sheet.check(
        f"Own funds cover the formula on Total, {mix} mix",
        f"ABS(root_{basis}+out_{basis}_turn-{funds})>tolerance*out_provisions",
        "the square-root formula does not give the own funds in equilibrium",
        "ok_inputs",
        scope="results",
    )
    sheet.warn(f"The equilibrium is exact, {mix} mix", f"{basis}_exact=0", f"the {mix} mix {NO_FIXED_POINT}")
