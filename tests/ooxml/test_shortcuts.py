"""Each quick way must give exactly what the plain way gives."""

import io
import itertools
import re

import pytest
import xlsxwriter

from pension_udfs.files.archive import unpack
from pension_udfs.ooxml.areas import Address
from pension_udfs.ooxml.book import Book
from pension_udfs.ooxml.drafts import Draft
from pension_udfs.ooxml.editing import set_result, set_value
from pension_udfs.ooxml.engine.operators import LAST_STEPS, OPERATORS
from pension_udfs.ooxml.engine.values import DIVISION, Grid, Unsure, each, order
from pension_udfs.ooxml.syntax import Splitter, split
from pension_udfs.workbook.contents.entries import standard_layout


def written(fill, kind=xlsxwriter.Workbook):
    buffer = io.BytesIO()
    with kind(buffer, {"in_memory": True}) as book:
        fill(book.add_worksheet(), book.add_format({"bold": True}))
    return book.completed(buffer.getvalue()) if kind is Draft else buffer.getvalue()


def sheet_xml(content):
    return unpack(content, "test")["xl/worksheets/sheet1.xml"]


def test_a_draft_is_what_xlsxwriter_writes_for_every_function_in_the_template():
    """A function that spills would need XlsxWriter's own treatment."""
    cells = [cell for sheet in standard_layout().sheets.values() for cell in sheet.cells.values()]
    text = " ".join(filter(None, (formula for cell in cells for formula in (cell.formula, cell.function))))
    functions = {call[::-1] for call in re.findall(r"\([A-Z0-9._]+", text[::-1])}  # backwards, which is quicker
    assert {"SUMPRODUCT(", "SCR_VEV("} <= functions
    formulas = [f"={function}A1)" for function in sorted(functions)] + ['=A1&"<f>#0</f> \'é\\1"', "{=A1:A2}"]

    def fill(page, style):
        for row, formula in enumerate(formulas):
            page.write_formula(row, 0, formula, style, "")
        page.write_formula(0, 1, "=FILTER(A1:A2,A1:A2)", style, 5)
        page.write_formula("B2", "=1+1")
        page.write_blank(2, 0, None, style)

    assert sheet_xml(written(fill, Draft)) == sheet_xml(written(fill))


@pytest.mark.parametrize(
    "pattern",
    [
        "IF($A{row}=1,SUM($B$5:$B{above}),C1{row}+$D$12)",
        'A{row}*{row}&"B{above}"',
        "name_{row}+Sheet{above}!A{row}",
        "A{row}+{above}",
        "A12{row}",
    ],
)
def test_formulas_down_a_column_are_split_as_each_alone(pattern):
    splitter = Splitter()
    for row in [*range(1, 125), 99_999, 100_000, 100_001, 1_000_000]:
        formula = pattern.format(row=row, above=row - 1)
        assert splitter.split(formula, row) == split(formula)


def outcome(calculate, *arguments):
    try:
        grid = calculate(*arguments)
    except Unsure as reason:
        return str(reason)
    return grid.shape, [(type(cell), repr(cell)) for cell in grid.cells]


def test_operators_on_arrays_give_what_they_give_item_by_item():
    lines = [[2.0, -0.5, 1e-300], [1e300, -0.0, 0.1 + 0.2], [True, None, 3.0], [True, False, True], [1.0, True, None]]
    lines += [["a", "", None], ["1,5", "A", 0.3], ["#DIV/0!", DIVISION, 1.0], [4.0]]
    grids = [Grid(3, 1, cells) for cells in lines] + [Grid(1, 3, lines[0]), Grid(1, 1, [-8.0])]
    operands = [*grids, 0.0, 0.3, 1 / 3, 1e-20, 1e20, 1.0, True, None, "a", "", DIVISION]
    for apply, a, b in itertools.product([*OPERATORS.values(), *LAST_STEPS.values()], operands, operands):
        if Grid in (type(a), type(b)):
            assert outcome(apply, a, b) == outcome(each, apply, a, b)


def test_numbers_are_compared_by_their_fifteen_digits():
    signs = {"<": [-1], "<=": [-1, 0], "=": [0], "<>": [-1, 1], ">=": [0, 1], ">": [1]}
    numbers = [0.3, 0.1 + 0.2, 0.300000000000001, 0.0, -0.0, -2.0]
    for (sign, orders), a, b in itertools.product(signs.items(), numbers, numbers):
        assert OPERATORS[sign](a, b) is (order(a, b) in orders)


def test_a_result_is_saved_as_any_value_is_whatever_stood_there():
    saved = ["", 7, "text", True, "#N/A"]
    results = [1.5, 2.0, "", " a", False, DIVISION, None, float("inf")]

    def fill(page, style):
        for row, value in enumerate(saved):
            page.write_formula(row, 0, "=B1", style, value)

    content = written(fill)
    for in_turn in itertools.product(results, repeat=2):
        quick, plain = Book(content, "quick"), Book(content, "plain")
        for result, row in itertools.product(in_turn, range(1, len(saved) + 1)):
            at = Address("Sheet1", row, 1)
            set_result(quick, at, quick.cells(at.sheet)[at], result)
            set_value(plain, at, result, is_result=True)
            assert quick.value(at) == plain.value(at)
        assert sheet_xml(quick.to_bytes()) == sheet_xml(plain.to_bytes())
