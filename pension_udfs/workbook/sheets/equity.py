"""The sheet S2."""

from pension_udfs.cells.kinds import AMOUNT, SHARE
from pension_udfs.standard.fund import EQUITY
from pension_udfs.standard.risks import EQUITY_CLASSES
from pension_udfs.workbook.layout.sheet import PERCENT, Calc, Layout, Sheet
from pension_udfs.workbook.sheets.common import (
    MIXES,
    amounts_heading,
    given_amount,
    held,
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
    layout = sheet.layout
    sheet.heading("Workings")
    own_amounts(sheet, "s2", "s2_entered", "s2_entered_strategic")
    ready(sheet, "s2")
    if not layout.simple:
        sheet.heading("On Holdings, with debt and futures (net short counts as 0)", *MIXES)
        for part, classes in EQUITY_CLASSES.items():
            columns = (("geared", f"s2_{part}_net"), ("strategic", f"s2_{part}_net_strategic"))
            sheet.line(_LABELS[part], *(Calc(held(*classes, column=c), name) for c, name in columns), gate="ok_base")
        join(layout, "s2_nets", "s2_developed_net", "s2_real_estate_net_strategic")
        sheet.warn("No class is net short", "AND(s2_own=0,MIN(s2_nets)<0)", "a class is net short, and counts as 0")
    sheet.heading("By class", "Exposure", "Fall", "Buffer", "Strategic exposure", "Strategic buffer")
    for part, label in _LABELS.items():
        shock = "(1-par_s2_property_separate)*" * (part == "real_estate") + f"N(par_s2_{part})"
        actual = own_or_held(layout, "s2", f"N(in_{part})", f"MAX(s2_{part}_net,0)")
        own = f"IF(COUNT(s2_entered_strategic)>0,in_strategic_{part},N(in_{part}))"
        strategic = own_or_held(layout, "s2", own, f"MAX(s2_{part}_net_strategic,0)")
        row = sheet.line(
            label,
            None,
            Calc(f"par_s2_{part}", number_format=PERCENT),
            Calc(f"{shock}*s2_{part}_exposure", key=f"s2.{part}"),
            Calc(strategic, f"s2_{part}_strategic"),
            Calc(f"{shock}*s2_{part}_strategic", f"s2_{part}_strategic_buffer"),
            gate="ok_base",
        )
        sheet.calc(row, 2, Calc(f"IF(ok_base,{actual},0)", f"s2_{part}_exposure"), "", label)
    for name, column in (
        ("s2_actual_exposures", "s2_{}_exposure"),
        ("s2_parts", "out_s2_{}"),
        ("s2_strategic_exposures", "s2_{}_strategic"),
        ("s2_strategic_parts", "s2_{}_strategic_buffer"),
    ):
        join(layout, name, column.format("developed"), column.format("real_estate"))
    sheet.line("Correlation within S2", Calc("par_s2_correlation", number_format="0.00"), gate="ok_base")
    _property(sheet)


def _property(sheet: Sheet) -> None:
    inside = "IF(ok_base,(1-par_s2_property_separate)*s2_real_estate_exposure,0)"
    sheet.line("Unlisted property that counts within S2", Calc(inside, "s2_property_inside"))
    separate = "par_s2_property_separate*N(par_s2_real_estate)*s2_real_estate_"
    sheet.line(
        "Property as a separate risk (sa2006)",
        Calc(separate + "exposure", key="property"),
        Calc(separate + "strategic", key="strategic.property"),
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
    sheet.heading("For the other models: with futures, before debt")
    for label, name, own, classes in (
        ("Equity", "held_equity", "in_developed+in_emerging+in_unlisted", EQUITY),
        ("Listed property", "held_listed_property", "0", ("real_estate_listed",)),
        ("Unlisted property", "held_property", "in_real_estate", ("real_estate",)),
    ):
        values, futures = (
            "+".join(f'SUMIF(holdings_{by},"{asset_class}",holdings_{column})' for asset_class in classes)
            for by, column in (("kind", "amount"), ("on", "exposure"))
        )
        sheet.line(
            f"{label}: in use, held, and by futures",
            Calc(f"IF(s2_own,{own},MAX({name}_value+{name}_futures,0))", name),
            Calc(values, f"{name}_value"),
            Calc(futures, f"{name}_futures"),
            gate="ok_base",
        )


def _what_if(sheet: Sheet) -> None:
    sheet.heading("Two correlations side by side", "In use", "To compare")
    sheet.field("s2_what_if", "Another correlation, to compare", SHARE, "It changes no result.", number_format="0.00")
    sheet.gate = "AND(ok_inputs,ISNUMBER(in_s2_what_if))"
    sheet.line(
        "Correlation", Calc("par_s2_correlation", number_format="0.00"), Calc("in_s2_what_if", number_format="0.00")
    )
    sheet.line("S2", Calc("out_s2"), Calc(_correlated("s2_parts", "in_s2_what_if"), "s2_what_if"))
    change = "s2_what_if^2-out_s2^2+2*(s2_what_if-out_s2)*(rho12_actual*out_s1+par_rho_s2_s5*out_s5)"
    sheet.line(
        "Total, actual mix on actual assets",
        Calc("out_total"),
        Calc(f"SQRT(MAX(0,root_actual^2+{change}))+out_add_on", "total_what_if"),
    )
