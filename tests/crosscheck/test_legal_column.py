"""Another actuary's model that shows only the legal figures, as a report does."""

import math

import pytest

from pension_udfs.crosscheck.claims import Claim
from pension_udfs.crosscheck.compare import compare
from pension_udfs.crosscheck.lines import Line
from pension_udfs.standard.assessment import assess
from pension_udfs.standard.explain import explain
from tests.crosscheck.test_compare import compared
from tests.support.funds import reference_fund

PROVISIONS, ASSETS = 1136.0898, 1350


def legal_column(within=0.75, rho=0.5, iterate=True, **changed):
    """The reference fund with a hedge of 110%."""
    parts = [105, 24, 16, 18]
    s2 = math.sqrt(sum(a * b * (1 if i == j else within) for i, a in enumerate(parts) for j, b in enumerate(parts)))
    growing, scale = {"s2": s2, "s3": 40.5348, "s4": 10.5, "s5": 26.2, "s10": 13.6} | changed, 1
    for _ in range(50 if iterate else 1):
        buffers = {"s1": 19.5031, "s6": 30} | {risk: scale * amount for risk, amount in growing.items()}
        total = math.sqrt(sum(b * b for b in buffers.values()) + 2 * rho * buffers["s2"] * buffers["s5"])
        scale = (PROVISIONS + total) / ASSETS
    return {f"vev.{risk}": amount for risk, amount in buffers.items()} | {"vev": total}


@pytest.mark.parametrize(
    ("mistake", "first"),
    [({"s4": 40}, "vev.s4"), ({"s10": 0}, "vev.s10"), ({"rho": 0.9}, "vev"), ({"iterate": False}, "vev")],
)
def test_the_first_step_is_not_one_that_only_follows_from_other_assets(mistake, first):
    differing = [line.claim.key for line in compared(legal_column(**mistake)).differing]
    assert differing[0] == first and "vev.s2" in differing


def test_without_their_total_the_other_buffers_show_their_assets():
    theirs = legal_column(s4=40)
    del theirs["vev"]
    result = compared(theirs)
    assert result.differing[0].claim.key == "vev.s4" and result.map_next == ["s4", "strategic.s4"]


def test_a_factor_is_found_for_rounded_figures_and_a_mistake_behind_it_too():
    in_thousands = {key: 1000 * round(value) for key, value in legal_column().items()}
    (factor,) = compared(in_thousands).findings
    assert all(key in factor for key in in_thousands)
    factor, mistake = compared({key: 1000 * value for key, value in legal_column(0.4).items()}, digits=0).findings
    assert "1,000 times" in factor and "0.40 in place of 0.75" in mistake


def test_a_nil_within_a_wide_tolerance_is_no_factor():
    fund = reference_fund()
    figures = explain(assess(fund))
    result = compare(fund, figures, [Claim("s4", 0, 1, 1, 1, "C7")])
    assert "S4 left out" in result.findings[0] and "factor" not in "".join(result.findings)


def test_a_figure_that_agrees_may_be_rounded_too():
    """Ours is 11.98 and theirs 11.68: both print as 12."""
    figure = explain(assess(reference_fund()))["s4"]._replace(value=11.98)
    line = Line(figure, Claim("s4", 12, 1, 1, None, "C7"), 0.036)
    assert line.agrees and line.as_rounded.fits(11.68)
    assert not line._replace(figure=figure._replace(value=12)).as_rounded.fits(11.68)
