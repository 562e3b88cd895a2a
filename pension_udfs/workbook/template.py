"""The whole template, sheet by sheet."""

from collections.abc import Mapping

from pension_udfs.workbook.layout import Layout
from pension_udfs.workbook.sheets import (
    about,
    alm,
    cash_flows,
    checks,
    cross_check,
    esa,
    fund,
    holdings,
    internal,
    lists,
    maturity,
    minimum,
    options,
    parameters,
    rates,
    recovery,
    risks,
    summary,
    totals,
)

# In the order of building: a sheet that lists what the others hold comes after them.
_BUILDERS = (
    fund.add_fund,
    holdings.add_holdings,
    cash_flows.add_curve,
    cash_flows.add_flows,
    cash_flows.add_swaps,
    rates.add_s1,
    risks.add_s2,
    risks.add_s3,
    risks.add_s4,
    risks.add_s5,
    risks.add_s6,
    risks.add_s7_to_s9,
    risks.add_s10,
    totals.add_equilibrium,
    totals.add_total,
    minimum.add_mcr,
    parameters.add_parameters,
    cross_check.add_cross_check,
    esa.add_esa,
    options.add_options,
    alm.add_alm,
    recovery.add_recovery,
    maturity.add_maturity,
    internal.add_internal_model,
    lists.add_lists,
    checks.add_checks,
    summary.add_summary,
    about.add_about,
)


def template(room: Mapping[str, int] | None = None) -> Layout:
    layout = Layout(room or {})
    for add in _BUILDERS:
        add(layout)
    built = [name for name in layout.sheets if name not in ("About", "Summary", "Checks")]
    built.insert(built.index("Cross-check"), "Checks")
    layout.sheets = {name: layout.sheets[name] for name in ("About", "Summary", *built)}
    return layout
