from pension_udfs.functions import FUNCTIONS
from pension_udfs.functions.examples import EXAMPLES, Example
from pension_udfs.ooxml.book import Book
from pension_udfs.workbook.selftest import self_test_workbook
from tests.support.books import named

TESTS = len(FUNCTIONS) + 3


def test_it_passes_but_is_saved_unrun():
    assert named(Book(self_test_workbook(run=True), "x"), "verdict") == f"All {TESTS} tests pass."
    assert named(Book(self_test_workbook(), "x"), "verdict") == "Not run yet."


def test_each_failure_is_explained_and_the_verdict_names_the_first(monkeypatch):
    monkeypatch.setitem(EXAMPLES, "SCR_S4", Example((-5,), 1))
    monkeypatch.setitem(EXAMPLES, "PF_SURVIVAL", EXAMPLES["PF_SURVIVAL"]._replace(expected=2))
    book = Book(self_test_workbook(run=True), "x")
    refusal = "commodities, row 1: -5 must be 0 or more"
    assert named(book, "verdict") == (
        f"2 of {TESTS} tests FAIL; the last column says why. The first is 'SCR_S4': {refusal}"
    )
    rows = zip(named(book, "tests_name"), named(book, "tests_problem"), strict=True)
    causes = {name: cause for name, cause in rows if cause}
    assert causes == {"SCR_S4": refusal, "PF_SURVIVAL": "the result is not the expected one"}
