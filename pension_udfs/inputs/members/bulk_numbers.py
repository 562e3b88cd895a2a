"""A column of amounts with thousands separators or decimal commas, read at once.

Text operations cost more than parsing the whole file. But a report gives all its amounts one number format, so
most cells can be held against that format place by place, as bytes. Only the others are treated as text.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pension_udfs.numerics import Floats

_DIGIT = "9"
_ZERO = np.uint8(ord("0"))
_MOST_DIGITS = 15  # a float holds these exactly
_MOST_DECIMALS = 6


def amounts_in(cells: pl.Expr, decimal: str, thousands: str) -> pl.Expr:
    """Null for every cell that is not a number in just this style. Either mark may be '', for none."""
    read = partial(_read_batch, decimal=decimal, thousands=thousands)
    return pl.map_batches([cells, cells.str.len_bytes().fill_null(0)], read, pl.Float64, is_elementwise=True)


def _read_batch(batch: Sequence[pl.Series], decimal: str, thousands: str) -> pl.Series:
    cells, lengths = batch
    amounts = _by_place(cells, lengths.to_numpy(), _number_format(cells, decimal, thousands))
    others = np.flatnonzero(np.isnan(amounts))
    if len(others):
        amounts[others] = _as_text(cells.gather(others), decimal, thousands).to_numpy()
    return pl.Series(amounts, nan_to_null=True)


class _Format(NamedTuple):
    places: str  # such as 999.999.999,99
    decimals: int


def _number_format(cells: pl.Series, decimal: str, thousands: str) -> _Format:
    """With as many decimals as the first cells have."""
    seen = max((len(cell.partition(decimal)[2]) for cell in cells.head(20) if cell), default=0) if decimal else 0
    decimals = min(seen, _MOST_DECIMALS)
    whole = thousands.join([_DIGIT * 3] * ((_MOST_DIGITS - decimals) // 3))
    return _Format(whole + decimal + _DIGIT * decimals if decimals else whole, decimals)


def _by_place(cells: pl.Series, lengths: NDArray[np.uint32], number_format: _Format) -> Floats:
    """NaN for each cell that is not the end of the format, filled in with digits."""
    places, decimals = number_format
    width, shortest = min(len(places), int(lengths.max(initial=0))), decimals + 2 if decimals else 1
    fits = (lengths >= shortest) & (lengths <= width)
    if not fits.any():
        return np.full(len(cells), np.nan)
    # With this margin, the last `width` bytes of the cell that ends at `end` are text[end : end + width].
    text = np.frombuffer(bytes(width) + cells.str.join("").cast(pl.Binary).item(), np.uint8)
    ends = np.cumsum(lengths, dtype=np.intp)
    first = text[width:].take(ends - lengths, mode="clip")
    fits &= (first > _ZERO) | ((first == _ZERO) & (lengths == shortest))  # 0.123 and .123 have no thousands
    small_lengths, places = lengths.astype(np.uint8), places[-width:]
    digits: NDArray[Any] = np.zeros(len(cells), np.uint32 if places.count(_DIGIT) <= 9 else np.uint64)
    for place, expected in enumerate(places):
        character, inside = text[place:].take(ends), small_lengths >= width - place
        if expected == _DIGIT:
            digit = (character - _ZERO) * inside
            fits &= digit <= 9
            digits *= 10
            digits += digit
        else:
            fits &= ~inside | (character == ord(expected))
    amounts: Floats = digits / 10**decimals
    amounts[~fits] = np.nan
    return amounts


def _as_text(cells: pl.Series, decimal: str, thousands: str) -> pl.Series:
    grouped = rf"|[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+" if thousands else ""
    fraction = rf"(?:[{decimal}][0-9]+)?" if decimal else ""
    bare = pl.first().str.replace_all(thousands, "", literal=True) if thousands else pl.first()
    number = bare.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    well_formed = pl.first().str.contains(f"^(?:[0-9]+{grouped}){fraction}$")
    return cells.to_frame().select(pl.when(well_formed).then(number)).to_series()
