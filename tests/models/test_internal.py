"""The internal model against a plain calculation of the same scenarios, and against closed forms."""

import math
import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.liabilities.curve import Flows
from pension_udfs.models import internal
from pension_udfs.models.discounting import Discounter, Leg
from pension_udfs.models.internal import simulate
from pension_udfs.models.settings import Simulation
from pension_udfs.standard.assessment import assess
from tests.models.plain import OPTIONS, PlainFund, PlainModel, normals
from tests.support.funds import CURVE, FLOWS, GIVEN, HOLDINGS, reference_fund

EQUITY = [
    ["class", "value", "currency"],
    ["equity_developed", 300, "USD"],
    ["equity_developed", 300, "EUR"],
    ["cash", 600, "EUR"],
]
LINEAR = {"holdings": EQUITY, "curve": None, "liability_flows": None, "given": [["S1", 0]], "provisions": 1000}
Z = stats.norm.ppf(0.975)


def estimates(**arguments):
    return {name: (value, error) for name, value, error in pf.IM_SIMULATE(**arguments)}


def assert_within_three_errors(estimate, expected):
    assert 0 < estimate[1] < 0.01 * max(abs(expected), 1)
    assert estimate[0] == approx(expected, abs=3 * estimate[1])


@pytest.mark.parametrize(("seed", "correlation"), [(1, 0), (2, 0.6), (3, -0.4)])
def test_a_linear_normal_fund_agrees_with_the_esa(seed, correlation):
    settings = {"seed": seed, "mean_developed": 0.08, "volatility_developed": 0.165, "scenarios": 200_000}
    result = estimates(**LINEAR, settings=settings, correlations=[["developed", "currency_developed", correlation]])
    risks = [0.5, 0.25], [0.08, 0], [0.165, 0.1], correlation
    assert_within_three_errors(result["required_ratio"], pf.ESA_RATIO(*risks, Z))
    assert_within_three_errors(result["quantile"], pf.ESA_QUANTILE(1.2, 0.025, *risks))
    assert_within_three_errors(result["expected_shortfall"], pf.ESA_SHORTFALL(1.2, 0.025, *risks))
    assert_within_three_errors(result["below_105"], pf.ESA_PROB(1.2, 1.05, *risks))


@pytest.mark.parametrize(("hedge", "vev"), [(0.7, 203.5899), (1.1, 170.1878)])
def test_the_implied_calibration_is_close_to_the_standard_model(hedge, vev):
    result = simulate(assess(reference_fund(rate_hedge=hedge)), Simulation(scenarios=300_000, level=stats.norm.cdf(-2)))
    assert result["required_ratio"].value == approx(1 + vev / 1136.0898, abs=0.004)


VAR = {"gamma11": 0.9, "gamma12": 0.05, "gamma21": 0.03, "gamma22": 0.6, "rate_gap": -0.01, "inflation_gap": 0.015}
INFLATION = {"volatility_inflation": 0.008, "indexed_share": 0.4}
MEANS = {"mean_developed": 0.05, "mean_real_estate": 0.02, "mean_currency_developed": 0.01, "option_rate": 0.02}
CASES = {
    "as implied": ({"seed": 1}, {}),
    "rising rates hurt": ({"seed": 2, "swaps": 1500}, {}),
    "means, inflation and an add-on": ({"seed": 3, "add_on": 12}, MEANS | INFLATION),
    "the VAR sets the loadings": ({"seed": 4}, VAR | INFLATION),
    "a hedge ratio": ({"seed": 5, "rate_hedge": 0.6}, INFLATION),
    "a hedge of the funding ratio": ({"seed": 6, "rate_hedge": 0.5, "hedge_basis": "funding ratio"}, {}),
}


@pytest.mark.parametrize("case", CASES)
def test_every_estimate_against_a_plain_calculation_of_the_same_scenarios(case):
    terms, settings = CASES[case]
    fund, count = PlainFund(**terms), 2001
    model = PlainModel(fund, settings, OPTIONS)
    shocks = model.root @ normals(7, count)[0]
    moves = model.surprises(shocks) + (model.gamma @ model.gaps - model.gaps)[:, None]
    rise, bonds, overlay = model.rate_changes(moves, settings.get("indexed_share", 0))
    growing, fixed = model.gains(shocks), model.fixed_gains(shocks)
    investments = fund.assets + bonds + sum(growing.values())
    owed = fund.provisions + rise + fund.add_on - sum(fixed.values())
    ratios = np.sort((investments + overlay) / owed)

    def bad_case(scale):
        return np.sort(scale * investments + overlay - owed)[50]

    gains = {risk: fund.scale * gain for risk, gain in growing.items()} | fixed
    gains["s1"] = fund.scale * bonds + overlay - rise
    expected = {
        "required_ratio": optimize.brentq(bad_case, 0.1, 10) * fund.assets / fund.provisions,
        "quantile": ratios[50],
        "expected_shortfall": ratios[50] - (ratios[50] - ratios[:50]).sum() / (0.025 * count),
        **{f"below_{limit}": np.mean(ratios < limit / 100) for limit in (90, 100, 105)},
        **{risk: -np.sort(gain)[50] for risk, gain in gains.items()},
        "property": 0,
    }
    result = estimates(**fund.arguments, settings=settings | {"scenarios": count, "seed": 7}, options=OPTIONS)
    assert {name: value for name, (value, _) in result.items()} == approx(expected, rel=1e-6)
    assert fund.s1(fund.scale)[1] == "up" or case != "rising rates hurt"


@pytest.mark.parametrize(
    ("way", "regime", "rho"), [("down", "ftk2015", 0.4), ("up", "ftk2015", 0), ("up", "ftk2007", 0.5)]
)
def test_given_amounts_add_up_by_the_laws_square_root(way, regime, rho):
    given = [["S1", 80], ["S2", 120], ["S3", 50], ["S4", 20], ["S5", 0], ["S6", 30]]
    fund = LINEAR | {"given": given, "rate_scenario": way, "regime": regime}
    total = math.sqrt(80**2 + 120**2 + 2 * rho * 80 * 120 + 50**2 + 20**2 + 30**2)
    assert_within_three_errors(estimates(**fund)["required_ratio"], 1 + total * Z / 2 / 1000)


@pytest.mark.parametrize(("rate", "inflation"), [(0.005, 0), (0.03, 0), (0, 0.01), (0.02, 0.01), (0.2, 0.05)])
def test_interpolated_values_are_those_of_discounting_each_payment(rate, inflation):
    draw, years = np.random.default_rng(1), np.arange(0.5, 100)
    amounts, zero, loadings = draw.uniform(-10, 40, 100), np.full(100, 0.02), draw.uniform(0, 0.6, (2, 100))
    moves = draw.standard_normal((2, 600)) * [[rate], [inflation]]
    changes = Discounter([Leg(Flows(years, amounts), zero, loadings)]).changes(moves)[0]
    plain = (1.02 + moves.T @ loadings) ** -years @ amounts - 1.02**-years @ amounts
    assert changes == approx(plain, rel=1e-10, abs=1e-8)


def parameters(figure="parameters", **arguments):
    fund = {"holdings": EQUITY, "curve": [0.03], "liability_flows": [[30, 2000]]}
    return pf.IM_SIMULATE(**fund | arguments, figure=figure)


def test_on_a_flat_5_percent_curve_long_rates_have_half_a_percent_volatility():
    volatility = parameters(curve=[0.05], regime="sa2006")[0][2]
    _, b, *_ = parameters("loadings", regime="sa2006")[-1]
    assert volatility * b == approx(0.05 * 0.19 / 2)


@pytest.mark.parametrize("level", [-0.005, 0, 0.0001, 0.019])
def test_near_zero_rates_keep_the_volatility_of_2_percent_and_falling_rates_still_hurt(level):
    rate = parameters(curve=[level])[0]
    assert rate[2] == approx(0.02 * 0.51 / 2)
    assert rate[3 + 2] == approx(0.4)  # with developed equity
    assert "the curve is so low" in parameters("warnings", curve=[level])[0][0]
    assert parameters(curve=[level], settings={"lowest_rate": 0})[0][2] == approx(abs(level) * 0.51 / 2)
    assert parameters("warnings", curve=[level], settings={"volatility_rate": 0.01}) == [[""], [""]]


def test_indexing_that_can_add_no_risk_is_warned_of():
    assert parameters("warnings") == [[""], [""]]
    assert "no volatility" in parameters("warnings", settings={"indexed_share": 1})[0][0]
    assert "given amount" in parameters("warnings", settings=INFLATION, given=[["S1", 5]])[0][0]


def test_a_mean_reverting_rate_gives_vasiceks_loadings_and_inflation_those_of_the_real_rates():
    for n, b, c, real_b, real_c in parameters("loadings", settings={"gamma11": 0.8, "gamma22": 0.5}):
        assert [b, c, real_b, real_c] == approx([(1 - 0.8**n) / (0.2 * n), 0, b, -(1 - 0.5**n) / n])
    only_inflation = parameters("loadings", settings={"gamma22": 0.5})[-1]
    assert only_inflation[1:] == approx([0.24 / 0.51, 0, 0.24 / 0.51, -0.01])
    fading = {row[0]: row[1] for row in parameters("loadings", settings={"constant_from": 39})}
    assert [fading[n] for n in (1, 20, 50)] == approx([1, 0.24 / 0.51 / 2, 0])


def test_the_bridge_changes_one_assumption_at_a_time_and_ends_at_the_users_model():
    fund = PlainFund(1, rate_hedge=0.3)
    own = {"scenarios": 16_000, "gamma11": 0.8, "level": 0.01}
    rows = pf.IM_SIMULATE(**fund.arguments, settings=own, options=OPTIONS, figure="bridge")
    ratio, change, words = ({row[0]: row[column] for row in rows} for column in (1, 2, 4))

    def alone(**settings):
        return estimates(**fund.arguments, settings=own | settings)["required_ratio"][0]

    assert ratio["standard"] == approx(1 + fund.total(fund.scale) / fund.provisions)
    assert (
        ratio["simulated"]
        == alone(gamma11=1, level=math.erfc(2 / math.sqrt(2)) / 2)
        == approx(ratio["standard"], abs=0.02)
    )
    assert ratio["level"] == alone(gamma11=1) and ratio["mean_reversion"] == alone()
    papers = {f"mean_{name}": 0.08 for name in ("developed", "emerging", "unlisted")}
    assert ratio["fat_tails"] == alone(constant_from=60, rate_equity=0.1, degrees=5, **papers)
    assert ratio["internal"] == estimates(**fund.arguments, settings=own, options=OPTIONS)["required_ratio"][0]
    assert change["correlation"] == ratio["correlation"] - ratio["constant_long_rate"]
    # The paper's claims.
    assert max(change[step] for step in ("mean_reversion", "constant_long_rate", "correlation")) < 0
    assert words["mean_reversion"] == "your settings" and words["fat_tails"].startswith("illustration")


def test_mean_reversion_and_inflation_move_the_curve():
    settings = {
        "volatility_rate": 0,
        "rate_gap": 0.02,
        "gamma11": 0.8,
        "inflation_gap": 0.01,
        "gamma22": 0.5,
        "scenarios": 1000,
    }
    result = estimates(
        holdings=EQUITY, curve=[0.03], liability_flows=[[10, 1000]], settings=settings, loadings=[[10, 0.5, 0.2, 0, 0]]
    )
    assert result["s1"][0] == approx(1000 * ((1.03 - 0.5 * 0.004 - 0.2 * 0.005) ** -10 - 1.03**-10))


def test_student_t_returns_keep_their_volatility_and_have_fatter_tails():
    holdings = [["class", "value"], ["equity_developed", 1200]]
    result = estimates(**LINEAR | {"holdings": holdings}, settings={"degrees": 4, "level": 0.005, "scenarios": 300_000})
    assert_within_three_errors(result["quantile"], 1.2 * (1 + 0.15 * math.sqrt(0.5) * stats.t.ppf(0.005, 4)))


def test_written_puts_are_a_loss_that_the_standard_model_misses():
    plain, written = (estimates(**LINEAR, options=options) for options in (None, [["put", -600, 0.9, 1, 0]]))
    scale = (1000 + pf.SCR_VEV(**LINEAR)) / 1200
    assert_within_three_errors(written["s2"], scale * (600 * 0.15 * Z + 600 * (0.15 * Z - 0.1)))
    assert written["required_ratio"][0] > plain["required_ratio"][0] + 0.1


def test_the_seed_decides_the_numbers_and_the_threads_do_not():
    fund, settings = assess(reference_fund()), Simulation(scenarios=50_001, degrees=6)
    results = [simulate(fund, settings, threads=threads) for threads in (1, 3)]
    assert results[0] == results[1] != simulate(fund, Simulation(scenarios=50_001, degrees=6, seed=2))


def test_standard_errors_match_the_spread_between_seeds():
    runs = [estimates(**LINEAR, settings={"seed": seed, "scenarios": 10_000}) for seed in range(60)]
    for name in ("required_ratio", "quantile", "expected_shortfall", "below_100", "s2"):
        values, errors = np.array([run[name] for run in runs]).T
        assert errors.mean() == approx(values.std(ddof=1), rel=0.3), name


def test_batches_keep_the_memory_flat_and_the_estimates_as_they_are(monkeypatch):
    fund, peaks = assess(reference_fund()), []
    whole = simulate(fund, Simulation(scenarios=200_000))
    monkeypatch.setattr(internal, "BLOCKS_IN_A_BATCH", 2)
    for scenarios in (32_000, 200_000):
        tracemalloc.start()
        batched = simulate(fund, Simulation(scenarios=scenarios), threads=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.3 * peaks[0] and batched["below_100"] == whole["below_100"]
    for name, (value, error) in whole.items():
        assert batched[name].value == approx(value, abs=error), name
        assert batched[name].standard_error == approx(error, rel=0.3), name


def test_edge_cases():
    riskless = estimates(**LINEAR | {"holdings": [EQUITY[0], EQUITY[3]]})
    assert riskless["required_ratio"] == approx((1, 0), abs=1e-9)
    for arguments, words in (
        ({"settings": {"scenarios": 10**9}}, "scenarios"),
        ({"settings": {"volatility_developed": 16.5}}, "write 0.165"),
        ({"correlations": [["developed", "emerging", -0.9]]}, "cannot all hold"),
        ({"settings": {"gamma12": 0.5, "gamma21": 0.5}}, "without bound"),
        ({"settings": {"volatility_rate": 0.1, "volatility_scale": 3}}, "rates fall to -100%"),
        (
            {"settings": {"volatility_developed": 1, "volatility_real_estate": 1, "level": 0.001}},
            "no funding ratio is enough",
        ),
    ):
        with pytest.raises(InputError, match=words):
            pf.IM_SIMULATE(HOLDINGS[:6], CURVE, FLOWS, None, GIVEN, **arguments)
