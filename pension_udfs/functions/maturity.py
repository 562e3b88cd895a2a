"""DB_: solvency of a defined benefit to maturity."""

from collections.abc import Mapping

from pension_udfs.functions.declaration import Cells, worksheet_function
from pension_udfs.inputs.kinds import AMOUNT, CORRELATION, RATE, RETURN, SHARE, VOLATILITY, YEARS, Quantity
from pension_udfs.inputs.models import GAMMA, LOADING, SAFETY
from pension_udfs.inputs.table import defaulted, required
from pension_udfs.models import maturity

_SURVIVAL_RATIO = Quantity(0.01, 10, fraction=True)
_HELP = {
    "years": "Years left until retirement",
    "risk_free": "The continuous risk-free rate",
    "asset_return": "The assets' continuous expected return",
    "asset_vol": "The assets' volatility",
    "salary_vol": "The salary's volatility",
    "correlation": "The correlation of assets and salary",
    "loading": "The safety loading on contributions; default 0",
    "survival_ratio": "Real over assumed chance to reach retirement; default 1",
    "salary": "Today's salary",
    "accrual": "The benefit for a year of service, as a fraction of final salary",
    "salary_growth": "The continuous expected growth of the salary",
    "survival": "The assumed chance to reach retirement; default 1",
}


def _market(arguments: Mapping[str, object]) -> tuple[maturity.Market, float, float]:
    """The market, the years left and the survival ratio."""
    kinds = (RATE, RETURN, VOLATILITY, VOLATILITY, CORRELATION)
    values = [required(arguments[name], kind, name) for name, kind in zip(maturity.Market._fields, kinds, strict=False)]
    market = maturity.Market._make([*values, defaulted(arguments["loading"], LOADING, "loading", 0.0)])
    ratio = defaulted(arguments["survival_ratio"], _SURVIVAL_RATIO, "survival_ratio", 1.0)
    return market, required(arguments["years"], YEARS, "years"), ratio


@worksheet_function(**_HELP)
def DB_DEFAULT(
    years: Cells,
    risk_free: Cells,
    asset_return: Cells,
    asset_vol: Cells,
    salary_vol: Cells,
    correlation: Cells,
    loading: Cells = None,
    survival_ratio: Cells = None,
) -> float:
    """The chance that the assets fall short of the benefit at retirement."""
    market, left, ratio = _market(locals())
    return market.default_probability(left, ratio)


@worksheet_function(safety="The safety level for one year; default 0.995", **_HELP)
def DB_SOLVENCY(
    years: Cells,
    risk_free: Cells,
    asset_return: Cells,
    asset_vol: Cells,
    salary_vol: Cells,
    correlation: Cells,
    loading: Cells = None,
    survival_ratio: Cells = None,
    safety: Cells = None,
) -> float:
    """The solvency level: capital as a fraction of DB_LIABILITY. Negative means that none is needed."""
    market, left, ratio = _market(locals())
    return market.solvency_level(left, ratio, defaulted(safety, SAFETY, "safety", maturity.SAFETY))


@worksheet_function(**_HELP)
def DB_COST(
    years: Cells,
    salary: Cells,
    accrual: Cells,
    salary_growth: Cells,
    risk_free: Cells,
    loading: Cells = None,
    survival: Cells = None,
) -> float:
    """The normal cost of one year of service, by the projected unit credit method."""
    return maturity.normal_cost(
        required(salary, AMOUNT, "salary") * required(accrual, SHARE, "accrual"),
        required(years, YEARS, "years"),
        required(salary_growth, RATE, "salary_growth"),
        required(risk_free, RATE, "risk_free"),
        defaulted(loading, LOADING, "loading", 0.0),
        defaulted(survival, SHARE, "survival", 1.0),
    )


@worksheet_function(service="Years served before this one", **_HELP)
def DB_LIABILITY(
    service: Cells,
    years: Cells,
    salary: Cells,
    accrual: Cells,
    salary_growth: Cells,
    risk_free: Cells,
    loading: Cells = None,
    survival: Cells = None,
) -> float:
    """The actuarial liability: (service + 1) x the normal cost. Times DB_SOLVENCY, it is the solvency capital."""
    cost = DB_COST(years, salary, accrual, salary_growth, risk_free, loading, survival)
    return (required(service, YEARS, "service") + 1) * cost


@worksheet_function(years="Years to survive", force="Today's force of mortality", gamma="Its yearly growth")
def DB_SURVIVAL(years: Cells, force: Cells, gamma: Cells) -> float:
    """The chance to survive under Gompertz's law. For a table, use PF_SURVIVAL."""
    return maturity.gompertz_survival(
        required(force, SHARE, "force"), required(gamma, GAMMA, "gamma"), required(years, YEARS, "years")
    )
