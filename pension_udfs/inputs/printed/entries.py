"""Each line as a label and its amounts, without the text that runs beside the table."""

import re
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from pension_udfs.cells.values import quoted
from pension_udfs.inputs.buffers import is_risk
from pension_udfs.inputs.printed.labels import has_code, is_code, meaning_of
from pension_udfs.inputs.printed.lines import Line, Piece, is_filler, is_year, phrases

_OUTDENT = 8  # how far left of the risks a total's label may start
_WORDS_IN_SENTENCE = 3
_NEIGHBOURS = 12  # lines above and below that show where the labels start


@dataclass(eq=False)
class Entry:
    line: Line
    label: str
    amounts: list[Piece]
    role: str | None
    start: int = 0  # of the label, on its line
    doubts: list[str] = field(default_factory=list)  # what only the printed total can bear out
    more_rows: list[int] = field(default_factory=list)  # further lines that it was put together from
    stacked: bool = False  # its amounts stood under each other

    @property
    def number(self) -> int:
        return self.line.number

    @property
    def rows(self) -> list[int]:
        return [self.number, *self.more_rows]

    @property
    def is_buffer(self) -> bool:
        return is_risk(self.role) and bool(self.amounts) and not self.is_years

    @property
    def is_years(self) -> bool:
        """A header. A buffer or a total can look like a year, but hardly like years that follow each other."""
        if not self.amounts or not all(map(is_year, self.amounts)) or has_code(self.label):
            return False
        years = [int(piece.text) for piece in self.amounts]
        if not (is_risk(self.role) or self.role in ("total", "subtotal", "diversification")):
            return True
        if len(years) == 1:
            return len(self.label.split()) > 4  # a title that ends in its year
        return max(years) - min(years) < len(years)


class _Group(NamedTuple):
    words: list[Piece]
    amounts: list[Piece]


class _Extent(NamedTuple):
    """From the start of a risk's label to the end of its amounts."""

    start: int
    end: int


def entries_of(lines: Sequence[Line]) -> list[Entry]:
    groups = [_groups(line) for line in lines]
    votes = [_extents(found) for found in groups]
    if not any(votes):
        groups = [_label_first(line) for line in lines]
    elif _has_labels_in_the_middle(groups):
        groups = [_both_sides_as_one(found) for found in groups]
    entries = []
    for index, line in enumerate(lines):
        table = _table_extent(votes[max(index - _NEIGHBOURS, 0) : index + _NEIGHBOURS])
        pieces = _without_sentence_on_the_left(line, table.start)
        is_cut = len(pieces) < len(line.pieces)
        entries.append(_entry(line, _groups(line._replace(pieces=pieces)) if is_cut else groups[index], table))
    return entries


def _without_sentence_on_the_left(line: Line, edge: int) -> Sequence[Piece]:
    """Running text that ends in a number would otherwise pass for a label with its amount."""
    end = next((index for index, piece in enumerate(line.pieces) if index and piece.apart), 0)
    if line.in_cells or line.tabbed or not end:
        return line.pieces
    sentence, rest = line.pieces[:end], line.pieces[end:]
    is_sentence = sum(not piece.is_amount for piece in sentence) >= _WORDS_IN_SENTENCE and sentence[-1].is_amount
    is_beside = sentence[0].start < edge - _OUTDENT and sentence[-1].end < edge <= rest[0].start + 2
    return rest if is_sentence and is_beside else line.pieces


def _groups(line: Line) -> list[_Group]:
    """Words and the amounts after them. A line has more than one group if other text or a table stands beside it."""
    groups = [_Group([], [])]
    runs = [list(run) for _, run in groupby(line.pieces, lambda piece: piece.is_amount or is_filler(piece))]
    for run, following in zip(runs, [*runs[1:], []], strict=False):
        in_label = _footnote_length(run)
        amounts = [piece for piece in run[in_label:] if piece.is_amount]
        ends_apart = not following or following[0].apart
        if amounts and (ends_apart or len(amounts) > 1):
            groups[-1].words.extend(run[:in_label])
            groups[-1].amounts.extend(amounts)
            groups.append(_Group([], []))
        else:
            groups[-1].words.extend(run)
    return [group for group in groups if group.words or group.amounts]


def _footnote_length(run: Sequence[Piece]) -> int:
    """A digit that hangs on to a label, well away from the amounts, is part of that label."""
    hangs_on = len(run) > 1 and not run[0].apart and bool(re.fullmatch("[1-9]", run[0].text))
    return 1 if hangs_on and run[1].start - run[0].end > 4 else 0


def _label_first(line: Line) -> list[_Group]:
    """For a table whose labels follow the amounts."""
    groups = _groups(line)
    if len(groups) == 2 and not groups[0].words and not groups[1].amounts:
        return [_Group(groups[1].words, groups[0].amounts)]
    return groups


def _is_flanked(groups: Sequence[_Group]) -> bool:
    return len(groups) == 2 and not groups[0].words and len(groups[0].amounts) == len(groups[1].amounts)


def _both_sides_as_one(groups: list[_Group]) -> list[_Group]:
    if not _is_flanked(groups):
        return groups
    left, right = groups
    return [_Group(right.words, left.amounts + right.amounts)]


def _has_labels_in_the_middle(lines: Sequence[Sequence[_Group]]) -> bool:
    """One year on each side of every risk and of the total. Numbers of rows or notes are shorter, and have no total."""
    risks = [groups for groups in lines if _extents(groups)]
    flanked = [groups for groups in lines if _is_flanked(groups)]
    totals = [groups for groups in flanked if meaning_of(_text(groups[1].words)).role == "total"]
    return all(map(_is_flanked, risks)) and any(len(_text(groups[0].amounts)) > 2 for groups in totals)


def _extents(groups: Sequence[_Group]) -> list[_Extent]:
    """Where a risk stands on this line. A label with both a number and a name counts twice."""
    extents = []
    for group in groups:
        if not group.amounts:
            continue
        for phrase in phrases(group.words):
            if is_risk(meaning_of(phrase.text).role):
                votes = 2 if has_code(phrase.text) and not is_code(phrase.text) else 1
                extents += [_Extent(phrase.start, group.amounts[-1].end)] * votes
    return extents


def _table_extent(votes: Sequence[list[_Extent]]) -> _Extent:
    """Where most of the risks near a line stand."""
    extents = [extent for line in votes for extent in line]
    if not extents:
        return _Extent(0, sys.maxsize)
    starts = Counter(extent.start for extent in extents)
    votes_nearby = {start: sum(starts[start + shift] for shift in range(-2, 3)) for start in sorted(starts)}
    edge = max(votes_nearby, key=votes_nearby.__getitem__)
    return _Extent(edge, max(extent.end for extent in extents if abs(extent.start - edge) <= 2))


def _entry(line: Line, groups: Sequence[_Group], table: _Extent) -> Entry:
    inside = [group for group in groups if (group.words + group.amounts)[-1].end > table.start - _OUTDENT]
    inside = inside or [group for group in groups if group.amounts and has_code(_text(group.words))]
    if not inside:
        return Entry(line, "", [], "prose")
    left_of_label: list[Piece] = []  # as a rule, the row's number
    if len(inside) > 1 and not inside[0].words and inside[0].amounts[0].start < table.start + _OUTDENT:
        left_of_label = inside.pop(0).amounts
    own, *beside = inside
    parts = _without_side_text(own, table.start)
    if parts and parts[0].start > table.end:
        return Entry(line, "", [], "prose")
    label = _label(parts)
    role, doubt = meaning_of(label)
    entry = Entry(line, label, list(own.amounts), role, start=parts[0].start if parts else 0)
    if doubt:
        entry.doubts.append(doubt)
    if len(_text(left_of_label)) > 2:
        entry.doubts.append("has amounts on both sides of its label, and those on the left are not read")
    for group in beside:
        _add_beside(entry, group, table)
    return entry


def _add_beside(entry: Entry, group: _Group, table: _Extent) -> None:
    """A table may repeat its labels for a second year, or have a word among its amounts."""
    words = _text(group.words)
    role = meaning_of(words).role
    is_stray_word = role is None and len(group.words) == 1 and group.words[0].end < table.end
    if entry.line.in_cells or is_stray_word or (role and role == entry.role):
        entry.amounts += group.amounts
    if group.amounts and is_risk(role) and role != entry.role:
        entry.doubts.append(f"has amounts for {quoted(words)} beside those for {quoted(entry.label)}")


def _without_side_text(group: _Group, edge: int) -> list[Piece]:
    found = phrases(group.words)
    kept = [phrase for phrase in found if phrase.start >= edge - _OUTDENT or phrase.end > edge]
    if not kept and group.amounts:
        return [phrase for phrase in found[-1:] if meaning_of(phrase.text).role not in (None, "prose")]
    runs_into_label = kept and kept[0].start < edge - _OUTDENT and group.amounts and group.amounts[0].apart
    if runs_into_label and any(abs(word.start - edge) <= 1 for word in group.words):
        return phrases([word for word in group.words if word.start >= edge - 1])
    return kept


def _label(parts: Sequence[Piece]) -> str:
    """All of the words, unless a description after the name of a risk would hide that name."""
    whole = _text(parts)
    name = _name(parts)
    name_role = meaning_of(name).role
    role, doubt = meaning_of(whole)
    if is_risk(name_role):
        says_the_same = role == name_role and not doubt
        return whole if role == "part" or says_the_same else name
    return name if name_role and role in (None, "prose") else whole


def _name(parts: Sequence[Piece]) -> str:
    """The first phrase. After a code such as S2 also the second, unless that is a sentence."""
    if len(parts) > 1 and is_code(parts[0].text) and meaning_of(_text(parts[:2])).role != "prose":
        return _text(parts[:2])
    return _text(parts[:1])


def _text(pieces: Sequence[Piece]) -> str:
    return " ".join(piece.text for piece in pieces)
