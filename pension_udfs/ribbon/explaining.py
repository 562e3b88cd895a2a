"""The button that explains the selected figure."""

import math
import re
from collections.abc import Mapping

from pension_udfs.cells.values import text_of
from pension_udfs.cli.loading import load
from pension_udfs.errors import InputError
from pension_udfs.ooxml.areas import Address, area_of
from pension_udfs.ooxml.book import Book
from pension_udfs.ribbon.commands import Command, answered
from pension_udfs.ribbon.desk import Desk
from pension_udfs.standard.explain import Figure, explain, shown
from pension_udfs.workbook.layout.sheet import figure_name

# A cell that only shows another, perhaps once the checks have passed.
_COPY = re.compile(r'IF\(\w+,([^(),]+),""\)|\+?([^(),]+)')
_LONGEST_CHAIN = 8


def explain_cell(desk: Desk) -> None:
    fund = desk.fund
    book = Book.open(fund.copy)
    sheet, _, cell = desk.cell.rpartition("!")
    if fund.book.name != desk.active or sheet not in book.sheets or not (selected := area_of(sheet, cell)):
        raise InputError(f"Select a figure in {fund.book.name} first.")
    command = Command("run", [fund.copy])
    loaded = answered(desk, command, "Calculating...", lambda: load(fund.copy, command.options().decimal))
    figures, at = explain(loaded.assessment), selected.corner
    if figure := _figure_at(book, at, figures):
        desk.tell(*_explanation(figure, figures), *_disagreement(book.value(at), figure))
    else:
        desk.tell(*_other_cell(book, at))


def _figure_at(book: Book, at: Address, figures: Mapping[str, Figure]) -> Figure | None:
    places = {area.corner: figure for key, figure in figures.items() if (area := book.area(figure_name(key)))}
    for _ in range(_LONGEST_CHAIN):
        if at in places:
            return places[at]
        cell = book.cells(at.sheet).get(at)
        copy = _COPY.fullmatch(cell.formula or "") if cell else None
        source = book.area(copy[1] or copy[2], at.sheet) if copy else None
        if source is None or source.shape != (1, 1):
            break
        at = source.corner
    return None


def _explanation(figure: Figure, figures: Mapping[str, Figure]) -> list[str]:
    parts = [f"{key}: {figures[key].label}" for key in figure.inputs if key in figures]
    return [
        f"{figure.label} ({figure.key}) = {shown(figure.value)}",
        "",
        f"= {figure.formula}",
        "",
        f"= {figure.filled_in}",
        "",
        figure.source,
        *(["", *parts] if 0 < len(parts) <= 4 else []),
    ]


def _worded(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, float) else text_of(value) or "nothing"


def _disagreement(value: object, figure: Figure) -> list[str]:
    if isinstance(value, float) and math.isclose(value, figure.value, rel_tol=1e-7, abs_tol=1e-7):
        return []
    return [
        "",
        f"The cell shows {_worded(value)}, which is not what the inputs give."
        " Recalculate with F9 and see the sheet Checks; 'Bring up to date' restores the formulas.",
    ]


def _other_cell(book: Book, at: Address) -> list[str]:
    cell = book.cells(at.sheet).get(at)
    advice = "For a formula with its source, select a result of the standard model, such as a buffer on Summary."
    if cell is None or cell.formula is None:
        return [f"{at} is not calculated: it is an input, a label or empty.", "", advice]
    words = dict.fromkeys(re.findall(r"(?<![\w$!'\"])\$?[A-Za-z_][\w.$]*(?![\w.$(!:])", cell.formula))
    areas = {word: area for word in words if (area := book.area(word, at.sheet)) and area.shape == (1, 1)}
    used = [f"{word} = {_worded(book.value(area.corner))}" for word, area in areas.items()]
    return [
        f"{at} is not one of the standard model's named figures. It is",
        "",
        f"={cell.formula}",
        "",
        *used,
        "",
        advice,
    ]
