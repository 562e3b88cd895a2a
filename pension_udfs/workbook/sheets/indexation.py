"""The sheet Indexation; in the simple workbook, a block on MCR."""

from pension_udfs.cells.kinds import YEARS
from pension_udfs.inputs.steering import DISCOUNT_RATE, FORECAST, INFLATION, MEASURE
from pension_udfs.standard.board import FLOWS_UNLIKE_PROVISIONS, LOW_INFLATION, NO_BENEFITS
from pension_udfs.standard.warnings import PROVISIONS_TOLERANCE
from pension_udfs.steering.indexation import RATE_DIGITS
from pension_udfs.workbook.layout.columns import Column, Fixed, Input, Working
from pension_udfs.workbook.layout.sheet import FINE_PERCENT, NUMBER, PERCENT, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import start

FORECAST_YEARS = 5
NEWTON_ROWS = 7
TITLE = "Indexation (toeslagverlening)"
_READY = "indexation_ready=1"
_THRESHOLD = "par_status_indexation_ratio"


def benefit_columns(layout: Layout) -> tuple[str, str]:
    """The years and the amounts of the liabilities' cash flows, as numbers."""
    return ("liabilities_years", "liabilities_amount") if layout.simple else ("liabilities_t", "liabilities_payment")


def add_indexation(layout: Layout) -> None:
    if layout.simple:
        sheet = layout.sheets["MCR"]
        sheet.advance()
        sheet.text(TITLE, "subtitle")
    else:
        sheet = start(layout, "Indexation", TITLE, "minimum")
    sheet.text(
        "Pensioenwet 137 and 133b, Besluit FTK 15. The amounts need Curve and Liabilities. Convention: pensions rise"
        " evenly from today, so a payment after t years has had t years of indexation."
    )
    sheet.gate = _READY
    _results(sheet)
    _inputs(sheet)
    _workings(sheet)
    _inflation(sheet)
    sheet.end_print()
    _search(sheet, "lasting", "The rate that uses up the room", "indexation_room")
    _search(sheet, "level", "The level rate that costs as much as the expected inflation", "SUM(inflation_cost)")


def _results(sheet: Sheet) -> None:
    def figure(label: str, key: str, formula: str, called: bool = False, shown: str = PERCENT) -> None:
        function = _call(key) if called else None
        sheet.line(label, Calc(formula, "", shown, function, key=f"indexation.{key}", result=True))

    sheet.heading("Result")
    rate = _found("lasting")
    figure("Highest lasting yearly rate (toekomstbestendig)", "rate", rate, called=True, shown=FINE_PERCENT)
    figure("Policy ratio for full indexation (TBI-grens)", "full_ratio", _ratio_for("inflation_cost"), called=True)
    figure("Expected inflation, as one level rate", "expected_inflation", _found("level"), shown=FINE_PERCENT)

    # Share = min(lasting rate / expected inflation, 1).
    expected = "out_indexation_expected_inflation"
    share = f"IF({expected}>0,MIN(out_indexation_rate/{expected},1),IF(status_ratio<{_THRESHOLD},0,1))"
    figure("Share of the realised inflation that may be granted", "share", share)

    # A share of the policy ratio's excess over both the ratio for full indexation and the required one.
    excess = "status_ratio-MAX(out_indexation_full_ratio,out_required_ratio)"
    catch_up = f"par_indexation_catch_up*MAX({excess},0)"
    # MIN passes over the bridging plan's cell while that is empty.
    figure("Highest catch-up this year (inhaalindexatie)", "catch_up", f"MIN({catch_up},out_indexation_bridging)")

    real = f"status_ratio/({_ratio_for('inflation_prices_cost')})"
    figure("Real funding ratio (reële dekkingsgraad)", "real_ratio", real, called=True)
    _bridging(sheet)


def _call(figure: str) -> str:
    return (
        f'PF_INDEXATION(status_ratio,arg_curve,tbl_liabilities,inflation_rate,"{figure}",out_required_ratio,'
        "in_discount,inflation_prices,arg_regime)"
    )


def _ratio_for(cost: str) -> str:
    """The policy ratio that pays for this indexation: threshold + cost / the value of the benefits."""
    return f"{_THRESHOLD}+SUM({cost})/benefits_value"


def _bridging(sheet: Sheet) -> None:
    """Pensions may rise until today's ratio is down to the floor: by ratio / floor - 1."""
    floor = "MAX(par_bridging_indexation_floor,N(in_conversion_ratio))"
    ceiling = f"IF(status_ratio<par_bridging_indexation_ratio,0,MAX(out_funding_ratio/{floor}-1,0))"
    sheet.line(
        "Room for indexation under a bridging plan",
        Calc(ceiling, "", PERCENT, key="indexation.bridging", result=True),
        note="In place of the lasting rate: a ceiling on the fund's measure and any catch-up together.",
        gate="is_bridging=1",
    )


def _inputs(sheet: Sheet) -> None:
    sheet.heading("Input")
    sheet.field("measure", "Pensions follow (maatstaf)", MEASURE, "prices or wages", MEASURE.values[0])
    sheet.field("inflation", "Its expected inflation in the long run", INFLATION, "Blank: the legal minimum.")
    sheet.field("discount", "Discount rate", DISCOUNT_RATE, "Blank: the highest allowed, the net return on equity.")
    columns: list[Column] = [
        Fixed("year", "CPB's forecast, for the years that it covers", range(1, FORECAST_YEARS + 1)),
        *(Input(measure, FORECAST, "Optional.") for measure in MEASURE.values),
    ]
    add_table(sheet, "forecast", columns, counted=False)


def _workings(sheet: Sheet) -> None:
    years, amounts = benefit_columns(sheet.layout)
    usable = f"AND(flows_ready=1,MIN({amounts})>=0,SUMPRODUCT({years}*{amounts})>0)"
    sheet.heading("Workings")
    sheet.line(
        "The rules apply, and there are benefits to index (1 is yes)",
        Calc(f"IF(ok_inputs*(1-is_converted)=1,IFERROR(IF({usable},1,0),0),0)", "indexation_ready", WHOLE),
        gate="",
    )
    sheet.warn(
        "The cash flows can be indexed",
        "AND(indexation_ready+is_converted=0,flows_ready=1,COUNT(liabilities_amount)>0)",
        NO_BENEFITS,
    )
    highest = f"ROUND(par_cap_listed_return-par_cap_listed_costs,{RATE_DIGITS})"
    sheet.line("Highest discount rate", Calc(highest, "discount_highest", PERCENT), gate="ok_base")
    sheet.check(
        "The discount rate is allowed",
        "N(in_discount)>discount_highest",
        "the discount rate is above the net return on equity",
        "ok_base",
    )
    sheet.line("Discount rate", Calc(either("in_discount", "discount_highest"), "discount_used", PERCENT))
    lowest = 'IF(in_measure="wages",par_inflation_wages,par_inflation_prices)'
    sheet.line("Long-run inflation", Calc(either("in_inflation", lowest), "inflation_later", PERCENT), gate="ok_inputs")
    sheet.warn("Inflation is at least the legal minimum", f"inflation_later<{lowest}", LOW_INFLATION)
    sheet.line("Value of the benefits on the curve", Calc("SUM(liabilities_value_zero)", "benefits_value"))
    sheet.warn(
        "The cash flows to index match the provisions",
        f"IF(indexation_ready*COUNT(in_s1_given)=1,ABS(benefits_value/out_provisions-1)>{PROVISIONS_TOLERANCE},FALSE)",
        FLOWS_UNLIKE_PROVISIONS,
    )
    room = f"MAX(status_ratio-{_THRESHOLD},0)*benefits_value"
    sheet.line("Room: the policy ratio above the threshold, times that value", Calc(room, "indexation_room"))


def _inflation(sheet: Sheet) -> None:
    """Cost = the sum of payment x (price level - 1) / (1 + d)^t, taken year by year of the forecast."""
    years, amounts = benefit_columns(sheet.layout)
    covered = range(1, FORECAST_YEARS + 1)

    def cost_of(rates: str, name: str, whose: str) -> list[Column]:
        level = f"[{name}level]*(1+[{rates}])^({years}-[from])"
        cost = f"SUMPRODUCT(({years}>[from])*({years}<=[to])*{amounts}*({level}-1)/(1+discount_used)^{years})"
        opening = f"[{name}level^]*(1+[{rates}^])"
        return [
            Working(f"{name}level", f"Level at the start{whose}", opening, NUMBER, _READY, first="1"),
            Working(f"{name}cost", f"Cost of indexing{whose}", cost, gate=_READY),
        ]

    def forecast(measure: str, year: int, fallback: str = "inflation_later") -> str:
        return either(f"INDEX(forecast_{measure},{year})", fallback)

    own = [f'IF(in_measure="wages",{forecast("wages", year)},{forecast("prices", year)})' for year in covered]
    lowest = [forecast("prices", year, "par_inflation_prices") for year in covered]
    columns: list[Column] = [
        Fixed("from", "Payments after year", range(FORECAST_YEARS + 1)),
        Fixed("to", "Up to year", [*covered, YEARS.high]),
        Working("rate", "Inflation", [*own, "inflation_later"], PERCENT, "ok_inputs"),
        *cost_of("rate", "", ""),
        Working("prices", "Minimum price inflation", [*lowest, "par_inflation_prices"], PERCENT, _READY),
        *cost_of("prices", "prices_", ", at that minimum"),
    ]
    add_table(sheet, "inflation", columns)


def _search(sheet: Sheet, name: str, title: str, cost: str) -> None:
    """Newton's method on the logarithm of the value, which is nearly straight in log(1 + rate)."""
    years, amounts = benefit_columns(sheet.layout)
    values = f"{amounts}*((1+[rate])/(1+discount_used))^{years}"
    value = f"SUMPRODUCT({values})"
    sheet.heading(title)
    # 1 + the next rate = (1 + rate) x (goal / value)^(1 / duration).
    step = f"(1+[rate^])*({name}_goal/[value^])^(1/[duration^])-1"
    columns: list[Column] = [
        Fixed("trial", "Trial", range(1, NEWTON_ROWS + 1)),
        Working("rate", "Rate", step, "0.000000%", _READY, first="0"),
        Working(
            "value", "Value, indexed", [Calc(value, f"{name}_unindexed"), *[value] * (NEWTON_ROWS - 1)], gate=_READY
        ),
        Working("duration", "Duration", f"SUMPRODUCT({years}*{values})/[value]", NUMBER, _READY),
    ]
    sheet.line(
        "Value to reach: without indexation, plus this cost", Calc(f"{name}_unindexed+MAX({cost},0)", f"{name}_goal")
    )
    add_table(sheet, name, columns)


def _found(name: str) -> str:
    return f"INDEX({name}_rate,ROWS({name}_rate))"
