"""The buttons that take holdings, a curve or cash flows from a file."""

from copy import deepcopy

from pension_udfs.cli.loading import apply_files
from pension_udfs.ribbon.commands import Command, answered
from pension_udfs.ribbon.desk import Desk
from pension_udfs.ribbon.draft import Draft
from pension_udfs.ribbon.wording import flags_in
from pension_udfs.workbook.contents import Contents


def holdings(desk: Desk) -> None:
    _import_amounts(desk, "holdings", "holdings", "Choose the file with the holdings")


def cash_flows(desk: Desk) -> None:
    _import_amounts(desk, "cashflows", "liabilities", "Choose the file with the liabilities' cash flows")


def _import_amounts(desk: Desk, flag: str, table: str, title: str) -> None:
    draft = Draft(desk)
    draft.require(table)
    source = desk.source(title)
    contents, notes = _applied(draft, draft.command("run", [desk.fund.copy], {flag: source}))
    draft.contents = contents
    draft.convert(table, desk.choose_unit(f"The amounts in {source.name} are in:"))
    draft.deliver(f"{len(contents.tables[table]):,} row(s) from {source.name}", notes)


def curve(desk: Desk) -> None:
    draft = Draft(desk)
    source = desk.source("Choose the file with the zero curve")
    command = draft.command("run", [desk.fund.copy], {"curve": source})
    contents, notes = _applied(draft, command)
    if any("extend-curve" in flags_in(note) for note in notes) and desk.confirm(
        f"{source.name} ends at 50 years. Extend it by DNB's rule, with the forward rate from 30 to 50 years?",
        "",
        "No continues its last forward rate.",
    ):
        command.flags["extend-curve"] = True
        contents, notes = _applied(draft, command)
    draft.contents = contents
    draft.deliver(f"{len(contents.tables['curve']):,} rate(s) from {source.name}", notes)


def _applied(draft: Draft, command: Command) -> tuple[Contents, list[str]]:
    """As `run` takes its files. The command itself would refuse a fund that is not complete yet."""

    def attempt() -> tuple[Contents, list[str]]:
        contents, notes = deepcopy(draft.contents), list[str]()
        apply_files(contents, command.options(), notes)
        return contents, notes

    return answered(draft.desk, command, "Reading the file...", attempt)
