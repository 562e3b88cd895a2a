"""Each warning beside the surprising result that it warns of."""

import pytest

import pension_udfs as pf

FUND = {
    "holdings": [["class", "value"], ["equity_developed", 400], ["cash", 600]],
    "curve": [0.03],
    "liability_flows": [[20, 900 * 1.03**20]],
    "rate_hedge": 0.3,
}


def simulated(figure, settings=None, **changes):
    return pf.IM_SIMULATE(**FUND | changes, settings={"scenarios": 10_000} | (settings or {}), figure=figure)


def estimate(name, settings=None, **changes):
    return {row[0]: row[1] for row in simulated("estimates", settings, **changes)}[name]


def warnings(settings=None, **changes):
    return "".join(note for (note,) in simulated("warnings", settings, **changes))


def test_an_overhedged_fund_is_told_that_its_s1_is_understated():
    down, up = (pf.PF_PARAMETER(f"s1.{way}.20") for way in ("down", "up"))
    assert estimate("s1", rate_hedge=2) < 0.8 * pf.SCR_VEV(**FUND | {"rate_hedge": 2}, figure="s1")
    assert f"rise is {(up - 1) / (1 - down) - 1:.0%} larger" in warnings(rate_hedge=2)
    assert "not the rise that binds" in simulated("bridge", rate_hedge=2)[1][4]
    assert warnings() == warnings({"volatility_rate": 0.01}, rate_hedge=2) == ""


def test_mean_reversion_that_raises_the_risk_is_warned_of():
    vasicek = (1 - 0.99**20) / (20 * 0.01)
    standard = (1 - pf.PF_PARAMETER("s1.down.20")) / (1 - pf.PF_PARAMETER("s1.down.1"))
    assert estimate("s1", {"gamma11": 0.99}) > 1.5 * estimate("s1")
    assert f"{vasicek / standard:.2f} times as strongly" in warnings({"gamma11": 0.99})
    assert warnings({"gamma11": 0.8}) == ""


def test_indexing_that_lowers_the_required_ratio_is_warned_of():
    indexed = {"indexed_share": 1, "volatility_inflation": 0.01}
    assert estimate("required_ratio", indexed) < estimate("required_ratio")
    assert "can lower the required ratio" in warnings(indexed)
    assert warnings(indexed | {"gamma22": 0.8}) == ""


def test_fat_tails_that_lower_the_buffer_are_warned_of():
    assert estimate("s2", {"degrees": 2.5}) < estimate("s2")
    assert "milder than a normal one" in warnings({"degrees": 2.5})
    assert warnings({"degrees": 6}) == warnings({"degrees": 3, "level": 0.005}) == ""


@pytest.mark.parametrize(
    ("risk", "settings"),
    [("S1", {"gamma11": 0.8}), ("S1", {"volatility_rate": 0.01}), ("S2", {"volatility_developed": 0.3})],
)
def test_settings_that_cannot_reach_a_given_amount_are_warned_of(risk, settings):
    given = [[risk, 50]]
    assert estimate("required_ratio", settings, given=given) == estimate("required_ratio", given=given)
    assert warnings(settings, given=given).startswith(f"{risk} is a given amount")
    assert warnings(given=given) == warnings(settings) == ""


def test_the_bridge_says_which_claims_it_cannot_try():
    steps = simulated("bridge", given=[["S1", 50], ["S2", 100]])
    untried = {name: change for name, _, change, _, words in steps if "cannot be tried" in words}
    assert untried == dict.fromkeys(("rate_volatility", "mean_reversion", "constant_long_rate", "expected_returns"), 0)


LINKED = [["class", "value", "rating", "duration"], ["bonds_inflation_linked", 1000, "EU_GOV_AAA", 20]]


def test_a_gamma11_alone_that_makes_inflation_last_for_ever_is_warned_of():
    settings = {"gamma11": 0.8, "volatility_inflation": 0.01}
    assert {row[4] for row in simulated("loadings", settings)} == {-1}
    assert "one for one" in warnings(settings)
    assert warnings(settings | {"gamma22": 0.7}) == warnings({"volatility_inflation": 0.01}) == ""


def test_the_illustration_of_mean_reversion_adds_no_inflation_risk():
    steps = simulated("bridge", {"volatility_inflation": 0.01}, holdings=LINKED, rate_hedge=None)
    assert {name: change for name, _, change, *_ in steps}["mean_reversion"] < 0


def test_no_warning_is_dropped():
    words = warnings({"indexed_share": 1, "degrees": 3}, curve=[0.001])
    assert all(part in words for part in ("so low", "no volatility", "can lower", "milder"))
