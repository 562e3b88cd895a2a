"""The warnings of the usual slips, which set the inputs of several sheets against each other."""

from pension_udfs.standard import slips
from pension_udfs.standard.completeness import LEAST_SHARE, SIZEABLE_RISKS, TOO_SMALL
from pension_udfs.standard.fund import FORWARD, MARKET_RISKS, TEN_RISKS
from pension_udfs.workbook.layout.sheet import WHOLE, Calc, Layout
from pension_udfs.workbook.sheets.common import MIX_NAMES


def add_slips(layout: Layout) -> None:
    sheets = layout.sheets
    for risk in SIZEABLE_RISKS:
        sizes = (
            f"AND({size}>0,{size}<{LEAST_SHARE}*out_assets)" for size in (f"{risk}_size", f"{risk}_strategic_size")
        )
        sheets[risk.upper()].check(
            "Its amounts are no weights", f"OR({','.join(sizes)})", TOO_SMALL, "ok_base", scope="risks"
        )
    for risk in MARKET_RISKS:
        entered = f"{risk}_own" + "+COUNT(in_rate_hedge)" * (risk == "s1")
        sheets[risk.upper()].warn("Its amounts are used", f"COUNT(in_{risk}_given)*({entered})>0", slips.GIVEN_WINS)
    largest = f"MAX(0,{','.join(f'in_{risk}_given' for risk in TEN_RISKS)})"
    sheets["Fund"].line("The largest given amount", Calc(largest, "largest_given"), gate="ok_base")
    sheets["Fund"].warn(
        "Given amounts are plausible", f"largest_given>{slips.LARGEST_GIVEN}*out_provisions", slips.GIVEN_LARGE
    )
    _rate_slips(layout)
    if not layout.simple:
        futures = f'COUNTIF(holdings_on,"?*")>COUNTIF(holdings_on,"{FORWARD}")'
        sheets["Fund"].warn(
            "The weights leave futures out", f"AND(COUNT(mix_weight)>0,{futures})", slips.FUTURES_ON_TOP
        )


def _rate_slips(layout: Layout) -> None:
    sheet, calculated = layout.sheets["S1"], "AND(ok_results,COUNT(s1_as_amount)=0)"
    by_bonds = "AND(ok_results,COUNT(s1_as_amount,s5_as_amount,in_rate_hedge)=0)"
    differ = (f"ABS(s1_{mix}_bonds-s5_{mix}_bonds)>{slips.BONDS_TOLERANCE}*fit_bonds_{mix}" for mix in MIX_NAMES)
    sheet.advance()
    sheet.line(
        "S5 has other bonds than S1 (1 is yes)",
        Calc(f"IF(OR({','.join(differ)}),1,0)", "s1_bonds_differ", WHOLE),
        gate="ok_base",
    )
    sheet.warn("S1 and S5 have the same bonds", "s1_bonds_differ=1", slips.BONDS_DIFFER, by_bonds)
    short = f"AND(has_flows=0,in_liability_duration<{slips.SHORTEST_DURATION})"
    sheet.warn("The duration is in years", short, slips.SHORT_DURATION, calculated)
    flat = f"MAX(MAX(curve_rate),-MIN(curve_rate))<{slips.LOWEST_CURVE}"
    sheet.warn("The rates are plausible", flat, slips.FLAT_CURVE, calculated)
    if not layout.simple:
        paid, received = (
            f"SUMPRODUCT(1-assetflows_owned,--(assetflows_payment{side}0),assetflows_payment)" for side in "<>"
        )
        loose = f"IF(AND(SUM(holdings_debt)>0,-{paid}<{slips.SWAP_SHARE}*{received}),1,0)"
        sheet.line(
            "Flows without an owner look like bonds (1 is yes)", Calc(loose, "s1_loose_bonds", WHOLE), gate="ok_base"
        )
        sheet.warn(
            "Flows without an owner are a swap's", "s1_loose_bonds>COUNT(in_rate_hedge)", slips.LOOSE_FLOWS, calculated
        )
