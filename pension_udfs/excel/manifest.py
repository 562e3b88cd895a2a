"""The list of a bundled program's files. It also marks a folder as ours to replace."""

import json
import zlib
from collections.abc import Mapping
from pathlib import Path

from pension_udfs.errors import InputError

MANIFEST = "pension-udfs-files.json"
ADDIN = "pension-udfs.xlam"


def manifest_of(files: Mapping[str, bytes]) -> bytes:
    return json.dumps({name: zlib.crc32(files[name]) for name in sorted(files)}, indent=0).encode()


def is_program(folder: Path) -> bool:
    return (folder / MANIFEST).is_file()


def read_listed(folder: Path, name: str, checksum: int) -> bytes:
    try:
        content = (folder / name).read_bytes()
    except OSError:
        raise _incomplete(folder / name, "is missing") from None
    if zlib.crc32(content) != checksum:
        raise _incomplete(folder / name, "is damaged")
    return content


def listed_files(folder: Path) -> dict[str, int]:
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes()))
    except (ValueError, TypeError):
        raise _incomplete(folder / MANIFEST, "is damaged") from None


def copy_program(source: Path, target: Path) -> None:
    """The manifest goes first, so that a copy that was cut short is still known as ours."""
    target.mkdir(parents=True)
    (target / MANIFEST).write_bytes((source / MANIFEST).read_bytes())
    for name, checksum in listed_files(source).items():
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (target / name).write_bytes(read_listed(source, name, checksum))


def _incomplete(path: Path, cause: str) -> InputError:
    return InputError(f"{path}: {cause}. Nothing was changed; unzip the whole bundle again, into an empty folder")
