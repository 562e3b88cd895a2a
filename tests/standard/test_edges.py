"""Where a rule of the standard model just applies, and where it just does not."""

import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.inputs.fund_arguments import read_fund
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.equilibrium import least_cover
from pension_udfs.standard.fingerprint import fingerprint
from tests.support.funds import reference_fund
from tests.support.tables import holding, table

NO_RATES = {"curve": None, "liability_flows": None, "provisions": 1000, "given": [["S1", 0]]}
NO_EQUITY = [[name, 0, 0] for name in ("developed", "emerging", "unlisted", "real_estate")]
RATES = {"curve": [[20, 0.03]], "liability_flows": [[20, 1000 * 1.03**20]]}
FALL = (1.03 / (1 + 0.03 * 0.76)) ** 20 - 1  # of a payment at twenty years
# 500 in equity and 700 in bonds.
BY_AMOUNTS = RATES | {
    "total_assets": 1200,
    "amounts": [["developed", 500, 500], *NO_EQUITY[1:], ["commodities", 0, 0]],
    "currency_exposures": [["EUR", 0]],
    "credits": [["A", 700, 5]],
    "bonds": [[700, 5]],
    "given": {"S10": 0},
}


def warns(words, arguments):
    return any(words in warning for warning in assess(read_fund(arguments)).warnings())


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
    assert warns("not weights", fund | {"amounts": [["commodities", 100, strategic]]}) == warned


@pytest.mark.parametrize(("share", "warned"), [(0.89, True), (0.91, False), (1.09, False), (1.11, True)])
def test_amounts_may_come_to_90_to_110_percent_of_the_assets(share, warned):
    assert warns("add up to", BY_AMOUNTS | {"total_assets": 1200 / share}) == warned


@pytest.mark.parametrize(("total", "warned"), [(1190, True), (1199.6, False), (1200.4, False), (1210, True)])
def test_holdings_may_miss_the_total_assets_only_by_rounding(total, warned):
    holdings = table([holding("equity_developed", 1200)])
    assert warns("add up to", NO_RATES | {"holdings": holdings, "total_assets": total}) == warned


@pytest.mark.parametrize(
    ("actual", "strategic", "given", "warned"),
    [(700, 700, {}, False), (400, 700, {}, True), (700, 400, {}, True), (400, 400, {"S5": 20}, False)],
)
def test_s1_and_a_calculated_s5_rest_on_the_same_bonds_in_both_mixes(actual, strategic, given, warned):
    bonds = [["value", "strategic", "duration"], [actual, strategic, 5]]
    fund = BY_AMOUNTS | {"bonds": bonds, "given": {"S10": 0} | given}
    assert warns("different amounts of bonds", fund) == warned


def test_s10_must_be_entered_only_where_the_regime_has_it():
    fund = BY_AMOUNTS | {"given": None, "credits": [["A", 700, 5, 0.01]]}
    assert pf.SCR_VEV(None, **fund, regime="ftk2007", figure="s10") == 0
    with pytest.raises(InputError, match="S10: there are no holdings"):
        pf.SCR_VEV(None, **fund)


def test_each_risk_says_what_it_was_taken_from():
    fund = reference_fund(currency_exposures=[["USD", 100]], given=[["S7", 5]])
    expected = {"s1": "holdings", "s3": "amounts", "s6": "none", "s7": "given", "s8": "none", "property": "holdings"}
    assert {risk: fund.source(risk) for risk in expected} == expected


def test_the_fingerprint_takes_twelve_digits():
    same, finer, other = (fingerprint(reference_fund(add_on=10 + more)) for more in (0, 1e-12, 1e-9))
    assert same == finer != other


@pytest.mark.parametrize("values", [(0, 0), (100, 300)])
def test_flows_count_once_however_they_are_shared_among_their_bonds(values):
    bonds = [holding("bonds", value, rating="EU_GOV_AAA", duration=0) for value in values]
    holdings, flows = table([*bonds, holding("cash", 800)]), [[20, 400 * 1.03**20]]
    assert pf.SCR_VEV(holdings, **RATES, asset_flows=flows, figure="s1") == approx(600 * FALL)


@pytest.mark.parametrize("peak", [0.1, 0.3, 0.7, 1.9])
def test_own_funds_that_cover_only_within_a_very_narrow_range_are_found(peak):
    def surplus(own_funds):
        return 1e-7 - abs(own_funds - peak)

    assert least_cover(surplus, 0, 10, 1) == approx(peak - 1e-7, abs=1e-12)
    assert least_cover(lambda own_funds: surplus(own_funds) - 2e-7, 0, 10, 1) is None


def test_a_negative_cash_flow_is_no_benefit_to_index():
    with_premiums = BY_AMOUNTS | {"liability_flows": [[1, -50], [20, 1050 * 1.03**20]]}
    assert warns("not all future benefits", with_premiums) and not warns("not all future benefits", BY_AMOUNTS)


def test_a_given_s5_may_hide_the_bonds():
    without_bonds = {name: value for name, value in BY_AMOUNTS.items() if name not in ("bonds", "credits")}
    without_bonds |= {"rate_hedge": 0.5}
    assert warns("counts as euro cash", without_bonds | {"credits": [["A", 100, 5]]})
    assert not warns("counts as euro cash", without_bonds | {"given": {"S5": 40, "S10": 0}})
