"""pension-udfs cashflows"""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from pension_udfs.cells.table import defaulted, optional
from pension_udfs.cli.loading import load_curve
from pension_udfs.cli.output import (
    amount,
    check_out,
    print_json,
    print_table,
    progress,
    say,
    tell,
    tell_notes,
    write_out,
)
from pension_udfs.errors import InputError
from pension_udfs.files.opening import read_table
from pension_udfs.functions.risks import underwriting_rows
from pension_udfs.inputs.members.files import read_member_file
from pension_udfs.inputs.members.rows import TREND_VOLATILITY, Census, Conventions, read_basis, read_census
from pension_udfs.inputs.minimum import UNIT
from pension_udfs.inputs.mortality.tables import read_mortality
from pension_udfs.liabilities.curve import Flows
from pension_udfs.liabilities.longevity import longevity_risk
from pension_udfs.liabilities.members import CASH_FLOW_POWERS, Cohorts, expected_payments
from pension_udfs.liabilities.mortality import MortalityTable
from pension_udfs.workbook.layout.styles import Canvas

_LONG_RUN_BYTES = 20_000_000


def execute(options: Namespace) -> int:
    check_out(options, (".csv", ".xlsx"), options.members, options.curve, *options.mortality)
    notes: list[str] = []
    volatility = optional(options.trend_volatility, TREND_VOLATILITY, "--trend-volatility")
    unit, curve = defaulted(options.unit, UNIT, "--unit", 1.0), load_curve(options, notes)
    if volatility is not None and not curve:
        raise InputError("--trend-volatility: S6 also needs --curve")
    census = read_census(options.date, options.retirement_age)
    if volatility is None:
        census = replace(census, powers=CASH_FLOW_POWERS)
    given = Conventions(options.timing, options.partner_share, options.age_gap, options.experience)
    basis = read_basis(_mortality(options, notes), census, given)
    cohorts = _cohorts(options, census, notes)
    in_euros = expected_payments(cohorts, basis)
    flows = Flows(in_euros.years, in_euros.amounts / unit)
    members = sum(float(sums[0]) for sums in cohorts.values())
    conventions = {name: getattr(basis, name) for name in ("timing", "partner_share", "age_gap", "experience")} | {
        "unit": unit
    }
    values: dict[str, Any] = {"provisions": curve.value(flows)} if curve else {}
    if curve and volatility is not None:
        conventions["trend_volatility"] = volatility
        parts = longevity_risk(cohorts, basis, curve, volatility)
        values |= {name: euros / unit for name, euros in underwriting_rows(parts)}
    if options.out:
        write_out(options, _file(flows, options.out.suffix.lower()))
    if options.json:
        print_json(
            {"members": members, "conventions": conventions, **values, "cashflows": flows.rows(), "notes": notes}
        )
        return 0
    if not options.out:
        print_table([["years", "amount"], *([f"{years:g}", amount(payment)] for years, payment in flows.rows())])
    say(
        f"{members:,.0f} members; "
        + ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in conventions.items())
    )
    if values:
        print_table([[name, amount(value)] for name, value in values.items()])
    tell_notes(notes)
    return 0


def _cohorts(options: Namespace, census: Census, notes: list[str]) -> Cohorts:
    if Path(options.members).is_file() and Path(options.members).stat().st_size > _LONG_RUN_BYTES:
        tell(f"reading {options.members}...")
    members = read_member_file(options.members, census, options.decimal, progress("rows"))
    notes += members.notes
    if "partner_pension" not in members.header.positions:
        notes.append("the member file has no column partner_pension, so there are no partner's pensions")
    if "count" in members.header.positions:
        notes.append("the pensions are taken as amounts for one member, and multiplied by count")
    return members.cohorts


def _mortality(options: Namespace, notes: list[str]) -> tuple[MortalityTable, MortalityTable]:
    if len(options.mortality) > 2:
        raise InputError("--mortality: give one table, or the men's and the women's")
    tables = [read_table(source, options.decimal) for source in options.mortality]
    result = read_mortality(*tables)
    notes += [note for table in tables for note in table.report()]
    return result


def _file(flows: Flows, suffix: str) -> bytes:
    if suffix == ".csv":
        # Nine decimals, so that no amount can be mistaken for one with a thousands separator.
        return "".join(["years,amount\n", *(f"{years:g},{payment:.9f}\n" for years, payment in flows.rows())]).encode()
    canvas = Canvas()
    page = canvas.book.add_worksheet("Cash flows")
    page.set_column(0, 1, 20)
    page.write_row(0, 0, ("years", "amount"), canvas.format("column"))
    page.write_column(1, 0, flows.years.tolist())
    page.write_column(1, 1, flows.amounts.tolist(), canvas.format("calc", "#,##0.00"))
    return canvas.finish()
