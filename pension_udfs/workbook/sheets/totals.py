"""The sheet Total."""

from pension_udfs.cells.kinds import AMOUNT
from pension_udfs.standard.fund import RISK_NAMES, RISKS
from pension_udfs.standard.keys import TURN, total_key
from pension_udfs.workbook.layout.columns import Fixed, Working
from pension_udfs.workbook.layout.sheet import WORDS, Calc, Layout, Sheet, figure_name
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import MIX_NAMES, as_amount, fund_call, start
from pension_udfs.workbook.sheets.equilibrium import MIX_OF

BASES = {"actual": "", "strategic": "strategic", "equilibrium": "equilibrium", "vev": "vev"}
TITLES = (
    "Actual mix, actual assets",
    "Strategic mix, actual assets",
    "Actual mix, in equilibrium",
    "Strategic mix, in equilibrium",
)
_SOLVED = ("equilibrium", "vev")


def buffer(basis: str, risk: str) -> str:
    return figure_name(f"{BASES[basis]}.{risk}".lstrip("."))


def add_total(layout: Layout) -> None:
    sheet = start(layout, "Total", "Required capital (vereist eigen vermogen)", "base", "working", 6)
    sheet.heading("Input")
    sheet.field("add_on", "Add-on from a partial internal model", AMOUNT, "Added to the total (article 26).")
    sheet.gate = "ok_inputs"
    sheet.line("Add-on in use", Calc("N(in_add_on)", key="add_on"))

    def scaled(basis: str) -> Working:
        scale = figure_name(f"{basis}.scale")
        others = (f"[{MIX_OF[basis]}]*IF(INDEX(rest_grows,{row})=1,{scale},1)" for row in range(1, len(RISKS)))
        formulas = [f"{basis}_s1", *others]
        calcs = [Calc(formula, key=f"{basis}.{risk}") for risk, formula in zip(RISKS, formulas, strict=True)]
        return Working(basis, TITLES[list(BASES).index(basis)], calcs, gate="ok_inputs")

    partners = {
        "s1": "+rho12_vev*out_vev_s2+rho15_vev*out_vev_s5",
        "s2": "+rho12_vev*out_vev_s1+par_rho_s2_s5*out_vev_s5",
        "s5": "+rho15_vev*out_vev_s1+par_rho_s2_s5*out_vev_s2",
    }
    shares = [
        Calc(f"IF(root_vev>0,[vev]*([vev]{partners.get(risk, '')})/root_vev,0)", key=f"share.{risk}") for risk in RISKS
    ]
    columns: list[Fixed | Working] = [
        Fixed("risk", "Buffers", [RISK_NAMES[risk][0] for risk in RISKS]),
        *(
            Working(basis, title, [buffer(basis, risk) for risk in RISKS], gate="ok_inputs")
            for basis, title in zip(MIX_NAMES, TITLES, strict=False)
        ),
        scaled("equilibrium"),
        scaled("vev"),
        Working("share", "Euler share", shares, gate="ok_inputs"),
    ]
    add_table(sheet, "buffers", columns)
    layout.arguments["given"] = [(risk.upper(), "out_s6" if risk == "s6" else as_amount(risk)) for risk in RISKS[:-1]]
    layout.arguments["buffers"] = [(risk.capitalize(), buffer("actual", risk)) for risk in RISKS]
    _aggregation(sheet)


def _aggregation(sheet: Sheet) -> None:
    def each(label: str, formula: str, name: str, number_format: str = "#,##0.00") -> None:
        calcs = (
            Calc(
                formula.format(*(buffer(b, r) for r in ("s1", "s2", "s5"))).replace("@", b),
                f"{name}_{b}",
                number_format,
            )
            for b in BASES
        )
        sheet.line(label, *calcs)

    sheet.heading("The square-root formula", *TITLES)
    sheet.line("Binding rate scenario", *(Calc(f"scenario_{basis}", number_format=WORDS) for basis in BASES))
    each("Correlation of S1 and S2", 'IF(scenario_@="down",par_rho_s1_s2_down,par_rho_s1_s2_up)', "rho12", "0.00")
    each("Correlation of S1 and S5", 'IF(scenario_@="down",par_rho_s1_s5_down,par_rho_s1_s5_up)', "rho15", "0.00")
    each(
        "Square root", "SQRT(MAX(0,SUMSQ(buffers_@)+2*(rho12_@*{0}*{1}+rho15_@*{0}*{2}+par_rho_s2_s5*{1}*{2})))", "root"
    )
    sheet.line(
        "Diversification",
        *(Calc(f"root_{b}-SUM(buffers_{b})", key=f"{key}.diversification".lstrip(".")) for b, key in BASES.items()),
    )
    turns = (Calc(f"IF({basis}_exact,0,{basis}_funds-root_{basis})", key=f"{basis}.turn") for basis in _SOLVED)
    sheet.line(TURN, None, None, *turns)
    functions = {
        "actual": "SCR_PF(arg_buffers,arg_regime,scenario_actual)+out_add_on",
        "equilibrium": fund_call(sheet.layout, "SCR_VEV", figure="arg_key"),
        "vev": fund_call(sheet.layout, "SCR_VEV"),
    }
    totals = (
        Calc(
            f"root_{basis}+out_add_on" + f"+out_{basis}_turn" * (basis in _SOLVED),
            function=functions.get(basis),
            key=total_key(key),
            result=True,
        )
        for basis, key in BASES.items()
    )
    sheet.line("Total, with the add-on", *totals)
    scales = (Calc(f"start_scale+{b}_funds/out_assets", number_format="0.000000", key=f"{b}.scale") for b in _SOLVED)
    sheet.line("Scale of the assets", None, None, *scales)
    sheet.text("The last column is the legal requirement: there, own funds equal the total.")
