"""The VBA: analysed statically, and run in pyOpenVBA's interpreter against xlwings' real server."""

import re
from pathlib import Path

import pytest
import xlwings
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pytest import approx
from pyvbaanalysis import ConditionalCompilationEnvironment, analyze_office_file

from pension_udfs.excel.addin import build_addin
from pension_udfs.excel.dll import ComError, start_command
from pension_udfs.excel.vba import modules
from pension_udfs.files.archive import unpack
from pension_udfs.functions import FUNCTIONS
from pension_udfs.functions.declaration import Argument, Declaration
from pension_udfs.workbook.selftest import self_test_workbook
from tests.support.calls import WHY_BAD_BONDS
from tests.support.vba import excel_with_wrappers, why_bad_bonds

MOST_ARGUMENTS = 60  # of a VBA procedure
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
        assert not arguments & RESERVED and name.lower() not in arguments and 0 < len(arguments) <= MOST_ARGUMENTS
        assert not re.fullmatch(r"[A-Z]{1,3}\d+", name)


def test_the_generated_code_stays_within_vbas_limits_however_the_functions_grow(monkeypatch):
    arguments = tuple(Argument(f"a_rather_long_argument_name_{n}", '"' * 255, n > 0) for n in range(MOST_ARGUMENTS))
    for name in map("PF_WIDE_{}".format, range(5)):
        monkeypatch.setitem(FUNCTIONS, name, Declaration(name, '"' * 255, arguments, print))
    source = "".join(modules(ribbon=True).values())
    assert max(map(len, source.splitlines())) <= 1023
    assert not re.search(r"(?m)(^.* _\n){25}", source)
    # The limit is 64 KB once compiled, where text takes up to two bytes a character.
    assert max(map(len, re.split(r"End Sub|End Function", source.replace('""', '"')))) < 30_000


def test_the_wizard_gets_each_arguments_help_in_order():
    source = modules(ribbon=False)["PfDescriptions"]
    source = source[: source.index("Private Sub Describe(")].replace("Option Private Module", "Private told As String")
    app = ExcelApplication()
    app.add_module(
        source + 'Private Sub Describe(a, b, c)\ntold = told & a & "|" & b & "|" & Join(c, "|") & "|"\nEnd Sub\n'
        "Public Function Everything()\nPfDescribeFunctions\nEverything = told\nEnd Function",
        name="PfDescriptions",
    )
    expected = [text for f in FUNCTIONS.values() for text in (f.name, f.summary, *(a.help for a in f.arguments))]
    assert app.run("Everything") == "|".join([*expected, ""])


def test_the_ribbon_calls_procedures_that_exist():
    parts = unpack(build_addin(), "x")
    actions = re.findall(r'onAction="(\w+)"', parts["customUI/customUI.xml"].decode())
    assert b"customUI/customUI.xml" in parts["_rels/.rels"]
    assert set(actions) == set(re.findall(r"Public Sub (\w+)\(control", "".join(modules(ribbon=True).values())))


@pytest.fixture
def excel(call_udf):
    app = excel_with_wrappers(call_udf)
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


def test_the_widest_wrapper_passes_each_argument_in_its_place():
    function = max(FUNCTIONS.values(), key=lambda function: len(function.arguments))
    numbers = list(range(len(function.arguments)))
    excel = excel_with_wrappers(lambda name, *arguments, module: [list(arguments), list(arguments)])
    assert excel.evaluate(f"{function.name}({', '.join(map(str, numbers))})") == [numbers, numbers]


def test_pf_why_gives_every_bad_row(excel):
    assert why_bad_bonds(excel) == " | ".join(WHY_BAD_BONDS)


def test_a_traceback_is_cut_down_to_its_message(excel, call_udf):
    with pytest.raises(ComError) as failure:
        call_udf("PF_FROM_A_LATER_RELEASE", 1)
    expected = "AttributeError: module 'pension_udfs.udfs' has no attribute 'PF_FROM_A_LATER_RELEASE'"
    assert excel.run("PfReason", str(failure.value)) == expected
    from_older_python = 'row 3: c\nrow 2: b\npension_udfs.errors.InputError: row 1: a\n    raise\n  File "x.py", line 1'
    assert excel.run("PfReason", from_older_python) == "row 1: a\nrow 2: b\nrow 3: c"


def test_python_starts_without_a_shell_and_without_the_current_folder():
    app = ExcelApplication()
    app.add_module(modules(ribbon=False)["PfBridge"], name="PfBridge")
    command = app.run("PfStartCommand", r"D:\R & D\pythonw.exe")
    assert command == r'''"D:\R & D\pythonw.exe" -E -P -c "import xlwings; xlwings.serve('$(CLSID)')"'''
    assert command == start_command(r"D:\R & D\pythonw.exe")
