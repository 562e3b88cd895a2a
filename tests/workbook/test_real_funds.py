"""Four real funds, against a calculation written out here from the law's text, and the manual's table of them."""

import math

import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs.ooxml.evaluation import recalculate
from tests.conftest import ROOT
from tests.support.books import book_of, named
from tests.support.real_funds import NAMES, as_arguments, as_simple_contents, real_fund

SPREADS = {"EU_GOV_AAA": 0, "AAA": 0.006, "AA": 0.008, "A": 0.013, "BBB": 0.018, "BB": 0.053, "NR": 0.053}


def combined(amounts, correlation):
    pairs = ((i == j, a * b) for i, a in enumerate(amounts) for j, b in enumerate(amounts))
    return math.sqrt(sum(product * (1 if same else correlation) for same, product in pairs))


def by_hand(fund):
    """The buffers in equilibrium, by repeating the law's steps. All four durations are above 11, and rates fall."""
    held, years, provisions = lambda name: fund["assets"].get(name, 0), fund["liability_duration"], fund["provisions"]
    (t0, r0), (t1, r1) = next((a, b) for a, b in zip(fund["curve"], fund["curve"][1:], strict=False) if b[0] > years)
    growth = (1 + r0) ** t0 * ((1 + r1) ** t1 / (1 + r0) ** t0) ** ((years - t0) / (t1 - t0))
    factor = 0.76 if years >= 16 else 0.75
    rise = provisions * (growth / (1 + factor * (growth ** (1 / years) - 1)) ** years - 1)
    shocked = [0.3 * (held("equity_developed") + held("real_estate_listed")), 0.4 * held("equity_emerging")]
    s2 = combined([*shocked, 0.4 * held("equity_unlisted"), 0.15 * held("real_estate")], 0.75)
    developed = 0.2 * combined([net for code, net in fund["net_currency"].items() if code != "other"], 0.5)
    s3 = combined([developed, 0.35 * fund["net_currency"]["other"]], 0.25)
    s5 = sum(value * duration * SPREADS[rating] for rating, value, duration in fund["bonds"])
    vev = 0
    for _ in range(200):
        scale, ratio = (provisions + vev) / fund["total_assets"], 1 + vev / provisions
        hedge = fund["rate_hedge"] * (ratio if fund["hedge_basis"] == "funding ratio" else 1)
        s = {"s1": (1 - hedge) * rise, "s2": scale * s2, "s3": scale * s3, "s5": scale * s5}
        squares = sum(a * a for a in (*s.values(), fund["published"]["s6"], fund["published"]["s10"]))
        vev = math.sqrt(squares + 0.8 * s["s1"] * (s["s2"] + s["s5"]) + s["s2"] * s["s5"])
    return {f"vev.{risk}": amount for risk, amount in s.items()} | {"vev": vev, "required_ratio": ratio}


@pytest.mark.parametrize("name", NAMES)
def test_a_real_fund_goes_in_as_it_stands(shared, name):
    fund = real_fund(shared, name)
    book = book_of(as_simple_contents(fund), ".xlsm" if name in NAMES[::2] else ".xlsx")
    recalculate(book, trusted=True)
    assert named(book, "why_results") == "" and named(book, "outcomes_warnings").count("Warning") == 1
    assert "no month-end" in named(book, "why_warnings")
    for key, expected in by_hand(fund).items():
        assert named(book, "out_" + key.replace(".", "_")) == approx(expected, rel=1e-9), key
        assert pf.SCR_VEV(**as_arguments(fund), figure=key) == approx(expected, rel=1e-9), key


def test_the_manual_has_these_figures_beside_the_published_ones(shared):
    page = (ROOT / "docs" / "real-funds.md").read_text("utf-8")
    funds = [real_fund(shared, name) for name in NAMES]
    for key in by_hand(funds[0]):
        shown = "{:.1%}" if key == "required_ratio" else "{:,.0f}"
        pairs = ((fund["published"][key.removeprefix("vev.")], by_hand(fund)[key]) for fund in funds)
        assert " | ".join(" / ".join(map(shown.format, pair)) for pair in pairs) in page, key
