"""What a compiled formula does as it runs: reading cells, and handing arguments to functions."""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from typing import Any

from pension_udfs.cells.values import ErrorCell
from pension_udfs.ooxml.areas import Area, corners_of
from pension_udfs.ooxml.engine.declaring import ARRAY, RANGE, REFERENCE, Function, Parameter, Whole
from pension_udfs.ooxml.engine.sheets import Place
from pension_udfs.ooxml.engine.values import VALUE, Fault, Grid, Unsure, checked, each, result

Step = Callable[[Place], Any]
_TRUTHS = Grid.of_typed(False), Grid.of_typed(True)
NEEDS_ARRAY_FORMULA = "it uses a range where Excel takes one cell, unless it is entered as an array formula"


class Mode(Enum):
    """What becomes of a range where one value is expected."""

    PLAIN = auto()  # the cell in the formula's own row or column is taken
    DOUBTFUL = auto()  # as in SUM(A1:A3*2) in a plain formula: Excel does not do what it seems to say
    FORCED = auto()  # as within SUMPRODUCT in a plain formula: an array, but not for IF and its kind
    ARRAY = auto()  # an array


def corners(cells: str) -> tuple[int, int, int, int]:
    if found := corners_of(cells):
        return found
    raise Unsure(f"{cells} is not a cell")


def reading(sheet: str, slot: int, mode: Mode) -> Step:
    def read(place: Place) -> Any:
        top, left, bottom, right = corners_of(place.references[slot]) or corners(place.references[slot])
        if top == bottom and left == right:
            return place.sheets[sheet].cell(top, left)
        return contents(place, Area(sheet, top, left, bottom, right), mode)

    return read


def reading_cell(sheet: str, row: int, column: int) -> Step:
    return lambda place: place.sheets[sheet].cell(row, column)


def contents(place: Place, area: Area, mode: Mode) -> Any:
    sheet, top, left, bottom, right = area
    if top == bottom and left == right:
        return place.sheets[sheet].cell(top, left)
    if mode is Mode.DOUBTFUL or (mode is Mode.PLAIN and top < bottom and left < right):
        raise Unsure(NEEDS_ARRAY_FORMULA)
    if mode is not Mode.PLAIN:
        return place.sheets.grid(area)
    row, column = (top, place.at.column) if top == bottom else (place.at.row, left)
    return place.sheets[sheet].cell(row, column) if top <= row <= bottom and left <= column <= right else VALUE


def single(step: Step, place: Place) -> Any:
    """Excel's @."""
    found = step(place)
    if type(found) is Area:
        return contents(place, found, Mode.PLAIN)
    return found.at(0, 0) if type(found) is Grid else found


def as_grid(step: Step, place: Place) -> Grid:
    found = step(place)
    if type(found) is Area:
        return place.sheets.grid(found)
    if type(found) is Grid:
        return found
    if found is None:
        raise Unsure("a function in it passes on a blank, which may count as 0 or not at all")
    return _TRUTHS[found] if type(found) is bool else Grid.of_typed(found)


def as_source(step: Step, name: str, parameter: Parameter, place: Place) -> Any:
    found = step(place)
    if type(found) in (Area, ErrorCell) or (type(found) is Grid and parameter is not REFERENCE):
        return found
    raise Unsure(f"{name} is given a value where it takes a range")


def limited(step: Step, name: str, mode: Mode) -> Step:
    """These give an array only where Excel asks them for one."""
    if mode is Mode.ARRAY or (name != "TRANSPOSE" and mode is Mode.FORCED):
        return step

    def one_value(place: Place) -> Any:
        found = step(place)
        if type(found) is not Grid:
            return found
        if found.size > 1 and (name == "TRANSPOSE" or mode is Mode.DOUBTFUL):
            raise Unsure(NEEDS_ARRAY_FORMULA)
        return found.at(0, 0)

    return one_value


def calling(name: str, function: Function, parameters: list[Parameter], steps: list[Step]) -> Step:
    singles = [position for position, parameter in enumerate(parameters) if not isinstance(parameter, Whole)]
    converters = [
        (position, checked if isinstance(parameter, Whole) else parameter)
        for position, parameter in enumerate(parameters)
        if parameter not in (RANGE, ARRAY)
    ]
    body, takes_place = function.body, function.takes_place

    def apply(place: Place, values: list[Any]) -> Any:
        try:
            for position, convert in converters:
                values[position] = convert(values[position])
            return result(body(place, *values) if takes_place else body(*values))
        except Fault as fault:
            return fault.error
        except (ArithmeticError, ValueError):
            raise Unsure(f"{name} is given numbers beyond its range") from None

    def call(place: Place) -> Any:
        values = [step(place) for step in steps]
        for position in singles:
            if type(values[position]) is Grid:
                return _spread(name, function, partial(apply, place), values, singles)
        return apply(place, values)

    return call


def _spread(
    name: str, function: Function, apply: Callable[[list[Any]], Any], values: list[Any], singles: list[int]
) -> Any:
    def with_items(*items: Any) -> Any:
        chosen = dict(zip(singles, items, strict=True))
        return apply([chosen.get(position, value) for position, value in enumerate(values)])

    given = [values[position] for position in singles]
    if all(type(value) is not Grid or value.size == 1 for value in given):
        return with_items(*(value.at(0, 0) if type(value) is Grid else value for value in given))
    if function.spreads and not (spread := each(with_items, *given)).kinds & {Area, Grid}:
        return spread
    raise Unsure(f"{name} is given an array where it takes one value")
