"""The recovery plan, against a fund that is played forward payment by payment and month by month."""

import random

import numpy as np
import pytest
from pytest import approx

from pension_udfs import PF_INDEXATION, PF_RECOVERY, PF_RECOVERY_PATH, PF_RETURN_CAP, InputError

MIX = {"AAA": 0.5, "equity_developed": 0.4, "real_estate": 0.1}
RATES = [0.015 + 0.015 * (1 - 0.9**t) for t in range(1, 61)]
FLOWS = [50 * 0.97**t for t in range(60)]
FUND = {"required_ratio": 1.2, "curve": RATES, "liability_flows": FLOWS, "mix": MIX, "accrual": 20, "contributions": 22}


def played_forward(start, policy=None, extra=0.0, cut=0.0, spread=10, term=10):
    """Each year's funding and policy ratio. The pensions are valued afresh, and indexation is solved exactly."""
    rates, pensions, accrued = np.array(RATES), np.array(FLOWS), 0.0
    held, policy, ratios = start * pensions @ (1 + rates) ** -np.arange(1, 61), policy or start, []
    for year in range(term):
        forward = rates[0]
        granted = min(PF_INDEXATION(policy, rates, pensions, 0.02), 0.02)
        change = (1 + granted) * (1 - cut if year < spread else 1)
        pensions = pensions * change
        accrued = accrued * change * (1 + forward) + 20 * 1.024**year
        held = held * (1 + PF_RETURN_CAP(MIX, forward)) - pensions[0] + 22 * 1.024**year + extra
        left = np.arange(1, len(rates))
        rates = ((1 + rates[1:]) ** (left + 1) / (1 + forward)) ** (1 / left) - 1
        pensions = pensions[1:]
        closing = held / (accrued + pensions @ (1 + rates) ** -left)
        policy, start = np.linspace(start / change, closing, 13)[1:].mean(), closing
        ratios.append((closing, policy))
    return np.array(ratios)


def path(**arguments):
    header, *rows = PF_RECOVERY_PATH(**FUND | arguments)
    return [dict(zip(header, row, strict=True)) for row in rows]


def outcome(**arguments):
    return dict(PF_RECOVERY(**FUND | arguments))


@pytest.mark.parametrize(("start", "policy", "error"), [(0.85, None, 1e-12), (1.12, 1.16, 1e-4), (1.5, None, 1e-12)])
def test_the_path(start, policy, error):
    """Only partial indexation is approximate: the plan reads it from a ladder of tenths."""
    ours = [(year["closing"], year["policy_ratio"]) for year in path(funding_ratio=start, policy_ratio=policy)]
    assert np.array(ours) == approx(played_forward(start, policy), abs=error)


def test_the_ladder_never_grants_more_than_is_permitted():
    for policy in np.linspace(1.05, 1.4, 15):
        permitted = min(PF_INDEXATION(policy, RATES, FLOWS, 0.02), 0.02)
        assert 0 <= permitted - path(funding_ratio=1.1, policy_ratio=policy)[0]["indexation_rate"] + 1e-15 < 2e-5


def test_either_measure_reaches_the_target_at_the_end_of_the_term():
    result = outcome(funding_ratio=0.8, settings={"spread": 4})
    assert result["regained"] == "not within the term"
    assert played_forward(0.8, extra=result["extra_contribution"])[-1, 1] == approx(1.2, abs=1e-4)
    assert played_forward(0.8, cut=result["yearly_cut"], spread=4)[-1, 1] == approx(1.2, abs=1e-4)
    assert result["total_cut"] == approx(1 - (1 - result["yearly_cut"]) ** 4)


def test_a_cut_or_an_indexation_at_the_start_of_a_year_counts_in_all_its_month_ends():
    """Nothing else moves the ratio here: no interest, no return, and no payments within the term."""
    still = {"curve": [[1, 0]], "liability_flows": [[20, 1000]], "accrual": 0, "contributions": 0}
    still |= {"returns": 0, "mix": None, "settings": {"term": 1}}
    assert outcome(funding_ratio=0.9, **still)["total_cut"] == approx(1 - 0.9 / 1.2)
    assert outcome(funding_ratio=1.53, **still)["final_ratio"] == approx(1.53 / 1.02)


def test_a_fund_at_the_critical_ratio_just_recovers_and_one_just_below_does_not():
    draw = random.Random(138)
    for _ in range(25):
        equity = draw.uniform(0, 0.7)
        fund = {
            "required_ratio": draw.uniform(1.05, 1.35),
            "mix": {"equity_developed": equity, draw.choice(["AAA", "BBB"]): 1 - equity},
            "contributions": draw.uniform(10, 30),
            "policy_ratio": draw.choice([None, draw.uniform(0.8, 1.6)]),
            "settings": {"term": draw.randint(1, 15)},
        }
        critical = outcome(funding_ratio=draw.uniform(0.8, 1.6), **fund)["critical_ratio"]
        at, below = outcome(funding_ratio=critical, **fund), outcome(funding_ratio=critical - 1e-6, **fund)
        assert at["final_ratio"] == approx(fund["required_ratio"], abs=1e-12)
        assert isinstance(at["regained"], int) and at["extra_contribution"] == at["total_cut"] == 0
        assert below["regained"] == "not within the term"
        assert 0 < below["total_cut"] < 1e-4 and 0 < below["extra_contribution"] < 1e-2


def test_a_fund_above_the_target_today_still_has_to_lift_its_policy_ratio():
    assert outcome(funding_ratio=1.25, policy_ratio=1.15)["regained"] == 1
    assert outcome(funding_ratio=1.25)["regained"] == 0


def test_touching_the_target_is_not_recovering():
    sinking = {"funding_ratio": 1.19, "returns": [0.15, 0.0], "mix": None}
    assert path(**sinking)[0]["policy_ratio"] > 1.2
    assert outcome(**sinking)["regained"] == "not within the term"


def test_each_cause():
    """One payment of 100 after a year, and one of 1,000 in twenty years, at a rate of 0."""
    fund = {"curve": [[1, 0]], "liability_flows": [[1, 100], [20, 1000]], "accrual": 40, "contributions": 30}
    years = path(funding_ratio=2, returns=0.03, mix=None, **fund)
    owed = 1000 * 1.02 + 40
    causes = [years[0][cause] for cause in ("contributions", "benefits", "indexation", "investment_return")]
    assert causes == approx([(30 - 2 * 40) / owed, 102 / owed, -0.02 * 2200 / owed, 0.03 * 2200 / owed])
    for year in years:
        assert sum(list(year.values())[1:6]) == approx(year["closing"])


def test_settings_and_yearly_columns():
    year = path(funding_ratio=1.5, settings={"highest_indexation": 0.005, "term": 1})
    assert [row["indexation_rate"] for row in year] == [0.005]
    assert [row["indexation_rate"] for row in path(funding_ratio=2, inflation=[0.03, -0.01, 0.02])[:3]] == [
        0.03,
        0,
        0.02,
    ]
    level = path(funding_ratio=1, accrual=[20] * 10, contributions=[22] * 12)
    assert level == path(funding_ratio=1, settings={"growth": 0})
    closed = {"funding_ratio": 1, "accrual": 0, "contributions": 0}
    assert outcome(**closed, settings={"provisions": 5})["critical_ratio"] == approx(
        outcome(**closed)["critical_ratio"]
    )


def test_a_cut_cannot_always_do_it():
    result = outcome(funding_ratio=0.8, accrual=400, contributions=100, settings={"spread": 1})
    assert result["total_cut"] == "no cut is enough" and result["extra_contribution"] > 300


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"returns": 0.07}, "7.000% is above the cap in year 1"),
        ({"required_ratio": 0.2}, "required_ratio: 0.2 must be from 0.5"),
        ({"mix": None}, "mix: is empty"),
        ({"accrual": None}, "accrual: is empty; write 0"),
        ({"contributions": [1, None, 1]}, "contributions, row 2: is empty"),
        ({"liability_flows": [1] * 10}, "end within the term"),
        ({"settings": {"term": 5, "spread": 6}}, "within the term of 5"),
        ({"settings": {"trem": 5}}, "did you mean 'term'"),
    ],
)
def test_bad_input(change, words):
    with pytest.raises(InputError, match=words):
        outcome(funding_ratio=1, **change)
