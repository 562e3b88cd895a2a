import datetime
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pension_udfs import InputError
from pension_udfs.cells.kinds import DATE, LARGEST, RATE, SIGNED, Quantity
from pension_udfs.cells.numbers import NumberStyle
from pension_udfs.cells.table import required
from pension_udfs.cells.values import Unreadable

ANY = Quantity(-LARGEST, LARGEST, fraction=True)
SPELLINGS = {
    "1.234,5": 1234.5,
    "1,234.5": 1234.5,
    "12,5%": 0.125,
    "12,5\xa0%": 0.125,
    "\u20ac 1.000,-": 1000,
    "\u20ac 1.000": 1000,
    "EUR 1.000.000": 1e6,
    "(250)": -250,
    "(2,5%)": -0.025,
    "-/- 250": -250,
    "250-": -250,
    "\u2212\u20ac 5": -5,
    "1\xa0234\u202f567,8": 1234567.8,
    "\u2013": 0,
    "0.035": 0.035,
    "1234,567": 1234.567,
    "1,5E+03": 1500,
    ",5": 0.5,
    Decimal("1.25"): 1.25,
    np.int64(7): 7,
}


@pytest.mark.parametrize(("cell", "value"), SPELLINGS.items())
def test_spellings(cell, value):
    assert required(cell, ANY, "x") == value


@pytest.mark.parametrize(
    "cell",
    [
        "",
        "n/a",
        "12 mln",
        "1,2,3",
        "1.23.456",
        "1.234,5,6",
        "nan",
        "inf",
        "1e999",
        "1_000",
        "--5",
        "12 34",
        True,
        float("nan"),
        datetime.date(2025, 1, 1),
        "#N/B",
        "#WAARDE!",
        "#DEEL/0!",
        "#VERW!",
        -2146826246,
        -2146826243,
        -2146826238,
    ],
)
def test_what_is_no_number_is_refused(cell):
    with pytest.raises(InputError, match=r"^x: "):
        required(cell, ANY, "x")


@pytest.mark.parametrize(
    ("others", "decimal", "value"),
    [
        (["1.012.400"], None, 22623),
        (["12,5"], None, 22623),
        (["0.5"], None, 22.623),
        (["x \u20ac 1.000"], None, 22623),
        ([], "comma", 22623),
        ([], "point", 22.623),
    ],
)
def test_a_doubtful_number_is_settled_by_the_rest(others, decimal, value):
    assert SIGNED.read("22.623", NumberStyle(lambda: others, decimal)) == value


@pytest.mark.parametrize("others", [[], ["183.459", "940", "31.12.2025"], ["1,5", "2.5"]])
def test_or_else_the_user_is_asked(others):
    with pytest.raises(Unreadable, match="--decimal comma"):
        SIGNED.read("22.623", NumberStyle(lambda: others))


def test_a_dash_is_no_rate_and_a_percentage_no_amount():
    for cell, kind in (("-", RATE), ("5%", SIGNED)):
        with pytest.raises(InputError):
            required(cell, kind, "x")


@given(
    st.integers(-(10**13), 10**13),
    st.integers(0, 4),
    st.sampled_from([",.", ".,", " ,", "\xa0,"]),
    st.booleans(),
    st.booleans(),
)
def test_a_formatted_number_reads_back_or_is_asked_about(units, decimals, marks, grouped, brackets):
    number = Decimal(units).scaleb(-decimals)
    text = format(abs(number), "," * grouped + "f").translate(str.maketrans(",.", marks))
    text = text if units >= 0 else f"({text})" if brackets else f"-{text}"
    assert ANY.read(text, NumberStyle(decimal="comma" if marks[1] == "," else "point")) == float(number)
    try:
        assert ANY.read(text, NumberStyle()) == float(number)
    except Unreadable as cause:
        assert "--decimal" in str(cause)


@given(st.text("0123456789.,-()% e\u20ac#", max_size=12) | st.text(max_size=8))
def test_any_text_gives_a_finite_number_or_a_refusal(text):
    try:
        assert abs(ANY.read(text, NumberStyle())) <= LARGEST
    except Unreadable as cause:
        assert str(cause)


@pytest.mark.parametrize(
    "cell",
    ["01-02-2025", "1/2/2025", "1.2.2025", "2025-02-01", "20250201", "1 februari 2025", "2025-02-01T00:00:00", 45689.0],
)
def test_dates_are_day_first(cell):
    assert required(cell, DATE, "x") == datetime.date(2025, 2, 1)


@pytest.mark.parametrize("cell", ["12/31/2025", "01-02-25", 1960, "30-02-2025"])
def test_doubtful_dates_are_refused(cell):
    with pytest.raises(InputError, match="not a date"):
        required(cell, DATE, "x")
