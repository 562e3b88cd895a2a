"""Installing into a made-up Windows profile."""

import sys
from dataclasses import replace
from pathlib import Path

import pytest
import xlwings

from pension_udfs import InputError
from pension_udfs.excel import doctor
from pension_udfs.excel.installation import BITS, Machine, install, remove


@pytest.fixture
def machine(tmp_path):
    machine = Machine(
        tmp_path / "user", tmp_path / "user" / "AppData", Path(sys.executable), xlwings.__version__, tmp_path
    )
    machine.addin.parent.mkdir(parents=True)
    (machine.addin.parent / "PERSONAL.XLSB").write_text("the user's own")
    for bits in BITS:
        machine.xlwings_dll(bits).write_text(f"dll {bits}")
    return machine


def problems(machine, *workbooks):
    return " ".join(doctor.diagnose(machine, workbooks))


def test_remove_undoes_exactly_what_install_did(machine):
    before = sorted(machine.profile.rglob("*"))
    assert "no Python is set" in problems(machine)
    written = install(machine)
    assert machine.interpreter_file.read_bytes().decode("utf-16-le") == sys.executable
    assert problems(machine) == ""
    assert install(machine) == written == remove(machine)
    assert sorted(machine.profile.rglob("*")) == before


def test_the_doctor_names_each_fault(machine, monkeypatch, tmp_path):
    install(replace(machine, interpreter=tmp_path / "gone.exe"))
    machine.xlwings_dll(64).write_text("a newer dll")
    monkeypatch.setattr(doctor, "build_stamp", lambda: "a newer build")
    (tmp_path / "fund.xlsm").touch()
    Path(f"{tmp_path / 'fund.xlsm'}:Zone.Identifier").write_text("[ZoneTransfer]\nZoneId=3")
    report = problems(machine, tmp_path / "fund.xlsm")
    for words in ("gone.exe, is gone", "64-bit DLL is not that of xlwings", "stale", "Unblock", "addin install"):
        assert words in report
    assert "32-bit" not in report


def test_what_cannot_work_is_refused_and_a_strangers_file_is_kept(machine):
    for change, words in (({"from_store": True}, "Microsoft Store"), ({"xlwings_version": "0.1"}, "is missing")):
        with pytest.raises(InputError, match=words):
            install(replace(machine, **change))
    machine.addin.write_text("something else")
    with pytest.raises(InputError, match="--force"):
        install(machine)
    assert remove(machine) == [] and machine.addin.read_text() == "something else"


def test_elsewhere_the_command_says_what_to_use(cli, monkeypatch):
    monkeypatch.setattr("pension_udfs.excel.installation.ON_WINDOWS", False)
    result = cli("addin", "install")
    assert result.code == 2 and "fund.xlsx" in result.err
    assert cli("addin", "build", "a.xlam").code == 0
    assert cli("addin", "build", "a.xlam").code == 2
