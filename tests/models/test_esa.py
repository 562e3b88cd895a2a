"""Nijman (2006), tables 1 and 2, recalculated to two more digits."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.models.esa import required_ratio
from pension_udfs.models.esa_fund import EsaSettings, fund_esa
from pension_udfs.models.options import Option
from pension_udfs.standard.assessment import assess
from pension_udfs.workbook.fund import fund_of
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


def test_equation_1_needs_the_2_in_its_cross_term():
    interest = math.sqrt((1 - 1 / 1.21) ** 2 - 0.125**2)
    ratios = [
        required_ratio(pf.SCR_PF([["S1", interest], ["S2", 0.125]], [["regime", "sa2006"], ["rho.s1_s2_down", rho]]))
        for rho in (0, 0.65, 0.325)
    ]
    assert ratios == approx([1.21, 1.29, 1.25], abs=0.005)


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
