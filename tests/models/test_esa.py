"""Nijman (2006), tables 1 and 2, recalculated to two more digits."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.inputs.fund_arguments import read_fund
from pension_udfs.models.esa import required_ratio
from pension_udfs.models.esa_fund import EsaSettings, fund_esa
from pension_udfs.models.options import Option
from pension_udfs.standard.assessment import assess
from pension_udfs.workbook.contents.fund import fund_of
from tests.models.plain import OPTIONS, PlainFund, black_scholes
from tests.support.funds import random_contents, reference_fund

RISKS = [0.08, 0], [0.165, 0.1]


@pytest.mark.parametrize(
    ("exposures", "row"),
    [
        ([1, 0], [25, 25, 133.33, 133.33]),
        ([1, 0.5], [26.93, 26.48, 136.85, 136.02]),
        ([0.5, 0.25], [13.46, 13.24, 115.56, 115.26]),
        ([0.25, 0.25], [8, 7.65, 108.7, 108.28]),
    ],
)
def test_table_1(exposures, row):
    standard = pf.SCR_PF(
        [["S2", pf.SCR_S2(exposures[0], 0, 0, 0, "sa2006")], ["S3", pf.SCR_S3([["USD", exposures[1]]], "sa2006")]],
        "sa2006",
    )
    ours = [standard, pf.ESA_BUFFER(exposures, *RISKS), required_ratio(standard), pf.ESA_RATIO(exposures, *RISKS)]
    assert [100 * value for value in ours] == approx(row, abs=0.0051)


@pytest.mark.parametrize(
    ("exposures", "ratio", "row"),
    [
        ([1, 0], 1.333, [0.71, 2.28, 3.82]),
        ([0.5, 0.25], 1.333, [0, 0.04, 0.17]),
        ([0.5, 0.25], 1.153, [0.13, 2.26, 6.68]),
        ([0.25, 0.25], 1.075, [0.01, 3.14, 18.49]),
    ],
)
def test_table_2(exposures, ratio, row):
    assert [100 * pf.ESA_PROB(ratio, limit, exposures, *RISKS) for limit in (0.9, 1, 1.05)] == approx(row, abs=0.0051)


@pytest.mark.parametrize(("asset_duration", "ratios"), [(0.5 * 5, [1.191, 1.257, 1.225]), (0, [1.210, 1.286, 1.249])])
def test_the_papers_121_and_129_percent_follow_only_if_its_bonds_offset_nothing(asset_duration, ratios):
    """Half in equity and half in five-year bonds; without the correlation, with it, and as equation (1) is printed."""
    buffers = [["S1", pf.SCR_S1_PARALLEL(1, 15, asset_duration, 0.008)], ["S2", pf.SCR_S2(0.5, 0, 0, 0, "sa2006")]]
    totals = [pf.SCR_PF(buffers, [["regime", "sa2006"], ["rho.s1_s2_down", rho]]) for rho in (0, 0.65, 0.325)]
    assert list(map(required_ratio, totals)) == approx(ratios, abs=5e-4)


def test_correlated_risks_against_scipy():
    f, mu, sigma = np.array([0.4, 0.3, -0.2]), np.array([0.05, 0.02, 0.01]), np.array([0.2, 0.1, 0.15])
    matrix = np.array([[1, 0.5, -0.2], [0.5, 1, 0.1], [-0.2, 0.1, 1]])
    law = stats.norm(1.2 * (1 + f @ mu), 1.2 * math.sqrt(f @ (np.outer(sigma, sigma) * matrix) @ f))
    assert pf.ESA_PROB(1.2, 1.05, f, mu, sigma, matrix) == approx(law.cdf(1.05))
    assert pf.ESA_QUANTILE(1.2, 0.01, f, mu, sigma, matrix) == approx(law.ppf(0.01))
    assert pf.ESA_SHORTFALL(1.2, 0.01, f, mu, sigma, matrix) == approx(law.expect(ub=law.ppf(0.01), conditional=True))


def test_edge_cases():
    assert [pf.ESA_PROB(1.1, limit, 1, 0, 0) for limit in (1, 1.1, 1.2)] == [0, 0, 1]
    for call, words in (
        (lambda: pf.ESA_RATIO(1, 0, 0.5), "no funding ratio is enough"),
        (lambda: pf.ESA_BUFFER(1, 0.08, 16.5), "for 16.5% write 0.165"),
        (lambda: pf.ESA_PROB(133, 1, 1, 0, 0.1), "for 133% write 1.33"),
        (lambda: pf.ESA_BUFFER([1, 1], [0], [0.1, 0.1]), "means: has 1 values"),
        (lambda: pf.ESA_BUFFER([1] * 3, [0] * 3, [0.1] * 3, -0.9), "cannot all hold"),
        (lambda: pf.ESA_BUFFER([1, 1], *RISKS, [[1, 0.2], [0.3, 1]]), "not symmetric"),
    ):
        with pytest.raises(InputError, match=words):
            call()


@pytest.mark.parametrize("seed", range(10))
def test_with_zero_means_the_esa_is_the_standard_model(seed):
    result = assess(fund_of(random_contents(seed)))
    ratio = required_ratio(fund_esa(result, EsaSettings(), ()).returns.buffer())
    assert ratio == approx(1 + result.equilibrium.total / result.exposure.provisions)


def test_longevity_is_one_more_uncorrelated_factor():
    result = assess(reference_fund())
    plain, more = (
        fund_esa(result, s, ())
        for s in (EsaSettings(), EsaSettings(members=100, micro_longevity=0.3, macro_longevity=0.02))
    )
    share = 1136.0898 / (1136.0898 + 269.8428)
    assert more.returns.deviation**2 - plain.returns.deviation**2 == approx(share**2 * (0.015**2 + 0.02**2))


def test_inflation_counts_only_where_it_is_the_worse_case():
    curve, flows, today = [[20, 0.04]], [[20, 100]], 100 / 1.04**20
    assert pf.ESA_INFLATION(curve, flows, 0.02) == approx(100 / 1.0304**20 - today)
    assert pf.ESA_INFLATION(curve, flows, 0.02, asset_flows=[[20, 200]]) == approx(today - 100 / 1.0588**20)
    indexed = 100 * (1.026 / 1.02) ** 20 / 1.0364**20
    assert pf.ESA_INFLATION(curve, flows, 0.02, 1, asset_flows=flows) == approx(indexed - 100 / 1.0364**20)


@pytest.mark.parametrize("kind", ["put", "call"])
def test_black_scholes_against_the_integral(kind):
    law, sign = stats.lognorm(0.2 * 2**0.5, scale=math.exp((0.03 - 0.02) * 2)), 1 if kind == "call" else -1
    payoff = integrate.quad(lambda price: max(sign * (price - 0.9), 0) * law.pdf(price), 0, 20, points=[0.9])[0]
    assert Option(kind, 50, 0.9, 2, 0.2).price(0.03) == approx(50 * math.exp(-0.06) * payoff)


def test_the_worst_case_of_a_straddle_is_not_a_corner():
    grid = pf.ESA_GRID(0, [["put", 100, 1, 1, 0.2], ["call", 100, 1, 1, 0.2]], 0.3)
    worst = max(grid[1:], key=lambda row: max(row[1:]))
    assert worst[0] == 0 and worst[1] == max(worst[1:]) > 0


def plain_slope_loss(fund, shock, scale):
    """By turning the curve a very little, about the pivot that leaves the liabilities' value as it is."""

    def changes(pivot):
        def turn(step):
            return lambda years: step * (min(years, 30) / 30 - pivot)

        return (
            np.subtract(fund.rate_changes(turn(1e-6), turn(1e-6)), fund.rate_changes(turn(-1e-6), turn(-1e-6))) / 2e-6
        )

    at_0, at_1 = changes(0)[0], changes(1)[0]
    _, bonds, overlay = changes(at_0 / (at_0 - at_1))
    return shock * abs(scale * bonds + overlay)


def plain_inflation_loss(fund, rise, indexed):
    losses, flows = (
        [],
        [[t, amount * (1 - indexed + indexed * (1 + rise / 1.03) ** t)] for t, amount in fund.liabilities],
    )
    for way in ("down", "up"):
        _, bonds, overlay = fund.rate_changes(fund.law(way, rise), fund.law(f"real_{way}"))
        losses.append(fund.value(flows, fund.law(way, rise)) - fund.provisions - fund.scale * bonds - overlay)
    return max(losses)


@pytest.mark.parametrize(("seed", "swaps", "z"), [(1, None, 2), (2, 1500, 2.576), (3, None, 1.5)])
def test_a_whole_fund_against_a_plain_calculation(seed, swaps, z):
    fund = PlainFund(seed, swaps, add_on=9)
    buffers, scale = fund.buffers(fund.scale), fund.scale

    def options(price, volatility):
        return sum(size * black_scholes(kind, price, k, t, v * volatility, 0.02) for kind, size, k, t, v in OPTIONS)

    shares = fund.exposed["developed"]
    grid = [(price, volatility) for price in np.linspace(0.7, 1.3, 9) for volatility in (0.75, 1, 1.25)]
    worst = max(shares * (1 - point[0]) + options(1, 1) - options(*point) for point in grid)
    expected_gain = (
        0.04 * scale * sum(fund.exposed[part] for part in ("developed", "emerging", "unlisted", "real_estate"))
    )
    buffers["s2"] += scale * (worst - 0.3 * shares) + expected_gain
    inflation = plain_inflation_loss(fund, 0.3 * 0.03, 0.8)
    assert (inflation > buffers["s1"]) == (seed != 3)
    buffers |= {"s1": max(inflation, buffers["s1"]), "slope": plain_slope_loss(fund, 0.005, scale)}
    buffers |= {"micro": fund.provisions * 0.3 / 20, "macro": fund.provisions * 2 * 0.01}
    assets = scale * fund.assets
    law = stats.norm((expected_gain - 9) / assets, fund.aggregate(buffers, scale) / 2 / assets)

    further = {"expected_inflation": 0.03, "indexed_share": 0.8, "slope_shock": 0.005, "option_rate": 0.02}
    further |= {"members": 400, "micro_longevity": 0.3, "macro_longevity": 0.01, "means": {"s2": 0.04}}
    held = [Option(*row) for row in OPTIONS]
    returns = fund_esa(assess(read_fund(fund.arguments)), EsaSettings(z=z, **further), held).returns
    assert returns.buffer(z) == approx(-law.ppf(stats.norm.cdf(-z)), rel=1e-6)
    assert returns.probability(1.2, 1) == approx(law.cdf(1 / 1.2 - 1), rel=1e-6)


def test_only_a_hedge_at_other_maturities_than_the_liabilities_has_slope_risk():
    curve, flows = [0.03], [[10, 500], [40, 900]]
    assert pf.ESA_SLOPE(curve, flows, 0.01, asset_flows=[[t, 0.6 * amount] for t, amount in flows]) == approx(0)
    # Against one payment at 30 years, a ten-year rate moves by two thirds of the shock.
    assert pf.ESA_SLOPE(curve, [[30, 100]], 0.01, [[200, 10]]) == approx(200 * 10 / 1.03 * 0.01 * 2 / 3)


@pytest.mark.parametrize("option", [*OPTIONS, ["put", 10, 1.2, 0, 0.2], ["call", 10, 1.2, 1, 0], ["call", 8, 1, 0, 0]])
def test_the_delta_equivalent_is_the_slope_of_the_value(option):
    kind, size, *terms = option
    up, down = (size * black_scholes(kind, price, *terms, 0.03) for price in (1 + 1e-6, 1 - 1e-6))
    assert pf.ESA_DELTA([option, option], 0.03) == approx(2 * (up - down) / 2e-6)
