"""What the rest of an export says of its holdings, where reading each row by itself would give a wrong sum."""

import datetime
import re
from itertools import accumulate, takewhile

from pension_udfs.cells.account import is_about, row_list
from pension_udfs.cells.table import Table, cell_at
from pension_udfs.cells.terms import date_in
from pension_udfs.cells.values import is_blank, plain, quoted, text_of
from pension_udfs.errors import InputError
from pension_udfs.inputs.records import Header, heading_of, is_total
from pension_udfs.inputs.remarks import scale_notes, texts_above
from pension_udfs.inputs.totals import Rows
from pension_udfs.inputs.vocabulary import CURRENCY_NAMES

_IN_EUROS = re.compile(r"\beur(os?)?\b")
_VALUE_WORDS = re.compile(r"\b(market ?value|marktwaarde|mv)\b|^(value|waarde)\b")
_HOME_CURRENCY = re.compile(r"\b(eur|euros?|base|basis\w*|reporting|rapportage\w*)\b")
_EXCHANGE_RATE = re.compile(r"\b(fx|exchange|currency) ?rate|wisselkoers|valuta ?koers|\bfx koers")
_REPORT_DATE = re.compile(
    r"(peil|rapportage|waarderings|positie|balans) ?datum|(valuation|report\w*|position) date|^as of"
)
_SIDE = re.compile(r"long short|^(l s|side|position|positie|direction|richting)$")
_TOTAL_OR_PART = re.compile(r"tota|waarvan|of which|thereof", re.IGNORECASE)  # a quick first look
_PART = re.compile(r"(waarvan|of which|thereof)\b")
_TOTAL_LAST = re.compile(r"\b(sub)?tota(al|l)$")
_NOT_YEARS = re.compile(r"\b(maand\w*|mnd|months?|dagen|days?)\b")
_GOVERNMENT = re.compile(r"staat|overheid|government|sovereign|govies")


def says_euros(heading: object) -> bool:
    return "\u20ac" in text_of(heading) or bool(_IN_EUROS.search(plain(text_of(heading))))


def check_export(table: Table, header: Header, rows: Rows) -> None:
    """`header` has the positions that the rows were read by."""
    export = _Export(table, header, rows)
    export.check_currency_is_read()
    export.check_values_are_euros()
    export.check_durations_are_years()
    export.check_one_date()
    export.check_short_positions()
    export.check_nothing_counts_twice()
    table.notes += export.notes()


class _Export:
    def __init__(self, table: Table, header: Header, rows: Rows) -> None:
        self.table, self.header, self.rows = table, header, rows
        self.unread = {
            index: plain(text_of(cell))
            for index, cell in enumerate(header.cells)
            if index not in header.positions.values()
        }

    def _cells(self, index: int) -> list[object]:
        return [cell_at(self.table.rows[number - self.table.first_row], index) for number, _ in self.rows]

    def _heading(self, index: int) -> str:
        return quoted(cell_at(self.header.cells, index))

    def _headed(self, pattern: re.Pattern[str]) -> list[int]:
        return [index for index, title in self.unread.items() if pattern.search(title)]

    def _refusal(self, problem: str) -> InputError:
        return InputError(f"{self.table.place(self.header.number)}: {problem}")

    def check_currency_is_read(self) -> None:
        """Without a currency column all is EUR, so one under a heading that we do not know would drop S3."""
        for index in self.unread if "currency" not in self.header.positions else ():
            codes = {CURRENCY_NAMES.find(cell) for cell in set(self._cells(index)) if not is_blank(cell)}
            known = codes - {None, "OTHER", "OVERIG"}
            if known - {"EUR"} and (None not in codes or {"EUR", "USD"} & known):
                raise self._refusal(
                    f"column {self._heading(index)} holds currencies. If the fund is exposed to them,"
                    " call it 'currency'; otherwise remove it"
                )

    def check_values_are_euros(self) -> None:
        at = self.header.positions["value"]
        if says_euros(self.header.cells[at]) or _HOME_CURRENCY.search(plain(text_of(self.header.cells[at]))):
            return
        advice = "head the column that is in euros 'value (EUR)'"
        for index in self._headed(_VALUE_WORDS):
            if _HOME_CURRENCY.search(self.unread[index]) and self._cells(index) != self._cells(at):
                raise self._refusal(f"{self._heading(at)} and {self._heading(index)} differ; {advice}")
        has_own_currency_column = bool(self._headed(_VALUE_WORDS))
        is_foreign = any(record.get("currency", "EUR") != "EUR" for _, record in self.rows)
        for index in self._headed(_EXCHANGE_RATE) if is_foreign and not has_own_currency_column else ():
            raise self._refusal(
                f"beside {self._heading(index)}, {self._heading(at)} may be in each row's own currency; {advice}"
            )

    def check_durations_are_years(self) -> None:
        for name, index in self.header.positions.items():
            if name.endswith("duration") and _NOT_YEARS.search(plain(text_of(self.header.cells[index]))):
                raise self._refusal(f"{self._heading(index)} is not in years")

    def check_one_date(self) -> None:
        """A bare 'date' may be that of each purchase, so it counts only if it holds nothing but months' ends."""
        for index, title in self.unread.items():
            is_bare = heading_of(title) in ("date", "datum", "period", "periode")
            if not (is_bare or _REPORT_DATE.search(title)):
                continue
            days = sorted({day for cell in set(self._cells(index)) if (day := date_in(cell))})
            month_ends = [day for day in days if day == datetime.date.max or (day + datetime.timedelta(1)).day == 1]
            if len(days) > 1 and (not is_bare or month_ends == days):
                raise self._refusal(
                    f"column {self._heading(index)} has dates from {days[0]} to {days[-1]}, whose holdings would be"
                    " added up; keep the rows of one date, or remove the column if this is one portfolio"
                )

    def check_short_positions(self) -> None:
        for index in self._headed(_SIDE):
            for (number, record), side in zip(self.rows, self._cells(index), strict=True):
                column = "exposure" if "underlying" in record else "value"
                has_own_sign = record["class"] == "derivatives" and column == "value"
                if plain(text_of(side)) in ("short", "s") and record.get(column, 0) > 0 and not has_own_sign:
                    raise InputError(f"{self.table.place(number, column)}: is positive, but the position is short")

    def check_nothing_counts_twice(self) -> None:
        for position, (number, _) in enumerate(self.rows):
            for label in self.table.rows[number - self.table.first_row]:
                if not (isinstance(label, str) and _TOTAL_OR_PART.search(label)):
                    continue
                if _PART.match(plain(label)):
                    problem = "is part of another row; remove it, or split that row"
                elif (is_total(label) or _TOTAL_LAST.search(plain(label))) and self._is_subtotal(position):
                    problem = "is the sum of the rows beside it; clear its class, or rename it if it is a holding"
                else:
                    continue
                raise InputError(f"{self.table.place(number)}: {quoted(label)} {problem}")

    def _is_subtotal(self, position: int) -> bool:
        """Whether the rows of its class right above it, or right below it, add up to it."""
        own = self.rows[position][1]
        for steps in (range(position - 1, -1, -1), range(position + 1, len(self.rows))):
            alike = takewhile(lambda other: other["class"] == own["class"], (self.rows[step][1] for step in steps))
            sums = enumerate(accumulate(other["value"] for other in alike), 1)
            if own["value"] and any(is_about(own["value"], total, count) for count, total in sums):
                return True
        return False

    def notes(self) -> list[str]:
        table, at = self.table, self.header.positions
        notes = scale_notes(table, [*texts_above(table, self.header.number), text_of(self.header.cells[at["value"]])])
        charged = [
            number
            for (number, record), name in zip(self.rows, self._cells(at["class"]), strict=True)
            if record.get("rating") == "AAA" and _GOVERNMENT.search(plain(text_of(name)))
        ]
        if charged:
            notes.append(
                f"{table.name}, {row_list(charged)}: government bonds rated AAA bear credit risk here;"
                " for a European state's, write the rating as EU_GOV_AAA"
            )
        return notes
