"""Runs xlwings' Windows code on any system, with only the COM modules faked. Use it in a process of its own."""

import atexit
import ctypes
import datetime
import sys
from unittest.mock import MagicMock

_MODULES = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com win32com.client"
)
_MODULES += " win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"


def server():
    for name in _MODULES.split():
        sys.modules[name] = MagicMock(name=name, __file__=f"{name}.py")
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, sys.modules[name])
    sys.modules["pywintypes"].TimeType = datetime.datetime
    sys.modules["win32com.server.util"].unwrap.side_effect = ValueError
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    ctypes.windll = ctypes.oledll = ctypes.PyDLL = MagicMock()

    import xlwings
    from xlwings import _xlwindows, com_server, udfs

    atexit.unregister(_xlwindows.cleanup)  # it would end Excel's processes
    if "excel" not in [engine.name for engine in xlwings.engines]:
        xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    return com_server.XLPython()


_server = None


def call_udf(module, name, arguments):
    global _server
    _server = _server or server()
    return _server.CallUDF(module, name, arguments)


def registration():
    call_udf("pension_udfs.udfs", "SCR_S4", (1.0,))
    import pension_udfs.udfs

    return {name: f.__xlfunc__ for name, f in vars(pension_udfs.udfs).items() if hasattr(f, "__xlfunc__")}
