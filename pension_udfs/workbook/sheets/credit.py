"""The sheet S5."""

from pension_udfs.inputs.amounts import CREDIT_COLUMNS
from pension_udfs.standard.fund import RATINGS
from pension_udfs.workbook.layout.columns import KEY, Column, Fixed, Working, zero_unless
from pension_udfs.workbook.layout.sheet import PERCENT, Calc, Layout, Sheet
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.amounts import add_amounts_table
from pension_udfs.workbook.sheets.common import (
    RATING_WORDS,
    amounts_heading,
    bond_totals,
    given_amount,
    looked_up,
    own_amounts,
    own_or_held,
    ready,
    risk_sheet,
)
from pension_udfs.workbook.sheets.weighted_shock import add_weighted_shock

CREDIT_ROWS = 10
# The rating's own rise + the regime's relative rise x the current spread.
SPREAD_RISE = "SUMIF(credit_rating,[grade],credit_rise)+N(par_s5_relative)*MAX(N([spread]),0)"


def add_s5(layout: Layout) -> None:
    function = own_or_held(
        layout, "s5", "SCR_S5(arg_s5,arg_regime)", "IF(has_holdings,SCR_S5(arg_holdings,arg_regime),0)"
    )
    sheet = risk_sheet(layout, "s5", ("SUM(credit_buffer)", "SUM(credit_strategic)"), function, columns=7)
    _inputs(sheet)
    _workings(sheet)
    add_weighted_shock(sheet)


def _inputs(sheet: Sheet) -> None:
    amounts_heading(sheet, "Bonds by rating, with their spread duration")
    no_years = "AND([duration]=0,MAX([value],[policy])>0)"
    no_spread = 'AND(N(par_s5_relative)>0,[spread]="")'
    # 2 lacks its duration, and 1 its spread. European sovereigns rated AAA need neither.
    gap = f'IF([grade]="EU_GOV_AAA",0,IF({no_years},2,IF({no_spread},1,0)))'
    workings = [
        Working("grade", "Rating read", looked_up("rating", "rating_lookup"), "General"),
        zero_unless("COUNT([value],[duration])=2", "gap", "Lacks S5 data", f"IFERROR({gap},0)", "0"),
        zero_unless("COUNT([value])*ok_base=1", "fall", "Fall in value", f"[duration]*({SPREAD_RISE})", PERCENT),
    ]
    rules = [
        ('[grade]=""', "rating: is not a rating"),
        ("AND([gap]=2,COUNT(in_s5_given)=0)", "duration: is 0, so it would get no S5"),
        ("AND([gap]=1,COUNT(in_s5_given)=0)", "spread: is empty, and this regime needs it"),
    ]
    add_amounts_table(sheet, "s5", "credits", CREDIT_COLUMNS, CREDIT_ROWS, workings, rules)
    given_amount(sheet, "s5")


def _workings(sheet: Sheet) -> None:
    layout = sheet.layout

    def by_rating(own: str, held: str) -> str:
        """The sum of the product of these columns, over the bonds of the row's rating."""
        return own_or_held(
            layout,
            "s5",
            f"SUMPRODUCT(--(credits_grade=[rating]),{own})",
            f"SUMPRODUCT(--(holdings_grade=[rating]),{held})",
        )

    sheet.heading("Workings: value x spread duration x spread rise")
    own_amounts(sheet, "s5", "credits_value", "credits_strategic")
    gaps = own_or_held(layout, "s5", "SUM(credits_gap)", "SUM(holdings_credit_gap)")
    bonds = own_or_held(layout, "s5", "s5_own", "SUM(holdings_debt)")
    ready(sheet, "s5", f"OR({gaps}>0,AND({bonds}>0,COUNT(par_s5_relative)=0))", "s5.relative")
    bond_totals(sheet, "s5", "credits")
    relative = Calc("par_s5_relative", number_format=PERCENT)
    sheet.line("Further rise, as a share of the current spread", relative, gate="ok_base")
    buffer = by_rating("credits_value,credits_fall", "holdings_credit")
    strategic = by_rating("credits_policy,credits_fall", "holdings_credit,holdings_factor")
    columns: list[Column] = [
        Fixed("label", "Rating class", RATING_WORDS),
        Working("value", "Value", by_rating("credits_value", "holdings_amount,holdings_debt"), gate="ok_base"),
        Working("rise", "Spread rise", [f"par_s5_{rating.lower()}" for rating in RATINGS], PERCENT, "ok_base"),
        Working("buffer", "Buffer", [Calc(buffer, key=f"s5.{rating.lower()}") for rating in RATINGS], gate="s5_ready"),
        Working("strategic", "Strategic buffer", strategic, gate="s5_ready"),
        Fixed("rating", KEY, RATINGS),
    ]
    add_table(sheet, "credit", columns)
