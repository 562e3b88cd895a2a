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
