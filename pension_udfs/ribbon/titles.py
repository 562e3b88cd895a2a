"""What a file says around its figures of their unit and date, held against what the user answers."""

import datetime
import re
from itertools import takewhile
from pathlib import Path

from pension_udfs.cells.values import quoted, text_of
from pension_udfs.crosscheck.proposal.headings import is_other_period, units_in
from pension_udfs.errors import InputError
from pension_udfs.files.opening import read_table
from pension_udfs.inputs.records import HEADER_SEARCH_ROWS, is_footnote
from pension_udfs.inputs.remarks import line_of, names_scale
from pension_udfs.ribbon.commands import Command
from pension_udfs.ribbon.conversation import Cancelled
from pension_udfs.ribbon.dialogs import UNITS, Dialogs

_FIGURE = re.compile(r"\W*\d[\d\s.,]*\W*")
# A year alone does not count: 'AG2024' and 'parameters 2023' are no valuation dates.
_PERIOD = re.compile(
    r"\b20\d\d-\d\d-\d\d\b|\b\d\d?[-/.]\d\d?[-/.]20\d\d\b|\b(?:q|kw|kwartaal) ?[1-4]\W+20\d\d\b|\b20\d\d\W?q[1-4]\b"
    r"|\b(?:jan|feb|maa|mar|mrt|apr|mei|may|jun|jul|aug|sep|okt|oct|nov|dec)[a-z]*\.? 20\d\d\b",
    re.IGNORECASE,
)


class Titles:
    def __init__(self, user: Dialogs, command: Command, source: Path) -> None:
        self._user, self._name = user, source.name
        try:
            rows = read_table(command.written(source), command.options().decimal).rows
        except InputError:  # EIOPA's workbook, whose sheet the command chose by itself
            rows = []
        lines = ([text_of(cell) for cell in row] for row in rows[:HEADER_SEARCH_ROWS])
        above = takewhile(lambda line: not any(map(_FIGURE.fullmatch, line)), lines)
        self._texts = [text for line in above for text in line if text]
        footnotes = filter(names_scale, map(line_of, filter(is_footnote, rows)))
        self.stated_units = {unit: text for text in (*self._texts, *footnotes) for unit in units_in(text)}

    def confirm_date(self, date: datetime.date | None) -> None:
        """Last quarter's file reads as well as this quarter's."""
        periods = [period for text in self._texts for period in _PERIOD.findall(text)]
        if not (date and periods and all(is_other_period(period, date) for period in periods)):
            return
        doubt = f"{self._name} says {quoted(periods[0])}, but the valuation date is {date:%d-%m-%Y}."
        if not self._user.confirm(f"{doubt} Import it all the same?"):
            raise Cancelled

    def ask_unit(self) -> float:
        stated = self.stated_units
        suggestion = next(iter(stated)) if len(stated) == 1 else None
        while True:
            unit = self._user.choose_unit(f"The amounts in {self._name} are in:", suggestion)
            if not stated or unit in stated:
                return unit
            doubt = f"{self._name} says {quoted(next(iter(stated.values())))}."
            if self._user.confirm(f"{doubt} Are its amounts in {UNITS[f'{unit:.0f}']} all the same?"):
                return unit
