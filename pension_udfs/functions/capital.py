"""The required capital, and its explanation."""

import textwrap

from pension_udfs.errors import InputError, did_you_mean
from pension_udfs.functions.declaration import LONGEST_TEXT, SHARED_HELP, Cells, Grid, worksheet_function
from pension_udfs.inputs.buffers import is_labelled, read_buffers
from pension_udfs.inputs.cells import error_text
from pension_udfs.inputs.fund import read_fund, read_regime, read_scenario
from pension_udfs.inputs.kinds import TEXT
from pension_udfs.inputs.table import defaulted, optional, required
from pension_udfs.regimes.catalogue import PARAMETERS
from pension_udfs.standard.aggregation import aggregate, euler_shares
from pension_udfs.standard.assessment import Assessment, assess, fingerprint
from pension_udfs.standard.capital import exposure_of, required_capital
from pension_udfs.standard.explain import Figure, explain
from pension_udfs.standard.sensitivity import Sensitivity, sensitivities
from pension_udfs.version import __version__

GIVEN_SCENARIO = "If S1 is given: " + SHARED_HELP["rate_scenario"]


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


@worksheet_function(
    figure=(
        "'vev' (default); 'total' for one pass on the actual assets; 'required_ratio'; or any key that PF_EXPLAIN lists"
    ),
    rate_scenario=GIVEN_SCENARIO,
)
def SCR_VEV(
    holdings: Cells,
    curve: Cells,
    liability_flows: Cells,
    rate_hedge: Cells = None,
    given: Cells = None,
    regime: Cells = None,
    figure: Cells = None,
    strategic_mix: Cells = None,
    asset_flows: Cells = None,
    real_flows: Cells = None,
    swaps: Cells = None,
    asset_curve: Cells = None,
    provisions: Cells = None,
    rate_scenario: Cells = None,
    add_on: Cells = None,
) -> float:
    """A whole fund's required capital (vereist eigen vermogen), in the law's equilibrium."""
    fund = read_fund(locals())
    key = defaulted(figure, TEXT, "figure", "vev")
    if key == "vev":
        return required_capital(fund)
    if key == "total":
        return exposure_of(fund).at().total
    return figure_of(explain(assess(fund)), key).value


@worksheet_function(rate_scenario=GIVEN_SCENARIO)
def SCR_SENSITIVITY(
    holdings: Cells,
    curve: Cells,
    liability_flows: Cells,
    rate_hedge: Cells = None,
    given: Cells = None,
    regime: Cells = None,
    strategic_mix: Cells = None,
    asset_flows: Cells = None,
    real_flows: Cells = None,
    swaps: Cells = None,
    asset_curve: Cells = None,
    provisions: Cells = None,
    rate_scenario: Cells = None,
    add_on: Cells = None,
) -> Grid:
    """A table of SCR_VEV and the required ratio against the equity weight, the hedge ratios and the level of rates."""
    return [list(Sensitivity._fields), *map(list, sensitivities(read_fund(locals())))]


def provenance(assessment: Assessment) -> dict[str, object]:
    """What an auditor needs to reproduce a result."""
    regime = assessment.fund.regime
    return {
        "version": __version__,
        "regime": regime.name,
        "overrides": dict(regime.overrides),
        "fingerprint": fingerprint(assessment.fund),
    }


@worksheet_function(
    figure="A key such as 's2.emerging'; blank for a table of all keys and values, with overrides and warnings",
    rate_scenario=GIVEN_SCENARIO,
    minimum="Rows of name and value for MCR_PF's further arguments, such as 'reinsured'",
)
def PF_EXPLAIN(
    figure: Cells,
    holdings: Cells,
    curve: Cells,
    liability_flows: Cells,
    rate_hedge: Cells = None,
    given: Cells = None,
    regime: Cells = None,
    strategic_mix: Cells = None,
    asset_flows: Cells = None,
    real_flows: Cells = None,
    swaps: Cells = None,
    asset_curve: Cells = None,
    provisions: Cells = None,
    rate_scenario: Cells = None,
    add_on: Cells = None,
    minimum: Cells = None,
) -> Grid:
    """One figure's value, formula with the numbers filled in, inputs and source; or a list of all figures."""
    assessment = assess(read_fund(locals()))
    figures, key = explain(assessment), optional(figure, TEXT, "figure")
    if key is None:
        record = [[name, value, ""] for name, value in provenance(assessment).items() if name != "overrides"]
        warnings = [["warning", warning[:LONGEST_TEXT], ""] for warning in assessment.warnings()]
        return [*([item.key, item.value, item.label] for item in figures.values()), *record, *warnings]
    item = figure_of(figures, key)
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
