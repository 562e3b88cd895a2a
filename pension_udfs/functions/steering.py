"""Indexation, the cap on returns, the recovery plan and the premium."""

from pension_udfs.cells.kinds import AMOUNT, RATE, RATIO, one_of
from pension_udfs.cells.table import defaulted, optional, required, vector
from pension_udfs.errors import InputError
from pension_udfs.functions.declaration import Cells, Grid, worksheet_function
from pension_udfs.inputs.fund import read_regime
from pension_udfs.inputs.records import settings as read_settings
from pension_udfs.inputs.series.rows import read_curve, required_curve
from pension_udfs.inputs.steering import (
    CAPITAL_RATIO,
    CONTRIBUTIONS,
    DISCOUNT_RATE,
    EXPECTED_RETURN,
    FORECAST,
    PLAN_SETTINGS,
    PLAN_TARGET,
    REQUIRED_RATIO,
    read_benefits,
    read_inflation,
    read_mix,
    read_yearly,
)
from pension_udfs.standard.planning import PlanSettings, damped_premium, damps_above_cap
from pension_udfs.steering import plan, premium
from pension_udfs.steering.choices import PremiumInputs
from pension_udfs.steering.indexation import Indexation, indexation, outlook_of
from pension_udfs.steering.returns import return_cap

NOT_REGAINED, NO_CUT = "not within the term", "no cut is enough"
_PREMIUM_FIGURES = ("cost_covering", "accrual", "capital", "damped", "funding_ratio")
_MIX = "Rows of label and weight: an asset class, or a rating for bonds"
INFLATION_HELP = (
    "Expected inflation of the fund's measure (by law at least 2% for prices, 2.4% for wages; less is not refused):"
    " one rate, or a column for years 1, 2, 3... whose last rate lasts"
)
_PLAN_HELP = {
    "funding_ratio": "Today's funding ratio",
    "required_ratio": "The ratio that the policy funding ratio must regain",
    "accrual": "The value of year 1's new pensions (0 if closed), or a column for years 1, 2, 3...",
    "contributions": "What is paid in for them, net of costs; laid out as accrual",
    "mix": f"{_MIX}. It sets the cap on returns; returns above the cap are refused",
    "policy_ratio": "Today's policy funding ratio; default: the funding ratio",
    "returns": "One yearly return, or a column whose last return lasts; default: the cap. Unchecked without a mix",
    "inflation": f"{INFLATION_HELP}; default 2%",
    "settings": "Rows of name and value: term, spread, growth, highest_indexation, discount_rate, provisions",
}


@worksheet_function(
    policy_ratio="The policy funding ratio",
    inflation=INFLATION_HELP,
    figure="rate (default: the highest lasting yearly rate), full_ratio, real_ratio, share, catch_up or"
    " expected_inflation",
    required_ratio="The required funding ratio; needed for catch_up",
    discount_rate="Default and at most: the net return on listed equity, 5.2%",
    price_forecast="CPB's price inflation for years 1, 2, 3..., for real_ratio; later years take the legal minimum",
)
def PF_INDEXATION(
    policy_ratio: Cells,
    curve: Cells,
    liability_flows: Cells,
    inflation: Cells,
    figure: Cells = None,
    required_ratio: Cells = None,
    discount_rate: Cells = None,
    price_forecast: Cells = None,
    regime: Cells = None,
) -> float:
    """The indexation that can be kept up (toekomstbestendig indexeren), the ratio for full indexation, the catch-up
    or the real funding ratio."""
    wanted = defaulted(figure, one_of(*Indexation._fields), "figure", "rate")
    law, expected = read_regime(regime), read_inflation(inflation, lowest=0)
    if expected is None:
        raise InputError("inflation: is empty")
    target = optional(required_ratio, CAPITAL_RATIO, "required_ratio")
    if wanted == "catch_up" and target is None:
        raise InputError("required_ratio: is empty, and the catch-up needs it")
    prices = tuple(vector(price_forecast, FORECAST, "price_forecast"))
    result = indexation(
        required(policy_ratio, RATIO, "policy_ratio"),
        target or 0.0,
        required_curve(curve),
        read_benefits(liability_flows, "liability_flows"),
        outlook_of(law, expected, prices, optional(discount_rate, DISCOUNT_RATE, "discount_rate")),
        law,
    )
    return float(getattr(result, wanted))


@worksheet_function(mix=_MIX, forward_rate="The curve's one-year forward rate for the year in question")
def PF_RETURN_CAP(mix: Cells, forward_rate: Cells, regime: Cells = None) -> float:
    """The highest expected return that the law allows for a mix: geometric, and net of costs."""
    weights = read_mix(mix)
    if not weights:
        raise InputError("mix: is empty")
    return return_cap(weights, read_regime(regime)).at(required(forward_rate, RATE, "forward_rate"))


def read_plan_inputs(settings: PlanSettings, accrual: Cells, contributions: Cells, returns: Cells) -> plan.PlanInputs:
    return settings.inputs(
        returns=vector(returns, EXPECTED_RETURN, "returns"),
        accrual=read_yearly(accrual, AMOUNT, "accrual"),
        contributions=read_yearly(contributions, CONTRIBUTIONS, "contributions"),
    )


def _recovery_plan(
    ratios: tuple[Cells, Cells, Cells],
    market: tuple[Cells, Cells],
    yearly: tuple[Cells, Cells, Cells],
    mix: Cells,
    inflation: Cells,
    settings: Cells,
    regime: Cells,
) -> plan.RecoveryPlan:
    funding_ratio, policy_ratio, required_ratio = ratios
    curve = required_curve(market[0])
    flows = read_benefits(market[1], "liability_flows")
    law = read_regime(regime)
    given = read_settings(settings, PLAN_SETTINGS, "settings")
    weights = read_mix(mix)
    inputs = read_plan_inputs(PlanSettings.of(given, law), *yearly)
    provisions = given.get("provisions", curve.value(flows))
    outlook = outlook_of(law, read_inflation(inflation), discount_rate=given.get("discount_rate"))
    cap = return_cap(weights, law) if weights else None
    result = plan.RecoveryPlan(
        plan.yearly_basis(curve, flows, provisions, inputs, cap, outlook, law),
        provisions,
        required(funding_ratio, RATIO, "funding_ratio"),
        optional(policy_ratio, RATIO, "policy_ratio"),
        required(required_ratio, PLAN_TARGET, "required_ratio"),
        inputs.spread,
        inputs.highest_indexation,
    )
    for number in result.years_above_cap[:1]:
        year = result.basis[number - 1]
        raise InputError(
            f"returns: {year.expected_return:.3%} is above the cap in year {number}, {year.return_cap:.3%}"
        )
    return result


@worksheet_function(**_PLAN_HELP)
def PF_RECOVERY(
    funding_ratio: Cells,
    required_ratio: Cells,
    curve: Cells,
    liability_flows: Cells,
    accrual: Cells,
    contributions: Cells,
    mix: Cells = None,
    policy_ratio: Cells = None,
    returns: Cells = None,
    inflation: Cells = None,
    settings: Cells = None,
    regime: Cells = None,
) -> Grid:
    """A recovery plan's outcome: the critical funding ratio, the last policy ratio, the year of recovery, and the
    extra contribution or else the cut that a failing plan needs."""
    ratios, yearly = (funding_ratio, policy_ratio, required_ratio), (accrual, contributions, returns)
    outcome = _recovery_plan(ratios, (curve, liability_flows), yearly, mix, inflation, settings, regime).outcome
    rows = []
    for name, value in outcome._asdict().items():
        in_words = NOT_REGAINED if name == "regained" else NO_CUT
        rows.append([name, in_words if value is None else value])
    return rows


@worksheet_function(**_PLAN_HELP)
def PF_RECOVERY_PATH(
    funding_ratio: Cells,
    required_ratio: Cells,
    curve: Cells,
    liability_flows: Cells,
    accrual: Cells,
    contributions: Cells,
    mix: Cells = None,
    policy_ratio: Cells = None,
    returns: Cells = None,
    inflation: Cells = None,
    settings: Cells = None,
    regime: Cells = None,
) -> Grid:
    """A recovery plan year by year, without measures: the change in the funding ratio by cause, the policy ratio,
    the indexation and the return."""
    ratios, yearly = (funding_ratio, policy_ratio, required_ratio), (accrual, contributions, returns)
    path = _recovery_plan(ratios, (curve, liability_flows), yearly, mix, inflation, settings, regime).path
    return [list(plan.PlanYear._fields), *map(list, path)]


@worksheet_function(
    accrual_flows="Expected benefits of one year's accrual, laid out as liability_flows",
    required_ratio="The required funding ratio, which sets the loading for capital",
    costs="The year's loading for costs",
    figure="cost_covering (default), accrual, capital, damped or funding_ratio",
    risk_premiums="Premiums for death and disability cover",
    funded_indexation="The amount in the premium for indexation",
    member_premium="The premium of a scheme at the members' risk",
    premium_paid="The whole premium actually paid; needed for funding_ratio",
    mean_curve="To damp by rates: the mean of the zero curves of at most ten years, or one mean rate",
    expected_return="To damp by return: one yearly return; default: each year's cap. Unchecked without a mix",
    mix=f"To damp by return. {_MIX}",
)
def PF_PREMIUM(
    curve: Cells,
    accrual_flows: Cells,
    required_ratio: Cells,
    costs: Cells,
    figure: Cells = None,
    risk_premiums: Cells = None,
    funded_indexation: Cells = None,
    member_premium: Cells = None,
    premium_paid: Cells = None,
    mean_curve: Cells = None,
    expected_return: Cells = None,
    mix: Cells = None,
    regime: Cells = None,
) -> float:
    """The cost-covering premium (kostendekkende premie), the damped premium or the premium funding ratio."""
    wanted = defaulted(figure, one_of(*_PREMIUM_FIGURES), "figure", "cost_covering")
    market, flows, law = required_curve(curve), read_benefits(accrual_flows, "accrual_flows"), read_regime(regime)
    ratio = required(required_ratio, REQUIRED_RATIO, "required_ratio")
    loadings = premium.Loadings(
        required(costs, AMOUNT, "costs"),
        defaulted(risk_premiums, AMOUNT, "risk_premiums", 0.0),
        defaulted(funded_indexation, AMOUNT, "funded_indexation", 0.0),
        defaulted(member_premium, AMOUNT, "member_premium", 0.0),
    )
    result = premium.cost_covering(market, flows, ratio, loadings)
    # Read whatever the figure, so that an error cell among them is never passed over.
    paid = optional(premium_paid, AMOUNT, "premium_paid")
    mean = read_curve(mean_curve, "mean_curve")
    own_return = optional(expected_return, EXPECTED_RETURN, "expected_return")
    weights = read_mix(mix)
    cap = return_cap(weights, law) if weights else None
    by_return = own_return is not None or cap is not None
    inputs = PremiumInputs(flows, loadings, paid, mean, by_return, own_return)
    if damps_above_cap(inputs, market, cap):
        raise InputError(f"expected_return: {own_return:.3%} is above the cap for this mix")
    if wanted == "funding_ratio":
        return premium.premium_funding_ratio(required(paid, AMOUNT, "premium_paid"), result.accrual, loadings)
    if wanted != "damped":
        return {"cost_covering": result.total, "accrual": result.accrual, "capital": result.capital}[wanted]
    damped = None if mean and by_return else damped_premium(inputs, market, cap, ratio, law)
    if damped is None:
        raise InputError("damped: give either mean_curve, or else mix or expected_return")
    return damped.total
