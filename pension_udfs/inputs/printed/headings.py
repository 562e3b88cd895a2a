"""The name of each column. A column stays without a name unless the header leaves no doubt."""

import re
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

from pension_udfs.inputs.printed.entries import Entry
from pension_udfs.inputs.printed.grid import Grid, Span
from pension_udfs.inputs.printed.labels import MIX
from pension_udfs.inputs.printed.lines import MONTH, YEAR, Piece, phrases

NOT_BUFFERS = (
    r"noot|notes?|toelichting|ref|nr|no|pagina|page|paragraaf|mutatie|verschil|change|difference|delta|schok|shock"
)
_DAY = rf"(?:\d\d?[- ]{MONTH}|{MONTH} \d\d?,?)"
_PERIOD = (
    rf"(?:(?:ultimo|primo|eind|einde|per|year-end|end|q[1-4]) )?"
    rf"(?:\d\d?[-/.]\d\d?[-/.](?:\d\d)?\d\d|{YEAR}-\d\d-\d\d|{_DAY}[- ]{YEAR}|{YEAR})"
)
_MONEY = r"(?:\u20ac|euro(?:.s)?|eur)"
_SCALE = r"(?:1[., ]000(?:[.,]000)?|'?000|mln\.?|mld\.?|miljoen(?:en)?|duizend(?:en)?|millions?|thousands?)"
_KINDS = {
    "period": rf"(?:{_PERIOD})(?:\*+|[\u00b9\u00b2\u00b3])?|{NOT_BUFFERS}",
    "day": _DAY,
    "mix": rf"(?:{MIX})(?: (?:\w*mix|portefeuille|portfolio|beleid|vev))?",
    "unit": r"\(?(?:in |als |as )?(?:%|procent(?:en)?|percentage)(?: (?:van |of )?(?:de )?(?:tv|vpv|voorziening))?\)?"
    rf"|\(?(?:bedrag(?:en)? |amounts? )?(?:in |x ?)?(?:{_MONEY} ?(?:x ?)?{_SCALE}|{_SCALE}(?: {_MONEY})?|{_MONEY})\)?"
    r"|bedrag|amount",
}
_TERM = re.compile("|".join(rf"(?<!\S)(?P<{kind}>{pattern})(?!\S)" for kind, pattern in _KINDS.items()), re.IGNORECASE)
_RUNNING_HEAD = re.compile(r"jaarverslag|jaarrekening|jaarrapport|annual report|\|", re.IGNORECASE)
_MOST_LINES = 24
_REACH = 12  # characters by which a heading may stand outside the outermost columns

Names = list[str]


class Shape(NamedTuple):
    """What a column's own amounts say about it."""

    percent: bool
    small: bool  # beside the other columns
    too_large_for_percent: bool


class _Term(NamedTuple):
    kind: str
    text: str


class Headings(NamedTuple):
    names: Names
    rows: list[int]


def headings_of(above: Sequence[Entry], grid: Grid, shapes: Sequence[Shape]) -> Headings:
    """Works upwards, since the lower line shows how many columns a heading above it spans."""
    lines = _header_lines(above, bool(grid.spans))
    names, rows = [""] * grid.width, []
    for position, entries in enumerate(lines):
        found = _Reader(grid, shapes, names, _kinds_in(lines[:position] + lines[position + 1 :])).read(entries)
        repeats_year = any(re.search(YEAR, a) and re.search(YEAR, b) for a, b in zip(found, names, strict=True))
        if any(found) and not repeats_year and all(map(_agrees, found, shapes)):
            names = [f"{upper} {lower}".strip() for upper, lower in zip(found, names, strict=True)]
            rows += [row for entry in entries for row in entry.rows]
    return Headings(names, rows)


def _agrees(name: str, shape: Shape) -> bool:
    if "%" in name:
        return not shape.too_large_for_percent
    return not (shape.percent and re.search(rf"(?<!\w){_MONEY}(?!\w)", name, re.IGNORECASE))


def _text(entry: Entry) -> str:
    return " ".join([entry.line.text, *(piece.text for piece in entry.amounts if entry.stacked)])


def _is_only_terms(text: str) -> bool:
    return not _TERM.sub("", text).strip()


def _kinds_in(lines: Sequence[list[Entry]]) -> set[str]:
    return {term.kind for entries in lines for term in _last_terms(" ".join(map(_text, entries)))}


def _header_lines(above: Sequence[Entry], by_place: bool) -> list[list[Entry]]:
    """From the first risk upwards. Without places to go by, lines of nothing but headings count as one line."""
    lines: list[list[Entry]] = []
    seen_heading, other_lines = False, 0
    for entry in reversed(above[-_MOST_LINES:]):
        text = _text(entry)
        if _RUNNING_HEAD.search(entry.label if by_place else text) or (entry.role == "prose" and not entry.label):
            continue
        has_figures = bool(entry.amounts) and bool(re.search(r"\d", _TERM.sub("", " ".join(_figures(entry)))))
        if (entry.role == "prose" and not by_place) or other_lines > 5:
            break
        if has_figures and (seen_heading or entry.role not in ("provisions", "other", "total")):
            break
        other_lines += not _is_only_terms(text)
        if has_figures:
            continue
        seen_heading |= bool(_last_terms(text))
        if lines and not by_place and _is_only_terms(text) and _is_one_term(lines[-1][0]) and _is_one_term(entry):
            lines[-1].insert(0, entry)
        else:
            lines.append([entry])
    return lines


def _figures(entry: Entry) -> list[str]:
    return [piece.text for piece in entry.amounts]


def _is_one_term(entry: Entry) -> bool:
    kinds = [term.kind for term in _last_terms(_text(entry))]
    return _is_only_terms(_text(entry)) and len(kinds) == len(set(kinds))


def _last_terms(text: str) -> list[_Term]:
    """The known headings that end a line."""
    terms: list[_Term] = []
    end = len(text)
    for match in reversed(list(_TERM.finditer(text))):
        if text[match.end() : end].strip():
            break
        terms.insert(0, _Term(str(match.lastgroup), match[0]))
        end = match.start()
    return terms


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
        if self.grid.spans and not line.tabbed:
            cells = _cells(line.pieces, line.in_cells)
            over = [cell for cell in cells if self._is_over_columns(cell)]
            if over and not self._has_slipped(cells, over):
                return self._by_place(over)
        if entries[0].role == "prose":
            return [""] * self.grid.width
        return self._by_order(_last_terms(" ".join(map(_text, entries))))

    def _is_over_columns(self, cell: Piece) -> bool:
        first, last = self.grid.spans[0], self.grid.spans[-1]
        too_long = len(cell.text) > 45 or len(re.findall(YEAR, cell.text)) > 1
        starts_inside = cell.start > max(first.start - 2 * _REACH, 0) or first.start == 0
        return starts_inside and cell.end > first.start - _REACH and cell.start < last.end + 3 and not too_long

    def _has_slipped(self, cells: Sequence[Piece], over: Sequence[Piece]) -> bool:
        """A copy often loses the space or tab before its first heading, so that all of them move left."""
        before = [cell for cell in cells if cell.start < over[0].start]
        if not before or len(over) >= self.grid.width:
            return False
        kinds = [{term.kind for term in _last_terms(cell.text)} for cell in (before[-1], over[0])]
        if _is_only_terms(before[-1].text) and kinds[0] & kinds[1]:
            return True
        return len(cells) == self.grid.width and self.grid.spans[-1].distance(over[-1]) > 0 and not kinds[1]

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
        groups = [Span(spans[i].start, spans[i + size - 1].end) for i in range(0, len(spans), size)]
        middles = [(cell.start + cell.end) / 2 for cell in cells]
        return all(
            middles[i] < right.start and middles[i + 1] >= left.end for i, (left, right) in enumerate(pairwise(groups))
        )

    def _may_span(self, texts: Sequence[str], size: int) -> bool:
        """Only where the groups of columns repeat themselves, in the line below or in their amounts."""
        kinds = {term.kind for text in texts for term in _last_terms(text)}
        by_shape = _repeats([(shape.percent, shape.small) for shape in self.shapes], size) and "unit" not in kinds
        by_name = _repeats(self.below, size)
        if len(texts) > 1:
            return by_name or (by_shape and (not any(self.below) or len(set(self.below)) > 1))
        is_new = bool(kinds) and not kinds & self.kinds_elsewhere and "unit" not in kinds
        is_plain_below = len(set(self.below)) == size and all(name and _is_only_terms(name) for name in self.below)
        return (
            is_new and not re.fullmatch(NOT_BUFFERS, texts[0].lower()) and (is_plain_below or (by_shape and size == 2))
        )

    def _by_order(self, terms: Sequence[_Term]) -> Names:
        """Each kind of heading on its own: as many as there are columns, or groups of columns."""
        width = self.grid.width
        if len(terms) == width and all(t.kind == ("unit" if i % 2 else "period") for i, t in enumerate(terms)):
            alternates = width > 1 and width % 2 == 0 and all("%" in term.text for term in terms[1::2])
            if alternates:
                return [
                    name
                    for a, b in zip(terms[::2], terms[1::2], strict=True)
                    for name in (a.text, f"{a.text} {b.text}")
                ]
        lines: list[Names] = []
        below = self.below
        kinds = list(dict.fromkeys(term.kind for term in terms))
        by_kind = {kind: [term.text for term in terms if term.kind == kind] for kind in kinds}
        found: dict[str, Names] = {}
        for kind in sorted(kinds, key=lambda kind: -len(by_kind[kind])):
            texts = by_kind[kind]
            size, uneven = divmod(width, len(texts))
            if not uneven and (size == 1 or self._replace(below=below)._may_span(texts, size)):
                found[kind] = [text for text in texts for _ in range(size)]
                below = [f"{upper} {lower}".strip() for upper, lower in zip(found[kind], below, strict=True)]
        lines = [found[kind] for kind in kinds if kind in found]
        return [" ".join(line[column] for line in lines) for column in range(width)]


def _cells(pieces: Sequence[Piece], in_cells: bool) -> list[Piece]:
    """The headings on a line. Dates that stand only one space apart are still two headings."""
    if in_cells:
        return list(pieces)
    cells = []
    for phrase in phrases(pieces):
        terms = list(_TERM.finditer(phrase.text))
        if len(terms) > 1 and _is_only_terms(phrase.text) and len({term.lastgroup for term in terms}) == 1:
            cells += [Piece(t[0], phrase.start + t.start(), phrase.start + t.end(), False, True) for t in terms]
        else:
            cells.append(phrase)
    return cells
