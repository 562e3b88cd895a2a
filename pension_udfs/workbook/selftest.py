"""A workbook that calls every function, for the first person with Excel to verify an installation."""

from pension_udfs.cells.kinds import YES_NO
from pension_udfs.functions.examples import EXAMPLES, example_formula
from pension_udfs.ooxml.areas import Address
from pension_udfs.workbook.layout.columns import Fixed, Working
from pension_udfs.workbook.layout.drawing import draw
from pension_udfs.workbook.layout.sheet import Calc, Layout
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.writing import FUNCTIONS, with_values


def _verdict() -> str:
    passed, first = 'COUNTIF(tests_mark,"pass")', 'MATCH("FAIL",tests_mark,0)'
    failure = (
        f'ROWS(tests_mark)-{passed}&" of "&ROWS(tests_mark)&" tests FAIL; the last column says why. The first is \'"'
        f'&INDEX(tests_name,{first})&"\': "&INDEX(tests_problem,{first})'
    )
    return f'IF(in_run="yes",IF({passed}=ROWS(tests_mark),"All "&{passed}&" tests pass.",{failure}),"Not run yet.")'


def self_test_workbook(run: bool = False) -> bytes:
    """It is saved switched off: values saved by us would show a pass where nothing had run."""
    layout = Layout()
    sheet = layout.sheet("Self-test", "Self-test of pension-udfs in Excel", "", "result", 6)
    sheet.widths[:] = [28, 34, 34, 14, 8, 60]
    sheet.field(
        "run",
        "Run the test",
        YES_NO,
        "Enable macros, then choose yes. The first call starts Python and takes a few seconds.",
        "no",
    )
    sheet.message(_verdict(), "status", 3)
    layout.name("verdict", sheet.area(sheet.next_row - 1, 1))
    tests = {name: (example_formula(name), example.expected, example.tolerance) for name, example in EXAMPLES.items()}
    tests |= {
        "A range as argument": ("SCR_S4(tests_tolerance)/SUM(tests_tolerance)", 0.35, 1e-9),
        "An error in, an error out": ("IF(ISERROR(SCR_S6(1,NA(),1)),1,0)*SCR_S6(1,0,0)", 1, 0),
        "The reason for an error": ("PF_WHY(SCR_S4(-1))", "commodities, row 1: -1 must be 0 or more", 0),
    }
    formulas, expected, tolerances = zip(*tests.values(), strict=True)
    close = "IF(ISNUMBER([expected]),ABS([result]-[expected])<=[tolerance],[result]=[expected])"
    reason = 'IFERROR(PF_WHY([result]),"macros are not enabled")'
    cause = f'IF(ISERROR([result]),{reason},"the result is not the expected one")'
    columns: list[Fixed | Working] = [
        Fixed("name", "Test", list(tests)),
        Working(
            "result",
            "Result",
            [Calc(formula, number_format="0.000000") for formula in formulas],
            gate='in_run="yes"',
        ),
        Fixed("expected", "Expected", expected, "0.000000"),
        Fixed("tolerance", "Tolerance", tolerances),
        Working("mark", "Mark", f'IF(IFERROR({close},FALSE),"pass","FAIL")', "General", 'in_run="yes"'),
        Working("problem", "Why it fails", f'IF([mark]="pass","",{cause})', "General", 'in_run="yes"'),
    ]
    add_table(sheet, "tests", columns)
    for offset, value in enumerate(expected):
        if isinstance(value, str):
            for column in (2, 3):
                sheet.cells[layout.names["tests_result"].top + offset, column].style = "text"
    entered: dict[Address, object] = {layout.fields["run"].at: run}
    return with_values(draw(layout, entered, True, sheet.name), FUNCTIONS)
