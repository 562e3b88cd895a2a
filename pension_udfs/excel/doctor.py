"""What is wrong with an installation, and how to mend it."""

import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path

from pension_udfs.excel.addin import stamp_of
from pension_udfs.excel.installation import BITS, Machine
from pension_udfs.excel.vba import build_stamp
from pension_udfs.version import __version__

REINSTALL = "close Excel, then run: pension-udfs addin install"
_PROBE = "import xlwings, pension_udfs.udfs; print(pension_udfs.__version__, xlwings.__version__)"


def diagnose(machine: Machine, workbooks: Iterable[Path] = ()) -> Iterator[str]:
    if obstacle := machine.obstacle():
        yield obstacle
    yield from _interpreter(machine)
    for bits in BITS:
        own, original = machine.own_dll(bits), machine.xlwings_dll(bits)
        if not own.is_file():
            yield f"the {bits}-bit DLL is not installed; {REINSTALL}"
        elif original.is_file() and own.read_bytes() != original.read_bytes():
            yield f"the {bits}-bit DLL is not that of xlwings {machine.xlwings_version}; {REINSTALL}"
    if not machine.addin.is_file():
        yield f"the add-in is not in {machine.addin.parent}; {REINSTALL}"
    elif machine.holds_other_addin():
        yield f"{machine.addin} is damaged or is another add-in; {REINSTALL} --force"
    elif (stamp := stamp_of(machine.addin.read_bytes())) != build_stamp():
        yield f"the add-in is stale ({stamp}; current: {build_stamp()}); {REINSTALL}"
    for path in (machine.addin, *workbooks):
        if _is_blocked(path):
            yield f"Windows blocks the macros in {path} as a download; right-click it, choose Properties, tick Unblock"


def _interpreter(machine: Machine) -> Iterator[str]:
    if not machine.interpreter_file.is_file():
        yield f"no Python is set for this user; {REINSTALL}"
        return
    interpreter = machine.interpreter_file.read_bytes().decode("utf-16-le", errors="replace")
    try:
        probe = subprocess.run([interpreter, "-E", "-P", "-c", _PROBE], capture_output=True, text=True, timeout=120)
    except (OSError, ValueError, subprocess.TimeoutExpired):
        yield f"the Python that Excel uses, {interpreter}, is gone or does not start; {REINSTALL}"
        return
    if probe.returncode:
        cause = (probe.stderr.strip().splitlines() or ["no message"])[-1]
        yield f"the Python that Excel uses, {interpreter}, cannot load the functions ({cause}); {REINSTALL}"
    elif probe.stdout.split() != [__version__, machine.xlwings_version]:
        yield (
            f"Excel uses {interpreter}, with other versions of pension-udfs and xlwings ({probe.stdout.strip()});"
            f" {REINSTALL}"
        )


def _is_blocked(path: Path) -> bool:
    """Windows marks a download in an alternate data stream."""
    try:
        mark = Path(f"{path}:Zone.Identifier").read_text(errors="replace")
    except OSError:
        return False
    return "ZoneId=3" in mark or "ZoneId=4" in mark
