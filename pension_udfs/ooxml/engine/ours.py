"""Our own worksheet functions, as formulas call them."""

from collections.abc import Callable
from typing import Any

from pension_udfs.cells.values import ErrorCell
from pension_udfs.errors import InputError
from pension_udfs.functions import FUNCTIONS
from pension_udfs.ooxml.areas import Address, Area
from pension_udfs.ooxml.engine.sheets import Place
from pension_udfs.ooxml.engine.values import VALUE, Grid, Unsure, result


class OurCalls:
    def __init__(self) -> None:
        self.refusals: dict[str, str] = {}
        self.calls: list[tuple[str, list[Any]]] = []
        self._answers: dict[Address, list[tuple[str, list[Any], Any]]] = {}

    def call(self, name: str, steps: list[Callable[[Place], Any]], place: Place) -> Any:
        given = [step(place) for step in steps]
        arguments = [_as_cells(place, argument) for argument in given]
        if name == "PF_WHY" and len(given) == 1:
            return self._why(given[0].corner if type(given[0]) is Area else place.at, arguments[0])
        # A formula starts again after each cell that it had to wait for; a simulation should not.
        earlier = self._answers.setdefault(place.at, [])
        for known_name, known_arguments, answer in earlier:
            if known_name == name and repr(known_arguments) == repr(arguments):
                return answer
        answer = self._answer(name, arguments, place.at)
        earlier.append((name, arguments, answer))
        return answer

    def _answer(self, name: str, arguments: list[Any], at: Address) -> Any:
        self.calls.append((name, arguments))
        declared = FUNCTIONS[name].arguments
        try:
            if not sum(not argument.optional for argument in declared) <= len(arguments) <= len(declared):
                raise InputError(f"{name}: takes other arguments: {FUNCTIONS[name].signature}")
            answer = FUNCTIONS[name].call(*arguments)
        except InputError as error:
            self.refusals[str(at)] = str(error)
            return VALUE
        except Exception as error:  # a fault of ours must not become a #VALUE! that IFERROR hides
            raise Unsure(f"{name} failed ({error!r})") from None
        return (
            Grid.of_rows([list(map(_as_value, row)) for row in answer])
            if isinstance(answer, list)
            else _as_value(answer)
        )

    def _why(self, asked: Address, cells: Any) -> Any:
        cell = cells[0][0] if isinstance(cells, list) else cells
        if isinstance(cell, ErrorCell) and str(asked) in self.refusals:
            return self.refusals[str(asked)]
        return FUNCTIONS["PF_WHY"].call(cell)


def _as_cells(place: Place, argument: Any) -> Any:
    grid = place.sheets.grid(argument) if type(argument) is Area else argument
    if type(grid) is not Grid:
        return grid
    if grid.height > 100_000:  # whole columns
        return Grid(max(1, len(grid.cells) // grid.width), grid.width, grid.cells).rows()
    return grid.at(0, 0) if grid.size == 1 else grid.rows()


def _as_value(cell: Any) -> Any:
    return result(float(cell)) if isinstance(cell, int | float) and not isinstance(cell, bool) else cell
