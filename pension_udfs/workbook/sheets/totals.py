"""The sheets Total and Equilibrium."""

from pension_udfs.inputs.kinds import AMOUNT
from pension_udfs.standard.capital import RUNAWAY_SCALE
from pension_udfs.standard.fund import RISK_NAMES, RISKS
from pension_udfs.standard.keys import total_key
from pension_udfs.workbook.layout import WHOLE, WORDS, Calc, Layout, Sheet, either, figure_name
from pension_udfs.workbook.sheets.common import FUND_END, FUND_START, start
from pension_udfs.workbook.tables import Fixed, Working, add_table

# LibreOffice takes a chain of more than 400 formulas for a circular reference.
STEPS = 60
BASES = {"actual": "", "strategic": "strategic", "equilibrium": "equilibrium", "vev": "vev"}
TITLES = (
    "Actual mix, actual assets",
    "Strategic mix, actual assets",
    "Actual mix, in equilibrium",
    "Strategic mix, in equilibrium",
)
_STARTS_FROM = {"equilibrium": "actual", "vev": "strategic"}
_FIXED = ("s6", "s7", "s8", "s9")


def buffer(basis: str, risk: str) -> str:
    return figure_name(f"{BASES[basis]}.{risk}".lstrip("."))


def add_total(layout: Layout) -> None:
    sheet = start(layout, "Total", "Required capital (vereist eigen vermogen)", "base", "working", 7)
    sheet.heading("Input")
    sheet.field("add_on", "Add-on from a partial internal model", AMOUNT, "Added to the total (article 26).")
    sheet.gate = "ok_inputs"
    sheet.line("Add-on in use", Calc("N(in_add_on)", key="add_on"))

    def scaled(basis: str) -> Working:
        scale = figure_name(f"{basis}.scale")
        formulas = [
            f"INDEX({basis}_s1,ROWS({basis}_s1))",
            *[f"[{_STARTS_FROM[basis]}]*IF([grows]=1,{scale},1)"] * (len(RISKS) - 1),
        ]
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
    grows = ["0" if risk in _FIXED else "1" if risk == "property" else f"1-COUNT(in_{risk}_given)" for risk in RISKS]
    columns: list[Fixed | Working] = [
        Fixed("risk", "Buffers", [RISK_NAMES[risk][0] for risk in RISKS]),
        *(
            Working(basis, title, [buffer(basis, risk) for risk in RISKS], gate="ok_inputs")
            for basis, title in zip(("actual", "strategic"), TITLES, strict=False)
        ),
        scaled("equilibrium"),
        scaled("vev"),
        Working("share", "Euler share", shares, gate="ok_inputs"),
        Working("grows", "Moves with the assets", grows, WHOLE),
    ]
    add_table(sheet, "buffers", columns)
    for column in ("actual", "strategic", "grows"):
        area = layout.names[f"buffers_{column}"]
        layout.name(f"rest_{column}", area._replace(top=area.top + 1))
    layout.arguments["given"] = [
        (risk.upper(), "out_s6" if risk == "s6" else f"in_{risk}_given") for risk in RISKS[:-1]
    ]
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
    last = [
        Calc(f"INDEX({basis}_scenario,ROWS({basis}_scenario))", f"scenario_{basis}", WORDS) for basis in _STARTS_FROM
    ]
    sheet.line(
        "Binding rate scenario",
        Calc("scenario_actual", number_format=WORDS),
        Calc("scenario_strategic", number_format=WORDS),
        *last,
    )
    each("Correlation of S1 and S2", 'IF(scenario_@="down",par_rho_s1_s2_down,par_rho_s1_s2_up)', "rho12", "0.00")
    each("Correlation of S1 and S5", 'IF(scenario_@="down",par_rho_s1_s5_down,par_rho_s1_s5_up)', "rho15", "0.00")
    each(
        "Square root", "SQRT(MAX(0,SUMSQ(buffers_@)+2*(rho12_@*{0}*{1}+rho15_@*{0}*{2}+par_rho_s2_s5*{1}*{2})))", "root"
    )
    sheet.line(
        "Diversification",
        *(Calc(f"root_{b}-SUM(buffers_{b})", key=f"{key}.diversification".lstrip(".")) for b, key in BASES.items()),
    )
    functions = {
        "actual": "SCR_PF(arg_buffers,arg_regime,scenario_actual)+out_add_on",
        "equilibrium": f'SCR_VEV({FUND_START},"vev","",{FUND_END})',
        "vev": f'SCR_VEV({FUND_START},"vev",arg_mix,{FUND_END})',
    }
    totals = (
        Calc(f"root_{b}+out_add_on", function=functions.get(b), key=total_key(key), result=True)
        for b, key in BASES.items()
    )
    sheet.line("Total, with the add-on", *totals)
    sheet.line(
        "Scale of the assets",
        None,
        None,
        *(Calc(f"INDEX({b}_scale,ROWS({b}_scale))", number_format="0.000000", key=f"{b}.scale") for b in _STARTS_FROM),
    )
    sheet.text("The last column is the legal requirement. The sheet Equilibrium shows the steps that lead to it.")


def add_equilibrium(layout: Layout) -> None:
    sheet = start(layout, "Equilibrium", "The law's equilibrium (evenwichtssituatie)", "results", "working", 7)
    sheet.widths[:] = [8, *[20] * 6]
    sheet.text(
        "Each step scales the assets to the provisions plus the previous total, until own funds equal the"
        " formula. Provisions, the rate hedge, S6 and given amounts stay fixed."
    )
    for basis, origin in reversed(_STARTS_FROM.items()):
        prefix = "s1_" if origin == "actual" else "s1_strategic_"
        sheet.text(f"{origin.capitalize()} mix", "subtitle")
        s2, s5 = (f"{buffer(origin, risk)}*IF(ISNUMBER(in_{risk}_given),1,[scale])" for risk in ("s2", "s5"))
        rho12, rho15 = (f'IF([scenario]="down",par_rho_s1_{risk}_down,par_rho_s1_{risk}_up)' for risk in ("s2", "s5"))
        down, up = (f"{prefix}fixed_{s}-[scale]*{prefix}held_{s}" for s in ("down", "up"))
        formulas = {
            "scale": ("Scale of assets", f"MIN((out_provisions+[total^])/out_assets,{RUNAWAY_SCALE:G})"),
            "scenario": ("Scenario", f'IF(ISNUMBER(in_s1_given),scenario_actual,IF({down}>={up},"down","up"))'),
            "s1": ("S1", either("in_s1_given", f"MAX(0,{down},{up})")),
            "squares": ("Other buffers, squared", f"SUMPRODUCT((rest_{origin}*(1+rest_grows*([scale]-1)))^2)"),
            "cross": ("Cross terms", f"2*[s1]*({rho12}*{s2}+{rho15}*{s5})+2*par_rho_s2_s5*{s2}*{s5}"),
            "total": ("Total", "SQRT(MAX(0,[s1]^2+[squares]+[cross]))+out_add_on"),
        }
        formats = {"scale": "0.000000000", "squares": "0.0000E+00", "cross": "0.0000E+00"}
        columns = [
            Working(name, title, formula, formats.get(name, "#,##0.00"), "ok_inputs", first="1" * (name == "scale"))
            for name, (title, formula) in formulas.items()
        ]
        add_table(sheet, basis, [Fixed("step", "Step", range(STEPS + 1)), *columns])
        sheet.advance()
        needed = f"(out_provisions+INDEX({basis}_total,ROWS({basis}_total)))"
        sheet.check(
            f"The steps settle, {origin} mix",
            f"ABS(out_{basis}_scale*out_assets/{needed}-1)>tolerance/100",
            f"no equilibrium in {STEPS} steps for the {origin} mix; check the hedges and the leverage",
            "ok_inputs",
        )
