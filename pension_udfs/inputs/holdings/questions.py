"""What a table of holdings leaves open, and so must be asked: a class, or which column is the currency."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pension_udfs.cells.account import HEADER, row_list
from pension_udfs.cells.kinds import TEXT
from pension_udfs.cells.table import Row, Table, cell_at
from pension_udfs.cells.values import error_text, is_blank, plain, quoted, text_of
from pension_udfs.errors import MOST_PROBLEMS_SHOWN, InputError
from pension_udfs.inputs.class_names import AssetClass
from pension_udfs.inputs.records import Header, filler_reason
from pension_udfs.inputs.totals import Rows, TotalRow, notes_on_totals, total_rows, values_of
from pension_udfs.inputs.vocabulary import ASSET_CLASS, CURRENCY, CURRENCY_NAMES
from pension_udfs.standard.fund import CURRENCIES, HOME_CURRENCY

_CURRENCY_WORDS = re.compile(r"currency|ccy|\bcur+\b|valuta|munt")
_OWN_CURRENCY = re.compile(r"\b(local|lokaal|lokale|original|originele|lcy|vv)\b")
_ANSWER_HEADINGS = ("class", "asset class", "klasse", "categorie", "beleggingscategorie", "answer", "antwoord")


class Answers(NamedTuple):
    classes: Mapping[str, str] = {}  # by plain name
    currency_column: str | None = None


NO_ANSWERS = Answers()


class OpenClasses(InputError):
    def __init__(self, message: str, names: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.names = names


def read_class_answers(table: Table) -> dict[str, str]:
    """Rows of a name as the fund writes it and its class. Further columns are for remarks."""
    answers: dict[str, str] = {}
    at_name, at_class = 0, 1
    for number, row in table.filled():
        headed = [index for index, cell in enumerate(row) if plain(text_of(cell)) in _ANSWER_HEADINGS]
        if headed and not answers:
            # Above the fund's own names may stand 'categorie' too, so of two such headings the last is ours.
            at_class = headed[-1]
            at_name = next((i for i, cell in enumerate(row) if i != at_class and not is_blank(cell)), at_name)
            table.account.aside[number] = HEADER
            continue
        if is_blank(cell_at(row, at_class)):
            table.account.aside[number] = "no answer"
            continue
        name = table.read(cell_at(row, at_name), TEXT, number, "name")
        chosen = table.read(row[at_class], ASSET_CLASS, number, "class")
        if answers.setdefault(plain(name), chosen) != chosen:
            raise InputError(f"{table.place(number)}: {quoted(name)} has two different classes")
        table.account.read += 1
    if not answers:
        raise InputError(f"{table.name}: has no answers; it needs rows of a name and a class")
    return answers


def _records_below(table: Table, header: Header) -> list[tuple[int, Row]]:
    key = header.positions["class"]
    return [(n, row) for n, row in table.filled() if n > header.number and not filler_reason(row, header, key)]


def settle_classes(table: Table, header: Header, classes: AssetClass) -> None:
    """Ask once for each name that is open, and note how the fund's own names were read."""
    rows_by_name: dict[str, list[int]] = {}
    at = header.positions["class"]
    for number, row in table.filled():
        cell = cell_at(row, at)
        if number <= header.number or is_blank(cell) or error_text(cell):
            continue
        name = text_of(cell)
        if name in rows_by_name or not filler_reason(row, header, at):
            rows_by_name.setdefault(name, []).append(number)
    found = {name: classes.find(name) for name in rows_by_name}
    if unknown := [name for name, value in found.items() if value is None]:
        unknown, later = unknown[:MOST_PROBLEMS_SHOWN], unknown[MOST_PROBLEMS_SHOWN:]
        questions = [f"{table.name}, {row_list(rows_by_name[n])}, class: {classes.question(n)}" for n in unknown]
        questions += [f"and {len(later):,} more names"] * bool(later)
        raise OpenClasses("\n".join(questions), unknown)
    for value in classes.values:
        if names := [quoted(name) for name in found if found[name] == value and plain(name) != plain(value)]:
            table.notes.append(f"{table.name}: counted as {value}: {', '.join(names)}")


def currency_columns(table: Table, header: Header, chosen: str | None) -> list[int]:
    """The columns that hold currencies, with that of the exposure first; none if there is nothing to choose."""
    headed = [index for index, cell in enumerate(header.cells) if _CURRENCY_WORDS.search(plain(text_of(cell)))]
    if len(headed) < 2 and not chosen:
        return []
    rows = [row for _, row in _records_below(table, header)]
    codes = {index: [_code(table, cell_at(row, index)) for row in rows] for index in headed}
    held = [index for index in headed if any(code in CURRENCIES for code in codes[index])]
    names = " and ".join(quoted(header.cells[index]) for index in held)
    if chosen:
        first = [index for index, cell in enumerate(header.cells) if plain(text_of(cell)) == plain(chosen)]
        if len(first) != 1:
            raise InputError(f"{table.place(header.number)}: needs one column {quoted(chosen)} for the currency")
        held = first + [index for index in held if index not in first]
    elif any(codes[index] != codes[held[0]] for index in held):
        raise InputError(
            f"{table.place(header.number)}: {names} differ. Which is the currency that the fund is exposed to?"
            " Name it with --currency-column, or remove the other"
        )
    for index in held[1:]:
        if len(set(codes[index])) == 1 and codes[index][0] != "EUR":
            said = f"column {quoted(header.cells[index])} says {codes[index][0]} throughout"
            table.notes.append(f"{table.name}: {said}, but the values are taken to be in euros")
    return held if chosen or len(held) > 1 else []


def _code(table: Table, cell: object) -> str | None:
    return table.read(cell, CURRENCY, 0) if table.holds(cell, CURRENCY) else None


def check_values(table: Table, header: Header, rows: Rows) -> None:
    """Hold the values against their heading and against the total rows."""
    at = header.positions["value"]
    heading = header.cells[at]
    words = plain(text_of(heading))
    if _OWN_CURRENCY.search(words):
        raise InputError(f"{table.place(header.number)}: {quoted(heading)} is in each row's own currency, not in euros")
    if foreign := [word for word in words.upper().split() if word in CURRENCIES and word != "EUR"]:
        raise InputError(f"{table.place(header.number)}: {quoted(heading)} is in {foreign[0]}, not in euros")
    totals, values = total_rows(table, at), values_of(rows)
    for total in totals:
        may_be_a_name = plain(total.label).startswith("total ")
        has_no_class = is_blank(cell_at(total.cells, header.positions["class"]))
        if may_be_a_name and has_no_class and not total.sums_its_neighbours(values):
            problem = "has no class, and is not the sum of other rows"
            raise InputError(f"{table.place(total.number)}: {quoted(total.label)} {problem}")
    if notes := notes_on_totals(table, totals, values):
        table.notes += notes
        _refuse_lone_totals(table, header, rows, totals)


def _refuse_lone_totals(table: Table, header: Header, rows: Rows, totals: list[TotalRow]) -> None:
    """'Total property' may be the only row of its class or its currency, which would then be left out."""
    values = values_of(rows)
    held = {record.get(name) for _, record in rows for name in ("class", "currency")} | {None, HOME_CURRENCY}
    for total in totals:
        currency = cell_at(total.cells, header.positions["currency"]) if "currency" in header.positions else None
        named = {ASSET_CLASS.find(total.subject), CURRENCY_NAMES.find(currency)}
        if total.amount and not named <= held and not total.sums_its_neighbours(values):
            problem = "is not the sum of other rows; if it is a holding, give it a class without the word total"
            raise InputError(f"{table.place(total.number)}: {quoted(total.label)} {problem}")
