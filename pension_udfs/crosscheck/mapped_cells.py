"""A mapping is kept for the next quarter, by when the form may have another column or one more row."""

import datetime
from collections.abc import Iterator
from pathlib import Path

from pension_udfs.cells.values import quoted
from pension_udfs.crosscheck.mapping import locate, read_mapping
from pension_udfs.crosscheck.proposal.grid import read_grids
from pension_udfs.crosscheck.proposal.headings import is_other_period
from pension_udfs.crosscheck.proposal.labels import TOTAL
from pension_udfs.crosscheck.proposal.spots import Page, Spot
from pension_udfs.errors import InputError
from pension_udfs.files.opening import read_table
from pension_udfs.ooxml.book import Book
from pension_udfs.standard.keys import BASES


def doubts(theirs: Path, mapping: Path | str, to_fill: bool, date: datetime.date | None) -> list[str]:
    """The mapped cells whose own labels name another figure or date. Cells without a known label pass."""
    try:
        book = Book.open(theirs)
        keys = {locate(book, link): link.key.lower() for link in read_mapping(read_table(str(mapping)))}
    except InputError:  # the command refuses it in its own words, or asks what is open
        return []
    spots = [spot for grid in read_grids(str(theirs), None) for spot in Page(grid).spots(to_fill, date)]
    mapped = {spot.at: spot for spot in spots if spot.at in keys}
    return [doubt for at, spot in mapped.items() for doubt in _doubts_about(spot, keys[at], date)]


def _doubts_about(spot: Spot, key: str, date: datetime.date | None) -> Iterator[str]:
    if _figure(key) != _figure(spot.figure):
        yield f"{spot.at} is mapped to {key}, but its label is {quoted(spot.label)}."
    elif date and key != "date" and is_other_period(spot.heading, date):
        yield f"{spot.at} stands under {quoted(spot.heading)}, but the valuation date is {date:%d-%m-%Y}."


def _figure(key: str) -> str:
    """Without its basis or its part, which a label need not name."""
    first, _, rest = key.partition(".")
    without_basis = rest if rest and first in BASES else first
    figure = without_basis.partition(".")[0]
    return "total" if figure in ("vev", TOTAL) else figure
