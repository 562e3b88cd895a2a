"""Runs xlwings' Windows code on any system, with COM and the DLL faked. Use it in a process of its own.

tests/windows/test_com.py checks that it answers as the real ones do.
"""

import atexit
import ctypes
import datetime
import sys
import traceback
from unittest.mock import MagicMock

from pension_udfs.cells.values import HIGHEST_ERROR, LOWEST_ERROR
from pension_udfs.errors import InputError
from pension_udfs.excel.dll import ComError

MISSING = -2147352572

_MODULES = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com win32com.client"
)
_MODULES += " win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"
_MODULES += " win32com.server.exception"


class COMException(Exception):
    def __init__(self, desc, scode):
        self.description, self.scode = desc, scode


class Refused(ComError, InputError):
    """Bad input, whose text arrived whole. A fault in the code is a plain ComError."""


def server():
    for name in _MODULES.split():
        sys.modules[name] = MagicMock(name=name, __file__=f"{name}.py")
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, sys.modules[name])
    sys.modules["pywintypes"].TimeType = datetime.datetime
    sys.modules["win32com.server.util"].unwrap.side_effect = ValueError
    sys.modules["win32com.server.exception"].COMException = COMException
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
    try:
        return _server.CallUDF(module, name, _as_com(arguments))
    except COMException as error:
        raise (Refused if isinstance(error.__cause__, InputError) else ComError)(error.description) from None
    except Exception as error:
        # The DLL turns a traceback upside down, and drops its heading.
        lines = "".join(traceback.format_exception(error, chain=False)).splitlines()
        raise ComError("\n".join(filter(None, reversed(lines[1:])))) from None


def _as_com(value):
    """Arrays arrive as tuples, and the only whole numbers are errors."""
    if isinstance(value, list | tuple):
        return tuple(map(_as_com, value))
    is_error = type(value) is int and (LOWEST_ERROR <= value <= HIGHEST_ERROR or value == MISSING)
    return float(value) if type(value) is int and not is_error else value


def registration():
    call_udf("pension_udfs.udfs", "SCR_S4", (1.0,))
    import pension_udfs.udfs

    return {name: f.__xlfunc__ for name, f in vars(pension_udfs.udfs).items() if hasattr(f, "__xlfunc__")}
