"""The sheet Maturity."""

from pension_udfs.cells.kinds import CORRELATION, POSITIVE, RATE, RETURN, SHARE, VOLATILITY, Quantity
from pension_udfs.inputs.models import DRIFT, FORCE, GAMMA, LOADING, SAFETY
from pension_udfs.models import maturity
from pension_udfs.workbook.layout.columns import Fixed, Input, Working
from pension_udfs.workbook.layout.sheet import MONEY, NUMBER, PERCENT, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import start, yes_or_no
from pension_udfs.workbook.sheets.discounting import zero_rate

_GATE = "ok_maturity"
_ENTERED = "COUNT(in_db_asset_return,in_db_asset_vol)=2"
ILLUSTRATION = (
    "The charts and the table are an illustration, on the papers' sample values. For a result, describe the member"
    " below, and enter the expected return and the volatility of the assets."
)
_CASE_WORDS = {"assumed": "No longevity risk", "longer": "Longer lives", "shorter": "Shorter lives"}
# Each input's name, label, kind, hint and default.
_INPUTS = (
    ("career", "Years from entry to retirement", Quantity(1, maturity.LONGEST_CAREER, whole=True), "", 30),
    ("salary", "Salary at entry", POSITIVE, "Made up.", 100),
    ("accrual", "Benefit for a year of service, of final salary", SHARE, "", 0.01),
    (
        "risk_free",
        "Risk-free rate",
        RATE,
        "Blank: the fund's zero rate at that term, or else the ALM sheet's long rate. The paper has 2%.",
        None,
    ),
    ("asset_return", "Expected return on assets", RETURN, "Blank: the fund's mix, as on ALM. The paper has 6%.", None),
    ("asset_vol", "Volatility of the assets", VOLATILITY, "Blank: the fund's mix, as on ALM. The paper has 10%.", None),
    ("salary_growth", "Expected growth of the salary", RATE, "", 0.05),
    ("salary_vol", "Volatility of the salary", VOLATILITY, "", 0.05),
    ("correlation", "Correlation of assets and salary", CORRELATION, "", 0.5),
    ("loading", "Safety loading on contributions", LOADING, "", 0.0),
    ("safety", "Safety level for one year", SAFETY, "", maturity.SAFETY),
    ("force", "Force of mortality at entry", FORCE, "Made up: the paper does not state it.", 0.01),
    ("gamma_assumed", "Gompertz growth, assumed lives", GAMMA, "", 0.004768),
    (
        "drift",
        "Yearly drift of the real force from the assumed one",
        DRIFT,
        "After t years the force is (1 - drift x t) times the assumed for longer lives, (1 + drift x t) for shorter.",
        maturity.YEARLY_DRIFT,
    ),
    ("gamma_longer", "Or: Gompertz growth, longer lives", GAMMA, "Blank: the drift. The paper fits 0.3038%.", None),
    ("gamma_shorter", "Or: Gompertz growth, shorter lives", GAMMA, "Blank: the drift. The paper fits 0.5512%.", None),
)


def add_maturity(layout: Layout) -> None:
    sheet = start(
        layout,
        "Maturity",
        "Solvency to maturity (Devolder and Piscopo)",
        "maturity",
        "model",
        7,
        "why_maturity_results",
    )
    sheet.gate = _GATE
    sheet.text(
        "One model member's lump sum on final salary, fully funded by the projected unit credit method. It is no"
        " measure of your fund's solvency: the funding ratio does not enter. Rates on this sheet are continuous."
    )
    sheet.message(f'IF({_ENTERED},"","{ILLUSTRATION}")', "flag", lines=2)
    _results(sheet)
    _figures(sheet)
    _inputs(sheet)
    _in_use(sheet)
    sheet.end_print()
    _stages(sheet)
    _mortality(sheet)


def _results(sheet: Sheet) -> None:
    def at_entry(label: str, column: str, function: str, number_format: str = PERCENT) -> None:
        calc = Calc(f"INDEX(stages_{column},in_db_career)", f"out_db_{column}", number_format, function, result=True)
        sheet.line(label, calc, gate="db_described")

    sheet.heading("Result for the model member, at entry")
    market = "db_risk_free,db_asset_return,db_asset_vol,in_db_salary_vol,in_db_correlation,in_db_loading"
    cost = (
        "DB_COST(in_db_career,in_db_salary,in_db_accrual,in_db_salary_growth,db_risk_free,in_db_loading,"
        "INDEX(stages_assumed,in_db_career))"
    )
    at_entry("Normal cost", "normal_cost", cost, MONEY)
    at_entry("Chance of default at retirement", "default", f"DB_DEFAULT(in_db_career,{market})")
    solvency = f"DB_SOLVENCY(in_db_career,{market},1,in_db_safety)"
    at_entry("Solvency level (negative: no capital is needed)", "solvency", solvency)


def _figures(sheet: Sheet) -> None:
    def figure(title: str, column: str, place: tuple[int, int], stay: bool = False) -> None:
        series = {words: _of_case(f"stages_{column}", case) for case, words in _CASE_WORDS.items()}
        sheet.chart("scatter", title, "stages_years_left", series, "0%", place, stay, x_title="Years to retirement")

    figure("Figure 1: chance of default", "default", (1, 2), stay=True)
    figure("Figure 2: solvency level", "solvency", (3, 7))


def _of_case(column: str, case: str) -> str:
    return column if case == "assumed" else f"{column}_{case}"


def _inputs(sheet: Sheet) -> None:
    sheet.heading("Input (a blank template starts from the paper's values, except those marked as made up)")
    for name, label, kind, words, default in _INPUTS:
        number_format = "0.0000%" if name.startswith("gamma") else ""
        sheet.field(f"db_{name}", label, kind, words, default, number_format=number_format)


def _in_use(sheet: Sheet) -> None:
    def rate(label: str, name: str, formula: str) -> None:
        sheet.line(label, Calc(formula, name, PERCENT))

    sheet.heading("In use")
    yes_or_no(sheet, "The return and the volatility are entered", "db_described", f"AND({_GATE},{_ENTERED})", gate="")
    # A yearly rate r is ln(1 + r) as a continuous one.
    on_curve = f"IF(flows_ready,LN(1+{zero_rate(t='in_db_career')}),LN(1+in_alm_long_rate))"
    rate("Risk-free rate", "db_risk_free", either("in_db_risk_free", on_curve))
    rate("Expected return on assets", "db_asset_return", either("in_db_asset_return", "LN(1+alm_return)"))
    rate("Volatility of the assets", "db_asset_vol", either("in_db_asset_vol", "alm_volatility"))
    # ln(liability / assets) has drift g = r - return + (a^2 - s^2) / 2 and variance v^2 = a^2 + s^2 - 2 rho a s,
    # where a and s are the volatilities of the assets and the salary.
    drift = "db_risk_free-db_asset_return+(db_asset_vol^2-in_db_salary_vol^2)/2"
    variance = "db_asset_vol^2+in_db_salary_vol^2-2*in_db_correlation*db_asset_vol*in_db_salary_vol"
    rate("Drift of liability over assets, g", "db_drift", drift)
    rate("Its volatility, v", "db_spread", f"SQRT(MAX(0,{variance}))")
    for case in maturity.CASES:
        # The integral of force x exp(gamma t) over the first year is force x (exp(gamma) - 1) / gamma.
        gamma = f"in_db_gamma_{case}"
        first = f'IF({gamma}="","",in_db_force*IF({gamma}=0,1,(EXP({gamma})-1)/{gamma}))'
        sheet.line(f"Gompertz force over the first year, {case}", Calc(first, f"db_first_force_{case}", "0.000000"))


def _mortality(sheet: Sheet) -> None:
    sheet.heading("Your own death rates (optional; a filled column replaces Gompertz and the drift)")
    cases, death_rate = maturity.CASES, Quantity(0, 0.5, fraction=True)
    columns: list[Fixed | Input | Working] = [
        Fixed("year", "Year of service", range(1, maturity.LONGEST_CAREER + 1)),
        *(Input(case, death_rate, number_format="0.000000", header=f"Lives: {case}") for case in cases),
        *(Working(f"{case}_force", f"Force, {case}", _force(case), "0.000000", _GATE) for case in cases),
        *(
            Working(f"{case}_sum", f"Forces so far, {case}", f"N([{case}_sum^])+[{case}_force]", NUMBER, _GATE)
            for case in cases
        ),
    ]
    gaps = [(f'AND([year]>1,[{case}]<>"",[{case}^]="")', f"{case}: the year before is empty") for case in cases]
    add_table(sheet, "deaths", columns, rules=gaps)
    for case in cases:
        sheet.check(
            f"The own table for {case} lives covers the career",
            f"AND(COUNT(deaths_{case})>0,COUNT(deaths_{case})<N(in_db_career))",
            "a table needs a death rate for every year until retirement",
        )


def _force(case: str) -> str:
    """Over a year: -ln(1 - q) from an own table; or else by Gompertz; or else the assumed force with its drift."""
    gamma = f"in_db_gamma_{case}"
    force = f"db_first_force_{case}*EXP({gamma}*([year]-1))"
    if case != "assumed":
        drifting = f"[assumed_force]*MAX(1{'-' if case == 'longer' else '+'}in_db_drift*([year]-1),0)"
        force = f'IF({gamma}="",{drifting},{force})'
    return f"IF(COUNT(deaths_{case})>0,-LN(1-N([{case}])),{force})"


def _stages(sheet: Sheet) -> None:
    """A row for each number of years s to retirement.

    Normal cost = accrual x salary x (1 + loading) x exp(salary growth x career - r s) x the assumed survival.
    """
    growth = "EXP(in_db_salary_growth*in_db_career-db_risk_free*[years_left])"
    cost = f"in_db_accrual*in_db_salary*(1+in_db_loading)*{growth}*[assumed]"
    years_left = "MIN(N([years_left^])+1,in_db_career)"
    columns: list[Fixed | Working] = [
        Working("years_left", "Years to retirement (grey: repeats, for the charts)", years_left, WHOLE, _GATE),
        *(_default(case) for case in _CASE_WORDS),
        *(_solvency(case) for case in _CASE_WORDS),
        Working("normal_cost", "Normal cost", cost, gate=_GATE),
        Working("liability", "Actuarial liability", "([served]+1)*[normal_cost]", gate=_GATE),
        Working("capital", "Solvency capital", "[liability]*[solvency]", gate=_GATE),
        Working("served", "Years served", "in_db_career-[years_left]", WHOLE, _GATE),
        Working("gap", "g s - ln(1 + b)", "db_drift*[years_left]-LN(1+in_db_loading)", NUMBER, _GATE),
        Working("deviation", "v sqrt(s)", "db_spread*SQRT([years_left])", NUMBER, _GATE),
        *(_survival(case) for case in maturity.CASES),
    ]
    add_table(sheet, "stages", columns, maturity.LONGEST_CAREER)
    first = sheet.layout.names["stages_years_left"]
    sheet.greyed.append((first._replace(right=len(columns)), f"$A{first.top}=$A{first.top - 1}"))


def _gap(case: str) -> str:
    """Longevity risk adds ln(real survival / assumed survival)."""
    return "[gap]" if case == "assumed" else f"([gap]+LN([{case}]/[assumed]))"


def _default(case: str) -> Working:
    """Chance = N(gap / deviation)."""
    chance = f"IF([deviation]>0,NORMSDIST({_gap(case)}/[deviation]),IF({_gap(case)}>0,1,0))"
    return Working(_of_case("default", case), f"Default, {_CASE_WORDS[case].lower()}", chance, PERCENT, _GATE)


def _solvency(case: str) -> Working:
    """Level = exp(gap + z x deviation) - 1, where z is the normal quantile of safety^s."""
    level = f"EXP({_gap(case)}+NORMSINV(in_db_safety^[years_left])*[deviation])-1"
    return Working(_of_case("solvency", case), f"Solvency, {_CASE_WORDS[case].lower()}", level, PERCENT, _GATE)


def _survival(case: str) -> Working:
    """To retirement: exp(the forces so far - those of the whole career)."""
    so_far = f"IF([served]=0,0,INDEX(deaths_{case}_sum,MAX([served],1)))"
    return Working(case, f"Survival, {case}", f"EXP({so_far}-INDEX(deaths_{case}_sum,in_db_career))", NUMBER, _GATE)
