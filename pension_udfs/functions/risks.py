"""SCR_S1 to SCR_S10: one risk at a time."""

import math

from pension_udfs.errors import InputError
from pension_udfs.functions.declaration import Cells, Grid, worksheet_function
from pension_udfs.inputs import holdings as tables
from pension_udfs.inputs.fund import read_amounts, read_cohorts, read_rates, read_regime
from pension_udfs.inputs.kinds import AMOUNT, POSITIVE, Quantity, one_of
from pension_udfs.inputs.table import defaulted, required, vector
from pension_udfs.liabilities.longevity import UnderwritingParts
from pension_udfs.standard import rates, risks
from pension_udfs.standard.fund import Fund, Holding

PARALLEL_SHIFT = Quantity(0, 0.05, fraction=True)
_S1_FIGURES = one_of("s1", "scenario", "down", "up")


@worksheet_function(figure="'s1' (default); 'scenario' for the binding one; 'down' or 'up' for that net loss")
def SCR_S1(
    curve: Cells,
    liability_flows: Cells,
    asset_flows: Cells = None,
    regime: Cells = None,
    bonds: Cells = None,
    rate_hedge: Cells = None,
    real_flows: Cells = None,
    swaps: Cells = None,
    asset_curve: Cells = None,
    figure: Cells = None,
) -> float | str:
    """S1, interest rate risk (renterisico): the larger net loss when every cash flow is revalued
    under falling and rising rates."""
    fields = read_rates(locals())
    risk = rates.rate_risk(Fund(holdings=tables.read_bonds(bonds), **fields))
    if risk.liabilities.base < 0:
        raise InputError("liability_flows: are worth less than 0; enter benefits as positive amounts")
    figures: tuple[float | str, ...] = (*risk.binding(), *risk.losses())
    return figures[_S1_FIGURES.values.index(defaulted(figure, _S1_FIGURES, "figure", "s1"))]


@worksheet_function(provisions="Technical provisions", liability_duration="The liabilities' duration in years")
def SCR_S1_DURATION(
    curve: Cells,
    provisions: Cells,
    liability_duration: Cells,
    bonds: Cells = None,
    regime: Cells = None,
    rate_hedge: Cells = None,
) -> float:
    """A shortcut for S1: the liabilities as one payment at their duration (Nijman 2005)."""
    fields = read_rates(locals())
    return rates.single_payment_s1(
        Fund(holdings=tables.read_bonds(bonds), **fields),
        required(provisions, POSITIVE, "provisions"),
        required(liability_duration, tables.DURATION, "liability_duration"),
    )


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


@worksheet_function(exposures="Rows of currency, exposure net of hedges, and optionally market; or a holdings table")
def SCR_S3(exposures: Cells, regime: Cells = None) -> float:
    """S3, currency risk (valutarisico). Rows of one currency are netted, and a net short position counts as 0."""
    return risks.currency_risk(tables.read_exposures(exposures), read_regime(regime)).total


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
    return math.fsum(risks.credit_risk(tables.read_credits(bonds), read_regime(regime)).values())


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
