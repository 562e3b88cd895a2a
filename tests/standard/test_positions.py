"""What must hold of any fund of investments and overlays, and figures worked out by hand."""

import math

import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.inputs.fund_arguments import read_fund
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.capital import required_capital
from pension_udfs.workbook.contents.examples import made_up_fund
from pension_udfs.workbook.contents.fund import fund_of
from tests.support.funds import nearly_hedged, with_assets_times
from tests.support.tables import CLASSES, CURVE, holding, random_fund, table

SEEDS = range(12)
NO_RATES = {"curve": None, "liability_flows": None, "provisions": 1000, "given": [["S1", 0]]}
FLAT, OWED = [[20, 0.03]], [[20, 1000 * 1.03**20]]
FALL = (1.03 / (1 + 0.03 * 0.76)) ** 20 - 1  # of a payment at twenty years


def figures(rows, **arguments):
    explained = pf.PF_EXPLAIN(None, rows and table(rows), **arguments)
    return {key: value for key, value, _ in explained if isinstance(value, float)}


def buffers(rows, **arguments):
    """Every buffer and total, on all four bases."""
    parts = ("s1.", "s3.", "s5.", "s2.")
    return {key: value for key, value in figures(rows, **arguments).items() if not key.startswith(parts)}


def warnings(rows, **arguments):
    return " ".join(assess(read_fund({"holdings": rows and table(rows), **arguments})).warnings())


def test_a_strategic_mix_keeps_currency_forwards():
    rows = [holding("equity_developed", 500, "USD"), holding("cash", 700)]
    rows += [holding("derivatives", -500, "USD"), holding("derivatives", 500)]
    mix = [["equity_developed", 5 / 12], ["cash", 7 / 12]]
    assert pf.SCR_VEV(table(rows), strategic_mix=mix, **NO_RATES) == approx(142.857, abs=5e-4)


def test_bonds_entered_by_cash_flows_follow_their_weight():
    rows = [holding("equity_developed", 360), holding("bonds", 840, rating="EU_GOV_AAA", duration=0)]
    mix, flows = [["equity_developed", 0.6], ["bonds", 0.4]], [[20, 840 * 1.03**20]]
    assert pf.SCR_VEV(table(rows), FLAT, OWED, strategic_mix=mix, asset_flows=flows) == approx(266.551, abs=5e-4)


@pytest.mark.parametrize("factor", [0.8, 1, 1.2])
def test_the_example_fund_needs_the_same_however_rich_it_is(factor):
    assert required_capital(with_assets_times(fund_of(made_up_fund()), factor)) == approx(412.36, abs=5e-3)


@pytest.mark.parametrize(("swaps", "jumps"), [(1.9, False), (1.915, True), (1.95, False)])
def test_a_nearly_fully_hedged_fund_gets_the_least_own_funds_that_cover_the_formula(swaps, jumps):
    fund = fund_of(nearly_hedged(swaps))
    result = assess(fund)
    vev, provisions = result.vev.total, result.exposure.provisions

    def uncovered(own_funds):
        return assess(with_assets_times(fund, (provisions + own_funds) / fund.assets)).strategic.total - own_funds

    assert uncovered(vev + 1e-6) < (-1 if jumps else 0)
    assert min(uncovered(share * vev) for share in (0, 0.5, 0.9, 0.99, 1 - 1e-8)) > 0
    assert ("strategic mix has no exact equilibrium" in " ".join(result.warnings())) == jumps


def test_a_leveraged_fund_that_is_covered_only_within_a_narrow_range():
    """Bonds of 7.2 times the assets: they match the liabilities at one size, and outgrow own funds after it."""
    rows = [holding("bonds", 7200, rating="EU_GOV_AAA", duration=20), holding("cash", -6200)]
    swaps_as_flows = [[20, -8000 * 1.03**20]]
    expected = FALL * 1800 / (1 + 7.2 * FALL)
    assert pf.SCR_VEV(table(rows), FLAT, OWED, asset_flows=swaps_as_flows) == approx(expected)
    rows = [holding("bonds", 70_000, rating="EU_GOV_AAA", duration=20), holding("cash", -69_000)]
    expected = FALL * 21_000 / (1 + 70 * FALL)
    assert pf.SCR_VEV(table(rows), FLAT, OWED, asset_flows=[[20, -90_000 * 1.03**20]]) == approx(expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_strategic_mix_equal_to_the_actual_one_changes_nothing(seed):
    rows, fund = random_fund(seed)
    assets = sum(row["value"] for row in rows)
    mix = [[c, sum(row["value"] for row in rows if row["class"] == c) / assets] for c in (*CLASSES, "derivatives")]
    assert buffers(rows, **fund | {"strategic_mix": mix}) == approx(buffers(rows, **fund | {"strategic_mix": None}))


@pytest.mark.parametrize("seed", SEEDS)
def test_with_a_strategic_mix_it_does_not_matter_how_rich_the_fund_is(seed):
    rows, fund = random_fund(seed)
    fund |= [{}, {"rate_hedge": 0.6}, {"rate_hedge": 0.6, "hedge_basis": "funding ratio"}][seed % 3]
    sizes = ("value", "exposure", "costs")
    poorer = [{name: 0.7 * cell if name in sizes else cell for name, cell in row.items()} for row in rows]
    assert pf.SCR_VEV(table(poorer), **fund) == approx(pf.SCR_VEV(table(rows), **fund))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_hedge_ratio_or_forward_legs_or_a_forward(seed):
    rows, fund = random_fund(seed)
    equity = holding("equity_emerging", 90, "CHF")
    rows.append(holding("real_estate", 50, "CHF", hedge=1))
    by_ratio = buffers([*rows, equity | {"hedge": 0.6}], **fund)
    legs = [holding("derivatives", -54, "CHF"), holding("derivatives", 54)]
    forward = holding("derivatives", 0, "CHF", underlying="currency", exposure=-54)
    borrowed = [holding("cash", -54, "CHF"), holding("cash", 54)]
    for overlay in (legs, [forward], borrowed):
        assert buffers([*rows, equity, *overlay], **fund) == approx(by_ratio)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_duration_or_that_one_cash_flow(seed):
    rows, fund = random_fund(seed)
    asset_class, argument = (("bonds", "asset_flows"), ("bonds_inflation_linked", "real_flows"))[seed % 2]
    bond, payment = holding(asset_class, 200, rating="A", name="Long"), 200 * (1 + CURVE[16][1]) ** 17
    by_duration = buffers([*rows, bond | {"duration": 17}], **fund)
    unnamed = {argument: [[17, payment]]}
    assert buffers([*rows, bond | {"duration": 0, "spread_duration": 17}], **fund | unnamed) == approx(by_duration)
    named = {argument: [["years", "amount", "holding"], [17, payment, " long"]]}
    assert buffers([*rows, bond | {"spread_duration": 17}], **fund | named) == approx(by_duration)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_swap_or_its_flows(seed):
    rows, fund = random_fund(seed)
    ((notional, rate, years),) = fund["swaps"]
    flows = [[0, -notional], *([t, notional * (rate + (t == years))] for t in range(1, years + 1))]
    assert buffers(rows, **fund | {"swaps": None, "asset_flows": flows}) == approx(buffers(rows, **fund))


@pytest.mark.parametrize("seed", SEEDS)
def test_one_row_or_two_halves(seed):
    rows, fund = random_fund(seed)
    rows.append(holding("bonds", 80, rating="AA", duration=0, spread_duration=9))
    fund["asset_flows"] = [[9, 100]]
    halves = [{k: v / 2 if k in ("value", "exposure", "costs") else v for k, v in row.items()} for row in rows]
    assert figures(halves * 2, **fund) == approx(figures(rows, **fund))


@pytest.mark.parametrize("seed", SEEDS)
def test_holdings_or_the_same_amounts_risk_by_risk(seed):
    rows, fund = random_fund(seed)
    rows = [row for row in rows[:14] if row["class"] != "cash"]
    rows.append(holding("cash", 40))
    assets, weights = sum(row["value"] for row in rows), dict(fund["strategic_mix"])
    for row in rows:
        row["factor"] = weights[row["class"]] * assets / sum(r["value"] for r in rows if r["class"] == row["class"])

    def both(classes, size=lambda row: row["value"]):
        chosen = [row for row in rows if row["class"] in classes]
        return [sum(map(size, chosen)), sum(size(row) * row["factor"] for row in chosen)]

    listed = both(CLASSES[:2])
    active = both(CLASSES[:2], lambda row: row["value"] * row["tracking_error"])
    bonds = [(row, row["value"] * row["factor"]) for row in rows if "duration" in row]
    open_shares = [(row, row["value"] * (1 - row.get("hedge", 0))) for row in rows]
    own = {
        "amounts": [
            ["developed", *both(("equity_developed", "real_estate_listed"))],
            ["emerging", *both(["equity_emerging"])],
            ["unlisted", *both(["equity_unlisted"])],
            ["real_estate", *both(["real_estate"])],
            ["commodities", *both(["commodities"])],
            ["listed_equity", *listed],
            ["tracking_error", active[0] / listed[0], active[1] / listed[1]],
            ["costs", *both(CLASSES[:2], lambda row: row["costs"])],
        ],
        "currency_exposures": [[row["currency"], net, None, net * row["factor"]] for row, net in open_shares],
        "credits": [[row["rating"], row["value"], row["duration"], None, policy] for row, policy in bonds],
        "bonds": [[row["value"], row["duration"], row["class"] != "bonds", policy] for row, policy in bonds],
    }
    holdings = [{name: cell for name, cell in row.items() if name != "factor"} for row in rows]
    expected = figures(holdings, **fund)
    assert figures(None, **fund | own | {"strategic_mix": None, "total_assets": assets}) == approx(expected)
    one = list(own)[seed % 4]
    assert figures(holdings, **fund | {one: own[one], "total_assets": assets}) == approx(expected)


def test_a_future_adds_to_its_class_and_stays_in_the_strategic_mix():
    future = holding("derivatives", 5, "USD", underlying="equity_developed", exposure=300)
    rows = [holding("equity_developed", 200), holding("cash", 995), future]
    found = figures(rows, strategic_mix=[["equity_developed", 0.25], ["cash", 0.75]], **NO_RATES)
    assert [found[key] for key in ("s2", "s3", "strategic.s2", "strategic.s3")] == approx([150, 1, 180, 1])
    share = math.hypot(180, 1) / 1200
    assert found["vev"] == approx(1000 * share / (1 - share))


def test_a_short_future_offsets_its_class_and_no_more():
    rows = [holding("commodities", 100), holding("equity_emerging", 100), holding("cash", 1000)]
    rows.append(holding("derivatives", 0, underlying="commodities", exposure=-60))
    rows.append(holding("derivatives", 0, underlying="equity_emerging", exposure=-160))
    found = figures(rows, **NO_RATES)
    assert (found["s4"], found["s2"]) == approx((14, 0))
    assert "S2: emerging is net short" in warnings(rows, **NO_RATES)


def test_an_overlay_with_nothing_to_hedge_and_a_table_of_net_exposures_stay():
    rows = [holding("equity_developed", 400), holding("cash", 800)]
    fund = NO_RATES | {"strategic_mix": [["equity_developed", 0.5], ["cash", 0.5]]}
    legs = [holding("derivatives", 250, "USD"), holding("derivatives", -250)]
    for found in (figures([*rows, *legs], **fund), figures(rows, currency_exposures=[["USD", 250]], **fund)):
        assert (found["s3"], found["strategic.s3"], found["vev.s3"]) == approx((50, 50, 50 * found["vev.scale"]))


@pytest.mark.parametrize(
    ("euro_cash", "weight", "dollars"),
    [(100, 0.4, 200), (100, 0, 0), (-99, 0.05, 100), (-40, 0.02, 60), (-500, 0, 100), (-50, 0.3, 300)],
)
def test_foreign_cash_follows_the_cash_weight_without_blowing_up(euro_cash, weight, dollars):
    rows = [holding("equity_developed", 900 - euro_cash), holding("cash", 100, "USD"), holding("cash", euro_cash)]
    mix = [["equity_developed", 1 - weight], ["cash", weight]]
    assert figures(rows, strategic_mix=mix, **NO_RATES)["strategic.s3"] == approx(0.2 * dollars)


def test_a_strategic_cash_weight_needs_no_holding_and_cash_may_be_negative():
    mix = [["equity_developed", 0.5], ["cash", 0.5]]
    for rows in ([holding("equity_developed", 900)], [holding("equity_developed", 1000), holding("cash", -100)]):
        assert pf.SCR_VEV(table(rows), strategic_mix=mix, **NO_RATES) == approx(150 / 0.85)


def test_a_modified_duration_is_the_duration_over_one_plus_the_rate():
    modified = [holding("bonds", 600, rating="A", modified_duration=20 / 1.03)]
    found = figures(modified, curve=FLAT, liability_flows=OWED)
    assert (found["s1"], found["s5"]) == approx((400 * FALL, 600 * 0.013 * 20 / 1.03))
    assert pf.SCR_S1(FLAT, OWED, bonds=[["value", "modified duration"], [600, 20 / 1.03]]) == approx(400 * FALL)


def test_a_hedge_of_the_funding_ratio_grows_with_the_assets():
    fund = {"curve": FLAT, "liability_flows": None, "provisions": 1000, "liability_duration": 20, "rate_hedge": 0.6}
    assert figures([holding("cash", 1250)], **fund)["vev"] == approx(400 * FALL)
    found = figures([holding("cash", 1250)], hedge_basis="funding ratio", **fund)
    assert (found["s1"], found["vev"]) == approx((250 * FALL, 400 * FALL / (1 + 0.6 * FALL)))
    assert pf.SCR_S1(hedge_basis="dekkingsgraad", total_assets=1250, **fund) == approx(250 * FALL)
    with pytest.raises(InputError, match="total_assets: is empty"):
        pf.SCR_S1(hedge_basis="funding ratio", **fund)


def test_a_basket_of_other_currencies_is_emerging_unless_stated():
    assert pf.SCR_S3([["other", 100]]) == approx(35)
    assert pf.SCR_S3([["Overig", 100, "developed"]]) == approx(20)


BONDS = [
    holding("bonds", 600, rating="A", duration=10, name="Credits"),
    holding("equity_developed", 600, name="Shares"),
]
FUTURE = holding("derivatives", 0, underlying="equity_developed", exposure=200)
AMOUNTS = {
    "total_assets": 1200,
    "amounts": {"developed": 500, "emerging": 0, "unlisted": 0, "real_estate": 0, "commodities": 0},
    "currency_exposures": [["EUR", 0]],
    "credits": [["A", 700, 5]],
    "rate_hedge": 0.5,
    "given": [["S10", 0]],
}


def s2(actual, strategic):
    return [["developed", actual, strategic], *([name, 0, 0] for name in list(AMOUNTS["amounts"])[1:])]


@pytest.mark.parametrize(
    ("rows", "more", "words"),
    [
        (BONDS, {"rate_hedge": 0}, "S1: a rate hedge of 0 throws away"),
        (BONDS, {"strategic_mix": [["rate_hedge", 0]]}, "a strategic rate hedge of 0 throws away"),
        (None, AMOUNTS | {"rate_hedge": 0}, "a rate hedge of 0 throws away"),
        (BONDS, {"liability_duration": 15}, "duration is not"),
        (BONDS, {"total_assets": 1300}, "add up to 92.3%"),
        (None, AMOUNTS | {"total_assets": 1500}, "add up to 80.0%"),
        (None, AMOUNTS | {"total_assets": 1000}, "add up to 120.0%"),
        (None, AMOUNTS | {"amounts": s2(500, 45)}, "not weights"),
        (None, AMOUNTS | {"amounts": s2(500, 800)}, "strategic amounts add up to 125.0%"),
        (None, AMOUNTS | {"currency_exposures": [["USD", 3000]]}, "more than the total assets"),
        (None, AMOUNTS | {"bonds": [[700, 5]]}, "replaces the bonds"),
        (None, AMOUNTS | {"total_assets": 1500, "given": {"S4": 0, "S10": 0}}, "add up to 80.0%"),
        (None, AMOUNTS | {"given": {"S2": 100, "S10": 0}}, "S2: the given amount is used"),
        (None, AMOUNTS | {"given": {"S6": 31_000, "S10": 0}}, "more than half the provisions"),
        (None, AMOUNTS | {"rate_hedge": None, "bonds": [[70, 5]]}, "different amounts of bonds"),
        (BONDS[1:], {"total_assets": 1200, "bonds": [[600, 8]]}, "different amounts of bonds"),
        (BONDS, {"currency_exposures": [["USD", 9]], "strategic_mix": [["bonds", 1]]}, "S3 takes its own amounts"),
        ([*BONDS, FUTURE], {"strategic_mix": [["bonds", 1]]}, "on top of the strategic weights"),
        (BONDS, {"asset_flows": [[10, 800]]}, "may then count twice"),
        (BONDS, {"liability_flows": None, "provisions": 1000, "liability_duration": 0.185}, "enter it in years"),
        (BONDS, {"curve": [[20, 0.0003]]}, "divided twice"),
        (BONDS, AMOUNTS | {"strategic_mix": [["bonds", 1]]}, "S2 takes its own amounts"),
        ([BONDS[0] | {"duration": 0, "spread_duration": 9}], {"asset_flows": [[9, 100]]}, "much more or less"),
    ],
)
def test_what_is_doubtful_is_warned_of(rows, more, words):
    fund = {"curve": FLAT, "liability_flows": OWED}
    assert words in warnings(rows, **fund | more)
    assert words not in warnings(BONDS, **fund) + warnings(None, **fund | AMOUNTS)


def test_a_class_that_has_its_own_amounts_needs_no_holdings_for_its_weight():
    fund = {"curve": FLAT, "liability_flows": OWED, "total_assets": 1200, "amounts": s2(600, 480)}
    fund["strategic_mix"] = [["equity_developed", 0.4], ["bonds", 0.6]]
    assert pf.SCR_VEV(table(BONDS[:1]), **fund) == approx(pf.SCR_VEV(table(BONDS), **fund | {"amounts": None}))


def test_the_equity_weight_in_the_sensitivities_counts_futures():
    rows = pf.SCR_SENSITIVITY(table([*BONDS, FUTURE]), FLAT, OWED)
    assert [row[1] for row in rows if row[0] == "equity weight"] == approx(
        [2 / 3 + s for s in (-0.1, -0.05, 0.05, 0.1)]
    )


def named(owner):
    return {"asset_flows": [["years", "amount", "holding"], [5, 100, owner]]}


@pytest.mark.parametrize(
    ("rows", "more", "words"),
    [
        ([BONDS[0] | {"duration": 0}], {}, "row 2, spread_duration: .* would get no S5"),
        (None, AMOUNTS | {"credits": [["A", 700, 0]]}, "would get no S5"),
        (BONDS, named("Credit"), "no holding is called 'Credit'; did you mean 'Credits'"),
        (BONDS, named("Credits"), "would count twice"),
        (BONDS, named("Shares"), "must be bonds"),
        ([holding("equity_developed", 0, exposure=50), *BONDS], {}, "needs the class derivatives"),
        ([holding("derivatives", 0, underlying="commodities"), *BONDS], {}, "exposure: is empty"),
        ([holding("derivatives", 0, underlying="currency", exposure=5), *BONDS], {}, "foreign currency"),
        ([holding("commodities", 9, underlying="commodities", exposure=5), *BONDS], {}, "only derivatives"),
        (None, {}, "has no holdings"),
        (None, AMOUNTS | {"total_assets": None}, "total_assets: is empty"),
        (None, AMOUNTS | {"total_assets": 1.2}, "same unit"),
        (None, AMOUNTS | {"total_assets": 1.2e6}, "same unit"),
        (None, AMOUNTS | {"amounts": s2(500, 0.45)}, "S2: its amounts are under 0.1%"),
        (None, AMOUNTS | {"amounts": s2(0.4, 0.4), "given": {"S5": 30, "S10": 0}}, "S2: its amounts are under"),
        (None, AMOUNTS | {"credits": [["A", 0.6, 8]]}, "S5: its amounts are under"),
        (None, AMOUNTS | {"currency_exposures": None}, "S3: there are no holdings"),
        (None, AMOUNTS | {"rate_hedge": None}, "S1: there are no holdings"),
        (None, AMOUNTS | {"amounts": {"developed": 500}}, "S2, actual, emerging: is empty"),
        (None, AMOUNTS | {"amounts": [["developed", 500, 400], *s2(0, 0)[2:], ["emerging", 0]]}, "strategic, emerging"),
        (None, AMOUNTS | {"credits": [["A", 350, 5, None, 300], ["AA", 350, 5]]}, "row 2, strategic: is empty"),
        (None, AMOUNTS | {"strategic_mix": [["cash", 1]]}, "weights need holdings"),
        (BONDS, {"liability_flows": None, "liability_duration": 15}, "provisions: is empty"),
    ],
)
def test_what_is_missing_or_contradictory_is_refused(rows, more, words):
    with pytest.raises(InputError, match=words):
        pf.SCR_VEV(rows and table(rows), **{"curve": FLAT, "liability_flows": OWED} | more)
