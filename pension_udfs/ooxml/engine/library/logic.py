"""Truth, and questions about a value's kind."""

from typing import Any

from pension_udfs.cells.values import ErrorCell
from pension_udfs.ooxml.engine.declaring import RANGE, function
from pension_udfs.ooxml.engine.values import (
    NOT_AVAILABLE,
    VALUE,
    Fault,
    Grid,
    Unsure,
    anything,
    checked,
    equal,
    strict_number,
    truth,
)


def _truths(grids: tuple[Grid, ...]) -> list[Any]:
    found = []
    for grid in grids:
        if grid.kinds == {bool}:
            found += grid.cells
        elif grid.is_typed and str in grid.kinds:
            raise Unsure("it gives text to AND, OR or XOR")
        else:
            found += [bool(cell) for cell in map(checked, grid.cells) if type(cell) in (bool, float)]
    if not found:
        raise Fault(VALUE)
    return found


function("AND", RANGE, repeated=[RANGE])(lambda *grids: all(_truths(grids)))
function("OR", RANGE, repeated=[RANGE])(lambda *grids: any(_truths(grids)))
function("XOR", RANGE, repeated=[RANGE])(lambda *grids: sum(_truths(grids)) % 2 == 1)
function("NOT", truth)(lambda value: not value)
function("TRUE")(lambda: True)
function("FALSE")(lambda: False)
function("NA")(lambda: NOT_AVAILABLE)

function("ISBLANK", anything)(lambda value: value is None)
function("ISNUMBER", anything)(lambda value: type(value) is float)
function("ISTEXT", anything)(lambda value: type(value) is str)
function("ISNONTEXT", anything)(lambda value: type(value) is not str)
function("ISLOGICAL", anything)(lambda value: type(value) is bool)
function("ISERROR", anything)(lambda value: type(value) is ErrorCell)
function("ISERR", anything)(lambda value: type(value) is ErrorCell and value != NOT_AVAILABLE)
function("ISNA", anything)(lambda value: type(value) is ErrorCell and value == NOT_AVAILABLE)
function("ISEVEN", strict_number, spreads=False)(lambda value: int(value) % 2 == 0)
function("ISODD", strict_number, spreads=False)(lambda value: int(value) % 2 == 1)
function("N", checked, spreads=False)(lambda value: float(value) if type(value) in (float, bool) else 0.0)
function("T", checked, spreads=False)(lambda value: value if type(value) is str else "")


@function("SWITCH", checked, anything, anything, repeated=[anything], spreads=False)
def switch(value: Any, *cases: Any) -> Any:
    for case, outcome in zip(cases[::2], cases[1::2], strict=False):
        if value is None or checked(case) is None:
            raise Unsure("SWITCH compares a blank")
        if equal(value, case):
            return outcome
    return cases[-1] if len(cases) % 2 else NOT_AVAILABLE
