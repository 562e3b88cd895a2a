"""The stable keys of a result's figures, in the order of calculation."""

from collections.abc import Iterator

from pension_udfs.liabilities.longevity import UnderwritingParts
from pension_udfs.regimes import SCENARIOS
from pension_udfs.standard.fund import RATINGS, RISKS
from pension_udfs.standard.minimum import Minimum
from pension_udfs.standard.risks import EQUITY_PARTS, MARKETS

BASES = {
    "": "actual mix, actual assets",
    "strategic": "strategic mix, actual assets",
    "equilibrium": "actual mix, in equilibrium",
    "vev": "strategic mix, in equilibrium",
}
TURN = "Added where the rate scenario turns"


def _order() -> Iterator[str]:
    parts = {
        "s1": [f"{part}{scenario}" for scenario in SCENARIOS for part in ("liabilities_", "assets_", "")],
        "s2": EQUITY_PARTS,
        "s3": MARKETS,
        "s5": [rating.lower() for rating in RATINGS],
        "s6": UnderwritingParts._fields,
    }
    yield from ("provisions", "assets", "add_on")
    for risk in RISKS:
        yield from (*(f"{risk}.{part}" for part in parts.get(risk, ())), risk)
    yield from ("total", "diversification")
    for basis in list(BASES)[1:]:
        yield from [f"{basis}.scale"] if basis != "strategic" else []
        yield from (f"{basis}.{risk}" for risk in RISKS)
        yield from [f"{basis}.turn"] if basis != "strategic" else []
        yield from (total_key(basis), f"{basis}.diversification")
    yield from (f"share.{risk}" for risk in RISKS)
    yield from (f"mcr.{part}" for part in (*Minimum._fields, "disability"))
    yield from ("mcr", "own_funds", "funding_ratio", "required_ratio", "minimum_ratio", "policy_ratio")


def total_key(basis: str) -> str:
    return {"": "total", "vev": "vev"}.get(basis, f"{basis}.total")


STEP_ORDER = tuple(_order())
# PF_EXPLAIN's table gains rows only at its end, so it lists these last, in this order.
APPENDED_KEYS = ("equilibrium.turn", "vev.turn")
