"""For each of our figures the one cell that fits it, or why there is none."""

import datetime
import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pension_udfs.cells.values import text_of
from pension_udfs.crosscheck.mapping import WORDS
from pension_udfs.crosscheck.proposal.grid import Grid
from pension_udfs.crosscheck.proposal.headings import basis_in
from pension_udfs.crosscheck.proposal.labels import TOTAL
from pension_udfs.crosscheck.proposal.scales import Units, number_in
from pension_udfs.crosscheck.proposal.spots import Page, Spot
from pension_udfs.ooxml.areas import Address, area_of, split_reference
from pension_udfs.standard.fund import TEN_RISKS
from pension_udfs.standard.keys import BASES, total_key

_USUAL = (
    *("provisions", "assets", "own_funds", *(f"vev.{risk}" for risk in TEN_RISKS), "vev.diversification", "vev"),
    *("mcr", "funding_ratio", "required_ratio", "minimum_ratio", "policy_ratio"),
)
_SAME_FIGURE = 0.001  # relative; closer than the bases usually lie to each other
_MOST_CELLS_NAMED = 4


class Ours(NamedTuple):
    values: Mapping[str, float]
    unit: float
    date: datetime.date | None


class Entry(NamedTuple):
    key: str
    at: Address | None = None
    scale: float | None = None
    label: str = ""  # empty if no label names this figure
    reason: str = "No label names it."
    rivals: tuple[Address, ...] = ()  # the cells that fit, where there are several


class Proposal(NamedTuple):
    to_fill: bool
    entries: list[Entry]
    unit: float  # ours

    @property
    def proposed(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.at]

    @property
    def undecided(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.label and not entry.at]

    @property
    def unscaled(self) -> list[Entry]:
        return [entry for entry in self.proposed if entry.scale is None]


def propose(grids: Sequence[Grid], ours: Ours, to_fill: bool | None = None, unit: float | None = None) -> Proposal:
    """Unless `to_fill` says which, a workbook with most of its figures in place is a model, and any other a form."""
    pages = [Page(grid) for grid in grids]
    units = Units(ours.unit, unit, pages)
    if to_fill is None:
        to_fill = _is_mostly_empty(pages, ours.date)
    spots = [spot for page in pages for spot in page.spots(to_fill, ours.date)]
    usual_basis = "vev" if to_fill else _basis_by_value(spots, ours, units)
    by_key: dict[str, list[Spot]] = {}
    for spot in spots:
        by_key.setdefault(_key(spot, usual_basis), []).append(spot)
    entries = []
    keys = [*WORDS, *ours.values] if to_fill else list(ours.values)
    for key in keys:
        if key == "date" and key in by_key and ours.date is None:
            entries.append(Entry(key, label=by_key[key][0].label, reason="The fund has no valuation date."))
        elif key in by_key:
            entries.append(_entry(key, by_key[key], to_fill, units))
        elif key in _USUAL and not (key.startswith("vev.") and usual_basis != "vev"):
            entries.append(Entry(key))
    return Proposal(to_fill, sorted(entries, key=lambda entry: not entry.label), ours.unit)


def _is_mostly_empty(pages: Sequence[Page], date: datetime.date | None) -> bool:
    spots = [spot for page in pages for spot in page.spots(True, date) if not spot.objection]
    filled = {spot.figure for spot in spots if spot.box.is_filled}
    return 2 * len(filled) <= len({spot.figure for spot in spots})


def _stated_basis(spot: Spot) -> str | None:
    texts = (f"{spot.label} {spot.heading}", *spot.titles, spot.at.sheet)
    return next((basis for text in texts if (basis := basis_in(text)) is not None), None)


def _on_basis(figure: str, basis: str) -> str:
    return f"{basis}.{figure}" if basis else figure


def _key(spot: Spot, usual_basis: str) -> str:
    figure, stated = spot.figure, _stated_basis(spot)
    if figure == "vev":
        # Whatever their S1 to S10 are, what they call the required capital is set against ours.
        return total_key("vev" if stated is None else stated)
    basis = usual_basis if stated is None else stated
    if figure == TOTAL:
        return total_key(basis)
    if figure in (*TEN_RISKS, "diversification"):
        return _on_basis(figure, basis)
    if figure == "required_ratio" and stated not in (None, "vev"):
        return ""  # we give it for the legal basis only
    return figure


def _basis_by_value(spots: Sequence[Spot], ours: Ours, units: Units) -> str:
    """A model seldom says if its S1 to S10 are from before or after the iteration. Most matches win, then the law."""
    risks = [spot for spot in spots if spot.figure in TEN_RISKS and not spot.objection and _stated_basis(spot) is None]
    theirs = [(spot.figure, number_in(spot) or 0, units.scale(spot).factor or 1) for spot in risks]

    def matches(basis: str) -> int:
        return sum(
            math.isclose(number, ours.values[_on_basis(risk, basis)] * scale, rel_tol=_SAME_FIGURE)
            for risk, number, scale in theirs
        )

    return max(("vev", *BASES), key=matches)


def _entry(key: str, spots: list[Spot], to_fill: bool, units: Units) -> Entry:
    label = spots[0].label
    fitting = _without_repeats([spot for spot in spots if not spot.objection], to_fill)
    if not fitting:
        return Entry(key, label=label, reason=f"{_place(spots[0].at)} {spots[0].objection}.")
    if len(fitting) > 1:
        return _undecided(key, label, fitting, units)
    (spot,) = fitting
    if to_fill and spot.box.formula is not None:
        return Entry(key, label=spot.label, reason=f"{_place(spot.at)} holds a formula: the form calculates it.")
    scale = units.scale(spot)
    under = f"Under '{spot.heading}'." if spot.heading else ""
    reasons = [under, _basis_remark(key, spot), scale.reason]
    if to_fill and spot.box.is_filled:
        reasons.append(f"Replaces {text_of(spot.box.value)}.")
    return Entry(key, spot.at, scale.factor, spot.label, " ".join(filter(None, reasons)))


def _undecided(key: str, label: str, rivals: list[Spot], units: Units) -> Entry:
    cells = ", ".join(_place(spot.at) for spot in rivals[:_MOST_CELLS_NAMED])
    if len(rivals) > _MOST_CELLS_NAMED:
        cells += " and others"
    scales = {units.scale(spot).factor for spot in rivals}
    return Entry(
        key,
        scale=scales.pop() if len(scales) == 1 else None,
        label=label,
        reason=f"{len(rivals)} cells fit: {cells}. Enter one.",
        rivals=tuple(spot.at for spot in rivals),
    )


def _place(at: Address) -> str:
    return str(at) if at.sheet else at.cell


def _basis_remark(key: str, spot: Spot) -> str:
    if spot.figure not in (*TEN_RISKS, "diversification", TOTAL) or _stated_basis(spot) is not None:
        return ""
    return "No mix is named, so the legal one." if key.startswith("vev") else "No mix is named; their values fit this."


def _without_repeats(spots: list[Spot], to_fill: bool) -> list[Spot]:
    """A cell that only shows another is no second candidate, and nor is 'Total' beside a label that says it in full."""
    spots = list({spot.at: spot for spot in spots}.values())
    spots = [spot for spot in spots if spot.figure != TOTAL] or spots
    places = {spot.at for spot in spots}
    originals = [spot for spot in spots if _copied_cell(spot) not in places] or spots
    if to_fill:
        calculated = {(spot.at.sheet, spot.line.row) for spot in originals if spot.box.formula is not None}
        return [spot for spot in originals if (spot.at.sheet, spot.line.row) not in calculated] or originals
    return originals


def _copied_cell(spot: Spot) -> Address | None:
    sheet, cells = split_reference(re.sub(r"^\+", "", spot.box.formula or ""))
    area = area_of(sheet or spot.at.sheet, cells)
    return area.corner if area else None
