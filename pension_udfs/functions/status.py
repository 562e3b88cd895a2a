"""Minimum capital, and what the ratios mean for the fund."""

from pension_udfs.cells.kinds import AMOUNT, RATIO, YES_NO
from pension_udfs.cells.table import defaulted, optional, required, vector
from pension_udfs.functions.declaration import Cells, worksheet_function
from pension_udfs.functions.steering import INFLATION_HELP
from pension_udfs.inputs.fund import read_regime
from pension_udfs.inputs.minimum import ASSESSMENTS, CONVERSION_RATIO, FUND_TYPE, read_minimum
from pension_udfs.inputs.series.rows import read_curve, read_flows
from pension_udfs.inputs.steering import CAPITAL_RATIO, DISCOUNT_RATE, read_inflation
from pension_udfs.standard import status
from pension_udfs.standard.minimum import minimum_capital
from pension_udfs.steering.indexation import are_benefits, indexation, outlook_of


@worksheet_function(
    provisions="Gross technical provisions",
    reinsured="The reinsured part of the provisions",
    risk_capital="Risk capital on death",
    reinsured_risk_capital="The reinsured part of the risk capital",
    investment_risk="Whether the fund bears investment risk; default TRUE",
    costs_fixed="Without investment risk: whether costs are fixed for more than five years; default FALSE",
    admin_costs="Last year's net administration costs of the schemes without investment risk, unless costs_fixed",
    disability_premium="Last year's premium for disability and for waiver of premium",
    disability_claims="Mean yearly disability claims over three years",
    disability_retained="The share of disability claims for the fund's own account; default 1",
    previous_disability="Last year's result for disability",
    opening_claims_provision="The net claims provision at the start of the year",
    closing_claims_provision="The net claims provision at the end of the year",
    unit="Euros in one unit of these amounts: 1, 1000 or 1000000. Needed with disability amounts",
    member_provisions="Provisions of a further scheme, whose investment risk the members bear",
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
    member_provisions: Cells = None,
) -> float:
    """Minimum capital (minimaal vereist eigen vermogen), by article 11 of the Besluit FTK."""
    inputs = read_minimum(
        {
            "reinsured": reinsured,
            "risk_capital": risk_capital,
            "reinsured_risk_capital": reinsured_risk_capital,
            "investment_risk": investment_risk,
            "costs_fixed": costs_fixed,
            "admin_costs": admin_costs,
            "disability_premium": disability_premium,
            "disability_claims": disability_claims,
            "disability_retained": disability_retained,
            "previous_disability": previous_disability,
            "opening_claims_provision": opening_claims_provision,
            "closing_claims_provision": closing_claims_provision,
            "unit": unit,
            "member_provisions": member_provisions,
        }
    )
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
    fund_type="ordinary (default), cross-border, bridging or converted",
    conversion_ratio="Bridging: the fund's own target for conversion, once its implementation plan is filed",
    investment_risk="Converted: whether the fund still bears investment risk; default FALSE",
    curve="With liability_flows, for the amount of indexation. Zero rates: rows of years and rate",
    inflation=f"{INFLATION_HELP}; default 2%",
    discount_rate="For indexation. Default and at most: the net return on listed equity, 5.2%",
)
def PF_STATUS(
    policy_ratio: Cells,
    required_ratio: Cells,
    minimum_ratio: Cells,
    funding_ratio: Cells = None,
    assessments_below: Cells = None,
    regime: Cells = None,
    fund_type: Cells = None,
    conversion_ratio: Cells = None,
    investment_risk: Cells = None,
    curve: Cells = None,
    liability_flows: Cells = None,
    inflation: Cells = None,
    discount_rate: Cells = None,
) -> str:
    """The fund's status in words, with its deadline and article, and how much it may index."""
    law, policy = read_regime(regime), required(policy_ratio, RATIO, "policy_ratio")
    ratios = status.Ratios(
        policy=policy,
        required=required(required_ratio, CAPITAL_RATIO, "required_ratio"),
        minimum=required(minimum_ratio, CAPITAL_RATIO, "minimum_ratio"),
        actual=defaulted(funding_ratio, RATIO, "funding_ratio", policy),
    )
    kind = defaulted(fund_type, FUND_TYPE, "fund_type", status.FUND_TYPES[0])
    standing = status.Standing(
        kind,
        int(defaulted(assessments_below, ASSESSMENTS, "assessments_below", 0)),
        defaulted(investment_risk, YES_NO, "investment_risk", kind != "converted"),
        optional(conversion_ratio, CONVERSION_RATIO, "conversion_ratio"),
    )
    rate = optional(discount_rate, DISCOUNT_RATE, "discount_rate")
    outlook = outlook_of(law, read_inflation(inflation), discount_rate=rate)
    flows = read_flows(liability_flows, "liability_flows")
    market = read_curve(curve)
    # As in the workbook, the line itself says when there is no amount.
    amounts = (
        indexation(policy, ratios.required, market, flows, outlook, law) if market and are_benefits(flows) else None
    )
    return status.status(ratios, standing, law, amounts, outlook.is_below_minimum).line
