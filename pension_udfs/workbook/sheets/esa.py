"""The sheet ESA."""

from typing import NamedTuple

from pension_udfs.cells.kinds import CORRELATION, COUNT, LEVEL, SHARE, VOLATILITY, Quantity
from pension_udfs.inputs.models import EXPECTED_INFLATION, SLOPE_SHOCK, Z
from pension_udfs.models.esa import DEFAULT_Z, THRESHOLDS
from pension_udfs.models.esa_fund import CORRELATED, SLOPE_YEARS, EsaSettings
from pension_udfs.standard.fund import RISK_NAMES, RISKS
from pension_udfs.workbook.layout.columns import Fixed, Input, Working
from pension_udfs.workbook.layout.sheet import MONEY, NUMBER, PERCENT, Calc, Cell, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import of_risk, start
from pension_udfs.workbook.sheets.esa_additions import add_inflation_and_options, add_slope
from pension_udfs.workbook.sheets.parameters import impossible

_RISK_CELLS = "esa_exposure,esa_mean,esa_volatility,esa_correlations"
_OWED = "out_provisions/esa_assets"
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


class _Risk(NamedTuple):
    """A row of the risks in use, as formulas."""

    label: str
    share: str  # of the assets, that is exposed to it
    standard: str = "0"  # its buffer in the standard model
    mean: str = "0"
    volatility: str = "0"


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
    add_inflation_and_options(sheet)
    sheet.end_print()
    add_slope(sheet)
    _risks(sheet)
    _correlations(sheet)
    _moments(sheet)
    _distribution(sheet)


def _results(sheet: Sheet) -> None:
    """Next year's funding ratio is today's x (1 + m + s Z), with Z standard normal.

    The buffer is z s - m, and the required ratio 1 / (1 - buffer).
    """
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
    # The mean of Z below its quantile z is -density(z) / level.
    formula = f"out_funding_ratio*(1+esa_m-esa_s*NORMDIST({z},0,1,FALSE)/in_esa_level)"
    sheet.line(
        "Mean of the outcomes below it (expected shortfall)",
        None,
        Calc(formula, "out_esa_shortfall", PERCENT, f"ESA_SHORTFALL(out_funding_ratio,in_esa_level,{risks})"),
    )


def _chances(sheet: Sheet) -> None:
    """Chance = N((threshold / today's ratio - 1 - m) / s)."""
    sheet.heading("Chance to end next year below", "Threshold", "Chance")
    series = {"Next year's funding ratio": "density_height"}
    for threshold in THRESHOLDS:
        name = f"esa_below_{_points(threshold)}"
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
        series[f"{threshold:.0%}"] = f"marks_height|marks_{_points(threshold)}"
    title = "Distribution of next year's funding ratio, and the thresholds"
    sheet.chart("scatter", title, "density_ratio", series, ";;", x_format="0%")


def _points(threshold: float) -> str:
    """As it stands in a name: 105 for 105%."""
    return f"{threshold * 100:.0f}"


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


def _risks(sheet: Sheet) -> None:
    """A risk's own buffer = assets x exposure x (z x volatility - mean)."""
    sheet.advance()
    sheet.constant("Standard deviations in a buffer of the standard model", "standard_z", DEFAULT_Z)
    risks = [*(_standard_risk(risk) for risk in RISKS), *_further_risks()]
    gate = "ok_esa"
    columns: list[Fixed | Working] = [
        Fixed("risk", "Risks in use", [risk.label for risk in risks]),
        Working("standard", "SA buffer, with additions", [risk.standard for risk in risks], MONEY, gate),
        Working("share", "Share held", [risk.share for risk in risks], PERCENT, gate),
        Working("exposure", "Exposure", "IF([share]>0,[share],IF([standard]>0,1,0))", PERCENT, gate),
        Working("mean", "Mean", [risk.mean for risk in risks], PERCENT, gate),
        Working("volatility", "Volatility", [risk.volatility for risk in risks], PERCENT, gate),
        Working("own", "ESA buffer", "esa_assets*[exposure]*(in_esa_z*[volatility]-[mean])", MONEY, gate),
        Working("deviation", "Exposure x volatility", "[exposure]*[volatility]", PERCENT, gate),
    ]
    add_table(sheet, "esa", columns)


def _standard_risk(risk: str) -> _Risk:
    """The implied volatility gives back the standard buffer: (buffer / assets / exposure + mean) / the standard z."""
    separate = "par_s2_property_separate*held_property"
    amounts = {
        "s2": f"held_equity+held_listed_property+held_property-{separate}",
        "s3": "s3_developed_actual+s3_emerging_actual",
        "s4": "s4_actual_exposure",
        "s5": "s5_actual_bonds",
        "s10": "s10_actual_equity",
        "property": separate,
    }
    additions = {"s1": "+esa_inflation_addition", "s2": "+esa_options_addition"}
    implied = "IF([exposure]>0,([standard]/esa_assets/[exposure]+[mean])/standard_z,0)"
    return _Risk(
        RISK_NAMES[risk][0],
        share=f"({amounts[risk]})/out_assets" if risk in amounts else _OWED,
        standard=f"out_equilibrium_{risk}{additions.get(risk, '')}",
        mean=f"N({of_risk('esarisks_mean', risk)})",
        volatility=either(of_risk("esarisks_volatility", risk), implied),
    )


def _further_risks() -> list[_Risk]:
    """The add-on counts as a certain loss."""
    micro = "IF(ISNUMBER(in_esa_members),in_esa_micro_longevity/SQRT(in_esa_members)/standard_z,0)"
    return [
        _Risk("Micro longevity", share=_OWED, volatility=micro),
        _Risk("Macro longevity", share=_OWED, volatility="in_esa_macro_longevity"),
        _Risk("Partial model's add-on", share="1", standard=_ADDED, mean=f"-({_ADDED})/esa_assets"),
        _Risk("Slope of the curve", share="1", volatility="esa_slope_loss/esa_assets/standard_z"),
    ]


def _correlations(sheet: Sheet) -> None:
    legal = {("s1", "s2"): "rho12_equilibrium", ("s1", "s5"): "rho15_equilibrium", ("s2", "s5"): "par_rho_s2_s5"}
    sheet.advance()
    for a, b in CORRELATED:
        sheet.line(
            f"Correlation of {a.upper()} and {b.upper()} in use",
            Calc(either(f"in_esa_{a}_{b}", legal[a, b]), f"esa_rho_{a}_{b}", "0.00"),
            gate="ok_results",
        )
    sheet.check(
        "A correlation matrix",
        impossible(*(f"esa_rho_{a}_{b}" for a, b in CORRELATED)),
        "the three correlations cannot all hold at once",
        "ok_results",
    )
    size = len(RISKS) + len(_further_risks())
    matrix: list[list[str | int]] = [[int(row == column) for column in range(size)] for row in range(size)]
    for a, b in CORRELATED:
        row, column = RISKS.index(a), RISKS.index(b)
        matrix[row][column] = matrix[column][row] = f"esa_rho_{a}_{b}"
    sheet.layout.matrices["esa_correlations"] = matrix


def _moments(sheet: Sheet) -> None:
    """m = sum(exposure x mean), and s = sqrt(sum(d^2) + 2 sum(rho_ab d_a d_b)), with d = exposure x volatility."""
    pairs = "+".join(
        f"esa_rho_{a}_{b}*{of_risk('esa_deviation', a)}*{of_risk('esa_deviation', b)}" for a, b in CORRELATED
    )
    sheet.line("Cross terms", Calc(f"2*({pairs})", "esa_cross", "0.000000"))
    sheet.line("Expected return, m", Calc("SUMPRODUCT(esa_exposure,esa_mean)", "esa_m", PERCENT))
    sheet.line("Standard deviation, s", Calc("SQRT(MAX(0,SUMSQ(esa_deviation)+esa_cross))", "esa_s", PERCENT))


def _distribution(sheet: Sheet) -> None:
    points: list[Fixed | Working] = [
        Fixed("z", "For the chart: standard deviations", [step / 5 for step in range(-20, 21)]),
        Working("ratio", "Funding ratio", "out_funding_ratio*(1+esa_m+[z]*esa_s)", PERCENT, "ok_esa"),
        Working("height", "Density", "NORMDIST([z],0,1,FALSE)", NUMBER, "ok_esa"),
    ]
    add_table(sheet, "density", points)
    marks = [
        Working(_points(threshold), f"{threshold:.0%}", f"esa_below_{_points(threshold)}_limit", PERCENT)
        for threshold in THRESHOLDS
    ]
    add_table(sheet, "marks", [Fixed("height", "For the chart: the thresholds' lines", (0, 0.4)), *marks])
