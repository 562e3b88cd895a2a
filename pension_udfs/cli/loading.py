"""A fund from a workbook, and from the files that replace parts of it."""

import csv
import datetime
import io
from argparse import Namespace
from pathlib import Path
from typing import NamedTuple

from pension_udfs.cells.kinds import DATE
from pension_udfs.cells.table import Table, optional
from pension_udfs.cli.output import input_paths
from pension_udfs.errors import InputError
from pension_udfs.files.opening import read_table
from pension_udfs.files.spreadsheets import WhichSheet
from pension_udfs.inputs.holdings.questions import Answers, OpenClasses, read_class_answers
from pension_udfs.inputs.holdings.rows import read_holdings
from pension_udfs.inputs.series.rows import read_flows, required_curve
from pension_udfs.liabilities.curve import DNB_LAST_MARKET_YEAR, Curve
from pension_udfs.saving import check_target
from pension_udfs.standard.assessment import Assessment, assess
from pension_udfs.standard.fund import Holding
from pension_udfs.workbook.contents.entries import Contents
from pension_udfs.workbook.contents.fund import fund_of
from pension_udfs.workbook.reading import read_workbook

_EIOPA_SHEET = "RFR_spot_no_VA"


class Loaded(NamedTuple):
    contents: Contents
    assessment: Assessment
    notes: list[str]

    @property
    def name(self) -> str:
        return str(self.contents.values["name"] or "")


def load(path: Path, decimal: str | None) -> Loaded:
    try:
        filled = read_workbook(path, decimal)
        assessment = assess(fund_of(filled.contents))
    except InputError as error:
        raise InputError(str(error) if str(error).startswith(str(path)) else f"{path}: {error}") from None
    return Loaded(filled.contents, assessment, [*filled.notes, *assessment.warnings()])


def valuation_date(options: Namespace) -> datetime.date | None:
    return optional(options.date, DATE, "--date")


def _curve_table(options: Namespace) -> Table:
    try:
        return read_table(options.curve, options.decimal)
    except WhichSheet as question:
        if _EIOPA_SHEET not in question.candidates:
            raise
    table = read_table(f"{options.curve}#{_EIOPA_SHEET}", options.decimal)
    table.notes.append(f"{options.curve}: took EIOPA's sheet without volatility adjustment, {_EIOPA_SHEET}")
    return table


def load_curve(options: Namespace, notes: list[str]) -> Curve | None:
    if not options.curve:
        if options.rates or options.compounding or options.extend_curve:
            raise InputError("--rates, --compounding and --extend-curve go with --curve")
        return None
    table = _curve_table(options)
    curve = required_curve(table, valuation_date(options), options.rates or "auto", options.compounding)
    notes += table.report()
    if curve.years[-1] == DNB_LAST_MARKET_YEAR and not options.extend_curve:
        notes.append(
            f"{table.name}: ends at 50 years, so its last forward rate continues; --extend-curve applies DNB's rule"
        )
    return curve.extended_as_dnb() if options.extend_curve else curve


def _load_holdings(options: Namespace, notes: list[str]) -> tuple[Holding, ...]:
    classes = {}
    if options.classes:
        if target := getattr(options, "out", None) or getattr(options, "file", None):
            check_target(target, options.force, input_paths(options.classes))
        classes = read_class_answers(read_table(options.classes))
    table = read_table(options.holdings, options.decimal)
    try:
        holdings = read_holdings(table, answers=Answers(classes, options.currency_column))
    except OpenClasses as asked:
        # Names match without punctuation, so one that a spreadsheet would take for a formula can lose its sign.
        rows = io.StringIO()
        csv.writer(rows, delimiter=";", lineterminator="\n").writerows(
            [name.lstrip("=+-@ "), None] for name in asked.names
        )
        advice = (
            f"Add these rows to {options.classes}, each with its class:"
            if options.classes
            else "Write a class after each name below, save that as a table, and give it with --classes:\nname;class"
        )
        raise InputError(f"{asked}\n{advice}\n{rows.getvalue().rstrip()}") from None
    notes += table.report()
    return holdings


def apply_files(contents: Contents, options: Namespace, notes: list[str]) -> bool:
    """Put --curve, --holdings, --cashflows and --date in the workbook's contents, and say if there were any."""
    if curve := load_curve(options, notes):
        if any(rate is not None for rate in contents.column("curve", "asset_rate")):
            raise InputError("--curve would drop the assets' own rates on the sheet Curve; clear or update them there")
        contents.set_rows("curve", curve.rows())
    if options.holdings:
        rows = [holding._asdict() | {"class": holding.asset_class} for holding in _load_holdings(options, notes)]
        unused = ("hedge", "leverage", "tracking_error", "costs", "name")
        contents.set_rows("holdings", [{k: v for k, v in row.items() if v or k not in unused} for row in rows])
    elif options.classes or options.currency_column:
        raise InputError("--classes and --currency-column go with --holdings")
    if options.cashflows:
        table = read_table(options.cashflows, options.decimal)
        if not (flows := read_flows(table, table.name, valuation_date(options) or contents.values["date"])):
            raise InputError(f"{table.name}: has no cash flows")
        contents.set_rows("liabilities", flows.rows())
        notes += table.report()
    if options.date:
        contents.values["date"] = valuation_date(options)
    return bool(curve or options.holdings or options.cashflows or options.date)
