"""Seeded random choices of a board, to add to any fund."""

import math
import random

from pension_udfs.standard.board import CAP_MIX


def add_random_board(contents, seed):
    draw = random.Random(f"board {seed}")

    def sometimes(value, chance=0.3):
        return value if draw.random() < chance else None

    kind = draw.choice(["ordinary"] * 3 + ["cross-border", "bridging", "converted"])
    contents.values |= {
        "fund_type": kind,
        "conversion_ratio": sometimes(draw.uniform(0.95, 1.2), 0.5) if kind == "bridging" else None,
        "member_provisions": sometimes(draw.uniform(50, 500)),
        "months_basis": draw.choice(["own", "all"]),
        "admin_costs": 6,
        "measure": draw.choice(["prices", "wages"]),
        "inflation": sometimes(draw.uniform(0.015, 0.035)),
        "discount": sometimes(draw.uniform(0.02, 0.052)),
    }
    if draw.random() < 0.4:
        contents.tables["forecast"][:3] = [[sometimes(draw.uniform(-0.01, 0.06), 0.8) for _ in "pw"] for _ in range(3)]
    if not contents.simple:
        _premium(draw, contents, sometimes)
        _plan(draw, contents, sometimes)
    return contents


def _premium(draw, contents, sometimes):
    if draw.random() < 0.6:
        years = draw.sample(range(1, 160), 12)
        contents.set_rows("accrual", [(t / 2, 5 * math.exp(-(((t - 70) / 60) ** 2)), 0.01 + t / 1e4) for t in years])
    contents.values |= {f"premium_{name}": sometimes(draw.uniform(0, 3)) for name in ("risk", "indexation", "members")}
    contents.values |= {
        "premium_costs": draw.uniform(0, 2),
        "premium_paid": sometimes(draw.uniform(15, 35), 0.7),
        "premium_damping": draw.choice([None, "rates", "return", "return"]),
        "premium_return": sometimes(draw.uniform(0.02, 0.06), 0.5),
    }


def _plan(draw, contents, sometimes):
    if draw.random() < 0.2:
        amounts = [draw.random() for _ in CAP_MIX]
        contents.set_rows("capmix", [[amount / sum(amounts)] for amount in amounts])
    if draw.random() < 0.5:
        accrual = draw.choice([0, draw.uniform(5, 40)])
        contents.values |= {"recovery_accrual": accrual, "recovery_contributions": accrual * draw.uniform(0.6, 1.3)}
    if draw.random() < 0.3:
        contents.tables["planyears"][1] = [draw.uniform(-0.05, 0.02), sometimes(12.0), sometimes(30.0)]
    contents.values |= {
        "recovery_growth": sometimes(draw.uniform(-0.02, 0.03)),
        "recovery_return": sometimes(draw.uniform(0.01, 0.06), 0.2),
        "recovery_indexation": sometimes(draw.choice([0, 0.01]), 0.2),
        "recovery_start": sometimes(draw.uniform(0.8, 1.2)),
        "recovery_target": sometimes(draw.uniform(1.1, 1.3), 0.1),
        "recovery_term": sometimes(draw.randint(4, 12)),
        "recovery_spread": sometimes(draw.randint(1, 4)),
    }
