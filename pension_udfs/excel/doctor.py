"""What is wrong with an installation, and how to mend it."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from pension_udfs.errors import InputError
from pension_udfs.excel.addin import stamp_of
from pension_udfs.excel.defender import blocking_rules
from pension_udfs.excel.installation import BITS, ON_WINDOWS, OWN_BITS, Machine
from pension_udfs.excel.trial import call_through, loaded_versions
from pension_udfs.excel.vba import build_stamp
from pension_udfs.version import __version__


def diagnose(machine: Machine, workbooks: Iterable[Path] = (), from_excel: bool = False) -> Iterator[str]:
    """`from_excel`: this runs in the server, which has thus started, and may not start another."""
    reinstall = "close Excel, then " + (
        "double-click Install.cmd" if machine.from_bundle else "run: pension-udfs addin install"
    )
    workbooks = list(workbooks)
    if obstacle := machine.obstacle():
        yield obstacle
    yield from _interpreter(machine, reinstall, start=ON_WINDOWS and not from_excel)
    for problem in (*_dlls(machine), *_addin(machine)):
        yield f"{problem}; {reinstall}"
    for path in workbooks:
        if not path.is_file():
            yield f"{path} does not exist, so it was not checked"
    for path in (machine.addin, *workbooks):
        if _is_blocked(path):
            yield f"Windows blocks the macros in {path} as a download; right-click it, choose Properties, tick Unblock"
    yield from blocking_rules()


def _interpreter(machine: Machine, reinstall: str, start: bool) -> Iterator[str]:
    if not machine.interpreter_file.is_file():
        yield f"no Python is set for this user; {reinstall}"
        return
    interpreter = machine.interpreter_file.read_bytes().decode("utf-16-le", errors="replace")
    try:
        versions = loaded_versions(interpreter)
        if start and machine.own_dll(OWN_BITS).is_file():
            call_through(machine.own_dll(OWN_BITS), interpreter)
    except InputError as cause:
        # Installing the add-in again does not mend the packages of the Python that is installing it.
        own_packages = interpreter == str(machine.interpreter) and not machine.from_bundle
        first = "install pension-udfs in a new virtual environment, " * own_packages
        yield f"the Python that Excel uses, {interpreter}, {cause}; {first}{reinstall}"
        return
    if versions != [__version__, machine.xlwings_version]:
        others = " ".join(versions)
        yield f"Excel uses {interpreter}, with other versions of pension-udfs and xlwings ({others}); {reinstall}"


def _dlls(machine: Machine) -> Iterator[str]:
    for bits in BITS:
        own, original = machine.own_dll(bits), machine.xlwings_dll(bits)
        if not own.is_file():
            yield f"the {bits}-bit DLL is not installed"
        elif original.is_file() and own.read_bytes() != original.read_bytes():
            yield f"the {bits}-bit DLL is not that of xlwings {machine.xlwings_version}"


def _addin(machine: Machine) -> Iterator[str]:
    if not machine.addin.is_file():
        yield f"the add-in is not in {machine.addin.parent}"
    elif machine.holds_other_addin():
        yield f"{machine.addin} is damaged or is another add-in, and must be moved out of that folder"
    elif (stamp := stamp_of(machine.addin.read_bytes())) != build_stamp():
        yield f"the add-in is stale ({stamp}; current: {build_stamp()})"


def _is_blocked(path: Path) -> bool:
    """Windows marks a download in an alternate data stream."""
    try:
        mark = Path(f"{path}:Zone.Identifier").read_text(errors="replace")
    except OSError:
        return False
    return "ZoneId=3" in mark or "ZoneId=4" in mark
