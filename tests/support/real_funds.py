"""The funds of the reference data as their annual reports give them: in the simple workbook, and as arguments."""

import tomllib

from pension_udfs.workbook.contents.entries import blank_contents

NAMES = ("avery", "ikea", "vopak", "bpfbouw")


def real_fund(shared, name):
    data = tomllib.loads((shared / "data" / "real_funds.toml").read_text())
    fund = data[name] | {"curve": data["curve"]}
    fund.setdefault("total_assets", sum(fund["assets"].values()) + sum(value for _, value, _ in fund["bonds"]))
    fund["hedge_basis"] = "liabilities" if "rate_hedge" in fund else "funding ratio"
    fund.setdefault("rate_hedge", fund.get("funding_ratio_hedge"))
    return fund


def as_simple_contents(fund):
    """The reports give neither the parts of S6 nor a tracking error, so S6 and S10 are the published amounts."""
    contents, held = blank_contents(simple=True), lambda name: fund["assets"].get(name, 0)
    names = ("unit", "provisions", "total_assets", "liability_duration", "rate_hedge", "hedge_basis")
    contents.values |= {name: fund[name] for name in names} | {
        "developed": held("equity_developed") + held("real_estate_listed"),
        "emerging": held("equity_emerging"),
        "unlisted": held("equity_unlisted"),
        "real_estate": held("real_estate"),
        "commodities": 0,
        "s6_given": fund["published"]["s6"],
        "s10_given": fund["published"]["s10"],
        "reinsured": fund.get("reinsured"),
    }
    contents.set_rows("curve", fund["curve"])
    contents.set_rows("exposures", fund["net_currency"].items())
    contents.set_rows(
        "credits", [dict(zip(("rating", "value", "duration"), row, strict=True)) for row in fund["bonds"]]
    )
    return contents


def as_arguments(fund):
    holdings = [["class", "value", "rating", "duration"], *map(list, fund["assets"].items())]
    holdings += [["bonds", value, rating, duration] for rating, value, duration in fund["bonds"]]
    names = ("curve", "provisions", "total_assets", "liability_duration", "rate_hedge", "hedge_basis")
    return {name: fund[name] for name in names} | {
        "holdings": holdings,
        "liability_flows": None,
        "currency_exposures": fund["net_currency"],
        "given": [[risk, fund["published"][risk]] for risk in ("s6", "s10")],
    }
