"""The template, full or simple, sheet by sheet."""

from collections.abc import Mapping

from pension_udfs.workbook.layout.printing import add_print_checks
from pension_udfs.workbook.layout.sheet import Layout
from pension_udfs.workbook.sheets import (
    about,
    active,
    alm,
    asset_flows,
    checks,
    commodities,
    credit,
    cross_check,
    currency,
    curve,
    equilibrium,
    equity,
    esa,
    fund,
    holdings,
    indexation,
    internal,
    liabilities,
    links,
    lists,
    maturity,
    minimum,
    nil_risks,
    options,
    parameters,
    plan_workings,
    premium,
    projection,
    rates,
    recovery,
    returns,
    slips,
    summary,
    swaps,
    totals,
    underwriting,
)

# Earlier workbooks have these sheets too, which are thus not a user's own.
FORMER_SHEETS = ("Lists", "Plan workings", "Swap flows")
_BOTH, _FULL = True, False
# In the order of building: a sheet that lists what the others hold comes after them.
_BUILDERS = (
    (fund.add_fund, _BOTH),
    (holdings.add_holdings, _FULL),
    (curve.add_curve, _BOTH),
    (liabilities.add_liabilities, _BOTH),
    (asset_flows.add_asset_flows, _FULL),
    (swaps.add_swaps, _FULL),
    (rates.add_s1, _BOTH),
    (swaps.add_swap_flows, _FULL),
    (equity.add_s2, _BOTH),
    (currency.add_s3, _BOTH),
    (commodities.add_s4, _BOTH),
    (credit.add_s5, _BOTH),
    (underwriting.add_s6, _BOTH),
    (nil_risks.add_s7_to_s9, _BOTH),
    (active.add_s10, _BOTH),
    (slips.add_slips, _BOTH),
    (totals.add_total, _BOTH),
    (equilibrium.add_equilibrium, _BOTH),
    (minimum.add_mcr, _BOTH),
    (indexation.add_indexation, _BOTH),
    (minimum.add_rules, _BOTH),
    (returns.add_returns, _FULL),
    (premium.add_premium, _FULL),
    (recovery.add_recovery, _FULL),
    (plan_workings.add_plan_workings, _FULL),
    (parameters.add_parameters, _BOTH),
    (cross_check.add_cross_check, _FULL),
    (esa.add_esa, _FULL),
    (options.add_options, _FULL),
    (alm.add_alm, _FULL),
    (maturity.add_maturity, _FULL),
    (internal.add_internal_model, _FULL),
    (projection.add_projection, _FULL),
    (lists.add_lists, _BOTH),
    (checks.add_checks, _BOTH),
    (summary.add_summary, _BOTH),
    (about.add_about, _FULL),
)


def template(room: Mapping[str, int] | None = None, simple: bool = False) -> Layout:
    layout = Layout(room or {}, simple, title_row=2)
    for add, in_simple in _BUILDERS:
        if in_simple or not simple:
            add(layout)
    first = [name for name in ("About", "Summary") if name in layout.sheets]
    built = [name for name in layout.sheets if name not in (*first, "Checks")]
    built.insert(built.index("Parameters") + 1, "Checks")
    layout.sheets = {name: layout.sheets[name] for name in (*first, *built)}
    links.add_links(layout)
    add_print_checks(layout, "says_unprinted")
    return layout
