"""What a board must not be left to find out for itself: on the sheets and in Python alike."""

import pytest
from pytest import approx

from pension_udfs.cli.board import print_board
from pension_udfs.ooxml.evaluation import recalculate
from pension_udfs.standard import board
from pension_udfs.standard.assessment import assess
from pension_udfs.workbook.contents.examples import made_up_fund
from pension_udfs.workbook.contents.fund import fund_of
from tests.support.books import assert_matches_python, book_of, enter, named
from tests.support.funds import by_amounts, override, reference_contents
from tests.workbook.test_board import figures_of, with_level_benefits, with_months

CAUTIONS = {board.STALE_MONTHS, board.YEARLY_TEST_UNUSED, board.FLOWS_UNLIKE_PROVISIONS, board.PREMIUM_SHORT}
USUAL = dict.fromkeys(("provisions", "s1_given", "member_provisions", "months_basis", "inflation", "conversion_ratio"))
USUAL |= {"fund_type": "ordinary", "investment_risk": "yes", "costs_fixed": "yes"}
MEMBERS = {"total_assets": 1200, "member_provisions": 9000}
# The cash flows are worth 1,004.
FUNDS = [
    (
        1.3,
        {"total_assets": 1300, "provisions": 800, "s1_given": 50},
        {board.FLOWS_UNLIKE_PROVISIONS, board.STALE_MONTHS},
    ),
    (
        1.3,
        {"total_assets": 1300, "provisions": 1000, "investment_risk": "no", "s1_given": 50, "inflation": 0.005},
        set(),
    ),
    (1.02, MEMBERS | {"months_basis": "all"}, set()),
    # These month-ends are over the fund's own provisions. Taken over all, they would be 130% of its own.
    (1.03, MEMBERS | {"total_assets": 1030, "months_basis": "all"}, {board.STALE_MONTHS}),
    (1.0, {"total_assets": 1000, "investment_risk": "no"}, {board.YEARLY_TEST_UNUSED}),
    (0.88, {"total_assets": 880, "fund_type": "bridging", "conversion_ratio": 0.85}, set()),
    (1.5, {"total_assets": 1500, "fund_type": "bridging", "conversion_ratio": 1.48}, set()),
]


def assert_cautions(book, contents, expected):
    assert_matches_python(book, contents)
    assert CAUTIONS.intersection(named(book, "warning_causes")) == expected
    assert CAUTIONS.intersection(assess(fund_of(contents)).warnings()) == expected


def level_fund(policy, values):
    contents = with_months(with_level_benefits(), policy)
    contents.values |= USUAL | values
    return contents


def test_inputs_that_undermine_the_status_or_the_indexation():
    book = book_of(level_fund(1.0, {}), ".xlsx")
    for policy, values, expected in FUNDS:
        for name, value in (USUAL | values).items():
            enter(book, f"in_{name}", value)
        for month in range(12):
            enter(book, "months_ratio", policy, month)
        recalculate(book, trusted=True)
        assert_cautions(book, level_fund(policy, values), expected)


@pytest.mark.parametrize("fixed_term", [0, 1])
def test_assessments_are_asked_for_only_where_they_count(fixed_term):
    contents = by_amounts(total_assets=1020)
    override(contents, {"status.minimum_recovery_years": fixed_term})
    book = book_of(contents, ".xlsx")
    recalculate(book, trusted=True)
    for warnings in (named(book, "warning_causes"), assess(fund_of(contents)).warnings()):
        assert (board.NO_ASSESSMENTS in warnings) == (not fixed_term)


def test_catch_up_leaves_a_bridging_fund_at_its_floor():
    values = {"total_assets": 1500, "provisions": 1000, "conversion_ratio": 1.48}
    assert figures_of(level_fund(1.5, values))["indexation.catch_up"] > 0.03
    assert figures_of(level_fund(1.5, values | {"fund_type": "bridging"}))["indexation.catch_up"] == approx(
        150 / 148 - 1
    )


def slow_fund(**values):
    """All at a rate of 0 and without accrual, so 90% grows by 3% a year: 104.3% after five years."""
    contents = reference_contents(provisions=1500, recovery_accrual=0, recovery_contributions=0, recovery_return=0.03)
    contents.set_rows("curve", [(1, 0.0)])
    contents.set_rows("liabilities", [(20, 1500)])
    contents.set_rows("capmix", [[1.0]])
    contents.values |= {"risk_capital": None} | values
    return with_months(contents, 0.9)


@pytest.mark.parametrize(
    ("values", "end"),
    [
        ({"assessments": 5}, "measures on the minimum fall due in year 1."),
        ({"assessments": 2}, "measures on the minimum fall due in year 4."),
        ({"assessments": 1}, " of 10."),  # at the sixth, the policy ratio is short but the funding ratio is not
        ({"recovery_return": 0.02}, "measures on the minimum fall due in year 5."),
        ({"assessments": 6}, "this path leaves them out."),
        ({"inflation": 0.01}, "below the legal minimum, so it cannot be filed."),
    ],
)
def test_the_plan_tells_of_the_measures_on_its_way(values, end):
    assert assess(fund_of(slow_fund(**values))).board.plan_line.endswith(end)


@pytest.mark.parametrize(
    ("damping", "paid", "is_short"), [("return", 70, True), ("return", 71, False), (None, 71, True)]
)
def test_the_premium_paid_must_cover_the_damped_one_or_else_the_plain_one(damping, paid, is_short):
    contents = made_up_fund()  # 72.6 covers the cost, and 70.2 when damped
    contents.values |= {"premium_damping": damping, "premium_paid": paid}
    assert (board.PREMIUM_SHORT in assess(fund_of(contents)).warnings()) == is_short


@pytest.mark.parametrize("kind", ["ordinary", "bridging"])
def test_a_plan_that_is_replaced_has_no_critical_ratio(kind, capsys):
    contents = slow_fund(fund_type=kind)
    print_board(assess(fund_of(contents)).board, figures_of(contents))
    assert ("Critical funding ratio" in capsys.readouterr().out) == (kind == "ordinary")
