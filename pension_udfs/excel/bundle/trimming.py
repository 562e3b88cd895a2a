"""What of the wheels the product does not use."""

import ast
import fnmatch
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator

from pension_udfs.excel.trial import LOADED_ON_FIRST_USE

_UNUSED = (
    # For developers: tests, type stubs, and what compiles against a package.
    "*/tests/* *.pyi *.pxd *.pyx *.pxi *.h *.hpp *.c *.cpp *.f90 *.lib *.a *.chm *.whl *.pth *.data/scripts/*",
    "numpy/distutils/* numpy/_pyinstaller/* numpy/random/_examples/*",
    "lxml/html/* lxml/includes/* lxml/isoschematron/* lxml/objectify.*",
    # Of pywin32, only COM is used. adodbapi is under the LGPL.
    "adodbapi/* isapi/* pythonwin/* win32comext/* win32/*.exe win32/perfmon*",
    "win32/demos/* win32/scripts/* win32/test/* win32com/demos/* win32com/html/* win32com/servers/* win32com/test/*",
    "pywin32-*/licenses/adodbapi/* pywin32-*/licenses/isapi/* pywin32-*/licenses/pythonwin/* pywin32-*/win32comext/*",
    # xlwings' own add-in, and its parts under a paid licence.
    "xlwings/addin/* xlwings/html/* xlwings/js/* xlwings/rest/* xlwings/quickstart* xlwings/*.bas",
    "xlwings/pro/* xlwings/xlwingslib.* xlwings-*/license_pro.txt",
)
_IS_UNUSED = re.compile("|".join(map(fnmatch.translate, " ".join(_UNUSED).split())), re.IGNORECASE)
_STILL_NEEDED = "numpy/_core/tests/_natype.py"  # by numpy 2.2's own modules
_LIST_PARTS = """
import importlib, sys
for name in sys.argv[1:]:
    try: importlib.import_module(name)
    except ModuleNotFoundError: pass  # a function's name
print(*{name.split(".")[1] for name in sys.modules if name.startswith("scipy.")})
"""


def keeper(sources: Iterable[bytes]) -> Callable[[str], bool]:
    """Tells by a file's name in its wheel whether the product, which has these sources, needs it."""
    used = _used_parts_of_scipy(sources)

    def keep(name: str) -> bool:
        package, *inside = name.split("/")
        if package == "scipy" and len(inside) > 1 and inside[0] not in used:
            return False
        return name == _STILL_NEEDED or not _IS_UNUSED.match(name)

    return keep


def _used_parts_of_scipy(sources: Iterable[bytes]) -> set[str]:
    """Found by importing what the product imports: the scipy here is the bundle's version."""
    names = {*LOADED_ON_FIRST_USE, *(name for source in sources if b"scipy" in source for name in _imports(source))}
    command = [sys.executable, "-c", _LIST_PARTS, *(name for name in names if name.startswith("scipy."))]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())


def _imports(source: bytes) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
