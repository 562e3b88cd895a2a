"""ALM_: Wenting's projection, and recovery on it."""

from pension_udfs.cells.kinds import RATIO, SHARE, Quantity
from pension_udfs.cells.table import defaulted, required, vector
from pension_udfs.errors import InputError
from pension_udfs.functions.declaration import Cells, Grid, worksheet_function
from pension_udfs.inputs.models import SPREAD_YEARS, TERM, read_plan
from pension_udfs.models import alm, recovery
from pension_udfs.regimes import load_regime
from pension_udfs.steering.plan import LONGEST_SPREAD

_HORIZON = Quantity(0, 100, whole=True)
_HELP = {
    "settings": "Rows of name and value: funding_ratio, liabilities, accrual, benefits, equity_weight, property_weight,"
    " and any other lever. Levers left out are Wenting's",
    "flows": "Your own yearly rows of accrual, benefits and contributions; later years grow from the last",
    "years": "Years to project; default 30",
}


def _years(years: Cells) -> int:
    return int(defaulted(years, _HORIZON, "years", alm.YEARS))


@worksheet_function(**_HELP)
def ALM_PROJECT(settings: Cells, years: Cells = None, flows: Cells = None) -> Grid:
    """The fund year by year: flows, balance sheet and funding ratio. Then the chance of underfunding if the fund is on
    this path one risk horizon earlier, and the chance as seen from today."""
    return [list(alm.Year._fields), *map(list, alm.project(read_plan(settings, flows), _years(years)))]


@worksheet_function(threshold="The funding ratio to watch for", **_HELP)
def ALM_YEARS(settings: Cells, threshold: Cells, years: Cells = None, flows: Cells = None) -> float:
    """The first year that ends at or below a funding ratio. An error if no projected year does."""
    limit = required(threshold, RATIO, "threshold")
    year = alm.years_until(read_plan(settings, flows), limit, _years(years))
    if year is None:
        raise InputError(f"threshold: the funding ratio stays above {limit:.1%} for {_years(years)} years")
    return float(year)


@worksheet_function(target="The funding ratio to stay at or above", **_HELP)
def ALM_TARGET(settings: Cells, target: Cells, years: Cells = None, flows: Cells = None) -> Grid:
    """The extra contributions that hold a target funding level, year by year: late, once the target is reached; or
    early, from year 1."""
    rows = alm.hold_target(read_plan(settings, flows), required(target, RATIO, "target"), _years(years))
    return [list(alm.TargetYear._fields), *map(list, rows)]


@worksheet_function(equity_weights="Default 30% to 70%", funding_ratios="Default 120% to 160%", **_HELP)
def ALM_GRID(settings: Cells, equity_weights: Cells = None, funding_ratios: Cells = None, flows: Cells = None) -> Grid:
    """The chance of underfunding at the risk horizon: equity weights down, funding ratios along the top."""
    weights = vector(equity_weights, SHARE, "equity_weights") or alm.GRID_EQUITY
    ratios = vector(funding_ratios, RATIO, "funding_ratios") or alm.GRID_RATIOS
    chances = alm.underfunding_grid(read_plan(settings, flows), weights, ratios)
    return [["equity", *ratios], *([weight, *row] for weight, row in zip(weights, chances, strict=True))]


@worksheet_function(**_HELP)
def ALM_RECOVERY(settings: Cells, years: Cells = None, flows: Cells = None) -> Grid:
    """Each year's change in the funding ratio, split into contributions, benefits, indexation and return."""
    return [list(recovery.Change._fields), *map(list, recovery.changes(read_plan(settings, flows), _years(years)))]


@worksheet_function(
    required_ratio="The funding ratio to regain",
    term="Years in which to regain it; default 10",
    spread="Years over which a cut is spread, at most 10; default: as long as allowed",
    **_HELP,
)
def ALM_REMEDY(
    settings: Cells, required_ratio: Cells, term: Cells = None, spread: Cells = None, flows: Cells = None
) -> Grid:
    """On Wenting's projection: the year from which the required ratio is held, and the yearly extra contribution or
    else the pension cut that reaches it at the end of the term. PF_RECOVERY gives the plan that the law asks for."""
    years = int(defaulted(term, TERM, "term", load_regime()["status.recovery_years"]))
    cuts = int(defaulted(spread, SPREAD_YEARS, "spread", min(years, LONGEST_SPREAD)))
    result = recovery.remedy(read_plan(settings, flows), required(required_ratio, RATIO, "required_ratio"), years, cuts)
    return [[name, recovery.NOT_REGAINED if value is None else value] for name, value in result._asdict().items()]
