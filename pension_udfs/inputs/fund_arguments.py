"""The arguments that describe a fund, declared once. Every function that takes a fund gets a new one from here."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from pension_udfs.cells.kinds import AMOUNT, HEDGE, POSITIVE, Kind
from pension_udfs.cells.table import as_table, optional
from pension_udfs.inputs.amounts import read_bonds, read_credits, read_exposures, read_single_amounts
from pension_udfs.inputs.buffers import read_given
from pension_udfs.inputs.fund import read_regime, read_scenario
from pension_udfs.inputs.hedges import HEDGE_BASIS, read_asset_flows, read_strategic_mix, read_swaps
from pension_udfs.inputs.holdings.rows import DURATION, holdings_if_any
from pension_udfs.inputs.minimum import MINIMUM_KINDS
from pension_udfs.inputs.records import settings
from pension_udfs.inputs.series.rows import read_curve, read_flows
from pension_udfs.regimes import load_regime
from pension_udfs.standard.fund import Amounts, Fund, Holding
from pension_udfs.standard.minimum import MinimumInputs
from pension_udfs.standard.ownership import with_flows

Fields = dict[str, Any]
Reader = Callable[[object, str], Fields]


class FundArgument(NamedTuple):
    read: Reader  # from the cells and the argument's name, to fields of a Fund
    help: str


def _field(read: Callable[[object, str], object], field: str = "") -> Reader:
    return lambda cells, name: {field or name: read(cells, name)}


def _single(kind: Kind[Any]) -> Reader:
    return _field(lambda cells, name: optional(cells, kind, name))


def _risk_table(risk: str, read: Callable[[object, str], Amounts]) -> Reader:
    return lambda cells, name: {"amounts": {risk: own} if (own := read(cells, name)).actual else {}}


def _strategic_mix(cells: object, name: str) -> Fields:
    weights, hedge = read_strategic_mix(cells)
    return {"strategic_mix": weights, "strategic_rate_hedge": hedge}


_STRATEGIC = "; then optionally the strategic amount"
# New ones go last.
FUND_ARGUMENTS = {
    "holdings": FundArgument(
        _field(lambda cells, name: holdings_if_any(as_table(cells, name))),
        "A table with a header row: class, value, currency, hedge, rating, duration, ... Blank if every risk has its"
        " own amounts",
    ),
    "curve": FundArgument(
        _field(read_curve), "Zero rates as fractions: rows of years and rate, or one column for years 1, 2, 3..."
    ),
    "liability_flows": FundArgument(
        _field(read_flows, "liabilities"),
        "Expected benefits: rows of years and amount, or one column for years 1, 2, 3...",
    ),
    "rate_hedge": FundArgument(
        _single(HEDGE),
        "The share of the liabilities' change that bonds and swaps together offset; replaces their own sensitivity",
    ),
    "given": FundArgument(
        _field(lambda cells, _: read_given(cells)),
        "Rows of risk and amount that replace the calculation. S6 to S9 are 0 unless given here",
    ),
    "regime": FundArgument(
        _field(lambda cells, _: read_regime(cells)),
        "ftk2015 (default), ftk2007 or sa2006; or rows of parameter and value, with a row 'regime' and a name",
    ),
    "strategic_mix": FundArgument(
        _strategic_mix, "Rows of asset class and weight, and optionally 'rate_hedge'; default: the actual mix"
    ),
    "asset_flows": FundArgument(
        _field(read_asset_flows, "flows"),
        "Signed cash flows of assets, laid out as liability_flows. They belong to the bonds of duration 0, or to those"
        " named under a header years, amount, holding",
    ),
    "real_flows": FundArgument(
        _field(partial(read_asset_flows, real=True), "flows"),
        "Expected cash flows of inflation-linked assets, laid out as asset_flows",
    ),
    "swaps": FundArgument(_field(read_swaps), "Rows of notional (positive: receive fixed), fixed rate and whole years"),
    "asset_curve": FundArgument(_field(read_curve), "The assets' own zero curve; default: curve"),
    "provisions": FundArgument(
        _single(POSITIVE), "Technical provisions; default: the present value of liability_flows"
    ),
    "rate_scenario": FundArgument(
        _field(lambda cells, _: read_scenario(cells), "given_scenario"),
        "If S1 is given: 'down' (default) or 'up', the rate scenario behind it, which sets the correlations",
    ),
    "add_on": FundArgument(_single(AMOUNT), "A partial internal model's result, added to the total"),
    "minimum": FundArgument(
        _field(lambda cells, name: MinimumInputs(**settings(cells, MINIMUM_KINDS, name))),
        "Rows of name and value for MCR_PF's further arguments, such as 'reinsured'",
    ),
    "liability_duration": FundArgument(
        _single(DURATION), "In years. With provisions, it stands in for liability_flows if those are blank"
    ),
    "currency_exposures": FundArgument(
        _risk_table("s3", read_exposures),
        f"For S3, in place of the holdings' currencies: rows of currency, net exposure and market{_STRATEGIC}",
    ),
    "hedge_basis": FundArgument(
        _single(HEDGE_BASIS), "Whose sensitivity rate_hedge is a share of: 'liabilities' (default) or 'funding ratio'"
    ),
    "total_assets": FundArgument(
        _single(POSITIVE), "Default: the sum of the holdings. Needed with amounts, credits or bonds"
    ),
    "amounts": FundArgument(
        _field(read_single_amounts),
        "For S2, S4 and S10, in place of the holdings: rows of name (developed, emerging, unlisted, real_estate,"
        f" commodities, listed_equity, tracking_error, costs) and amount{_STRATEGIC}",
    ),
    "credits": FundArgument(
        _risk_table("s5", read_credits),
        f"For S5, in place of the holdings: rows of rating, value, spread duration and spread{_STRATEGIC}",
    ),
    "bonds": FundArgument(
        _risk_table("s1", read_bonds),
        f"For S1, in place of the holdings: rows of value, duration and inflation-linked (yes or no){_STRATEGIC}",
    ),
}


def read_fund(arguments: Mapping[str, object], holdings: tuple[Holding, ...] = ()) -> Fund:
    """An argument that is left out or blank keeps the Fund's default."""
    fields: Fields = {"regime": load_regime(), "holdings": holdings, "amounts": {}, "flows": ()}
    for name, cells in arguments.items():
        if cells is None:
            continue
        for field, value in FUND_ARGUMENTS[name].read(cells, name).items():
            if field == "amounts":
                fields[field] |= value
            elif field == "flows":
                fields[field] += value
            elif value is not None:
                fields[field] = value
    if flows := fields.pop("flows"):
        fields["holdings"], fields["asset_flows"], fields["real_flows"] = with_flows(fields["holdings"], flows)
    return Fund(**fields)
