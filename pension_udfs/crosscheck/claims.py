"""The figures that another model gives: from a mapped workbook, or from a plain table of labels and values."""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pension_udfs.cells.kinds import LARGEST, TEXT, Quantity
from pension_udfs.cells.numbers import NumberStyle, last_digit
from pension_udfs.cells.table import Row, Table, cell_at, filled_cells
from pension_udfs.cells.values import Unreadable, is_blank, plain, text_of
from pension_udfs.crosscheck.mapping import SCALE, TOLERANCE, WORDS, Link, known_key, locate
from pension_udfs.errors import InputError, Problems
from pension_udfs.files.opening import read_table
from pension_udfs.inputs.buffers import is_amount, is_risk, role_of
from pension_udfs.inputs.records import Column, Record, find_header, is_footnote, records
from pension_udfs.ooxml.areas import Address, area_of
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.current import CurrentValues
from pension_udfs.standard.explain import Figure

_VALUE = Quantity(-LARGEST, LARGEST, fraction=True)
_WORDS = {
    "vev": ("scr", "vereist eigen vermogen", "required capital"),
    "total": ("totaal",),
    "mcr": ("mvev", "minimaal vereist eigen vermogen", "minimum capital"),
    "provisions": ("technische voorzieningen", "technical provisions"),
    "assets": ("pensioenvermogen",),
    "own_funds": ("eigen vermogen",),
    "diversification": ("diversificatie", "diversificatie effect", "diversificatieeffect"),
    "funding_ratio": ("dekkingsgraad",),
    "required_ratio": ("vereiste dekkingsgraad",),
    "minimum_ratio": ("minimaal vereiste dekkingsgraad",),
    "policy_ratio": ("beleidsdekkingsgraad",),
}


class Claim(NamedTuple):
    key: str
    value: float
    last_digit: float
    scale: float
    tolerance: float | None
    place: str
    at: Address | None = None


def _number(cell: object, style: NumberStyle, place: str) -> tuple[float, float]:
    try:
        if is_blank(cell):
            raise Unreadable("is empty")
        return _VALUE.read(cell, style), last_digit(cell, style)
    except Unreadable as cause:
        raise InputError(f"{place}: {cause}") from None


def mapped_claims(path: Path, links: list[Link], figures: Mapping[str, Figure], decimal: str | None) -> list[Claim]:
    current = CurrentValues(Book.open(path), trust_saved=True) if path.suffix.lower() in (".xlsx", ".xlsm") else None
    read_once = cache(read_table)
    problems, claims = Problems(), []
    # A form's mapping also serves to check the filled form, but a name or a date is no figure.
    to_figures = [link for link in links if link.key.lower() not in WORDS]
    for link in to_figures or links:
        try:
            at, cell = _cell(path, current, link, read_once)
            value, digit = _number(cell, NumberStyle(decimal=decimal), f"{path}, {at}")
            key = known_key(link.key, figures, link.place)
            claims.append(Claim(key, value, digit, link.scale, link.tolerance, str(at), at))
        except InputError as error:
            problems.add(str(error))
    problems.raise_any()
    return claims


def _cell(
    path: Path, current: CurrentValues | None, link: Link, read: Callable[[str], Table]
) -> tuple[Address, object]:
    if current:
        at = locate(current.book, link)
        try:
            return at, current.value(at)
        except Unreadable as cause:
            raise InputError(f"{path}, {at}: {cause}") from None
    area = area_of(link.sheet, link.target)
    if area is None or area.shape != (1, 1):
        raise InputError(f"{link.place}: must be one cell; names are read from .xlsx and .xlsm files only")
    rows = read(f"{path}#{link.sheet}" if link.sheet else str(path)).rows
    cell = cell_at(rows[area.top - 1], area.left - 1) if area.top <= len(rows) else None
    return area.corner, cell


class _AsWritten:
    def read(self, cell: object, style: NumberStyle) -> object:
        return cell


_COLUMNS = (
    Column("label", TEXT, "key|figure|risk|name|omschrijving|risico|naam", True),
    Column("value", _AsWritten(), "amount|theirs|waarde|bedrag", True),
    SCALE,
    TOLERANCE,
)


def _key_of(label: str, figures: Mapping[str, Figure], place: str) -> str:
    names = {plain(figure.label): key for key, figure in figures.items()} | {plain(key): key for key in figures}
    names |= {words: key for key, others in _WORDS.items() for words in others}
    if plain(label) in names or "." in label.strip("."):
        return known_key(names.get(plain(label), label), figures, place)
    try:
        role = role_of(label)
    except Unreadable as cause:
        raise InputError(f"{place}: {cause}") from None
    return known_key(role if role and is_risk(role) else label, figures, place)


def _headless(table: Table, figures: Mapping[str, Figure]) -> list[tuple[int, Record]]:
    """Rows of a label and a value, below any titles."""

    def is_title(cells: Row) -> bool:
        return not any(map(is_amount, cells)) and plain(text_of(cells[0])) not in figures

    filled = [(number, filled_cells(row)) for number, row in table.filled() if not is_footnote(row)]
    while filled and is_title(filled[0][1]):
        del filled[0]
    if any(len(cells) > 2 for _, cells in filled):
        raise InputError(f"{table.name}: must have one column of labels and one of values; or give --map")
    return [(number, {"label": text_of(cells[0]), "value": cell_at(cells, 1)}) for number, cells in filled]


def listed_claims(table: Table, figures: Mapping[str, Figure]) -> list[Claim]:
    rows = records(table, _COLUMNS, keep_totals=True) if find_header(table, _COLUMNS) else _headless(table, figures)
    problems, claims = Problems(), []
    for number, row in rows:
        place = table.place(number)
        try:
            value, digit = _number(row["value"], table.style, place)
            key = _key_of(row["label"], figures, place)
            claims.append(Claim(key, value, digit, row.get("scale") or 1.0, row.get("tolerance"), f"row {number}"))
        except InputError as error:
            problems.add(str(error))
    problems.raise_any()
    if not claims:
        raise InputError(f"{table.name}: has no figures")
    return claims
