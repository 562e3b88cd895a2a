"""The example funds."""

import datetime
import math

from pension_udfs.standard.fund import ASSET_CLASSES
from pension_udfs.workbook.contents.entries import Contents, blank_contents

_ZIJLMANS = {
    "name": "Zijlmans' example (2016); the sheet S2 also shows the slides' correlation of 0.40",
    "unit": 1_000_000,
    "provisions": 1000,
    "s1_given": 73,
    "s5_given": 18.75,
    "s7_given": 5,
    "s2_what_if": 0.4,
    "s6_process": 6.6,
    "s6_trend": 27.7,
    "s6_deviation": 11.8,
    "reinsured": 250,
    "risk_capital": 5000,
    "reinsured_risk_capital": 1650,
}


def _holding(name: str, asset_class: str, value: float, currency: str = "EUR", **more: object) -> dict[str, object]:
    return {"name": name, "class": asset_class, "value": value, "currency": currency, **more}


def _bond(name: str, value: float, rating: str, duration: float, spread: float, **more: object) -> dict[str, object]:
    return _holding(name, "bonds", value, rating=rating, duration=duration, spread=spread) | more


def made_up_fund() -> Contents:
    """A fund of 2.5 billion euros. Every figure is made up."""
    contents = blank_contents()
    contents.values |= {
        "name": "Example pension fund (made up)",
        "date": datetime.date(2025, 12, 31),
        "unit": 1_000_000,
        "s6_process": 9,
        "s6_trend": 52,
        "s6_deviation": 14,
        "risk_capital": 1800,
        "reinsured_risk_capital": 600,
        "disability_premium": 4,
        "disability_claims": 2.5,
        "premium_costs": 3,
        "premium_paid": 72,
        "premium_damping": "return",
        "s5_spread": 0.007,
        "esa_expected_inflation": 0.02,
        "alm_accrual": 62,
        "alm_benefits": 66,
        "alm_wage_growth": 0.025,
        "alm_accrual_demographics": -0.01,
        "alm_contribution_demographics": -0.01,
        "alm_benefit_demographics": 0.005,
        "alm_actuarial_rate": 0.03,
        "alm_long_rate": 0.03,
        "alm_indexation": 0.015,
        "alm_threshold": 1.1,
    }
    contents.set_rows(
        "holdings",
        [
            _holding("North American equity", "equity_developed", 390, "USD", hedge=0.5, tracking_error=0.015),
            _holding("Euro area equity", "equity_developed", 160, tracking_error=0.01),
            _holding("UK equity", "equity_developed", 45, "GBP", hedge=0.5),
            _holding("Japanese equity", "equity_developed", 50, "JPY", hedge=0.5),
            _holding("Chinese equity", "equity_emerging", 55, "CNY", tracking_error=0.035),
            _holding("Indian equity", "equity_emerging", 40, "INR", tracking_error=0.035),
            _holding("Brazilian equity", "equity_emerging", 20, "BRL", tracking_error=0.035),
            _holding("Private equity", "equity_unlisted", 85, "USD", hedge=0.5),
            _holding("Dutch housing fund", "real_estate", 170, leverage=0.15),
            _holding("Listed property", "real_estate_listed", 50),
            _holding("Commodity index", "commodities", 45, "USD", hedge=1),
            _bond("Dutch and German state bonds", 520, "EU_GOV_AAA", 17.5, 0),
            _bond("Other euro state bonds", 170, "AA-", 12, 0.005),
            _bond("Euro credits", 230, "A", 5.2, 0.009),
            _bond("US credits", 110, "BBB+", 6.5, 0.012, currency="USD", hedge=1),
            _bond("Dutch mortgages", 190, "AA", 7.4, 0.011),
            _bond("High yield", 70, "BB-", 3.4, 0.034, currency="USD", hedge=1),
            _holding("Swaps and options", "derivatives", 12),
            _holding("Cash", "cash", 68),
        ],
    )
    contents.set_rows(
        "curve", [(t, round(0.021 + 0.011 * (1 - math.exp(-t / 7)) - 0.00005 * t, 5)) for t in range(1, 101)]
    )
    contents.set_rows(
        "liabilities", [(t - 0.5, round(97 * math.exp(-(((t - 18) / 27) ** 2)), 3)) for t in range(1, 91)]
    )
    contents.set_rows("accrual", [(t - 0.5, round(4.6 * math.exp(-(((t - 36) / 19) ** 2)), 3)) for t in range(1, 91)])
    contents.set_rows("swaps", [(250, 0.0315, 20), (260, 0.031, 30), (110, 0.030, 40)])
    weights = {"equity_developed": 0.27, "equity_emerging": 0.05, "equity_unlisted": 0.04, "real_estate": 0.07}
    weights |= {"real_estate_listed": 0.02, "commodities": 0.02, "bonds": 0.51, "cash": 0.02}
    contents.set_rows("mix", [[weights.get(name)] for name in ASSET_CLASSES])
    contents.set_rows(
        "months", [[r] for r in (1.121, 1.128, 1.109, 1.102, 1.124, 1.133, 1.146, 1.151, 1.157, 1.166, 1.171, 1.178)]
    )
    contents.set_rows("options", [("put", 100, 0.85, 1, 0.22)])
    contents.tables["esarisks"][1][0] = 0.04
    return contents


def zijlmans_simple() -> Contents:
    """The fund in Zijlmans (2016), risk by risk as the slides have it. They do not say how S1 and S5 follow."""
    contents = blank_contents(simple=True)
    contents.values |= _ZIJLMANS | {
        "total_assets": 1100,
        "developed": 300,
        "emerging": 75,
        "unlisted": 25,
        "real_estate": 100,
        "commodities": 75,
        "listed_equity": 375,
        "tracking_error": 0.018,
    }
    contents.set_rows("exposures", [("USD", 150), ("JPY", 50), ("CNY", 40), ("ARS", 35)])
    return contents


def zijlmans_fund() -> Contents:
    """The fund in Zijlmans (2016). S1 and S5 are given, since the slides do not say how they follow.

    The ALM and Maturity sheets hold Wenting's base case and Devolder and Piscopo's example.
    """
    contents = blank_contents()
    contents.values |= _ZIJLMANS | {
        "alm_funding_ratio": 1.6,
        "alm_accrual": 55,
        "alm_benefits": 35,
        "alm_discount": 0.6,
        "alm_equity_weight": 0.4,
        "alm_property_weight": 0.1,
        "recovery_start": 1.1,
        "s5_spread": 0.013,
        "db_risk_free": 0.02,
        "db_asset_return": 0.06,
        "db_asset_vol": 0.1,
    }
    listed = {"USD": 150, "JPY": 50, "EUR": 100, "CNY": 40, "ARS": 35}
    contents.set_rows(
        "holdings",
        [
            *(
                _holding(
                    f"Listed shares, {code}",
                    "equity_emerging" if code in ("CNY", "ARS") else "equity_developed",
                    value,
                    code,
                    tracking_error=0.018,
                )
                for code, value in listed.items()
            ),
            _holding("Unlisted shares", "equity_unlisted", 25),
            _holding("Real estate", "real_estate", 100),
            _holding("Commodities", "commodities", 75),
            _holding("Bonds", "bonds", 500),
            _holding("Cash", "cash", 25),
        ],
    )
    return contents
