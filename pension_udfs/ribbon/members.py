"""The button that turns a member file into the workbook's cash flows, and S6."""

from pathlib import Path

from pension_udfs.liabilities.longevity import UnderwritingParts
from pension_udfs.ribbon.commands import Command, asked_about_notes, choose_sheet, run
from pension_udfs.ribbon.desk import Desk
from pension_udfs.ribbon.draft import Draft
from pension_udfs.saving import save
from pension_udfs.workbook.layout.styles import Canvas

_CONVENTIONS = {"timing": "mid", "partner-share": "100%", "age-gap": "3", "experience": "100%"}


def members(desk: Desk) -> None:
    draft = Draft(desk)
    source = desk.source("Choose the member file, with pensions in euros a year")
    unit = f"{draft.contents.values['unit']:.0f}"
    command = draft.command("cashflows", [source], {"mortality": _mortality(desk), "unit": unit, "json": True})
    command.ask(desk, "date")
    _ask_conventions(desk, command)
    with_s6 = _ask_for_s6(draft, command)
    status = f"Reading {source.name}..."
    result = run(desk, command, status).heard.json
    while asked_about_notes(desk, command, result["notes"]):
        result = run(desk, command, status).heard.json
    draft.contents.set_rows("liabilities", result["cashflows"])
    draft.take_date(command)
    if with_s6:
        draft.contents.values |= {f"s6_{part}": result[part] for part in UnderwritingParts._fields} | {"s6_given": None}
        if "cohorts" in draft.contents.layout.tables:
            draft.contents.set_rows("cohorts", [])
    chosen = {name.replace("_", " "): value for name, value in result["conventions"].items() if name != "unit"}
    conventions = ", ".join(f"{name} {value}" for name, value in chosen.items())
    notes = [note for note in result["notes"] if not note.startswith(f"{command.flags.get('curve')}: read ")]
    what = f"the cash flows{' and S6' * with_s6} of {result['members']:,.0f} members"
    draft.deliver(what, [f"Conventions: {conventions}.", *notes])


def _mortality(desk: Desk) -> list[str | Path]:
    if not desk.confirm("Do men and women each have a mortality table of their own, in two files or on two sheets?"):
        return [desk.source("Choose the mortality table")]
    tables: list[str | Path] = []
    for whose in ("men's", "women's"):
        path = desk.source(f"Choose the {whose} mortality table")
        sheet = choose_sheet(desk, path, f"Which sheet of {path.name} is the {whose} table?")
        tables.append(f"{path}#{sheet}" if sheet else path)
    return tables


def _ask_conventions(desk: Desk, command: Command) -> None:
    command.suggestions |= _CONVENTIONS
    if not desk.confirm(
        "Use the usual conventions?",
        "",
        "Pensions are paid through the year. Every member with a partner's pension has a partner today."
        " The man is three years older. The death rates apply as they stand.",
    ):
        for flag in _CONVENTIONS:
            command.ask(desk, flag)


def _ask_for_s6(draft: Draft, command: Command) -> bool:
    """On the workbook's own curve, so only where it has one."""
    contents, desk = draft.contents, draft.desk
    points = zip(contents.column("curve", "years"), contents.column("curve", "rate"), strict=True)
    rows = [point for point in points if None not in point]
    if not rows or not desk.confirm("Calculate S6 from the members too, in place of what the sheet S6 holds now?"):
        return False
    # As a workbook, whose numbers do not depend on the decimal mark of the member file.
    canvas, curve = Canvas(), desk.scratch_file("Curve.xlsx")
    page = canvas.book.add_worksheet()
    for number, row in enumerate([("years", "rate"), *rows]):
        page.write_row(number, 0, row)
    save(curve, canvas.finish())
    command.flags |= {"curve": curve, "rates": "fraction"}
    command.ask(desk, "trend-volatility")
    return True
