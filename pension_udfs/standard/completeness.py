"""Whether every risk has something to be calculated from, and whether the amounts fit the total assets."""

from pension_udfs.errors import InputError
from pension_udfs.standard.fund import MARKET_RISKS, Fund, value_of
from pension_udfs.standard.risks import equity_exposures

# As shares of the total assets. Cash and derivatives make up the rest, and may be negative.
USUAL_SHARES = (0.9, 1.1)
POSSIBLE_SHARES = (0.01, 2)  # beyond these a unit is wrong
LEAST_SHARE, SIZEABLE_RISKS = 0.001, ("s1", "s2", "s5")
TOO_SMALL = (
    f"its amounts are under {LEAST_SHARE:.1%} of the total assets; enter amounts in the fund's unit, not weights"
)
WANTED = {
    "s1": "the rate hedge (0 if there is none) or the bonds",
    "s2": "its four amounts (0 where there is none)",
    "s3": "the net exposure by currency (EUR with 0 if there is none)",
    "s4": "the commodities (0 if there are none)",
    "s5": "the bonds by rating",
    "s10": "listed equity and its tracking error",
}


def takes_amounts(fund: Fund) -> bool:
    """Net currency exposures say nothing of the size of the assets, so they do not count here."""
    return bool(fund.amounts.keys() - {"s3"})


def invested(fund: Fund) -> float:
    """What the risks account for: the holdings, or else equity, property, commodities and bonds."""
    if not takes_amounts(fund):
        return value_of(fund.holdings)
    bonds = max(value_of(h for h in fund.positions(risk) if h.is_debt) for risk in ("s1", "s5"))
    equity = equity_exposures(fund.positions("s2"), fund.regime)
    return sum(equity.values()) + fund.exposure_to(("commodities",)) + bonds


def is_itemised(fund: Fund) -> bool:
    """What lies behind a given amount or at the members' risk is not entered, so the rest need not add up."""
    hidden = fund.standing.passes_on_returns or any(map(fund.given.get, ("s2", "s4", "s5")))
    return bool(fund.holdings) or not hidden


def check_complete(fund: Fund) -> None:
    if fund.total_assets is None:
        _check_holdings(fund)
        return
    for risk in () if fund.standing.passes_on_returns else MARKET_RISKS:
        if fund.source(risk) == "none" and (risk != "s10" or fund.regime["s10.applies"]):
            raise InputError(f"{risk.upper()}: there are no holdings, so enter {WANTED[risk]}, or give its amount")
    if "s1" in fund.amounts and (fund.asset_flows or fund.real_flows or any(h.has_flows for h in fund.holdings)):
        raise InputError("S1: its own bonds replace the holdings, and so cannot go with asset flows; clear one")
    _check_sizes(fund)


def _check_sizes(fund: Fund) -> None:
    share = invested(fund) / fund.assets
    if share > POSSIBLE_SHARES[1] or (is_itemised(fund) and share and share < POSSIBLE_SHARES[0]):
        raise InputError(
            f"total_assets: the amounts add up to {share:.1%} of the total assets; are all in the same unit?"
        )
    for risk in SIZEABLE_RISKS:
        if any(0 < value_of(mix or ()) < LEAST_SHARE * fund.assets for mix in fund.amounts.get(risk, ())):
            raise InputError(f"{risk.upper()}: {TOO_SMALL}")


def _check_holdings(fund: Fund) -> None:
    if takes_amounts(fund):
        raise InputError("total_assets: is empty, and is needed where a risk takes its own amounts")
    if not fund.holdings:
        raise InputError("holdings: has no holdings; enter them, or the total assets and each risk's amounts")
    if not fund.assets > 0:
        raise InputError(f"holdings: their total value must be above 0, and is {fund.assets:g}")
