"""The mapping table: which figure belongs to which cell of someone else's workbook."""

from collections.abc import Collection
from typing import NamedTuple

from pension_udfs.cells.kinds import AMOUNT, LARGEST, TEXT, Quantity
from pension_udfs.cells.table import Table, cell_at
from pension_udfs.cells.values import is_blank, text_of
from pension_udfs.errors import InputError, Problems, did_you_mean
from pension_udfs.inputs.records import HEADER_SEARCH_ROWS, Column, find_header, records
from pension_udfs.ooxml.areas import Address, quoted_sheet
from pension_udfs.ooxml.book import Book

SCALE = Column("scale", Quantity(-LARGEST, LARGEST), "schaal|factor")
TOLERANCE = Column("tolerance", AMOUNT, "tolerantie|marge")
_COLUMNS = (
    Column("key", TEXT, "figure|sleutel", True),
    Column("sheet", TEXT, "blad|werkblad|tabblad"),
    Column("cell", TEXT, "cel|address|adres|cell or name"),
    Column("name", TEXT, "naam|defined name"),
    SCALE,
    TOLERANCE,
    Column("decimals", Quantity(-9, 12, whole=True), "round|rounding|decimalen|afronding"),
)
# What a proposed mapping shows beside those, for its reader only.
PROPOSAL_COLUMNS = ("our figure", "their label", "how it was found")
OPEN_SCALE = "?"
WORDS = {"name": "Name of the fund", "date": "Valuation date"}  # what a form asks beside the figures
MADE_FOR = "The scales hold for a fund with amounts x EUR "


class Link(NamedTuple):
    key: str
    sheet: str
    target: str  # a cell or a defined name
    scale: float  # their value is ours times this
    tolerance: float | None
    decimals: int | None
    place: str


def known_key(key: str, keys: Collection[str], place: str) -> str:
    if key.lower() not in keys:
        hint = did_you_mean(key.lower(), keys)
        raise InputError(f"{place}: this fund has no figure '{key}'{hint or '; run --explain lists the keys'}")
    return key.lower()


def _confirmed(table: Table) -> Table:
    """A proposal without its explanations, and without the rows that were left without a cell."""
    if not any(PROPOSAL_COLUMNS[-1] in row for row in table.rows[:HEADER_SEARCH_ROWS]):
        return table
    header = find_header(Table(table.name, table.rows, table.first_row), _COLUMNS)
    if header is None:
        return table
    kept = [index for index, title in enumerate(header.cells) if title not in PROPOSAL_COLUMNS]
    rows: list[list[object]] = []
    problems, left_out = Problems(), []
    for number, row in enumerate(table.rows, table.first_row):
        cells = {name: cell_at(row, index) for name, index in header.positions.items()}
        has_target = not (is_blank(cells.get("cell")) and is_blank(cells.get("name")))
        is_used = number >= header.number and has_target
        rows.append([cell_at(row, index) for index in kept] if is_used else [])
        if is_used and text_of(cells.get("scale")) in (OPEN_SCALE, ""):
            problems.add(f"{table.place(number, 'scale')}: is still open; enter their value divided by ours, such as 1")
        elif number > header.number and not is_used and not is_blank(cells["key"]):
            left_out.append(text_of(cells["key"]))
    problems.raise_any()
    if left_out:
        table.notes.append(f"{table.name}: left out, having no cell: {', '.join(left_out)}")
    return Table(table.name, rows, table.first_row, table.decimal, table.notes)


def check_unit(table: Table, unit: float) -> None:
    """A proposal's scales would be wrong, unseen, for a fund in another unit."""
    for row in table.rows[:HEADER_SEARCH_ROWS]:
        line = text_of(cell_at(row, 0))
        if line.startswith(MADE_FOR) and line != f"{MADE_FOR}{unit:,.0f}.":
            raise InputError(
                f"{table.name}: was made for a fund with amounts x EUR {line.removeprefix(MADE_FOR).rstrip('.')},"
                f" and this one has x EUR {unit:,.0f}; propose a new mapping, or change its scales and delete that line"
            )


def read_mapping(table: Table) -> list[Link]:
    table, links = _confirmed(table), []
    # 'total' is a key here, not a row of totals.
    for number, row in records(table, _COLUMNS, keep_totals=True):
        if ("cell" in row) == ("name" in row):
            raise InputError(f"{table.place(number)}: needs a cell or a name, and only one of them")
        if row.get("scale") == 0:
            raise InputError(f"{table.place(number, 'scale')}: cannot be 0")
        target = row.get("cell") or row["name"]
        links.append(
            Link(
                row["key"],
                row.get("sheet", ""),
                target,
                row.get("scale", 1.0),
                row.get("tolerance"),
                row.get("decimals"),
                table.place(number),
            )
        )
    if not links:
        raise InputError(f"{table.name}: maps no figures")
    return links


def _sheet_of(book: Book, link: Link) -> str:
    """The sheet that the link names, or else the book's only one. Empty if that leaves it open."""
    # A table's reader trims the spaces that a sheet's name may have.
    trimmed = (title for title in book.sheets if text_of(title) == link.sheet)
    if named := book.sheet_named(link.sheet) or next(trimmed, ""):
        return named
    if link.sheet:
        raise InputError(f"{link.place}: {book.name} has no sheet '{link.sheet}' (it has {', '.join(book.sheets)})")
    return next(iter(book.sheets)) if len(book.sheets) == 1 else ""


def locate(book: Book, link: Link) -> Address:
    sheet = _sheet_of(book, link)
    area = book.area(link.target.lstrip("="), sheet)
    if area is None:
        where = quoted_sheet(link.sheet) + "!" if link.sheet else ""
        raise InputError(f"{link.place}: {book.name} has no cell or name {where}{link.target}; a cell needs its sheet")
    merged = next((block for block in book.merged(area.sheet) if block.holds(area.corner)), None)
    if merged and merged.corner != area.corner:
        raise InputError(
            f"{link.place}: {area.corner} is a hidden part of the merged cells {merged.cells}; use {merged.corner.cell}"
        )
    if area.shape != (1, 1) and area != merged:
        raise InputError(f"{link.place}: {link.target} is more than one cell")
    return area.corner
