"""A formula's tree as a Python function of the place where it stands."""

from collections.abc import Callable
from functools import partial
from typing import Any

from pension_udfs.functions import FUNCTIONS
from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.engine import branching, steps
from pension_udfs.ooxml.engine.declaring import ARRAY, RANGE, REFERENCE, Function, Parameter, Whole
from pension_udfs.ooxml.engine.library import LIBRARY
from pension_udfs.ooxml.engine.operators import LAST_STEPS, OPERATORS
from pension_udfs.ooxml.engine.ours import OurCalls
from pension_udfs.ooxml.engine.sheets import Place
from pension_udfs.ooxml.engine.steps import Mode, Step, contents
from pension_udfs.ooxml.engine.values import Grid, Unsure, result, strict_number
from pension_udfs.ooxml.names import Definition, Meaning, sheet_of
from pension_udfs.ooxml.syntax import LEFT_OUT, Call, Constant, Matrix, Name, Node, Reference

_SIGNS = ("(", "negative", "positive")
_LITERALS = (Constant, Matrix)
_ACROSS_SHEETS = ("SUM", "AVERAGE", "MIN", "MAX", "COUNT", "COUNTA", "PRODUCT")


def refusing(reason: str) -> Step:
    """A branch that is not taken does no harm, so the refusal waits until it is."""

    def refuse(place: Place) -> Any:
        raise Unsure(reason)

    return refuse


class Compiler:
    """For the formulas on one sheet."""

    def __init__(self, book: Book, sheet: str, ours: OurCalls, meaning: Callable[[Name, str], Meaning]) -> None:
        self.book, self.sheet, self.ours, self._meaning = book, sheet, ours, meaning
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
            return steps.reading(sheet_of(self.book, node.sheet, self.sheet), node.slot, mode)
        if isinstance(node, Name) and (at := self._named_cell(node)):
            return steps.reading_cell(*at)
        step = self.anything(node, mode)
        if isinstance(node, _LITERALS) or (isinstance(node, Call) and node.name in OPERATORS):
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
                return lambda place: Area(sheet, *steps.corners(place.references[slot]))
            if isinstance(node, Name):
                return self._name(node, mode)
        except Unsure as reason:
            return refusing(str(reason))
        constant = Grid.of_rows(node.rows) if isinstance(node, Matrix) else result(node.value)
        return lambda place: constant

    def _named_cell(self, node: Name) -> Address | None:
        try:
            found = self._meaning(node, self.sheet)
        except Unsure:
            return None
        return found.corner if isinstance(found, Area) and found.shape == (1, 1) else None

    def _name(self, node: Name, mode: Mode) -> Step:
        found = self._meaning(node, self.sheet)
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
            return partial(steps.single, self.anything(arguments[0], mode))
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
        compiled = [
            self._branch(argument, mode) if form.passes_on(position) else self.value(argument, inner)
            for position, argument in enumerate(arguments)
        ]
        return form.build(compiled, partial(contents, mode=inner))

    def _branch(self, node: Node, mode: Mode) -> Step:
        """Compiled when first taken; most messages never are."""
        if self._open_names or not isinstance(node, Call):
            return self.anything(node, mode)
        step: Step | None = None

        def take(place: Place) -> Any:
            nonlocal step
            if step is None:
                step = self.anything(node, mode)
            return step(place)

        return take

    def _function(self, name: str, function: Function, arguments: list[Node], mode: Mode) -> Step:
        if name in _ACROSS_SHEETS:
            arguments = [each_sheet for argument in arguments for each_sheet in self._by_sheet(argument)]
        parameters = function.parameters(len(arguments))
        if parameters is None:
            raise Unsure(f"{name} has the wrong number of arguments")
        compiled = []
        for position, (argument, parameter) in enumerate(zip(arguments, list(parameters), strict=True)):
            if argument is LEFT_OUT and function.gaps_are_defaults and position >= function.fewest:
                parameters[position], step = _unchanged, self.anything(Constant(function.defaults[position]), mode)
            elif argument is LEFT_OUT and (isinstance(parameter, Whole) or parameter is strict_number):
                raise Unsure(f"an argument of {name} is left out")
            else:
                step = self._argument(name, function, argument, parameter, mode)
            compiled.append(step)
        if name in ("ROW", "COLUMN", "TRANSPOSE"):
            return steps.limited(steps.calling(name, function, parameters, compiled), name, mode)
        return steps.calling(name, function, parameters, compiled)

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
        if parameter in (RANGE, ARRAY):
            return partial(steps.as_grid, step)
        return partial(steps.as_source, step, name, parameter)


def refuse_unknown(call: Call) -> None:
    if call.name in FUNCTIONS or (call.name == "SINGLE" and len(call.arguments) == 1):
        return
    name = call.name
    if call.is_added or not (name in LIBRARY or name in branching.BRANCHING or name in OPERATORS or name in _SIGNS):
        raise Unsure(f"{call.name} is not among the functions that are calculated here")


def _is_foreign(book: Book, node: Reference) -> bool:
    return bool(node.sheet) and book.sheet_named(node.sheet) is None


def _unchanged(value: Any) -> Any:
    return value
