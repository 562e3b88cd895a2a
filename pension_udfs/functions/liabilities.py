"""Curves, mortality, and cohorts of members."""

from pension_udfs.cells.kinds import DATE, YES_NO, Quantity, one_of
from pension_udfs.cells.table import as_table, defaulted, optional, required
from pension_udfs.errors import InputError
from pension_udfs.functions.declaration import Cells, Grid, worksheet_function
from pension_udfs.functions.risks import underwriting_rows
from pension_udfs.inputs.members.rows import (
    EXPERIENCE,
    TREND_VOLATILITY,
    Census,
    Conventions,
    read_basis,
    read_census,
    read_members,
)
from pension_udfs.inputs.mortality.grid import AGE
from pension_udfs.inputs.mortality.tables import read_mortality
from pension_udfs.inputs.series.rows import read_flows, required_curve
from pension_udfs.liabilities.longevity import longevity_risk
from pension_udfs.liabilities.members import Basis, Cohorts, expected_payments

RATE_UNITS = one_of("fraction", "percent")
COMPOUNDING = one_of("annual", "continuous")
_MEMBER_HELP = {
    "members": "A table with a header row: status, sex, age or birth_date, retirement_age, old_age_pension,"
    " partner_pension, and optionally count. Pensions are yearly, for one member",
    "mortality_women": "The women's table, if mortality is the men's",
    "valuation_date": "Needed with birth dates or a projection table",
    "timing": "When in the year pensions are paid: 'mid' (default), 'advance' or 'arrears'",
    "partner_share": "The share of members who have a partner today; default 1",
    "age_gap": "Years by which a man is older than his partner; default 3",
    "retirement_age": "For rows that have none",
}


@worksheet_function(
    curve=(
        "Maturities (1, 1y, 1 jaar) and rates: one column of rates, a column for each date or currency, a row for each"
        " date, or rows of date, maturity, rate"
    ),
    valuation_date="The date to take, if the table has several",
    rates="'fraction' (default) or 'percent'",
    extend="TRUE to replace the years past 50 by DNB's constant 30-to-50-year forward rate",
    compounding="'annual' or 'continuous', as the table has it. Default: annual, unless the table says otherwise",
)
def PF_CURVE(
    curve: Cells, valuation_date: Cells = None, rates: Cells = None, extend: Cells = None, compounding: Cells = None
) -> Grid:
    """A zero curve as it is published, turned into rows of years and rate."""
    date, unit = optional(valuation_date, DATE, "valuation_date"), defaulted(rates, RATE_UNITS, "rates", "fraction")
    result = required_curve(curve, date, unit, optional(compounding, COMPOUNDING, "compounding"))
    return (result.extended_as_dnb() if optional(extend, YES_NO, "extend") else result).rows()


@worksheet_function(
    flows="Rows of years and amount, rows of date and amount, or one column for years 1, 2, 3...",
    valuation_date="Needed if the flows have dates",
)
def PF_VALUE(curve: Cells, flows: Cells, valuation_date: Cells = None) -> float:
    """The present value of cash flows on a zero curve."""
    payments = read_flows(flows, "flows", optional(valuation_date, DATE, "valuation_date"))
    if not payments:
        raise InputError("flows: is empty")
    return required_curve(curve).value(payments)


@worksheet_function(
    mortality="Rows of age and death rate (qx) or survivors (lx), or a column for each calendar year",
    age="Age today, in whole years",
    years="Whole years to survive",
    first_year="The first calendar year, for a projection table",
)
def PF_SURVIVAL(
    mortality: Cells, age: Cells, years: Cells, first_year: Cells = None, experience: Cells = None
) -> float:
    """The chance to survive a number of years, following the cohort through the table."""
    table, other = read_mortality(mortality)
    if table is not other:
        raise InputError("mortality: has rates for each sex; select the ages and one of them")
    year = optional(first_year, Quantity(1900, 2300, whole=True), "first_year")
    factor = defaulted(experience, EXPERIENCE, "experience", 1.0)
    alive = table.survival(int(required(age, AGE, "age")), None if year is None else int(year), factor)
    return float(alive[int(required(years, AGE, "years"))])


def _cohorts_and_basis(
    members: Cells, mortality: Cells, mortality_women: Cells, census: Census, conventions: Conventions
) -> tuple[Cohorts, Basis]:
    basis = read_basis(read_mortality(mortality, mortality_women), census, conventions)
    return read_members(as_table(members, "members"), census), basis


@worksheet_function(**_MEMBER_HELP)
def PF_CASHFLOWS(
    members: Cells,
    mortality: Cells,
    mortality_women: Cells = None,
    valuation_date: Cells = None,
    timing: Cells = None,
    partner_share: Cells = None,
    age_gap: Cells = None,
    experience: Cells = None,
    retirement_age: Cells = None,
) -> Grid:
    """Expected old-age and partner's pension payments of members or cohorts: rows of years and amount."""
    census = read_census(valuation_date, retirement_age)
    conventions = Conventions(timing, partner_share, age_gap, experience)
    return expected_payments(*_cohorts_and_basis(members, mortality, mortality_women, census, conventions)).rows()


@worksheet_function(
    trend_volatility="The standard deviation of the yearly fall in mortality, such as 0.005. It has no default",
    **_MEMBER_HELP,
)
def SCR_S6_MEMBERS(
    members: Cells,
    mortality: Cells,
    curve: Cells,
    trend_volatility: Cells,
    mortality_women: Cells = None,
    valuation_date: Cells = None,
    timing: Cells = None,
    partner_share: Cells = None,
    age_gap: Cells = None,
    experience: Cells = None,
    retirement_age: Cells = None,
) -> Grid:
    """S6 from the members by DNB's definitions: rows process, trend, deviation and s6."""
    census = read_census(valuation_date, retirement_age)
    conventions = Conventions(timing, partner_share, age_gap, experience)
    cohorts, basis = _cohorts_and_basis(members, mortality, mortality_women, census, conventions)
    volatility = required(trend_volatility, TREND_VOLATILITY, "trend_volatility")
    return underwriting_rows(longevity_risk(cohorts, basis, required_curve(curve), volatility))
