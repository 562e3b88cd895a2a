"""The name of each column. A column stays without a name unless the header leaves no doubt."""

import re
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

from pension_udfs.inputs.printed.entries import Entry
from pension_udfs.inputs.printed.grid import Grid, Span
from pension_udfs.inputs.printed.lines import YEAR, Piece, phrases
from pension_udfs.inputs.printed.terms import MONEY, NOT_BUFFERS, TERM, Term, is_only_terms, last_terms

_RUNNING_HEAD = re.compile(r"jaarverslag|jaarrekening|jaarrapport|annual report|\|", re.IGNORECASE)
_LINKING_WORDS = "van|in|met|tot|dan|en|na|over|voor|to|of|than|and|since|from|for|with"
_MOST_LINES = 24
_WORDS_IN_SUBHEADING = 3
_REACH = 20  # characters by which a heading may stand outside the outermost columns

Names = list[str]


class Shape(NamedTuple):
    """What a column's own amounts say about it."""

    percent: bool
    small: bool  # beside the other columns
    too_large_for_percent: bool


class Headings(NamedTuple):
    names: Names
    rows: list[int]


def headings_of(above: Sequence[Entry], grid: Grid, shapes: Sequence[Shape]) -> Headings:
    """Works upwards, since the lower line shows how many columns a heading above it spans."""
    lines = _header_lines(_without_leading_rows(above, grid.width), bool(grid.spans))
    names, rows = [""] * grid.width, []
    for position, entries in enumerate(lines):
        other_lines = lines[:position] + lines[position + 1 :]
        found = _Reader(grid, shapes, below=names, kinds_elsewhere=_kinds_in(other_lines)).read(entries)
        repeats_year = any(
            re.search(YEAR, upper) and re.search(YEAR, lower) for upper, lower in zip(found, names, strict=True)
        )
        if any(found) and not repeats_year and all(map(_agrees, found, shapes)):
            names = _stacked(found, names)
            rows += [row for entry in entries for row in entry.rows]
    return Headings(names, rows)


def _agrees(name: str, shape: Shape) -> bool:
    if "%" in name:
        return not shape.too_large_for_percent
    return not (shape.percent and re.search(rf"(?<!\w){MONEY}(?!\w)", name, re.IGNORECASE))


def _text(entry: Entry) -> str:
    return " ".join([entry.line.text, *(piece.text for piece in entry.amounts if entry.stacked)])


def _ends_in_header(sentence: str) -> bool:
    return ":" in sentence[:-1] and is_only_terms(sentence.rpartition(":")[2])


def _kinds_ending(text: str) -> set[str]:
    return {term.kind for term in last_terms(text)}


def _kinds_in(lines: Sequence[list[Entry]]) -> set[str]:
    return {kind for entries in lines for kind in _kinds_ending(" ".join(map(_text, entries)))}


def _without_leading_rows(above: Sequence[Entry], width: int) -> Sequence[Entry]:
    """Assets, provisions or the required capital may stand between the header and the risks, with nothing else."""
    rest = list(above)
    if rest and _is_subheading(rest[-1]):
        rest.pop()
    with_rows = len(rest)
    while rest and _may_lead(rest[-1], width):
        rest.pop()
    if len(rest) == with_rows or not rest or not last_terms(_text(rest[-1])):
        return above
    is_unbroken = all(below.number - max(entry.rows) <= 2 for entry, below in pairwise(above[len(rest) - 1 :]))
    return rest if is_unbroken else above


def _is_subheading(entry: Entry) -> bool:
    text = _text(entry)
    is_short = len(text.split()) <= _WORDS_IN_SUBHEADING
    return is_short and text.endswith(":") and entry.role != "prose" and not TERM.search(text)


def _may_lead(entry: Entry, width: int) -> bool:
    is_required = entry.role == "total" and bool(re.search("vereist|required", entry.label, re.IGNORECASE))
    return (is_required or entry.role in ("provisions", "other")) and len(entry.amounts) == width and not entry.is_years


def _header_lines(above: Sequence[Entry], by_place: bool) -> list[list[Entry]]:
    """From the first risk upwards. Without places to go by, lines of nothing but headings count as one line."""
    lines: list[list[Entry]] = []
    seen_heading, other_lines = False, 0
    for entry in reversed(above[-_MOST_LINES:]):
        text = _text(entry)
        if _RUNNING_HEAD.search(entry.label if by_place else text) or (entry.role == "prose" and not entry.label):
            continue
        has_figures = _has_figures(entry)
        is_sentence = entry.role == "prose" and not by_place and not _ends_in_header(text)
        if is_sentence or other_lines > 5:
            break
        may_lead = entry.role == "provisions" or (entry is above[-1] and entry.role in ("other", "total"))
        if has_figures and (seen_heading or not may_lead):
            break
        if not is_only_terms(text):
            other_lines += 1
        if has_figures:
            continue
        seen_heading = seen_heading or bool(last_terms(text))
        if lines and not by_place and _is_one_term(lines[-1][0]) and _is_one_term(entry):
            lines[-1].insert(0, entry)
        else:
            lines.append([entry])
    return lines


def _has_figures(entry: Entry) -> bool:
    """Amounts other than years, dates and units."""
    amounts = " ".join(piece.text for piece in entry.amounts)
    return bool(re.search(r"\d", TERM.sub("", amounts)))


def _is_one_term(entry: Entry) -> bool:
    kinds = [term.kind for term in last_terms(_text(entry))]
    return is_only_terms(_text(entry)) and len(kinds) == len(set(kinds))


def _repeats(values: Sequence[Hashable], size: int) -> bool:
    """Whether every group of `size` columns has the same run of values, and those are not all alike."""
    return len(set(values[:size])) > 1 and all(value == values[i % size] for i, value in enumerate(values))


class _Reader(NamedTuple):
    grid: Grid
    shapes: Sequence[Shape]
    below: Names
    kinds_elsewhere: set[str]

    def read(self, entries: Sequence[Entry]) -> Names:
        line = entries[0].line
        if not self.grid.spans or line.tabbed:
            return self._by_order(self._terms(" ".join(map(_text, entries)), entries[0]))
        cells = _cells(line.pieces, line.in_cells)
        within_reach = [cell.text for cell in cells if cell.start < self.grid.spans[-1].end + _REACH]
        terms = self._terms(" ".join(within_reach), entries[0])
        over = [cell for cell in cells if self._is_over_columns(cell)]
        if entries[0].role == "prose" and not all(is_only_terms(cell.text) for cell in over):
            over = []
        if not over or self._has_slipped(cells, over):
            return self._by_order(terms)
        names = self._by_place(over)
        has_all_periods = sum(term.kind == "period" for term in terms) == self.grid.width
        alternates = len(terms) == self.grid.width and _alternate_with_percent(terms)
        return self._by_order(terms) if alternates or (has_all_periods and not all(names)) else names

    def _terms(self, text: str, entry: Entry) -> list[Term]:
        """The headings that end a line, unless they end a sentence."""
        if entry.role == "prose":
            text = text.rpartition(":")[2] if _ends_in_header(text) else ""
        terms = last_terms(text)
        if len(terms) == 1 and re.search(rf"\b({_LINKING_WORDS}) {re.escape(terms[0].text)}$", text):
            return []
        return self._without_corner(terms)

    def _without_corner(self, terms: list[Term]) -> list[Term]:
        """A unit before the years stands over the labels."""
        units = sum(term.kind == "unit" for term in terms)
        is_corner = len(terms) > 1 and terms[0].kind == "unit" and terms[1].kind != "unit"
        return terms[1:] if is_corner and (units == 1 or units != self.grid.width) else terms

    def _is_over_columns(self, cell: Piece) -> bool:
        first, last = self.grid.spans[0], self.grid.spans[-1]
        too_long = len(cell.text) > 45 or len(re.findall(YEAR, cell.text)) > 1
        is_corner = self.grid.labels_start < first.start and cell.start < self.grid.labels_start + 6
        starts_inside = cell.start > first.start - 1.5 * _REACH and not is_corner
        return starts_inside and cell.end > first.start - _REACH and cell.start < last.end + 3 and not too_long

    def _has_slipped(self, cells: Sequence[Piece], over: Sequence[Piece]) -> bool:
        """A copy often loses the space or tab before its first heading, so that all of them move left."""
        before = [cell for cell in cells if cell.start < over[0].start]
        if not before or len(over) >= self.grid.width:
            return False
        kinds_before, kinds_over = _kinds_ending(before[-1].text), _kinds_ending(over[0].text)
        if is_only_terms(before[-1].text) and kinds_before & kinds_over:
            return True
        misses_last_column = self.grid.spans[-1].distance(over[-1]) > 0
        return len(cells) == self.grid.width and misses_last_column and not kinds_over

    def _by_place(self, cells: Sequence[Piece]) -> Names:
        spans, texts = self.grid.spans, [cell.text for cell in cells]
        size, uneven = divmod(len(spans), len(cells))
        if not uneven and self._each_over_its_group(cells, size) and (size == 1 or self._may_span(texts, size)):
            return [text for text in texts for _ in range(size)]
        names = [""] * len(spans)
        for cell in cells:
            column = self.grid.column_of(cell)
            if column is not None:
                names[column] = f"{names[column]} {cell.text}".strip()
        if self.grid.in_cells and len(cells) > 1 and names[0] and all(self.below):
            return self._carried_right(names)
        return names

    def _carried_right(self, names: Names) -> Names:
        """Merged cells of unequal width. A group ends where the line below starts to repeat itself."""
        carried, group = list(names), [self.below[0]]
        for column in range(1, len(names)):
            if names[column] or self.below[column] in group:
                group = []
            else:
                carried[column] = carried[column - 1]
            group.append(self.below[column])
        return carried

    def _each_over_its_group(self, cells: Sequence[Piece], size: int) -> bool:
        spans = self.grid.spans
        groups = [Span(spans[first].start, spans[first + size - 1].end) for first in range(0, len(spans), size)]
        middles = [(cell.start + cell.end) / 2 for cell in cells]
        for (left, right), (left_middle, right_middle) in zip(pairwise(groups), pairwise(middles), strict=True):
            if left_middle >= right.start or right_middle < left.end:
                return False
        return True

    def _may_span(self, texts: Sequence[str], size: int) -> bool:
        """Only where the groups of columns repeat themselves, in the line below or in their amounts."""
        kinds = {kind for text in texts for kind in _kinds_ending(text)}
        shapes_repeat = _repeats([(shape.percent, shape.small) for shape in self.shapes], size) and "unit" not in kinds
        if len(texts) > 1:
            one_name_below = any(self.below) and len(set(self.below)) == 1
            return _repeats(self.below, size) or (shapes_repeat and not one_name_below)
        # One heading over all the columns must say something that no other line does.
        is_new = bool(kinds) and not kinds & self.kinds_elsewhere and "unit" not in kinds
        if not is_new or re.fullmatch(NOT_BUFFERS, texts[0].lower()):
            return False
        is_plain_below = len(set(self.below)) == size and all(name and is_only_terms(name) for name in self.below)
        return is_plain_below or (shapes_repeat and size == 2)

    def _by_order(self, terms: Sequence[Term]) -> Names:
        """Each kind of heading on its own: as many as there are columns, or groups of columns."""
        width = self.grid.width
        if len(terms) == width and _alternate_with_percent(terms):
            names = []
            for period, percent in zip(terms[::2], terms[1::2], strict=True):
                names += [period.text, f"{period.text} {percent.text}"]
            return names
        by_kind: dict[str, Names] = {}
        for term in terms:
            by_kind.setdefault(term.kind, []).append(term.text)
        found: dict[str, Names] = {}
        reader = self
        for kind, texts in sorted(by_kind.items(), key=lambda item: -len(item[1])):
            size, uneven = divmod(width, len(texts))
            if not uneven and (size == 1 or reader._may_span(texts, size)):
                found[kind] = [text for text in texts for _ in range(size)]
                reader = reader._replace(below=_stacked(found[kind], reader.below))
        return [" ".join(found[kind][column] for kind in by_kind if kind in found) for column in range(width)]


def _alternate_with_percent(terms: Sequence[Term]) -> bool:
    """As in '2024 % 2023 %'."""
    periods, others = terms[::2], terms[1::2]
    if len(periods) != len(others):
        return False
    return all(term.kind == "period" for term in periods) and all("%" in term.text for term in others)


def _stacked(upper: Names, lower: Names) -> Names:
    return [f"{above} {below}".strip() for above, below in zip(upper, lower, strict=True)]


def _cells(pieces: Sequence[Piece], in_cells: bool) -> list[Piece]:
    """The headings on a line. Dates that stand only one space apart are still two headings."""
    pieces = [piece for piece in pieces if not re.fullmatch(r"[-=_:]+", piece.text)]
    if in_cells:
        return list(pieces)
    cells = []
    for phrase in phrases(pieces):
        terms = list(TERM.finditer(phrase.text))
        if len(terms) > 1 and is_only_terms(phrase.text) and len({term.lastgroup for term in terms}) == 1:
            for term in terms:
                start, end = phrase.start + term.start(), phrase.start + term.end()
                cells.append(Piece(term[0], start, end, is_amount=False, apart=True))
        else:
            cells.append(phrase)
    return cells
