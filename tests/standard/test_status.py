"""The verdicts, from Pensioenwet 138, 140, 150p and 150q and Besluit FTK 11a."""

import random

import pytest

from pension_udfs import PF_STATUS, InputError

FORTY_YEARS = {"curve": [[40, 0.025]], "liability_flows": [1] * 40}
BRIDGING, BORDER, CONVERTED = ({"fund_type": kind} for kind in ("bridging", "cross-border", "converted"))


@pytest.mark.parametrize(
    ("ratios", "more", "start", "article"),
    [
        ((1.2, 1.2, 1.04), {}, "Surplus: the fund holds", "Pensioenwet 132"),
        ((1.21, 1.2, 1.04, 1.15), {}, "Surplus on the policy ratio", "Pensioenwet 138"),
        ((1.1, 1.2, 1.04), {}, "Reserve deficit: a recovery plan of at most 10 years", "Pensioenwet 138"),
        ((1.19, 1.2, 1.04, 1.3), {}, "Reserve deficit", "Pensioenwet 138"),
        ((1.0, 1.2, 1.04, 1.0, 5), {}, "Below the minimum: a recovery plan", "Pensioenwet 138"),
        ((1.0, 1.2, 1.04, 1.04, 6), {}, "Below the minimum: a recovery plan", "Pensioenwet 138"),
        ((1.04, 1.2, 1.04, 1.0, 6), {}, "Reserve deficit", "Pensioenwet 138"),
        (
            (1.0, 1.2, 1.04, 1.0, 6),
            {},
            "Below the minimum at 6 assessments in a row: measures are due within 6",
            "140(1)",
        ),
        ((1.03, 1.02, 1.04), {}, "Below the minimum, but not below the required ratio: DNB", "138(1) and (2)"),
        ((1.03, 1.02, 1.04, 1.03, 6), {}, "Below the minimum at 6", "140(1)"),
        ((1.0, 1.2, 1.04, 1.0, 1), BORDER, "Below the minimum: a cross-border fund must regain it within 1", "138(4)"),
        ((1.0, 1.2, 1.04, 1.0, 2), BORDER, "Below the minimum at 2 assessments", "140(2)"),
        ((1.1, 1.2, 1.04), BORDER, "Reserve deficit", "Pensioenwet 138"),
        ((1.0, 1.2, 1.04, 0.89), BRIDGING, "Bridging plan: the funding ratio must be restored to 90.00%", "150q"),
        ((0.8, 1.2, 1.04, 0.9, 6), BRIDGING, "Bridging plan: the funding ratio must reach 95.00%", "150q"),
        ((0.8, 1.2, 1.04, 0.95), BRIDGING, "Bridging plan: the funding ratio meets the 95.00%", "150q"),
        (
            (1.1, 1.2, 1.04),
            BRIDGING | {"conversion_ratio": 1.12},
            "Bridging plan: the funding ratio must reach 112",
            "q",
        ),
        ((1.02, 1.005, 1.01, 1.0, 1), CONVERTED, "Below the minimum: measures follow once it is missed at 2", "11a"),
        ((1.02, 1.005, 1.01, 1.0, 2), CONVERTED, "Below the minimum at 2 year-ends in a row: measures are due", "11a"),
        ((1.006, 1.005, 1.01, 1.01, 2), CONVERTED, "Converted: the fund holds its minimum", "11a"),
        ((1.0, 1.2, 1.04, 1.0, 2), CONVERTED | {"investment_risk": True}, "Below the minimum: a recovery", "138"),
    ],
)
def test_the_verdict_and_its_article(ratios, more, start, article):
    line = PF_STATUS(*ratios, **more)
    assert line.startswith(start)
    assert f"{article})." in line


def test_the_proposal_of_2006_has_its_own_terms_and_no_article():
    assert PF_STATUS(1.045, 1.2, 1.04, regime="sa2006").startswith(
        "Below the minimum: it must be regained within 1 year(s). A recovery plan of at most 15 years is due too."
    )


@pytest.mark.parametrize(
    ("ratios", "more", "end"),
    [
        ((1.09, 1.08, 1.04), FORTY_YEARS, " Indexation is not allowed."),
        ((1.2, 1.2, 1.04), {}, "the amount needs a curve and cash flows."),
        (
            (1.2, 1.2, 1.04),
            FORTY_YEARS,
            " Indexation is allowed up to 47.9% of the realised inflation, 0.96% a year as expected.",
        ),
        ((1.34, 1.4, 1.04), FORTY_YEARS, " Indexation is allowed in full, 2.00% a year as expected."),
        ((1.45, 1.4, 1.04), FORTY_YEARS, "with up to 1.00% of catch-up."),
        ((1.1, 1.2, 1.04, 1.12), BRIDGING | {"conversion_ratio": 1.08}, "but not above 3.70% with any catch-up."),
        ((1.06, 1.2, 1.04, 1.071), BRIDGING | {"conversion_ratio": 0.97}, "but not above 2.00% with any catch-up."),
        ((1.1, 1.2, 1.04), FORTY_YEARS, " There is no room for indexation yet."),
        ((1.3, 1.2, 1.04), FORTY_YEARS | {"inflation": 0.005}, "so the test on indexation allows too much."),
        ((1.34, 1.4, 1.04), FORTY_YEARS | {"inflation": [0.005, 0.02]}, "a year as expected."),
        ((1.049, 1.2, 1.04, 1.12), BRIDGING, " Indexation is not allowed."),
        ((1.12, 1.2, 1.04, 1.05), BRIDGING, " Indexation is not allowed."),
        ((1.2, 1.01, 1.01), CONVERTED, "(Besluit FTK 11a)."),
    ],
)
def test_the_amount_of_indexation(ratios, more, end):
    assert PF_STATUS(*ratios, **more).endswith(end)


def test_a_plan_is_due_exactly_when_the_policy_ratio_is_short_and_no_bridging_plan_replaces_it():
    draw = random.Random(11)
    for _ in range(1000):
        policy, actual, required, minimum = (draw.uniform(*span) for span in [(0.8, 1.6)] * 2 + [(1, 1.3), (1, 1.1)])
        kind, count = draw.choice(["ordinary", "grensoverschrijdend", "bridging", "converted"]), draw.randrange(8)
        line = PF_STATUS(policy, required, minimum, actual, count, None, kind, None, None, [[1, 0.03]], [[20, 1]])
        assert ("recovery plan of at most" in line) == (policy < required and kind != "bridging")
        assert ("counts towards the 6" in line) == (kind == "bridging" and policy < minimum)
        assert "holds its" not in line or actual >= (minimum if kind == "converted" else max(required, minimum))
        assert "measures are due" not in line or actual < minimum
        assert "Measures may be due" not in line or (count == 0 and actual < minimum and kind != "bridging")
        assert len(line) <= 255


@pytest.mark.parametrize("more", [{}, BORDER, CONVERTED])
def test_the_line_says_when_the_count_alone_decides_on_measures(more):
    assert "Measures may be due" in PF_STATUS(1.0, 1.2, 1.04, **more)
    assert "Measures may be due" not in PF_STATUS(1.0, 1.2, 1.04, 1.0, 1, **more) + PF_STATUS(
        1.0, 1.2, 1.04, 1.05, **more
    )


def test_an_own_target_does_not_lower_the_floor_of_a_bridging_plan():
    assert "and reach 90.00%" in PF_STATUS(0.88, 1.2, 1.04, conversion_ratio=0.85, **BRIDGING)


@pytest.mark.parametrize(("ratios", "name"), [((1.08, 0.2, 1.04), "required"), ((1.0, 1.2, 0.04), "minimum")])
def test_a_capital_is_not_taken_for_a_ratio(ratios, name):
    with pytest.raises(InputError, match=f"{name}_ratio: .* must be from 1 to"):
        PF_STATUS(*ratios)


def test_bad_input():
    for more, words in (
        ({"fund_type": "closed"}, "fund_type: 'closed' is not ordinary"),
        ({"conversion_ratio": 108}, "write 1.08"),
        ({"liability_flows": [1, "#N/A"]}, "Excel error"),
    ):
        with pytest.raises(InputError, match=words):
            PF_STATUS(1.2, 1.2, 1.04, **more)
