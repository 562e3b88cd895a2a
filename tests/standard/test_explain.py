"""What an auditor reads beside each figure: its label, its source, and a formula that gives it."""

import math

import pytest
from pytest import approx

from pension_udfs.standard.assessment import assess
from pension_udfs.standard.explain import explain
from pension_udfs.workbook.contents.fund import fund_of
from tests.support.funds import nearly_hedged, random_contents, reference_fund


@pytest.mark.parametrize("seed", range(6))
def test_every_figure_has_a_label_of_its_own(seed):
    labels = [figure.label for figure in explain(assess(fund_of(random_contents(seed)))).values()]
    assert all(isinstance(label, str) and label for label in labels)
    assert len(set(labels)) == len(labels)


@pytest.mark.parametrize(("provisions", "of_provisions"), [(None, "Convention"), (1100, "Entered")])
def test_only_the_law_is_credited_to_the_law(provisions, of_provisions):
    figures = explain(assess(reference_fund(provisions=provisions, rate_hedge=0.5)))
    kinds = {
        "Entered": ["assets", "add_on", "s6"],
        "Definition": ["own_funds", "funding_ratio"],
        "Convention": ["s7", "s1.assets_down", "vev.s6", "vev.turn", "share.s2"],
        "Law": ["s1.liabilities_up", "s2", "s2.emerging", "s3", "s4", "s5.a", "total", "vev", "mcr", "required_ratio"],
    }
    kinds[of_provisions].append("provisions")
    for kind, keys in kinds.items():
        assert [key for key in keys if not figures[key].source.startswith(kind)] == [], kind


def test_the_formulas_hold_where_there_is_no_exact_equilibrium():
    figures = explain(assess(fund_of(nearly_hedged(1.915))))
    assert figures["vev.turn"].value > 0.1
    for key in ("vev", "vev.turn", "vev.scale", "vev.diversification", "share.s1", "share.s2"):
        value = eval(figures[key].filled_in.replace("^", "**"), {"sqrt": math.sqrt})
        assert value == approx(figures[key].value, abs=1e-5), key
