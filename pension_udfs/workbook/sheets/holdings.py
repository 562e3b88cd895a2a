"""The sheet Holdings."""

from pension_udfs.inputs.holdings.rows import COSTS_AS_RATE, COSTS_AS_SHARE, HOLDING_COLUMNS
from pension_udfs.standard.fund import BONDS, FORWARD, LISTED_EQUITY, MAY_BE_NEGATIVE
from pension_udfs.workbook.layout.columns import Input, Working, zero_unless
from pension_udfs.workbook.layout.row_checks import Rule
from pension_udfs.workbook.layout.sheet import NUMBER, Layout, either, unless_blank
from pension_udfs.workbook.layout.tables import add_table, name_with_header
from pension_udfs.workbook.sheets.amounts import RATING_HINT
from pension_udfs.workbook.sheets.common import looked_up, start
from pension_udfs.workbook.sheets.credit import SPREAD_RISE
from pension_udfs.workbook.sheets.currency import CODE, UNKNOWN_CURRENCY
from pension_udfs.workbook.sheets.discounting import revaluation, zero_rate

HOLDING_ROWS = 500
_HEADERS = {"hedge": "Currency hedge", "leverage": "Loan to value"}
_HINTS = {
    "value": "The market value.",
    "currency": "A code such as USD, or 'other' for a basket.",
    "hedge": "The share of the currency exposure that is hedged.",
    "rating": RATING_HINT,
    "duration": "In years.",
    "tracking_error": "For listed equity.",
    "spread": "Needed under ftk2007.",
    "spread_duration": "If it is not the duration.",
    "leverage": "For unlisted property.",
    "costs": "A yearly amount, for listed equity.",
    "market": "If the currency's market is not the usual one.",
    "modified_duration": "In place of the duration.",
    "underlying": "Of a future, total return swap or forward.",
    "exposure": "To the underlying; negative if short.",
}
_FILLED, _LIVE, _DEBT = "[filled]=1", "[use]*ok_base=1", "[use]*ok_base*[debt]=1"


def _one_of(cell: str, values: tuple[str, ...]) -> str:
    return "OR(" + ",".join(f'{cell}="{value}"' for value in values) + ")"


def add_holdings(layout: Layout) -> None:
    sheet = start(layout, "Holdings", "Holdings (beleggingen)", "base", columns=len(HOLDING_COLUMNS))
    sheet.text(
        "One row for each holding or mandate; paste as values. A bond needs a rating (NR if it has none), and a"
        " duration or else flows on 'Asset flows' with a spread duration. A future, total return swap or currency"
        " forward is a row of derivatives with its market value, underlying and exposure."
    )
    sheet.widths[:] = [32, 31, 19, 10, 16, 15, 12, 15, 11, 16, 12, 16, 14, 18, 20, 19]
    inputs = [
        Input(name, kind, _HINTS.get(name, ""), required or name == "currency", header=_HEADERS.get(name, ""))
        for name, kind, _, required, _ in HOLDING_COLUMNS
    ]
    columns: list[Input | Working] = [*inputs, *_as_read(), *_market_risks(), *_credit_risk(), *_rate_risk()]
    add_table(sheet, "holdings", columns, HOLDING_ROWS, [*_rules(), *_overlay_rules(), *_gap_rules()], growing=True)
    name_with_header(sheet, "holdings", "arg_holdings")
    sheet.frozen = (sheet.frozen[0], 1)
    sheet.check(
        "There are assets",
        "AND(COUNT(in_total_assets)=0,SUM(holdings_amount)<=0)",
        "enter holdings with a total value above 0; or the total assets on Fund, and amounts on the S sheets",
    )
    sheet.warn(
        "Tracking errors stand on listed equity",
        "SUMPRODUCT(1-holdings_listed,holdings_tracking_error)+SUMPRODUCT(1-holdings_listed,holdings_costs)>0",
        "tracking error and costs count for listed equity only",
    )


def _as_read() -> list[Working]:
    named = 'IF([label]="",0,SUMPRODUCT(--(assetflows_label=[label])))'
    stated = f'IF(OR(N([duration])>0,[modified_duration]=""),{unless_blank("[duration]")},[modified_duration])'
    years = f"IF(AND([named]>0,COUNT([duration],[modified_duration])=0),0,{stated})"
    is_debt = f"OR({_one_of('[kind]', BONDS)},N([years])>0,N([spread_duration])>0)"
    return [
        Working("kind", "Class read", looked_up("class", "class_lookup"), "General", _FILLED, width=23),
        Working("grade", "Rating read", looked_up("rating", "rating_lookup"), "General", _FILLED),
        CODE,
        Working("on", "Underlying read", looked_up("underlying", "underlying_lookup"), "General", _FILLED),
        Working("label", "Name read", "UPPER(TRIM([name]))", "General", _FILLED),
        zero_unless(_FILLED, "named", "Flows that name it", named, "0"),
        Working("years", "Stated duration", years, "General", _FILLED),
        zero_unless(_FILLED, "debt", "Is debt", f"IF({is_debt},1,0)", "0"),
        zero_unless("[use]=1", "amount", "Value", "[value]"),
        zero_unless(_LIVE, "factor", "Strategic scale", "SUMIF(mix_class,[kind],mix_factor)", NUMBER),
    ]


def _market_risks() -> list[Working]:
    exposed = f'IF([on]="{FORWARD}",[exposure],[amount])'
    return [
        zero_unless(_LIVE, "geared", "Value with debt", "[amount]/(1-par_s2_debt_adjusted*N([leverage]))"),
        zero_unless(_LIVE, "strategic", "With debt, strategic", "[geared]*[factor]"),
        zero_unless(_LIVE, "net", "Open to currency", f'IF([code]="EUR",0,{exposed}*(1-N([hedge])))'),
        zero_unless(_LIVE, "overlay", "Is an overlay", 'IF(OR([kind]="derivatives",[amount]<0),1,0)', "0"),
        zero_unless(_LIVE, "new", "New currency", 'IF(OR([code]="EUR",COUNTIF([code:],[code])>0),0,1)', "0"),
        zero_unless("[new]=1", "currency_number", "Its number", "SUM([new:])+1", "0"),
        zero_unless(_LIVE, "listed", "Listed equity", f"IF({_one_of('[kind]', LISTED_EQUITY)},1,0)", "0"),
    ]


def _credit_risk() -> list[Working]:
    """S5 = value x spread duration x spread rise. A gap of 2 lacks the duration; 1, the rating or the spread."""
    sovereign = '[grade]="EU_GOV_AAA"'
    no_years = f'AND([spread_duration]="",OR([years]="",AND(N([years])=0,[value]<>0,NOT({sovereign}))))'
    no_spread = f'AND(N(par_s5_relative)>0,[spread]="",NOT({sovereign}))'
    years = either("[spread_duration]", "N([years])")
    return [
        zero_unless(_DEBT, "credit", "S5", f"[amount]*{years}*({SPREAD_RISE})"),
        zero_unless(
            "[debt]=1", "credit_gap", "Lacks S5 data", f'IF({no_years},2,IF(OR([grade]="",{no_spread}),1,0))', "0"
        ),
    ]


def _rate_risk() -> list[Working]:
    """A bond counts as one payment of value x (1 + z)^t: t is its duration, or its modified duration x (1 + z)."""
    ready = "[use]*[debt]*flows_ready=1"
    maturity = f"IF(N([duration])>0,[years],N([years])*(1+{zero_rate('asset_', 'N([years])')}))"
    return [
        zero_unless("[debt]=1", "duration_gap", "Lacks duration", 'IF([years]="",1,0)', "0"),
        zero_unless("[debt]=1", "free", "Takes unnamed flows", 'IF(AND([named]=0,[years]<>"",N([years])=0),1,0)', "0"),
        zero_unless(ready, "t", "Years to its payment", maturity),
        zero_unless(_DEBT, "real", "Inflation-linked", 'IF([kind]="bonds_inflation_linked",1,0)', "0"),
        *revaluation(ready, "asset_", "[amount]*(1+[zero])^[t]", real=True),
    ]


def _rules() -> list[Rule]:
    may_have_duration = _one_of("[kind]", (*BONDS, "cash"))
    as_rate = f"AND(N([costs])>0,N([costs])<MIN({COSTS_AS_RATE},{COSTS_AS_SHARE}*[value]))"
    return [
        ('[kind]=""', "class: is not an asset class"),
        ('AND([rating]<>"",[grade]="")', "rating: is not a rating"),
        UNKNOWN_CURRENCY,
        (
            f"AND([value]<0,NOT({_one_of('[kind]', MAY_BE_NEGATIVE)}))",
            "value: only cash and derivatives can be negative",
        ),
        (f"AND([debt]=1,OR([value]<0,NOT({may_have_duration})))", "duration: only for bonds and positive cash"),
        ('AND(N([leverage])>0,[kind]<>"real_estate")', "leverage: only for unlisted property"),
        (as_rate, "costs: looks like a rate; enter the amount"),
    ]


def _overlay_rules() -> list[Rule]:
    return [
        ('AND([underlying]<>"",[on]="")', "underlying: must be a class of S2, commodities or currency"),
        ('AND([on]="",[exposure]<>"",[exposure]<>[value])', "exposure: needs derivatives and an underlying"),
        ('AND([on]<>"",[kind]<>"derivatives")', "underlying: only derivatives have one"),
        ('AND([on]<>"",[exposure]="")', "exposure: is empty"),
        (f'AND([on]="{FORWARD}",[code]="EUR")', "currency: a forward needs its foreign currency"),
    ]


def _gap_rules() -> list[Rule]:
    for_s5 = "s5_own+COUNT(in_s5_given)=0"
    return [
        ("AND([duration_gap]=1,s1_own+COUNT(in_s1_given,in_rate_hedge)=0)", "duration: is empty, and S1 needs it"),
        (f"AND([credit_gap]=2,{for_s5})", "would get no S5; enter its duration or spread duration"),
        (f"AND([credit_gap]=1,{for_s5})", "S5 needs its rating and (ftk2007) its spread"),
    ]
