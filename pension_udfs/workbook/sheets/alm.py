"""The sheet ALM."""

from dataclasses import fields

from pension_udfs.cells.kinds import RATIO
from pension_udfs.inputs.models import PLAN_SETTINGS, YEAR_FLOW_COLUMNS
from pension_udfs.models import alm
from pension_udfs.workbook.layout.columns import Column, Fixed, Input, Working
from pension_udfs.workbook.layout.sheet import MONEY, NUMBER, PERCENT, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import start
from pension_udfs.workbook.sheets.parameters import impossible

_ECONOMY = [item.name for item in fields(alm.Economy)]
_FROM_FUND = {
    "funding_ratio": "out_funding_ratio",
    "liabilities": "out_provisions",
    "equity_weight": "held_equity/out_assets",
    "property_weight": "(held_listed_property+held_property)/out_assets",
}
_NO_YEAR = f"not in {alm.YEARS} years"
_GATE, _YEARS, _LARGE = "ok_alm", range(1, alm.YEARS + 1), "0.000E+00"
_STILL_SAMPLES = (
    f" of the {len(alm.SAMPLE_INPUTS)} economic inputs are still Wenting's of 2001."
    " Until you have checked them, these results illustrate his model, and not your fund's outlook."
)
_NET = "([accrual]-[benefits])"
_CONTRIBUTIONS_GROWTH = "(1+in_alm_contribution_demographics)*(1+in_alm_contribution_growth)"
_CLASSES = ("equity", "property", "bond")


def _return(equity: str, property_: str) -> str:
    """The long rate + each class's weight x its premium. The rest of the mix is in bonds."""
    return (
        f"in_alm_long_rate+{equity}*in_alm_equity_premium+{property_}*in_alm_property_premium"
        f"+(1-{equity}-{property_})*in_alm_bond_premium"
    )


def _risks(equity: str, property_: str) -> dict[str, str]:
    """Each class's weight x volatility."""
    weights = (equity, property_, f"(1-{equity}-{property_})")
    return {name: f"{weight}*in_alm_{name}_volatility" for name, weight in zip(_CLASSES, weights, strict=True)}


def _volatility(equity: str, property_: str, bond: str) -> str:
    """sqrt(sum(r_i^2) + 2 sum(rho_ij r_i r_j)), from the cells that hold each class's r = weight x volatility."""
    pairs = (
        f"in_alm_equity_property*{equity}*{property_}"
        f"+in_alm_equity_bonds*{equity}*{bond}"
        f"+in_alm_property_bonds*{property_}*{bond}"
    )
    return f"SQRT(MAX(0,SUMSQ({equity},{property_},{bond})+2*({pairs})))"


def _underfunding(ratio: str, volatility: str, gain: str, years: str) -> str:
    """N((risk level - ratio) / deviation), with deviation = |ratio| x volatility x sqrt(years) / (1 + return)."""
    deviation = f"ABS({ratio})*{volatility}*SQRT({years})/(1+{gain})"
    certain = f"IF({ratio}<in_alm_risk_level,1,0)"
    return f"IF({volatility}*{ratio}=0,{certain},NORMSDIST((in_alm_risk_level-{ratio})/({deviation})))"


def add_alm(layout: Layout) -> None:
    sheet = start(layout, "ALM", "A simple ALM model (Wenting)", "alm", "model", 10, "why_alm_results")
    sheet.gate = _GATE
    sheet.message(f'IF(N(alm_samples)>0,alm_samples&"{_STILL_SAMPLES}","")', "flag")
    _results(sheet)
    _inputs(sheet)
    sheet.end_print()
    _in_use(sheet)
    _path(sheet)
    _target(sheet)
    _grid(sheet)
    _own_flows(sheet)
    _samples(sheet)


def _results(sheet: Sheet) -> None:
    def last_year(label: str, name: str, field: str, column: str) -> None:
        call = f"ALM_PROJECT(arg_alm,{alm.YEARS},tbl_ownflows)"
        function = f"INDEX({call},{alm.YEARS + 1},{alm.Year._fields.index(field) + 1})"
        sheet.line(label, Calc(f"INDEX(path_{column},ROWS(path_year))", name, PERCENT, function, result=True))

    sheet.heading("Result")
    last_year(f"Funding ratio after {alm.YEARS} years", "out_alm_final_ratio", "funding_ratio", "ratio")
    from_today = "underfunding_from_today"
    last_year("Chance of underfunding then, as seen from today", "out_alm_underfunding", from_today, from_today)
    sheet.text("Only the assets' return is random: the liabilities earn a fixed rate, and do not follow the curve.")
    first = f'IF(alm_funding_ratio<=in_alm_threshold,0,IFERROR(MATCH(1,path_reached,0),"{_NO_YEAR}"))'
    sheet.line("First year at or below the target funding level", Calc(first, "out_alm_years", WHOLE, result=True))
    call = f"ALM_TARGET(arg_alm,in_alm_threshold,{alm.YEARS},tbl_ownflows)"
    function = f"INDEX({call},2,{alm.TargetYear._fields.index('early') + 1})"
    sheet.line(
        "Extra contribution in year 1 that holds the target",
        Calc("MAX(0,MAX(target_needed))", "out_alm_early", MONEY, function, result=True),
        note="It grows as the contributions do, so it overshoots if the fund is short at once. See the table below.",
    )
    series = {"Funding ratio": "path_ratio", "Contributions (right axis)": "path_contributions"}
    sheet.chart(
        "line", "Funding ratio and contributions", "path_year", series, "0%", x_title="Year", second_axis="#,##0"
    )


def _inputs(sheet: Sheet) -> None:
    sheet.heading("Input (a blank template starts from Wenting's values, of 2001)")
    helps = dict.fromkeys(_FROM_FUND, "Blank: the fund's.")
    helps["accrual"] = helps["benefits"] = "Needed, unless you give your own flows below."
    for name, (kind, label) in PLAN_SETTINGS.items():
        sheet.scope = "economy" if name in _ECONOMY else "alm"
        sheet.field(f"alm_{name}", label, kind, helps.get(name, ""), alm.DEFAULTS.get(name))
    sheet.scope = "alm"
    sheet.field("alm_threshold", "Target funding level", RATIO, default=1.2)
    entered = "COUNT(in_alm_accrual,in_alm_benefits)"
    sheet.check(
        "Flows are entered",
        f"AND({entered}<2,SUM(ownflows_use)=0)",
        "to use this model, enter the actuarial contribution and the benefits",
        severity="Not used",
    )


def _in_use(sheet: Sheet) -> None:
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
    for name, formula in _risks(*mix).items():
        sheet.line(f"Weight x volatility, {name}", Calc(formula, f"risk_{name}", PERCENT), gate="ok_economy")
    volatility = _volatility("risk_equity", "risk_property", "risk_bond")
    sheet.line("Volatility of the return", Calc(volatility, "alm_volatility", PERCENT), gate="ok_economy")
    sheet.constant("Skewness below which the assets count as normal", "least_skewness", alm.LEAST_SKEWNESS)
    arguments = [(name, f"alm_{name}" if name in _FROM_FUND else f"in_alm_{name}") for name in PLAN_SETTINGS]
    sheet.layout.arguments["alm"] = arguments


def _flow(name: str, first: str, growth: str) -> Working:
    """The user's own flow while there is one; after that, last year's x (1 + wage growth) x `growth`."""

    def own_or(formula: str) -> str:
        return f"IF([year]<=SUM(ownflows_use),INDEX(ownflows_{name},[year]),{formula})"

    grown = f"[{name}^]*(1+in_alm_wage_growth)*{growth}"
    return Working(name, name.capitalize(), own_or(grown), MONEY, _GATE, first=own_or(first))


def _path(sheet: Sheet) -> None:
    """Wenting's dL and dS, written for liabilities L and assets A. With net = accrual - benefits:

    L' = (L + net) (1 + actuarial rate) + indexation x L
    A' = A + contributions - benefits + return x (A + net) - indexation x net
    """
    owed = f"([opening]+{_NET})*(1+in_alm_actuarial_rate)+in_alm_indexation*[opening]"
    held = f"[held]+[contributions]-[benefits]+alm_return*([held]+{_NET})-in_alm_indexation*{_NET}"
    near = _underfunding("[ratio]", "alm_volatility", "alm_return", "MIN([year],in_alm_risk_horizon)")
    uncertain = "IF(ABS([skewness])<least_skewness,NORMSDIST([gap]),[lognormal])"
    from_today = f"IF([variance]>0,{uncertain},IF([ratio]<in_alm_risk_level,1,0))"
    sheet.heading("Projection, and the chance of being underfunded at each year's end")
    columns: list[Column] = [
        Fixed("year", "Year", _YEARS),
        _flow("accrual", "in_alm_accrual", "(1+in_alm_accrual_demographics)"),
        _flow("benefits", "in_alm_benefits", "(1+in_alm_benefit_demographics)"),
        _flow("contributions", "in_alm_accrual*(1-in_alm_discount)", _CONTRIBUTIONS_GROWTH),
        Working("liabilities", "Liabilities, end", owed, gate=_GATE),
        Working("assets", "Assets, end", held, gate=_GATE),
        Working("ratio", "Funding ratio", "[assets]/[liabilities]", PERCENT, _GATE),
        Working("underfunding_from_today", "Chance, as seen from today", from_today, PERCENT, _GATE),
        Working("underfunding", "If on this path one risk horizon earlier", near, PERCENT, _GATE),
        Working("reached", "At the target", "IF([ratio]<=in_alm_threshold,1,0)", "0;;", _GATE),
        Working("opening", "Liabilities, start", "[liabilities^]", gate=_GATE, first="alm_liabilities"),
        Working("held", "Assets, start", "[assets^]", gate=_GATE, first="alm_liabilities*alm_funding_ratio"),
        *_moments(),
        *_shifted_lognormal(),
    ]
    add_table(sheet, "path", columns)
    sheet.check(
        "The liabilities last",
        "SUMPRODUCT(--(path_opening+path_accrual-path_benefits<=0))>0",
        "the benefits use up the liabilities; lower their growth or give your own flows",
        _GATE,
        scope="alm_results",
    )


def _moments() -> list[Working]:
    """Of the assets, as seen from today. With g = 1 + return, s its volatility and I the amount invested:

    variance' = variance (g^2 + s^2) + I^2 s^2
    third' = third g (g^2 + 3 s^2) + 6 I variance g s^2
    """
    growth, risk, invested = "(1+alm_return)", "alm_volatility^2", f"([held]+{_NET})"
    variance = f"N([variance^])*({growth}^2+{risk})+{invested}^2*{risk}"
    third = f"N([third^])*{growth}*({growth}^2+3*{risk})+6*{invested}*N([variance^])*{growth}*{risk}"
    return [
        Working("variance", "Variance of the assets", variance, _LARGE, _GATE),
        Working("third", "Their third moment", third, _LARGE, _GATE),
        Working("skewness", "Their skewness", "IF([variance]>0,[third]/SQRT([variance])^3,0)", NUMBER, _GATE),
    ]


def _shifted_lognormal() -> list[Working]:
    """The one with those moments. With u^3 + 3 u = skewness, and the gap to underfunding in standard deviations:

    chance = N((ln(1 + u gap) + ln(1 + u^2) / 2) / (sign(u) sqrt(ln(1 + u^2))))
    """
    root = "(ABS([skewness])/2+SQRT(1+[skewness]^2/4))^(1/3)"
    gap = "IF([variance]>0,(in_alm_risk_level*[liabilities]-[assets])/SQRT([variance]),0)"
    within_range = "NORMSDIST((LN(1+[u]*[gap])+LN(1+[u]^2)/2)/(SIGN([u])*SQRT(LN(1+[u]^2))))"
    chance = f"IF(ABS([skewness])<least_skewness,0,IF(1+[u]*[gap]>0,{within_range},IF([u]<0,1,0)))"
    return [
        Working("root", "Cube root, towards u", root, NUMBER, _GATE),
        Working("u", "u, with u^3 + 3u the skewness", "SIGN([skewness])*([root]-1/[root])", NUMBER, _GATE),
        Working("gap", "Deviations to underfunding", gap, NUMBER, _GATE),
        Working("lognormal", "Chance, shifted lognormal", chance, PERCENT, _GATE),
    ]


def _target(sheet: Sheet) -> None:
    """Late: each year pays its shortfall, less what earlier payments have grown to.

    Early: year 1 pays the largest, over the years, of shortfall / what a growing payment of 1 has saved up by then.
    """
    owed, held, growth = "INDEX(path_liabilities,[year])", "INDEX(path_assets,[year])", "(1+alm_return)"
    payment = f"[payment^]*(1+in_alm_wage_growth)*{_CONTRIBUTIONS_GROWTH}"
    sheet.heading("Extra contributions that hold the target: late, once it is reached; or early, from year 1")
    columns: list[Column] = [
        Fixed("year", "Year", _YEARS),
        Working("late", "Late", f"MAX([shortfall]-N([topped_up^])*{growth},0)", gate=_GATE),
        Working("late_ratio", "Funding ratio, late", f"({held}+[topped_up])/{owed}", PERCENT, _GATE),
        Working("early", "Early", "out_alm_early*[payment]", gate=_GATE),
        Working("early_ratio", "Funding ratio, early", f"({held}+out_alm_early*[saved])/{owed}", PERCENT, _GATE),
        Working("shortfall", "Short of the target", f"in_alm_threshold*{owed}-{held}", gate=_GATE),
        Working("topped_up", "Late, saved up", f"N([topped_up^])*{growth}+[late]", gate=_GATE),
        Working("payment", "1, growing", payment, NUMBER, _GATE, "1"),
        Working("saved", "That, saved up", f"N([saved^])*{growth}+[payment]", NUMBER, _GATE),
        Working("needed", "Needed in year 1", "[shortfall]/[saved]", gate=_GATE),
    ]
    add_table(sheet, "target", columns)


def _grid(sheet: Sheet) -> None:
    """The ratio at the horizon h = (today's assets x (1 + return)^h + the flows with their return) / liabilities."""
    horizon, net = "in_alm_risk_horizon", "(path_accrual-path_benefits)"
    flows = (
        f"SUMPRODUCT((path_year<={horizon})*(path_contributions-path_benefits"
        f"+([gain]-in_alm_indexation)*{net})*(1+[gain])^({horizon}-path_year))"
    )
    sheet.heading("Chance of underfunding at the risk horizon, by equity weight and today's funding ratio")
    chances, endings = [], []
    for ratio in alm.GRID_RATIOS:
        name = f"{ratio * 100:.0f}"
        ending = f"({ratio}*alm_liabilities*(1+[gain])^{horizon}+[flows])/INDEX(path_liabilities,{horizon})"
        chance = _underfunding(f"[from_{name}]", "[volatility]", "[gain]", horizon)
        chances.append(Working(f"at_{name}", f"{ratio:.0%}", chance, PERCENT, _GATE))
        endings.append(Working(f"from_{name}", f"Funding ratio, from {ratio:.0%}", ending, PERCENT, _GATE))
    columns: list[Column] = [
        Fixed("equity", "Equity weight", alm.GRID_EQUITY, "0%"),
        *chances,
        Working("property", "Property", "MIN(alm_property_weight,1-[equity])", PERCENT, _GATE),
        Working("gain", "Return", _return("[equity]", "[property]"), PERCENT, _GATE),
        Working(
            "volatility", "Volatility", _volatility("[equity_risk]", "[property_risk]", "[bond_risk]"), PERCENT, _GATE
        ),
        Working("flows", "Flows, with return", flows, gate=_GATE),
        *(
            Working(f"{name}_risk", f"Risk of {name}", formula, PERCENT, _GATE)
            for name, formula in _risks("[equity]", "[property]").items()
        ),
        *endings,
    ]
    add_table(sheet, "almgrid", columns)


def _own_flows(sheet: Sheet) -> None:
    sheet.heading("Your own yearly flows (optional; later years grow from the last one)")
    years = Fixed("year", "Year", range(1, alm.YEARS + 1))
    gap = ('AND([year]>1,[accrual^]="")', "the year before is empty")
    add_table(
        sheet,
        "ownflows",
        [years, *(Input(c.name, c.kind, "", True) for c in YEAR_FLOW_COLUMNS)],
        rules=[gap],
    )


def _samples(sheet: Sheet) -> None:
    names = alm.SAMPLE_INPUTS
    columns: list[Column] = [
        Fixed("label", "Economic inputs", [PLAN_SETTINGS[name].label for name in names]),
        Fixed("value", "Wenting's, of 2001", [alm.DEFAULTS[name] for name in names], PERCENT),
        Working("kept", "Still in use (1 is yes)", [f"IF(in_alm_{name}=[value],1,0)" for name in names], WHOLE, _GATE),
    ]
    add_table(sheet, "sample", columns)
    sheet.line("Still in use", None, Calc("SUM(sample_kept)", "alm_samples", WHOLE))
