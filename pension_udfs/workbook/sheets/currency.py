"""The sheet S3."""

from pension_udfs.inputs.amounts import CURRENCY_COLUMNS
from pension_udfs.inputs.vocabulary import CURRENCY_SEPARATORS
from pension_udfs.standard.completeness import USUAL_SHARES
from pension_udfs.standard.risks import MARKETS
from pension_udfs.standard.slips import OWN_LABEL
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


def _code() -> str:
    """A known name or sign gives its code, and a label of the user's own stays. ? and * would be wildcards."""
    spaced = "[currency]"
    for old, new in (dict.fromkeys(CURRENCY_SEPARATORS, " ") | dict.fromkeys("?*", "#")).items():
        spaced = f'SUBSTITUTE({spaced},"{old}","{new}")'
    known = f"VLOOKUP(TRIM({spaced}),currency_lookup,2,FALSE)"
    return f'IFERROR(IF([currency]="","",IFERROR({known},UPPER(TRIM([currency])))),"")'


CODE = Working("code", "Currency read", _code(), "General")
_A_TOTAL = ('OR(ISNUMBER(FIND("TOTA",[code])),[code]="SOM",[code]="SUM")', "currency: leave totals out")
UNKNOWN_CURRENCY = (
    'AND([market]="",SUMPRODUCT(--(currencies_code=[code]))=0)',
    "currency: is unknown; write its code, or else give its market",
)
_PRINTED_CURRENCIES = 20
_SQUARES = "0.0000E+00"


def add_s3(layout: Layout) -> None:
    workings = (
        _combined("out_s3_developed", "out_s3_emerging"),
        _combined("s3_developed_strategic", "s3_emerging_strategic"),
    )
    function = own_or_held(
        layout, "s3", "SCR_S3(arg_s3,arg_regime)", "IF(has_holdings,SCR_S3(arg_holdings,arg_regime),0)"
    )
    sheet = risk_sheet(layout, "s3", workings, function, columns=7)
    _inputs(sheet)
    _workings(sheet)
    if not layout.simple:
        _from_holdings(sheet)
    _checks(sheet)


def _combined(developed: str, emerging: str) -> str:
    """S3 = sqrt(D^2 + E^2 + 2 r D E), of the two markets' buffers and the correlation between them."""
    return f"SQRT(MAX(0,{developed}^2+{emerging}^2+2*par_s3_correlation_between*{developed}*{emerging}))"


def _inputs(sheet: Sheet) -> None:
    """The first row of each foreign currency holds the net of all its rows."""
    amounts_heading(sheet, "Exposure by currency, net of hedges")
    sheet.text(
        "A hedge may have a row of its own, as a negative amount. Rows of one currency are netted, and a net short"
        " position counts as 0. A basket counts as one emerging currency, unless you give its market."
    )
    is_first = 'IF(ok_base,AND([code]<>"",[code]<>"EUR",SUMPRODUCT(--([code:]=[code]))=0),FALSE)'
    rows = "--(exposures_code=[code])"
    columns = [
        CODE,
        *_group("exposures", is_first),
        zero_unless('[group]<>""', "net", "Net", f"SUMPRODUCT({rows},exposures_value)"),
        zero_unless('[group]<>""', "net_strategic", "Net, strategic", f"SUMPRODUCT({rows},exposures_policy)"),
    ]
    add_amounts_table(sheet, "s3", "exposures", CURRENCY_COLUMNS, ENTERED_ROWS, columns, [_A_TOTAL, UNKNOWN_CURRENCY])
    given_amount(sheet, "s3")


def _group(table: str, when: str) -> list[Working]:
    """The market that some row states for the currency, or else its usual one."""

    def stated(market: str) -> str:
        return f'SIGN(SUMPRODUCT(({table}_code=[code])*({table}_market="{market}")))'

    developed, emerging = MARKETS
    usual = "VLOOKUP([code],market_lookup,2,FALSE)"
    group = f'CHOOSE([stated]+1,{usual},"{developed}","{emerging}","both")'
    return [
        Working("stated", "Stated: 1 developed, 2 emerging", f"{stated(developed)}+2*{stated(emerging)}", "0;;", when),
        Working("group", "Market in use", group, "General", "ISNUMBER([stated])"),
    ]


def _workings(sheet: Sheet) -> None:
    sheet.heading("Workings")
    own_amounts(sheet, "s3", "exposures_value", "exposures_strategic")
    ready(sheet, "s3")
    sheet.gate = "ok_base"
    for market in MARKETS:
        _market(sheet, market)
    sheet.advance()
    sheet.line("Correlation between the two groups", Calc("par_s3_correlation_between", number_format="0.00"))
    sheet.gate = ""


def _market(sheet: Sheet, market: str) -> None:
    """Buffer = fall x sqrt((1 - r) sum(x^2) + r sum(x)^2), over the market's net exposures x that are above 0."""
    fall, correlation = f"par_s3_{market}", f"par_s3_correlation_{market}"
    actual, strategic = f"s3_{market}_actual", f"s3_{market}_policy"

    def sum_of_long(column: str, power: str = "") -> str:
        def over(table: str) -> str:
            return f'SUMPRODUCT(({table}_group="{market}")*({table}_{column}>0)*{table}_{column}{power})'

        return own_or_held(sheet.layout, "s3", over("exposures"), over("fx"))

    def buffer(total: str) -> str:
        return f"{fall}*SQRT((1-{correlation})*{total}_squares+{correlation}*{total}^2)"

    title = f"{market.capitalize()} currencies"
    sheet.heading(title, *MIXES)
    sheet.line(
        "Sum of the net exposures", Calc(sum_of_long("net"), actual), Calc(sum_of_long("net_strategic"), strategic)
    )
    sheet.line(
        "Sum of their squares",
        Calc(sum_of_long("net", "^2"), f"{actual}_squares", _SQUARES),
        Calc(sum_of_long("net_strategic", "^2"), f"{strategic}_squares", _SQUARES),
    )
    sheet.line("Fall", Calc(fall, number_format=PERCENT))
    sheet.line("Correlation among them", Calc(correlation, number_format="0.00"))
    sheet.line(title, Calc(buffer(actual), key=f"s3.{market}"), Calc(buffer(strategic), f"s3_{market}_strategic"))


def _from_holdings(sheet: Sheet) -> None:
    """Strategic net = the investments, each scaled as its class + the overlays x the growth of what they hedge."""
    sheet.heading("On Holdings, net of hedges. In the strategic mix an overlay keeps its ratio to what it hedges")
    sheet.text(f"A print shows the first {_PRINTED_CURRENCIES} currencies.")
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
    sheet.printed_rows = sheet.layout.names["fx_code"].top + _PRINTED_CURRENCIES - 1
    sheet.one_page = "exposures" not in sheet.layout.room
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
    _warn_of_own_labels(sheet, "exposures_code", "ok_results")
    if not layout.simple:
        _warn_of_own_labels(layout.sheets["Holdings"], "fx_code", "AND(ok_results,s3_own=0)")
    lowest = own_or_held(layout, "s3", "MIN(exposures_net,exposures_net_strategic)", "MIN(fx_net,fx_net_strategic)")
    sheet.warn("No currency is net short", f"{lowest}<0", "a currency is net short, and counts as 0")
    sheet.warn(
        "The exposures fit the total assets",
        f"MAX(SUM(exposures_value),SUM(exposures_policy))>{USUAL_SHARES[1]}*out_assets",
        "the amounts in foreign currencies are more than the total assets",
    )


def _warn_of_own_labels(sheet: Sheet, codes: str, gate: str) -> None:
    found = f'SUMPRODUCT(--({codes}<>""))>SUMPRODUCT(COUNTIF({codes},currencies_code))'
    sheet.warn("Currencies are written as codes", found, OWN_LABEL, gate)
