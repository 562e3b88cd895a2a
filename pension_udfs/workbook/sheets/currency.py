"""The sheet S3."""

from pension_udfs.inputs.amounts import CURRENCY_COLUMNS
from pension_udfs.standard.completeness import USUAL_SHARES
from pension_udfs.standard.risks import MARKETS
from pension_udfs.workbook.layout.columns import Working, zero_unless
from pension_udfs.workbook.layout.sheet import NUMBER, PERCENT, Calc, Layout, Sheet
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.amounts import add_amounts_table
from pension_udfs.workbook.sheets.common import (
    MIXES,
    amounts_heading,
    given_amount,
    own_amounts,
    own_or_held,
    ready,
    risk_sheet,
)

ENTERED_ROWS, HELD_ROWS = 16, 80
CODE = Working("code", "Currency read", 'IFERROR(UPPER(TRIM([currency])),"")', "General")
UNKNOWN_CURRENCY = (
    'AND([market]="",SUMPRODUCT(--(currencies_code=[code]))=0)',
    "currency: is unknown; correct it or give its market",
)
_SQUARES = "0.0000E+00"


def add_s3(layout: Layout) -> None:
    total = "SQRT(MAX(0,{0}^2+{1}^2+2*par_s3_correlation_between*{0}*{1}))".format
    workings = (total("out_s3_developed", "out_s3_emerging"), total("s3_developed_strategic", "s3_emerging_strategic"))
    function = own_or_held(
        layout, "s3", "SCR_S3(arg_s3,arg_regime)", "IF(has_holdings,SCR_S3(arg_holdings,arg_regime),0)"
    )
    sheet = risk_sheet(layout, "s3", workings, function, columns=7)
    amounts_heading(sheet, "Exposure by currency, net of hedges")
    sheet.text(
        "A hedge may have a row of its own, as a negative amount. Rows of one currency are netted, and a net short"
        " position counts as 0. A basket counts as one emerging currency, unless you give its market."
    )
    first = 'IF(ok_base,AND([code]<>"",[code]<>"EUR",SUMPRODUCT(--([code:]=[code]))=0),FALSE)'
    net = "SUMPRODUCT(--(exposures_code=[code]),exposures_{})".format
    columns = [
        CODE,
        *_group("exposures", first),
        zero_unless('[group]<>""', "net", "Net", net("value")),
        zero_unless('[group]<>""', "net_strategic", "Net, strategic", net("policy")),
    ]
    add_amounts_table(sheet, "s3", "exposures", CURRENCY_COLUMNS, ENTERED_ROWS, columns, [UNKNOWN_CURRENCY])
    given_amount(sheet, "s3")
    _workings(sheet)
    if not layout.simple:
        sheet.end_print()
        _from_holdings(sheet)
    _checks(sheet)


def _group(table: str, when: str) -> list[Working]:
    """The market that some row states for the currency, or else its usual one."""
    stated = f'SIGN(SUMPRODUCT(({table}_code=[code])*({table}_market="{{}}")))'.format
    developed, emerging = MARKETS
    usual = "VLOOKUP([code],market_lookup,2,FALSE)"
    group = f'CHOOSE([stated]+1,{usual},"{developed}","{emerging}","both")'
    return [
        Working("stated", "Stated: 1 developed, 2 emerging", f"{stated(developed)}+2*{stated(emerging)}", "0;;", when),
        Working("group", "Market in use", group, "General", "ISNUMBER([stated])"),
    ]


def _workings(sheet: Sheet) -> None:
    def long_positions(market: str, column: str, power: str) -> str:
        formula = f'SUMPRODUCT((@_group="{market}")*(@_{column}>0)*@_{column}{power})'
        return own_or_held(sheet.layout, "s3", formula.replace("@", "exposures"), formula.replace("@", "fx"))

    sheet.heading("Workings")
    own_amounts(sheet, "s3", "exposures_value", "exposures_strategic")
    ready(sheet, "s3")
    sheet.gate = "ok_base"
    for market in MARKETS:
        shock, rho = f"par_s3_{market}", f"par_s3_correlation_{market}"
        names = {"net": f"s3_{market}_actual", "net_strategic": f"s3_{market}_policy"}
        sheet.heading(f"{market.capitalize()} currencies", *MIXES)
        sheet.line("Sum of the net exposures", *(Calc(long_positions(market, c, ""), n) for c, n in names.items()))
        squares = (Calc(long_positions(market, c, "^2"), f"{n}_squares", _SQUARES) for c, n in names.items())
        sheet.line("Sum of their squares", *squares)
        sheet.line("Fall", Calc(shock, number_format=PERCENT))
        sheet.line("Correlation among them", Calc(rho, number_format="0.00"))
        actual, strategic = (f"{shock}*SQRT((1-{rho})*{name}_squares+{rho}*{name}^2)" for name in names.values())
        sheet.line(
            f"{market.capitalize()} currencies",
            Calc(actual, key=f"s3.{market}"),
            Calc(strategic, f"s3_{market}_strategic"),
        )
    sheet.advance()
    sheet.line("Correlation between the two groups", Calc("par_s3_correlation_between", number_format="0.00"))
    sheet.gate = ""


def _from_holdings(sheet: Sheet) -> None:
    sheet.heading("On Holdings, net of hedges. In the strategic mix an overlay keeps its ratio to what it hedges")
    listed, rows = '[code]<>""', "(holdings_code=[code])"
    to_hedge = f"{rows}*(1-holdings_overlay)*(holdings_net>0)*holdings_net"
    investments = f"SUMPRODUCT({rows}*(1-holdings_overlay)*holdings_net*holdings_factor)"
    code = 'IFERROR(INDEX(holdings_code,MATCH(ROWS([code:]),holdings_currency_number,0)),"")'
    columns = [
        Working("code", "Currency", code, "General"),
        *_group("holdings", listed),
        zero_unless(listed, "net", "Net", f"SUMPRODUCT({rows}*holdings_net)"),
        zero_unless(listed, "overlay", "Of which overlays", f"SUMPRODUCT({rows}*holdings_overlay*holdings_net)"),
        zero_unless(listed, "open", "Open investments", f"SUMPRODUCT({to_hedge})"),
        zero_unless(
            listed, "growth", "Scaled by", f"IF([open]>0,SUMPRODUCT({to_hedge}*holdings_factor)/[open],1)", NUMBER
        ),
        zero_unless(listed, "net_strategic", "Net, strategic", f"{investments}+[growth]*[overlay]"),
    ]
    add_table(sheet, "fx", columns, sheet.layout.room.get("fx", HELD_ROWS))
    sheet.check(
        "Every currency is listed",
        "AND(s3_own=0,MAX(holdings_currency_number)>ROWS(fx_code))",
        "there are more currencies than rows; pension-udfs run --out makes room for them",
        "ok_base",
        scope="risks",
    )


def _checks(sheet: Sheet) -> None:
    layout = sheet.layout
    sheet.check(
        "A currency has one market",
        own_or_held(layout, "s3", 'COUNTIF(exposures_group,"both")>0', 'COUNTIF(fx_group,"both")>0'),
        "a currency is called both developed and emerging",
        "ok_base",
        scope="risks",
    )
    lowest = own_or_held(layout, "s3", "MIN(exposures_net,exposures_net_strategic)", "MIN(fx_net,fx_net_strategic)")
    sheet.warn("No currency is net short", f"{lowest}<0", "a currency is net short, and counts as 0")
    sheet.warn(
        "The exposures fit the total assets",
        f"MAX(SUM(exposures_value),SUM(exposures_policy))>{USUAL_SHARES[1]}*out_assets",
        "the amounts in foreign currencies are more than the total assets",
    )
