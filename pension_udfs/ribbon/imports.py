"""The buttons that take holdings, a curve or cash flows from a file."""

from copy import deepcopy
from pathlib import Path

from pension_udfs.cli.loading import apply_files
from pension_udfs.errors import InputError
from pension_udfs.inputs.holdings.questions import OpenClasses
from pension_udfs.inputs.remarks import UNCONVERTED
from pension_udfs.ribbon.classes import ClassAnswers
from pension_udfs.ribbon.commands import Command, answered, asked_about_notes
from pension_udfs.ribbon.desk import Desk
from pension_udfs.ribbon.draft import Draft
from pension_udfs.ribbon.titles import Titles
from pension_udfs.ribbon.wording import flags_in
from pension_udfs.workbook.contents.entries import Contents


def holdings(desk: Desk) -> None:
    draft = Draft(desk)
    draft.require("holdings")
    source = desk.source("Choose the file with the holdings")
    command = draft.command("run", [desk.fund.copy], {"holdings": source})
    classes = ClassAnswers(desk, command)
    while True:
        try:
            draft.contents, notes = _applied(draft, command)
            break
        except InputError as error:
            if not isinstance(error.__context__, OpenClasses):
                raise
            classes.ask(error.__context__.names)
    classes.offer_to_keep()
    _deliver_amounts(draft, "holdings", command, source, notes)


def cash_flows(desk: Desk) -> None:
    draft = Draft(desk)
    source = desk.source("Choose the file with the liabilities' cash flows")
    command = _dated(draft, "cashflows", source)
    draft.contents, notes = _applied(draft, command)
    _deliver_amounts(draft, "liabilities", command, source, notes)


def _deliver_amounts(draft: Draft, table: str, command: Command, source: Path, notes: list[str]) -> None:
    titles = Titles(draft.desk, command, source)
    titles.confirm_date(draft.contents.values["date"])
    conversion = draft.convert(table, titles.ask_unit())
    # The reader does not know that a unit is asked for and applied here. One that cannot be chosen keeps its note.
    notes = [*conversion, *(note for note in notes if not (titles.stated_units and note.endswith(UNCONVERTED)))]
    notes = [note.replace(UNCONVERTED, "taken in the unit that you chose") for note in notes]
    draft.deliver(f"the {len(draft.contents.tables[table]):,} row(s) of {source.name}", notes)


def curve(desk: Desk) -> None:
    draft = Draft(desk)
    source = desk.source("Choose the file with the zero curve")
    command = _dated(draft, "curve", source)
    contents, notes = _applied(draft, command)
    Titles(desk, command, source).confirm_date(contents.values["date"])
    if any("extend-curve" in flags_in(note) for note in notes) and desk.confirm(
        f"{source.name} ends at 50 years. Extend it by DNB's rule, with the forward rate from 30 to 50 years?",
        "",
        "No continues its last forward rate.",
    ):
        command.flags["extend-curve"] = True
        contents, notes = _applied(draft, command)
    draft.contents = contents
    draft.deliver(f"the {len(contents.tables['curve']):,} rate(s) of {source.name}", notes)


def _dated(draft: Draft, flag: str, source: Path) -> Command:
    """The date is always asked, since the workbook may still have last quarter's."""
    command = draft.command("run", [draft.fund.copy], {flag: source})
    command.ask(draft.desk, "date")
    return command


def _applied(draft: Draft, command: Command) -> tuple[Contents, list[str]]:
    """As `run` takes its files. The command itself would refuse a fund that is not complete yet."""

    def attempt() -> tuple[Contents, list[str]]:
        contents, notes = deepcopy(draft.contents), list[str]()
        apply_files(contents, command.options(), notes)
        return contents, notes

    while True:
        contents, notes = answered(draft.desk, command, "Reading the file...", attempt)
        if not asked_about_notes(draft.desk, command, notes):
            return contents, notes
