"""DB_: solvency of a defined benefit to maturity."""

from pension_udfs.cells.kinds import AMOUNT, CORRELATION, RATE, RETURN, SHARE, VOLATILITY, YEARS, Quantity
from pension_udfs.cells.table import defaulted, required
from pension_udfs.functions.declaration import Cells, worksheet_function
from pension_udfs.inputs.models import GAMMA, LOADING, SAFETY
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


def _market(loading: Cells, *others: Cells) -> maturity.Market:
    """`others` are its further fields, in their order."""
    fields = zip(others, (RATE, RETURN, VOLATILITY, VOLATILITY, CORRELATION), maturity.Market._fields, strict=False)
    values = [required(cells, kind, name) for cells, kind, name in fields]
    return maturity.Market._make([*values, defaulted(loading, LOADING, "loading", 0.0)])


def _years_and_survival(years: Cells, survival_ratio: Cells) -> tuple[float, float]:
    return required(years, YEARS, "years"), defaulted(survival_ratio, _SURVIVAL_RATIO, "survival_ratio", 1.0)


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
    market = _market(loading, risk_free, asset_return, asset_vol, salary_vol, correlation)
    left, ratio = _years_and_survival(years, survival_ratio)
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
    market = _market(loading, risk_free, asset_return, asset_vol, salary_vol, correlation)
    left, ratio = _years_and_survival(years, survival_ratio)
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
