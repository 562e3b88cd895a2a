"""The block on the sheet Fund that sets the amounts of the S sheets against the total assets."""

from pension_udfs.standard.completeness import POSSIBLE_SHARES, USUAL_SHARES
from pension_udfs.standard.warnings import ROUNDING_TOLERANCE
from pension_udfs.workbook.layout.sheet import PERCENT, WHOLE, Calc, Sheet
from pension_udfs.workbook.sheets.common import MIX_NAMES, MIXES


def add_fit(sheet: Sheet) -> None:
    simple = sheet.layout.simple
    sheet.heading("Do the amounts fit the total assets?", *MIXES)
    for label, name, formula in (
        ("Equity and property (S2)", "equity", "SUM(s2_@_exposures)"),
        ("Commodities (S4)", "commodities", "s4_@_exposure"),
        ("Bonds (the larger of S1's and S5's)", "bonds", "MAX(s1_@_bonds,s5_@_bonds)"),
        (
            "Cash, derivatives, and what lies behind a given amount",
            "rest",
            "out_assets-fit_equity_@-fit_commodities_@-fit_bonds_@",
        ),
    ):
        sheet.line(label, *(Calc(formula.replace("@", mix), f"fit_{name}_{mix}") for mix in MIX_NAMES), gate="ok_base")
    share = "1-fit_rest_@/out_assets"
    share = share if simple else f"IF(takes_amounts,{share},SUM(holdings_amount)/out_assets)"
    shares = (Calc(share.replace("@", mix), f"fit_{mix}", PERCENT) for mix in MIX_NAMES)
    sheet.line("Share of the total assets that is accounted for", *shares, gate="ok_base")
    hidden = "N(in_s2_given)+N(in_s4_given)+N(in_s5_given)+is_converted"
    itemised = f"{hidden}=0" if simple else f"OR(has_holdings=1,{hidden}=0)"
    sheet.line(
        "No given amount hides a part (1 is yes)", Calc(f"IF({itemised},1,0)", "itemised", WHOLE), gate="ok_base"
    )
    if not simple:
        _with_holdings(sheet)
    least, most = POSSIBLE_SHARES
    sheet.check(
        "The amounts have the unit of the total assets",
        f"OR(fit_actual>{most},AND(itemised=1,ABS(fit_actual)>tolerance/100,fit_actual<{least}))",
        "the amounts are far from the total assets; are all in the same unit?",
        "ok_base",
        scope="risks",
    )
    low, high = USUAL_SHARES
    for mix in MIX_NAMES:
        sheet.warn(
            f"The {mix} amounts fit the total assets",
            f"OR(fit_{mix}>{high},AND(itemised=1,fit_{mix}<{low}))",
            f"the {mix} amounts do not add up to about the total assets; the difference counts as euro cash",
        )


def _with_holdings(sheet: Sheet) -> None:
    own = "IF(s1_own+s2_own+s4_own+s5_own+s10_own>0,1,0)"
    sheet.line("Holdings are entered (1 is yes)", Calc("IF(COUNT(holdings_value)>0,1,0)", "has_holdings", WHOLE))
    sheet.line("An S sheet other than S3 has amounts (1 is yes)", Calc(own, "takes_amounts", WHOLE))
    sheet.check(
        "Total assets are entered if needed",
        "AND(takes_amounts=1,COUNT(in_total_assets)=0)",
        "the total assets are empty, and are needed where a risk takes its own amounts",
    )
    sheet.warn(
        "Holdings add up to the total assets",
        f"AND(takes_amounts=0,has_holdings=1,ABS(fit_actual-1)>{ROUNDING_TOLERANCE})",
        "the holdings do not add up to the total assets; the difference counts as euro cash",
    )
