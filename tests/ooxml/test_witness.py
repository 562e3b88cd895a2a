"""Saved values that do not follow from the file's own cells."""

import pytest
import xlsxwriter

from pension_udfs.cells.values import Unreadable
from pension_udfs.crosscheck.fill import fill
from pension_udfs.crosscheck.mapping import Link
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.current import CurrentValues
from pension_udfs.ooxml.evaluation import recalculate
from tests.ooxml.test_recalc import column, patched

DISPUTED = [("=A1*2", 7), ("=B1+1", 8), ("=A1+1", 4)]


def saved(folder, formulas, by_excel=True):
    """A1 is 3, and the formulas stand in column B."""
    path = folder / "a.xlsx"
    with xlsxwriter.Workbook(path) as book:
        page = book.add_worksheet("S")
        page.write("A1", 3)
        for row, (formula, value) in enumerate(formulas):
            page.write_formula(row, 1, formula, None, value)
    return patched(path, ' fullCalcOnLoad="1"', "", "xl/workbook.xml") if by_excel else path


def test_a_value_that_excel_saved_is_not_replaced_by_another(cli, tmp_path):
    result = cli("recalc", saved(tmp_path, DISPUTED), "--out", "b.xlsx")
    assert result.code == 1 and "S!B1: it was saved as 7, but its formula gives 6 here" in result.out
    assert column(tmp_path / "b.xlsx", 3, "B") == [None, None, 4]
    assert "run recalc on the new file" in result.out and cli("recalc", "b.xlsx", "--out", "c.xlsx").code == 0
    assert column(tmp_path / "c.xlsx", 3, "B") == [6, 7, 4]


def test_a_file_that_asks_for_it_is_recalculated_and_told_where_it_differed(cli, tmp_path):
    path = saved(tmp_path, [*DISPUTED, ("=A1", 0)], by_excel=False)
    result = cli("recalc", path, "--out", "b.xlsx", "--json")
    assert result.code == 0 and result.json["disagreements"] == {"S!B1": "was saved as 7, but its formula gives 6"}
    assert column(tmp_path / "b.xlsx", 4, "B") == [6, 7, 4, 3]
    assert "S!B1: was saved as 7" in cli("recalc", path, "--out", "c.xlsx").out


@pytest.mark.parametrize(
    ("formulas", "listed"),
    [
        ([("=SCR_S4(A1)", 1), ("=B1*2", 2)], ["S!B1"]),
        ([("=SCR_S4(A1)", "#NAME?"), ("=IFERROR(B1*2,-1)", -1)], []),
        ([("=A1*0.35", 0), ("=B1*2", 0)], ["S!B1"]),
    ],
)
def test_our_own_functions_and_a_file_of_zeros_are_no_witness(cli, tmp_path, formulas, listed):
    result = cli("recalc", saved(tmp_path, formulas), "--out", "b.xlsx", "--json")
    assert result.code == 0 and list(result.json["disagreements"]) == listed
    assert column(tmp_path / "b.xlsx", 2, "B") == pytest.approx([1.05, 2.1])


def test_a_caller_with_its_own_check_gets_new_values_and_the_list(tmp_path):
    book = Book.open(saved(tmp_path, DISPUTED))
    evaluation = recalculate(book)
    assert list(evaluation.disagreements) == [Address("S", 1, 2)] and book.value(Address("S", 2, 2)) == 7


def filled(path, cell):
    book = Book.open(path)
    result = fill(book, [Link("s4", "S", cell, 1, None, None, "map")], {"s4": 10.0})
    return result, [cell.value for _, cell in book.formulas()]


def test_fill_asks_the_witness_before_it_changes_the_inputs(tmp_path):
    result, values = filled(saved(tmp_path, [*DISPUTED, ("=1+1", 5)]), "A1")
    assert values == [None, None, 11, 5] and [at.cell for at in result.unevaluated] == ["B1", "B2"]
    assert [at.cell for at in result.disagreements] == ["B1", "B4"]


def test_fill_reaches_cells_that_a_formula_reads_without_naming_them(tmp_path):
    formulas = [('=SUMIF(C1:C3,"",D1)', 0), ("=SUM(S:S!D3)", 0), ("=OFFSET(D1,2,0)", 0), ("=SUM(C1:INDEX(E1:E3,3))", 0)]
    assert filled(saved(tmp_path, formulas), "D3")[1] == [10] * 4


def test_an_input_cell_with_a_formula(tmp_path):
    formulas = [("=A1*2", 6), ("=THEIRS(A1)", 5), ("=A1", 0), ("=THEIRS(A1)", 0), ("=A1", 9), ("=THEIRS(B5)", 2)]
    current = CurrentValues(Book.open(saved(tmp_path, formulas, by_excel=False)))
    assert [current.value(Address("S", row, 2)) for row in (1, 2, 3)] == [6, 5, 3]
    assert "S!B2: its saved value is used" in current.notes[0]
    for row, words in ((4, "without a saved value"), (5, "saved as '9'"), (6, "out of date")):
        with pytest.raises(Unreadable, match=words):
            current.value(Address("S", row, 2))


def test_a_zero_that_excel_saved_is_a_value(tmp_path):
    current = CurrentValues(Book.open(saved(tmp_path, [("=THEIRS(A1)", 0), ("=A1", 0)])))
    assert current.value(Address("S", 1, 2)) == 0
    with pytest.raises(Unreadable, match="saved as '0'"):
        current.value(Address("S", 2, 2))


def test_an_input_cell_inside_an_array_is_calculated_too(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        page = book.add_worksheet("S")
        page.write_array_formula("A1:A2", "{={1;2}*3}")
        page.write_dynamic_array_formula("B1", "={1;2}*4")
    current = CurrentValues(Book.open(tmp_path / "a.xlsx"))
    assert [current.value(Address("S", 2, column)) for column in (1, 2, 3)] == [6, 8, None]


def test_a_link_to_an_empty_cell_is_named(tmp_path):
    formulas = ["=D9", "=D9/1000", "=VLOOKUP(3,A1:D1,4,0)", "=INDEX(D1:D3,2)", "=A1-3", "=0", "=B6", "=D9+1"]
    current = CurrentValues(Book.open(saved(tmp_path, [(formula, 0) for formula in formulas], by_excel=False)))
    assert [current.value(Address("S", row, 2)) for row in range(1, 9)] == [0] * 7 + [1]
    assert current.notes == ["4 formula(s) point to an empty cell, and count as 0 as in Excel: S!B1, S!B2, S!B3, S!B4"]


def test_fill_lists_the_errors_that_its_figures_lead_to(tmp_path):
    formulas = [("=1/(A1-10)", 0), ("=SCR_PF(A1:A2)", 0), ("=1/0", 0), ("=A1", 0)]
    errors = filled(saved(tmp_path, formulas, by_excel=False), "A1")[0].errors
    assert [at.cell for at in errors] == ["B1", "B2"]
    assert errors[Address("S", 1, 2)] == "#DIV/0!" and "buffers" in errors[Address("S", 2, 2)]
