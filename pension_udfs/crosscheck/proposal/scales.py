"""What our figure must be multiplied by to be in their unit."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pension_udfs.cells.numbers import spell_out
from pension_udfs.crosscheck.mapping import WORDS
from pension_udfs.crosscheck.proposal.headings import has_unclear_unit, says_euros, says_percent, units_in
from pension_udfs.crosscheck.proposal.spots import Page, Spot, is_ratio

_HIGHEST_RATIO = 5  # a funding ratio above this is in percentage points


class Scale(NamedTuple):
    factor: float | None  # None if their sheet does not tell
    reason: str


class Units(NamedTuple):
    ours: float
    theirs: float | None  # as the user gave it, for amounts whose heading has none
    pages: Sequence[Page]

    def scale(self, spot: Spot) -> Scale:
        if spot.figure in WORDS:
            return Scale(1.0, "")
        if is_ratio(spot.figure):
            return _ratio_scale(spot)
        unit = self._stated(spot) or self.theirs
        if (shown := spot.box.shown_in) > 1:
            # Their heading may be true of what the cell shows or of what it holds; only one case leaves no doubt.
            unit = 1.0 if unit == shown else None
        if unit is None:
            return Scale(None, f"Their unit is not clear: the scale is {self.ours:,.0f} divided by it.")
        reason = f"Amounts x EUR {unit:,.0f}."
        if not spot.figure.endswith("diversification"):
            return Scale(self.ours / unit, reason)
        if _is_deducted(spot):
            return Scale(-self.ours / unit, f"{reason} They deduct it as a positive amount.")
        return Scale(
            self.ours / unit, f"{reason} Ours is negative; if theirs is positive, put a minus before the scale."
        )

    def _stated(self, spot: Spot) -> float | None:
        """The nearest words that name a unit decide; two units at the same distance decide nothing."""
        own = [text for page in self.pages if page.grid.sheet == spot.at.sheet for text in page.remarks.values()]
        # A cover sheet speaks for the others, but a sheet with its own figures speaks only for those.
        covers = [text for page in self.pages if _is_cover(page) for text in page.remarks.values()]
        in_euros = False
        nearest_first = [[spot.label], [spot.heading], *([title] for title in spot.titles), own, covers]
        for texts in nearest_first:
            if any(map(has_unclear_unit, texts)):
                return None
            if units := _units_in(texts):
                # 'EUR' above the column and 'x 1,000' in the title could mean either.
                contradicts_euros = in_euros and units != {1.0}
                return units.pop() if len(units) == 1 and not contradicts_euros else None
            if texts is not covers and any(map(says_euros, texts)):
                in_euros = True
        return 1.0 if in_euros else None


def _is_cover(page: Page) -> bool:
    return all(line.meaning.figure in WORDS for line in page.lines)


def _units_in(texts: Iterable[str]) -> set[float]:
    return {unit for text in texts for unit in units_in(text)}


def number_in(spot: Spot) -> float | None:
    """Near enough to tell a size or a sign; `compare` reads the cell itself."""
    value = spot.box.value
    if isinstance(value, str):
        return written.value if (written := spell_out(value)) else None
    return float(value) if isinstance(value, int | float) else None


def _ratio_scale(spot: Spot) -> Scale:
    fraction, points = Scale(1.0, "A fraction: 1.2 is 120%."), Scale(100.0, "In points: 120 is 120%.")
    if spot.box.shows_percent:
        return fraction
    if number := number_in(spot):
        return points if number > _HIGHEST_RATIO else fraction
    if says_percent(f"{spot.label} {spot.heading} {spot.box.number_format}"):
        return points
    return Scale(None, "The scale is 1 if they write 120% as 1.2, and 100 if as 120.")


def _is_deducted(spot: Spot) -> bool:
    if number := number_in(spot):
        return number > 0
    minus_cell = re.compile(rf"-\s*{spot.at.cell}\b")
    formulas = (box.formula for box in spot.line.grid.boxes.values() if box.formula)
    return any(minus_cell.search(formula.replace("$", "")) for formula in formulas)
