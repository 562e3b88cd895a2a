"""The sheet ALM."""

from dataclasses import MISSING, fields

from pension_udfs.inputs.kinds import RATIO
from pension_udfs.inputs.models import PLAN_SETTINGS, YEAR_FLOW_COLUMNS
from pension_udfs.models import alm
from pension_udfs.workbook.columns import Fixed, Input, Working
from pension_udfs.workbook.layout import MONEY, PERCENT, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.sheets.common import start
from pension_udfs.workbook.sheets.parameters import impossible
from pension_udfs.workbook.tables import add_table

_ECONOMY = [item.name for item in fields(alm.Economy)]
_DEFAULTS = {
    item.name: item.default for item in (*fields(alm.Economy), *fields(alm.Plan)) if item.default is not MISSING
}
_FROM_FUND = {
    "funding_ratio": "out_funding_ratio",
    "liabilities": "out_provisions",
    "equity_weight": "held_equity/out_assets",
    "property_weight": "(held_listed_property+held_property)/out_assets",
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


def balance_columns(indexation: str, ratio: str, gate: str) -> list[Working]:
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


def check_liabilities_last(sheet: Sheet, table: str) -> None:
    condition = f"SUMPRODUCT(--({table}_opening+{table}_accrual-{table}_benefits<=0))>0"
    message = "the benefits use up the liabilities; lower their growth or give your own flows"
    sheet.check("The liabilities last", condition, message, f"ok_{sheet.scope}", scope=f"{sheet.scope}_results")


def add_alm(layout: Layout) -> None:
    sheet = start(layout, "ALM", "A simple ALM model (Wenting)", "alm", "model", 10, "why_alm_results")

    sheet.gate = "ok_alm"
    check_liabilities_last(sheet, "path")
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
        *balance_columns("in_alm_indexation", "alm_funding_ratio", "ok_alm"),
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
