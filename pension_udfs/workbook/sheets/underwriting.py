"""The sheet S6."""

from pension_udfs.cells.kinds import AMOUNT, TEXT
from pension_udfs.inputs.fund import COHORT_COLUMNS
from pension_udfs.workbook.layout.columns import Input, Working, zero_unless
from pension_udfs.workbook.layout.sheet import NUMBER, WHOLE, Calc, Layout, Sheet, either
from pension_udfs.workbook.layout.tables import add_table
from pension_udfs.workbook.sheets.common import given_amount, risk_sheet, yes_or_no

COHORT_ROWS = 320
_LABELS = {
    "process": "Process risk (procesrisico)",
    "trend": "Trend uncertainty (TSO)",
    "deviation": "Negative stochastic deviation (NSA)",
}
# The trend strikes all cohorts at once; the other two are independent between them.
_OVER_COHORTS = {
    "process": "SQRT(SUMSQ(cohorts_process))",
    "trend": "SUM(cohorts_trend)",
    "deviation": "SQRT(SUMSQ(cohorts_deviation))",
}
_PARTS_ENTERED = "COUNT(in_s6_process,in_s6_trend,in_s6_deviation)"


def add_s6(layout: Layout) -> None:
    """S6 = process + sqrt(trend^2 + deviation^2), in both mixes."""
    workings = "s6_process+SQRT(s6_trend^2+s6_deviation^2)", "s6_calculated"
    sheet = risk_sheet(layout, "s6", workings, "SCR_S6(s6_process,s6_trend,s6_deviation)", columns=7)
    sheet.scope = "underwriting"
    _inputs(sheet)
    _workings(sheet)
    if not layout.simple:
        _cohorts(sheet)


def _inputs(sheet: Sheet) -> None:
    sheet.heading("Its three parts")
    hints = {"process": "pension-udfs cashflows calculates the three from a member file."}
    for part, label in _LABELS.items():
        sheet.field(f"s6_{part}", label, AMOUNT, hints.get(part, ""))
    given_amount(sheet, "s6")
    some = f"AND({_PARTS_ENTERED}>0,{_PARTS_ENTERED}<3)"
    sheet.check("All three parts, or none", some, "enter all three parts, or none")
    choices = "or its three parts" if sheet.layout.simple else "its three parts, or cohorts"
    sheet.check("S6 is entered", "s6_own+COUNT(in_s6_given)=0", f"enter its amount (0 if all is reinsured), {choices}")


def _workings(sheet: Sheet) -> None:
    simple = sheet.layout.simple
    sheet.heading("Workings: process + sqrt(trend^2 + deviation^2)", "In the calculation", "As reported")
    entered = _PARTS_ENTERED if simple else f"{_PARTS_ENTERED}+SUM(cohorts_use)"
    yes_or_no(sheet, "Its parts are entered", "s6_own", f"{entered}>0")
    sheet.line("Can be calculated (1 is yes)", Calc("ok_underwriting*s6_own", "s6_ready", WHOLE))
    for part, label in _LABELS.items():
        amount = f"in_s6_{part}" if simple else either(f"in_s6_{part}", _OVER_COHORTS[part])
        row = sheet.line(label, None, Calc(f"s6_{part}", key=f"s6.{part}"), gate="s6_ready")
        # SCR_S6 takes this cell, so it is 0 where the reported one is empty.
        sheet.calc(row, 2, Calc(f"IF(s6_ready,{amount},0)", f"s6_{part}"), "", label)


def _cohorts(sheet: Sheet) -> None:
    """For n members, as shares of their provision: process c1 / sqrt(n) + c2 / n, trend c3, deviation c4 / sqrt(n)."""
    both = f"AND({_PARTS_ENTERED}>0,SUM(cohorts_use)>0)"
    sheet.check("Parts or cohorts", both, "enter the three parts or the cohorts, not both")
    sheet.heading("Or cohorts, with your own coefficients (we do not have DNB's tables)")
    formats = dict.fromkeys(("c1", "c2", "c3", "c4"), NUMBER)
    inputs = [
        Input(column.name, column.kind, required=True, number_format=formats.get(column.name, ""))
        for column in COHORT_COLUMNS
    ]
    columns: list[Input | Working] = [
        Input("cohort", TEXT, "Pension type and age."),
        *inputs,
        zero_unless("[use]=1", "process", "Process", "([c1]/SQRT([members])+[c2]/[members])*[provision]"),
        zero_unless("[use]=1", "trend", "Trend", "[c3]*[provision]"),
        zero_unless("[use]=1", "deviation", "Deviation", "[c4]/SQRT([members])*[provision]"),
    ]
    add_table(sheet, "cohorts", columns, COHORT_ROWS, growing=True)
