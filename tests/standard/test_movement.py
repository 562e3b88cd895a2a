from dataclasses import replace

import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs.standard.capital import required_capital
from pension_udfs.standard.movement import movement
from pension_udfs.workbook.fund import fund_of
from tests.support.funds import CURVE, FLOWS, GIVEN, HOLDINGS, random_contents, reference_fund

SHIFTED = [[t, rate + 0.01] for t, rate in CURVE]


@pytest.mark.parametrize(
    ("cause", "change"),
    [
        ("curve", {"curve": SHIFTED}),
        ("liabilities", {"liability_flows": FLOWS[:50]}),
        ("liabilities", {"given": [["S6", 60]]}),
        ("holdings", {"holdings": [*HOLDINGS, ["equity_developed", 99, "USD", 0.5]]}),
        ("hedges", {"rate_hedge": 0.7}),
        ("hedges", {"holdings": [HOLDINGS[0], ["equity_developed", 250, "USD", 1, None, None, 0.02], *HOLDINGS[2:]]}),
        ("given amounts", {"add_on": 5}),
        ("parameters", {"regime": [["s2.developed", 0.35]]}),
    ],
)
def test_one_change_goes_to_its_own_cause(cause, change):
    result = movement(reference_fund(), reference_fund(**change))
    assert result.opening == approx(269.8428, abs=1e-4)
    assert [name for name, part in result.parts.items() if abs(part) > 1e-9] == [cause]


@pytest.mark.parametrize("seed", range(12))
def test_the_parts_add_up_between_any_two_funds(seed):
    old, new = (fund_of(random_contents(n)) for n in (seed, seed + 1))
    assert required_capital(old) + sum(movement(old, new).parts.values()) == approx(required_capital(new), rel=1e-13)


def test_a_halfway_fund_without_a_value_joins_the_next_step():
    new = reference_fund()
    old = replace(reference_fund(regime="ftk2007"), holdings=tuple(h._replace(spread=0.01) for h in new.holdings))
    assert list(movement(old, new).parts)[-1] == "holdings and hedges and given amounts and parameters"


def test_sensitivities_are_the_fund_with_one_lever_moved():
    rows = {
        (lever, round(setting, 4)): capital
        for lever, setting, capital, _ in pf.SCR_SENSITIVITY(HOLDINGS, CURVE, FLOWS, None, GIVEN)[1:]
    }
    assert rows["as entered", 0] == approx(269.8428, abs=1e-4)
    assert rows["rate hedge", 0.75] == approx(pf.SCR_VEV(HOLDINGS, CURVE, FLOWS, 0.75, GIVEN))
    assert rows["shift in rates", 0.01] == approx(pf.SCR_VEV(HOLDINGS, SHIFTED, FLOWS, None, GIVEN))
    assert rows["currency hedge", 1] == approx(pf.SCR_VEV(HOLDINGS, CURVE, FLOWS, None, [*GIVEN, ["S3", 0]]))
    more = [
        HOLDINGS[0],
        *([row[0], row[1] * (1.3 if row[0].startswith("equity") else 0.85), *row[2:]] for row in HOLDINGS[1:]),
    ]
    assert rows["equity weight", 0.4333] == approx(pf.SCR_VEV(more, CURVE, FLOWS, None, GIVEN))
