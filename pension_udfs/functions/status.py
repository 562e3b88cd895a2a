"""Minimum capital, and what the ratios mean for the fund."""

from pension_udfs.functions.declaration import Cells, worksheet_function
from pension_udfs.inputs.fund import read_regime
from pension_udfs.inputs.kinds import AMOUNT, RATIO
from pension_udfs.inputs.minimum import ASSESSMENTS, read_minimum
from pension_udfs.inputs.table import defaulted, required, vector
from pension_udfs.standard import status
from pension_udfs.standard.minimum import minimum_capital


@worksheet_function(
    provisions="Gross technical provisions",
    reinsured="The reinsured part of the provisions",
    risk_capital="Risk capital on death",
    reinsured_risk_capital="The reinsured part of the risk capital",
    investment_risk="Whether the fund bears investment risk; default TRUE",
    costs_fixed="Without investment risk: whether costs are fixed for more than five years; default FALSE",
    admin_costs="Last year's net administration costs, needed if both of the above are FALSE",
    disability_premium="Last year's disability premium",
    disability_claims="Mean yearly disability claims over three years",
    disability_retained="The share of disability claims for the fund's own account; default 1",
    previous_disability="Last year's result for disability",
    opening_claims_provision="The net claims provision at the start of the year",
    closing_claims_provision="The net claims provision at the end of the year",
    unit="Euros in one unit of these amounts: 1, 1000 or 1000000. Needed with disability amounts",
)
def MCR_PF(
    provisions: Cells,
    reinsured: Cells = None,
    risk_capital: Cells = None,
    reinsured_risk_capital: Cells = None,
    investment_risk: Cells = None,
    costs_fixed: Cells = None,
    admin_costs: Cells = None,
    disability_premium: Cells = None,
    disability_claims: Cells = None,
    disability_retained: Cells = None,
    previous_disability: Cells = None,
    opening_claims_provision: Cells = None,
    closing_claims_provision: Cells = None,
    unit: Cells = None,
    regime: Cells = None,
) -> float:
    """Minimum capital (minimaal vereist eigen vermogen), by article 11 of the Besluit FTK."""
    inputs = read_minimum(locals())
    return minimum_capital(required(provisions, AMOUNT, "provisions"), inputs, read_regime(regime)).total


@worksheet_function(month_ends="Month-end funding ratios as fractions, oldest first; the last twelve count")
def PF_POLICY_RATIO(month_ends: Cells) -> float:
    """The policy funding ratio (beleidsdekkingsgraad): the mean of the last twelve month-ends."""
    return status.policy_ratio(vector(month_ends, RATIO, "month_ends"))


@worksheet_function(
    policy_ratio="The policy funding ratio",
    required_ratio="The required funding ratio",
    minimum_ratio="The minimum funding ratio",
    funding_ratio="Today's funding ratio; default: the policy ratio",
    assessments_below="Yearly assessments in a row below the minimum, this one included",
)
def PF_STATUS(
    policy_ratio: Cells,
    required_ratio: Cells,
    minimum_ratio: Cells,
    funding_ratio: Cells = None,
    assessments_below: Cells = None,
    regime: Cells = None,
) -> str:
    """The fund's status in words: surplus, reserve deficit or below the minimum, and whether it may index."""
    policy = required(policy_ratio, RATIO, "policy_ratio")
    return status.status(
        policy,
        required(required_ratio, RATIO, "required_ratio"),
        required(minimum_ratio, RATIO, "minimum_ratio"),
        defaulted(funding_ratio, RATIO, "funding_ratio", policy),
        int(defaulted(assessments_below, ASSESSMENTS, "assessments_below", 0)),
        read_regime(regime),
    )
