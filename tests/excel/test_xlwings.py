"""Every function through xlwings' own CallUDF and converters."""

from decimal import Decimal

import pytest
from pytest import approx

from pension_udfs import InputError, udfs
from pension_udfs.excel.dll import ComError
from pension_udfs.functions import FUNCTIONS
from pension_udfs.functions.examples import EXAMPLES
from tests.support import fake_com
from tests.support.calls import BAD_BONDS, CALC, NOT_AVAILABLE, SPILL, WHY_BAD_BONDS, check_example, with_omitted
from tests.support.fake_com import MISSING


def padded(name):
    return with_omitted(name, EXAMPLES[name].arguments, MISSING)


def test_every_function_is_registered_with_help_and_is_not_volatile(xlwings_process):
    registered = xlwings_process.submit(fake_com.registration).result()
    assert registered.keys() == FUNCTIONS.keys() == EXAMPLES.keys()
    for name, function in registered.items():
        assert not function["volatile"] and 20 < len(function["ret"]["doc"]) <= 255
        assert [(a["name"], a["doc"], "optional" in a) for a in function["args"]] == list(FUNCTIONS[name].arguments)
        assert all(0 < len(argument["doc"]) <= 255 for argument in function["args"])


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example(call_udf, name):
    check_example(call_udf, name)


def test_a_one_row_constant_is_a_row(call_udf):
    assert call_udf("PF_VALUE", [[1, 0.04], [30, 0.04]], [16, 1000]) == approx(1000 / 1.04**16)


def test_from_python_a_flat_list_is_still_a_column_and_a_refusal_an_input_error():
    assert udfs.PF_VALUE([[1, 0.04]], [16, 1000]) == approx(16 / 1.04 + 1000 / 1.04**2)
    with pytest.raises(InputError, match=r"^commodities, row 1: -1 must be 0 or more$"):
        udfs.SCR_S4(-1)


def test_a_refusal_arrives_whole_and_a_fault_in_one_line(call_udf):
    with pytest.raises(InputError) as refusal:
        call_udf("SCR_S5", BAD_BONDS)
    assert str(refusal.value).splitlines() == WHY_BAD_BONDS
    with pytest.raises(ComError, match=r"^SCR_S4 failed through a fault .*TypeError.*\)$"):
        call_udf("SCR_S4", *[1] * 40)


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - {"PF_WHY"}))
def test_an_error_or_stray_text_in_any_argument_is_refused(call_udf, name):
    for position, argument in enumerate(padded(name)):
        wrong = [NOT_AVAILABLE, SPILL, CALC, "stray"]
        if isinstance(argument, list):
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
