"""Made-up input."""

import math
import random

CURVE = [[float(t), 0.02 + 0.0004 * min(t, 25)] for t in range(1, 101)]
FLOWS = [[float(t), 60 * math.exp(-((t / 40) ** 2))] for t in range(1, 101)]
DEATH_RATES = [min(0.0002 * 1.1 ** (age - 20), 1) for age in range(111)]


def holdings(count: int) -> list[list]:
    draw, rows = random.Random(1), [["class", "value", "currency", "hedge", "rating", "duration"]]
    for number in range(count):
        value, currency = draw.uniform(0.5, 1.5) * 1600 / count, draw.choice(["EUR", "USD", "GBP", "CNY"])
        if number % 2:
            rows.append(["bonds", value, currency, 1.0, draw.choice(["AAA", "A-", "Baa2"]), draw.uniform(1, 25)])
        else:
            rows.append(
                [draw.choice(["equity_developed", "equity_emerging", "real_estate"]), value, currency, 0.5, None, None]
            )
    return rows
