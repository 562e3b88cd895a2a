"""Windows under Wine, as .ci/setup-wine made it."""

import json
import os
import select
import shutil
import subprocess
import threading
import zlib
from contextlib import contextmanager
from pathlib import Path
from subprocess import DEVNULL, PIPE, STDOUT

from pension_udfs.cells.values import HIGHEST_ERROR, LOWEST_ERROR
from pension_udfs.excel.dll import ComError, start_command
from tests.support import wine_driver

PYTHON = r"C:\Python\python.exe"
PATIENCE_SECONDS = 600
# Wine's server makes every socket for its programs. It keeps the loopback, as any Windows does.
WITHOUT_NETWORK = ("unshare", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh")


class Wine:
    def __init__(self, folder):
        self.folder = Path(folder).resolve()
        self.offline = subprocess.run([*WITHOUT_NETWORK, "true"], stderr=DEVNULL).returncode == 0
        self.drive = self.folder / "prefix" / "drive_c"
        self.profile = self.drive / "users" / "Zoë de Wit"
        self.settings = self.profile / ".pension-udfs"
        self.program = self.profile / "AppData/Local/Programs/pension-udfs"
        self.addin = self.profile / "AppData/Roaming/Microsoft/Excel/XLSTART/pension-udfs.xlam"

    @contextmanager
    def running(self):
        """With nothing installed, and for one module of tests at a time."""
        import fcntl  # absent on Windows, where this module is still imported

        with (self.folder / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.wipe()
            self._quietly(*WITHOUT_NETWORK * self.offline, "wineserver", "-p")
            self._quietly("wine", "wineboot")
            try:
                yield self
            finally:
                self._quietly("wineserver", "-k")
                self._quietly("wineserver", "-w")

    def _quietly(self, *command):
        subprocess.run([self.folder / "within", *command], stdin=DEVNULL, stdout=DEVNULL, stderr=DEVNULL, check=False)

    def path(self, path):
        """A path of this machine as Windows names it."""
        path = Path(path)
        name = f"C:/{path.relative_to(self.drive)}" if path.is_relative_to(self.drive) else f"Z:{path}"
        return name.replace("/", "\\")

    def start(self, *command, **options):
        words = [self.path(word) if isinstance(word, Path) else word for word in command]
        streams = {"stdout": PIPE, "stderr": STDOUT, "encoding": "cp1252", "errors": "replace", "cwd": self.drive}
        return subprocess.Popen([self.folder / "within", "wine", *words], **streams | options)

    def run(self, *command):
        """The exit code, and everything that was printed. A .cmd file runs as on a double click."""
        with self.start(*command, stdin=DEVNULL) as process, _patience(process):
            output = _until_it_ends(process)
        return process.returncode, output.decode("cp1252", "replace").replace("\r\n", "\n")

    def cli(self, *arguments):
        return self.run(PYTHON, "-m", "pension_udfs", *arguments)

    def installation(self):
        """Every file that an installation may have written, but for Python's caches."""
        paths = (path for top in (self.settings, self.addin.parent, self.program.parent) for path in top.rglob("*"))
        files = (path for path in paths if path.is_file() and path.suffix != ".pyc")
        return {path: zlib.crc32(path.read_bytes()) for path in files}

    def wipe(self):
        for top in (self.settings, self.addin.parent, self.program.parent):
            shutil.rmtree(top, ignore_errors=True)

    @contextmanager
    def excel(self):
        """Holds the installed DLL and its server, as an open Excel does."""
        interpreter = (self.settings / "python.txt").read_text("utf-16-le")
        with self.start(PYTHON, "-P", Path(wine_driver.__file__), stdin=PIPE) as process:
            dll = self.path(self.settings / "pension_udfs_xlwings64.dll")
            print(json.dumps([dll, start_command(interpreter)]), file=process.stdin, flush=True)
            try:
                yield Caller(process)
            finally:
                with _patience(process):
                    process.stdin.close()
                    _until_it_ends(process)


class Caller:
    def __init__(self, process):
        self.process = process

    def start(self):
        self._ask([])

    def call(self, name, *arguments, module="pension_udfs.udfs"):
        """A flat list goes as a 1-D array, a list of rows as a 2-D one, and a COM error number as an error cell."""
        return self._ask([module, name, _with_errors(arguments)])

    def _ask(self, request):
        print(json.dumps(request), file=self.process.stdin, flush=True)
        printed = []
        with _patience(self.process):
            for line in self.process.stdout:
                if wine_driver.MARK in line:
                    answer = json.loads(line.partition(wine_driver.MARK)[2])
                    if "failure" in answer:
                        raise ComError(answer["failure"])
                    return answer["result"]
                printed.append(line)
        raise RuntimeError(f"the driver ended: {''.join(printed)}")


def _until_it_ends(process):
    """Not until its output ends: Wine's desktop may have inherited the pipe, and lives on."""
    output = b""
    while True:
        ended = process.poll() is not None
        ready = select.select([process.stdout], [], [], 0.1)[0]
        chunk = os.read(process.stdout.fileno(), 65536) if ready else b""
        if not chunk and (ended or ready):
            process.wait()
            return output
        output += chunk


def _with_errors(value):
    if isinstance(value, list | tuple):
        return [_with_errors(item) for item in value]
    return {"error": value} if type(value) is int and LOWEST_ERROR <= value <= HIGHEST_ERROR else value


@contextmanager
def _patience(process):
    timer = threading.Timer(PATIENCE_SECONDS, process.kill)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
