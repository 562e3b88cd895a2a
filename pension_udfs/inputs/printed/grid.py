"""The columns of a table, and the column that each amount belongs to."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import combinations
from statistics import median_low
from typing import NamedTuple

from pension_udfs.inputs.printed.entries import Entry
from pension_udfs.inputs.printed.lines import CELL_WIDTH, Piece, is_filler, is_zero

Cells = list[Piece | None]
Suits = Callable[[Piece, int], bool]
_JITTER = 3  # characters by which text from a PDF strays from its column
MOST_WAYS = 2000


class Span(NamedTuple):
    start: int
    end: int

    def distance(self, piece: "Piece | Span") -> int:
        return max(self.start - piece.end + 1, piece.start - self.end + 1, 0)


class Placed(NamedTuple):
    cells: Cells
    doubt: str = ""


class Grid(NamedTuple):
    width: int
    spans: Sequence[Span] = ()  # empty if the amounts do not stand under each other
    in_cells: bool = False
    doubt: str = ""
    labels_start: int = 0

    def name(self, column: int) -> str:
        """By its number in the file, where the labels are column 1."""
        number = self.spans[column].start // CELL_WIDTH + 1 if self.in_cells else column + 2
        return f"column {number}"

    def column_of(self, piece: Piece | Span) -> int | None:
        """The one column that a piece stands in, or clearly nearest to."""
        by_distance = [(span.distance(piece), column) for column, span in enumerate(self.spans)]
        by_distance.append((CELL_WIDTH, -1))  # so that a lone column has a runner-up too
        (distance, nearest), (runner_up_distance, _) = sorted(by_distance)[:2]
        return nearest if distance <= _JITTER and 2 * distance < runner_up_distance else None

    def place(self, entry: Entry, suits: Suits) -> Placed | None:
        """By cell, by order, by place on the line, or else by kind. None if that leaves more than one way."""
        amounts = entry.amounts
        if self.in_cells:
            return self._by_cell(entry)
        if len(amounts) == self.width:
            doubt = "its amounts do not stand under those of the other rows" if self._is_shifted(entry) else ""
            return Placed(list(amounts), doubt)
        if placed := self._by_place(entry):
            return placed
        if all(map(is_zero, amounts)):
            short = len(amounts) < self.width
            return Placed([amounts[0]] * self.width, f"has fewer than {self.width} amounts" if short else "")
        if entry.is_buffer and len(amounts) > self.width:
            return self._without_footnote(entry)
        return self._by_kind(amounts, suits) or self._without_footnote(entry)

    def _is_shifted(self, entry: Entry) -> bool:
        """Whether an amount of a full row stands in another column than its order says."""
        if not self.spans or entry.line.tabbed:
            return False
        return any(self.column_of(piece) not in (column, None) for column, piece in enumerate(entry.amounts))

    def _by_cell(self, entry: Entry) -> Placed:
        """Accounts put a total in a column of its own, to the right of the amounts that it adds up."""
        found = {piece.start: piece for piece in entry.line.pieces if not is_filler(piece)}
        starts = [span.start for span in self.spans]
        if not found.keys() & starts and len(entry.amounts) == self.width:
            limits = zip(starts, entry.amounts, [*starts[1:], math.inf], strict=True)
            if all(left < piece.start < right for left, piece, right in limits):
                return Placed(list(entry.amounts))
        return Placed([found.get(start) for start in starts])

    def ways(self, amounts: Sequence[Piece]) -> list[Cells]:
        """Every way to keep the amounts in order, with cells left empty or amounts left out. Empty if too many."""
        few, many = sorted((len(amounts), self.width))
        if math.comb(many, few) > MOST_WAYS:
            return []
        choices = list(combinations(range(many), few))
        if few < len(amounts):
            return [[amounts[i] for i in chosen] for chosen in choices]
        spreads = [dict(zip(chosen, amounts, strict=True)) for chosen in choices]
        return [[spread.get(column) for column in range(many)] for spread in spreads]

    def _by_place(self, entry: Entry) -> Placed | None:
        if not self.spans or entry.stacked or entry.line.tabbed:
            return None
        columns = [self.column_of(piece) for piece in entry.amounts]
        found = {column: piece for column, piece in zip(columns, entry.amounts, strict=True) if column is not None}
        stray = columns.count(None)
        share_a_column = len(found) + stray < len(columns)
        if share_a_column or (stray and len(found) < self.width):
            return None
        doubt = "has an amount outside the columns" if stray and entry.is_buffer else ""
        return Placed([found.get(column) for column in range(self.width)], doubt)

    def _by_kind(self, amounts: Sequence[Piece], suits: Suits) -> Placed | None:
        def all_suit(cells: Cells) -> bool:
            return all(piece is None or suits(piece, column) for column, piece in enumerate(cells))

        ways = list(filter(all_suit, self.ways(amounts)))
        return Placed(ways[0], self.miscount(amounts)) if len(ways) == 1 else None

    def _without_footnote(self, entry: Entry) -> Placed | None:
        """One number too many: a footnote's after the label, or a page's under the last amount."""
        amounts = entry.amounts
        if len(amounts) != self.width + 1:
            return None
        leads = not entry.stacked and bool(re.fullmatch(r"\(?[1-9]\d?\)?|[1-9]\d*([.,]\d)? ?%", amounts[0].text))
        trails = bool(re.fullmatch(r"[1-9]\d?\d?" if entry.stacked else r"\(?[1-9]\)?", amounts[-1].text))
        if leads == trails:
            return None
        return Placed(list(amounts[1:] if leads else amounts[:-1]), self.miscount(amounts))

    def miscount(self, amounts: Sequence[Piece]) -> str:
        noun = "amount" if len(amounts) == 1 else "amounts"
        return f"has {len(amounts)} {noun}, where the table has {self.width} columns"


def grid_of(risks: Sequence[Entry]) -> Grid:
    if risks[0].line.in_cells:
        return _cell_grid(risks)
    counts = Counter(len(entry.amounts) for entry in risks if not all(map(is_zero, entry.amounts)))
    counts = counts or Counter(len(entry.amounts) for entry in risks)
    fullest = max((count for count, rows in counts.items() if rows > 1), default=max(counts))
    if spans := _spans([entry for entry in risks if len(entry.amounts) == fullest]):
        return Grid(fullest, spans, labels_start=median_low(entry.start for entry in risks))
    commonest = max(counts, key=lambda count: (counts[count], count))
    return Grid(commonest)


def _cell_grid(risks: Sequence[Entry]) -> Grid:
    starts = sorted({piece.start for entry in risks for piece in entry.amounts})
    counts = {len(entry.amounts) for entry in risks}
    if len(counts) == 1 and len(starts) > min(counts) and len(risks) > 2:
        # Tabs that only line the amounts up: a long label has fewer after it than a short one.
        return Grid(min(counts), doubt="the amounts do not stand in the same columns in every row")
    return Grid(len(starts), [Span(start, start + 1) for start in starts], in_cells=True)


def _spans(rows: Sequence[Entry]) -> list[Span]:
    """Where the columns stand, if most of these full rows agree on it."""
    most_stand_apart = sum(entry.amounts[0].apart for entry in rows) > len(rows) / 2
    if any(entry.stacked for entry in rows) or not most_stand_apart or _follow_their_labels(rows):
        return []
    columns = list(zip(*(entry.amounts for entry in rows), strict=True))
    rough = Grid(len(columns), [_usual_span(column) for column in columns])
    in_order = list(range(rough.width))
    agreeing = [entry.amounts for entry in rows if list(map(rough.column_of, entry.amounts)) == in_order]
    if len(agreeing) <= len(rows) / 2:
        return []
    return [_whole_span(column) for column in zip(*agreeing, strict=True)]


def _usual_span(column: Sequence[Piece]) -> Span:
    return Span(median_low(piece.start for piece in column), median_low(piece.end for piece in column))


def _whole_span(column: Sequence[Piece]) -> Span:
    return Span(min(piece.start for piece in column), max(piece.end for piece in column))


def _follow_their_labels(rows: Sequence[Entry]) -> bool:
    """The amounts stand a fixed gap after labels of different lengths, and so not in columns."""
    gaps = {_gap_after_label(entry) for entry in rows}
    starts = {entry.amounts[0].start for entry in rows}
    return len(gaps) == 1 and len(starts) > 1


def _gap_after_label(entry: Entry) -> int:
    start = entry.amounts[0].start
    return start - max((piece.end for piece in entry.line.pieces if piece.start < start), default=0)
