"""python.org's embeddable Python for Windows."""

import re
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from pension_udfs.errors import InputError
from pension_udfs.files.archive import ZIP_MARK, file_head, unpack
from pension_udfs.limits import UNPACKED_BYTES

OLDEST_MINOR = 11
WANTED = "give python.org's 'Windows embeddable package (64-bit)' of Python 3.11 or later, as it was downloaded"
_AMD64_PROGRAM = b"PE\0\0\x64\x86"


class Embeddable(NamedTuple):
    minor: int
    files: dict[str, bytes]

    @property
    def version(self) -> str:
        return f"3.{self.minor}"


def read_embeddable(path: Path) -> Embeddable:
    if not file_head(path, UNPACKED_BYTES).startswith(ZIP_MARK):
        raise InputError(f"{path}: is not a zip; {WANTED}")
    entries = {PurePosixPath(name): content for name, content in unpack(path.read_bytes(), str(path)).items()}
    marks = [(entry, match) for entry in entries if (match := re.fullmatch(r"python3(\d+)\._pth", entry.name))]
    if len(marks) != 1:
        raise InputError(f"{path}: is not an embeddable Python; {WANTED}")
    mark, minor = marks[0][0], int(marks[0][1][1])
    # Zipped again after unpacking, it stands in a folder.
    files = {entry.name: content for entry, content in entries.items() if content and entry.parent == mark.parent}
    for name in ("python.exe", "pythonw.exe", f"python3{minor}.dll", f"python3{minor}.zip", "LICENSE.txt"):
        if name not in files:
            raise InputError(f"{path}: lacks {name}; {WANTED}")
    if minor < OLDEST_MINOR:
        raise InputError(f"{path}: is Python 3.{minor}; {WANTED}")
    if not _is_amd64(files["python.exe"]):
        raise InputError(f"{path}: is for 32-bit or ARM processors; {WANTED}. That serves 32-bit Excel too")
    return Embeddable(minor, files)


def _is_amd64(program: bytes) -> bool:
    header = int.from_bytes(program[0x3C:0x40], "little")
    return program.startswith(_AMD64_PROGRAM, header)
