"""The sheets ALM and Recovery."""

from dataclasses import MISSING, fields

from pension_udfs.inputs.kinds import RATIO
from pension_udfs.inputs.models import PLAN_SETTINGS, SPREAD_YEARS, TERM, YEAR_FLOW_COLUMNS
from pension_udfs.models import alm, recovery
from pension_udfs.standard.fund import EQUITY, PROPERTY
from pension_udfs.workbook.layout import MONEY, PERCENT, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.sheets.common import held, start
from pension_udfs.workbook.sheets.parameters import impossible
from pension_udfs.workbook.tables import Fixed, Input, Working, add_table

_ECONOMY = [item.name for item in fields(alm.Economy)]
_DEFAULTS = {
    item.name: item.default for item in (*fields(alm.Economy), *fields(alm.Plan)) if item.default is not MISSING
}
_FROM_FUND = {
    "funding_ratio": "out_funding_ratio",
    "liabilities": "out_provisions",
    "equity_weight": f"({held(*EQUITY)})/out_assets",
    "property_weight": f"({held(*PROPERTY)})/out_assets",
}
_NO_YEAR = f"not in {alm.YEARS} years"


def _return(equity: str, property_: str) -> str:
    return (
        f"in_alm_long_rate+{equity}*in_alm_equity_premium+{property_}*in_alm_property_premium"
        f"+(1-{equity}-{property_})*in_alm_bond_premium"
    )


def _volatility(equity: str, property_: str) -> str:
    e, p, b = (
        f"{equity}*in_alm_equity_volatility",
        f"{property_}*in_alm_property_volatility",
        f"(1-{equity}-{property_})*in_alm_bond_volatility",
    )
    cross = f"in_alm_equity_property*{e}*{p}+in_alm_equity_bonds*{e}*{b}+in_alm_property_bonds*{p}*{b}"
    return f"SQRT(MAX(0,SUMSQ({e},{p},{b})+2*({cross})))"


def _underfunding(ratio: str, volatility: str, gain: str, years: str) -> str:
    deviation = f"ABS({ratio})*{volatility}*SQRT({years})/(1+{gain})"
    return (
        f"IF({volatility}*{ratio}=0,IF({ratio}<in_alm_risk_level,1,0),"
        f"NORMSDIST((in_alm_risk_level-{ratio})/({deviation})))"
    )


def _balance(indexation: str, ratio: str, gate: str) -> list[Working]:
    """Wenting's dL and dS, written for liabilities and assets."""
    net = "([accrual]-[benefits])"
    return [
        Working("opening", "Liabilities, start", "[liabilities^]", gate=gate, first="alm_liabilities"),
        Working("held", "Assets, start", "[assets^]", gate=gate, first=f"alm_liabilities*{ratio}"),
        Working(
            "liabilities",
            "Liabilities, end",
            f"([opening]+{net})*(1+in_alm_actuarial_rate)+{indexation}*[opening]",
            gate=gate,
        ),
        Working(
            "assets",
            "Assets, end",
            f"[held]+[contributions]-[benefits]+alm_return*([held]+{net})-{indexation}*{net}",
            gate=gate,
        ),
        Working("ratio", "Funding ratio", "[assets]/[liabilities]", PERCENT, gate),
    ]


def _runs_out(sheet: Sheet, table: str) -> None:
    condition = f"SUMPRODUCT(--({table}_opening+{table}_accrual-{table}_benefits<=0))>0"
    message = "the benefits use up the liabilities; lower their growth or give your own flows"
    sheet.check("The liabilities last", condition, message, f"ok_{sheet.scope}", scope=f"{sheet.scope}_results")


def add_alm(layout: Layout) -> None:
    sheet = start(layout, "ALM", "A simple ALM model (Wenting)", "alm", "model", 10, "why_alm_results")

    sheet.gate = "ok_alm"
    _runs_out(sheet, "path")
    sheet.heading("Result")
    function = (
        f"INDEX(ALM_PROJECT(arg_alm,{alm.YEARS},tbl_ownflows),{alm.YEARS + 1},"
        f"{alm.Year._fields.index('funding_ratio') + 1})"
    )
    sheet.line(
        f"Funding ratio after {alm.YEARS} years",
        Calc("INDEX(path_ratio,ROWS(path_ratio))", "out_alm_final_ratio", PERCENT, function, result=True),
    )
    first = f'IF(alm_funding_ratio<=in_alm_threshold,0,IFERROR(MATCH(1,path_reached,0),"{_NO_YEAR}"))'
    sheet.line("First year at or below the threshold", Calc(first, "out_alm_years", WHOLE, result=True))
    series = {"Funding ratio": "path_ratio", "Contributions (right axis)": "path_contributions"}
    sheet.chart(
        "line", "Funding ratio and contributions", "path_year", series, "0%", x_title="Year", second_axis="#,##0"
    )

    sheet.heading("Input (a blank template starts from Wenting's values, of 2001)")
    helps = dict.fromkeys(_FROM_FUND, "Blank: the fund's.") | dict.fromkeys(
        ("accrual", "benefits"), "Needed, unless you give your own flows below."
    )
    for name, (kind, label) in PLAN_SETTINGS.items():
        sheet.scope = "economy" if name in _ECONOMY else "alm"
        sheet.field(f"alm_{name}", label, kind, helps.get(name, ""), _DEFAULTS.get(name))
    sheet.scope = "alm"
    sheet.field("alm_threshold", "Threshold to watch for", RATIO, default=1.2)
    entered = "COUNT(in_alm_accrual,in_alm_benefits)"
    sheet.check(
        "Flows are entered",
        f"AND({entered}<2,SUM(ownflows_use)=0)",
        "to use this model, enter the actuarial contribution and the benefits",
        severity="Not used",
    )

    sheet.heading("In use")
    for name, formula in _FROM_FUND.items():
        number_format = MONEY if name == "liabilities" else PERCENT
        sheet.line(
            PLAN_SETTINGS[name].label,
            Calc(either(f"in_alm_{name}", formula), f"alm_{name}", number_format),
            gate="ok_results",
        )
    mix = ("alm_equity_weight", "alm_property_weight")
    sheet.check(
        "The weights fit",
        f"{mix[0]}+{mix[1]}>1+tolerance/10",
        "equity and property add up to more than 100%",
        "ok_results",
        scope="economy",
    )
    sheet.check(
        "A correlation matrix",
        impossible("in_alm_equity_bonds", "in_alm_equity_property", "in_alm_property_bonds"),
        "the three correlations cannot all hold at once",
        scope="economy",
    )
    sheet.line("Expected return (the rest is in bonds)", Calc(_return(*mix), "alm_return", PERCENT), gate="ok_economy")
    sheet.line("Volatility of the return", Calc(_volatility(*mix), "alm_volatility", PERCENT), gate="ok_economy")
    layout.arguments["alm"] = [(name, f"{'' if name in _FROM_FUND else 'in_'}alm_{name}") for name in PLAN_SETTINGS]
    _path(sheet)
    _grid(sheet)
    sheet.heading("Your own yearly flows (optional; later years grow from the last one)")
    years = Fixed("year", "Year", range(1, alm.YEARS + 1))
    gap = ('AND([year]>1,[accrual^]="")', "the year before is empty")
    add_table(
        sheet,
        "ownflows",
        [years, *(Input(c.name, c.kind, c.aliases.split("|")[0], True) for c in YEAR_FLOW_COLUMNS)],
        rules=[gap],
    )


def _path(sheet: Sheet) -> None:
    def flow(name: str, first: str, growth: str) -> Working:
        own = f"IF([year]<=SUM(ownflows_use),INDEX(ownflows_{name},[year]),{{}})".format
        return Working(
            name, name.capitalize(), own(f"[{name}^]*(1+in_alm_wage_growth)*{growth}"), MONEY, "ok_alm", own(first)
        )

    chance = _underfunding("[ratio]", "alm_volatility", "alm_return", "MIN([year],in_alm_risk_horizon)")
    columns: list[Fixed | Working] = [
        Fixed("year", "Projection: year", range(1, alm.YEARS + 1)),
        flow("accrual", "in_alm_accrual", "(1+in_alm_accrual_demographics)"),
        flow("benefits", "in_alm_benefits", "(1+in_alm_benefit_demographics)"),
        flow(
            "contributions",
            "in_alm_accrual*(1-in_alm_discount)",
            "(1+in_alm_contribution_demographics)*(1+in_alm_contribution_growth)",
        ),
        *_balance("in_alm_indexation", "alm_funding_ratio", "ok_alm"),
        Working("underfunding", "Chance of underfunding", chance, PERCENT, "ok_alm"),
        Working("reached", "At the threshold", "IF([ratio]<=in_alm_threshold,1,0)", "0;;", "ok_alm"),
    ]
    add_table(sheet, "path", columns)


def _grid(sheet: Sheet) -> None:
    horizon, net = "in_alm_risk_horizon", "(path_accrual-path_benefits)"
    flows = (
        f"SUMPRODUCT((path_year<={horizon})*(path_contributions-path_benefits"
        f"+([gain]-in_alm_indexation)*{net})*(1+[gain])^({horizon}-path_year))"
    )
    sheet.heading("Chance of underfunding at the risk horizon, by equity weight and today's funding ratio")
    columns: list[Fixed | Working] = [Fixed("equity", "Equity weight", alm.GRID_EQUITY, "0%")]
    for ratio in alm.GRID_RATIOS:
        ending = f"(({ratio}*alm_liabilities*(1+[gain])^{horizon}+[flows])/INDEX(path_liabilities,{horizon}))"
        columns.append(
            Working(
                f"at_{ratio * 100:.0f}",
                f"{ratio:.0%}",
                _underfunding(ending, "[volatility]", "[gain]", horizon),
                PERCENT,
                "ok_alm",
            )
        )
    columns += [
        Working("property", "Property", "MIN(alm_property_weight,1-[equity])", PERCENT, "ok_alm"),
        Working("gain", "Return", _return("[equity]", "[property]"), PERCENT, "ok_alm"),
        Working("volatility", "Volatility", _volatility("[equity]", "[property]"), PERCENT, "ok_alm"),
        Working("flows", "Flows, with return", flows, gate="ok_alm"),
    ]
    add_table(sheet, "almgrid", columns)


def add_recovery(layout: Layout) -> None:
    sheet = start(layout, "Recovery", "Recovery plan (herstelplan)", "recovery", "model", 6, "why_recovery_results")
    sheet.text(
        "The ALM sheet's flows and return, with the plan's own indexation. The return there is yours to set:"
        " the law caps it, and this sheet does not check that."
    )
    sheet.gate = "ok_recovery"
    _runs_out(sheet, "plan")
    sheet.heading("Input")
    sheet.field("recovery_start", "Funding ratio at the start", RATIO, "Blank: as on ALM.")
    sheet.field("recovery_target", "Funding ratio to regain", RATIO, "Blank: the fund's required ratio.")
    sheet.field(
        "recovery_indexation", "Yearly indexation during the plan", PLAN_SETTINGS["indexation"].kind, default=0.0
    )
    sheet.field("recovery_term", "Term in years", TERM, "Blank: the longest that the regime allows.")
    sheet.field("recovery_spread", "Years over which a cut is spread", SPREAD_YEARS, "Blank: as long as allowed.")
    sheet.heading("In use")
    sheet.line(
        "Funding ratio at the start", Calc(either("in_recovery_start", "alm_funding_ratio"), "recovery_start", PERCENT)
    )
    sheet.line(
        "Funding ratio to regain", Calc(either("in_recovery_target", "out_required_ratio"), "recovery_target", PERCENT)
    )
    sheet.line(
        "Term",
        Calc(either("in_recovery_term", "MIN(par_status_recovery_years,ROWS(plan_year))"), "recovery_term", WHOLE),
        gate="ok_results",
    )
    sheet.line(
        "Spread of a cut",
        Calc(either("in_recovery_spread", f"MIN(recovery_term,{recovery.LONGEST_SPREAD})"), "recovery_spread", WHOLE),
    )
    sheet.check(
        "The cut falls within the term",
        "N(in_recovery_spread)>recovery_term",
        "a cut must be spread within the term",
        "ok_results",
    )
    own = {"funding_ratio": "recovery_start", "indexation": "in_recovery_indexation"}
    layout.arguments["recovery"] = [(name, own.get(name, cell)) for name, cell in layout.arguments["alm"]]

    sheet.heading("Result")
    first = f'IF(recovery_start>=recovery_target,0,IFERROR(MATCH(1,plan_regained,0),"{recovery.NOT_REGAINED}"))'
    sheet.line(
        "Year in which the ratio is regained without measures", Calc(first, "recovery_regained", WHOLE, result=True)
    )
    at_term = "INDEX(plan_{},recovery_term)".format
    in_time = "IF(ISNUMBER(recovery_regained),recovery_regained<=recovery_term,FALSE)"
    sheet.line(
        "Shortfall at the end of the term",
        Calc(f"IF({in_time},0,recovery_target*{at_term('liabilities')}-{at_term('assets')})", "recovery_shortfall"),
    )
    remedy = "INDEX(ALM_REMEDY(arg_recovery,recovery_target,recovery_term,recovery_spread,tbl_ownflows),{},2)".format
    formula = "recovery_shortfall/SUMPRODUCT((plan_year<=recovery_term)*(1+alm_return)^(plan_year-1))"
    sheet.line(
        "Either: an extra contribution each year of the term",
        Calc(formula, "recovery_extra_contribution", MONEY, remedy(2), result=True),
    )
    formula = f"recovery_shortfall/(recovery_target*{at_term('released')}+{at_term('saved')})"
    sheet.line(
        "Or: a pension cut each year of the spread (korting)",
        Calc(formula, "recovery_yearly_cut", PERCENT, remedy(3), result=True),
    )
    sheet.line("All cuts together", Calc("recovery_yearly_cut*recovery_spread", "recovery_total_cut", PERCENT))
    sheet.check(
        "A cut can do it",
        "recovery_total_cut>=1",
        "no cut of less than 100% regains the ratio within the term",
        "ok_recovery",
        scope="recovery_results",
    )
    low = "AND(in_recovery_indexation>0,MIN(recovery_start,plan_ratio)<par_status_indexation_ratio)"
    sheet.warn(
        "The plan indexes only where allowed",
        low,
        "the plan indexes at a funding ratio that does not allow it",
        "ok_recovery",
    )
    sheet.chart(
        "line",
        "Funding ratio without measures",
        "plan_year",
        {"Funding ratio": "plan_ratio", "To regain": "plan_target"},
        "0%",
        x_title="Year",
    )
    _plan(sheet)


def _plan(sheet: Sheet) -> None:
    gate, indexation, net = "ok_recovery", "in_recovery_indexation", "([accrual]-[benefits])"
    paid = "[held]+[contributions]-[benefits]"
    *balance, ratio = _balance(indexation, "recovery_start", gate)
    unpaid = "[benefits]*[cut]/[opening]"
    columns: list[Fixed | Working] = [
        Fixed("year", "Change in the funding ratio in year", range(1, recovery.YEARS + 1)),
        Working(
            "by_contributions",
            "By contributions",
            "([held]+[contributions])/([opening]+[accrual])-[held]/[opening]",
            PERCENT,
            gate,
        ),
        Working(
            "by_benefits",
            "By benefits",
            f"({paid})/([opening]+{net})-([held]+[contributions])/([opening]+[accrual])",
            PERCENT,
            gate,
        ),
        Working(
            "by_indexation",
            "By indexation",
            f"({paid}-{indexation}*{net})/([opening]*(1+{indexation})+{net})-({paid})/([opening]+{net})",
            PERCENT,
            gate,
        ),
        Working(
            "by_return",
            "By return",
            "[ratio]-[held]/[opening]-[by_contributions]-[by_benefits]-[by_indexation]",
            PERCENT,
            gate,
        ),
        ratio,
        *(Working(name, name.capitalize(), f"INDEX(path_{name},[year])", gate=gate) for name in alm.YearFlows._fields),
        *balance,
        Working("target", "To regain", "recovery_target", PERCENT, gate),
        Working("regained", "Regained", "IF([ratio]>=recovery_target,1,0)", "0;;", gate),
        Working(
            "cut", "Cuts of 100%: value at start", "N([released^])+IF([year]<=recovery_spread,[opening],0)", gate=gate
        ),
        Working(
            "released",
            "Liabilities released",
            f"([cut]-{unpaid})*(1+in_alm_actuarial_rate)+{indexation}*[cut]",
            gate=gate,
        ),
        Working("saved", "Assets saved", f"(N([saved^])+{unpaid})*(1+alm_return)-{indexation}*{unpaid}", gate=gate),
    ]
    add_table(sheet, "plan", columns)
