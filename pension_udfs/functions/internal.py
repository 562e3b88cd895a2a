"""IM_: the internal model."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from pension_udfs.cells.kinds import RATIO, one_of
from pension_udfs.cells.table import defaulted, optional
from pension_udfs.errors import InputError
from pension_udfs.functions.capital import FUND, HEDGES_AND_TOTALS
from pension_udfs.functions.declaration import Cells, Grid
from pension_udfs.functions.funds import fund_function
from pension_udfs.functions.steering import INFLATION_HELP, read_plan_inputs
from pension_udfs.inputs.models import PROJECTION_SETTINGS, read_options, read_simulation
from pension_udfs.inputs.records import settings as read_settings
from pension_udfs.inputs.steering import read_inflation
from pension_udfs.models.calibration import calibrate
from pension_udfs.models.options import Option
from pension_udfs.models.settings import FACTORS, Simulation
from pension_udfs.models.term_structure import loadings as loadings_in_use
from pension_udfs.standard.assessment import Assessment, assess
from pension_udfs.standard.fund import Fund
from pension_udfs.standard.planning import PlanSettings
from pension_udfs.standard.status import MONTHS
from pension_udfs.steering import plan
from pension_udfs.steering.choices import Choices
from pension_udfs.steering.indexation import outlook_of

SHOWN_MATURITIES = (1, 2, 5, 10, 15, 20, 30, 50, 100)
WARNING_ROWS = 2
CHART_ROWS = plan.LONGEST_TERM + 1
_HELP = {
    "settings": "Rows of name and value: scenarios, seed, degrees, volatility_developed, mean_developed, gamma11, ..."
    " What is left out is implied by the standard model",
    "correlations": "Rows of factor, factor and correlation; pairs left out are implied by the standard model",
    "loadings": "Rows of years, b, c, real_b, real_c: how zero rates follow the one-year rate and inflation",
}


# The simulations are imported where they are used, so that Excel does not wait for them at start-up.
def _estimates(assessment: Assessment, settings: Simulation, options: Sequence[Option]) -> Grid:
    from pension_udfs.models.internal import simulate

    return [[name, *estimate] for name, estimate in simulate(assessment, settings, options).items()]


def _bridge(assessment: Assessment, settings: Simulation, options: Sequence[Option]) -> Grid:
    from pension_udfs.models.bridge import bridge

    return [list(step) for step in bridge(assessment, settings, options)]


def _parameters(assessment: Assessment, settings: Simulation, options: Sequence[Option]) -> Grid:
    rows = zip(FACTORS, *(array.tolist() for array in calibrate(assessment, settings)), strict=True)
    return [[factor, mean, volatility, *row] for factor, mean, volatility, row in rows]


def _loadings(assessment: Assessment, settings: Simulation, options: Sequence[Option]) -> Grid:
    regime, years = assessment.fund.regime, np.array(SHOWN_MATURITIES, dtype=float)
    nominal = loadings_in_use(regime, settings, years, real=False)
    try:
        real = loadings_in_use(regime, settings, years, real=True).tolist()
    except InputError:  # the regime publishes no factors for real rates
        real = [[""] * len(years)] * 2
    return [list(row) for row in zip(years.tolist(), *nominal.tolist(), *real, strict=True)]


def _note_rows(notes: Iterable[str]) -> Grid:
    """Always WARNING_ROWS rows, so that a sheet can hold them: the first note, and then all the others."""
    first, *others = [*notes] or [""]
    return [[first], [". Also, ".join(others)]]


def _warnings(assessment: Assessment, settings: Simulation, options: Sequence[Option]) -> Grid:
    from pension_udfs.models.notes import one_year_notes

    return _note_rows(one_year_notes(assessment, settings))


_FIGURES = {
    "estimates": _estimates,
    "parameters": _parameters,
    "bridge": _bridge,
    "loadings": _loadings,
    "warnings": _warnings,
}


@fund_function(
    FUND,
    f"rate_hedge given regime settings correlations options loadings {HEDGES_AND_TOTALS} figure",
    figure="'estimates' (default); 'bridge' from the standard model, one assumption at a time; 'parameters' or"
    " 'loadings' in use; or 'warnings'",
    **_HELP,
)
def IM_SIMULATE(
    fund: Fund, settings: Cells, correlations: Cells, options: Cells, loadings: Cells, figure: Cells
) -> Grid:
    """Simulate the actual mix for one year, calibrated from the standard model. Rows of name, estimate and standard
    error: the required ratio, quantile, expected shortfall, shortfall probabilities and each risk's own buffer."""
    table_of = _FIGURES[defaulted(figure, one_of(*_FIGURES), "figure", "estimates")]
    return table_of(assess(fund), read_simulation(settings, correlations, loadings), read_options(options))


@fund_function(
    f"{FUND} accrual contributions",
    "rate_hedge given regime settings correlations options loadings policy_ratio returns inflation plan_settings"
    f" figure strategic_mix minimum {HEDGES_AND_TOTALS}",
    accrual="The value of year 1's new pensions (0 if closed), or a column for years 1, 2, 3...",
    contributions="What is paid in for them, net of costs; laid out as accrual",
    policy_ratio="Today's policy funding ratio; default: the funding ratio",
    returns="One yearly return, or a column whose last return lasts; default: the legal cap for the strategic mix",
    inflation=f"{INFLATION_HELP}; default 2%",
    plan_settings=f"Rows of name and value: {', '.join(PROJECTION_SETTINGS)}",
    figure="'years' (default); 'chances' of recovering in time, a deficit and a cut, with standard errors; 'chart':"
    f" the years as {CHART_ROWS} rows, the last repeated; or 'warnings'",
    **_HELP,
)
def IM_PROJECT(
    fund: Fund,
    accrual: Cells,
    contributions: Cells,
    settings: Cells,
    correlations: Cells,
    options: Cells,
    loadings: Cells,
    policy_ratio: Cells,
    returns: Cells,
    inflation: Cells,
    plan_settings: Cells,
    figure: Cells,
) -> Grid:
    """Simulate fifteen years around the recovery plan, without measures. For each year: the plan's funding ratio, five
    quantiles of the simulated one, and the chances of a deficit and of a cut falling due."""
    from pension_udfs.models.notes import projection_notes
    from pension_udfs.models.projection import Year, project

    wanted = defaulted(figure, one_of("years", "chances", "chart", "warnings"), "figure", "years")
    regime, given = fund.regime, read_settings(plan_settings, PROJECTION_SETTINGS, "plan_settings")
    planned = PlanSettings.of(given, regime)
    choices = Choices(
        fund_type=given.get("fund_type", Choices().fund_type),
        outlook=outlook_of(regime, read_inflation(inflation), discount_rate=given.get("discount_rate")),
        plan=read_plan_inputs(planned, accrual, contributions, returns),
    )
    policy = optional(policy_ratio, RATIO, "policy_ratio")
    month_ends = () if policy is None else (policy,) * MONTHS
    assessment = assess(
        replace(fund, choices=choices, month_ends=month_ends, assessments_below=given.get("assessments", 0))
    )
    simulation = read_simulation(settings, correlations, loadings)
    if wanted == "warnings":
        return _note_rows(projection_notes(assessment, simulation))
    result = project(assessment, simulation, read_options(options), planned.growth)
    if wanted == "chances":
        return [[name, *estimate] for name, estimate in result.chances.items()]
    rows = [list(year) for year in result.years]
    if wanted == "years":
        return [list(Year._fields), *rows]
    return rows + rows[-1:] * (CHART_ROWS - len(rows))
