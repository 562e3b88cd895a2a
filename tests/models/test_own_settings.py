"""Settings that most funds leave alone, each against a calculation by hand or a path that must be the same."""

import math

import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs.inputs.fund_arguments import read_fund
from pension_udfs.models.esa_fund import EsaSettings, fund_esa
from pension_udfs.models.internal import simulate
from pension_udfs.models.settings import Simulation
from pension_udfs.standard.assessment import assess
from tests.support.funds import reference_fund
from tests.support.tables import holding, table


def test_each_esa_mean_is_earned_on_what_is_exposed_to_that_risk():
    """The reference fund has 1350: 570 in equity and property, 700 in bonds, and 410 in listed equity."""
    assessment = assess(reference_fund())
    open_currency = 250 / 2 + 60 + 40
    for risk, amount in {"s2": 570, "s3": open_currency, "s4": 30, "s5": 700, "s10": 410}.items():
        returns = fund_esa(assessment, EsaSettings(means={risk: 0.02}), []).returns
        assert returns.mean == approx(0.02 * amount / 1350), risk


@pytest.mark.parametrize(("entered", "correlation"), [({}, 0.5), ({("s2", "s5"): -0.2}, -0.2), ({("s2", "s5"): 0}, 0)])
def test_the_esa_takes_your_volatilities_and_correlation(entered, correlation):
    rows = [holding("equity_developed", 400), holding("bonds", 600, rating="A", duration=5)]
    fund = read_fund({"holdings": table(rows), "provisions": 900, "given": [["S1", 0]]})
    settings = EsaSettings(volatilities={"s2": 0.2, "s5": 0.05}, correlations=entered)
    equity, credit = 0.4 * 0.2, 0.6 * 0.05
    deviation = math.sqrt(equity**2 + credit**2 + 2 * correlation * equity * credit)
    assert fund_esa(assess(fund), settings, []).returns.deviation == approx(deviation)


def test_a_year_of_alm_by_cause():
    """1200 against 1000, with 40 paid for an accrual of 50, benefits of 30, 2% indexation and a return of 5%."""
    fund = {"funding_ratio": 1.2, "liabilities": 1000, "accrual": 50, "discount": 0.2, "benefits": 30}
    fund |= {"equity_weight": 0, "property_weight": 0, "long_rate": 0.05, "bond_premium": 0, "indexation": 0.02}
    paid_in, paid_out, indexed = 1240 / 1050, 1210 / 1020, (1210 - 0.02 * 20) / 1040
    surplus = 200 + (0.05 - 0.04 - 0.02) * 1020 + 0.05 * 200 - 10  # Wenting's dS
    closing = 1 + surplus / (1020 * 1.04 + 20)
    causes = [paid_in - 1.2, paid_out - paid_in, indexed - paid_out, closing - indexed]
    assert pf.ALM_RECOVERY(fund, 1)[1] == approx([1, 1.2, *causes, closing])


def test_a_simulation_reports_how_many_scenarios_are_done():
    done = []
    simulate(assess(reference_fund()), Simulation(scenarios=2000), progress=done.append)
    assert done[-1] == 2000


def without_risk(flows, term, returns):
    """A closed fund at 100% on a flat curve of 2%, which never indexes."""
    header, *years = pf.IM_PROJECT(
        table([holding("cash", sum(amount / 1.02**years for years, amount in flows))]),
        [0.02],
        flows,
        0,
        0,
        returns=returns,
        settings={"volatility_scale": 0, "paths": 1000},
        plan_settings={"term": term, "highest_indexation": 0},
    )
    return [year[header.index("median")] for year in years]


@pytest.mark.parametrize("term", [3, 5, 8])
def test_the_last_return_lasts_even_if_the_column_runs_past_the_term(term):
    returns = [0.01, 0.05, 0.02, 0.04, 0.03]
    growth = [(1 + gain) / 1.02 for gain in returns + returns[-1:] * 10]
    assert without_risk([[30, 1000]], term, returns) == approx([math.prod(growth[:year]) for year in range(16)])


@pytest.mark.filterwarnings("error")
def test_a_benefit_that_is_due_today_leaves_a_matched_fund_at_100_percent():
    assert without_risk([[0, 50], [30, 1000]], 10, 0.02) == approx([1] * 16)
