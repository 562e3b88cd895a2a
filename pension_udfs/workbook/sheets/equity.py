"""The sheet S2."""

from pension_udfs.cells.kinds import AMOUNT, SHARE
from pension_udfs.standard.fund import EQUITY
from pension_udfs.standard.risks import EQUITY_CLASSES
from pension_udfs.workbook.layout.sheet import PERCENT, Calc, Layout, Sheet
from pension_udfs.workbook.sheets.common import (
    MIXES,
    amounts_heading,
    futures_on,
    given_amount,
    held,
    holdings_of,
    join,
    own_amounts,
    own_or_held,
    ready,
    risk_sheet,
)

_LABELS = {
    "developed": "Developed equity and listed property",
    "emerging": "Emerging equity",
    "unlisted": "Unlisted equity",
    "real_estate": "Unlisted property",
}
_HINTS = {
    "developed": "Fill in all four, with 0 where there is none.",
    "emerging": "With futures and total return swaps.",
    "unlisted": "Strategic: amounts, not weights; all blank: as actual.",
    "real_estate": "With debt: its value / (1 - loan to value).",
}


def _correlated(cells: str, correlation: str) -> str:
    """With one correlation r between all parts x: sqrt((1 - r) sum(x^2) + r sum(x)^2)."""
    return f"SQRT((1-{correlation})*SUMSQ({cells})+{correlation}*SUM({cells})^2)"


def add_s2(layout: Layout) -> None:
    workings = (_correlated("s2_parts", "par_s2_correlation"), _correlated("s2_strategic_parts", "par_s2_correlation"))
    function = "SCR_S2(s2_developed_exposure,s2_emerging_exposure,s2_unlisted_exposure,s2_property_inside,arg_regime)"
    sheet = risk_sheet(layout, "s2", workings, function)
    _inputs(sheet)
    _workings(sheet)
    if not layout.simple:
        _for_the_models(sheet)
    _what_if(sheet)


def _inputs(sheet: Sheet) -> None:
    amounts_heading(sheet, "Amounts", *MIXES)
    for part, label in _LABELS.items():
        sheet.pair(part, label, AMOUNT, _HINTS[part])
    join(sheet.layout, "s2_entered", "in_developed", "in_real_estate")
    join(sheet.layout, "s2_entered_strategic", "in_strategic_developed", "in_strategic_real_estate")
    sheet.layout.arguments["amounts"] = [(part, f"in_{part}", f"in_strategic_{part}") for part in _LABELS]
    sheet.check(
        "All four amounts, or none",
        "AND(s2_own=1,COUNT(s2_entered)<ROWS(s2_entered))",
        "an actual amount is empty; enter 0 where there is none",
    )
    sheet.check(
        "All four strategic amounts, or none",
        "AND(COUNT(s2_entered_strategic)>0,COUNT(s2_entered_strategic)<ROWS(s2_entered))",
        "a strategic amount is empty; enter 0 where there is none, or clear them all",
    )
    given_amount(sheet, "s2")


def _workings(sheet: Sheet) -> None:
    sheet.heading("Workings")
    own_amounts(sheet, "s2", "s2_entered", "s2_entered_strategic")
    ready(sheet, "s2")
    if not sheet.layout.simple:
        _from_holdings(sheet)
    _by_class(sheet)
    sheet.line("Correlation within S2", Calc("par_s2_correlation", number_format="0.00"), gate="ok_base")
    _property(sheet)


def _from_holdings(sheet: Sheet) -> None:
    sheet.heading("On Holdings, with debt and futures (net short counts as 0)", *MIXES)
    for part, classes in EQUITY_CLASSES.items():
        sheet.line(
            _LABELS[part],
            Calc(held(*classes, column="geared"), f"s2_{part}_net"),
            Calc(held(*classes, column="strategic"), f"s2_{part}_net_strategic"),
            gate="ok_base",
        )
    join(sheet.layout, "s2_nets", "s2_developed_net", "s2_real_estate_net_strategic")
    sheet.warn("No class is net short", "AND(s2_own=0,MIN(s2_nets)<0)", "a class is net short, and counts as 0")


def _by_class(sheet: Sheet) -> None:
    """Buffer = fall x exposure; but 0 for unlisted property, where the regime makes that a separate risk."""
    layout = sheet.layout
    sheet.heading("By class", "Exposure", "Fall", "Buffer", "Strategic exposure", "Strategic buffer")
    for part, label in _LABELS.items():
        fall = f"N(par_s2_{part})"
        if part == "real_estate":
            fall = f"(1-par_s2_property_separate)*{fall}"
        actual = own_or_held(layout, "s2", f"N(in_{part})", f"MAX(s2_{part}_net,0)")
        own_strategic = f"IF(COUNT(s2_entered_strategic)>0,in_strategic_{part},N(in_{part}))"
        strategic = own_or_held(layout, "s2", own_strategic, f"MAX(s2_{part}_net_strategic,0)")
        row = sheet.line(
            label,
            None,
            Calc(f"par_s2_{part}", number_format=PERCENT),
            Calc(f"{fall}*s2_{part}_exposure", key=f"s2.{part}"),
            Calc(strategic, f"s2_{part}_strategic"),
            Calc(f"{fall}*s2_{part}_strategic", f"s2_{part}_strategic_buffer"),
            gate="ok_base",
        )
        # SCR_S2 takes the exposure, so it is 0 where the rest of the line is empty.
        sheet.calc(row, 2, Calc(f"IF(ok_base,{actual},0)", f"s2_{part}_exposure"), "", label)
    join(layout, "s2_actual_exposures", "s2_developed_exposure", "s2_real_estate_exposure")
    join(layout, "s2_parts", "out_s2_developed", "out_s2_real_estate")
    join(layout, "s2_strategic_exposures", "s2_developed_strategic", "s2_real_estate_strategic")
    join(layout, "s2_strategic_parts", "s2_developed_strategic_buffer", "s2_real_estate_strategic_buffer")


def _property(sheet: Sheet) -> None:
    inside = "IF(ok_base,(1-par_s2_property_separate)*s2_real_estate_exposure,0)"
    sheet.line("Unlisted property that counts within S2", Calc(inside, "s2_property_inside"))
    fall = "par_s2_property_separate*N(par_s2_real_estate)"
    sheet.line(
        "Property as a separate risk (sa2006)",
        Calc(f"{fall}*s2_real_estate_exposure", key="property"),
        Calc(f"{fall}*s2_real_estate_strategic", key="strategic.property"),
        gate="ok_base",
    )
    exposed = "s2_real_estate_exposure+s2_real_estate_strategic>0"
    sheet.check(
        "The property shock is known",
        f"AND({exposed},COUNT(par_s2_real_estate)=0,par_s2_property_separate>=COUNT(in_s2_given))",
        "s2.real_estate is not published; enter it on Parameters",
        "ok_base",
        scope="risks",
    )


def _for_the_models(sheet: Sheet) -> None:
    def line(label: str, name: str, own: str, *classes: str) -> None:
        sheet.line(
            f"{label}: in use, held, and by futures",
            Calc(f"IF(s2_own,{own},MAX({name}_value+{name}_futures,0))", name),
            Calc(holdings_of(*classes), f"{name}_value"),
            Calc(futures_on(*classes), f"{name}_futures"),
            gate="ok_base",
        )

    sheet.heading("For the other models: with futures, before debt")
    line("Equity", "held_equity", "in_developed+in_emerging+in_unlisted", *EQUITY)
    line("Listed property", "held_listed_property", "0", "real_estate_listed")
    line("Unlisted property", "held_property", "in_real_estate", "real_estate")


def _what_if(sheet: Sheet) -> None:
    sheet.heading("Two correlations side by side", "In use", "To compare")
    sheet.field("s2_what_if", "Another correlation, to compare", SHARE, "It changes no result.", number_format="0.00")
    sheet.gate = "AND(ok_inputs,ISNUMBER(in_s2_what_if))"
    sheet.line(
        "Correlation", Calc("par_s2_correlation", number_format="0.00"), Calc("in_s2_what_if", number_format="0.00")
    )
    sheet.line("S2", Calc("out_s2"), Calc(_correlated("s2_parts", "in_s2_what_if"), "s2_what_if"))
    # With N in place of S2, the sum under the root changes by N^2 - S2^2 + 2 (N - S2) (rho12 S1 + rho25 S5).
    change = "s2_what_if^2-out_s2^2+2*(s2_what_if-out_s2)*(rho12_actual*out_s1+par_rho_s2_s5*out_s5)"
    sheet.line(
        "Total, actual mix on actual assets",
        Calc("out_total"),
        Calc(f"SQRT(MAX(0,root_actual^2+{change}))+out_add_on", "total_what_if"),
    )
