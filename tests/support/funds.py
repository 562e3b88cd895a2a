"""The reference fund, and seeded random ones."""

import math
import random
from dataclasses import replace

from pension_udfs.inputs.fund_arguments import read_fund
from pension_udfs.regimes import REGIMES
from pension_udfs.regimes.catalogue import PARAMETERS
from pension_udfs.standard.fund import ASSET_CLASSES, MARKET_RISKS, TEN_RISKS
from pension_udfs.workbook.contents.entries import blank_contents
from pension_udfs.workbook.contents.examples import made_up_fund
from tests.support.boards import add_random_board

HOLDINGS = [
    ["class", "value", "currency", "hedge", "rating", "duration", "tracking_error"],
    ["equity_developed", 250, "USD", 0.5, None, None, 0.02],
    ["equity_developed", 100, "EUR", None, None, None, 0],
    ["equity_emerging", 60, "CNY", None, None, None, 0.03],
    ["equity_unlisted", 40, "GBP", None, None, None, None],
    ["real_estate", 120, "EUR", None, None, None, None],
    ["commodities", 30, "USD", 1, None, None, None],
    ["bonds", 450, "EUR", None, "EU_GOV_AAA", 14, None],
    ["bonds", 200, "EUR", None, "A", 6, None],
    ["bonds", 50, "USD", 1, "BB", 4, None],
    ["cash", 50, "EUR", None, None, None, None],
]
CURVE = [[t, 0.02 + 0.0004 * min(t, 25)] for t in range(1, 61)]
FLOWS = [[t, 40] for t in range(1, 61)]
GIVEN = [["S6", 30]]


def reference_fund(**changes):
    return read_fund({"holdings": HOLDINGS, "curve": CURVE, "liability_flows": FLOWS, "given": GIVEN} | changes)


def with_assets_times(fund, factor):
    """The same fund, richer or poorer. Its swaps hedge the liabilities, and stay."""

    def scaled(positions):
        return positions and tuple(position.scaled(factor) for position in positions)

    return replace(
        fund,
        holdings=scaled(fund.holdings),
        amounts={risk: own._make(map(scaled, own)) for risk, own in fund.amounts.items()},
        total_assets=fund.total_assets and factor * fund.total_assets,
    )


def reference_contents(**values):
    contents = blank_contents()
    contents.values |= {"unit": 1_000_000, "s6_given": 30, "im_run": "no"} | values
    contents.set_rows("holdings", [dict(zip(HOLDINGS[0], row, strict=True)) for row in HOLDINGS[1:]])
    contents.set_rows("curve", CURVE)
    contents.set_rows("liabilities", FLOWS)
    return contents


def by_amounts(**values):
    """A made-up fund in the simple workbook."""
    contents = blank_contents(simple=True)
    contents.values |= {"unit": 1000, "total_assets": 1200, "provisions": 1000, "liability_duration": 20}
    contents.values |= {"rate_hedge": 0.6, "developed": 400, "emerging": 50, "unlisted": 30, "real_estate": 100}
    contents.values |= {"commodities": 20, "s6_given": 30, "listed_equity": 400, "tracking_error": 0.02} | values
    contents.set_rows("curve", [(20, 0.03)])
    contents.set_rows("exposures", [("USD", 200), ("other", 40)])
    contents.set_rows("credits", [("A", 300, None, 6), ("EU_GOV_AAA", 250, None, 15)])
    return contents


def nearly_hedged(swaps):
    contents = made_up_fund()
    contents.set_rows("swaps", [(swaps * notional, *rest) for notional, *rest in contents.tables["swaps"]])
    return contents


def override(contents, values):
    for key, value in values.items():
        contents.tables["parameters"][list(PARAMETERS).index(key)] = [value]


def _holding(draw, asset_class):
    row = {
        "class": asset_class,
        "value": draw.uniform(5, 90),
        "currency": draw.choice(["EUR", "EUR", "USD", "jpy", "BRL", "CNY"]),
    }
    row["hedge"] = draw.choice([None, 0.5, 1, 1.3])
    if draw.random() < 0.1:
        row |= {"currency": "Other EM", "market": "emerging"}
    if row["currency"] == "CNY" and draw.random() < 0.2:
        row["market"] = "developed"
    if asset_class.startswith("bonds"):
        row |= {
            "rating": draw.choice(["EU_GOV_AAA", "Aaa", "AA-", "A+", "Baa2", "B", "NR"]),
            "duration": draw.uniform(0.2, 28),
        }
        if draw.random() < 0.3:
            row |= {"modified_duration": draw.uniform(0.2, 28), "duration": draw.choice([None, None, 0, 9])}
        row |= {
            "spread": draw.uniform(-0.002, 0.03),
            "spread_duration": draw.choice([None, 3.5]),
            "value": draw.uniform(50, 200),
        }
    if asset_class in ("equity_developed", "equity_emerging"):
        row |= {"tracking_error": draw.choice([None, 0.008, 0.04]), "costs": draw.choice([None, 0.4])}
    if asset_class == "real_estate":
        row["leverage"] = draw.choice([None, 0.3])
    if asset_class == "derivatives":
        row["value"] = draw.uniform(-20, 20)
    return row


def _overlays(draw):
    def derivative(currency, value, underlying=None, exposure=None):
        return {
            "class": "derivatives",
            "value": value,
            "currency": currency,
            "underlying": underlying,
            "exposure": exposure,
        }

    rows = [
        derivative("USD", -draw.uniform(5, 50)),
        derivative("JPY", draw.uniform(-2, 2), "currency", draw.uniform(-40, 20)),
        derivative("CHF", 0, "Valuta", draw.uniform(-10, 40)),
        derivative("USD", draw.uniform(-2, 2), draw.choice(ASSET_CLASSES[:5]), draw.uniform(-120, 120)),
        derivative("EUR", 1, "grondstoffen", draw.uniform(-100, 50)),
        {"class": "cash", "value": -draw.uniform(0, 30), "currency": "BRL"},
        {"class": "cash", "value": draw.uniform(-120, 20), "currency": "EUR"},
        {"class": "cash", "value": 15, "currency": "other", "rating": "A", "duration": 0.5, "spread": 0.002},
    ]
    return draw.sample(rows, draw.randint(3, len(rows)))


def _asset_flows(draw, holdings, linked):
    """Some name their bonds. The rest go to bonds of duration 0, if this fund has any."""
    bonds = [row for row in holdings if row["class"].startswith("bonds")]
    for row in draw.sample(bonds, min(len(bonds), draw.randint(0, 2))):
        row |= {"duration": 0, "modified_duration": None, "spread_duration": 6}
    holdings.append(
        _holding(draw, "bonds")
        | {"name": "By  flows", "duration": None, "modified_duration": None, "spread_duration": 7}
    )
    kinds = [None, "no", "yes" if linked else None]
    return [
        (draw.uniform(0, 40), draw.uniform(-20, 60), draw.choice(kinds), "by flows" if n < 2 else None)
        for n in range(draw.randint(2, 7))
    ]


def _own_amounts(draw, contents, risks, linked):
    """Each risk's own amounts, with or without strategic ones."""

    def amounts(count, low, high):
        has_strategic = draw.random() < 0.6
        return [(draw.uniform(low, high), draw.uniform(low, high) if has_strategic else None) for _ in range(count)]

    def enter(names, pairs):
        for name, (actual, strategic) in zip(names, pairs, strict=True):
            contents.values |= {name: actual, f"strategic_{name}": strategic}

    if "s1" in risks:
        kinds = [None, "no", "yes" if linked else None]
        contents.set_rows("bonds", [(*pair, draw.uniform(0, 30), draw.choice(kinds)) for pair in amounts(4, 50, 250)])
    if "s2" in risks:
        enter(("developed", "emerging", "unlisted", "real_estate"), amounts(4, 0, 200))
    if "s3" in risks:
        names = [
            ("USD", None),
            ("usd", None),
            ("EUR", None),
            ("CNY", None),
            ("other", None),
            ("Nordic <1%", "developed"),
        ]
        names += [draw.choice([("KRW", "developed"), ("GBP", None)]), ("KRW", None)]
        rows = zip(names, amounts(len(names), -30, 90), strict=True)
        contents.set_rows("exposures", [(code, *pair, market) for (code, market), pair in rows])
    if "s4" in risks:
        enter(["commodities"], amounts(1, 0, 60))
    if "s5" in risks:
        ratings = draw.choices(["EU_GOV_AAA", "Aaa", "AA-", "A+", "Baa2", "B", "NR"], k=6)
        rows = zip(ratings, amounts(6, 20, 150), strict=True)
        contents.set_rows(
            "credits", [(r, *pair, draw.uniform(0.5, 12), draw.uniform(-0.002, 0.03)) for r, pair in rows]
        )
    if "s10" in risks:
        enter(("listed_equity", "tracking_error"), amounts(1, 50, 200) + amounts(1, 0, 0.04))
        enter(["costs"], amounts(1, 0.1, 1) if draw.random() < 0.5 else [(None, None)])


def _random_assets(draw, contents, classes, linked):
    holdings = [_holding(draw, name) for name in classes + draw.choices(classes, k=draw.randint(0, 12))]
    holdings += _overlays(draw)
    risks = [risk for risk in MARKET_RISKS if draw.random() < 0.25]
    if draw.random() < 0.6:
        swaps = [(draw.uniform(-100, 350), draw.uniform(0, 0.04), draw.randint(1, 50)) for _ in range(3)]
        contents.set_rows("swaps", swaps)
        if "s1" not in risks:
            contents.set_rows("assetflows", _asset_flows(draw, holdings, linked))
    contents.set_rows("holdings", holdings)
    _own_amounts(draw, contents, risks, linked)
    if risks:
        contents.values["total_assets"] = sum(row["value"] for row in holdings) + draw.uniform(100, 400)
    if draw.random() < 0.6:
        weights = {name: draw.random() + 2 * (name == "bonds") for name in classes}
        contents.set_rows(
            "mix", [[weights[n] / sum(weights.values()) if n in weights else None] for n in ASSET_CLASSES]
        )


def random_contents(seed, simple=False):
    draw, contents = random.Random(seed), blank_contents(simple)

    def sometimes(value, chance=0.4):
        return value if draw.random() < chance else None

    regime = REGIMES[seed % 3]
    linked = regime == "ftk2015"
    classes = [name for name in ASSET_CLASSES if linked or name != "bonds_inflation_linked"]
    if simple:
        contents.values["total_assets"] = draw.uniform(900, 1500)
        _own_amounts(draw, contents, MARKET_RISKS, linked)
    else:
        _random_assets(draw, contents, classes, linked)
    level, own = draw.uniform(-0.004, 0.035), draw.random() < 0.3 and not simple
    maturities = draw.sample([0.5, *range(1, 71)], draw.randint(8, 40))
    contents.set_rows(
        "curve", [(t, r := level + 0.015 * (1 - math.exp(-t / 12)), r + 0.002 if own else None) for t in maturities]
    )
    late, size = draw.choice([0, 0.5, 1]), draw.uniform(25, 45)
    contents.set_rows(
        "liabilities", [(t + late, size * math.exp(-((t / 45) ** 2))) for t in range(draw.randint(50, 120))]
    )
    if draw.random() < 0.6:
        contents.set_rows("months", [[draw.uniform(0.9, 1.1) + seed % 4 / 10] for _ in range(12)])
    override(
        contents, {"s2.correlation": sometimes(0.4, 0.2), "s1.up.7": sometimes(1.5), "rho.s2_s5": sometimes(0.3, 0.2)}
    )
    if regime == "sa2006":
        override(contents, {"s2.real_estate": 0.15, "s4.commodities": 0.3, "s5.relative": 0.4})
    values = contents.values
    values |= {f"{risk}_given": sometimes(draw.uniform(0, 60), 0.12) for risk in TEN_RISKS[: 10 if linked else 9]}
    values |= {
        "name": f"Random fund {seed}",
        "regime": regime,
        "unit": draw.choice([1000, 1_000_000]),
        "rate_hedge": 1.25 if seed % 4 == 0 else sometimes(draw.uniform(0, 1), 0.3),
        "strategic_rate_hedge": sometimes(draw.uniform(0, 1.2), 0.3),
        "hedge_basis": draw.choice(["liabilities", "liabilities", "funding ratio"]),
        "s1_scenario": draw.choice(["down", "up"]),
        "provisions": sometimes(draw.uniform(700, 1200), 0.2),
        "add_on": sometimes(draw.uniform(0, 15)),
        "assessments": sometimes(draw.randint(3, 6), 0.7),
        "reinsured": sometimes(draw.uniform(0, 200)),
        "risk_capital": 3000,
        "reinsured_risk_capital": sometimes(draw.uniform(0, 3000)),
        "investment_risk": draw.choice(["yes", "no"]),
        "costs_fixed": draw.choice(["yes", "no"]),
        "admin_costs": 6,
        "disability_premium": sometimes(draw.uniform(0, 90), 0.7),
        "disability_claims": sometimes(draw.uniform(0, 70), 0.7),
        "disability_retained": sometimes(draw.random()),
        "previous_disability": sometimes(draw.uniform(0, 20)),
        "opening_claims_provision": 50,
        "closing_claims_provision": draw.uniform(30, 70),
    }
    if seed % 5 == 3:
        values |= {"provisions": draw.uniform(700, 1200), "liability_duration": draw.uniform(0.5, 29)}
        contents.set_rows("liabilities", [])
    if seed % 2 or simple:
        values |= {
            "s6_process": draw.uniform(0, 9),
            "s6_trend": draw.uniform(0, 30),
            "s6_deviation": draw.uniform(0, 9),
        }
    else:
        contents.set_rows(
            "cohorts", [(f"c{n}", draw.randint(5, 900), draw.uniform(5, 99), 0.2, 0.4, 0.02, 0.3) for n in range(9)]
        )
    if not simple:
        _random_models(draw, contents, sometimes)
    return add_random_board(contents, seed)


def _random_models(draw, contents, sometimes):
    contents.values |= {
        "esa_z": draw.choice([2, 2.576]),
        "esa_slope_shock": draw.choice([0, 0.005, 0.01]),
        "esa_members": sometimes(400),
        "esa_micro_longevity": 0.3,
        "esa_macro_longevity": draw.uniform(0, 0.02),
        "esa_expected_inflation": draw.choice([0, 0.02, 0.05]),
        "esa_indexed_share": draw.choice([0, 0.6, 1]),
        "esa_s1_s2": sometimes(0.1),
        "option_rate": draw.uniform(0, 0.03),
        "alm_accrual": draw.uniform(35, 60),
        "alm_benefits": draw.uniform(20, 40),
        "alm_discount": draw.uniform(0, 0.6),
        "alm_contribution_growth": draw.uniform(0, 0.01),
        "alm_risk_horizon": draw.randint(1, 5),
        "alm_long_rate": draw.uniform(0.02, 0.055),
        "db_career": draw.randint(5, 50),
        "db_loading": draw.uniform(0, 0.1),
        "db_asset_return": sometimes(0.05, 0.8),
        "db_asset_vol": sometimes(0.1),
        "db_gamma_shorter": draw.choice([None, 0, 0.01]),
        "im_run": "no",
    }
    contents.tables["esarisks"][2] = [0.01, sometimes(0.09)]
    options = [
        (draw.choice(["put", "call"]), draw.uniform(-80, 80), draw.uniform(0.7, 1.2), draw.choice([0, 0.5, 2]), 0.2)
        for _ in range(draw.randint(0, 3))
    ]
    contents.set_rows("options", options)
    if draw.random() < 0.4:
        contents.tables["ownflows"][:4] = [
            [draw.uniform(35, 60), draw.uniform(20, 40), draw.uniform(20, 60)] for _ in range(4)
        ]
        contents.set_rows("deaths", [[0.001 * 1.08**n, 0.0008 * 1.08**n, None] for n in range(50)])
