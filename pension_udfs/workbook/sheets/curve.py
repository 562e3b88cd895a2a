"""The sheet Curve."""

from pension_udfs.cells.kinds import MATURITY, RATE
from pension_udfs.workbook.layout.columns import Input, Working
from pension_udfs.workbook.layout.sheet import FINE_PERCENT, NUMBER, Layout, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import YEAR_ROWS, join, table_sheet

SIMPLE_CURVE_ROWS = 100


def add_curve(layout: Layout) -> None:
    note = "Zero rates with annual compounding. Between and past these maturities the forward rate is constant."
    inputs = [
        Input("years", MATURITY, "The maturity.", required=True),
        Input("rate", RATE, required=True, number_format=FINE_PERCENT),
    ]
    workings = [*_nodes(), *_segments("curve_rate")]
    rules = [("COUNTIF(curve_years,[years])>1", "years: stands twice")]
    if not layout.simple:
        note += " Fill in the asset rate only if the assets have their own curve."
        inputs.append(Input("asset_rate", RATE, "Only if the assets have their own curve.", number_format=FINE_PERCENT))
        workings += _asset_curve()
        rules.append(('AND([asset_rate]="",COUNT(curve_asset_rate)>0)', "asset_rate: fill in all rows, or none"))
    sheet = table_sheet(layout, "Curve", "Zero curve (rentetermijnstructuur)", note, len(inputs))
    rows = SIMPLE_CURVE_ROWS if layout.simple else YEAR_ROWS
    add_table(sheet, "curve", [*inputs, *workings], rows, rules, growing=True, counted=not layout.simple)
    join(layout, "arg_curve", "curve_years", "curve_rate")
    if not layout.simple:
        join(layout, "arg_asset_curve", "curve_asset_years", "curve_asset_used")
    rates = "curve_rate" if layout.simple else "curve_rate,curve_asset_rate"
    sheet.warn(
        "No negative rates", f"MIN({rates})<0", "the law's factors move negative rates against the scenario's direction"
    )


def _nodes() -> list[Working]:
    """The n-th row holds the n-th shortest maturity, so that the curve may be entered in any order."""
    rank = "ROWS([years:])"
    exists = f"AND(ok_rates,{rank}<=COUNT(curve_years))"
    return [
        Working("node", "Maturities in order", f"SMALL(curve_years,{rank})", "General", exists),
        Working("start", "Segment starts at", "N([node^])", "General", "ISNUMBER([node])"),
    ]


def _segments(rates: str, prefix: str = "", whose: str = "") -> list[Working]:
    """At a maturity t, log growth = t ln(1 + rate). Between two maturities it is the line level + forward x t."""
    used = "ISNUMBER([node])"
    growth = f"[node]*LN(1+INDEX({rates},MATCH([node],curve_years,0)))"
    forward = f"([{prefix}growth]-N([{prefix}growth^]))/([node]-[start])"
    level = f"[{prefix}growth]-[{prefix}forward]*[node]"
    return [
        Working(f"{prefix}growth", f"Log growth{whose}", growth, NUMBER, used),
        Working(f"{prefix}forward", f"Forward rate{whose}", forward, FINE_PERCENT, used),
        Working(f"{prefix}level", f"Intercept{whose}", level, NUMBER, used),
    ]


def _asset_curve() -> list[Working]:
    return [
        Working("asset_years", "Assets: years", "[years]", "General", "[use]=1"),
        Working("asset_used", "Assets: rate", either("[asset_rate]", "[rate]"), FINE_PERCENT, "[use]=1"),
        *_segments("curve_asset_used", prefix="asset_", whose=", assets"),
    ]
