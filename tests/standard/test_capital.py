import csv
import math
import random
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.capital import exposure_of, required_capital
from pension_udfs.standard.explain import explain
from pension_udfs.standard.fingerprint import fingerprint
from pension_udfs.standard.keys import STEP_ORDER
from pension_udfs.standard.strategic import strategic
from pension_udfs.workbook.contents.fund import fund_of
from tests.support.funds import CURVE, FLOWS, GIVEN, HOLDINGS, random_contents, reference_fund, with_assets_times

BUFFERS = st.lists(st.integers(0, 10**7).map(lambda n: n / 100), min_size=10, max_size=10)
MITT_2024 = [109886, 515858, 114411, 0, 141571, 95696, 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("buffers", "regime", "scenario", "total"),
    [
        pytest.param(MITT_2024, "ftk2015", "down", 671788, id="MITT, annual report 2024, page 97"),
        pytest.param(
            [22623, 183459, 46885, 0, 29737, 28583, 0, 0, 0, 34737],
            "ftk2015",
            "up",
            211496,
            id="HaskoningDHV 2024, page 80",
        ),
        pytest.param(
            [2013, 9688, 3310, 0, 2343, 1664, 0, 0, 0, 3680], "ftk2015", "down", 13143, id="bpfBOUW 2024, page 130"
        ),
        pytest.param([7122, 20006, 5837, 0, 409, 5316], "ftk2007", "down", 25612, id="SCA 2010"),
    ],
)
def test_totals_in_annual_reports(buffers, regime, scenario, total):
    assert pf.SCR_PF(buffers, regime, scenario) == approx(total, abs=2)


def test_all_published_totals(shared):
    rows = list(csv.DictReader((shared / "data" / "published_buffers.csv").read_text().splitlines()))
    assert len(rows) == 61
    for row in rows:
        total = pf.SCR_PF([float(row[f"S{n}"]) for n in range(1, 11)], row["regime"], row["rate_scenario"])
        assert total == approx(float(row["total"]), abs=2 * 10 ** -len(row["total"].partition(".")[2])), row


def test_euler_shares_in_mitts_annual_report_2024():
    shares = [100 * row[0] / 3_575_246 for row in pf.SCR_ALLOCATE(MITT_2024)]
    assert shares[:6] == approx([1.7, 13.6, 0.5, 0, 2.6, 0.4], abs=0.1)


@pytest.mark.parametrize(
    ("hedge", "s1", "scenario", "total", "vev"),
    [
        (None, 140.9634, "down", 265.3019, 269.8428),
        (0.7, 57.5411, "down", 204.8456, 203.5899),
        (1.1, 19.5031, "up", 175.6363, 170.1878),
    ],
)
def test_the_reference_fund(hedge, s1, scenario, total, vev):
    expected = {"provisions": 1136.0898, "s1": s1, "s2": 151.5652, "s3": 40.5348, "s4": 10.5, "s5": 26.2, "s10": 13.6}
    for key, value in (expected | {"total": total, "vev": vev, "required_ratio": 1 + vev / 1136.0898}).items():
        assert pf.SCR_VEV(HOLDINGS, CURVE, FLOWS, hedge, GIVEN, figure=key) == approx(value, abs=5e-5), key
    assert pf.SCR_S1(CURVE, FLOWS, bonds=HOLDINGS, rate_hedge=hedge, figure="scenario") == scenario


@given(BUFFERS, st.floats(1e-3, 1e6), st.sampled_from(["down", "up"]), st.randoms())
def test_aggregation_scales_adds_up_and_ignores_order(buffers, factor, scenario, draw):
    total = pf.SCR_PF(buffers, None, scenario)
    assert pf.SCR_PF([factor * amount for amount in buffers], None, scenario) == approx(factor * total)
    assert sum(row[0] for row in pf.SCR_ALLOCATE(buffers, None, scenario)) == approx(total)
    rows = [[f"S{n}", amount] for n, amount in enumerate(buffers, 1)]
    draw.shuffle(rows)
    assert pf.SCR_PF(rows, None, scenario) == approx(total)
    assert max(buffers) <= total * (1 + 1e-12) and total <= sum(buffers) * (1 + 1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_whole_funds_scale_ignore_order_and_are_in_equilibrium(seed):
    fund = fund_of(random_contents(seed))
    result = assess(fund)
    balanced = with_assets_times(strategic(fund), result.vev.scale)
    assert balanced.assets - result.exposure.provisions == approx(result.vev.total)
    assert result.vev.turn or result.vev.total == approx(exposure_of(balanced).at().total)
    shuffled = replace(fund, holdings=tuple(random.Random(seed).sample(fund.holdings, len(fund.holdings))))
    assert required_capital(shuffled) == approx(result.vev.total, rel=1e-12)
    assert fingerprint(shuffled) == fingerprint(fund) != fingerprint(replace(fund, add_on=fund.add_on + 1e-3))
    larger = replace(
        with_assets_times(fund, 7),
        asset_flows=fund.asset_flows.times(7),
        real_flows=fund.real_flows.times(7),
        swaps=tuple(swap._replace(notional=7 * swap.notional) for swap in fund.swaps),
        liabilities=fund.liabilities.times(7),
        provisions=fund.provisions and 7 * fund.provisions,
        given={risk: 7 * amount for risk, amount in fund.given.items()},
        underwriting=fund.underwriting._make(7 * part for part in fund.underwriting),
        add_on=7 * fund.add_on,
    )
    assert required_capital(larger) == approx(7 * result.vev.total)


@pytest.mark.parametrize("seed", range(20))
def test_every_explained_formula_gives_its_figure(seed):
    figures = explain(assess(fund_of(random_contents(seed))))
    assert list(figures) == [key for key in STEP_ORDER if key in figures]
    sums = [figure for figure in figures.values() if not figure.formula.startswith(("sum over", "as ", "the "))]
    assert len(sums) > 70
    for figure in sums:
        value = eval(figure.filled_in.replace("^", "**"), {"sqrt": math.sqrt})
        assert value == approx(figure.value, rel=1e-7, abs=1e-5), figure
        assert figure.source.startswith(("Law", "Paper", "Convention", "Entered", "Override", "Definition"))


def test_the_strategic_mix_leverage_and_the_add_on():
    holdings = [
        ["class", "value", "leverage"],
        ["equity_developed", 10, None],
        ["cash", 80, None],
        ["real_estate", 10, 0.5],
    ]
    arguments = {"holdings": holdings, "curve": None, "liability_flows": None, "given": [["S1", 0]], "provisions": 100}
    mix = [["equity_developed", 0.5], ["cash", 0.5]]
    assert pf.SCR_VEV(**arguments, strategic_mix=mix, add_on=2) == approx((100 * 0.15 + 2) / 0.85)
    assert pf.SCR_VEV(**arguments, figure="s2.real_estate") == approx(3)
    assert pf.SCR_VEV(**arguments, figure="s2.real_estate", regime="ftk2007") == approx(1.5)
    for wrong, words in (([["cash", 0.9]], "not 100%"), ([["bonds", 1]], "no holdings")):
        with pytest.raises(InputError, match=words):
            pf.SCR_VEV(**arguments, strategic_mix=wrong)


def test_no_equilibrium_and_no_correlation_matrix_are_refused():
    with pytest.raises(InputError, match="no equilibrium"):
        pf.SCR_VEV([["class", "value"], ["equity_emerging", 400], ["cash", -300]], CURVE, FLOWS)
    with pytest.raises(InputError, match="not a correlation matrix"):
        pf.SCR_PF([1] * 10, [["rho.s1_s2_down", 0.9], ["rho.s1_s5_down", 0.9], ["rho.s2_s5", -0.9]])


def test_a_result_says_what_it_overrode_or_assumed():
    holdings = [*HOLDINGS, ["cash", -500, "JPY"], ["cash", 500, "EUR"]]
    fund = reference_fund(
        regime=[["s2.correlation", 0.4]], holdings=holdings, curve=[[1, -0.01], [60, 0.03]], given=None
    )
    warnings = " ".join(assess(fund).warnings())
    for words in ("override: s2.correlation is 0.4", "JPY is net short", "negative rates", "S6 is not entered"):
        assert words in warnings
    assert "Override" in explain(assess(fund))["s2"].source
    assert "approximate" in " ".join(assess(reference_fund(regime="sa2006", holdings=HOLDINGS[:3])).warnings())
