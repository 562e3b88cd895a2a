"""The sheet Fifteen years."""

from pension_udfs.functions.internal import CHART_ROWS, WARNING_ROWS
from pension_udfs.models.projection import QUANTILES, Year
from pension_udfs.standard.minimum import MinimumInputs
from pension_udfs.workbook.layout.columns import Fixed, Working
from pension_udfs.workbook.layout.sheet import PERCENT, WHOLE, Calc, Layout, Sheet
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import fund_call, start
from pension_udfs.workbook.sheets.simulated import TABLES, add_array, cannot_simulate, check_runs, show_warnings, shown

_QUANTILE_NAMES = ("lowest", "low", "median", "high", "highest")
_RATIOS = {
    "year": "Funding ratio in year (grey: repeats, for the chart)",
    "plan": "The plan",
    **{name: f"{level:.1%} quantile" for name, level in zip(_QUANTILE_NAMES, QUANTILES, strict=True)},
}
_CHANCES = {
    "year": "Chances, as seen from today, in year",
    "below_100": "Funding ratio below 100%",
    "below_minimum": "Policy ratio below the minimum",
    "deficit": "Policy ratio below the target",
    "cut": "Measures have fallen due",
    "cut_for_minimum": "For missing the minimum too long",
    "cut_for_plan": "For a plan that no longer works",
}
_PLAN_CELLS = {
    "accrual": "basis_accrual",
    "contributions": "basis_contributions",
    "policy_ratio": "out_policy_ratio",
    "returns": "basis_return",
    "inflation": "inflation_rate",
    "plan_settings": "arg_years",
    "minimum": "arg_minimum",
}


def add_projection(layout: Layout) -> None:
    title = "The recovery plan under risk, over fifteen years"
    sheet = start(layout, "Fifteen years", title, "years", "model", 7, "why_years_results")
    sheet.text(
        "The internal model's shock strikes each year, around the plan on Recovery: its contributions, benefits,"
        " returns and permitted indexation. Year 1 has the actual mix, and later years the strategic one. The risks are"
        " calibrated from the standard model. No measures are taken, and the ordinary rules and today's minimum, target"
        " and critical ratio last."
    )
    cannot_simulate(sheet)
    show_warnings(sheet, "years_warnings")
    _results(sheet)
    _fan(sheet)
    _table(sheet, "fan", _RATIOS)
    _table(sheet, "chances", _CHANCES)
    sheet.end_print()
    _simulation(sheet)
    _outlines(sheet)


def _results(sheet: Sheet) -> None:
    def chance(label: str, name: str, formula: str) -> None:
        """A chance p from n paths has the standard error sqrt(p (1 - p) / n)."""
        figure = f"out_years_{name}"
        error = f'IF(ISNUMBER({figure}),SQRT({figure}*(1-{figure})/in_im_paths),"")'
        sheet.line(label, Calc(formula, figure, "0.0%", result=True), Calc(error, "", "0.0%"))

    sheet.heading("Result", "Chance", "Standard error")
    recovered = 'IFERROR(1-INDEX(chances_deficit,recovery_term+1),"")'
    chance("The policy ratio is at the target when the plan's term ends", "recovered", recovered)
    chance("A reserve deficit in the last year", "deficit", shown("chances_deficit", CHART_ROWS, 1))
    chance("A cut, or an extra contribution, falls due by then", "cut", shown("chances_cut", CHART_ROWS, 1))


def _fan(sheet: Sheet) -> None:
    series = {
        "Median": "fan_median",
        "The plan": "fan_plan",
        "Half of the paths": "outline_inner|outline_year",
        "95% of the paths": "outline_outer|outline_year",
    }
    sheet.chart("scatter", "Funding ratio, without measures", "fan_year", series, "0%", x_title="Year")


def _table(sheet: Sheet, table: str, titles: dict[str, str]) -> None:
    def column(name: str) -> Working:
        cells = [shown("im_years", row, Year._fields.index(name) + 1) for row in range(1, CHART_ROWS + 1)]
        return Working(name, titles[name], cells, WHOLE if name == "year" else "0.0%")

    add_table(sheet, table, [column(name) for name in titles], CHART_ROWS)
    years = sheet.layout.names[f"{table}_year"]
    sheet.greyed.append((years._replace(right=len(titles)), f"$A{years.top}=$A{years.top - 1}"))


def _simulation(sheet: Sheet) -> None:
    layout = sheet.layout
    layout.arguments["years"] = [
        *((name, f"recovery_{name}") for name in ("term", "growth", "start", "target")),
        ("highest_indexation", "in_recovery_indexation"),
        ("discount_rate", "in_discount"),
        ("assessments", "in_assessments"),
        ("fund_type", "in_fund_type"),
    ]
    layout.arguments["minimum"] = [(name, f"in_{name}") for name in MinimumInputs._fields]
    call = fund_call(layout, "IM_PROJECT", figure='"chart"', **TABLES, **_PLAN_CELLS)
    warnings = fund_call(layout, "IM_PROJECT", figure='"warnings"', **TABLES, **_PLAN_CELLS)
    add_array(sheet, "im_years", ("What IM_PROJECT gives", *Year._fields[1:]), CHART_ROWS, call, "ok_years")
    add_array(sheet, "years_warnings", ("Its warnings",), WARNING_ROWS, warnings, "ok_years")
    check_runs(sheet, "im_years", call, "ok_years")
    sheet.widths += [sheet.widths[-1]] * (len(Year._fields) - len(sheet.widths))


def _outlines(sheet: Sheet) -> None:
    """A band is one line: out along its lower quantile, and back along its upper one."""
    rows = range(1, CHART_ROWS + 1)

    def band(name: str, title: str, lower: str, upper: str, number_format: str = PERCENT) -> Working:
        formulas = [f"INDEX(fan_{side},[row])" for side in (lower, upper) for _ in rows]
        return Working(name, title, formulas, number_format)

    columns: list[Fixed | Working] = [
        Fixed("row", "For the chart: row of the table", [*rows, *reversed(rows)]),
        band("year", "Year", "year", "year", WHOLE),
        band("inner", "Half of the paths", "low", "high"),
        band("outer", "95% of the paths", "lowest", "highest"),
    ]
    add_table(sheet, "outline", columns)
