"""Besluit FTK 15, against annuity formulas and a fund's published catch-up."""

import random

import pytest
from pytest import approx

from pension_udfs import PF_INDEXATION, PF_VALUE, InputError
from pension_udfs.regimes import load_regime
from pension_udfs.steering.indexation import catch_up

CURVE, FLOWS = [[40, 0.025]], [1] * 40


def annuity(growth, rate):
    step = (1 + growth) / (1 + rate)
    return step * (1 - step**40) / (1 - step)


def test_forty_level_payments():
    assert PF_VALUE(CURVE, FLOWS) == approx(25.1028, abs=5e-5)
    full = PF_INDEXATION(1.2, CURVE, FLOWS, 0.02, "full_ratio")
    assert full == approx(1.3355, abs=5e-5)
    assert (full - 1.1) * annuity(0, 0.025) == approx(5.9111, abs=5e-5)
    assert PF_INDEXATION(1.2, CURVE, FLOWS, 0.02) == approx(0.00957, abs=5e-6)
    assert PF_INDEXATION(1.2, CURVE, FLOWS, 0.02, "real_ratio") == approx(0.8986, abs=5e-5)
    assert PF_INDEXATION(1.2, CURVE, FLOWS, 0.02, "share") == approx(0.957 / 2, abs=5e-4)


def test_the_real_ratio_stays_at_the_minimum_price_inflation():
    assert PF_INDEXATION(1.2, CURVE, FLOWS, 0.024, "real_ratio") == approx(0.8986, abs=5e-5)
    by_wages = 1.1 + (annuity(0.024, 0.052) - annuity(0, 0.052)) / annuity(0, 0.025)
    assert PF_INDEXATION(1.2, CURVE, FLOWS, 0.024, "full_ratio") == approx(by_wages)


def test_ecolab_2024_and_a_required_ratio_above_the_full_ratio():
    assert catch_up(1.397, 1.374, 1.2, load_regime()) == approx(0.0046)
    assert PF_INDEXATION(1.5, CURVE, FLOWS, 0.02, "catch_up", 1.4) == approx(0.02)
    assert PF_INDEXATION(1.33, CURVE, FLOWS, 0.02, "catch_up", 1.2) == 0


def test_a_forecast_replaces_the_years_that_it_covers():
    flows = [[1.5, 10], [8, 10]]
    levels = (1.05 * 1.03**0.5, 1.05 * 1.03 * 1.02**6)
    cost = sum((level - 1) / 1.052**t for level, (t, _) in zip(levels, flows, strict=True))
    full = 1.1 + cost / (1.025**-1.5 + 1.025**-8)
    assert PF_INDEXATION(1.2, CURVE, flows, [0.05, 0.03, 0.02], "full_ratio") == approx(full)
    assert PF_INDEXATION(1.2, CURVE, flows, 0.024, "real_ratio", price_forecast=[0.05, 0.03]) == approx(1.2 / full)
    assert PF_INDEXATION(full, CURVE, flows, [0.05, 0.03, 0.02], "share") == approx(1)
    assert PF_INDEXATION(full - 0.001, CURVE, flows, [0.05, 0.03, 0.02], "share") < 1


def test_the_rate_uses_up_the_room_for_any_fund():
    draw = random.Random(15)
    for _ in range(100):
        flows = [[draw.uniform(0, 80), draw.uniform(0, 1e6)] for _ in range(draw.randint(1, 30))]
        policy, market, discount = draw.uniform(0.8, 2), draw.uniform(-0.005, 0.05), draw.uniform(0, 0.052)
        rate = PF_INDEXATION(policy, [[1, market]], flows, 0.02, discount_rate=discount)
        cost = sum(amount * ((1 + rate) ** t - 1) / (1 + discount) ** t for t, amount in flows)
        assert cost == approx(max(policy - 1.1, 0) * sum(amount / (1 + market) ** t for t, amount in flows))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"inflation": None}, "inflation: is empty"),
        ({"inflation": 2}, "write 0.02"),
        ({"inflation": -0.01}, "the lasting rate"),
        ({"discount_rate": 0.053}, "above the net return on equity, 5.20%"),
        ({"figure": "catch_up"}, "required_ratio"),
        ({"figure": "tbi"}, "one of rate, full_ratio"),
        ({"liability_flows": [[0, 5]]}, "no future payments"),
        ({"liability_flows": None}, "no future payments"),
        ({"liability_flows": [5, -1, 5]}, "at 2 years is negative"),
    ],
)
def test_bad_input(change, words):
    with pytest.raises(InputError, match=words):
        PF_INDEXATION(**{"policy_ratio": 1.2, "curve": CURVE, "liability_flows": FLOWS, "inflation": 0.02} | change)
