"""Where a rule of the standard model just applies, and where it just does not."""

import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.inputs.fund_arguments import read_fund
from pension_udfs.standard.assessment import assess
from tests.support.tables import holding, table

NO_RATES = {"curve": None, "liability_flows": None, "provisions": 1000, "given": [["S1", 0]]}
NO_EQUITY = [[name, 0, 0] for name in ("developed", "emerging", "unlisted", "real_estate")]


@pytest.mark.parametrize("loan", [-100, -101])
def test_holdings_that_are_worth_nothing_in_all_are_refused(loan):
    with pytest.raises(InputError, match="holdings: their total value must be above 0"):
        pf.SCR_VEV(table([holding("equity_developed", 100), holding("cash", loan)]), **NO_RATES)


def test_property_is_a_separate_risk_only_under_sa2006():
    buffers = [["S6", 30], ["property", 40]]
    assert pf.SCR_PF(buffers, "sa2006") == approx(50)
    for regime in ("ftk2007", "ftk2015"):
        with pytest.raises(InputError, match="property"):
            pf.SCR_PF(buffers, regime)


@pytest.mark.parametrize(("rating", "spread"), [("EU_GOV_AAA", None), ("A", 0), ("A", -0.002)])
def test_a_bond_without_a_spread_above_0_adds_nothing_to_s5_under_ftk2007(rating, spread):
    assert pf.SCR_S5([["BBB", 200, 5, 0.01], [rating, 300, 8, spread]], "ftk2007") == approx(200 * 5 * 0.4 * 0.01)


@pytest.mark.parametrize(
    ("asset_class", "own", "share"),
    [
        ("commodities", {"amounts": [["commodities", 100, 120]]}, 0.1 * 0.35),
        ("equity_emerging", {"amounts": [["emerging", 100, 120], NO_EQUITY[0], *NO_EQUITY[2:]]}, 0.1 * 0.40),
        ("bonds", {"credits": [["A", 120, 5]]}, 0.1 * 5 * 0.013),
    ],
)
def test_a_weight_without_holdings_needs_the_amounts_of_its_own_risk(asset_class, own, share):
    """The buffer is a share of the assets, which in equilibrium are the provisions plus the buffer."""
    fund = NO_RATES | own | {"holdings": table([holding("cash", 1100)]), "total_assets": 1200}
    vev = pf.SCR_VEV(**fund, strategic_mix=[[asset_class, 0.1], ["cash", 0.9]])
    assert vev == approx(1000 * share / (1 - share))
    for other in {"commodities", "equity_emerging", "bonds"} - {asset_class}:
        with pytest.raises(InputError, match=f"{other}: has a weight, but no holdings"):
            pf.SCR_VEV(**fund, strategic_mix=[[other, 0.1], ["cash", 0.9]])


@pytest.mark.parametrize(("strategic", "warned"), [(0.1, True), (10, True), (50, False), (120, False), (200, False)])
def test_only_strategic_amounts_far_from_the_actual_ones_are_taken_for_weights(strategic, warned):
    fund = NO_RATES | {"holdings": table([holding("equity_developed", 1100)]), "total_assets": 1200}
    warnings = assess(read_fund(fund | {"amounts": [["commodities", 100, strategic]]})).warnings()
    assert any("not weights" in warning for warning in warnings) == warned
