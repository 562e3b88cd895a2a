"""The sheet Fund."""

from pension_udfs.cells.kinds import AMOUNT, DATE, POSITIVE, RATIO, TEXT
from pension_udfs.inputs.hedges import WEIGHT
from pension_udfs.inputs.minimum import UNIT
from pension_udfs.inputs.vocabulary import REGIME
from pension_udfs.regimes import DEFAULT_REGIME
from pension_udfs.standard.fund import ASSET_CLASSES, MAY_BE_NEGATIVE
from pension_udfs.standard.status import MONTHS
from pension_udfs.standard.strategic import WEIGHT_TOLERANCE, risk_of_class
from pension_udfs.standard.warnings import PLAUSIBLE_FUNDING_RATIOS, PROVISIONS_TOLERANCE
from pension_udfs.workbook.layout.catalogue import ENGLISH, catalogue_of
from pension_udfs.workbook.layout.columns import KEY, Column, Fixed, Input, Working
from pension_udfs.workbook.layout.sheet import MONEY, NUMBER, PERCENT, WORDS, Calc, Cell, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.about import add_edition, add_instructions
from pension_udfs.workbook.sheets.common import start
from pension_udfs.workbook.sheets.fit import add_fit
from pension_udfs.workbook.sheets.status import add_standing


def add_fund(layout: Layout) -> None:
    sheet = start(layout, "Fund", "The fund (het fonds)", "base", columns=6 if layout.simple else 8)
    if layout.simple:
        add_instructions(sheet)
    _inputs(sheet)
    _balance_sheet(sheet)
    layout.arguments["mix"] = [("rate_hedge", "in_strategic_rate_hedge")]
    if not layout.simple:
        _strategic_mix(sheet)
    _month_ends(sheet)
    add_fit(sheet)
    if layout.simple:
        add_edition(sheet)
        sheet.end_print()


def _inputs(sheet: Sheet) -> None:
    simple = sheet.layout.simple
    sheet.heading("Input")
    _name(sheet)
    sheet.field("date", "Valuation date (peildatum)", DATE)
    sheet.field(
        "unit",
        "Euros in one unit of every amount",
        UNIT,
        "1, 1000 or 1000000. All amounts on all sheets are in this unit.",
        required=True,
        number_format="#,##0",
    )
    sheet.field(
        "regime",
        "Regime",
        REGIME,
        "ftk2015 is the law since 2015. Single values are overridden on Parameters.",
        DEFAULT_REGIME,
    )
    assets_hint = "With cash and derivatives."
    if not simple:
        assets_hint += " Blank: the sum of Holdings. Needed if S sheets have amounts."
    sheet.field("total_assets", "Total assets (pensioenvermogen)", POSITIVE, assets_hint, required=simple)
    sheet.field(
        "provisions",
        "Provisions (technische voorzieningen)",
        POSITIVE,
        "Leave blank to use the present value of the cash flows on Liabilities.",
    )
    sheet.field(
        "member_provisions",
        "Provisions for members' risk (risico deelnemers)",
        AMOUNT,
        "Optional. Leave them and their investments out of the two amounts above.",
    )
    add_standing(sheet)


def _name(sheet: Sheet) -> None:
    """Its cell runs on over the place of a hint."""
    row = sheet.next_row
    sheet.field("name", "Name of the fund", TEXT)
    sheet.cells[row, 2] = Cell("words", number_format=WORDS, span=sheet.text_columns - 1)
    del sheet.cells[row, 3]


def _balance_sheet(sheet: Sheet) -> None:
    sheet.heading("Balance sheet")
    assets = "in_total_assets" if sheet.layout.simple else either("in_total_assets", "SUM(holdings_amount)")
    present_value = 'IF(flows_ready,SUM(liabilities_value_zero),"")'
    sheet.line("Assets", Calc(assets, key="assets"), gate="ok_base")
    sheet.line("Provisions", Calc(either("in_provisions", present_value), key="provisions"), gate="ok_base")
    sheet.check(
        "Provisions are above 0",
        "N(out_provisions)<=0",
        "the provisions must be above 0; enter them here, or fill in Curve and Liabilities",
        "AND(ok_base,ok_rates)",
        scope="risks",
    )
    lowest, highest = PLAUSIBLE_FUNDING_RATIOS
    sheet.warn(
        "The funding ratio is plausible",
        f"OR(out_funding_ratio<{lowest},out_funding_ratio>{highest})",
        "the funding ratio is unusual; are assets and liabilities in the same unit?",
    )
    sheet.warn(
        "Given provisions match the cash flows",
        f"IF(ISNUMBER(s1_as_amount),FALSE,ABS(s1_liabilities_zero/out_provisions-1)>{PROVISIONS_TOLERANCE})",
        "S1 rests on cash flows whose value is not the provisions as given",
    )


def _strategic_mix(sheet: Sheet) -> None:
    sheet.heading("Strategic mix (strategische beleggingsmix)")
    sheet.text(
        "The legal requirement uses the strategic mix. Leave all weights blank to use the actual one. Within a class,"
        " the holdings keep their proportions. Currency hedges follow what they hedge; swaps and futures stay."
    )
    words = catalogue_of(ENGLISH).lists
    columns: list[Column] = [
        Fixed("label", "Asset class", [words.get(name, name).capitalize() for name in ASSET_CLASSES]),
        Input("weight", WEIGHT, header="Strategic weight"),
        Working("held", "Held", "SUMIF(holdings_kind,[class],holdings_amount)"),
        Working("actual", "Actual weight", "[held]/out_assets", PERCENT, "ok_base"),
        Working("factor", "Scaled by", [_factor(name) for name in ASSET_CLASSES], NUMBER, "ok_base"),
        Working("needs", "2: needs holdings; 1: has amounts", [_needs(name) for name in ASSET_CLASSES], "0;;"),
        Fixed("class", KEY, ASSET_CLASSES),
    ]
    wrong = "OR(AND([needs]>0,[weight]<0),AND([needs]=2,[weight]>0,[held]=0))"
    rule = (wrong, "weight: the class has no holdings of that sign")
    add_table(sheet, "mix", columns, rules=[rule], counted=False)
    sheet.check(
        "Strategic weights add up",
        f"AND(COUNT(mix_weight)>0,ABS(SUM(mix_weight)-1)>{WEIGHT_TOLERANCE:G})",
        "the strategic weights do not add up to 100%",
    )
    sheet.check(
        "Strategic weights have holdings",
        "AND(COUNT(mix_weight)>0,has_holdings=0)",
        "weights need holdings; without them, give each risk its strategic amounts",
    )
    sheet.layout.arguments["mix"] += [(name, f"INDEX(mix_weight,{n})") for n, name in enumerate(ASSET_CLASSES, 1)]
    _cash_factor(sheet)


def _factor(asset_class: str) -> str:
    """A class is scaled by strategic weight / actual weight, if there are weights. Derivatives stay."""
    exceptions = {"cash": "cash_factor", "derivatives": "1"}
    factor = exceptions.get(asset_class, "IF([held]=0,0,N([weight])/[actual])")
    return f"IF(COUNT(mix_weight)=0,1,{factor})"


def _needs(asset_class: str) -> str:
    """0 if the class may have any weight; 1 if its risk takes its own amounts; 2 if a weight needs holdings."""
    return "0" if asset_class in MAY_BE_NEGATIVE else f"2-{risk_of_class(asset_class)}_own"


def _cash_factor(sheet: Sheet) -> None:
    """Foreign cash and deposits carry risk, and are scaled by wanted / held.

    They do not shrink as far as borrowing pays for them: the factor is at least min(1, (wanted + borrowed) / held).
    """

    def line(label: str, name: str, formula: str, number_format: str = MONEY) -> None:
        sheet.line(label, Calc(formula, name, number_format), gate="AND(ok_base,COUNT(mix_weight)>0)")

    row = ASSET_CLASSES.index("cash") + 1
    is_at_risk = '(holdings_kind="cash")*(holdings_amount>0)*((holdings_code<>"EUR")+holdings_debt>0)'
    rest = f"INDEX(mix_held,{row})+out_assets-SUM(holdings_amount)-cash_at_risk"
    factor = "MAX(0,cash_wanted/cash_held,MIN(1,(cash_wanted+MAX(-cash_rest,0))/cash_held))"
    sheet.advance()
    line("Foreign cash and deposits", "cash_at_risk", f"SUMPRODUCT({is_at_risk},holdings_amount)")
    line("Other cash, negative if borrowed", "cash_rest", rest)
    line("Cash held, without what is borrowed", "cash_held", "cash_at_risk+MAX(cash_rest,0)")
    line("Strategic cash", "cash_wanted", f"N(INDEX(mix_weight,{row}))*out_assets")
    line("Foreign cash and deposits are scaled by", "cash_factor", f"IF(cash_at_risk>0,{factor},1)", NUMBER)


def _month_ends(sheet: Sheet) -> None:
    sheet.heading("Policy funding ratio (beleidsdekkingsgraad)")
    months = [f"{n} months earlier" for n in range(MONTHS - 1, 1, -1)] + ["1 month earlier", "Latest month-end"]
    columns: list[Column] = [Fixed("month", "Month-end", months), Input("ratio", RATIO, header="Funding ratio")]
    add_table(sheet, "months", columns, counted=False)
    sheet.check(
        "Twelve month-ends, or none",
        "AND(COUNT(months_ratio)>0,COUNT(months_ratio)<ROWS(months_ratio))",
        "the policy funding ratio needs all twelve month-ends",
    )
    sheet.warn(
        "Month-ends are entered",
        "COUNT(months_ratio)=0",
        "no month-end funding ratios are entered, so the status rests on today's funding ratio",
    )
