"""Wenting's model against his printed figures and his equations played forward."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import pension_udfs as pf
from pension_udfs import InputError

BASE = {
    "funding_ratio": 1.6,
    "liabilities": 1000,
    "accrual": 55,
    "benefits": 35,
    "equity_weight": 0.4,
    "property_weight": 0.1,
}
WEAK = BASE | {"funding_ratio": 0.95, "long_rate": 0.03, "indexation": 0.005}
PRINTED_GRID = [
    [5.3, 1.2, 0.2],
    [6.7, 2.0, 0.6, 0.2],
    [8.4, 3.1, 1.1, 0.4, 0.2],
    [10.1, 4.5, 2.0, 0.9, 0.4],
    [11.7, 6.0, 3.0, 1.6, 0.8],
]


LEVERS = {
    **{"long_rate": 0.031, "equity_premium": 0.04, "property_premium": 0.02, "bond_premium": 0.004},
    **{"equity_volatility": 0.18, "property_volatility": 0.12, "bond_volatility": 0.06},
    **{"equity_bonds": 0.2, "equity_property": 0.5, "property_bonds": -0.1},
    **{"wage_growth": 0.024, "actuarial_rate": 0.028, "indexation": 0.015, "discount": 0.25},
    **{"accrual_demographics": -0.01, "contribution_demographics": 0.003, "benefit_demographics": 0.012},
    **{"contribution_growth": 0.002, "funding_ratio": 1.25, "risk_level": 1.04},
}
PAPER = {
    **{"long_rate": 0.055, "equity_premium": 0.03, "property_premium": 0.015, "bond_premium": 0.006},
    **{"equity_volatility": 0.215, "property_volatility": 0.088, "bond_volatility": 0.073},
    **{"equity_bonds": 0.35, "equity_property": 0.1, "property_bonds": 0.1},
    **{"wage_growth": 0.03, "actuarial_rate": 0.04, "indexation": 0.03, "discount": 0},
    **{"accrual_demographics": 0.02, "contribution_demographics": 0.02, "benefit_demographics": 0.02},
    **{"contribution_growth": 0, "risk_level": 1},
}


def wenting(settings, years=30, paths=0, extra=lambda year: 0):
    """The paper's dL and dS, year by year. With `paths`, each class's return is drawn."""
    s, draw = SimpleNamespace(**PAPER | settings), np.random.default_rng(5)
    weights = [s.equity_weight, s.property_weight, 1 - s.equity_weight - s.property_weight]
    means = s.long_rate + np.array([s.equity_premium, s.property_premium, s.bond_premium])
    sigma = [s.equity_volatility, s.property_volatility, s.bond_volatility]
    rho = [[1, s.equity_property, s.equity_bonds], [s.equity_property, 1, s.property_bonds]]
    covariance = np.outer(sigma, sigma) * [*rho, [s.equity_bonds, s.property_bonds, 1]]
    owed, surplus, rows = s.liabilities, s.liabilities * (s.funding_ratio - 1), []
    for past in range(years):
        wages = (1 + s.wage_growth) ** past
        ac = s.accrual * wages * (1 + s.accrual_demographics) ** past
        pp = s.benefits * wages * (1 + s.benefit_demographics) ** past
        ca = (
            s.accrual
            * (1 - s.discount)
            * wages
            * ((1 + s.contribution_demographics) * (1 + s.contribution_growth)) ** past
        )
        tir = (draw.multivariate_normal(means, covariance, paths) if paths else means) @ weights
        surplus = surplus + (tir - s.actuarial_rate - s.indexation) * (owed + ac - pp) + tir * surplus - (ac - ca)
        surplus += extra(past + 1)
        owed += ac - pp + s.actuarial_rate * (owed + ac - pp) + s.indexation * owed
        rows.append([past + 1, ac, pp, ca, owed, owed + surplus, 1 + surplus / owed])
    return rows


def test_the_two_illustrations_end_around_the_printed_110_and_140_percent():
    assert round(pf.ALM_PROJECT(BASE | {"discount": 0.6}, 20)[-1][6], 1) == 1.1
    changed = {"discount": 0.3, "contribution_growth": 0.005, "equity_weight": 0.6}
    assert round(pf.ALM_PROJECT(BASE | changed, 20)[-1][6], 1) == 1.4


@pytest.mark.parametrize("levers", [{"discount": 0.6}, LEVERS])
def test_the_path_is_the_papers_equations(levers):
    assert np.array(pf.ALM_PROJECT(BASE | levers)[1:])[:, :7] == approx(np.array(wenting(BASE | levers)))


@pytest.mark.parametrize(("ratio", "discount"), [(1.2, 0), (1.4, 0.35), (1.6, 0.6), (1.8, 0.8)])
def test_years_until_120_percent(ratio, discount):
    fund = BASE | {"funding_ratio": ratio, "discount": discount}
    ratios = [ratio, *(row[6] for row in wenting(fund))]
    assert pf.ALM_YEARS(fund, 1.2) == [ratio <= 1.2 for ratio in ratios].index(True)


@pytest.mark.parametrize(
    "levers", [{"discount": 0.6}, LEVERS, {"equity_weight": 0.9}, {"funding_ratio": 0.5, "discount": 1, "benefits": 70}]
)
def test_the_chance_as_seen_from_today_is_that_of_a_simulation(levers):
    level = (PAPER | levers)["risk_level"]
    simulated = [np.mean(row[6] < level) for row in wenting(BASE | levers, paths=30_000)]
    header, *path = pf.ALM_PROJECT(BASE | levers)
    assert header[7:] == ["underfunding", "underfunding_from_today"]
    assert [row[8] for row in path] == approx(simulated, abs=0.015)
    assert path[0][8] == approx(simulated[0], abs=0.003)


def test_either_way_holds_the_target_and_pays_no_more_than_it_must():
    fund = BASE | LEVERS | {"discount": 0.5}
    _, *rows = pf.ALM_TARGET(fund, 1.2, 25)
    _, without, late, late_ratio, early, early_ratio = map(list, zip(*rows, strict=True))

    def ratios(extra):
        return [row[6] for row in wenting(fund, 25, extra=extra)]

    def growing(first):
        return lambda year: first * (1.024 * 1.003 * 1.002) ** (year - 1)

    assert without == approx(ratios(lambda year: 0)) and late_ratio == approx(ratios(lambda year: late[year - 1]))
    assert all(ratio == approx(1.2) if paid else ratio > 1.2 for paid, ratio in zip(late, late_ratio, strict=True))
    least = growing(optimize.brentq(lambda first: min(ratios(growing(first))) - 1.2, 0, 100))
    assert early == approx([least(year) for year in range(1, 26)]) and early_ratio == approx(ratios(least))
    assert late[0] == 0 < max(late) and {row[2] + row[4] for row in pf.ALM_TARGET(fund, 0.2)[1:]} == {0}


def test_the_grid_is_within_2_6_points_of_the_papers():
    rows = zip(pf.ALM_GRID(BASE)[1:], PRINTED_GRID, strict=True)
    assert (
        max(abs(100 * ours - printed) for row, paper in rows for ours, printed in zip(row[1:], paper, strict=False))
        < 2.6
    )


def test_underfunding_is_a_normal_return_around_the_path():
    year = pf.ALM_PROJECT(BASE | {"equity_weight": 1, "property_weight": 0, "risk_horizon": 4, "risk_level": 1.05}, 6)[
        -1
    ]
    assert year[7] == approx(stats.norm(year[6], year[6] * 0.215 * math.sqrt(4) / 1.085).cdf(1.05))


def test_own_flows_come_first_and_later_years_grow_from_them():
    path = pf.ALM_PROJECT(BASE, 3, [[10, 20, 30], [11, 21, 31]])
    assert [row[1:4] for row in path[1:]] == [
        [10, 20, 30],
        [11, 21, 31],
        approx([n * 1.03 * 1.02 for n in (11, 21, 31)]),
    ]


def test_the_causes_add_up_and_a_cause_that_is_absent_is_zero():
    for row in pf.ALM_RECOVERY(WEAK)[1:]:
        assert sum(row[1:6]) == approx(row[6])
    idle = pf.ALM_RECOVERY(WEAK | {"accrual": 0, "benefits": 0, "indexation": 0}, 1)[1]
    assert idle[2:6] == approx([0, 0, 0, 0.95 * (1.0465 / 1.04 - 1)])


def played_forward(years, extra=0.0, cut=0.0, spread=0):
    owed = uncut = 1000
    held, accrual, benefits = 950, 55, 35
    for year in range(years):
        owed -= cut * uncut * (year < spread)
        net = accrual - benefits * owed / uncut
        held += net + 0.0465 * (held + net) - 0.005 * net + extra
        owed = (owed + net) * 1.04 + 0.005 * owed
        uncut = (uncut + accrual - benefits) * 1.04 + 0.005 * uncut
        accrual, benefits = accrual * 1.0506, benefits * 1.0506
    return held / owed


def test_either_remedy_regains_the_ratio_exactly_in_time():
    remedy = dict(pf.ALM_REMEDY(WEAK, 1.2, 10, 4))
    assert remedy["regained"] == "not in 20 years"
    assert played_forward(10, extra=remedy["extra_contribution"]) == approx(1.2)
    assert played_forward(10, cut=remedy["yearly_cut"], spread=4) == approx(1.2)


def test_a_fund_that_recovers_by_itself_needs_no_remedy():
    remedy = dict(pf.ALM_REMEDY(WEAK, 0.96))
    assert played_forward(remedy["regained"] - 1) < 0.96 <= played_forward(remedy["regained"])
    assert remedy["extra_contribution"] == remedy["total_cut"] == 0


def test_a_path_that_touches_the_target_and_ends_below_it_is_not_recovered():
    sinking = BASE | {"funding_ratio": 1.25, "discount": 0.6}
    end = pf.ALM_PROJECT(sinking, 10)[-1]
    remedy = dict(pf.ALM_REMEDY(sinking, 1.2))
    assert end[6] < 1.2
    assert remedy["regained"] == "not in 20 years"
    annuity = (1.0715**10 - 1) / 0.0715
    assert remedy["extra_contribution"] == approx((1.2 * end[4] - end[5]) / annuity)


def test_recovery_counts_from_the_last_year_below_the_target():
    dip = [[55, 35, 200], [55, 35, 0], [200, 35, 0], [55, 35, 300], [55, 35, 55]]
    ratios = [row[6] for row in pf.ALM_PROJECT(WEAK, 5, dip)[1:]]
    assert [ratio >= 1 for ratio in ratios] == [True, True, False, True, True]
    assert dict(pf.ALM_REMEDY(WEAK, 1, 5, None, dip))["regained"] == 4


def test_edge_cases():
    assert len(pf.ALM_PROJECT(BASE, 0)) == 1
    assert pf.ALM_PROJECT(BASE | {f"{name}_volatility": 0 for name in ("equity", "property", "bond")}, 1)[1][7] == 0
    for call, words in (
        (lambda: pf.ALM_PROJECT(BASE | {"equity_volatility": 21.5}), "write 0.215"),
        (lambda: pf.ALM_PROJECT(BASE | {"equity_weight": 0.95}), "more than 100%"),
        (lambda: pf.ALM_PROJECT(BASE | {"benefits": 400}), "use up the liabilities in year 4"),
        (lambda: pf.ALM_PROJECT(BASE | {"discont": 0.1}), "did you mean 'discount'"),
        (lambda: pf.ALM_PROJECT(BASE, 5, [[1, 1, 1], [None] * 3, [1, 1, 1]]), "row 2: is empty"),
        (lambda: pf.ALM_YEARS(BASE, 0.5), "stays above"),
        (lambda: pf.ALM_REMEDY(WEAK, 1.2, 15, 11), "spread"),
    ):
        with pytest.raises(InputError, match=words):
            call()


@pytest.mark.parametrize("years", [3, 40])
def test_the_changes_run_for_the_years_asked(years):
    assert [row[0] for row in pf.ALM_RECOVERY(BASE, years)[1:]] == list(range(1, years + 1))
