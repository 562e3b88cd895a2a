"""Installing the add-in for one Windows user. It takes four files, no registry key and no administrator."""

import os
import sys
import sysconfig
from contextlib import suppress
from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path

from pension_udfs.errors import InputError
from pension_udfs.excel.addin import build_addin, stamp_of
from pension_udfs.saving import save

BITS = (32, 64)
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

    def own_dll(self, bits: int) -> Path:
        return self.settings / f"pension_udfs_xlwings{bits}.dll"

    def xlwings_dll(self, bits: int) -> Path:
        return self.dll_folder / f"xlwings{bits}-{self.xlwings_version}.dll"

    def obstacle(self) -> str | None:
        """Why no installation could work from this Python."""
        if self.from_store:
            return "Python from the Microsoft Store hides its files from Excel; install Python from python.org instead"
        if missing := [dll for bits in BITS if not (dll := self.xlwings_dll(bits)).is_file()]:
            return f"{missing[0]} is missing; run: pip install --force-reinstall xlwings=={self.xlwings_version}"
        try:
            # xlwings' DLL starts Python with a command line in the system's code page.
            (str(self.interpreter) + str(self.profile)).encode("mbcs" if ON_WINDOWS else "cp1252")
        except UnicodeEncodeError:
            return "the path of Python or of your profile has letters outside Windows' code page; use the .xlsx edition"
        return None

    def holds_other_addin(self) -> bool:
        try:
            return self.addin.exists() and not stamp_of(self.addin.read_bytes())
        except InputError:
            return True


def install(machine: Machine, overwrite: bool = False) -> list[Path]:
    if obstacle := machine.obstacle():
        raise InputError(obstacle)
    if machine.holds_other_addin() and not overwrite:
        raise InputError(f"{machine.addin}: exists, and is not this add-in; move it, or add --force to replace it")
    files = {
        machine.addin: build_addin(),
        **{machine.own_dll(bits): machine.xlwings_dll(bits).read_bytes() for bits in BITS},
        machine.interpreter_file: str(machine.interpreter).encode("utf-16-le"),
    }
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        save(path, content, overwrite=True)
    return list(files)


def remove(machine: Machine) -> list[Path]:
    ours = [
        *([] if machine.holds_other_addin() else [machine.addin]),
        *map(machine.own_dll, BITS),
        machine.interpreter_file,
    ]
    present = [path for path in ours if path.exists()]
    for path in present:
        try:
            path.unlink()
        except OSError:
            raise InputError(f"{path}: cannot be removed; close Excel and try again") from None
    with suppress(OSError):  # the folder stays if the user keeps anything in it
        machine.settings.rmdir()
    return present
