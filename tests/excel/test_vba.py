"""The VBA: analysed statically, and run in pyOpenVBA's interpreter against xlwings' real server."""

import re
import traceback
from pathlib import Path

import pytest
import xlwings
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, VBAArray, VBAErrorValue
from pytest import approx
from pyvbaanalysis import ConditionalCompilationEnvironment, analyze_office_file

from pension_udfs.excel.addin import build_addin
from pension_udfs.excel.vba import modules
from pension_udfs.functions import FUNCTIONS
from pension_udfs.inputs.archive import unpack
from pension_udfs.inputs.cells import COM_ERROR_BASE
from pension_udfs.ooxml.book import Book
from pension_udfs.workbook.selftest import self_test_workbook
from tests.support.books import named

RESERVED = {
    "currency",
    "type",
    "date",
    "string",
    "option",
    "next",
    "end",
    "loop",
    "step",
    "to",
    "len",
    "scale",
    "single",
    "long",
    "set",
    "any",
    "spc",
    "tab",
}


@pytest.fixture(scope="module", params=["addin.xlam", "book.xlsm"])
def built(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("vba") / request.param
    path.write_bytes(build_addin() if path.suffix == ".xlam" else self_test_workbook())
    return path


@pytest.mark.parametrize("win64", [True, False])
def test_static_analysis_finds_nothing(built, win64):
    environment = ConditionalCompilationEnvironment(compiler_constants={"Win64": win64, "VBA7": True, "Mac": False})
    findings = analyze_office_file(built, conditional_compilation=environment)
    assert "PfFunctions" in findings
    assert [(module, item.message) for module, items in findings.items() for item in items] == []


def test_the_file_holds_every_wrapper_and_no_path(built):
    with ExcelFile(built) as file:
        source = "".join(file.get_module(name) for name in file.module_names())
    assert set(re.findall(r"Public Function ([A-Z0-9_]+)\(", source)) == FUNCTIONS.keys()
    assert "Workbook_Open" in source and max(map(len, source.splitlines())) < 1000
    for content in (source.encode(), *unpack(built.read_bytes(), "x").values()):
        assert str(Path.home()).encode() + b"/" not in content and b"C:\\Users" not in content


def test_the_bridge_reads_nothing_from_a_workbook_and_declares_the_dll_as_xlwings_does():
    code = re.sub(r"(?m)^'.*|\"[^\"]*\"", "", modules(ribbon=True)["PfBridge"])
    assert not re.search(r"(?i)workbook|sheet|range|application", code)
    pattern = r"PtrSafe Function XLPyDLLActivateAuto Lib \S* ?\((.*)\) As Long"
    theirs = re.search(pattern, (Path(xlwings.__file__).parent / "xlwings.bas").read_text("utf-8"))[1]
    assert set(re.findall(pattern, code)) == {re.sub(r"Optional | = [^,]+", "", theirs)}


def test_names_suit_vba_and_excel():
    for name, function in FUNCTIONS.items():
        arguments = {argument.name for argument in function.arguments}
        assert not arguments & RESERVED and name.lower() not in arguments and len(arguments) <= 20
        assert not re.fullmatch(r"[A-Z]{1,3}\d+", name)


def test_the_ribbon_calls_procedures_that_exist():
    parts = unpack(build_addin(), "x")
    actions = re.findall(r'onAction="(\w+)"', parts["customUI/customUI.xml"].decode())
    assert b"customUI/customUI.xml" in parts["_rels/.rels"]
    assert actions == re.findall(r"Public Sub (\w+)\(control", modules(ribbon=True)["PfRibbon"])


def test_the_self_test_passes_but_is_saved_unrun():
    assert named(Book(self_test_workbook(run=True), "x"), "verdict") == f"All {len(FUNCTIONS) + 3} tests pass."
    assert named(Book(self_test_workbook(), "x"), "verdict") == "Not run yet."


def to_com(value):
    if isinstance(value, VBAArray):
        ranges = [range(low, high + 1) for low, high in value.bounds]
        if len(ranges) == 1:
            return tuple(to_com(value.get([i])) for i in ranges[0])
        return tuple(tuple(to_com(value.get([i, j])) for j in ranges[1]) for i in ranges[0])
    if isinstance(value, VBAErrorValue):
        return COM_ERROR_BASE + value.number
    return None if value is EMPTY else value if isinstance(value, str | bool) else float(value)


@pytest.fixture
def excel(call_udf):
    """Only the bridge, which loads the DLL, is replaced."""

    class Server(VBAObject):
        @method
        def CallUDF(self, module, name, arguments):
            try:
                result = call_udf(name, *to_com(arguments), module=module)
            except Exception as error:
                lines = traceback.format_exception_only(error)
                raise VBARuntimeError(1000, "Unexpected Python Error: Traceback ...\n" + "".join(lines)) from None
            if not isinstance(result, list):
                return result
            items = [cell for column in zip(*result, strict=True) for cell in column]
            return VBAArray([(0, len(result) - 1), (0, len(result[0]) - 1)], items=items)

    app = ExcelApplication()
    app.add_workbook()
    app.interpreter.create_com = lambda name: Server()
    app.add_module(
        'Public Function PfServer() As Object\nSet PfServer = CreateObject("x")\nEnd Function', name="PfBridge"
    )
    sources = modules(ribbon=False)
    app.add_module(sources["PfFunctions"], name="PfFunctions")
    # The interpreter has no Application.Caller.
    app.add_module(sources["PfCalls"].replace("Application.Caller", 'Range("Z1")'), name="PfCalls")
    for cell, value in {"A1": "S1", "B1": 3, "A2": "S2", "B2": 4}.items():
        app.sheet(1).set_value(cell, value)
    return app


def test_wrappers_pass_ranges_values_and_missing_arguments(excel):
    assert excel.evaluate('SCR_PF(Range("A1:B3"))') == approx((25 + 24 * 0.4) ** 0.5)
    assert excel.evaluate('SCR_PF(Range("A1:B2"), , "up")') == approx(5)
    assert excel.evaluate('SCR_S4(Range("B2"), Range("C9"))') == approx(1.4)
    assert excel.evaluate("SCR_PF(Array(3, 0, 4, 0, 0, 0, 0, 0, 0, 0))") == approx(5)
    assert excel.evaluate('SCR_ALLOCATE(Range("A1:B2"), , "up")') == [["S1", approx(1.8)], ["S2", approx(3.2)]]


def test_a_refusal_is_a_real_error_and_pf_why_gives_the_reason(excel):
    excel.sheet(1).set_value("B2", "=NA()")
    excel.sheet(1).set_value("Z1", "=1/0")
    excel.sheet(1).set_value("Z2", "=1/0")
    assert excel.evaluate('CLng(SCR_PF(Range("A1:B2")))') == 2015
    assert excel.evaluate('PF_WHY(Range("Z1"))') == "buffers, row 2, S2: holds the Excel error #N/A"
    assert "does not come from" in excel.evaluate('PF_WHY(Range("Z2"))')
    assert excel.evaluate('PF_WHY(Range("B1"))') == "No error."
    assert excel.evaluate('IsError(SCR_S4(Range("B1,B3")))') is True
    assert excel.evaluate('PF_WHY(Range("Z1"))') == "an argument must be one block of cells"
    excel.evaluate("SCR_S4(1)")
    assert "does not come from" in excel.evaluate('PF_WHY(Range("Z1"))')


def test_python_starts_without_a_shell_and_without_the_current_folder():
    app = ExcelApplication()
    app.add_module(modules(ribbon=False)["PfBridge"], name="PfBridge")
    command = app.run("PfStartCommand", r"D:\R & D\pythonw.exe")
    assert command == r'''"D:\R & D\pythonw.exe" -E -P -c "import xlwings; xlwings.serve('$(CLSID)')"'''
