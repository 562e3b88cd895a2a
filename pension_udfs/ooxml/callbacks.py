"""Our functions as the engine calls them, and the helpers that rewritten formulas use."""

from collections.abc import Sequence
from typing import Any

import formualizer

from pension_udfs.errors import InputError
from pension_udfs.functions import FUNCTIONS
from pension_udfs.inputs.cells import ErrorCell
from pension_udfs.ooxml.areas import Address, Area

ERRORS = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
}
VALUE_ERROR, NOT_AVAILABLE = {"type": "Error", "kind": "Value"}, {"type": "Error", "kind": "Na"}


def from_engine(value: Any) -> Any:
    if isinstance(value, list):
        return [
            [from_engine(c) if type(c) is dict else c for c in row] if dict in map(type, row) else row for row in value
        ]
    if isinstance(value, dict):
        return ErrorCell(ERRORS.get(value.get("kind", ""), f"#{value.get('kind', 'ERROR').upper()}!"))
    return float(value) if type(value) is int else value


def _as_grid(value: Any) -> list[list[Any]]:
    return value if isinstance(value, list) else [[value]]


def _stretched(grid: list[list[Any]], row: int, column: int) -> Any:
    """As Excel does: a single row or column repeats, and what lies outside is #N/A."""
    row, column = row * (len(grid) > 1), column * (len(grid[0]) > 1)
    return grid[row][column] if row < len(grid) and column < len(grid[0]) else NOT_AVAILABLE


class Callbacks:
    def __init__(self, callers: Sequence[Address]) -> None:
        self.callers = callers
        self.refusals: dict[str, str] = {}
        self.obstacles: dict[Address, str] = {}
        self.spills: dict[Address, Area] = {}
        self.calls: list[tuple[str, list[Any]]] = []
        self._scratch = formualizer.Workbook()
        self._scratch.add_sheet("scratch")
        self._scratch.set_temporal_egress("serial")

    def plug_into(self, engine: formualizer.Workbook) -> None:
        for name in ("call", "why", "fit", "spill", "one", "each"):
            engine.register_function(f"PF{name.upper()}", getattr(self, name), min_args=1, max_args=255)

    def call(self, caller: float, name: str, *arguments: Any) -> Any:
        cells = [from_engine(argument) for argument in arguments]
        self.calls.append((name, cells))
        at, declared = self.callers[int(caller)], FUNCTIONS[name].arguments
        try:
            if not sum(not argument.optional for argument in declared) <= len(cells) <= len(declared):
                raise InputError(f"{name}: takes other arguments: {FUNCTIONS[name].signature}")
            return FUNCTIONS[name].call(*cells)
        except InputError as error:
            self.refusals[str(at)] = str(error)
        except Exception as error:  # the engine would turn it into a #VALUE! that IFERROR hides
            self.obstacles[at] = f"{name} failed ({error!r})"
        return VALUE_ERROR

    def why(self, asked: str, value: Any) -> Any:
        cell = _as_grid(from_engine(value))[0][0]
        return (
            self.refusals.get(asked)
            if isinstance(cell, ErrorCell) and asked in self.refusals
            else FUNCTIONS["PF_WHY"].call(cell)
        )

    def fit(self, rows: float, columns: float, value: Any) -> Any:
        """An array formula's result, in the cells that it was entered in."""
        grid = _as_grid(value)
        cells = [[_stretched(grid, row, column) for column in range(int(columns))] for row in range(int(rows))]
        return cells if rows * columns > 1 else cells[0][0]

    def spill(self, caller: float, value: Any) -> Any:
        at, grid = self.callers[int(caller)], _as_grid(value)
        self.spills[at] = Area(at.sheet, at.row, at.column, at.row + len(grid) - 1, at.column + len(grid[0]) - 1)
        return value

    def one(self, caller: float, value: Any) -> Any:
        grid = _as_grid(value)
        if len(grid) > 1 or len(grid[0]) > 1:
            self.obstacles[self.callers[int(caller)]] = "it takes one cell from a range by implicit intersection"
        return grid[0][0]

    def each(self, function: str, *arguments: Any) -> Any:
        grids = [_as_grid(argument) for argument in arguments]
        rows, columns = max(map(len, grids)), max(len(grid[0]) for grid in grids)
        return [
            [self._scalar(function, [_stretched(grid, row, column) for grid in grids]) for column in range(columns)]
            for row in range(rows)
        ]

    def _scalar(self, function: str, values: list[Any]) -> Any:
        self._scratch.set_formula("scratch", 1, 1, f"={function}({','.join(map(_literal, values))})")
        return self._scratch.evaluate_cell("scratch", 1, 1)


def _literal(value: Any) -> str:
    if value is None:
        return "Z99"  # an empty cell
    if isinstance(value, dict):
        return ERRORS.get(value.get("kind", ""), "#VALUE!")
    return '"' + value.replace('"', '""') + '"' if isinstance(value, str) else repr(value).upper()
