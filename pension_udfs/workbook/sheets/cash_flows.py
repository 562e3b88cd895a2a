"""The sheets that S1 draws on: the curve, the cash flows and the swaps."""

from pension_udfs.cells.kinds import MATURITY, RATE, SIGNED, YEARS
from pension_udfs.inputs.hedges import ASSET_FLOW_COLUMNS, LONGEST_SWAP, SWAP_COLUMNS
from pension_udfs.standard.fund import BONDS
from pension_udfs.standard.warnings import FLOWS_TOLERANCE, FLOWS_UNLIKE_BONDS
from pension_udfs.workbook.layout.columns import Fixed, Input, Working, zero_unless
from pension_udfs.workbook.layout.sheet import FINE_PERCENT, NUMBER, WHOLE, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table, name_with_header
from pension_udfs.workbook.sheets.common import FROM_TODAY, join, start
from pension_udfs.workbook.sheets.discounting import revaluation, short_revaluation

YEAR_ROWS, SWAP_ROWS = 150, 40
SIMPLE_CURVE_ROWS, SIMPLE_FLOW_ROWS = 100, 105
_READY = "[use]*flows_ready=1"


def _table_sheet(layout: Layout, name: str, title: str, note: str, inputs: int) -> Sheet:
    sheet = start(layout, name, title, "rates", columns=inputs + 1)
    sheet.widths[:] = [20] * (inputs + 1)
    sheet.text(note)
    return sheet


def _segments(prefix: str, rates: str, whose: str) -> list[Working]:
    """Between two maturities, log growth = level + forward x years."""
    used, growth = "ISNUMBER([node])", f"[{prefix}growth]"
    formulas = {
        "growth": ("Log growth", f"[node]*LN(1+INDEX({rates},MATCH([node],curve_years,0)))", NUMBER),
        "forward": ("Forward rate", f"({growth}-N([{prefix}growth^]))/([node]-[start])", FINE_PERCENT),
        "level": ("Intercept", f"{growth}-[{prefix}forward]*[node]", NUMBER),
    }
    return [Working(prefix + name, title + whose, how, shown, used) for name, (title, how, shown) in formulas.items()]


def add_curve(layout: Layout) -> None:
    note = "Zero rates with annual compounding. Between and past these maturities the forward rate is constant."
    inputs = [
        Input("years", MATURITY, "The maturity.", True),
        Input("rate", RATE, "", True, number_format=FINE_PERCENT),
    ]
    rank = "ROWS([years:])"
    workings = [
        Working(
            "node",
            "Maturities in order",
            f"SMALL(curve_years,{rank})",
            "General",
            f"AND(ok_rates,{rank}<=COUNT(curve_years))",
        ),
        Working("start", "Segment starts at", "N([node^])", "General", "ISNUMBER([node])"),
        *_segments("", "curve_rate", ""),
    ]
    rules = [("COUNTIF(curve_years,[years])>1", "years: stands twice")]
    if not layout.simple:
        note += " Fill in the asset rate only if the assets have their own curve."
        inputs.append(Input("asset_rate", RATE, "Only if the assets have their own curve.", number_format=FINE_PERCENT))
        workings += [
            Working("asset_years", "Assets: years", "[years]", "General", "[use]=1"),
            Working("asset_used", "Assets: rate", either("[asset_rate]", "[rate]"), FINE_PERCENT, "[use]=1"),
            *_segments("asset_", "curve_asset_used", ", assets"),
        ]
        rules.append(('AND([asset_rate]="",COUNT(curve_asset_rate)>0)', "asset_rate: fill in all rows, or none"))
    sheet = _table_sheet(layout, "Curve", "Zero curve (rentetermijnstructuur)", note, len(inputs))
    rows = SIMPLE_CURVE_ROWS if layout.simple else YEAR_ROWS
    add_table(sheet, "curve", [*inputs, *workings], rows, rules, growing=True, counted=not layout.simple)
    join(layout, "arg_curve", "curve_years", "curve_rate")
    if not layout.simple:
        join(layout, "arg_asset_curve", "curve_asset_years", "curve_asset_used")
    sheet.warn(
        "No negative rates",
        f"MIN({','.join(f'curve_{column.name}' for column in inputs[1:])})<0",
        "the law's factors move negative rates against the scenario's direction",
    )


def add_liabilities(layout: Layout) -> None:
    inputs = [Input("years", YEARS, FROM_TODAY, True), Input("amount", SIGNED, "", True)]
    note = (
        "Optional: S1 can take the provisions' duration instead. Expected benefits as positive amounts. Years may be"
        " fractions, such as 0.5 for the middle of the first year."
    )
    sheet = _table_sheet(layout, "Liabilities", "Liabilities: expected benefits (kasstromen)", note, 2)
    ready = "COUNT([years])*flows_ready=1"
    if layout.simple:
        rows, workings = SIMPLE_FLOW_ROWS, short_revaluation(ready)
    else:
        rows, workings = YEAR_ROWS, [zero_unless(ready, "t", "Years", "[years]"), *revaluation(ready, "", "[amount]")]
    add_table(sheet, "liabilities", [*inputs, *workings], rows, growing=True, counted=False)


def add_asset_flows(layout: Layout) -> None:
    note = (
        "Optional: signed cash flows of bonds that stand on Holdings without a duration. They belong to the holding"
        " that they name, or else to the bonds of duration 0, and follow its weight. With no such bonds they act as a"
        " swap."
    )
    sheet = _table_sheet(layout, "Asset flows", "Assets entered by cash flows", note, len(ASSET_FLOW_COLUMNS))
    hints = (FROM_TODAY, "", "Blank: no.", "Optional: its name on Holdings.")
    inputs = [Input(c.name, c.kind, hint, c.required) for c, hint in zip(ASSET_FLOW_COLUMNS, hints, strict=True)]
    workings = [
        zero_unless("[use]=1", "t", "Years", "[years]"),
        zero_unless("[use]=1", "real", "Inflation-linked", 'IF([inflation_linked]="yes",1,0)', "0"),
        *_owners(),
        *revaluation(_READY, "asset_", "[amount]", real=True),
    ]
    has_duration = "SUMPRODUCT(--(holdings_label=[label]),holdings_years)>0"
    rules = [
        ('AND([label]<>"",[rows]=0)', "holding: no holding has this name"),
        ('AND([label]<>"",[named]="")', "holding: must be bonds of one class"),
        (f'IF([label]="",FALSE,{has_duration})', "holding: has a duration too, and would count twice"),
    ]
    sheet.scope = "base"
    add_table(sheet, "assetflows", [*inputs, *workings], YEAR_ROWS, rules, growing=True)
    name_with_header(sheet, "assetflows", "arg_asset_flows")
    sheet.check(
        "The flows have their holdings",
        "AND(s1_own=1,SUM(assetflows_use)>0)",
        "the bonds on S1 replace the holdings, and so cannot go with asset flows; clear one",
    )
    sheet.warn(
        "The flows are worth about as much as their bonds",
        f"AND(COUNT(in_s1_given,in_rate_hedge)=0,ABS(N(s1_owned_zero)-s1_owners)>{FLOWS_TOLERANCE}*s1_owners)",
        FLOWS_UNLIKE_BONDS,
    )


def _owners() -> list[Working]:
    """The class of the bonds that own a flow, which is all that its weight depends on."""
    nominal, linked = (f'"{name}"' for name in BONDS)
    named_of = "SUMPRODUCT((holdings_label=[label])*(holdings_kind={}))=[rows]".format
    free = "SUMIF(holdings_kind,{},holdings_free)>0".format
    no_flows_of_its_kind = 'SUMPRODUCT((assetflows_label="")*assetflows_use*(assetflows_real<>[real]))=0'
    unnamed, has_name = 'AND([use]=1,[label]="")', '[label]<>""'
    fallback = f'IF(AND({free("[other]")},{no_flows_of_its_kind}),[other],"")'
    return [
        Working("label", "Name read", 'IFERROR(UPPER(TRIM([holding])),"")', "General"),
        zero_unless(has_name, "rows", "Holdings of that name", "SUMPRODUCT(--(holdings_label=[label]))", "0"),
        Working(
            "named",
            "Their class",
            f'IF({named_of(nominal)},{nominal},IF({named_of(linked)},{linked},""))',
            "General",
            "[rows]>0",
        ),
        Working("own", "Unnamed: its own class", f"IF([real]=1,{linked},{nominal})", "General", unnamed),
        Working("other", "The other class", f"IF([real]=1,{nominal},{linked})", "General", unnamed),
        Working("taken", "Taken by", f"IF({free('[own]')},[own],{fallback})", "General", unnamed),
        zero_unless("[use]=1", "owned", "Has an owner", 'IF([named]&[taken]="",0,1)', "0"),
        zero_unless(
            "[owned]*ok_base=1", "factor", "Strategic scale", "SUMIF(mix_class,[named]&[taken],mix_factor)", NUMBER
        ),
    ]


def add_swaps(layout: Layout) -> None:
    note = (
        "Optional. A positive notional receives the fixed rate once a year; a negative one pays it."
        " The market value stands on Holdings, as derivatives."
    )
    sheet = _table_sheet(layout, "Swaps", "Interest rate swaps (renteswaps)", note, 3)
    columns: list[Input | Working] = [
        *(Input(column.name, column.kind, "", True) for column in SWAP_COLUMNS),
        zero_unless("[use]=1", "principal", "Principal", "[notional]"),
        zero_unless("[use]=1", "coupon", "Coupon", "[notional]*[fixed_rate]"),
        zero_unless("[use]=1", "term", "Term", "[years]", WHOLE),
    ]
    add_table(sheet, "swaps", columns, SWAP_ROWS, growing=True)


def add_swap_flows(layout: Layout) -> None:
    sheet = layout.sheets["S1"]
    sheet.heading("The swaps as cash flows")
    sheet.text("The fixed leg is a bond. The floating leg is worth its notional today, whatever rates do.")
    payment = (
        "IF([t]=0,-SUM(swaps_principal),SUMPRODUCT((swaps_term>=[t])*swaps_coupon)+SUMIF(swaps_term,[t],"
        "swaps_principal))"
    )
    ready = "AND(flows_ready,[t]<=MAX(swaps_term))"
    add_table(
        sheet, "swapflows", [Fixed("t", "Years", range(LONGEST_SWAP + 1)), *revaluation(ready, "asset_", payment)]
    )
