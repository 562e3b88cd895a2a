"""What addin/Bridge.bas does, from Python on Windows: start the server through xlwings' DLL, and call it.

It uses ctypes alone, so that it still works where pywin32 is what is broken.
"""

import ctypes
from collections.abc import Sequence
from ctypes import POINTER, byref, c_double, c_int32, c_uint16, c_uint32, c_void_p, c_wchar_p
from pathlib import Path
from typing import Any

DOUBLE, TEXT, VARIANT, ARRAY = 5, 8, 12, 0x2000
_START, _STOP = 1, -1
_IDS_OF_NAMES, _INVOKE, _METHOD = 5, 6, 1  # two of IDispatch's slots, and the kind of call
_NO_INTERFACE = bytes(16)
_windows: Any = ctypes  # its Windows names are unknown to a type checker elsewhere


class ComError(Exception):
    """Its text is what VBA would find in Err.Description."""


class _Content(ctypes.Union):
    _fields_ = (("number", c_double), ("code", c_int32), ("pointer", c_void_p), ("room", c_void_p * 2))


class Variant(ctypes.Structure):
    _anonymous_ = ("content",)
    _fields_ = (("kind", c_uint16), ("reserved", c_uint16 * 3), ("content", _Content))


class _Parameters(ctypes.Structure):
    _fields_ = (("values", POINTER(Variant)), ("names", c_void_p), ("count", c_uint32), ("named", c_uint32))


class _Failure(ctypes.Structure):
    _fields_ = (
        ("codes", c_uint16 * 2),
        ("source", c_wchar_p),
        ("description", c_wchar_p),
        ("help_file", c_wchar_p),
        ("help_context", c_uint32),
        ("unused", c_void_p * 2),
        ("scode", c_int32),
    )


def start_command(interpreter: Path | str) -> str:
    """The same as PfStartCommand in addin/Bridge.bas."""
    return f'''"{interpreter}" -E -P -c "import xlwings; xlwings.serve('$(CLSID)')"'''


def automation(name: str, *arguments: object) -> Any:
    function = _windows.WinDLL("oleaut32")[name]
    function.restype = c_void_p
    return function(*arguments)


def as_variant(value: "Variant | str | float | Sequence[Any]") -> Variant:
    """A list becomes what VBA's Array() makes."""
    if isinstance(value, Variant):
        return value
    if isinstance(value, str):
        return Variant(kind=TEXT, pointer=automation("SysAllocString", value))
    if isinstance(value, int | float):
        return Variant(kind=DOUBLE, number=value)
    array = automation("SafeArrayCreateVector", VARIANT, 0, len(value))
    for index, item in enumerate(value):
        automation("SafeArrayPutElement", c_void_p(array), byref(c_int32(index)), byref(as_variant(item)))
    return Variant(kind=ARRAY | VARIANT, pointer=array)


class Server:
    def __init__(self, dll: Path | str, command: str) -> None:
        _windows.WinDLL("ole32").CoInitialize(None)
        self._library = _windows.WinDLL(str(dll))
        self._command = command.encode("mbcs")

    def start(self) -> c_void_p:
        """The running server's IDispatch."""
        answer = Variant()
        if self._library.XLPyDLLActivateAuto(byref(answer), self._command, _START):
            raise ComError(ctypes.wstring_at(answer.pointer))
        return c_void_p(answer.pointer)

    def stop(self) -> None:
        self._library.XLPyDLLActivateAuto(byref(Variant()), self._command, _STOP)

    def call(self, module: str, name: str, arguments: Sequence[Any]) -> Variant:
        dispatch, member, result, failure = self.start(), c_int32(), Variant(), _Failure()
        _method(dispatch, _IDS_OF_NAMES, _NO_INTERFACE, byref(c_wchar_p("CallUDF")), 1, 0, byref(member))
        last_first = (Variant * 3)(as_variant(arguments), as_variant(name), as_variant(module))
        parameters = _Parameters(last_first, None, len(last_first), 0)
        outputs = byref(result), byref(failure), None
        if code := _method(dispatch, _INVOKE, member.value, _NO_INTERFACE, 0, _METHOD, byref(parameters), *outputs):
            raise ComError(failure.description or f"COM error {code & 0xFFFFFFFF:#x}")
        return result


def _method(interface: c_void_p, slot: int, *arguments: object) -> int:
    table = ctypes.cast(interface, POINTER(POINTER(c_void_p))).contents
    words = [c_void_p] * (1 + len(arguments))  # each argument takes one machine word, whatever its type
    return int(_windows.WINFUNCTYPE(c_int32, *words)(table[slot])(interface, *arguments))
