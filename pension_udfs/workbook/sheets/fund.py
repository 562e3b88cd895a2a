"""The sheet Fund."""

from pension_udfs.inputs.holdings import WEIGHT
from pension_udfs.inputs.kinds import DATE, POSITIVE, RATIO, TEXT
from pension_udfs.inputs.minimum import ASSESSMENTS, UNIT
from pension_udfs.inputs.vocabulary import REGIME
from pension_udfs.regimes import DEFAULT_REGIME
from pension_udfs.standard.assessment import PLAUSIBLE_FUNDING_RATIOS, PROVISIONS_TOLERANCE
from pension_udfs.standard.fund import ASSET_CLASSES
from pension_udfs.standard.status import MONTHS
from pension_udfs.workbook.layout import NUMBER, PERCENT, WORDS, Calc, Cell, Layout, either
from pension_udfs.workbook.sheets.common import start
from pension_udfs.workbook.tables import Fixed, Input, Working, add_table


def add_fund(layout: Layout) -> None:
    sheet = start(layout, "Fund", "The fund (het fonds)", "base")
    sheet.heading("Input")
    sheet.field("name", "Name of the fund", TEXT)
    sheet.cells[sheet.next_row - 1, 2] = Cell("words", number_format=WORDS, span=sheet.text_columns - 1)
    del sheet.cells[sheet.next_row - 1, 3]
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
    sheet.field(
        "provisions",
        "Provisions, if given (technische voorzieningen)",
        POSITIVE,
        "Leave blank to use the present value of the cash flows on Liabilities.",
    )
    sheet.field(
        "assessments",
        "Yearly assessments in a row below the minimum",
        ASSESSMENTS,
        "This one included. Five force measures at once.",
    )
    sheet.heading("Balance sheet")
    present_value = 'IF(flows_ready,SUM(liabilities_value_zero),"")'
    sheet.line("Provisions", Calc(either("in_provisions", present_value), key="provisions"), gate="ok_base")
    sheet.line("Assets", Calc("SUM(holdings_amount)", key="assets"), gate="ok_base")
    sheet.check(
        "Provisions are above 0",
        "N(out_provisions)<=0",
        "the provisions must be above 0; fill in Curve and Liabilities, or give them here",
        "AND(ok_base,ok_rates)",
        scope="inputs",
    )
    sheet.warn(
        "The funding ratio is plausible",
        "OR(out_funding_ratio<{},out_funding_ratio>{})".format(*PLAUSIBLE_FUNDING_RATIOS),
        "the funding ratio is unusual; are holdings and liabilities in the same unit?",
    )
    sheet.warn(
        "Given provisions match the cash flows",
        f"IF(ISNUMBER(in_s1_given),FALSE,ABS(SUM(liabilities_value_zero)/out_provisions-1)>{PROVISIONS_TOLERANCE})",
        "S1 rests on cash flows whose value is not the provisions as given",
    )

    sheet.heading("Strategic mix (strategische beleggingsmix)")
    sheet.text(
        "The legal requirement uses the strategic mix. Leave all weights blank to use the actual one."
        " Within a class, the holdings keep their proportions."
    )
    columns: list[Fixed | Input | Working] = [
        Fixed("class", "Asset class", ASSET_CLASSES),
        Input("weight", WEIGHT, "strategic"),
        Working("held", "Held", "SUMIF(holdings_kind,[class],holdings_amount)"),
        Working("actual", "Actual weight", "[held]/out_assets", PERCENT, "ok_base"),
        Working(
            "factor", "Scaled by", "IF(COUNT(mix_weight)=0,1,IF(N([weight])=0,0,[weight]/[actual]))", NUMBER, "ok_base"
        ),
    ]
    add_table(
        sheet,
        "mix",
        columns,
        rules=[("AND(N([weight])<>0,N([weight])*[held]<=0)", "weight: the class has no holdings of that sign")],
    )
    sheet.check(
        "Strategic weights add up",
        "AND(COUNT(mix_weight)>0,ABS(SUM(mix_weight)-1)>0.000001)",
        "the strategic weights do not add up to 100%",
    )
    layout.arguments["mix"] = [(name, f"INDEX(mix_weight,{n})") for n, name in enumerate(ASSET_CLASSES, 1)]
    layout.arguments["mix"].append(("rate_hedge", "in_strategic_rate_hedge"))

    sheet.heading("Policy funding ratio (beleidsdekkingsgraad)")
    months = [f"{n} months earlier" for n in range(MONTHS - 1, 1, -1)] + ["1 month earlier", "Latest month-end"]
    add_table(sheet, "months", [Fixed("month", "Month-end", months), Input("ratio", RATIO, "funding ratio")])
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
