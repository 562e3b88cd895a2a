"""Article 11, worked by hand."""

import pytest
from pytest import approx

from pension_udfs import MCR_PF, PF_POLICY_RATIO, InputError

MILLIONS = {"provisions": 0, "unit": 1e6}
CLAIMS = {"previous_disability": 10, "opening_claims_provision": 50}


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"provisions": 1000, "reinsured": 100}, 36),
        ({"provisions": 1000, "reinsured": 900}, 34),
        ({"provisions": 1000, "reinsured": 1000, "investment_risk": False, "costs_fixed": True}, 8.5),
        ({"provisions": 1000, "investment_risk": "nee", "admin_costs": 8}, 2),
        ({"provisions": 0, "risk_capital": 1000, "reinsured_risk_capital": 900}, 1.5),
        ({"provisions": 100, "member_provisions": 900, "admin_costs": 4}, 4 + 1),
        ({"provisions": 100, "member_provisions": 900, "costs_fixed": True}, 4 + 9),
        ({"provisions": 100, "member_provisions": 900, "costs_fixed": True, "investment_risk": False}, 1 + 9),
        ({"provisions": 100, "member_provisions": 900, "admin_costs": 4, "investment_risk": False}, 1),
        ({"provisions": 100, "admin_costs": 4}, 4),
        (MILLIONS | {"disability_premium": 60}, 9 + 1.6),
        (MILLIONS | {"disability_premium": 60, "disability_retained": 0.2}, 10.6 / 2),
        (MILLIONS | {"disability_premium": 60, "disability_claims": 45, "disability_retained": 0.8}, (9.1 + 2.3) * 0.8),
        ({"provisions": 0, "unit": 1000, "disability_premium": 60}, 10.8),
        (MILLIONS | CLAIMS | {"closing_claims_provision": 40}, 8),
        (MILLIONS | CLAIMS | {"closing_claims_provision": 70}, 10),
    ],
)
def test_every_branch(arguments, expected):
    assert MCR_PF(**arguments) == approx(expected)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"reinsured": 2}, "more than"),
        ({"investment_risk": False}, "admin_costs"),
        ({"member_provisions": 9}, "admin_costs"),
        ({"disability_claims": 1}, "unit"),
        (CLAIMS, "closing"),
    ],
)
def test_what_a_branch_needs_is_required(arguments, words):
    with pytest.raises(InputError, match=words):
        MCR_PF(1, **arguments)


def test_the_policy_ratio_takes_the_last_twelve():
    assert PF_POLICY_RATIO([5] + [1.1] * 12) == 1.1
    for months, words in (
        ([1.1] * 11, "needs twelve"),
        ([110] * 12, "for 110% write 1.1"),
        ([1.1, None] * 12, "row 2: is empty"),
    ):
        with pytest.raises(InputError, match=words):
            PF_POLICY_RATIO(months)
