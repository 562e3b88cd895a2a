"""The buttons for a new workbook, an up-to-date one, the installation and the help."""

import tempfile
import webbrowser
from pathlib import Path

from pension_udfs.excel.doctor import diagnose
from pension_udfs.excel.installation import Machine
from pension_udfs.functions.reference import html
from pension_udfs.ribbon.commands import Command, run
from pension_udfs.ribbon.desk import Desk
from pension_udfs.saving import save
from pension_udfs.workbook.writing import FORMULAS, FUNCTIONS

EDITIONS = {FUNCTIONS: "With the functions", FORMULAS: "Formulas only"}
_LANGUAGES = {"en": "English", "nl": "Nederlands"}


def new_simple(desk: Desk) -> None:
    _new(desk, simple=True)


def new_full(desk: Desk) -> None:
    _new(desk, simple=False)


def _new(desk: Desk, simple: bool) -> None:
    target = desk.target("Save the new workbook as", Path("fund"), EDITIONS)
    language = desk.choose("The language of the sheets:", _LANGUAGES, "en")
    command = Command("new", [target], {"simple": simple, "language": language, "force": target.exists()})
    run(desk, command, f"Writing {target.name}...")
    desk.open(target)


def update(desk: Desk) -> None:
    fund = desk.fund
    edition = fund.copy.suffix.lower()
    own_first = {edition: EDITIONS[edition]} | EDITIONS
    target = desk.target("Save the up-to-date copy as", desk.beside_fund("updated", ""), own_first)
    command = Command("run", [fund.copy], {"out": target, "force": target.exists()})
    outcome = run(desk, command, f"Calculating {fund.book.name}...")
    desk.open(target)
    outcome.report(desk, f"{target.name} holds the inputs of {fund.book.name}, with current results.")


def check_installation(desk: Desk) -> None:
    workbooks = [book.path for book in desk.open_books() if book.path]
    desk.status("Checking the installation...")
    if problems := list(diagnose(Machine.this(), workbooks, from_excel=True)):
        desk.warn(*problems)
    elif desk.confirm(
        "Python answers, and nothing is wrong with the installed files.",
        "",
        "Open the self-test too? It calls every function in this Excel.",
    ):
        target = desk.target("Save the self-test as", Path(f"self-test{FUNCTIONS}"), {FUNCTIONS: "Self-test"})
        run(desk, Command("addin", ["self-test", target], {"force": target.exists()}), "Writing the self-test...")
        desk.open(target)


def show_help(desk: Desk) -> None:
    desk.status("Opening the help...")
    open_help()


def open_help() -> Path:
    page = Path(tempfile.gettempdir(), "pension-udfs-functions.html")
    save(page, html().encode(), overwrite=True)
    webbrowser.open(page.as_uri())
    return page
