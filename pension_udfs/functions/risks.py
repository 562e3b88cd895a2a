"""SCR_S1 to SCR_S10: one risk at a time."""

import math

from pension_udfs.cells.kinds import AMOUNT, Quantity, one_of
from pension_udfs.cells.table import defaulted, required, vector
from pension_udfs.errors import InputError
from pension_udfs.functions.declaration import Cells, Grid, worksheet_function
from pension_udfs.functions.funds import rates_function
from pension_udfs.inputs.amounts import read_credits, read_exposures
from pension_udfs.inputs.fund import read_amounts, read_cohorts, read_regime
from pension_udfs.inputs.holdings import rows as tables
from pension_udfs.liabilities.longevity import UnderwritingParts
from pension_udfs.regimes import SCENARIOS
from pension_udfs.standard import rates, risks
from pension_udfs.standard.fund import Fund, Holding

PARALLEL_SHIFT = Quantity(0, 0.05, fraction=True)
_S1_FIGURES = one_of("s1", "scenario", "down", "up")


@rates_function(
    "curve liability_flows",
    "asset_flows regime bonds rate_hedge real_flows swaps asset_curve figure"
    " provisions liability_duration hedge_basis total_assets",
    figure="'s1' (default); 'scenario' for the binding one; 'down' or 'up' for that net loss",
    total_assets="Needed for a hedge of the funding ratio",
)
def SCR_S1(fund: Fund, figure: Cells) -> float | str:
    """S1, interest rate risk (renterisico): the larger net loss when every cash flow is revalued
    under falling and rising rates."""
    if fund.rate_hedge and fund.hedge_basis == "funding ratio" and fund.total_assets is None:
        raise InputError("total_assets: is empty, and a hedge of the funding ratio needs it")
    risk = rates.rate_risk(fund)
    if risk.liabilities.base < 0:
        raise InputError("liability_flows: are worth less than 0; enter benefits as positive amounts")
    wanted = defaulted(figure, _S1_FIGURES, "figure", "s1")
    if wanted in SCENARIOS:
        return risk.losses()[SCENARIOS.index(wanted)]
    buffer, scenario = risk.binding()
    return buffer if wanted == "s1" else scenario


@rates_function(
    "curve provisions liability_duration",
    "bonds regime rate_hedge",
    provisions="Technical provisions",
    liability_duration="The liabilities' duration in years",
)
def SCR_S1_DURATION(fund: Fund) -> float:
    """A shortcut for S1: the liabilities as one payment at their duration (Nijman 2005)."""
    if fund.liability_duration is None:
        raise InputError("liability_duration: is empty")
    return rates.rate_risk(fund).binding()[0]


@worksheet_function(
    provisions="Technical provisions",
    liability_duration="The liabilities' duration in years",
    asset_duration="The assets' value x duration, over the provisions",
    shift="The parallel shift in rates; the paper takes 0.008",
)
def SCR_S1_PARALLEL(provisions: Cells, liability_duration: Cells, asset_duration: Cells, shift: Cells) -> float:
    """A shortcut for S1: shift x duration gap x provisions (Nijman 2006)."""
    return rates.parallel_s1(
        required(provisions, AMOUNT, "provisions"),
        required(liability_duration, tables.DURATION, "liability_duration"),
        required(asset_duration, Quantity(-100, 100), "asset_duration"),
        required(shift, PARALLEL_SHIFT, "shift"),
    )


@worksheet_function(
    developed="Developed-market equity and listed property",
    emerging="Emerging-market equity",
    unlisted="Unlisted equity",
    real_estate="Unlisted property; with debt, its value / (1 - leverage)",
)
def SCR_S2(developed: Cells, emerging: Cells, unlisted: Cells, real_estate: Cells, regime: Cells = None) -> float:
    """S2, equity and property risk (risico zakelijke waarden)."""
    amounts = read_amounts(developed=developed, emerging=emerging, unlisted=unlisted, real_estate=real_estate)
    rules = read_regime(regime)
    if amounts[-1] and rules["s2.property_separate"]:
        raise InputError(
            f"real_estate: under {rules.name} it is a separate risk whose shock is not published;"
            " enter 0 here, and give its buffer to SCR_PF in a row 'property'"
        )
    return risks.equity_risk(dict(zip(risks.EQUITY_PARTS, amounts, strict=True)), rules).total


@worksheet_function(
    exposures="Rows of currency ('other' for a basket), net exposure, and optionally market; or a holdings table"
)
def SCR_S3(exposures: Cells, regime: Cells = None) -> float:
    """S3, currency risk (valutarisico). Rows of one currency are netted, and a net short position counts as 0."""
    return risks.currency_risk(read_exposures(exposures).actual, read_regime(regime)).total


@worksheet_function(commodities="The value of the commodities: one amount, or a row or column of them")
def SCR_S4(commodities: Cells, regime: Cells = None) -> float:
    """S4, commodity risk (grondstoffenrisico)."""
    amounts = vector(commodities, AMOUNT, "commodities")
    if not amounts:
        raise InputError("commodities: is empty")
    return read_regime(regime).charge("s4.commodities", math.fsum(amounts))


@worksheet_function(bonds="Rows of rating, value, spread duration and (for ftk2007) spread; or a holdings table")
def SCR_S5(bonds: Cells, regime: Cells = None) -> float:
    """S5, credit risk (kredietrisico): value x spread duration x spread rise."""
    return math.fsum(risks.credit_risk(read_credits(bonds).actual, read_regime(regime)).values())


@worksheet_function(
    process="Process risk (procesrisico)",
    trend="Uncertainty in the mortality trend (TSO)",
    deviation="Negative stochastic deviation (NSA)",
)
def SCR_S6(process: Cells, trend: Cells, deviation: Cells) -> float:
    """S6, underwriting risk (verzekeringstechnisch risico): process + sqrt(trend^2 + deviation^2)."""
    return risks.underwriting_risk(UnderwritingParts(*read_amounts(process=process, trend=trend, deviation=deviation)))


def underwriting_rows(parts: UnderwritingParts) -> Grid:
    return [*map(list, parts._asdict().items()), ["s6", risks.underwriting_risk(parts)]]


@worksheet_function(cohorts="Rows of members, provision, and your own coefficients c1, c2, c3 and c4")
def SCR_S6_COHORTS(cohorts: Cells) -> Grid:
    """S6 from cohorts with your own tables of coefficients: rows process, trend, deviation and s6."""
    return underwriting_rows(risks.cohort_parts(read_cohorts(cohorts)))


@worksheet_function(
    listed_equity="The value of listed equity",
    tracking_error="Its value-weighted tracking error, as a fraction",
    costs="The yearly costs of active management, as an amount",
)
def SCR_S10(listed_equity: Cells, tracking_error: Cells, costs: Cells = None, regime: Cells = None) -> float:
    """S10, active management risk (actief beheer): 2 x tracking error x listed equity + costs,
    or 0 at a tracking error of 1% or less."""
    holding = Holding(
        "equity_developed",
        required(listed_equity, AMOUNT, "listed_equity"),
        tracking_error=required(tracking_error, tables.TRACKING_ERROR, "tracking_error"),
        costs=defaulted(costs, AMOUNT, "costs", 0.0),
    )
    if problem := tables.holding_problem(holding):
        raise InputError(problem)
    return risks.active_risk([holding], read_regime(regime)).total
