"""What the functions and the workbook share: a plan's defaults, and the choice of damping."""

import pytest

import pension_udfs as pf
from pension_udfs.regimes import load_regime
from pension_udfs.standard.planning import PlanSettings


def test_short_rows_are_continued_to_the_term_and_long_ones_kept():
    inputs = PlanSettings.of({"term": 3, "growth": 0.5}, load_regime()).inputs([4], [1, 2, 3, 4], [0.01, 0.02])
    assert inputs[:5] == (3, 3, [4, 6, 9], [1, 2, 3, 4], [0.01, 0.02, 0.02])


def test_a_growth_of_zero_is_not_taken_for_one_left_out():
    assert PlanSettings.of({}, load_regime("sa2006"))[:3] == (15, 10, 0.024)
    assert PlanSettings.of({"growth": 0.0}, load_regime()).growth == 0


@pytest.mark.parametrize(
    "damping", [{}, {"mean_curve": 0.03, "expected_return": 0.0}, {"mean_curve": 0.03, "mix": [["cash", 1]]}]
)
def test_a_damped_premium_needs_just_one_way_of_damping(damping):
    with pytest.raises(pf.InputError, match="give either mean_curve, or else"):
        pf.PF_PREMIUM(0.02, [[20, 100]], 1.2, 1, "damped", **damping)
