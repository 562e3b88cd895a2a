"""Devolder and Piscopo (2012): the closed forms against a simulation of the two Brownian motions."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.models.maturity import Career, Market, stages

MARKET = (0.02, 0.06, 0.10, 0.05, 0.5)
PATHS = 200_000


@pytest.mark.parametrize(
    ("years", "default", "level"),
    [
        (1, 0.337762, 0.205414),
        (5, 0.174644, 0.220332),
        (10, 0.092808, 0.095199),
        (20, 0.030607, -0.196121),
        (30, 0.010934, -0.436867),
    ],
)
def test_the_papers_example(years, default, level):
    assert pf.DB_DEFAULT(years, *MARKET) == approx(default, abs=5e-7)
    assert pf.DB_SOLVENCY(years, *MARKET) == approx(level, abs=5e-7)


@pytest.mark.parametrize(
    ("years", "loading", "assumed", "real"), [(1, 0, 1, 1), (10, 0.05, 0.9, 0.95), (25, 0, 0.8, 0.7)]
)
def test_closed_forms_against_simulated_paths(years, loading, assumed, real):
    draw = np.random.default_rng(years)
    growth, salary = np.ones(PATHS), np.full(PATHS, 100.0)
    for _ in range(years):
        w, other = draw.standard_normal((2, PATHS))
        growth *= np.exp(0.06 - 0.1**2 / 2 + 0.1 * w)
        salary *= np.exp(0.05 - 0.05**2 / 2 + 0.05 * (0.5 * w + math.sqrt(0.75) * other))
    cost = (years, 100, 0.01, 0.05, 0.02, loading, assumed)
    assert pf.DB_COST(*cost) == approx(
        0.01 * salary.mean() * math.exp(-0.02 * years) * (1 + loading) * assumed, rel=2e-3
    )
    funded, owed = pf.DB_LIABILITY(3, *cost), 4 * 0.01 * salary * real
    capital = funded * pf.DB_SOLVENCY(years, *MARKET, loading, real / assumed)
    for assets, chance in (
        (funded, pf.DB_DEFAULT(years, *MARKET, loading, real / assumed)),
        (funded + capital, 1 - 0.995**years),
    ):
        assert np.mean(assets * growth < owed) == approx(chance, abs=3 * math.sqrt(chance * (1 - chance) / PATHS))


def test_gompertz_against_the_integral():
    assert pf.DB_SURVIVAL(30, 0.01, 0.004768) == approx(
        math.exp(-integrate.quad(lambda t: 0.01 * math.exp(0.004768 * t), 0, 30)[0])
    )
    assert pf.DB_SURVIVAL(30, 0.01, 0) == approx(math.exp(-0.3))


def test_edge_cases():
    assert (pf.DB_DEFAULT(0, *MARKET), pf.DB_SOLVENCY(0, *MARKET)) == (0, 0)
    assert (pf.DB_DEFAULT(0, *MARKET, 0, 1.1), pf.DB_SOLVENCY(0, *MARKET, 0, 1.1)) == (1, approx(0.1))
    assert (pf.DB_DEFAULT(5, 0.02, 0.06, 0, 0, 0), pf.DB_DEFAULT(5, 0.06, 0.02, 0.1, 0.1, 1)) == (0, 1)
    assert pf.DB_SOLVENCY(5, 0.02, 0.06, 0, 0, 0) == approx(math.exp(-0.2) - 1)
    with pytest.raises(InputError, match=r"asset_vol: .* write 0\.165"):
        pf.DB_DEFAULT(5, 0.02, 0.06, 16.5, 0.05, 0.5)


def gompertz_rates(gamma):
    return [1 - math.exp(-integrate.quad(lambda t: 0.01 * math.exp(gamma * t), n, n + 1)[0]) for n in range(30)]


def drifting(rates, drift):
    """The paper's cases a and b: the force of mortality times (1 + drift t)."""
    return [1 - (1 - rate) ** (1 + drift * served) for served, rate in enumerate(rates)]


TABLE, FITTED = [0.001 * 1.09**n for n in range(30)], gompertz_rates(0.004768)


@pytest.mark.parametrize(
    ("gammas", "tables", "rates"),
    [
        ({}, {}, (FITTED, drifting(FITTED, -0.02), drifting(FITTED, 0.02))),
        ({"longer": 0.003038}, {"shorter": TABLE}, (FITTED, gompertz_rates(0.003038), TABLE)),
        ({}, {"assumed": TABLE}, (TABLE, drifting(TABLE, -0.02), drifting(TABLE, 0.02))),
    ],
)
def test_a_career_against_the_lognormal_law_of_the_funding_ratio(gammas, tables, rates):
    career = Career(Market(*MARKET, 0.03), 30, 100, 0.01, 0.05, 0.995, 0.01, {"assumed": 0.004768} | gammas, tables)
    for left in (1, 12, 30):
        stage, served = stages(career)[left - 1], 30 - left
        alive = np.array([math.prod(1 - rate for rate in case[served:]) for case in rates])
        benefit = (served + 1) * math.exp(0.05 * served)
        funded = 1.03 * benefit * math.exp((0.05 - 0.02) * left) * alive[0]
        owed = benefit * alive * math.exp((0.05 - 0.05**2 / 2) * left)
        held = funded * math.exp((0.06 - 0.1**2 / 2) * left)
        shortfall = stats.lognorm(math.sqrt((0.1**2 + 0.05**2 - 0.1 * 0.05) * left), scale=owed / held)
        levels = shortfall.ppf(0.995**left) - 1
        assert stage == approx((left, funded / (served + 1), funded, funded * levels[0], *shortfall.sf(1), *levels))
