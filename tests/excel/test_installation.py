"""Installing into a made-up Windows profile."""

import sys
from dataclasses import replace
from pathlib import Path

import pytest
import xlwings

from pension_udfs import InputError
from pension_udfs.excel import changing, defender, doctor, installation
from pension_udfs.excel.installation import BITS, Machine, install, remove
from pension_udfs.excel.manifest import ADDIN, MANIFEST, manifest_of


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
    assert "absent.xlsm does not exist" in problems(machine, tmp_path / "absent.xlsm")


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


def everything(machine):
    return {path: path.read_bytes() for path in machine.profile.rglob("*") if path.is_file()}


@pytest.mark.parametrize("change", [install, remove])
@pytest.mark.parametrize("unwritable", ["pension_udfs_xlwings64.dll", "python.txt"])
def test_a_change_that_fails_halfway_is_undone(machine, monkeypatch, change, unwritable):
    for path in install(machine)[1:]:
        path.write_text("older")
    machine.own_dll(32).unlink()
    before, put = everything(machine), changing._put

    def refusing(path, content):
        if path.name == unwritable:
            raise InputError("cannot be written")
        put(path, content)

    monkeypatch.setattr(changing, "_put", refusing)
    with pytest.raises(InputError, match="cannot be written"):
        change(machine)
    assert everything(machine) == before


@pytest.mark.parametrize(
    ("on_this_computer", "managed", "by_policy", "blocking"),
    [
        ({}, "", {}, []),
        ({0: "1"}, "", {1: "6"}, [0, 1]),
        ({}, "{0}=2|{1}=1", {}, [1]),
        ({0: "1", 1: "1"}, "{1}=0", {0: "2"}, []),
    ],
)
def test_defenders_rules_count_when_they_block_or_warn(monkeypatch, on_this_computer, managed, by_policy, blocking):
    rules = [rule.upper() for rule in defender.RULES]
    local, policy = ({rules[n]: state for n, state in key.items()} for key in (on_this_computer, by_policy))
    registry = dict(zip(defender._KEYS, (local, {"ASRRules": managed.format(*rules)}, policy), strict=True))
    monkeypatch.setattr(defender, "_values", registry.get)
    report = " ".join(defender.blocking_rules())
    assert [n for n, name in enumerate(defender.RULES.values()) if name in report] == blocking


@pytest.fixture
def bundled(machine, tmp_path, monkeypatch):
    """Makes a machine that runs from an unzipped bundle, whose Python always answers."""
    monkeypatch.setattr(installation, "loaded_versions", lambda interpreter: [])
    monkeypatch.setattr(installation, "call_through", lambda dll, interpreter: None)

    def make(version):
        files = {"pythonw.exe": b"MZ", f"lib/only_in_{version}.py": b"pass", ADDIN: installation.build_addin()}
        for name, content in (files | {MANIFEST: manifest_of(files)}).items():
            (tmp_path / version / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / version / name).write_bytes(content)
        return replace(machine, interpreter=tmp_path / version / "pythonw.exe")

    return make


def test_a_bundle_installs_a_copy_of_what_it_lists_and_replaces_an_older_one(machine, bundled):
    before, newer = everything(machine), bundled("2")
    install(bundled("1"))
    newer.interpreter.with_name("stray.py").touch()
    install(newer)
    assert {path.name for path in machine.program.parent.rglob("*.py")} == {"only_in_2.py"}
    assert machine.interpreter_file.read_text("utf-16-le") == str(machine.program / "pythonw.exe")
    with pytest.raises(InputError, match="cannot remove itself"):
        remove(replace(machine, interpreter=machine.program / "pythonw.exe"))
    assert machine.program in remove(machine)
    assert everything(machine) == before


@pytest.mark.parametrize("fault", ["is missing", "is damaged", "json: is damaged", "does not answer"])
def test_a_bundle_that_cannot_work_leaves_the_older_one(machine, bundled, monkeypatch, fault):
    def silent(dll, interpreter):
        raise InputError("does not answer")

    install(bundled("1"))
    before, newer = everything(machine), bundled("2")
    module = newer.interpreter.parent / "lib/only_in_2.py"
    {
        "is missing": module.unlink,
        "is damaged": lambda: module.write_text("pa"),
        "json: is damaged": lambda: newer.interpreter.with_name(MANIFEST).write_text("{"),
        "does not answer": lambda: monkeypatch.setattr(installation, "call_through", silent),
    }[fault]()
    with pytest.raises(InputError, match=rf"{fault}\. Nothing was changed"):
        install(newer)
    assert everything(machine) == before


def test_a_strangers_folder_in_the_programs_place_is_kept(machine, bundled):
    machine.program.mkdir(parents=True)
    (machine.program / "fund.xlsx").write_text("the user's own")
    before = everything(machine)
    with pytest.raises(InputError, match="was not made by this bundle"):
        install(bundled("1"))
    assert remove(machine) == [] and everything(machine) == before
