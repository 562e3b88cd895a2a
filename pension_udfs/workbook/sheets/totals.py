"""The sheet Total."""

from pension_udfs.cells.kinds import AMOUNT
from pension_udfs.standard.fund import RISK_NAMES, RISKS
from pension_udfs.standard.keys import TURN, total_key
from pension_udfs.workbook.layout.columns import Column, Fixed, Working
from pension_udfs.workbook.layout.sheet import WORDS, Calc, Layout, Sheet, figure_name
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import MIX_NAMES, as_amount, fund_call, start
from pension_udfs.workbook.sheets.equilibrium import MIX_OF

BASES = {"actual": "", "strategic": "strategic", "equilibrium": "equilibrium", "vev": "vev"}
TITLES = {
    "actual": "Actual mix, actual assets",
    "strategic": "Strategic mix, actual assets",
    "equilibrium": "Actual mix, in equilibrium",
    "vev": "Strategic mix, in equilibrium",
}
_SOLVED = ("equilibrium", "vev")
_GATE = "ok_inputs"


def _key(basis: str, figure: str) -> str:
    prefix = BASES[basis]
    return f"{prefix}.{figure}" if prefix else figure


def buffer(basis: str, risk: str) -> str:
    return figure_name(_key(basis, risk))


def add_total(layout: Layout) -> None:
    sheet = start(layout, "Total", "Required capital (vereist eigen vermogen)", "base", "working", 6)
    sheet.heading("Input")
    sheet.field("add_on", "Add-on from a partial internal model", AMOUNT, "Added to the total (article 26).")
    sheet.gate = _GATE
    sheet.line("Add-on in use", Calc("N(in_add_on)", key="add_on"))
    columns: list[Column] = [
        Fixed("risk", "Buffers", [RISK_NAMES[risk][0] for risk in RISKS]),
        *(_on_actual_assets(mix) for mix in MIX_NAMES),
        *(_in_equilibrium(basis) for basis in _SOLVED),
        _euler_shares(),
    ]
    add_table(sheet, "buffers", columns)
    layout.arguments["given"] = [(risk.upper(), "out_s6" if risk == "s6" else as_amount(risk)) for risk in RISKS[:-1]]
    layout.arguments["buffers"] = [(risk.capitalize(), buffer("actual", risk)) for risk in RISKS]
    _square_root(sheet)
    _totals(sheet)


def _on_actual_assets(mix: str) -> Working:
    return Working(mix, TITLES[mix], [buffer(mix, risk) for risk in RISKS], gate=_GATE)


def _in_equilibrium(basis: str) -> Working:
    """S1 is as the equilibrium found it. Another buffer is today's, times the assets' scale if it moves with them."""
    today, scale = f"[{MIX_OF[basis]}]", figure_name(f"{basis}.scale")
    buffers = [Calc(f"{basis}_s1", key=f"{basis}.s1")]
    for row, risk in enumerate(RISKS[1:], 1):
        buffers.append(Calc(f"{today}*IF(INDEX(rest_grows,{row})=1,{scale},1)", key=f"{basis}.{risk}"))
    return Working(basis, TITLES[basis], buffers, gate=_GATE)


def _euler_shares() -> Working:
    """The share of risk i = S_i x (S_i + the sum over the other risks j of rho_ij S_j) / the square root."""
    partners = {
        "s1": "+rho12_vev*out_vev_s2+rho15_vev*out_vev_s5",
        "s2": "+rho12_vev*out_vev_s1+par_rho_s2_s5*out_vev_s5",
        "s5": "+rho15_vev*out_vev_s1+par_rho_s2_s5*out_vev_s2",
    }
    shares = [
        Calc(f"IF(root_vev>0,[vev]*([vev]{partners.get(risk, '')})/root_vev,0)", key=f"share.{risk}") for risk in RISKS
    ]
    return Working("share", "Euler share", shares, gate=_GATE)


def _square_root(sheet: Sheet) -> None:
    sheet.heading("The square-root formula", *TITLES.values())
    sheet.line("Binding rate scenario", *(Calc(f"scenario_{basis}", number_format=WORDS) for basis in BASES))
    sheet.line("Correlation of S1 and S2", *(_correlation(basis, "s2", "rho12") for basis in BASES))
    sheet.line("Correlation of S1 and S5", *(_correlation(basis, "s5", "rho15") for basis in BASES))
    sheet.line("Square root", *(_root(basis) for basis in BASES))
    gains = [Calc(f"root_{basis}-SUM(buffers_{basis})", key=_key(basis, "diversification")) for basis in BASES]
    sheet.line("Diversification", *gains)


def _correlation(basis: str, risk: str, name: str) -> Calc:
    """That of S1 and this risk, in the binding scenario."""
    return Calc(f'IF(scenario_{basis}="down",par_rho_s1_{risk}_down,par_rho_s1_{risk}_up)', f"{name}_{basis}", "0.00")


def _root(basis: str) -> Calc:
    """sqrt(the sum of the squared buffers + 2 (rho12 S1 S2 + rho15 S1 S5 + rho25 S2 S5))."""
    s1, s2, s5 = buffer(basis, "s1"), buffer(basis, "s2"), buffer(basis, "s5")
    pairs = f"rho12_{basis}*{s1}*{s2}+rho15_{basis}*{s1}*{s5}+par_rho_s2_s5*{s2}*{s5}"
    return Calc(f"SQRT(MAX(0,SUMSQ(buffers_{basis})+2*({pairs})))", f"root_{basis}")


def _totals(sheet: Sheet) -> None:
    """Total = the square root + the add-on + in equilibrium, what own funds exceed the root by at a turn."""
    turns = [Calc(f"IF({basis}_exact,0,{basis}_funds-root_{basis})", key=f"{basis}.turn") for basis in _SOLVED]
    sheet.line(TURN, None, None, *turns)
    functions = {
        "actual": "SCR_PF(arg_buffers,arg_regime,scenario_actual)+out_add_on",
        "equilibrium": fund_call(sheet.layout, "SCR_VEV", figure="arg_key"),
        "vev": fund_call(sheet.layout, "SCR_VEV"),
    }
    totals = []
    for basis, prefix in BASES.items():
        total = f"root_{basis}+out_add_on"
        if basis in _SOLVED:
            total += f"+out_{basis}_turn"
        totals.append(Calc(total, function=functions.get(basis), key=total_key(prefix), result=True))
    sheet.line("Total, with the add-on", *totals)
    scales = [
        Calc(f"start_scale+{basis}_funds/out_assets", number_format="0.000000", key=f"{basis}.scale")
        for basis in _SOLVED
    ]
    sheet.line("Scale of the assets", None, None, *scales)
    sheet.text("The last column is the legal requirement: there, own funds equal the total.")
