"""A formula's tree as a Python function of the place where it stands."""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from typing import Any

from pension_udfs.functions import FUNCTIONS
from pension_udfs.inputs.cells import ErrorCell
from pension_udfs.ooxml.areas import Area, corners_of
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.engine import branching
from pension_udfs.ooxml.engine.declaring import ARRAY, RANGE, REFERENCE, Function, Parameter, Whole
from pension_udfs.ooxml.engine.library import LIBRARY
from pension_udfs.ooxml.engine.operators import LAST_STEPS, OPERATORS
from pension_udfs.ooxml.engine.ours import OurCalls
from pension_udfs.ooxml.engine.sheets import Place
from pension_udfs.ooxml.engine.values import VALUE, Fault, Grid, Unsure, each, result, strict_number
from pension_udfs.ooxml.names import Definition, meaning, sheet_of
from pension_udfs.ooxml.syntax import LEFT_OUT, Call, Constant, Matrix, Name, Node, Reference

Step = Callable[[Place], Any]
_SIGNS = ("(", "negative", "positive")
_ACROSS_SHEETS = ("SUM", "AVERAGE", "MIN", "MAX", "COUNT", "COUNTA", "PRODUCT")
_TRUTHS = Grid.of_typed(False), Grid.of_typed(True)
NEEDS_ARRAY_FORMULA = "it uses a range where Excel takes one cell, unless it is entered as an array formula"


class Mode(Enum):
    """What becomes of a range where one value is expected."""

    PLAIN = auto()  # the cell in the formula's own row or column is taken
    DOUBTFUL = auto()  # as in SUM(A1:A3*2) in a plain formula: Excel does not do what it seems to say
    FORCED = auto()  # as within SUMPRODUCT in a plain formula: an array, but not for IF and its kind
    ARRAY = auto()  # an array


def refusing(reason: str) -> Step:
    """A branch that is not taken does no harm, so the refusal waits until it is."""

    def refuse(place: Place) -> Any:
        raise Unsure(reason)

    return refuse


class Compiler:
    """For the formulas on one sheet."""

    def __init__(self, book: Book, sheet: str, ours: OurCalls) -> None:
        self.book, self.sheet, self.ours = book, sheet, ours
        self._open_names: list[str] = []

    def formula(self, tree: Node, mode: Mode) -> Step:
        if isinstance(tree, Call) and tree.name in LAST_STEPS:
            return self._operation(LAST_STEPS[tree.name], tree.arguments, mode)
        return self.value(tree, mode)

    def value(self, node: Node, mode: Mode) -> Step:
        """Gives a value or a Grid, and never a reference."""
        if isinstance(node, Call) and node.name == "(":
            return self.value(node.arguments[0], mode)
        if isinstance(node, Reference) and not _is_foreign(self.book, node):
            return _reading(sheet_of(self.book, node.sheet, self.sheet), node.slot, mode)
        step = self.anything(node, mode)
        if isinstance(node, Constant | Matrix) or (isinstance(node, Call) and node.name in OPERATORS):
            return step

        def read(place: Place) -> Any:
            found = step(place)
            return contents(place, found, mode) if type(found) is Area else found

        return read

    def anything(self, node: Node, mode: Mode) -> Step:
        """Gives a value, a Grid or an Area."""
        try:
            if isinstance(node, Call):
                return self._call(node, mode)
            if isinstance(node, Reference):
                sheet, slot = sheet_of(self.book, node.sheet, self.sheet), node.slot
                return lambda place: Area(sheet, *_corners(place.references[slot]))
            if isinstance(node, Name):
                return self._name(node, mode)
        except Unsure as reason:
            return refusing(str(reason))
        constant = Grid.of_rows(node.rows) if isinstance(node, Matrix) else result(node.value)
        return lambda place: constant

    def _name(self, node: Name, mode: Mode) -> Step:
        found = meaning(self.book, node, self.sheet)
        if isinstance(found, Area):
            return lambda place: found
        if not isinstance(found, Definition):
            return lambda place: found(place.at.row)
        if node.name.lower() in self._open_names:
            raise Unsure(f"the name {node.name} is defined by itself")
        self._open_names.append(node.name.lower())
        step = self.anything(found.tree, Mode.DOUBTFUL if mode is Mode.PLAIN else mode)
        self._open_names.pop()
        return lambda place: step(Place(place.sheets, place.at, found.references, place.area))

    def _call(self, node: Call, mode: Mode) -> Step:
        name, arguments = node.name, node.arguments
        if name in OPERATORS:
            return self._operation(OPERATORS[name], arguments, mode)
        if name == "negative":
            return self._operation(OPERATORS["-"], [Constant(0.0), *arguments], mode)
        if name in ("(", "positive"):
            return self.anything(arguments[0], mode) if name == "(" else self.value(arguments[0], mode)
        if name in FUNCTIONS:
            inner = Mode.ARRAY if mode is Mode.ARRAY else Mode.DOUBTFUL
            return partial(self.ours.call, name, [self.anything(argument, inner) for argument in arguments])
        refuse_unknown(node)
        if name == "SINGLE":
            return partial(_single, self.anything(arguments[0], mode))
        if name in branching.BRANCHING:
            return self._branching(node, mode)
        return self._function(name, LIBRARY[name], arguments, mode)

    def _operation(self, apply: Callable[[Any, Any], Any], operands: list[Node], mode: Mode) -> Step:
        left, right = self.value(operands[0], mode), self.value(operands[1], mode)
        if isinstance(operands[1], Constant):
            constant = result(operands[1].value)
            return lambda place: apply(left(place), constant)
        return lambda place: apply(left(place), right(place))

    def _branching(self, node: Call, mode: Mode) -> Step:
        form = branching.BRANCHING[node.name]
        if len(node.arguments) not in form.counts:
            raise Unsure(f"{node.name} has the wrong number of arguments")
        inner = Mode.DOUBTFUL if mode is Mode.FORCED else mode
        arguments = [Constant(0.0) if argument is LEFT_OUT else argument for argument in node.arguments]
        steps = [
            self.anything(argument, mode) if form.passes_on(position) else self.value(argument, inner)
            for position, argument in enumerate(arguments)
        ]
        return form.build(steps, partial(contents, mode=inner))

    def _function(self, name: str, function: Function, arguments: list[Node], mode: Mode) -> Step:
        if name in _ACROSS_SHEETS:
            arguments = [each_sheet for argument in arguments for each_sheet in self._by_sheet(argument)]
        parameters = function.parameters(len(arguments))
        if parameters is None:
            raise Unsure(f"{name} has the wrong number of arguments")
        steps = []
        for position, (argument, parameter) in enumerate(zip(arguments, list(parameters), strict=True)):
            if argument is LEFT_OUT and function.gaps_are_defaults and position >= function.fewest:
                parameters[position], step = _unchanged, self.anything(Constant(function.defaults[position]), mode)
            elif argument is LEFT_OUT and (isinstance(parameter, Whole) or parameter is strict_number):
                raise Unsure(f"an argument of {name} is left out")
            else:
                step = self._argument(name, function, argument, parameter, mode)
            steps.append(step)
        if name in ("ROW", "COLUMN", "TRANSPOSE"):
            return _limited(_calling(name, function, parameters, steps), name, mode)
        return _calling(name, function, parameters, steps)

    def _by_sheet(self, node: Node) -> list[Node]:
        """First:Last!A1 as one reference for each sheet."""
        if isinstance(node, Reference) and (sheets := self.book.sheets_between(node.sheet)):
            return [Reference(sheet, node.slot) for sheet in sheets]
        return [node]

    def _argument(self, name: str, function: Function, argument: Node, parameter: Parameter, mode: Mode) -> Step:
        if not isinstance(parameter, Whole):
            return self.value(argument, mode if function.spreads or mode is not Mode.PLAIN else Mode.DOUBTFUL)
        if mode is not Mode.ARRAY and parameter not in (RANGE, REFERENCE):
            mode = Mode.FORCED
        step = self.anything(argument, Mode.DOUBTFUL if mode is Mode.PLAIN else mode)
        return partial(_as_grid, step) if parameter in (RANGE, ARRAY) else partial(_as_source, step, name, parameter)


def refuse_unknown(call: Call) -> None:
    if call.name in FUNCTIONS or (call.name == "SINGLE" and len(call.arguments) == 1):
        return
    if call.is_added or not any(call.name in known for known in (LIBRARY, branching.BRANCHING, OPERATORS, _SIGNS)):
        raise Unsure(f"{call.name} is not among the functions that are calculated here")


def _is_foreign(book: Book, node: Reference) -> bool:
    return bool(node.sheet) and book.sheet_named(node.sheet) is None


def _unchanged(value: Any) -> Any:
    return value


def _corners(cells: str) -> tuple[int, int, int, int]:
    if corners := corners_of(cells):
        return corners
    raise Unsure(f"{cells} is not a cell")


def _reading(sheet: str, slot: int, mode: Mode) -> Step:
    def read(place: Place) -> Any:
        top, left, bottom, right = corners_of(place.references[slot]) or _corners(place.references[slot])
        if top == bottom and left == right:
            return place.sheets[sheet].cell(top, left)
        return contents(place, Area(sheet, top, left, bottom, right), mode)

    return read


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


def _single(step: Step, place: Place) -> Any:
    """Excel's @."""
    found = step(place)
    if type(found) is Area:
        return contents(place, found, Mode.PLAIN)
    return found.at(0, 0) if type(found) is Grid else found


def _as_grid(step: Step, place: Place) -> Grid:
    found = step(place)
    if type(found) is Area:
        return place.sheets.grid(found)
    if type(found) is Grid:
        return found
    if found is None:
        raise Unsure("a function in it passes on a blank, which may count as 0 or not at all")
    return _TRUTHS[found] if type(found) is bool else Grid.of_typed(found)


def _as_source(step: Step, name: str, parameter: Parameter, place: Place) -> Any:
    found = step(place)
    if type(found) in (Area, ErrorCell) or (type(found) is Grid and parameter is not REFERENCE):
        return found
    raise Unsure(f"{name} is given a value where it takes a range")


def _limited(step: Step, name: str, mode: Mode) -> Step:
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


def _no_error(source: Any) -> Any:
    if type(source) is ErrorCell:
        raise Fault(source)
    return source


def _calling(name: str, function: Function, parameters: list[Parameter], steps: list[Step]) -> Step:
    singles = [position for position, parameter in enumerate(parameters) if not isinstance(parameter, Whole)]
    converters = [
        (position, _no_error if isinstance(parameter, Whole) else parameter)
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
