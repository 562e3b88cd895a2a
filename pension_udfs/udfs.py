"""The worksheet functions as xlwings registers them. Workbooks call this module by name."""

import inspect
from collections.abc import Callable
from typing import Any

import xlwings

from pension_udfs.functions.declaration import CATEGORY, FUNCTIONS, Declaration


def _registered(declaration: Declaration) -> Callable[..., Any]:
    def shim(*args: object, **kwargs: object) -> object:
        return declaration.call(*args, **kwargs)

    # xlwings takes a type hint for a converter, so it must see none.
    shim.__annotations__ = {}
    shim.__name__ = shim.__qualname__ = declaration.name
    shim.__doc__ = declaration.summary
    parameters = inspect.signature(declaration.call).parameters.values()
    shim.__dict__["__signature__"] = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
    for argument in declaration.arguments:
        # "raw", because the default converter turns an error cell into a blank.
        xlwings.arg(argument.name, "raw", doc=argument.help)(shim)
    return xlwings.func(category=CATEGORY)(shim)


globals().update({name: _registered(declaration) for name, declaration in FUNCTIONS.items()})
