"""Trying out an interpreter: do the functions load in it, and does it answer through the DLL?"""

import subprocess
import tempfile
from pathlib import Path

from pension_udfs.errors import InputError
from pension_udfs.excel.dll import DOUBLE, ComError, Server, start_command

LOADED_ON_FIRST_USE = ("scipy.optimize",)
_SECONDS = 300
# xlwings hides why pywin32 fails to load. At a normal exit it ends every Excel that shows no window.
_PROBE = f"""
import atexit, os, sys
sys.stdout = sys.stderr = open(sys.argv[1], "w", encoding="utf-8", buffering=1)
if os.name == "nt": import pywintypes, pythoncom, win32api
try: import xlwings
finally: atexit._clear()
import pension_udfs.udfs, {", ".join(LOADED_ON_FIRST_USE)}
print(pension_udfs.__version__, xlwings.__version__)
"""


def loaded_versions(interpreter: Path | str) -> list[str]:
    """Those of pension-udfs and xlwings. The refusal continues a sentence about the interpreter."""
    # A file and no pipe: a program that the probe sets off would inherit a pipe, and keep us waiting for its end.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        report = Path(folder, "report.txt")
        report.touch()
        code = _run_unseen([interpreter, "-E", "-P", "-c", _PROBE, report])
        lines = report.read_text("utf-8").strip().splitlines() or [f"it ended with code {code}"]
    if code:
        raise InputError(f"cannot load the functions ({lines[-1]})")
    return lines[-1].split()


def _run_unseen(command: list[Path | str]) -> int:
    nowhere, no_window = subprocess.DEVNULL, getattr(subprocess, "CREATE_NO_WINDOW", 0)
    try:
        return subprocess.call(
            command, stdin=nowhere, stdout=nowhere, stderr=nowhere, timeout=_SECONDS, creationflags=no_window
        )
    except (OSError, ValueError, subprocess.TimeoutExpired):
        raise InputError("is gone or does not start") from None


def call_through(dll: Path, interpreter: Path | str) -> None:
    """Starts the server as the VBA does, and makes one call. Refuses as `loaded_versions` does."""
    try:
        server = Server(dll, start_command(interpreter))
    except OSError as error:
        raise InputError(f"cannot be started, because Windows does not load {dll} ({error})") from None
    try:
        # S1 and S3 are uncorrelated, so 3 and 4 add up to 5.
        answer = server.call("pension_udfs.udfs", "SCR_PF", [[3, 0, 4, 0, 0, 0, 0, 0, 0, 0]])
    except ComError as error:
        cause = str(error).partition("\n  ")[0].partition("Command: ")[0]
        raise InputError(f"does not answer through xlwings' DLL ({' '.join(cause.split())})") from None
    finally:
        server.stop()
    if answer.kind != DOUBLE or abs(answer.number - 5) > 1e-9:
        raise InputError("gives a wrong answer through xlwings' DLL")
