"""A stray quotation mark never costs a row."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pension_udfs import InputError
from pension_udfs.inputs.holdings.rows import read_holdings
from pension_udfs.inputs.members.files import read_member_file
from pension_udfs.inputs.members.rows import Census
from tests.inputs.saving import table_of

NOTES = st.lists(
    st.sampled_from(["a", '"a', 'a"', '"', '"box 5\\" wide"', '5" b', '"a" b', '"a, b"', '""', '"a\nb"', ' "a']),
    min_size=2,
    max_size=5,
)


def lines(header, cells, notes, position):
    rows = [[*row[:position], note, *row[position:]] for row, note in [(header, "note"), *((cells, n) for n in notes)]]
    return "".join(",".join(row) + "\n" for row in rows)


@settings(max_examples=150)
@given(NOTES, st.integers(0, 2))
def test_holdings_are_all_read_or_refused(tmp_path_factory, notes, position):
    text = lines(["class", "value"], ["cash", "1"], notes, position)
    try:
        holdings = read_holdings(table_of(tmp_path_factory.getbasetemp(), text))
    except InputError as error:
        assert "row" in str(error)
    else:
        assert len(holdings) == len(notes)


@settings(max_examples=80)
@given(NOTES, st.sampled_from([0, 2, 4]))
def test_members_are_all_read_or_refused(tmp_path_factory, notes, position):
    """The notes stand below the rows that are sampled, where only the reader of columns meets them."""
    path = tmp_path_factory.getbasetemp() / "members.csv"
    path.write_text(
        lines(["status", "sex", "age", "pension"], ["retired", "m", "70", "1"], ["a"] * 9 + notes, position)
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pension_udfs.inputs.members.files.HEAD_ROWS", 5)
        try:
            (sums,) = read_member_file(path, Census(powers=((0, 0), (1, 0), (0, 1)))).cohorts.values()
        except InputError as error:
            assert "row" in str(error)
        else:
            assert sums[0] == 9 + len(notes)


def test_a_line_break_in_a_proper_cell_is_kept(tmp_path):
    text = 'name,class,"value\n(EUR)"\n"Fund, with\na long name",cash,1\n5" disks,cash,2\n'
    assert [(h.name, h.value) for h in read_holdings(table_of(tmp_path, text))] == [
        ("Fund, with\na long name", 1),
        ('5" disks', 2),
    ]


def test_the_refusal_names_the_row_where_the_quote_opens(tmp_path):
    with pytest.raises(InputError, match="row 3: a quotation mark is not closed"):
        table_of(tmp_path, 'name,class,value\nA,cash,1\n"B,cash,2\nC,cash,3\n"D,cash,4\n')
