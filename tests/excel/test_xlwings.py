"""Every function through xlwings' own CallUDF and converters."""

from decimal import Decimal

import pytest
from pytest import approx

from pension_udfs import InputError
from pension_udfs.functions import FUNCTIONS
from pension_udfs.functions.examples import EXAMPLES
from pension_udfs.ooxml.book import Book
from tests.support import fake_com

MISSING, NOT_AVAILABLE, SPILL, CALC = -2147352572, -2146826246, -2146826243, -2146826238


def as_com(value):
    if isinstance(value, list):
        return tuple(map(as_com, value))
    return float(value) if type(value) is int else value


def padded(name):
    arguments = [as_com(argument) for argument in EXAMPLES[name].arguments]
    return arguments + [MISSING] * (len(FUNCTIONS[name].arguments) - len(arguments))


def test_every_function_is_registered_with_help_and_is_not_volatile(xlwings_process):
    registered = xlwings_process.submit(fake_com.registration).result()
    assert registered.keys() == FUNCTIONS.keys() == EXAMPLES.keys()
    for name, function in registered.items():
        assert not function["volatile"] and 20 < len(function["ret"]["doc"]) <= 255
        assert [(a["name"], a["doc"], "optional" in a) for a in function["args"]] == list(FUNCTIONS[name].arguments)
        assert all(0 < len(argument["doc"]) <= 255 for argument in function["args"])


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example(call_udf, name):
    example, result = EXAMPLES[name], call_udf(name, *padded(name))
    if example.cell:
        rows = result if isinstance(result[0], list) else [result]
        assert all(
            type(cell) in (float, int) or (type(cell) is str and len(cell) <= 255) for row in rows for cell in row
        )
        result = rows[example.cell[0] - 1][example.cell[1] - 1]
    assert result == approx(example.expected, abs=example.tolerance)


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - {"PF_WHY"}))
def test_an_error_or_stray_text_in_any_argument_is_refused(call_udf, name):
    for position, argument in enumerate(padded(name)):
        wrong = [NOT_AVAILABLE, SPILL, CALC, "stray"]
        if isinstance(argument, tuple):
            wrong.append((*argument[:-1], (*argument[-1][:-1], NOT_AVAILABLE)))
        for cell in wrong:
            arguments = padded(name)
            arguments[position] = cell
            with pytest.raises(InputError):
                call_udf(name, *arguments)
                pytest.fail(f"{FUNCTIONS[name].arguments[position].name} took {cell}")


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - {"PF_WHY", "PF_EXPLAIN"}))
def test_a_blank_required_argument_is_refused(call_udf, name):
    # An empty list of currencies, bonds or options is a fund that has none.
    lists = {"exposures"} if name == "SCR_S3" else {"bonds", "options"}
    for position, argument in enumerate(FUNCTIONS[name].arguments):
        if not argument.optional and argument.name not in lists:
            arguments = padded(name)
            arguments[position] = None
            with pytest.raises(InputError):
                call_udf(name, *arguments)


def test_currency_formats_blank_options_and_flat_arrays(call_udf):
    assert call_udf("SCR_S4", Decimal("100.0000"), None) == approx(35)
    assert call_udf("SCR_PF", (3.0, 0.0, 4.0, *[0.0] * 7), "", None) == approx(5)


def test_the_ribbon_writes_a_new_workbook_and_never_overwrites(call_udf, tmp_path):
    path = tmp_path / "it's a fund & more.xlsx"
    call_udf("new_workbook", str(path), module="pension_udfs.ribbon")
    assert "Summary" in Book.open(path).sheets
    with pytest.raises(InputError, match="exists already"):
        call_udf("new_workbook", str(path), module="pension_udfs.ribbon")
