"""Our VBA in pyOpenVBA's interpreter, calling a server: the fake one, or the real one under Wine."""

import re

from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, VBAArray, VBAErrorValue

from pension_udfs.cells.values import COM_ERROR_BASE
from pension_udfs.excel.dll import ComError
from pension_udfs.excel.vba import modules
from tests.support.calls import BAD_BONDS, NOT_AVAILABLE


def to_com(value):
    if isinstance(value, VBAArray):
        ranges = [range(low, high + 1) for low, high in value.bounds]
        if len(ranges) == 1:
            return tuple(to_com(value.get([i])) for i in ranges[0])
        return tuple(tuple(to_com(value.get([i, j])) for j in ranges[1]) for i in ranges[0])
    if isinstance(value, VBAErrorValue):
        return COM_ERROR_BASE + value.number
    return None if value is EMPTY else value if isinstance(value, str | bool) else float(value)


def from_com(result):
    if not isinstance(result, list):
        return result
    if not isinstance(result[0], list):
        return VBAArray([(0, len(result) - 1)], items=result)
    items = [cell for column in zip(*result, strict=True) for cell in column]
    return VBAArray([(0, len(result) - 1), (0, len(result[0]) - 1)], items=items)


def server_object(call):
    class Server(VBAObject):
        @method
        def CallUDF(self, module, name, arguments):
            try:
                return from_com(call(name, *to_com(arguments), module=module))
            except ComError as error:
                raise VBARuntimeError(1000, str(error)) from None

    return Server()


def excel_with_wrappers(call, bridge=None):
    """Only the bridge, which loads the DLL, is replaced."""
    app = ExcelApplication()
    app.add_workbook()
    app.interpreter.create_com = lambda name: server_object(call)
    direct = 'Public Function PfServer() As Object\nSet PfServer = CreateObject("x")\nEnd Function'
    direct += "\nPublic Sub PfTryAgain()\nEnd Sub"
    app.add_module(bridge or direct, name="PfBridge")
    sources = modules(ribbon=False)
    app.add_module(sources["PfFunctions"], name="PfFunctions")
    # The interpreter has no Application.Caller: every call comes from Z1, which shows an error.
    app.add_module(sources["PfCalls"].replace("Application.Caller", 'Range("Z1")'), name="PfCalls")
    app.sheet(1).set_value("Z1", "=1/0")
    return app


_INSTEAD_OF_WINDOWS = """
Private Function XLPyDLLActivateAuto(answer As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
    answer = CreateObject("dll").Start()
    If answer = "" Then Set answer = CreateObject("server") Else XLPyDLLActivateAuto = 1
End Function
Private Sub Prepare()
    startCommand = "python"
End Sub
Public Sub SetClock(ByVal seconds As Long)
    clock = DateAdd("s", seconds, DateSerial(2026, 1, 1))
End Sub
"""


def excel_with_bridge(python):
    """`python` starts and calls as tests.support.wine.Caller does."""

    class Dll(VBAObject):
        @method
        def Start(self):
            try:
                python.start()
            except ComError as error:
                return str(error)
            return ""

    bridge = re.sub(r"(?m)^ *Private Declare .*|(?s:^Private Sub Prepare.*?End Sub)", "", modules(False)["PfBridge"])
    bridge = re.sub(r"\bNow\b", "clock", bridge).replace("Option Private Module", "Private clock As Date")
    app = excel_with_wrappers(python.call, bridge + _INSTEAD_OF_WINDOWS)
    app.interpreter.create_com = lambda name: Dll() if name == "dll" else server_object(python.call)
    return app


def why_bad_bonds(app):
    for row, cells in enumerate(BAD_BONDS, 1):
        for column, cell in zip("KLM", cells, strict=True):
            app.sheet(1).set_value(f"{column}{row}", "=NA()" if cell == NOT_AVAILABLE else cell)
    assert app.evaluate('CLng(SCR_S5(Range("K1:M3")))') == 2015
    return app.evaluate('PF_WHY(Range("Z1"))')
