"""The sheet Maturity."""

from pension_udfs.inputs.kinds import CORRELATION, POSITIVE, RATE, RETURN, SHARE, VOLATILITY, Quantity
from pension_udfs.inputs.models import FORCE, GAMMA, LOADING, SAFETY
from pension_udfs.models import maturity
from pension_udfs.workbook.columns import Fixed, Input, Working
from pension_udfs.workbook.layout import MONEY, NUMBER, PERCENT, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.sheets.common import start
from pension_udfs.workbook.sheets.discounting import zero_rate
from pension_udfs.workbook.tables import add_table

GAMMAS = dict(zip(maturity.CASES, (0.004768, 0.003038, 0.005512), strict=True))
_CASE_WORDS = {"": "No longevity risk", "_longer": "Longer lives", "_shorter": "Shorter lives"}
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
    *((f"gamma_{case}", f"Gompertz growth, {case} lives", GAMMA, "", gamma) for case, gamma in GAMMAS.items()),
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
    sheet.gate = "ok_maturity"
    sheet.text(
        "One member's lump sum on final salary, funded by the projected unit credit method."
        " Rates on this sheet are continuous."
    )
    sheet.heading("Result, at entry")
    market = "db_risk_free,db_asset_return,db_asset_vol,in_db_salary_vol,in_db_correlation,in_db_loading"
    cost = (
        "DB_COST(in_db_career,in_db_salary,in_db_accrual,in_db_salary_growth,db_risk_free,in_db_loading,"
        "INDEX(stages_assumed,in_db_career))"
    )
    for label, column, number_format, function in (
        ("Normal cost", "normal_cost", MONEY, cost),
        ("Chance of default at retirement", "default", PERCENT, f"DB_DEFAULT(in_db_career,{market})"),
        (
            "Solvency level (negative: no capital is needed)",
            "solvency",
            PERCENT,
            f"DB_SOLVENCY(in_db_career,{market},1,in_db_safety)",
        ),
    ):
        sheet.line(
            label,
            Calc(f"INDEX(stages_{column},in_db_career)", f"out_db_{column}", number_format, function, result=True),
        )
    for column, title, place in (
        ("default", "Figure 1: chance of default", (1, 2)),
        ("solvency", "Figure 2: solvency level", (3, 7)),
    ):
        series = {words: f"stages_{column}{case}" for case, words in _CASE_WORDS.items()}
        sheet.chart(
            "scatter",
            title,
            "stages_years_left",
            series,
            "0%",
            place,
            stay=column == "default",
            x_title="Years to retirement",
        )
    sheet.heading("Input (a blank template starts from the paper's values, except those marked as made up)")
    for name, label, kind, words, default in _INPUTS:
        sheet.field(f"db_{name}", label, kind, words, default, number_format="0.0000%" * name.startswith("gamma"))
    sheet.heading("In use")
    rate = zero_rate(t="in_db_career")
    sheet.line(
        "Risk-free rate",
        Calc(
            either("in_db_risk_free", f"IF(flows_ready,LN(1+{rate}),LN(1+in_alm_long_rate))"), "db_risk_free", PERCENT
        ),
    )
    sheet.line(
        "Expected return on assets", Calc(either("in_db_asset_return", "LN(1+alm_return)"), "db_asset_return", PERCENT)
    )
    sheet.line("Volatility of the assets", Calc(either("in_db_asset_vol", "alm_volatility"), "db_asset_vol", PERCENT))
    sheet.line(
        "Drift of liability over assets, g",
        Calc("db_risk_free-db_asset_return+(db_asset_vol^2-in_db_salary_vol^2)/2", "db_drift", PERCENT),
    )
    variance = "db_asset_vol^2+in_db_salary_vol^2-2*in_db_correlation*db_asset_vol*in_db_salary_vol"
    sheet.line("Its volatility, v", Calc(f"SQRT(MAX(0,{variance}))", "db_spread", PERCENT))
    _stages(sheet)
    sheet.heading("Your own death rates (optional; a filled column replaces Gompertz)")
    years = Fixed("year", "Year of service", range(1, maturity.LONGEST_CAREER + 1))
    columns = [
        Input(case, Quantity(0, 0.5, fraction=True), "lives", number_format="0.000000") for case in maturity.CASES
    ]
    gaps = [
        (f'AND([year]>1,[{case}]<>"",[{case}^]="")', f"{case}: the year before is empty") for case in maturity.CASES
    ]
    survivals = [
        Working(
            f"{case}_alive",
            f"Alive after it, {case}",
            f"[{case}_alive^]*(1-N([{case}]))",
            NUMBER,
            "ok_maturity",
            f"1-N([{case}])",
        )
        for case in maturity.CASES
    ]
    add_table(sheet, "deaths", [years, *columns, *survivals], rules=gaps)
    short = ",".join(f"AND(COUNT(deaths_{case})>0,COUNT(deaths_{case})<N(in_db_career))" for case in maturity.CASES)
    sheet.check(
        "Own tables cover the career", f"OR({short})", "a table needs a death rate for every year until retirement"
    )


def _stages(sheet: Sheet) -> None:
    gate = "ok_maturity"

    def survival(case: str) -> Working:
        gamma, alive = f"in_db_gamma_{case}", f"deaths_{case}_alive"
        table = f"INDEX({alive},in_db_career)/IF([served]=0,1,INDEX({alive},MAX([served],1)))"
        gompertz = (
            f"EXP(-in_db_force*EXP({gamma}*[served])*IF({gamma}=0,[years_left],(EXP({gamma}*[years_left])-1)/{gamma}))"
        )
        return Working(case, f"Survival, {case}", f"IF(COUNT(deaths_{case})>0,{table},{gompertz})", NUMBER, gate)

    gaps = {case: f"([gap]+LN([{case[1:]}]/[assumed]))" if case else "[gap]" for case in _CASE_WORDS}
    cost = (
        "in_db_accrual*in_db_salary*(1"
        "+in_db_loading)*EXP(in_db_salary_growth*in_db_career-db_risk_free*[years_left])*[assumed]"
    )
    columns: list[Fixed | Working] = [
        Working(
            "years_left",
            "Years to retirement (grey: repeats, for the charts)",
            "MIN(N([years_left^])+1,in_db_career)",
            WHOLE,
            gate,
        ),
        *(
            Working(
                f"default{case}",
                f"Default, {words.lower()}",
                f"IF([deviation]>0,NORMSDIST({gaps[case]}/[deviation]),IF({gaps[case]}>0,1,0))",
                PERCENT,
                gate,
            )
            for case, words in _CASE_WORDS.items()
        ),
        *(
            Working(
                f"solvency{case}",
                f"Solvency, {words.lower()}",
                f"EXP({gaps[case]}+NORMSINV(in_db_safety^[years_left])*[deviation])-1",
                PERCENT,
                gate,
            )
            for case, words in _CASE_WORDS.items()
        ),
        Working("normal_cost", "Normal cost", cost, gate=gate),
        Working("liability", "Actuarial liability", "([served]+1)*[normal_cost]", gate=gate),
        Working("capital", "Solvency capital", "[liability]*[solvency]", gate=gate),
        Working("served", "Years served", "in_db_career-[years_left]", WHOLE, gate),
        Working("gap", "g s - ln(1 + b)", "db_drift*[years_left]-LN(1+in_db_loading)", NUMBER, gate),
        Working("deviation", "v sqrt(s)", "db_spread*SQRT([years_left])", NUMBER, gate),
        *map(survival, maturity.CASES),
    ]
    add_table(sheet, "stages", columns, maturity.LONGEST_CAREER)
    first = sheet.layout.names["stages_years_left"]
    sheet.greyed.append((first._replace(right=len(columns)), f"$A{first.top}=$A{first.top - 1}"))
    sheet.printed_columns = 10
