"""Fifteen years: against the recovery plan, the one-year model, and a plain calculation of the same paths."""

import numpy as np
import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from tests.models.plain import OPTIONS, PlainFund, PlainModel, normals

FAN = ("lowest", "low", "median", "high", "highest")
VAR = {"gamma11": 0.9, "gamma12": 0.05, "gamma22": 0.6, "rate_gap": -0.01, "volatility_inflation": 0.008}
CERTAIN = {"volatility_scale": 0, "paths": 1000}
SIMPLE = {
    "holdings": [["class", "value"], ["equity_developed", 500], ["cash", 500]],
    "curve": [0.02],
    "liability_flows": [[30, 1000 * 1.02**30]],
    "rate_hedge": 1,
    "accrual": 0,
    "contributions": 0,
}


def years(**arguments):
    header, *rows = pf.IM_PROJECT(**arguments)
    return {name: list(column) for name, column in zip(header, zip(*rows, strict=True), strict=True)}


@pytest.mark.parametrize(("start", "provisions", "highest"), [(0.97, None, None), (1.2, 1400, None), (1.4, None, 0.01)])
def test_without_volatility_every_path_is_the_plan(start, provisions, highest):
    fund = PlainFund(2, add_on=5)
    terms = {"accrual": [40, 45], "contributions": [38, 50], "policy_ratio": start - 0.03, "returns": [0.05, 0.04]}
    terms |= {"inflation": [0.03, 0.022]}
    shared = {"growth": 0.01, "highest_indexation": highest}
    result = years(
        **fund.arguments | terms,
        provisions=provisions,
        options=OPTIONS,
        settings=CERTAIN | {"mean_developed": 0.08, "option_rate": 0.02, "gamma11": 0.8},
        plan_settings=shared | {"start": start, "target": 1.25},
    )
    settings = shared | {"term": 15, "provisions": provisions}
    _, *path = pf.PF_RECOVERY_PATH(start, 1.25, fund.curve, fund.liabilities, **terms, settings=settings)
    for name in ("plan", *FAN):
        assert result[name] == approx([start, *(year[6] for year in path)], rel=1e-11), name
    assert result["deficit"][1:] == [year[7] < 1.25 for year in path]
    assert any(year[8] for year in path)


@pytest.mark.parametrize("terms", [{}, {"rate_hedge": 0.6}, {"rate_hedge": 0.5, "hedge_basis": "funding ratio"}])
def test_year_1_is_the_one_year_model_if_the_plan_adds_nothing(terms):
    fund = PlainFund(3, **terms)
    arguments = fund.arguments | {"liability_flows": fund.liabilities[1:], "options": OPTIONS, "provisions": 1250}
    settings = {"volatility_inflation": 0.01, "degrees": 6, "scenarios": 20_000, "paths": 20_000}
    idle = {"accrual": 0, "contributions": 0, "returns": fund.curve[0][1], "plan_settings": {"highest_indexation": 0}}
    result = years(**arguments, **idle, settings=settings)
    one_year = {name: value for name, value, _ in pf.IM_SIMULATE(**arguments, settings=settings)}
    assert [result["lowest"][1], result["below_100"][1]] == approx([one_year["quantile"], one_year["below_100"]])


def plain_paths(fund, model, start, count):
    """Each path carries its own table of payments. Accrual is 40 a year, contributions 45, and the return 5.5%."""
    due, amounts = np.array(fund.liabilities).T
    b = np.array([model.loadings(left, False) for left in range(80)])

    def prices(now, state):
        left = np.maximum(due - now, 0)
        forward = (fund.discount(now) / fund.discount(due)) ** (1 / np.maximum(left, 1)) - 1
        return (due > now) * (1 + forward + state.T @ b[left.astype(int)].T) ** -left

    def worth(payments, now, state):
        return (payments * prices(now, state)).sum(axis=1)

    old, new, calm = np.tile(amounts, (count, 1)), np.zeros((count, len(due))), np.zeros((2, 1))
    assets, state, gaps = start * fund.provisions, np.zeros((2, count)), model.gaps[:, None]
    ratio = policy = np.full(count, start)
    linear = sum(PlainModel(fund, model.settings).gains(model.root, means=False).values()) / fund.assets
    for now, draws in enumerate(normals(1, count, 15)):
        # Indexation: the highest tenth of 2% whose cost fits the room, and a straight line between tenths.
        to_come, left = amounts * (due > now), due - now
        costs = [to_come @ (((1 + 0.002 * tenth) ** left - 1) / 1.052**left) for tenth in range(11)]
        room = (policy - 1.1) * worth(old + new, now, state) * worth(to_come, now, calm) / worth(old + new, now, calm)
        granted = np.interp(room, costs, np.linspace(0, 1, 11)) * np.maximum(0.02 + state[1], 0)
        old, new = old * (1 + granted[:, None]), new * (1 + granted[:, None])
        ratio = assets / worth(old + new, now, state)
        # The shock.
        shocks, owed = model.root @ draws, worth(old + new, now, state)
        moves = model.surprises(shocks) + model.gamma @ gaps - gaps
        risk = sum(worth(p, now, state) * worth(p * left, now, calm) / worth(p + 1e-99, now, calm) for p in (old, new))
        _, bonds, overlay = model.rate_changes(moves)
        assets = assets * (1 + (bonds + sum(model.gains(shocks, means=False).values())) / fund.assets)
        assets += overlay * risk / worth(amounts * due, 0, calm)
        state, gaps = state + moves, model.gamma @ gaps
        loss = -sum(model.fixed_gains(shocks).values()) * owed / fund.provisions / worth(old + new, now, state)
        old, new = old * (1 + loss[:, None]), new * (1 + loss[:, None])
        # The year passes.
        owed, expected = worth(old + new, now, state), gaps - model.gaps[:, None]
        state, benefits = expected + model.gamma @ (state - expected), old[:, now]
        interest = (worth(old + new, now + 1, state) + benefits) / owed
        assets *= interest * 1.055 * fund.discount(now + 1) / fund.discount(now) * (1 + (now > 0) * linear @ linear / 2)
        assets += 45 - benefits
        new = new + 40 * amounts * (due > 15) / worth(amounts * (due > 15), now + 1, calm)
        closing = assets / worth(old + new, now + 1, state)
        ratio, policy = closing, np.mean([ratio + month / 12 * (closing - ratio) for month in range(1, 13)], axis=0)
        yield ratio, policy


@pytest.mark.parametrize("settings", [{}, VAR])
def test_every_figure_against_a_plain_calculation_of_the_same_paths(settings):
    fund, terms = PlainFund(1), {"accrual": 40, "contributions": 45, "returns": 0.055}
    model = PlainModel(fund, settings, OPTIONS)
    plan = {"start": 1.2, "target": 1.25, "growth": 0}
    arguments = fund.arguments | terms | {"settings": settings | {"paths": 1000}, "plan_settings": plan}
    arguments["options"] = OPTIONS
    result, target = years(**arguments), 1.25
    outcome = pf.PF_RECOVERY(1.2, target, fund.curve, fund.liabilities, **terms, settings={"growth": 0})
    in_a_row, for_minimum, for_plan = 0, False, False
    for year, (ratio, policy) in enumerate(plain_paths(fund, model, 1.2, 1000), 1):
        in_a_row = np.where(policy < 1.04, in_a_row + 1, 0)
        for_minimum = for_minimum | (in_a_row >= 6) & (ratio < 1.04)
        for_plan = for_plan | (policy < target) & (ratio < dict(outcome)["critical_ratio"])
        events = {"below_100": ratio < 1, "below_minimum": policy < 1.04, "deficit": policy < target}
        events |= {"cut": for_minimum | for_plan, "cut_for_minimum": for_minimum, "cut_for_plan": for_plan}
        assert [result[name][year] for name in FAN] == approx(np.quantile(ratio, [0.025, 0.25, 0.5, 0.75, 0.975]))
        assert {name: result[name][year] for name in events} == {name: hit.mean() for name, hit in events.items()}
    assert 0 < for_minimum.mean() < result["cut"][15] < 1 and year == 15
    chances = {name: chance for name, chance, _ in pf.IM_PROJECT(**arguments, figure="chances")}
    assert chances == approx(
        {"recovered": 1 - result["deficit"][10], "deficit": result["deficit"][15], "cut": result["cut"][15]}
    )


def test_after_year_1_the_fund_runs_the_risk_of_the_mix_whose_return_it_expects():
    holdings = [["class", "value"], ["equity_developed", 1e-6], ["cash", 1000]]
    result = years(
        **SIMPLE | {"holdings": holdings},
        given=[["S1", 0]],
        strategic_mix=[["equity_developed", 0.6], ["cash", 0.4]],
        returns=0.02,
        plan_settings={"highest_indexation": 0},
        settings={"paths": 20_000},
    )
    deviation = 0.6 * 0.15
    assert result["lowest"][1] == approx(1)
    assert result["lowest"][2] == approx((1 - 1.96 * deviation) * (1 + deviation**2 / 2), abs=0.005)


def test_after_year_1_the_hedge_is_the_strategic_one():
    cash = SIMPLE | {"holdings": [["class", "value"], ["cash", 1000]], "returns": 0.02, "settings": {"paths": 1000}}
    result = years(**cash, strategic_mix=[["cash", 1], ["rate_hedge", 0]])
    assert result["lowest"][1] == approx(1) and result["lowest"][2] < 0.9


def test_the_warnings_say_what_the_years_leave_out():
    assert pf.IM_PROJECT(**SIMPLE, figure="warnings") == [[""], [""]]
    (first,), (others,) = pf.IM_PROJECT(
        **SIMPLE | {"curve": [0.001]}, add_on=5, settings={"mean_developed": 0.05}, figure="warnings"
    )
    assert "the curve is so low" in first and "your mean returns" in others and "add-on" in others


def test_the_plans_return_is_geometric_so_the_plan_is_the_median():
    holdings = [["class", "value"], ["equity_developed", 1000]]
    plan = {"highest_indexation": 0}
    result = years(
        **SIMPLE | {"holdings": holdings},
        given=[["S1", 0]],
        returns=0.05,
        plan_settings=plan,
        settings={"paths": 30_000},
    )
    assert result["median"] == approx([(1.05 / 1.02) ** year for year in range(16)], rel=0.015)


@pytest.mark.parametrize(
    ("plan", "regime", "due"),
    [
        ({}, None, 5),
        ({"assessments": 4}, None, 2),
        ({"assessments": 6}, None, 0),
        ({"fund_type": "cross-border"}, None, 1),
        ({}, "sa2006", 1),
    ],
)
def test_measures_fall_due_at_the_assessment_that_the_law_names(plan, regime, due):
    result = years(**SIMPLE, returns=0.02, settings=CERTAIN, plan_settings=plan, regime=regime)
    assert result["cut_for_minimum"] == [year >= due for year in range(16)]


def test_the_years_end_with_the_benefits_and_columns_may_outlast_the_term():
    short = SIMPLE | {"liability_flows": [[12.5, 1000]], "settings": CERTAIN}
    assert years(**short)["year"] == list(range(13))
    assert [row[0] for row in pf.IM_PROJECT(**short, figure="chart")] == [*range(13), *[12] * 8]
    late = years(**SIMPLE, returns=[0.02] * 12 + [0.122, 0.02], settings=CERTAIN)
    assert late["median"][12:] == approx([1, 1.1, 1.1, 1.1])


def test_edge_cases():
    for arguments, words in (
        ({"liability_flows": [[8, 1000]]}, "end within the term"),
        ({"liability_flows": None, "provisions": 1000, "liability_duration": 20}, "need the fund's benefits"),
        ({"accrual": None}, "write 0 for a closed fund"),
        ({"settings": {"gamma11": 1.1}}, "without bound"),
        ({"settings": {"paths": 10**7}}, "paths"),
        ({"plan_settings": {"terms": 5}}, "did you mean 'term'"),
    ):
        with pytest.raises(InputError, match=words):
            pf.IM_PROJECT(**SIMPLE | arguments)
