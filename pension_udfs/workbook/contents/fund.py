"""A workbook's contents as a fund of the standard model."""

from dataclasses import replace

from pension_udfs.cells.table import Table
from pension_udfs.errors import InputError
from pension_udfs.inputs.amounts import SINGLE_AMOUNTS
from pension_udfs.inputs.fund import read_cohorts
from pension_udfs.inputs.fund_arguments import read_fund
from pension_udfs.inputs.minimum import read_minimum
from pension_udfs.inputs.records import is_total
from pension_udfs.liabilities.curve import Flows
from pension_udfs.liabilities.longevity import UnderwritingParts
from pension_udfs.regimes.catalogue import PARAMETERS
from pension_udfs.standard.fund import ASSET_CLASSES, TEN_RISKS, Fund
from pension_udfs.standard.risks import cohort_parts
from pension_udfs.standard.status import MONTHS
from pension_udfs.workbook.contents.board import choices_of
from pension_udfs.workbook.contents.entries import Contents

# Inputs that have the name of their argument, and tables that go to theirs with a header.
_SINGLE = ("rate_hedge", "hedge_basis", "provisions", "liability_duration", "total_assets", "add_on")
_TABLES = {
    "holdings": "holdings",
    "asset_flows": "assetflows",
    "swaps": "swaps",
    "currency_exposures": "exposures",
    "credits": "credits",
    "bonds": "bonds",
}


def fund_of(contents: Contents) -> Fund:
    values = contents.values
    month_ends = tuple(ratio for ratio in contents.column("months", "ratio") if ratio is not None)
    if 0 < len(month_ends) < MONTHS:
        raise InputError(f"Fund: the policy funding ratio needs twelve month-ends, and there are {len(month_ends)}")
    _refuse_totals(contents.table("exposures", "currency"))
    fund = read_fund(_arguments(contents))
    return replace(
        fund,
        liabilities=Flows.of((years, amount) for years, amount in contents.tables["liabilities"] if years is not None),
        given={risk: values[f"{risk}_given"] for risk in TEN_RISKS if values[f"{risk}_given"] is not None},
        underwriting=_underwriting(contents),
        strategic_mix=contents.keyed("mix", "weight", ASSET_CLASSES),
        strategic_rate_hedge=values["strategic_rate_hedge"],
        minimum=read_minimum(values),
        month_ends=month_ends,
        assessments_below=values["assessments"] or 0,
        choices=choices_of(contents, fund.regime, fund.curve),
    )


def _refuse_totals(currencies: Table) -> None:
    """As the sheet does, whose formulas cannot tell a total from a position."""
    for number, (label,) in currencies.filled():
        if is_total(label) or "TOTA" in str(label).upper():
            raise InputError(f"{currencies.place(number, 'currency')}: leave totals out, or use another label")


def _arguments(contents: Contents) -> dict[str, object]:
    values = contents.values
    return {
        "regime": _regime(contents),
        "curve": _curve(contents, "rate"),
        "asset_curve": _curve(contents, "asset_rate"),
        "rate_scenario": values["s1_scenario"],
        "amounts": [[name, values[name], values[f"strategic_{name}"]] for name in SINGLE_AMOUNTS],
        **{name: values[name] for name in _SINGLE},
        **{argument: contents.table(table, header=True) for argument, table in _TABLES.items()},
    }


def _regime(contents: Contents) -> Table:
    table = contents.table("parameters")
    rows = [[key, row[0]] for key, row in zip(PARAMETERS, table.rows, strict=False)]
    return Table(table.name, [["regime", contents.values["regime"]], *rows], table.first_row - 1)


def _curve(contents: Contents, column: str) -> Table | None:
    if all(rate is None for rate in contents.column("curve", column)):
        return None
    return contents.table("curve", "years", column)


def _underwriting(contents: Contents) -> UnderwritingParts | None:
    parts = contents.prefixed("s6_", UnderwritingParts._fields)
    cohorts = contents.table("cohorts", "members", "provision", "c1", "c2", "c3", "c4")
    has_cohorts = any(cohorts.filled())
    if parts and (has_cohorts or len(parts) < len(UnderwritingParts._fields)):
        raise InputError("S6: enter all three parts, or the cohorts, and not both")
    if not parts and not has_cohorts and contents.values["s6_given"] is None:
        raise InputError("S6: enter its amount (0 if all is reinsured), its three parts, or cohorts")
    return cohort_parts(read_cohorts(cohorts)) if has_cohorts else UnderwritingParts(**parts) if parts else None
