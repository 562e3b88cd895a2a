"""ESA_: the extended standardized approach."""

import math

from pension_udfs.cells.kinds import AMOUNT, COUNT, RATE, RATIO, SHARE, Quantity
from pension_udfs.cells.table import defaulted, required
from pension_udfs.functions.declaration import Cells, Grid, worksheet_function
from pension_udfs.functions.funds import rates_function
from pension_udfs.inputs.models import EXPECTED_INFLATION, SLOPE_SHOCK, Z, read_options, read_returns
from pension_udfs.models import esa
from pension_udfs.models.esa_fund import INFLATION_SHOCK, MICRO_LONGEVITY, inflation_loss, slope_loss
from pension_udfs.models.options import PRICE_STEPS, VOLATILITY_SHOCK, VOLATILITY_STEPS, loss_grid
from pension_udfs.standard.fund import Fund
from pension_udfs.standard.rates import rate_risk

_HELP = {
    "funding_ratio": "Today's funding ratio, as a fraction",
    "exposures": "For each risk, the fraction of the fund that is exposed to it",
    "means": "Each risk's expected return",
    "volatilities": "Each risk's standard deviation",
    "correlations": "A full matrix, or one number for every pair; default: independent",
    "z": "Standard deviations to cover; default 2",
    "level": "The tail's probability, such as 0.025",
}
_PROBABILITY = Quantity(1e-12, 1 - 1e-12, fraction=True)


@worksheet_function(threshold="The funding ratio to stay above, as a fraction", **_HELP)
def ESA_PROB(
    funding_ratio: Cells,
    threshold: Cells,
    exposures: Cells,
    means: Cells,
    volatilities: Cells,
    correlations: Cells = None,
) -> float:
    """The chance that next year's funding ratio is below a threshold."""
    returns = read_returns(exposures, means, volatilities, correlations)
    return returns.probability(required(funding_ratio, RATIO, "funding_ratio"), required(threshold, RATIO, "threshold"))


@worksheet_function(**_HELP)
def ESA_BUFFER(
    exposures: Cells, means: Cells, volatilities: Cells, correlations: Cells = None, z: Cells = None
) -> float:
    """The ESA's buffer as a fraction: z standard deviations less the expected return."""
    return read_returns(exposures, means, volatilities, correlations).buffer(defaulted(z, Z, "z", esa.DEFAULT_Z))


@worksheet_function(**_HELP)
def ESA_RATIO(
    exposures: Cells, means: Cells, volatilities: Cells, correlations: Cells = None, z: Cells = None
) -> float:
    """The ESA's required funding ratio: 1 / (1 - buffer)."""
    return esa.required_ratio(ESA_BUFFER(exposures, means, volatilities, correlations, z))


@worksheet_function(**_HELP)
def ESA_QUANTILE(
    funding_ratio: Cells, level: Cells, exposures: Cells, means: Cells, volatilities: Cells, correlations: Cells = None
) -> float:
    """The funding ratio below which next year's falls with a given probability."""
    returns = read_returns(exposures, means, volatilities, correlations)
    return returns.quantile(required(funding_ratio, RATIO, "funding_ratio"), required(level, _PROBABILITY, "level"))


@worksheet_function(**_HELP)
def ESA_SHORTFALL(
    funding_ratio: Cells, level: Cells, exposures: Cells, means: Cells, volatilities: Cells, correlations: Cells = None
) -> float:
    """Expected shortfall: next year's mean funding ratio over the worst outcomes."""
    returns = read_returns(exposures, means, volatilities, correlations)
    return returns.shortfall(required(funding_ratio, RATIO, "funding_ratio"), required(level, _PROBABILITY, "level"))


@worksheet_function(
    members="The number of members",
    constant=(
        "Default 0.003, as printed for couples (0.005 for individuals). A binomial estimate is about 100 times that"
    ),
)
def ESA_LONGEVITY(members: Cells, constant: Cells = None) -> float:
    """The buffer for micro longevity as a fraction of provisions: constant / sqrt(members)."""
    return defaulted(constant, SHARE, "constant", MICRO_LONGEVITY) / math.sqrt(required(members, COUNT, "members"))


@rates_function(
    "curve liability_flows expected_inflation",
    "indexed_share shock asset_flows regime bonds rate_hedge real_flows swaps asset_curve",
    expected_inflation="Expected yearly inflation",
    indexed_share="The share of the liabilities that follows inflation; default 0",
    shock="The relative rise in expected inflation; default 0.30",
)
def ESA_INFLATION(fund: Fund, expected_inflation: Cells, indexed_share: Cells, shock: Cells) -> float:
    """S1 with inflation risk: the worse of S1 and of S1 with higher expected inflation passed into nominal rates."""
    expected = required(expected_inflation, EXPECTED_INFLATION, "expected_inflation")
    rise = expected * defaulted(shock, SHARE, "shock", INFLATION_SHOCK)
    loss = inflation_loss(fund, rise, expected, defaulted(indexed_share, SHARE, "indexed_share", 0.0))
    return max(loss, rate_risk(fund).binding()[0])


@worksheet_function(
    equity="The value of the shares held",
    price_shock="The largest move in the price, such as 0.30",
    volatility_shock="The relative move in volatility; default 0.25",
    rate="The continuous interest rate for pricing; default 0",
)
def ESA_GRID(
    equity: Cells, options: Cells, price_shock: Cells, volatility_shock: Cells = None, rate: Cells = None
) -> Grid:
    """Losses on shares and options on a grid: price moves down the first column, volatility moves along the top."""
    price = required(price_shock, SHARE, "price_shock")
    volatility = defaulted(volatility_shock, SHARE, "volatility_shock", VOLATILITY_SHOCK)
    losses = loss_grid(
        required(equity, AMOUNT, "equity"), read_options(options), price, volatility, defaulted(rate, RATE, "rate", 0.0)
    )
    rows = [[step * price, *row] for step, row in zip(PRICE_STEPS, losses.tolist(), strict=True)]
    return [["loss", *(step * volatility for step in VOLATILITY_STEPS)], *rows]


@worksheet_function(rate="The continuous interest rate for pricing; default 0")
def ESA_DELTA(options: Cells, rate: Cells = None) -> float:
    """The options' delta-equivalent exposure: the value of the shares that move as they do. Negative means short."""
    interest = defaulted(rate, RATE, "rate", 0.0)
    return math.fsum(option.delta_exposure(interest) for option in read_options(options))


@rates_function(
    "curve liability_flows shock",
    "bonds swaps asset_flows real_flows asset_curve",
    shock="The move in the 30-year rate less that in the shortest, such as 0.005",
)
def ESA_SLOPE(fund: Fund, shock: Cells) -> float:
    """The loss if the curve steepens or flattens so that the liabilities keep their value: what a hedge at other
    maturities than theirs leaves open."""
    return slope_loss(fund, required(shock, SLOPE_SHOCK, "shock"))
