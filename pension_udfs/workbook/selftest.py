"""A workbook that calls every function, for the first person with Excel to verify an installation."""

from pension_udfs.functions.examples import EXAMPLES, example_formula
from pension_udfs.inputs.kinds import YES_NO
from pension_udfs.ooxml.areas import Address
from pension_udfs.workbook.columns import Fixed, Working
from pension_udfs.workbook.drawing import draw
from pension_udfs.workbook.layout import Calc, Layout
from pension_udfs.workbook.tables import add_table
from pension_udfs.workbook.writing import FUNCTIONS, with_values


def self_test_workbook(run: bool = False) -> bytes:
    """It is saved switched off: values saved by us would show a pass where nothing had run."""
    layout = Layout()
    sheet = layout.sheet("Self-test", "Self-test of pension-udfs in Excel", "", "result", 5)
    sheet.widths[:] = [30, 44, 44, 14, 10]
    sheet.field(
        "run",
        "Run the test",
        YES_NO,
        "Enable macros, then choose yes. The first call starts Python and takes a few seconds.",
        "no",
    )
    count = 'COUNTIF(tests_mark,"pass")'
    sheet.message(
        f'IF(in_run="yes",IF({count}=ROWS(tests_mark),"All "&{count}&" tests pass.",ROWS(tests_mark)-{count}&"'
        ' tests FAIL. "&IFERROR(PF_WHY(first_test),"Macros are not enabled.")),"Not run yet.")',
        "status",
        2,
    )
    layout.name("verdict", sheet.area(sheet.next_row - 1, 1))
    tests = {name: (example_formula(name), example.expected, example.tolerance) for name, example in EXAMPLES.items()}
    tests |= {
        "A range as argument": ("SCR_S4(tests_tolerance)/SUM(tests_tolerance)", 0.35, 1e-9),
        "An error in, an error out": ("IF(ISERROR(SCR_S6(1,NA(),1)),1,0)*SCR_S6(1,0,0)", 1, 0),
        "The reason for an error": ("PF_WHY(SCR_S4(-1))", "commodities, row 1: -1 must be 0 or more", 0),
    }
    formulas, expected, tolerances = zip(*tests.values(), strict=True)
    close = "IF(ISNUMBER([expected]),ABS([result]-[expected])<=[tolerance],[result]=[expected])"
    columns: list[Fixed | Working] = [
        Fixed("name", "Test", list(tests)),
        Working(
            "result",
            "Result",
            [Calc(f, "first_test" * (not n), "0.000000") for n, f in enumerate(formulas)],
            gate='in_run="yes"',
        ),
        Fixed("expected", "Expected", expected, "0.000000"),
        Fixed("tolerance", "Tolerance", tolerances),
        Working("mark", "Mark", f'IF(IFERROR({close},FALSE),"pass","FAIL")', "General", 'in_run="yes"'),
    ]
    add_table(sheet, "tests", columns)
    for offset, value in enumerate(expected):
        if isinstance(value, str):
            for column in (2, 3):
                sheet.cells[layout.names["tests_result"].top + offset, column].style = "text"
    entered: dict[Address, object] = {layout.fields["run"].at: run}
    return with_values(draw(layout, entered, True, sheet.name), FUNCTIONS)
