"""The block on the sheet Fund that sets the amounts of the S sheets against the total assets."""

from pension_udfs.standard.completeness import POSSIBLE_SHARES, USUAL_SHARES
from pension_udfs.standard.warnings import ROUNDING_TOLERANCE
from pension_udfs.workbook.layout.sheet import MONEY, PERCENT, Calc, Sheet
from pension_udfs.workbook.sheets.common import MIX_NAMES, MIXES, yes_or_no


def add_fit(sheet: Sheet) -> None:
    sheet.heading("Do the amounts fit the total assets?", *MIXES)
    _amounts(sheet)
    hidden = "N(in_s2_given)+N(in_s4_given)+N(in_s5_given)+is_converted"
    itemised = f"{hidden}=0" if sheet.layout.simple else f"OR(has_holdings=1,{hidden}=0)"
    yes_or_no(sheet, "No given amount hides a part", "itemised", itemised, gate="ok_base")
    if not sheet.layout.simple:
        _with_holdings(sheet)
    _checks(sheet)


def _amounts(sheet: Sheet) -> None:
    def line(label: str, name: str, formula: str, number_format: str = MONEY) -> None:
        calcs = [Calc(formula.format(mix=mix), name.format(mix=mix), number_format) for mix in MIX_NAMES]
        sheet.line(label, *calcs, gate="ok_base")

    line("Equity and property (S2), with debt and futures", "fit_equity_{mix}", "SUM(s2_{mix}_exposures)")
    line("Commodities (S4)", "fit_commodities_{mix}", "s4_{mix}_exposure")
    line("Bonds (the larger of S1's and S5's)", "fit_bonds_{mix}", "MAX(s1_{mix}_bonds,s5_{mix}_bonds)")
    rest = "out_assets-fit_equity_{mix}-fit_commodities_{mix}-fit_bonds_{mix}"
    line("Cash, derivatives, and what lies behind a given amount", "fit_rest_{mix}", rest)
    share = "1-fit_rest_{mix}/out_assets"
    if not sheet.layout.simple:
        share = f"IF(takes_amounts,{share},SUM(holdings_amount)/out_assets)"
    line("Share of the total assets that is accounted for", "fit_{mix}", share, PERCENT)


def _checks(sheet: Sheet) -> None:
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
    yes_or_no(sheet, "Holdings are entered", "has_holdings", "COUNT(holdings_value)>0")
    yes_or_no(sheet, "An S sheet other than S3 has amounts", "takes_amounts", "s1_own+s2_own+s4_own+s5_own+s10_own>0")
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
