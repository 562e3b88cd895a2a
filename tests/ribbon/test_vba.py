"""Ribbon.bas in pyOpenVBA's interpreter, against a server that follows a script."""

import re
from typing import get_args

import openpyxl
import pytest
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import VBAArray

from pension_udfs import ribbon
from pension_udfs.excel.vba import modules
from pension_udfs.ribbon.conversation import Action

SOURCE = modules(ribbon=True)["PfRibbon"]
YES, NO, CANCEL = 6, 7, 2
# The interpreter lacks these. The dialogs answer with what they were given.
LACKING = r"Application\.(?=Get\w+Filename|EnableCancelKey|Interactive)|DoEvents"
STAND_INS = """
Public EnableCancelKey, Interactive
Public Function PfServer() As Object
Set PfServer = CreateObject("x")
End Function
Public Sub PfTryAgain()
End Sub
Public Function GetOpenFilename(kinds, index, heading)
GetOpenFilename = IIf(heading = "cancel", False, heading & "|" & kinds)
End Function
Public Function GetSaveAsFilename(initial, kinds, index, heading)
GetSaveAsFilename = heading & "|" & kinds & "|" & initial
End Function
"""


class Server(VBAObject):
    def __init__(self, app, steps):
        self.app, self.steps, self.calls, self.statuses = app, list(steps), [], []

    @method
    def CallUDF(self, module, name, arguments):
        assert module == "pension_udfs.ribbon" and hasattr(ribbon, name)
        self.calls.append((name, *(arguments.get([i]) for i in range(arguments.bounds[0][1] + 1))))
        self.statuses.append(self.app.evaluate("Application.StatusBar"))
        step = self.steps.pop(0) if self.steps else ("done",)
        if isinstance(step, str):
            raise VBARuntimeError(1000, step)
        return VBAArray([(0, 3)], items=[*step, "", "", ""][:4])


@pytest.fixture
def excel():
    app = ExcelApplication()
    app.add_workbook()
    app.add_module(STAND_INS, name="PfBridge")
    app.add_module(modules(ribbon=True)["PfCalls"], name="PfCalls")
    app.add_module(re.sub(LACKING, "", SOURCE).replace("As IRibbonControl", "As Variant"), name="PfRibbon")

    def press(button, *steps, answers=()):
        server = Server(app, steps)
        app.interpreter.create_com = lambda name: server
        app.interpreter.answers[:], app.interpreter.dialogs[:] = answers, []
        app.run(button, 0)
        assert app.evaluate("Application.StatusBar") is False and app.evaluate("Interactive") is True
        return server

    app.press = press
    return app


def test_the_vba_and_python_know_the_same_buttons_and_steps():
    assert set(re.findall(r'Press "(\w+)"', SOURCE)) == ribbon._BUTTONS.keys()
    assert {*re.findall(r'Case "(\w+)"', SOURCE), "done"} == set(get_args(Action))


def test_dialogs_are_shown_and_their_answers_go_back(excel):
    steps = [("confirm", "Sure?")] * 3 + [("ask", "Date?", "", "31-12-2025"), ("wait", "Reading...")]
    steps += [("source", "Choose", "*.csv"), ("source", "cancel"), ("target", "Save", "*.xlsx", "a"), ("tell", "Done")]
    server = excel.press("PfImportCurve", *steps, answers=[YES, NO, CANCEL])
    assert server.calls[0] == ("press", "curve", "Book1", "Sheet1!$A$1")
    replies = ["yes", "no", "", "31-12-2025", "done", "Choose|*.csv", "", "Save|*.xlsx|a", "done"]
    assert server.calls[1:] == [("answer", reply) for reply in replies]
    assert server.statuses[5] == "Pension solvency: Reading..."
    assert [dialog[1] for dialog in excel.interpreter.dialogs] == ["Sure?"] * 3 + ["Date?", "Done"]


def test_workbooks_are_opened_listed_and_closed(excel, tmp_path):
    openpyxl.Workbook().save(path := tmp_path / "a b.xlsx")
    server = excel.press("PfFill", ("open", str(path)), ("list",), ("save", path.name), ("close", path.name), ("list",))
    assert f"a b.xlsx\t{path}\tsaved\n" in server.calls[2][1]
    assert server.calls[5][1].startswith("Book1\tBook1\t") and path.name not in server.calls[5][1]


def test_a_failure_on_either_side_is_shown_and_ends_the_work(excel):
    assert excel.press("PfFill", ("close", "gone.xlsx")).calls[-1] == ("abandon", "")
    assert len(excel.interpreter.dialogs) == 1
    # Without a server there is nothing to abandon, and a second start would only fail again.
    assert len(excel.press("PfFill", "Python did not start.").calls) == 1
    assert excel.interpreter.dialogs[0][1] == "Python did not start."
