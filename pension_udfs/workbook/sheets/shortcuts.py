"""The papers' two shortcuts for S1, beside the law's method on the sheet S1."""

from pension_udfs.functions.risks import PARALLEL_SHIFT
from pension_udfs.regimes import SCENARIOS
from pension_udfs.regimes.catalogue import FACTOR_KINDS
from pension_udfs.workbook.layout.sheet import FINE_PERCENT, WHOLE, Calc, Sheet
from pension_udfs.workbook.sheets.discounting import rate_factor, zero_rate

_HEDGED_SHARE = "(s1_actual_hedge+s1_actual_ratio_hedge)"


def add_shortcuts(sheet: Sheet) -> None:
    sheet.heading("The papers' shortcuts, for comparison")
    sheet.field("parallel_shift", "Parallel shift", PARALLEL_SHIFT, "Nijman (2006) takes 0.8%.", 0.008)
    sheet.line("Ready (1 is yes)", Calc("IF(s1_ready,IF(s1_liabilities_zero>0,1,0),0)", "shortcuts_ready", WHOLE))
    sheet.gate = "shortcuts_ready"
    _durations(sheet)
    _single_payment(sheet)
    # S1 = shift x |the gap between the durations| x the liabilities.
    parallel = "in_parallel_shift*ABS(liability_duration-asset_duration)*s1_liabilities_zero"
    sheet.line("S1 by a parallel shift", Calc(parallel, "s1_parallel"))
    sheet.gate = ""


def _durations(sheet: Sheet) -> None:
    """Duration = sum(t x value) / the liabilities' value, for the assets too."""

    def weighted(table: str) -> str:
        return f"SUMPRODUCT({table}_t,{table}_value_zero)"

    duration = f"({weighted('liabilities')}+lump_t*lump_value_zero)/s1_liabilities_zero"
    sheet.line("Duration of the liabilities, in years", Calc(duration, "liability_duration"))
    bonds = f"IF(s1_own,SUMPRODUCT(bonds_t,bonds_value),{weighted('holdings')})"
    assets = f"{bonds}+{weighted('assetflows')}+{weighted('swapflows')}"
    sheet.line("Value x duration of bonds and swaps", Calc(assets, "asset_years"))
    duration = f"IF(ISNUMBER(in_rate_hedge),{_HEDGED_SHARE}*liability_duration,asset_years/s1_liabilities_zero)"
    sheet.line("Assets' value x duration, over the liabilities", Calc(duration, "asset_duration"))


def _single_payment(sheet: Sheet) -> None:
    """At duration D and zero rate z, the liabilities change by their value x (((1 + z) / (1 + shocked z))^D - 1)."""
    sheet.line("Years to that one payment", Calc("MAX(liability_duration,0)", "payment_years"))
    sheet.line("Zero rate at that time", Calc(zero_rate(t="payment_years"), "duration_rate", FINE_PERCENT))
    losses = []
    for scenario in SCENARIOS:
        shocked = f"duration_rate*{rate_factor(scenario, 'payment_years')}"
        change = f"s1_liabilities_zero*(((1+duration_rate)/(1+{shocked}))^liability_duration-1)"
        sheet.line(f"Change in that one payment, {FACTOR_KINDS[scenario]}", Calc(change, f"payment_{scenario}"))
        hedged = f"IF(ISNUMBER(in_rate_hedge),{_HEDGED_SHARE}*payment_{scenario},out_s1_assets_{scenario})"
        losses.append(f"payment_{scenario}-{hedged}")
    sheet.line("S1 with the liabilities as one payment", Calc(f"MAX(0,{','.join(losses)})", "s1_single_payment"))
