"""Each risk against the law's example, Zijlmans (2016), or arithmetic done here."""

import math

import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError


def overriding(name="ftk2015", **values):
    return [["regime", name], *([key.replace("__", "."), value] for key, value in values.items())]


@pytest.mark.parametrize(("regime", "down", "up"), [("ftk2015", 0.0304, 0.0528), ("ftk2007", 0.0308, 0.0516)])
def test_the_laws_example_of_4_percent_at_16_years(regime, down, up):
    for figure, rate in (("down", down), ("up", up)):
        loss = pf.SCR_S1([[16, 0.04]], [[16, 1]], regime=regime, figure=figure)
        assert loss == approx((1 + rate) ** -16 - 1.04**-16)


@pytest.mark.parametrize(
    ("regime", "kind", "first_ten", "later"),
    [
        ("ftk2015", "up", "205 179 165 155 149 144 140 137 135 134", [133] * 5 + [132] * 10),
        ("ftk2015", "down", "49 56 61 64 67 70 71 73 74 75", [75] * 5 + [76] * 10),
        ("ftk2015", "real_up", "153 140 133 128 125 122 120 119 118 117", [117] * 5 + [116] * 10),
        ("ftk2015", "real_down", "75 78 81 82 84 85 86 87 87 88", [88] * 15),
        ("ftk2007", "up", "160 151 145 141 137 135 134 133 133 132", [132] + [131] * 3 + [129] * 4 + [128] * 6 + [127]),
        ("ftk2007", "down", "63 66 69 71 73 74 75 75 75 76", [76] + [77] * 7 + [78] * 6 + [79]),
    ],
)
def test_the_laws_rate_factors(regime, kind, first_ten, later):
    factors = [100 * pf.PF_PARAMETER(f"s1.{kind}.{n}", regime) for n in range(1, 26)]
    assert factors == approx([*map(int, first_ten.split()), *later])


def test_sa2006_interpolates_three_factors_and_takes_the_reciprocal():
    assert [pf.PF_PARAMETER(f"s1.down.{n}", "sa2006") for n in (1, 4, 10, 25)] == approx(
        [0.65, 0.65 + 0.13 / 3, 0.78, 0.81]
    )
    assert pf.PF_PARAMETER("s1.up.10", "sa2006") == approx(1 / 0.78)


def test_forward_rates_are_constant_between_and_past_maturities():
    curve, forward = [[2, 0.02], [4, 0.03]], (1.03**4 / 1.02**2) ** 0.5
    for years, growth in ((1, 1.02), (3, 1.02**2 * forward), (7, 1.03**4 * forward**3), (0, 1)):
        assert pf.PF_VALUE(curve, [[years, 1]]) == approx(1 / growth)


def test_factors_are_linear_between_whole_years():
    assert pf.SCR_S1([[1, 0.04]], [[1.5, 1]]) == approx((1 + 0.04 * 0.525) ** -1.5 - 1.04**-1.5)


def test_negative_rates_are_multiplied_so_the_other_scenario_binds():
    assert pf.SCR_S1([[20, -0.005]], [[20, 1]], figure="scenario") == "up"
    assert pf.SCR_S1([[20, -0.005]], [[20, 1]]) == approx((1 - 0.005 * 1.32) ** -20 - 0.995**-20)


def test_a_matching_bond_flow_or_hedge_leaves_nothing():
    curve, flows = [[20, 0.03]], [[20, 100]]
    for assets in ({"bonds": [[100 / 1.03**20, 20]]}, {"asset_flows": flows}, {"rate_hedge": 1}):
        assert pf.SCR_S1(curve, flows, **assets) == approx(0, abs=1e-12)


def test_real_factors_swaps_and_the_assets_own_curve():
    curve, flows, owed = [[20, 0.03]], [[20, 100]], 100 * (1.0228**-20 - 1.03**-20)
    assert pf.SCR_S1(curve, flows, real_flows=flows) == approx(owed - 100 * (1.0264**-20 - 1.03**-20))
    assert pf.SCR_S1(curve, flows, flows, asset_curve=[[20, 0.01]]) == approx(owed - 100 * (1.0076**-20 - 1.01**-20))
    receiver = 1.5 / (1 + 0.03 * 0.49) + 51.5 / (1 + 0.03 * 0.56) ** 2 - 50
    assert pf.SCR_S1(curve, flows, swaps=[[50, 0.03, 2]]) == approx(owed - receiver)


def test_zijlmans_fund():
    assert pf.SCR_S2(300, 75, 25, 100) == approx(134.536, abs=5e-4)
    assert pf.SCR_S2(300, 75, 25, 100, overriding(s2__correlation=0.4)) == approx(118.343, abs=5e-4)
    assert pf.SCR_S3([["USD", 150], ["JPY", 50]]) == approx(36.056, abs=5e-4)
    assert pf.SCR_S3([["CNY", 40], ["ARS", 35]]) == approx(24.562, abs=5e-4)
    assert pf.SCR_PF([73, 118.343, 48.437, 26.25, 18.75, 36.709, 5, 0, 0, 13.5]) == approx(185.744, abs=1e-3)


def test_the_older_regimes():
    parts = [75, 26.25, 7.5, 15]
    assert pf.SCR_S2(300, 75, 25, 100, "ftk2007") == approx(
        math.sqrt(sum(a * b * (1 if a is b else 0.75) for a in parts for b in parts))
    )
    assert pf.SCR_S2(300, 75, 25, 0, "sa2006") == approx(105)
    assert pf.SCR_S3([["USD", 150], ["CNY", 50]], "ftk2007") == approx(40)
    assert pf.SCR_S4(100, "ftk2007") == approx(30)
    assert pf.SCR_S5([["A", 100, 5, 0.01]], "ftk2007") == approx(2)
    assert pf.SCR_S10(375, 0.018, regime="ftk2007") == 0
    assert pf.SCR_PF([3, 4, 0, 0, 0, 0], "sa2006", "up") == approx(math.sqrt(25 + 24 * 0.65))
    assert pf.SCR_PF([["S2", 3], ["property", 4]], "sa2006") == approx(5)


@pytest.mark.parametrize(
    "call",
    [
        lambda: pf.SCR_S4(1, "sa2006"),
        lambda: pf.SCR_S2(1, 1, 1, 1, "sa2006"),
        lambda: pf.SCR_S5([["A", 1, 1, 0.01]], "sa2006"),
        lambda: pf.SCR_S1([0.02], [1], regime="ftk2007", real_flows=[1]),
    ],
)
def test_an_unpublished_parameter_has_no_default(call):
    with pytest.raises(InputError, match="not published"):
        call()


def test_an_unpublished_parameter_can_be_given_and_is_not_needed_for_nothing():
    assert pf.SCR_S4(100, overriding("sa2006", s4__commodities=0.2)) == approx(20)
    assert pf.SCR_S4(0, "sa2006") == 0


def test_currencies_are_netted_shorts_count_as_nothing_and_a_market_can_be_stated():
    assert pf.SCR_S3([["USD", 150], ["usd", -50], ["GBP", -40], ["EUR", 999]]) == approx(20)
    assert pf.SCR_S3([["KRW", 100, "developed"], ["Other", 0, "emerging"]]) == approx(20)
    with pytest.raises(InputError, match="row 1, currency: 'UDS' is not a known code"):
        pf.SCR_S3([["UDS", 1]])


@pytest.mark.parametrize(
    ("rating", "points"),
    {
        "EU_GOV_AAA": 0,
        "Aaa": 60,
        "AA-": 80,
        "Aa1": 80,
        "A+": 130,
        "A3": 130,
        "BBB-": 180,
        "Baa2": 180,
        "Ba1": 530,
        "CCC": 530,
        "NR": 530,
    }.items(),
)
def test_notches(rating, points):
    assert pf.SCR_S5([[rating, 10_000, 1]]) == approx(points)


def test_s10_has_a_threshold_and_takes_costs_as_an_amount():
    assert pf.SCR_S10(375, 0.01, 2) == 0
    assert pf.SCR_S10(375, 0.018, 2) == approx(15.5)
    with pytest.raises(InputError, match="looks like a rate"):
        pf.SCR_S10(375, 0.018, 0.005)


def test_cohorts_add_in_squares_except_for_the_trend():
    rows = dict(pf.SCR_S6_COHORTS([[100, 300, 0.1, 0, 0.02, 0.2], [400, 800, 0.1, 0, 0.03, 0.2]]))
    assert rows == approx({"process": 5, "trend": 30, "deviation": 10, "s6": 5 + math.hypot(30, 10)})
