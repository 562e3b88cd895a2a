"""The sheet Internal model. Only the edition with the functions can simulate; the other keeps the inputs."""

from collections.abc import Sequence

from pension_udfs.cells.kinds import CORRELATION, YES_NO
from pension_udfs.functions.internal import SHOWN_MATURITIES, WARNING_ROWS
from pension_udfs.inputs.models import LOADING_COLUMNS, SIMULATION_SETTINGS
from pension_udfs.models.bridge import STEPS, Step
from pension_udfs.models.internal import ESTIMATES
from pension_udfs.models.revaluation import GROUPS
from pension_udfs.models.settings import FACTORS, INDICES, PRICED, Loading, Simulation
from pension_udfs.standard.fund import RISK_NAMES
from pension_udfs.workbook.layout.columns import Fixed, Input, in_words
from pension_udfs.workbook.layout.sheet import MONEY, PERCENT, Calc, Cell, Layout, Sheet, gated
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import fund_call, of_risk, start
from pension_udfs.workbook.sheets.simulated import TABLES, add_array, cannot_simulate, check_runs, show_warnings, shown

LOADING_ROWS = 30
SETTINGS = [name for name in SIMULATION_SETTINGS if name != "option_rate"]
# Each estimate's label, and the cells that hold it in the standard model and in the ESA.
_LABELS = {
    "required_ratio": ("Required funding ratio", "out_sa_ratio", "out_esa_ratio"),
    "quantile": ("Next year's funding ratio: quantile", "", "out_esa_quantile"),
    "expected_shortfall": ("Mean of the outcomes below it", "", "out_esa_shortfall"),
    **{
        name: (f"Chance to end below {name.removeprefix('below_')}%", "", f"esa_{name}")
        for name in ESTIMATES
        if name.startswith("below_")
    },
}
_FACTOR_WORDS = [in_words(factor) for factor in FACTORS]
_HINTS = {
    **{f"mean_{index}": "Blank: 0." for index in INDICES},
    **{f"volatility_{factor}": "Blank: implied by the standard model." for factor in PRICED},
    "volatility_inflation": "Blank: 0.",
    "gamma11": "1 keeps the standard model's loadings, which are those of about 0.91.",
    "gamma22": "Unless the gammas are 1, 0, 0, 1, it sets how inflation moves the real rates.",
    "lowest_rate": "The standard model's volatility vanishes on a curve near 0.",
    "constant_from": "Blank: none. The loadings fade to 0 there.",
    "rate_equity": "Blank: the regime's. The paper finds 0.05 to 0.10.",
    "indexed_share": "Unconditionally; for the one year only.",
    "volatility_scale": "At 0 the fifteen years are the recovery plan.",
}


def _call(layout: Layout, figure: str) -> str:
    return fund_call(layout, "IM_SIMULATE", figure=f'"{figure}"', **TABLES)


def add_internal_model(layout: Layout) -> None:
    sheet = start(layout, "Internal model", "Internal model (Nijman 2005)", "im", "model", 6, "why_im_results")
    sheet.text(
        "One year, simulated from a seed, with the cash flows and options revalued. It rests on the actual mix, not the"
        " strategic one, and what you leave blank is calibrated from the standard model, so it is no independent check."
        " The level is 2.5% unless changed, where SA and ESA cover two standard deviations (2.28%)."
    )
    cannot_simulate(sheet)
    show_warnings(sheet, "im_warnings")
    _results(sheet)
    _bridge(sheet)
    _inputs(sheet)
    _arrays(sheet)
    _own_loadings(sheet)
    sheet.repeated_row = 0


def _results(sheet: Sheet) -> None:
    titles = ("Simulated", "Standard error", "Standard (SA)", "Extended (ESA)", "Simulated less SA")
    sheet.heading("Result, for the actual mix", *titles)
    rows = [_result(sheet, number, name) for number, name in enumerate(ESTIMATES, 1)]
    first = rows[len(_LABELS)]
    for name, column in (("labels", 1), ("simulated", 2), ("sa", 4), ("esa", 5)):
        sheet.layout.name(f"im_{name}", sheet.area(first, column, rows[-1]))
    series = {"SA": "im_sa", "ESA": "im_esa", "Simulated": "im_simulated"}
    sheet.chart("column", "Each risk's own buffer, at the equilibrium assets", "im_labels", series, "#,##0")


def _bridge(sheet: Sheet) -> None:
    sheet.heading(
        "From the standard model to yours, one assumption at a time", "Required ratio", "Change", "Assumption"
    )
    sheet.cells[sheet.next_row - 1, 4].style = "text_column"
    ratio, change, words = (Step._fields.index(name) + 1 for name in ("required_ratio", "change", "assumption"))
    for number, label in enumerate(STEPS.values(), 1):
        row = sheet.line(
            label,
            Calc(shown("im_bridge", number, ratio), "", PERCENT, result=number in (1, len(STEPS))),
            Calc(shown("im_bridge", number, change), "", "+0.00%;-0.00%;"),
        )
        sheet.cells[row, 4] = Cell("note", formula=shown("im_bridge", number, words), span=sheet.text_columns - 3)
    sheet.text(
        "Where you have set nothing, a step illustrates the paper's claim on your fund. The last row takes the"
        " illustrations out again."
    )


def _inputs(sheet: Sheet) -> None:
    sheet.heading("Input")
    sheet.field("im_run", "Run the simulation", YES_NO, "Set to no if the workbook responds slowly.", "yes")
    sheet.check("The simulation is on", 'in_im_run="no"', "the simulation is switched off", severity="Not used")
    for name in SETTINGS:
        kind, label = SIMULATION_SETTINGS[name]
        sheet.field(f"im_{name}", label, kind, _HINTS.get(name, ""), getattr(Simulation, name, None))
    sheet.layout.arguments["im"] = [(name, f"in_im_{name}") for name in SETTINGS] + [("option_rate", "in_option_rate")]
    sheet.end_print()
    sheet.heading("Correlations (a blank pair is implied by the standard model; enter each pair once)")
    pairs = [Input(factor, CORRELATION, number_format="0.00", width=20) for factor in FACTORS]
    add_table(sheet, "correlations", [Fixed("factor", "Factor", _FACTOR_WORDS), *pairs], counted=False)


def _arrays(sheet: Sheet) -> None:
    def array(name: str, figure: str, rows: int, *titles: str) -> None:
        add_array(sheet, name, titles, rows, _call(sheet.layout, figure), "ok_im")

    loadings = [in_words(name) for name in Loading._fields[1:]]
    array("im_parameters", "parameters", len(FACTORS), "Parameters in use", "Mean", "Volatility", *_FACTOR_WORDS)
    array("im_loadings_used", "loadings", len(SHOWN_MATURITIES), "Loadings in use, by maturity", *loadings)
    array("im_estimates", "estimates", len(ESTIMATES), "What IM_SIMULATE gives", "Estimate", "Standard error")
    array("im_bridge", "bridge", len(STEPS), "Its bridge", "Required ratio", "Change", "Standard error", "Assumption")
    array("im_warnings", "warnings", WARNING_ROWS, "Its warnings")
    check_runs(sheet, "im_estimates", _call(sheet.layout, "estimates"), "ok_im")
    check_runs(sheet, "im_bridge", _call(sheet.layout, "bridge"), "ok_im", "The bridge can be built")


def _own_loadings(sheet: Sheet) -> None:
    sheet.heading("Your own loadings of zero rates on the one-year rate (b) and on inflation (c); blank: implied")
    columns = [Input(column.name, column.kind, required=True) for column in LOADING_COLUMNS]
    twice = ("COUNTIF(loadings_years,[years])>1", "years: stands twice")
    add_table(sheet, "loadings", columns, LOADING_ROWS, [twice], growing=True)


def _group(name: str) -> tuple[str, str, str]:
    """A group of risks: its label, and its buffer in the standard model and in the ESA."""
    label = RISK_NAMES[name][0] if name in RISK_NAMES else "S7 to S9"
    return label, _combined("buffers_equilibrium", GROUPS[name]), _combined("esa_own", GROUPS[name])


def _combined(column: str, risks: Sequence[str]) -> str:
    """The root of the sum of the squared buffers."""
    buffers = ",".join(of_risk(column, risk) for risk in risks)
    return f"SQRT(SUMSQ({buffers}))" if len(risks) > 1 else buffers


def _result(sheet: Sheet, number: int, name: str) -> int:
    if name in _LABELS:
        (label, standard, extended), number_format = _LABELS[name], PERCENT
    else:
        (label, standard, extended), number_format = _group(name), MONEY

    def beside(formula: str) -> Calc | None:
        return Calc(gated("ok_esa_results", formula), number_format=number_format) if formula else None

    is_headline, row = number == 1, sheet.next_row
    estimate = Calc(shown("im_estimates", number, 2), number_format=number_format, result=is_headline)
    error = Calc(shown("im_estimates", number, 3), number_format=number_format, result=is_headline)
    difference = Calc(gated(f"COUNT(B{row},D{row})=2", f"B{row}-D{row}"), number_format=number_format)
    return sheet.line(label, estimate, error, beside(standard), beside(extended), difference if standard else None)
