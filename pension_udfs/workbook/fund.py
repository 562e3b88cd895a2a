"""A workbook's contents as a fund of the standard model."""

from pension_udfs.errors import InputError
from pension_udfs.inputs.fund import read_cohorts, read_regime
from pension_udfs.inputs.holdings import read_holdings, read_swaps
from pension_udfs.inputs.minimum import read_minimum
from pension_udfs.inputs.series import read_curve
from pension_udfs.inputs.table import Table
from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.liabilities.longevity import UnderwritingParts
from pension_udfs.regimes import Regime
from pension_udfs.regimes.catalogue import PARAMETERS
from pension_udfs.standard.fund import ASSET_CLASSES, TEN_RISKS, Fund
from pension_udfs.standard.risks import cohort_parts
from pension_udfs.standard.status import MONTHS
from pension_udfs.workbook.contents import Contents


def fund_of(contents: Contents) -> Fund:
    values = contents.values
    month_ends = tuple(ratio for ratio in contents.column("months", "ratio") if ratio is not None)
    if 0 < len(month_ends) < MONTHS:
        raise InputError(f"Fund: the policy funding ratio needs twelve month-ends, and there are {len(month_ends)}")
    return Fund(
        regime=_regime(contents),
        holdings=read_holdings(contents.table("holdings", header=True)),
        curve=_curve(contents, "rate"),
        liabilities=Flows.of((years, amount) for years, amount in contents.tables["liabilities"] if years is not None),
        asset_flows=_asset_flows(contents, linked=False),
        real_flows=_asset_flows(contents, linked=True),
        swaps=read_swaps(contents.table("swaps")),
        asset_curve=_curve(contents, "asset_rate"),
        rate_hedge=values["rate_hedge"],
        provisions=values["provisions"],
        given={risk: values[f"{risk}_given"] for risk in TEN_RISKS if values[f"{risk}_given"] is not None},
        given_scenario=values["s1_scenario"],
        underwriting=_underwriting(contents),
        add_on=values["add_on"] or 0.0,
        strategic_mix=contents.keyed("mix", "weight", ASSET_CLASSES),
        strategic_rate_hedge=values["strategic_rate_hedge"],
        minimum=read_minimum(values),
        month_ends=month_ends,
        assessments_below=values["assessments"] or 0,
    )


def _regime(contents: Contents) -> Regime:
    table = contents.table("parameters")
    rows = [[key, row[0]] for key, row in zip(PARAMETERS, table.rows, strict=False)]
    return read_regime(Table(table.name, [["regime", contents.values["regime"]], *rows], table.first_row - 1))


def _curve(contents: Contents, column: str) -> Curve | None:
    if all(rate is None for rate in contents.column("curve", column)):
        return None
    return read_curve(contents.table("curve", "years", column))


def _asset_flows(contents: Contents, linked: bool) -> Flows:
    rows = contents.tables["assetflows"]
    return Flows.of((years, amount) for years, amount, flag in rows if years is not None and (flag == "yes") == linked)


def _underwriting(contents: Contents) -> UnderwritingParts | None:
    parts = contents.prefixed("s6_", UnderwritingParts._fields)
    cohorts = contents.table("cohorts", "members", "provision", "c1", "c2", "c3", "c4")
    has_cohorts = any(cohorts.filled())
    if parts and (has_cohorts or len(parts) < len(UnderwritingParts._fields)):
        raise InputError("S6: enter all three parts, or the cohorts, and not both")
    if not parts and not has_cohorts and contents.values["s6_given"] is None:
        raise InputError("S6: enter its amount (0 if all is reinsured), its three parts, or cohorts")
    return cohort_parts(read_cohorts(cohorts)) if has_cohorts else UnderwritingParts(**parts) if parts else None
