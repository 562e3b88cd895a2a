"""The stable keys of a result's figures, in the order of calculation."""

from collections.abc import Iterator
from typing import NamedTuple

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
BOARD_KEYS = (
    *(f"all.{key}" for key in ("provisions", "funding_ratio", "required_ratio", "minimum_ratio", "policy_ratio")),
    "measures_cut",
    *(
        f"indexation.{key}"
        for key in ("rate", "full_ratio", "expected_inflation", "share", "catch_up", "real_ratio", "bridging")
    ),
    "return_cap",
    *(f"premium{key}" for key in (".accrual", ".capital", "", ".damped", ".funding_ratio")),
    *(f"recovery.{key}" for key in ("final_ratio", "critical_ratio", "extra_contribution", "yearly_cut", "total_cut")),
)


class Headline(NamedTuple):
    label: str
    occasion: str = "always"  # or: "lasting" (no bridging), "plan" (nor a what-if), "measures" (a due plan fails)
    decimals: int = 1
    is_amount: bool = False


# What the Summary and `run` show beside the status, in two groups.
INDEXATION_HEADLINES = {
    "indexation.real_ratio": Headline("Real funding ratio (reële dekkingsgraad)"),
    "indexation.full_ratio": Headline("Full indexation from a policy ratio of", "lasting"),
    "indexation.rate": Headline("Highest indexation that can be kept up", "lasting", 2),
    "indexation.share": Headline("Share of inflation that may be granted", "lasting"),
    "indexation.catch_up": Headline("Highest catch-up of missed indexation", decimals=2),
    "indexation.bridging": Headline("Room for indexation under a bridging plan", decimals=2),
    "measures_cut": Headline("Measures: the cut that restores the minimum"),
}
PLAN_HEADLINES = {
    "recovery.critical_ratio": Headline("Critical funding ratio (kritische dekkingsgraad)", "plan"),
    "recovery.total_cut": Headline("To recover, either: cuts in all", "measures"),
    "recovery.extra_contribution": Headline("Or: an extra contribution a year", "measures", is_amount=True),
    "premium": Headline("Cost-covering premium", is_amount=True),
    "premium.damped": Headline("Damped premium", is_amount=True),
    "premium.funding_ratio": Headline("Premium funding ratio"),
}
HEADLINES = INDEXATION_HEADLINES | PLAN_HEADLINES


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
    yield from BOARD_KEYS


def total_key(basis: str) -> str:
    return {"": "total", "vev": "vev"}.get(basis, f"{basis}.total")


STEP_ORDER = tuple(_order())
# PF_EXPLAIN's table gains rows only at its end, so it lists these last, in this order.
APPENDED_KEYS = ("equilibrium.turn", "vev.turn", "mcr.members", *BOARD_KEYS)
