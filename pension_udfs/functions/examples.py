"""One worked example for each function, shown in the reference and called by the self-test workbook.

Expected values are the papers' or the law's, or are worked out here without the product's code.
"""

import math
from typing import NamedTuple


class Example(NamedTuple):
    arguments: tuple[object, ...]
    expected: float | str
    cell: tuple[int, int] | None = None  # row and column, for a function that returns a table
    tolerance: float = 1e-6


_ZIJLMANS = [[73, 134.536, 48.437, 26.25, 18.75, 36.709, 5, 0, 0, 13.5]]
_FLAT, _PAYMENT = [[16, 0.04]], [[16, 1000]]
_VALUE = 1000 / 1.04**16
_S1 = 1000 / 1.0304**16 - _VALUE
# All in equity, with rates hedged: own funds are 30% of the assets.
_FUND = ([["class", "value"], ["equity_developed", 700]], _FLAT, _PAYMENT, 1)
_ESA = ([[1, 0.5]], [[0.08, 0]], [[0.165, 0.1]])
_EQUITY = (1, 0.08, 0.165)
_PLAN = [
    ["funding_ratio", 1.6],
    ["liabilities", 1000],
    ["accrual", 55],
    ["benefits", 35],
    ["discount", 0.6],
    ["equity_weight", 0.4],
    ["property_weight", 0.1],
]
_MARKET = (10, 0.02, 0.06, 0.1, 0.05, 0.5)
_PENSIONER = [["status", "sex", "age", "old_age_pension"], ["retired", "m", 99, 1000]]
_TABLE = [[99, 0.4], [100, 1]]
_CLOSED = (0.9, 1.05, _FLAT, _PAYMENT, 0, 0, [["equity_developed", 1]])
_GAIN = 1.052 / 1.04

EXAMPLES = {
    "SCR_PF": Example((_ZIJLMANS,), 199.612, tolerance=1e-3),
    "SCR_ALLOCATE": Example(([["S3", 30], ["S4", 40]],), 30 * 30 / 50, (1, 2)),
    "SCR_S1": Example((_FLAT, _PAYMENT), _S1),
    "SCR_S1_DURATION": Example((_FLAT, 1000, 16), 1000 * ((1.04 / 1.0304) ** 16 - 1)),
    "SCR_S1_PARALLEL": Example((1000, 15, 5, 0.008), 80),
    "SCR_S2": Example((300, 75, 25, 100), 134.536, tolerance=1e-3),
    "SCR_S3": Example(([["USD", 150], ["JPY", 50], ["CNY", 40], ["ARS", 35]],), 48.437, tolerance=1e-3),
    "SCR_S4": Example((75,), 26.25),
    "SCR_S5": Example(([["A", 200, 6], ["BB", 50, 4]],), 26.2),
    "SCR_S6": Example((6.6, 27.7, 11.8), 36.709, tolerance=1e-3),
    "SCR_S6_COHORTS": Example(([[100, 1000, 0.1, 0.2, 0.03, 0.4]],), 12 + math.hypot(30, 40), (4, 2)),
    "SCR_S6_MEMBERS": Example(
        (_PENSIONER, _TABLE, [[1, 0]], 0, None, None, "advance"),
        1.959964 * 1000 * math.sqrt(0.24) - (1.959964**2 - 1) / 6 * 200,
        (1, 2),
        1e-3,
    ),
    "SCR_S10": Example((375, 0.018), 13.5),
    "SCR_VEV": Example(_FUND, _VALUE * 0.3 / 0.7),
    "SCR_SENSITIVITY": Example(_FUND, 1 / 0.7, (2, 4)),
    "MCR_PF": Example((1000, 250, 5000, 1650), 44.05),
    "ESA_PROB": Example((1.075, 1.05, [[0.25, 0.25]], *_ESA[1:]), 0.1849, tolerance=1e-4),
    "ESA_BUFFER": Example(_ESA, 0.2648, tolerance=1e-4),
    "ESA_RATIO": Example(_ESA, 1.3602, tolerance=1e-4),
    "ESA_QUANTILE": Example((1.2, 0.025, *_EQUITY), 1.2 * (1.08 - 1.959964 * 0.165)),
    "ESA_SHORTFALL": Example((1.2, 0.025, *_EQUITY), 1.2 * (1.08 - 2.337803 * 0.165)),
    "ESA_LONGEVITY": Example((100, 0.3), 0.03),
    "ESA_INFLATION": Example((_FLAT, _PAYMENT, 0.02, 0), _S1),
    "ESA_GRID": Example((100, [["put", 100, 0.9, 0, 0.2]], 0.3), 10, (2, 3)),
    "ESA_DELTA": Example(([["call", 100, 1, 1, 0.2]],), 50 * math.erfc(-0.1 / math.sqrt(2))),
    "ESA_SLOPE": Example((_FLAT, _PAYMENT, 0.01, [[200, 10]]), 200 * 10 / 1.04 * 0.01 * (16 - 10) / 30),
    "ALM_PROJECT": Example((_PLAN, 20), 1.092, (21, 7), 1e-3),
    "ALM_YEARS": Example((_PLAN, 1.2), 14),
    "ALM_TARGET": Example((_PLAN, 1.7, 1), 1.7 * 1090.8 - (1587 + 0.0715 * 1620 - 0.03 * 20), (2, 3)),
    "ALM_GRID": Example(([*_PLAN[:4], *_PLAN[5:]], 0.7, 1.2), 0.121, (2, 2), 1e-3),
    "ALM_RECOVERY": Example((_PLAN, 1), 1622 / 1055 - 1.6, (2, 3)),
    "ALM_REMEDY": Example((_PLAN, 1.7, 1), 1.7 * 1090.8 - (1587 + 0.0715 * 1620 - 0.03 * 20), (2, 2)),
    "DB_DEFAULT": Example(_MARKET, 0.092808),
    "DB_SOLVENCY": Example(_MARKET, 0.095199),
    "DB_COST": Example((30, 100, 0.01, 0.05, 0.02), math.exp(0.9)),
    "DB_LIABILITY": Example((9, 30, 100, 0.01, 0.05, 0.02), 10 * math.exp(0.9)),
    "DB_SURVIVAL": Example((10, 0.01, 0.1), math.exp(-0.1 * (math.e - 1))),
    "IM_SIMULATE": Example(_FUND, 1 / (1 - 1.959964 * 0.15), (1, 2), 0.01),
    # Year 1's median: the assets earn 5%, and the liabilities 4% on top of 2% of indexation.
    "IM_PROJECT": Example((*_FUND[:3], 0, 0, 1, *[None] * 7, 0.05), 700 * 1.05 / (_VALUE * 1.02 * 1.04), (3, 5), 0.01),
    "PF_EXPLAIN": Example(("s2.developed", *_FUND), 0.3 * 700, (1, 2)),
    "PF_POLICY_RATIO": Example(([[1.1] * 6 + [1.2] * 6],), 1.15),
    "PF_STATUS": Example(
        (1.08, 1.2, 1.04),
        "Reserve deficit: a recovery plan of at most 10 years is due (Pensioenwet 138). Indexation is not allowed.",
    ),
    "PF_INDEXATION": Example((1.2, _FLAT, _PAYMENT, 0.02), (1 + 0.1 * (1.052 / 1.04) ** 16) ** (1 / 16) - 1),
    "PF_RETURN_CAP": Example(([["AAA", 0.5], ["equity_developed", 0.4], ["real_estate", 0.1]], 0.025), 0.0418125),
    # All in equity, the fund earns 5.2% against 4% on its provisions, and stays too low to index.
    "PF_RECOVERY": Example(_CLOSED, 1.05 / _GAIN**9 / (1 + 13 / 24 * (_GAIN - 1)), (1, 2)),
    "PF_RECOVERY_PATH": Example(_CLOSED, 0.9 * _GAIN, (2, 7)),
    "PF_PREMIUM": Example((_FLAT, _PAYMENT, 1.2, 30), 1.2 * _VALUE + 30),
    "PF_PARAMETER": Example(("s1.down.16",), 0.76),
    "PF_CURVE": Example(([["1y", 3.2], ["2y", 3.4]], None, "percent"), 0.034, (2, 2)),
    "PF_VALUE": Example((_FLAT, _PAYMENT), _VALUE),
    "PF_SURVIVAL": Example((_TABLE, 99, 1), 0.6),
    "PF_CASHFLOWS": Example((_PENSIONER, _TABLE), 1000 * (1 + 0.6) / 2, (1, 2)),
    "PF_WHY": Example((1,), "No error."),
}


def _literal(value: object) -> str:
    if isinstance(value, list):
        return "{" + ";".join(",".join(map(_literal, row)) for row in value) + "}"
    return "" if value is None else f'"{value}"' if isinstance(value, str) else str(value)


def example_formula(name: str) -> str:
    example = EXAMPLES[name]
    call = f"{name}({','.join(map(_literal, example.arguments))})"
    return f"INDEX({call},{example.cell[0]},{example.cell[1]})" if example.cell else call
