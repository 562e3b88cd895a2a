"""The buttons that set the open workbook beside another file: compare, movement, fill, and the mapping for them."""

import datetime
from pathlib import Path
from typing import Any

from pension_udfs.cells.terms import date_in
from pension_udfs.crosscheck.mapped_cells import doubts
from pension_udfs.crosscheck.mapping import OPEN_SCALE
from pension_udfs.crosscheck.proposal.spots import is_ratio
from pension_udfs.errors import InputError
from pension_udfs.ooxml.book import Book
from pension_udfs.ribbon.commands import Command, Outcome, run
from pension_udfs.ribbon.conversation import Cancelled
from pension_udfs.ribbon.desk import TABLES, WORKBOOKS, Desk

_BUTTONS = {"fill": "Fill in a form", "compare": "Compare with a model"}
_MOST_DOUBTS = 6


def compare(desk: Desk) -> None:
    fund = desk.fund
    theirs = _theirs(desk, "compare")
    command = Command("compare", [fund.copy, theirs])
    if _has_mapping(desk, command, theirs):
        outcome = _produce(desk, command, "Save the comparison as", desk.beside_fund("comparison"), "Comparing...")
        outcome.report(desk, *outcome.heard.lines)


def fill(desk: Desk) -> None:
    fund = desk.fund
    form = _theirs(desk, "fill")
    command = Command("fill", [fund.copy, form])
    if _has_mapping(desk, command, form):
        suggestion = form.with_stem(f"{form.stem} filled")
        outcome = _produce(desk, command, "Save the filled form as", suggestion, "Filling in the form...")
        outcome.report(desk, f"The figures of {fund.book.name} are in this copy of {form.name}.", *outcome.heard.lines)


def movement(desk: Desk) -> None:
    fund = desk.fund
    earlier = desk.source("Choose the earlier quarter's workbook", WORKBOOKS)
    start, end = _valuation_date(earlier), _valuation_date(fund.copy)
    span = f"from {_with_date(earlier.name, start)} to {_with_date(fund.book.name, end)}"
    if fund.book.path and fund.book.may_be(earlier):
        _go_on(desk, f"{earlier.name} is the active workbook itself, as it was last saved.")
    elif start and end and start > end:
        _go_on(desk, f"The movement would run backwards in time, {span}.")
    command = Command("movement", [earlier, fund.copy])
    suggestion = desk.beside_fund("movement")
    outcome = _produce(desk, command, "Save the movement as", suggestion, "Splitting the change...")
    outcome.report(desk, f"This is the movement {span}.")


def _valuation_date(fund: Path) -> datetime.date | None:
    try:
        book = Book.open(fund)
    except InputError:  # the command refuses it in its own words
        return None
    value = book.value(area.corner) if (area := book.area("in_date")) else None
    return date_in(value)


def _with_date(name: str, date: datetime.date | None) -> str:
    return f"{name} ({date:%d-%m-%Y})" if date else name


def _go_on(desk: Desk, *doubt: str) -> None:
    if not desk.confirm(*doubt, "", "Go on all the same?"):
        raise Cancelled


def propose_mapping(desk: Desk) -> None:
    fund = desk.fund
    purposes = {"fill": "to fill in a form", "compare": "to compare with a model"}
    purpose = desk.choose(f"The mapping links {fund.book.name} to someone else's file:", purposes)
    _propose(desk, _theirs(desk, purpose), purpose)


def _theirs(desk: Desk, purpose: str) -> Path:
    return desk.source(*(("Choose the form", WORKBOOKS) if purpose == "fill" else ("Choose the other model", TABLES)))


def _produce(desk: Desk, command: Command, title: str, suggestion: Path, status: str) -> Outcome:
    target = desk.target(title, suggestion, {suggestion.suffix.lower(): "Excel workbook"})
    command.flags |= {"out": target, "force": target.exists()}
    outcome = run(desk, command, status)
    desk.open(target)
    return outcome


def _usual_mapping(theirs: Path) -> Path:
    return theirs.with_name(f"{theirs.stem} mapping.xlsx")


def _has_mapping(desk: Desk, command: Command, theirs: Path) -> bool:
    """False if one was only now proposed: the user checks it before any figure goes by it."""
    usual = _usual_mapping(theirs)
    choices = {"usual": f"by {usual.name}, which I have checked"} if usual.is_file() else {}
    choices |= {"propose": "propose a mapping from its labels, for me to check", "file": "by a mapping that I have"}
    if command.name == "compare":
        choices["list"] = "it is just a list of labels and values"
    choice = desk.choose(f"How are the cells of {theirs.name} to be found?", choices, next(iter(choices)))
    if choice == "propose":
        _propose(desk, theirs, command.name)
    elif choice != "list":
        mapping = desk.settled(usual) if choice == "usual" else desk.source("Choose the mapping")
        _confirm_fit(desk, theirs, mapping, to_fill=command.name == "fill")
        command.flags["map"] = mapping
    return choice != "propose"


def _confirm_fit(desk: Desk, theirs: Path, mapping: Path, to_fill: bool) -> None:
    desk.status(f"Reading the labels in {theirs.name}...")
    if found := doubts(theirs, mapping, to_fill, _valuation_date(desk.fund.copy)):
        heading = f"{mapping.name} does not seem to fit {len(found)} cell(s) of {theirs.name}."
        _go_on(desk, f"{heading} 'Propose a mapping' makes a new one.", "", *found[:_MOST_DOUBTS])


def _propose(desk: Desk, theirs: Path, purpose: str) -> None:
    command = Command("map", [desk.fund.copy, theirs], {"for": purpose, "json": True})
    status = f"Reading the labels in {theirs.name}..."
    entries = run(desk, command, status).heard.json["mapping"]
    if sheet := _one_sheet(desk, entries):
        command.sheets[theirs] = sheet
        entries = run(desk, command, status).heard.json["mapping"]
    if any(entry["cell"] and entry["scale"] is None and not is_ratio(entry["key"]) for entry in entries):
        unit = desk.choose_unit(f"{theirs.name} does not make its unit clear. Its amounts are in:")
        command.flags["unit"] = f"{unit:.0f}"
    entries = _produce(desk, command, "Save the mapping as", _usual_mapping(theirs), status).heard.json["mapping"]
    proposed = [entry for entry in entries if entry["cell"]]
    undecided = [entry for entry in entries if entry["label"] and not entry["cell"]]
    unscaled = [entry for entry in proposed if entry["scale"] is None]
    desk.tell(
        f"{len(proposed)} cell(s) are proposed."
        + f" {len(undecided)} labelled figure(s) have no cell; the last column says why." * bool(undecided)
        + f" {len(unscaled)} scale(s) stand as {OPEN_SCALE}, and must be entered." * bool(unscaled),
        "",
        f"Check every row, and correct the yellow cells. Then press '{_BUTTONS[purpose]}'.",
    )


def _one_sheet(desk: Desk, entries: list[dict[str, Any]]) -> str:
    """A model often shows a figure on several sheets, and then no cell is proposed for it."""
    rivals = [dict.fromkeys(cell["sheet"] for cell in entry["candidates"]) for entry in entries]
    sheets = {sheet: f"only {sheet}" for found in rivals if len(found) > 1 for sheet in found}
    if not sheets:
        return ""
    return desk.choose("Some figures stand on several sheets. Which are to be read?", {"": "all sheets"} | sheets)
