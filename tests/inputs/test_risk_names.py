import pytest

import pension_udfs as pf
from pension_udfs.inputs.buffers import role_of


@pytest.mark.parametrize(
    ("label", "role"),
    [
        ("Kredietrisico vastrentende waarden", "s5"),
        ("Spreadrisico", "s5"),
        ("Verzekeringsrisico", "s6"),
        ("Actief beheer aandelen", "s10"),
        ("Grondsto enrisico", "s4"),
        ("Opera oneel risico", "s9"),
        ("Ac\u019fef beheer", "s10"),
        ("Required equity", "total"),
        ("Required own funds", "total"),
        ("Vereiste solvabiliteit", "total"),
        ("Available own funds", "other"),
        ("Totaal diversificatie-effect", "diversification"),
        ("Vastrentende waarden", None),
    ],
)
def test_labels(label, role):
    assert role_of(label) == role


def test_a_total_in_english_is_not_a_buffer():
    assert pf.SCR_PF([["Interest rate risk", 30], ["Currency risk", 40], ["Required equity", 50]]) == 50


def test_a_year_is_an_amount_only_among_the_risks():
    assert pf.SCR_PF([["Post", 2031], ["S1", 30], ["S3", 40], ["Totaal", 50], ["Peiljaar", 2031]]) == 50
    with pytest.raises(pf.InputError, match="'Inflatie' is not one of the risks"):
        pf.SCR_PF([["S1", 30], ["Inflatie", 2031], ["S3", 40]])
