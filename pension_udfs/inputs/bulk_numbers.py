"""A column of amounts with thousands separators or decimal commas, read at once.

Text operations cost more than parsing the whole file. But a report gives all its amounts one number format, so
most cells can be held against that format place by place, as bytes. Only the others are treated as text.
"""

from typing import NamedTuple

import numpy as np
import polars as pl

from pension_udfs.numerics import Floats

_DIGIT = "9"
_MOST_DIGITS = 15  # a float holds these exactly
_MOST_DECIMALS = 6


def read_amounts(cells: pl.Series, decimal: str, thousands: str) -> pl.Series:
    """Null for every cell that is not a number in just this style. Either mark may be '', for none."""
    cells = cells.fill_null("")
    amounts = _by_place(cells, _number_format(cells, decimal, thousands))
    others = np.flatnonzero(np.isnan(amounts))
    if len(others):
        amounts[others] = _as_text(cells.gather(others), decimal, thousands).to_numpy()
    return pl.Series(amounts, nan_to_null=True)


class _Format(NamedTuple):
    places: str  # such as 999.999.999,99
    decimals: int


def _number_format(cells: pl.Series, decimal: str, thousands: str) -> _Format:
    """With as many decimals as the first cells have."""
    seen = max((len(cell.partition(decimal)[2]) for cell in cells.head(20)), default=0) if decimal else 0
    decimals = min(seen, _MOST_DECIMALS)
    whole = thousands.join([_DIGIT * 3] * ((_MOST_DIGITS - decimals) // 3))
    return _Format(whole + decimal + _DIGIT * decimals if decimals else whole, decimals)


def _by_place(cells: pl.Series, number_format: _Format) -> Floats:
    """NaN for each cell that is not the end of the format, filled in with digits."""
    places, decimals = number_format
    lengths = cells.str.len_bytes().to_numpy()
    width = min(len(places), int(lengths.max(initial=0)))
    text = np.frombuffer(bytes(width) + cells.str.join("").cast(pl.Binary).item(), np.uint8)
    ends = np.cumsum(lengths, dtype=np.intp)
    shortest = decimals + 2 if decimals else 1
    fits = (lengths >= shortest) & (lengths <= width)
    lengths = lengths.astype(np.uint8)
    digits = np.zeros(len(cells))
    for place, expected in enumerate(places[len(places) - width :]):
        from_end = width - place
        character, inside = text[place:].take(ends), lengths >= from_end
        opens = lengths == from_end
        if expected != _DIGIT:
            fits &= ~inside | ((character == ord(expected)) & ~opens)
            continue
        digit = (character - np.uint8(ord("0"))) * inside
        fits &= digit <= 9
        if from_end > shortest:
            fits &= ~opens | (digit > 0)  # 0.123 has no thousands
        digits *= 10
        digits += digit
    return np.where(fits, digits / 10**decimals, np.nan)


def _as_text(cells: pl.Series, decimal: str, thousands: str) -> pl.Series:
    grouped = rf"|[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+" if thousands else ""
    fraction = rf"(?:[{decimal}][0-9]+)?" if decimal else ""
    bare = pl.first().str.replace_all(thousands, "", literal=True) if thousands else pl.first()
    number = bare.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    well_formed = pl.first().str.contains(f"^(?:[0-9]+{grouped}){fraction}$")
    return cells.to_frame().select(pl.when(well_formed).then(number)).to_series()
