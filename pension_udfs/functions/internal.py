"""IM_: the internal model."""

from pension_udfs.functions.capital import GIVEN_SCENARIO
from pension_udfs.functions.declaration import Cells, Grid, worksheet_function
from pension_udfs.inputs.fund import read_fund
from pension_udfs.inputs.kinds import one_of
from pension_udfs.inputs.models import read_options, read_simulation
from pension_udfs.inputs.table import defaulted
from pension_udfs.models.calibration import FACTORS, calibrate
from pension_udfs.standard.assessment import assess

_OUTPUTS = one_of("estimates", "parameters")


@worksheet_function(
    settings="Rows of name and value: scenarios, seed, degrees, volatility_developed, mean_developed, gamma11, ..."
    " What is left out is implied by the standard model",
    correlations="Rows of factor, factor and correlation; pairs left out are implied by the standard model",
    loadings="Rows of years, b, c, real_b, real_c: how zero rates follow the one-year rate and inflation",
    rate_scenario=GIVEN_SCENARIO,
    figure="'estimates' (default), or 'parameters' for each factor's mean, volatility and correlations in use",
)
def IM_SIMULATE(
    holdings: Cells,
    curve: Cells,
    liability_flows: Cells,
    rate_hedge: Cells = None,
    given: Cells = None,
    regime: Cells = None,
    settings: Cells = None,
    correlations: Cells = None,
    options: Cells = None,
    loadings: Cells = None,
    asset_flows: Cells = None,
    real_flows: Cells = None,
    swaps: Cells = None,
    asset_curve: Cells = None,
    provisions: Cells = None,
    rate_scenario: Cells = None,
    add_on: Cells = None,
    figure: Cells = None,
) -> Grid:
    """Simulate the fund for one year from a seed. Rows of name, estimate and standard error: the required ratio,
    quantile, expected shortfall, shortfall probabilities and each risk's own buffer."""
    assessment = assess(read_fund(locals()))
    simulation = read_simulation(settings, correlations, loadings)
    if defaulted(figure, _OUTPUTS, "figure", "estimates") == "parameters":
        rows = zip(FACTORS, *(array.tolist() for array in calibrate(assessment, simulation)), strict=True)
        return [[factor, mean, volatility, *row] for factor, mean, volatility, row in rows]
    # Imported here, so that Excel does not wait for it on its first call of another function.
    from pension_udfs.models.internal import simulate

    return [[name, *estimate] for name, estimate in simulate(assessment, simulation, read_options(options)).items()]
