"""The sheet Holdings."""

from pension_udfs.inputs.holdings import COSTS_AS_RATE, COSTS_AS_SHARE, HOLDING_COLUMNS
from pension_udfs.standard.fund import BONDS, LISTED_EQUITY, MAY_BE_NEGATIVE
from pension_udfs.workbook.layout import NUMBER, Layout, either
from pension_udfs.workbook.sheets.common import join, revaluation, start
from pension_udfs.workbook.tables import Input, Working, add_table, zero_unless

HOLDING_ROWS = 500
_DUTCH = {
    "name": "naam",
    "class": "categorie",
    "value": "marktwaarde",
    "currency": "valuta",
    "hedge": "valuta-afdekking",
    "duration": "duratie, years",
    "tracking_error": "listed equity",
    "spread": "for ftk2007",
    "spread_duration": "if not the duration",
    "leverage": "loan to value",
    "costs": "yearly amount",
    "market": "if not the usual",
}


def _one_of(cell: str, values: tuple[str, ...]) -> str:
    return "OR(" + ",".join(f'{cell}="{value}"' for value in values) + ")"


def _looked_up(column: str, table: str) -> str:
    """A lookup would take ? and * for wildcards."""
    return f'IFERROR(VLOOKUP(SUBSTITUTE(SUBSTITUTE(TRIM([{column}]),"?","#"),"*","#"),{table},2,FALSE),"")'


def add_holdings(layout: Layout) -> None:
    sheet = start(layout, "Holdings", "Holdings (beleggingen)", "base", columns=13)
    sheet.text(
        "One row for each holding or mandate; paste as values. A bond needs a rating (NR if it has none) and a"
        " duration."
        " For a bond whose cash flows stand on 'Asset flows', enter duration 0 and its spread_duration."
        " List the market value of swaps and options as derivatives."
    )
    sheet.widths[:] = [32, 24, 19, 10, 14, 15, 12, 15, 11, 16, 12, 16, 14]
    inputs = [
        Input(c.name, c.kind, _DUTCH.get(c.name, ""), c.required or c.name == "currency") for c in HOLDING_COLUMNS
    ]
    live, debt = "[live]=1", "[live]*[debt]=1"
    years = either("[spread_duration]", "N([duration])")
    rise = "SUMIF(credit_rating,[grade],credit_rise)+N(par_s5_relative)*MAX(N([spread]),0)"
    no_credit_data = (
        'OR([grade]="",COUNT([duration],[spread_duration])=0,AND(N(par_s5_relative)>0,[spread]="",'
        '[grade]<>"EU_GOV_AAA"))'
    )
    workings = [
        Working("kind", "Class read", f'IF([bad]="","",{_looked_up("class", "class_lookup")})', "General", width=23),
        Working("grade", "Rating read", f'IF([bad]="","",{_looked_up("rating", "rating_lookup")})', "General"),
        Working("code", "Currency read", 'IFERROR(UPPER(TRIM([currency])),"")', "General"),
        zero_unless(
            "[bad]=0",
            "debt",
            "Is debt",
            f"IF(OR({_one_of('[kind]', BONDS)},N([duration])>0,N([spread_duration])>0),1,0)",
            "0",
        ),
        zero_unless("[use]=1", "amount", "Value", "[value]"),
        zero_unless("[use]=1", "live", "Ready", "ok_base", "0"),
        zero_unless(live, "factor", "Strategic scale", "SUMIF(mix_class,[kind],mix_factor)", NUMBER),
        zero_unless(live, "exposure", "Exposure, with debt", "[amount]/(1-par_s2_debt_adjusted*N([leverage]))"),
        zero_unless(live, "strategic", "Exposure, strategic", "[exposure]*[factor]"),
        zero_unless(live, "net", "Open to currency", 'IF([code]="EUR",0,[amount]*(1-N([hedge])))'),
        zero_unless(live, "net_strategic", "Open, strategic", "[net]*[factor]"),
        zero_unless(live, "new", "New currency", 'IF(OR([code]="EUR",COUNTIF([code:],[code])>0),0,1)', "0"),
        zero_unless("[new]=1", "currency_number", "Its number", "SUM([new:])+1", "0"),
        zero_unless(debt, "credit", "S5", f"[amount]*{years}*({rise})"),
        zero_unless(debt, "credit_strategic", "S5, strategic", "[credit]*[factor]"),
        zero_unless("[debt]=1", "credit_gap", "Lacks S5 data", f"IF({no_credit_data},1,0)", "0"),
        zero_unless("[debt]=1", "duration_gap", "Lacks duration", 'IF([duration]="",1,0)', "0"),
        zero_unless(live, "listed", "Listed equity", f"IF({_one_of('[kind]', LISTED_EQUITY)},1,0)", "0"),
        zero_unless("[listed]=1", "active", "Value x tracking error", "[amount]*N([tracking_error])"),
        zero_unless(debt, "t", "Years", "N([duration])"),
        zero_unless(debt, "real", "Inflation-linked", 'IF([kind]="bonds_inflation_linked",1,0)', "0"),
        *revaluation(f"IF({debt},flows_ready,0)", "asset_", "[amount]*(1+[zero])^[t]", real=True),
    ]
    rules = [
        ('[kind]=""', "class: is not an asset class"),
        ('AND([rating]<>"",[grade]="")', "rating: is not a rating"),
        ('AND([market]<>"",[market]<>"developed",[market]<>"emerging")', "market: must be developed or emerging"),
        (
            'AND([market]="",COUNTIF(currencies_code,SUBSTITUTE(SUBSTITUTE([code],"?","#"),"*","#"))=0)',
            "currency: is unknown; correct it or give its market",
        ),
        (
            f"AND([value]<0,NOT({_one_of('[kind]', MAY_BE_NEGATIVE)}))",
            "value: only cash and derivatives can be negative",
        ),
        (
            f"AND([debt]=1,OR([value]<0,NOT({_one_of('[kind]', (*BONDS, 'cash'))})))",
            "duration: only for bonds and positive cash",
        ),
        ('AND(N([leverage])>0,[kind]<>"real_estate")', "leverage: only for unlisted property"),
        (
            f"AND(N([costs])>0,N([costs])<MIN({COSTS_AS_RATE},{COSTS_AS_SHARE}*[value]))",
            "costs: looks like a rate; enter the amount",
        ),
        ("AND([credit_gap]=1,COUNT(in_s5_given)=0)", "S5 needs its rating, duration and (ftk2007) spread"),
        ("AND([duration_gap]=1,COUNT(in_s1_given,in_rate_hedge)=0)", "duration: is empty, and S1 needs it"),
    ]
    add_table(sheet, "holdings", [*inputs, *workings], HOLDING_ROWS, rules, growing=True)
    join(layout, "arg_holdings", "holdings_name", "holdings_market", with_header=True)
    sheet.frozen = (sheet.frozen[0], 1)
    sheet.check("There are assets", "SUM(holdings_amount)<=0", "enter the holdings; their total value must be above 0")
    sheet.warn(
        "Tracking errors stand on listed equity",
        "SUMPRODUCT(1-holdings_listed,holdings_tracking_error)+SUMPRODUCT(1-holdings_listed,holdings_costs)>0",
        "tracking error and costs count for listed equity only",
    )
