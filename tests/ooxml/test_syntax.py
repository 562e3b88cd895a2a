import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pension_udfs.ooxml.syntax import NotUnderstood, Original, parse, split


@pytest.mark.parametrize(
    ("formula", "copy"),
    [
        ("A1+$A1+A$1+$A$1", "B3+$A3+B$1+$A$1"),
        ("SUM(A1:INDEX(A:A,2),1:$4)", "SUM(B3:INDEX(B:B,2),3:$4)"),
        ("LOG10(A1)&\"A1\"&'Q1 A1'!A1", "LOG10(B3)&\"A1\"&'Q1 A1'!B3"),
        ("T1_rate*1E5*par.S1*Tabel1[[#This Row],[S1]]", "T1_rate*1E5*par.S1*Tabel1[[#This Row],[S1]]"),
        ("Blad1!A1:Blad1!A2+#REF!", "Blad1!B3:Blad1!B4+#REF!"),
    ],
)
def test_a_copied_formula_moves_only_its_relative_references(formula, copy):
    assert Original(formula, 1, 1).copied_to(3, 2) == copy
    assert parse(split(formula)[0]) == parse(split(copy)[0])


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*"\"'[]!(){},;:+-%#$ .1", "A1", "SUM(", "x", "#N/A", "é"]), max_size=9).map("".join))
def test_any_text_is_kept_whole_and_is_parsed_or_refused(text):
    assert Original(text, 5, 5).copied_to(5, 5) == text
    with contextlib.suppress(NotUnderstood):
        parse(split(text)[0])
