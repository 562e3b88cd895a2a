"""A line of text or a row of cells as pieces: words and amounts, each with its place on the line."""

import datetime
import re
from collections.abc import Sequence
from typing import NamedTuple

from pension_udfs.cells.numbers import is_dash, spell_out
from pension_udfs.cells.values import error_text, is_blank, plain, text_of

# Cells are laid out this far apart, so that one geometry serves both text and cells.
CELL_WIDTH = 100
MONTH = r"(?:jan|feb|maa|mar|mrt|apr|mei|may|jun|jul|aug|sep|okt|oct|nov|dec)[a-z]{0,6}\.?"
YEAR = r"(?:19|20)\d\d"
SUPERSCRIPTS = "\u00b9\u00b2\u00b3\u2070\u2074-\u2079\u207d\u207e"
_NOTHING = ("nvt", "n v t", "nihil", "nil")
_NOT_GIVEN = ("pm", "p m", "n b", "nb", "n a")
_MARKER = rf"(?:[*\u2020\u2021{SUPERSCRIPTS}]+\)?|\(\*+\)|\([a-zA-Z](?: ?[-+=/] ?[a-zA-Z])*\)|\[\w{{1,2}}\])"
_ENDS_IN_MARKER = re.compile(rf"(?<=[\d%)]) ?{_MARKER}$")
_POINTS = re.compile(r"(?<=%)-?(?:punt(?:en)?|points?|pt)(?=\)?$)")
_BETWEEN_AMOUNTS = re.compile(rf"{_MARKER}|\w\)|[a-hA-H]|[\u20ac+=|]|EUR|mln\.?|-/-|\+/\+|[._\u2026]{{2,}}")
_WORD = re.compile(
    rf"(?i:\b(?:\d\d? {MONTH}|{MONTH} \d\d?,)(?: {YEAR})?(?!\S))"  # a date
    r"|(?i:x ?(?:\u20ac ?|EUR |euro )?1[., ]000\S*)"  # a unit, such as x 1.000
    r"|\bS (?:10|[1-9])(?=(?: ?[-\u2013\u2014:.])? +[^\W\d]|  )"  # a code with a space, such as S 1
    rf"|{_MARKER}(?!\S)"  # a footnote's marker
    r"|(?:-/- ?|\( )?(?:\u20ac ?)?[-\u2212(]?\d[^ ]*(?: %\)?(?!\S))?(?: \)(?!\S))?"  # an amount, with its signs
    r"|[^ ]+"
)
_SPACED_THOUSANDS = re.compile(r"[-\u2212\u2013(\u20ac ]*[1-9]\d{0,2}( \d{3})+([.,]\d+)?\)?")


class Piece(NamedTuple):
    cell: object
    start: int
    end: int
    is_amount: bool
    apart: bool  # more than one space stands before it

    @property
    def text(self) -> str:
        return text_of(self.cell).removesuffix(" 00:00:00")

    def joined(self, following: "Piece") -> "Piece":
        return self._replace(cell=f"{self.text} {following.text}", end=following.end)


class Line(NamedTuple):
    number: int
    pieces: Sequence[Piece]
    in_cells: bool = False
    tabbed: bool = False  # a tab has no known width, so it makes the places on a line of text unsure

    @property
    def text(self) -> str:
        return " ".join(piece.text for piece in self.pieces)


def means_nothing(cell: object) -> bool:
    return is_dash(cell) or (isinstance(cell, str) and plain(cell) in _NOTHING)


def is_not_given(cell: object) -> bool:
    return isinstance(cell, str) and plain(cell) in _NOT_GIVEN and not error_text(cell)


def is_year(piece: Piece) -> bool:
    return bool(re.fullmatch(YEAR, piece.text))


def is_filler(piece: Piece) -> bool:
    """A footnote marker, a currency sign or a leader: what may stand between amounts."""
    return not piece.is_amount and bool(_BETWEEN_AMOUNTS.fullmatch(piece.text))


def is_zero(piece: Piece) -> bool:
    written = spell_out(piece.text)
    return means_nothing(piece.cell) or (written is not None and not written.value)


def _piece(cell: object, start: int, end: int, apart: bool) -> Piece:
    if not isinstance(cell, str):
        return Piece(cell, start, end, not isinstance(cell, datetime.date | datetime.time), apart)
    if error_text(cell) or means_nothing(cell) or is_not_given(cell):
        return Piece(cell, start, end, True, apart)
    bare = _POINTS.sub("", _ENDS_IN_MARKER.sub("", cell.strip()))
    if is_dash(bare.removesuffix("%")):
        return Piece("-", start, end, True, apart)
    # A number that ends in a full stop or a comma belongs to a sentence, or numbers a list.
    is_amount = bool(spell_out(bare)) and not bare.endswith((".", ","))
    return Piece(bare if is_amount else cell, start, end, is_amount, apart)


def cell_line(number: int, row: Sequence[object]) -> Line:
    pieces = [
        _piece(cell, index * CELL_WIDTH, index * CELL_WIDTH + 1, True)
        for index, cell in enumerate(row)
        if not is_blank(cell)
    ]
    return Line(number, pieces, in_cells=True)


def text_line(number: int, text: str) -> Line:
    spaced = _plain_spaces(text)
    pieces: list[Piece] = []
    for word in _WORD.finditer(spaced):
        apart = not pieces or word.start() - pieces[-1].end > 1
        pieces.append(_piece(word[0], word.start(), word.end(), apart))
    return Line(number, pieces, tabbed="\t" in text.rstrip())


def _plain_spaces(text: str) -> str:
    """Leaders and odd spaces as spaces. Among plain spaces, a hard one inside a number groups its thousands."""
    text = re.sub("[\xad\u200b\ufeff\f]", "", text.replace("\t", " \t")).expandtabs()
    text = re.sub(r"(?:\. ?){4,}|\u2026{2,}|_{3,}", lambda leader: " " * len(leader[0]), text)
    if " " in text:
        text = re.sub(r"(?<=\d)[\xa0\u202f\u2009](?=\d{3}(?!\d))", "'", text)
    return re.sub(r"[\s\x00-\x1f]", " ", text)


def with_spaced_thousands(pieces: Sequence[Piece]) -> list[Piece]:
    """The same pieces if a single space groups thousands, as in 31 250."""
    grouped: list[Piece] = []
    for piece in pieces:
        follows = grouped and grouped[-1].is_amount and piece.is_amount and not piece.apart
        if follows and _SPACED_THOUSANDS.fullmatch(grouped[-1].joined(piece).text):
            grouped[-1] = grouped[-1].joined(piece)
        else:
            grouped.append(piece)
    return grouped


def phrases(pieces: Sequence[Piece]) -> list[Piece]:
    """Pieces that stand one space apart, joined."""
    joined: list[Piece] = []
    for piece in pieces:
        if joined and not piece.apart:
            joined[-1] = joined[-1].joined(piece)._replace(is_amount=False)
        else:
            joined.append(piece)
    return joined
