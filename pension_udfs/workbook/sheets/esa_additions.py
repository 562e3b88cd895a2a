"""The blocks on the sheet ESA for what the standard model leaves out: inflation, options and the curve's slope."""

from pension_udfs.models.esa_fund import SLOPE_YEARS
from pension_udfs.workbook.layout.sheet import NUMBER, PERCENT, Calc, Sheet

_HAS_INFLATION = "IF(ok_esa,AND(esa_rise>0,COUNT(s1_as_amount)=0),0)"
_HAS_SLOPE = "IF(ok_esa,AND(in_esa_slope_shock>0,COUNT(s1_as_amount,in_rate_hedge)=0),0)"
_OWNED, _UNOWNED = "*assetflows_owned", "*(1-assetflows_owned)"

_INFLATION_LABELS = {
    "nominal": "Change in nominal liabilities",
    "indexed_flows": "Indexed cash flows",
    "indexed": "Change in indexed liabilities",
    "bonds": "Bonds by duration",
    "owned": "Bonds by cash flows",
    "loose": "Flows that no bond owns",
    "growing": "Gain that grows with the assets",
    "fixed": "Gain that keeps its size",
    "held": "Change in assets",
    "loss": "Net loss",
}
_SLOPE_LABELS = {
    "flows": "Liabilities by cash flows",
    "owed": "Liabilities",
    "entered": "Bonds on S1",
    "bonds": "Bonds by duration",
    "owned": "Bonds by cash flows",
    "loose": "Flows that no bond owns",
    "swaps": "Swaps",
    "held": "All assets",
}


def add_inflation_and_options(sheet: Sheet) -> None:
    sheet.heading("Inflation and options, in equilibrium", "", "Rates fall", "Rates rise")
    sheet.line("Assets in equilibrium", Calc("out_assets*out_equilibrium_scale", "esa_assets"))
    rise = Calc("in_esa_inflation_shock*in_esa_expected_inflation", "esa_rise", PERCENT)
    sheet.line("Rise in expected inflation", rise)
    down, up = _inflation_steps("down"), _inflation_steps("up")
    for name, label in _INFLATION_LABELS.items():
        calcs = Calc(down[name], f"esa_{name}_down"), Calc(up[name], f"esa_{name}_up")
        sheet.line(label, None, *calcs, gate=_HAS_INFLATION)
    inflation = "MAX(0,MAX(esa_loss_down,esa_loss_up)-out_equilibrium_s1)"
    sheet.line("Added to S1 for inflation", Calc(inflation, "esa_inflation_addition"))
    # Options that protect can take S2 down to 0, and no further.
    options = "MAX(out_equilibrium_scale*(MAX(grid_loss)-s2_developed_exposure*par_s2_developed),-out_equilibrium_s2)"
    sheet.line(
        "Added to S2 for options: the grid's worst loss, less the shares' own", Calc(options, "esa_options_addition")
    )


def _inflation_steps(scenario: str) -> dict[str, str]:
    """S1's workings again, with the rise in inflation on top of the scenario.

    Net loss = (1 - indexed share) x the nominal change + indexed share x the indexed change - the change in assets.
    """

    def cell(name: str) -> str:
        return f"esa_{name}_{scenario}"

    def value(table: str, factor: str = "") -> str:
        """sum(payment x factor / (1 + rate + rise)^t). Real rates do not rise."""
        rise = f"esa_rise*(1-{table}_real)" if table in ("holdings", "assetflows") else "esa_rise"
        return f"SUMPRODUCT({table}_payment{factor}/(1+{table}_{scenario}+{rise})^{table}_t)"

    def indexed_value(table: str) -> str:
        """Each payment grows by (1 + rise / (1 + expected inflation))^t."""
        return value(table, f"*(1+esa_rise/(1+in_esa_expected_inflation))^{table}_t")

    own_bonds = f"SUMPRODUCT(bonds_value,bonds_payment/(1+bonds_{scenario}+esa_rise*(1-bonds_real))^bonds_t)"
    bonds_change = f"{cell('bonds')}+{cell('owned')}-s1_bonds_zero-s1_owned_zero"
    swaps_change = f"{cell('loose')}+{value('swapflows')}-s1_swaps_zero"
    return {
        "nominal": f"IF(has_flows,{value('liabilities')},{value('lump')})-s1_liabilities_zero",
        "indexed_flows": indexed_value("liabilities"),
        "indexed": f"{cell('indexed_flows')}+{indexed_value('lump')}-s1_liabilities_zero",
        "bonds": f"IF(s1_own,{own_bonds},{value('holdings')})",
        "owned": value("assetflows", _OWNED),
        "loose": value("assetflows", _UNOWNED),
        "growing": f"s1_actual_ratio_hedge*{cell('nominal')}+IF(ISNUMBER(in_rate_hedge),0,{bonds_change})",
        "fixed": f"s1_actual_hedge*{cell('nominal')}+IF(ISNUMBER(in_rate_hedge),0,{swaps_change})",
        "held": f"out_equilibrium_scale*{cell('growing')}+{cell('fixed')}",
        "loss": f"(1-in_esa_indexed_share)*{cell('nominal')}+in_esa_indexed_share*{cell('indexed')}-{cell('held')}",
    }


def add_slope(sheet: Sheet) -> None:
    """Loss = shock x |slope - pivot x level| for the assets, with pivot = slope / level for the liabilities."""
    sheet.heading("Slope of the curve: loss per unit rise, in equilibrium", "", "Of all rates", "Of the slope")
    sheet.constant("Maturity at which the slope ends", "slope_end", SLOPE_YEARS)
    level, slope = _sensitivities("level"), _sensitivities("slope")
    for name, label in _SLOPE_LABELS.items():
        calcs = Calc(level[name], f"esa_{name}_level"), Calc(slope[name], f"esa_{name}_slope")
        sheet.line(label, None, *calcs, gate=_HAS_SLOPE)
    pivot = Calc("IF(esa_owed_level=0,0,esa_owed_slope/esa_owed_level)", "esa_pivot", NUMBER)
    sheet.line("Pivot: the turn leaves the liabilities' value as it is", pivot, gate=_HAS_SLOPE)
    loss = "IF(ISNUMBER(esa_pivot),in_esa_slope_shock*ABS(esa_held_slope-esa_pivot*esa_held_level),0)"
    sheet.line("Loss if the curve steepens or flattens, whichever hurts", Calc(loss, "esa_slope_loss"))


def _sensitivities(move: str) -> dict[str, str]:
    """The loss for a unit rise in the level, or in the slope."""
    return {
        "flows": f"SUMPRODUCT({_loss_by_row('liabilities', move)})",
        "owed": f"IF(has_flows,esa_flows_{move},SUMPRODUCT({_loss_by_row('lump', move)}))",
        "entered": f"SUMPRODUCT(bonds_value,{_loss_by_row('bonds', move)})",
        "bonds": f"IF(s1_own,esa_entered_{move},SUMPRODUCT({_loss_by_row('holdings', move)}))",
        "owned": f"SUMPRODUCT({_loss_by_row('assetflows', move, _OWNED)})",
        "loose": f"SUMPRODUCT({_loss_by_row('assetflows', move, _UNOWNED)})",
        "swaps": f"SUMPRODUCT({_loss_by_row('swapflows', move)})",
        "held": f"out_equilibrium_scale*(esa_bonds_{move}+esa_owned_{move})+esa_loose_{move}+esa_swaps_{move}",
    }


def _loss_by_row(table: str, move: str, factor: str = "") -> str:
    """Payment x t / (1 + z)^(t + 1); for the slope, times min(t, end) / end."""
    years = f"{table}_t"
    loss = f"{table}_payment*{years}/(1+{table}_zero)^({years}+1){factor}"
    if move == "level":
        return loss
    # MIN(t, end), row by row, is (t + end - |t - end|) / 2.
    return f"{loss}*({years}+slope_end-ABS({years}-slope_end))/2/slope_end"
