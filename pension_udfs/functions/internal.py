"""IM_: the internal model."""

from pension_udfs.functions.capital import FUND, HEDGES_AND_TOTALS
from pension_udfs.functions.declaration import Cells, Grid
from pension_udfs.functions.funds import fund_function
from pension_udfs.inputs.kinds import one_of
from pension_udfs.inputs.models import read_options, read_simulation
from pension_udfs.inputs.table import defaulted
from pension_udfs.models.calibration import FACTORS, calibrate
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.fund import Fund

_OUTPUTS = one_of("estimates", "parameters")


@fund_function(
    FUND,
    f"rate_hedge given regime settings correlations options loadings {HEDGES_AND_TOTALS} figure",
    settings="Rows of name and value: scenarios, seed, degrees, volatility_developed, mean_developed, gamma11, ..."
    " What is left out is implied by the standard model",
    correlations="Rows of factor, factor and correlation; pairs left out are implied by the standard model",
    loadings="Rows of years, b, c, real_b, real_c: how zero rates follow the one-year rate and inflation",
    figure="'estimates' (default), or 'parameters' for each factor's mean, volatility and correlations in use",
)
def IM_SIMULATE(
    fund: Fund, settings: Cells, correlations: Cells, options: Cells, loadings: Cells, figure: Cells
) -> Grid:
    """Simulate the fund for one year from a seed. Rows of name, estimate and standard error: the required ratio,
    quantile, expected shortfall, shortfall probabilities and each risk's own buffer."""
    assessment = assess(fund)
    simulation = read_simulation(settings, correlations, loadings)
    if defaulted(figure, _OUTPUTS, "figure", "estimates") == "parameters":
        rows = zip(FACTORS, *(array.tolist() for array in calibrate(assessment, simulation)), strict=True)
        return [[factor, mean, volatility, *row] for factor, mean, volatility, row in rows]
    # Imported here, so that Excel does not wait for it on its first call of another function.
    from pension_udfs.models.internal import simulate

    return [[name, *estimate] for name, estimate in simulate(assessment, simulation, read_options(options)).items()]
