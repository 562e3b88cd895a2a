"""The sheet ESA."""

from pension_udfs.cells.kinds import CORRELATION, COUNT, LEVEL, SHARE, VOLATILITY, Quantity
from pension_udfs.inputs.models import EXPECTED_INFLATION, SLOPE_SHOCK, Z
from pension_udfs.models.esa import DEFAULT_Z, THRESHOLDS
from pension_udfs.models.esa_fund import CORRELATED, SLOPE_YEARS, EsaSettings
from pension_udfs.regimes import SCENARIOS
from pension_udfs.standard.fund import RISK_NAMES, RISKS
from pension_udfs.workbook.layout.columns import Fixed, Input, Working
from pension_udfs.workbook.layout.sheet import NUMBER, PERCENT, Calc, Cell, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import start
from pension_udfs.workbook.sheets.parameters import impossible

FURTHER_RISKS = ("Micro longevity", "Macro longevity", "Partial model's add-on", "Slope of the curve")
_RISK_CELLS = "esa_exposure,esa_mean,esa_volatility,esa_correlations"
_ADDED = "out_add_on+out_equilibrium_turn"
SETTINGS = {
    "z": ("Standard deviations to cover", Z, "2 leaves a chance of 2.28%. It does not change the volatilities."),
    "level": ("Tail for the quantile and the expected shortfall", LEVEL, ""),
    "members": ("Members, for micro longevity", COUNT, "Blank: left out. S6 usually covers longevity already."),
    "micro_longevity": (
        "Micro longevity: constant over sqrt(members)",
        SHARE,
        "The paper prints 0.3% for couples and 0.5% for individuals. A binomial estimate is about a hundred"
        " times that.",
    ),
    "macro_longevity": ("Macro longevity: volatility of the provisions", VOLATILITY, ""),
    "expected_inflation": ("Expected inflation", EXPECTED_INFLATION, "0 leaves inflation risk out."),
    "inflation_shock": (
        "Relative rise in expected inflation",
        SHARE,
        "Passed into nominal rates; the worse case counts.",
    ),
    "indexed_share": ("Share of the liabilities that follows inflation", SHARE, ""),
    "slope_shock": (
        f"Shock to the slope, up to {SLOPE_YEARS} years",
        SLOPE_SHOCK,
        "Two standard deviations; 0 leaves it out. It needs bonds and swaps: a hedge ratio or a given S1 shows none.",
    ),
}


def add_esa(layout: Layout) -> None:
    sheet = start(layout, "ESA", "Extended standardized approach (Nijman 2006)", "esa", "model", 7, "why_esa_results")
    sheet.gate = "ok_esa"
    sheet.text(
        "Next year's funding ratio as a normal distribution. It rests on the actual mix, not the strategic one, and is"
        " calibrated from the standard model: each risk's buffer there counts as two standard deviations. So it is no"
        " independent check: with zero means and nothing added, the two agree."
    )
    _results(sheet)
    _chances(sheet)
    _inputs(sheet)
    _further_risks(sheet)
    sheet.end_print()
    _slope(sheet)
    _risks(sheet)
    _moments(sheet)
    _distribution(sheet)


def _results(sheet: Sheet) -> None:
    risks = _RISK_CELLS
    sheet.heading("Result, for the actual mix", "Standard (SA)", "Extended (ESA)")
    sheet.line(
        "Buffer, as a share of the assets",
        Calc("out_equilibrium_total/esa_assets", number_format=PERCENT),
        Calc("in_esa_z*esa_s-esa_m", "out_esa_buffer", PERCENT, f"ESA_BUFFER({risks},in_esa_z)"),
    )
    sheet.check(
        "The buffer is below 100%",
        "out_esa_buffer>=1",
        "the buffer is 100% or more, so no funding ratio is enough",
        "ok_esa",
        scope="esa_results",
    )
    sheet.line(
        "Required funding ratio",
        Calc("1+out_equilibrium_total/out_provisions", "out_sa_ratio", PERCENT, result=True),
        Calc("1/(1-out_esa_buffer)", "out_esa_ratio", PERCENT, f"ESA_RATIO({risks},in_esa_z)", result=True),
        gate="IF(ok_esa,IFERROR(out_esa_buffer<1,0),0)",
    )
    z = "NORMSINV(in_esa_level)"
    sheet.line(
        "Next year's funding ratio: quantile",
        None,
        Calc(
            f"out_funding_ratio*(1+esa_m+esa_s*{z})",
            "out_esa_quantile",
            PERCENT,
            f"ESA_QUANTILE(out_funding_ratio,in_esa_level,{risks})",
        ),
    )
    formula = f"out_funding_ratio*(1+esa_m-esa_s*NORMDIST({z},0,1,FALSE)/in_esa_level)"
    sheet.line(
        "Mean of the outcomes below it (expected shortfall)",
        None,
        Calc(formula, "out_esa_shortfall", PERCENT, f"ESA_SHORTFALL(out_funding_ratio,in_esa_level,{risks})"),
    )


def _chances(sheet: Sheet) -> None:
    sheet.heading("Chance to end next year below", "Threshold", "Chance")
    for threshold in THRESHOLDS:
        name = f"esa_below_{threshold * 100:.0f}"
        gap = f"{name}_limit/out_funding_ratio-1-esa_m"
        chance = Calc(
            f"IF(esa_s>0,NORMSDIST(({gap})/esa_s),IF({gap}>0,1,0))",
            name,
            PERCENT,
            f"ESA_PROB(out_funding_ratio,{name}_limit,{_RISK_CELLS})",
        )
        row = sheet.line(f"Funding ratio of {threshold:.0%}", None, chance)
        sheet.cells[row, 2] = Cell("calc", threshold, number_format=PERCENT)
        sheet.layout.name(f"{name}_limit", sheet.area(row, 2))
    series = {"Next year's funding ratio": "density_height"} | {
        f"{t:.0%}": f"marks_height|marks_{t * 100:.0f}" for t in THRESHOLDS
    }
    sheet.chart(
        "scatter",
        "Distribution of next year's funding ratio, and the thresholds",
        "density_ratio",
        series,
        ";;",
        x_format="0%",
    )


def _inputs(sheet: Sheet) -> None:
    sheet.heading("Input")
    defaults = EsaSettings()
    for name, (label, kind, words) in SETTINGS.items():
        sheet.field(f"esa_{name}", label, kind, words, getattr(defaults, name))
    for a, b in CORRELATED:
        sheet.field(
            f"esa_{a}_{b}",
            f"Correlation of {a.upper()} and {b.upper()}",
            CORRELATION,
            "Blank: the regime's.",
            number_format="0.00",
        )
    columns: list[Fixed | Input] = [
        Fixed("risk", "Risk", [RISK_NAMES[risk][0] for risk in RISKS]),
        Input("mean", Quantity(0, 0.25, fraction=True), "Blank: 0.", header="Mean (blank: 0)"),
        Input("volatility", VOLATILITY, "Blank: implied by the standard model.", header="Volatility (blank: implied)"),
    ]
    add_table(sheet, "esarisks", columns)
    sheet.text("The paper's examples take a mean of 8% for equity.")


def _further_risks(sheet: Sheet) -> None:
    sheet.heading("Inflation and options, in equilibrium", "", "Rates fall", "Rates rise")
    sheet.line("Assets in equilibrium", Calc("out_assets*out_equilibrium_scale", "esa_assets"))
    sheet.line(
        "Rise in expected inflation", Calc("in_esa_inflation_shock*in_esa_expected_inflation", "esa_rise", PERCENT)
    )
    gate = "IF(ok_esa,AND(esa_rise>0,COUNT(s1_as_amount)=0),0)"

    def both(label: str, formula: str, name: str) -> None:
        sheet.line(label, None, *(Calc(formula.replace("@", s), f"{name}_{s}") for s in SCENARIOS), gate=gate)

    def shifted(table: str, factor: str = "") -> str:
        """A table's payments, each times `factor`, with the rise added to nominal rates."""
        rise = f"esa_rise*(1-{table}_real)" if table in ("holdings", "assetflows") else "esa_rise"
        return f"SUMPRODUCT({table}_payment{factor}/(1+{table}_@+{rise})^{table}_t)"

    growth = "*(1+esa_rise/(1+in_esa_expected_inflation))^{}_t".format
    owed = f"IF(has_flows,{shifted('liabilities')},{shifted('lump')})"
    both("Change in nominal liabilities", f"{owed}-s1_liabilities_zero", "esa_nominal")
    both("Indexed cash flows", shifted("liabilities", growth("liabilities")), "esa_indexed_flows")
    indexed = f"esa_indexed_flows_@+{shifted('lump', growth('lump'))}-s1_liabilities_zero"
    both("Change in indexed liabilities", indexed, "esa_indexed")
    by_assets = "IF(ISNUMBER(in_rate_hedge),0,{})".format
    own = "SUMPRODUCT(bonds_value,bonds_payment/(1+bonds_@+esa_rise*(1-bonds_real))^bonds_t)"
    both("Bonds by duration", f"IF(s1_own,{own},{shifted('holdings')})", "esa_bonds")
    both("Bonds by cash flows", shifted("assetflows", "*assetflows_owned"), "esa_owned")
    both("Flows that no bond owns", shifted("assetflows", "*(1-assetflows_owned)"), "esa_loose")
    bonds = by_assets("esa_bonds_@+esa_owned_@-s1_bonds_zero-s1_owned_zero")
    both("Gain that grows with the assets", f"s1_actual_ratio_hedge*esa_nominal_@+{bonds}", "esa_growing")
    swaps = by_assets(f"esa_loose_@+{shifted('swapflows')}-s1_swaps_zero")
    both("Gain that keeps its size", f"s1_actual_hedge*esa_nominal_@+{swaps}", "esa_fixed")
    both("Change in assets", "out_equilibrium_scale*esa_growing_@+esa_fixed_@", "esa_held")
    both("Net loss", "(1-in_esa_indexed_share)*esa_nominal_@+in_esa_indexed_share*esa_indexed_@-esa_held_@", "esa_loss")
    sheet.line(
        "Added to S1 for inflation",
        Calc("MAX(0,MAX(esa_loss_down,esa_loss_up)-out_equilibrium_s1)", "esa_inflation_addition"),
    )
    options = "MAX(out_equilibrium_scale*(MAX(grid_loss)-s2_developed_exposure*par_s2_developed),-out_equilibrium_s2)"
    sheet.line(
        "Added to S2 for options: the grid's worst loss, less the shares' own", Calc(options, "esa_options_addition")
    )


def _slope(sheet: Sheet) -> None:
    sheet.heading("Slope of the curve: loss per unit rise, in equilibrium", "", "Of all rates", "Of the slope")
    gate = "IF(ok_esa,AND(in_esa_slope_shock>0,COUNT(in_s1_given,in_rate_hedge)=0),0)"

    def both(label: str, name: str, formula: str, **tables: str) -> None:
        """A table in braces stands for the sensitivity of its payments, each times the given factor."""
        cells = []
        for move in ("level", "slope"):
            sums = {table: _sensitivity(table, factor, move) for table, factor in tables.items()}
            cells.append(Calc(formula.format(**sums).replace("@", move), f"esa_{name}_{move}"))
        sheet.line(label, None, *cells, gate=gate)

    sheet.constant("Maturity at which the slope ends", "slope_end", SLOPE_YEARS)
    both("Liabilities by cash flows", "flows", "{liabilities}", liabilities="")
    both("Liabilities", "owed", "IF(has_flows,esa_flows_@,{lump})", lump="")
    both("Bonds on S1", "entered", "{bonds}", bonds="")
    both("Bonds by duration", "bonds", "IF(s1_own,esa_entered_@,{holdings})", holdings="")
    both("Bonds by cash flows", "owned", "{assetflows}", assetflows="*assetflows_owned")
    both("Flows that no bond owns", "loose", "{assetflows}", assetflows="*(1-assetflows_owned)")
    both("Swaps", "swaps", "{swapflows}", swapflows="")
    both("All assets", "held", "out_equilibrium_scale*(esa_bonds_@+esa_owned_@)+esa_loose_@+esa_swaps_@")
    pivot = Calc("IF(esa_owed_level=0,0,esa_owed_slope/esa_owed_level)", "esa_pivot", NUMBER)
    sheet.line("Pivot: the turn leaves the liabilities' value as it is", pivot, gate=gate)
    loss = "IF(ISNUMBER(esa_pivot),in_esa_slope_shock*ABS(esa_held_slope-esa_pivot*esa_held_level),0)"
    sheet.line("Loss if the curve steepens or flattens, whichever hurts", Calc(loss, "esa_slope_loss"))


def _sensitivity(table: str, factor: str, move: str) -> str:
    years = f"{table}_t"
    per_rate = f"{table}_payment*{years}/(1+{table}_zero)^({years}+1)"
    # MIN(t, end), row by row, is (t + end - |t - end|) / 2.
    shape = f"*({years}+slope_end-ABS({years}-slope_end))/2/slope_end" if move == "slope" else ""
    if table == "bonds":
        return f"SUMPRODUCT(bonds_value,{per_rate}{shape})"
    return f"SUMPRODUCT({per_rate}{factor}{shape})"


def _risks(sheet: Sheet) -> None:
    sheet.advance()
    sheet.constant("Standard deviations in a buffer of the standard model", "standard_z", DEFAULT_Z)
    separate = "par_s2_property_separate*held_property"
    amounts = {
        "s2": f"held_equity+held_listed_property+held_property-{separate}",
        "s3": "s3_developed_actual+s3_emerging_actual",
        "s4": "s4_actual_exposure",
        "s5": "s5_actual_bonds",
        "s10": "s10_actual_equity",
        "property": separate,
    }
    owed, numbers = "out_provisions/esa_assets", range(1, len(RISKS) + 1)
    additions = {"s1": "+esa_inflation_addition", "s2": "+esa_options_addition"}
    micro = "IF(ISNUMBER(in_esa_members),in_esa_micro_longevity/SQRT(in_esa_members)/standard_z,0)"
    implied = "IF([exposure]>0,([standard]/esa_assets/[exposure]+[mean])/standard_z,0)"
    formulas = {
        "standard": (
            "SA buffer, with additions",
            [f"out_equilibrium_{risk}{additions.get(risk, '')}" for risk in RISKS] + ["0", "0", _ADDED, "0"],
        ),
        "share": (
            "Share held",
            [f"({amounts[risk]})/out_assets" if risk in amounts else owed for risk in RISKS] + [owed, owed, "1", "1"],
        ),
        "exposure": ("Exposure", "IF([share]>0,[share],IF([standard]>0,1,0))"),
        "mean": (
            "Mean",
            [f"N(INDEX(esarisks_mean,{n}))" for n in numbers] + ["0", "0", f"-({_ADDED})/esa_assets", "0"],
        ),
        "volatility": (
            "Volatility",
            [either(f"INDEX(esarisks_volatility,{n})", implied) for n in numbers]
            + [micro, "in_esa_macro_longevity", "0", "esa_slope_loss/esa_assets/standard_z"],
        ),
        "own": ("ESA buffer", "esa_assets*[exposure]*(in_esa_z*[volatility]-[mean])"),
        "deviation": ("Exposure x volatility", "[exposure]*[volatility]"),
    }
    labels = [RISK_NAMES[risk][0] for risk in RISKS] + list(FURTHER_RISKS)
    columns = [
        Working(name, title, formula, "#,##0.00" if name in ("standard", "own") else PERCENT, "ok_esa")
        for name, (title, formula) in formulas.items()
    ]
    add_table(sheet, "esa", [Fixed("risk", "Risks in use", labels), *columns])


def _moments(sheet: Sheet) -> None:
    sheet.advance()
    terms = []
    for (a, b), legal in zip(CORRELATED, ("rho12_equilibrium", "rho15_equilibrium", "par_rho_s2_s5"), strict=True):
        sheet.line(
            f"Correlation of {a.upper()} and {b.upper()} in use",
            Calc(either(f"in_esa_{a}_{b}", legal), f"esa_rho_{a}_{b}", "0.00"),
            gate="ok_results",
        )
        first, second = (f"INDEX(esa_deviation,{RISKS.index(risk) + 1})" for risk in (a, b))
        terms.append(f"esa_rho_{a}_{b}*{first}*{second}")
    sheet.check(
        "A correlation matrix",
        impossible(*(f"esa_rho_{a}_{b}" for a, b in CORRELATED)),
        "the three correlations cannot all hold at once",
        "ok_results",
    )
    sheet.line("Cross terms", Calc(f"2*({'+'.join(terms)})", "esa_cross", "0.000000"))
    sheet.line("Expected return, m", Calc("SUMPRODUCT(esa_exposure,esa_mean)", "esa_m", PERCENT))
    sheet.line(
        "Standard deviation, s",
        Calc("SQRT(MAX(0,SUMSQ(esa_deviation)+esa_cross))", "esa_s", PERCENT),
    )
    size = len(RISKS) + len(FURTHER_RISKS)
    matrix: list[list[str | int]] = [[int(row == column) for column in range(size)] for row in range(size)]
    for a, b in CORRELATED:
        row, column = RISKS.index(a), RISKS.index(b)
        matrix[row][column] = matrix[column][row] = f"esa_rho_{a}_{b}"
    sheet.layout.matrices["esa_correlations"] = matrix


def _distribution(sheet: Sheet) -> None:
    points: list[Fixed | Working] = [
        Fixed("z", "For the chart: standard deviations", [step / 5 for step in range(-20, 21)]),
        Working("ratio", "Funding ratio", "out_funding_ratio*(1+esa_m+[z]*esa_s)", PERCENT, "ok_esa"),
        Working("height", "Density", "NORMDIST([z],0,1,FALSE)", NUMBER, "ok_esa"),
    ]
    add_table(sheet, "density", points)
    marks = [Working(f"{t * 100:.0f}", f"{t:.0%}", f"esa_below_{t * 100:.0f}_limit", PERCENT) for t in THRESHOLDS]
    add_table(sheet, "marks", [Fixed("height", "For the chart: the thresholds' lines", (0, 0.4)), *marks])
