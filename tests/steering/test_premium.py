"""Pensioenwet 128, on single payments that can be valued by hand."""

import pytest
from pytest import approx

from pension_udfs import PF_PREMIUM, InputError

YEAR = {"curve": [[30, 0.025]], "accrual_flows": [[30, 1000]], "required_ratio": 1.2, "costs": 10}
MIX = {"AAA": 0.5, "equity_developed": 0.4, "real_estate": 0.1}  # its cap at 2.5% is 4.18125%
MARKET = 1000 / 1.025**30


def test_smurfit_kappa_2024():
    """The report gives the parts, and not the cash flows or the ratio behind them."""
    parts = {"costs": 900, "risk_premiums": 1581, "member_premium": 5109}
    assert PF_PREMIUM([[1, 0]], [[20, 15229]], 1 + 3194 / 15229, **parts) == approx(26013)


def test_the_parts_and_the_premium_funding_ratio():
    assert PF_PREMIUM(**YEAR, figure="accrual") == approx(MARKET)
    assert PF_PREMIUM(**YEAR, figure="capital") == approx(0.2 * MARKET)
    assert PF_PREMIUM(**YEAR, funded_indexation=7) == approx(1.2 * MARKET + 17)
    assert PF_PREMIUM(**YEAR, figure="funding_ratio", premium_paid=500) == approx(490 / MARKET)
    assert PF_PREMIUM(**YEAR, figure="funding_ratio", premium_paid=500, member_premium=90) == approx(400 / MARKET)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"mean_curve": 0.03}, 1200 / 1.03**30),
        ({"mix": MIX}, 1000 * (1.02 / 1.0418125) ** 30),
        ({"mix": MIX, "expected_return": 0.0418125}, 1000 * (1.02 / 1.0418125) ** 30),
        ({"expected_return": 0.04, "accrual_flows": [[5, 1000]]}, 1200 / 1.04**5),  # capital is the larger loading
        ({"expected_return": 0.04, "funded_indexation": 400}, 1000 / 1.04**30 + 400),
        # The forward rates are 1% and then 3%, and half the mix earns them.
        (
            {"mix": MIX, "curve": [0.01, (1.01 * 1.03) ** 0.5 - 1], "accrual_flows": [[3, 1000]]},
            1200 / 1.0343125 / 1.0443125**2,
        ),
    ],
)
def test_the_damped_premium(change, expected):
    assert PF_PREMIUM(**YEAR | change, figure="damped") == approx(expected + 10)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"costs": None}, "costs: is empty"),
        ({"required_ratio": 0.2}, "required_ratio"),
        ({"accrual_flows": None}, "accrual_flows: has no future payments"),
        ({"figure": "funding_ratio"}, "premium_paid: is empty"),
        ({"figure": "damped"}, "give either"),
        ({"figure": "damped", "mean_curve": 0.03, "mix": MIX}, "give either"),
        ({"figure": "damped", "expected_return": 0.042, "mix": MIX}, "above the cap"),
    ],
)
def test_bad_input(change, words):
    with pytest.raises(InputError, match=words):
        PF_PREMIUM(**YEAR | change)
