"""The VBA project: our sources from addin/, and a wrapper generated from each function's declaration."""

import hashlib
import tempfile
from importlib.metadata import version
from pathlib import Path

from pyopenvba import ExcelFile

from pension_udfs.functions import FUNCTIONS
from pension_udfs.functions.capital import ERROR_FROM_ELSEWHERE, NO_ERROR
from pension_udfs.functions.declaration import CATEGORY, Declaration
from pension_udfs.inputs.archive import pack, unpack
from pension_udfs.version import __version__

# A wheel carries addin/ inside the package; a checkout has it at the top.
_PACKED = Path(__file__).with_name("addin")
SOURCES = _PACKED if _PACKED.is_dir() else Path(__file__).parents[2] / "addin"
_PLAIN_TYPE = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MACRO_TYPE = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"


def _text(value: str) -> str:
    return '"' + value.replace('"', '""') + '"'


def _wrapper(function: Declaration) -> str:
    name = function.name
    parameters = ", ".join(f"{'Optional ' * a.optional}{a.name} As Variant" for a in function.arguments)
    call = f"PfCall({_text(name)}, Array({', '.join(f'PfArgument({a.name})' for a in function.arguments)}))"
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
    helps = ", _\n        ".join(_text(argument.help) for argument in function.arguments)
    return f"    Describe {_text(function.name)}, {_text(function.summary)}, Array( _\n        {helps})\n"


def modules(ribbon: bool) -> dict[str, str]:
    """Module names start with Pf, and differ from every procedure's name, as VBA needs."""
    files = ["Bridge", "Calls", *(["Ribbon"] if ribbon else [])]
    descriptions = (
        "Option Explicit\nOption Private Module\n\nPublic Sub PfDescribeFunctions()\n"
        + "".join(map(_description, FUNCTIONS.values()))
        + "End Sub\n\n"
        "Private Sub Describe(ByVal functionName As String, ByVal summary As String, ByVal helps As Variant)\n"
        "    On Error Resume Next\n"
        '    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!" & functionName, Description:=summary, _\n'
        f"        Category:={_text(CATEGORY)}, ArgumentDescriptions:=helps\n"
        "End Sub\n"
    )
    return {
        **{f"Pf{name}": (SOURCES / f"{name}.bas").read_text("ascii") for name in files},
        "PfFunctions": "Option Explicit\n\n" + "\n".join(map(_wrapper, FUNCTIONS.values())),
        "PfDescriptions": descriptions,
        "ThisWorkbook": (SOURCES / "ThisWorkbook.cls").read_text("ascii"),
    }


def build_stamp() -> str:
    """Changes whenever an installed add-in should be rebuilt."""
    digest = hashlib.sha256("".join(modules(ribbon=True).values()).encode()).hexdigest()[:12]
    return f"pension-udfs {__version__}, xlwings {version('xlwings')}, build {digest}"


def _add_modules(file: ExcelFile, ribbon: bool) -> None:
    for name, source in modules(ribbon).items():
        if name == "ThisWorkbook":
            file.set_module(name, source.replace("\n", "\r\n"))
        else:
            file.vba_project().add_module(name, source.replace("\n", "\r\n"))
    file.save()


def with_macros(workbook: bytes) -> bytes:
    """An .xlsx as an .xlsm that holds its own wrappers."""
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
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "addin.xlam")
        with ExcelFile.create_new(path) as file:
            file.vba_project().delete_module("Module1")
            _add_modules(file, ribbon=True)
        return unpack(path.read_bytes(), path.name)
