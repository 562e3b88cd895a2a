"""Whole lines of a delimited file as bytes, and where each cell of them lies.

A line is split here only where the csv module is certain to split it alike. The others are left to that module.
"""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Words = NDArray[np.uint64]
BLOCK_BYTES = 1 << 21
MARGIN = 64  # bytes before a block's text, so that reading back from a cell's end stays inside the array
_NEWLINE, _RETURN, _QUOTE = b'\n\r"'
_WORD = 8  # bytes in a uint64
# By n: keeps the last n bytes of a word.
_LAST_BYTES = np.frombuffer(b"".join(bytes(_WORD - n) + b"\xff" * n for n in range(_WORD + 1)), np.uint64)
_ALL_BITS = ~np.uint64(0)
_SCATTER = np.uint64(0x9E3779B97F4A7C15)  # Fibonacci hashing
_SLOT_BITS = 14


class TooIrregular(Exception):
    """The file must be read row by row: its rows may not be its lines, or too few of them are alike."""


class Cells(NamedTuple):
    """One column. Cell i is text[starts[i] : ends[i]]."""

    text: Bytes
    starts: Indices
    ends: Indices

    @property
    def lengths(self) -> Indices:
        return self.ends - self.starts

    def only(self, rows: Indices) -> "Cells":
        return Cells(self.text, self.starts[rows], self.ends[rows])

    def spelled(self) -> list[bytes]:
        text = self.text.data
        return [bytes(text[start:end]) for start, end in zip(self.starts.tolist(), self.ends.tolist(), strict=True)]

    def last_bytes(self, count: int) -> Bytes:
        """A row for each place, and a column for each cell. A shorter cell starts with bytes that are not its own."""
        if not count:
            return np.empty((0, len(self.ends)), np.uint8)
        run_at = np.ndarray(len(self.text) - count + 1, f"V{count}", self.text.data, strides=(1,))
        return run_at[self.ends - count].view(np.uint8).reshape(-1, count).T.copy()


def read_line(raw: BinaryIO) -> bytes:
    line = raw.readline(csv.field_size_limit())
    if len(line) == csv.field_size_limit():
        raise TooIrregular
    return line


def block_spans(path: Path, start: int) -> Iterator[tuple[int, int]]:
    size = path.stat().st_size
    with path.open("rb") as raw:
        while start < size:
            raw.seek(start + BLOCK_BYTES)
            read_line(raw)
            end = min(raw.tell(), size)
            yield start, end
            start = end


def read_span(path: Path, start: int, end: int) -> bytearray:
    """After the margin, and ending in a newline."""
    data = bytearray(MARGIN + end - start)
    data[:MARGIN] = b" " * (MARGIN - 1) + b"\n"
    with path.open("rb") as raw:
        raw.seek(start)
        if raw.readinto(memoryview(data)[MARGIN:]) != end - start:
            raise TooIrregular
    if not data.endswith(b"\n"):
        data = data.rstrip(b"\x1a") + b"\n"  # the end-of-file mark of old Windows programs
    return data


def cells_of_line(line: bytes, encoding: str, separator: str) -> list[str]:
    text = line.decode(encoding, errors="replace").removesuffix("\n").removesuffix("\r")
    if "\r" in text:
        raise TooIrregular
    row = next(csv.reader([text + "\n"], delimiter=separator, skipinitialspace=True))
    if row and "\n" in row[-1]:  # a quotation mark is still open
        raise TooIrregular
    return row


class Block:
    def __init__(self, data: bytearray, separator: str, widths: range) -> None:
        """`widths` are the numbers of cells that a regular line may have."""
        self.text = text = np.frombuffer(data, np.uint8)
        self._has_quotes, self._has_returns = _QUOTE in data, _RETURN in data
        newlines = _bits_where(text, _NEWLINE)
        borders = newlines | _bits_where(text, ord(separator))
        returns = _bits_where(text, _RETURN) if self._has_returns else np.zeros_like(newlines)
        # To csv a lone return ends a line. A zero byte would pass for padding here.
        if (_moved_on(returns) & ~newlines).any() or 0 in data:
            raise TooIrregular
        misquoted = np.empty(0, np.intp)
        if self._has_quotes:
            quotes = _bits_where(text, _QUOTE)
            inside, misquoted = _inside_quotes(quotes, newlines, borders | returns)
            borders &= ~inside
        self._borders = _positions(borders)
        # The first of these ends the margin, so line i lies between numbers i and i + 1.
        newline_borders = np.flatnonzero(text.take(self._borders) == _NEWLINE)
        self._newlines = self._borders.take(newline_borders)
        if np.diff(self._newlines).max() > csv.field_size_limit():  # csv may refuse a cell of that line
            raise TooIrregular
        cell_counts = np.diff(newline_borders)
        is_split = (cell_counts >= widths.start) & (cell_counts < widths.stop)
        is_split[np.searchsorted(self._newlines, misquoted) - 1] = False
        self.line_count = len(is_split)
        self.split_lines = np.flatnonzero(is_split)
        self._first_borders = newline_borders.take(self.split_lines)

    def leave_lines_at(self, positions: Sequence[int]) -> None:
        """The lines that hold these bytes no longer count as split."""
        if positions:
            stays = ~np.isin(self.split_lines, np.searchsorted(self._newlines, positions) - 1)
            self.split_lines, self._first_borders = self.split_lines[stays], self._first_borders[stays]

    def column(self, index: int) -> Cells:
        """Of the lines that were split, without the quotation marks around a cell."""
        starts = self._borders[index:].take(self._first_borders) + 1
        ends = self._borders[index + 1 :].take(self._first_borders)
        if self._has_returns:
            ends -= self.text.take(ends - 1) == _RETURN
        if self._has_quotes and (is_quoted := self.text.take(starts) == _QUOTE).any():
            starts += is_quoted
            ends -= is_quoted
        return Cells(self.text, starts, ends)

    def lines(self, indices: Indices) -> list[bytes]:
        return Cells(self.text, self._newlines[indices] + 1, self._newlines[indices + 1]).spelled()


def _inside_quotes(quotes: Words, newlines: Words, cell_ends: Words) -> tuple[Words, Indices]:
    """What lies between quotation marks; and a position in each line whose marks do not simply enclose cells."""
    inside = _odd_so_far(quotes)
    doubtful = np.zeros_like(quotes)
    if (inside & newlines).any():
        # Close each such line at its end, or all the lines below it would count as inside out.
        line_ends, is_inside = _positions(newlines), _unpacked(inside)
        is_left_open = np.zeros_like(is_inside)
        is_left_open[line_ends] = np.diff(is_inside[line_ends], prepend=False)
        doubtful = _packed(is_left_open)
        inside = _odd_so_far(quotes | doubtful)
    # A mark opens at the start of a cell and closes at its end, or is half of a doubled one: it touches no bare text.
    bare_text = ~(inside | cell_ends | quotes)
    doubtful |= quotes & (_moved_on(bare_text) | _moved_back(bare_text))
    return inside, _positions(doubtful) if doubtful.any() else np.empty(0, np.intp)


def _bits_where(text: Bytes, character: int) -> Words:
    return _packed(text == character)


def _packed(flags: Flags) -> Words:
    """Flag i as bit i, so that one operation treats 64 of them."""
    packed = np.packbits(flags, bitorder="little")
    return np.concatenate((packed, np.zeros(-len(packed) % _WORD, np.uint8))).view("<u8")


def _unpacked(bits: Words) -> Flags:
    return np.unpackbits(bits.view(np.uint8), bitorder="little").view(bool)


def _positions(bits: Words) -> Indices:
    return np.flatnonzero(_unpacked(bits))


def _odd_so_far(bits: Words) -> Words:
    """Bit i says whether an odd number of bits 0 to i is set."""
    odd = bits.copy()
    for shift in (1, 2, 4, 8, 16, 32):
        odd ^= odd << shift
    odd_after_word = np.bitwise_xor.accumulate(odd >> 63)
    odd[1:] ^= odd_after_word[:-1] * _ALL_BITS
    return odd


def _moved_on(bits: Words) -> Words:
    """Bit i becomes bit i + 1."""
    moved: Words = np.left_shift(bits, 1)
    moved[1:] |= bits[:-1] >> 63
    return moved


def _moved_back(bits: Words) -> Words:
    moved: Words = np.right_shift(bits, 1)
    moved[:-1] |= bits[1:] << 63
    return moved


def distinct(columns: Sequence[Cells]) -> tuple[list[tuple[bytes, ...]], Indices]:
    """The different rows that these columns have, and which of them each row is."""
    words = [word for cells in columns for word in _words(cells)]
    slots = _slots(words)
    example_by_slot = np.full(1 << _SLOT_BITS, -1)
    example_by_slot[slots] = np.arange(len(slots))
    is_taken = example_by_slot >= 0
    examples = example_by_slot[is_taken]
    codes = (np.cumsum(is_taken) - 1).take(slots)
    # A shared slot proves nothing: each row is held against its slot's example, and spelled out if it differs.
    differs = np.zeros(len(codes), bool)
    for word in words:
        differs |= word != word.take(examples).take(codes)
    for cells in columns:
        differs |= cells.lengths > MARGIN
    code_by_row = {row: code for code, row in enumerate(_spelled_rows(columns, examples))}
    others = np.flatnonzero(differs)
    codes[others] = [code_by_row.setdefault(row, len(code_by_row)) for row in _spelled_rows(columns, others)]
    return list(code_by_row), codes


def _spelled_rows(columns: Sequence[Cells], rows: Indices) -> Iterator[tuple[bytes, ...]]:
    return zip(*(cells.only(rows).spelled() for cells in columns), strict=True)


def _words(cells: Cells) -> Iterator[Words]:
    """Up to MARGIN bytes of each cell, eight at a time from its end, with zeros before its start."""
    word_at = np.ndarray(len(cells.text) - _WORD + 1, np.uint64, cells.text.data, strides=(1,))
    lengths = cells.lengths
    longest = int(np.clip(lengths.max(initial=0), 1, MARGIN))
    for skipped in range(0, longest, _WORD):
        yield word_at[cells.ends - (skipped + _WORD)] & _LAST_BYTES.take(lengths - skipped, mode="clip")


def _slots(words: Sequence[Words]) -> Indices:
    mixed = np.zeros(len(words[0]), np.uint64)
    for word in words:
        mixed ^= mixed >> 32
        mixed += word
        mixed *= _SCATTER
    return (mixed >> (64 - _SLOT_BITS)).astype(np.intp)
