"""Installing the add-in for one Windows user. It takes no registry key and no administrator."""

import os
import sys
import sysconfig
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from importlib.metadata import distribution
from pathlib import Path

from pension_udfs.errors import InputError
from pension_udfs.excel.addin import build_addin, stamp_of
from pension_udfs.excel.changing import Changes, apply, needed, refuse_if_in_use, set_aside
from pension_udfs.excel.manifest import ADDIN, copy_program, is_program, listed_files, read_listed
from pension_udfs.excel.trial import call_through, loaded_versions

BITS = (32, 64)
OWN_BITS = 64 if sys.maxsize > 2**32 else 32
ON_WINDOWS = os.name == "nt"
NOT_WINDOWS = (
    "the add-in needs Excel for Windows. On a Mac or Linux, use the formulas-only workbook"
    " (pension-udfs new fund.xlsx), or compute either edition with: pension-udfs run FILE"
)


@dataclass(frozen=True)
class Machine:
    profile: Path
    application_data: Path
    interpreter: Path
    xlwings_version: str
    dll_folder: Path  # where xlwings put its DLLs
    from_store: bool = False
    local_data: Path | None = None

    @staticmethod
    def this() -> "Machine":
        if not ON_WINDOWS:
            raise InputError(NOT_WINDOWS)
        xlwings = distribution("xlwings")
        dlls = [Path(str(file.locate())).resolve() for file in xlwings.files or () if file.suffix == ".dll"]
        windowless = Path(sys.executable).with_name("pythonw.exe")
        return Machine(
            Path(os.environ["USERPROFILE"]),
            Path(os.environ["APPDATA"]),
            windowless if windowless.exists() else Path(sys.executable),
            xlwings.version,
            dlls[0].parent if dlls else Path(sysconfig.get_path("data")),
            "WindowsApps" in sys.base_prefix,
            Path(os.environ["LOCALAPPDATA"]) if "LOCALAPPDATA" in os.environ else None,
        )

    @property
    def settings(self) -> Path:
        return self.profile / ".pension-udfs"

    @property
    def interpreter_file(self) -> Path:
        return self.settings / "python.txt"

    @property
    def addin(self) -> Path:
        """Excel loads and trusts whatever stands in XLSTART."""
        return self.application_data / "Microsoft" / "Excel" / "XLSTART" / "pension-udfs.xlam"

    @property
    def program(self) -> Path:
        """Where a bundle installs its Python. Always the same, so that an IT department can allow it by path."""
        return (self.local_data or self.profile / "AppData" / "Local") / "Programs" / "pension-udfs"

    @property
    def from_bundle(self) -> bool:
        return is_program(self.interpreter.parent)

    def own_dll(self, bits: int) -> Path:
        return self.settings / f"pension_udfs_xlwings{bits}.dll"

    def xlwings_dll(self, bits: int) -> Path:
        return self.dll_folder / f"xlwings{bits}-{self.xlwings_version}.dll"

    def obstacle(self) -> str | None:
        """Why no installation could work from this Python."""
        if self.from_store:
            return "Python from the Microsoft Store hides its files from Excel; install Python from python.org instead"
        if missing := [dll for bits in BITS if not (dll := self.xlwings_dll(bits)).is_file()]:
            with_pip = f"run: pip install --force-reinstall xlwings=={self.xlwings_version}"
            return f"{missing[0]} is missing; {'unzip the whole bundle again' if self.from_bundle else with_pip}"
        try:
            # xlwings' DLL starts Python with a command line in the system's code page.
            started = self.program if self.from_bundle else self.interpreter
            f"{started}{self.profile}".encode("mbcs" if ON_WINDOWS else "cp1252")
        except UnicodeEncodeError:
            return "the path of Python or of your profile has letters outside Windows' code page; use the .xlsx edition"
        return None

    def holds_other_addin(self) -> bool:
        try:
            return self.addin.exists() and not stamp_of(self.addin.read_bytes())
        except InputError:
            return True


def install(machine: Machine, overwrite: bool = False) -> list[Path]:
    if machine.from_bundle and machine.interpreter.parent != machine.program:
        return _install_bundle(machine, overwrite)
    _check(machine, overwrite)
    files = _files(machine, build_addin())
    apply(files)
    return list(files)


def _install_bundle(machine: Machine, overwrite: bool) -> list[Path]:
    """The user may delete what was unzipped, so Excel gets a copy. An older one stays until the new one answers."""
    unzipped, home = machine.interpreter.parent, machine.program
    installed = replace(machine, interpreter=home / machine.interpreter.name)
    _check(machine, overwrite)
    if home.exists() and not is_program(home) and any(home.iterdir()):
        raise InputError(f"{home}: exists, and was not made by this bundle; move it")
    files = _files(installed, read_listed(unzipped, ADDIN, listed_files(unzipped)[ADDIN]))
    refuse_if_in_use(needed(files))
    with set_aside(home):
        copy_program(unzipped, home)
        try:
            loaded_versions(installed.interpreter)
            call_through(machine.xlwings_dll(OWN_BITS), installed.interpreter)
        except InputError as cause:
            raise InputError(f"{installed.interpreter} {cause}. Nothing was changed") from None
        apply(files)
    return [home, *files]


def _check(machine: Machine, overwrite: bool) -> None:
    if obstacle := machine.obstacle():
        raise InputError(obstacle)
    if machine.holds_other_addin() and not overwrite:
        raise InputError(f"{machine.addin}: exists, and is not this add-in; move it, or add --force to replace it")


def _files(machine: Machine, addin: bytes) -> Changes:
    return {
        machine.addin: addin,
        **{machine.own_dll(bits): machine.xlwings_dll(bits).read_bytes() for bits in BITS},
        machine.interpreter_file: str(machine.interpreter).encode("utf-16-le"),
    }


def remove(machine: Machine) -> list[Path]:
    ours = [
        *([] if machine.holds_other_addin() else [machine.addin]),
        *map(machine.own_dll, BITS),
        machine.interpreter_file,
    ]
    present = [path for path in ours if path.exists()]
    programs = [machine.program] if is_program(machine.program) else []
    if machine.interpreter.parent in programs:
        raise InputError(f"{machine.program}: cannot remove itself; double-click Remove.cmd in the unzipped bundle")
    refuse_if_in_use(present)
    with set_aside(machine.program) if programs else nullcontext():
        apply(dict.fromkeys(present))
    with suppress(OSError):  # the folder stays if the user keeps anything in it
        machine.settings.rmdir()
    return [*programs, *present]
