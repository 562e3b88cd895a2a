"""Zijlmans' (2016) table for S5, beside the law's method. It changes no result."""

from pension_udfs.cells.kinds import Quantity
from pension_udfs.standard.fund import RATINGS
from pension_udfs.workbook.layout.columns import KEY, Column, Fixed, Working
from pension_udfs.workbook.layout.sheet import PERCENT, Calc, Sheet
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import RATING_WORDS

# By rating: the spread's relative rise, and the bonds' weights in the slides' own example.
STANDARD_SHOCKS = (0.0, 0.40, 0.40, 0.74, 1.00, 3.00)
SLIDES_WEIGHTS = (0.0, 0.20, 0.15, 0.25, 0.30, 0.10)
_GATE = "IF(s5_ready,s5_actual_bonds>0,0)"


def add_weighted_shock(sheet: Sheet) -> None:
    if sheet.layout.simple:
        return
    sheet.heading("For comparison only: the weighted shock of Zijlmans (2016), on the actual mix")
    sheet.field("s5_spread", "The bonds' credit spread", Quantity(0, 0.25, fraction=True), "The slides have 1.3%.")
    bonds = "--(holdings_grade=[rating]),holdings_debt,holdings_amount"
    by_spread_duration = f"SUMPRODUCT({bonds},holdings_spread_duration)"
    by_duration = f'SUMPRODUCT({bonds},--(holdings_spread_duration=""),holdings_years)'
    columns: list[Column] = [
        Fixed("label", "Rating class", RATING_WORDS),
        Fixed("shock", "Standard shock, of the spread", STANDARD_SHOCKS, "0%"),
        Fixed("slides", "Weight in the slides", SLIDES_WEIGHTS, "0%"),
        Working("weight", "Your weight", "SUMIF(credit_rating,[rating],credit_value)/s5_actual_bonds", PERCENT, _GATE),
        Working("weighted", "Your weighted shock", "[weight]*[shock]", PERCENT, _GATE),
        Working("held", "Value x spread duration: Holdings", f"{by_spread_duration}+{by_duration}", gate=_GATE),
        Working(
            "sensitivity",
            "Value x spread duration in use",
            "IF(s5_own,SUMPRODUCT(--(credits_grade=[rating]),credits_value,credits_duration),[held])",
            gate=_GATE,
        ),
        Fixed("rating", KEY, RATINGS),
    ]
    add_table(sheet, "shocks", columns)
    sheet.advance()
    slides = Calc("SUMPRODUCT(shocks_shock,shocks_slides)", "s5_slides_shock", PERCENT)
    sheet.line("Weighted shock in the slides", slides, gate="")
    sheet.line("Your weighted shock", Calc("SUM(shocks_weighted)", "s5_weighted_shock", PERCENT), gate=_GATE)
    sheet.line(
        "Spread x shock x value x spread duration",
        Calc('IF(ISNUMBER(in_s5_spread),in_s5_spread*SUMPRODUCT(shocks_shock,shocks_sensitivity),"")', "s5_by_shock"),
        note="Our reading: the slides do not say how their amount follows.",
        gate=_GATE,
    )
    sheet.line("By the regime's method, above", Calc("SUM(credit_buffer)"), gate=_GATE)
