"""Windows' Python, pywin32, and xlwings' real DLL and COM server. The driver stands in for Excel."""

import pytest
from pytest import approx

from pension_udfs.cells.values import COM_ERROR_BASE, ERROR_NUMBERS
from pension_udfs.excel.dll import ComError
from pension_udfs.functions import FUNCTIONS
from tests.support.calls import BAD_BONDS, NOT_AVAILABLE, WHY_BAD_BONDS, check_example
from tests.support.vba import excel_with_wrappers, why_bad_bonds


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_self_tests_call(com, name):
    check_example(com.call, name)


def test_the_self_tests_other_rows_through_the_vba(com):
    excel = excel_with_wrappers(com.call)
    for cell, value in {"A1": 1, "A2": 3, "B1": "=NA()"}.items():
        excel.sheet(1).set_value(cell, value)
    assert excel.evaluate('SCR_S4(Range("A1:A2"))') == approx(4 * 0.35)
    assert excel.evaluate('IsError(SCR_S6(1, Range("B1"), 1))') is True
    assert excel.evaluate("PF_WHY(SCR_S4(-1))") == "commodities, row 1: -1 must be 0 or more"
    assert why_bad_bonds(excel) == " | ".join(WHY_BAD_BONDS)


def test_a_one_row_constant_is_a_row(com):
    assert com.call("PF_VALUE", [[1, 0.04], [30, 0.04]], [16, 1000]) == approx(1000 / 1.04**16)


@pytest.mark.parametrize("number", ERROR_NUMBERS)
def test_an_error_cell_is_refused_alone_in_a_row_and_in_a_range(com, number):
    error = COM_ERROR_BASE + number
    for argument in (error, [1, error], [[1], [error]]):
        with pytest.raises(ComError) as refusal:
            com.call("SCR_S4", argument)
        assert str(refusal.value).endswith(f"holds the Excel error {ERROR_NUMBERS[number]}")


def outcome(call, request):
    try:
        return call(*request)
    except ComError as error:
        message, traceback, _ = str(error).partition("\n  ")
        return message, bool(traceback)


@pytest.mark.parametrize(
    "request_",
    [
        ("SCR_ALLOCATE", [["S3", 30], ["S4", 40]]),
        ("SCR_ALLOCATE", ["S3", 30]),
        ("SCR_S4", [100], None),
        ("SCR_S4", True),
        ("SCR_S4", None),
        ("SCR_S4", NOT_AVAILABLE),
        ("SCR_S4", *[1] * 40),
        ("SCR_S5", BAD_BONDS),
        ("PF_WHY", "text"),
        ("PF_FROM_A_LATER_RELEASE", 1),
    ],
)
def test_the_fake_com_answers_as_the_real_one(com, call_udf, request_):
    assert outcome(com.call, request_) == outcome(call_udf, request_)
