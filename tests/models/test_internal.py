import math
import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.models.calibration import FACTORS, Simulation, calibrate
from pension_udfs.models.internal import BLOCK, scenario_blocks, simulate
from pension_udfs.models.revaluation import Revaluation
from pension_udfs.standard.assessment import assess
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


def test_on_a_flat_5_percent_curve_long_rates_have_half_a_percent_volatility():
    fund = assess(reference_fund(curve=[0.05], regime="sa2006", holdings=EQUITY))
    assert calibrate(fund, Simulation()).volatilities[0] * (1 - 0.81) / (1 - 0.65) == approx(0.05 * 0.19 / 2)


def test_two_deviations_on_a_flat_curve_are_the_laws_falling_rates():
    fund = assess(reference_fund(curve=[0.03], real_flows=[[12, 90]]))
    shocks = np.zeros((len(FACTORS), 1))
    shocks[0] = -2
    gain = Revaluation(fund, Simulation(), calibrate(fund, Simulation()), ()).outcomes(shocks)[2, 0]
    assert -gain == approx(
        pf.SCR_VEV(HOLDINGS, [0.03], FLOWS, None, GIVEN, real_flows=[[12, 90]], figure="equilibrium.s1")
    )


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


def test_the_seed_decides_the_numbers_and_the_chunk_size_does_not():
    fund, settings = assess(reference_fund()), Simulation(scenarios=50_001, degrees=6)
    results = [simulate(fund, settings, chunk=chunk) for chunk in (1, 2 * BLOCK, 10**6)]
    assert results[0] == results[1] == results[2] != simulate(fund, Simulation(scenarios=50_001, degrees=6, seed=2))


def test_the_histogram_agrees_with_sorting_all_scenarios():
    fund, settings = assess(reference_fund()), Simulation(scenarios=60_000, degrees=3)
    ratios = np.sort(np.concatenate([block[0] for block in scenario_blocks(fund, settings, ())]))
    result = simulate(fund, settings)
    assert result["quantile"].value == approx(ratios[1499], abs=0.1 * result["quantile"].standard_error)
    assert result["expected_shortfall"].value == approx(ratios[:1500].mean(), abs=1e-5)
    assert result["below_100"].value == np.mean(ratios < 1)


def test_standard_errors_match_the_spread_between_seeds():
    runs = [estimates(**LINEAR, settings={"seed": seed, "scenarios": 10_000}) for seed in range(60)]
    for name in ("required_ratio", "quantile", "expected_shortfall", "below_100", "s2"):
        values, errors = np.array([run[name] for run in runs]).T
        assert errors.mean() == approx(values.std(ddof=1), rel=0.3), name


def test_memory_does_not_grow_with_the_scenarios():
    peaks = []
    for scenarios in (100_000, 1_000_000):
        tracemalloc.start()
        simulate(assess(reference_fund()), Simulation(scenarios=scenarios), chunk=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.3 * peaks[0]


def test_edge_cases():
    riskless = estimates(**LINEAR | {"holdings": [EQUITY[0], EQUITY[3]]})
    assert riskless["required_ratio"] == approx((1, 0), abs=1e-9)
    for arguments, words in (
        ({"settings": {"scenarios": 10**9}}, "scenarios"),
        ({"settings": {"volatility_developed": 16.5}}, "write 0.165"),
        ({"correlations": [["developed", "emerging", -0.9]]}, "cannot all hold"),
        (
            {"settings": {"volatility_developed": 1, "volatility_real_estate": 1, "level": 0.001}},
            "no funding ratio is enough",
        ),
    ):
        with pytest.raises(InputError, match=words):
            pf.IM_SIMULATE(HOLDINGS[:6], CURVE, FLOWS, None, GIVEN, **arguments)
