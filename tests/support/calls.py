"""Calls in the shapes that Excel sends, for the fake COM and the real one alike."""

from pytest import approx

from pension_udfs.functions import FUNCTIONS
from pension_udfs.functions.examples import EXAMPLES

NOT_AVAILABLE, SPILL, CALC = -2146826246, -2146826243, -2146826238
BAD_BONDS = [["A", "Zé€", 1], ["A", NOT_AVAILABLE, 1], ["A", 1, "x"]]
WHY_BAD_BONDS = [
    "bonds, row 1, value: 'Zé€' is not a number",
    "bonds, row 2, value: holds the Excel error #N/A",
    "bonds, row 3, duration: 'x' is not a number",
]


def with_omitted(name, arguments, omitted=None):
    """Our wrappers send Empty for an argument that is left out."""
    return [*arguments, *[omitted] * (len(FUNCTIONS[name].arguments) - len(arguments))]


def as_constant(argument):
    """A constant of one row reaches VBA as a 1-D array; a range of one row as a 2-D one."""
    return argument[0] if isinstance(argument, list) and len(argument) == 1 else argument


def check_example(call, name):
    example = EXAMPLES[name]
    as_ranges = list(example.arguments)
    as_constants = [as_constant(argument) for argument in as_ranges]
    for arguments in [as_ranges] if as_constants == as_ranges else [as_ranges, as_constants]:
        result = call(name, *with_omitted(name, arguments))
        if example.cell:
            rows = result if isinstance(result[0], list) else [result]
            assert len({len(row) for row in rows}) == 1
            cells = [cell for row in rows for cell in row]
            assert all(type(cell) in (float, int) or (type(cell) is str and len(cell) <= 255) for cell in cells)
            result = rows[example.cell[0] - 1][example.cell[1] - 1]
        assert result == approx(example.expected, abs=example.tolerance), name
