"""The open workbook with imported inputs: changed in a copy, and then put in its place or beside it."""

import math
from collections.abc import Mapping, Sequence
from copy import deepcopy
from pathlib import Path

from pension_udfs.cells.values import is_blank
from pension_udfs.cli.loading import load, valuation_date
from pension_udfs.errors import InputError
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.editing import set_value
from pension_udfs.ribbon.commands import Command, Value, answered
from pension_udfs.ribbon.desk import Desk
from pension_udfs.ribbon.leftovers import left_as_it_was
from pension_udfs.ribbon.patching import NoRoom, patched
from pension_udfs.ribbon.upkeep import EDITIONS
from pension_udfs.saving import save
from pension_udfs.standard.fund import MARKET_RISKS
from pension_udfs.workbook.contents.entries import Contents, standard_layout
from pension_udfs.workbook.layout.sheet import MONEY, format_of
from pension_udfs.workbook.reading import read_workbook
from pension_udfs.workbook.writing import write_workbook


class Draft:
    def __init__(self, desk: Desk) -> None:
        self.desk, self.fund = desk, desk.fund
        self._book = Book.open(self.fund.copy)
        # A new workbook has neither of these yet, and cannot be read without them.
        if unit := self._empty_input("unit"):
            question = f"{self.fund.book.name} has no unit yet. All its amounts will be in:"
            set_value(self._book, unit, desk.choose_unit(question))
        readable = Book(self._book.to_bytes(), self._book.name)
        if assets := self._empty_input("total_assets"):
            set_value(readable, assets, 1)
        save(self.fund.copy, readable.to_bytes(), overwrite=True)
        self._reading = Command("run", [self.fund.copy])
        self._before = answered(desk, self._reading, f"Reading {self.fund.book.name}...", self._read)
        if assets:
            self._before.values["total_assets"] = None
        self.contents = deepcopy(self._before)

    def _empty_input(self, name: str) -> Address | None:
        if not (area := self._book.area(f"in_{name}")):
            return None
        cell = self._book.cells(area.sheet).get(area.corner)
        return area.corner if cell is None or (cell.formula is None and is_blank(cell.value)) else None

    def _read(self) -> Contents:
        return read_workbook(self.fund.copy, self._reading.options().decimal).contents

    def require(self, table: str) -> None:
        if table not in self.contents.layout.tables:
            raise InputError(
                f"{self.fund.book.name} has no table of {table}: the simple workbook takes its amounts on the sheets"
                " S1 to S10. Start from 'New full' to import them."
            )

    def command(self, name: str, words: list[str | Path], flags: Mapping[str, Value]) -> Command:
        date = self.contents.values["date"]
        return Command(name, words, dict(flags), {"date": f"{date:%d-%m-%Y}"} if date else {})

    def take_date(self, command: Command) -> None:
        self.contents.values["date"] = valuation_date(command.options())

    def convert(self, table: str, unit: float) -> list[str]:
        """From the unit of the file to that of the workbook. Gives a note if those differ."""
        kinds, own_unit = standard_layout().tables[table].columns.values(), self.contents.values["unit"]
        amounts = [index for index, kind in enumerate(kinds) if format_of(kind) == MONEY]
        for row in self.contents.tables[table] if unit != own_unit else ():
            for index in amounts:
                row[index] = row[index] and row[index] * unit / own_unit
        return [f"The amounts were converted from x EUR {unit:,.0f} to x EUR {own_unit:,.0f}."] * (unit != own_unit)

    def deliver(self, what: str, notes: Sequence[str]) -> None:
        desk, book, edition = self.desk, self.fund.book, self.fund.copy.suffix.lower()
        desk.status("Calculating the workbook...")
        try:
            content, own_path = patched(self._book, self._before, self.contents), book.path
        except NoRoom as cause:
            content, own_path = self._afresh(str(cause), edition), None
        if own_path and desk.confirm(
            f"Put {what} in {book.name} itself, in place of what it holds now?",
            "",
            *self._change_of_quarter(),
            "Yes saves it with your changes, and opens it again. No leaves it as it is, and makes a new workbook.",
        ):
            target = own_path
            desk.replace_open(book, target, content)
        else:
            suggestion = desk.beside_fund("imported", edition)
            target = desk.target("Save the workbook with the import as", suggestion, {edition: EDITIONS[edition]})
            save(target, content, overwrite=target.exists())
            desk.open(target)
        remarks = [*left_as_it_was(self._before, self.contents), *notes]
        desk.tell(f"{target.name} now holds {what}.", "", *self._results(target.name, content), "", *remarks)

    def _change_of_quarter(self) -> list[str]:
        """Whoever forgot to save under a new name is about to write over last quarter's workbook."""
        old, new = self._before.values["date"], self.contents.values["date"]
        if old in (None, new):
            return []
        return [f"Its valuation date goes from {old:%d-%m-%Y} to {new:%d-%m-%Y}. Choose No to keep the old one.", ""]

    def _afresh(self, cause: str, edition: str) -> bytes:
        content = write_workbook(self.contents, edition)
        fresh = Book(content, "the new workbook")
        own = [sheet for sheet in self._book.sheets if sheet not in fresh.sheets]
        sheets = f", nor your sheets {', '.join(own)}" if own else ""
        self.desk.tell(
            f"{cause}, so the import goes into a new workbook. That holds every input as a value, but not your own"
            f" formulas and formats{sheets}."
            f" {self.fund.book.name} stays as it is."
        )
        return content

    def _results(self, name: str, content: bytes) -> list[str]:
        """From a copy: Excel has the file itself open."""
        self.desk.status("Calculating the fund...")
        copy = self.desk.scratch_file(name)
        save(copy, content)
        try:
            loaded = load(copy, self._reading.options().decimal)
        except InputError as error:
            return ["It gives no result yet:", str(error)]
        capital, book = loaded.assessment.vev.total, Book(content, name)
        lines = [
            f"Required capital {capital:,.2f}; funding ratio {loaded.assessment.funding_ratio:.1%}.",
            *loaded.notes,
        ]
        fund = loaded.assessment.fund
        elsewhere = [risk.upper() for risk in MARKET_RISKS if fund.source(risk) in ("given", "amounts")]
        if elsewhere and self.contents.tables["holdings"] != self._before.tables["holdings"]:
            lines.append(
                f"Still taken from what their own sheets hold, and not from the holdings: {', '.join(elsewhere)}."
            )
        shown = book.value(area.corner) if (area := book.area("out_vev")) else None
        if area and shown is None:  # a formula that our own calculation leaves for Excel
            lines.append("Excel calculates the workbook's own formulas as it opens; Summary should show this figure.")
        elif not isinstance(shown, float) or not math.isclose(shown, capital, rel_tol=1e-7):
            lines.append("The workbook's own formulas do not give this figure; press 'Bring up to date'.")
        return lines
