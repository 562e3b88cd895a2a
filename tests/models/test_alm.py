"""Wenting's case study, and the recovery plan played forward."""

import math

import pytest
from pytest import approx
from scipy import stats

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


def test_the_two_illustrations():
    assert pf.ALM_PROJECT(BASE | {"discount": 0.6}, 20)[-1][6] == approx(1.092, abs=5e-4)
    changed = {"discount": 0.3, "contribution_growth": 0.005, "equity_weight": 0.6}
    assert pf.ALM_PROJECT(BASE | changed, 20)[-1][6] == approx(1.432, abs=5e-4)


@pytest.mark.parametrize(("ratio", "discount", "years"), [(1.2, 0, 0), (1.4, 0.35, 12), (1.6, 0.6, 14), (1.8, 0.8, 17)])
def test_years_until_120_percent(ratio, discount, years):
    assert pf.ALM_YEARS(BASE | {"funding_ratio": ratio, "discount": discount}, 1.2) == years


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
