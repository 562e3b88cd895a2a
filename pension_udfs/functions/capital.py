"""The required capital, and its explanation."""

import textwrap

from pension_udfs.cells.kinds import TEXT
from pension_udfs.cells.table import defaulted, optional, required
from pension_udfs.cells.values import error_text
from pension_udfs.errors import InputError, did_you_mean
from pension_udfs.functions.declaration import LONGEST_TEXT, Cells, Grid, worksheet_function
from pension_udfs.functions.funds import fund_function
from pension_udfs.inputs.buffers import is_labelled, read_buffers
from pension_udfs.inputs.fund import read_regime, read_scenario
from pension_udfs.regimes.catalogue import PARAMETERS
from pension_udfs.standard.aggregation import aggregate, euler_shares
from pension_udfs.standard.assessment import Assessment, assess
from pension_udfs.standard.capital import exposure_of, required_capital
from pension_udfs.standard.explain import Figure, explain
from pension_udfs.standard.fingerprint import fingerprint
from pension_udfs.standard.fund import Fund
from pension_udfs.standard.keys import APPENDED_KEYS
from pension_udfs.standard.sensitivity import Sensitivity, sensitivities
from pension_udfs.version import __version__

FUND = "holdings curve liability_flows"
HEDGES_AND_TOTALS = "asset_flows real_flows swaps asset_curve provisions rate_scenario add_on"


@worksheet_function()
def SCR_PF(buffers: Cells, regime: Cells = None, rate_scenario: Cells = None) -> float:
    """Required capital from the buffers S1..S10, by the square-root formula.
    Diversification is this less their sum."""
    rules = read_regime(regime)
    return aggregate(read_buffers(buffers, rules), rules, read_scenario(rate_scenario))


@worksheet_function()
def SCR_ALLOCATE(buffers: Cells, regime: Cells = None, rate_scenario: Cells = None) -> Grid:
    """Each risk's Euler share of SCR_PF, in the order given: a column, with labels if the buffers have them."""
    rules = read_regime(regime)
    shares = euler_shares(read_buffers(buffers, rules), rules, read_scenario(rate_scenario))
    labels = is_labelled(buffers)
    return [[risk.capitalize(), share] if labels else [share] for risk, share in shares.items()]


def figure_of(figures: dict[str, Figure], key: str) -> Figure:
    if key.lower() not in figures:
        hint = did_you_mean(key.lower(), figures)
        raise InputError(f"figure: this fund has no figure '{key}'{hint}")
    return figures[key.lower()]


@fund_function(
    FUND,
    f"rate_hedge given regime figure strategic_mix {HEDGES_AND_TOTALS}",
    figure=(
        "'vev' (default); 'total' for one pass on the actual assets; 'required_ratio'; or any key that PF_EXPLAIN lists"
    ),
)
def SCR_VEV(fund: Fund, figure: Cells) -> float:
    """A whole fund's required capital (vereist eigen vermogen), in the law's equilibrium."""
    key = defaulted(figure, TEXT, "figure", "vev")
    if key == "vev":
        return required_capital(fund)
    if key == "total":
        return exposure_of(fund).at().total
    return figure_of(explain(assess(fund)), key).value


@fund_function(FUND, f"rate_hedge given regime strategic_mix {HEDGES_AND_TOTALS}")
def SCR_SENSITIVITY(fund: Fund) -> Grid:
    """A table of SCR_VEV and the required ratio against the equity weight, the hedge ratios and the level of rates."""
    return [list(Sensitivity._fields), *map(list, sensitivities(fund))]


def provenance(assessment: Assessment) -> dict[str, object]:
    """What an auditor needs to reproduce a result."""
    regime = assessment.fund.regime
    return {
        "version": __version__,
        "regime": regime.name,
        "overrides": dict(regime.overrides),
        "fingerprint": fingerprint(assessment.fund),
    }


@fund_function(
    f"figure {FUND}",
    f"rate_hedge given regime strategic_mix {HEDGES_AND_TOTALS} minimum",
    figure="A key such as 's2.emerging'; blank for a table of all keys and values, with overrides and warnings",
)
def PF_EXPLAIN(fund: Fund, figure: Cells) -> Grid:
    """One figure's value, formula with the numbers filled in, inputs and source; or a list of all figures."""
    assessment = assess(fund)
    figures, key = explain(assessment), optional(figure, TEXT, "figure")
    return _all_figures(assessment, figures) if key is None else _one_figure(figure_of(figures, key))


def _all_figures(assessment: Assessment, figures: dict[str, Figure]) -> Grid:
    record = [[name, value, ""] for name, value in provenance(assessment).items() if name != "overrides"]
    warnings = [["warning", warning[:LONGEST_TEXT], ""] for warning in assessment.warnings()]
    rows: dict[str, list[object]] = {key: [key, item.value, item.label] for key, item in figures.items()}
    appended = [rows.pop(key) for key in APPENDED_KEYS if key in rows]
    return [*rows.values(), *record, *warnings, *appended]


def _one_figure(item: Figure) -> Grid:
    texts = {"label": item.label, "formula": item.formula, "filled in": item.filled_in, "source": item.source}
    lines = [[name, line] for name, text in texts.items() for line in textwrap.wrap(text, LONGEST_TEXT)]
    return [["value", item.value], *lines, *map(list, item.inputs.items())]


@worksheet_function(parameter="A key from the Parameters sheet, such as 's2.emerging' or 's1.down.16'")
def PF_PARAMETER(parameter: Cells, regime: Cells = None) -> float:
    """The value of one parameter of a regime."""
    key = required(parameter, TEXT, "parameter").lower()
    if key not in PARAMETERS:
        raise InputError(f"parameter: '{key}' is not a known parameter")
    return read_regime(regime)[key]


NO_ERROR = "No error."
ERROR_FROM_ELSEWHERE = "This error does not come from a pension-udfs function in that cell; look at the cells it uses."


@worksheet_function(cell="The cell that shows an error")
def PF_WHY(cell: Cells) -> str:
    """Why a pension-udfs function in a cell gave an error."""
    # In a workbook the VBA wrapper, or the headless engine, answers first: only they know the cell's address.
    if isinstance(cell, InputError):
        return str(cell)
    return ERROR_FROM_ELSEWHERE if error_text(cell) else NO_ERROR
