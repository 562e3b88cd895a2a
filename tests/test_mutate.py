"""The sample and the score of tools/mutate.py. Running the mutants needs mutmut, and is not tested here."""

from tools.mutate import draw, score_lines

NAMES = [f"pension_udfs.standard.risks.x_f__mutmut_{number}" for number in range(1000)]


def test_the_sample_follows_the_seed_and_not_the_order():
    sample = draw(NAMES, 50, 1)
    assert len(set(sample)) == 50 and set(sample) < set(draw(NAMES, 51, 1))
    assert sample == draw(reversed(NAMES), 50, 1) != draw(NAMES, 50, 2)
    assert draw(NAMES[:3], 50, 1) == NAMES[:3]


def test_only_a_failed_test_counts_as_a_kill():
    statuses = dict(zip(NAMES, ["killed", "timeout", "no tests", "survived"], strict=False))
    assert score_lines(statuses | {"pension_udfs.models.alm.x_f__mutmut_1": "killed"}) == [
        "models: 1 of 1 killed (100.0%)",
        "standard: 1 of 4 killed (25.0%), 1 no tests, 1 survived, 1 timeout",
        "all: 2 of 5 killed (40.0%), 1 no tests, 1 survived, 1 timeout",
    ]
