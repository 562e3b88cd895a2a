"""Besluit FTK 23a, with its table written out again."""

import random

import pytest
from pytest import approx

from pension_udfs import PF_RETURN_CAP, InputError

LABELS = ("AAA", "equity_developed", "equity_unlisted", "real_estate", "commodities")
NET = (0.03 - 0.002, 0.052, 0.052, 0.038, 0.033)
VOLATILITIES = (0.08, 0.2, 0.25, 0.15, 0.2)
CORRELATIONS = (
    (1, 0, 0, 0.5, 0),
    (0, 1, 0.75, 0.5, 0.5),
    (0, 0.75, 1, 0.5, 0.5),
    (0.5, 0.5, 0.5, 1, 0.5),
    (0, 0.5, 0.5, 0.5, 1),
)


def test_half_bonds_with_equity_and_property():
    assert PF_RETURN_CAP({"AAA": 0.5, "equity_developed": 0.4, "vastgoed": "10%"}, 0.025) == approx(0.0418125)


def test_any_mix():
    draw = random.Random(23)
    for _ in range(50):
        amounts = [draw.random() ** 3 for _ in LABELS]
        weights = [amount / sum(amounts) for amount in amounts]
        mean = sum(w * (net + v**2 / 2) for w, net, v in zip(weights, NET, VOLATILITIES, strict=True))
        risks = [w * v for w, v in zip(weights, VOLATILITIES, strict=True)]
        variance = sum(risks[a] * risks[b] * CORRELATIONS[a][b] for a in range(5) for b in range(5))
        assert PF_RETURN_CAP(list(zip(LABELS, weights, strict=True)), 0.03) == approx(mean - variance / 2)


@pytest.mark.parametrize(
    ("label", "equity"),
    [
        *{"EU_GOV_AAA": 0, "cash": 0, "derivatives": 0, "AA-": 0.1, "A": 0.15, "Baa2": 0.2}.items(),
        *{"high yield": 0.6, "unrated": 0.6, "equity_emerging": 1, "real_estate_listed": 1}.items(),
    ],
)
def test_what_counts_as_equity(label, equity):
    split = {"AAA": 1 - equity, "equity_developed": equity}
    assert PF_RETURN_CAP({label: 1}, 0.02) == approx(PF_RETURN_CAP(split, 0.02))


def test_a_pasted_table_with_a_header_two_notches_and_a_total():
    pasted = "Categorie\tGewicht\nAA+\t25,0%\nAA-\t75,0%\nTotaal\t100,0%"
    assert PF_RETURN_CAP(pasted, 0.02) == approx(PF_RETURN_CAP({"AA": 1}, 0.02))


@pytest.mark.parametrize(
    ("mix", "words"),
    [
        (None, "mix: is empty"),
        ({"AAA": 0.5}, "add up to 50.0000%"),
        ({"AAA": None}, "add up to 0.0000%"),
        ({"AAA": 50, "cash": 50}, "write 0.5"),
        ({"government bonds": 1}, "needs its rating"),
        ({"gold bars": 1}, "row 1: 'gold bars' is not an asset class or a rating"),
        ({"AAA": "#N/A"}, "Excel error"),
    ],
)
def test_bad_input(mix, words):
    with pytest.raises(InputError, match=words):
        PF_RETURN_CAP(mix, 0.02)
