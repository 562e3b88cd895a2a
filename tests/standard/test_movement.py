from dataclasses import replace

import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs.inputs.fund_arguments import read_fund
from pension_udfs.standard.capital import required_capital
from pension_udfs.standard.movement import movement
from pension_udfs.workbook.contents.fund import fund_of
from tests.support.funds import CURVE, FLOWS, GIVEN, HOLDINGS, random_contents, reference_fund
from tests.support.tables import holding, table


@pytest.mark.parametrize(
    ("cause", "change"),
    [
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
        for lever, setting, capital, *_ in pf.SCR_SENSITIVITY(HOLDINGS, CURVE, FLOWS, None, GIVEN)[1:]
    }
    assert rows["as entered", 0] == approx(269.8428, abs=1e-4)
    assert rows["rate hedge", 0.75] == approx(pf.SCR_VEV(HOLDINGS, CURVE, FLOWS, 0.75, GIVEN))
    assert rows["currency hedge", 1] == approx(pf.SCR_VEV(HOLDINGS, CURVE, FLOWS, None, [*GIVEN, ["S3", 0]]))
    more = [
        HOLDINGS[0],
        *([row[0], row[1] * (1.3 if row[0].startswith("equity") else 0.85), *row[2:]] for row in HOLDINGS[1:]),
    ]
    assert rows["equity weight", 0.4333] == approx(pf.SCR_VEV(more, CURVE, FLOWS, None, GIVEN))


FLAT, OWED = [[20, 0.03]], [[20, 1000 * 1.03**20]]
GROWTH = (1.03 / 1.02) ** 20  # of a payment at twenty years, when rates fall by a point
EQUITY, BOND = holding("equity_developed", 400), holding("bonds", 800, rating="A", duration=20)
BY_FLOWS = BOND | {"duration": 0, "spread_duration": 20}


@pytest.mark.parametrize(
    ("before", "more", "after"),
    [
        ([BOND], {}, [BOND | {"value": 800 * GROWTH}]),
        ([BY_FLOWS], {"asset_flows": [[20, 800 * 1.03**20]]}, [BY_FLOWS | {"value": 800 * GROWTH}]),
        ([holding("cash", 800)], {"asset_flows": [[20, 100 * 1.03**20]]}, [holding("cash", 700 + 100 * GROWTH)]),
        ([holding("cash", 800)], {"swaps": [[500, 0.03, 1]]}, [holding("cash", 300 + 515 / 1.02)]),
        ([holding("cash", 800)], {"rate_hedge": 0.7}, [holding("cash", 100 + 700 * GROWTH)]),
        ([BOND], {"rate_hedge": 0.7}, [BOND | {"value": 800 * GROWTH}, holding("cash", 100 - 100 * GROWTH)]),
    ],
)
@pytest.mark.parametrize("mix", [None, [["equity_developed", 0.4], ["cash", 0.6]]])
def test_a_move_in_rates_revalues_the_assets_too(before, more, after, mix):
    more = more | {"strategic_mix": mix}
    rows = pf.SCR_SENSITIVITY(table([EQUITY, *before]), FLAT, OWED, **more)
    (row,) = (row for row in rows if row[:2] == ["shift in rates", -0.01])
    expected = pf.SCR_VEV(table([EQUITY, *after]), [[20, 0.02]], OWED, **more)
    assert row[2] == approx(expected)
    assert row[4] == approx((400 + sum(position["value"] for position in after)) / (1000 * GROWTH))
    old, new = (
        read_fund({"holdings": table([EQUITY, *positions]), "curve": curve, "liability_flows": OWED, **more})
        for positions, curve in ((before, FLAT), (after, [[20, 0.02]]))
    )
    parts = movement(old, new).parts
    assert parts.pop("curve") == approx(expected - rows[1][2]) and list(parts.values()) == approx([0] * 5, abs=1e-9)


def test_the_levers_move_a_fund_entered_risk_by_risk():
    def fund(equity=400, bonds=800, provisions=1000, assets=1200, curve=FLAT):
        return {
            "holdings": None,
            "curve": curve,
            "liability_flows": None,
            "rate_hedge": 0.5,
            "provisions": provisions,
            "liability_duration": 20,
            "total_assets": assets,
            "amounts": {"developed": equity, "emerging": 0, "unlisted": 0, "real_estate": 0, "commodities": 0}
            | {"listed_equity": equity, "tracking_error": 0.02},
            "currency_exposures": [["USD", 100]],
            "credits": [["A", bonds, 20]],
        }

    rows = {(row[0], round(row[1], 4)): row[2] for row in pf.SCR_SENSITIVITY(**fund())[1:]}
    assert rows["equity weight", 0.4333] == approx(pf.SCR_VEV(**fund(520, 680)))
    fallen = fund(400, 800 * GROWTH, 1000 * GROWTH, 700 + 500 * GROWTH, [[20, 0.02]])
    assert rows["shift in rates", -0.01] == approx(pf.SCR_VEV(**fallen))
    assert "currency hedge" not in {lever for lever, _ in rows}


def test_forwards_are_hedges_in_both_reports():
    rows = [holding("equity_developed", 400, "USD"), BOND]
    hedged = [*rows, holding("derivatives", 0, "USD", underlying="currency", exposure=-300)]
    old, new = (read_fund({"holdings": table(r), "curve": FLAT, "liability_flows": OWED}) for r in (rows, hedged))
    assert [cause for cause, part in movement(old, new).parts.items() if abs(part) > 1e-9] == ["hedges"]
    levers = {tuple(row[:2]): row[2] for row in pf.SCR_SENSITIVITY(table(hedged), FLAT, OWED)}
    assert levers["currency hedge", 0] == approx(required_capital(old))
    assert levers["currency hedge", 0.75] == approx(required_capital(new))
