"""The warnings of the usual slips, which set the inputs of several sheets against each other."""

from pension_udfs.standard import slips
from pension_udfs.standard.completeness import LEAST_SHARE, SIZEABLE_RISKS, TOO_SMALL
from pension_udfs.standard.fund import FORWARD, MARKET_RISKS, TEN_RISKS
from pension_udfs.workbook.layout.sheet import Calc, Layout, Sheet
from pension_udfs.workbook.sheets.common import MIX_NAMES, has_own_inputs, yes_or_no

_S1_CALCULATED = "AND(ok_results,COUNT(s1_as_amount)=0)"


def add_slips(layout: Layout) -> None:
    _weights_for_amounts(layout)
    _given_amounts(layout)
    _bonds_differ(layout.sheets["S1"])
    _rate_units(layout.sheets["S1"])
    if not layout.simple:
        _loose_flows(layout.sheets["S1"])
        _futures_on_top(layout.sheets["Fund"])


def _weights_for_amounts(layout: Layout) -> None:
    def is_tiny(size: str) -> str:
        return f"AND({size}>0,{size}<{LEAST_SHARE}*out_assets)"

    for risk in SIZEABLE_RISKS:
        actual, strategic = is_tiny(f"{risk}_size"), is_tiny(f"{risk}_strategic_size")
        sheet = layout.sheets[risk.upper()]
        sheet.check("Its amounts are no weights", f"OR({actual},{strategic})", TOO_SMALL, "ok_base", scope="risks")


def _given_amounts(layout: Layout) -> None:
    for risk in MARKET_RISKS:
        both = f"COUNT(in_{risk}_given)*({has_own_inputs(risk)})>0"
        layout.sheets[risk.upper()].warn("Its amounts are used", both, slips.GIVEN_WINS)
    fund = layout.sheets["Fund"]
    given = ",".join(f"in_{risk}_given" for risk in TEN_RISKS)
    fund.line("The largest given amount", Calc(f"MAX(0,{given})", "largest_given"), gate="ok_base")
    fund.warn("Given amounts are plausible", f"largest_given>{slips.LARGEST_GIVEN}*out_provisions", slips.GIVEN_LARGE)


def _bonds_differ(sheet: Sheet) -> None:
    differ = ",".join(
        f"ABS(s1_{mix}_bonds-s5_{mix}_bonds)>{slips.BONDS_TOLERANCE}*fit_bonds_{mix}" for mix in MIX_NAMES
    )
    sheet.advance()
    yes_or_no(sheet, "S5 has other bonds than S1", "s1_bonds_differ", f"OR({differ})", gate="ok_base")
    both_by_bonds = "AND(ok_results,COUNT(s1_as_amount,s5_as_amount,in_rate_hedge)=0)"
    sheet.warn("S1 and S5 have the same bonds", "s1_bonds_differ=1", slips.BONDS_DIFFER, both_by_bonds)


def _rate_units(sheet: Sheet) -> None:
    short = f"AND(has_flows=0,in_liability_duration<{slips.SHORTEST_DURATION})"
    sheet.warn("The duration is in years", short, slips.SHORT_DURATION, _S1_CALCULATED)
    flat = f"MAX(MAX(curve_rate),-MIN(curve_rate))<{slips.LOWEST_CURVE}"
    sheet.warn("The rates are plausible", flat, slips.FLAT_CURVE, _S1_CALCULATED)


def _loose_flows(sheet: Sheet) -> None:
    """A swap pays about as much as it receives; flows that mostly receive are those of bonds."""
    paid = "-SUMPRODUCT(1-assetflows_owned,--(assetflows_payment<0),assetflows_payment)"
    received = "SUMPRODUCT(1-assetflows_owned,--(assetflows_payment>0),assetflows_payment)"
    like_bonds = f"AND(SUM(holdings_debt)>0,{paid}<{slips.SWAP_SHARE}*{received})"
    yes_or_no(sheet, "Flows without an owner look like bonds", "s1_loose_bonds", like_bonds, gate="ok_base")
    sheet.warn(
        "Flows without an owner are a swap's", "s1_loose_bonds>COUNT(in_rate_hedge)", slips.LOOSE_FLOWS, _S1_CALCULATED
    )


def _futures_on_top(sheet: Sheet) -> None:
    has_futures = f'COUNTIF(holdings_on,"?*")>COUNTIF(holdings_on,"{FORWARD}")'
    sheet.warn("The weights leave futures out", f"AND(COUNT(mix_weight)>0,{has_futures})", slips.FUTURES_ON_TOP)
