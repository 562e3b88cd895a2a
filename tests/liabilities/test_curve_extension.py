"""DNB's extension past 50 years, against discount factors worked out by hand."""

import pytest
from pytest import approx

import pension_udfs as pf
from pension_udfs import InputError

MARKET = [[10, 0.02], [30, 0.03], [49, 0.026], [50, 0.025]]


@pytest.mark.parametrize("later", [[], [[60, 0.04], [130, 0.05]]])
def test_the_30_to_50_year_forward_rate_replaces_the_years_past_50(later):
    forward = (1.025**50 / 1.03**30) ** (1 / 20)
    extension = {years: (1.025**50 * forward ** (years - 50)) ** (1 / years) - 1 for years in range(51, 121)}
    assert dict(pf.PF_CURVE(MARKET + later, extend=True)) == approx(dict(MARKET) | extension, rel=1e-12)


def test_a_curve_that_ends_before_50_years_is_not_extended():
    with pytest.raises(InputError, match=r"curve: .*50 years.*49"):
        pf.PF_CURVE(MARKET[:-1], extend=True)
