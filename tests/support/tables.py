"""Seeded random funds as the functions take them, with every kind of position."""

import math
import random

CLASSES = ("equity_developed", "equity_emerging", "equity_unlisted", "real_estate", "real_estate_listed")
CLASSES += ("commodities", "bonds", "bonds_inflation_linked", "cash")
CURVE = [[t, 0.015 + 0.012 * (1 - math.exp(-t / 9))] for t in range(1, 61)]


def table(rows):
    """Dicts as a table with a header; a currency is EUR unless stated."""
    names = list(dict.fromkeys(["class", "value", "currency", *(name for row in rows for name in row)]))
    return [names, *([row.get(name, "EUR" if name == "currency" else None) for name in names] for row in rows)]


def holding(asset_class, value, currency="EUR", **more):
    return {"class": asset_class, "value": value, "currency": currency, **more}


def investments(draw):
    rows = []
    for name in (*CLASSES, *draw.choices(CLASSES, k=5)):
        row = holding(name, draw.uniform(20, 110), draw.choice(["EUR", "USD", "USD", "GBP", "BRL"]))
        row["hedge"] = draw.choice([0, 0.4, 1])
        if name.startswith("bonds"):
            row |= {"value": 2.5 * row["value"], "rating": draw.choice(["EU_GOV_AAA", "AA", "BBB", "NR"])}
            row["duration"] = draw.uniform(1, 25)
        if name in CLASSES[:2]:
            row |= {"tracking_error": draw.uniform(0, 0.05), "costs": 0.3}
        rows.append(row)
    return rows


def overlays(draw):
    sold = draw.uniform(10, 60)
    return [
        holding("derivatives", -sold, "USD"),
        holding("derivatives", sold + draw.uniform(-3, 3)),
        holding("derivatives", draw.uniform(-2, 2), "GBP", underlying="currency", exposure=draw.uniform(-30, 10)),
        holding(
            "derivatives", draw.uniform(-2, 2), "USD", underlying="equity_developed", exposure=draw.uniform(-40, 90)
        ),
        holding("derivatives", 0, underlying="commodities", exposure=draw.uniform(-15, 40)),
        holding("cash", -draw.uniform(0, 20), "JPY"),
        holding("cash", draw.uniform(-150, 50)),
    ]


def random_fund(seed):
    """The holdings as dicts, and the other arguments of SCR_VEV."""
    draw = random.Random(seed)
    rows = investments(draw) + overlays(draw)
    weights = {name: draw.random() + 3 * (name == "bonds") for name in CLASSES}
    return rows, {
        "curve": CURVE,
        "liability_flows": [[t, 55 * math.exp(-((t / 40) ** 2))] for t in range(1, 80)],
        "swaps": [[draw.uniform(-100, 500), 0.025, draw.randint(5, 40)]],
        "given": [["S6", 30]],
        "strategic_mix": [[name, weight / sum(weights.values())] for name, weight in weights.items()],
    }
