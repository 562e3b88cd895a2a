"""The worksheet functions as xlwings registers them. Workbooks call this module by name."""

from collections.abc import Callable
from typing import Any

from pension_udfs.collecting import without_collecting
from pension_udfs.functions.declaration import FUNCTIONS, Declaration

with without_collecting():
    from pension_udfs.excel.serving import served


def _registered(declaration: Declaration) -> Callable[..., Any]:
    helps = {argument.name: argument.help for argument in declaration.arguments}
    return served(declaration.call, helps)


globals().update({name: _registered(declaration) for name, declaration in FUNCTIONS.items()})
