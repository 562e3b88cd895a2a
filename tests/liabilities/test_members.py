import math
from statistics import NormalDist

import numpy as np
import pyliferisk
import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.files.opening import read_table

RATES = [min(0.0002 * 1.1 ** (age - 20), 1) for age in range(111)]
TABLE = list(enumerate(RATES))
HEADER = ["status", "sex", "age", "retirement_age", "old_age_pension", "partner_pension", "count"]


def value(row, mortality=TABLE, **conventions):
    return pf.PF_VALUE([0.03], pf.PF_CASHFLOWS([HEADER, row], mortality, **conventions))


@pytest.mark.parametrize("age", [30, 55, 68, 80])
def test_annual_annuities_against_pyliferisk(age):
    # Only annual values: pyliferisk's monthly deferred annuity is wrong.
    table = pyliferisk.Actuarial(qx=[1000 * rate for rate in RATES], i=0.03)
    waits = max(68 - age, 0)
    due, immediate = (
        pyliferisk.nEx(table, age, waits) * annuity(table, age + waits) for annuity in (pyliferisk.aax, pyliferisk.ax)
    )
    row = ["deferred", "m", age, 68, 1, 0, 1]
    assert value(row, timing="advance") == approx(due, rel=1e-7)
    assert value(row, timing="arrears") == approx(immediate, rel=1e-7)
    assert immediate < value(row) < due


def alive_at(age, years):
    """Deaths are spread evenly over each year of age."""
    whole = int(years)
    return math.prod(1 - rate for rate in RATES[age : age + whole]) * (1 - (years - whole) * RATES[age + whole])


@pytest.mark.parametrize("age", [40, 66, 67])
@pytest.mark.parametrize("retires", [67.25, 67.5, 67 + 10 / 12])
def test_a_fractional_retirement_age_against_payments_from_that_very_day(age, retires):
    def worth(first, step):
        times = np.arange(retires - age + first, 110 - age, step)
        return sum(step * alive_at(age, time) / 1.03**time for time in times)

    row = ["deferred", "m", age, retires, 1, 0, 1]
    assert value(row, timing="mid") == approx(worth(1 / 24, 1 / 12), rel=5e-4)
    assert value(row, timing="advance") == approx(worth(0, 1), rel=5e-4)
    assert value(row, timing="arrears") == approx(worth(1, 1), rel=6e-4)


def test_a_retirement_age_in_months_or_as_the_default():
    expected = value(["active", "f", 50, 67.25, 1, 0, 1])
    assert value(["active", "f", 50, "67 jaar en 3 maanden", 1, 0, 1]) == expected
    assert value(["active", "f", 50, None, 1, 0, 1], retirement_age="67,25") == expected


def test_s6_with_a_fractional_retirement_age_against_each_lifetime():
    payments = [0, 0.75, *[1] * 43]
    values = np.cumsum([payment / 1.03**year for year, payment in enumerate(payments)])
    odds = np.array([alive_at(66, year) * RATES[66 + year] for year in range(45)])
    spread = values - odds @ values
    variance, third, z = 500 * odds @ spread**2, 500 * odds @ spread**3, NormalDist().inv_cdf(0.75)
    members = [HEADER, ["active", "m", 66, 67.25, 1, 0, 500]]
    parts = dict(pf.SCR_S6_MEMBERS(members, TABLE, [0.03], 0, timing="advance"))
    assert parts["deviation"] == approx(z * variance**0.5 + (z * z - 1) / 6 * third / variance)


def test_a_partners_pension_is_paid_while_only_the_partner_lives():
    def alive(age, years):
        return math.prod(1 - rate for rate in RATES[age : age + years])

    expected = sum(0.8 * alive(74, t) * (1 - alive(70, t)) / 1.03**t for t in range(60))
    assert value(["retired", "f", 70, None, 0, 1, 1], timing="advance", partner_share=0.8, age_gap=4) == approx(
        expected
    )
    assert value(["survivor", "f", 70, None, 0, 5, 2]) == approx(value(["retired", "f", 70, None, 10, 0, 1]))


def test_a_projection_table_is_followed_by_cohort():
    table = [["age", 2025, 2026, 2027], [98, 0.1, 0.2, 0.3], [99, 0.4, 0.5, 0.6], [100, 0.7, 0.8, 0.9]]
    assert pf.PF_SURVIVAL(table, 98, 3, 2025) == approx(0.9 * 0.5 * 0.1)
    assert pf.PF_SURVIVAL(table, 98, 3, 2026, 0.5) == approx(0.9 * 0.7 * 0.55)
    assert pf.PF_SURVIVAL(table, 98, 4, 2025) == 0
    members = [HEADER, ["retired", "m", 98, None, 1, 0, 1]]
    assert pf.PF_CASHFLOWS(members, table, valuation_date="31-12-2025", timing="arrears")[0] == approx([1, 0.8])
    with pytest.raises(InputError, match="valuation date"):
        pf.PF_CASHFLOWS(members, table)


def test_a_tables_columns_may_stand_in_any_order_beside_remarks():
    table = [[2026, "remark", 2025, "Leeftijd"], [0.2, "checked", 0.1, 99], [0.5, "", 0.4, 100]]
    assert pf.PF_SURVIVAL(table, 99, 2, 2025) == approx(0.9 * 0.5)


def test_ag2024_by_cohort(shared):
    path = shared / "data" / "ag2024_male.csv"
    rates = np.loadtxt(path, delimiter=",", skiprows=1, encoding="utf-8-sig")
    assert pf.PF_SURVIVAL(read_table(path), 65, 20, 2025) == approx(
        math.prod(1 - rates[65 + t, 4 + t] for t in range(20))
    )


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (TABLE[:50] + TABLE[51:], "age 50 is missing"),
        (TABLE[:70], "cut short"),
        ([(a, 1000 * q) for a, q in TABLE], "must be from 0 to 1"),
        ([(a, 1 - q) for a, q in TABLE], "survival rates"),
    ],
)
def test_doubtful_tables_are_refused(table, words):
    with pytest.raises(InputError, match=words):
        pf.PF_SURVIVAL(table, 60, 1)


def test_s6_against_simulated_lives():
    draw, runs, years = np.random.default_rng(5), 60_000, np.arange(70)
    members = [
        [
            draw.choice(["retired", "active"]),
            "m",
            int(draw.integers(60, 90)),
            68,
            draw.uniform(5, 30),
            draw.uniform(0, 15),
            1,
        ]
        for _ in range(250)
    ]
    parts = dict(pf.SCR_S6_MEMBERS([HEADER, *members], TABLE, [0.03], 0.01, timing="advance", partner_share=0.7))

    def alive(age, trend=0.0):
        rates = np.array([*RATES, *[1] * 99])[age : age + 69]
        return np.append(1, np.cumprod(1 - np.where(rates < 1, np.minimum(rates * np.exp(-trend * years[1:]), 1), 1)))

    run_off, one_year, trends = np.zeros(runs), np.zeros(runs), draw.normal(0, 0.01, 4000)
    grid, by_trend = np.linspace(-0.05, 0.05, 41), np.zeros(41)
    for status, _, age, _, own, partners, _ in members:
        discount = 1.03**-years
        paid = own * discount * (years >= (68 - age if status == "active" else 0))
        x, y, has_partner = alive(age), alive(age - 3), draw.random(runs) < 0.7
        lives, partner_lives = (np.searchsorted(-chance, -draw.random(runs)) for chance in (x, y))
        annuity = np.append(0, np.cumsum(discount))
        run_off += np.append(0, np.cumsum(paid))[lives] + partners * has_partner * np.maximum(
            annuity[partner_lives] - annuity[lives], 0
        )
        after = [np.where(years == 0, 1, chance / chance[1]) for chance in (x, y)]
        for member_lives in (False, True):
            m = after[0] if member_lives else years == 0
            widowed = partners * discount @ (after[1] * (1 - m))
            one_year += ((lives > 1) == member_lives) * (paid @ m + widowed * has_partner * (partner_lives > 1))
        by_trend += [
            paid @ alive(age, t) + 0.7 * partners * discount @ (alive(age - 3, t) * (1 - alive(age, t))) for t in grid
        ]
    values = np.interp(trends, grid, by_trend)
    assert parts["deviation"] == approx(np.quantile(run_off, 0.75) - run_off.mean(), rel=0.025)
    assert parts["process"] == approx(np.quantile(one_year, 0.975) - one_year.mean(), rel=0.025)
    assert parts["trend"] == approx(np.quantile(values, 0.75) - values.mean(), rel=0.08)


def test_lives_of_certain_length_carry_no_process_risk():
    all_die_at_80 = [(age, float(age == 80)) for age in range(81)]
    parts = dict(pf.SCR_S6_MEMBERS([HEADER, ["retired", "m", 70, 68, 1000, 0, 5]], all_die_at_80, [0.03], 0))
    assert parts["process"] == parts["deviation"] == approx(0, abs=1e-3)
