"""Registers a function with xlwings' COM server, so that tables and refusals cross COM unharmed."""

import inspect
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import xlwings

from pension_udfs.errors import InputError
from pension_udfs.functions.declaration import CATEGORY

_UNSPECIFIED_FAILURE = -2147467259  # E_FAIL


def served(function: Callable[..., Any], helps: Mapping[str, str] | None = None) -> Callable[..., Any]:
    """`function` as CallUDF can call it. Arguments arrive raw, and the text of any failure reaches VBA whole."""

    def shim(*args: object, **kwargs: object) -> object:
        try:
            return function(*map(_as_rows, args), **kwargs)
        except Exception as error:
            refusal = _refusal_type()
            if refusal is None:
                raise
            raise refusal(_reason(error, function.__name__)) from error

    # xlwings takes a type hint for a converter, so it must see none.
    shim.__annotations__ = {}
    shim.__name__ = shim.__qualname__ = function.__name__
    shim.__doc__ = " ".join((function.__doc__ or "").split())
    parameters = inspect.signature(function).parameters
    shim.__dict__["__signature__"] = inspect.Signature([p.replace(annotation=p.empty) for p in parameters.values()])
    for name in parameters:
        # "raw", because the default converter turns an error cell into a blank.
        xlwings.arg(name, "raw", doc=(helps or {}).get(name, name))(shim)
    return xlwings.func(category=CATEGORY)(shim)


def _as_rows(value: object) -> object:
    """Excel hands over a one-row constant or calculated row as a 1-D array, which would be read as a column."""
    if isinstance(value, tuple) and value and not any(isinstance(item, tuple | list) for item in value):
        return (value,)
    return value


def _reason(error: Exception, name: str) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "this needs more memory than is free"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename or 'a file'}: {error.strerror}"
    return f"{name} failed through a fault in pension-udfs or its installation ({type(error).__name__}: {error})"


@cache
def _refusal_type() -> type[InputError] | None:
    """Any other exception arrives as a traceback whose lines the DLL has reversed. None where there is no COM."""
    try:
        from win32com.server.exception import COMException
    except ImportError:
        return None

    class Refusal(InputError, COMException):  # type: ignore[misc]
        def __init__(self, reason: str) -> None:
            COMException.__init__(self, desc=reason, scode=_UNSPECIFIED_FAILURE)

        def __str__(self) -> str:
            return str(self.description)

    return Refusal
