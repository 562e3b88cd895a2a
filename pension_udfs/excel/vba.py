"""The VBA project: our sources from addin/, and a wrapper generated from each function's declaration."""

import hashlib
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pension_udfs.files.archive import pack, unpack
from pension_udfs.functions import FUNCTIONS
from pension_udfs.functions.capital import ERROR_FROM_ELSEWHERE, NO_ERROR
from pension_udfs.functions.declaration import CATEGORY, Declaration
from pension_udfs.version import __version__

# A wheel carries addin/ inside the package; a checkout has it at the top.
_PACKED = Path(__file__).with_name("addin")
SOURCES = _PACKED if _PACKED.is_dir() else Path(__file__).parents[2] / "addin"
_PLAIN_TYPE = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MACRO_TYPE = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_ITEMS_ON_A_LINE = 4


def _text(value: str) -> str:
    return '"' + value.replace('"', '""') + '"'


def _listed(items: Sequence[str]) -> str:
    """VBA takes 1,023 characters on a line, and 24 continuations in a statement."""
    lines = (", ".join(items[start : start + _ITEMS_ON_A_LINE]) for start in range(0, len(items), _ITEMS_ON_A_LINE))
    return ", _\n        ".join(lines)


def _wrapper(function: Declaration) -> str:
    name = function.name
    parameters = _listed([f"{'Optional ' * a.optional}{a.name} As Variant" for a in function.arguments])
    call = f"PfCall({_text(name)}, Array({_listed([f'PfArgument({a.name})' for a in function.arguments])}))"
    if name == "PF_WHY":
        call = f"PfWhy(cell, {_text(NO_ERROR)}, {_text(ERROR_FROM_ELSEWHERE)})"
    return (
        f"Public Function {name}({parameters}) As Variant\n"
        "    On Error GoTo failed\n"
        f"    {name} = {call}\n"
        "    Exit Function\n"
        "failed:\n"
        f"    {name} = PfFailure(Err.Description)\n"
        "End Function\n"
    )


def _description(function: Declaration) -> str:
    """A procedure for each function, because one for all would outgrow VBA's 64 KB."""
    helps = (f"    helps({n}) = {_text(argument.help)}\n" for n, argument in enumerate(function.arguments, 1))
    return (
        f"Private Sub Describe_{function.name}()\n"
        f"    Dim helps(1 To {len(function.arguments)}) As String\n"
        f"{''.join(helps)}"
        f"    Describe {_text(function.name)}, {_text(function.summary)}, helps\n"
        "End Sub\n\n"
    )


def _descriptions() -> str:
    return (
        "Option Explicit\nOption Private Module\n\nPublic Sub PfDescribeFunctions()\n"
        + "".join(f"    Describe_{name}\n" for name in FUNCTIONS)
        + "End Sub\n\n"
        + "".join(map(_description, FUNCTIONS.values()))
        + "Private Sub Describe(ByVal functionName As String, ByVal summary As String, ByVal helps As Variant)\n"
        "    On Error Resume Next\n"
        '    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!" & functionName, Description:=summary, _\n'
        f"        Category:={_text(CATEGORY)}, ArgumentDescriptions:=helps\n"
        "End Sub\n"
    )


def modules(ribbon: bool) -> dict[str, str]:
    """Module names start with Pf, and differ from every procedure's name, as VBA needs."""
    files = ["Bridge", "Calls", *(sorted(path.stem for path in SOURCES.glob("Ribbon*.bas")) if ribbon else [])]
    return {
        **{f"Pf{name}": (SOURCES / f"{name}.bas").read_text("ascii") for name in files},
        "PfFunctions": "Option Explicit\n\n" + "\n".join(map(_wrapper, FUNCTIONS.values())),
        "PfDescriptions": _descriptions(),
        "ThisWorkbook": (SOURCES / "ThisWorkbook.cls").read_text("ascii"),
    }


def build_stamp() -> str:
    """Changes whenever an installed add-in should be rebuilt."""
    from importlib.metadata import version

    sources = [*modules(ribbon=True).values(), (SOURCES / "ribbon.xml").read_text("utf-8")]
    digest = hashlib.sha256("".join(sources).encode()).hexdigest()[:12]
    return f"pension-udfs {__version__}, xlwings {version('xlwings')}, build {digest}"


def _add_modules(file: Any, ribbon: bool) -> None:
    for name, source in modules(ribbon).items():
        if name == "ThisWorkbook":
            file.set_module(name, source.replace("\n", "\r\n"))
        else:
            file.vba_project().add_module(name, source.replace("\n", "\r\n"))
    file.save()


def with_macros(workbook: bytes) -> bytes:
    """An .xlsx as an .xlsm that holds its own wrappers."""
    from pyopenvba import ExcelFile  # slow to import, and an .xlsx does without

    parts = unpack(workbook, "the workbook")
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(_PLAIN_TYPE, _MACRO_TYPE)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsm")
        path.write_bytes(pack(parts))
        with ExcelFile(path) as file:
            file.add_vba_project()
            _add_modules(file, ribbon=False)
        return path.read_bytes()


def addin_parts() -> dict[str, bytes]:
    from pyopenvba import ExcelFile

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "addin.xlam")
        with ExcelFile.create_new(path) as file:
            file.vba_project().delete_module("Module1")
            _add_modules(file, ribbon=True)
        return unpack(path.read_bytes(), path.name)
