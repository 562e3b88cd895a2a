"""The sheets that S1 draws on: the curve, the cash flows and the swaps."""

from pension_udfs.inputs.holdings import LONGEST_SWAP, SWAP_COLUMNS
from pension_udfs.inputs.kinds import MATURITY, RATE, SIGNED, YEARS, YES_NO
from pension_udfs.workbook.layout import FINE_PERCENT, MONEY, NUMBER, WHOLE, Layout, Sheet, either
from pension_udfs.workbook.sheets.common import (
    join,
    revaluation,
    start,
)
from pension_udfs.workbook.tables import Fixed, Input, Working, add_table, zero_unless

YEAR_ROWS, SWAP_ROWS = 150, 40
_READY = "IF([use]=1,flows_ready,0)"


def _table_sheet(layout: Layout, name: str, title: str, note: str, inputs: int) -> Sheet:
    sheet = start(layout, name, title, "rates", columns=inputs + 1)
    sheet.widths[:] = [20] * (inputs + 1)
    sheet.text(note)
    return sheet


def add_curve(layout: Layout) -> None:
    note = (
        "Zero rates with annual compounding. Between and past these maturities the forward rate is constant."
        " Fill in asset_rate only if the assets have their own curve."
    )
    sheet = _table_sheet(layout, "Curve", "Zero curve (rentetermijnstructuur)", note, 3)
    used = "ISNUMBER([node])"

    def segments(prefix: str, rates: str, whose: str) -> list[Working]:
        growth = f"[node]*LN(1+INDEX({rates},MATCH([node],curve_years,0)))"
        return [
            Working(f"{prefix}growth", f"Log growth, {whose}", growth, NUMBER, used),
            Working(
                f"{prefix}forward",
                f"Forward rate, {whose}",
                f"([{prefix}growth]-N([{prefix}growth^]))/([node]-[start])",
                FINE_PERCENT,
                used,
            ),
            Working(
                f"{prefix}level", f"Intercept, {whose}", f"[{prefix}growth]-[{prefix}forward]*[node]", NUMBER, used
            ),
        ]

    columns: list[Input | Working] = [
        Input("years", MATURITY, "looptijd", True),
        Input("rate", RATE, "rente", True, number_format=FINE_PERCENT),
        Input("asset_rate", RATE, "optional", number_format=FINE_PERCENT),
        Working("asset_years", "Assets: years", "[years]", "General", "[use]=1"),
        Working("asset_used", "Assets: rate", either("[asset_rate]", "[rate]"), FINE_PERCENT, "[use]=1"),
        Working("rank", "Rank", "ROWS([years:])", WHOLE),
        Working(
            "node",
            "Maturities in order",
            "SMALL(curve_years,[rank])",
            "General",
            "AND(ok_rates,[rank]<=SUM(curve_use))",
        ),
        Working("start", "Segment starts at", "N([node^])", "General", used),
        *segments("", "curve_rate", "liabilities"),
        *segments("asset_", "curve_asset_used", "assets"),
    ]
    rules = [
        ("COUNTIF(curve_years,[years])>1", "years: stands twice"),
        ('AND([asset_rate]="",COUNT(curve_asset_rate)>0)', "asset_rate: fill in all rows, or none"),
    ]
    add_table(sheet, "curve", columns, YEAR_ROWS, rules, growing=True)
    join(layout, "arg_curve", "curve_years", "curve_rate")
    join(layout, "arg_asset_curve", "curve_asset_years", "curve_asset_used")
    sheet.warn(
        "No negative rates",
        "MIN(curve_rate,curve_asset_rate)<0",
        "the law's factors move negative rates against the scenario's direction",
    )


def add_flows(layout: Layout) -> None:
    timing = zero_unless("[use]=1", "t", "Years", "[years]")
    inputs = [Input("years", YEARS, "from the valuation date", True), Input("amount", SIGNED, "bedrag", True)]
    note = (
        "Expected benefits as positive amounts. Years may be fractions, such as 0.5 for the middle of the first year."
    )
    sheet = _table_sheet(layout, "Liabilities", "Liabilities: expected benefits (kasstromen)", note, 2)
    add_table(sheet, "liabilities", [*inputs, timing, *revaluation(_READY, "", "[amount]")], YEAR_ROWS, growing=True)

    note = (
        "Optional: signed cash flows of assets that are not entered by duration. They count for S1 only;"
        " the market value stands on Holdings."
    )
    sheet = _table_sheet(layout, "Asset flows", "Assets entered by cash flows", note, 3)
    columns: list[Input | Working] = [
        *inputs,
        Input("inflation_linked", YES_NO, "blank: no"),
        timing,
        zero_unless("[use]=1", "real", "Inflation-linked", 'IF([inflation_linked]="yes",1,0)', "0"),
        *revaluation(_READY, "asset_", "[amount]", real=True),
        *(
            Working(
                f"{kind}_{column}",
                f"{kind.capitalize()}: {column}",
                f"[{column}]",
                MONEY,
                f"AND([use]=1,[real]={flag})",
            )
            for flag, kind in enumerate(("nominal", "linked"))
            for column in ("years", "amount")
        ),
    ]
    rule = (
        'AND([inflation_linked]<>"",[inflation_linked]<>"yes",[inflation_linked]<>"no")',
        "inflation_linked: must be yes or no",
    )
    add_table(sheet, "assetflows", columns, YEAR_ROWS, [rule], growing=True)
    join(layout, "arg_asset_flows", "assetflows_nominal_years", "assetflows_nominal_amount")
    join(layout, "arg_real_flows", "assetflows_linked_years", "assetflows_linked_amount")


def add_swaps(layout: Layout) -> None:
    note = (
        "Optional. A positive notional receives the fixed rate once a year; a negative one pays it."
        " The market value stands on Holdings, as derivatives."
    )
    sheet = _table_sheet(layout, "Swaps", "Interest rate swaps (renteswaps)", note, 3)
    columns: list[Input | Working] = [
        *(Input(column.name, column.kind, column.aliases.split("|")[-1], True) for column in SWAP_COLUMNS),
        zero_unless("[use]=1", "principal", "Principal", "[notional]"),
        zero_unless("[use]=1", "coupon", "Coupon", "[notional]*[fixed_rate]"),
        zero_unless("[use]=1", "term", "Term", "[years]", WHOLE),
    ]
    add_table(sheet, "swaps", columns, SWAP_ROWS, growing=True)

    sheet = start(layout, "Swap flows", "The swaps as cash flows", "rates", "working", 8)
    sheet.widths[:] = [8, 12, 12, 12, *[20] * 4]
    sheet.text("The fixed leg is a bond. The floating leg is worth its notional today, whatever rates do.")
    payment = (
        "IF([t]=0,-SUM(swaps_principal),SUMPRODUCT((swaps_term>=[t])*swaps_coupon)+SUMIF(swaps_term,[t],"
        "swaps_principal))"
    )
    ready = "IF([t]<=MAX(swaps_term),flows_ready,0)"
    add_table(
        sheet, "swapflows", [Fixed("t", "Years", range(LONGEST_SWAP + 1)), *revaluation(ready, "asset_", payment)]
    )
