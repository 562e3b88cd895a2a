"""The commands in Windows' Python, for a user whose name has spaces and an accent."""

from contextlib import contextmanager
from subprocess import PIPE

import pytest
from pytest import approx

from pension_udfs.cli.demo import FILES
from pension_udfs.excel.defender import RULES
from tests.support.vba import excel_with_bridge
from tests.support.wine import PYTHON

DEFENDER = r"HKLM\SOFTWARE\Policies\Microsoft\Windows Defender"
HOLD_OPEN = """
import sys, win32file as f
handle = f.CreateFile(sys.argv[1], f.GENERIC_READ, f.FILE_SHARE_READ, None, f.OPEN_EXISTING, 0, None)
print(flush=True)
sys.stdin.read()
"""


@pytest.fixture
def installed(wine):
    if not wine.addin.exists():
        code, output = wine.cli("addin", "install")
        assert code == 0, output
    return wine


@contextmanager
def missing(path):
    aside = path.rename(path.with_name("aside"))
    try:
        yield
    finally:
        aside.rename(path)


def packages(wine):
    return wine.drive / "Python/Lib/site-packages"


def test_the_demo_prints_what_it_prints_on_linux(wine, cli, tmp_path):
    folder = tmp_path / "één map"
    code, output = wine.cli("demo", folder)
    assert code == 0, output
    assert {path.name for path in folder.iterdir()} == FILES.keys()
    # The files exist by now, so only the figures are calculated again.
    figures = [line for line in cli("demo", folder).out.splitlines() if "één map" not in line]
    assert any("Required capital" in line for line in figures)
    assert [line for line in figures if line not in output.splitlines()] == []


def test_the_doctor_makes_a_call_and_the_bridge_starts_the_server(installed):
    code, output = installed.cli("addin", "doctor")
    assert code == 0 and "answered a call through the DLL" in output, output
    with installed.excel() as python:
        assert excel_with_bridge(python).evaluate("SCR_S4(100)") == approx(35)


def test_without_pywin32s_dlls_the_doctor_and_the_cell_both_say_so(installed):
    with missing(packages(installed) / "pywin32_system32"):
        code, output = installed.cli("addin", "doctor")
        with installed.excel() as python:
            why = excel_with_bridge(python).evaluate("PF_WHY(SCR_S4(100))")
    assert code == 1 and "cannot load the functions" in output and "pywin" in output, output
    assert why.startswith("Python did not start (Python process exited") and "-E -P" not in why


def test_the_doctor_notices_what_only_a_real_start_shows(installed):
    """Everything imports, but the server ends as it starts."""
    source = packages(installed) / "xlwings/com_server.py"
    sound = source.read_bytes()
    source.write_bytes(sound + b"\ndef serve(clsid): raise SystemExit(1)\n")
    try:
        code, output = installed.cli("addin", "doctor")
    finally:
        source.write_bytes(sound)
    assert code == 1 and "does not answer through xlwings' DLL (Python process exited" in output, output


def test_defenders_rules_are_read_from_the_registry(wine):
    child_processes, win32_calls = RULES
    by_policy = rf"{DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"
    try:
        wine.run("reg", "add", by_policy, "/v", child_processes.upper(), "/d", "1", "/f")
        wine.run("reg", "add", by_policy, "/v", win32_calls, "/d", "2", "/f")
        code, output = wine.cli("addin", "install")
    finally:
        wine.run("reg", "delete", DEFENDER, "/f")
    assert code == 0 and RULES[child_processes] in output and RULES[win32_calls] not in output, output


def test_with_the_dll_in_use_nothing_is_changed(installed):
    dll = installed.settings / "pension_udfs_xlwings64.dll"
    dll.write_bytes(dll.read_bytes() + b"an older one")
    installed.addin.unlink()
    before = installed.installation()
    with installed.excel() as python:
        python.start()
        for action in ("install", "remove"):
            code, output = installed.cli("addin", action)
            assert code == 2 and "Nothing was changed; close Excel" in output, output
            assert installed.installation() == before


def test_with_the_addin_open_nothing_is_removed_and_afterwards_everything(installed):
    before = installed.installation()
    with installed.start(PYTHON, "-c", HOLD_OPEN, installed.addin, stdin=PIPE) as holder:
        holder.stdout.readline()
        code, output = installed.cli("addin", "remove")
    assert code == 2 and "pension-udfs.xlam: is in use" in output, output
    assert installed.installation() == before != {}
    assert installed.cli("addin", "remove")[0] == 0
    assert installed.installation() == {} and not installed.settings.exists()
