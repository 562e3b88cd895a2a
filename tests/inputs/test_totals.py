"""A row that is called a total is left aside only if it is one."""

import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.inputs.holdings.rows import read_holdings

DOLLARS, YEN = ["USD", 120, None], ["JPY", 30, None]
BONDS = ["A", 300, 6]


@pytest.mark.parametrize(
    ("function", "rows"),
    [
        (pf.SCR_S3, [DOLLARS, ["Totaal opkomende markten", 200, "emerging"]]),
        (pf.SCR_S3, [DOLLARS, ["Total emerging markets", 200, None], ["Total", 320, None]]),
        (pf.SCR_S3, [["value", "currency"], [120, "USD"], [20, "Subtotaal Azie"]]),
        (pf.SCR_S5, [BONDS, ["Total high yield", 200, 4]]),
        (read_holdings, [["class", "value"], ["equity_developed", 400], ["Totaal vastgoed", 100]]),
        (pf.SCR_S3, "name;class;value;currency\nA;cash;500;USD\nTotaal opkomende markten;;200;CNY"),
    ],
)
def test_a_total_of_rows_that_are_not_there_is_refused(function, rows):
    with pytest.raises(InputError, match=r"row \d: .* is not the sum of other rows"):
        function(rows)


@pytest.mark.parametrize(
    "rows",
    [
        [DOLLARS, YEN, ["Totaal ontwikkeld", 150, "developed"]],
        [["Total developed", 150, None], DOLLARS, YEN],
        [DOLLARS, ["EUR", 900, None], YEN, ["Totaal vreemde valuta", 150, None]],
        [DOLLARS, YEN, ["Totaal opkomend", 0, None], ["Totaal", 150, None]],
    ],
)
def test_a_true_total_changes_nothing(rows):
    # A fall of 20%, with a correlation of 0.5.
    assert pf.SCR_S3(rows) == approx(0.2 * (120**2 + 30**2 + 120 * 30) ** 0.5)


def test_the_total_of_a_class_may_stand_apart_from_its_rows():
    rows = [["class", "value"], ["equity_developed", 400], ["cash", 70], ["Totaal aandelen ontwikkelde markten", 400]]
    assert [holding.value for holding in read_holdings(rows)] == [400, 70]


def test_a_label_that_ends_in_total_counts_only_if_it_is_no_sum():
    with pytest.raises(InputError, match=r"row 3: .* is the sum of other rows"):
        pf.SCR_S3([DOLLARS, YEN, ["Vreemde valuta totaal", 150, "developed"]])
    assert pf.SCR_S3([["EUR", 900, None], ["Opkomend totaal", 200, "emerging"]]) == approx(0.35 * 200)
