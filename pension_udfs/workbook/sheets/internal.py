"""The sheet Internal model. Only the edition with the functions can simulate; the other keeps the inputs."""

from pension_udfs.inputs.kinds import CORRELATION, YES_NO
from pension_udfs.inputs.models import LOADING_COLUMNS, SIMULATION_SETTINGS
from pension_udfs.models.calibration import FACTORS, Simulation
from pension_udfs.models.internal import ESTIMATES
from pension_udfs.models.revaluation import GROUPS
from pension_udfs.standard.fund import RISK_NAMES, RISKS
from pension_udfs.workbook.columns import Fixed, Input
from pension_udfs.workbook.layout import MONEY, PERCENT, Calc, Cell, Check, Layout, Sheet, gated, why
from pension_udfs.workbook.sheets.common import fund_call, start
from pension_udfs.workbook.tables import add_table

LOADING_ROWS = 30
SETTINGS = [name for name in SIMULATION_SETTINGS if name != "option_rate"]
_LABELS = {
    "required_ratio": ("Required funding ratio", "out_sa_ratio", "out_esa_ratio"),
    "quantile": ("Next year's funding ratio: quantile", "", "out_esa_quantile"),
    "expected_shortfall": ("Mean of the outcomes below it", "", "out_esa_shortfall"),
    **{name: (f"Chance to end below {name[6:]}%", "", f"esa_{name}") for name in ESTIMATES if name.startswith("below")},
}


def _call(layout: Layout, figure: str) -> str:
    tables = {name: f"tbl_{name}" for name in ("correlations", "options", "loadings")}
    return fund_call(layout, "IM_SIMULATE", settings="arg_im", figure=f'"{figure}"', **tables)


def add_internal_model(layout: Layout) -> None:
    sheet = start(layout, "Internal model", "Internal model (Nijman 2005)", "im", "model", 6, "why_im_results")
    sheet.text(
        "One year, simulated from a seed, with every cash flow and option revalued; for the actual mix."
        " The level is 2.5% unless changed, where SA and ESA cover two standard deviations (2.28%)."
    )
    sheet.cells[sheet.advance(), 1] = Cell(
        "flag",
        None,
        '"This edition cannot simulate. Use the .xlsm edition, or: pension-udfs run FILE"',
        '""',
        span=sheet.text_columns,
    )
    sheet.heading("Result", "Simulated", "Standard error", "Standard (SA)", "Extended (ESA)", "Simulated less SA")
    rows = [
        _result(sheet, number, *_LABELS.get(name) or _group(name), PERCENT if name in _LABELS else MONEY)
        for number, name in enumerate(ESTIMATES, 1)
    ]
    first = rows[len(_LABELS)]
    for name, column in (("labels", 1), ("simulated", 2), ("sa", 4), ("esa", 5)):
        layout.name(f"im_{name}", sheet.area(first, column, rows[-1]))
    sheet.chart(
        "column",
        "Each risk's own buffer, at the equilibrium assets",
        "im_labels",
        {"SA": "im_sa", "ESA": "im_esa", "Simulated": "im_simulated"},
        "#,##0",
    )

    sheet.heading("Input")
    sheet.field("im_run", "Run the simulation", YES_NO, "Set to no if the workbook responds slowly.", "yes")
    sheet.check("The simulation is on", 'in_im_run="no"', "the simulation is switched off", severity="Not used")
    for name in SETTINGS:
        words = {"mean": "Blank: 0.", "volatility": "Blank: implied by the standard model."}.get(
            name.partition("_")[0], ""
        )
        sheet.field(
            f"im_{name}",
            SIMULATION_SETTINGS[name].label,
            SIMULATION_SETTINGS[name].kind,
            words,
            getattr(Simulation, name, None),
        )
    layout.arguments["im"] = [(name, f"in_im_{name}") for name in SETTINGS] + [("option_rate", "in_option_rate")]
    sheet.heading("Correlations (a blank pair is implied by the standard model; enter each pair once)")
    add_table(
        sheet,
        "correlations",
        [
            Fixed("factor", "Factor", FACTORS),
            *(Input(factor, CORRELATION, number_format="0.00", width=20) for factor in FACTORS),
        ],
        counted=False,
    )
    _array(
        sheet,
        "im_parameters",
        ("Parameters in use", "Mean", "Volatility", *FACTORS),
        len(FACTORS),
        _call(layout, "parameters"),
    )
    _array(
        sheet,
        "im_estimates",
        ("What IM_SIMULATE gives", "Estimate", "Standard error"),
        len(ESTIMATES),
        _call(layout, "estimates"),
    )
    layout.name("im_first", sheet.area(*layout.names["im_estimates"][1:3]))
    # The arrays stay empty on a failure; this repeats the call to learn why.
    failed = f'IF(im_first="",{why(_call(layout, "estimates"))},"")'
    sheet.add_check(
        Check(sheet.name, "The simulation runs", failed, sheet.name, "ok_im", functions_only=True), "im_results"
    )
    sheet.heading("Loadings of zero rates on the one-year rate (b) and on inflation (c); blank: implied")
    rule = ("COUNTIF(loadings_years,[years])>1", "years: stands twice")
    add_table(
        sheet,
        "loadings",
        [Input(c.name, c.kind, required=True) for c in LOADING_COLUMNS],
        LOADING_ROWS,
        [rule],
        growing=True,
    )
    sheet.repeated_row, sheet.printed_columns = 0, len(FACTORS) + 3


def _group(name: str) -> tuple[str, str, str]:
    risks = GROUPS[name]
    label = RISK_NAMES[name][0] if name in RISK_NAMES else "S7 to S9"
    standard, extended = (
        ",".join(f"INDEX({column},{RISKS.index(risk) + 1})" for risk in risks)
        for column in ("buffers_equilibrium", "esa_own")
    )
    return (
        (label, f"SQRT(SUMSQ({standard}))", f"SQRT(SUMSQ({extended}))")
        if len(risks) > 1
        else (label, standard, extended)
    )


def _result(sheet: Sheet, number: int, label: str, standard: str, extended: str, number_format: str) -> int:
    row = sheet.next_row
    simulated = [
        Calc(f'IFERROR(INDEX(im_estimates,{number},{column}),"")', "", number_format, result=number == 1)
        for column in (2, 3)
    ]
    beside = [
        Calc(gated("ok_esa_results", formula), "", number_format) if formula else None
        for formula in (standard, extended)
    ]
    difference = Calc(gated(f"COUNT(B{row},D{row})=2", f"B{row}-D{row}"), "", number_format) if standard else None
    return sheet.line(label, *simulated, *beside, difference)


def _array(sheet: Sheet, name: str, titles: tuple[str, ...], rows: int, function: str) -> None:
    sheet.heading(*titles)
    area = sheet.area(sheet.advance(rows), 1, sheet.next_row - 1, len(titles))
    for _, row, column in area.addresses():
        sheet.cells[row, column] = Cell("label" if column == 1 else "calc", formula='""', number_format="#,##0.0000")
    sheet.arrays.append((area, gated("ok_im", f'IFERROR({function},"")')))
    sheet.layout.name(name, area)
